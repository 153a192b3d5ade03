//! A graph-structured stack: the phrases that have begun, and who waits for each.

use kasami_core::define_id;
use kasami_core::id::{Id, IdVec};

use super::log::Cause;
use super::visits::{Stamp, Visits};
use super::{Log, NoLog};
use crate::Expected;
use crate::compile::{Compiled, Lookahead, Part, StateId, TokenClassId, Trie};
use crate::word::Position;

define_id! {
    /// A phrase that was predicted at some position.
    pub(crate) struct CallId;
}

impl CallId {
    pub(super) const GOAL: Self = Self(0);
}

define_id! {
    struct LinkId;
}

impl LinkId {
    /// Ends a list. The link with this id is never read.
    const NIL: Self = Self(0);
}

/// How far one call has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(super) state: StateId,
    pub(super) call: CallId,
}

impl Item {
    const START: Self = Self { state: StateId::GOAL, call: CallId::GOAL };
}

#[derive(Clone, Debug)]
struct Call {
    /// The items that come true whenever the phrase is complete. There is at least one.
    returns: Link,
    origin: Position,
    completed: Stamp,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    item: Item,
    next: LinkId,
}

/// The height of the stack. A column refers only to itself and to those below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    calls: usize,
    links: usize,
}

/// The state of the engine between two tokens, and its buffers.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    calls: IdVec<CallId, Call>,
    links: IdVec<LinkId, Link>,
    /// Where each column begins.
    columns: Vec<Mark>,
    /// The items that the last token made true.
    pub(crate) scanned: Vec<Item>,
    /// The items of this column that can go on with the next token.
    waiting: Vec<Item>,
    finished: Vec<CallId>,
    skipping: Vec<Item>,
    visits: Visits,
    work: u64,
}

impl Stack {
    pub(crate) fn new(trie: &Trie) -> Self {
        let unread = Link { item: Item::START, next: LinkId::NIL };
        let origin = Position::from_index(0);
        Self {
            calls: vec![Call { returns: unread, origin, completed: Stamp::default() }].into(),
            links: vec![unread].into(),
            columns: Vec::new(),
            scanned: vec![Item::START],
            waiting: Vec::new(),
            finished: Vec::new(),
            skipping: Vec::new(),
            visits: Visits::new(trie.len()),
            work: 0,
        }
    }

    /// Goes back to before the first token.
    pub(super) fn restart(&mut self) {
        self.unwind(Mark { calls: 1, links: 1 });
        self.columns.clear();
        self.scanned.clear();
        self.scanned.push(Item::START);
        self.work = 0;
    }

    /// Draws every consequence of the scanned items, and says whether one of them can go on.
    /// It can be tried again with another lookahead.
    #[inline(always)]
    pub(crate) fn complete<L: Log>(
        &mut self,
        trie: &Trie,
        lookahead: Lookahead<'_>,
        log: &mut L,
    ) -> bool {
        self.visits.begin_column();
        self.waiting.clear();
        for index in 0..self.scanned.len() {
            self.arrive(self.scanned[index], Cause::Scanned, lookahead, log);
        }
        loop {
            if let Some(call) = self.finished.pop() {
                if !L::WANTS_EVERY_ITEM {
                    self.bypass_tail_calls(trie, call);
                }
                let mut link = self.calls[call].returns;
                loop {
                    self.arrive(link.item, Cause::Returned(call), lookahead, log);
                    if link.next == LinkId::NIL {
                        break;
                    }
                    link = self.links[link.next];
                }
            } else if let Some(Item { state, call }) = self.skipping.pop() {
                for state in trie.nullable_children(state) {
                    self.arrive(Item { state, call }, Cause::Skipped, lookahead, log);
                }
            } else {
                log.end_column();
                return !self.waiting.is_empty();
            }
        }
    }

