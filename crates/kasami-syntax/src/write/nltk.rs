//! Writing what NLTK reads.

use kasami_core::{Grammar, Hint, Problem, Rule, Split};

use kasami_core::reading::is_combining_mark;

use super::layout::push_rule;
use super::names::{Namer, Spelling};
use super::plain::{Symbols, quote};
use super::{Target, WriteError};
use crate::Diagnostic;
use crate::diagnostic::Code;
use crate::native::{canonical, is_empty_word, left_sides};

/// How far from 1 NLTK lets the probabilities of a nonterminal sum.
const TOLERANCE: f64 = 0.01;

pub(super) fn write(
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String, WriteError> {
    let mut namer = Namer::new(Spelling {
        starts: |first| is_letter(first) || first == '_',
        continues: |next| is_letter(next) || "_/^<-".contains(next),
        joiner: '_',
        // Kasami reads the result too, and takes `eps` for the empty word and `A₁` for `A_1`.
        key: |name| canonical(if is_empty_word(name) { "ε" } else { name }).into_owned(),
    });
    namer.take("ε");
    let token = |token: &str| quote(token, ['\'', '"'], Target::Nltk);
    let symbols = Symbols::new(grammar, Target::Nltk, namer, str::to_owned, token, diagnostics)?;
    if grammar.is_weighted() {
        check_probabilities(grammar, &symbols)?;
    }
    let has_blank = |id| grammar.terminal(id).as_class().is_some_and(|class| class.contains(' '));
    if grammar.split() == Split::Chars && grammar.used_terminals().any(has_blank) {
        diagnostics
            .push(Problem::Adapted.note("each token is one character, so give NLTK `list(text)`"));
    }

    let mut text = String::new();
    let mut push = |lhs: &str, alternatives| {
        push_rule(&mut text, &format!("{lhs} -> "), alternatives, " | ", &format!("\n{lhs} -> "));
    };
    let start = &symbols.names[grammar.start()];
    if grammar.rules_of(grammar.start()).len() == 0 {
        push(start, vec![format!("{start}{}", if grammar.is_weighted() { " [1]" } else { "" })]);
    }
    // NLTK reads no exponent, and `Display` writes none.
    let alternative = |rule: Rule<'_>| match rule.weight() {
        Some(weight) => {
            format!("{} [{}]", symbols.spell(rule.rhs()), weight.get()).trim_start().to_owned()
        }
        None => symbols.spell(rule.rhs()),
    };
    for lhs in left_sides(grammar) {
        push(&symbols.names[lhs], grammar.rules_of(lhs).map(alternative).collect());
    }
    for (lhs, members) in &symbols.classes {
        push(lhs, members.clone());
    }
    Ok(text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect())
}

/// Whether NLTK takes a character for part of a word. `²`, `½` and combining marks are not.
fn is_letter(character: char) -> bool {
    character.is_ascii_digit()
        || (character.is_alphabetic()
            && !character.is_numeric()
            && !is_combining_mark(character)
            && !matches!(character, 'Ⓐ'..='ⓩ'))
}

fn check_probabilities(grammar: &Grammar, symbols: &Symbols) -> Result<(), WriteError> {
    let hint = || Hint::from("pass ").option("drop-weights").text(" for a grammar without them");
    if !symbols.classes.is_empty() {
        let message = "NLTK has no classes, and their characters' probabilities cannot each be 1";
        return Err(WriteError::inexpressible(message.to_owned(), hint()));
    }
    left_sides(grammar).try_for_each(|lhs| {
        let weights = grammar.rules_of(lhs).filter_map(Rule::weight).map(|weight| weight.get());
        let sum: f64 = weights.clone().sum();
        if (sum - 1.0).abs() < TOLERANCE && weights.clone().all(|weight| weight <= 1.0) {
            return Ok(());
        }
        let message = format!(
            "NLTK takes only probabilities, and the weights of {} sum to {sum}",
            Code(grammar.name(lhs))
        );
        Err(WriteError::inexpressible(message, hint()))
    })
}
