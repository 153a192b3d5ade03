//! The core rules of RFC 5234, appendix B.1.
//!
//! None refers to another by name, so a file's own `cr` or `digit` does not change them.

use std::ops::RangeInclusive;

use kasami_core::CharClass;

use crate::extended::{Count, Node, NodeId, Tree};

const CLASSES: &[(&str, &[RangeInclusive<char>])] = &[
    ("ALPHA", &['A'..='Z', 'a'..='z']),
    ("BIT", &['0'..='1']),
    ("CHAR", &['\x01'..='\x7F']),
    ("CR", &['\r'..='\r']),
    ("CTL", &['\0'..='\x1F', '\x7F'..='\x7F']),
    ("DIGIT", &['0'..='9']),
    ("DQUOTE", &['"'..='"']),
    ("HEXDIG", &['0'..='9', 'A'..='F', 'a'..='f']),
    ("HTAB", &['\t'..='\t']),
    ("LF", &['\n'..='\n']),
    ("OCTET", &['\0'..='\u{FF}']),
    ("SP", &[' '..=' ']),
    ("VCHAR", &['!'..='~']),
    ("WSP", &[' '..=' ', '\t'..='\t']),
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    CLASSES.iter().map(|&(name, _)| name).chain(["CRLF", "LWSP"])
}

/// The characters of a core rule that matches just one.
pub(crate) fn class(name: &str) -> Option<CharClass> {
    let (_, ranges) = CLASSES.iter().find(|&&(core, _)| core == name)?;
    CharClass::new(ranges.iter().cloned())
}

pub(super) fn define(tree: &mut Tree<'_>, name: &'static str) {
    let line_end = Node::Text("\r\n".into());
    let body = if let Some(class) = class(name) {
        tree.add(Node::Class(class), None)
    } else if name == "CRLF" {
        tree.add(line_end, None)
    } else {
        let blank = tree.add(Node::Class(class("WSP").expect("a core rule")), None);
        let line_end = tree.add(line_end, None);
        let fold = tree.sequence(vec![line_end, blank]);
        let either = tree.choice(vec![blank, fold]);
        tree.repeat(either, Count::ANY)
    };
    tree.built_in.push((name, body));
}

/// A list as a sender writes it, by RFC 9110, section 5.6.1: with `OWS "," OWS` between elements.
pub(super) fn list(tree: &mut Tree<'_>, element: NodeId, count: Count) -> NodeId {
    let blank = tree.add(Node::Class(class("WSP").expect("a core rule")), None);
    let (blanks, comma) = (tree.repeat(blank, Count::ANY), tree.add(Node::Text(",".into()), None));
    let gap = tree.sequence(vec![blanks, comma, blanks]);
    tree.add(Node::List(element, gap, count), tree.span(element))
}
