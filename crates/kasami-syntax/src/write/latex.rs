//! Writing LaTeX.

use kasami_core::{Grammar, Rule, Split, Symbol, Terminal};

use crate::escape::escape;
use crate::native::left_sides;

/// Symbols on one line, after which the next alternative starts another.
const LINE: usize = 24;

pub(super) fn write(grammar: &Grammar) -> String {
    let mut lines = Vec::new();
    if grammar.rules_of(grammar.start()).len() == 0 {
        lines.push(format!(r"{} &\to \emptyset", name(grammar.name(grammar.start()))));
    }
    for lhs in left_sides(grammar) {
        let (mut line, mut used) = (format!(r"{} &\to ", name(grammar.name(lhs))), 0);
        for rule in grammar.rules_of(lhs) {
            if used > 0 && used + rule.rhs().len() > LINE {
                lines.push(std::mem::replace(&mut line, r"&\quad\mid ".to_owned()));
                used = 0;
            } else if used > 0 {
                line.push_str(r" \mid ");
            }
            line.push_str(&alternative(grammar, rule));
            used += rule.rhs().len() + 2;
        }
        lines.push(line);
    }
    format!("\\begin{{align*}}\n  {}\n\\end{{align*}}\n", lines.join(" \\\\\n  "))
}

fn alternative(grammar: &Grammar, rule: Rule<'_>) -> String {
    let symbol = |&symbol| match symbol {
        Symbol::Nonterminal(id) => name(grammar.name(id)),
        Symbol::Terminal(id) => match grammar.terminal(id) {
            Terminal::Token(token) if &**token == "\\" => format!(r"\texttt{{{}}}", text(token)),
            Terminal::Token(token) => format!(r"\texttt{{{}}}", text(&escape(token, &[]))),
            Terminal::Class(class) => format!(r"\textsf{{{}}}", text(&class.to_string())),
        },
    };
    let gap = if grammar.split() == Split::Words { r"\ " } else { r"\," };
    let symbols: Vec<String> = rule.rhs().iter().map(symbol).collect();
    let body = if symbols.is_empty() { r"\varepsilon".to_owned() } else { symbols.join(gap) };
    rule.weight().map(|weight| format!(r"{body}\ [{}]", weight.get())).unwrap_or(body)
}

/// `A_1'` as a textbook sets it, and any other name in italics.
fn name(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let (stem, subscript) = unprimed.split_once('_').unwrap_or((unprimed, ""));
    let is_letter = stem.len() == 1 && stem.starts_with(char::is_alphabetic);
    if !is_letter
        || unprimed.ends_with('_')
        || !subscript.chars().all(|next| next.is_ascii_alphanumeric())
    {
        return format!(r"\textit{{{}}}", text(&escape(name, &[])));
    }
    let primes = &name[unprimed.len()..];
    if subscript.is_empty() { name.to_owned() } else { format!("{stem}_{{{subscript}}}{primes}") }
}

/// Escapes text mode's special characters, and breaks its ligatures.
fn text(text: &str) -> String {
    let character = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{character}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        ' ' => r"\textvisiblespace{}".to_owned(),
        _ => character.into(),
    };
    text.chars().map(character).collect::<String>().replace("--", "-{}-").replace("--", "-{}-")
}
