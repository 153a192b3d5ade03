//! The choices that change how fast an answer comes, and never the answer.

use fearless_simd::Level;

/// Users get the default. Tests set other values, to reach every path with short words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub(crate) level: Level,
    /// Shorter words repeat too little to pay for remembering their steps.
    pub(crate) least_tokens_to_memoize: usize,
    /// Work that remembering steps may waste, besides a share for each token.
    pub(crate) memo_allowance: u64,
    /// A unit of work adds at most one entry to the chart, so it cannot outgrow a limit by much.
    pub(crate) work_between_audits: u64,
    /// The number of tokens after which to move to tiles, in place of a forecast.
    pub(crate) switch_after: Option<usize>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: Level::new(),
            least_tokens_to_memoize: 200,
            memo_allowance: 0,
            work_between_audits: 256,
            switch_after: None,
        }
    }
}
