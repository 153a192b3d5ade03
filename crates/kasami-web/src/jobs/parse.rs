//! Parsing words, and the tables of LL and LR parsers.

use kasami::draw::Medium;
use kasami::parse::{Answer, Origin, Questions, Unanswered};
use kasami::tables::Method;
use kasami::{Choice, Grammar, Limits, Parser, Result, WorksheetJson};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::figure::{Figure, TreeFigure};
use crate::input::Input;
use crate::reply::Reply;

/// Source text as the names of its tokens, which is what an automaton for its grammar reads.
#[derive(Deserialize)]
pub(super) struct Lex {
    input: Input,
    word: String,
}

impl Lex {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let names = document.tokens_of(&self.word, &document.grammar().alphabet());
        Ok(Reply::showing(json!(names.text())))
    }
}

#[derive(Deserialize)]
pub(super) struct Parse {
    input: Input,
    words: Vec<String>,
    #[serde(default)]
    count: bool,
    /// Asks for so many trees, the heaviest if there are weights, and draws the last.
    trees: Option<usize>,
    #[serde(default)]
    table: bool,
    #[serde(default)]
    run: bool,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outcome {
    Answered(Box<Answer>),
    Unanswered(Unanswered),
}

impl Parse {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let mut questions = Questions::default();
        (questions.count, questions.table, questions.run) = (self.count, self.table, self.run);
        if document.grammar().is_weighted() {
            questions.k_best = self.trees;
        } else {
            questions.trees = self.trees;
        }
        let parser = Parser::within(&document, limits).asking(questions)?;
        let (mut outcomes, mut shown) = (Vec::new(), Vec::new());
        for word in &self.words {
            match parser.answer(word, Origin::Typed) {
                Ok(answer) => {
                    shown.push(show(parser.grammar(), &answer));
                    outcomes.push(Outcome::Answered(Box::new(answer)));
                }
                Err(error) => {
                    shown.push(json!({ "tokens": [] }));
                    outcomes.push(Outcome::Unanswered(Unanswered::from(&error)));
                }
            }
        }
        Ok(Reply::new(&outcomes, shown.into()).noting(&parser.diagnostics(), ""))
    }
}

fn show(grammar: &Grammar, answer: &Answer) -> Value {
    let tokens: Vec<&str> = answer.tokens.iter().flat_map(|tokens| tokens.iter()).collect();
    let heaviest = answer.best_trees.iter().flatten().map(|each| &each.tree);
    let tree = answer.trees.iter().flatten().chain(heaviest).next_back();
    json!({
        "tokens": tokens,
        "mistake": answer.mistake.as_ref().map(ToString::to_string),
        "tree": tree.map(TreeFigure::of),
        "table": answer.table.as_ref().map(|table| Figure::of_table(grammar, &tokens, table)),
    })
}

#[derive(Deserialize)]
pub(super) struct Tables {
    input: Input,
    method: String,
    word: Option<String>,
    /// Asks for the LR automaton in this medium, in place of the table.
    medium: Option<String>,
}

impl Tables {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let mut options = kasami::tables::Options::default();
        options.word = self.word;
        options.limits = limits;
        let tables = kasami::tables(
            &self.input.read(limits)?,
            Method::pick("method", &self.method)?,
            &options,
        )?;
        if let Some(medium) = &self.medium {
            return Ok(Reply::new(&tables.draw(Medium::pick("medium", medium)?)?, json!(null)));
        }
        let blocks = WorksheetJson::from(tables.worksheet());
        Ok(Reply::new(&tables, json!(blocks)).noting(&tables.diagnostics, ""))
    }
}
