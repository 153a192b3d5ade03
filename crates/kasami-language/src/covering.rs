//! Random words that cover every rule, for the lengths that no complete method reaches.
//!
//! This is the aim of Purdom's sentence generator, with random detours added.
//! A uniform sample of a real grammar is nearly all arithmetic, and never meets a rare rule. A
//! probe starts from one term, takes a few random steps down and up from it, and makes all the rest
//! as short as it can be.

use std::hash::BuildHasher;

use kasami_core::Budget;
use kasami_core::id::{IdLists, IdVec};
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Result;
use crate::binary::{BinaryForm, NodeId, Term, Use};
use crate::classes::ClassId;
use crate::search::parsing_steps;

/// A probe takes at most this many random steps down from one place, or up.
const MOST_DETOURS: u32 = 12;

/// Probing ends when this many rounds over all the terms have given no new word of a wanted length.
const PATIENCE: usize = 200;

/// The shortest probe of up to `max_length` tokens that `test` makes a witness of, with its length.
pub(crate) fn shortest_witness<W>(
    form: &BinaryForm,
    mut max_length: u64,
    budget: &mut Budget<'_>,
    mut test: impl FnMut(&[&str]) -> Result<Option<W>>,
) -> Option<(W, usize)> {
    let (mut probes, terms) = (Probes::new(form), Vec::from_iter(form.terms()));
    let (mut seen, mut best, mut last_parsed) = (FxHashSet::default(), None, 0);
    // Having a witness, it is worth as much again to find a shorter one.
    let (began, mut reserve) = (budget.left(), 0);
    for (turn, &(node, term)) in terms.iter().cycle().enumerate() {
        let is_futile =
            budget.reached() > max_length || turn - last_parsed > PATIENCE * terms.len();
        if is_futile || budget.left() < reserve || budget.spend(200).is_err() {
            break;
        }
        let boldness = (turn / terms.len()).min(MOST_DETOURS as usize) as u32;
        let Ok(word) = probes.through(node, term, boldness, budget) else { continue };
        let length = word.len() as u64;
        if !(budget.reached()..=max_length).contains(&length)
            || !seen.insert(FxBuildHasher.hash_one(&word))
            || budget.spend(parsing_steps(word.len(), terms.len())).is_err()
        {
            continue;
        }
        last_parsed = turn;
        if let Ok(Some(witness)) = test(&form.classes.tokens(&word).collect::<Vec<_>>()) {
            best = Some((witness, word.len()));
            max_length = length - 1;
            reserve = budget.left().saturating_sub((began - budget.left()).max(began / 8));
        }
    }
    best
}

struct Probes<'a> {
    form: &'a BinaryForm,
    uses: IdLists<NodeId, Use>,
    /// How many terms a node has, with each unit replaced by the terms that it leads to.
    choices: IdVec<NodeId, u64>,
    random: ChaCha8Rng,
}

impl<'a> Probes<'a> {
    fn new(form: &'a BinaryForm) -> Self {
        let uses = form.terms().flat_map(|(node, term)| Use::all_in(node, term));
        let mut choices = IdVec::default();
        for node in form.nodes.values() {
            let count: u64 = node.terms.iter().map(|&term| weight(&choices, term)).sum();
            choices.push(count);
        }
        let uses = IdLists::new(form.nodes.len(), uses);
        Self { form, uses, choices, random: ChaCha8Rng::seed_from_u64(0) }
    }

    /// A word whose tree holds a term. With no boldness it is the shortest.
    fn through(
        &mut self,
        mut node: NodeId,
        term: Term,
        boldness: u32,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<ClassId>> {
        let mut word = Vec::new();
        let detours = self.detours(boldness);
        self.descend(term, detours, &mut word, budget)?;
        let mut rises = self.detours(boldness);
        while rises > 0
            && let Some(&Use { parent, before, after }) = self.uses[node].choose(&mut self.random)
        {
            budget.spend(20 + word.len() as u64)?;
            if let Some(beside) = before.or(after) {
                let detours = self.detours(boldness) / 2;
                let (term, inner) = (self.choose(beside, detours, budget)?, word.len());
                self.descend(term, detours.saturating_sub(1), &mut word, budget)?;
                word.rotate_left(if before.is_some() { inner } else { 0 });
                rises -= 1;
            }
            node = parent;
        }
        self.form.in_context(node, word, budget)
    }

    /// Mostly a small number.
    fn detours(&mut self, boldness: u32) -> u32 {
        let most = self.random.random_range(0..=boldness);
        self.random.random_range(0..=most)
    }

    /// Spells a word of a term, making some choices below it at random.
    fn descend(
        &mut self,
        term: Term,
        detours: u32,
        word: &mut Vec<ClassId>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let mut pending = Vec::new();
        let mut next = Some((term, detours));
        loop {
            match next.take() {
                Some((Term::Token(class), _)) => word.push(class),
                Some((Term::Unit(child, _), detours)) => pending.push((child, detours)),
                Some((Term::Pair(left, right), detours)) => {
                    let on_left = match (self.is_plain(left), self.is_plain(right)) {
                        (true, _) => 0,
                        (_, true) => detours,
                        _ => self.random.random_range(0..=detours),
                    };
                    pending.extend([(right, detours - on_left), (left, on_left)]);
                }
                None => match pending.pop() {
                    None => return Ok(()),
                    Some((node, 0)) => self.form.spell_shortest(node, word, budget)?,
                    Some((node, detours)) => {
                        let term = self.choose(node, detours, budget)?;
                        let is_detour = self.choices[node] > 1 && !matches!(term, Term::Unit(..));
                        next = Some((term, detours - u32::from(is_detour)));
                    }
                },
            }
        }
    }

    fn is_plain(&self, node: NodeId) -> bool {
        self.choices[node] == 1 && self.form.nodes[node].longest == 1
    }

    /// With detours, each term that a node reaches by units is about as likely as any other.
    fn choose(&mut self, id: NodeId, detours: u32, budget: &mut Budget<'_>) -> Result<Term> {
        let node = &self.form.nodes[id];
        budget.spend(40 + node.terms.len() as u64)?;
        if detours == 0 {
            return Ok(node.shortest_term);
        }
        let (point, mut end) = (self.random.random_range(0..self.choices[id]), 0);
        let chosen = node.terms.iter().find(|&&term| {
            end += weight(&self.choices, term);
            point < end
        });
        Ok(*chosen.expect("the weights add up to the choices"))
    }
}

fn weight(choices: &IdVec<NodeId, u64>, term: Term) -> u64 {
    if let Term::Unit(child, _) = term { choices[child].min(1000) } else { 1 }
}
