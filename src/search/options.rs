//! What a user may choose about a search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Which methods the search may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// All of them.
    #[default]
    Full,
    /// Directed lemma synthesis alone.
    Directed,
}

/// How to search. Start from [`Options::default`] and set what should differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which methods the search may use.
    pub strategy: Strategy,
    /// The seed of the random tests. The same query and seed give the same certificates.
    pub seed: u64,
    /// The time allowed for each goal.
    pub timeout: Duration,
    /// About how much [work](crate::Answer::work) each goal may take. Unlike the time, it ends a
    /// search at the same point on every machine.
    pub work: u64,
    /// About how many bytes the search for one goal may hold.
    pub memory: usize,
    /// How many cores one goal may use. It changes the time, never the certificate.
    pub threads: usize,
    /// Once another thread sets this, each goal still open is unknown at once.
    pub interrupt: Arc<AtomicBool>,
    /// Whether the assumptions are known to hold, and so are used from the start.
    pub(crate) trusts_assumptions: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            strategy: Strategy::Full,
            seed: 0,
            timeout: Duration::from_secs(10),
            work: u64::MAX,
            memory: 1 << 30,
            threads: 1,
            interrupt: Arc::default(),
            trusts_assumptions: false,
        }
    }
}
