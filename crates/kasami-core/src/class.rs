//! Sets of characters, kept as ranges.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

/// A non-empty set of characters, such as `[a-z_]` or `[^"\\]`.
///
/// Equal sets compare equal however they were written. An operation whose result would be empty
/// returns `None`, so no algorithm has to allow for a terminal that matches nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharClass {
    /// Sorted, and neither overlapping nor adjacent.
    ranges: Box<[(char, char)]>,
}

impl CharClass {
    /// The union of some ranges, in any order.
    pub fn new(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Option<Self> {
        let mut ranges: Vec<(char, char)> = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(RangeInclusive::into_inner)
            .collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = char_after(kept.1).is_none_or(|after| next.0 <= after);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        (!ranges.is_empty()).then(|| Self { ranges: ranges.into() })
    }

    /// The fewest ranges that make up the class, in order.
    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = RangeInclusive<char>> + Clone {
        self.ranges.iter().map(|&(first, last)| first..=last)
    }

    /// Whether the class holds a character.
    pub fn contains(&self, character: char) -> bool {
        let at = self.ranges.partition_point(|&(_, last)| last < character);
        self.ranges.get(at).is_some_and(|&(first, _)| first <= character)
    }

    /// How many characters the class holds.
    pub fn count(&self) -> usize {
        self.ranges().map(Iterator::count).sum()
    }

    /// The character with the lowest code point.
    pub fn first(&self) -> char {
        self.ranges[0].0
    }

    /// The characters that are not in the class.
    pub fn complement(&self) -> Option<Self> {
        let firsts = self.ranges.iter().map(|&(_, last)| char_after(last));
        let lasts = self.ranges.iter().map(|&(first, _)| char_before(first));
        let gaps = [Some(char::MIN)].into_iter().chain(firsts).zip(lasts.chain([Some(char::MAX)]));
        Self::new(gaps.filter_map(|(first, last)| Some(first?..=last?)))
    }

    /// The characters of this class that are not in `other`.
    pub fn difference(&self, other: &Self) -> Option<Self> {
        let outside = self.complement();
        Self::new(outside.iter().flat_map(Self::ranges).chain(other.ranges()))?.complement()
    }
}

impl From<char> for CharClass {
    fn from(character: char) -> Self {
        Self { ranges: Box::new([(character, character)]) }
    }
}

/// Writes `[a-z_]`, or `[^…]` for a class that reaches both ends of Unicode.
impl fmt::Display for CharClass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reaches_both_ends = self.contains(char::MIN) && self.contains(char::MAX);
        let negated = self.complement().filter(|_| reaches_both_ends);
        out.write_str(if negated.is_some() { "[^" } else { "[" })?;
        for &(first, last) in &negated.as_ref().unwrap_or(self).ranges {
            write_member(out, first)?;
            if first != last {
                out.write_char('-')?;
                write_member(out, last)?;
            }
        }
        out.write_char(']')
    }
}

fn write_member(out: &mut fmt::Formatter<'_>, character: char) -> fmt::Result {
    match character {
        '\\' | '[' | ']' | '^' | '-' => write!(out, "\\{character}"),
        '\n' | '\r' | '\t' => write!(out, "{}", character.escape_default()),
        ' '..='~' => out.write_char(character),
        _ if character.is_alphanumeric() => out.write_char(character),
        '\0'..='\u{ff}' => write!(out, "\\x{:02X}", u32::from(character)),
        '\u{100}'..='\u{ffff}' => write!(out, "\\u{:04X}", u32::from(character)),
        _ => write!(out, "\\U{:08X}", u32::from(character)),
    }
}

/// The next character, stepping over the surrogates.
pub(crate) fn char_after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

/// The previous character, stepping over the surrogates.
pub(crate) fn char_before(character: char) -> Option<char> {
    (char::MIN..character).next_back()
}
