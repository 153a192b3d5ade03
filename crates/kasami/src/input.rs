//! From a path to a grammar: the one way in, whatever the file holds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use kasami_automata::{FromGrammarError, Machine, Nfa, Syntax};
use kasami_core::{Grammar, Limit, Limits};
use kasami_jflap::Content;
use kasami_syntax::{DecodeError, Diagnostic, Encoding, ReadError, Style};

use crate::args::ReadArgs;
use crate::diagnostics::Source;
use crate::format::Format;
use crate::outcome::{Failure, reason};
use crate::{expression_file, grammar_json, machine_json};

/// A grammar, and the file that it came from.
#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) grammar: Grammar,
    /// What the grammar was made from, if the file holds an automaton or an expression.
    pub(crate) machine: Option<Machine>,
    pub(crate) format: Format,
    /// The style of a file in the native notation.
    pub(crate) style: Option<Style>,
}

/// What came of a file, with nothing shown yet.
#[derive(Debug)]
pub(crate) struct Loaded {
    /// [`Failure::Reported`] means that the errors are among the diagnostics.
    pub(crate) input: Result<Input, Failure>,
    /// The file's name, and its text if that could be read.
    pub(crate) source: Source,
    /// Errors, warnings and notes, with their places in the source.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Input {
    /// Reads a file, or standard input for `-`, and shows its errors and warnings.
    pub(crate) fn load(path: &Path, args: &ReadArgs, limits: &Limits) -> Result<Self, Failure> {
        let Loaded { input, source, diagnostics } = Self::load_quietly(path, args, limits);
        source.show(&diagnostics);
        input
    }

    /// Like [`load`](Self::load), but prints nothing, so that many threads can call it.
    pub(crate) fn load_quietly(path: &Path, args: &ReadArgs, limits: &Limits) -> Loaded {
        let mut source = Source { name: name_of(path), text: String::new() };
        let mut diagnostics = Vec::new();
        let input = decode_file(path, args.encoding, limits).and_then(|(text, guess)| {
            source.text = text;
            diagnostics.extend(guess);
            let extension = path.extension().map(|it| it.to_string_lossy().to_ascii_lowercase());
            match Self::read(&source.text, extension.as_deref(), args, limits) {
                Ok((input, warnings)) => {
                    diagnostics.extend(warnings);
                    Ok(input)
                }
                Err(ReadError::Invalid(errors)) => {
                    diagnostics.extend(errors);
                    Err(Failure::Reported)
                }
                Err(ReadError::Limit(exceeded)) => Err(exceeded.into()),
                Err(other) => Err(Failure::invalid(other.to_string())),
            }
        });
        Loaded { input, source, diagnostics }
    }

    fn read(
        text: &str,
        extension: Option<&str>,
        args: &ReadArgs,
        limits: &Limits,
    ) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        let format = args.format.unwrap_or_else(|| Format::detect(extension, text));
        let (mut options, machine_options) = (args.options(limits), args.machine_options(limits));
        let as_machine = |(machine, said)| (Content::Machine(machine), said);
        let mut style = None;
        let (content, diagnostics) = match format {
            Format::Text(notation) => {
                options.notation = Some(notation);
                let reading = kasami_syntax::read(text, &options)?;
                style = reading.style;
                (Content::Grammar(reading.grammar), reading.diagnostics)
            }
            Format::Json if machine_json::is_machine(text) => {
                (Content::Machine(machine_json::read(text, &machine_options)?), Vec::new())
            }
            Format::Json => {
                let (grammar, warnings) = grammar_json::read(text, &options)?;
                (Content::Grammar(grammar), warnings)
            }
            Format::Automaton => as_machine(kasami_automata::read(text, &machine_options)?),
            Format::Jflap => kasami_jflap::read(text, args.manner(), &machine_options)?,
            Format::Expression(syntax) => {
                let doubts = args.format.is_none().then(|| expression_file::doubt(extension, text));
                let (machine, mut said) = expression_file::read(text, syntax, limits)?;
                said.extend(doubts.flatten());
                if syntax == Syntax::Textbook {
                    said.extend(expression_file::literal_sign(text));
                }
                as_machine((machine, said))
            }
        };
        let (grammar, machine) = match content {
            Content::Grammar(grammar) => (grammar, None),
            Content::Machine(machine) => (machine.to_grammar(limits)?, Some(machine)),
        };
        Ok((Self { grammar, machine, format, style }, diagnostics))
    }

    /// The style in which to print this grammar, and those made from it.
    pub(crate) fn print_style(&self) -> Style {
        let is_from_a_course = self.machine.is_some() || self.format == Format::Jflap;
        self.style.unwrap_or(if is_from_a_course { Style::Packed } else { Style::default() })
    }

    /// The file's finite automaton, or one made from its expression or grammar.
    pub(crate) fn to_nfa(&self, limits: &Limits) -> Result<Nfa, FromGrammarError> {
        match &self.machine {
            Some(Machine::Finite(nfa)) => Ok(nfa.clone()),
            Some(Machine::Expression(regex)) => Ok(regex.to_nfa(limits)?),
            _ => Nfa::from_grammar(&self.grammar, limits),
        }
    }

    /// Why [`to_nfa`](Self::to_nfa) failed, with the file's name.
    pub(crate) fn explain_no_nfa(&self, path: &Path, error: FromGrammarError) -> Failure {
        let why = match (error, &self.machine) {
            (FromGrammarError::Limit(exceeded), _) => return exceeded.into(),
            (_, Some(_)) => "the grammar of this pushdown automaton has rules that are neither left-linear nor right-linear".to_owned(),
            (obstacle, None) => obstacle.to_string(),
        };
        Diagnostic::error(format!("cannot make a finite automaton of {}: {why}", name_of(path)))
            .with_hint(
                "the language may be regular all the same. A grammar converts if each group of \
                 mutually recursive nonterminals is all left-linear or all right-linear",
            )
            .into()
    }
}

