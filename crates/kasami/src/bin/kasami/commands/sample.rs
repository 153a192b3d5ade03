//! `kasami sample`.

use std::path::PathBuf;

use kasami::Problem;
use kasami::words::SampleOptions;

use super::words::write_words;
use crate::args::Common;
use crate::outcome::{Answer, Outcome};
use crate::{diagnostics, input};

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
    common: Common,
}

impl Sample {
    pub(crate) fn run(self) -> Outcome {
        let read = self.common.options();
        let document = input::load(&self.grammar, &read)?;
        let mut options = SampleOptions::default();
        options.seed = self.seed;
        options.limits = read.limits;
        let samples = match kasami::sample(&document, self.length, &options) {
            Err(error) if error.diagnostic().problem() == Problem::NoWords => {
                let hint = "`kasami words --count` shows the lengths that it has";
                diagnostics::show(&Problem::NoWords.note(error.to_string()).with_hint(hint));
                return Ok(Answer::No);
            }
            other => other?,
        };
        write_words(&self.common.output, &document, samples.take(self.number).map(Ok))?;
        Ok(Answer::Yes)
    }
}
