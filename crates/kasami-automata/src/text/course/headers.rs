//! `Start: q0`, `F = {q1}` and `M = (Q, Σ, δ, q0, F)`.

use kasami_core::reading::spellings::may_be_empty_set;

use super::fields::{inside, split};
use super::{Course, transitions};
use crate::text::directives::Directives;

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Start,
    Accepting,
    States,
    Alphabet,
    Bottom,
    Transitions,
    /// What the transitions show anyway.
    Redundant,
}

/// Each heading's spellings, in small letters with no gaps and no plural.
const HEADINGS: &[(Heading, &[&str])] = &[
    (
        Heading::Start,
        &[
            "start",
            "startstate",
            "startingstate",
            "initial",
            "initialstate",
            "init",
            "q0",
            "q₀",
            "s0",
            "s",
            "i",
        ],
    ),
    (
        Heading::Accepting,
        &[
            "final",
            "finalstate",
            "accept",
            "acceptstate",
            "accepting",
            "acceptingstate",
            "end",
            "endstate",
            "f",
        ],
    ),
    (Heading::States, &["state", "q", "k"]),
    (
        Heading::Alphabet,
        &["alphabet", "inputalphabet", "input", "inputsymbol", "symbol", "sigma", "σ"],
    ),
    (
        Heading::Bottom,
        &[
            "bottom",
            "stack",
            "stackstart",
            "startstack",
            "initialstack",
            "initialstacksymbol",
            "startstacksymbol",
            "z0",
            "z₀",
            "z",
        ],
    ),
    (Heading::Transitions, &["transition", "transitionfunction", "transitiontable", "delta", "δ"]),
    (Heading::Redundant, &["stackalphabet", "stacksymbol", "gamma", "γ", "type", "name"]),
];

fn heading(line: &str) -> Option<(Option<Heading>, &str, &str)> {
    let is_key = |&(key, _): &(&str, &str)| {
        ["start", "initial", "final", "accept", "accepting"]
            .iter()
            .any(|word| key.eq_ignore_ascii_case(word))
    };
    let is_bare = |&(_, list): &(&str, &str)| !list.contains("state") && !list.contains("symbol");
    let (key, value) = line
        .split_once([':', '='])
        .or_else(|| line.split_once(' ').filter(is_key).filter(is_bare))?;
    let key = key.trim().trim_start_matches("where ");
    let plain: String = key
        .to_lowercase()
        .replace("(s)", "")
        .chars()
        .filter(|next| !" _-{}".contains(*next))
        .collect();
    let is_spelled = |spellings: &[&str]| {
        spellings.contains(&&*plain)
            || plain.strip_suffix('s').is_some_and(|one| spellings.contains(&one))
    };
    let heading =
        HEADINGS.iter().find(|(_, spellings)| is_spelled(spellings)).map(|&(heading, _)| heading);
    Some((heading, key, value.trim()))
}

/// `q1 is the start state`, and the `δ is described as` above a table.
fn sentence(line: &str) -> Option<(Option<Heading>, &str, &str)> {
    let (subject, predicate) = line.split_once(" is ").or_else(|| line.split_once(" are "))?;
    let (heading, value) = match predicate.trim_start_matches("the ").trim_end_matches('s') {
        "start state" | "initial state" => (Heading::Start, subject),
        "final state" | "accept state" | "accepting state" => (Heading::Accepting, subject),
        _ if subject == "δ" && !predicate.contains('(') => (Heading::Transitions, &subject[..0]),
        _ => return None,
    };
    Some((Some(heading), predicate, value))
}

/// Whether a line is a header that no grammar has.
pub(super) fn is_telltale(line: &str) -> bool {
    (line.starts_with(['F', 'f', 'A', 'a']).then(|| heading(line)).flatten()).is_some_and(
        |(heading, key, value)| {
            let is_list =
                !value.contains(['"', '\'', '|', ';', '=', '>', '→']) && !value.is_empty();
            heading == Some(Heading::Accepting)
                && key.len() > 4
                && is_list
                && (line.contains(':')
                    || (line.contains('=')
                        && (key.contains(' ') || key.starts_with(char::is_uppercase))))
        },
    )
}

/// Whether a line is like `accept q1`.
pub(super) fn is_bare_final(line: &str) -> bool {
    line.starts_with(['F', 'f', 'A', 'a'])
        && !line.contains([':', '=', '>', '→', '|'])
        && matches!(heading(line), Some((Some(Heading::Accepting), ..)))
}

impl<'t> Course<'t> {
    /// Reads a header, and gives the transitions that stand in it.
    pub(super) fn header(
        &mut self,
        line: &'t str,
        directives: &mut Directives<'t>,
    ) -> Option<&'t str> {
        if matches!(line, "}" | "where" | "DFA" | "NFA" | "PDA") {
            return Some("");
        }
        let (heading, key, value) = heading(line).or_else(|| sentence(line))?;
        if heading == Some(Heading::Transitions) {
            return Some(inside(value, ['{', '}']).unwrap_or(value.trim_start_matches('{')));
        }
        if transitions::arrow_in(line).is_some() || key.contains(',') || value.contains('=') {
            return None;
        }
        let Some(heading) = heading else {
            return self.tuple(&split(inside(value, ['(', ')'])?), directives).then_some("");
        };
        let mut items = self.members(value);
        items.retain(|item| item.text != "and" || heading == Heading::Alphabet);
        match heading {
            Heading::Start | Heading::Bottom if items.len() != 1 => return None,
            Heading::Start
                if directives.start.as_ref().is_some_and(|it| it.text != items[0].text) =>
            {
                return None;
            }
            Heading::Start => directives.start = items.pop(),
            Heading::Bottom => directives.bottom = items.pop(),
            Heading::Accepting => directives.accepting.append(&mut items),
            Heading::States if items.iter().all(|item| !item.text.contains(['…', '.'])) => {
                directives.states.append(&mut items)
            }
            Heading::Alphabet => {
                directives.has_whole_alphabet |= value.starts_with('{') || items.len() > 1;
                directives.alphabet.append(&mut items)
            }
            _ => {}
        }
        Some("")
    }

    fn members(&self, list: &'t str) -> Vec<super::Item<'t>> {
        let members = split(inside(list, ['{', '}']).unwrap_or(list));
        members
            .into_iter()
            .filter(|member| !may_be_empty_set(member))
            .map(|member| self.item(member))
            .collect()
    }

    /// Whatever else a book puts in it, a tuple has the initial state and then the final ones at
    /// its end, perhaps with the bottom of the stack between.
    fn tuple(&mut self, parts: &[&'t str], directives: &mut Directives<'t>) -> bool {
        let rest: Vec<&str> = parts
            .iter()
            .skip(2)
            .copied()
            .filter(|part| !matches!(*part, "δ" | "Δ" | "delta" | "Γ"))
            .collect();
        let (start, bottom, accepting) = match rest[..] {
            _ if !(5..=7).contains(&parts.len()) => return false,
            [.., start, bottom, accepting] if parts.len() == 7 => (start, Some(bottom), accepting),
            [.., start, accepting] => (start, None, accepting),
            _ => return false,
        };
        self.tuple = [Some(start), bottom];
        if accepting.starts_with('{') {
            directives.accepting.extend(self.members(accepting));
        }
        if parts[1].starts_with('{') {
            directives.has_whole_alphabet = true;
            directives.alphabet.extend(self.members(parts[1]));
        }
        true
    }
}
