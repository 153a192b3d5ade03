//! The grammar of a treebank: every rule that its trees use, weighing its relative frequency.

use std::cmp::Reverse;

use indexmap::IndexMap;
use kasami_core::id::IdVec;
use kasami_core::{Grammar, GrammarBuilder, NonterminalId, Split, Symbol, Weight};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Event, TextId, Treebank, words};

/// The token that stands for rare words, and so for those that were never seen.
pub const UNKNOWN: &str = "UNK";

/// The label of a root that has none.
const ROOT: &str = "ROOT";

/// How to make a grammar of a treebank. Whatever is chosen, its trees show the treebank's labels
/// and shape.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct InduceOptions {
    /// Tells phrases apart by their parents' labels (Johnson, 1998): `NP^S` and `NP^VP`.
    pub parent: bool,
    /// Draws a node's children one at a time, each depending on only this many before it (Klein
    /// and Manning, 2003), so that right sides that were never seen get a weight too.
    pub markov: Option<usize>,
    /// Words that are seen at most this often become [`UNKNOWN`].
    pub rare: u64,
    /// Keeps function tags, so that `NP-SBJ` is not `NP`. Indices, as in `NP-SBJ-1`, still go.
    pub function_tags: bool,
}

/// A child of a node, and what its later siblings remember of it.
type Child<'t> = (Symbol, &'t str);

struct Induction<'t> {
    options: InduceOptions,
    builder: GrammarBuilder,
    mark: char,
    counts: IndexMap<(NonterminalId, Vec<Symbol>), u64, FxBuildHasher>,
    /// The hidden nonterminal for the rest of a node's children, given the last few.
    continuations: FxHashMap<(NonterminalId, Vec<&'t str>), NonterminalId>,
}

impl Treebank {
    /// `None` if there are no trees.
    ///
    /// The start symbol is the label of the roots. If they have none, or not all the same, it is
    /// `ROOT` or the treebank's own `TOP`, which is put above those that have another.
    pub fn induce(&self, options: &InduceOptions) -> Option<Grammar> {
        let label = |id: TextId| category(self.text(id), options.function_tags);
        let roots: Vec<Option<&str>> = (self.trees.iter())
            .map(
                |tree| if let Event::Open(Some(root)) = tree[0] { Some(label(root)) } else { None },
            )
            .collect();
        let shared = roots.first()?.filter(|_| roots.iter().all(|root| *root == roots[0]));
        let usual = || roots.iter().flatten().copied().find(|&root| root == ROOT || root == "TOP");
        let root = shared.or_else(usual).unwrap_or(ROOT);

        let mut frequencies = IdVec::<TextId, u64>::filled(self.texts.len(), 0);
        for word in self.trees.iter().flat_map(|tree| words(tree)) {
            frequencies[word] += 1;
        }
        let mut induction = Induction::new(*options, self.free_mark());
        let start = induction.builder.nonterminal(root);
        for (tree, &own_root) in self.trees.iter().zip(&roots) {
            // The nodes that are open, each with its label and its children so far.
            let mut open: Vec<(&str, Vec<Child<'_>>)> = Vec::new();
            let is_wrapped = own_root.is_some_and(|own| own != root);
            let (before, after) =
                (is_wrapped.then_some(Event::Open(None)), is_wrapped.then_some(Event::Close));
            for event in before.into_iter().chain(tree.iter().copied()).chain(after) {
                let child = match event {
                    Event::Open(own) => {
                        open.push((own.map_or(root, label), Vec::new()));
                        continue;
                    }
                    Event::Word(word) if frequencies[word] <= options.rare => induction.unknown(),
                    Event::Word(word) => induction.word(self.text(word)),
                    Event::Close => {
                        let (own, children) = open.pop().expect("a tree's brackets match");
                        induction.node(own, open.last().map(|parent| parent.0), &children)
                    }
                };
                if let Some((_, siblings)) = open.last_mut() {
                    siblings.push(child);
                }
            }
        }
        Some(induction.finish(start))
    }

    /// A character that can set a parent's label apart, because no label has it.
    fn free_mark(&self) -> char {
        let mut is_label = IdVec::<TextId, bool>::filled(self.texts.len(), false);
        for event in self.trees.iter().flatten() {
            if let Event::Open(Some(label)) = *event {
                is_label[label] = true;
            }
        }
        let labels: String =
            is_label.ids().filter(|&id| is_label[id]).map(|id| self.text(id)).collect();
        let mut marks = ['^', '~', '@'].into_iter().chain('\u{2190}'..);
        marks.find(|&mark| !labels.contains(mark)).unwrap_or('^')
    }
}

/// A label without its indices, and perhaps without its function tags. One that begins with a
/// hyphen, such as `-LRB-`, has neither.
fn category(mut label: &str, keeps_tags: bool) -> &str {
    if label.starts_with(['-', '=']) {
        return label;
    }
    while let Some((stem, tag)) = label.rsplit_once(['-', '='])
        && !(keeps_tags && tag.parse::<u64>().is_err())
    {
        label = stem;
    }
    label
}

impl<'t> Induction<'t> {
    fn new(options: InduceOptions, mark: char) -> Self {
        let (mut builder, counts, continuations): (GrammarBuilder, _, _) = Default::default();
        builder.set_split(Split::Words);
        if options.parent {
            builder.set_annotation_mark(mark);
        }
        Self { options, builder, mark, counts, continuations }
    }

