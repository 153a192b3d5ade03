//! The `%` declarations of a Yacc file, of which tokens, precedence and the start symbol matter here.

use kasami_core::{Associativity, ConflictCounts, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Lexeme, Piece};
use crate::Diagnostic;
use crate::diagnostic::span_in;
use crate::extended::unquote;
use crate::precedence;

/// Directives that stand inside a rule, with how many pieces each takes after it.
const ANNOTATIONS: [(&str, usize); 5] =
    [("%prec", 1), ("%dprec", 1), ("%expect", 1), ("%expect-rr", 1), ("%merge", 0)];

#[derive(Default)]
pub(super) struct Declarations<'t> {
    pub(super) start: Option<&'t str>,
    pub(super) levels: Vec<(Associativity, Vec<Piece<'t>>)>,
    pub(super) expected: Option<ConflictCounts>,
    /// A GLR parser keeps the conflicts that precedence leaves.
    pub(super) is_glr: bool,
    /// Only `%prec` gives a rule a level.
    pub(super) lacks_default_precedence: bool,
    /// The argument of `%define lr.type`.
    pub(super) lr_type: Option<Piece<'t>>,
    tokens: FxHashSet<&'t str>,
    aliases: FxHashMap<&'t str, &'t str>,
    /// What stands in single quotes anywhere.
    characters: FxHashSet<&'t str>,
}

