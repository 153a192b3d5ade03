//! Reading the syntax of textbooks and of JFLAP, where `+` is union.

use std::ops::Range;

use kasami_core::{Code, Diagnostic, Hint, Limit, Limits, Problem, ReadError, Terminal};

use kasami_core::reading::spellings::{EMPTY_LETTERS, EMPTY_SETS};

use super::{Count, Node, NodeId, Nodes, Regex, Syntax, class};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const NO_VARIABLES: &str = "a power must be a number, since an expression has no variables";
const LONGEST_JFLAP_CLASS: usize = 256;

/// Whether a character is an operator that only textbooks have.
pub(super) fn is_telltale(character: char) -> bool {
    EMPTY_LETTERS.contains(&character)
        || "∅∪∗⁺·∘ⁿᵐᵏⁱ".contains(character)
        || is_superscript(character)
}

fn is_superscript(character: char) -> bool {
    SUPERSCRIPTS.contains(character)
}

pub(super) fn read(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
) -> Result<(Regex, Vec<Diagnostic>), ReadError> {
    let invalid = |problem: Problem, message: &str, place| {
        ReadError::Invalid(vec![problem.error(message).at(place)])
    };
    let mut lexer = Lexer { text, at: 0, syntax, notes: Vec::new() };
    let mut nodes = Nodes::default();
    let (mut group, mut outer) = (Group::default(), Vec::new());
    while let Some((token, place)) = lexer.next() {
        match token.map_err(|message| invalid(Problem::InvalidValue, &message, place.clone()))? {
            Token::Atom(node) => group.factors.push(nodes.add(node)),
            Token::Repeat(count) => {
                let body = group.factors.pop().ok_or_else(|| {
                    invalid(Problem::Syntax, "there is nothing here to repeat", place)
                })?;
                group.factors.push(nodes.add(Node::Repeat(body, count)));
            }
            Token::Union if group.factors.is_empty() => {
                return Err(invalid(Problem::Syntax, "this union has nothing on its left", place));
            }
            Token::Union => {
                group.terms.push(nodes.add(Node::Concat(std::mem::take(&mut group.factors))));
                group.last_union = Some(place);
            }
            Token::Open => {
                limits.check_growing(Limit::Nesting, outer.len() + 1, "the expression")?;
                outer.push((std::mem::take(&mut group), place));
            }
            Token::Close => {
                let (around, _) = outer.pop().ok_or_else(|| {
                    invalid(Problem::Unclosed, "this bracket closes nothing", place)
                })?;
                let closed = std::mem::replace(&mut group, around).finish(&mut nodes)?;
                group.factors.push(closed);
            }
            Token::Skipped => {}
        }
    }
    if let Some((_, opening)) = outer.pop() {
        return Err(invalid(Problem::Unclosed, "this bracket is never closed", opening));
    }
    let root = group.finish(&mut nodes)?;
    Ok((Regex { nodes, root }, lexer.notes))
}

/// What has been read since a bracket opened.
#[derive(Default)]
struct Group {
    terms: Vec<NodeId>,
    factors: Vec<NodeId>,
    last_union: Option<Range<usize>>,
}

impl Group {
    fn finish(mut self, nodes: &mut Nodes) -> Result<NodeId, ReadError> {
        if let Some(place) = self.last_union.filter(|_| self.factors.is_empty()) {
            let error = Problem::Syntax.error("this union has nothing on its right").at(place);
            let hint = "here `+` is union: write one or more as `aa*`, and the empty word as `λ`";
            return Err(ReadError::Invalid(vec![error.with_hint(hint)]));
        }
        self.terms.push(nodes.add(Node::Concat(self.factors)));
        Ok(nodes.add(Node::Union(self.terms)))
    }
}

enum Token {
    Atom(Node),
    Repeat(Count),
    Union,
    Open,
    Close,
    Skipped,
}

/// The three syntaxes differ in nearly every token, which one derived lexer cannot express.
struct Lexer<'t> {
    text: &'t str,
    at: usize,
    syntax: Syntax,
    notes: Vec<Diagnostic>,
}

impl<'t> Lexer<'t> {
    fn next(&mut self) -> Option<(Result<Token, String>, Range<usize>)> {
        let start = self.at;
        let first = self.bump()?;
        let token = match (first, self.syntax) {
            ('(', _) => Ok(Token::Open),
            (')', _) => Ok(Token::Close),
            ('+', _) => Ok(Token::Union),
            ('*', _) => Ok(Token::Repeat(Count::ANY)),
            (_, Syntax::Textbook) => self.in_textbook(first, start),
            ('!', _) => Ok(Token::Atom(Node::Concat(Vec::new()))),
            ('ø', _) => Ok(Token::Atom(Node::Union(Vec::new()))),
            (_, Syntax::Jflap) => Ok(self.as_meant(first, start)),
            _ => Ok(literal(first)),
        };
        Some((token, start..self.at))
    }

