//! A context-free language cut by a regular one.

use kasami_core::id::{Id, IdVec};
use kasami_core::{
    CharClass, Grammar, GrammarBuilder, LetterId, LimitExceeded, Limits, NonterminalId, Terminal,
    TerminalId,
};
use rustc_hash::FxHashMap;

use crate::triples::{Naming, Search, Tails};
use crate::{Dfa, StateId};

const TASK: &str = "the intersection";

/// A grammar for the words of a grammar that an automaton accepts. They keep their trees and
/// weights.
///
/// `A_2_5` derives the words of `A` that lead from state 2 to state 5 of the minimal automaton.
/// No nonterminal is useless, and the rules number at most the size of the grammar times the cube
/// of the states.
///
/// # Errors
///
/// If a limit is reached.
pub fn intersect(grammar: &Grammar, dfa: &Dfa, limits: &Limits) -> Result<Grammar, LimitExceeded> {
    let dfa = dfa.minimise().widen(terminals(grammar), limits)?;
    let letters: IdVec<TerminalId, _> =
        grammar.terminals().map(|id| dfa.alphabet().letters_in(grammar.terminal(id))).collect();
    // The terminals keep their ids, and the parts of classes come after them.
    let mut builder = GrammarBuilder::new();
    builder.set_split(grammar.split());
    grammar.terminals().for_each(|id| _ = builder.terminal(grammar.terminal(id).clone()));

    let mut cuts = FxHashMap::default();
    let step = |from, terminal, ways: &mut Vec<_>| match *letters[terminal] {
        [only] => ways.extend(dfa.next(from, only).map(|to| (Some(terminal), to))),
        ref several => ways.extend_from_slice(
            cuts.entry((from, terminal)).or_insert_with(|| cut(&dfa, from, several, &mut builder)),
        ),
    };
    let tails = Tails::new(grammar);
    let search = Search::new(&tails, (grammar.start(), dfa.states().start()), step, limits, TASK)?;
    let accepted = search.answers().iter().filter(|&&(_, to)| dfa.states().is_accepting(to));
    let roots: Vec<_> = accepted.map(|&(root, _)| root).collect();
    search.add_rules(builder, &roots, &ByNumber(grammar), limits, TASK)
}

/// Like [`intersect`], for the words that the automaton rejects.
///
/// # Errors
///
/// If a limit is reached.
pub fn subtract(grammar: &Grammar, dfa: &Dfa, limits: &Limits) -> Result<Grammar, LimitExceeded> {
    let wide = dfa.minimise().widen(terminals(grammar), limits)?;
    intersect(grammar, &wide.complement(limits)?, limits)
}

fn terminals(grammar: &Grammar) -> impl Iterator<Item = &Terminal> {
    grammar.used_terminals().map(|id| grammar.terminal(id))
}

/// Cuts a class by the states that its letters lead to.
fn cut(
    dfa: &Dfa,
    from: StateId,
    letters: &[LetterId],
    builder: &mut GrammarBuilder,
) -> Vec<(Option<TerminalId>, StateId)> {
    let class = |letter| dfa.alphabet().terminal(letter).as_class();
    let mut moves: Vec<_> = letters
        .iter()
        .filter_map(|&letter| Some((dfa.next(from, letter)?, class(letter)?)))
        .collect();
    moves.sort_unstable();
    (moves.chunk_by(|a, b| a.0 == b.0))
        .filter_map(|same| {
            let part = CharClass::new(same.iter().flat_map(|(_, class)| class.ranges()))?;
            Some((Some(builder.terminal(part)), same[0].0))
        })
        .collect()
}

struct ByNumber<'g>(&'g Grammar);

impl Naming for ByNumber<'_> {
    fn source(&self) -> &Grammar {
        self.0
    }

    fn name(&self, nonterminal: NonterminalId, from: StateId, to: StateId) -> Option<String> {
        Some(format!("{}_{}_{}", self.0.name(nonterminal), from.index(), to.index()))
    }
}
