//! Marks that have become terminals.

use kasami_core::reading::unquoted;
use kasami_core::{Rule, Symbol};
use rustc_hash::FxHashSet;

use super::Scene;
use crate::{Diagnostic, Style};

const BRACKETS: [[char; 2]; 4] = [['(', ')'], ['[', ']'], ['{', '}'], ['⟨', '⟩']];

/// A language with this many operators may well have any other.
const MANY_MARKS: usize = 5;

const QUOTE_IT: &str = "if it is one, put it in quotes, and the other terminals too";

fn is_mark(token: &str) -> bool {
    !token.contains(char::is_alphanumeric)
}

impl Scene<'_> {
    /// A bracket whose partner is nowhere in the grammar.
    pub(super) fn lone_bracket(&self) -> Option<Diagnostic> {
        let with = |bracket: char| self.tokens().find(|token| token.contains(bracket));
        let token = BRACKETS.iter().find_map(|&[opener, closer]| with(opener).xor(with(closer)))?;
        let place = self.locate(token, |_| true)?;
        Some(self.read_as(place, "a terminal, though no rule has its partner", QUOTE_IT))
    }

    /// The signs with which one talks about grammars.
    pub(super) fn mathematics(&self) -> Option<Diagnostic> {
        const SIGNS: [&str; 7] = ["...", "…", "⋯", "∈", "⇒", "Σ", "^{"];
        let has_logic = self.tokens().any(|token| token.contains(['∧', '∨', '¬', '∀', '⊆', '∩']));
        let is_terminal = |sign: &str| {
            self.tokens().any(|token| {
                token.starts_with(&sign[..sign.ceil_char_boundary(1)]) || token.contains(sign)
            })
        };
        let signs = Vec::from_iter(SIGNS.into_iter().filter(|sign| is_terminal(sign)));
        signs.first().filter(|_| !has_logic && !self.is_bnf)?;
        let sign = self.layout.right_sides().find_map(|line| {
            unquoted(line).find_map(|(at, _)| {
                signs
                    .iter()
                    .find(|sign| line[at..].starts_with(**sign))
                    .map(|sign| &line[at..at + sign.len()])
            })
        })?;
        let hint = "write out the alternatives that it stands for, or quote the terminals";
        Some(self.read_as(self.place(sign), "it stands, not as mathematics", hint))
    }

    /// A mark that is nowhere an operator, a separator, a bracket or one of a list of signs.
    pub(super) fn idle_mark(&self) -> Option<Diagnostic> {
        let is_bracket = |token: &str| token.contains(|next| "()[]{}⟨⟩<>".contains(next));
        let marks =
            Vec::from_iter(self.tokens().filter(|token| is_mark(token) && !is_bracket(token)));
        if marks.is_empty() || marks.len() > MANY_MARKS {
            return None;
        }
        let is_of_letters = !self.is_bnf
            && marks.len() == 1
            && self.tokens().all(|token| token.chars().nth(1).is_none());
        let mut busy = FxHashSet::default();
        for rule in self.grammar.rules() {
            for (at, &symbol) in rule.rhs().iter().enumerate() {
                if let Some(mark) = self.token(symbol).filter(|token| marks.contains(token))
                    && !busy.contains(mark)
                    && self.has_part(rule, at, mark, is_of_letters, marks.len())
                {
                    busy.insert(mark);
                }
            }
        }
        let mut idle = marks.iter().filter(|mark| !busy.contains(*mark));
        let place = idle.find_map(|mark| self.locate(mark, |_| true))?;
        let hint = format!(
            "write `|` for \"or\", `ε` for the empty word and a rule for repetition; {QUOTE_IT}"
        );
        Some(self.read_as(place, "a terminal", hint))
    }

    fn has_part(
        &self,
        rule: Rule<'_>,
        at: usize,
        mark: &str,
        is_of_letters: bool,
        kinds: usize,
    ) -> bool {
        let is_letter = |symbol: Symbol| {
            self.token(symbol).is_some_and(|token| {
                !is_mark(token) && (self.style == Style::Quoted || token.chars().nth(1).is_none())
            })
        };
        match (&rule.rhs()[..at], &rule.rhs()[at + 1..]) {
            ([], []) => kinds > 2 || self.is_among_signs(rule),
            _ if mark == "\\" && self.style == Style::Packed => false,
            ([], _) => true,
            // The end of the input or of a statement, or a postfix operator such as that of `SS+`.
            (&[.., last], []) => {
                "$#⊣⊥".contains(mark)
                    || last == rule.lhs().into()
                    || (!is_of_letters
                        && (";.:!".contains(mark) || (mark == "?" && is_letter(last))))
                    || (kinds > 2 && !"*+?".contains(mark))
            }
            // In BNF, a word is its letters.
            _ if self.is_bnf && rule.rhs().len() > 3 => true,
            _ if mark == "?" && is_of_letters => false,
            (&[.., before], &[after, ..]) => {
                "#$".contains(mark) || kinds > 2 || !(is_letter(before) && is_letter(after))
            }
        }
    }

    /// Whether a rule such as `Op → +` is its name's only one, or has another like it.
    fn is_among_signs(&self, rule: Rule<'_>) -> bool {
        let mut others = self.grammar.rules_of(rule.lhs()).filter(|other| other.id() != rule.id());
        let is_sign =
            |other: Rule<'_>| other.rhs().iter().all(|&it| self.token(it).is_some_and(is_mark));
        let count = self.grammar.rules_of(rule.lhs()).len();
        count == 1 || count > 6 || others.any(is_sign)
    }
}
