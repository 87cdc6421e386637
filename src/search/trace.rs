//! A log of the search on standard error, for those who work on it. It needs the `trace` feature
//! and the variable `EQUICERT_TRACE`.

use crate::deduce::Theory;
use crate::logic::{Statement, Syntax};
use crate::print;

pub(super) fn note(theory: &Theory, event: &str, statement: impl FnOnce() -> Statement) {
    if cfg!(feature = "trace") && std::env::var_os("EQUICERT_TRACE").is_some() {
        let statement = Statement { vars: Vec::new(), ..statement() };
        let text = print::statement(&theory.program, Syntax::Eq, &statement);
        eprintln!("{:>9} {event}: {text}", theory.meter.work);
    }
}
