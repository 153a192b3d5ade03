//! Hidden helpers given back as groups and repetitions: the reverse of lowering.

use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Rule, Symbol};

use crate::extended::Count;

/// llama.cpp takes a bound above 2,000 for no bound at all, and refuses a repetition whose count
/// times the rules that it generates reaches 2,000. These three keep clear of both.
const LARGEST_COUNT: u64 = 1000;
const LARGEST_NESTED_COUNT: u64 = 16;
const LARGEST_NESTED_COST: u64 = 100;

/// Helpers nested deeper keep rules of their own, which also bounds the recursion here.
const DEEPEST: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expr {
    Symbol(Symbol),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
}

/// The rules to write, the start symbol's first. Nonterminals that have no rules are left out.
pub(super) fn definitions(grammar: &Grammar) -> Vec<(NonterminalId, Expr)> {
    let mut raising = Raising::new(grammar);
    let mut order: Vec<NonterminalId> =
        crate::native::left_sides(grammar).filter(|&id| !raising.is_helper(id)).collect();
    let mut done = 0;
    while let Some(&lhs) = order.get(done) {
        let body = raising.body(lhs);
        body.visit(&mut |part| {
            raising.uses[part] += 1;
            if raising.uses[part] == 1 && raising.is_helper(part) {
                order.push(part);
            }
        });
        raising.bodies[lhs] = Some(body);
        done += 1;
    }
    // A helper comes after its first user, who may take it away.
    let finish = |lhs| {
        let mut body = raising.bodies[lhs].take()?;
        raising.inline(&mut body, 0);
        Some((lhs, body))
    };
    order.into_iter().filter_map(finish).collect()
}

struct Raising<'g> {
    grammar: &'g Grammar,
    /// Occurrences in the grammar's rules.
    occurrences: IdVec<NonterminalId, usize>,
    /// Occurrences in the bodies.
    uses: IdVec<NonterminalId, usize>,
    bodies: IdVec<NonterminalId, Option<Expr>>,
}

