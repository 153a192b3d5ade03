//! Advice that can name an option without knowing the front end.

use std::fmt;
use std::ops::Range;

/// What to do about a [`Diagnostic`](crate::Diagnostic): text, in which some words are options.
/// A command spells those as flags, Python as keywords, and a page as buttons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    text: String,
    settings: Vec<(Range<usize>, Setting)>,
}

/// An option that a [`Hint`] names, such as `strict` or `start = S`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    name: &'static str,
    value: Option<String>,
}

impl Hint {
    /// Goes on with plain text.
    #[must_use]
    pub fn text(mut self, text: impl AsRef<str>) -> Self {
        self.text.push_str(text.as_ref());
        self
    }

    /// Goes on with the name of an option, in backticks.
    #[must_use]
    pub fn option(self, name: &'static str) -> Self {
        self.push(Setting { name, value: None })
    }

    /// Goes on with an option and its value, in backticks.
    #[must_use]
    pub fn setting(self, name: &'static str, value: impl fmt::Display) -> Self {
        self.push(Setting { name, value: Some(value.to_string()) })
    }

    fn push(mut self, setting: Setting) -> Self {
        let start = self.text.len() + 1;
        self.text.push_str(&format!("`{setting}`"));
        self.settings.push((start..self.text.len() - 1, setting));
        self
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.settings.iter().map(|(_, setting)| setting)
    }

    pub(crate) fn spelled(&self, spell: impl Fn(&Setting) -> String) -> String {
        let mut text = self.text.clone();
        for (place, setting) in self.settings.iter().rev() {
            text.replace_range(place.clone(), &spell(setting));
        }
        text
    }
}

impl<Text: Into<String>> From<Text> for Hint {
    fn from(text: Text) -> Self {
        Self { text: text.into(), settings: Vec::new() }
    }
}

impl Setting {
    /// The option's name, in lower case with hyphens.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its value, unless it is a switch or the value is the user's to choose.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(out, "{} = {value}", self.name),
            None => out.write_str(self.name),
        }
    }
}
