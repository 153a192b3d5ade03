//! LaTeX source, as the text that it would show.

use super::macros::Macros;
use super::spellings::{COMMANDS, FONTS};
use super::{Edited, Edits, lines, place_in, unquoted};

const DEFINERS: [&str; 4] = ["newcommand", "renewcommand", "providecommand", "def"];

/// Commands within commands are expanded to this depth.
const DEEPEST: usize = 8;

/// Replaces the commands for signs. If the text is LaTeX throughout, and not plain text with an
/// `\epsilon` in it, its markup goes too.
pub(super) fn strip(text: &str, edits: &mut Edits) {
    let (mut signs, mut is_source) = (Vec::new(), false);
    for line in lines(text).filter(|line| !line.starts_with('#')) {
        for (at, _) in unquoted(line).filter(|&(_, next)| next == '\\') {
            let name = command(&line[at..]);
            let is_markup = name == "begin" || (at == 0 && DEFINERS.contains(&name));
            let Some(sign) = sign(name).or(is_markup.then_some("")) else { continue };
            is_source |=
                matches!(sign, "→" | "::=" | "|" | "δ" | "∪" | "") || line.starts_with('$');
            let start = place_in(text, line).start + at;
            signs.push((start..start + 1 + name.len(), sign));
        }
    }
    if is_source {
        let (macros, quotes_terminals) = (&mut Macros::new(text), needs_quotes(text));
        Stripper { text, at: 0, open: Vec::new(), quotes_terminals, macros, depth: 0, edits }.run();
    } else {
        for (place, sign) in signs {
            edits.replace(place, sign);
        }
    }
}

/// The letters after the backslash that a text starts with.
fn command(text: &str) -> &str {
    let name = &text[1..];
    &name[..name.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(name.len())]
}

fn sign(name: &str) -> Option<&'static str> {
    COMMANDS.iter().find(|(_, names)| names.contains(&name)).map(|&(sign, _)| sign)
}

/// Whether something in typewriter type would not be one terminal without its font.
fn needs_quotes(text: &str) -> bool {
    let is_lost = |after: &str| {
        matches!(after.as_bytes(), [b'A'..=b'Z' | b'|', b'}', ..])
            || ["\\textbar", "\\textvisiblespace"]
                .iter()
                .any(|name| after.split('}').next().is_some_and(|inside| inside.contains(name)))
    };
    text.split("\\texttt{").skip(1).any(is_lost) || text.contains("\\textsf{[")
}

struct Stripper<'a> {
    text: &'a str,
    at: usize,
    /// What each open brace's partner becomes. With `None` it stays.
    open: Vec<Option<&'static str>>,
    quotes_terminals: bool,
    macros: &'a mut Macros,
    /// How many expansions the text lies within.
    depth: usize,
    edits: &'a mut Edits,
}

