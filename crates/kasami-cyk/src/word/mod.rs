//! What a parser accepts as input.

mod spaced;

use kasami_core::{LetterId, Limit, LimitExceeded, Limits, Split, TerminalId, define_id};

use crate::compile::Lexicon;

/// A word to parse: text, which is cut into tokens as the grammar's [`Split`] says, or tokens
/// that are already apart, such as `["the", "dog"]`, or [`Terminals`].
pub trait Word: sealed::Spell {}

impl<T: sealed::Spell + ?Sized> Word for T {}

/// A word whose tokens are given as terminals of the parser's grammar, so that no text is looked
/// up. A class stands for its first character.
///
/// ```
/// use kasami_cyk::{Parser, Terminals};
/// let grammar = kasami_syntax::read("S -> aSb | ε", &Default::default())?.grammar;
/// let ids: Vec<_> = grammar.terminals().collect();
///
/// assert!(Parser::new(&grammar).accepts(Terminals(&ids))?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Terminals<'a>(pub &'a [TerminalId]);

define_id! {
    /// A gap between tokens: 0 is before the first.
    pub(crate) struct Position;
}

/// The text of a word, unless its tokens are already apart.
#[doc(hidden)]
pub fn text_of(word: &impl Word) -> Option<&str> {
    word.as_text()
}

/// Whether a word's letters fit in memory.
pub(crate) fn check_size(word: &impl Word, limits: &Limits) -> Result<(), LimitExceeded> {
    let bytes = |tokens: u64| tokens.saturating_mul(size_of::<LetterId>() as u64);
    // However much memory is allowed, a position has to fit in 32 bits.
    let allowed = limits.get(Limit::Memory).min(bytes(u64::from(u32::MAX) - 1));
    let needed = bytes(word.most_tokens() as u64);
    limits.with(Limit::Memory, allowed).check(Limit::Memory, needed, "the word")
}

/// The letter of each token. No engine has to look at text after this.
pub(crate) fn letters_of(word: &impl Word, lexicon: &Lexicon) -> Vec<LetterId> {
    word.spell(sealed::Speller(lexicon))
}

/// One look-up both keeps a character and names it, with no token made in between.
fn letters_of_characters(text: &str, lexicon: &Lexicon) -> Vec<LetterId> {
    let (Lexicon { alphabet, split, .. }, foreign) = (lexicon, lexicon.foreign_letter());
    let mut letters = Vec::with_capacity(text.len());
    for stretch in stretches(text, *split, 64) {
        if *split == Split::Chars && stretch.is_ascii() {
            // The mask shows the compiler that no byte needs a branch.
            let letter =
                |byte: u8| alphabet.letter_of_char((byte & 0x7F).into()).unwrap_or(foreign);
            letters.extend(stretch.as_bytes().iter().copied().map(letter));
            continue;
        }
        for character in stretch.chars() {
            match alphabet.letter_of_char(character) {
                Some(letter) => letters.push(letter),
                None if split.skips(character, alphabet) => {}
                None => letters.push(foreign),
            }
        }
    }
    letters
}

/// Cuts a text between tokens, each time as soon after so many bytes as it can.
pub(crate) fn stretches(mut text: &str, split: Split, bytes: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut end = text.ceil_char_boundary(bytes);
        if split == Split::Words {
            end += text[end..].find(char::is_whitespace).unwrap_or(text.len() - end);
        }
        let stretch;
        (stretch, text) = text.split_at(end);
        Some(stretch).filter(|stretch| !stretch.is_empty())
    })
}

/// About how many tokens a text has.
pub(crate) fn guess_tokens(text: &str, split: Split) -> usize {
    const BYTES_PER_SPACED_TOKEN: usize = 4;
    if split == Split::Words { text.len() / BYTES_PER_SPACED_TOKEN } else { text.len() }
}

mod sealed {
    use super::{LetterId, Lexicon, Split, Terminals};

    #[derive(Clone, Copy, Debug)]
    pub struct Speller<'a>(pub(super) &'a Lexicon);

    pub trait Spell {
        fn most_tokens(&self) -> usize;
        fn spell(&self, speller: Speller<'_>) -> Vec<LetterId>;

        fn as_text(&self) -> Option<&str> {
            None
        }
    }

    impl Spell for str {
        fn as_text(&self) -> Option<&str> {
            Some(self)
        }

        fn most_tokens(&self) -> usize {
            self.len()
        }

        fn spell(&self, Speller(lexicon): Speller<'_>) -> Vec<LetterId> {
            match lexicon.split {
                Split::Words => super::spaced::letters_of(self, lexicon),
                _ => super::letters_of_characters(self, lexicon),
            }
        }
    }

    impl<Token: AsRef<str>> Spell for [Token] {
        fn most_tokens(&self) -> usize {
            self.len()
        }

        fn spell(&self, Speller(lexicon): Speller<'_>) -> Vec<LetterId> {
            self.iter().map(|token| lexicon.letter_of(token.as_ref())).collect()
        }
    }

    impl Spell for Terminals<'_> {
        fn most_tokens(&self) -> usize {
            self.0.len()
        }

        fn spell(&self, Speller(lexicon): Speller<'_>) -> Vec<LetterId> {
            self.0.iter().map(|&terminal| lexicon.letter_of_terminal(terminal)).collect()
        }
    }

    macro_rules! spell_as {
        ($([$($generics:tt)*] $owner:ty => $view:ty;)*) => {$(
            impl<$($generics)*> Spell for $owner {
                fn most_tokens(&self) -> usize {
                    <$view>::most_tokens(self)
                }

                fn spell(&self, speller: Speller<'_>) -> Vec<LetterId> {
                    <$view>::spell(self, speller)
                }

                fn as_text(&self) -> Option<&str> {
                    <$view>::as_text(self)
                }
            }
        )*};
    }

    spell_as! {
        [] String => str;
        [Token: AsRef<str>] Vec<Token> => [Token];
        [Token: AsRef<str>, const N: usize] [Token; N] => [Token];
        [T: Spell + ?Sized] &T => T;
    }
}
