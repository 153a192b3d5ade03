//! The tokens of every EBNF. Real files mix the dialects, so each mark is judged by what stands
//! round it, and the dialect only settles what that leaves open.

use kasami_core::reading::{Doubt, Evidence, near_line};
use kasami_core::{Leniency, Problem};
use logos::Logos;
use rustc_hash::FxHashSet;

use super::comments::{self, is_remark};
use super::heads::{self, definer};
use crate::extended::brackets::{self, Look};
use crate::extended::{Count, Node, PASS, Spanned, Strings, Token, meaningless, pattern, unclosed};
use crate::{Diagnostic, Notation, escape};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(subpattern letter = r"[A-Za-z0-9_\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{167f}\u{1681}-\u{1fff}\u{2080}-\u{209c}\u{3040}-\u{d7ff}]")]
enum Lexeme {
    #[regex(r"(?&letter)+([.-](?&letter)+)*")]
    Name,
    #[regex(r"<(?&letter)[^<>\r\n]*>")]
    Angled,
    #[regex(r"[0-9]+[ \t\u{a0}]*\*")]
    Times,
    #[regex(r"\{ ?[0-9]+ ?(, ?[0-9]* ?)?\}")]
    Count,
    #[regex(r"(#x|0x|%x|U\+|\\u|\\x)[0-9A-Fa-f]+", priority = 20)]
    CodePoint,
    #[regex(r"\.\.+|…")]
    Ellipsis,
    #[regex(r"[(){}\]*+]|\([/:] |[/:]\)")]
    Operator,
    #[regex(r"[<>=%&$:@]+|!=")]
    Marks,
}

/// The tokens of a text, with names side by side still apart, and with every `.` as an end.
pub(super) struct Lexed<'t> {
    pub(super) tokens: Vec<Spanned<'t>>,
    /// How many more things speak for classes in brackets than for options.
    pub(super) votes_for_classes: isize,
    /// Where the rules for tokens begin, if the text has a lexer.
    pub(super) section: Option<kasami_core::Span>,
}

pub(super) fn lex<'t>(
    text: &'t str,
    dialect: Notation,
    leniency: Leniency,
    diagnostics: &mut Vec<Diagnostic>,
) -> Lexed<'t> {
    let strings = Strings::of(text, leniency, diagnostics);
    let lexed = Lexed { tokens: Vec::new(), votes_for_classes: 0, section: None };
    let (names, has_bars) = (heads::names(text), text.contains('|'));
    let mut lexer = Lexer {
        text,
        at: 0,
        starts_line: true,
        dialect,
        leniency,
        strings,
        names,
        has_bars,
        lexed,
        said: Vec::new(),
        diagnostics,
    };
    let mut comments = comments::Scanner::default();
    while lexer.skip_blanks() {
        let rest = &text[lexer.at..];
        let (length, token) = match comments.length(rest, lexer.starts_line) {
            Ok(Some(length)) => {
                lexer.starts_line |= rest[..length].contains('\n');
                (length, Ok(None))
            }
            Ok(None) => lexer.token(rest),
            Err(error) => (rest.len(), Err(error)),
        };
        let (start, end) = (lexer.at, lexer.at + length);
        if let Some(token) =
            token.unwrap_or_else(|error| Some(Token::Invalid(error.at(start..end).into())))
        {
            lexer.starts_line = false;
            lexer.lexed.tokens.push((start, token, end));
        }
        lexer.at = end;
    }
    lexer.lexed
}

/// A length, and the token there unless it is to be skipped.
type Step<'t> = (usize, Result<Option<Token<'t>>, Diagnostic>);

