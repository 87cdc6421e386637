//! The strategies. Each looks at a stuck subgoal and proposes lemmas that would get past it.

mod accumulator;
mod apart;
mod canonical_recursion;
mod conditional;
mod counting;
mod directed;
mod draft;
mod explain;
mod explore;
mod express;
mod formula;
mod fragments;
mod generalize;
mod relate;
#[cfg(test)]
mod tests;

pub(crate) use directed::{friendly_variables, spoils_forms};

use crate::deduce::{Rulebook, Theory};
use crate::eval::Tester;
use crate::induct::{Measures, Subgoal};
use crate::logic::{Args, FunId, SortId, Statement};
use crate::proof::Provenance;
use crate::synth::Grammar;

/// What strategies work with.
#[derive(Clone)]
pub(crate) struct Environment {
    pub theory: Theory,
    pub tester: Tester,
    /// The functions that the goal depends on.
    pub functions: Vec<FunId>,
    /// Whether only the paper's algorithm is allowed.
    pub directed: bool,
    pub measures: Measures,
    /// Set by a strategy that stopped early, and would propose more if asked again.
    pub unfinished: bool,
    memory: canonical_recursion::Memory,
    explanations: explain::Memory,
    explored: Option<Vec<Statement>>,
}

/// What an environment had in use at some time.
pub(crate) struct Checkpoint(Rulebook, Measures);

/// A lemma to prove, tested already.
pub(crate) struct Proposal {
    pub statement: Statement,
    /// Where the subgoal needs it. Without an instance it is only a rule for rewriting.
    pub instance: Option<Args>,
    pub provenance: Provenance,
}

/// Lemmas to prove in turn, and how unpromising that looks.
pub(crate) struct Plan {
    pub lemmas: Vec<Proposal>,
    pub penalty: u32,
}

/// A way to find plans.
pub(crate) struct Strategy {
    pub propose: fn(&mut Environment, &Subgoal) -> Vec<Plan>,
    /// How long to put it off for a case of an induction, and for a whole statement. `None` is never.
    pub delays: [Option<u32>; 2],
}

const DIRECTED: &[Strategy] = &[
    Strategy { propose: generalize::propose, delays: [Some(0), Some(4)] },
    Strategy { propose: directed::remove_composition, delays: [None, Some(2)] },
    Strategy { propose: directed::switch_argument, delays: [None, Some(2)] },
];

const FULL: &[Strategy] = &[
    Strategy { propose: generalize::propose, delays: [Some(0), Some(4)] },
    Strategy { propose: directed::where_unfriendly, delays: [None, Some(2)] },
    Strategy { propose: apart::propose, delays: [Some(8), Some(2)] },
    Strategy { propose: explain::small, delays: [Some(3), Some(3)] },
    Strategy { propose: relate::propose, delays: [Some(5), Some(8)] },
    Strategy { propose: accumulator::quick, delays: [None, Some(1)] },
    Strategy { propose: accumulator::thorough, delays: [None, Some(8)] },
    Strategy { propose: explain::large, delays: [Some(11), Some(11)] },
    Strategy { propose: conditional::propose, delays: [Some(14), Some(14)] },
    Strategy { propose: directed::remove_composition, delays: [None, Some(22)] },
    Strategy { propose: directed::switch_argument, delays: [None, Some(22)] },
    Strategy { propose: explain::thorough, delays: [Some(24), Some(24)] },
    Strategy { propose: explore::propose, delays: [Some(30), Some(30)] },
];

impl Environment {
    pub(crate) fn new(theory: Theory, tester: Tester, directed: bool) -> Environment {
        Environment {
            theory,
            tester,
            functions: Vec::new(),
            directed,
            measures: Measures::default(),
            unfinished: false,
            memory: Default::default(),
            explanations: Default::default(),
            explored: None,
        }
    }

    /// Turns to a new goal.
    pub(crate) fn focus(&mut self, goal: &Statement) {
        self.theory.admit(goal.terms());
        self.forget_conjectures();
        self.functions = self.theory.closure(self.theory.functions_in(goal.terms()));
    }

    /// Drops what was synthesized from other functions, or under other rules.
    pub(crate) fn forget_conjectures(&mut self) {
        (self.explanations, self.explored) = Default::default();
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.theory.rulebook(), self.measures.clone())
    }

    pub(crate) fn revert(&mut self, Checkpoint(rules, measures): Checkpoint) {
        self.theory.revert(rules);
        (self.measures, self.memory) = (measures, Default::default());
    }

    pub(crate) fn strategies(&self) -> &'static [Strategy] {
        if self.directed { DIRECTED } else { FULL }
    }

    /// The goal's functions that compute something, as opposed to passing their arguments on.
    fn grammar(&self, more_sorts: &[SortId]) -> Grammar {
        let program = &self.theory.program;
        let is_wrapper = |fun: &FunId| {
            let recursion = self.theory.recursion(*fun);
            let passes_on =
                |result| program.args(result).iter().all(|&arg| program.as_var(arg).is_some());
            let single = matches!(&recursion.rules[..], [rule] if program.as_call(rule.result()).is_some() && passes_on(rule.result()));
            // One that only composes others over containers is no step that they cannot make.
            let composes = !self.directed
                && !recursion.is_recursive()
                && program[*fun].params.iter().any(|&sort| !self.theory.is_scalar(sort))
                && matches!(&recursion.rules[..], [rule] if program.as_call(rule.result()).is_some());
            (single || composes) && recursion.matched.is_empty()
        };
        let mut functions = self.functions.clone();
        functions.retain(|fun| !is_wrapper(fun));
        let embeddings =
            self.theory.size_functions.iter().filter(|&&fun| self.theory.is_embedding(fun));
        functions.extend(embeddings);
        let mut grammar = Grammar::new(program, &functions, more_sorts);
        // The forms ask for a recursion, even where its result is constant.
        grammar.prefers_leaves = self.directed;
        grammar
    }
}