impl<'g> Raising<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let mut occurrences = grammar.per_nonterminal(0);
        grammar.rules().flat_map(Rule::nonterminals).for_each(|part| occurrences[part] += 1);
        Self {
            grammar,
            occurrences,
            uses: grammar.per_nonterminal(0),
            bodies: grammar.per_nonterminal(None),
        }
    }

    fn is_helper(&self, id: NonterminalId) -> bool {
        self.grammar.is_hidden(id)
            && id != self.grammar.start()
            && self.grammar.rules_of(id).len() > 0
    }

    fn body(&self, lhs: NonterminalId) -> Expr {
        let rules = || self.grammar.rules_of(lhs).map(Rule::rhs);
        let choice = |sides: Vec<&[Symbol]>| {
            Expr::choice(sides.into_iter().map(|rhs| self.sequence(rhs, lhs)).collect())
        };
        if !self.is_helper(lhs) {
            return choice(rules().collect());
        }
        if let Some((one, count, rest)) = self.repetition(lhs) {
            let repeat = |count| Expr::repeat(Expr::Symbol(one), count);
            let Some((most, rest)) = count.max.zip(rest) else { return repeat(count) };
            let longer =
                Expr::Sequence(vec![repeat(Count::exactly(most)), Expr::Symbol(rest.into())]);
            return Expr::Choice(vec![repeat(Count { min: 0, max: Some(most - 1) }), longer]);
        }
        let own = [Symbol::from(lhs)];
        let is_left = rules().any(|rhs| rhs.starts_with(&own));
        let looped = |rhs: &'g [Symbol]| {
            if is_left { rhs.strip_prefix(&own) } else { rhs.strip_suffix(&own) }
        };
        let (loops, exits): (Vec<_>, Vec<_>) = (
            rules().filter_map(looped).collect(),
            rules().filter(|rhs| looped(rhs).is_none()).collect(),
        );
        if loops.is_empty() || exits.is_empty() {
            let solid: Vec<_> = rules().filter(|rhs| !rhs.is_empty()).collect();
            let is_optional = !solid.is_empty() && solid.len() < rules().len();
            return if is_optional {
                Expr::repeat(choice(solid), Count::OPTIONAL)
            } else {
                choice(rules().collect())
            };
        }
        let (exits, loops) = (choice(exits), Expr::repeat(choice(loops), Count::ANY));
        Expr::sequence(if is_left { vec![exits, loops] } else { vec![loops, exits] })
    }

    /// The symbol and count of a helper that repeats one symbol. A chain too long for one count
    /// also gives the link at which it goes on.
    fn repetition(&self, helper: NonterminalId) -> Option<(Symbol, Count, Option<NonterminalId>)> {
        let sides = |id: NonterminalId| {
            let mut rules = self.grammar.rules_of(id).map(Rule::rhs);
            let (first, second) = (rules.next()?, rules.next()?);
            let sorted =
                if first.len() <= second.len() { (first, second) } else { (second, first) };
            (self.is_helper(id) && rules.next().is_none()).then_some(sorted)
        };
        let own = Symbol::from(helper);
        let one = match sides(helper)? {
            ([], &[first, one] | &[one, first]) if first == own && one != own => {
                return Some((one, Count::ANY, None));
            }
            (&[one], &[first, again]) if (first, again) == (own, one) && one != own => {
                return Some((one, Count::SOME, None));
            }
            ([], &[one, ..]) if one != own => one,
            _ => return None,
        };
        let (mut link, mut most) = (helper, 1);
        loop {
            let count = Count { min: 0, max: Some(most) };
            match sides(link)? {
                ([], &[last]) if last == one => return Some((one, count, None)),
                ([], &[first, Symbol::Nonterminal(next)])
                    if first == one && self.occurrences[next] == 1 =>
                {
                    if most == LARGEST_COUNT {
                        return Some((one, count, Some(next)));
                    }
                    (link, most) = (next, most + 1);
                }
                _ => return None,
            }
        }
    }

    /// A right side, with `x x x{0,2}` as `x{2,4}`.
    fn sequence(&self, rhs: &[Symbol], lhs: NonterminalId) -> Expr {
        let largest = if self.is_helper(lhs) { LARGEST_NESTED_COST / 2 } else { LARGEST_COUNT };
        let mut runs: Vec<(Symbol, Count)> = Vec::new();
        for &symbol in rhs {
            let repetition = symbol.as_nonterminal().and_then(|id| self.repetition(id));
            let (one, count) = match repetition {
                Some((one, count, None)) if count.max.is_none_or(|max| max <= largest) => {
                    (one, count)
                }
                _ => (symbol, Count::exactly(1)),
            };
            match runs.last_mut() {
                Some((last, sum))
                    if *last == one
                        && sum.max == Some(sum.min)
                        && sum.min + count.max.unwrap_or(1) <= LARGEST_COUNT =>
                {
                    *sum =
                        Count { min: sum.min + count.min, max: count.max.map(|max| sum.min + max) };
                }
                _ => runs.push((one, count)),
            }
        }
        let part = |(one, count): (Symbol, Count)| match count.max {
            // The `ll` of `null` reads better as it is.
            Some(2) if count.min == 2 && one.as_terminal().is_some() => {
                Expr::Sequence(vec![Expr::Symbol(one); 2])
            }
            _ => Expr::repeat(Expr::Symbol(one), count),
        };
        Expr::sequence(runs.into_iter().map(part).collect())
    }

    /// Puts each helper that is used once in the place of its name.
    fn inline(&mut self, expr: &mut Expr, depth: usize) {
        match expr {
            &mut Expr::Symbol(Symbol::Nonterminal(id))
                if depth < DEEPEST && self.uses[id] == 1 && self.is_helper(id) =>
            {
                let Some(mut body) = self.bodies[id].take() else { return };
                self.inline(&mut body, depth + 1);
                if body.cost() <= LARGEST_NESTED_COST {
                    *expr = body
                } else {
                    self.bodies[id] = Some(body)
                }
            }
            Expr::Symbol(_) => {}
            Expr::Repeat(_, count) if count.max.unwrap_or(count.min) > LARGEST_NESTED_COUNT => {}
            Expr::Repeat(body, _) => self.inline(body, depth),
            Expr::Choice(parts) => parts.iter_mut().for_each(|part| self.inline(part, depth)),
            Expr::Sequence(parts) => {
                parts.iter_mut().for_each(|part| self.inline(part, depth));
                *expr = Expr::sequence(std::mem::take(parts));
            }
        }
    }
}

impl Expr {
    fn sequence(parts: Vec<Self>) -> Self {
        let flatten = |part| if let Self::Sequence(inner) = part { inner } else { vec![part] };
        let parts: Vec<Self> = parts.into_iter().flat_map(flatten).collect();
        <[Self; 1]>::try_from(parts).map_or_else(Self::Sequence, |[only]| only)
    }

    fn choice(alternatives: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(alternatives).map_or_else(Self::Choice, |[only]| only)
    }

    fn repeat(body: Self, count: Count) -> Self {
        if count == Count::exactly(1) { body } else { Self::Repeat(body.into(), count) }
    }

    /// The alternatives at the top.
    pub(super) fn alternatives(&self) -> &[Self] {
        if let Self::Choice(alternatives) = self {
            alternatives
        } else {
            std::slice::from_ref(self)
        }
    }

    /// The parts in a row at the top.
    pub(super) fn parts(&self) -> &[Self] {
        if let Self::Sequence(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    fn visit(&self, visitor: &mut impl FnMut(NonterminalId)) {
        match self {
            Self::Symbol(symbol) => symbol.as_nonterminal().into_iter().for_each(visitor),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().for_each(|part| part.visit(visitor))
            }
            Self::Repeat(body, _) => body.visit(visitor),
        }
    }

    /// A bound on the rules that a reader generates for it.
    fn cost(&self) -> u64 {
        match self {
            Self::Symbol(_) => 0,
            Self::Sequence(parts) | Self::Choice(parts) => {
                1 + parts.iter().map(Self::cost).sum::<u64>()
            }
            Self::Repeat(body, count) => body.cost() + count.max.map_or(1, |max| max - count.min),
        }
    }
}
