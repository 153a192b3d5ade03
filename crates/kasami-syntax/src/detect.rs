//! Telling the notations apart.

use crate::{Notation, abnf, antlr, ebnf, gbnf};
use kasami_core::reading::spellings::ARROWS;
use kasami_core::reading::{Edited, clean, lines, raw_lines, unquoted};

/// An extension that only one notation uses decides. Otherwise the heads of the rules do.
pub(crate) fn detect(extension: &str, text: &str) -> Notation {
    match extension {
        "abnf" => return Notation::Abnf,
        "gbnf" => return Notation::Gbnf,
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => return Notation::Yacc,
        "g4" => return Notation::Antlr,
        "iso-ebnf" => return Notation::IsoEbnf,
        "wsn" => return Notation::WirthEbnf,
        _ if antlr::is_likely(text) => return Notation::Antlr,
        _ => {}
    }
    let cleaned = clean(text).map(|(edits, _)| Edited::new(text).with(&edits));
    let text = cleaned.as_ref().map_or(text, Edited::text);
    let heads = Heads::of(text);
    let is_ebnf = matches!(extension, "ebnf" | "gram" | "lark");
    let is_native = matches!(extension, "cfg" | "pcfg");
    let plain = heads.arrows + heads.colons;
    let is_defined_by_equals = heads.equals_with_terminals > plain
        || (heads.has_long_name && plain == 0)
        || (heads.equals > plain && (is_ebnf || extension == "bnf"));
    if heads.has_section {
        Notation::Yacc
    } else if heads.angled > plain + heads.equals {
        Notation::Bnf
    } else if plain == 0 && heads.single_colons > heads.equals + heads.angled {
        with_single_colons(text, is_ebnf)
    } else if is_defined_by_equals {
        if !is_ebnf && abnf::is_likely(text) { Notation::Abnf } else { ebnf::dialect(text) }
    } else if heads.colons > heads.arrows && !is_native {
        if heads.has_root && gbnf::is_likely(text) {
            Notation::Gbnf
        } else if is_ebnf
            || ebnf::has_operators(text)
            || (extension == "bnf" && text.contains(['"', '\'']))
        {
            ebnf::dialect(text)
        } else {
            Notation::Native
        }
    } else if is_ebnf {
        ebnf::dialect(text)
    } else if extension == "bnf" && plain == 0 {
        Notation::Bnf
    } else {
        Notation::Native
    }
}

/// Rules such as `sum : sum '+' term ;` are Yacc's, EBNF, or a textbook's with a colon for an arrow.
fn with_single_colons(text: &str, is_ebnf: bool) -> Notation {
    let has_quotes = has_quotes(text);
    let has_terminators = lines(text).any(|line| line.ends_with(';'));
    if text.contains("$$")
        || lines(text).any(|line| {
            ["%token", "%left", "%right", "%{"].iter().any(|mark| line.starts_with(mark))
        })
    {
        Notation::Yacc
    } else if is_ebnf || ebnf::has_operators(text) || (has_quotes && !has_terminators) {
        ebnf::dialect(text)
    } else if has_quotes {
        Notation::Yacc
    } else {
        Notation::Native
    }
}

pub(crate) fn has_quotes(text: &str) -> bool {
    lines(text).any(|line| unquoted(line).count() < line.chars().count())
}

/// How many lines start in each way.
#[derive(Default)]
struct Heads {
    /// `<name>` and any defining symbol.
    angled: usize,
    /// `name ->`
    arrows: usize,
    /// `name ::=`
    colons: usize,
    /// `name :`
    single_colons: usize,
    /// `name =`
    equals: usize,
    /// Those `name =` that cannot be a header such as `Variables = S T`.
    equals_with_terminals: usize,
    /// Some `name =` is not a single capital, as in a textbook grammar with the wrong arrow.
    has_long_name: bool,
    has_root: bool,
    has_section: bool,
}

