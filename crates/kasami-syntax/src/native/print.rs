//! Writing the native notation.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use kasami_core::id::IdVec;
use kasami_core::reading::spellings::ARROWS;
use kasami_core::{
    Grammar, Limit, NonterminalId, Rule, Severity, Split, Symbol, Terminal, TerminalId,
};

use super::lexer::NO_NAME;
use super::names::{canonical, is_empty_word, is_packed_name, quoted_prefix};
use super::{Style, precedence};
use crate::escape::{escape, is_visible, looks_escaped};
use crate::{Diagnostic, ReadOptions, lexical, read};

/// Alternatives go on lines of their own once a line would be wider than this.
const WIDTH: usize = 100;

/// Displays a grammar, or parts of it, in the native notation. The whole always reads back as an
/// equal grammar.
///
/// ```
/// use kasami_syntax::{Printer, ReadOptions, Style, read};
///
/// let grammar = read("S -> 'a' S | 'S'", &ReadOptions::default())?.grammar;
/// // Packed, the terminal `S` would read back as the nonterminal.
/// let printer = Printer::new(&grammar, Style::Packed);
/// assert_eq!(printer.style(), Style::Quoted);
/// assert_eq!(printer.rule(grammar.rules().next().unwrap()).to_string(), "S -> 'a' S");
/// # Ok::<(), kasami_syntax::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer<'g> {
    grammar: &'g Grammar,
    style: Style,
    names: IdVec<NonterminalId, Cow<'g, str>>,
    terminals: IdVec<TerminalId, Cow<'g, str>>,
}

impl<'g> Printer<'g> {
    /// A printer in the style wished for if that is safe, and otherwise in the quoted style. It
    /// takes time linear in the grammar to find out, so keep the printer for all of its rules.
    pub fn new(grammar: &'g Grammar, wish: Style) -> Self {
        let wish = if is_for_source(grammar) { Style::Quoted } else { wish };
        let printer = Self::in_style(grammar, wish);
        if wish == Style::Quoted || printer.reads_back() {
            return printer;
        }
        Self::in_style(grammar, Style::Quoted)
    }

    /// The style that it prints in.
    pub fn style(&self) -> Style {
        self.style
    }

    /// One symbol of the grammar.
    pub fn symbol(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &self.names[nonterminal],
        }
    }

    /// Some symbols of the grammar, such as `aSb`; `ε` if there are none.
    pub fn symbols(&self, symbols: &[Symbol]) -> impl Display {
        fmt::from_fn(move |out| {
            let Some((&first, rest)) = symbols.split_first() else { return out.write_char('ε') };
            let gap = if self.style == Style::Packed { "" } else { " " };
            out.write_str(self.symbol(first))?;
            rest.iter().try_for_each(|&symbol| write!(out, "{gap}{}", self.symbol(symbol)))
        })
    }

    /// One rule of the grammar with its weight, such as `S -> aSb`, and no line end.
    pub fn rule(&self, rule: Rule<'_>) -> impl Display {
        fmt::from_fn(move |out| {
            write!(
                out,
                "{} -> {}{}",
                self.symbol(rule.lhs()),
                self.symbols(rule.rhs()),
                weight(rule)
            )
        })
    }

    /// A right side with its marks, which count only where precedence chooses.
    fn alternative(&self, rule: Rule<'_>) -> impl Display {
        fmt::from_fn(move |out| {
            let precedence = self.grammar.precedence();
            let actions = if precedence.chooses() { precedence.actions(rule.id()) } else { &[] };
            let mut done = 0;
            for (nth, &position) in actions.iter().enumerate() {
                let gap = if nth == 0 { "" } else { " " };
                match &rule.rhs()[done..position] {
                    [] => write!(out, "{gap}%action")?,
                    symbols => write!(out, "{gap}{} %action", self.symbols(symbols))?,
                }
                done = position;
            }
            match &rule.rhs()[done..] {
                rest if actions.is_empty() => self.symbols(rest).fmt(out)?,
                [] => {}
                rest => write!(out, " {}", self.symbols(rest))?,
            }
            if let Some(token) = precedence.named_by(rule.id()).filter(|_| precedence.chooses()) {
                write!(out, " %prec {}", precedence::spelling(token))?;
            }
            weight(rule).fmt(out)
        })
    }

    pub(super) fn in_style(grammar: &'g Grammar, style: Style) -> Self {
        let name = |id| match style {
            Style::Quoted => quoted_name(grammar.name(id)),
            _ => grammar.name(id).into(),
        };
        let bare = lexical::bare_tokens(grammar);
        let terminal = |id| match grammar.terminal(id) {
            Terminal::Token(token) if style != Style::Quoted || bare.contains(&**token) => {
                Cow::Borrowed(&**token)
            }
            terminal => quoted_terminal(terminal).into(),
        };
        let (names, terminals) =
            (grammar.nonterminals().map(name), grammar.terminals().map(terminal));
        Self { grammar, style, names: names.collect(), terminals: terminals.collect() }
    }

    /// Only the reader knows all that could go wrong without quotes, so it is asked.
    fn reads_back(&self) -> bool {
        let grammar = self.grammar;
        let is_bare = |id| matches!(grammar.terminal(id), Terminal::Token(token) if token.chars().all(is_visible));
        let mut options = ReadOptions::default();
        options.limits = options.limits.with(Limit::FileSize, u32::MAX.into());
        grammar.used_terminals().all(is_bare)
            && grammar.used_nonterminals().all(|id| {
                let name = grammar.name(id);
                name.chars().all(is_visible)
                    && (self.style != Style::Packed || is_packed_name(name))
            })
            && read(&self.to_string(), &options).is_ok_and(|reading| {
                reading.grammar == *grammar
                    && !reading.diagnostics.iter().any(urges_another_reading)
            })
    }

    fn write_directives(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar;
        let shows_quotes =
            grammar.used_terminals().any(|id| self.terminals[id].starts_with(['\'', '"']));
        let is_unclear = !shows_quotes || is_for_source(grammar);
        if self.style == Style::Quoted && is_unclear && grammar.rules().len() > 0 {
            writeln!(out, "%style quoted")?;
        }
        if grammar.rules_of(grammar.start()).len() == 0 {
            writeln!(out, "%start {}", self.symbol(grammar.start()))?;
        }
        let usual = Split::infer(grammar.used_terminals().map(|id| grammar.terminal(id)));
        if grammar.split() != usual && grammar.lexer().is_none() {
            writeln!(
                out,
                "%split {}",
                if grammar.split() == Split::Words { "words" } else { "chars" }
            )?;
        }
        if let Some(token) = grammar.unknown() {
            writeln!(out, "%unknown '{token}'")?;
        }
        if let Some(mark) = grammar.annotation_mark() {
            writeln!(out, "%annotation '{mark}'")?;
        }
        if grammar.precedence().chooses() {
            precedence::write_directives(grammar.precedence(), out)?;
        }
        lexical::write_directives(grammar, out)?;
        let hidden: Vec<&str> = (grammar.used_nonterminals().filter(|&id| grammar.is_hidden(id)))
            .map(|id| self.symbol(id))
            .collect();
        hidden.chunks(8).try_for_each(|names| writeln!(out, "%hidden {}", names.join(" ")))
    }

    fn write_rules_of(&self, lhs: NonterminalId, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.symbol(lhs);
        let indent = name.chars().count().min(WIDTH / 2) + 2;
        let mut column = 0;
        for rule in self.grammar.rules_of(lhs) {
            let alternative = self.alternative(rule).to_string();
            let width = alternative.chars().count();
            if column == 0 {
                write!(out, "{name} -> {alternative}")?;
                column = indent + 2 + width;
            } else if column + 3 + width > WIDTH {
                write!(out, "\n{:indent$}| {alternative}", "")?;
                column = indent + 2 + width;
            } else {
                write!(out, " | {alternative}")?;
                column += 3 + width;
            }
        }
        writeln!(out)
    }
}

