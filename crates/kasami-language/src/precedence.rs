//! The rules whose words and trees are those that a grammar's precedence keeps.

use std::borrow::Cow;

use kasami_core::{Grammar, Limits};
use kasami_lr::Plain;

use crate::Result;

pub(crate) fn applied<'g>(grammar: &'g Grammar, limits: &Limits) -> Result<Cow<'g, Grammar>> {
    if !grammar.precedence().chooses() {
        return Ok(Cow::Borrowed(grammar));
    }
    Ok(Cow::Owned(Plain::new(grammar, limits)?.into_grammar()))
}
