//! The transitions that are known so far.

use indexmap::IndexSet;
use kasami_core::define_id;
use kasami_core::id::{Id, IdVec};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frames::{FrameId, Frames, Item};
use super::step::{Config, Input, Step};
use super::sweep::{Live, sweep};
use crate::compile::{Compiled, TokenClassId};

/// In nanoseconds, roughly: a new transition, and each item that it handles or keeps.
const COST_OF_A_TRANSITION: u64 = 200;
const COST_OF_AN_ITEM: u64 = 16;
/// A new sweep's time for each frame, and its memory, both told in items.
const ITEMS_PER_SWEPT_FRAME: usize = 16;
const ITEMS_PER_SWEEP: usize = 8;

define_id! {
    pub(super) struct ConfigId;
}

define_id! {
    pub(super) struct TransitionId;
}

define_id! {
    pub(super) struct SweepId;
}

define_id! {
    pub(super) struct SweptId;
}

impl TransitionId {
    const UNKNOWN: Self = Self(0);
}

/// Where the transitions of a configuration between two tokens begin in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Row(u32);

impl Row {
    pub(super) const START: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    pub(super) pops: u32,
    pub(super) next: Next,
    /// Where it leads, if it reads the token.
    pub(super) row: Row,
    /// The frame that was last looked at after it, and the transition that this led to.
    recent: (FrameId, TransitionId),
}

/// What follows a transition's pops.
#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    /// The token has been read. Without a push the frame is a dummy, which spares a branch.
    Read {
        push: FrameId,
        pushes: bool,
        /// On top of itself, the frame would add nothing to which words can follow.
        is_tail: bool,
    },
    /// The token has been read, and the new frame reaches so far down that dead ones may lie between.
    Sweep {
        id: SweepId,
        push: FrameId,
    },
    /// A phrase is complete, so the frame where it began decides how to go on.
    Look {
        config: ConfigId,
        depth: u32,
    },
    Stuck,
}

/// The sweeps that have followed one transition, by the frames that were swept.
#[derive(Debug)]
struct Sweeps {
    config: Config,
    window: usize,
    known: FxHashMap<Box<[FrameId]>, SweptId>,
}

/// What a sweep leaves.
#[derive(Debug)]
pub(super) struct Swept {
    pub(super) row: Row,
    pub(super) frames: Box<[FrameId]>,
    pub(super) live: Live,
}

#[derive(Debug)]
pub(super) struct Automaton {
    least_depth_to_sweep: u32,
    sweeps: IdVec<SweepId, Sweeps>,
    pub(super) swept: IdVec<SweptId, Swept>,
    classes: usize,
    /// Each with the row that it leads to if it reads the token, which saves waiting for that.
    by_token: Vec<(TransitionId, Row)>,
    by_frame: FxHashMap<(ConfigId, FrameId), TransitionId>,
    transitions: IdVec<TransitionId, Transition>,
    /// What each transition was made from.
    sources: Vec<(ConfigId, Input)>,
    configs: IndexSet<Config, FxBuildHasher>,
    /// The configurations between tokens, in the order of their rows.
    rows: IndexSet<ConfigId, FxBuildHasher>,
    frames: Frames,
    step: Step,
    items_kept: usize,
    items_handled: usize,
}

impl Automaton {
    pub(super) fn new(compiled: &Compiled, least_depth_to_sweep: u32) -> Self {
        let recent = (FrameId::BOTTOM, TransitionId::UNKNOWN);
        let mut automaton = Self {
            least_depth_to_sweep,
            sweeps: IdVec::default(),
            swept: IdVec::default(),
            classes: compiled.lexicon.class_count(),
            by_token: Vec::new(),
            by_frame: FxHashMap::default(),
            transitions: vec![Transition { pops: 0, next: Next::Stuck, row: Row::START, recent }]
                .into(),
            sources: Vec::new(),
            configs: IndexSet::default(),
            rows: IndexSet::default(),
            frames: Frames::new(&compiled.trie),
            step: Step::default(),
            items_kept: 0,
            items_handled: 0,
        };
        let start = automaton.intern(Config::start());
        automaton.row_of(start);
        automaton
    }

    #[inline(always)]
    pub(super) fn transition(&self, id: TransitionId) -> Transition {
        self.transitions[id]
    }

    #[inline(always)]
    pub(super) fn on_token(&self, row: Row, class: TokenClassId) -> Option<(TransitionId, Row)> {
        Some(self.by_token[row.0 as usize + class.index()])
            .filter(|known| known.0 != TransitionId::UNKNOWN)
    }

    /// The transition for a frame that is looked at after `last`.
    #[inline(always)]
    pub(super) fn on_frame(
        &mut self,
        last: TransitionId,
        config: ConfigId,
        frame: FrameId,
    ) -> Option<TransitionId> {
        // The bottom frame, which `recent` begins with, is never looked at.
        let recent = &mut self.transitions[last].recent;
        if recent.0 != frame {
            *recent = (frame, *self.by_frame.get(&(config, frame))?);
        }
        Some(recent.1)
    }

    pub(super) fn learn_token(
        &mut self,
        compiled: &Compiled,
        row: Row,
        class: TokenClassId,
    ) -> (TransitionId, Row) {
        let id = self.learn(compiled, self.config_of(row), Input::Token(class));
        let known = (id, self.transitions[id].row);
        self.by_token[row.0 as usize + class.index()] = known;
        known
    }

