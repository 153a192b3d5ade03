//! These are unit tests because they force a SIMD level and the place where engines switch.

mod examples;
mod long_words;
mod short_words;
mod trails;

use std::cell::Cell;

use fearless_simd::Level;
use kasami_core::Grammar;

use crate::{Engine, Parser};

thread_local! {
    /// After how many tokens [`Engine::Auto`] moves to tiles, in place of its own judgement.
    pub(crate) static FORCED_SWITCH: Cell<Option<usize>> = const { Cell::new(None) };
    /// Whether steps are remembered even where that does not pay.
    pub(crate) static FORCED_MEMO: Cell<bool> = const { Cell::new(false) };
}

const ENGINES: [Engine; 4] = [Engine::Textbook, Engine::Sparse, Engine::Tiles, Engine::Auto];

fn parsers(grammar: &Grammar) -> [Parser; 4] {
    ENGINES.map(|engine| Parser::new(grammar).with_engine(engine))
}

pub(crate) fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::fallback(), Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].iter().flatten(),
    );
    levels
}
