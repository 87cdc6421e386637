//! The crate `equicert`.

use std::fmt::{Debug, Display};
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use equicert::{
    Answer, Audit, Certificate, Counterexample, Error, Evidence, Mismatch, Options, Query,
    ReadError, Reason, Rejection, Strategy, Stuck, Target, Verdict, audit, check, check_against,
    export, prove, read, resume, synthesized,
};
use equicert_export::ExportError;

use crate::shapes::{Plain, Shareable};

type Fallible<T> = Result<T, Error>;
type Receive<'a> = &'a mut (dyn FnMut(Answer) + Send);
type Earlier<'a> = &'a mut (dyn FnMut(&str) -> Vec<String> + Send);

const _: fn(&str, &[u8]) -> Fallible<Query> = read;
// The callbacks may borrow, and need be neither `Sync` nor `Clone`.
const _: fn(Query, &Options, Receive) -> Fallible<()> =
    |query, options, receive| prove(query, options, receive);
const _: fn(Query, &Options, Earlier, Receive) -> Fallible<()> =
    |query, options, earlier, receive| resume(query, options, earlier, receive);
const _: fn(&[u8]) -> Result<equicert_kernel::Certificate, equicert_kernel::Rejection> = check;
const _: fn(&Certificate, &Query) -> Fallible<String> = check_against;
const _: fn(&Certificate, Target) -> Fallible<String> = export;
const _: fn(&Certificate) -> Audit = audit;
const _: fn(&Certificate) -> Vec<String> = synthesized;

implement!([Query]: Clone + Plain);
const _: fn(&Query) -> Vec<&str> = |query| query.goals().collect();

implement!([Options]: Clone + Debug + Default + Plain);
has_fields!(Options {
    strategy: Strategy,
    seed: u64,
    timeout: Duration,
    memory: usize,
    threads: usize,
    interrupt: Arc<AtomicBool>,
});

implement!([Strategy, Target, Reason]: Copy + Debug + Eq + Plain);
implement!([Strategy]: Default);
implement!([Reason]: Display);
has_keywords!(Strategy { Full, Directed });
has_keywords!(Target { Coq, Lean });
has_keywords!(Reason { Timeout, Exhausted, Memory, Interrupted });

implement!([Answer]: Debug + Shareable);
has_fields!(Answer {
    goal: String,
    time: Duration,
    verdict: Fallible<Verdict>,
    reused: bool,
    unused: Vec<String>,
});

implement!([Verdict, Evidence]: Debug + Plain);
closed_enum!(Verdict {
    Proved(evidence: Evidence),
    Refuted(evidence: Evidence, counterexample: Counterexample),
    Unknown(stuck: Stuck),
});
const _: fn(&Evidence) -> &str = Evidence::text;
const _: fn(&Evidence) -> &Certificate = Evidence::certificate;

implement!([Counterexample, Stuck]: Clone + Debug + Plain);
has_fields!(Counterexample { values: Vec<(String, String)>, left: String, right: String });
has_fields!(Stuck { reason: Reason, subgoal: Option<String>, conjectures: Vec<String> });

implement!([Audit]: Debug + Display + serde::Serialize + Plain);
const _: fn(&Audit) -> String = Audit::to_html;

implement!([Error]: std::error::Error + Shareable);
const _: fn(Box<ReadError>) -> Error = Error::Query;
const _: fn(Box<Rejection>, String) -> Error =
    |rejection, text| Error::Rejected { rejection, text };
const _: fn(Mismatch) -> Error = Error::Mismatch;
const _: fn(String) -> Error = Error::Internal;
const _: fn(ExportError) -> Error = Error::Export;
const _: fn(io::Error) -> Error = Error::Thread;

implement!([ReadError]: Clone + std::error::Error + Plain);
const _: fn(&ReadError, bool) -> String = ReadError::render;

implement!([Mismatch]: Clone + Debug + Display + Eq + Plain);
const _: fn() -> Mismatch = || Mismatch::Statement;
const _: [fn(String) -> Mismatch; 2] = [Mismatch::ExtraAssumption, Mismatch::MissingAssumption];

#[test]
fn the_default_options_are_those_of_the_release() {
    let options = Options::default();
    assert_eq!(options.strategy, Strategy::Full);
    assert_eq!(options.seed, 0);
    assert_eq!(options.timeout, Duration::from_secs(10));
    assert_eq!(options.memory, 1 << 30);
    assert_eq!(options.threads, 1);
}
