//! Where two trees of one word part.

use std::collections::BTreeSet;
use std::ops::Range;

use kasami_core::{Grammar, NonterminalId, RuleId, Symbol, Tree};
use rustc_hash::FxHashMap;

/// The first node that two trees share, and rewrite differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fork {
    /// The node's label. It may be [hidden](Grammar::is_hidden).
    pub nonterminal: NonterminalId,
    /// The positions of the tokens under the node.
    pub tokens: Range<usize>,
    /// The rule that each tree takes there. If it is the same, they share its tokens out differently.
    pub rules: [RuleId; 2],
    /// These, and each rule that one tree applies below the node where the other does not, in order.
    pub at_fault: Vec<RuleId>,
}

/// A node of a tree. Nodes are numbered as the tree's rules are.
struct Branch {
    rule: RuleId,
    tokens: Range<usize>,
    /// The first node that is not below this one.
    end: usize,
}

impl Fork {
    /// The trees must differ.
    pub(super) fn between(grammar: &Grammar, trees: &[Tree; 2]) -> Self {
        let [first, second] = &trees.each_ref().map(|tree| branches(grammar, tree));
        // Until the trees part, their nodes have the same numbers.
        let parts = |&node: &usize| {
            first[node].rule != second[node].rule || !cuts(first, node).eq(cuts(second, node))
        };
        let node = (0..first.len()).find(parts).expect("the trees differ");
        let rules = [first[node].rule, second[node].rule];

        let mut surplus = FxHashMap::<_, isize>::default();
        for (branches, sign) in [(first, 1), (second, -1)] {
            for branch in &branches[node..branches[node].end] {
                *surplus.entry((branch.rule, &branch.tokens)).or_default() += sign;
            }
        }
        let unmatched = surplus.into_iter().filter(|&(_, count)| count != 0);
        let at_fault: BTreeSet<RuleId> =
            unmatched.map(|((rule, _), _)| rule).chain(rules).collect();
        Self {
            nonterminal: grammar.rule(rules[0]).lhs(),
            tokens: first[node].tokens.clone(),
            rules,
            at_fault: at_fault.into_iter().collect(),
        }
    }
}

/// The tokens under each child of a node that is not a leaf.
fn cuts(branches: &[Branch], node: usize) -> impl Iterator<Item = &Range<usize>> {
    let child = move |at: usize| (at < branches[node].end).then(|| &branches[at]);
    std::iter::successors(child(node + 1), move |last| child(last.end)).map(|branch| &branch.tokens)
}

fn branches(grammar: &Grammar, tree: &Tree) -> Vec<Branch> {
    let (mut branches, mut open, mut position) = (Vec::new(), Vec::new(), 0);
    for &rule in tree.rules() {
        open.push((branches.len(), grammar.rule(rule).rhs().iter()));
        branches.push(Branch { rule, tokens: position..position, end: 0 });
        while let Some((node, unvisited)) = open.last_mut() {
            match unvisited.next() {
                Some(Symbol::Nonterminal(_)) => break,
                Some(Symbol::Terminal(_)) => position += 1,
                None => {
                    (branches[*node].tokens.end, branches[*node].end) = (position, branches.len());
                    open.pop();
                }
            }
        }
    }
    branches
}
