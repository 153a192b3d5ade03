//! `kasami convert`.

use std::path::PathBuf;

use crate::args::{LimitArgs, ReadArgs};
use crate::grammar_json::GrammarJson;
use crate::input::Input;
use crate::outcome::{Answer, Outcome};
use crate::output::{OutputArgs, json_line};

/// Write a grammar in another notation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami convert grammar.cfg --to json -o grammar.json")]
pub(crate) struct Convert {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// What to write
    #[arg(long, value_name = "KIND")]
    to: Target,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Target {
    /// The native notation
    Cfg,
    /// JSON, which Kasami also reads
    Json,
}

impl Convert {
    pub(crate) fn run(self) -> Outcome {
        let input = Input::load(&self.grammar, &self.read, &self.limits.get())?;
        match self.to {
            Target::Cfg => self.output.write_grammar(&input.grammar, input.print_style())?,
            Target::Json => {
                self.output.write(|out| Ok(json_line(out, &GrammarJson::new(&input.grammar))?))?
            }
        }
        Ok(Answer::Yes)
    }
}
