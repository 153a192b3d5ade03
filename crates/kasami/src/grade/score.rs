//! Partial credit.

use kasami_language::Tally;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};

/// The best score of an answer that is known to be wrong.
const BEST_WRONG_SCORE: f64 = 0.99;

/// How an answer treats some words. In JSON the counts are decimal strings.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// The length of the words, unless they are the labelled ones.
    pub length: Option<u64>,
    /// Those that it accepts, and should.
    #[serde(serialize_with = "decimal")]
    pub rightly_accepted: BigUint,
    /// Those that it rejects, and should. Only words of the reference's tokens count.
    #[serde(serialize_with = "decimal")]
    pub rightly_rejected: BigUint,
    /// Those that it accepts, and should not.
    #[serde(serialize_with = "decimal")]
    pub wrongly_accepted: BigUint,
    /// Those that it rejects, and should not.
    #[serde(serialize_with = "decimal")]
    pub wrongly_rejected: BigUint,
    /// Those of the wrongly accepted that have a token which the reference lacks.
    #[serde(serialize_with = "decimal")]
    pub foreign: BigUint,
}

impl From<Tally> for Counts {
    fn from(tally: Tally) -> Self {
        let [wrongly_rejected, wrongly_accepted] = tally.only;
        Self {
            length: Some(tally.length),
            rightly_accepted: tally.both,
            rightly_rejected: tally.neither,
            wrongly_accepted,
            wrongly_rejected,
            foreign: tally.foreign,
        }
    }
}

/// The score of a wrong answer: the lower of its marks for accepting and for rejecting. So to
/// accept everything earns as little as to accept nothing, however dense the language is.
pub(super) fn of_wrong_answer(counts: &[Counts]) -> f64 {
    let accepts = |each: &Counts| &each.rightly_accepted + &each.wrongly_rejected > BigUint::ZERO;
    let rejects = |each: &Counts| &each.rightly_rejected + &each.wrongly_accepted > each.foreign;
    // Where the reference never does one of the two, no answer could earn that mark.
    let marks = [
        counts.iter().any(accepts).then(|| mark(counts, |each| &each.rightly_accepted)),
        counts.iter().any(rejects).then(|| mark(counts, |each| &each.rightly_rejected)),
    ];
    let lower = marks.into_iter().flatten().reduce(f64::min);
    hundredths(lower.unwrap_or(0.0)).min(BEST_WRONG_SCORE)
}

/// The mean of right / (right + wrong), wherever there is such a word.
fn mark(counts: &[Counts], right: impl Fn(&Counts) -> &BigUint) -> f64 {
    const SCALE: u32 = 1_000_000_000;
    let mut shares = Vec::new();
    for each in counts {
        let all = right(each) + &each.wrongly_accepted + &each.wrongly_rejected;
        if all != BigUint::ZERO {
            let share = u32::try_from(right(each) * SCALE / all).expect("a share is at most 1");
            shares.push(f64::from(share) / f64::from(SCALE));
        }
    }
    shares.iter().sum::<f64>() / shares.len() as f64
}

pub(super) fn hundredths(number: f64) -> f64 {
    // Adding zero makes 0 of the -0 that an empty sum is.
    (number * 100.0).round() / 100.0 + 0.0
}

fn decimal<S: Serializer>(count: &BigUint, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(count)
}
