//! Context-free grammars as text, in and out.
//!
//! ```
//! use kasami_syntax::{Printer, ReadOptions, Style, read};
//!
//! let reading = read("S → aSb | λ", &ReadOptions::default())?;
//! assert_eq!(reading.style, Some(Style::Packed));
//!
//! let printer = Printer::new(&reading.grammar, Style::Quoted);
//! assert_eq!(printer.to_string(), "S -> 'a' S 'b' | ε\n");
//! # Ok::<(), kasami_syntax::ReadError>(())
//! ```
//!
//! Bytes become text through [`decode`], and text becomes a grammar through [`read`]. Mistakes
//! come back as [`Diagnostic`]s, all at once and each with its place.

mod assembly;
mod decode;
mod diagnostic;
mod escape;
mod native;
mod notation;
mod read;

pub use decode::{DecodeError, Decoded, Encoding, decode, decode_exactly};
pub use diagnostic::{Diagnostic, Severity};
pub use native::{Printer, Style};
pub use notation::Notation;
pub use read::{ReadError, ReadOptions, Reading, Undefined, read};
