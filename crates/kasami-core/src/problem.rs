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
    /// A name is used, and nothing defines it.
    Undefined = "undefined",
    /// Something is defined or declared twice.
    Redefined = "redefined",

    // Writing.
    /// The notation that was asked for cannot express this.
    Inexpressible = "inexpressible",

    // Jobs.
    /// A [`Limit`](crate::Limit) was reached.
    Limit = "limit",
}

impl Problem {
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
