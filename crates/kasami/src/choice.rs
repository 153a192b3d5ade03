//! Options that are one of a few names, so that every front end offers the same ones.

use kasami_core::{Code, Problem};

use crate::spelling::list;
use crate::{Error, Result};

/// An enum whose values a user picks by name.
pub trait Choice: Copy + Send + Sync + 'static {
    /// Every value, in the order in which to list them.
    const ALL: &'static [Self];

    /// Its name, and then the other names that it answers to.
    fn names(self) -> &'static [&'static str];

    /// What it means, in a line.
    fn summary(self) -> &'static str;

    /// Its name.
    fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The value with a name, in any case.
    fn named(name: &str) -> Option<Self> {
        let answers = |known: &&str| known.eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(|choice| choice.names().iter().any(answers))
    }

    /// The value that a user has given to an option.
    ///
    /// # Errors
    ///
    /// With the names to choose from, if it is none of them.
    fn pick(option: &str, name: &str) -> Result<Self> {
        let known = Self::ALL.iter().map(|choice| choice.name());
        Self::named(name).ok_or_else(|| refusal(option, name, known))
    }
}

pub(crate) fn refusal<'a>(option: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let known = list(&Vec::from_iter(known));
    Problem::Usage.error(format!("`{option}` cannot be {}: choose from {known}", Code(name))).into()
}

/// Declares an enum and its [`Choice`], from lines such as `Dot = "dot" | "gv": "Summary"`.
macro_rules! choices {
    (
        $(#[$doc:meta])*
        pub enum $choice:ident { $($variant:ident = $($name:literal)|+: $summary:literal,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $choice {
            $(#[doc = $summary] $variant,)*
        }

        impl $crate::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$($name),+],)*
                }
            }

            fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

pub(crate) use choices;