impl<'t> Declarations<'t> {
    /// Reads the declarations, wherever they stand, and gives back the pieces that make up rules.
    pub(super) fn take(
        text: &str,
        pieces: &[Piece<'t>],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Self, Vec<Piece<'t>>) {
        let mut declarations = Self::default();
        let characters = pieces
            .iter()
            .filter(|piece| piece.lexeme == Lexeme::Literal && piece.text.starts_with('\''));
        declarations.characters = characters.map(|piece| unquote(piece.text)).collect();
        let section = pieces.iter().position(|piece| piece.lexeme == Lexeme::Section);
        let (head, mut rest) =
            section.map_or((&[][..], pieces), |at| (&pieces[..at], &pieces[at + 1..]));
        for declaration in head.chunk_by(|_, next| next.lexeme != Lexeme::Directive) {
            if declaration[0].lexeme == Lexeme::Directive {
                declarations.declare(declaration);
            } else if !matches!(declaration[0].lexeme, Lexeme::Semicolon | Lexeme::Code) {
                let line =
                    text[declaration[0].span.range().start..].lines().next().unwrap_or_default();
                let warning = Problem::SkippedText
                    .warning("this is not a declaration, and is skipped as a title");
                diagnostics
                    .push(warning.at(span_in(text, line)).with_hint("rules come after `%%`"));
            }
        }

        let mut rules = Vec::new();
        while let [first, after @ ..] = rest {
            let length = if let Some(&(_, arguments)) =
                ANNOTATIONS.iter().find(|&&(name, _)| name == first.text)
            {
                if let ("%prec", Some(&token)) = (first.text, after.first()) {
                    declarations
                        .tokens
                        .extend((token.lexeme == Lexeme::Name).then_some(token.text));
                    rules.push(Piece { lexeme: Lexeme::PrecedenceOf, ..token });
                }
                1 + arguments
            } else if first.lexeme == Lexeme::Directive && is_declaration(first.text) {
                let is_over = |at: usize| {
                    matches!(after[at].lexeme, Lexeme::Semicolon | Lexeme::Directive)
                        || after.get(at + 1).is_some_and(|next| next.lexeme == Lexeme::Colon)
                };
                let length = 1 + (0..after.len()).take_while(|&at| !is_over(at)).count();
                declarations.declare(&rest[..length]);
                length
                    + usize::from(
                        rest.get(length).is_some_and(|next| next.lexeme == Lexeme::Semicolon),
                    )
            } else {
                rules.push(*first);
                1
            };
            rest = &rest[length.min(rest.len())..];
        }

        (declarations, without_final_actions(&rules))
    }

    fn declare(&mut self, declaration: &[Piece<'t>]) {
        let (directive, arguments) = (declaration[0].text, &declaration[1..]);
        let has_aliases = matches!(directive, "%token" | "%term");
        let count = || arguments.first().and_then(|count| count.text.parse().ok()).unwrap_or(0);
        match directive {
            "%start" => self.start = self.start.or(arguments.first().map(|name| name.text)),
            "%expect" => self.expected.get_or_insert_default().shift_reduce = count(),
            "%expect-rr" => self.expected.get_or_insert_default().reduce_reduce = count(),
            "%glr-parser" => self.is_glr = true,
            "%default-prec" => self.lacks_default_precedence = false,
            "%no-default-prec" => self.lacks_default_precedence = true,
            "%define" if let [Piece { text: "lr.type", .. }, value, ..] = arguments => {
                self.lr_type = Some(*value)
            }
            _ => {}
        }
        if let Some(associativity) = associativity(directive) {
            let is_token =
                |piece: &&Piece<'t>| matches!(piece.lexeme, Lexeme::Name | Lexeme::Literal);
            self.levels.push((associativity, arguments.iter().filter(is_token).copied().collect()));
        }
        if has_aliases || associativity(directive).is_some() {
            let mut named = None;
            for &Piece { lexeme, text, .. } in arguments {
                match lexeme {
                    Lexeme::Name => {
                        self.tokens.insert(text);
                        named = Some(text).filter(|_| has_aliases);
                    }
                    Lexeme::Literal if text.starts_with(['\'', '‘']) => {
                        named = Some(unquote(text)).filter(|_| has_aliases)
                    }
                    Lexeme::Literal => {
                        self.aliases.extend(named.take().map(|name| (unquote(text), name)))
                    }
                    Lexeme::Translatable => self
                        .aliases
                        .extend(named.take().map(|name| (&text[3..text.len() - 2], name))),
                    _ => {}
                }
            }
        }
    }

    pub(super) fn is_token(&self, name: &str) -> bool {
        self.tokens.contains(name) || matches!(name, "error" | "YYEOF" | "YYerror" | "YYUNDEF")
    }

    /// Whether a literal is like `"+"` in a file that also has `'+'`, which Bison keeps apart.
    pub(super) fn is_twin(&self, quoted: &str) -> bool {
        quoted.starts_with('"') && self.characters.contains(unquote(quoted))
    }

    /// The token that a string in double quotes was declared to stand for.
    pub(super) fn name_of_alias(&self, quoted: &str) -> Option<&'t str> {
        self.aliases.get(unquote(quoted)).copied().filter(|_| quoted.starts_with(['"', '“']))
    }
}

/// Keeps the code that a symbol or more code follows in its rule.
fn without_final_actions<'t>(pieces: &[Piece<'t>]) -> Vec<Piece<'t>> {
    let mut kept: Vec<Piece<'t>> = Vec::new();
    for (at, &piece) in pieces.iter().enumerate() {
        if piece.lexeme == Lexeme::Code {
            let is_in_rule = kept.last().is_some_and(|last| last.lexeme != Lexeme::Semicolon);
            let mut after = pieces[at + 1..]
                .iter()
                .map(|next| next.lexeme)
                .filter(|&next| next != Lexeme::PrecedenceOf);
            let (next, second) = (after.next(), after.next());
            let goes_on = matches!(next, Some(Lexeme::Name | Lexeme::Literal | Lexeme::Code))
                && second != Some(Lexeme::Colon);
            if !(is_in_rule && goes_on) {
                continue;
            }
        }
        kept.push(piece);
    }
    kept
}

fn associativity(directive: &str) -> Option<Associativity> {
    precedence::associativity(if directive == "%binary" { "nonassoc" } else { &directive[1..] })
}

/// Whether Bison allows a directive between rules.
fn is_declaration(directive: &str) -> bool {
    associativity(directive).is_some()
        || matches!(
            directive,
            "%token"
                | "%term"
                | "%nterm"
                | "%type"
                | "%start"
                | "%code"
                | "%union"
                | "%printer"
                | "%destructor"
                | "%default-prec"
                | "%no-default-prec"
        )
}
