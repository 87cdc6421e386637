//! Room for the kernel's recursions. Most certificates are shallow, so each is first tried on a
//! small stack, which fits in a limited address space.

use std::cell::Cell;
use std::{panic, thread};

use crate::limits::Limit;
use crate::rejection::{Cause, Rejection, Result};

/// A size of stack, and by how much the limits on depth are divided on it.
#[derive(Clone, Copy)]
struct Stack {
    bytes: usize,
    divisor: usize,
}

const SMALL: Stack = Stack { bytes: 32 << 20, divisor: 32 };
/// Enough for the deepest recursion that the limits allow. Only the part in use is ever touched.
const LARGE: Stack = Stack { bytes: 512 << 20, divisor: 1 };

thread_local! {
    /// The divisor of the stack that this thread runs on.
    static DIVISOR: Cell<usize> = const { Cell::new(1) };
}

/// Fails if this thread's stack is too small for a depth that the limit allows.
pub(crate) fn allow(limit: Limit, depth: usize) -> Result<()> {
    let fits = depth.saturating_mul(DIVISOR.get()) <= limit.maximum();
    if fits { Ok(()) } else { Err(Cause::NoStack("it is too small".into()).into()) }
}

/// Runs a job on the small stack, and again from its start on the large one if it needs that.
pub(crate) fn with_enough<T: Send>(job: impl Fn() -> Result<T> + Sync) -> Result<T, Rejection> {
    let outcome = match run(SMALL, &job) {
        Err(rejection) if !rejection.is_verdict() => run(LARGE, &job),
        outcome => outcome,
    };
    outcome.map_err(|rejection| *rejection)
}

fn run<T: Send>(stack: Stack, job: &(impl Fn() -> Result<T> + Sync)) -> Result<T> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(stack.bytes);
        let spawned = builder.spawn_scoped(scope, || {
            DIVISOR.set(stack.divisor);
            job()
        });
        let worker = spawned.map_err(|error| Cause::NoStack(error.to_string()))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
