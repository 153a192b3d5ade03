//! From text to a grammar, whatever the notation.

use std::sync::Arc;

use kasami_core::reading::{Edited, clean};
use kasami_core::{File, Grammar, Leniency, Limit, Limits, Split};
use rustc_hash::FxHashSet;

use crate::detect::has_quotes;
use crate::{Diagnostic, Notation, ReadError, Style};
use crate::{abnf, antlr, bnf, ebnf, foreign, gbnf, lexical, native, yacc};

/// Gives the file with a name, or says why there is none.
pub(crate) type Opener<'a> = &'a dyn Fn(&str) -> Result<File, String>;

/// Reads a grammar.
///
/// # Errors
///
/// With every independent mistake in the text, or if a limit is reached.
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    read_with(text, options, &|_| Err("no other file was given".to_owned()))
}

/// Like [`read`], for a grammar that may draw on other files, as ANTLR's do. `open` is given a name
/// such as `SumLexer.g4`, and gives that file or says why there is none.
///
/// # Errors
///
/// As for [`read`].
pub fn read_with(
    text: &str,
    options: &ReadOptions,
    open: &dyn Fn(&str) -> Result<File, String>,
) -> Result<Reading, ReadError> {
    options.limits.check(Limit::FileSize, text.len() as u64, "the grammar")?;
    let notation = options.notation.unwrap_or_else(|| Notation::detect(None, text));
    if let Some(refusal) = foreign::sure(notation, text) {
        return Err(ReadError::Invalid(vec![refusal]));
    }
    let rules = |text: &str, options: &ReadOptions| read_rules(text, notation, options, open);
    let mut reading = lexical::read(text, notation, options, open, rules)?;
    if options.ignore_precedence {
        reading.grammar = reading.grammar.without_precedence();
    }
    Ok(reading)
}

fn read_rules(
    text: &str,
    notation: Notation,
    options: &ReadOptions,
    open: Opener<'_>,
) -> Result<Reading, ReadError> {
    let reading = match notation {
        Notation::Antlr => return antlr::read(text, options, open),
        Notation::Native => native::read(text, options),
        Notation::Nltk => {
            let (style, leniency) = (Some(Style::Quoted), Leniency::Strict);
            native::read(text, &ReadOptions { style, leniency, ..options.clone() })
        }
        Notation::Abnf => abnf::read(text, options),
        Notation::Gbnf => gbnf::read(text, options),
        Notation::Yacc => yacc::read(text, options),
        Notation::Bnf if !has_quotes(text) => native::read_bare_bnf(text, options),
        Notation::Bnf => cleaned(text, options, |text| bnf::read(text, options)),
        Notation::Ebnf | Notation::W3cEbnf | Notation::IsoEbnf | Notation::WirthEbnf => {
            let read = |text: &str| ebnf::read(text, options, notation);
            read(text).or_else(|_| cleaned(text, options, read))
        }
    };
    reading.map_err(|error| match (error, foreign::likely(text)) {
        (ReadError::Invalid(_), Some(refusal)) => ReadError::Invalid(vec![refusal]),
        (error, _) => error,
    })
}

/// Reads a text once LaTeX and look-alikes have been made plain.
fn cleaned(
    text: &str,
    options: &ReadOptions,
    read: impl Fn(&str) -> Result<Reading, ReadError>,
) -> Result<Reading, ReadError> {
    let Some((edits, doubt)) = clean(text).filter(|_| options.leniency != Leniency::Strict) else {
        return read(text);
    };
    let source = Edited::new(text).with(&edits);
    let mut reading = read(source.text()).map_err(|error| source.place_error(error))?;
    reading.diagnostics = reading
        .diagnostics
        .into_iter()
        .map(|each| source.place(each))
        .chain([doubt.taken()])
        .collect();
    reading.diagnostics.sort_by_key(Diagnostic::span);
    reading.grammar = source.place_rules(reading.grammar);
    Ok(reading)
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
    /// What to do where the text may mean something else than it says.
    pub leniency: Leniency,
    /// Reads the rules alone, whatever precedence is declared.
    pub ignore_precedence: bool,
    /// Bounds on the text's size and nesting, and on the rules that repetitions make.
    pub limits: Limits,
    /// A file of `%token` and `%skip` lines, or a lexer grammar for ANTLR, for rules that have no
    /// lexer of their own.
    pub lexer: Option<Arc<File>>,
    /// If the rules will get a lexer, the names by which they know its tokens.
    pub(crate) tokens: Option<Arc<FxHashSet<String>>>,
}

impl ReadOptions {
    pub(crate) fn is_token(&self, name: &str) -> bool {
        self.tokens.as_ref().is_some_and(|tokens| tokens.contains(name))
    }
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
    /// Notes on what was read here, and the notation's own tool would refuse.
    pub incompatibilities: Vec<Diagnostic>,
    /// The text of each of Yacc's tokens that has one: an alias, or a literal without its escapes.
    pub(crate) spellings: Vec<(String, String)>,
}
