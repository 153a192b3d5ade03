//! Transitions that are well formed, and mean something else than they say: `{p,q}` for two
//! targets, `a, Z` for a label and a pop, `AZ` for two stack symbols.

use kasami_core::reading::spellings::{LIKELY_EMPTY, may_be_empty, may_be_empty_set};
use kasami_core::reading::{Doubt, Evidence};
use kasami_core::{Diagnostic, Problem};
use rustc_hash::FxHashSet;

use super::directives::{Directives, Kind};
use super::line::{Arrow, Item, PASTED_EMPTY, Target};
use super::lints;
use crate::ReadOptions;

pub(super) fn repair<'t>(
    text: &'t str,
    directives: &mut Directives<'t>,
    arrows: &mut Vec<Arrow<'t>>,
    options: &ReadOptions,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let has_stack = directives.kind == Some(Kind::Pda)
        || (directives.kind.is_none()
            && (directives.bottom.is_some() || arrows.iter().any(uses_stack)));
    let mut repairs = Repairs { text, directives, options, diagnostics, settled: Vec::new() };
    if has_stack {
        repairs.pops_and_pushes(arrows);
    }
    repairs.empty_words(arrows);
    if has_stack {
        repairs.packed_stacks(arrows);
    }
    repairs.sets(arrows);
    repairs.labels(arrows);
    repairs.diagnostics.extend(lints::wildcard(arrows));
    arrows.retain(|arrow| !arrow.targets.is_empty());
}

/// Whether a move pops, or pushes after what may be a label and a pop.
fn uses_stack(arrow: &Arrow<'_>) -> bool {
    let pushes = arrow.targets.iter().any(|target| !target.push.is_empty());
    !arrow.pop.is_empty() || (arrow.labels.len() == 2 && pushes)
}

struct Repairs<'a, 't> {
    text: &'t str,
    directives: &'a mut Directives<'t>,
    options: &'a ReadOptions,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Each other reading that has been weighed, and whether it was taken.
    settled: Vec<(&'static str, bool)>,
}

impl<'t> Repairs<'_, 't> {
    /// Whether an item is taken as `meant`. The first of its kind decides for the others.
    fn takes(
        &mut self,
        item: &Item<'t>,
        evidence: Evidence,
        literal: &'static str,
        meant: &'static str,
    ) -> bool {
        if let Some(&(_, is_taken)) = self.settled.iter().find(|&&(other, _)| other == meant) {
            return is_taken;
        }
        let problem = if evidence == Evidence::Strong {
            Problem::Reinterpreted
        } else {
            Problem::DoubtfulSymbol
        };
        let doubt = Doubt::new(problem, self.text, item.place.clone(), meant).literally(literal);
        let is_taken = doubt.settle(evidence, self.options.leniency, self.diagnostics);
        self.settled.push((meant, is_taken));
        is_taken
    }

    /// `p a, Z -> q, AZ` and `p a, Z/AZ -> q`.
    fn pops_and_pushes(&mut self, arrows: &mut [Arrow<'t>]) {
        let states = self.states(arrows);
        let pushes = arrows.iter().flat_map(|arrow| &arrow.targets).flat_map(|target| &target.push);
        let stacked: FxHashSet<char> =
            pushes.chain(&self.directives.bottom).flat_map(|item| item.text.chars()).collect();
        let is_stack = |item: &Item<'_>| {
            item.is_empty_word()
                || may_be_empty(item.text)
                || item.text.contains('/')
                || item.text.chars().all(|next| stacked.contains(&next) || next.is_uppercase())
        };
        for arrow in arrows {
            if let ([_, second], []) = (&arrow.labels[..], &arrow.pop[..])
                && is_stack(second)
                && self.takes(second, Evidence::Strong, "a second label", "what the move pops")
            {
                arrow.pop.extend(arrow.labels.pop());
            }
            if let ([pop], [Target { push, .. }]) = (&mut arrow.pop[..], &mut arrow.targets[..])
                && let Some((popped, pushed)) =
                    pop.text.split_once('/').filter(|(popped, pushed)| {
                        push.is_empty() && !popped.is_empty() && !pushed.is_empty()
                    })
                && self.takes(
                    pop,
                    Evidence::Strong,
                    "one stack symbol",
                    "what the move pops and pushes",
                )
            {
                push.push(pop.part(pushed));
                *pop = pop.part(popped);
            }
            if let [first, second] = &arrow.targets[..]
                && first.push.is_empty()
                && !states.contains(second.state.text)
                && is_stack(&second.state)
                && self.takes(
                    &second.state,
                    Evidence::Strong,
                    "a second target",
                    "what the move pushes",
                )
            {
                let Target { state, push } = arrow.targets.remove(1);
                arrow.targets[0].push = [state].into_iter().chain(push).collect();
            }
        }
    }

