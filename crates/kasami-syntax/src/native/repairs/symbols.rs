//! Repairs to where symbols begin and end, and to what one stands for.

use kasami_core::Problem;
use kasami_core::reading::spellings::LIKELY_EMPTY;
use kasami_core::reading::{Doubt, Edits, Evidence};
use rustc_hash::FxHashSet;

use super::{Page, Repair};
use crate::Style;
use crate::native::lexer::is_decimal_weight;
use crate::native::names::{is_empty_word, is_prime, prefix_while, trim, words};
use crate::native::style::{alternatives, has_spaced_symbols, symbols};

/// What compiler courses run together with capitals, and never mean letter by letter.
const KEYWORDS: &[&str] = &[
    "id", "num", "int", "number", "digit", "letter", "ident", "const", "var", "if", "then", "else",
    "while", "begin", "end", "true", "false", "and", "not", "print", "other", "atom",
];

/// `∈`, `€` or `Epsilon` for `ε`.
pub(super) fn empty_words(page: &Page<'_>) -> Option<Repair> {
    let layout = &page.layout;
    let lone = || alternatives(layout).map(trim);
    if page.style == Style::Quoted
        || page.options.epsilon.is_some()
        || !layout.headers.terminals.is_empty()
    {
        return None;
    }
    let is_likely = |word: &&str| {
        LIKELY_EMPTY.contains(word) || (page.style == Style::Packed && is_empty_name(word))
    };
    let word = lone().filter(is_likely).find(|word| !layout.names.contains(word))?;
    let is_same = |other: &str| other.eq_ignore_ascii_case(word) && !layout.names.contains(other);
    // In `Op -> ∈ | ⊆` and `Currency -> € | $`, it is one sign among others.
    let is_sign = |other: &str| other.parse().is_ok_and(|only: char| !only.is_alphanumeric());
    if lone().any(|other| {
        !is_same(other)
            && (other.contains(word) || is_empty_word(other) || (is_sign(word) && is_sign(other)))
    }) {
        return None;
    }
    let mut edits = Edits::default();
    for each in lone().filter(|each| is_same(each)) {
        edits.replace(page.place(each), "ε");
    }
    page.repair(edits, Problem::DoubtfulEmptyWord, "the empty word", Evidence::Strong)
}

/// Whether a word among letters that are run together names the empty word.
fn is_empty_name(word: &str) -> bool {
    LIKELY_EMPTY.contains(&word) || matches!(word, "null" | "Null" | "NULL" | "nil" | "nothing")
}

/// `#`, `-` or `{}` for `ε`, as some simulators have it. In textbooks they are more often terminals.
pub(super) fn lone_mark(page: &Page<'_>, mark: &str) -> Option<Repair> {
    let layout = &page.layout;
    let is_settled = page.options.epsilon.is_some() || !layout.headers.terminals.is_empty();
    let owner = layout
        .rules_with(&mark[..1])
        .find(|rule| rule.lines.iter().any(|line| line.contains(mark)))?;
    let own_lines =
        layout.rules.iter().filter(|rule| rule.lhs == owner.lhs).flat_map(|rule| &rule.lines);
    // `B → #` alone gives the mark a name.
    let is_alone = own_lines.map(|line| trim(line)).eq([mark]);
    if page.style == Style::Quoted || is_settled || is_alone || layout.names.contains(mark) {
        return None;
    }
    let mut edits = Edits::default();
    for alternative in alternatives(layout).map(trim) {
        let is_sign = alternative.parse().is_ok_and(|only: char| !only.is_alphanumeric());
        if alternative == mark {
            edits.replace(page.place(alternative), "ε");
        } else if alternative.contains(&mark[..1]) || is_empty_word(alternative) || is_sign {
            return None;
        }
    }
    page.repair(edits, Problem::DoubtfulEmptyWord, "the empty word", Evidence::Even)
        .map(Repair::faint)
}

/// The `<S>` of `S → a<S>b`, where the left sides have no such brackets.
pub(super) fn angled_names(page: &Page<'_>) -> Option<Repair> {
    if page.style != Style::Packed {
        return None;
    }
    let (mut edits, mut first) = (Edits::default(), None);
    for alternative in alternatives(&page.layout).filter(|text| text.contains('<')) {
        let mut parts = alternative.split('<');
        let mut has_letters =
            parts.next()?.contains(|next: char| next.is_lowercase() || next.is_ascii_digit());
        let mut pair = None;
        for part in parts {
            let (name, after) = part.split_once('>')?;
            if !page.layout.names.contains(name) || after.contains('>') {
                return None;
            }
            has_letters |=
                after.contains(|next: char| next.is_lowercase() || next.is_ascii_digit());
            let inner = page.place(name);
            pair = pair.or(Some(inner.start - 1..inner.end + 1));
            edits.replace(inner.start - 1..inner.end + 1, name.to_owned());
        }
        // In `S → <S>S | ε`, the brackets are all the terminals there are.
        first = first.or(pair.filter(|_| has_letters));
    }
    let doubt = Doubt::new(Problem::DoubtfulSymbol, page.text(), first?, "the nonterminal alone");
    Some(Repair::new(doubt.literally("it stands, brackets and all"), Evidence::Even, edits).faint())
}