    pub(super) fn learn_frame(
        &mut self,
        compiled: &Compiled,
        config: ConfigId,
        frame: FrameId,
    ) -> TransitionId {
        let id = self.learn(compiled, config, Input::Frame(frame));
        self.by_frame.insert((config, frame), id);
        id
    }

    fn learn(&mut self, compiled: &Compiled, from: ConfigId, input: Input) -> TransitionId {
        let mut config = self.step.take(compiled, &self.frames, &self.configs[from.index()], input);
        self.items_handled += self.step.work();
        let mut row = Row::START;
        let next = if config.items.is_empty() {
            Next::Stuck
        } else if let Some(depth) = config.depth_to_look_at() {
            Next::Look { config: self.intern(config), depth }
        } else {
            let push = self.step.pushes().then(|| {
                let kernel: Vec<Item> = self.step.kernel_items().collect();
                self.frames.intern(&compiled.trie, &kernel)
            });
            config.top = push.or(config.top).filter(|_| config.may_look_at_top(&compiled.trie));
            let reach = self.step.kernel_items().map(|item| item.depth).max().unwrap_or(0);
            if let Some(push) = push.filter(|_| reach >= self.least_depth_to_sweep) {
                self.items_kept += config.items.len();
                let (window, known) = (reach.min(Live::WINDOW) as usize, FxHashMap::default());
                Next::Sweep { id: self.sweeps.push(Sweeps { config, window, known }), push }
            } else {
                let is_tail = config.items.iter().all(|item| item.depth == 0)
                    && push.is_some_and(|push| self.frames.is_tail(&compiled.trie, push));
                let config = self.intern(config);
                row = self.row_of(config);
                Next::Read {
                    push: push.unwrap_or(FrameId::BOTTOM),
                    pushes: push.is_some(),
                    is_tail,
                }
            }
        };
        self.sources.push((from, input));
        let recent = (FrameId::BOTTOM, TransitionId::UNKNOWN);
        self.transitions.push(Transition { pops: self.step.pops, next, row, recent })
    }

    pub(super) fn frames_to_sweep(&self, id: SweepId) -> usize {
        self.sweeps[id].window
    }

    pub(super) fn on_window(&self, id: SweepId, window: &[FrameId]) -> Option<SweptId> {
        self.sweeps[id].known.get(window).copied()
    }

    pub(super) fn learn_sweep(
        &mut self,
        compiled: &Compiled,
        id: SweepId,
        window: &[FrameId],
    ) -> SweptId {
        let mut config = self.sweeps[id].config.clone();
        let (frames, live) = sweep(&compiled.trie, &mut self.frames, window, &mut config.items);
        config.top = config.top.and(frames.last().copied());
        self.items_handled += ITEMS_PER_SWEPT_FRAME * window.len();
        self.items_kept += ITEMS_PER_SWEEP + window.len();
        let config = self.intern(config);
        let row = self.row_of(config);
        let swept = self.swept.push(Swept { row, frames, live });
        self.sweeps[id].known.insert(window.into(), swept);
        swept
    }

    fn intern(&mut self, config: Config) -> ConfigId {
        let len = config.items.len();
        let (index, is_new) = self.configs.insert_full(config);
        if is_new {
            self.items_kept += len;
        }
        ConfigId::from_index(index)
    }

    fn row_of(&mut self, config: ConfigId) -> Row {
        let (index, is_new) = self.rows.insert_full(config);
        if is_new {
            self.by_token
                .resize(self.by_token.len() + self.classes, (TransitionId::UNKNOWN, Row::START));
        }
        Row((index * self.classes) as u32)
    }

    fn config_of(&self, row: Row) -> ConfigId {
        self.rows[row.0 as usize / self.classes]
    }

    pub(super) fn items(&self, row: Row) -> &[Item] {
        &self.configs[self.config_of(row).index()].items
    }

    pub(super) fn kernel(&self, frame: FrameId) -> &[Item] {
        self.frames.kernel(frame)
    }

    /// Takes each transition's step again, to find out something about it. `None` if that fails for
    /// one of them.
    pub(super) fn per_transition<T: Default>(
        &self,
        compiled: &Compiled,
        mut examine: impl FnMut(&Step) -> Option<T>,
    ) -> Option<IdVec<TransitionId, T>> {
        let mut step = Step::default();
        let mut found = IdVec::from(vec![T::default()]);
        for &(from, input) in &self.sources {
            step.take(compiled, &self.frames, &self.configs[from.index()], input);
            found.push(examine(&step)?);
        }
        Some(found)
    }

    /// What it has taken to build, in nanoseconds, roughly.
    pub(super) fn cost(&self) -> u64 {
        let items = self.items_handled + self.frames.size();
        self.sources.len() as u64 * COST_OF_A_TRANSITION
            + items as u64 * COST_OF_AN_ITEM
            + self.by_token.len() as u64
    }

    pub(super) fn bytes(&self) -> usize {
        // A transition, its source and its place in a hash table.
        self.sources.len() * 2 * size_of::<Transition>()
            + self.configs.len() * 2 * size_of::<Config>()
            + (self.items_kept + self.frames.size()) * size_of::<Item>()
            + size_of_val(&*self.by_token)
    }
}
