//! From a path to a grammar: the one way in, whatever the file holds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use kasami_core::{Grammar, Limit, Limits};
use kasami_syntax::{DecodeError, Diagnostic, Encoding, Notation, ReadError, Style};

use crate::args::ReadArgs;
use crate::diagnostics::Source;
use crate::grammar_json;
use crate::outcome::{Failure, reason};

/// A grammar, and the file that it came from.
#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) grammar: Grammar,
    pub(crate) format: Format,
    /// The style of a file in the native notation.
    pub(crate) style: Option<Style>,
}

impl Input {
    /// Reads a file, or standard input for `-`, and shows its errors and warnings.
    pub(crate) fn load(path: &Path, args: &ReadArgs, limits: &Limits) -> Result<Self, Failure> {
        let source = read_text(path, args.encoding, limits)?;
        let extension = path.extension().and_then(|extension| extension.to_str());
        let format = args.format.unwrap_or_else(|| Format::detect(extension, &source.text));
        let mut options = args.options(limits);
        let read = match format {
            Format::Json => grammar_json::read(&source.text, &options)
                .map(|(grammar, warnings)| (grammar, None, warnings)),
            Format::Text(notation) => {
                options.notation = Some(notation);
                kasami_syntax::read(&source.text, &options)
                    .map(|it| (it.grammar, it.style, it.diagnostics))
            }
        };
        match read {
            Ok((grammar, style, warnings)) => {
                source.show(&warnings);
                Ok(Self { grammar, format, style })
            }
            Err(ReadError::Limit(exceeded)) => Err(exceeded.into()),
            Err(ReadError::Invalid(errors)) => {
                source.show(&errors);
                Err(Failure::Reported)
            }
            Err(other) => Err(Failure::invalid(other.to_string())),
        }
    }

    /// The style in which to print this grammar, and those made from it.
    pub(crate) fn print_style(&self) -> Style {
        self.style.unwrap_or_default()
    }
}

/// What a file can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text(Notation),
    Json,
}

impl Format {
    /// What `--format` takes.
    pub(crate) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let all = Notation::ALL.iter().copied().map(Self::Text).chain([Self::Json]);
        let aliases = ["native", "nltk"].map(|alias| (alias, Self::Text(Notation::Native)));
        all.map(|format| (format.name(), format)).chain(aliases)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Text(notation) => notation.name(),
            Self::Json => "json",
        }
    }

    fn detect(extension: Option<&str>, text: &str) -> Self {
        let opens_object = text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'));
        if opens_object || extension.is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
        {
            return Self::Json;
        }
        Self::Text(Notation::detect(extension, text))
    }
}

/// Reads and decodes a whole file that is within [`Limit::FileSize`].
pub(crate) fn read_text(
    path: &Path,
    encoding: Option<Encoding>,
    limits: &Limits,
) -> Result<Source, Failure> {
    let name = name_of(path);
    let allowed = limits.get(Limit::FileSize);
    let mut bytes = Vec::new();
    let mut reader = open(path)?.take(allowed.saturating_add(1));
    reader.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > allowed {
        limits.check(Limit::FileSize, u64::MAX, format_args!("reading {name}"))?;
    }
    let decoded =
        kasami_syntax::decode(&bytes, encoding).map_err(|error| undecodable(path, error))?;
    let source = Source { name, text: decoded.text };
    if decoded.is_guess {
        source.show(guessed_encoding(&source.text).as_slice());
    }
    Ok(source)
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
