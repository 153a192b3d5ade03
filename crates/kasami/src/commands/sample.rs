//! `kasami sample`.

use std::path::PathBuf;

use kasami_language::Samples;
use kasami_syntax::Diagnostic;

use crate::args::{LimitArgs, ReadArgs};
use crate::diagnostics;
use crate::input::Input;
use crate::outcome::{Answer, Outcome};
use crate::output::OutputArgs;
use crate::search::StepArgs;
use crate::words::Spelling;

/// Draw random words of one length, with every tree as likely as any other
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami sample json.abnf --length 40 -n 5 --seed 7")]
pub(crate) struct Sample {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// The number of tokens in each word
    #[arg(long, value_name = "N")]
    length: u64,

    /// How many words to draw. They may repeat
    #[arg(short, long, value_name = "K", default_value_t = 1)]
    number: usize,

    /// The same seed gives the same words
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    steps: StepArgs,
}

impl Sample {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.steps.added_to(self.limits.get());
        let grammar = Input::load(&self.grammar, &self.read, &limits)?.grammar;
        let mut samples = Samples::new(&grammar, self.length, self.seed, &limits)?.peekable();
        if samples.peek().is_none() {
            let note =
                Diagnostic::note(format!("the language has no word of length {}", self.length));
            diagnostics::show(
                &note.with_hint("`kasami words --count` shows the lengths that it has"),
            );
            return Ok(Answer::No);
        }
        let spelling = Spelling::of(&[&grammar]);
        self.output.write(|out| {
            for word in samples.take(self.number) {
                spelling.write_line(out, &word, self.output.json)?;
            }
            Ok(Answer::Yes)
        })
    }
}
