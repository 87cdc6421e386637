//! The search runs on a thread of its own, so that a goal gets its answer whatever the search does.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

use super::{Error, Verdict};
use crate::logic::Problem;
use crate::meter::watch::{StopSignal, Stopped};
use crate::search::{Options, Prover, Reason, Searched, Stuck, search_stack_bytes};

/// How often the clock, the interrupt and the memory are looked at.
const POLL: Duration = Duration::from_millis(20);
/// How long a search that should end has, to write its report or to have its proof checked.
const GRACE: Duration = Duration::from_millis(500);
/// Besides the grace, a search may overrun its timeout by the timeout divided by this.
const OVERRUN_DIVISOR: u32 = 10;
/// How long a stopped search is waited for, so that its memory is free for the next.
const UNWINDING: Duration = Duration::from_millis(100);
/// The memory that stacks and the kernel may take beyond what a search is allowed.
const SPARE_BYTES: usize = 64 << 20;
const PAGE_BYTES: usize = 4096;

/// How many searches are under way in the process.
static SEARCHES: AtomicUsize = AtomicUsize::new(0);

/// What a worker is asked to do about the goal at a position.
#[derive(Clone, Copy)]
pub(super) enum Request {
    /// Search, and have the kernel check what is found.
    Answer(usize),
    /// Search only, for the sake of later goals.
    Learn(usize),
}

/// A goal's verdict, and the work of its search.
pub(super) struct Finding {
    pub verdict: Result<Verdict, Error>,
    pub work: u64,
}

/// A worker finds nothing for a request to learn.
type Reply = Option<Finding>;

/// Why a worker is of no more use.
pub(super) enum Loss {
    Stopped(Reason),
    Failed(Error),
}

impl Loss {
    pub(super) fn into_verdict(self) -> Result<Verdict, Error> {
        match self {
            Loss::Stopped(reason) => Ok(Verdict::Unknown(Stuck::without_details(reason))),
            Loss::Failed(error) => Err(error),
        }
    }
}

/// A thread that searches for the goals of one problem, and remembers what it has proved.
pub(super) struct Worker {
    requests: Sender<Request>,
    replies: Receiver<Result<Reply, Loss>>,
    signal: StopSignal,
    thread: JoinHandle<()>,
}

impl Worker {
    pub(super) fn start(problem: Arc<Problem>, options: Options) -> Result<Worker, Error> {
        let (requests, inbox) = mpsc::channel();
        let (outbox, replies) = mpsc::channel();
        let signal = StopSignal::default();
        let obeyed = signal.clone();
        let stack_bytes = search_stack_bytes();
        let serve = move || {
            obeyed.watch_this_thread(stack_bytes);
            let mut prover = Prover::new(&problem, &options);
            for request in inbox {
                let reply = catch_unwind(AssertUnwindSafe(|| match request {
                    Request::Answer(goal) => {
                        let Searched { outcome, work } = prover.settle(goal);
                        let mut verdict = Verdict::certify(outcome);
                        // A fault in shortening or in a total function must cost no verdict, but
                        // tests should see it.
                        if verdict.is_err() && !cfg!(debug_assertions) {
                            let plainer = prover.plainer(goal, |it| Verdict::certify(it).ok());
                            verdict = plainer.map_or(verdict, Ok);
                        }
                        Some(Finding { verdict, work })
                    }
                    Request::Learn(goal) => {
                        prover.settle(goal);
                        None
                    }
                }));
                let reply = reply.map_err(|payload| match payload.is::<Stopped>() {
                    // A stop that nobody asked for comes from a full stack.
                    true => Loss::Stopped(Reason::Memory),
                    false => Loss::Failed(Error::from_panic(payload)),
                });
                if outbox.send(reply).is_err() {
                    return;
                }
            }
        };
        let thread = Builder::new().stack_size(stack_bytes).spawn(serve).map_err(Error::Thread)?;
        Ok(Worker { requests, replies, signal, thread })
    }

    /// Ends an idle worker and waits for that, so that its stack is free for the next thread.
    fn dismiss(self) {
        drop(self.requests);
        let _ = self.thread.join();
    }

    /// Waits for the reply, but not much longer than the options allow.
    pub(super) fn ask(&self, request: Request, options: &Options) -> Result<Reply, Loss> {
        // If the thread is gone, waiting for it says so.
        let _ = self.requests.send(request);
        SEARCHES.fetch_add(1, Ordering::Relaxed);
        let reply = self.wait(options);
        SEARCHES.fetch_sub(1, Ordering::Relaxed);
        reply
    }

