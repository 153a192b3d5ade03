//! Reading brackets.

use std::ops::Range;

use kasami_core::{Code, Diagnostic, Problem};

use crate::{Event, Treebank};

/// The label of a trace, or of anything else that is not pronounced.
const EMPTY_ELEMENT: &str = "-NONE-";

/// Between trees, a line that begins with one of these is a comment, a header or markup.
const REMARKS: [&str; 5] = ["#", ";", "%", "*x*", "<"];

/// A bracket that has not been closed.
struct OpenNode {
    offset: usize,
    /// Where its events begin.
    first: usize,
    is_empty_element: bool,
    has_lost_a_child: bool,
}

impl Treebank {
    /// Adds the trees of a text, however they are spread over lines. A node labelled `-NONE-` is
    /// left out, and so is any that has nothing else below it.
    ///
    /// # Errors
    ///
    /// If the brackets do not match, one inside a tree has no label, or there is text between the
    /// trees. None of the text's trees is added then.
    pub fn read(&mut self, text: &str) -> Result<(), Diagnostic> {
        let (mut trees, mut at) = (Vec::new(), 0);
        while let Some(place) = token_from(text, at) {
            let token = &text[place.clone()];
            if token == "(" {
                let (tree, end) = self.read_tree(text, place.start)?;
                trees.extend(Some(tree).filter(|tree| !tree.is_empty()));
                at = end;
            } else if REMARKS.iter().any(|remark| token.starts_with(remark)) {
                at = text[place.start..]
                    .find(['\n', '\r'])
                    .map_or(text.len(), |end| place.start + end);
            } else if token == ")" {
                let hint = "a bracket that is a word is written `-RRB-`";
                return Err(Problem::Unclosed
                    .error("this `)` closes nothing")
                    .at(place)
                    .with_hint(hint));
            } else {
                let error =
                    Problem::Syntax.error(format!("{} is in no tree", Code(token))).at(place);
                return Err(error.with_hint("a tree looks like `(S (NP she) (VP runs))`"));
            }
        }
        self.trees.append(&mut trees);
        Ok(())
    }

    /// Reads from an opening bracket to its partner, and says where that ends.
    fn read_tree(&mut self, text: &str, start: usize) -> Result<(Vec<Event>, usize), Diagnostic> {
        let (mut events, mut open, mut at) = (Vec::new(), Vec::<OpenNode>::new(), start);
        while let Some(place) = token_from(text, at) {
            at = place.end;
            match &text[place.clone()] {
                "(" => {
                    let label = token_from(text, at)
                        .filter(|next| !matches!(&text[next.clone()], "(" | ")"));
                    at = label.as_ref().map_or(at, |label| label.end);
                    let label = label.map(|label| &text[label]);
                    open.push(OpenNode {
                        offset: place.start,
                        first: events.len(),
                        is_empty_element: label == Some(EMPTY_ELEMENT),
                        has_lost_a_child: false,
                    });
                    events.push(Event::Open(label.map(|label| self.intern(label))));
                }
                ")" => {
                    let node = open.pop().expect("the tree ends when its last bracket is closed");
                    let is_unlabelled = events[node.first] == Event::Open(None);
                    let is_childless = events.len() == node.first + 1;
                    if node.is_empty_element
                        || (is_childless && (node.has_lost_a_child || is_unlabelled))
                    {
                        events.truncate(node.first);
                        if let Some(parent) = open.last_mut() {
                            parent.has_lost_a_child = true;
                        }
                    } else if is_unlabelled && !open.is_empty() {
                        return Err(unlabelled(node.offset, start));
                    } else {
                        events.push(Event::Close);
                    }
                    if open.is_empty() {
                        return Ok((events, at));
                    }
                }
                word => events.push(Event::Word(self.intern(word))),
            }
        }
        let hint = "a bracket that is a word is written `-LRB-`";
        Err(Problem::Unclosed
            .error("this tree is never closed")
            .at(start..start + 1)
            .with_hint(hint))
    }
}

fn unlabelled(bracket: usize, root: usize) -> Diagnostic {
    (Problem::Syntax.error("this bracket has no label, and is not a root").at(bracket..bracket + 1))
        .also_at(root..root + 1, "it is in the tree that begins here")
        .with_hint("if it begins a tree of its own, the tree before it lacks a `)`")
}

/// The next bracket, label or word. Any white space ends a word, as it does when one is parsed.
fn token_from(text: &str, at: usize) -> Option<Range<usize>> {
    let is_gap = |next: char| next.is_whitespace() || next == '\u{feff}';
    let start = at + text[at..].find(|next| !is_gap(next))?;
    let rest = &text[start..];
    let len = rest.find(|next| is_gap(next) || matches!(next, '(' | ')')).unwrap_or(rest.len());
    Some(start..start + len.max(1))
}
