//! How text is cut into tokens.

use std::ops::Range;

use crate::{Alphabet, Terminal};

/// How the text of a word is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// Tokens are separated by white space.
    Words,
    /// Each character is a token, and nothing is skipped.
    Chars,
    /// Each character is a token, but white space is skipped unless a terminal matches it.
    LooseChars,
}

/// A token and its place in the text that it was cut from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'text> {
    /// The token's characters.
    pub text: &'text str,
    /// The offset of its first byte.
    pub offset: usize,
}

impl Token<'_> {
    /// The bytes that it takes in the text.
    pub fn bytes(self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }
}

impl Split {
    /// What a grammar with these terminals uses unless it says otherwise:
    /// [`LooseChars`](Self::LooseChars) if each is one character or a class, else
    /// [`Words`](Self::Words).
    pub fn infer<'a>(terminals: impl IntoIterator<Item = &'a Terminal>) -> Self {
        let is_long = |terminal: &Terminal| match terminal {
            Terminal::Token(token) => token.chars().nth(1).is_some(),
            Terminal::Class(_) => false,
        };
        if terminals.into_iter().any(is_long) { Self::Words } else { Self::LooseChars }
    }

    /// Cuts text into tokens. The alphabet says which white space a terminal matches.
    pub fn tokens<'text>(
        self,
        text: &'text str,
        alphabet: &Alphabet,
    ) -> impl Iterator<Item = Token<'text>> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (skipped, first) =
                text[at..].char_indices().find(|&(_, next)| !self.skips(next, alphabet))?;
            let offset = at + skipped;
            let rest = &text[offset..];
            let len = match self {
                Self::Words => rest.find(char::is_whitespace).unwrap_or(rest.len()),
                Self::Chars | Self::LooseChars => first.len_utf8(),
            };
            at = offset + len;
            Some(Token { text: &rest[..len], offset })
        })
    }

    /// Whether a character lies between tokens.
    #[doc(hidden)]
    #[inline]
    pub fn skips(self, character: char, alphabet: &Alphabet) -> bool {
        match self {
            Self::Words => character.is_whitespace(),
            Self::Chars => false,
            Self::LooseChars => {
                character.is_whitespace() && alphabet.letter_of_char(character).is_none()
            }
        }
    }
}

/// The tokens of a text whose words are not all terminals: `San Remo` is one if that is a terminal,
/// and with `cuts_marks`, `id+id` is three. `None` if that changes nothing.
///
/// A word is cut only where a letter meets a mark or beside a bracket, and only if every part is a
/// terminal. So `<=` and `ifx` stay whole.
pub(crate) fn recut(
    text: &str,
    alphabet: &Alphabet,
    cuts_marks: bool,
) -> Option<Vec<Range<usize>>> {
    /// No longer terminal is looked for in a part of a word, or in several words.
    const LONGEST: usize = 128;
    let is_terminal = |token: &str| alphabet.letter_of(token).is_some();
    let words: Vec<Range<usize>> =
        Split::Words.tokens(text, alphabet).map(|word| word.bytes()).collect();
    let (mut places, mut rest) = (Vec::new(), &words[..]);
    while let [word, ..] = rest {
        let reach = word.start + LONGEST.min(alphabet.longest_spaced);
        let near = rest.iter().take_while(|last| last.end <= reach).count();
        let count = (2..=near)
            .rfind(|&count| is_terminal(&text[word.start..rest[count - 1].end]))
            .unwrap_or(1);
        let whole = word.start..rest[count - 1].end;
        let may_cut = cuts_marks
            && !is_terminal(&text[whole.clone()])
            && text[whole.clone()].contains(char::is_alphanumeric);
        match may_cut.then(|| parts(&text[whole.clone()], LONGEST, is_terminal)).flatten() {
            Some(parts) => places.extend(
                parts.into_iter().map(|part| word.start + part.start..word.start + part.end),
            ),
            None => places.push(whole),
        }
        rest = &rest[count..];
    }
    (places != words).then_some(places)
}

/// A word as terminals, each as long as the rest allows.
fn parts(
    word: &str,
    longest: usize,
    is_terminal: impl Fn(&str) -> bool,
) -> Option<Vec<Range<usize>>> {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let is_bracket = |character: char| "()[]{},;".contains(character);
    let mut gaps = vec![0];
    for ((_, before), (at, after)) in word.char_indices().zip(word.char_indices().skip(1)) {
        if is_letter(before) != is_letter(after) || is_bracket(before) || is_bracket(after) {
            gaps.push(at);
        }
    }
    gaps.push(word.len());
    // For each gap from which the rest is all terminals, the next gap.
    let last = gaps.len() - 1;
    let mut next = vec![None; gaps.len()];
    for from in (0..last).rev() {
        let near = (from + 1..=last).take_while(|&to| gaps[to] - gaps[from] <= longest);
        next[from] = near
            .filter(|&to| {
                (to == last || next[to].is_some()) && is_terminal(&word[gaps[from]..gaps[to]])
            })
            .last();
    }
    let (mut parts, mut from) = (Vec::new(), 0);
    while from < last {
        let to = next[from]?;
        parts.push(gaps[from]..gaps[to]);
        from = to;
    }
    Some(parts)
}