    fn wait(&self, options: &Options) -> Result<Reply, Loss> {
        let start = Instant::now();
        let allowed =
            options.timeout.saturating_add(options.timeout / OVERRUN_DIVISOR).saturating_add(GRACE);
        let mut interrupted_at = None;
        let mut memory = MemoryGauge::default();
        let reason = loop {
            match self.replies.recv_timeout(POLL) {
                Ok(reply) => return reply,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Loss::Failed(Error::Internal("the search is gone".into())));
                }
            }
            if options.interrupt.load(Ordering::Relaxed)
                && interrupted_at.get_or_insert_with(Instant::now).elapsed() > GRACE
            {
                break Reason::Interrupted;
            }
            if start.elapsed() > allowed {
                break Reason::Timeout;
            }
            if memory.is_exceeded(options.memory) {
                break Reason::Memory;
            }
        };
        self.signal.raise();
        // A thread that does not come back even now is left behind.
        let _ = self.replies.recv_timeout(UNWINDING);
        Err(Loss::Stopped(reason))
    }
}

/// Notices memory that the search's own estimate misses, by the growth of the whole process.
#[derive(Default)]
struct MemoryGauge {
    at_first: Option<usize>,
    most_searches: usize,
}

impl MemoryGauge {
    fn is_exceeded(&mut self, allowed: usize) -> bool {
        let Some(now) = resident_bytes() else { return false };
        self.most_searches = self.most_searches.max(SEARCHES.load(Ordering::Relaxed));
        let each = allowed.saturating_add(allowed / 2).saturating_add(SPARE_BYTES);
        let growth = now.saturating_sub(*self.at_first.get_or_insert(now));
        growth > each.saturating_mul(self.most_searches)
    }
}

/// The memory that the process holds, where the system tells it.
fn resident_bytes() -> Option<usize> {
    let sizes = std::fs::read_to_string("/proc/self/statm").ok()?;
    let pages: usize = sizes.split_whitespace().nth(1)?.parse().ok()?;
    pages.checked_mul(PAGE_BYTES)
}

/// Answers the goals of one problem in order, and replaces a worker that is lost.
pub(super) struct Supervisor<'a> {
    problem: Arc<Problem>,
    options: &'a Options,
    worker: Option<Worker>,
    /// The goals that are settled and may serve later ones as lemmas.
    settled: Vec<usize>,
    /// How many of those the worker has been through.
    learned: usize,
}

impl<'a> Supervisor<'a> {
    pub(super) fn new(problem: Arc<Problem>, options: &'a Options) -> Self {
        Supervisor { problem, options, worker: None, settled: Vec::new(), learned: 0 }
    }

    /// Notes a goal that was settled without a search. Later searches need its proof after all.
    pub(super) fn skip(&mut self, goal: usize) {
        self.settled.push(goal);
    }

    pub(super) fn answer(&mut self, goal: usize) -> Finding {
        while let Some(&earlier) = self.settled.get(self.learned) {
            match self.ask(Request::Learn(earlier)) {
                Ok(_) => self.learned += 1,
                Err(_) => self.settled.retain(|&other| other != earlier),
            }
        }
        let no_answer = || Loss::Failed(Error::Internal("the search gave no answer".into()));
        let finding = self.ask(Request::Answer(goal)).and_then(|reply| reply.ok_or_else(no_answer));
        let finding =
            finding.unwrap_or_else(|loss| Finding { verdict: loss.into_verdict(), work: 0 });
        if matches!(finding.verdict, Ok(Verdict::Proved(_))) {
            self.settled.push(goal);
            self.learned += 1;
        }
        finding
    }

    fn ask(&mut self, request: Request) -> Result<Reply, Loss> {
        let start = || Worker::start(self.problem.clone(), self.options.clone());
        let worker = self.worker.take().map_or_else(start, Ok).map_err(Loss::Failed)?;
        let reply = worker.ask(request, self.options);
        match reply {
            Ok(_) => self.worker = Some(worker),
            Err(_) => self.learned = 0,
        }
        reply
    }
}

impl Drop for Supervisor<'_> {
    fn drop(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.dismiss();
        }
    }
}
