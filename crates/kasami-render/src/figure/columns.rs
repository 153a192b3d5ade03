//! Placing a tree's nodes side by side, in the columns of a fixed-width font.

use kasami_core::id::IdVec;

use super::tree::{LabelledTree, NodeId};
use crate::text::width;

const GAP: usize = 2;

/// No two subtrees share a column, so no labels overlap and the leaves read from left to right.
pub(crate) struct Columns {
    pub(crate) width: usize,
    /// The column in the middle of each label.
    pub(crate) anchors: IdVec<NodeId, usize>,
}

impl Columns {
    pub(crate) fn new(tree: &LabelledTree<'_>) -> Self {
        let mut extents = extents(tree);
        for (id, node) in tree.nodes.iter() {
            extents[id].offset += node.parent.map_or(0, |parent| extents[parent].offset);
        }
        let extents = extents.values();
        Self {
            width: extents.first().map_or(0, |root| root.width),
            anchors: extents.iter().map(|extent| extent.offset + extent.anchor).collect(),
        }
    }
}

/// The room that a subtree takes, in columns from its own left edge.
#[derive(Clone, Copy, Default)]
struct Extent {
    width: usize,
    /// Where the edge to its root comes down.
    anchor: usize,
    /// Where it begins within its parent's extent.
    offset: usize,
}

fn extents(tree: &LabelledTree<'_>) -> IdVec<NodeId, Extent> {
    let mut extents = IdVec::filled(tree.nodes.len(), Extent::default());
    for (id, node) in tree.nodes.iter().rev() {
        let children = &tree.children[id];
        let mut end = 0;
        for &child in children {
            extents[child].offset = end;
            end += extents[child].width + GAP;
        }
        let anchor_of = |&child: &NodeId| extents[child].offset + extents[child].anchor;
        // An odd number of children has a middle one, and a straight edge to it looks best.
        let middles = [children.len().saturating_sub(1) / 2, children.len() / 2];
        let middle =
            middles.iter().filter_map(|&at| children.get(at)).map(anchor_of).sum::<usize>() / 2;
        let shift = half(&node.label).saturating_sub(middle);
        children.iter().for_each(|&child| extents[child].offset += shift);
        let anchor = middle + shift;
        let label_end = anchor - half(&node.label) + width(&node.label).max(1);
        extents[id] =
            Extent { width: label_end.max(shift + end.saturating_sub(GAP)), anchor, offset: 0 };
    }
    extents
}

/// How many columns of a label lie before its anchor.
pub(crate) fn half(label: &str) -> usize {
    width(label).saturating_sub(1) / 2
}
