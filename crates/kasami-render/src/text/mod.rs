//! Pictures for a terminal. Each line ends in `\n`, and wide characters keep columns aligned.

mod table;
mod tree;

use std::borrow::Cow;

use kasami_core::Split;

pub use table::table;
pub use tree::tree;

/// A token or a name with its white space and control characters spelt out: `␣`, `\n`, `\u{a0}`.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |character: char| character.is_whitespace() || character.is_control();
    if !text.contains(is_hidden) {
        return text.into();
    }
    let spell = |character: char| match character {
        ' ' => "␣".to_owned(),
        _ if is_hidden(character) => character.escape_default().collect(),
        _ => character.into(),
    };
    text.chars().map(spell).collect()
}

/// A word as it would be typed, but with its tokens made [`visible`]; `ε` if it is empty.
pub fn word(tokens: &[impl AsRef<str>], split: Split) -> String {
    let tokens: Vec<_> = tokens.iter().map(|token| visible(token.as_ref())).collect();
    if tokens.is_empty() {
        "ε".into()
    } else {
        tokens.join(if split == Split::Words { " " } else { "" })
    }
}

/// Lines that are written from left to right, by terminal column.
#[derive(Default)]
struct Canvas(Vec<(String, usize)>);

impl Canvas {
    fn put(&mut self, line: usize, column: usize, text: &str) {
        self.0.resize(self.0.len().max(line + 1), Default::default());
        let (written, used) = &mut self.0[line];
        written.extend(std::iter::repeat_n(' ', column.saturating_sub(*used)));
        written.push_str(text);
        *used = column.max(*used) + width(text);
    }

    fn finish(self) -> String {
        self.0.iter().flat_map(|(line, _)| [line.trim_end(), "\n"]).collect()
    }
}

pub(crate) fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}
