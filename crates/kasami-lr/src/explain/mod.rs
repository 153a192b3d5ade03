//! Why a table has a conflict.
//!
//! Two parsers take the two actions, and then read the same tokens. If their stacks become equal,
//! the rest of any word gives it two trees. If one of them always gets stuck, the conflict only
//! needed more lookahead.

mod lookahead;
mod pair;
mod paths;
mod unify;

use kasami_core::{Budget, LetterId, Limit, LimitExceeded, Limits, Tree};

use crate::{Automaton, Conflict};
use paths::Paths;

/// Most conflicts are explained in the first round. The others share what is left, so that a hard
/// one starves none.
const STEPS_OF_ROUNDS: [u64; 4] = [500_000, 5_000_000, 40_000_000, 300_000_000];

/// What is known about a conflict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The conflict.
    pub conflict: Conflict,
    /// A shortest input after which the parser is in the conflict's state, unless that is
    /// immensely long.
    pub input: Option<Vec<LetterId>>,
    /// Why it is there.
    pub cause: Cause,
}

/// Why a conflict is there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cause {
    /// The grammar is ambiguous: a word has two trees whose parses part at this conflict.
    #[non_exhaustive]
    Ambiguity {
        /// The word.
        word: Vec<LetterId>,
        /// How many of its tokens have been read when the parses part.
        read: usize,
        /// The trees, in the written rules.
        trees: [Tree; 2],
    },
    /// No two parses of a word part here. So many tokens of lookahead tell which action is right,
    /// if a bound is known. If one is enough, it is the merging of LR(1) states that mixed them up.
    Lookahead(Option<usize>),
    /// Neither was shown within the limit on steps.
    Undecided,
}

/// Explains each conflict of an automaton. Strict precedence is taken as leaving them open.
///
/// The [steps](Limit::Steps) of the limits are an effort: what they do not suffice for
/// is [undecided](Cause::Undecided).
///
/// # Errors
///
/// If the work is cancelled, or the conflicts are too many even to list.
pub fn explain(automaton: &Automaton, limits: &Limits) -> Result<Vec<Explanation>, LimitExceeded> {
    let mut budget = Budget::new("explaining the conflicts", limits);
    let open = Automaton { is_strict: false, ..automaton.clone() };
    let paths = Paths::new(&open);
    let (mut explanations, mut bytes) = (Vec::new(), 0);
    for conflict in open.conflicts() {
        let input = paths.shortest_input(conflict.state);
        bytes += 200 + 8 * (conflict.shifts.len() + input.as_ref().map_or(0, Vec::len));
        budget.check_growing(Limit::Memory, bytes)?;
        explanations.push(Explanation { conflict, input, cause: Cause::Undecided });
    }
    for steps in STEPS_OF_ROUNDS {
        let mut undecided: Vec<&mut Explanation> =
            explanations.iter_mut().filter(|each| matches!(each.cause, Cause::Undecided)).collect();
        let fair_share = budget.left() / undecided.len().max(1) as u64;
        let is_last = fair_share <= steps;
        for explanation in &mut undecided {
            let steps = steps.min(fair_share).max(STEPS_OF_ROUNDS[0]);
            explanation.cause =
                budget.share_of(steps, |budget| cause_of(&explanation.conflict, &paths, budget));
        }
        if is_last {
            break;
        }
    }
    budget.check_cancelled()?;
    Ok(explanations)
}

fn cause_of(conflict: &Conflict, paths: &Paths<'_>, budget: &mut Budget<'_>) -> Cause {
    if let Ok(Some(cause)) = budget.share(20, |budget| lookahead::suffices(conflict, paths, budget))
    {
        return cause;
    }
    unify::search(conflict, paths, budget).unwrap_or(Cause::Undecided)
}
