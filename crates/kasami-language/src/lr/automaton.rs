//! Walking the LALR(1) or the canonical LR(1) automaton until a conflict shows.

use std::collections::VecDeque;

use indexmap::IndexMap;
use kasami_core::id::Id;
use kasami_core::{LetterId, NonterminalId, Symbol};
use rustc_hash::FxBuildHasher;

use super::items::{Columns, ItemId, Items};
use super::{LrClass, LrConflict};
use kasami_core::Budget;

/// When two states are one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Merging {
    /// If they have the same items. Their lookaheads are joined, and they are visited again.
    ByCore,
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    Letter(LetterId),
    Nonterminal(NonterminalId),
}

type Entry<'a> = (ItemId, &'a Columns);
type Predictions = IndexMap<NonterminalId, Columns, FxBuildHasher>;

/// The states that have been seen, by the items of their kernels and, unless they are merged, by
/// the lookaheads of those.
struct States {
    merging: Merging,
    kernels: IndexMap<(Vec<ItemId>, Vec<Columns>), State, FxBuildHasher>,
    pending: VecDeque<usize>,
}

struct State {
    lookaheads: Vec<Columns>,
    is_pending: bool,
}

/// The narrowest class, up to LALR(1), that all the states allow; or a conflict. Lookaheads only
/// grow, so a conflict never goes away.
pub(super) fn explore(
    items: &Items,
    merging: Merging,
    budget: &mut Budget<'_>,
) -> crate::Result<Result<LrClass, LrConflict>> {
    let mut states = States { merging, kernels: IndexMap::default(), pending: VecDeque::new() };
    let mut end = items.no_columns();
    end.insert(items.alphabet.len());
    states.enter([(ItemId::from_index(0), &end)].into_iter(), items, budget)?;

    let mut verdict = Ok(LrClass::Lr0);
    while let Some((kernel, lookaheads)) = states.next() {
        let kernel = || kernel.iter().copied().zip(&lookaheads);
        let predictions = predict(items, kernel(), budget)?;
        let predicted = (predictions.iter())
            .flat_map(|(&lhs, ahead)| items.starts[lhs].iter().map(move |&item| (item, ahead)));
        let (mut moves, mut reductions) = (Vec::<(Label, Entry<'_>)>::new(), Vec::new());
        for (item, ahead) in kernel().chain(predicted) {
            let moved = (ItemId::from_index(item.index() + 1), ahead);
            let before = moves.len();
            match items.items[item].next {
                None => reductions.push((item, ahead)),
                Some(Symbol::Nonterminal(id)) => moves.push((Label::Nonterminal(id), moved)),
                Some(Symbol::Terminal(id)) => {
                    moves.extend(items.letters[id].iter().map(|&it| (Label::Letter(it), moved)));
                }
            }
            budget.spend((1 + moves.len() - before) as u64 * (100 + items.bytes_per_set()))?;
        }
        moves.sort_unstable_by_key(|&(label, (item, _))| (label, item));

        match test(items, &moves, &reductions) {
            Ok(class) => verdict = verdict.map(|widest| widest.max(class)),
            Err(conflict) if conflict.is_shift || merging == Merging::Never => {
                return Ok(Err(conflict));
            }
            Err(conflict) => verdict = Err(conflict),
        }
        for target in moves.chunk_by(|a, b| a.0 == b.0) {
            states.enter(target.iter().map(|&(_, entry)| entry), items, budget)?;
        }
    }
    Ok(verdict)
}

impl States {
    fn next(&mut self) -> Option<(Vec<ItemId>, Vec<Columns>)> {
        let ((kernel, _), state) = self.kernels.get_index_mut(self.pending.pop_front()?)?;
        state.is_pending = false;
        Some((kernel.clone(), state.lookaheads.clone()))
    }

    fn enter<'a>(
        &mut self,
        kernel: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
        items: &Items,
        budget: &mut Budget<'_>,
    ) -> crate::Result<()> {
        let lookaheads = || kernel.clone().map(|(_, ahead)| ahead);
        let telling = lookaheads().filter(|_| self.merging == Merging::Never).cloned().collect();
        let place = self.kernels.entry((kernel.clone().map(|(item, _)| item).collect(), telling));
        if let indexmap::map::Entry::Vacant(_) = place {
            budget.keep::<u8>(100 + 2 * kernel.len() as u64 * items.bytes_per_set())?;
        }
        let index = place.index();
        let state = place.or_insert_with(|| State {
            lookaheads: vec![items.no_columns(); kernel.len()],
            is_pending: false,
        });
        let mut has_grown = false;
        for (known, ahead) in state.lookaheads.iter_mut().zip(lookaheads()) {
            has_grown |= grow(known, ahead);
        }
        if has_grown && !std::mem::replace(&mut state.is_pending, true) {
            self.pending.push_back(index);
        }
        Ok(())
    }
}

fn grow(set: &mut Columns, more: &Columns) -> bool {
    let grows = !more.is_subset(set);
    set.union_with(more);
    grows
}

/// The closure of a kernel: each nonterminal that may begin here, and what may come after it.
fn predict<'a>(
    items: &Items,
    kernel: impl Iterator<Item = Entry<'a>>,
    budget: &mut Budget<'_>,
) -> crate::Result<Predictions> {
    let mut spread = |item: ItemId, ahead: &Columns, to: &mut Predictions| {
        budget.spend(items.bytes_per_set())?;
        let item = &items.items[item];
        let Some(Symbol::Nonterminal(next)) = item.next else { return Ok(None) };
        let known = to.entry(next).or_insert_with(|| items.no_columns());
        let has_grown = grow(known, &item.beyond) | (item.is_open && grow(known, ahead));
        crate::Result::Ok(has_grown.then_some(next))
    };
    let (mut predictions, mut pending) = (Predictions::default(), VecDeque::new());
    for (item, ahead) in kernel {
        pending.extend(spread(item, ahead, &mut predictions)?);
    }
    while let Some(lhs) = pending.pop_front() {
        let ahead = predictions[&lhs].clone();
        for &item in &items.starts[lhs] {
            pending.extend(spread(item, &ahead, &mut predictions)?);
        }
    }
    Ok(predictions)
}

