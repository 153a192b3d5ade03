//! ABNF, as RFC 5234 and RFC 7405 define it.

pub(crate) mod core_rules;
mod lexer;
mod lints;

generated_parser!(grammar, "/abnf/grammar.rs");

use std::borrow::Cow;

use kasami_core::Problem;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Code;
use crate::extended::{Node, Reader, Token, Tree, unquote};
use crate::{Notation, ReadError, ReadOptions, Reading};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut reader = Reader::new(text, options, Notation::Abnf);
    let tokens = lexer::tokens(text);
    reader.diagnostics.extend(lints::all(text, &tokens));
    reader.parse(tokens, |tree, body| grammar::AlternationParser::new().parse(tree, body))?;
    resolve_bracketed_names(&mut reader.tree);
    resolve_names(&mut reader);
    reader.finish()
}

/// Whether a text whose rules have `=` is ABNF, and not ISO's or Wirth's EBNF.
pub(crate) fn is_likely(text: &str) -> bool {
    let tokens = lexer::tokens(text);
    let mut rules = tokens.iter().skip_while(|(_, token, _)| !matches!(token, Token::Defines));
    let is_typical = |&(start, ref token, end): &_| match token {
        Token::Atom(_) => text[start..end].starts_with('%'),
        Token::Prefix(_) => {
            text[end..].starts_with(char::is_alphabetic) && !text[..start].ends_with('(')
        }
        Token::List(_) => {
            text[end..].starts_with(|next: char| next.is_alphabetic() || next == '(')
                && text[..start].trim_end_matches(' ').ends_with('=')
        }
        _ => &text[start..end] == "=/",
    };
    let has_terminators = text.lines().any(|line| {
        line.trim_end()
            .strip_suffix(';')
            .is_some_and(|rule| rule.contains('=') && !rule.contains(';'))
    });
    let is_foreign = |&(start, _, end): &_| matches!(&text[start..end], "|" | "," | "{" | ".");
    let count = |test: &dyn Fn(&_) -> bool| rules.clone().filter(|&token| test(token)).count();
    count(&is_typical) > count(&is_foreign) || !(has_terminators || rules.any(is_foreign))
}

/// RFC 5234, section 2.1, lets a name stand in angle brackets. In its own rule, as in
/// `port = <port>`, that is prose which points to another document.
fn resolve_bracketed_names(tree: &mut Tree<'_>) {
    let is_prose = |body| matches!(tree[body], Node::Prose(_));
    let defined = tree.definitions.iter().filter(|definition| !is_prose(definition.body));
    let names = defined
        .map(|definition| &*definition.name)
        .chain(core_rules::names().map(|name| -> &str { name }));
    let names: FxHashSet<String> = names.map(str::to_ascii_uppercase).collect();
    for node in tree.nodes.values_mut() {
        if let Node::Prose(prose) = *node
            && names.contains(&unquote(prose).to_ascii_uppercase())
        {
            *node = Node::Name(unquote(prose).into());
        }
    }
}

/// Names ignore case, so each takes the spelling of its definition. A core rule is added where it
/// is used and the file has no definition of its own.
fn resolve_names(reader: &mut Reader<'_, '_>) {
    let tree = &mut reader.tree;
    let mut spellings: FxHashMap<String, Cow<'_, str>> = FxHashMap::default();
    let mut defined = FxHashMap::default();
    for definition in tree.definitions.iter().filter(|definition| !definition.is_addition) {
        let folded = definition.name.to_ascii_uppercase();
        spellings.entry(folded.clone()).or_insert_with(|| definition.name.clone());
        let first = *defined.entry(folded).or_insert(definition.span);
        if first != definition.span {
            let message =
                format!("{} is defined again, and keeps both definitions", Code(&definition.name));
            let hint = "names ignore case; add alternatives with `=/`";
            reader.diagnostics.push(
                Problem::Redefined
                    .warning(message)
                    .at(definition.span)
                    .also_at(first, "the first is here")
                    .with_hint(hint),
            );
        }
    }

    let mut used_core = Vec::new();
    let uses = tree.nodes.values_mut().iter_mut().filter_map(|node| match node {
        Node::Name(name) => Some(name),
        _ => None,
    });
    for name in tree.definitions.iter_mut().map(|definition| &mut definition.name).chain(uses) {
        let spelling = spellings.entry(name.to_ascii_uppercase()).or_insert_with_key(|folded| {
            let core = core_rules::names().find(|core| core == folded);
            used_core.extend(core);
            core.map_or_else(|| name.clone(), Cow::Borrowed)
        });
        name.clone_from(spelling);
    }
    for name in used_core {
        core_rules::define(tree, name);
    }
}
