//! Dense typed ids.
//!
//! The tables in this module, which only the right kind of id can index, are for Kasami's own crates.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in a table, counted from zero.
pub trait Id: Copy + Ord + Debug {
    /// The id at a position.
    ///
    /// # Panics
    ///
    /// If the position does not fit in 32 bits.
    fn from_index(index: usize) -> Self;

    /// The position of this id.
    fn index(self) -> usize;

    /// The first `count` ids, in order.
    fn up_to(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..count).map(Self::from_index)
    }
}

/// Declares a 32-bit [`Id`](crate::id::Id) type.
#[doc(hidden)]
#[macro_export]
macro_rules! define_id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::id::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self(u32::try_from(index).expect("ids fit in 32 bits"))
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// A vector indexed by one kind of [`Id`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct IdVec<I, T> {
    values: Vec<T>,
    ids: PhantomData<fn(I)>,
}

impl<I: Id, T> IdVec<I, T> {
    /// A table that gives `value` to each of the first `len` ids.
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    /// Appends a value and returns its id.
    pub fn push(&mut self, value: T) -> I {
        let id = I::from_index(self.values.len());
        self.values.push(value);
        id
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The ids, in order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I, T> {
        (0..self.len()).map(I::from_index)
    }

    /// Each id with its value, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator {
        self.ids().zip(&self.values)
    }

    /// The values, in the order of their ids.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values, in the order of their ids.
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// The values, in the order of their ids.
    pub fn into_values(self) -> Vec<T> {
        self.values
    }

    /// Keeps only the first `len` values.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self { values, ids: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values[id.index()]
    }
}

/// A fixed list of values for each id, all stored in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct IdLists<I, T> {
    bounds: Vec<usize>,
    values: Vec<T>,
    ids: PhantomData<fn(I)>,
}

impl<I: Id, T: Copy> IdLists<I, T> {
    /// Groups pairs by their id, for the first `len` ids. Each list keeps the order of the pairs.
    pub fn new(len: usize, pairs: impl IntoIterator<Item = (I, T)>) -> Self {
        let pairs: Vec<(I, T)> = pairs.into_iter().collect();
        let mut bounds = vec![0; len + 1];
        for (id, _) in &pairs {
            bounds[id.index()] += 1;
        }
        for index in 0..len {
            bounds[index + 1] += bounds[index];
        }
        let mut values: Vec<T> = pairs.iter().map(|&(_, value)| value).collect();
        for &(id, value) in pairs.iter().rev() {
            bounds[id.index()] -= 1;
            values[bounds[id.index()]] = value;
        }
        Self { bounds, values, ids: PhantomData }
    }
}

impl<I: Id, T> Index<I> for IdLists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.values[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }
}