struct Lexer<'a, 't> {
    text: &'t str,
    at: usize,
    starts_line: bool,
    dialect: Notation,
    leniency: Leniency,
    strings: Strings,
    /// What look like the left sides.
    names: FxHashSet<&'t str>,
    has_bars: bool,
    lexed: Lexed<'t>,
    /// The readings that have had their note.
    said: Vec<&'static str>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'t> Lexer<'_, 't> {
    fn skip_blanks(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let after = rest.trim_start_matches(|next: char| {
            next.is_whitespace() || matches!(next, '\u{200b}' | '\u{feff}' | '\x1a')
        });
        let blanks = &rest[..rest.len() - after.len()];
        self.starts_line |= blanks.contains(['\n', '\r']);
        self.at += blanks.len();
        !after.is_empty()
    }

    fn follows_element(&self) -> bool {
        matches!(
            self.lexed.tokens.last(),
            Some((_, Token::Atom(_) | Token::Close(_) | Token::Postfix(_), _))
        )
    }

    fn touches_element(&self) -> bool {
        self.follows_element() && self.lexed.tokens.last().is_some_and(|&(.., end)| end == self.at)
    }

    /// Notes a departure from the dialect, once for each kind, unless the reading is strict.
    fn departs(&mut self, length: usize, meant: &'static str) -> bool {
        if self.leniency != Leniency::Strict && !self.said.contains(&meant) {
            self.said.push(meant);
            let doubt =
                Doubt::new(Problem::Reinterpreted, self.text, self.at..self.at + length, meant);
            doubt.settle(Evidence::Strong, self.leniency, self.diagnostics);
        }
        self.leniency != Leniency::Strict
    }

    fn token(&mut self, rest: &'t str) -> Step<'t> {
        let just = |length, token| (length, Ok(Some(token)));
        if let Some(length) = heads::label(rest).filter(|_| self.starts_line) {
            return (length, Ok(None));
        }
        if let Some(definer) = definer(rest).filter(|_| self.follows_element() || self.starts_line)
        {
            return just(definer.len(), Token::Defines);
        }
        let first = rest.chars().next().unwrap_or_default();
        let after = &rest[first.len_utf8()..];
        match first {
            '"' | '\'' | '`' | '“' | '”' | '‘' | '’' => match self.strings.length(rest) {
                Some(length) => just(length, Token::text(self.strings.value(&rest[..length]))),
                None => (near_line(rest).len(), Err(unclosed(rest))),
            },
            'r' if after.starts_with(['"', '\''])
                && !self.names.contains("r")
                && let Some(length) = self.strings.length(after) =>
            {
                just(1 + length, Token::Atom(Node::Pattern(&after[1..length - 1])))
            }
            '/' if (self.has_bars || !self.follows_element())
                && let Some(pattern) = pattern(after) =>
            {
                just(pattern.len() + 2, Token::Atom(Node::Pattern(pattern)))
            }
            '{' if self.lexed.tokens.is_empty()
                && let Some(end) = rest.find("\n}") =>
            {
                let warning = Problem::SkippedText.warning(
                    "this block is taken for a parser generator's settings, and is skipped",
                );
                self.diagnostics.push(warning.at(self.at..self.at + 1));
                (end + 2, Ok(None))
            }
            '[' => self.bracket(rest),
            '?' => self.question_mark(rest),
            '|' => just(1, Token::Bar),
            '/' | '!' if (first == '/' || !self.has_bars) && !after.starts_with([')', '=']) => {
                just(1, Token::Bar)
            }
            ',' => {
                self.lexed.votes_for_classes -= 1;
                just(1, Token::Comma)
            }
            '-' => just(1, Token::Minus),
            ';' => just(
                if is_remark(near_line(after)) { 1 + near_line(after).len() } else { 1 },
                Token::End,
            ),
            '.' if !after.starts_with('.') => just(1, Token::End),
            '~' | '^'
                if self.is_negated(after) && self.departs(1, "any character but what follows") =>
            {
                just(1, Token::Not)
            }
            '~' if let Some(length) = self.strings.length(after) => {
                just(1 + length, Token::Atom(Node::Prose(&rest[..=length])))
            }
            '%' if self.starts_line
                && after.starts_with(char::is_alphabetic)
                && !after.starts_with('x') =>
            {
                self.directive(near_line(rest))
            }
            '\\' if after.starts_with(['n', 'r', 't'])
                && let Ok(control) = escape::unescape(&rest[..2]) =>
            {
                just(2, Token::text(control))
            }
            '@' if let Some(length) = self.section(rest) => (length, Ok(None)),
            _ => self.lexeme(rest, first),
        }
    }

    fn lexeme(&mut self, rest: &'t str, first: char) -> Step<'t> {
        let mut lexer = Lexeme::lexer(rest);
        let Some(Ok(lexeme)) = lexer.next() else {
            return (first.len_utf8(), Err(meaningless(&rest[..first.len_utf8()])));
        };
        let (slice, after) = (lexer.slice(), lexer.remainder());
        let token = match lexeme {
            Lexeme::Name => {
                let primed = &rest[..rest.len() - after.trim_start_matches(['\'', '′']).len()];
                let name = if self.names.contains(primed) { primed } else { slice };
                return (name.len(), Ok(Some(Token::name(name))));
            }
            Lexeme::Angled if slice.contains(['"', '\'', '(']) => {
                Ok(Token::Atom(Node::Prose(slice)))
            }
            Lexeme::Angled => Ok(Token::name(
                slice[1..slice.len() - 1].split_whitespace().collect::<Vec<_>>().join("_"),
            )),
            Lexeme::Times => Count::parse(slice.trim_end_matches('*'), '*').map(Token::Prefix),
            Lexeme::Count if self.follows_element() => {
                Count::parse(&slice[1..slice.len() - 1], ',').map(Token::Postfix)
            }
            Lexeme::Count => return (1, Ok(Token::operator("{"))),
            Lexeme::CodePoint => {
                self.lexed.votes_for_classes += isize::from(first == '#');
                escape::code_point(&slice[2..], 16)
                    .map(|character| Token::text(character.to_string()))
            }
            Lexeme::Ellipsis => Ok(Token::Ellipsis),
            Lexeme::Operator => {
                self.lexed.votes_for_classes -= isize::from(slice == "{");
                return (slice.len(), Ok(Token::operator(slice.trim_end())));
            }
            Lexeme::Marks => Err(meaningless(slice)),
        };
        (slice.len(), token.map(Some))
    }

    fn bracket(&mut self, rest: &'t str) -> Step<'t> {
        let (look, written) = brackets::look(rest, |name| self.names.contains(name));
        let is_w3c = self.dialect == Notation::W3cEbnf;
        let is_class = match look {
            Look::Constraint => return (written.len(), Ok(None)),
            Look::Link => return (written.len(), Ok(Some(Token::Atom(Node::Prose(written))))),
            Look::Ranges | Look::Marks => {
                is_w3c || self.departs(written.len(), "a class of characters")
            }
            Look::Option => {
                is_w3c && !self.departs(written.len().max(1), "an option, not as a class")
            }
            Look::Either => is_w3c,
        };
        self.lexed.votes_for_classes +=
            isize::from(look == Look::Ranges) - isize::from(look == Look::Option);
        match written {
            _ if !is_class => (1, Ok(Token::operator("["))),
            "" => (near_line(rest).len(), Err(unclosed(rest))),
            _ => {
                let has_escapes = brackets::has_escapes(written)
                    && self.departs(written.len(), "a class with escapes");
                (
                    written.len(),
                    brackets::class(written, has_escapes)
                        .map(|class| Some(Token::Atom(Node::Class(class)))),
                )
            }
        }
    }

    /// `? prose ?`, or else the `?` that makes an element optional.
    fn question_mark(&self, rest: &'t str) -> Step<'t> {
        let prose = rest[1..].split(['\n', '?']).next().unwrap_or_default();
        let is_prose = rest[1 + prose.len()..].starts_with('?')
            && !prose.contains(['(', ')', '|', '"', '\''])
            && prose.split_whitespace().any(|word| !self.names.contains(word));
        let follows_sign = matches!(
            self.lexed.tokens[..],
            [.., (_, Token::Defines | Token::Bar | Token::Open(_), _), (_, Token::Minus, end)] if end == self.at
        );
        if follows_sign || (self.follows_element() && (self.touches_element() || !is_prose)) {
            return (1, Ok(Token::operator("?")));
        }
        match rest[1..].find('?') {
            Some(end) => (end + 2, Ok(Some(Token::Atom(Node::Prose(&rest[..end + 2]))))),
            None => (
                rest.len(),
                Err(Problem::Unclosed.error("this special sequence has no closing `?`")),
            ),
        }
    }

    /// Whether a `~` before this text can mean a character that it does not match.
    fn is_negated(&self, after: &str) -> bool {
        match self.strings.length(after) {
            Some(length) => self.strings.value(&after[..length]).chars().count() == 1,
            None => after.starts_with(|next: char| next.is_alphabetic() || "([".contains(next)),
        }
    }

    /// A line for some parser generator. Those that bring in rules or skip text cannot be left out.
    fn directive(&mut self, line: &str) -> Step<'t> {
        if ["%import", "%ignore", "%declare"].iter().any(|name| line.starts_with(name)) {
            return (line.len(), Err(meaningless(line)));
        }
        let warning =
            Problem::SkippedText.warning("EBNF has no directives, so this line is skipped");
        self.diagnostics.push(warning.at(self.at..self.at + line.len()));
        (line.len(), Ok(None))
    }

    /// The length of `@terminals`, or of `@pass`, which begins a rule of that name.
    fn section(&mut self, rest: &str) -> Option<usize> {
        let name = ["@terminals", PASS].into_iter().find(|name| rest.starts_with(name))?;
        let (start, end) = (self.at, self.at + name.len());
        if name == PASS {
            self.lexed.tokens.extend([(start, Token::name(PASS), end), (end, Token::Defines, end)]);
            self.lexed.section.get_or_insert((self.text.len()..self.text.len()).into());
        } else {
            self.lexed.section = Some((start..end).into());
        }
        Some(name.len())
    }
}
