//! Writing ABNF.

use kasami_core::id::IdVec;
use kasami_core::{CharClass, Grammar, NonterminalId, Split, Symbol, Terminal};

use super::layout::push_rule;
use super::names::{Namer, Spelling};
use super::shorthand::{Expr, definitions};
use crate::Diagnostic;
use crate::abnf::core_rules;
use crate::extended::Count;

pub(super) fn write(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> String {
    let mut namer = Namer::new(Spelling {
        starts: |first| first.is_ascii_alphabetic(),
        continues: |next| next.is_ascii_alphanumeric() || next == '-',
        joiner: '-',
        key: str::to_ascii_uppercase,
    });
    for core in core_rules::names() {
        namer.take(core);
    }
    let is_core = |id| id != grammar.start() && is_core_rule(grammar, id);
    let names =
        namer.name_all(grammar, |id| is_core(id).then(|| grammar.name(id).to_owned()), diagnostics);
    let writer = Writer { grammar, names };

    let mut text = String::new();
    if grammar.rules_of(grammar.start()).len() == 0 {
        text = format!("{0} = {0}\n", writer.names[grammar.start()]);
    }
    for (lhs, body) in definitions(grammar).iter().filter(|&&(lhs, _)| !is_core(lhs)) {
        let alternatives =
            body.alternatives().iter().map(|alternative| writer.elements(alternative).join(" "));
        push_rule(
            &mut text,
            &format!("{} = ", writer.names[*lhs]),
            alternatives,
            " / ",
            "\n    / ",
        );
    }
    text
}

/// Whether a nonterminal has the name and the meaning of a core rule, and so needs no definition.
fn is_core_rule(grammar: &Grammar, id: NonterminalId) -> bool {
    let expected = match grammar.name(id) {
        "CRLF" => vec![Terminal::from('\r'), Terminal::from('\n')],
        name => core_rules::class(name).map(Terminal::from).into_iter().collect(),
    };
    let terminal = |part: &Symbol| part.as_terminal().map(|id| grammar.terminal(id));
    !expected.is_empty()
        && grammar.rules_of(id).len() == 1
        && grammar
            .rules_of(id)
            .all(|rule| rule.rhs().iter().map(terminal).eq(expected.iter().map(Some)))
}

struct Writer<'g> {
    grammar: &'g Grammar,
    names: IdVec<NonterminalId, String>,
}

/// A part of a concatenation, before neighbouring text is joined.
enum Piece {
    /// Text with letters that must keep their case.
    Exact(String),
    /// Text with letters of either case.
    Caseless(String),
    /// Text with no letters.
    Plain(String),
    Other(String),
}

impl Writer<'_> {
    /// The elements of a concatenation. There is at least one.
    fn elements(&self, expr: &Expr) -> Vec<String> {
        use Piece::{Caseless, Exact, Other, Plain};
        let joins = self.grammar.split() != Split::Words;
        let mut pieces: Vec<Piece> = Vec::new();
        for piece in expr.parts().iter().map(|part| self.piece(part)) {
            let joined = match (pieces.last_mut().filter(|_| joins), &piece) {
                (Some(Exact(text) | Plain(text)), Exact(more)) => {
                    Exact(std::mem::take(text) + more)
                }
                (Some(Caseless(text) | Plain(text)), Caseless(more)) => {
                    Caseless(std::mem::take(text) + more)
                }
                (Some(Exact(text) | Caseless(text) | Plain(text)), Plain(more)) => {
                    text.push_str(more);
                    continue;
                }
                _ => {
                    pieces.push(piece);
                    continue;
                }
            };
            pieces.pop();
            pieces.push(joined);
        }
        if pieces.is_empty() {
            pieces.push(Plain(String::new()));
        }
        let spell = |piece| match piece {
            Exact(text) => format!("%s\"{text}\""),
            Caseless(text) | Plain(text) => format!("\"{text}\""),
            Other(element) => element,
        };
        pieces.into_iter().map(spell).collect()
    }

    fn piece(&self, expr: &Expr) -> Piece {
        Piece::Other(match *expr {
            Expr::Symbol(Symbol::Nonterminal(id)) => self.names[id].clone(),
            Expr::Symbol(Symbol::Terminal(id)) => match self.grammar.terminal(id) {
                Terminal::Token(token) => return token_piece(token),
                Terminal::Class(class) => return class_piece(class),
            },
            Expr::Sequence(_) | Expr::Choice(_) => format!("({})", self.alternation(expr)),
            Expr::Repeat(ref body, Count::OPTIONAL) => format!("[{}]", self.alternation(body)),
            Expr::Repeat(ref body, Count { min, max }) => {
                let bound =
                    |bound: Option<u64>| bound.map(|bound| bound.to_string()).unwrap_or_default();
                let count = if max == Some(min) {
                    min.to_string()
                } else {
                    format!("{}*{}", bound(Some(min).filter(|&min| min > 0)), bound(max))
                };
                match &self.elements(body)[..] {
                    [only] if !matches!(**body, Expr::Repeat(..)) => format!("{count}{only}"),
                    elements => format!("{count}({})", elements.join(" ")),
                }
            }
        })
    }

    fn alternation(&self, expr: &Expr) -> String {
        let alternatives = expr.alternatives().iter().map(|each| self.elements(each).join(" "));
        alternatives.collect::<Vec<_>>().join(" / ")
    }
}

fn token_piece(token: &str) -> Piece {
    if !token.chars().all(|next| matches!(next, ' '..='~') && next != '"') {
        let codes: Vec<String> =
            token.chars().map(|next| format!("{:02X}", u32::from(next))).collect();
        Piece::Other(format!("%x{}", codes.join(".")))
    } else if token.contains(char::is_alphabetic) {
        Piece::Exact(token.to_owned())
    } else {
        Piece::Plain(token.to_owned())
    }
}

fn class_piece(class: &CharClass) -> Piece {
    let lower = class.first().to_ascii_lowercase();
    if class.first().is_ascii_uppercase() && class.count() == 2 && class.contains(lower) {
        return Piece::Caseless(lower.into());
    }
    let ranges =
        class.ranges().map(|range| match (u32::from(*range.start()), u32::from(*range.end())) {
            (first, last) if first == last => format!("%x{first:02X}"),
            (first, last) => format!("%x{first:02X}-{last:02X}"),
        });
    let ranges: Vec<String> = ranges.collect();
    Piece::Other(if let [only] = &ranges[..] {
        only.clone()
    } else {
        format!("({})", ranges.join(" / "))
    })
}
