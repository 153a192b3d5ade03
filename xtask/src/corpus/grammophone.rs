//! Nullable, FIRST, FOLLOW, useless symbols, LL(1) and the LR classes agree with Grammophone's answers.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use kasami_core::analysis::{self, Lookahead, Next, NonterminalSet};
use kasami_core::{Grammar, GrammarBuilder, Limits, NonterminalId, Symbol};
use kasami_language::LrClass;
use serde::Deserialize;

use super::text;

type Names = BTreeSet<String>;
type Pairs = BTreeSet<(String, String)>;

#[derive(Deserialize)]
struct Example {
    /// Each is a left side, and then its right side.
    productions: Vec<Vec<String>>,
    start: String,
    nonterminals: Names,
    nullable: Names,
    first: Pairs,
    follow: Pairs,
    unreachable: Names,
    unrealizable: Names,
    classification: BTreeMap<String, Verdict>,
}

#[derive(Deserialize)]
struct Verdict {
    member: bool,
}

pub(super) fn check(corpus: &Path) -> Result<String> {
    let examples: BTreeMap<String, Example> =
        serde_json::from_str(&text(&corpus.join("grammophone/examples.json"))?)?;
    ensure!(!examples.is_empty(), "there are no examples");
    for (name, example) in &examples {
        example.compare().with_context(|| name.clone())?;
    }
    Ok(format!(
        "{} grammars agree on nullable, FIRST, FOLLOW, useless symbols, LL(1) and the LR classes",
        examples.len()
    ))
}

impl Example {
    fn compare(&self) -> Result<()> {
        let grammar = &self.grammar();
        let lookahead = Lookahead::new(grammar, &Limits::default())?;
        let names = |set: NonterminalSet, is_member: bool| -> Names {
            let chosen = grammar.nonterminals().filter(|&id| set.contains(id) == is_member);
            chosen.map(|id| grammar.name(id).into()).collect()
        };
        let pairs = |set: fn(&Lookahead, NonterminalId) -> &[Next]| -> Pairs {
            let pair = |id, next| match next {
                Next::Terminal(next) => {
                    (grammar.name(id).into(), grammar.terminal(next).to_string())
                }
                Next::End => (grammar.name(id).into(), "Grammar.END".into()),
            };
            let of = |id| set(&lookahead, id).iter().map(move |&next| pair(id, next));
            grammar.nonterminals().flat_map(of).collect()
        };
        agree("nullable", &names(analysis::nullable(grammar), true), &self.nullable)?;
        agree("unreachable", &names(analysis::reachable(grammar), false), &self.unreachable)?;
        agree("unproductive", &names(analysis::generating(grammar), false), &self.unrealizable)?;
        agree("FIRST", &pairs(Lookahead::first), &self.first)?;
        agree("FOLLOW", &pairs(Lookahead::follow), &self.follow)?;
        // Grammophone also refuses a cycle that derives no word, and so causes no conflict.
        let is_ll1 = analysis::ll1_conflicts(grammar, &lookahead).next().is_none()
            && analysis::UnitGraph::new(grammar).cycles().is_empty();
        agree("LL(1)", &Some(is_ll1), &self.is_in("ll1"))?;
        // Its LR classes count useless rules too. That matters to one example, which has no other.
        let own = LrClass::of(grammar, &Limits::default())?;
        LrClass::ALL.iter().try_for_each(|&class| {
            let is_within =
                own.as_ref().is_ok_and(|&own| own <= class) && !analysis::is_empty(grammar);
            agree(class.name(), &Some(is_within), &self.is_in(class.name()))
        })
    }

    fn is_in(&self, class: &str) -> Option<bool> {
        self.classification.get(class).map(|verdict| verdict.member)
    }

    fn grammar(&self) -> Grammar {
        let mut builder = GrammarBuilder::new();
        let start = builder.nonterminal(&self.start);
        for (lhs, rhs) in self.productions.iter().filter_map(|rule| rule.split_first()) {
            let symbol = |name: &String| {
                if self.nonterminals.contains(name) {
                    Symbol::from(builder.nonterminal(name))
                } else {
                    builder.token(name).into()
                }
            };
            let rhs: Vec<Symbol> = rhs.iter().map(symbol).collect();
            let lhs = builder.nonterminal(lhs);
            builder.rule(lhs, rhs);
        }
        builder.build(start)
    }
}

fn agree<T: PartialEq + Debug>(what: &str, ours: &T, theirs: &T) -> Result<()> {
    ensure!(ours == theirs, "{what} is {ours:?}, and Grammophone has {theirs:?}");
    Ok(())
}
