//! Trees in the brackets of the Penn Treebank, and the weighted grammars that they imply.
//!
//! ```
//! use kasami_treebank::{InduceOptions, Treebank};
//!
//! let mut treebank = Treebank::default();
//! treebank.read("( (S (NP-SBJ she) (VP runs)) )  ( (S (NP-SBJ he) (VP runs)) )").unwrap();
//! let grammar = treebank.induce(&InduceOptions::default()).expect("there are trees");
//!
//! let rules: Vec<String> = grammar.rules().map(|rule| format!("{rule:?}")).collect();
//! assert_eq!(rules[..3], ["ROOT -> S [1]", "NP -> 'she' [0.5]", "NP -> 'he' [0.5]"]);
//! ```

mod induce;
mod read;
mod write;

use indexmap::IndexSet;
use kasami_core::define_id;
use kasami_core::id::Id;
use rustc_hash::FxBuildHasher;

pub use induce::{InduceOptions, UNKNOWN};
pub use kasami_core;
pub use write::brackets;

/// Some trees, without their empty elements.
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    /// Labels and words, as they are written.
    texts: IndexSet<Box<str>, FxBuildHasher>,
    /// Each tree as a depth-first walk, so that none is too deep to handle.
    trees: Vec<Vec<Event>>,
}

define_id! {
    struct TextId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    /// Only a root may lack a label.
    Open(Option<TextId>),
    Word(TextId),
    Close,
}

impl Treebank {
    /// How many trees there are.
    pub fn len(&self) -> usize {
        self.trees.len()
    }

    /// Whether there are no trees.
    pub fn is_empty(&self) -> bool {
        self.trees.is_empty()
    }

    /// The words of each tree.
    pub fn sentences(&self) -> impl Iterator<Item = Vec<&str>> {
        self.trees.iter().map(|tree| words(tree).map(|word| self.text(word)).collect())
    }

    fn text(&self, id: TextId) -> &str {
        &self.texts[id.index()]
    }

    fn intern(&mut self, text: &str) -> TextId {
        let known = self.texts.get_index_of(text);
        TextId::from_index(known.unwrap_or_else(|| self.texts.insert_full(text.into()).0))
    }
}

fn words(tree: &[Event]) -> impl Iterator<Item = TextId> {
    tree.iter().filter_map(|&event| if let Event::Word(word) = event { Some(word) } else { None })
}
