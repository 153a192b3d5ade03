//! How long it takes to reach a length.

use anyhow::{Result, ensure};
use kasami_core::Grammar;
use kasami_language::{Answer, Search, Verdict};
use kasami_syntax::Notation;

use super::subjects::{IF_WITHOUT_ELSE, Subject, read};
use super::timed;

const ROUNDS: usize = 3;

/// Brackets that a second rule can also write, but only once they nest 14 deep.
const DEEP_BRACKETS: &str = "S -> (S)S | [S]S | ε | AAAAAAABBBBBBB\nA -> ([\nB -> ])";
/// Palindromes, and a second way to write one of them.
const DEEP_PALINDROME: &str = "S -> aSa | bSb | ε | AAAAAAABBBBBBB\nA -> ab\nB -> ba";

struct Case {
    name: &'static str,
    first: Grammar,
    /// Without one, the question is ambiguity.
    second: Option<Grammar>,
    length: u64,
    /// Whether the shortest witness has that length. If not, there is none.
    has_witness: bool,
    target_seconds: u8,
}

pub(super) fn run(c: &Subject) -> Result<()> {
    let cases = cases(c)?;
    let mut runs = vec![Vec::new(); cases.len()];
    for _ in 0..ROUNDS {
        for (case, runs) in cases.iter().zip(&mut runs) {
            let (answer, seconds) = timed(|| case.ask());
            runs.push((answer?, seconds));
        }
    }
    println!(
        "| Question | Rules | Length | Answer | Seconds | Target |\n|---|--:|--:|---|--:|--:|"
    );
    for (case, mut runs) in cases.iter().zip(runs) {
        runs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (answer, seconds) = &runs[ROUNDS / 2];
        let (name, method, checked) = (case.name, answer.method.name(), answer.checked_length);
        let expected = case.has_witness.then_some(case.length);
        ensure!(answer.witness().is_none_or(|&it| Some(it) == expected), "{name}: {answer:?}");
        let outcome = match answer.verdict {
            Verdict::Found { is_shortest: true, .. } => format!("shortest witness, by {method}"),
            Verdict::Found { .. } => format!("witness by {method}, none up to {checked}"),
            _ if case.has_witness || checked < case.length => format!("MISSED: reached {checked}"),
            _ => format!("none, by {method}"),
        };
        let (rules, length, target) = (case.first.rules().len(), case.length, case.target_seconds);
        println!("| {name} | {rules} | {length} | {outcome} | {seconds:.3} | {target} |");
    }
    println!();
    Ok(())
}

impl Case {
    /// The witness is given by its length.
    fn ask(&self) -> Result<Answer<u64>> {
        let search = Search::new().up_to(self.length);
        Ok(match &self.second {
            Some(second) => search.difference(&self.first, second)?.map(|it| it.word.len() as u64),
            None => search.ambiguity(&self.first)?.map(|it| it.word.len() as u64),
        })
    }
}

fn cases(c: &Subject) -> Result<Vec<Case>> {
    let native = |text: &str| read(text, Notation::Native);
    let comparison = |name, first: &str, second: &str, length, has_witness| {
        let (first, second) = (native(first)?, Some(native(second)?));
        anyhow::Ok(Case { name, first, second, length, has_witness, target_seconds: 1 })
    };
    let ambiguity = |name, first, length| Case {
        name,
        first,
        second: None,
        length,
        has_witness: true,
        target_seconds: 10,
    };
    let level = |at| format!("D{at} -> '(' D{0} ')' D{at} | '[' D{0} ']' D{at} | ε\n", at + 1);
    let shallow = (0..30).map(level).collect::<String>() + "D30 -> ε";
    let (brackets, two_kinds) = ("S -> (S)S | ε", "S -> (S)S | [S]S | ε");
    Ok(vec![
        comparison("Brackets, from the right or the left", brackets, "S -> S(S) | ε", 200, false)?,
        comparison("Brackets, or an ambiguous grammar", brackets, "S -> SS | (S) | ε", 100, false)?,
        comparison("Two kinds of bracket, or 30 deep at most", &shallow, two_kinds, 62, true)?,
        ambiguity("The dangling `else` of C", c.with_edit(" | 'unless' |", IF_WITHOUT_ELSE)?, 15),
        ambiguity("One deep nest of brackets has two trees", native(DEEP_BRACKETS)?, 28),
        ambiguity("One long palindrome has two trees", native(DEEP_PALINDROME)?, 28),
    ])
}
