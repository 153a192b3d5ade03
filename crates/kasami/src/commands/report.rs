//! `kasami report`.

use std::path::PathBuf;

use kasami_syntax::Severity;
use kasami_transform::Pipeline;

use crate::args::{LimitArgs, ReadArgs};
use crate::input::{Input, Loaded};
use crate::outcome::{Answer, Outcome};
use crate::output::OutputArgs;
use crate::words;

/// Put everything about a grammar and some words on one HTML page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami report expressions.cfg 'a+b*c' 'c++' -o report.html")]
pub(crate) struct Report {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// Words whose tables and trees to show
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,

    /// The order of passes to step through, as for `kasami cnf`
    #[arg(long, value_name = "NAME|LIST", default_value = "bin-first")]
    order: Pipeline,

    /// The page's heading [default: the name of the grammar's file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Report {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let Loaded { input, source, mut diagnostics } =
            Input::load_quietly(&self.grammar, &self.read, &limits);
        source.show(&diagnostics);
        diagnostics.retain(|it| it.severity() == Severity::Warning);
        let input = input?;
        // The page is handed out, so it does not say which folder the file was in.
        let file =
            self.grammar.file_name().filter(|&name| name != "-").map(|it| it.to_string_lossy());
        let title = self.title.as_deref().or(file.as_deref()).unwrap_or("Grammar");
        let alphabet = input.grammar.alphabet();
        let report = kasami_render::Report::new(title, &input.grammar)
            .with_words(self.words.iter().map(|word| words::without_epsilon(word, &alphabet)))
            .with_style(input.print_style())
            .with_order(self.order)
            .with_warnings(&diagnostics)
            .with_limits(limits);
        let page = input.machine.iter().fold(report, kasami_render::Report::with_machine).html();
        self.output.write_document("html", &page)?;
        Ok(Answer::Yes)
    }
}
