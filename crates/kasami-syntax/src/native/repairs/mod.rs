//! The net under the native notation: is a reading believable, and is another one?
//!
//! The reader itself is literal. Each repair looks for one habit, such as `/` for "or", and
//! proposes the edits that would spell it plainly. Both texts are then read, and their [`Flaws`]
//! decide. Text that is exactly what Kasami prints keeps its literal reading.

mod brackets;
mod definition;
mod lines;
mod margins;
mod operators;
mod remarks;
mod separators;
mod stacks;
mod symbols;

use std::ops::Range;

use kasami_core::reading::{self, Doubt, Edited, Edits, Evidence, clean};
use kasami_core::{Grammar, Leniency, Problem, Rule, Severity, Symbol, analysis};

use super::layout::Layout;
use super::style::alternatives;
use super::{Printer, Style, groups, lints, lower, oddities};
use crate::{Diagnostic, ReadError, ReadOptions, Reading, bnf};

type Proposal = fn(&Page<'_>) -> Option<Repair>;

/// Each repair may count on those before it.
const REPAIRS: &[Proposal] = &[
    cleaning,
    lines::markdown,
    stacks::alternatives,
    lines::weak_arrows,
    margins::probabilities,
    remarks::remarks,
    definition::sets_and_tuples,
    lines::labels,
    lines::several_rules,
    lines::missing_left_sides,
    stacks::wrapped,
    margins::column,
    lines::end_marks,
    separators::sets,
    separators::concatenation,
    |page| separators::or(page, "/"),
    |page| separators::or(page, " or "),
    |page| separators::or(page, " j "),
    |page| separators::or(page, ","),
    |page| separators::or(page, ";"),
    |page| separators::or(page, "+"),
    |page| separators::or(page, "∪"),
    |page| separators::or(page, "\\"),
    symbols::empty_words,
    |page| symbols::lone_mark(page, "#"),
    |page| symbols::lone_mark(page, "-"),
    |page| symbols::lone_mark(page, "{}"),
    |page| symbols::lone_mark(page, "{ }"),
    symbols::angled_names,
    symbols::ranges,
    symbols::copies,
    brackets::optional_phrases,
    operators::groups,
    brackets::options,
    symbols::keywords,
    symbols::glued_symbols,
];

/// BNF has its own groups and ranges, and its brackets tell where a name ends.
const BNF_REPAIRS: &[Proposal] = &[
    cleaning,
    remarks::sentences,
    remarks::remarks,
    lines::labels,
    margins::column,
    lines::end_marks,
    |page| separators::or(page, "/"),
    |page| separators::or(page, " or "),
    |page| separators::or(page, ","),
    symbols::empty_words,
];

fn cleaning(page: &Page<'_>) -> Option<Repair> {
    clean(page.text()).map(|(edits, doubt)| Repair::new(doubt, Evidence::Strong, edits))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Outcome {
    read_as(text, options, false)
}

/// BNF that quotes nothing is typed with the same habits as the native notation.
pub(crate) fn read_bare_bnf(text: &str, options: &ReadOptions) -> Outcome {
    read_as(text, options, true)
}

fn read_as(text: &str, options: &ReadOptions, is_bnf: bool) -> Outcome {
    let (mut source, mut said) = (Edited::new(text), Vec::<Diagnostic>::new());
    let repairs = if is_bnf { BNF_REPAIRS } else { REPAIRS };
    let mut repairs = if options.leniency == Leniency::Strict { &[] } else { repairs }.iter();
    let mut is_style_given = None;
    let outcome = 'reading: loop {
        let is_edited = source.text() != text;
        let page = Page { is_edited, is_bnf, ..Page::of(source.text(), options) };
        let is_style_given = *is_style_given.get_or_insert(page.layout.headers.style.is_some());
        let literal = page.read();
        let mut grouped = None;
        for propose in repairs.by_ref() {
            let Some(repair) = propose(&page) else { continue };
            let (edited, other) = match &repair.change {
                Change::Text(edits) => {
                    let edited = source.with(edits);
                    let other = Page { is_bnf, ..Page::of(edited.text(), options) }.read();
                    (Some(edited), other)
                }
                Change::Operators(_) if literal.is_err() => continue,
                Change::Operators(places) => {
                    (None, groups::read(&page.layout, page.style, places, options))
                }
            };
            let Some(choice) = page.choose(&repair, &literal, &other) else { continue };
            said.push(source.place(match choice {
                Choice::Take => repair.doubt.taken(),
                Choice::Warn => repair.doubt.declined(),
                Choice::Mention => repair.doubt.declined().into_note(),
            }));
            match edited {
                _ if choice != Choice::Take => {}
                Some(edited) => {
                    source = edited;
                    continue 'reading;
                }
                None => {
                    grouped = Some(other);
                    break;
                }
            }
        }
        let is_open =
            !is_style_given && said.iter().all(|each| each.severity() != Severity::Warning);
        break grouped.unwrap_or(literal).map(|reading| page.review(reading, is_open));
    };
    let mut reading = outcome.map_err(|error| source.place_error(error))?;
    // A repair that was declined says more than a lint about the same place.
    let is_said = |lint: &Diagnostic| {
        let mut here = said.iter().filter(|it| it.span() == lint.span());
        here.any(|it| it.severity() == lint.severity() || it.message() == lint.message())
    };
    reading.diagnostics = reading
        .diagnostics
        .into_iter()
        .map(|lint| source.place(lint))
        .filter(|lint| !is_said(lint))
        .collect();
    reading.diagnostics.append(&mut said);
    reading.diagnostics.sort_by_key(Diagnostic::span);
    reading.grammar = source.place_rules(reading.grammar);
    Ok(reading)
}

/// Another reading, and what speaks for it.
struct Repair {
    doubt: Doubt,
    evidence: Evidence,
    change: Change,
    /// The literal reading is so common that declining this one is worth only a note.
    is_faint: bool,
    /// It is taken even in text that Kasami could have printed.
    overrules_printing: bool,
}

/// What becomes of a repair.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Take,
    /// It is declined, with a warning.
    Warn,
    /// It is declined, with a note.
    Mention,
}

