//! Real grammars, as they are and with their ambiguities taken out.

use std::path::Path;

use anyhow::{Result, ensure};
use kasami_core::{Grammar, Limits};
use kasami_language::LrClass;
use kasami_syntax::{Notation, ReadOptions, Undefined};

pub(super) struct Subject {
    pub(super) name: &'static str,
    pub(super) original: Grammar,
    /// An LR(1) grammar that is a few edits away.
    pub(super) unambiguous: Grammar,
    unambiguous_text: String,
    notation: Notation,
}

/// The rule that gives C its dangling `else`.
pub(super) const IF_WITHOUT_ELSE: &str = " | 'if' '(' expression ')' statement |";

pub(super) fn c(corpus: &Path) -> Result<Subject> {
    let edits = [
        ("enum_specifier | Identifier", "enum_specifier | TypedefName"),
        ("'volatile' | '_Atomic'", "'volatile'"),
        (IF_WITHOUT_ELSE, " | 'unless' |"),
    ];
    Subject::new("C", &corpus.join("textbook/epfl/CGrammar2.gram"), Notation::Native, &edits)
}

/// White space on both sides of each mark makes the original ambiguous.
pub(super) fn json(corpus: &Path) -> Result<Subject> {
    let edits = [("= ws %x", "= %x"), ("ws value ws", "ws value")];
    Subject::new("JSON", &corpus.join("abnf/dryruby/json.abnf"), Notation::Abnf, &edits)
}

impl Subject {
    fn new(
        name: &'static str,
        path: &Path,
        notation: Notation,
        edits: &[(&str, &str)],
    ) -> Result<Self> {
        let text = crate::corpus::text(path)?;
        let unambiguous_text = edited(&text, edits)?;
        let unambiguous = read(&unambiguous_text, notation)?;
        let class = LrClass::of(&unambiguous, &Limits::default())?;
        ensure!(class.is_ok(), "the edited {name} is not LR(1): {class:?}");
        Ok(Self { name, original: read(&text, notation)?, unambiguous, unambiguous_text, notation })
    }

    /// The unambiguous grammar with one more edit to its text.
    pub(super) fn with_edit(&self, old: &str, new: &str) -> Result<Grammar> {
        read(&edited(&self.unambiguous_text, &[(old, new)])?, self.notation)
    }
}

fn edited(text: &str, edits: &[(&str, &str)]) -> Result<String> {
    edits.iter().try_fold(text.to_owned(), |text, (old, new)| {
        ensure!(text.contains(old), "the grammar has no `{old}`");
        Ok(text.replace(old, new))
    })
}

/// A name with no rules is a token, as in the grammar of C.
pub(super) fn read(text: &str, notation: Notation) -> Result<Grammar> {
    let mut options = ReadOptions::default();
    options.notation = Some(notation);
    options.undefined = Undefined::Terminal;
    Ok(kasami_syntax::read(text, &options)?.grammar)
}
