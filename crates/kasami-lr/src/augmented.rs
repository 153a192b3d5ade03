//! The grammar that an LR automaton is made from.

use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Grammar, GrammarBuilder, NonterminalId, Origin, Rule, RuleId, Symbol, Tree, analysis,
};

/// The useful rules of a grammar in their order, after a first rule `S' → S`. As in Bison, each
/// mid-rule action is a nonterminal `$@1`, `$@2`, … whose empty rule comes just before its host.
///
/// Symbols keep their ids, and rules do not. Every rule id in this crate is one of this grammar,
/// unless it is in a [`Tree`] or called written.
#[derive(Clone, Debug)]
pub struct Augmented {
    grammar: Grammar,
    written: IdVec<RuleId, Option<RuleId>>,
}

impl Augmented {
    pub(crate) fn new(original: &Grammar) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(original);
        let start = builder.fresh_nonterminal(&format!("{}'", original.name(original.start())));
        builder.rule(start, [original.start().into()]);
        let (mut written, mut action_count) = (vec![None], 0);
        for rule in analysis::useful_rules(original) {
            let origin = Origin::made_by("augment", [rule]);
            let mut rhs = rule.rhs().to_vec();
            for (earlier, position) in original.precedence().actions(rule.id()).iter().enumerate() {
                action_count += 1;
                let action = builder.fresh_nonterminal(&format!("$@{action_count}"));
                builder.rule(action, []).origin(origin);
                written.push(None);
                rhs.insert(position + earlier, action.into());
            }
            builder.rule(rule.lhs(), rhs).origin(origin);
            written.push(Some(rule.id()));
        }
        Self { grammar: builder.build(start), written: written.into() }
    }

    /// Its rules.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// `S' → S`, whose reduction is to accept.
    pub fn start_rule(&self) -> RuleId {
        RuleId::from_index(0)
    }

    /// The written rule that a rule stands for, unless it is the first or that of an action.
    pub fn written(&self, rule: RuleId) -> Option<RuleId> {
        self.written[rule]
    }

    /// The written rule that a rule stands for or, if it is an action's, stands in.
    pub fn host(&self, rule: RuleId) -> Option<RuleId> {
        self.grammar.rule(rule).origin().sources().next()
    }

    /// Whether a nonterminal stands for a mid-rule action.
    pub fn is_action(&self, nonterminal: NonterminalId) -> bool {
        nonterminal > self.grammar.start()
    }

    /// The tree, in the written rules, of the reductions that a parser made to accept a word.
    ///
    /// # Panics
    ///
    /// If they are not those of a whole tree.
    pub fn tree(&self, reductions: &[RuleId]) -> Tree {
        let is_child = |symbol: &&Symbol| matches!(symbol, Symbol::Nonterminal(_));
        let children = |rule: Rule<'_>| rule.rhs().iter().filter(is_child).count();
        // The reductions are in postorder, so a subtree is a run that ends in its root.
        let (mut starts, mut open) = (Vec::with_capacity(reductions.len()), Vec::new());
        for (at, &rule) in reductions.iter().enumerate() {
            let kept = open.len() - children(self.grammar.rule(rule));
            starts.push(open.get(kept).copied().unwrap_or(at));
            open.truncate(kept);
            open.push(starts[at]);
        }
        let (mut preorder, mut pending) = (Vec::new(), vec![reductions.len() - 1]);
        while let Some(node) = pending.pop() {
            preorder.extend(self.written[reductions[node]]);
            let mut end = node;
            while end > starts[node] {
                pending.push(end - 1);
                end = starts[end - 1];
            }
        }
        Tree::from_leftmost(preorder)
    }
}
