//! Running programs on values, to test a conjecture before any effort goes into proving it.

mod compile;
mod generate;
mod machine;
mod tester;
mod value;

pub(crate) use tester::{Sample, Tester, Trial};
pub(crate) use value::{Layout, Value};
