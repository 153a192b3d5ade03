//! From rules to terms: right sides are cut into pairs, and ε is taken out.

use indexmap::IndexMap;
use kasami_core::analysis::useful_rules;
use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{Alphabet, Budget, Grammar, LetterId, Symbol, Terminal, TerminalId};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{MultiplicityId, NodeId, Term};
use crate::Result;
use crate::classes::{ClassId, TokenClasses, obscurity};
use crate::multiplicity::Multiplicity;

/// A binary form that may still have cycles of units, and nodes with no word.
pub(super) struct Binarised {
    pub(super) terms: IdVec<NodeId, Vec<Term>>,
    /// Each start symbol, and its trees of ε.
    pub(super) roots: Vec<(NodeId, Multiplicity)>,
    pub(super) classes: TokenClasses,
    pub(super) multiplicities: IdVec<MultiplicityId, Multiplicity>,
}

/// The useful rules, with at most two symbols on the right.
#[derive(Default)]
struct Binary<'g> {
    node_count: usize,
    rules: Vec<(NodeId, [Option<NodeId>; 2])>,
    matches: Vec<(NodeId, &'g Terminal)>,
    tails: FxHashMap<(NodeId, NodeId), NodeId>,
}

impl Binarised {
    pub(super) fn new(grammars: &[&Grammar], budget: &mut Budget<'_>) -> Result<Self> {
        let mut binary = Binary::default();
        let starts: Vec<NodeId> = grammars.iter().map(|grammar| binary.add(grammar)).collect();
        let mut terms = IdVec::filled(binary.node_count, Vec::new());
        let classes = binary.add_tokens(&mut terms, budget)?;

        let empty = binary.trees_of_empty_word();
        let roots = starts.into_iter().map(|start| (start, empty[start].clone())).collect();
        let mut multiplicities: IdVec<MultiplicityId, Multiplicity> = empty.into_values().into();
        let one = multiplicities.push(Multiplicity::of(1));
        for &(lhs, rhs) in &binary.rules {
            match rhs {
                [Some(left), Some(right)] => {
                    terms[lhs].push(Term::Pair(left, right));
                    for (kept, vanishing) in [(left, right), (right, left)] {
                        let vanishing = MultiplicityId::from_index(vanishing.index());
                        if !multiplicities[vanishing].is_zero() {
                            terms[lhs].push(Term::Unit(kept, vanishing));
                        }
                    }
                }
                [only, _] => terms[lhs].extend(only.map(|only| Term::Unit(only, one))),
            }
        }
        Ok(Self { terms, roots, classes, multiplicities })
    }
}

impl<'g> Binary<'g> {
    /// Adds a grammar, and gives the node of its start symbol.
    fn add(&mut self, grammar: &'g Grammar) -> NodeId {
        let nonterminals: IdVec<_, NodeId> = grammar.nonterminals().map(|_| self.node()).collect();
        let mut terminals = IdVec::<TerminalId, _>::filled(grammar.terminals().len(), None);
        for rule in useful_rules(grammar) {
            let lhs = nonterminals[rule.lhs()];
            if let [Symbol::Terminal(only)] = *rule.rhs() {
                self.matches.push((lhs, grammar.terminal(only)));
                continue;
            }
            let mut rhs = [None, None];
            for &symbol in rule.rhs().iter().rev() {
                let head = match symbol {
                    Symbol::Nonterminal(id) => nonterminals[id],
                    Symbol::Terminal(id) => *terminals[id].get_or_insert_with(|| {
                        let node = self.node();
                        self.matches.push((node, grammar.terminal(id)));
                        node
                    }),
                };
                rhs = [Some(head), self.tail(rhs)];
            }
            self.rules.push((lhs, rhs));
        }
        nonterminals[grammar.start()]
    }

    fn node(&mut self) -> NodeId {
        self.node_count += 1;
        NodeId::from_index(self.node_count - 1)
    }

