//! The commands that a LaTeX source defines for itself.

use std::collections::HashMap;

/// No search for a closing brace goes further.
const LONGEST: usize = 400;

/// Those that have been defined so far.
pub(super) struct Macros {
    /// The number of arguments of each, and its body.
    known: HashMap<String, (usize, String)>,
    /// The bytes that expansions may still take, since a command can use itself.
    fuel: usize,
}

impl Macros {
    pub(super) fn new(text: &str) -> Self {
        Self { known: HashMap::new(), fuel: 16 * text.len() }
    }

    /// Takes in what follows `\newcommand` or `\def`, and gives its length.
    pub(super) fn define(&mut self, text: &str) -> Option<usize> {
        let after = text.trim_start_matches(['*', '{', ' ']).strip_prefix('\\')?;
        let rest = after.trim_start_matches(|next: char| next.is_ascii_alphabetic());
        let name = &after[..after.len() - rest.len()];
        let body =
            rest.trim_start_matches(|next: char| "}[]# ".contains(next) || next.is_ascii_digit());
        let parameters = &rest[..rest.len() - body.len()];
        let arity = parameters.chars().rev().find_map(|digit| digit.to_digit(10)).unwrap_or(0);
        let (body, rest) = group(body)?;
        self.known.insert(name.to_owned(), (arity as usize, body.to_owned()));
        Some(text.len() - rest.len())
    }

    /// What a command stands for, and the length of its arguments in the text after it.
    pub(super) fn expand(&mut self, name: &str, text: &str) -> Option<(String, usize)> {
        let (arity, body) = self.known.get(name)?;
        let (mut expansion, mut rest) = (body.clone(), text);
        for number in 1..=*arity {
            let (argument, after) = group(rest)?;
            expansion = expansion.replace(&format!("#{number}"), argument);
            self.fuel = self.fuel.checked_sub(expansion.len())?;
            rest = after;
        }
        self.fuel = self.fuel.checked_sub(expansion.len())?;
        Some((expansion, text.len() - rest.len()))
    }
}

/// What stands in the braces that a text starts with, and the text after them.
fn group(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let (mut bytes, mut depth) = (inside.bytes().enumerate().take(LONGEST), 0);
    loop {
        match bytes.next()? {
            (_, b'\\') => _ = bytes.next(),
            (_, b'{') => depth += 1,
            (at, b'}') if depth == 0 => return Some((&inside[..at], &inside[at + 1..])),
            (_, b'}') => depth -= 1,
            _ => {}
        }
    }
}
