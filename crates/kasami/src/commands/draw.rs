//! `kasami draw`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use kasami_cyk::{Parser, Table};
use kasami_render::Picture;
use kasami_syntax::Diagnostic;

use crate::args::{LimitArgs, ReadArgs};
use crate::input::Input;
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::OutputArgs;
use crate::{diagnostics, words};

/// Draw a parse tree, a CYK table, an automaton or the unit rules, as SVG, DOT or LaTeX
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Draw {
    /// The grammar's or automaton's file, or `-` for standard input
    grammar: PathBuf,

    /// The word whose tree or table to draw
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,

    /// What to draw [default: the word's tree, else the automaton, else the unit rules]
    #[arg(long, value_name = "NAME")]
    view: Option<View>,

    /// The kind of picture [default: from the extension of `-o`, else svg]
    #[arg(long, value_name = "KIND")]
    to: Option<Medium>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum View {
    /// The word's first tree; in a weighted grammar, its best
    Tree,
    /// The word's CYK table
    Table,
    /// An arrow for each unit rule
    #[value(aliases = ["unit-graph", "unit"])]
    Units,
}

#[derive(ValueEnum, Clone, Copy)]
enum Medium {
    Svg,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "latex")]
    Tex,
}

const EXAMPLES: &str = "\
Examples:
  kasami draw expressions.cfg --word 'a+b*c' -o tree.svg
  kasami draw expressions.cfg --word 'a+b*c' --view table -o table.tex
  kasami draw machine.jff -o machine.dot";

impl Draw {
    pub(crate) fn run(self) -> Outcome {
        let medium = self.to.map_or_else(|| Medium::of(self.output.path()), Ok)?;
        let limits = self.limits.get();
        let input = Input::load(&self.grammar, &self.read, &limits)?;
        let (grammar, alphabet) = (&input.grammar, input.grammar.alphabet());
        let view = self.view.unwrap_or(if self.word.is_some() { View::Tree } else { View::Units });
        if self.word.is_some() != matches!(view, View::Tree | View::Table) {
            return Err(Failure::invalid(
                "`--word` is needed for a tree or a table, and only for those",
            ));
        }
        let word = words::without_epsilon(self.word.as_deref().unwrap_or_default(), &alphabet);
        let tokens: Vec<&str> = grammar.split().tokens(word, &alphabet).map(|it| it.text).collect();

        let picture =
            match view {
                View::Units => Picture::unit_graph(grammar),
                View::Table => {
                    let table = Table::new(grammar, word, &limits)?;
                    Picture::table(grammar, &tokens, |start, end| table.cell(start, end))
                }
                View::Tree => match Parser::new(grammar).with_limits(limits).parse(word)? {
                    Ok(forest) => {
                        let best = grammar.is_weighted().then(|| forest.best_tree().ok()).flatten();
                        Picture::tree(grammar, &best.map_or_else(|| forest.tree(), Ok)?, &tokens)
                    }
                    Err(_) => {
                        let error =
                            Diagnostic::error("the word is not in the language, so it has no tree");
                        diagnostics::show(&error.with_hint(
                            "`kasami parse` says why, and `--view table` draws its table",
                        ));
                        return Ok(Answer::No);
                    }
                },
            };
        let (format, text) = match medium {
            Medium::Svg => ("svg", picture.svg()),
            Medium::Dot => ("dot", picture.dot()),
            Medium::Tex => ("tex", picture.latex()),
        };
        self.output.write_document(format, &text)?;
        Ok(Answer::Yes)
    }
}

impl Medium {
    fn of(path: Option<&Path>) -> Result<Self, Diagnostic> {
        let Some(extension) = path.and_then(Path::extension) else { return Ok(Self::Svg) };
        Self::from_str(&extension.to_string_lossy(), true).map_err(|_| {
            Diagnostic::error(format!("cannot draw a `.{}` file", extension.display()))
                .with_hint("name it `.svg`, `.dot` or `.tex`, or pass `--to`")
        })
    }
}
