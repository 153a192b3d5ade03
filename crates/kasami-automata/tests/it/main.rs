//! Each construction, against brute force on short words.

mod finite;
mod grammars;
mod support;
