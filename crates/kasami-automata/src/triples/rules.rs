//! The rules of the useful triples.

use kasami_core::id::IdVec;
use kasami_core::{
    Budget, Grammar, GrammarBuilder, Limit, LimitExceeded, Limits, NonterminalId, Origin, RuleId,
    Symbol, TerminalId,
};

use super::search::{Call, First, Search, Then, Triple, TripleId};
use crate::StateId;

/// What the product of a grammar is to look like.
pub(crate) trait Naming {
    /// The grammar whose rules were cut into tails.
    fn source(&self) -> &Grammar;

    /// The name of a triple. One with no name derives only ε, in one way, and is left out.
    fn name(&self, nonterminal: NonterminalId, from: StateId, to: StateId) -> Option<String>;
}

/// A step yields a terminal of the new grammar, unless it reads nothing.
type Yield = Option<TerminalId>;

#[derive(Clone, Copy)]
enum Last {
    End(RuleId),
    Triple(TripleId),
}

#[derive(Clone, Copy, Default)]
struct Census {
    uses: usize,
    rules: usize,
    is_inlined: bool,
}

impl Search<'_, Yield> {
    /// Finishes a grammar with the rules of all that some triples lead to. Its start symbol is the
    /// only one of them, or else a new one that is named after that of the source.
    pub(crate) fn add_rules(
        &self,
        mut builder: GrammarBuilder,
        roots: &[TripleId],
        naming: &impl Naming,
        limits: &Limits,
        task: &'static str,
    ) -> Result<Grammar, LimitExceeded> {
        let source = naming.source();
        let (useful, census) = self.census(roots, limits, task)?;
        let mut nonterminals = IdVec::filled(self.triples.len(), None);
        for &triple in useful.iter().filter(|&&triple| !census[triple].is_inlined) {
            nonterminals[triple] = self.declare(triple, naming, &mut builder);
        }
        let symbol = |triple: TripleId| nonterminals[triple].map(Symbol::from);
        let start = match *roots {
            [only] => nonterminals[only],
            _ => None,
        };
        let start = start.unwrap_or_else(|| {
            let start = builder.nonterminal(source.name(source.start()));
            roots.iter().for_each(|&root| _ = builder.rule(start, symbol(root)));
            start
        });

        let (mut rhs, mut symbols) = (Vec::new(), 0);
        for (triple, lhs) in useful.iter().filter_map(|&it| Some((it, nonterminals[it]?))) {
            let mut open = vec![(self.rules_of(triple), 0)];
            while let Some((rules, length)) = open.last_mut() {
                rhs.truncate(*length);
                let Some((first, last)) = rules.next() else {
                    open.pop();
                    continue;
                };
                rhs.extend(match first {
                    First::Nothing => None,
                    First::Step(terminal) => terminal.map(Symbol::from),
                    First::Triple(first) => symbol(first),
                });
                match last {
                    Last::Triple(last) if census[last].is_inlined => {
                        open.push((self.rules_of(last), rhs.len()));
                    }
                    Last::Triple(last) => {
                        _ = builder.rule(lhs, rhs.iter().copied().chain(symbol(last)))
                    }
                    Last::End(rule) => {
                        (builder.rule(lhs, rhs.iter().copied()))
                            .weight(source.rule(rule).weight())
                            .origin(Origin::made_by("intersect", [source.rule(rule)]));
                    }
                }
                symbols += 1 + rhs.len()
                    * usize::from(!matches!(last, Last::Triple(it) if census[it].is_inlined));
                limits.check_growing(Limit::Memory, symbols * 4 * size_of::<Symbol>(), task)?;
            }
        }
        Ok(builder.build(start))
    }

    /// The triples that the roots lead to, nearest first, and what to do with each. A helper is
    /// written out in place wherever that adds no rule, which for small grammars is everywhere.
    fn census(
        &self,
        roots: &[TripleId],
        limits: &Limits,
        task: &'static str,
    ) -> Result<(Vec<TripleId>, IdVec<TripleId, Census>), LimitExceeded> {
        let mut census = IdVec::filled(self.triples.len(), Census::default());
        roots.iter().for_each(|&root| census[root].uses = 1);
        let mut useful = roots.to_vec();
        let (mut visited, mut rules, mut budget) = (0, 0, Budget::new(task, limits));
        while let Some(&triple) = useful.get(visited) {
            for (first, last) in self.rules_of(triple) {
                census[triple].rules += 1;
                let first = if let First::Triple(first) = first { Some(first) } else { None };
                let last = if let Last::Triple(last) = last { Some(last) } else { None };
                for part in first.into_iter().chain(last) {
                    census[part].uses += 1;
                    useful.extend((census[part].uses == 1).then_some(part));
                }
            }
            rules += census[triple].rules;
            limits.check_growing(Limit::Rules, rules, task)?;
            budget.look_up(self.call_of(triple).openings.len())?;
            visited += 1;
        }

        let mut helpers = useful.clone();
        helpers.retain(|&triple| self.tails.is_helper(self.call_of(triple).node));
        helpers.sort_by_key(|&triple| std::cmp::Reverse(self.call_of(triple).node));
        for helper in helpers {
            let Census { uses, rules, .. } = census[helper];
            census[helper].is_inlined = uses == 1 || rules == 1;
            if rules == 1
                && let Some((_, Last::Triple(last))) = self.rules_of(helper).next()
            {
                census[last].uses += uses - 1;
            }
        }
        Ok((useful, census))
    }

    fn rules_of(&self, triple: TripleId) -> impl Iterator<Item = (First<Yield>, Last)> {
        let to = self.triples[triple].to;
        self.call_of(triple).openings.iter().filter_map(move |opening| {
            let last = match opening.then {
                Then::End(rule, end) => (end == to).then_some(Last::End(rule)),
                Then::Call(call) => self.find(call, to).map(Last::Triple),
            };
            Some((opening.first, last?))
        })
    }

    fn declare(
        &self,
        triple: TripleId,
        naming: &impl Naming,
        builder: &mut GrammarBuilder,
    ) -> Option<NonterminalId> {
        let Triple { call, to, .. } = self.triples[triple];
        let Call { node, from, .. } = self.calls[call];
        let (owner, is_helper) = (self.tails.nodes[node].owner, self.tails.is_helper(node));
        let name = naming.name(owner, from, to)?;
        let nonterminal = builder.fresh_nonterminal(&if is_helper { name + "_rest" } else { name });
        if is_helper || naming.source().is_hidden(owner) {
            builder.hide(nonterminal);
        }
        Some(nonterminal)
    }

    fn call_of(&self, triple: TripleId) -> &Call<Yield> {
        &self.calls[self.triples[triple].call]
    }
}
