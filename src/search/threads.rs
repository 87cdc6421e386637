//! Threads with room for deep terms.

use std::sync::Mutex;
use std::thread::{self, Builder};

/// Enough for the deepest recursion that the readers' limits allow. Only the part in use is touched.
const STACK_BYTES: usize = 256 << 20;

pub(crate) fn large_stack() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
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
    thread::scope(|scope| {
        // If a thread is refused, this one does its share.
        (0..helpers).for_each(|_| drop(large_stack().spawn_scoped(scope, work)));
        work();
    });
}
