//! What each state can do, given the class of token that comes next.
//!
//! This is FIRST and FOLLOW turned on their side: bit sets over states, one group of them per
//! class, so that all of a column's questions are answered from a few cache lines. The sets of
//! `kasami_core::analysis::Lookahead` list terminals, which is quadratic in a large vocabulary.

use std::ops::Range;
use std::sync::OnceLock;

use kasami_core::define_id;
use kasami_core::id::{Id, IdLists, IdVec};

use super::{AtomId, Lexicon, Part, StateId, TokenClassId, Trie, components};

/// Classes are worked out this many at a time, as the bits of a [`Classes`].
const BATCH: usize = 64;

/// Tables up to this size are made at once. Larger ones wait until a word needs them.
const EAGER_BYTES: usize = 16 << 20;

/// A subset of one batch of classes.
type Classes = u64;

/// The answers for one class of token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lookahead<'a>(&'a [Moves]);

/// A bit for each of 64 consecutive states.
#[derive(Clone, Copy, Debug, Default)]
struct Moves {
    /// The state's own part can begin with the token.
    enters: u64,
    /// One of the other three holds.
    viable: u64,
    /// Some child enters.
    waits: u64,
    /// A rule ends here, and the token can follow its phrase.
    finishes: u64,
    /// Some nullable child is viable.
    skips: u64,
}

/// What one state can do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) waits: bool,
    pub(crate) finishes: bool,
    pub(crate) skips: bool,
}

impl<'a> Lookahead<'a> {
    /// What a state can do, unless it is a dead end.
    #[inline(always)]
    pub(crate) fn at(self, state: StateId) -> Option<Move> {
        let moves = &self.0[state.index() / 64];
        let has = |bits: u64| bits >> (state.index() % 64) & 1 == 1;
        has(moves.viable).then(|| Move {
            waits: has(moves.waits),
            finishes: has(moves.finishes),
            skips: has(moves.skips),
        })
    }

    /// The states in a range whose part can begin with the token.
    #[inline(always)]
    pub(crate) fn entered(self, states: Range<usize>) -> impl Iterator<Item = StateId> {
        let Range { start: mut from, end } = states;
        let (mut base, mut bits) = (0, 0);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while bits == 0 {
                    let width = (end - from).min(64 - from % 64);
                    if width == 0 {
                        return None;
                    }
                    bits = self.0[from / 64].enters >> (from % 64) & u64::MAX >> (64 - width);
                    (base, from) = (from, from + width);
                }
                let state = base + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                Some(StateId::from_index(state))
            },
        )
    }
}

/// The [`Lookahead`] of every class.
#[derive(Debug)]
pub(crate) struct Lookaheads {
    batches: Vec<OnceLock<Box<[Moves]>>>,
    /// How many [`Moves`] each class has.
    stride: usize,
    first: Digraph,
    follow: Digraph,
}

impl Lookaheads {
    pub(super) fn new(trie: &Trie, lexicon: &Lexicon) -> Self {
        let mut can_end: IdVec<StateId, bool> =
            trie.ids().map(|state| trie.place(state).rule.is_some()).collect();
        can_end[StateId::ACCEPT] = true;
        let (mut left_corners, mut right_corners) = (Vec::new(), Vec::new());
        for state in trie.branches().rev() {
            let place = trie.place(state);
            can_end[place.parent] |= can_end[state] && trie[state].is_nullable;
            if let Part::Phrase(phrase) = trie[state].part {
                if trie.place(place.parent).can_be_empty {
                    left_corners.push((place.root, phrase));
                }
                if can_end[state] {
                    right_corners.push((phrase, place.root));
                }
            }
        }
        let lookaheads = Self {
            batches: vec![OnceLock::new(); lexicon.class_count().div_ceil(BATCH)],
            stride: trie.len().div_ceil(64),
            first: Digraph::new(trie, left_corners),
            follow: Digraph::new(trie, right_corners),
        };
        if lexicon.class_count() * lookaheads.stride * size_of::<Moves>() <= EAGER_BYTES {
            for class in TokenClassId::up_to(lexicon.class_count()).step_by(BATCH) {
                lookaheads.of(class, trie, lexicon);
            }
        }
        lookaheads
    }

