//! What can be asked about two languages.

use std::ops::RangeInclusive;

use kasami_automata::Operation;

use crate::binary::BinaryForm;

/// A claim that a witness refutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    Equal,
    /// The first language lies within the second.
    Included,
    Disjoint,
}

impl Claim {
    /// Whether a word that is, or is not, in each language is a witness.
    pub(super) fn is_refuted_by(self, [in_first, in_second]: [bool; 2]) -> bool {
        match self {
            Self::Equal => in_first != in_second,
            Self::Included => in_first && !in_second,
            Self::Disjoint => in_first && in_second,
        }
    }

    /// What makes the language of the witnesses.
    pub(super) fn operation(self) -> Operation {
        match self {
            Self::Equal => Operation::SymmetricDifference,
            Self::Included => Operation::Difference,
            Self::Disjoint => Operation::Intersection,
        }
    }

    /// The lengths that a witness other than ε can have.
    pub(super) fn lengths(self, form: &BinaryForm) -> RangeInclusive<u64> {
        let [first, second] = [0, 1].map(|root| form.lengths_of(&form.roots[root..=root]));
        match self {
            Self::Equal => form.lengths(),
            Self::Included => first,
            Self::Disjoint => *first.start().max(second.start())..=*first.end().min(second.end()),
        }
    }
}
