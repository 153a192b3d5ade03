//! `kasami draw`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use kasami_automata::Machine;
use kasami_core::{Grammar, LimitExceeded, Limits, Tree};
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
    /// The file's automaton, or the finite one of its expression or linear grammar
    Automaton,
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
        let view = self.view.unwrap_or(match (&self.word, &input.machine) {
            (Some(_), _) => View::Tree,
            (None, Some(_)) => View::Automaton,
            (None, None) => View::Units,
        });
        if self.word.is_some() != matches!(view, View::Tree | View::Table) {
            return Err(Failure::invalid(
                "`--word` is needed for a tree or a table, and only for those",
            ));
        }
        let (grammar, alphabet) = (&input.grammar, input.grammar.alphabet());
        let word = words::without_epsilon(self.word.as_deref().unwrap_or_default(), &alphabet);
        let tokens: Vec<&str> = grammar.split().tokens(word, &alphabet).map(|it| it.text).collect();

        let picture = match (view, &input.machine) {
            (View::Units, _) => Picture::unit_graph(grammar),
            (View::Automaton, Some(Machine::Pushdown(pda))) => Picture::pushdown_automaton(pda),
            (View::Automaton, _) => {
                let nfa = input.to_nfa(&limits);
                Picture::finite_automaton(
                    &nfa.map_err(|it| input.explain_no_nfa(&self.grammar, it))?,
                )
            }
            (View::Table, _) => {
                let table = Table::new(grammar, word, &limits)?;
                Picture::table(grammar, &tokens, |start, end| table.cell(start, end))
            }
            (View::Tree, _) => {
                let Some(tree) = tree_of(grammar, word, limits)? else {
                    let error =
                        Diagnostic::error("the word is not in the language, so it has no tree");
                    let hint = "`kasami parse` says why, and `--view table` draws its table";
                    diagnostics::show(&error.with_hint(hint));
                    return Ok(Answer::No);
                };
                Picture::tree(grammar, &tree, &tokens)
            }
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

fn tree_of(grammar: &Grammar, word: &str, limits: Limits) -> Result<Option<Tree>, LimitExceeded> {
    let parser = Parser::new(grammar).with_limits(limits);
    let Ok(forest) = parser.parse(word)? else { return Ok(None) };
    let best = grammar.is_weighted().then(|| forest.best_tree().ok()).flatten();
    best.map_or_else(|| forest.tree(), Ok).map(Some)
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
