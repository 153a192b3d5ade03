//! The tokens of a line.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{feff}\u{200b}\x1a]+")]
pub(super) enum Token<'t> {
    #[regex(r"%[a-z][a-z-]*", priority = 5)]
    Directive(&'t str),

    #[token("->")]
    #[token("→")]
    Arrow,

    #[token(",")]
    Comma,

    /// Bare text, in which a hyphen cannot begin an arrow; a set of states; quotes; or a class.
    #[regex(
        r#"[^\s\u{feff}\u{200b}\x1a,'"\[→-]([^\s\u{feff}\u{200b}\x1a,→-]|-+[^\s,>→-])*"#,
        priority = 1
    )]
    #[regex(r"-([^\s,>→-][^\s,→-]*)?", priority = 1)]
    #[regex(r"\{[^\s,{}]+(, ?[^\s,{}]+)+\}")]
    #[regex(r#"'([^'\\]|\\.)*'|"([^"\\]|\\.)*""#)]
    #[regex(r"\[([^\]\\]|\\.)*\]")]
    Word(&'t str),
}