/// `0 | 1 | … | 9`, `0..9` and `a-z`.
pub(super) fn ranges(page: &Page<'_>) -> Option<Repair> {
    const DOTS: [&str; 5] = ["....", "...", "..", "…", ". . ."];
    let mut edits = Edits::default();
    let quote = if page.style == Style::Quoted { "'" } else { "" };
    let list = |ends: [&str; 2]| {
        let [first, last] =
            ends.map(|end| trim(end).trim_matches(['\'', '"']).parse::<char>().ok());
        let (first, last) = first.zip(last)?;
        let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
        let is_range = kinds.iter().any(|is_kind| is_kind(&first) && is_kind(&last))
            && (first..last).nth(1).is_some();
        is_range.then(|| Vec::from_iter((first..=last).map(|each| format!("{quote}{each}{quote}"))))
    };
    for line in page.layout.right_sides_with(".…-") {
        let parts: Vec<&str> = line.split('|').map(trim).collect();
        for &[first, dots, last] in parts.array_windows() {
            if DOTS.contains(&dots)
                && let Some([_, between @ .., _]) = list([first, last]).as_deref()
            {
                edits.replace(page.place(dots), between.join(" | "));
            }
        }
        for part in parts {
            let is_usual = matches!(part, "0-9" | "1-9" | "a-z" | "A-Z");
            let ends = part.split_once('-').filter(|_| is_usual);
            if let Some(ends) = ends.or_else(|| DOTS.iter().find_map(|dots| part.split_once(dots)))
                && !(page.layout.names.contains(trim(ends.0))
                    && page.layout.names.contains(trim(ends.1)))
                && let Some(all) = list(ends.into())
            {
                edits.replace(page.place(part), all.join(" | "));
            }
        }
    }
    let doubt = Doubt::new(Problem::DoubtfulOperator, page.text(), edits.first()?.0, "a range");
    Some(Repair::new(doubt.literally("it stands, not as a range"), Evidence::Strong, edits))
}

/// `e1 + e2` and `stmts_opt`, where only `e` and `stmts` have rules.
pub(super) fn copies(page: &Page<'_>) -> Option<Repair> {
    let layout = &page.layout;
    if page.style == Style::Quoted {
        return None;
    }
    let is_index = |next: char| next.is_numeric() || is_prime(next) || "_{}".contains(next);
    let (mut edits, mut first, mut evidence) = (Edits::default(), None, Evidence::Even);
    for alternative in alternatives(layout) {
        let mut last = None;
        for word in symbols(alternative) {
            let optional = ["_opt", "_{opt}", "ₒₚₜ"].iter().find_map(|end| word.strip_suffix(end));
            let name = optional.unwrap_or_else(|| word.trim_end_matches(is_index));
            if layout.names.contains(word) {
                continue;
            }
            let is_copy = layout.names.contains(name)
                && !word[name.len()..].starts_with(['{', '}'])
                && !layout.headers.is_terminal(word)
                && !page.options.is_token(word);
            // Where symbols are run together, `A1` may well be two.
            let is_apart = is_copy && symbols(alternative).nth(1).is_some();
            if page.style == Style::Packed && !is_apart && word.contains(char::is_numeric) {
                return None;
            }
            if !is_copy || (page.style == Style::Packed && !word.ends_with(char::is_numeric)) {
                continue;
            }
            if last.replace((name, word)).is_some_and(|other| other.0 == name && other.1 != word)
                && page.style == Style::Spaced
            {
                evidence = Evidence::Strong;
            }
            let meant = format!("{name}{}", if optional.is_some() { "?" } else { "" });
            first.get_or_insert_with(|| (word, format!("`{meant}`")));
            edits.replace(page.place(word), meant);
        }
    }
    let (word, meant) = first?;
    let doubt = Doubt::new(Problem::DoubtfulSymbol, page.text(), page.place(word), meant);
    let literal =
        if page.style == Style::Packed { "a nonterminal and a digit" } else { "a terminal" };
    Some(Repair::new(doubt.literally(literal), evidence, edits))
}