enum Change {
    Text(Edits),
    /// The marks at these offsets are EBNF's operators.
    Operators(Vec<usize>),
}

impl Repair {
    fn new(doubt: Doubt, evidence: Evidence, edits: Edits) -> Self {
        Self::of(doubt, evidence, Change::Text(edits))
    }

    fn of(doubt: Doubt, evidence: Evidence, change: Change) -> Self {
        Self { doubt, evidence, change, is_faint: false, overrules_printing: false }
    }

    fn faint(self) -> Self {
        Self { is_faint: true, ..self }
    }
}

/// A text, laid out and not yet read.
struct Page<'a> {
    layout: Layout<'a>,
    /// What laying it out has found.
    diagnostics: Vec<Diagnostic>,
    style: Style,
    options: &'a ReadOptions,
    is_edited: bool,
    is_bnf: bool,
}

impl<'a> Page<'a> {
    fn of(text: &'a str, options: &'a ReadOptions) -> Self {
        let mut diagnostics = Vec::new();
        let layout = Layout::of(text, &mut diagnostics);
        let style = options.style.or(layout.headers.style).unwrap_or_else(|| {
            let style = Style::of(&layout);
            // The name of a token is one symbol, however short the others are.
            let mut words = alternatives(&layout).flat_map(str::split_whitespace);
            let names_a_token = |word: &str| word.len() > 1 && options.is_token(word);
            let is_spaced =
                style == Style::Packed && options.tokens.is_some() && words.any(names_a_token);
            if is_spaced { Style::Spaced } else { style }
        });
        Self { layout, diagnostics, style, options, is_edited: false, is_bnf: false }
    }

