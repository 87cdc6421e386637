//! The two algorithms, as tables: which strategies each asks, how soon, and what else differs.

use super::canonical_recursion::Reach;
use super::{Environment, Proposals};
use super::{accumulator, apart, conditional, directed, explain, explore, generalize, relate};
use crate::induct::Subgoal;

/// One row of a table: a strategy at one level of effort.
#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    pub(super) propose: fn(&mut Environment, &Subgoal) -> Proposals,
    /// How long the agenda puts it off for a case of an induction. `None` is never to ask.
    pub delay_for_case: Option<u32>,
    /// The same for a whole statement, met without an induction.
    pub delay_for_statement: u32,
}

/// Everything in which the paper's algorithm differs from the full one.
#[derive(Clone)]
pub(crate) struct Algorithm {
    /// Of two strategies with equal delays, the earlier is asked first.
    pub strategies: Vec<Strategy>,
    /// Whether induction is only structural, and only on goals in the forms F1 and F2.
    pub inducts_on_forms_only: bool,
    /// Whether a proved lemma is kept from rewriting if it would spoil those forms.
    pub preserves_forms: bool,
    /// Whether a goal over counting datatypes is also pursued in integers.
    pub uses_arithmetic_models: bool,
    pub(super) reach: Reach,
}

macro_rules! row {
    ($f:path, $a:expr, $b:expr) => {
        Strategy {
            propose: |e, s| Into::into($f(e, s)),
            delay_for_case: $a,
            delay_for_statement: $b,
        }
    };
}

impl Algorithm {
    /// Directed lemma synthesis alone.
    pub(crate) fn directed() -> Algorithm {
        Algorithm {
            strategies: vec![
                row!(generalize::propose, Some(0), 4),
                row!(directed::remove_composition, None, 2),
                row!(directed::switch_argument, None, 2),
            ],
            inducts_on_forms_only: true,
            preserves_forms: true,
            uses_arithmetic_models: false,
            reach: Reach::Canonical(2_500),
        }
    }

    /// Every strategy.
    pub(crate) fn full() -> Algorithm {
        Algorithm {
            strategies: vec![
                row!(generalize::propose, Some(0), 4),
                row!(directed::where_unfriendly, None, 2),
                row!(apart::propose, Some(8), 2),
                row!(explain::small, Some(3), 3),
                row!(relate::propose, Some(5), 8),
                row!(accumulator::quick, None, 1),
                row!(accumulator::thorough, None, 8),
                row!(explain::large, Some(11), 11),
                row!(conditional::propose, Some(14), 14),
                row!(directed::remove_composition, None, 22),
                row!(directed::switch_argument, None, 22),
                row!(explain::thorough, Some(24), 24),
                row!(explore::propose, Some(30), 30),
            ],
            inducts_on_forms_only: false,
            preserves_forms: false,
            uses_arithmetic_models: true,
            reach: Reach::Lifted(600),
        }
    }
}
