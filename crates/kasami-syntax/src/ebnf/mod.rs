//! The EBNFs: the W3C's, ISO 14977, and Wirth's.

mod iso;
mod w3c;

generated_parser!(iso_grammar, "/ebnf/iso_grammar.rs");
generated_parser!(w3c_grammar, "/ebnf/w3c_grammar.rs");

use kasami_core::Problem;

use crate::extended::{Reader, Spanned, Token};
use crate::{Diagnostic, Notation, ReadError, ReadOptions, Reading, Undefined};

pub(crate) fn read(
    text: &str,
    options: &ReadOptions,
    dialect: Notation,
) -> Result<Reading, ReadError> {
    let mut diagnostics = Vec::new();
    let tokens = match dialect {
        Notation::W3cEbnf => w3c::tokens(text, &mut diagnostics),
        _ => iso::tokens(text, dialect == Notation::IsoEbnf, &mut diagnostics),
    };
    if dialect == Notation::W3cEbnf {
        diagnostics.extend(quoted_class(text, &tokens));
    }
    // EBNF with arrows comes from compiler courses, where a name with no rules is a token.
    let arrow = tokens.iter().find(|(_, token, _)| matches!(token, Token::Defines));
    let arrow = arrow
        .map(|&(start, _, end)| start..end)
        .filter(|place| matches!(&text[place.clone()], "->" | "→"));
    let mut options = options.clone();
    if let Some(arrow) = arrow.clone().filter(|_| options.undefined != Undefined::Terminal) {
        options.undefined = Undefined::Terminal;
        diagnostics.push(
            Problem::Assumed
                .note("in EBNF with arrows, a name with no rules is a terminal")
                .at(arrow),
        );
    }

    let mut reader = Reader::new(text, &options, dialect);
    reader.diagnostics = diagnostics;
    reader.split = reader.split.filter(|_| arrow.is_none());
    reader.parse(tokens, |tree, body| match dialect {
        Notation::W3cEbnf => w3c_grammar::RightSideParser::new().parse(tree, body),
        _ => iso_grammar::RightSideParser::new().parse(tree, body),
    })?;
    reader.finish()
}

/// The `["+"]` of a file that also has classes.
fn quoted_class(text: &str, tokens: &[Spanned<'_>]) -> Option<Diagnostic> {
    let &(start, _, end) = tokens.iter().find(|&&(start, _, end)| {
        let inside = text[start..end].strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let inside = inside.unwrap_or_default().trim();
        inside.len() > 2
            && ['"', '\''].iter().any(|&it| inside.starts_with(it) && inside.ends_with(it))
    })?;
    let warning =
        Problem::DoubtfulOperator.warning("these brackets are read as a class, quotes and all");
    Some(warning.at(start..end).with_hint("in the W3C's EBNF, an option is written `( … )?`"))
}

/// Which EBNF a text is in. What matters most is whether `[ ]` is a class or an option.
pub(crate) fn dialect(text: &str) -> Notation {
    let tokens = iso::tokens(text, false, &mut Vec::new());
    let slice = |&(start, _, end): &Spanned<'_>| &text[start..end];
    let definer = tokens.iter().find(|(_, token, _)| matches!(token, Token::Defines)).map(slice);
    if w3c::is_likely(text, definer == Some("=")) {
        return Notation::W3cEbnf;
    }
    let has_commas = tokens.iter().any(|(_, token, _)| matches!(token, Token::Comma));
    if has_commas || iso::has_spaced_name(text, &tokens) {
        Notation::IsoEbnf
    } else {
        Notation::WirthEbnf
    }
}

/// Whether a text with `::=` uses what the native notation would take for terminals.
pub(crate) fn has_operators(text: &str) -> bool {
    let tokens = w3c::tokens(text, &mut Vec::new());
    let starts =
        |marks: &[char]| tokens.iter().any(|&(start, ..)| text[start..].starts_with(marks));
    let has_postfix = tokens
        .array_windows()
        .any(|[(.., end), (start, next, _)]| end == start && matches!(next, Token::Postfix(_)));
    let has_group = tokens.iter().scan(0usize, |depth, (_, token, _)| {
        match token {
            Token::Open(_) => *depth += 1,
            Token::Close(_) => *depth = depth.saturating_sub(1),
            Token::Defines => *depth = 0,
            _ => {}
        }
        Some(*depth > 0 && matches!(token, Token::Bar))
    });
    let has_strings = tokens.iter().any(|(start, token, end)| {
        matches!(token, Token::Atom(_))
            && end - start > 2
            && text[*start..].starts_with(['"', '\''])
            && !text[..*start].ends_with(char::is_alphanumeric)
    });
    let has_code_points = tokens.iter().any(|&(start, _, end)| text[start..end].contains("#x"));
    let has_ranges = tokens
        .iter()
        .any(|&(start, _, end)| text[start..].starts_with('[') && text[start..end].contains('-'));
    has_code_points
        || (has_ranges && has_postfix)
        || (has_strings
            && (has_postfix || starts(&['{']) || { has_group }.any(|is_inside| is_inside)))
}