    fn text(&self) -> &'a str {
        self.layout.text
    }

    fn place(&self, part: &str) -> Range<usize> {
        reading::place_in(self.text(), part)
    }

    /// The lines that are neither comments nor directives.
    fn lines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        reading::lines(self.text())
            .filter(|line| !line.starts_with(['#', '%']) && !line.starts_with("//"))
    }

    /// The repair that makes some edits, if there are any. It points to the first.
    fn repair(
        &self,
        edits: Edits,
        problem: Problem,
        meant: &str,
        evidence: Evidence,
    ) -> Option<Repair> {
        let doubt = Doubt::new(problem, self.text(), edits.first()?.0, meant);
        Some(Repair::new(doubt, evidence, edits))
    }

    fn read(&self) -> Outcome {
        if self.is_bnf {
            return bnf::read(self.text(), self.options);
        }
        lower::lower(&self.layout, self.style, self.options, self.diagnostics.clone())
    }

    /// With `None`, the repair is not even worth a note.
    fn choose(&self, repair: &Repair, literal: &Outcome, other: &Outcome) -> Option<Choice> {
        let (before, after) = (Flaws::of(literal), Flaws::of(other));
        let is_strong = repair.evidence == Evidence::Strong;
        let Ok(reading) = literal else {
            // Mending one habit can bare the mistakes of another, so errors alone do not refute it.
            return (is_strong || after.errors < before.errors).then_some(Choice::Take);
        };
        let is_lenient = self.options.leniency == Leniency::Lenient;
        if self.layout.headers.style.is_some() && !is_lenient {
            return None;
        }
        let is_worse = (after.is_empty && !before.is_empty) || after.oddities > before.oddities;
        if after.errors > 0 || (is_worse && !is_strong) {
            return is_strong.then_some(Choice::Warn);
        }
        let gives_words = before.is_empty && !after.is_empty;
        let is_better =
            gives_words || is_strong || after.stray_empty_words < before.stray_empty_words;
        if !is_better && repair.evidence != Evidence::Even {
            return None;
        }
        if is_lenient || (is_better && repair.overrules_printing) {
            return Some(Choice::Take);
        }
        match (self.is_printed(&reading.grammar), is_better) {
            (false, true) => Some(Choice::Take),
            // Such text was more likely typed, but Kasami may have written it.
            (true, true) => Some(Choice::Warn),
            (false, false) => Some(if repair.is_faint { Choice::Mention } else { Choice::Warn }),
            (true, false) => Some(Choice::Mention),
        }
    }

    /// Adds what is still odd about a reading, if it `is_open` to doubt and has no warning yet. In
    /// text that Kasami prints, that and what looks like a leftover of pasting are only worth notes.
    fn review(&self, mut reading: Reading, is_open: bool) -> Reading {
        let is_warning = |lint: &Diagnostic| lint.severity() == Severity::Warning;
        let is_open = is_open
            && self.options.leniency != Leniency::Strict
            && self.options.style.is_none()
            && self.options.tokens.is_none()
            && reading
                .diagnostics
                .iter()
                .all(|it| !is_warning(it) || it.problem() == Problem::RepeatedRule);
        let oddity = is_open.then(|| oddities::first(&self.layout, self.style, &reading)).flatten();
        let emptiness = (is_open && self.style != Style::Quoted)
            .then(|| oddities::empty_language(&self.layout, &reading.grammar))
            .flatten();
        let is_suspect =
            |lint: &Diagnostic| is_warning(lint) && lints::suspects_pasting(lint, self.text());
        let is_in_doubt =
            oddity.is_some() || emptiness.is_some() || reading.diagnostics.iter().any(is_suspect);
        if is_in_doubt && self.is_printed(&reading.grammar) {
            for lint in reading.diagnostics.iter_mut().filter(|lint| is_suspect(lint)) {
                *lint = lint.clone().into_note();
            }
            reading.diagnostics.extend(oddity.map(Diagnostic::into_note));
        } else {
            reading.diagnostics.extend(oddity.or(emptiness));
        }
        reading
    }

    fn is_printed(&self, grammar: &Grammar) -> bool {
        if self.is_edited || self.is_bnf {
            return false;
        }
        let printed = Printer::in_style(grammar, self.style).to_string();
        // Hidden names are listed in an order that reading does not keep.
        let counts = |line: &&str| !line.starts_with('#') && !line.starts_with("%hidden ");
        reading::lines(self.text()).filter(counts).eq(reading::lines(&printed).filter(counts))
    }
}

type Outcome = Result<Reading, ReadError>;

/// What makes a reading hard to believe.
#[derive(Default)]
struct Flaws {
    errors: usize,
    is_empty: bool,
    /// Warnings such as that an `ε` stands among other symbols.
    stray_empty_words: usize,
    /// Rules that nobody writes: repeats, `A -> A`, and those whose brackets do not balance.
    oddities: usize,
}

impl Flaws {
    fn of(outcome: &Outcome) -> Self {
        let Reading { grammar, diagnostics, .. } = match outcome {
            Ok(reading) => reading,
            Err(ReadError::Invalid(errors)) => {
                return Self { errors: errors.len(), ..Self::default() };
            }
            Err(_) => return Self { errors: usize::MAX, ..Self::default() },
        };
        let count = |problem| diagnostics.iter().filter(|each| each.problem() == problem).count();
        let is_odd = |rule: &Rule<'_>| {
            rule.rhs() == [Symbol::from(rule.lhs())] || !is_balanced(grammar, rule.rhs())
        };
        Self {
            errors: 0,
            is_empty: analysis::is_empty(grammar),
            stray_empty_words: count(Problem::DoubtfulEmptyWord),
            oddities: count(Problem::RepeatedRule) + grammar.rules().filter(is_odd).count(),
        }
    }
}

fn is_balanced(grammar: &Grammar, rhs: &[Symbol]) -> bool {
    let mut depth = 0isize;
    for terminal in rhs.iter().filter_map(|symbol| symbol.as_terminal()) {
        depth += bracket_depth(&grammar.terminal(terminal).first_token());
    }
    depth == 0
}

/// How many more brackets a text opens than it closes.
fn bracket_depth(text: &str) -> isize {
    text.matches(['(', '[', '{']).count() as isize - text.matches([')', ']', '}']).count() as isize
}
