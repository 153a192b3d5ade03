//! Each construction, against brute force on short words.

mod expressions;
mod finite;
mod grammars;
mod intersection;
mod pushdown;
mod spellings;
mod support;
mod text;
