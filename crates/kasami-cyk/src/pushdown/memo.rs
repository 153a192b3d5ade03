//! A finite automaton over the top of the stack, which takes most tokens in one look-up.
//!
//! A state is a configuration with a *window* of frames, and the run's own stack is up to date only
//! below that. A step that leaves the window long sheds its lowest block, and a token that needs a
//! deeper frame takes a block back. A word that keeps finding new windows soon uses up the misses
//! that are allowed, and is read on by the pushdown automaton alone.

use indexmap::IndexSet;
use kasami_core::LetterId;
use kasami_core::id::Id;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::Row;
use super::frames::FrameId;
use super::{Cursor, Halt, Run};
use crate::compile::Lexicon;

/// A miss is allowed for so many of the word's tokens, and one more for so many that hit.
const TOKENS_PER_MISS: usize = 512;
const HITS_PER_MISS: usize = 16;
const MOST_CELLS: usize = 1 << 19;
const BLOCK: usize = 2;
/// Longer windows take fewer blocks back, but there are exponentially more of them.
const LONG_WINDOW: usize = 5;
const LONGEST_WINDOW: usize = 64;

type Block = [FrameId; BLOCK];

/// Where a state's cells begin in the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct State(u32);

impl State {
    /// The token needs a frame below the window.
    const TOO_NARROW: Self = Self(u32::MAX - 1);
    const UNKNOWN: Self = Self(u32::MAX);
}

pub(super) struct Memo {
    states: IndexSet<(Row, Box<[FrameId]>), FxBuildHasher>,
    widened: FxHashMap<(State, Block), State>,
    /// A cell for each state and class of token.
    next: Vec<State>,
    /// Likewise. The bottom frame lies above no other, so a block that ends with it stands for none.
    shed: Vec<Block>,
    classes: usize,
    /// Where on the stack the window begins.
    base: usize,
    /// In hits.
    credit: usize,
}

impl Memo {
    pub(super) fn new(classes: usize, tokens: usize, extra_misses: usize) -> Self {
        let (states, widened, next, shed) = Default::default();
        let credit = (tokens / TOKENS_PER_MISS + extra_misses) * HITS_PER_MISS;
        Self { states, widened, next, shed, classes, base: 0, credit }
    }

    /// Reads tokens as long as it pays, and says how many. The run is then after those.
    pub(super) fn read_all<const TRACES: bool>(
        &mut self,
        run: &mut Run<'_, TRACES>,
        letters: &[LetterId],
    ) -> Result<usize, (usize, Halt)> {
        let lexicon = &run.compiled.lexicon;
        let (mut read, mut missed) = (0, None::<usize>);
        let most_cells = MOST_CELLS.min(run.most_automaton_bytes / size_of::<(State, Block)>());
        while self.credit >= HITS_PER_MISS {
            if self.next.len() > most_cells || run.cursor.top - self.base >= LONGEST_WINDOW {
                self.credit = 0;
                break;
            }
            let state = self.intern(run.cursor.row, run.stack[self.base..=run.cursor.top].into());
            if let Some(cell) = missed.take() {
                self.next[cell] = state;
            }
            let (state, known) = self.follow(state, &mut run.stack, lexicon, &letters[read..]);
            let (row, window) = &self.states[state.0 as usize / self.classes];
            run.stack[self.base..][..window.len()].copy_from_slice(window);
            run.cursor = Cursor { top: self.base + window.len() - 1, row: *row };
            read += known;
            self.credit += known;

            let Some(&letter) = letters.get(read) else { break };
            let class = lexicon.class_of(letter);
            let cell = state.0 as usize + class.index();
            let mut deepest = run.cursor.top;
            run.cursor = run
                .read(run.cursor, class, |index| deepest = deepest.min(index))
                .map_err(|halt| (read, halt))?;
            if deepest < self.base {
                (self.next[cell], self.base) = (State::TOO_NARROW, deepest - deepest % BLOCK);
            } else {
                missed = Some(cell);
                if run.cursor.top + 1 - self.base >= LONG_WINDOW && deepest >= self.base + BLOCK {
                    self.shed[cell].copy_from_slice(&run.stack[self.base..][..BLOCK]);
                    self.base += BLOCK;
                }
            }
            read += 1;
            self.credit -= HITS_PER_MISS;
        }
        Ok(read)
    }

    /// The state after as many tokens as the table knows, and their number.
    #[inline(never)]
    fn follow(
        &mut self,
        mut state: State,
        stack: &mut [FrameId],
        lexicon: &Lexicon,
        letters: &[LetterId],
    ) -> (State, usize) {
        let (blocks, _) = stack.as_chunks_mut::<BLOCK>();
        let (mut read, mut below) = (0, self.base / BLOCK);
        loop {
            let (nexts, sheds) = (&self.next[..], &self.shed[..self.next.len()]);
            let mut next = State::UNKNOWN;
            for &letter in &letters[read..] {
                // The class is known early, so the state need not wait for an addition.
                let class = lexicon.class_of(letter).index();
                next = nexts[class..][state.0 as usize];
                if next >= State::TOO_NARROW {
                    break;
                }
                let shed = sheds[class..][state.0 as usize];
                blocks[below] = shed;
                below += usize::from(shed[BLOCK - 1] != FrameId::BOTTOM);
                (state, read) = (next, read + 1);
            }
            if next != State::TOO_NARROW {
                break;
            }
            below -= 1;
            state = self.widen(state, blocks[below]);
        }
        self.base = below * BLOCK;
        (state, read)
    }

    #[inline]
    fn widen(&mut self, state: State, block: Block) -> State {
        if let Some(&wider) = self.widened.get(&(state, block)) {
            return wider;
        }
        let (row, window) = &self.states[state.0 as usize / self.classes];
        let wider = self.intern(*row, [&block, &**window].concat().into());
        self.widened.insert((state, block), wider);
        wider
    }

    fn intern(&mut self, row: Row, window: Box<[FrameId]>) -> State {
        let (index, _) = self.states.insert_full((row, window));
        self.next.resize(self.states.len() * self.classes, State::UNKNOWN);
        self.shed.resize(self.next.len(), [FrameId::BOTTOM; BLOCK]);
        State((index * self.classes) as u32)
    }
}
