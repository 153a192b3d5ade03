//! Layered automata: minimal, deterministic, and sharing all their equal states.

use std::ops::ControlFlow;

use kasami_core::Budget;
use kasami_core::define_id;
use kasami_core::id::{Id, IdVec};

use super::interner::Interner;
use crate::Result;
use crate::classes::ClassId;

define_id! {
    /// A non-empty set of words that all have one length. Equal sets have equal ids.
    pub(crate) struct SetId;
}

define_id! {
    /// Products whose union has been asked for.
    struct SumId;
}

/// A first token, and the words that can follow it.
pub(crate) type Edge = (ClassId, SetId);

/// Each word of one set followed by each word of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Product(SetId, SetId);

/// What to do about a word that is in two products of a union.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repeats {
    Merge,
    Report,
}

#[derive(Debug)]
pub(crate) struct Store {
    sets: Interner<SetId, Edge>,
    sums: Interner<SumId, Product>,
    unions: IdVec<SumId, Option<SetId>>,
    repeats: Repeats,
}

/// A union whose edges are being found.
struct Frame {
    sum: SumId,
    /// The token that led here.
    class: Option<ClassId>,
    first_move: usize,
    first_edge: usize,
}

const STEPS_PER_MOVE: u64 = 12;
const STEPS_PER_COMPARISON: u64 = 8;
const STEPS_PER_LOOKUP: u64 = 50;

impl Product {
    pub(super) fn new(head: SetId, tail: SetId) -> Self {
        if head == Store::epsilon() { Self::of(tail) } else { Self(head, tail) }
    }

    pub(super) fn of(set: SetId) -> Self {
        Self(set, Store::epsilon())
    }
}

impl Store {
    pub(super) fn new(repeats: Repeats, budget: &mut Budget<'_>) -> Result<Self> {
        let mut sets = Interner::new();
        sets.intern(&[], budget)?;
        Ok(Self { sets, sums: Interner::new(), unions: IdVec::default(), repeats })
    }

    /// The set of the empty word.
    #[inline]
    pub(crate) fn epsilon() -> SetId {
        SetId::from_index(0)
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    /// In order, and to sets that are older.
    pub(crate) fn edges(&self, set: SetId) -> &[Edge] {
        &self.sets[set]
    }

    /// The words that can follow a first token.
    pub(crate) fn after(&self, set: SetId, class: ClassId) -> Option<SetId> {
        let edges = self.edges(set);
        edges.binary_search_by_key(&class, |edge| edge.0).ok().map(|at| edges[at].1)
    }

    pub(crate) fn first_word(&self, set: SetId) -> impl Iterator<Item = ClassId> {
        let first = |set| self.edges(set).first();
        std::iter::successors(first(set), move |&&(_, rest)| first(rest)).map(|&(class, _)| class)
    }

    pub(super) fn token(&mut self, class: ClassId, budget: &mut Budget<'_>) -> Result<SetId> {
        self.sets.intern(&[(class, Self::epsilon())], budget)
    }

    /// The union of one or more products of one length, by the subset construction; or a word that
    /// is in two of them, if those are reported.
    pub(super) fn union(
        &mut self,
        products: &[Product],
        budget: &mut Budget<'_>,
    ) -> Result<ControlFlow<Vec<ClassId>, SetId>> {
        let mut frames: Vec<Frame> = Vec::new();
        // The moves that each frame has yet to follow, the first on top, and the edges that it has.
        let (mut moves, mut edges) = (Vec::<(ClassId, Product)>::new(), Vec::<Edge>::new());
        let (mut class, mut group) = (None, products.to_vec());
        group.sort_unstable();
        loop {
            if let Some(&[Product(head, tail), _]) = group.windows(2).find(|it| it[0] == it[1]) {
                if self.repeats == Repeats::Report {
                    let path = frames.iter().filter_map(|frame| frame.class).chain(class);
                    let rest = self.first_word(head).chain(self.first_word(tail));
                    return Ok(ControlFlow::Break(path.chain(rest).collect()));
                }
                group.dedup();
            }
            let mut found = match self.look_up(&group, budget)? {
                Ok(set) => Some((class, set)),
                Err(sum) => {
                    frames.push(Frame {
                        sum,
                        class,
                        first_move: moves.len(),
                        first_edge: edges.len(),
                    });
                    self.push_moves(&group, &mut moves, budget)?;
                    None
                }
            };
            while let Some((by, set)) = found.take() {
                let Some((by, frame)) = by.zip(frames.last()) else {
                    return Ok(ControlFlow::Continue(set));
                };
                edges.push((by, set));
                if moves.len() == frame.first_move {
                    let set = self.sets.intern(&edges[frame.first_edge..], budget)?;
                    edges.truncate(frame.first_edge);
                    self.unions[frame.sum] = Some(set);
                    found = frames.pop().map(|frame| (frame.class, set));
                }
            }
            let floor = frames.last().map_or(0, |frame| frame.first_move);
            class = moves.last().map(|&(class, _)| class);
            group.clear();
            while moves.len() > floor
                && let Some((_, product)) = moves.pop_if(|next| Some(next.0) == class)
            {
                group.push(product);
            }
        }
    }

    /// The union, if it is known; or else where to note it.
    #[inline]
    fn look_up(
        &mut self,
        group: &[Product],
        budget: &mut Budget<'_>,
    ) -> Result<std::result::Result<SetId, SumId>> {
        if let [Product(only, tail)] = *group
            && tail == Self::epsilon()
        {
            return Ok(Ok(only));
        }
        budget.spend(STEPS_PER_LOOKUP)?;
        let sum = self.sums.intern(group, budget)?;
        if sum.index() == self.unions.len() {
            self.unions.push(None);
        }
        Ok(self.unions[sum].ok_or(sum))
    }

    fn push_moves(
        &self,
        group: &[Product],
        moves: &mut Vec<(ClassId, Product)>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let first = moves.len();
        let steps = STEPS_PER_MOVE + STEPS_PER_COMPARISON * u64::from(group.len().ilog2());
        for &Product(head, tail) in group {
            let edges = self.edges(head);
            budget.spend(steps * edges.len() as u64)?;
            moves
                .extend(edges.iter().rev().map(|&(class, rest)| (class, Product::new(rest, tail))));
        }
        if group.len() > 1 {
            moves[first..].sort_by(|a, b| b.cmp(a));
        }
        Ok(())
    }
}
