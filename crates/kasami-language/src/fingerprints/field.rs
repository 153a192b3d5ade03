//! Arithmetic modulo a prime.

use rand::{Rng, RngExt};

/// The integers modulo a prime of 56 bits, which leaves a sum room for 2¹⁶ products between wraps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    prime: u64,
    two_to_the_128: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(u64);

/// A sum of products that is reduced only when it is read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum(u128);

impl Residue {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);
}

impl Field {
    pub(super) fn random(random: &mut impl Rng) -> Self {
        loop {
            let prime: u64 = random.random_range(1 << 55..1 << 56) | 1;
            let has_small_factor =
                [3, 5, 7, 11, 13].iter().any(|&small| prime.is_multiple_of(small));
            if !has_small_factor && primal_check::miller_rabin(prime) {
                return Self { prime, two_to_the_128: (u128::MAX % u128::from(prime)) as u64 + 1 };
            }
        }
    }

    pub(super) fn random_residue(self, random: &mut impl Rng) -> Residue {
        Residue(random.random_range(0..self.prime))
    }

    pub(super) fn minus_one(self) -> Residue {
        Residue(self.prime - 1)
    }

    #[inline]
    pub(super) fn add(self, sum: &mut Sum, value: Residue) {
        self.add_product(sum, value, Residue::ONE);
    }

    #[inline]
    fn add_product(self, sum: &mut Sum, left: Residue, right: Residue) {
        let (total, has_wrapped) = sum.0.overflowing_add(u128::from(left.0) * u128::from(right.0));
        sum.0 = total;
        if has_wrapped {
            std::hint::cold_path();
            sum.0 += u128::from(self.two_to_the_128);
        }
    }

    /// Adds a multiple of each value to the sum at its place.
    #[inline]
    pub(super) fn add_multiples(self, sums: &mut [Sum], values: &[Residue], factor: Residue) {
        for (sum, &value) in sums.iter_mut().zip(values) {
            self.add_product(sum, value, factor);
        }
    }

    #[inline]
    pub(super) fn reduce(self, Sum(sum): Sum) -> Residue {
        let prime = u128::from(self.prime);
        Residue(if sum < prime { sum } else { sum % prime } as u64)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::ChaCha8Rng;

    use super::{Field, Residue, Sum};

    #[test]
    fn a_sum_survives_wrapping_around() {
        let (field, mut sum) = (Field::random(&mut ChaCha8Rng::seed_from_u64(0)), Sum::default());
        for _ in 0..1_000_000 {
            field.add_product(&mut sum, field.minus_one(), field.minus_one());
        }
        assert_eq!(field.reduce(sum), Residue(1_000_000));
    }
}