/// Reads and decodes a whole file that is within [`Limit::FileSize`].
pub(crate) fn read_text(
    path: &Path,
    encoding: Option<Encoding>,
    limits: &Limits,
) -> Result<Source, Failure> {
    let (text, guess) = decode_file(path, encoding, limits)?;
    let source = Source { name: name_of(path), text };
    source.show(guess.as_slice());
    Ok(source)
}

/// A file's text, with a note if its encoding was guessed.
fn decode_file(
    path: &Path,
    encoding: Option<Encoding>,
    limits: &Limits,
) -> Result<(String, Option<Diagnostic>), Failure> {
    let allowed = limits.get(Limit::FileSize);
    let mut bytes = Vec::new();
    let mut reader = open(path)?.take(allowed.saturating_add(1));
    reader.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > allowed {
        limits.check(Limit::FileSize, u64::MAX, format_args!("reading {}", name_of(path)))?;
    }
    let encoding = encoding.or_else(|| declared_encoding(&bytes));
    let decoded =
        kasami_syntax::decode(&bytes, encoding).map_err(|error| undecodable(path, error))?;
    let guess = decoded.is_guess.then(|| guessed_encoding(&decoded.text)).flatten();
    Ok((decoded.text, guess))
}

/// The code page that an XML declaration names. Editors leave the declaration as it was when they
/// save in another encoding, so it counts only if the bytes are not UTF-8 and it says so too.
fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, after) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = after.split(['"', '\'']).nth(1)?;
    let is_code_page =
        !label.to_ascii_lowercase().starts_with("utf") && str::from_utf8(bytes).is_err();
    Encoding::for_label(label).filter(|_| is_code_page)
}

/// Says that a code page was guessed, unless it only matters to comments.
fn guessed_encoding(text: &str) -> Option<Diagnostic> {
    let mut lines = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len(), line))
    });
    let (start, line) =
        lines.find(|(_, line)| !line.is_ascii() && !line.trim_start().starts_with(['#', ';']))?;
    let (at, first) = line.char_indices().find(|(_, character)| !character.is_ascii())?;
    let note = Diagnostic::note("this file is not UTF-8, and is read as Windows-1252 (Latin-1)");
    Some(
        note.at(start + at..start + at + first.len_utf8())
            .with_hint("if this character is wrong, pass `--encoding`"),
    )
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if path != "-" {
        return Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?));
    }
    if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::invalid(
            "`-` is given twice, and standard input can be read only once",
        ));
    }
    Ok(Box::new(io::stdin()))
}

/// What messages call a file.
pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::invalid(format!("cannot read {}: {}", name_of(path), reason(error)))
}

pub(crate) fn undecodable(path: &Path, error: DecodeError) -> Failure {
    let hint = match error {
        DecodeError::Binary { .. } => "save the file as plain text",
        _ => "name the file's encoding with `--encoding`",
    };
    Diagnostic::error(format!("cannot read {}: {error}", name_of(path))).with_hint(hint).into()
}
