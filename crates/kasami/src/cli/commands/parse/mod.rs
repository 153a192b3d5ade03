//! `kasami parse`.

mod batch;
mod lines;
mod places;
mod printer;
mod run;
mod text;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kasami::parse::{Origin, Questions};
use kasami::{Limit, Problem, ReadOptions, Source};
use kasami_core::Direction;
use kasami_cyk::Engine;

use crate::cli::args::{Common, one_of};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::{diagnostics, input};
use printer::{Layout, Printer, Tally};
use text::TreeFormat;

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

    /// Read a token that the grammar lacks as this one [default: the grammar's `%unknown`]
    #[arg(long, value_name = "TOKEN", allow_hyphen_values = true, conflicts_with = "form")]
    unknown: Option<String>,

    /// How to print trees. With `brackets` and no other question, the output is a treebank
    #[arg(long, value_name = "FORMAT", default_value = "picture", value_parser = one_of(TREE_FORMATS))]
    tree_format: TreeFormat,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,

    /// Force a way to fill the chart. All give the same answers
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(ENGINES))]
    engine: Engine,

    #[command(flatten)]
    questions: QuestionArgs,
    #[command(flatten)]
    common: Common,
}

/// What is asked about each word, besides whether it is in the language.
#[derive(clap::Args, Clone, Copy, Debug)]
#[command(next_help_heading = "What to show")]
struct QuestionArgs {
    /// A parse tree
    #[arg(long)]
    tree: bool,

    /// A parse tree with the bytes of each node
    #[arg(long)]
    spans: bool,

    /// Each smallest part of the word that has two trees, with the rules at fault
    #[arg(long)]
    ambiguities: bool,

    /// The first N trees, whatever they weigh: see `--k-best`
    #[arg(long, value_name = "N")]
    trees: Option<usize>,

    /// The exact number of trees
    #[arg(long)]
    count: bool,

    /// The most probable tree with its log weight, and the total over all trees
    #[arg(long)]
    best: bool,

    /// The K heaviest trees, heaviest first
    #[arg(long, value_name = "K")]
    k_best: Option<usize>,

    /// How often each nonterminal is expected over each span
    #[arg(long)]
    marginals: bool,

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
    #[arg(long, conflicts_with_all = ["tree", "spans", "ambiguities", "trees", "count", "best", "k_best", "marginals", "table", "next"])]
    form: bool,
}

const ENGINES: [(&str, Engine); 4] = [
    ("auto", Engine::Auto),
    ("sparse", Engine::Sparse),
    ("tiles", Engine::Tiles),
    ("textbook", Engine::Textbook),
];

const TREE_FORMATS: [(&str, TreeFormat); 2] =
    [("picture", TreeFormat::Picture), ("brackets", TreeFormat::Brackets)];

const DIRECTIONS: [(&str, Direction); 2] =
    [("leftmost", Direction::Leftmost), ("rightmost", Direction::Rightmost)];

const EXAMPLES: &str = "\
Examples:
  kasami parse expressions.cfg 'a+b*c' --count --tree
  kasami parse english.pcfg --lines sentences.txt --best --json
  kasami parse english.pcfg 'she saw stars' --k-best 3 --tree-format brackets
  kasami parse json.abnf --file data.json
  kasami parse JavaParser.g4 --file Main.java --tree
  kasami parse machine.jff 0110 --run";

impl Parse {
    pub(crate) fn run(self) -> Outcome {
        let read = self.common.options()?;
        let document = input::load(&self.grammar, &read)?;
        if self.questions.run && document.machine().is_none() {
            let hint = "try `--derivation leftmost`, or make one with `kasami convert --to nfa` or `--to pda`";
            let error = Problem::Usage.error("`--run` needs an automaton, and this is a grammar");
            return Err(error.with_hint(hint).into());
        }
        let mut parser = kasami::Parser::within(&document, read.limits).with_engine(self.engine);
        if let Some(token) = &self.unknown {
            parser = parser.with_unknown(token)?;
        }
        let mut questions = Questions::from(self.questions);
        let layout = Layout::choose(self.common.output.json, self.tree_format, &mut questions);
        let parser = parser.asking(questions)?;
        diagnostics::show_all(&parser.diagnostics());
        use_threads(self.threads)?;
        let printer = Arc::new(Printer { parser, layout });
        let mut tally = Tally::default();
        self.common.output.write(|out| self.answer_all(&printer, &read, &mut tally, out))?;
        tally.outcome()
    }

    /// Words that were named are answered even into a closed pipe, for the sake of the exit code.
    /// A list may never end, so it is left.
    fn answer_all(
        &self,
        printer: &Arc<Printer>,
        read: &ReadOptions,
        tally: &mut Tally,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let mut written = Ok(());
        let mut answer = |print: &dyn Fn(&mut Vec<u8>) -> Tally| {
            let mut printed = Vec::new();
            tally.add(print(&mut printed));
            if written.is_ok() {
                written = out.write_all(&printed).and_then(|()| out.flush());
            }
        };
        for word in &self.words {
            answer(&|out| printer.answer(word, Origin::Typed, out));
        }
        for path in &self.file {
            let (source, bytes) = read_word(path, read)?;
            answer(&|out| printer.answer_file(&source, &bytes, read.encoding, out));
        }
        tally.is_cut_off = self.lines.is_some();
        written?;
        if let Some(path) = &self.lines {
            batch::answer_lines(printer, path, read.encoding, tally, out)?;
        }
        Ok(())
    }
}

pub(super) fn use_threads(threads: Option<u16>) -> Result<(), Failure> {
    let Some(threads) = threads else { return Ok(()) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    pool.map_err(|error| Failure::usage(format!("cannot start {threads} threads: {error}")))
}

/// Reads a whole file as one word. Its bytes come with it only if they are not the text itself.
fn read_word(path: &Path, read: &ReadOptions) -> kasami::Result<(Source, Vec<u8>)> {
    // Each byte may be a token, which takes four more.
    let most = read.limits.get(Limit::Memory) / 5;
    let (name, bytes) = (input::name_of(path), input::read_up_to(path, most + 1)?);
    if bytes.len() as u64 > most {
        read.limits.check(Limit::Memory, u64::MAX, format_args!("reading {name}"))?;
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if read.encoding.is_none() && !text.starts_with('\u{feff}') => {
            return Ok((Source { name, text }, Vec::new()));
        }
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    Ok((Source::decode_exactly(&name, &bytes, read.encoding)?, bytes))
}

impl From<QuestionArgs> for Questions {
    fn from(args: QuestionArgs) -> Self {
        Self {
            tree: args.tree,
            spans: args.spans,
            ambiguities: args.ambiguities,
            trees: args.trees,
            count: args.count,
            best: args.best,
            k_best: args.k_best,
            marginals: args.marginals,
            table: args.table,
            derivation: args.derivation,
            next: args.next,
            run: args.run,
            form: args.form,
            ..Default::default()
        }
    }
}
