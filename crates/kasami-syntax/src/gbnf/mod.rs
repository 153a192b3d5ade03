//! GBNF, the notation of llama.cpp.

mod lexer;
pub(crate) mod llama;

generated_parser!(grammar, "/gbnf/grammar.rs");

use kasami_core::Problem;
use rustc_hash::FxHashMap;

use crate::diagnostic::Code;
use crate::extended::Reader;
use crate::{Notation, ReadError, ReadOptions, Reading};
use lexer::tokens;

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut reader = Reader::new(text, options, Notation::Gbnf);
    let tokens = tokens(text, &mut reader.diagnostics);
    let mut incompatibilities = llama::in_tokens(text, &tokens);
    reader.parse(tokens, |tree, body| grammar::AlternatesParser::new().parse(tree, body))?;

    let mut defined = FxHashMap::default();
    reader.tree.definitions.reverse();
    reader.tree.definitions.retain(|definition| {
        let last = *defined.entry(definition.name.clone()).or_insert(definition.span);
        let is_last = last == definition.span;
        if !is_last {
            let message =
                format!("{} is defined again below, and only that counts", Code(&definition.name));
            let hint = "llama.cpp keeps the last definition; join alternatives with `|`";
            reader.diagnostics.push(
                Problem::Redefined
                    .warning(message)
                    .at(definition.span)
                    .also_at(last, "this one counts")
                    .with_hint(hint),
            );
        }
        is_last
    });
    reader.tree.definitions.reverse();

    if defined.contains_key("root") {
        reader.start = Some("root");
    } else if let (Some(first), None) = (reader.tree.definitions.first(), &options.start) {
        let warning =
            Problem::NoStart.warning("there is no `root`, so the first rule is the start");
        reader
            .diagnostics
            .push(warning.at(first.span).with_hint("llama.cpp needs a rule named `root`"));
    }
    let reading = reader.finish()?;
    incompatibilities.extend(llama::in_rules(&reading.grammar));
    Ok(Reading { incompatibilities, ..reading })
}

/// Whether a text with a rule for `root` has GBNF's terminals, and nothing that only W3C's EBNF has.
pub(crate) fn is_likely(text: &str) -> bool {
    let tokens = tokens(text, &mut Vec::new());
    let starts =
        |marks: &[char]| tokens.iter().any(|&(start, ..)| text[start..].starts_with(marks));
    let has_code_points = text
        .match_indices("#x")
        .any(|(at, _)| text[at + 2..].starts_with(|next: char| next.is_ascii_digit()));
    starts(&['"', '“', '[']) && !starts(&['\'', '/']) && !has_code_points
}
