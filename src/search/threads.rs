//! Threads with room for deep terms.

use std::panic::resume_unwind;
use std::sync::{LazyLock, Mutex};
use std::thread::{self, Builder};

use crate::address_space;
use crate::meter::watch::StopSignal;

/// Enough for the deepest recursion that the readers' limits allow. Only the part in use is touched.
pub(crate) const LARGEST_STACK: usize = 256 << 20;
/// Enough for whatever does not recurse over a large input.
pub(crate) const SMALLEST_STACK: usize = 16 << 20;
/// A search's stack takes at most one part in this many of a limited address space.
const STACK_SHARE: usize = 8;

/// The size of a search's stack. A search that would need more is stopped.
pub(crate) fn search_stack_bytes() -> usize {
    static BYTES: LazyLock<usize> = LazyLock::new(|| {
        let share = address_space::limit().map_or(LARGEST_STACK, |limit| limit / STACK_SHARE);
        share.clamp(SMALLEST_STACK, LARGEST_STACK)
    });
    *BYTES
}

/// A piece of work that reports whether it has made the later ones needless.
pub(super) type Job<'a> = &'a mut (dyn FnMut() -> bool + Send);

/// Starts the jobs in order, on up to this many threads.
pub(super) fn share(jobs: Vec<Job>, threads: usize) {
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    let queue = Mutex::new(jobs.into_iter());
    let work = || {
        while let Some(job) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            if job() {
                return queue
                    .lock()
                    .into_iter()
                    .for_each(|mut queue| queue.by_ref().for_each(drop));
            }
        }
    };
    let (signal, stack_bytes) = (StopSignal::current(), search_stack_bytes());
    let help = || {
        signal.clone().watch_this_thread(stack_bytes);
        work();
    };
    thread::scope(|scope| {
        // If a thread is refused, this one does its share.
        let spawn = |_| Builder::new().stack_size(stack_bytes).spawn_scoped(scope, help).ok();
        let helpers: Vec<_> = (0..helpers).filter_map(spawn).collect();
        work();
        for helper in helpers {
            helper.join().unwrap_or_else(|payload| resume_unwind(payload));
        }
    });
}
