//! A grammar's precedence as JSON, out and in.

use kasami_core::{Associativity, ConflictCounts, Level, Precedence};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `levels`")]
pub(super) struct PrecedenceJson {
    levels: Vec<LevelJson>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    strict: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<CountsJson>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum LevelJson {
    Left(Vec<String>),
    Right(Vec<String>),
    Nonassoc(Vec<String>),
    Precedence(Vec<String>),
}

#[derive(Debug, Serialize, Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
struct CountsJson {
    shift_reduce: usize,
    reduce_reduce: usize,
}

impl PrecedenceJson {
    /// `None` if it takes away no tree.
    pub(super) fn new(precedence: &Precedence) -> Option<Self> {
        let level = |level: &Level| match level.associativity {
            Associativity::Left => LevelJson::Left(level.tokens.clone()),
            Associativity::Right => LevelJson::Right(level.tokens.clone()),
            Associativity::Neither => LevelJson::Nonassoc(level.tokens.clone()),
            Associativity::Unsettled => LevelJson::Precedence(level.tokens.clone()),
        };
        let counts = |ConflictCounts { shift_reduce, reduce_reduce }| CountsJson {
            shift_reduce,
            reduce_reduce,
        };
        precedence.chooses().then(|| Self {
            levels: precedence.levels.iter().map(level).collect(),
            strict: precedence.is_strict,
            expect: precedence.expected.map(counts),
        })
    }

    pub(super) fn fill(self, precedence: &mut Precedence) {
        for level in self.levels {
            precedence.levels.push(match level {
                LevelJson::Left(tokens) => Level::new(Associativity::Left, tokens),
                LevelJson::Right(tokens) => Level::new(Associativity::Right, tokens),
                LevelJson::Nonassoc(tokens) => Level::new(Associativity::Neither, tokens),
                LevelJson::Precedence(tokens) => Level::new(Associativity::Unsettled, tokens),
            });
        }
        precedence.is_strict = self.strict;
        precedence.expected = self.expect.map(|CountsJson { shift_reduce, reduce_reduce }| {
            ConflictCounts { shift_reduce, reduce_reduce }
        });
    }
}
