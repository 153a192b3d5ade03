//! Lists that are made on demand, because all of them together could be quadratic in the grammar.

use std::ops::Deref;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use kasami_core::id::{Id, IdVec};
use rustc_hash::FxHashMap;

/// A list up to this long is kept for good, and read without a lock.
const SHORT: usize = 64;
/// The longer ones are all forgotten when they have this many members in all.
const MOST_IN_LONG_LISTS: usize = 1 << 21;

#[derive(Debug)]
pub(super) struct ListCache<I, T> {
    short: IdVec<I, OnceLock<Box<[T]>>>,
    long: Mutex<LongLists<T>>,
}

#[derive(Debug)]
struct LongLists<T> {
    lists: FxHashMap<usize, Arc<[T]>>,
    members: usize,
}

/// A list from a [`ListCache`].
pub(crate) enum List<'a, T> {
    Short(&'a [T]),
    Long(Arc<[T]>),
}

impl<I: Id, T> ListCache<I, T> {
    pub(super) fn new(len: usize) -> Self {
        Self {
            short: (0..len).map(|_| OnceLock::new()).collect(),
            long: Mutex::new(LongLists { lists: FxHashMap::default(), members: 0 }),
        }
    }

    #[inline]
    pub(super) fn get(&self, id: I, make: impl FnOnce() -> Vec<T>) -> List<'_, T> {
        match self.short[id].get() {
            Some(list) => List::Short(list),
            None => self.get_slowly(id, make),
        }
    }

    #[cold]
    fn get_slowly(&self, id: I, make: impl FnOnce() -> Vec<T>) -> List<'_, T> {
        let lock = || self.long.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(list) = lock().lists.get(&id.index()) {
            return List::Long(Arc::clone(list));
        }
        let list = make();
        if list.len() <= SHORT {
            return List::Short(self.short[id].get_or_init(|| list.into()));
        }
        let (list, mut long) = (Arc::<[T]>::from(list), lock());
        if long.members > MOST_IN_LONG_LISTS {
            long.lists.clear();
            long.members = 0;
        }
        long.members += list.len();
        long.lists.insert(id.index(), Arc::clone(&list));
        List::Long(list)
    }
}

impl<T> Deref for List<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Short(list) => list,
            Self::Long(list) => list,
        }
    }
}
