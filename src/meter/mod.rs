//! Counts work. Every choice of the search depends on the count; the clock only ends the run.

pub(crate) mod watch;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use watch::tick;

/// How much work passes between two looks at the clock.
const CLOCK_PERIOD: u64 = 4096;

/// What ends a run, whatever its work.
#[derive(Clone, Default)]
pub(crate) struct Deadline {
    pub time: Option<Instant>,
    pub interrupt: Arc<AtomicBool>,
}

#[derive(Clone)]
pub(crate) struct Meter {
    /// Work done so far, in units of about one rewriting step.
    pub work: u64,
    /// The count at which the task in hand gives up.
    pub limit: u64,
    deadline: Deadline,
    next_look: u64,
    stopped: bool,
}

impl Meter {
    pub(crate) fn new(deadline: Deadline) -> Meter {
        Meter { work: 0, limit: u64::MAX, deadline, next_look: 0, stopped: false }
    }

    /// A fresh count that ends at the same time.
    pub(crate) fn sharing_deadline(&self) -> Meter {
        Meter::new(self.deadline.clone())
    }

    /// Gives the next task this much work.
    pub(crate) fn allow(&mut self, work: u64) {
        self.limit = self.work.saturating_add(work);
    }

    /// Whether the task in hand must give up.
    pub(crate) fn exhausted(&mut self) -> bool {
        self.stopped() || self.work > self.limit
    }

    /// Looks at the clock now, since others may have used the time.
    pub(crate) fn is_overdue(&mut self) -> bool {
        self.next_look = 0;
        self.stopped()
    }

    /// Whether the whole run must end.
    pub(crate) fn stopped(&mut self) -> bool {
        tick();
        if self.work >= self.next_look {
            self.next_look = self.work + CLOCK_PERIOD;
            let Deadline { time, interrupt } = &self.deadline;
            self.stopped |= time.is_some_and(|time| Instant::now() >= time)
                || interrupt.load(Ordering::Relaxed);
        }
        self.stopped
    }
}
