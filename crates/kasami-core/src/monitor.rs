//! Watching long work, and stopping it.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroU64;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock, Weak};

/// Hears how work is going, and can cancel it from any thread. It watches whatever runs under
/// [limits that name it](crate::Limits::watched_by). Clones are the same monitor.
///
/// Cancelled work fails with an error that [says so](crate::LimitExceeded::is_cancelled).
#[derive(Clone)]
pub struct Monitor(Arc<Shared>);

/// How far a task has got. It is reported at the start, and then every few milliseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as "the search".
    pub task: &'static str,
    /// The steps that it has spent.
    pub steps: u64,
    /// The steps that it may spend, or `u64::MAX`.
    pub allowed_steps: u64,
    /// In a search, no word shorter than this is a witness. In a parse, the tokens read.
    pub reached: u64,
}

type Listener = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

struct Shared {
    id: MonitorId,
    is_cancelled: AtomicBool,
    listener: Box<Listener>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MonitorId(NonZeroU64);

/// `Limits` are `Copy`, so they cannot own a monitor, and hold its id instead. In return, every
/// function that takes limits can be watched and cancelled.
static LIVING: RwLock<BTreeMap<MonitorId, Weak<Shared>>> = RwLock::new(BTreeMap::new());

impl Monitor {
    /// A monitor that only cancels.
    pub fn new() -> Self {
        Self::reporting_to(|_| ControlFlow::Continue(()))
    }

    /// A monitor that calls a function on the working thread. A `Break` cancels the work.
    pub fn reporting_to(
        listener: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let id = MonitorId(NonZeroU64::MIN.saturating_add(MADE.fetch_add(1, Ordering::Relaxed)));
        let listener = Box::new(listener);
        let shared = Arc::new(Shared { id, is_cancelled: AtomicBool::new(false), listener });
        LIVING.write().unwrap_or_else(PoisonError::into_inner).insert(id, Arc::downgrade(&shared));
        Self(shared)
    }

    /// Stops the work that it watches, now and in future.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn id(&self) -> MonitorId {
        self.0.id
    }

    pub(crate) fn with_id(id: MonitorId) -> Option<Self> {
        LIVING.read().unwrap_or_else(PoisonError::into_inner).get(&id)?.upgrade().map(Self)
    }

    pub(crate) fn report(&self, progress: Progress) {
        if (self.0.listener)(progress).is_break() {
            self.cancel();
        }
    }
}

impl Default for Monitor {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Monitor").field("is_cancelled", &self.is_cancelled()).finish()
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        LIVING.write().unwrap_or_else(PoisonError::into_inner).remove(&self.id);
    }
}
