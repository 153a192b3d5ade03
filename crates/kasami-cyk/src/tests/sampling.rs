//! Words are drawn as often as brute force says that they weigh.

use std::collections::BTreeMap;

use kasami_core::{Grammar, Limit, Limits};
use kasami_testkit::{self as brute, Word, arbitrary_weighted_grammar, grammar, seeded};
use proptest::prelude::*;

use crate::{SamplingError, WeightedSamples};

const DRAWS: usize = 1_500;

fn samples(grammar: &Grammar, length: Option<usize>) -> Result<WeightedSamples, SamplingError> {
    WeightedSamples::new(grammar, length, 1, &Limits::default())
}

/// Each count is within five standard deviations, and no other word of those lengths is drawn.
fn assert_frequencies(samples: WeightedSamples, weights: &BTreeMap<Word, f64>, longest: usize) {
    let total = samples.log_total_weight().exp();
    let mut counts = BTreeMap::<Word, f64>::new();
    for word in samples.take(DRAWS).map(Result::unwrap).filter(|word| word.len() <= longest) {
        assert!(weights.contains_key(&word), "{word:?}");
        *counts.entry(word).or_default() += 1.0;
    }
    for (word, weight) in weights {
        let (expected, seen) = (DRAWS as f64 * weight / total, counts.get(word).unwrap_or(&0.0));
        assert!(
            (seen - expected).abs() <= 5.0 * expected.sqrt() + 2.0,
            "{word:?}: {seen} for {expected}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn frequencies_follow_weights(grammar in arbitrary_weighted_grammar(), length in 0..4usize) {
        let mut weights = brute::weights(&grammar, 3);
        match samples(&grammar, None) {
            Ok(samples) => assert_frequencies(samples, &weights, 3),
            Err(error) => prop_assert!(weights.is_empty() || error == SamplingError::Divergent),
        }
        weights.retain(|word, _| word.len() == length);
        match samples(&grammar, Some(length)) {
            Ok(samples) => {
                prop_assert!((samples.log_total_weight() - weights.values().sum::<f64>().ln()).abs() < 1e-9);
                assert_frequencies(samples, &weights, usize::MAX);
            }
            Err(error) => prop_assert!(weights.is_empty() && error == SamplingError::Weightless),
        }
    }
}

#[test]
fn only_derivations_that_end_are_drawn() {
    let grammar = grammar("S -> SS @0.9 | a @0.1");
    let samples = samples(&grammar, None).unwrap();
    assert!((samples.log_total_weight().exp() - 1.0 / 9.0).abs() < 1e-12);
    assert_frequencies(samples, &brute::weights(&grammar, 3), 3);
}

#[test]
fn an_infinite_sum_needs_a_length() {
    let heavy = grammar("S -> SS @2 | a @3");
    assert_eq!(samples(&heavy, None).unwrap_err(), SamplingError::Divergent);
    assert_eq!(samples(&heavy, Some(900)).unwrap().next().unwrap().unwrap().len(), 900);
    assert!(samples(&grammar("S -> a @1 | B @0; B -> BB @2 | b @3"), None).is_ok());
}

#[test]
fn an_infinite_expected_length_ends_at_a_limit() {
    let limits = Limits::default().with(Limit::Steps, 100_000);
    let mut samples =
        WeightedSamples::new(&grammar("S -> SS @0.5 | a @0.5"), None, 1, &limits).unwrap();
    assert!(samples.log_total_weight().abs() < 1e-9);
    assert_eq!(samples.find_map(Result::err).unwrap().limit(), Limit::Steps);
}
