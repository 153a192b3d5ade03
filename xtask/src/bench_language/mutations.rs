//! How many seeded mistakes get a witness, with the default effort.

use anyhow::Result;
use kasami_core::{Grammar, GrammarBuilder, NonterminalId, Rule, Symbol, analysis};
use kasami_language::{Answer, Search, Verdict};
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::subjects::Subject;
use super::{Args, timed};

type Rules = Vec<(NonterminalId, Vec<Symbol>)>;
type Mutation = fn(&mut Rules, &mut ChaCha8Rng);

const HEADINGS: &str = "\
| Grammar | Changes | Proved harmless | Witness | Known shortest | Neither | Share | Slowest |
|---|---|--:|--:|--:|--:|--:|--:|";

pub(super) fn differences(subjects: &[Subject], args: &Args) -> Result<()> {
    println!("Differences\n\n{HEADINGS}");
    for Subject { name, original, .. } in subjects {
        let ask = |mutant: &Grammar| Ok(Search::new().difference(original, mutant)?.map(drop));
        row(name, original, ("one rule", change_a_rule), args, ask)?;
    }
    println!();
    Ok(())
}

pub(super) fn ambiguities(subjects: &[Subject], args: &Args) -> Result<()> {
    println!("Ambiguities\n\n{HEADINGS}");
    let mutations: [(_, Mutation); 2] =
        [("one rule", change_a_rule), ("a short cut", add_a_short_cut)];
    for Subject { name, unambiguous, .. } in subjects {
        for mutation in mutations {
            let ask = |mutant: &Grammar| Ok(Search::new().ambiguity(mutant)?.map(drop));
            row(name, unambiguous, mutation, args, ask)?;
        }
    }
    println!();
    Ok(())
}

fn row(
    name: &str,
    grammar: &Grammar,
    (sort, mutate): (&str, Mutation),
    args: &Args,
    ask: impl Fn(&Grammar) -> Result<Answer<()>>,
) -> Result<()> {
    let useful = analysis::useful(grammar);
    let rules = grammar.rules().filter(|rule| useful.contains(rule.lhs()));
    let rules: Rules = rules.map(|rule| (rule.lhs(), rule.rhs().to_vec())).collect();
    let (original, mut random) = (build(grammar, &rules), ChaCha8Rng::seed_from_u64(args.seed));
    let mutants = std::iter::repeat_with(|| {
        let mut changed = rules.clone();
        mutate(&mut changed, &mut random);
        build(grammar, &changed)
    });

    let (mut harmless, mut found, mut shortest, mut open, mut slowest) = (0, 0, 0, 0, 0f64);
    for mutant in mutants.filter(|mutant| *mutant != original).take(args.changes) {
        let (answer, seconds) = timed(|| ask(&mutant));
        slowest = slowest.max(seconds);
        let answer = answer?;
        match answer.verdict {
            Verdict::Proved => harmless += 1,
            Verdict::Found { is_shortest, .. } => {
                found += 1;
                shortest += u32::from(is_shortest);
            }
            Verdict::NoneFound => {
                open += 1;
                let (lost, gained) = (only_in(&original, &mutant), only_in(&mutant, &original));
                eprintln!(
                    "{name}, none up to {}: less {lost:?}, plus {gained:?}",
                    answer.checked_length
                );
            }
        }
    }
    let share = 100.0 * f64::from(found) / f64::from(found + open);
    println!(
        "| {name} | {sort} | {harmless} | {found} | {shortest} | {open} | {share:.1}% | {slowest:.2} s |"
    );
    Ok(())
}

/// Drops a rule, drops a symbol, swaps one with its neighbour or for another, or adds a rule.
fn change_a_rule(rules: &mut Rules, random: &mut ChaCha8Rng) {
    let symbols: Vec<Symbol> = rules.iter().flat_map(|(_, rhs)| rhs).copied().collect();
    let any_symbol = |random: &mut ChaCha8Rng| *symbols.choose(random).expect("there are rules");
    let at = random.random_range(0..rules.len());
    let (lhs, rhs) = &mut rules[at];
    let position = random.random_range(0..rhs.len().max(1));
    match random.random_range(0..8) {
        0 | 1 => drop(rules.remove(at)),
        2 | 3 if !rhs.is_empty() => drop(rhs.remove(position)),
        4 if position + 1 < rhs.len() => rhs.swap(position, position + 1),
        4 | 5 if !rhs.is_empty() => rhs[position] = any_symbol(random),
        _ => {
            let added =
                (*lhs, (0..random.random_range(1..=3)).map(|_| any_symbol(random)).collect());
            rules.push(added);
        }
    }
}

/// Adds a rule that does in one step what two to four rules do, which is sure to be ambiguous.
fn add_a_short_cut(rules: &mut Rules, random: &mut ChaCha8Rng) {
    let (lhs, mut rhs) = rules.choose(random).expect("there are rules").clone();
    for _ in 0..random.random_range(1..=3) {
        let steps: Vec<(usize, &[Symbol])> = (0..rhs.len())
            .flat_map(|at| rules.iter().map(move |(lhs, body)| (at, *lhs, &body[..])))
            .filter_map(|(at, lhs, body)| (rhs[at] == lhs.into()).then_some((at, body)))
            .collect();
        if let Some(&(at, body)) = steps.choose(random) {
            rhs.splice(at..=at, body.iter().copied());
        }
    }
    rules.push((lhs, rhs));
}

fn build(symbols: &Grammar, rules: &Rules) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(symbols);
    for (lhs, rhs) in rules {
        builder.rule(*lhs, rhs.iter().copied());
    }
    builder.build(symbols.start())
}

fn only_in(grammar: &Grammar, other: &Grammar) -> Vec<String> {
    let is_new = |rule: &Rule<'_>| other.rules_of(rule.lhs()).all(|it| it.rhs() != rule.rhs());
    grammar.rules().filter(is_new).map(|rule| rule.to_string()).collect()
}