    fn word(&mut self, word: &'t str) -> Child<'t> {
        (self.builder.token(word).into(), word)
    }

    fn unknown(&mut self) -> Child<'t> {
        self.builder.set_unknown(UNKNOWN);
        self.word(UNKNOWN)
    }

    /// Counts the rules of one node.
    fn node(&mut self, label: &'t str, parent: Option<&str>, children: &[Child<'t>]) -> Child<'t> {
        let is_part_of_speech = matches!(children, [(Symbol::Terminal(_), _)]);
        let name = match parent.filter(|_| self.options.parent && !is_part_of_speech) {
            Some(parent) => format!("{label}{}{parent}", self.mark),
            None => label.to_owned(),
        };
        let whole = self.builder.nonterminal(&name);
        let (mut lhs, mut done) = (whole, 0);
        while let Some(order) = self.options.markov
            && done + 1 < children.len()
        {
            done += 1;
            let history = children[done.saturating_sub(order)..done].iter().map(|child| child.1);
            let rest = *self.continuations.entry((whole, history.collect())).or_insert_with_key(
                |(_, history)| {
                    let rest =
                        self.builder.fresh_nonterminal(&format!("{name}<{}>", history.join("-")));
                    self.builder.hide(rest);
                    rest
                },
            );
            *self.counts.entry((lhs, vec![children[done - 1].0, rest.into()])).or_default() += 1;
            lhs = rest;
        }
        let rhs = children[done..].iter().map(|child| child.0).collect();
        *self.counts.entry((lhs, rhs)).or_default() += 1;
        (whole.into(), label)
    }

    /// Lists the nonterminals from the most frequent down, after the start symbol, and the rules
    /// of each likewise.
    fn finish(mut self, start: NonterminalId) -> Grammar {
        let mut totals = FxHashMap::<NonterminalId, u64>::default();
        for (&(lhs, _), count) in &self.counts {
            *totals.entry(lhs).or_default() += count;
        }
        let mut rules: Vec<_> = self.counts.into_iter().collect();
        rules.sort_by_key(|&((lhs, _), count)| {
            (lhs != start, Reverse(totals[&lhs]), lhs, Reverse(count))
        });
        for ((lhs, rhs), count) in rules {
            self.builder.rule(lhs, rhs).weight(Weight::new(count as f64 / totals[&lhs] as f64));
        }
        self.builder.build(start)
    }
}
