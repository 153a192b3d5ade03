//! How nonterminals and the empty word are spelt.

use std::borrow::Cow;

use kasami_core::reading::spellings;
use rustc_hash::FxHashSet;

/// No packed name is longer, which keeps the search for one cheap.
const LONGEST_PACKED: usize = 48;

/// The left sides of a file.
#[derive(Default)]
pub(super) struct Names<'t> {
    written: FxHashSet<&'t str>,
    canonical: FxHashSet<Cow<'t, str>>,
    /// Bytes in the longest spelling.
    longest: usize,
}

impl<'t> Names<'t> {
    pub(super) fn insert(&mut self, written: &'t str) {
        if self.written.insert(written) {
            let name = canonical(written);
            self.longest = self.longest.max(name.len()).max(written.len());
            self.canonical.insert(name);
        }
    }

    /// Whether some spelling of a name is a left side.
    pub(super) fn contains(&self, written: &str) -> bool {
        self.written.contains(written) || self.canonical.contains(&canonical(written))
    }

    /// The text up to its first blank, if exactly that is a left side.
    pub(super) fn written_prefix<'a>(&self, text: &'a str) -> Option<&'a str> {
        let near = &text[..text.ceil_char_boundary(self.longest + 1)];
        let word = prefix_while(near, |next| !is_blank(next));
        self.written.contains(word).then_some(word)
    }

    pub(super) fn len(&self) -> usize {
        self.canonical.len()
    }

    /// The nonterminal that packed text starts with. The longest left side wins, so that `A_10` is
    /// `A_1` and then `0` unless `A_10` has rules; and `I1` is `I` and then `1` likewise.
    pub(super) fn packed_prefix<'a>(&self, text: &'a str) -> Option<&'a str> {
        let first = text.chars().next().filter(|first| first.is_uppercase())?;
        let ends = (text.char_indices().map(|(at, next)| (at + next.len_utf8(), next)))
            .take(self.longest + 2)
            .take_while(|&(end, next)| end <= LONGEST_PACKED && is_in_packed_name(next));
        let defined = ends.map(|(end, _)| end).filter(|&end| self.contains(&text[..end])).last();
        let mut end = defined.or(first.is_ascii().then_some(1))?;
        while let Some(length) = decoration(&text[end..]) {
            end += length;
        }
        Some(&text[..end])
    }
}

/// The length of the prime or subscript that a text starts with.
fn decoration(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    if is_prime(first) || subscript(first).is_some() {
        return Some(first.len_utf8());
    }
    let after = text.strip_prefix('_')?;
    if let Some(braced) = after.strip_prefix('{') {
        let inside = prefix_while(braced, char::is_alphanumeric);
        return braced[inside.len()..].starts_with('}').then_some(inside.len() + 3);
    }
    let letter = usize::from(after.starts_with(|next: char| next.is_ascii_alphabetic()));
    let length = prefix_while(after, |next| next.is_ascii_digit()).len().max(letter);
    (length > 0).then_some(1 + length)
}

fn is_in_packed_name(character: char) -> bool {
    character.is_alphanumeric() || is_prime(character) || matches!(character, '_' | '{' | '}')
}

/// Whether a name is one capital, with optional subscripts and primes.
pub(super) fn is_packed_name(written: &str) -> bool {
    let name = canonical(written);
    let mut rest = name.chars();
    written.len() <= LONGEST_PACKED && rest.next().is_some_and(char::is_uppercase) && {
        let rest =
            rest.as_str().trim_start_matches(|next: char| next.is_ascii_digit() || next == '\'');
        rest.is_empty()
            || (rest.starts_with('_')
                && rest.chars().all(|next| next.is_alphanumeric() || matches!(next, '_' | '\'')))
    }
}

/// One spelling for `A₁`, `A_{1}` and `A_1`, and one for `A′`, `A’` and `A'`.
pub(crate) fn canonical(written: &str) -> Cow<'_, str> {
    if written.is_ascii() && !written.contains("_{") {
        return written.into();
    }
    let mut name = String::new();
    let (mut in_subscript, mut in_braces) = (false, false);
    for character in written.chars() {
        let lowered = subscript(character).filter(|_| !name.is_empty());
        if lowered.is_some() && !in_subscript && !name.ends_with('_') {
            name.push('_');
        }
        in_subscript = lowered.is_some();
        match character {
            '{' if name.ends_with('_') => in_braces = true,
            '}' if in_braces => in_braces = false,
            '″' => name.push_str("''"),
            _ if is_prime(character) => name.push('\''),
            _ => name.push(lowered.unwrap_or(character)),
        }
    }
    name.into()
}

fn subscript(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    let mut pairs =
        "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ".chars().zip("0123456789aehijklmnoprstuvx".chars());
    pairs.find(|&(lowered, _)| lowered == character).map(|(_, plain)| plain)
}

pub(super) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′' | '″')
}

/// The bare name that text in the quoted style starts with, less its primes: NLTK's names.
pub(super) fn quoted_prefix(text: &str) -> &str {
    let is_letter = |next: char| next.is_alphanumeric() || next == '_';
    if !text.strip_prefix('/').unwrap_or(text).starts_with(is_letter) {
        return "";
    }
    let is_accent = |next| matches!(next, '\u{300}'..='\u{36f}');
    prefix_while(text, |next| is_letter(next) || is_accent(next) || "/^<>-".contains(next))
}

/// Whether a word means the empty word, unless it has rules.
pub(crate) fn is_empty_word(word: &str) -> bool {
    spellings::is_empty_word(word)
        || matches!(
            word,
            "%empty" | "\\epsilon" | "\\varepsilon" | "\\lambda" | "''" | "\"\"" | "‘’" | "“”"
        )
}

/// White space, and the invisible characters that come along when text is pasted.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\x1a')
}

pub(super) fn is_bar(character: char) -> bool {
    matches!(character, '|' | '∣' | '｜' | '│')
}

pub(super) fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(is_blank).filter(|word| !word.is_empty())
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

pub(super) fn prefix_while(text: &str, keep: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !keep(next)).unwrap_or(text.len())]
}
