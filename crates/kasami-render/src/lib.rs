//! Pictures of what Kasami finds.
//!
//! ```
//! # let grammar = kasami_testkit::grammar("S -> aSb | ε");
//! // S -> aSb | ε
//! let parser = kasami_cyk::Parser::new(&grammar);
//! let tree = parser.parse("ab")??.tree()?;
//!
//! let picture = kasami_render::text::tree(&grammar, &tree, &["a", "b"]);
//! assert_eq!(picture, "   S\n┌──┼──┐\na  S  b\n   │\n   ε\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod labelled_tree;
pub mod text;
