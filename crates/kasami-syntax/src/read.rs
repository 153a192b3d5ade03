//! From text to a grammar, whatever the notation.

use kasami_core::{Grammar, Limit, Limits, Split};

use crate::{Diagnostic, Notation, ReadError, Style, abnf, bnf, ebnf, gbnf, native, yacc};

/// Reads a grammar.
///
/// # Errors
///
/// With every independent mistake in the text, or if a limit is reached.
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    options.limits.check(Limit::FileSize, text.len() as u64, "the grammar")?;
    match options.notation.unwrap_or_else(|| Notation::detect(None, text)) {
        Notation::Native => native::read(text, options),
        Notation::Abnf => abnf::read(text, options),
        Notation::Gbnf => gbnf::read(text, options),
        Notation::Yacc => yacc::read(text, options),
        Notation::Bnf => bnf::read(text, options),
        Notation::Ebnf => ebnf::read(text, options, ebnf::dialect(text)),
        dialect @ (Notation::W3cEbnf | Notation::IsoEbnf | Notation::WirthEbnf) => {
            ebnf::read(text, options, dialect)
        }
    }
}

/// Choices that [`read`] otherwise makes from the text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The notation.
    pub notation: Option<Notation>,
    /// The style of the native notation.
    pub style: Option<Style>,
    /// The name of the start symbol.
    pub start: Option<String>,
    /// One more way to write the empty word, such as `e`.
    pub epsilon: Option<String>,
    /// What a name with no rules is.
    pub undefined: Undefined,
    /// How words are cut into tokens.
    pub split: Option<Split>,
    /// Bounds on the text's size and nesting, and on the rules that repetitions make.
    pub limits: Limits,
}

/// What a name with no rules is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undefined {
    /// A nonterminal that derives nothing, and draws a warning.
    #[default]
    Nonterminal,
    /// A terminal that matches the name.
    Terminal,
}

/// A grammar, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar.
    pub grammar: Grammar,
    /// The notation of the text.
    pub notation: Notation,
    /// The style of the text, if its notation is the native one.
    pub style: Option<Style>,
    /// Warnings and notes, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}