    /// An item is true here.
    #[inline(always)]
    fn arrive(&mut self, item: Item, cause: Cause, lookahead: Lookahead<'_>, log: &mut impl Log) {
        self.work += 1;
        let Some(can) = lookahead.at(item.state) else { return };
        log.record(item, cause, |call| self.calls[call].origin);
        if can.finishes {
            let completed = &mut self.calls[item.call].completed;
            if std::mem::replace(completed, self.visits.stamp()) != self.visits.stamp() {
                self.finished.push(item.call);
            }
        }
        if (can.waits || can.skips) && self.visits.insert(item, || self.calls[item.call].origin) {
            if can.waits {
                self.waiting.push(item);
            }
            if can.skips {
                self.skipping.push(item);
            }
        }
    }

    /// Makes a call return past callers that would only pass the news on to their one caller.
    /// This keeps right recursion linear where one token of lookahead cannot (Leo, 1991).
    #[inline(always)]
    fn bypass_tail_calls(&mut self, trie: &Trie, call: CallId) {
        let mut item = self.calls[call].returns.item;
        while self.only_passes_on(trie, item) {
            item = self.calls[item.call].returns.item;
            self.calls[call].returns.item = item;
        }
    }

    #[inline(always)]
    fn only_passes_on(&self, trie: &Trie, item: Item) -> bool {
        trie[item.state].is_tail && self.calls[item.call].returns.next == LinkId::NIL
    }

    /// Pops the columns above every waiting item.
    #[inline(always)]
    pub(super) fn free_unreachable(&mut self) {
        let top = self.waiting.iter().map(|item| item.call.index()).max().unwrap_or(0);
        while let Some(mark) = self.columns.pop_if(|mark| mark.calls > top) {
            self.unwind(mark);
        }
        self.columns.push(self.mark());
    }

    /// Calls each phrase that can begin with the next token, and scans the token.
    #[inline(always)]
    pub(crate) fn predict(&mut self, trie: &Trie, lookahead: Lookahead<'_>, position: usize) {
        let origin = Position::from_index(position);
        let first_new = self.calls.len();
        self.scanned.clear();
        while let Some(Item { state, call }) = self.waiting.pop() {
            for state in lookahead.entered(trie[state].child_indices()) {
                self.work += 1;
                match trie[state].part {
                    Part::Atom(_) => self.scanned.push(Item { state, call }),
                    Part::Phrase(root) => self.call(root, Item { state, call }, origin),
                }
            }
            // Completion has already skipped ahead in the older calls.
            if call.index() >= first_new && lookahead.at(state).is_some_and(|can| can.skips) {
                self.waiting
                    .extend(trie.nullable_children(state).map(|state| Item { state, call }));
            }
        }
    }

    #[inline(always)]
    fn call(&mut self, root: StateId, item: Item, origin: Position) {
        let begun = Item { state: root, call: CallId::from_index(self.calls.len()) };
        if let Some(call) = self.visits.first_or_insert(begun) {
            let returns = &mut self.calls[call].returns;
            returns.next = self.links.push(Link { item, next: returns.next });
        } else {
            let returns = Link { item, next: LinkId::NIL };
            self.calls.push(Call { returns, origin, completed: Stamp::default() });
            self.waiting.push(begun);
        }
    }

    /// What can come after the scanned items.
    pub(crate) fn expected(&mut self, compiled: &Compiled) -> Expected {
        let trie = &compiled.trie;
        self.complete(trie, compiled.lookahead(TokenClassId::ANY), &mut NoLog);
        Expected::after(compiled, self.waiting.iter().map(|item| item.state).collect())
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        Mark { calls: self.calls.len(), links: self.links.len() }
    }

    #[inline(always)]
    pub(crate) fn unwind(&mut self, mark: Mark) {
        self.calls.truncate(mark.calls);
        self.links.truncate(mark.links);
    }

    /// How many items have been handled since the word began.
    #[inline(always)]
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.calls.values())
            + size_of_val(self.links.values())
            + size_of_val(self.columns.as_slice())
    }
}
