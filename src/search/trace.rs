//! A log of the search on standard error, for those who work on it. It needs the `trace` feature
//! and the variable `EQUICERT_TRACE`.

use crate::conjecture::Environment;
use crate::deduce::Theory;
use crate::logic::{Statement, Syntax};
use crate::print;

fn is_on() -> bool {
    cfg!(feature = "trace") && std::env::var_os("EQUICERT_TRACE").is_some()
}

pub(super) fn definitions(env: &Environment) {
    for &fun in env.functions.iter().filter(|_| is_on()) {
        for rule in &env.theory.recursion(fun).rules {
            note(&env.theory, "given", || rule.statement.clone());
        }
    }
}

pub(super) fn note(theory: &Theory, event: &str, statement: impl FnOnce() -> Statement) {
    if is_on() {
        let statement = Statement { vars: Vec::new(), ..statement() };
        let line = if theory.embeddings.is_empty() { "" } else { "#" };
        let text = print::statement(&theory.program, Syntax::Eq, &statement);
        eprintln!("{:>9}{line} {event}: {text}", theory.meter.work);
    }
}
