//! Words and gaps that have become terminals, or nothing.

use kasami_core::{Code, Hint, NonterminalId, Rule, analysis};
use rustc_hash::FxHashMap;

use super::Scene;
use crate::native::names::{is_prime, words};
use crate::native::style::{alternatives, symbols};
use crate::{Diagnostic, Style};

/// How descriptions and side conditions begin.
const INFORMAL: &[&str] = &[
    "any",
    "one of",
    "each",
    "every",
    "for all",
    "for each",
    "for some",
    "such that",
    "where",
    "empty string",
    "empty word",
    "sequence of",
    "zero or",
    "one or",
    "followed by",
    "and so on",
    "etc",
    "i.e.",
    "e.g.",
];

impl Scene<'_> {
    /// One digit among letters, or one letter among digits, that stands only alone, as in `S → aSb | 1`.
    pub(super) fn stranger(&self) -> Option<Diagnostic> {
        let (mut digits, mut letters) = (Vec::new(), Vec::new());
        for token in self.tokens() {
            match token.as_bytes() {
                [b'0'..=b'9'] => digits.push(token),
                [b'a'..=b'z'] => letters.push(token),
                _ => return None,
            }
        }
        let ((&[token], [_, _, ..]) | ([_, _, ..], &[token])) = (&digits[..], &letters[..]) else {
            return None;
        };
        if self.locate(token, |rule| rule.rhs().len() > 1).is_some() {
            return None;
        }
        let place = self.locate(token, |rule| self.grammar.rules_of(rule.lhs()).len() > 1)?;
        let hint =
            Hint::from("if it is the empty word, write `ε` or pass ").setting("epsilon", token);
        Some(self.read_as(place, "a terminal", hint))
    }

    /// Where symbols are run together, the gap in `aSb bSa` or `aSb l ab` was most likely a bar.
    pub(super) fn gap(&self) -> Option<Diagnostic> {
        if self.style != Style::Packed {
            return None;
        }
        let is_run = |word: &str| {
            let word = word.trim_matches([',', ';']);
            word.chars().nth(1).is_some()
                && !self.layout.names.contains(word)
                && word.chars().all(|next| next.is_alphanumeric() || is_prime(next) || next == '_')
        };
        let alternative = alternatives(self.layout).find(|alternative| {
            let parts = Vec::from_iter(symbols(alternative));
            let is_operator = |word: &&str| matches!(*word, "+" | "-" | "*" | "=");
            let runs = parts.iter().filter(|word| is_run(word)).count();
            runs > 1 || (runs == 1 && parts.len() > 1 && !parts.iter().any(is_operator))
        })?;
        let hint = "if it is several, put `|` between them; if not, leave out the spaces";
        Some(self.read_as(self.place(alternative.trim()), "one alternative", hint))
    }

    /// `any letter`, `where n > 0`, and words at the end of a rule that is otherwise of letters.
    pub(super) fn informal_words(&self) -> Option<Diagnostic> {
        let is_word = |word: &&str| {
            word.chars().nth(1).is_some()
                && word.starts_with(char::is_alphabetic)
                && !self.layout.names.contains(word)
        };
        let all = || alternatives(self.layout).map(str::trim);
        let is_one_of_a_kind = self.style == Style::Spaced
            && self.layout.rules.iter().all(|rule| rule.lhs.chars().nth(1).is_none())
            && all().filter(|alternative| symbols(alternative).any(|word| is_word(&word))).count()
                == 1;
        for alternative in all().filter(|alternative| symbols(alternative).nth(1).is_some()) {
            // What comes after the last nonterminal.
            let is_terminal = |word: &&str| {
                !self.layout.names.contains(word)
                    && (word.len() < 3 || !word.contains(['<', '>', '⟨', '⟩']))
            };
            let mut tail =
                Vec::from_iter(words(alternative).rev().take_while(is_terminal).take(32));
            tail.reverse();
            for (nth, word) in tail.iter().enumerate() {
                let rest = &self.layout.text[self.place(word).start..self.place(alternative).end];
                let begins = |phrase: &&str| {
                    let after = rest.trim_start_matches('(').strip_prefix(phrase);
                    after.is_some_and(|after| {
                        after.starts_with([' ', '.', ','])
                            || (after.is_empty() && (nth > 0 || phrase.contains(' ')))
                    })
                };
                let is_aside = is_one_of_a_kind && is_word(word) && nth + 1 < tail.len();
                if is_aside || INFORMAL.iter().any(begins) {
                    let hint = "write rules for what it describes, or give a remark a line that begins with `#`";
                    return Some(self.read_as(self.place(rest), "terminals, word by word", hint));
                }
            }
        }
        None
    }

    /// Rules that lead to `q1`, which has none, are most likely an automaton's moves.
    pub(super) fn state(&self) -> Option<Diagnostic> {
        let is_state = |word: &&str| {
            let number = word.strip_prefix('q').map(|rest| rest.trim_start_matches('_'));
            number.is_some_and(|number| number.starts_with(char::is_numeric))
                && !self.layout.names.contains(word)
        };
        let state = alternatives(self.layout).flat_map(symbols).find(is_state)?;
        let hint = Hint::from("if this is an automaton, pass ").setting("format", "automaton");
        Some(self.read_as(self.place(state), "a terminal, not as a state", hint))
    }

    /// A token such as `digit+`, `a,` or `a-z`, in which a mark follows a letter.
    pub(super) fn marked_word(&self) -> Option<Diagnostic> {
        let is_marked = |token: &&str| {
            let after = token.trim_start_matches(|next: char| !next.is_alphanumeric());
            let is_range = matches!(after.as_bytes(), [_, b'-', _]);
            is_range || after.contains(|next| "*+?,;/^=()[]{}\\".contains(next))
        };
        let token = self
            .tokens()
            .find(is_marked)
            .filter(|_| self.style == Style::Spaced && !self.is_bnf)?;
        let hint = "if it is several symbols, put spaces between them; if not, add `%style spaced`";
        Some(self.read_as(self.locate(token, |_| true)?, "one terminal", hint))
    }

    /// A terminal that is spelt nearly as a nonterminal is.
    pub(super) fn misspelt_name(&self) -> Option<Diagnostic> {
        /// Each costs a look at every terminal.
        const MOST_UNUSED: usize = 16;
        let grammar = self.grammar;
        if self.style != Style::Spaced || self.is_bnf {
            return None;
        }
        let (start, reached) = (grammar.start(), analysis::reachable(grammar));
        let names = || grammar.used_nonterminals().filter(|&id| !grammar.is_hidden(id));
        let by_letters: FxHashMap<String, NonterminalId> =
            names().map(|id| (folded(grammar.name(id)), id)).collect();
        let unused = Vec::from_iter(names().filter(|&id| !reached.contains(id)).take(MOST_UNUSED));
        for token in self.tokens().filter(|token| token.chars().nth(2).is_some()) {
            let letters = folded(token);
            let near = unused.iter().find(|&&id| is_near(&folded(grammar.name(id)), &letters));
            let is_start =
                token.starts_with(char::is_uppercase) && grammar.name(start).starts_with(token);
            let Some(&name) = by_letters.get(&letters).or(near).or(is_start.then_some(&start))
            else {
                continue;
            };
            // `Noun → noun` and `While → while ( E ) S` name a token on purpose.
            let begins = |rule: Rule<'_>| {
                rule.rhs().first().and_then(|&first| self.token(first)) == Some(token)
            };
            if !unused.contains(&name) && grammar.rules_of(name).any(begins) {
                continue;
            }
            if let Some(place) = self.locate(token, |rule| rule.lhs() != name || !begins(rule)) {
                let hint = format!(
                    "did you mean {}? If not, add `%style spaced`",
                    Code(grammar.name(name))
                );
                return Some(self.read_as(place, "a terminal, since it has no rules", hint));
            }
        }
        None
    }
}

fn folded(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', '<', '>', '⟨', '⟩'], "")
}

/// Whether one name begins the other, or one letter or one swap tells them apart.
fn is_near(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|name| Vec::from_iter(name.chars()));
    let (shorter, longer) = (first.len().min(second.len()), first.len().max(second.len()));
    let head = first.iter().zip(&second).take_while(|(one, other)| one == other).count();
    let tail =
        first.iter().rev().zip(second.iter().rev()).take_while(|(one, other)| one == other).count();
    shorter > 2 && (head == shorter || head + tail + 1 + usize::from(shorter > 3) >= longer)
}
