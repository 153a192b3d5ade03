//! One answer as one line of JSON.

use std::io::{self, Write};

use kasami_core::Grammar;
use kasami_cyk::Table;
use serde::Serialize;
use serde_json::{Value, json};

use super::answer::{Answer, Trouble};
use super::judge::{Judge, Origin};
use super::text::excerpt;
use crate::tree_json;

pub(super) fn write(
    out: &mut Vec<u8>,
    judge: &Judge,
    answer: &Answer<'_>,
    origin: Origin<'_>,
) -> io::Result<()> {
    let grammar = &judge.grammar;
    out.extend_from_slice(if answer.is_accepted {
        br#"{"accepted":true"#
    } else {
        br#"{"accepted":false"#
    });
    if let Origin::File(name) = origin {
        field(out, "file", name)?;
    }
    if let Some(count) = &answer.count {
        field(out, "count", count.to_string())?;
    }
    if let Some(mistake) = &answer.mistake {
        let excerpt = excerpt(answer.text, mistake, origin);
        field(out, "error_at", mistake.rejection.position())?;
        field(out, "line", excerpt.line)?;
        field(out, "column", excerpt.column)?;
        field(out, "found", Some(&answer.text[mistake.place.clone()]).filter(|it| !it.is_empty()))?;
        field(out, "expected", judge.spell(mistake.rejection.expected()))?;
        field(out, "could_end", mistake.rejection.expected().can_end())?;
    }
    if let Some(tree) = &answer.tree {
        key(out, "tree")?;
        tree_json::write(out, grammar, tree, &answer.tokens)?;
    }
    if let Some(log_weights) = answer.log_weights {
        field(out, "log_weight", logarithm(log_weights.best))?;
        field(out, "log_total_weight", logarithm(log_weights.total))?;
    }
    if judge.questions.trees.is_some() {
        key(out, "trees")?;
        out.push(b'[');
        for (index, tree) in answer.trees.iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            tree_json::write(out, grammar, tree, &answer.tokens)?;
        }
        out.push(b']');
    }
    if let Some(steps) = answer.steps {
        field(out, "steps", steps)?;
    }
    if let Some(forms) = &answer.derivation {
        field(out, "derivation", forms)?;
    }
    if let Some(table) = &answer.table {
        field(out, "table", rows(grammar, table))?;
    }
    if judge.questions.run {
        field(out, "run", &answer.run)?;
    }
    if judge.questions.next {
        field(out, "next", answer.next.as_ref().map(|next| judge.spell(next)).unwrap_or_default())?;
    }
    out.write_all(b"}\n")
}

pub(super) fn write_trouble(out: &mut Vec<u8>, trouble: &Trouble) -> io::Result<()> {
    let is_limit = matches!(trouble, Trouble::Limit(_));
    writeln!(out, "{}", json!({"accepted": null, "error": trouble.to_string(), "limit": is_limit}))
}

fn key(out: &mut Vec<u8>, name: &str) -> io::Result<()> {
    write!(out, r#","{name}":"#)
}

fn field(out: &mut Vec<u8>, name: &str, value: impl Serialize) -> io::Result<()> {
    key(out, name)?;
    Ok(serde_json::to_writer(out, &value)?)
}

/// JSON has no infinities. The logarithm of 0 becomes `null`.
fn logarithm(log: f64) -> Value {
    if log == f64::INFINITY { "infinite".into() } else { log.into() }
}

/// The cells by length, from 1, and then by start.
fn rows<'g>(grammar: &'g Grammar, table: &Table) -> Vec<Vec<Vec<&'g str>>> {
    let names = |start, end| {
        let shown = table.cell(start, end).into_iter().filter(|&it| !grammar.is_hidden(it));
        shown.map(|nonterminal| grammar.name(nonterminal)).collect()
    };
    let row =
        |length| (0..).zip(length..=table.tokens()).map(|(start, end)| names(start, end)).collect();
    (1..=table.tokens()).map(row).collect()
}