    fn bump(&mut self) -> Option<char> {
        self.text[self.at..].chars().next().inspect(|next| self.at += next.len_utf8())
    }

    fn in_textbook(&mut self, first: char, start: usize) -> Result<Token, String> {
        Ok(match first {
            '∗' => Token::Repeat(Count::ANY),
            '⁺' => Token::Repeat(Count::SOME),
            '?' => Token::Repeat(Count::OPTIONAL),
            '^' => Token::Repeat(self.power()?),
            _ if is_superscript(first) => {
                let digits = self.take_while(start, is_superscript);
                let digits = digits
                    .chars()
                    .filter_map(|digit| SUPERSCRIPTS.chars().position(|other| other == digit));
                let times = digits.fold(0u32, |number, digit| {
                    number.saturating_mul(10).saturating_add(digit as u32)
                });
                Token::Repeat(Count { min: times, max: Some(times) })
            }
            'ⁿ' | 'ᵐ' | 'ᵏ' | 'ⁱ' => return Err(NO_VARIABLES.to_owned()),
            '·' | '∘' => Token::Skipped,
            '[' => Token::Atom(Node::Terminal(self.class(start)?)),
            '\\' => match self.bump() {
                Some('n') => literal('\n'),
                Some('r') => literal('\r'),
                Some('t') => literal('\t'),
                Some(mark) if !mark.is_ascii_alphanumeric() => literal(mark),
                _ => return Err(format!("{} is not an escape", Code(&self.text[start..self.at]))),
            },
            _ => shared(first).map_or_else(|| literal(first), |(token, _)| token),
        })
    }

    /// What follows a `^`. Without braces a power has one digit, since `0^21` is `001`.
    fn power(&mut self) -> Result<Count, String> {
        let exponent = match self.bump() {
            Some('{') => {
                let inside = self.take_while(self.at, |next| next != '}');
                self.bump().map(|_| inside.trim()).ok_or("this power is never closed")?
            }
            Some(only) => &self.text[self.at - only.len_utf8()..self.at],
            None => "",
        };
        match (exponent, exponent.parse()) {
            ("*" | "∗", _) => Ok(Count::ANY),
            ("+", _) => Ok(Count::SOME),
            (_, Ok(times)) => Ok(Count { min: times, max: Some(times) }),
            _ if exponent.contains(char::is_alphabetic) => Err(NO_VARIABLES.to_owned()),
            _ => Err("`^` must come before `*`, `+` or a number".to_owned()),
        }
    }

    /// Reads on while a test holds, and gives the text from `start`.
    fn take_while(&mut self, start: usize, test: impl Fn(char) -> bool) -> &'t str {
        self.at +=
            self.text[self.at..].find(|next| !test(next)).unwrap_or(self.text.len() - self.at);
        &self.text[start..self.at]
    }

    fn as_meant(&mut self, first: char, start: usize) -> Token {
        let range = (first == '[').then(|| self.class(start).ok()).flatten();
        let range =
            range.map(|class| (Token::Atom(Node::Terminal(class)), "`[…]` is taken as a class"));
        let Some((token, message)) = range.or_else(|| shared(first)) else { return literal(first) };
        if self.notes.iter().all(|note| note.message() != message) {
            let hint = Hint::from("JFLAP takes it literally, and so does ").option("strict");
            self.notes
                .push(Problem::Reinterpreted.note(message).at(start..self.at).with_hint(hint));
        }
        token
    }

    /// Reads on to the end of a class, unless there is none.
    fn class(&mut self, start: usize) -> Result<Terminal, String> {
        let mut is_escaped = false;
        let mut inside = &self.text[self.at..];
        // In JFLAP a `[` may be a letter, and the search must not run on from each one.
        if self.syntax == Syntax::Jflap {
            inside = &inside[..inside.floor_char_boundary(LONGEST_JFLAP_CLASS)];
        }
        let length = inside.find(|next| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = next == '\\' && !was_escaped;
            matches!(next, '[' | ']') && !was_escaped
        });
        let length = length.filter(|&length| inside[length..].starts_with(']'));
        let end = self.at + length.ok_or("this class is never closed")? + 1;
        let class = class(&self.text[start..end])?;
        self.at = end;
        Ok(class.into())
    }
}

/// What a character means to a textbook, and to a student in JFLAP.
fn shared(character: char) -> Option<(Token, &'static str)> {
    Some(match character {
        '|' => (Token::Union, "`|` is taken as union"),
        '∪' => (Token::Union, "`∪` is taken as union"),
        _ if character.is_whitespace() => (Token::Skipped, "white space is skipped"),
        _ if EMPTY_LETTERS.contains(&character) => {
            (Token::Atom(Node::Concat(Vec::new())), "this letter is taken as the empty word")
        }
        _ if EMPTY_SETS.contains(&character) => {
            (Token::Atom(Node::Union(Vec::new())), "this sign is taken as the empty language")
        }
        _ => return None,
    })
}

fn literal(character: char) -> Token {
    Token::Atom(Node::Terminal(character.into()))
}
