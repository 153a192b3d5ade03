//! A grammar's lexer and order as JSON, out and in.

use std::collections::BTreeSet;

use kasami_core::{Effect, LexerRule, LexerRules, Limits, ModeChange, Order, Problem, ReadError};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize, Default)]
#[serde(deny_unknown_fields, default, expecting = "an object with `literals` and `rules`")]
pub(super) struct LexerJson {
    literals: BTreeSet<String>,
    rules: Vec<RuleJson>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a lexer's rule, with `pattern` and `effect`")]
struct RuleJson {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    pattern: Option<String>,
    effect: EffectJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    changes: Vec<ChangeJson>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum EffectJson {
    Token(String),
    Skip,
    More,
    Fragment,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ChangeJson {
    Push(String),
    Pop,
    Mode(String),
}

#[derive(Debug, Serialize, Deserialize, Default)]
#[serde(deny_unknown_fields, default, expecting = "an object with `chooses`")]
pub(super) struct OrderJson {
    chooses: bool,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    right: BTreeSet<(String, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<String>,
}

impl From<&LexerRules> for LexerJson {
    fn from(lexer: &LexerRules) -> Self {
        let change = |change: &ModeChange| match change {
            ModeChange::Push(mode) => ChangeJson::Push(mode.clone()),
            ModeChange::Set(mode) => ChangeJson::Mode(mode.clone()),
            _ => ChangeJson::Pop,
        };
        let rule = |rule: &LexerRule| RuleJson {
            name: rule.name.clone(),
            pattern: rule.pattern.clone(),
            effect: match &rule.effect {
                Effect::Token(token) => EffectJson::Token(token.clone()),
                Effect::Skip => EffectJson::Skip,
                Effect::More => EffectJson::More,
                _ => EffectJson::Fragment,
            },
            mode: Some(rule.mode.clone()).filter(|mode| mode != LexerRule::FIRST_MODE),
            changes: rule.changes.iter().map(change).collect(),
        };
        Self { literals: lexer.literals.clone(), rules: lexer.rules.iter().map(rule).collect() }
    }
}

impl From<LexerJson> for LexerRules {
    fn from(json: LexerJson) -> Self {
        let mut lexer = Self::default();
        lexer.literals = json.literals;
        for RuleJson { name, pattern, effect, mode, changes } in json.rules {
            let effect = match effect {
                EffectJson::Token(token) => Effect::Token(token),
                EffectJson::Skip => Effect::Skip,
                EffectJson::More => Effect::More,
                EffectJson::Fragment => Effect::Fragment,
            };
            let mut rule = LexerRule::new(&name, pattern, effect);
            rule.mode = mode.unwrap_or(rule.mode);
            rule.changes.extend(changes.into_iter().map(|change| match change {
                ChangeJson::Push(mode) => ModeChange::Push(mode),
                ChangeJson::Pop => ModeChange::Pop,
                ChangeJson::Mode(mode) => ModeChange::Set(mode),
            }));
            lexer.rules.push(rule);
        }
        lexer
    }
}

/// Refuses what the native notation would refuse, or could not write.
pub(super) fn check_lexer(lexer: &LexerRules, limits: &Limits) -> Result<(), ReadError> {
    let refusal = |message: &str, hint: &str| {
        Err(ReadError::Invalid(vec![Problem::InvalidValue.error(message).with_hint(hint)]))
    };
    if lexer.literals.contains("") {
        return refusal("a literal of the lexer is empty", "a token has at least one character");
    }
    for rule in &lexer.rules {
        match (&rule.pattern, rule.token()) {
            (_, Some("")) => {
                return refusal("a token of the lexer has no name", "name it in `effect`");
            }
            (None, None) => {
                return refusal("a rule of the lexer has no pattern", "only a token may lack one");
            }
            (Some(pattern), _) if pattern.contains(['\n', '\r']) => {
                let hint = r"to match one, write `\\n` or `\\r` in the JSON string";
                return refusal("a pattern of the lexer holds a line break", hint);
            }
            _ => {}
        }
    }
    match kasami_lexer::check(lexer, limits)?.barren.first() {
        Some(barren) => refusal(&barren.message, "a pattern must match at least one character"),
        None => Ok(()),
    }
}

impl OrderJson {
    /// `None` if it says nothing.
    pub(super) fn new(order: &Order) -> Option<Self> {
        let (right, end) = (order.right_associative.clone(), order.end.clone());
        (!order.is_empty()).then_some(Self { chooses: order.chooses, right, end })
    }
}

impl From<OrderJson> for Order {
    fn from(json: OrderJson) -> Self {
        let mut order = Self::default();
        (order.chooses, order.right_associative, order.end) = (json.chooses, json.right, json.end);
        order
    }
}
