//! XML, and the places of things in it.

use std::borrow::Cow;
use std::ops::Range;

use kasami_core::{Diagnostic, Limit, Limits, Problem, ReadError};
use roxmltree::{Document, Error, Node};

use super::invalid;

/// What a node takes in the tree, with room for the tree to grow.
const BYTES_PER_NODE: u64 = 512;

/// The parser compares each attribute and name space with all the others of its element.
const MOST_ATTRIBUTES: usize = 64;

/// XML allows nothing before its declaration, but pasted text has blank lines there. Blanking the
/// declaration keeps every offset.
pub(super) fn without_leading_space(text: &str) -> Cow<'_, str> {
    let rest = text.trim_start();
    match rest.split_once("?>").filter(|_| rest.len() < text.len() && rest.starts_with("<?xml")) {
        Some((_, after)) => (" ".repeat(text.len() - after.len()) + after).into(),
        None => text.into(),
    }
}

pub(super) fn parse<'t>(text: &'t str, limits: &Limits) -> Result<Document<'t>, ReadError> {
    limits.check(
        Limit::Memory,
        text.matches(['<', '=']).count() as u64 * BYTES_PER_NODE,
        "the XML",
    )?;
    let mut tags = text.split('<').filter(|tag| !tag.starts_with('!'));
    let is_crowded = |tag: &str| {
        tag.rsplit_once('>').map_or(tag, |it| it.0).matches('=').count() > MOST_ATTRIBUTES
    };
    if tags.any(is_crowded) || text.matches("xmlns").count() > MOST_ATTRIBUTES {
        return Err(invalid(
            Problem::Unsupported.error("this XML is not a JFLAP file: it has too many attributes"),
        ));
    }
    let document = Document::parse(text).map_err(|error| invalid(explain(text, &error)))?;
    let mut open: Vec<Node<'_, '_>> = Vec::new();
    for element in document.descendants().filter(Node::is_element) {
        while open.pop_if(|last| Some(*last) != element.parent()).is_some() {}
        open.push(element);
        if open.len() as u64 > limits.get(Limit::Nesting) {
            limits.check(Limit::Nesting, u64::MAX, "the XML")?;
        }
    }
    Ok(document)
}

fn explain(text: &str, error: &Error) -> Diagnostic {
    match error {
        Error::DtdDetected => Problem::Unsupported
            .error("the XML has a document type, which could define entities")
            .with_hint("JFLAP writes none: remove the `<!DOCTYPE …>`"),
        Error::NoRootNode => Problem::EmptyDocument.error("the file has no XML element"),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            Problem::Unclosed.error("the XML ends too soon: the file has been cut short")
        }
        _ => {
            let position = error.pos();
            let above: usize =
                text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            let before = text[above..].chars().take(position.col as usize - 1);
            let at = above + before.map(char::len_utf8).sum::<usize>();
            let message = error.to_string().replace(&format!(" at {position}"), "");
            Problem::Syntax
                .error(format!("the XML is not well formed: {message}"))
                .at(at..text.ceil_char_boundary(at + 1))
        }
    }
}

pub(super) trait Element: Sized {
    fn all(self, tag: &'static str) -> impl Iterator<Item = Self>;

    fn child(self, tag: &'static str) -> Option<Self> {
        self.all(tag).next()
    }

    /// The child `<structure>` of a type, as JFLAP 8 has them.
    fn typed(self, kind: &str) -> Option<Self>;

    /// The text directly inside.
    fn content(self) -> String;

    /// The text inside if that is all there is, and otherwise the whole element.
    fn place(self) -> Range<usize>;

    /// Moves a diagnostic about the [content](Self::content) to its place in the file.
    fn locate(self, diagnostic: Diagnostic) -> Diagnostic;
}

impl Element for Node<'_, '_> {
    fn all(self, tag: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.has_tag_name(tag))
    }

    fn typed(self, kind: &str) -> Option<Self> {
        self.all("structure").find(|child| child.attribute("type") == Some(kind))
    }

    fn content(self) -> String {
        self.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
    }

    fn place(self) -> Range<usize> {
        let only = self.first_child().filter(|child| child.is_text() && !child.has_siblings());
        only.unwrap_or(self).range()
    }

    fn locate(self, diagnostic: Diagnostic) -> Diagnostic {
        let whole = self.place();
        let is_verbatim = self.document().input_text()[whole.clone()] == self.content();
        let inside = diagnostic.span().filter(|_| is_verbatim).map(|span| span.range());
        let place = inside.map(|it| whole.start + it.start..whole.start + it.end);
        diagnostic.at(place.unwrap_or(whole))
    }
}
