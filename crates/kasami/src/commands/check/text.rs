//! The facts, for a person to read.

use std::borrow::Cow;
use std::io::{self, Write};

use super::facts::{Facts, Pumping};

/// Names in one list. The JSON has them all.
const MOST_NAMES: usize = 20;

pub(super) fn write(out: &mut dyn Write, facts: &Facts<'_>) -> io::Result<()> {
    let mut row = |label: &str, value: &str| writeln!(out, "{label:<16}{value}");
    let style = facts.style.map(|style| format!(", {style} style")).unwrap_or_default();
    let weighted = if facts.weighted { ", weighted" } else { "" };
    row(
        "read as",
        &format!("{}{style}{weighted}; input splits into {}", facts.format, facts.split),
    )?;
    row("start", facts.start)?;
    let counts = [
        (facts.nonterminals, "nonterminal"),
        (facts.terminals, "terminal"),
        (facts.rules, "rule"),
        (facts.size, "symbol"),
    ];
    let counts =
        counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    row("size", &counts.join(", "))?;
    row("language", &language(facts))?;
    row("nullable", &list(&facts.nullable))?;
    let useless = [(&facts.unproductive, "unproductive"), (&facts.unreachable, "unreachable")];
    let useless = useless.iter().filter(|(names, _)| !names.is_empty());
    let useless: Vec<String> =
        useless.map(|(names, why)| format!("{} ({why})", list(names))).collect();
    row("useless", &if useless.is_empty() { list(&[]) } else { useless.join("; ") })?;
    row("undefined", &list(&facts.undefined))?;
    let cycles: Vec<String> =
        facts.unit_cycles.iter().map(|cycle| format!("{{{}}}", list(cycle))).collect();
    row("unit cycles", &list(&cycles.iter().map(String::as_str).collect::<Vec<_>>()))?;
    row("left recursion", &list(&facts.left_recursive))?;
    row("forms", &list(&facts.forms))?;
    for unmet in &facts.unmet {
        row("not met", &format!("{}: {}", unmet.requirement, unmet.reason))?;
    }
    facts.rounds.iter().try_for_each(|rounds| write!(out, "\n{rounds}"))?;
    facts.sets.iter().try_for_each(|sets| write!(out, "\n{sets}"))?;
    facts.lr.iter().try_for_each(|lr| write!(out, "\n{lr}"))
}

fn language(facts: &Facts<'_>) -> String {
    let Some(Pumping { u, v, x, y, z, .. }) = &facts.pumping else {
        return match (facts.empty, facts.finite) {
            (true, _) => format!("empty: {} derives no word", facts.start),
            (_, true) => "finite".to_owned(),
            _ => "infinite; the word that pumps is too long to show".to_owned(),
        };
    };
    let gap = if facts.split == "words" { " " } else { "" };
    let spell = |part: &[Cow<'_, str>]| {
        let word = part.join(gap);
        let is_bare =
            part.iter().all(|token| !token.contains(|c: char| c.is_whitespace() || c.is_control()));
        if is_bare { word } else { format!("{word:?}") }
    };
    let parts = [(u, false), (v, true), (x, false), (y, true), (z, false)];
    let parts: Vec<String> = (parts.into_iter().filter(|(part, _)| !part.is_empty()))
        .map(|(part, pumps)| if pumps { format!("⟨{}⟩ⁿ", spell(part)) } else { spell(part) })
        .collect();
    format!("infinite: it holds {} for every n", parts.join(" "))
}

pub(super) fn list(names: &[&str]) -> String {
    match names.len() {
        0 => "none".to_owned(),
        1..=MOST_NAMES => names.join(", "),
        count => format!("{}, and {} more", names[..MOST_NAMES].join(", "), count - MOST_NAMES),
    }
}