    #[inline]
    pub(super) fn of(&self, class: TokenClassId, trie: &Trie, lexicon: &Lexicon) -> Lookahead<'_> {
        let (batch, within) = (class.index() / BATCH, class.index() % BATCH);
        let moves = self.batches[batch].get_or_init(|| self.work_out(batch, trie, lexicon));
        Lookahead(&moves[within * self.stride..][..self.stride])
    }

    #[cold]
    fn work_out(&self, batch: usize, trie: &Trie, lexicon: &Lexicon) -> Box<[Moves]> {
        let classes = TokenClassId::up_to(lexicon.class_count()).skip(batch * BATCH).take(BATCH);
        let mut moves = vec![Moves::default(); classes.len() * self.stride];
        let mut matching = IdVec::<AtomId, Classes>::filled(lexicon.atom_count(), 0);
        let mut ending: Classes = 0;
        for (bit, class) in classes.enumerate() {
            for &atom in lexicon.atoms_of(class).iter() {
                matching[atom] |= 1 << bit;
            }
            ending |=
                Classes::from(class == TokenClassId::END || class == TokenClassId::ANY) << bit;
        }

        let enters = self.entering(trie, &matching);
        let follow = self.following(trie, &enters, ending);
        let none = || IdVec::<StateId, Classes>::filled(trie.len(), 0);
        let (mut waits, mut finishes, mut skips) = (none(), none(), none());
        // Accepting is waiting for the end of the word.
        waits[StateId::ACCEPT] = ending;
        for state in trie.branches().rev() {
            let place = trie.place(state);
            finishes[state] = place.rule.map_or(0, |_| follow[place.root]);
            waits[place.parent] |= enters[state];
            if trie[state].is_nullable {
                skips[place.parent] |= waits[state] | finishes[state] | skips[state];
            }
        }

        for group in 0..self.stride {
            let [enters, waits, finishes, skips] = [&enters, &waits, &finishes, &skips]
                .map(|classes| transposed(classes.values(), group));
            for (class, moves) in moves.iter_mut().skip(group).step_by(self.stride).enumerate() {
                let (waits, finishes, skips) = (waits[class], finishes[class], skips[class]);
                let viable = waits | finishes | skips;
                *moves = Moves { enters: enters[class], viable, waits, finishes, skips };
            }
        }
        moves.into()
    }

    /// For each state, the classes that its part can begin with.
    fn entering(&self, trie: &Trie, matching: &IdVec<AtomId, Classes>) -> IdVec<StateId, Classes> {
        let mut first = IdVec::filled(trie.len(), 0);
        for state in trie.branches() {
            let place = trie.place(state);
            if let Part::Atom(atom) = trie[state].part
                && trie.place(place.parent).can_be_empty
            {
                first[place.root] |= matching[atom];
            }
        }
        self.first.spread(&mut first);
        let begins = |state| match trie[state].part {
            Part::Atom(atom) => matching[atom],
            Part::Phrase(root) => first[root],
        };
        trie.ids().map(begins).collect()
    }

    /// For each root, the classes that can follow its phrase.
    fn following(
        &self,
        trie: &Trie,
        enters: &IdVec<StateId, Classes>,
        ending: Classes,
    ) -> IdVec<StateId, Classes> {
        let mut follow = IdVec::filled(trie.len(), 0);
        let mut continues = IdVec::filled(trie.len(), 0);
        follow[StateId::GOAL] = ending;
        for state in trie.branches().rev() {
            let beyond = if trie[state].is_nullable { continues[state] } else { 0 };
            continues[trie.place(state).parent] |= enters[state] | beyond;
            if let Part::Phrase(phrase) = trie[state].part {
                follow[phrase] |= continues[state];
            }
        }
        self.follow.spread(&mut follow);
        follow
    }
}

/// Turns a set of classes for each of 64 states into a set of those states for each class.
fn transposed(classes: &[Classes], group: usize) -> [u64; 64] {
    let mut square = [0; 64];
    square.iter_mut().zip(&classes[group * 64..]).for_each(|(row, &classes)| *row = classes);
    if square == [0; 64] {
        return square;
    }
    // Swap the two off-diagonal quarters of the square, then of each quarter, and so on.
    let mut low_halves = u64::MAX;
    for half in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << half;
        for rows in square.chunks_exact_mut(2 * half) {
            let (upper, lower) = rows.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> half ^ *lower) & low_halves;
                *upper ^= difference << half;
                *lower ^= difference;
            }
        }
    }
    square
}

define_id! {
    /// Phrases that all include each other's sets.
    struct ComponentId;
}

/// Inclusions between the sets of phrases, ordered so that one pass settles them all, as in
/// DeRemer and Pennello's digraph algorithm.
#[derive(Debug)]
struct Digraph {
    members: IdVec<ComponentId, Vec<StateId>>,
    sources: IdLists<ComponentId, StateId>,
}

impl Digraph {
    /// In each pair, the first root's set includes the second's.
    fn new(trie: &Trie, mut inclusions: Vec<(StateId, StateId)>) -> Self {
        inclusions.sort_unstable();
        inclusions.dedup();
        let roots: Vec<StateId> = trie.ids().filter(|&state| trie.is_root(state)).collect();
        let number = |root: StateId| roots.partition_point(|&other| other < root);
        let edges = inclusions.iter().map(|&(sink, source)| (number(sink), number(source)));
        let members: IdVec<ComponentId, Vec<StateId>> = components(roots.len(), edges)
            .map(|component| component.into_iter().map(|number| roots[number]).collect())
            .collect();
        let inclusions = &inclusions;
        let sources = members.iter().flat_map(|(component, members)| {
            members.iter().flat_map(move |&member| {
                let from = inclusions.partition_point(|&(sink, _)| sink < member);
                let own = inclusions[from..].iter().take_while(move |&&(sink, _)| sink == member);
                own.map(move |&(_, source)| (component, source))
            })
        });
        Self { sources: IdLists::new(members.len(), sources), members }
    }

    fn spread(&self, sets: &mut IdVec<StateId, Classes>) {
        for (component, members) in self.members.iter() {
            let all = members.iter().chain(&self.sources[component]);
            let union = all.fold(0, |union, &root| union | sets[root]);
            members.iter().for_each(|&root| sets[root] = union);
        }
    }
}