/// The narrowest class that one state allows. Accepting counts as shifting the end of the word,
/// except that with no lookahead it must be the only action.
fn test(
    items: &Items,
    moves: &[(Label, Entry<'_>)],
    completed: &[Entry<'_>],
) -> Result<LrClass, LrConflict> {
    let rule_of = |item: ItemId| items.items[item].rule;
    let mut shifts = items.no_columns();
    shifts.extend(moves.iter().filter_map(|&(label, _)| match label {
        Label::Letter(letter) => Some(letter.index()),
        Label::Nonterminal(_) => None,
    }));
    shifts.set(items.alphabet.len(), completed.iter().any(|&(item, _)| rule_of(item).is_none()));
    let reductions: Vec<_> =
        completed.iter().filter_map(|&(item, ahead)| Some((rule_of(item)?, ahead))).collect();
    let letter = |column| (column < items.alphabet.len()).then(|| LetterId::from_index(column));
    let token = |column| letter(column).map(|letter| items.alphabet.terminal(letter).clone());

    for &((reduce, _), ahead) in reductions.iter().filter(|it| !it.1.is_disjoint(&shifts)) {
        if let Some(column) = ahead.intersection(&shifts).next() {
            let shift = moves.iter().find(|it| Some(it.0) == letter(column).map(Label::Letter));
            let other = shift.and_then(|&(_, (item, _))| Some(rule_of(item)?.0));
            return Err(LrConflict { next: token(column), reduce, other, is_shift: true });
        }
    }
    let (mut taken, mut taken_by_follow) = (items.no_columns(), shifts.clone());
    let mut is_slr = true;
    for &((rule, lhs), ahead) in &reductions {
        if !ahead.is_disjoint(&taken)
            && let Some(column) = ahead.intersection(&taken).next()
            && let Some(&((reduce, _), _)) = reductions.iter().find(|it| it.1.contains(column))
        {
            let other = Some(rule);
            return Err(LrConflict { next: token(column), reduce, other, is_shift: false });
        }
        is_slr &= items.follow[lhs].is_disjoint(&taken_by_follow);
        taken.union_with(ahead);
        taken_by_follow.union_with(&items.follow[lhs]);
    }
    Ok(match completed.len() {
        0 => LrClass::Lr0,
        1 if shifts.minimum().is_none_or(|column| letter(column).is_none()) => LrClass::Lr0,
        _ if is_slr => LrClass::Slr1,
        _ => LrClass::Lalr1,
    })
}