    /// `e` and the like, and the text of the option `epsilon`.
    fn empty_words(&mut self, arrows: &mut [Arrow<'t>]) {
        fn items<'a, 't>(arrow: &'a mut Arrow<'t>) -> impl Iterator<Item = &'a mut Item<'t>> {
            arrow
                .labels
                .iter_mut()
                .chain(&mut arrow.pop)
                .chain(arrow.targets.iter_mut().flat_map(|target| &mut target.push))
        }
        for item in arrows.iter_mut().flat_map(items) {
            if item.text.strip_prefix(PASTED_EMPTY) == Some("") {
                item.text = "ε";
            }
        }
        let labels: FxHashSet<&str> =
            arrows.iter().flat_map(|arrow| &arrow.labels).map(|item| item.text).collect();
        let popped: FxHashSet<&str> =
            arrows.iter().flat_map(|arrow| &arrow.pop).map(|item| item.text).collect();
        let alphabet = &self.directives.alphabet;
        let is_declared = |word: &str| alphabet.iter().any(|item| item.text == word);
        let is_known = self.options.epsilon.is_some()
            || self.directives.kind == Some(Kind::Dfa)
            || arrows.iter_mut().flat_map(items).any(|item| item.is_empty_word());
        // Among `d` and `f`, or among other marks, it is a letter like them.
        let has_kin = |word: &str| {
            labels.iter().any(|&other| {
                other != word
                    && if word == "e" {
                        other.len() == 1 && other > "c" && other <= "z"
                    } else {
                        !other.contains(char::is_alphanumeric)
                    }
            })
        };
        let suspect = arrows
            .iter_mut()
            .flat_map(items)
            .find(|item| {
                !is_known
                    && may_be_empty(item.text)
                    && !is_declared(item.text)
                    && !has_kin(item.text)
            })
            .map(|item| item.clone());
        let mut empty = self.options.epsilon.as_deref();
        if let Some(item) = suspect {
            let is_sure = LIKELY_EMPTY.contains(&item.text)
                || !alphabet.is_empty()
                || (item.text == "e"
                    && popped.contains("e")
                    && popped
                        .iter()
                        .all(|&other| other == "e" || !other.contains(char::is_lowercase)));
            if self.takes(
                &item,
                if is_sure { Evidence::Strong } else { Evidence::Even },
                "a symbol like any other",
                "the empty word",
            ) {
                empty = Some(item.text);
            }
        }
        for item in arrows.iter_mut().flat_map(items).filter(|item| Some(item.text) == empty) {
            item.text = "ε";
        }
    }

    /// `AZ` for `A Z`, where those are popped one by one.
    fn packed_stacks(&mut self, arrows: &mut [Arrow<'t>]) {
        /// No longer symbol is looked for in a word.
        const LONGEST: usize = 8;
        let bottom = self.directives.bottom.as_ref().map(|item| item.text);
        let pops = arrows.iter().flat_map(|arrow| &arrow.pop).filter(|item| !item.is_empty_word());
        let known: FxHashSet<&str> = pops.map(|item| item.text).chain(bottom).collect();
        let is_spaced = arrows.iter().any(|arrow| {
            arrow.pop.len() > 1 || arrow.targets.iter().any(|target| target.push.len() > 1)
        });
        let cut = |item: &Item<'t>| {
            let (mut parts, mut rest) = (Vec::new(), item.text);
            if Some(rest) == bottom || item.is_empty_word() || (is_spaced && known.contains(rest)) {
                return None;
            }
            while !rest.is_empty() {
                let mut prefixes = (1..=LONGEST.min(item.text.len() - 1))
                    .rev()
                    .filter_map(|length| rest.get(..length));
                let part = prefixes.find(|prefix| known.contains(prefix))?;
                parts.push(item.part(part));
                rest = &rest[part.len()..];
            }
            Some(parts)
        };
        for arrow in arrows {
            for symbols in [&mut arrow.pop]
                .into_iter()
                .chain(arrow.targets.iter_mut().map(|target| &mut target.push))
            {
                for item in std::mem::take(symbols) {
                    match cut(&item) {
                        Some(parts)
                            if self.takes(
                                &item,
                                Evidence::Strong,
                                "one stack symbol",
                                "several stack symbols",
                            ) =>
                        {
                            symbols.extend(parts)
                        }
                        _ => symbols.push(item),
                    }
                }
            }
        }
    }

    /// The states that have a line of their own, or are declared.
    fn states(&self, arrows: &[Arrow<'t>]) -> FxHashSet<&'t str> {
        let Directives { start, states, rows, accepting, .. } = &*self.directives;
        let declared = start.iter().chain(states).chain(rows).chain(accepting);
        declared.chain(arrows.iter().map(|arrow| &arrow.from)).map(|item| item.text).collect()
    }

    /// A set is one state if it is used as one, as after the subset construction.
    fn sets(&mut self, arrows: &mut [Arrow<'t>]) {
        let plain = |name: &str| name.replace(' ', "");
        let targets: FxHashSet<String> = arrows
            .iter()
            .flat_map(|arrow| &arrow.targets)
            .map(|target| plain(target.state.text))
            .collect();
        let accepting = std::mem::take(&mut self.directives.accepting);
        let mut states: FxHashSet<String> = self.states(arrows).into_iter().map(plain).collect();
        for item in accepting {
            let is_state =
                states.contains(&plain(item.text)) || targets.contains(&plain(item.text));
            let members = item.members().filter(|_| {
                !is_state && self.takes(&item, Evidence::Strong, "one state", "a set of states")
            });
            states.extend(members.is_none().then(|| plain(item.text)));
            self.directives.accepting.extend(members.unwrap_or(vec![item]));
        }
        let is_deterministic = self.directives.kind == Some(Kind::Dfa);
        // In a table, every state has a row, so any other set can only be one of states.
        if !self.directives.rows.is_empty() {
            self.settled.push(("a set of states", true));
        }
        for arrow in arrows {
            for target in std::mem::take(&mut arrow.targets) {
                let name = target.state.text;
                let members = if may_be_empty_set(name) || name == "-" {
                    Some(Vec::new())
                } else {
                    target.state.members()
                };
                let is_state = |members: &Vec<_>| {
                    states.contains(&plain(name)) || (is_deterministic && members.len() > 1)
                };
                match members.filter(|members| !is_state(members)) {
                    Some(members)
                        if self.takes(
                            &target.state,
                            Evidence::Strong,
                            "one state",
                            "a set of states",
                        ) =>
                    {
                        arrow.targets.extend(
                            members
                                .into_iter()
                                .map(|state| Target { state, push: target.push.clone() }),
                        );
                    }
                    _ => arrow.targets.push(target),
                }
            }
        }
    }

    /// `{a,b}`, `a|b`, `0-9` and `Σ` for several labels.
    fn labels(&mut self, arrows: &mut [Arrow<'t>]) {
        let mut seen = FxHashSet::default();
        let all =
            self.directives.alphabet.iter().chain(arrows.iter().flat_map(|arrow| &arrow.labels));
        let letters: Vec<Item<'t>> = all
            .filter(|item| {
                item.text.chars().count() == 1
                    && item.text != "Σ"
                    && !item.is_empty_word()
                    && seen.insert(item.text)
            })
            .take(256)
            .cloned()
            .collect();
        let evidence_for_sigma =
            if self.directives.alphabet.is_empty() { Evidence::Even } else { Evidence::Strong };
        // A Mealy machine has an input and an output, such as `0/1`, on every arrow.
        let are_outputs =
            arrows.iter().flat_map(|arrow| &arrow.labels).all(|item| item.text.contains('/'));
        let mut has_warned = self.directives.split.or(self.options.split).is_some();
        for arrow in arrows {
            for item in std::mem::take(&mut arrow.labels) {
                let parts: Vec<Item<'t>> =
                    item.text.split(['|', '/', '+', '∪']).map(|part| item.part(part)).collect();
                let is_list = parts.len() > 1
                    && !are_outputs
                    && parts.iter().all(|part| part.text.parse().is_ok_and(char::is_alphanumeric));
                let several = match item.text {
                    "Σ" if self.takes(&item, evidence_for_sigma, "a terminal", "every letter") => {
                        Some(letters.clone())
                    }
                    _ => {
                        item.members().or(is_list.then_some(parts)).or_else(|| item.range()).filter(
                            |_| self.takes(&item, Evidence::Strong, "one token", "several labels"),
                        )
                    }
                };
                if several.is_none()
                    && !has_warned
                    && item.text.len() > 1
                    && item.text.matches(|_| true).all(|letter| seen.contains(letter))
                {
                    has_warned = true;
                    let warning = Problem::DoubtfulSymbol
                        .warning(format!("`{}` is read as one token", item.text));
                    let hint = kasami_core::Hint::from("for its letters in a row, pass ")
                        .setting("split", "chars")
                        .text("; for a choice, put commas between them");
                    self.diagnostics.push(warning.at(item.place.clone()).with_hint(hint));
                }
                arrow.labels.extend(several.unwrap_or(vec![item]));
            }
        }
    }
}
