//! Every grammar in a text notation reads, reaches Chomsky normal
//! form, and prints as text that reads back.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use kasami_core::Limits;
use kasami_core::analysis::Form;
use kasami_syntax::{Notation, Printer, ReadOptions, Reading};
use kasami_transform::Pipeline;

use super::{files, read, text};

/// Each folder, the extensions of its grammars, and the notations that they are in.
const FOLDERS: &[(&str, &[&str], &[Notation])] = &[
    ("abnf", &["abnf"], &[Notation::Abnf]),
    ("bnf", &["bnf"], &[Notation::Bnf]),
    ("ebnf-iso", &["ebnf", "iso-ebnf"], &[Notation::IsoEbnf, Notation::WirthEbnf]),
    ("ebnf-w3c", &["ebnf"], &[Notation::W3cEbnf]),
    ("gbnf", &["gbnf"], &[Notation::Gbnf]),
    ("nltk", &["cfg", "pcfg"], &[Notation::Native]),
    ("textbook", &["txt"], &[Notation::Native]),
    ("textbook/epfl", &["gram"], &[Notation::W3cEbnf, Notation::WirthEbnf]),
];

pub(super) fn check(corpus: &Path) -> Result<String> {
    let mut converted = 0;
    for &(folder, extensions, notations) in FOLDERS {
        let mut paths = files(&corpus.join(folder))?;
        paths.retain(|path| {
            path.extension().is_some_and(|own| extensions.iter().any(|&it| it == own))
        });
        ensure!(!paths.is_empty(), "{folder} has no grammars");
        for path in paths {
            converted += 1;
            let checked = read(&path).and_then(|reading| check_reading(&reading, notations));
            checked.with_context(|| path.display().to_string())?;
        }
    }

    let schemas: serde_json::Value =
        serde_json::from_str(&text(&corpus.join("gbnf/llama.cpp/json-schema-corpus.json"))?)?;
    let cases =
        schemas["cases"].as_array().filter(|cases| !cases.is_empty()).context("no cases")?;
    for case in cases {
        let mut options = ReadOptions::default();
        options.notation = Some(Notation::Gbnf);
        let reading =
            kasami_syntax::read(case["grammar"].as_str().context("no grammar")?, &options);
        let checked = reading
            .map_err(Into::into)
            .and_then(|reading| check_reading(&reading, &[Notation::Gbnf]));
        checked.with_context(|| format!("the schema {}", case["name"]))?;
    }
    Ok(format!("{converted} files and {} schemas reach CNF", cases.len()))
}

fn check_reading(reading: &Reading, notations: &[Notation]) -> Result<()> {
    ensure!(notations.contains(&reading.notation), "it is read as {}", reading.notation);
    let cnf = Pipeline::compact().run(&reading.grammar, &Limits::default())?.into_grammar();
    ensure!(Form::Cnf.holds(&cnf), "the result is not in CNF");
    for grammar in [&reading.grammar, &cnf] {
        let printed = Printer::new(grammar, reading.style.unwrap_or_default()).to_string();
        let back = kasami_syntax::read(&printed, &ReadOptions::default())?;
        ensure!(back.grammar == *grammar, "it reads back as another grammar");
    }
    Ok(())
}