    /// One node for up to two.
    fn tail(&mut self, parts: [Option<NodeId>; 2]) -> Option<NodeId> {
        let [Some(left), Some(right)] = parts else { return parts[0] };
        if let Some(&known) = self.tails.get(&(left, right)) {
            return Some(known);
        }
        let tail = self.node();
        self.tails.insert((left, right), tail);
        self.rules.push((tail, parts));
        Some(tail)
    }

    /// Letters that the same nodes match, and as often, are of one class.
    fn add_tokens(
        &self,
        terms: &mut IdVec<NodeId, Vec<Term>>,
        budget: &mut Budget<'_>,
    ) -> Result<TokenClasses> {
        let alphabet = Alphabet::new(self.matches.iter().map(|&(_, terminal)| terminal));
        let mut matchers = IdVec::<LetterId, Vec<NodeId>>::filled(alphabet.len(), Vec::new());
        for &(node, terminal) in &self.matches {
            let letters = alphabet.letters_in(terminal);
            // Classes that overlap can make the binary form quadratic in the grammar.
            budget.keep::<[Term; 4]>(letters.len() as u64 - 1)?;
            letters.into_iter().for_each(|letter| matchers[letter].push(node));
        }
        let mut members = IndexMap::<_, Vec<&Terminal>, FxBuildHasher>::default();
        for (letter, mut nodes) in alphabet.letters().zip(matchers.into_values()) {
            nodes.sort_unstable();
            members.entry(nodes).or_default().push(alphabet.terminal(letter));
        }
        // A witness takes the first class that will do.
        members.sort_by_cached_key(|_, terminals| terminals.iter().map(|it| obscurity(it)).min());
        for (class, nodes) in ClassId::up_to(members.len()).zip(members.keys()) {
            nodes.iter().for_each(|&node| terms[node].push(Term::Token(class)));
        }
        Ok(TokenClasses::new(&members.into_values().collect()))
    }

    fn trees_of_empty_word(&self) -> IdVec<NodeId, Multiplicity> {
        let parts = |rule: usize| self.rules[rule].1.into_iter().flatten();
        let uses = (0..self.rules.len()).flat_map(|rule| parts(rule).map(move |it| (it, rule)));
        let uses = IdLists::new(self.node_count, uses);
        // Visits each rule once `visit` has returned true for the left sides of all its parts.
        let bottom_up = |visit: &mut dyn FnMut(usize, NodeId) -> bool| {
            let mut missing: Vec<usize> =
                (0..self.rules.len()).map(|it| parts(it).count()).collect();
            let mut ready: Vec<usize> = (0..missing.len()).filter(|&it| missing[it] == 0).collect();
            while let Some(rule) = ready.pop() {
                let lhs = self.rules[rule].0;
                if visit(rule, lhs) {
                    for &user in &uses[lhs] {
                        missing[user] -= 1;
                        ready.extend((missing[user] == 0).then_some(user));
                    }
                }
            }
        };

        let mut uncounted = IdVec::filled(self.node_count, 0usize);
        bottom_up(&mut |_, lhs| {
            uncounted[lhs] += 1;
            uncounted[lhs] == 1
        });
        let (mut trees, one) =
            (IdVec::filled(self.node_count, Multiplicity::ZERO), Multiplicity::of(1));
        bottom_up(&mut |rule, lhs| {
            let mut sum = std::mem::replace(&mut trees[lhs], Multiplicity::ZERO);
            let [left, right] = self.rules[rule].1.map(|part| part.map_or(&one, |it| &trees[it]));
            sum.add_product(left, right);
            trees[lhs] =
                if sum.bits() > Multiplicity::MOST_BITS { Multiplicity::Vast } else { sum };
            uncounted[lhs] -= 1;
            uncounted[lhs] == 0
        });
        // A rule that vanishes, and was never ready, rests on a cycle.
        for node in uncounted.ids().filter(|&node| uncounted[node] > 0) {
            trees[node] = Multiplicity::Infinite;
        }
        trees
    }
}
