//! Arithmetic modulo a prime.

use rand::{Rng, RngExt};

/// It is no neighbour of a power of two, as numbers of trees often are.
const PRIME: u64 = 65_082_041_453_726_981;
const TWO_TO_THE_128: u128 = u128::MAX % PRIME as u128 + 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(u64);

/// A sum of products that is reduced only when it is read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum(u128);

impl Residue {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);
    pub(super) const MINUS_ONE: Self = Self(PRIME - 1);

    pub(super) fn random(random: &mut impl Rng) -> Self {
        Self(random.random_range(0..PRIME))
    }
}

impl Sum {
    #[inline]
    pub(super) fn add(&mut self, value: Residue) {
        self.add_product(value, Residue::ONE);
    }

    #[inline]
    fn add_product(&mut self, left: Residue, right: Residue) {
        let (sum, has_wrapped) = self.0.overflowing_add(u128::from(left.0) * u128::from(right.0));
        self.0 = sum;
        if has_wrapped {
            std::hint::cold_path();
            self.0 += TWO_TO_THE_128;
        }
    }

    /// Adds a multiple of each value to the sum at its place.
    #[inline]
    pub(super) fn add_multiples(sums: &mut [Self], values: &[Residue], factor: Residue) {
        sums.iter_mut().zip(values).for_each(|(sum, &value)| sum.add_product(value, factor));
    }

    #[inline]
    pub(super) fn reduce(self) -> Residue {
        Residue(if self.0 < PRIME.into() { self.0 } else { self.0 % u128::from(PRIME) } as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::{Residue, Sum};

    #[test]
    fn a_sum_survives_wrapping_around() {
        let mut sum = Sum::default();
        (0..1_000_000).for_each(|_| sum.add_product(Residue::MINUS_ONE, Residue::MINUS_ONE));
        assert_eq!(sum.reduce(), Residue(1_000_000));
    }
}
