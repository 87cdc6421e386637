//! The strategies. Each looks at a stuck subgoal and proposes lemmas that would get past it.

mod canonical_recursion;
mod directed;
mod draft;
mod generalize;

pub(crate) use directed::{friendly_variables, spoils_forms};

use crate::deduce::Theory;
use crate::eval::Tester;
use crate::induct::{Measures, Subgoal};
use crate::logic::{Args, FunId, Statement};
use crate::proof::Tactic;
use crate::synth::Grammar;

/// What strategies work with.
pub(crate) struct Lab {
    pub theory: Theory,
    pub tester: Tester,
    /// The functions that the goal depends on.
    pub functions: Vec<FunId>,
    /// Whether only the paper's algorithm is allowed.
    pub directed: bool,
    pub measures: Measures,
    memory: canonical_recursion::Memory,
}

/// A lemma to prove, tested already.
pub(crate) struct Proposal {
    pub statement: Statement,
    /// Where the subgoal needs it. Without an instance it is only a rule for rewriting.
    pub instance: Option<Args>,
    pub tactic: Tactic,
}

/// Lemmas to prove in turn, and how unpromising that looks.
pub(crate) struct Plan {
    pub lemmas: Vec<Proposal>,
    pub penalty: u32,
}

/// A way to find plans.
pub(crate) struct Strategy {
    pub propose: fn(&mut Lab, &Subgoal) -> Vec<Plan>,
    /// How long to put it off for a case of an induction, and for a whole statement. `None` is never.
    pub delays: [Option<u32>; 2],
}

const DIRECTED: &[Strategy] = &[
    Strategy { propose: generalize::propose, delays: [Some(0), Some(4)] },
    Strategy { propose: directed::remove_composition, delays: [None, Some(2)] },
    Strategy { propose: directed::switch_argument, delays: [None, Some(2)] },
];

impl Lab {
    pub(crate) fn new(theory: Theory, tester: Tester, directed: bool) -> Lab {
        Lab {
            theory,
            tester,
            functions: Vec::new(),
            directed,
            measures: Measures::default(),
            memory: Default::default(),
        }
    }

    /// Turns to a new goal.
    pub(crate) fn focus(&mut self, goal: &Statement) {
        self.theory.admit(goal.terms());
        self.functions = self.theory.closure(self.theory.functions_in(goal.terms()));
    }

    pub(crate) fn strategies(&self) -> &'static [Strategy] {
        DIRECTED
    }

    /// The goal's functions that compute something, as opposed to passing their arguments on.
    fn grammar(&self, more_sorts: &[crate::logic::SortId]) -> Grammar {
        let program = &self.theory.program;
        let is_wrapper = |fun: &FunId| {
            let recursion = self.theory.recursion(*fun);
            let passes_on =
                |result| program.args(result).iter().all(|&arg| program.as_var(arg).is_some());
            let single = matches!(&recursion.rules[..], [rule] if program.as_call(rule.result()).is_some() && passes_on(rule.result()));
            single && recursion.matched.is_empty()
        };
        let functions: Vec<FunId> =
            self.functions.iter().copied().filter(|fun| !is_wrapper(fun)).collect();
        Grammar::new(program, &functions, more_sorts)
    }
}
