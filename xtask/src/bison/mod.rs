//! Holds the Yacc reader, the LALR(1) automaton and the parser against Bison.

mod random;
mod report;

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use kasami_core::{Grammar, Leniency, Limits, Symbol, Tree, TreeEvent};
use kasami_cyk::{Count, Parser};
use kasami_lr::{Automaton, Method};
use kasami_syntax::{Notation, ReadOptions};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rayon::prelude::*;

use crate::corpus::files;
use report::Report;

/// Check that states, conflicts, verdicts and trees are those of Bison's tables
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder with `.y` and `.yy` files
    #[arg(default_value = "/usr/share/doc/bison/examples")]
    folder: PathBuf,

    /// How many seeded random grammars to try as well
    #[arg(long, value_name = "N", default_value_t = 0)]
    random: u64,

    /// Try only the random grammars
    #[arg(long, requires = "random")]
    no_files: bool,
}

/// How many words were compared, and how many of them both accept.
#[derive(Default)]
struct Tally {
    words: usize,
    accepted: usize,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut differing = 0;
    if !args.no_files {
        let mut paths = files(&args.folder)?;
        paths.retain(|path| path.extension().is_some_and(|end| end == "y" || end == "yy"));
        ensure!(!paths.is_empty(), "{} has no Yacc files", args.folder.display());
        for path in &paths {
            match compare(&fs::read_to_string(path)?, 0) {
                Ok(Tally { words, accepted }) => {
                    println!(
                        "the same on {words:>4} words, {accepted:>4} accepted  {}",
                        path.display()
                    );
                }
                Err(error) => {
                    println!("{}: {error:#}", path.display());
                    differing += 1;
                }
            }
        }
    }
    let of_seed = |seed| {
        let text = random::grammar(&mut ChaCha8Rng::seed_from_u64(seed));
        compare(&text, seed).with_context(|| format!("seed {seed}:\n{text}"))
    };
    let mut all = Tally::default();
    for outcome in (0..args.random).into_par_iter().map(of_seed).collect::<Vec<_>>() {
        match outcome {
            Ok(Tally { words, accepted }) => {
                all = Tally { words: all.words + words, accepted: all.accepted + accepted }
            }
            Err(error) => {
                println!("{error:#}");
                differing += 1;
            }
        }
    }
    ensure!(differing == 0, "{differing} grammars differ");
    if args.random > 0 {
        println!(
            "the same on {} words, {} accepted, of {} random grammars",
            all.words, all.accepted, args.random
        );
    }
    Ok(())
}

fn compare(text: &str, seed: u64) -> Result<Tally> {
    let bison = Report::of(text)?;
    let mut options = ReadOptions::default();
    options.notation = Some(Notation::Yacc);
    options.leniency = Leniency::Strict;
    // The report settles the conflicts of a GLR parser too.
    let grammar = kasami_syntax::read(&text.replace("%glr-parser", ""), &options)?.grammar;
    let (ours, theirs) = (grammar.rules().len(), bison.written_rules().count());
    ensure!(ours == theirs, "{ours} rules, and Bison has {theirs}");

    let automaton = Automaton::new(&grammar, Method::Lalr1, &Limits::default())?;
    let (ours, theirs) = (automaton.conflict_counts(), bison.conflicts);
    ensure!(ours == theirs, "{ours:?}, and Bison has {theirs:?}");
    // Bison has one more, in which it has shifted the end.
    let (ours, theirs) = (automaton.states().len(), bison.states() - 1);
    ensure!(ours == theirs, "{ours} states, and Bison has {theirs}");
    if bison.has_end_in_a_rule() {
        return Ok(Tally::default());
    }

    let (names, parser) = (bison_names(&grammar, &bison), Parser::new(&grammar));
    let mut tally = Tally::default();
    for word in random::words(&grammar, &mut ChaCha8Rng::seed_from_u64(seed)) {
        let spelled: Vec<&str> =
            word.iter().map(|token| *names.get(token).unwrap_or(&token.as_str())).collect();
        let ours = match parser.parse(&word[..])? {
            Ok(forest) if forest.count()? != Count::Finite(1u8.into()) => {
                bail!("{word:?} has several trees")
            }
            Ok(forest) => Some(brackets(&grammar, &forest.tree()?)),
            Err(_) => None,
        };
        let theirs = bison.parse(&spelled);
        ensure!(ours == theirs, "{word:?} gives {ours:?}, and in Bison {theirs:?}");
        tally.words += 1;
        tally.accepted += usize::from(ours.is_some());
    }
    Ok(tally)
}

/// How the report spells the tokens, found from the rules of each left side that lost none.
fn bison_names<'r>(grammar: &Grammar, bison: &'r Report) -> HashMap<String, &'r str> {
    let mut names = HashMap::new();
    for lhs in grammar.nonterminals() {
        let theirs: Vec<_> =
            bison.written_rules().filter(|rule| rule.lhs == grammar.name(lhs)).collect();
        if theirs.iter().any(|rule| rule.is_useless) {
            continue;
        }
        for (ours, theirs) in grammar.rules_of(lhs).zip(theirs) {
            for (symbol, name) in ours.rhs().iter().zip(theirs.written_symbols()) {
                if let &Symbol::Terminal(id) = symbol {
                    names.insert(grammar.terminal(id).first_token().into_owned(), name);
                }
            }
        }
    }
    names
}

/// A tree as `(sum . (term .))`, with a dot for each token.
fn brackets(grammar: &Grammar, tree: &Tree) -> String {
    let mut text = String::new();
    for event in tree.walk(grammar) {
        match event {
            TreeEvent::Enter { nonterminal, .. } => {
                text += &format!(" ({}", grammar.name(nonterminal))
            }
            TreeEvent::Token { .. } => text += " .",
            TreeEvent::Leave => text += ")",
        }
    }
    text
}
