//! 256 bits: one row of a tile, and one AVX2 register.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use fearless_simd::{Simd, SimdFrom, u64x4};

/// How many rows and columns a tile has.
pub(super) const SIDE: usize = 256;

/// A set of a tile's columns, or of its rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(super) struct Row(pub(super) [u64; 4]);

impl Row {
    pub(super) const EMPTY: Self = Self([0; 4]);

    #[inline(always)]
    pub(super) fn only(bit: usize) -> Self {
        Self::from_words(|word| u64::from(word == bit / 64) << (bit % 64))
    }

    /// The bits before `bound`, which may be past the last one.
    #[inline(always)]
    pub(super) fn below(bound: usize) -> Self {
        let taken = |word: usize| bound.saturating_sub(64 * word).min(64) as u32;
        Self::from_words(|word| !u64::MAX.unbounded_shl(taken(word)))
    }

    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u64) -> Self {
        Self([word(0), word(1), word(2), word(3)])
    }

    #[inline(always)]
    pub(super) fn contains(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline(always)]
    pub(super) fn without(self, other: Self) -> Self {
        Self::from_words(|word| self.0[word] & !other.0[word])
    }

    #[inline(always)]
    pub(super) fn includes(self, other: Self) -> bool {
        other.without(self).is_empty()
    }

    /// Each bit moved to the next higher place.
    #[inline(always)]
    pub(super) fn advanced(self) -> Self {
        let [a, b, c, _] = self.0;
        let below = [0, a, b, c];
        Self::from_words(|word| self.0[word] << 1 | below[word] >> 63)
    }

    /// The lowest bit, or [`SIDE`] if there is none. It does not branch.
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        let zeros = self.0.map(|word| word.trailing_zeros() as usize);
        zeros.into_iter().rfold(0, |beyond, zeros| zeros + zeros / 64 * beyond)
    }

    pub(super) fn last(self) -> Option<usize> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * word + self.0[word].ilog2() as usize)
    }

    /// The bits, lowest first.
    #[inline(always)]
    pub(super) fn bits(self) -> impl Iterator<Item = usize> {
        let (mut word, mut rest) = (0, self.0[0]);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while rest == 0 {
                    word += 1;
                    rest = *self.0.get(word)?;
                }
                let bit = 64 * word + rest.trailing_zeros() as usize;
                rest &= rest - 1;
                Some(bit)
            },
        )
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> u64x4<S> {
        u64x4::simd_from(simd, self.0)
    }
}

impl<S: Simd> From<u64x4<S>> for Row {
    #[inline(always)]
    fn from(register: u64x4<S>) -> Self {
        Self(register.into())
    }
}

impl BitAnd for Row {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self::from_words(|word| self.0[word] & other.0[word])
    }
}

impl BitOr for Row {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self::from_words(|word| self.0[word] | other.0[word])
    }
}

impl BitOrAssign for Row {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