/// Writes the start symbol's rules, and then the others' in the order of their first rules.
impl Display for Printer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_directives(out)?;
        left_sides(self.grammar).try_for_each(|lhs| self.write_rules_of(lhs, out))
    }
}

/// The reader would not know such a text for the printer's own, so its style is spelled out.
fn is_for_source(grammar: &Grammar) -> bool {
    grammar.lexer().is_some() || !grammar.order().is_empty()
}

fn urges_another_reading(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Warning
        && (diagnostic.problem().is_doubt()
            || diagnostic.settings().any(|setting| setting.name() == "lenient"))
}

/// The nonterminals that have rules, in the order for printing.
pub(crate) fn left_sides(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    let mut is_done = grammar.per_nonterminal(false);
    (grammar.rules_of(grammar.start()).chain(grammar.rules()).map(Rule::lhs))
        .filter(move |&lhs| !std::mem::replace(&mut is_done[lhs], true))
}

fn weight(rule: Rule<'_>) -> impl Display {
    // `Debug` always writes a point or an exponent, which tells a weight from a class.
    fmt::from_fn(move |out| {
        rule.weight().map_or(Ok(()), |weight| write!(out, " [{:?}]", weight.get()))
    })
}

fn quoted_name(name: &str) -> Cow<'_, str> {
    let stem = name.trim_end_matches('\'');
    let is_plain = !stem.is_empty()
        && quoted_prefix(stem) == stem
        && canonical(name) == name
        && !is_empty_word(name)
        && !ARROWS.iter().any(|arrow| name.contains(arrow));
    match name {
        _ if is_plain => name.into(),
        "" => format!("`{NO_NAME}`").into(),
        _ => format!("`{}`", escape(name, &['`', ' ', ';', '#'])).into(),
    }
}

fn quoted_terminal(terminal: &Terminal) -> String {
    let Terminal::Token(token) = terminal else {
        let class = terminal.to_string();
        // `[13]` would be a weight.
        if class[1..class.len() - 1].trim().parse::<f64>().is_ok() {
            let first = class.chars().nth(1).unwrap_or_default();
            return format!("[{}{}", escape(&class[1..2], &[first]), &class[2..]);
        }
        return class;
    };
    let is_plain = token.chars().all(is_visible)
        && !looks_escaped(token)
        && !(token.contains(';') && ARROWS.iter().any(|arrow| token.contains(arrow)));
    match ['\'', '"'].into_iter().find(|&quote| is_plain && !token.contains(quote)) {
        Some(quote) => format!("{quote}{token}{quote}"),
        None => format!("$'{}'", escape(token, &['\'', ';'])),
    }
}
