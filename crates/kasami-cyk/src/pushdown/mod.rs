//! A deterministic pushdown automaton for one long word, built as the word is read.
//!
//! Its stack holds a [frame](frames) wherever phrases began that are still open. A frame is an
//! LR(0) state, but each item says how far down its own phrase began. So where an LR parser would
//! meet a conflict, one stack simply holds both readings, and the automaton stays deterministic for
//! any grammar. Each [transition](step) is worked out once by Earley's algorithm, and afterwards
//! costs a look-up, however many reductions it stands for and whatever lies deeper in the stack.
//!
//! A very ambiguous word needs ever new transitions. Then the automaton gives up, having cost a
//! small part of what the other engines will.

mod automaton;
mod count;
mod frames;
mod memo;
mod step;
mod sweep;
mod tree;

use kasami_core::{Budget, LetterId, Limit, LimitExceeded};

use crate::compile::{Compiled, TokenClassId};
use crate::tuning::Tuning;
use crate::{Expected, Rejection};
use automaton::{Automaton, Next, Row, SweepId, Swept, SweptId, TransitionId};
use frames::FrameId;
use memo::Memo;

const TOKENS_PER_AUDIT: usize = 1 << 12;
const STEPS_PER_TOKEN: u64 = 8;
/// What looking at a frame costs. Like all credit, it is in nanoseconds, roughly.
const COST_OF_A_LOOK: i64 = 4;
const COST_OF_A_SWEEP: i64 = 24;

/// The transitions that an accepted word took, from which its first tree and its count are read.
#[derive(Debug)]
pub(crate) struct Trace {
    automaton: Automaton,
    transitions: Vec<TransitionId>,
    sweeps: Vec<SweptId>,
}

/// Whether a word of about so many tokens, which comes in stretches, is in the language. `None` if
/// the automaton gave up.
pub(crate) fn recognize(
    compiled: &Compiled,
    tokens: usize,
    stretches: impl IntoIterator<Item: AsRef<[LetterId]>>,
    tuning: &Tuning,
    budget: &mut Budget<'_>,
) -> Result<Option<Result<(), Rejection>>, LimitExceeded> {
    let verdict = run::<false>(compiled, tokens, stretches, tuning, budget)?;
    Ok(verdict.map(|verdict| verdict.map(drop)))
}

/// Like [`recognize`], and keeps the trace.
pub(crate) fn parse(
    compiled: &Compiled,
    letters: &[LetterId],
    tuning: &Tuning,
    budget: &mut Budget<'_>,
) -> Result<Option<Result<Trace, Rejection>>, LimitExceeded> {
    run::<true>(compiled, letters.len(), [letters], tuning, budget)
}

fn run<const TRACES: bool>(
    compiled: &Compiled,
    tokens: usize,
    stretches: impl IntoIterator<Item: AsRef<[LetterId]>>,
    tuning: &Tuning,
    budget: &mut Budget<'_>,
) -> Result<Option<Result<Trace, Rejection>>, LimitExceeded> {
    if tokens < tuning.least_tokens_for_pushdown {
        return Ok(None);
    }
    let word_bytes = (tokens * size_of::<LetterId>()) as u64;
    let memory = budget.limits().get(Limit::Memory).saturating_sub(word_bytes);
    let mut run = Run::<TRACES>::new(compiled, tuning, memory);
    // Half of what the whole word would save is staked on it.
    run.credit = tuning.extra_credit + Run::<TRACES>::GAIN_OF_A_TOKEN / 2 * tokens as i64;
    let mut memo = (!TRACES)
        .then(|| Memo::new(compiled.lexicon.class_count(), tokens, tuning.extra_memo_misses));
    let mut halt = None;
    let mut position = 0;
    'word: for stretch in stretches {
        for chunk in stretch.as_ref().chunks(TOKENS_PER_AUDIT) {
            budget.reach(position as u64);
            budget.spend(chunk.len() as u64 * STEPS_PER_TOKEN)?;
            let learnt = run.automaton.cost();
            let outcome = run.read_all(chunk, memo.as_mut());
            budget.spend(run.automaton.cost() - learnt)?;
            if let Err((read, why)) = outcome {
                (position, halt) = (position + read, Some(why));
                break 'word;
            }
            position += chunk.len();
            if run.bytes() as u64 > memory / 2 {
                return Ok(None);
            }
        }
    }
    Ok(match halt.map_or_else(|| run.read(run.cursor, TokenClassId::END, drop).map(drop), Err) {
        Ok(()) => {
            Some(Ok(Trace { automaton: run.automaton, transitions: run.trace, sweeps: run.sweeps }))
        }
        Err(Halt::Stuck) => run.expected().map(|expected| Err(Rejection { position, expected })),
        Err(Halt::GaveUp) => None,
    })
}

#[derive(Clone, Copy, Debug)]
enum Halt {
    /// The token cannot come next. The run is as it was before it.
    Stuck,
    GaveUp,
}

/// Where a run is between two tokens.
#[derive(Clone, Copy, Debug)]
struct Cursor {
    top: usize,
    row: Row,
}

struct Run<'c, const TRACES: bool> {
    compiled: &'c Compiled,
    automaton: Automaton,
    /// Popping only lowers the cursor's top, so it can be undone. There is room above that for a push.
    stack: Vec<FrameId>,
    cursor: Cursor,
    trace: Vec<TransitionId>,
    sweeps: Vec<SweptId>,
    /// The time that may still be lost before another engine would have been quicker.
    credit: i64,
    most_automaton_bytes: usize,
}

