//! The terminals that match each letter, in memory about linear in the grammar.

use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{Alphabet, Grammar, LetterId, Terminal, TerminalId, define_id};

define_id! {
    /// A node of the segment tree. The root is 1, and the children of `n` are `2n` and `2n + 1`.
    struct SegmentId;
}

/// Nested classes can each hold most of the letters, so they are kept in a segment tree.
#[derive(Debug)]
pub(super) struct Matches {
    tokens: IdVec<LetterId, Option<TerminalId>>,
    /// The code points at which some range begins, or that come just after one. They are leaves.
    cuts: Vec<u32>,
    classes: IdLists<SegmentId, TerminalId>,
}

impl Matches {
    pub(super) fn new(grammar: &Grammar, alphabet: &Alphabet) -> Self {
        let mut tokens = IdVec::filled(alphabet.len(), None);
        let mut ranges = Vec::new();
        for terminal in grammar.used_terminals() {
            match grammar.terminal(terminal) {
                Terminal::Token(token) => {
                    let letter = alphabet.letter_of(token).expect("a used token has a letter");
                    tokens[letter] = Some(terminal);
                }
                Terminal::Class(class) => ranges.extend(class.ranges().map(|range| {
                    (terminal, [u32::from(*range.start()), u32::from(*range.end()) + 1])
                })),
            }
        }
        let mut cuts: Vec<u32> = ranges.iter().flat_map(|&(_, bounds)| bounds).chain([0]).collect();
        cuts.sort_unstable();
        cuts.dedup();

        let mut covers = Vec::new();
        for (terminal, bounds) in ranges {
            let [mut from, mut to] = bounds.map(|bound| leaf(&cuts, bound));
            while from < to {
                if from % 2 == 1 {
                    covers.push((SegmentId::from_index(from), terminal));
                }
                if to % 2 == 1 {
                    covers.push((SegmentId::from_index(to - 1), terminal));
                }
                (from, to) = (from.div_ceil(2), to / 2);
            }
        }
        Self { tokens, classes: IdLists::new(2 * cuts.len(), covers), cuts }
    }

    /// The terminal that is exactly a letter's one token.
    pub(super) fn token(&self, letter: LetterId) -> Option<TerminalId> {
        self.tokens[letter]
    }

    pub(super) fn terminals(&self, letter: LetterId, alphabet: &Alphabet) -> Vec<TerminalId> {
        let mut terminals = Vec::from_iter(self.token(letter));
        if let Some(characters) = alphabet.terminal(letter).as_class() {
            let mut segment = leaf(&self.cuts, characters.first().into());
            while segment > 0 {
                terminals.extend(&self.classes[SegmentId::from_index(segment)]);
                segment /= 2;
            }
        }
        terminals
    }
}

fn leaf(cuts: &[u32], code_point: u32) -> usize {
    cuts.len() + cuts.partition_point(|&cut| cut <= code_point) - 1
}
