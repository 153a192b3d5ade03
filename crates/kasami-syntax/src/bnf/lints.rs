//! What a BNF text may mean otherwise than it is read.

use kasami_core::reading::spellings::{EMPTY_LETTERS, LIKELY_EMPTY, is_empty_word};
use kasami_core::{Code, Hint, Problem};

use super::lexer::{File, Lexeme};
use crate::extended::unquote;
use crate::{Diagnostic, ReadOptions};

impl File<'_, '_> {
    /// Says what was made of each kind of thing that other authors mean otherwise.
    pub(super) fn lints(&self, first_rule: usize, options: &ReadOptions) -> Vec<Diagnostic> {
        let first =
            |test: &dyn Fn(usize) -> bool| (first_rule..self.pieces.len()).find(|&at| test(at));
        let read_as =
            |at: usize, reading: &str| format!("{} is read as {reading}", Code(self.slice(at)));
        let note = |at: usize, reading: &str, hint: Hint| {
            Problem::Assumed
                .note(read_as(at, reading))
                .at(self.pieces[at].place.clone())
                .with_hint(hint)
        };
        let warn = |at: usize, reading: &str, hint: &str| {
            Problem::DoubtfulOperator
                .warning(read_as(at, reading))
                .at(self.pieces[at].place.clone())
                .with_hint(hint)
        };
        let name_in_quotes = first(&|at| {
            self.is(at, Lexeme::Quoted) && {
                let inside = unquote(self.slice(at));
                inside.len() > 2 && inside.starts_with('<') && inside.ends_with('>')
            }
        })
        .filter(|&at| self.text.matches(unquote(self.slice(at))).nth(1).is_some())
        .map(|at| {
            warn(at, "plain text", "for quotes around a nonterminal, write `'\"' <name> '\"'`")
        });
        let word = first(&|at| {
            self.is(at, Lexeme::Word)
                && self.slice(at).chars().nth(1).is_some()
                && !is_empty_word(self.slice(at))
        })
        .filter(|_| {
            options.split.is_none() && self.definer.is_some_and(|definer| definer.ends_with('='))
        })
        .map(|at| {
            note(
                at,
                "its characters, with no space around them",
                Hint::from("if white space separates tokens, pass ").setting("split", "words"),
            )
        });
        let is_bare = |at: usize| self.is(at, Lexeme::Word) || self.is(at, Lexeme::Mark);
        let about_empty_word = |at: usize, reading: &str, hint: Hint| {
            Problem::DoubtfulEmptyWord
                .warning(read_as(at, reading))
                .at(self.pieces[at].place.clone())
                .with_hint(hint)
        };
        let is_suspect = |at: usize| {
            is_bare(at)
                && (self.slice(at) == "e"
                    || LIKELY_EMPTY.contains(&self.slice(at))
                    || matches!(self.slice(at), "null" | "nil"))
                && self.is_alone(at)
        };
        // In a list of letters, `e` is one of them.
        let empty = first(&is_suspect)
            .filter(|&at| {
                options.epsilon.is_none()
                    && first(&|other| self.slice(other) == "d" && self.slice(at) == "e").is_none()
            })
            .map(|at| {
                about_empty_word(
                    at,
                    "a terminal",
                    Hint::from("if it is the empty word, write `ε` or pass ")
                        .setting("epsilon", self.slice(at)),
                )
            });
        let company = first(&|at| {
            is_bare(at)
                && self.slice(at).strip_prefix(EMPTY_LETTERS) == Some("")
                && !self.is_alone(at)
                && !self.is(at + 1, Lexeme::Mark)
        })
        .map(|at| {
            about_empty_word(
                at,
                "nothing, though other symbols stand beside it",
                "if it is a terminal, quote it".into(),
            )
        });
        let arrow = first(&|at| {
            self.is_bare_mark(at)
                && Some(self.slice(at)) == self.definer
                && self.definer != Some("=")
                && self.definer != Some(":=")
        })
        .map(|at| {
            warn(at, "a terminal", "start each rule on its own line; if it is a terminal, quote it")
        });
        [name_in_quotes, word, empty, company, arrow].into_iter().flatten().collect()
    }
}
