//! When to throw the sparse engine's work away and start again on tiles.

use crate::compile::Compiled;
use crate::tiles;

/// Watches the sparse engine on one word. It counts work and reads no clock, so it decides alike
/// on every machine.
pub(crate) struct Switch {
    tokens: f64,
    states: f64,
    tile_work: f64,
    /// The work per token at some earlier point, and how many tokens had been read by then.
    earlier_pace: f64,
    earlier_read: f64,
    is_slowing: bool,
}

/// A burst of ambiguity may pass. Waiting wastes this part of the least that tiles can cost.
const PATIENCE: f64 = 1.0 / 32.0;

impl Switch {
    pub(crate) fn new(compiled: &Compiled, tokens: usize) -> Self {
        Self {
            tokens: tokens as f64,
            states: compiled.trie.len() as f64,
            tile_work: tiles::least_work(compiled, tokens) as f64,
            earlier_pace: f64::INFINITY,
            earlier_read: 0.0,
            is_slowing: false,
        }
    }

    pub(crate) fn is_due(&mut self, read: usize, work: u64) -> bool {
        let (read, work) = (read as f64, work as f64);
        let pace = work / read;
        if read >= 1.5 * self.earlier_read {
            self.is_slowing = pace > 1.1 * self.earlier_pace;
            (self.earlier_pace, self.earlier_read) = (pace, read);
        }
        let forecast = work * (self.tokens / read).powi(if self.is_slowing { 2 } else { 1 });
        let holds_many_origins = pace > self.states;
        holds_many_origins && forecast > self.tile_work && work > PATIENCE * self.tile_work
    }
}
