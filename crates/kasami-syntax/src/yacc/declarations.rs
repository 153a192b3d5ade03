//! The `%` declarations of a Yacc file, of which only tokens and the start symbol matter here.

use kasami_core::Problem;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Lexeme, Piece};
use crate::Diagnostic;
use crate::diagnostic::span_in;
use crate::extended::unquote;

const PRECEDENCE: [&str; 5] = ["%left", "%right", "%nonassoc", "%binary", "%precedence"];

/// Directives that stand inside a rule, with how many pieces each takes after it.
const ANNOTATIONS: [(&str, usize); 5] =
    [("%prec", 1), ("%dprec", 1), ("%expect", 1), ("%expect-rr", 1), ("%merge", 0)];

#[derive(Default)]
pub(super) struct Declarations<'t> {
    pub(super) start: Option<&'t str>,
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
            } else if declaration[0].lexeme != Lexeme::Semicolon {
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
                let named = after
                    .first()
                    .filter(|name| first.text == "%prec" && name.lexeme == Lexeme::Name);
                declarations.tokens.extend(named.map(|name| name.text));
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

        diagnostics.extend(pieces.iter().find(|piece| PRECEDENCE.contains(&piece.text)).map(
            |piece| {
                Problem::Ignored
                    .note("precedence and associativity are dropped")
                    .at(piece.span)
                    .with_hint(
                        "the grammar keeps every tree that its rules allow, so it may be ambiguous",
                    )
            },
        ));
        (declarations, rules)
    }

    fn declare(&mut self, declaration: &[Piece<'t>]) {
        let (directive, arguments) = (declaration[0].text, &declaration[1..]);
        let has_aliases = matches!(directive, "%token" | "%term");
        if directive == "%start" {
            self.start = self.start.or(arguments.first().map(|name| name.text));
        } else if has_aliases || PRECEDENCE.contains(&directive) {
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

/// Whether Bison allows a directive between rules.
fn is_declaration(directive: &str) -> bool {
    PRECEDENCE.contains(&directive)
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
