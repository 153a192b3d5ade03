//! The kinds of diagnostic, and their codes.

use crate::{Diagnostic, Severity};

macro_rules! problems {
    ($($(#[$doc:meta])* $variant:ident = $code:literal,)*) => {
        /// What kind of thing a [`Diagnostic`] is about, in whichever notation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Problem {
            $($(#[$doc])* #[doc = concat!("Its code is `", $code, "`.")] $variant,)*
        }

        impl Problem {
            /// The name that stands for it in JSON, in this release and in all later ones.
            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$variant => $code,)*
                }
            }
        }
    };
}

problems! {
    /// Something that a program outside Kasami reports.
    Other = "other",

    // Reading.
    /// The bytes are not text, or their encoding had to be guessed.
    Encoding = "encoding",
    /// The text breaks the rules of its notation.
    Syntax = "syntax",
    /// A quote, a bracket, a class or a comment has no partner.
    Unclosed = "unclosed",
    /// An escape, a range, a count or a weight stands for nothing.
    InvalidValue = "invalid-value",
    /// A `%` line is unknown, or has the wrong arguments.
    Directive = "directive",
    /// The text holds no rule and no expression.
    EmptyDocument = "empty-document",
    /// The text is of a kind, or has a feature, that Kasami does not read.
    Unsupported = "unsupported",
    /// The text describes something that need not be context-free.
    NotContextFree = "not-context-free",
    /// An automaton that is declared to be deterministic has a choice.
    NotDeterministic = "not-deterministic",
    /// A name is used, and nothing defines it.
    Undefined = "undefined",
    /// A name is missing from the list that should declare it.
    Undeclared = "undeclared",
    /// Something is defined or declared twice.
    Redefined = "redefined",
    /// An alternative is written twice.
    RepeatedRule = "repeated-rule",
    /// The start symbol or the initial state is missing.
    NoStart = "no-start",
    /// Another rule than the first looks like the start.
    UnlikelyStart = "unlikely-start",
    /// A description for people stands where rules should.
    Prose = "prose",
    /// A state, a move or a terminal can take part in no word.
    Useless = "useless",
    /// A title or other text that is no rule was skipped.
    SkippedText = "skipped-text",
    /// A declaration was read, and has no effect.
    Ignored = "ignored",
    /// The text leaves something open, and the usual choice was made.
    Assumed = "assumed",
    /// Text was taken as its author plainly meant it, and not literally.
    Reinterpreted = "reinterpreted",
    /// The format's own tool would refuse this, or take it otherwise.
    Incompatible = "incompatible",
    /// The text could be in another notation or style.
    DoubtfulNotation = "doubtful-notation",
    /// A mark could end a rule or begin a comment, or be a terminal.
    DoubtfulLayout = "doubtful-layout",
    /// Some text could be one symbol or several, or a symbol of another kind.
    DoubtfulSymbol = "doubtful-symbol",
    /// Something could be the empty word, or a terminal.
    DoubtfulEmptyWord = "doubtful-empty-word",
    /// A mark could be an operator, or a terminal.
    DoubtfulOperator = "doubtful-operator",
    /// A backslash could begin an escape, or stand for itself.
    DoubtfulEscape = "doubtful-escape",
    /// A weight is missing, or could be something else.
    DoubtfulWeight = "doubtful-weight",

    // Writing.
    /// The notation that was asked for cannot express this.
    Inexpressible = "inexpressible",
    /// A name was changed to one that the notation allows.
    Renamed = "renamed",
    /// The output does not say all that its reader needs to know.
    Adapted = "adapted",

    // Jobs.
    /// A [`Limit`](crate::Limit) was reached.
    Limit = "limit",
    /// A file cannot be opened, read or written. Only front ends say this.
    File = "file",
    /// The options of a job do not fit each other, or the document.
    Usage = "usage",
    /// A word is not in the language.
    Rejected = "rejected",
    /// The language lacks the words that were asked for.
    NoWords = "no-words",
    /// One document's token is several characters of another's.
    TokenMismatch = "token-mismatch",
    /// A job needs a regular language, and the rules do not show that this is one.
    NotRegular = "not-regular",
    /// An order of passes does not always reach its normal form.
    PassOrder = "pass-order",
    /// A result lacks the weights or the empty word, or has other rules than were written.
    Lossy = "lossy",
    /// The weights are missing, or give no answer.
    Weights = "weights",
    /// A result has grown past its baseline.
    Regression = "regression",
    /// The label of a word contradicts another label, or a reference.
    WrongLabel = "wrong-label",
}

impl Problem {
    /// Whether it is about text that has two readings.
    pub fn is_doubt(self) -> bool {
        self.code().starts_with("doubtful-")
    }

    /// An error of this kind, with no place yet.
    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, self, message.into())
    }

    /// A warning of this kind, with no place yet.
    pub fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, self, message.into())
    }

    /// A note of this kind, with no place yet.
    pub fn note(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Note, self, message.into())
    }
}
