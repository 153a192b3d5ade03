//! A grammar as JSON, out and in.

use std::borrow::Cow;
use std::collections::HashSet;

use kasami_core::{
    CharClass, Grammar, GrammarBuilder, Leniency, LexerRules, NonterminalId, Order, Problem, Rule,
    Split, Symbol, Terminal, Weight, analysis,
};
use kasami_syntax::{Diagnostic, ReadError, ReadOptions, Undefined};
use serde::{Deserialize, Serialize};

use super::lexer::{LexerJson, OrderJson, check_lexer};
use super::precedence::PrecedenceJson;

/// The JSON form of a grammar. Unknown fields beside `start` and `rules`, such as a trace, are
/// passed over.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "an object with `start` and `rules`")]
pub struct GrammarJson<'g> {
    start: Cow<'g, str>,
    /// Left out where the terminals imply it.
    #[serde(skip_serializing_if = "Option::is_none")]
    split: Option<SplitJson>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    hidden: Vec<Cow<'g, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown: Option<Cow<'g, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    annotation_mark: Option<char>,
    #[serde(skip_serializing_if = "Option::is_none")]
    precedence: Option<PrecedenceJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<OrderJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lexer: Option<LexerJson>,
    rules: Vec<RuleJson<'g>>,
}

#[derive(Debug, Serialize, Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SplitJson {
    Chars,
    Words,
}

impl SplitJson {
    /// A split, unless the terminals imply it.
    pub(crate) fn new<'a>(
        split: Split,
        terminals: impl Iterator<Item = &'a Terminal>,
    ) -> Option<Self> {
        let written = if split == Split::Words { Self::Words } else { Self::Chars };
        (split != Split::infer(terminals)).then_some(written)
    }
}

impl From<SplitJson> for Split {
    fn from(split: SplitJson) -> Self {
        match split {
            SplitJson::Chars => Self::Chars,
            SplitJson::Words => Self::Words,
        }
    }
}

/// The JSON form of a rule.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a rule, with `lhs` and `rhs`")]
pub(crate) struct RuleJson<'g> {
    lhs: Cow<'g, str>,
    rhs: Vec<SymbolJson<'g>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<WeightJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prec: Option<Cow<'g, str>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    actions: Vec<usize>,
}

#[derive(Debug, Serialize, Deserialize)]
enum SymbolJson<'g> {
    #[serde(rename = "t")]
    Token(Cow<'g, str>),
    #[serde(rename = "n")]
    Nonterminal(Cow<'g, str>),
    #[serde(rename = "class")]
    Class(ClassJson),
}

impl<'g> GrammarJson<'g> {
    /// The form of a grammar.
    pub fn new(grammar: &'g Grammar) -> Self {
        let terminals = grammar.used_terminals().map(|id| grammar.terminal(id));
        let hidden = grammar.used_nonterminals().filter(|&id| grammar.is_hidden(id));
        Self {
            start: grammar.name(grammar.start()).into(),
            split: SplitJson::new(grammar.split(), terminals),
            hidden: hidden.map(|id| grammar.name(id).into()).collect(),
            unknown: grammar.unknown().map(Cow::from),
            annotation_mark: grammar.annotation_mark(),
            precedence: PrecedenceJson::new(grammar.precedence()),
            order: OrderJson::new(grammar.order()),
            lexer: grammar.lexer().map(LexerJson::from),
            rules: grammar.rules().map(|rule| RuleJson::new(grammar, rule)).collect(),
        }
    }
}

impl<'g> RuleJson<'g> {
    pub(crate) fn new(grammar: &'g Grammar, rule: Rule<'g>) -> Self {
        let weight = rule.weight().map(WeightJson);
        let mut json = Self { weight, ..Self::unweighted(grammar, rule.lhs(), rule.rhs()) };
        if grammar.precedence().chooses() {
            json.prec = grammar.precedence().named_by(rule.id()).map(Cow::from);
            json.actions = grammar.precedence().actions(rule.id()).to_vec();
        }
        json
    }

    /// A rule over the grammar's symbols, which need not be one of its rules.
    pub(crate) fn unweighted(grammar: &'g Grammar, lhs: NonterminalId, rhs: &[Symbol]) -> Self {
        let symbol = |&symbol| match symbol {
            Symbol::Nonterminal(id) => SymbolJson::Nonterminal(grammar.name(id).into()),
            Symbol::Terminal(id) => match grammar.terminal(id) {
                Terminal::Token(token) => SymbolJson::Token(Cow::Borrowed(token)),
                Terminal::Class(class) => SymbolJson::Class(ClassJson(class.clone())),
            },
        };
        Self {
            lhs: grammar.name(lhs).into(),
            rhs: rhs.iter().map(symbol).collect(),
            weight: None,
            prec: None,
            actions: Vec::new(),
        }
    }
}

/// Reads a grammar, with its warnings.
pub(crate) fn read(
    text: &str,
    options: &ReadOptions,
) -> Result<(Grammar, Vec<Diagnostic>), ReadError> {
    let invalid = |error| ReadError::Invalid(vec![error]);
    let json: GrammarJson<'_> = serde_json::from_str(text)
        .map_err(|error| invalid(locate(text, &error, "a grammar", EXAMPLE)))?;
    let defined: HashSet<&str> = json.rules.iter().map(|rule| &*rule.lhs).collect();
    if let Some(start) = options.start.as_deref().filter(|start| !defined.contains(start)) {
        return Err(invalid(
            Problem::Undefined.error(format!("the start symbol `{start}` has no rules")),
        ));
    }

    let is_token = |name: &str| options.undefined == Undefined::Terminal && !defined.contains(name);
    let mut builder = GrammarBuilder::new();
    let start = builder.nonterminal(options.start.as_deref().unwrap_or(&json.start));
    for rule in &json.rules {
        let lhs = builder.nonterminal(&rule.lhs);
        let symbol = |symbol: &SymbolJson<'_>| match symbol {
            SymbolJson::Nonterminal(name) if !is_token(name) => {
                Symbol::from(builder.nonterminal(name))
            }
            SymbolJson::Nonterminal(token) | SymbolJson::Token(token) => {
                builder.token(token).into()
            }
            SymbolJson::Class(ClassJson(class)) => builder.terminal(class.clone()).into(),
        };
        let rhs: Vec<Symbol> = rule.rhs.iter().map(symbol).collect();
        let mut draft = builder.rule(lhs, rhs).weight(rule.weight.map(|WeightJson(weight)| weight));
        for &position in &rule.actions {
            draft = draft.action_at(position);
        }
        if let Some(token) = rule.prec.as_ref().filter(|_| !options.ignore_precedence) {
            draft.precedence_of(token);
        }
    }
    if let Some(precedence) = json.precedence.filter(|_| !options.ignore_precedence) {
        precedence.fill(builder.precedence());
        builder.precedence().is_strict |= options.leniency == Leniency::Strict;
    }
    for name in &json.hidden {
        let hidden = builder.nonterminal(name);
        builder.hide(hidden);
    }
    if let Some(token) = &json.unknown {
        builder.set_unknown(token);
    }
    if let Some(mark) = json.annotation_mark {
        builder.set_annotation_mark(mark);
    }
    if let Some(split) = options.split.or(json.split.map(Split::from)) {
        builder.set_split(split);
    }
    if let Some(mut lexer) = json.lexer.filter(|_| options.split.is_none()).map(LexerRules::from) {
        // As in the native notation, a terminal that no rule of the lexer makes matches itself.
        let known: HashSet<String> = lexer.tokens().map(str::to_owned).collect();
        for symbol in json.rules.iter().flat_map(|rule| &rule.rhs) {
            match symbol {
                SymbolJson::Nonterminal(name) if !is_token(name) => {}
                SymbolJson::Nonterminal(token) | SymbolJson::Token(token) => {
                    if !known.contains(&**token) {
                        lexer.literals.insert(token.to_string());
                    }
                }
                SymbolJson::Class(_) => {
                    let error =
                        Problem::InvalidValue.error("a grammar with a lexer has no classes");
                    return Err(invalid(error.with_hint("make the class a rule of the lexer")));
                }
            }
        }
        check_lexer(&lexer, &options.limits)?;
        builder.set_lexer(lexer);
    }

    let (grammar, repeats) = builder.build_noting_repeats(start);
    let order = json.order.map(Order::from).unwrap_or_default();
    if let Some(message) = kasami_syntax::misfit(&order, &grammar) {
        return Err(invalid(Problem::InvalidValue.error(message)));
    }
    let grammar =
        grammar.with_order(if options.ignore_precedence { order.ignored() } else { order });
    let mut warnings = Vec::new();
    for repeat in repeats {
        let message = format!("`{}` is repeated", grammar.rule(repeat.rule));
        warnings.push(Problem::RepeatedRule.warning(message));
    }
    for undefined in analysis::undefined(&grammar) {
        let message = format!("`{}` has no rules, so it derives nothing", grammar.name(undefined));
        warnings.push(Problem::Undefined.warning(message));
    }
    Ok((grammar, warnings))
}

