//! `kasami parse`.

mod answer;
mod batch;
mod json;
mod judge;
mod lines;
mod run;
mod text;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kasami_core::{Direction, Limit, Limits};
use kasami_cyk::Engine;
use kasami_syntax::Diagnostic;

use crate::args::{LimitArgs, ReadArgs, one_of};
use crate::diagnostics;
use crate::input::{self, Input};
use crate::outcome::{Failure, Outcome};
use crate::output::OutputArgs;
use judge::{Judge, Origin, Tally};
use run::Runner;

/// Say whether words are in a grammar's language, and show their trees
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("input").required(true).multiple(true))]
pub(crate) struct Parse {
    /// The file of a grammar, an automaton or an expression, or `-` for standard input
    grammar: PathBuf,

    /// Words to parse. Put `--` before one that begins with a hyphen
    #[arg(value_name = "WORD", group = "input", allow_negative_numbers = true)]
    words: Vec<String>,

    /// Parse each line of a file, or of standard input for `-`, and answer in order
    #[arg(long, value_name = "FILE", group = "input")]
    lines: Option<PathBuf>,

    /// Parse a whole file, exactly as it is, as one word. May be given many times
    #[arg(long, value_name = "FILE", group = "input")]
    file: Vec<PathBuf>,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,

    /// Force a way to fill the chart. All give the same answers
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(ENGINES))]
    engine: Engine,

    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// What is asked about each word, besides whether it is in the language.
#[derive(clap::Args, Clone, Copy, Debug)]
#[command(next_help_heading = "What to show")]
struct Questions {
    /// A parse tree
    #[arg(long)]
    tree: bool,

    /// The first N trees
    #[arg(long, value_name = "N")]
    trees: Option<usize>,

    /// The exact number of trees
    #[arg(long)]
    count: bool,

    /// The most probable tree with its log weight, and the total over all trees
    #[arg(long)]
    best: bool,

    /// The CYK table
    #[arg(long)]
    table: bool,

    /// The steps from the start symbol to the word
    #[arg(long, value_name = "ORDER", value_parser = one_of(DIRECTIONS))]
    derivation: Option<Direction>,

    /// The tokens that can come after the word
    #[arg(long)]
    next: bool,

    /// An automaton's run: the states after each token, and the stack if it has one
    #[arg(long, conflicts_with = "form")]
    run: bool,

    /// Let the word hold nonterminals, and show how few steps derive it
    #[arg(long, conflicts_with_all = ["tree", "trees", "count", "best", "table", "next"])]
    form: bool,
}

const ENGINES: [(&str, Engine); 4] = [
    ("auto", Engine::Auto),
    ("sparse", Engine::Sparse),
    ("tiles", Engine::Tiles),
    ("textbook", Engine::Textbook),
];

const DIRECTIONS: [(&str, Direction); 2] =
    [("leftmost", Direction::Leftmost), ("rightmost", Direction::Rightmost)];

const EXAMPLES: &str = "\
Examples:
  kasami parse expressions.cfg 'a+b*c' --count --tree
  kasami parse english.pcfg --lines sentences.txt --best --json
  kasami parse json.abnf --file data.json
  kasami parse machine.jff 0110 --run";

impl Parse {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let Input { grammar, machine, .. } = Input::load(&self.grammar, &self.read, &limits)?;
        let runner = self.questions.run.then(|| Runner::new(machine, &limits)).transpose()?;
        if self.questions.best && !grammar.is_weighted() {
            diagnostics::show(&Diagnostic::note(
                "the grammar has no weights, so every tree weighs 1",
            ));
        }
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
            pool.map_err(|error| {
                Failure::invalid(format!("cannot start {threads} threads: {error}"))
            })?;
        }
        let judge =
            Judge::new(grammar, runner, self.engine, limits, self.questions, self.output.json);
        let judge = Arc::new(judge);
        self.output.write(|out| self.answer_all(&judge, &limits, out))?.outcome()
    }

    fn answer_all(
        &self,
        judge: &Arc<Judge>,
        limits: &Limits,
        out: &mut dyn Write,
    ) -> Result<Tally, Failure> {
        let mut tally = Tally::default();
        let mut answer = |text: &str, origin: Origin<'_>| {
            let mut printed = Vec::new();
            tally.add(judge.answer(text, origin, &mut printed));
            out.write_all(&printed).and_then(|()| out.flush())
        };
        for word in &self.words {
            answer(word, Origin::Argument)?;
        }
        for path in &self.file {
            answer(&self.document(path, limits)?, Origin::File(&input::name_of(path)))?;
        }
        if let Some(path) = &self.lines {
            tally.add(batch::answer_lines(judge, path, self.read.encoding, limits, out)?);
        }
        Ok(tally)
    }

    fn document(&self, path: &Path, limits: &Limits) -> Result<String, Failure> {
        // Each byte may be a token, which takes four more.
        let most = limits.get(Limit::Memory) / 5;
        let mut bytes = Vec::new();
        let read = input::open(path)?.take(most + 1).read_to_end(&mut bytes);
        if read.map_err(|error| input::unreadable(path, &error))? as u64 > most {
            limits.check(
                Limit::Memory,
                u64::MAX,
                format_args!("reading {}", input::name_of(path)),
            )?;
        }
        kasami_syntax::decode_exactly(&bytes, self.read.encoding)
            .map_err(|error| input::undecodable(path, error))
    }
}
