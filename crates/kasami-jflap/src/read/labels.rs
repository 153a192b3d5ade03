//! What people type into JFLAP's fields.

use kasami_core::reading::spellings::EMPTY_LETTERS;
use kasami_core::{CharClass, Problem, Terminal};
use roxmltree::Node;

use super::Reader;
use super::xml::Element;

impl Reader<'_> {
    /// The terminals that a label offers, of which the empty token is an ε-move.
    pub(super) fn alternatives(&mut self, label: Option<Node<'_, '_>>) -> Vec<Terminal> {
        let Some(element) = label else { return vec!["".into()] };
        let text = element.content();
        let is_list = !self.is_strict
            && text.contains(',')
            && text.split(',').all(|it| !it.trim().is_empty());
        if !is_list {
            return vec![self.terminal(&text, element)];
        }
        self.depart("a label with commas is taken as a list of labels", element);
        text.split(',').map(|part| self.terminal(part.trim(), element)).collect()
    }

    /// Text less the spaces that slipped in round it, and less a typed sign for the empty word.
    pub(super) fn tidy<'t>(&mut self, text: &'t str, element: Node<'_, '_>) -> &'t str {
        let trimmed = text.trim();
        if self.is_strict || trimmed.is_empty() {
            return text;
        }
        // Files that Kasami has written may have the mathematical italics as letters.
        if trimmed.strip_prefix(EMPTY_LETTERS) == Some("") && trimmed.len() > 2 {
            let warning =
                Problem::DoubtfulEmptyWord.warning(format!("`{trimmed}` is read as a letter"));
            self.notes.push(
                warning.at(element.place()).with_hint("for the empty word, leave the field empty"),
            );
        } else if trimmed.strip_prefix(EMPTY_LETTERS) == Some("") {
            self.depart(&format!("a lone `{trimmed}` is taken as the empty word"), element);
            return "";
        }
        if trimmed != text {
            self.depart("white space at the edge of a field is dropped", element);
        }
        trimmed
    }

    fn terminal(&mut self, text: &str, element: Node<'_, '_>) -> Terminal {
        let text = self.tidy(text, element);
        let characters: Vec<char> = text.chars().take(6).collect();
        let is_alike = |first: char, last: char| {
            let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
            first < last && kinds.iter().any(|is_kind| is_kind(&first) && is_kind(&last))
        };
        let range = match *characters {
            ['[', first, '-', last, ']'] if self.has_ranges => CharClass::new([first..=last]),
            ['[', first, '-', last, ']'] if !self.is_strict => {
                self.depart("a label such as `[a-c]` is taken as a range", element);
                CharClass::new([first..=last])
            }
            // JFLAP looks only at the first and third characters after a `[`.
            _ if self.has_ranges
                && let Some((_, after)) = text.split_once('[')
                && let [first, _, last] = after.chars().take(3).collect::<Vec<_>>()[..] =>
            {
                if !self.is_strict {
                    let message = format!(
                        "this label is taken as the range `{first}-{last}`, as JFLAP takes it"
                    );
                    self.notes.push(Problem::DoubtfulSymbol.warning(message).at(element.place()));
                }
                CharClass::new([first..=last])
            }
            [first, '-', last] | [first, '.', '.', last]
                if !self.is_strict && is_alike(first, last) =>
            {
                self.depart("a label such as `0..9` or `a-z` is taken as a range", element);
                CharClass::new([first..=last])
            }
            _ => None,
        };
        range.map_or_else(|| text.into(), Terminal::from)
    }
}
