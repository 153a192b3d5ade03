//! Exact counts with no big numbers in the chart.
//!
//! One pass in floating point finds the count's size, and the count itself if it has at most 53
//! bits. Beyond that the chart is filled modulo enough primes, and the Chinese remainder theorem
//! puts the residues together.

use kasami_core::id::Id;
use kasami_core::{Budget, LimitExceeded};
use num_bigint::BigUint;

use super::Arrays;
use super::inside::{Inside, Keep};
use crate::Count;
use crate::semiring::{Residue, Wide, check_bits};

/// What the pass in floating point finds.
pub(crate) enum Measured {
    Exactly(Count),
    AtMostBits(u64),
}

impl Arrays<'_> {
    pub(crate) fn measure_count(self, budget: &mut Budget<'_>) -> Result<Measured, LimitExceeded> {
        let estimate = self.total(Wide::Ones, budget)?;
        if estimate.is_infinite() {
            return Ok(Measured::Exactly(Count::Infinite));
        }
        // No number that went into it was larger, so none was rounded.
        if estimate.exponent < f64::MANTISSA_DIGITS.into() {
            return Ok(Measured::Exactly(Count::Finite((estimate.to_f64() as u64).into())));
        }
        let bits = (estimate.exponent + 2.0) as u64;
        check_bits(bits, budget.limits())?;
        Ok(Measured::AtMostBits(bits))
    }

    pub(crate) fn count(self, bits: u64, budget: &mut Budget<'_>) -> Result<Count, LimitExceeded> {
        let (mut count, mut modulus) = (BigUint::ZERO, BigUint::from(1u8));
        for prime in Residue::primes(self.longest_sum()) {
            let residue = BigUint::from(self.count_modulo(prime, budget)?);
            let prime = BigUint::from(prime);
            let inverse = (&modulus % &prime).modinv(&prime).expect("the primes all differ");
            let digit = (residue + &prime - &count % &prime) * inverse % &prime;
            count += digit * &modulus;
            modulus *= prime;
            if modulus.bits() > bits {
                return Ok(Count::Finite(count));
            }
        }
        Err(check_bits(u64::MAX, &Default::default()).expect_err("no memory is that large"))
    }

    fn count_modulo(self, prime: u64, budget: &mut Budget<'_>) -> Result<u64, LimitExceeded> {
        let ring = Residue::new(prime);
        let ((program, _), (seeds, _)) = (self.program(&ring, budget)?, self.seeds(&ring, budget)?);
        let pool = Some(&self.compiled.dense.pool);
        let chart = Inside::new(self, ring, &program, seeds, Keep::Factors, pool).fill(budget)?;
        Ok((self.root(&chart).unwrap_or(0.0) as i64).rem_euclid(prime as i64) as u64)
    }

    /// The most terms that a cell adds up: a product's splits, or a sum's links and closure.
    fn longest_sum(self) -> usize {
        let mut links = vec![0; self.circuit.sums.len()];
        for target in &self.circuit.targets {
            links[target.index()] += 1;
        }
        let longest_cycle = self.circuit.components.iter().map(Vec::len).max().unwrap_or(0);
        self.letters.len().max(links.into_iter().max().unwrap_or(0) + longest_cycle)
    }
}