const EXAMPLE: &str = r#"{"start": "S", "rules": [{"lhs": "S", "rhs": [{"t": "a"}, {"n": "S"}]}]}"#;

/// Places an error in JSON that should have been like an example of some kind.
pub(crate) fn locate(
    text: &str,
    error: &serde_json::Error,
    kind: &str,
    example: &str,
) -> Diagnostic {
    let above: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = above + error.column().saturating_sub(1);
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    Problem::Syntax
        .error(format!("not {kind} in JSON: {message}"))
        .at(text.floor_char_boundary(at)..text.ceil_char_boundary(at + 1))
        .with_hint(format!("one looks like {example}"))
}

// Checking these two while they are read gives their errors a place.

#[derive(Debug, Serialize, Deserialize, Clone, Copy)]
#[serde(try_from = "f64", into = "f64")]
struct WeightJson(Weight);

impl TryFrom<f64> for WeightJson {
    type Error = &'static str;

    fn try_from(number: f64) -> Result<Self, Self::Error> {
        Weight::new(number).map(Self).ok_or("a weight cannot be negative")
    }
}

impl From<WeightJson> for f64 {
    fn from(WeightJson(weight): WeightJson) -> Self {
        weight.get()
    }
}

#[derive(Debug, Serialize, Deserialize, Clone)]
#[serde(try_from = "Vec<[u32; 2]>", into = "Vec<[u32; 2]>")]
pub(crate) struct ClassJson(pub(crate) CharClass);

impl TryFrom<Vec<[u32; 2]>> for ClassJson {
    type Error = &'static str;

    fn try_from(pairs: Vec<[u32; 2]>) -> Result<Self, Self::Error> {
        let range = |[first, last]: [u32; 2]| {
            Some(char::from_u32(first)?..=char::from_u32(last)?).filter(|range| !range.is_empty())
        };
        let ranges: Option<Vec<_>> = pairs.into_iter().map(range).collect();
        ranges
            .and_then(CharClass::new)
            .map(Self)
            .ok_or("a class is one or more [first, last] code points")
    }
}

impl From<ClassJson> for Vec<[u32; 2]> {
    fn from(ClassJson(class): ClassJson) -> Self {
        class.ranges().map(|range| [u32::from(*range.start()), u32::from(*range.end())]).collect()
    }
}
