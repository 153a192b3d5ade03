//! What stands round an expression on its line: a name, quotes, a full stop, a remark.

use kasami_core::reading::{Evidence, is_prose, place_in};

/// What may be no part of an expression, what is left without it, and what speaks for that.
pub(super) type Frame<'t> = Option<(&'t str, &'t str, Evidence)>;

pub(super) const IN_PROSE: &[fn(&str) -> Frame<'_>] = &[remark, name, full_stop, slashes, quotes];
pub(super) const IN_CODE: &[fn(&str) -> Frame<'_>] = &[slashes, plain_quotes];

/// The `// ends in one` or `(ends in one)` after an expression.
fn remark(line: &str) -> Frame<'_> {
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    let words: Vec<&str> =
        line.split([' ', '\t']).map(|word| word.trim_matches(['(', ')'])).collect();
    let pair = words.windows(2).skip(1).find(|pair| {
        pair.iter().all(|word| is_word(word) && *word != "or")
            && pair.iter().any(|word| is_prose(word))
    })?;
    let before = line[..place_in(line, pair[0]).start].trim_end();
    let marked = ["//", "--", "#", "%", ";", "("].iter().find_map(|mark| before.strip_suffix(mark));
    let inside = marked.unwrap_or(before).trim_end();
    let evidence = if marked.is_some() { Evidence::Strong } else { Evidence::Even };
    let is_expression = inside.contains(['*', '∪']) && !inside.contains(['[', '\\', '\n']);
    (is_expression
        && !inside.ends_with(['(', '|'])
        && !line[inside.len()..].contains(['|', '*', '+']))
    .then(|| (line[inside.len()..].trim_start(), inside, evidence))
}

/// The `$` or `/` round an expression.
fn slashes(line: &str) -> Frame<'_> {
    between(line, "$", "$", Evidence::Strong).or_else(|| between(line, "/", "/", Evidence::Even))
}

/// The quotes or the `L( )` round an expression.
fn quotes(line: &str) -> Frame<'_> {
    let pairs = [("`", "`"), ("\"", "\""), ("“", "”"), ("L(", ")")];
    pairs.into_iter().find_map(|(opener, closer)| between(line, opener, closer, Evidence::Even))
}

/// The same, round what a textbook might print. A programmer's `".*"` matches a string.
fn plain_quotes(line: &str) -> Frame<'_> {
    quotes(line).filter(|&(_, inside, _)| reads_alike(inside))
}

/// Whether both syntaxes read an expression in the same way.
pub(super) fn reads_alike(line: &str) -> bool {
    line.chars().all(|next| next.is_alphanumeric() || "()*|,/".contains(next))
}

fn between<'t>(line: &'t str, opener: &str, closer: &str, evidence: Evidence) -> Frame<'t> {
    let inside = line.strip_prefix(opener)?.strip_suffix(closer)?;
    let is_expression = inside.contains(['*', '+', '|', '[', '∪'])
        && !inside.starts_with('*')
        && !inside.contains(opener);
    is_expression.then(|| (&line[..opener.len()], inside, evidence))
}

/// The mark that ends a sentence, after an expression that has no other like it.
fn full_stop(line: &str) -> Frame<'_> {
    let inside = line.strip_suffix(['.', ';', ','])?;
    let mark = &line[inside.len()..];
    (inside.contains(['*', '∪']) && !inside.contains(mark) && !inside.contains(['[', '\\']))
        .then_some((mark, inside, Evidence::Even))
}

/// The `r = ` before an expression.
pub(super) fn name(line: &str) -> Frame<'_> {
    let (name, rest) = line.split_once(['=', ':'])?;
    let stem = name
        .trim_end()
        .trim_end_matches(|last: char| last.is_numeric() || last == '_')
        .to_lowercase();
    let is_name = matches!(
        &*stem,
        "r" | "l"
            | "l(r)"
            | "re"
            | "regex"
            | "regexp"
            | "expression"
            | "regular expression"
            | "answer"
    );
    let evidence = if rest.starts_with(' ') { Evidence::Strong } else { Evidence::Even };
    is_name.then(|| (&line[..=name.len()], rest.trim_start(), evidence))
}
