//! A file that holds one regular expression, and perhaps its name, its alphabet and comments.
//!
//! [`frames`] and [`signs`] know the habits of courses, and [`lints`] names what still does not fit.

mod detect;
mod frames;
mod lints;
mod signs;

use kasami_core::reading::{Doubt, Edited, Edits, Evidence, clean, place_in};
use kasami_core::{Diagnostic, Hint, Leniency, Problem, ReadError};

use super::textbook::is_telltale;
use crate::{ReadOptions, Regex, Syntax};
pub use detect::{is_likely, syntax};
use frames::{IN_CODE, IN_PROSE};

/// Reads the expression, with notes on how it was taken. The syntax may be a guess.
///
/// # Errors
///
/// As for [`Regex::read`], or if the text holds no expression or several.
pub fn read(
    text: &str,
    syntax: Syntax,
    is_guess: bool,
    options: &ReadOptions,
) -> Result<(Regex, Vec<Diagnostic>), ReadError> {
    let Plain { source, syntax, mut notes } = Plain::of(text, syntax, is_guess, options)?;
    let (regex, last) = Regex::read(source.text(), syntax, &options.limits)
        .map_err(|error| source.place_error(error))?;
    notes.extend(last.into_iter().map(|each| source.place(each)));
    Ok((regex, notes))
}

/// The characters at which a reader would doubt an expression, whatever its file is called.
pub(super) fn doubted(text: &str, own: Syntax) -> Vec<char> {
    let mut doubted = Vec::new();
    for (syntax, is_guess) in [(syntax(None, text), true), (own, false)] {
        let Ok(plain) = Plain::of(text, syntax, is_guess, &ReadOptions::default()) else {
            continue;
        };
        let places = plain.notes.iter().filter_map(Diagnostic::span);
        doubted.extend(places.filter_map(|span| text[span.range()].chars().next()));
    }
    doubted
}

/// An expression alone, with its signs spelt as its syntax has them.
struct Plain<'t> {
    source: Edited<'t>,
    syntax: Syntax,
    notes: Vec<Diagnostic>,
}

impl<'t> Plain<'t> {
    fn of(
        text: &'t str,
        syntax: Syntax,
        is_guess: bool,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let printed =
            printed_syntax(text, syntax, is_guess).filter(|_| options.leniency == Leniency::Normal);
        let mut judge =
            Judge { leniency: options.leniency, is_printed: printed.is_some(), said: Vec::new() };
        let mut source = Edited::new(text);
        if let Some((cleaned, doubt)) = cleaned(text).filter(|_| syntax == Syntax::Textbook)
            && judge.takes(&doubt, Evidence::Strong)
        {
            source = cleaned;
        }
        let mut notes = std::mem::take(&mut judge.said);
        let text = source.text();
        let (alphabet, lines) = parts(text);
        let mut expression = only_expression(text, lines)
            .map_err(|error| source.place_error(ReadError::Invalid(vec![error])))?;
        // A programmer's expression may well end in a full stop, or match a sentence.
        let is_in_prose = syntax == Syntax::Textbook || frames::name(expression).is_some();
        for unframe in if is_in_prose { IN_PROSE } else { IN_CODE } {
            let Some((frame, inside, evidence)) = unframe(expression) else { continue };
            let place = place_in(text, frame);
            let doubt =
                Doubt::new(Problem::Reinterpreted, text, place, "no part of the expression");
            if judge.takes(&doubt.literally("characters to match"), evidence) {
                expression = inside;
            }
        }
        if is_guess {
            judge.said.extend(guessed_syntax(text, expression, syntax));
        }

        let place = place_in(text, expression);
        let mut edits = Edits::default();
        if syntax == Syntax::Textbook {
            edits = signs::spell_plainly(
                text,
                place.clone(),
                alphabet,
                options.epsilon.as_deref(),
                &mut judge,
            );
        }
        if judge.is_printed {
            let signs = signs::bare(expression)
                .map(|at| place.start + at)
                .filter(|&at| text[at..].starts_with(was_a_letter));
            for (nth, at) in signs.enumerate() {
                let sign = at..text.ceil_char_boundary(at + 1);
                edits.replace(sign.clone(), format!("[{}]", &text[sign.clone()]));
                if nth == 0 && syntax == Syntax::Textbook {
                    let doubt =
                        Doubt::new(Problem::DoubtfulSymbol, text, sign, "a textbook's sign");
                    judge.takes(&doubt.literally("a character to match"), Evidence::Strong);
                }
            }
        }
        edits.replace(0..place.start, "");
        edits.replace(place.end..text.len(), "");
        notes.extend(judge.said.drain(..).map(|each| source.place(each)));
        let (source, syntax) = (source.with(&edits), printed.unwrap_or(syntax));

        let is_open = options.leniency != Leniency::Strict
            && (is_guess || syntax == Syntax::Textbook)
            && notes.iter().all(|note| !note.settings().any(|setting| setting.name() == "lenient"));
        if let Some(lint) = is_open.then(|| lints::first(source.text(), syntax)).flatten() {
            let is_usual =
                judge.is_printed || (syntax == Syntax::Programmers && !source.text().contains(' '));
            let lint = source.place(if is_usual { lint.into_note() } else { lint });
            if notes.iter().all(|note| note.span() != lint.span()) {
                notes.push(lint);
            }
        }
        Ok(Self { source, syntax, notes })
    }
}

