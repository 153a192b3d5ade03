//! Groups of options that commands share. Those about the result are in [`crate::cli::output`].

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use kasami::check::Requirement;
use kasami::{Choice, Format, Limit, Limits, ReadOptions, Source};
use kasami_automata::Acceptance;
use kasami_core::Split;
use kasami_syntax::{Encoding, Style, Undefined};

use crate::cli::output::OutputArgs;
use crate::cli::{input, memory};
use crate::settings::{ACCEPTANCES, SPLITS, UNDEFINED};

/// What every command that reads a document takes.
#[derive(clap::Args, Clone, Debug)]
pub(crate) struct Common {
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Common {
    /// How to read, and under which limits everything runs.
    pub(crate) fn options(&self) -> kasami::Result<ReadOptions> {
        let limits = self.limits.get();
        let mut lexer = None;
        if let Some(path) = &self.read.lexer {
            let (name, bytes) = (input::name_of(path), input::read_file(path, &limits)?);
            lexer = Some(Source::decode(&name, &bytes, self.read.encoding, &limits)?.0);
        }
        Ok(ReadOptions {
            format: self.read.format,
            encoding: self.read.encoding,
            style: self.read.style,
            start: self.read.start.clone(),
            epsilon: self.read.epsilon.clone(),
            undefined: self.read.undefined,
            split: self.read.split,
            strict: self.read.strict,
            lenient: self.read.lenient,
            ignore_precedence: self.read.ignore_precedence,
            accept: self.read.accept,
            limits,
            companions: input::companions(limits),
            lexer,
        })
    }
}

/// How to read a grammar.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Reading the grammar")]
struct ReadArgs {
    /// The file's format [default: from its extension and content]
    #[arg(long, value_parser = one_of(Format::names()))]
    format: Option<Format>,

    /// The style of the native notation [default: from the content]
    #[arg(long, value_parser = one_of(Style::ALL.iter().map(|&style| (style.name(), style))))]
    style: Option<Style>,

    /// The start symbol, or an automaton's initial state
    #[arg(long, value_name = "NAME")]
    start: Option<String>,

    /// One more way to write the empty word, such as `e`
    #[arg(long, value_name = "TEXT")]
    epsilon: Option<String>,

    /// What a name with no rules is
    #[arg(long, value_name = "KIND", default_value = "nonterminal", value_parser = one_of(UNDEFINED))]
    undefined: Undefined,

    /// Whether the tokens of a word are its characters, or are separated by white space
    #[arg(long, value_name = "INTO", value_parser = one_of(SPLITS))]
    split: Option<Split>,

    /// A file of `%token` and `%skip` lines, or an ANTLR lexer, for a grammar that has no lexer
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,

    /// Take the text literally, as its format's own tool does, even where it plainly means more
    #[arg(long)]
    strict: bool,

    /// Where the text has two readings, take the one that a warning would offer
    #[arg(long, conflicts_with = "strict")]
    lenient: bool,

    /// Read the rules alone, whatever precedence is declared
    #[arg(long)]
    ignore_precedence: bool,

    /// How a pushdown automaton accepts [default: by final state if it has one]
    #[arg(long, value_name = "BY", value_parser = one_of(ACCEPTANCES.into_iter().chain(SHORT_ACCEPTANCES)))]
    accept: Option<Acceptance>,

    /// The encoding of the files, such as `latin-1` or `utf-16` [default: from their bytes]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<Encoding>,
}

const SHORT_ACCEPTANCES: [(&str, Acceptance); 2] =
    [("final", Acceptance::FinalState), ("empty", Acceptance::EmptyStack)];

/// When to give up.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Rules that a pass or a repetition may produce [default: 5000000]
    #[arg(long, value_name = "N")]
    max_rules: Option<u64>,

    /// States of an automaton [default: 1000000]
    #[arg(long, value_name = "N")]
    max_states: Option<u64>,

    /// Memory for a chart or a search, in bytes or with K, M, G or T [default: 4G, or a third
    /// of what the system allows if that is less]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,

    /// Steps of work, each about a nanosecond, as a number or with K, M, G or T [default: 5G for
    /// a search, and no limit for a parse]
    #[arg(long, value_name = "N", value_parser = steps)]
    max_steps: Option<u64>,

    /// Size of a grammar's file [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = size, hide_short_help = true)]
    max_file_size: Option<u64>,

    /// Depth of brackets in a grammar [default: 1000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_nesting: Option<u64>,
}

impl LimitArgs {
    pub(crate) fn get(&self) -> Limits {
        let mut limits = memory::default_limits();
        let given = [
            (Limit::Rules, self.max_rules),
            (Limit::States, self.max_states),
            (Limit::Memory, self.max_memory),
            (Limit::Steps, self.max_steps),
            (Limit::FileSize, self.max_file_size),
            (Limit::Nesting, self.max_nesting),
        ];
        for (limit, allowed) in given {
            if let Some(allowed) = allowed {
                limits = limits.with(limit, allowed);
            }
        }
        limits
    }
}

/// A parser for one of the library's choices, whose names and meanings `--help` lists.
pub(crate) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    let described = |value: &T| {
        PossibleValue::new(value.name()).aliases(&value.names()[1..]).help(value.summary())
    };
    PossibleValuesParser::new(T::ALL.iter().map(described))
        .map(|given| T::named(&given).expect("clap has checked the name"))
}

/// A parser for a library's enum, whose names `--help` lists.
pub(crate) fn one_of<T: Clone + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).map(move |given| {
        let chosen = choices.iter().find(|&&(name, _)| name == given);
        chosen.expect("clap has checked the name").1.clone()
    })
}

/// A parser for `--require`, whose names `--help` lists though two take a number.
#[derive(Clone)]
pub(crate) struct Requirements;

impl TypedValueParser for Requirements {
    type Value = Requirement;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Requirement, clap::Error> {
        StringValueParser::new()
            .try_map(|text| text.parse::<Requirement>())
            .parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let names =
            Requirement::names().map(|(name, _)| name).chain(["max-states=N", "max-rules=N"]);
        Some(Box::new(names.map(PossibleValue::new)))
    }
}

pub(crate) fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label).ok_or("try `utf-8`, `utf-16`, `latin-1` or `windows-1250`")
}

/// Reads `4096`, `512M`, `1.5 GiB` and the like. Every unit is a power of 1024.
fn size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as `4096`, `512M` or `1.5GiB`";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match &*unit.to_lowercase() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(EXPECTED),
    };
    let number = number.trim().parse().ok().filter(|&number: &f64| number >= 0.0);
    Ok((number.ok_or(EXPECTED)? * (1u64 << shift) as f64) as u64)
}

/// Reads `5000`, `1.5G` and the like. Every unit is a power of 1000.
fn steps(text: &str) -> Result<u64, &'static str> {
    let units = [('k', 1e3), ('m', 1e6), ('g', 1e9), ('t', 1e12)];
    let text = text.to_lowercase();
    let scaled = units.iter().find_map(|&(unit, scale)| Some((text.strip_suffix(unit)?, scale)));
    let (number, scale) = scaled.unwrap_or((&text, 1.0));
    let number = number.trim().parse().ok().filter(|&number: &f64| number >= 0.0);
    Ok((number.ok_or("expected a number such as `5000`, `200M` or `30G`")? * scale) as u64)
}
