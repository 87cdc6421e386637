//! Stops a thread in the middle of any computation on terms.
//!
//! Building a term and looking at its arguments both call [`tick`], so no loop or recursion over
//! terms can avoid it. A stop unwinds the thread's stack with [`Stopped`] as the payload.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How many ticks pass between two inspections.
const PERIOD: u32 = 512;
/// The stack that is kept for what happens between two inspections.
const STACK_RESERVE: usize = 8 << 20;

/// The payload of a stop.
pub(crate) struct Stopped;

/// Shared by the threads of one search and by the thread that may stop them.
#[derive(Clone, Default)]
pub(crate) struct StopSignal(Arc<AtomicBool>);

struct Watch {
    signal: StopSignal,
    stack_start: usize,
    stack_allowed: usize,
}

thread_local! {
    static TICKS_LEFT: Cell<u32> = const { Cell::new(PERIOD) };
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

impl StopSignal {
    /// The signal that this thread obeys.
    pub(crate) fn current() -> StopSignal {
        WATCH.with_borrow(|watch| watch.as_ref().map(|it| it.signal.clone())).unwrap_or_default()
    }

    /// Makes a new thread stop when the signal is raised, or when its stack is nearly full.
    pub(crate) fn watch_this_thread(self, stack_bytes: usize) {
        let stack_allowed = stack_bytes.saturating_sub(STACK_RESERVE);
        WATCH.set(Some(Watch { signal: self, stack_start: stack_position(), stack_allowed }));
    }

    pub(crate) fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Marks one small step. It is no part of the work count, so it changes no choice of the search.
#[inline]
pub(crate) fn tick() {
    match TICKS_LEFT.get() {
        0 => inspect(),
        left => TICKS_LEFT.set(left - 1),
    }
}

#[cold]
fn inspect() {
    TICKS_LEFT.set(PERIOD);
    let must_stop = |watch: &Watch| {
        watch.signal.0.load(Ordering::Relaxed)
            || watch.stack_start.abs_diff(stack_position()) > watch.stack_allowed
    };
    let can_unwind = cfg!(panic = "unwind") && !std::thread::panicking();
    if can_unwind && WATCH.with_borrow(|watch| watch.as_ref().is_some_and(must_stop)) {
        // Unlike a panic, this prints nothing.
        std::panic::resume_unwind(Box::new(Stopped));
    }
}

fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

#[cfg(test)]
mod tests {
    use super::{StopSignal, Stopped, tick};

    fn is_stopped(signal: StopSignal, job: fn()) -> bool {
        const STACK_BYTES: usize = 16 << 20;
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            signal.watch_this_thread(STACK_BYTES);
            job();
        });
        thread.unwrap().join().is_err_and(|payload| payload.is::<Stopped>())
    }

    #[test]
    fn a_raised_signal_stops_a_loop() {
        let signal = StopSignal::default();
        let long_loop = || (0..1_000_000).for_each(|_| tick());
        assert!(!is_stopped(signal.clone(), long_loop));
        signal.raise();
        assert!(is_stopped(signal, long_loop));
    }

    #[test]
    fn a_recursion_is_stopped_before_the_stack_is_full() {
        fn descend(levels: u64) -> u64 {
            tick();
            if levels == 0 { 0 } else { std::hint::black_box(descend(levels - 1)) + 1 }
        }
        assert!(is_stopped(StopSignal::default(), || assert_ne!(descend(u64::MAX), 0)));
    }
}
