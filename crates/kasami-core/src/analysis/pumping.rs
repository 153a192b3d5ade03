//! Finiteness, with a word that pumps as the witness against it.
//!
//! A language is infinite exactly when a useful nonterminal derives itself with a token beside it.
//! Cycles of unit rules, or of rules whose other symbols derive only ε, do not count.

use std::collections::VecDeque;

use super::graphs::{components, graph_of};
use super::sets::occurrences;
use super::shortest::Occurrence;
use super::{ShortestWords, useful};
use crate::id::IdVec;
use crate::{Grammar, Limit, LimitExceeded, Limits, NonterminalId, Rule, Symbol, TerminalId};

/// A word `u v x y z`, with `v y` not empty, such that `u vⁱ x yⁱ z` is in the language for all i.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PumpingWord {
    /// The `A` of `start ⇒* u A z`, `A ⇒⁺ v A y` and `A ⇒* x`.
    pub nonterminal: NonterminalId,
    /// `u`, `v`, `x`, `y` and `z`.
    pub parts: [Vec<TerminalId>; 5],
}

/// Whether the language has finitely many words. The empty language has.
pub fn is_finite(grammar: &Grammar) -> bool {
    Growth::new(grammar).loops().next().is_none()
}

/// A short word that pumps, or `None` if the language is finite.
///
/// # Errors
///
/// If the word would not fit in [`Limit::Memory`].
pub fn pumping_word(
    grammar: &Grammar,
    limits: &Limits,
) -> Result<Option<PumpingWord>, LimitExceeded> {
    let growth = Growth::new(grammar);
    let shortest = ShortestWords::new(grammar);
    let from_start = shortest.contexts(grammar.start());
    let rule_lengths: IdVec<_, _> = grammar.rules().map(|r| shortest.length(r.rhs())).collect();
    let cheapest = growth.loops().min_by_key(|&(Occurrence { rule, .. }, _)| {
        let around = from_start.length(grammar.rule(rule).lhs());
        around.zip(rule_lengths[rule]).map(|(around, within)| around.saturating_add(within))
    });
    let Some((Occurrence { rule, position }, child)) = cheapest else { return Ok(None) };

    let rule = grammar.rule(rule);
    let (mut v, mut y) = (rule.rhs()[..position].to_vec(), rule.rhs()[position + 1..].to_vec());
    if shortest.length(&v) == Some(0) && shortest.length(&y) == Some(0) {
        (v, y) = match growth.with_a_token(&v, &shortest) {
            Some(grown) => (grown, Vec::new()),
            None => (Vec::new(), growth.with_a_token(&y, &shortest).unwrap_or(y)),
        };
    }
    let (u, z) = from_start.around(rule.lhs());
    let (inner_v, inner_y) = shortest.contexts(child).around(rule.lhs());
    let forms = [u, [v, inner_v].concat(), vec![rule.lhs().into()], [inner_y, y].concat(), z];

    let length = shortest.length(&forms.concat()).unwrap_or(u64::MAX);
    let bytes = length.saturating_mul(size_of::<TerminalId>() as u64);
    limits.check(Limit::Memory, bytes, "a word that pumps")?;
    let parts = forms.map(|form| shortest.word(&form).collect());
    Ok(Some(PumpingWord { nonterminal: rule.lhs(), parts }))
}

/// Which useful nonterminals can derive a token, and which are recursive together.
struct Growth<'g> {
    useful_rules: Vec<Rule<'g>>,
    /// A rule by which a nonterminal derives a token, and the symbol of it that does so first.
    toward_token: IdVec<NonterminalId, Option<(Rule<'g>, Symbol)>>,
    component: IdVec<NonterminalId, Option<NonterminalId>>,
}

impl<'g> Growth<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let useful = useful(grammar);
        let is_useful = |&rule: &Rule<'_>| useful.contains_rule(rule);
        let useful_rules: Vec<Rule<'g>> = grammar.rules().filter(is_useful).collect();

        let mut component = grammar.per_nonterminal(None);
        let graph = graph_of(grammar, |rule| {
            Some(rule).filter(is_useful).into_iter().flat_map(Rule::nonterminals)
        });
        for members in components(&graph) {
            members.iter().for_each(|&member| component[member] = Some(members[0]));
        }

        let users = occurrences(grammar, useful_rules.iter().copied());
        let mut toward_token = grammar.per_nonterminal(None);
        let mut pending: VecDeque<(Rule<'g>, Symbol)> = (useful_rules.iter())
            .filter_map(|&rule| {
                Some((rule, *rule.rhs().iter().find(|s| s.as_terminal().is_some())?))
            })
            .collect();
        while let Some((rule, through)) = pending.pop_front() {
            let lhs = rule.lhs();
            if toward_token[lhs].is_none() {
                toward_token[lhs] = Some((rule, through));
                pending.extend(users[lhs].iter().map(|&user| (grammar.rule(user), lhs.into())));
            }
        }
        Self { useful_rules, toward_token, component }
    }

    fn derives_token(&self, symbol: Symbol) -> bool {
        symbol.as_nonterminal().is_none_or(|id| self.toward_token[id].is_some())
    }

    /// The occurrences that lead back to their own left side and can have a token beside them.
    fn loops(&self) -> impl Iterator<Item = (Occurrence, NonterminalId)> {
        self.useful_rules.iter().flat_map(move |&rule| {
            let growing = rule.rhs().iter().filter(|&&part| self.derives_token(part)).count();
            rule.rhs().iter().enumerate().filter_map(move |(position, &part)| {
                let child = part.as_nonterminal()?;
                let is_loop = self.component[child] == self.component[rule.lhs()]
                    && growing > usize::from(self.derives_token(part));
                is_loop.then_some((Occurrence { rule: rule.id(), position }, child))
            })
        })
    }

    /// A form that these nullable symbols derive, and whose shortest word is not empty.
    fn with_a_token(
        &self,
        symbols: &[Symbol],
        shortest: &ShortestWords<'_>,
    ) -> Option<Vec<Symbol>> {
        let mut symbol = *symbols.iter().find(|&&symbol| self.derives_token(symbol))?;
        loop {
            let (rule, through) = self.toward_token[symbol.as_nonterminal()?]?;
            if shortest.length(rule.rhs()) != Some(0) {
                return Some(rule.rhs().to_vec());
            }
            symbol = through;
        }
    }
}
