//! The choices that change how fast an answer comes, and never the answer.

use fearless_simd::Level;

/// Users get the default. Tests set other values, to reach every path with short words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub(crate) level: Level,
    /// Shorter words repeat too little to pay for a pushdown automaton.
    pub(crate) least_tokens_for_pushdown: usize,
    /// A longer text is recognised a stretch at a time, whose letters stay in the cache.
    pub(crate) bytes_per_stretch: usize,
    /// Time that it may waste, besides a share for each token.
    pub(crate) extra_credit: i64,
    /// How often its memo may miss, besides a share for each token.
    pub(crate) extra_memo_misses: usize,
    /// How far down a new frame reaches before dead frames are looked for.
    pub(crate) least_depth_to_sweep: u32,
    /// A unit of work adds at most one entry to the chart, so it cannot outgrow a limit by much.
    pub(crate) work_between_audits: u64,
    /// The number of tokens after which to move to tiles, in place of a forecast.
    pub(crate) switch_after: Option<usize>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: Level::new(),
            least_tokens_for_pushdown: 200,
            bytes_per_stretch: 1 << 15,
            extra_credit: 0,
            extra_memo_misses: 0,
            least_depth_to_sweep: 6,
            work_between_audits: 256,
            switch_after: None,
        }
    }
}
