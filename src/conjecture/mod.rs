//! The strategies. Each looks at a stuck subgoal and proposes lemmas that would get past it.

mod accumulator;
mod algorithm;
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

pub(crate) use algorithm::Algorithm;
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
    pub algorithm: Algorithm,
    pub measures: Measures,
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
pub(crate) struct LemmaChain {
    pub lemmas: Vec<Proposal>,
    pub penalty: u32,
}

/// What a strategy answers about a subgoal.
pub(crate) struct Proposals {
    /// Any one of them may get past the subgoal.
    pub chains: Vec<LemmaChain>,
    /// Whether the strategy stopped early, and would propose more if asked again.
    pub has_more: bool,
}

impl From<Vec<LemmaChain>> for Proposals {
    fn from(chains: Vec<LemmaChain>) -> Proposals {
        Proposals { chains, has_more: false }
    }
}

impl Environment {
    pub(crate) fn new(theory: Theory, tester: Tester, algorithm: Algorithm) -> Environment {
        Environment {
            theory,
            tester,
            functions: Vec::new(),
            algorithm,
            measures: Measures::default(),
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

    /// Asks the strategy at this position of the algorithm's table.
    pub(crate) fn ask(&mut self, strategy: usize, subgoal: &Subgoal) -> Proposals {
        (self.algorithm.strategies[strategy].propose)(self, subgoal)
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
            let composes = !self.algorithm.inducts_on_forms_only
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
        grammar.prefers_leaves = self.algorithm.inducts_on_forms_only;
        grammar
    }
}

/// What the line in integers asks for.
pub(crate) mod arithmetic_models {
    use super::Environment;
    use crate::logic::{FunId, SortId, Statement};

    /// What must be proved of a map to the integers.
    pub(crate) struct EmbeddingLaws {
        /// Its least value, if it has one. It is proved first.
        pub lower_bound: Option<Statement>,
        pub injective: Statement,
    }

    pub(crate) fn counting_sorts(env: &Environment) -> Vec<SortId> {
        env.counting_sorts()
    }

    pub(crate) fn best_embedding(env: &mut Environment, sort: SortId) -> Option<FunId> {
        env.best_embedding(sort)
    }

    pub(crate) fn embedding_laws(env: &mut Environment, fun: FunId) -> EmbeddingLaws {
        env.embedding_laws(fun)
    }

    pub(crate) fn formula(env: &mut Environment, fun: FunId) -> Option<Statement> {
        env.formula(fun)
    }

    pub(crate) fn compute_by(env: &mut Environment, fun: FunId, formula: &Statement) {
        env.compute_by(fun, formula)
    }
}