impl Stripper<'_> {
    fn run(mut self) {
        while let Some(next) = self.text[self.at..].chars().next() {
            let rest = &self.text[self.at..];
            match next {
                '\\' => self.command(rest),
                '$' => self.replace(1, ""),
                '&' | '~' => self.replace(1, " "),
                '%' if !rest[1..].starts_with(char::is_alphabetic) => {
                    self.replace(rest.find(['\n', '\r']).unwrap_or(rest.len()), "")
                }
                '^' if let Some(prime) =
                    ["^\\prime", "^{\\prime}"].iter().find(|prime| rest.starts_with(**prime)) =>
                {
                    self.replace(prime.len(), "'")
                }
                '{' if rest.starts_with("{}") => self.replace(2, ""),
                '{' if rest[1..].starts_with('\\')
                    && FONTS.contains(&command(&rest[1..]))
                    && !self.text[..self.at].ends_with('_') =>
                {
                    self.open.push(Some(""));
                    self.replace(1, "");
                }
                '{' => {
                    self.open.push(None);
                    self.at += 1;
                }
                '}' if let Some(closer) = self.open.pop().flatten() => self.replace(1, closer),
                _ => self.at += next.len_utf8(),
            }
        }
    }

    fn command(&mut self, rest: &str) {
        let name = command(rest);
        let after = &rest[1 + name.len()..];
        let length = 1 + name.len();
        match (name, after.chars().next()) {
            ("", Some('\\')) => self.replace(2 + arguments(&after[1..], b'[', b']', 1), "\n"),
            ("", Some(' ' | ',' | ';' | ':' | '>')) => self.replace(2, " "),
            ("", Some('!' | '(' | ')' | '[' | ']')) => self.replace(2, ""),
            ("", Some('|')) => self.replace(2, "|"),
            ("", Some('{' | '}' | '#' | '$' | '%' | '&' | '_')) => {
                self.replace(1, "");
                self.at += 1;
            }
            _ if DEFINERS.contains(&name)
                && let Some(definition) = self.macros.define(after) =>
            {
                self.replace(length + definition, "")
            }
            _ if self.depth < DEEPEST
                && let Some((expansion, arguments)) = self.macros.expand(name, after) =>
            {
                let plain = self.plain(&expansion);
                self.edits.replace(self.at..self.at + length + arguments, plain);
                self.at += length + arguments;
            }
            ("documentclass" | "usepackage", _) => {
                self.replace(rest.find(['\n', '\r']).unwrap_or(rest.len()), "")
            }
            ("begin", _) => self.replace(length + arguments(after, b'{', b'}', 2), "\n"),
            ("end", _) => self.replace(length + arguments(after, b'{', b'}', 1), "\n"),
            ("label" | "tag" | "hspace" | "vspace", _) => {
                self.replace(length + arguments(after, b'{', b'}', 1), " ")
            }
            (_, Some('{')) if FONTS.contains(&name) => {
                // A word in a font of its own is one symbol.
                let is_word =
                    after[1..].chars().take(2).filter(char::is_ascii_alphabetic).count() == 2;
                let (opener, closer) = match name {
                    "texttt" if self.quotes_terminals && after.starts_with("{'") => (" \"", "\" "),
                    "texttt" if self.quotes_terminals => (" '", "' "),
                    _ if is_word && !self.text[..self.at].ends_with(['_', '{']) => (" ", " "),
                    _ => ("", ""),
                };
                self.open.push(Some(closer));
                self.replace(length + 1, opener);
            }
            _ if FONTS.contains(&name) => {
                self.replace(length + usize::from(after.starts_with(' ')), "")
            }
            _ if let Some(sign) = sign(name) => self.replace(length, sign),
            _ => self.at += length,
        }
    }

    fn plain(&mut self, text: &str) -> String {
        let mut edits = Edits::default();
        let (macros, depth) = (&mut *self.macros, self.depth + 1);
        let quotes_terminals = self.quotes_terminals;
        Stripper {
            text,
            at: 0,
            open: Vec::new(),
            quotes_terminals,
            macros,
            depth,
            edits: &mut edits,
        }
        .run();
        Edited::new(text).with(&edits).text().to_owned()
    }

    fn replace(&mut self, length: usize, plain: &'static str) {
        self.edits.replace(self.at..self.at + length, plain);
        self.at += length;
    }
}

/// The length of up to `most` short arguments at the start of a text.
fn arguments(text: &str, opener: u8, closer: u8, most: usize) -> usize {
    const LONGEST: usize = 80;
    let (mut length, mut depth, mut count) = (0, 0, 0);
    for (at, byte) in text.bytes().enumerate().take(LONGEST) {
        if byte == opener {
            depth += 1;
        } else if depth == 0 {
            break;
        } else if byte == closer {
            depth -= 1;
            if depth == 0 {
                (length, count) = (at + 1, count + 1);
            }
        }
        if count == most {
            break;
        }
    }
    length
}
