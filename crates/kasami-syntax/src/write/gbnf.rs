//! Writing GBNF that llama.cpp and llguidance both read.

use kasami_core::id::IdVec;
use kasami_core::{
    CharClass, Grammar, GrammarBuilder, NonterminalId, Problem, Split, Symbol, Terminal, analysis,
};

use super::WriteError;
use super::layout::push_rule;
use super::names::{Namer, Spelling};
use super::shorthand::{Expr, definitions};
use crate::Diagnostic;
use crate::escape::escape;
use crate::extended::Count;
use crate::gbnf::llama::long_chain;

pub(super) fn write(
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String, WriteError> {
    if analysis::is_empty(grammar) {
        let message = "the language is empty, and GBNF cannot say so".to_owned();
        return Err(WriteError::inexpressible(
            message,
            "`kasami check` names the nonterminals that derive no word",
        ));
    }
    if let Some(&undefined) = analysis::undefined(grammar).first() {
        return Err(WriteError::Undefined(grammar.name(undefined).to_owned()));
    }
    let definitions = definitions(grammar);
    let expanded = expand(grammar, &definitions);
    if let Some(group) = analysis::left_recursive_groups(&expanded).first() {
        return Err(WriteError::LeftRecursive(expanded.name(group[0]).to_owned()));
    }
    diagnostics.extend(long_chain(&expanded).map(|message| Problem::Incompatible.warning(message)));

    let mut namer = Namer::new(Spelling {
        starts: |first| first.is_ascii_alphabetic(),
        continues: |next| next.is_ascii_alphanumeric() || next == '-',
        joiner: '-',
        // llguidance changes the case of names, and the way that their words are joined.
        key: |name| name.replace('-', "").to_ascii_lowercase(),
    });
    namer.take("root");
    // llguidance's name for `root`.
    namer.take("start");
    let is_root = |id| id == grammar.start() && grammar.name(id) == "root";
    let names = namer.name_all(grammar, |id| is_root(id).then(|| "root".to_owned()), diagnostics);
    let writer = Writer { grammar, names };

    let mut text = String::new();
    if !is_root(grammar.start()) {
        text = format!("root ::= {}\n", writer.names[grammar.start()]);
    }
    for (lhs, body) in &definitions {
        let alternatives =
            body.alternatives().iter().map(|alternative| writer.items(alternative).join(" "));
        push_rule(
            &mut text,
            &format!("{} ::= ", writer.names[*lhs]),
            alternatives,
            " | ",
            " |\n    ",
        );
    }
    Ok(text)
}

/// The rules as llama.cpp has them, once it has made `x*` into `H → x H | ε`.
pub(crate) fn as_llama_expands_it(grammar: &Grammar) -> Grammar {
    expand(grammar, &definitions(grammar))
}

fn expand(grammar: &Grammar, definitions: &[(NonterminalId, Expr)]) -> Grammar {
    fn symbol(expr: &Expr, owner: &str, builder: &mut GrammarBuilder) -> Symbol {
        let (bodies, count) = match expr {
            &Expr::Symbol(symbol) => return symbol,
            Expr::Repeat(body, count) => (std::slice::from_ref(&**body), *count),
            _ => (expr.alternatives(), Count::exactly(1)),
        };
        let helper = builder.fresh_nonterminal(owner);
        for body in bodies {
            let rhs: Vec<Symbol> =
                body.parts().iter().map(|part| symbol(part, owner, builder)).collect();
            builder.rule(
                helper,
                rhs.iter().copied().chain(count.max.is_none().then_some(helper.into())),
            );
            builder.rule(helper, rhs.into_iter().filter(|_| count.min > 0));
        }
        helper.into()
    }

    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for (lhs, body) in definitions {
        for alternative in body.alternatives() {
            let rhs: Vec<Symbol> = alternative
                .parts()
                .iter()
                .map(|part| symbol(part, grammar.name(*lhs), &mut builder))
                .collect();
            builder.rule(*lhs, rhs);
        }
    }
    builder.build(grammar.start())
}

struct Writer<'g> {
    grammar: &'g Grammar,
    names: IdVec<NonterminalId, String>,
}

impl Writer<'_> {
    /// The items of a sequence, with neighbouring text joined. There is at least one.
    fn items(&self, expr: &Expr) -> Vec<String> {
        let runs = expr
            .parts()
            .chunk_by(|one, next| self.token(one).is_some() && self.token(next).is_some());
        let items: Vec<String> = runs.map(|run| self.item(run)).collect();
        if items.is_empty() { vec!["\"\"".to_owned()] } else { items }
    }

    fn token(&self, expr: &Expr) -> Option<&str> {
        let Expr::Symbol(Symbol::Terminal(id)) = *expr else { return None };
        let Terminal::Token(token) = self.grammar.terminal(id) else { return None };
        Some(token)
    }

    /// A run of tokens, or one of anything else.
    fn item(&self, run: &[Expr]) -> String {
        let gap = if self.grammar.split() == Split::Words { " " } else { "" };
        match run[0] {
            Expr::Symbol(Symbol::Nonterminal(id)) => self.names[id].clone(),
            Expr::Symbol(Symbol::Terminal(id)) => match self.grammar.terminal(id) {
                Terminal::Class(members) if gap.is_empty() => class(members),
                Terminal::Class(members) => format!("({} \"{gap}\")", class(members)),
                Terminal::Token(_) => {
                    let text = run
                        .iter()
                        .filter_map(|part| self.token(part))
                        .flat_map(|token| [token, gap]);
                    format!(
                        "\"{}\"",
                        text.flat_map(str::chars)
                            .map(|next| character(next, &['"']))
                            .collect::<String>()
                    )
                }
            },
            Expr::Sequence(_) | Expr::Choice(_) => {
                let alternatives =
                    run[0].alternatives().iter().map(|each| self.items(each).join(" "));
                format!("({})", alternatives.collect::<Vec<_>>().join(" | "))
            }
            Expr::Repeat(ref body, count) => match &self.items(body)[..] {
                [only] if !matches!(**body, Expr::Repeat(..)) => format!("{only}{}", suffix(count)),
                items => format!("({}){}", items.join(" "), suffix(count)),
            },
        }
    }
}

fn suffix(count: Count) -> String {
    match count {
        Count::ANY => "*".to_owned(),
        Count::SOME => "+".to_owned(),
        Count::OPTIONAL => "?".to_owned(),
        Count { min, max: None } => format!("{{{min},}}"),
        Count { min, max: Some(max) } if min == max => format!("{{{min}}}"),
        Count { min, max: Some(max) } => format!("{{{min},{max}}}"),
    }
}

fn class(class: &CharClass) -> String {
    let (opener, listed) = match class.complement() {
        // llguidance's `.` leaves out the line feed.
        None => return r#"([^\n] | "\n")"#.to_owned(),
        Some(others) if class.contains(char::MAX) => ("[^", others),
        Some(_) => ("[", class.clone()),
    };
    let member = |member| character(member, &['[', ']', '^', '-']);
    let ranges = listed.ranges().map(|range| match range.into_inner() {
        (first, last) if first == last => member(first),
        (first, last) => format!("{}-{}", member(first), member(last)),
    });
    format!("{opener}{}]", ranges.collect::<String>())
}

fn character(character: char, special: &[char]) -> String {
    match character {
        // llguidance drops the leading zeros of `\u0100` and `\U0001F600`, and then misreads them.
        '\u{100}'..='\u{fff}' | '\u{10000}'.. => character.into(),
        _ => escape(character.encode_utf8(&mut [0; 4]), special),
    }
}