/// Chooses between two readings, and says so.
struct Judge {
    leniency: Leniency,
    /// Some release may have written the text, which therefore stays literal.
    is_printed: bool,
    said: Vec<Diagnostic>,
}

impl Judge {
    fn takes(&mut self, doubt: &Doubt, evidence: Evidence) -> bool {
        if !self.is_printed || evidence == Evidence::None {
            return doubt.settle(evidence, self.leniency, &mut self.said);
        }
        let warning = doubt.declined();
        let is_usual = evidence == Evidence::Even && !warning.message().contains('Σ');
        self.said.push(if is_usual { warning.into_note() } else { warning });
        false
    }
}

/// Whether a character is a textbook's sign that Kasami has printed as a letter, before it knew it.
fn was_a_letter(character: char) -> bool {
    is_telltale(character) && character.is_alphanumeric() && !"εϵλΛ".contains(character)
}

/// The syntax in which Kasami could have written a text: no spaces but those round a textbook's `+`,
/// and no bare sign that the writer would have escaped.
fn printed_syntax(text: &str, syntax: Syntax, is_guess: bool) -> Option<Syntax> {
    let (None, mut lines) = parts(text) else { return None };
    let line = lines.next().filter(|_| lines.next().is_none())?;
    let own = if is_guess { Syntax::detect(&line.replace(was_a_letter, "x"))? } else { syntax };
    let (joined, escaped) = match own {
        Syntax::Textbook => (line.replace(" + ", ""), "#%<^$.+?|{}"),
        _ => (line.to_owned(), "#%<^$."),
    };
    let is_bare = |next: char| {
        (next.is_alphanumeric() || next.is_ascii_graphic() || next == '∅')
            && !escaped.contains(next)
    };
    let has_latex = line.split('\\').skip(1).any(|after| {
        after.starts_with(|next: char| next.is_ascii_lowercase() && !"nrtxsu".contains(next))
    });
    (!has_latex && signs::bare(&joined).all(|at| joined[at..].starts_with(is_bare))).then_some(own)
}

fn only_expression<'t>(
    text: &'t str,
    mut lines: impl Iterator<Item = &'t str>,
) -> Result<&'t str, Diagnostic> {
    let Some(first) = lines.next() else {
        let error = Problem::EmptyDocument.error("the file holds no expression");
        return Err(error.with_hint("write the empty word as `()`"));
    };
    if first.starts_with("(?x") {
        return Ok(&text[place_in(text, first).start..]);
    }
    let Some(second) = lines.next() else { return Ok(first) };
    let error =
        Problem::Syntax.error("the file holds a second expression").at(place_in(text, second));
    Err(error.with_hint("an expression takes one line, unless it begins with `(?x)`"))
}

/// The text without LaTeX and look-alikes. A programmer's `\to` is a tab and a letter.
fn cleaned(text: &str) -> Option<(Edited<'_>, Doubt)> {
    let commands = [
        "\\cup",
        "\\varepsilon",
        "\\epsilon",
        "\\Sigma",
        "\\emptyset",
        "\\lambda",
        "\\cdot",
        "\\mid",
        "\\ast",
    ];
    let is_plain = !text.contains('\\') && !text.contains('&');
    let (edits, doubt) = (is_plain || commands.iter().any(|command| text.contains(command)))
        .then(|| clean(text))??;
    Some((Edited::new(text).with(&edits), doubt))
}

/// Says which syntax was taken, if the two would read the expression differently.
fn guessed_syntax(text: &str, expression: &str, syntax: Syntax) -> Option<Diagnostic> {
    let at = expression
        .find('+')
        .or_else(|| expression.find(' '))
        .filter(|_| Syntax::detect(expression).is_none())?;
    let (message, other) = match (syntax, expression.contains('+')) {
        (Syntax::Programmers, true) => ("`+` is taken as one or more", "textbook-regex"),
        (Syntax::Programmers, false) => {
            ("a space is taken as a character to match", "textbook-regex")
        }
        (_, true) => ("`+` is taken as union", "regex"),
        (_, false) => ("spaces are skipped", "regex"),
    };
    let hint = Hint::from("for the other syntax, pass ").setting("format", other);
    Some(
        Problem::DoubtfulNotation
            .warning(message)
            .at(place_in(text, &expression[at..=at]))
            .with_hint(hint),
    )
}

/// What a line `Σ = {a, b}` lists, and the other lines that are neither blank nor comments.
fn parts(text: &str) -> (Option<&str>, impl Iterator<Item = &str>) {
    fn alphabet(line: &str) -> Option<&str> {
        let (name, set) = line.split_once(['=', ':'])?;
        let set = set.trim().strip_prefix('{')?.strip_suffix('}')?;
        matches!(name.trim(), "Σ" | "Sigma" | "Alphabet" | "alphabet").then_some(set)
    }
    let is_blank = |character: char| character.is_whitespace() || character == '\x1a';
    let lines = text.split(['\n', '\r']).filter_map(move |line| {
        let rest = line.trim_start_matches(is_blank);
        let trimmed = rest.trim_end_matches(is_blank);
        // The space of a final `\ ` belongs to the expression.
        let is_escape = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
        let kept = &rest[..rest.ceil_char_boundary(trimmed.len() + usize::from(is_escape))];
        (!kept.is_empty() && kept != "#" && !kept.starts_with("# ")).then_some(kept)
    });
    (lines.clone().find_map(alphabet), lines.filter(|line| alphabet(line).is_none()))
}
