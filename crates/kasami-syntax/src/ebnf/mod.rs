//! The EBNFs: the W3C's, ISO 14977, Wirth's, and the mixtures that people write.

mod comments;
mod heads;
mod lexer;
mod resolve;

use kasami_core::{Leniency, Problem};

use crate::extended::{
    Reader, Spanned, Token, drop_leading_bars, finish_with_lexer, join_ranges, part_stacked_lines,
    right_side,
};
use crate::{Notation, ReadError, ReadOptions, Reading, Undefined};

pub(crate) fn read(
    text: &str,
    options: &ReadOptions,
    notation: Notation,
) -> Result<Reading, ReadError> {
    let dialect = if notation == Notation::Ebnf { dialect(text) } else { notation };
    let mut diagnostics = Vec::new();
    let lexer::Lexed { mut tokens, section, .. } =
        lexer::lex(text, dialect, options.leniency, &mut diagnostics);
    resolve::definers(text, &mut tokens);
    diagnostics.extend(resolve::postscript(text, &mut tokens));
    let tokens = resolve::names(text, &tokens, dialect == Notation::IsoEbnf);
    let tokens = join_ranges(text, tokens, options.leniency, &mut diagnostics);
    let mut tokens = resolve::marks(text, tokens, dialect, options.leniency, &mut diagnostics);
    drop_leading_bars(text, &mut tokens, options.leniency, &mut diagnostics);
    let tokens = part_stacked_lines(text, tokens, options.leniency, &mut diagnostics);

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
    reader.parse(tokens, right_side)?;
    match section {
        Some(section) => finish_with_lexer(reader, section),
        None => reader.finish(),
    }
}

/// The tokens of a text whose dialect is not known, and the votes for the W3C's.
fn survey(text: &str) -> (Vec<Spanned<'_>>, isize) {
    let mut lexed = lexer::lex(text, Notation::W3cEbnf, Leniency::Normal, &mut Vec::new());
    resolve::definers(text, &mut lexed.tokens);
    (lexed.tokens, lexed.votes_for_classes)
}

/// Which EBNF a text is in. What matters most is whether `[ ]` is a class or an option.
pub(crate) fn dialect(text: &str) -> Notation {
    let (tokens, votes) = survey(text);
    let slice = |&(start, _, end): &Spanned<'_>| &text[start..end];
    let rules = || tokens.iter().skip_while(|(_, token, _)| !matches!(token, Token::Defines));
    let stops = rules().filter(|&token| matches!(slice(token), "." | "…")).count();
    // With `=` for a defining symbol, classes take evidence.
    if votes >= stops as isize + isize::from(rules().next().map(slice) == Some("=")) {
        Notation::W3cEbnf
    } else if rules().any(|(_, token, _)| matches!(token, Token::Comma))
        || resolve::has_spaced_name(text, &tokens)
    {
        Notation::IsoEbnf
    } else {
        Notation::WirthEbnf
    }
}

/// Whether a text uses what the native notation and Yacc would take for terminals or for code.
pub(crate) fn has_operators(text: &str) -> bool {
    let (tokens, _) = survey(text);
    let slices = || tokens.iter().map(|&(start, _, end)| &text[start..end]);
    let has_postfix = tokens
        .array_windows()
        .any(|[(.., end), (start, next, _)]| end == start && matches!(next, Token::Postfix(_)));
    let (mut depth, mut has_group) = (0usize, false);
    for (_, token, _) in &tokens {
        match token {
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            Token::Defines => depth = 0,
            Token::Bar => has_group |= depth > 0,
            _ => {}
        }
    }
    let has_strings = tokens.iter().any(|(start, token, end)| {
        matches!(token, Token::Atom(_))
            && end - start > 2
            && text[*start..].starts_with(['"', '\''])
            && !text[..*start].ends_with(char::is_alphanumeric)
    });
    let has_ranges = slices().any(|slice| slice.starts_with('[') && slice.contains('-'));
    let has_brackets = has_group || slices().any(|slice| matches!(slice, "{" | "["));
    slices().any(|slice| slice.contains("#x"))
        || (has_ranges && has_postfix)
        || (has_strings && (has_postfix || has_brackets))
}
