//! Some words of the language, and a word with two trees.

use kasami_core::{Limit, LimitExceeded, Limits, RuleId};
use kasami_language::{Ambiguity, Method, Samples, Search, Verdict, Word, Words};
use kasami_syntax::Printer;
use maud::{Markup, html};

use super::{Report, counted, figure, left_out, listing};
use crate::Picture;
use crate::text::word;

const SHORTEST_WORDS: usize = 12;
const RANDOM_WORDS: usize = 4;
const MOST_TOKENS: u64 = 200;
const MOST_RULES_AT_FAULT: usize = 12;
/// About a second for each question.
const MOST_STEPS: u64 = 1_000_000_000;

pub(super) fn samples(report: &Report<'_>) -> Markup {
    let limits = report.limits.with(Limit::Steps, report.limits.get(Limit::Steps).min(MOST_STEPS));
    let words = Words::new(report.grammar, MOST_TOKENS, &limits);
    let shortest: Vec<Word> = match words.and_then(|it| it.take(SHORTEST_WORDS).collect()) {
        Ok(shortest) => shortest,
        Err(exceeded) => return left_out(exceeded),
    };
    let Some(last) = shortest.last() else {
        return html! { p { "The language has no word of up to " (MOST_TOKENS) " tokens." } };
    };
    let random = random_words(report, last.len() as u64, &limits).unwrap_or_default();
    let list = |words: &[Word]| {
        html! { @for it in words { code { (word(it, report.grammar.split())) } " " } }
    };
    html! {
        p.words { "The shortest: " (list(&shortest)) }
        @if !random.is_empty() { p.words { "Longer ones, at random: " (list(&random)) } }
    }
}

/// Words of the first length that has any, among a few beyond `listed`.
fn random_words(
    report: &Report<'_>,
    listed: u64,
    limits: &Limits,
) -> Result<Vec<Word>, LimitExceeded> {
    for length in listed + 5..listed + 9 {
        let mut words: Vec<Word> =
            Samples::new(report.grammar, length, 0, limits)?.take(RANDOM_WORDS).collect();
        words.sort();
        words.dedup();
        if !words.is_empty() {
            return Ok(words);
        }
    }
    Ok(Vec::new())
}

pub(super) fn ambiguity(report: &Report<'_>) -> Markup {
    let answer = match Search::new().with_limits(report.limits).ambiguity(report.grammar) {
        Ok(answer) => answer,
        Err(exceeded) => return left_out(exceeded),
    };
    html! {
        @match (&answer.verdict, answer.method) {
            (Verdict::Found { witness, is_shortest }, _) => (two_trees(report, witness, *is_shortest)),
            (Verdict::Proved, Method::Lr(class)) => p { "No word has two trees, because the grammar is " (class) "." },
            (Verdict::Proved, _) => p { "No word has two trees: all of them were looked at." },
            (Verdict::NoneFound, _) => p {
                "No word of up to " (counted(answer.checked_length as usize, "token"))
                " has two trees. A longer one may."
            },
        }
    }
}

fn two_trees(report: &Report<'_>, found: &Ambiguity, is_shortest: bool) -> Markup {
    let (grammar, printer) = (report.grammar, Printer::new(report.grammar, report.style));
    let rule =
        |&id: &RuleId| listing::rule(grammar.rule(id).lhs(), grammar.rule(id).rhs(), &printer);
    let at_fault = &found.fork.at_fault;
    let shown = &found.word[..found.word.len().min(MOST_TOKENS as usize)];
    let [first, second] = Picture::rival_trees(grammar, found.trees.each_ref(), &found.word);
    html! {
        p {
            code { (word(shown, grammar.split())) @if shown.len() < found.word.len() { "…" } }
            " has more than one tree" @if is_shortest { ", and no shorter word has" }
            ". The node at which they part is marked."
        }
        p.words {
            "At fault: " @for id in at_fault.iter().take(MOST_RULES_AT_FAULT) { code { (rule(id)) } " " }
            @if at_fault.len() > MOST_RULES_AT_FAULT { "and more" }
        }
        .side-by-side { (figure("One tree", &first)) (figure("Another", &second)) }
    }
}
