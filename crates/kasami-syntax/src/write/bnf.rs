//! Writing BNF.

use kasami_core::Grammar;

use super::layout::push_rule;
use super::names::{Namer, Spelling};
use super::plain::{Symbols, quote};
use super::{Target, WriteError};
use crate::Diagnostic;
use crate::native::left_sides;

pub(super) fn write(
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String, WriteError> {
    let namer = Namer::new(Spelling {
        starts: |first| first.is_ascii_alphabetic(),
        continues: |next| next.is_alphanumeric() || matches!(next, '-' | '_'),
        joiner: '-',
        key: str::to_owned,
    });
    let token = |token: &str| match token {
        "\n" => Ok("\"\n\"".to_owned()),
        _ => quote(token, ['"', '\''], Target::Bnf),
    };
    let symbols =
        Symbols::new(grammar, Target::Bnf, namer, |name| format!("<{name}>"), token, diagnostics)?;

    let mut text = String::new();
    let mut push = |lhs: &str, alternatives| {
        push_rule(&mut text, &format!("{lhs} ::= "), alternatives, " | ", "\n    | ")
    };
    let start = &symbols.names[grammar.start()];
    if grammar.rules_of(grammar.start()).len() == 0 {
        push(start, vec![start.clone()]);
    }
    for lhs in left_sides(grammar) {
        let spell = |rhs: &[_]| if rhs.is_empty() { "\"\"".to_owned() } else { symbols.spell(rhs) };
        push(&symbols.names[lhs], grammar.rules_of(lhs).map(|rule| spell(rule.rhs())).collect());
    }
    for (lhs, members) in &symbols.classes {
        push(lhs, members.clone());
    }
    Ok(text)
}