impl Heads {
    fn of(text: &str) -> Self {
        let (mut heads, mut is_in_settings) = (Self::default(), false);
        let mut is_below_colon = false;
        for line in raw_lines(text) {
            let is_indented = line.starts_with(char::is_whitespace);
            let line =
                line.trim_start_matches(|next: char| next.is_whitespace() || next == '\u{feff}');
            let after = line.strip_prefix("%%").map(str::trim);
            heads.has_section |=
                after.is_some_and(|after| after.is_empty() || after.starts_with('/'));
            // What follows the rules of a Yacc file is code.
            if heads.has_section {
                break;
            }
            // Below `Assignment:`, the line `Name = Expression` is an alternative.
            if !(is_below_colon
                && is_indented
                && !line.contains([':', '"', '\''])
                && line.contains(" = "))
            {
                heads.count(line);
            }
            if !is_indented && !line.is_empty() {
                is_below_colon =
                    line.trim_end().strip_suffix(':').is_some_and(|name| !name.contains(' '));
            }
            // A block above the rules holds a parser generator's settings.
            match line.trim_end() {
                "{" => {
                    is_in_settings = heads.angled
                        + heads.arrows
                        + heads.colons
                        + heads.single_colons
                        + heads.equals
                        == 0
                }
                "}" if std::mem::take(&mut is_in_settings) => {
                    heads = Self { arrows: heads.arrows, ..Self::default() };
                }
                _ => {}
            }
        }
        heads
    }

    fn count(&mut self, line: &str) {
        let after = |opener: &[char], closer: &[char]| {
            Some(line.strip_prefix(opener)?.split_once(closer)?.1.trim_start())
        };
        let has_arrow = |rest: &str| ARROWS.iter().any(|arrow| rest.starts_with(arrow));
        let unnumbered =
            line.trim_start_matches(|next: char| next.is_ascii_digit() || "().• ".contains(next));
        if let Some((_, rest)) =
            unnumbered.strip_prefix(['<', '⟨']).and_then(|name| name.split_once(['>', '⟩']))
        {
            let rest = rest.trim_start();
            self.angled += usize::from(
                rest.is_empty()
                    || rest.starts_with("/*")
                    || has_arrow(rest)
                    || rest.starts_with([':', '=']),
            );
            return;
        }
        let commented = line.strip_prefix("(*").and_then(|comment| comment.rsplit_once("*)"));
        let line =
            commented.map(|(_, rest)| rest).or_else(|| after(&['['], &[']'])).unwrap_or(line);
        let is_in_name =
            |next: char| next.is_alphanumeric() || next.is_whitespace() || "_'-".contains(next);
        let rest = line.trim_start_matches(is_in_name);
        let name = &line[..line.len() - rest.len()];
        if rest.starts_with("::=") || rest.starts_with(":=") {
            self.colons += 1;
            self.has_root |= name.trim_end() == "root";
        } else if has_arrow(rest)
            || (name.ends_with('-') && rest.starts_with('>'))
            || has_inner_rule(rest)
        {
            self.arrows += 1;
        } else if rest.starts_with(':') && !name.trim().contains(' ') {
            self.single_colons += 1;
        } else if let Some(body) = rest.strip_prefix('=') {
            self.equals += 1;
            self.has_long_name |=
                name.trim().chars().nth(1).is_some() || name.starts_with(char::is_lowercase);
            let has_terminals = body.contains(['"', '“', '‘', '%', '*', '/'])
                || body.matches('\'').count() > 1
                || body.trim_end().ends_with([';', '.']);
            self.equals_with_terminals += usize::from(has_terminals);
        }
    }
}

/// Whether a line has a textbook's rule after a label or in a set, as `P = {S → aSb}` does.
fn has_inner_rule(line: &str) -> bool {
    let Some(arrow) =
        line.find(['→', '⟶', '⇒']).or_else(|| line.find("->")).or_else(|| line.find("=>"))
    else {
        return false;
    };
    let before = &line[..arrow];
    let last = before.trim_end().rsplit(|next: char| !next.is_alphanumeric() && next != '_').next();
    !before.contains(['"', '\'', '|', '#', '/', '*', ';'])
        && last.is_some_and(|name| name.starts_with(char::is_uppercase))
}