/// The `id` of `F → (E) | id`, and declared terminals, in a text that runs its symbols together.
pub(super) fn keywords(page: &Page<'_>) -> Option<Repair> {
    let layout = &page.layout;
    let is_declared =
        |word: &str| word.chars().nth(1).is_some() && layout.headers.is_terminal(word);
    if page.style != Style::Packed || page.options.style.is_some() {
        return None;
    }
    let (mut edits, mut keyword, mut other) = (Edits::default(), None, None);
    for word in alternatives(layout).flat_map(symbols) {
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let letters = prefix_while(rest, |next| next.is_ascii_lowercase());
            let operator = [":=", "==", "<=", ">=", "!=", "&&", "**", "++"]
                .into_iter()
                .find(|operator| rest.starts_with(operator));
            let length = layout
                .names
                .packed_prefix(rest)
                .or(operator)
                .map_or(letters.len().max(first.len_utf8()), str::len);
            if KEYWORDS.contains(&letters) || is_declared(letters) {
                keyword.get_or_insert(letters);
            } else if is_pronounceable(letters) && !is_empty_name(letters) {
                other.get_or_insert(letters);
            }
            rest = &rest[length..];
            edits.replace(page.place(&rest[..0]), " ");
        }
    }
    edits.replace(page.text().len()..page.text().len(), "\n%style spaced");
    let doubt = Doubt::new(
        Problem::DoubtfulSymbol,
        page.text(),
        page.place(keyword.or(other)?),
        "one token",
    );
    let evidence = if keyword.is_some() { Evidence::Strong } else { Evidence::Even };
    Some(Repair::new(doubt.literally("a terminal for each letter"), evidence, edits))
}

/// Whether small letters are like `real`, and unlike `abe`, `xyz` or `uvw`.
fn is_pronounceable(letters: &str) -> bool {
    letters.len() > 2
        && letters.contains(['a', 'e', 'i', 'o', 'u'])
        && letters.contains(|next| matches!(next, 'g'..='t'))
}

/// `Expr+Term` and `(Expr)`, where names are words; and `asb`, where they are small letters.
pub(super) fn glued_symbols(page: &Page<'_>) -> Option<Repair> {
    let layout = &page.layout;
    let is_in_name = |next: char| next.is_alphanumeric() || next == '_' || is_prime(next);
    let is_plain = |name: &str| name.chars().all(|next| is_in_name(next) || next == '-');
    if page.style != Style::Spaced
        || page.options.style.is_some()
        || !layout.rules.iter().all(|rule| is_plain(rule.lhs))
    {
        return None;
    }
    let are_letters = !has_spaced_symbols(layout)
        && layout.rules.iter().all(|rule| rule.lhs.parse().is_ok_and(char::is_lowercase));
    let all = || {
        alternatives(layout)
            .flat_map(words)
            .filter(|word| !is_decimal_weight(word) && !is_empty_word(word))
    };
    let whole: FxHashSet<&str> = all().collect();
    let (mut edits, mut first) = (Edits::default(), None);
    for word in
        all().filter(|word| !layout.names.contains(word) && !layout.headers.is_terminal(word))
    {
        let parts = cut(page, word, |next| !are_letters && is_in_name(next));
        let has_name = parts.iter().any(|part| layout.names.contains(part));
        let has_bracket = parts.iter().any(|part| part.contains(is_single_mark));
        if parts.len() > 1
            && (has_name
                || (has_bracket
                    && parts.iter().any(|part| part.contains(is_in_name) && whole.contains(part))))
        {
            first.get_or_insert(word);
        }
        if let ["<", name, ">"] = parts[..]
            && has_name
        {
            edits.replace(page.place(word), name.to_owned());
        } else if has_name || has_bracket || are_letters {
            edits.replace(page.place(word), parts.join(" "));
        }
    }
    let doubt =
        Doubt::new(Problem::DoubtfulSymbol, page.text(), page.place(first?), "several symbols");
    Some(Repair::new(doubt.literally("one terminal"), Evidence::Strong, edits))
}

fn is_single_mark(character: char) -> bool {
    "()[]{},;".contains(character)
}

/// Cuts a word where letters meet marks, and between two names, as in `DetN`.
fn cut<'t>(page: &Page<'_>, word: &'t str, is_in_name: impl Fn(char) -> bool) -> Vec<&'t str> {
    /// No search for two names is made in a longer run of letters.
    const LONGEST: usize = 64;
    let is_name = |part: &str| page.layout.names.contains(part);
    let (mut parts, mut rest) = (Vec::new(), word);
    while let Some(first) = rest.chars().next() {
        let letters = prefix_while(rest, &is_in_name);
        let near = &rest[..rest.floor_char_boundary(LONGEST)];
        let hyphenated = prefix_while(near, |next| is_in_name(next) || next == '-');
        let is_pair = |&at: &usize| {
            letters.is_char_boundary(at)
                && is_name(&letters[..at])
                && is_name(&letters[at..])
                && letters[at..].starts_with(char::is_uppercase)
        };
        let length = if letters.is_empty() {
            let is_joined = |next: char| {
                next.is_ascii_punctuation() && !is_single_mark(next) && !is_in_name(next)
            };
            prefix_while(rest, is_joined).len().max(first.len_utf8())
        } else if hyphenated.len() > letters.len()
            && (is_name(hyphenated) || !hyphenated.split('-').all(is_name))
        {
            hyphenated.len()
        } else if letters.len() <= LONGEST
            && !is_name(letters)
            && let Some(at) = (1..letters.len()).find(is_pair)
        {
            at
        } else {
            letters.len()
        };
        parts.push(&rest[..length]);
        rest = &rest[length..];
    }
    parts
}
