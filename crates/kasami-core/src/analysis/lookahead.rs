//! FIRST and FOLLOW sets.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{nullable, reachable};
use crate::id::IdVec;
use crate::{
    Grammar, Limit, LimitExceeded, Limits, NonterminalId, RuleId, Symbol, TerminalId, define_id,
};

/// What can come next in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Next {
    /// A token that this terminal matches.
    Terminal(TerminalId),
    /// The end of the word.
    End,
}

/// The FIRST and FOLLOW sets of a grammar. Each is sorted.
///
/// They are about sentential forms, as in the textbooks: a rule counts even if it derives no word,
/// and nothing follows a nonterminal that the start symbol does not reach. ε is in no set; ask
/// [`nullable`] instead.
#[derive(Clone, Debug)]
pub struct Lookahead {
    sets: IdVec<SetId, Vec<Next>>,
    first: IdVec<NonterminalId, SetId>,
    follow: IdVec<NonterminalId, SetId>,
    predict: IdVec<RuleId, SetId>,
}

define_id! {
    /// A set, which many may share.
    struct SetId;
}

/// A node is a set, with its own member if it has one. An edge leads to a set that it includes.
type Inclusions = DiGraph<Option<Next>, ()>;

impl Lookahead {
    /// Finds the sets, in time linear in the grammar times the size of the largest set.
    ///
    /// # Errors
    ///
    /// If they would take too much memory: they can be quadratic in the grammar.
    pub fn new(grammar: &Grammar, limits: &Limits) -> Result<Self, LimitExceeded> {
        let (nullable, reachable) = (nullable(grammar), reachable(grammar));
        let mut graph = Inclusions::new();
        let mut node = |member| graph.add_node(member);
        let end = node(Some(Next::End));
        let terminals: IdVec<TerminalId, _> =
            grammar.terminals().map(|id| node(Some(Next::Terminal(id)))).collect();
        let first: IdVec<NonterminalId, _> = grammar.nonterminals().map(|_| node(None)).collect();
        let follow: IdVec<NonterminalId, _> = grammar.nonterminals().map(|_| node(None)).collect();
        graph.add_edge(follow[grammar.start()], end, ());

        let first_of = |part| match part {
            Symbol::Terminal(id) => terminals[id],
            Symbol::Nonterminal(id) => first[id],
        };
        let mut predict = Vec::new();
        for rule in grammar.rules() {
            let leading = rule.rhs().iter().take_while(|&&part| nullable.contains_symbol(part));
            for &part in rule.rhs().iter().take(leading.count() + 1) {
                graph.add_edge(first[rule.lhs()], first_of(part), ());
            }
            let is_reached = reachable.contains(rule.lhs());
            let mut ahead = follow[rule.lhs()];
            for &part in rule.rhs().iter().rev() {
                if let Some(id) = part.as_nonterminal().filter(|_| is_reached) {
                    graph.add_edge(follow[id], ahead, ());
                }
                let behind = std::mem::replace(&mut ahead, first_of(part));
                if nullable.contains_symbol(part) {
                    let either = graph.add_node(None);
                    graph.extend_with_edges([(either, ahead), (either, behind)]);
                    ahead = either;
                }
            }
            predict.push(ahead);
        }

        let mut sets = IdVec::default();
        let set_of = solve(&graph, &mut sets, limits)?;
        let solved = |node: &NodeIndex| set_of[node.index()];
        Ok(Self {
            sets,
            first: first.values().iter().map(solved).collect(),
            follow: follow.values().iter().map(solved).collect(),
            predict: predict.iter().map(solved).collect(),
        })
    }

    /// The terminals that begin a form derived from a nonterminal. Never [`Next::End`].
    pub fn first(&self, nonterminal: NonterminalId) -> &[Next] {
        &self.sets[self.first[nonterminal]]
    }

    /// What comes right after a nonterminal in some sentential form.
    pub fn follow(&self, nonterminal: NonterminalId) -> &[Next] {
        &self.sets[self.follow[nonterminal]]
    }

    /// What an LL(1) parser may see when it must choose a rule: FIRST of its right side, and
    /// FOLLOW of its left side if the right side is nullable.
    pub fn predict(&self, rule: RuleId) -> &[Next] {
        &self.sets[self.predict[rule]]
    }
}

/// The set of each node. One that adds nothing to a set that it includes shares that set.
fn solve(
    graph: &Inclusions,
    sets: &mut IdVec<SetId, Vec<Next>>,
    limits: &Limits,
) -> Result<Vec<SetId>, LimitExceeded> {
    let empty = sets.push(Vec::new());
    let mut set_of = vec![empty; graph.node_count()];
    let mut bytes = 0;
    for component in kosaraju_scc(graph) {
        let included = component.iter().flat_map(|&node| graph.neighbors(node));
        let mut included: Vec<SetId> = included.map(|node| set_of[node.index()]).collect();
        included.sort_unstable_by_key(|&set| (sets[set].len(), set));
        included.dedup();
        let largest = included.pop().unwrap_or(empty);

        let own = component.iter().filter_map(|&node| graph[node]);
        let all = own.chain(included.iter().flat_map(|&set| sets[set].iter().copied()));
        let mut members: Vec<Next> =
            all.filter(|next| sets[largest].binary_search(next).is_err()).collect();
        let set = if members.is_empty() {
            largest
        } else {
            bytes += (size_of_val(&members[..]) + size_of_val(&sets[largest][..])) as u64;
            limits.check(Limit::Memory, bytes, "finding the FIRST and FOLLOW sets")?;
            members.extend(&sets[largest]);
            members.sort();
            members.dedup();
            members.shrink_to_fit();
            sets.push(members)
        };
        component.iter().for_each(|node| set_of[node.index()] = set);
    }
    Ok(set_of)
}