impl<'c, const TRACES: bool> Run<'c, TRACES> {
    /// The least that the sparse engine spends on a token, with a chart or without.
    const GAIN_OF_A_TOKEN: i64 = if TRACES { 128 } else { 32 };

    fn new(compiled: &'c Compiled, tuning: &Tuning, memory: u64) -> Self {
        Self {
            compiled,
            automaton: Automaton::new(compiled, tuning.least_depth_to_sweep),
            stack: vec![FrameId::BOTTOM; 2],
            cursor: Cursor { top: 0, row: Row::START },
            trace: Vec::new(),
            sweeps: Vec::new(),
            credit: 0,
            most_automaton_bytes: (memory / 4).min(64 << 20) as usize,
        }
    }

    /// On a halt, also says how many tokens were read.
    #[inline(never)]
    fn read_all(
        &mut self,
        letters: &[LetterId],
        memo: Option<&mut Memo>,
    ) -> Result<(), (usize, Halt)> {
        let room = self.stack.len().max(self.cursor.top + letters.len() + 2);
        self.stack.resize(room, FrameId::BOTTOM);
        let remembered = memo.map_or(Ok(0), |memo| memo.read_all(self, letters))?;
        let (lexicon, mut cursor) = (&self.compiled.lexicon, self.cursor);
        for (read, &letter) in letters.iter().enumerate().skip(remembered) {
            match self.read(cursor, lexicon.class_of(letter), drop) {
                Ok(next) => cursor = next,
                Err(halt) => {
                    self.cursor = cursor;
                    return Err((read, halt));
                }
            }
        }
        self.cursor = cursor;
        self.credit += Self::GAIN_OF_A_TOKEN * letters.len() as i64;
        Ok(())
    }

    /// `needs` is told where on the stack each frame is that the outcome depends on.
    #[inline(always)]
    fn read(
        &mut self,
        Cursor { mut top, row }: Cursor,
        class: TokenClassId,
        mut needs: impl FnMut(usize),
    ) -> Result<Cursor, Halt> {
        let (mut id, mut row) = match self.automaton.on_token(row, class) {
            Some(known) => known,
            None => {
                self.learn(|automaton, compiled| automaton.learn_token(compiled, row, class))?
            }
        };
        loop {
            if TRACES {
                self.trace.push(id);
            }
            let transition = self.automaton.transition(id);
            top -= transition.pops as usize;
            needs(top);
            match transition.next {
                Next::Read { push, pushes, is_tail } => {
                    let is_repeated = !TRACES & is_tail & (self.stack[top] == push);
                    self.stack[top + 1] = push;
                    return Ok(Cursor { top: top + usize::from(pushes & !is_repeated), row });
                }
                Next::Look { config, depth } => {
                    needs(top - depth as usize);
                    let frame = self.stack[top - depth as usize];
                    self.credit -= COST_OF_A_LOOK;
                    id = match self.automaton.on_frame(id, config, frame) {
                        Some(id) if self.credit >= 0 => id,
                        _ => self.learn(|automaton, compiled| {
                            automaton.learn_frame(compiled, config, frame)
                        })?,
                    };
                    row = self.automaton.transition(id).row;
                }
                Next::Sweep { id, push } => {
                    self.stack[top + 1] = push;
                    let bottom = top + 2 - self.automaton.frames_to_sweep(id);
                    needs(bottom);
                    return self.sweep(id, bottom, top + 1);
                }
                Next::Stuck => return Err(Halt::Stuck),
            }
        }
    }

    #[inline(never)]
    fn sweep(&mut self, id: SweepId, bottom: usize, top: usize) -> Result<Cursor, Halt> {
        self.credit -= COST_OF_A_SWEEP;
        let window = &self.stack[bottom..=top];
        let swept = match self.automaton.on_window(id, window) {
            Some(swept) => swept,
            None => {
                let window = window.to_vec();
                self.learn(|automaton, compiled| automaton.learn_sweep(compiled, id, &window))?
            }
        };
        if TRACES {
            self.sweeps.push(swept);
        }
        let Swept { frames, row, .. } = &self.automaton.swept[swept];
        self.stack[bottom..][..frames.len()].copy_from_slice(frames);
        Ok(Cursor { top: bottom + frames.len() - 1, row: *row })
    }

    #[cold]
    fn learn<T>(&mut self, learn: impl FnOnce(&mut Automaton, &Compiled) -> T) -> Result<T, Halt> {
        if self.credit < 0 || self.automaton.bytes() > self.most_automaton_bytes {
            return Err(Halt::GaveUp);
        }
        let before = self.automaton.cost();
        let learnt = learn(&mut self.automaton, self.compiled);
        self.credit -= (self.automaton.cost() - before) as i64;
        Ok(learnt)
    }

    /// What can come next. `None` if the automaton gave up.
    fn expected(&mut self) -> Option<Expected> {
        let waiting = match self.read(self.cursor, TokenClassId::ANY, drop) {
            Ok(after) => self.automaton.items(after.row).iter().map(|item| item.state).collect(),
            Err(Halt::Stuck) => Vec::new(),
            Err(Halt::GaveUp) => return None,
        };
        Some(Expected::after(self.compiled, waiting))
    }

    fn bytes(&self) -> usize {
        let trace = size_of_val(&*self.trace) + size_of_val(&*self.sweeps);
        self.automaton.bytes() + size_of_val(&*self.stack) + trace
    }
}
