//! A lemma in the making, which remembers what its new variables stand for.

use std::cmp::Reverse;

use crate::conjecture::{Environment, LemmaChain, Proposal};
use crate::deduce::{Fresh, Theory};
use crate::eval::Trial;
use crate::logic::{Args, Equation, Program, Term};
use crate::proof::Provenance;

/// A new variable and the term that it replaced.
#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub var: Term,
    pub term: Term,
}

/// A claim that a strategy changes and tests until it is worth proposing.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub premises: Vec<Equation>,
    pub goal: Equation,
    /// Oldest first. A later term may contain an earlier variable.
    pub bindings: Vec<Binding>,
    fresh: Fresh,
}

impl Candidate {
    pub(crate) fn new(theory: &Theory, premises: &[Equation], goal: Equation) -> Candidate {
        let mut candidate = Candidate {
            premises: premises.to_vec(),
            goal,
            bindings: Vec::new(),
            fresh: Fresh::default(),
        };
        candidate.fresh = theory.avoiding(&theory.program.variables_of(candidate.terms()));
        candidate
    }

    /// Another goal over the same variables, under the same premises.
    pub(crate) fn with_goal(&self, goal: Equation) -> Candidate {
        Candidate { goal, ..self.clone() }
    }

    /// Another claim over the same variables.
    pub(crate) fn with_claim(&self, premises: &[Equation], goal: Equation) -> Candidate {
        Candidate {
            premises: premises.to_vec(),
            goal,
            bindings: self.bindings.clone(),
            fresh: self.fresh.clone(),
        }
    }

    /// The sides of the goal, then those of the premises.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        [&self.goal].into_iter().chain(&self.premises).flat_map(|equation| equation.sides())
    }

    pub(crate) fn test(&self, env: &mut Environment) -> Trial {
        env.tester.test(&mut env.theory.program, &self.premises, self.goal)
    }

    /// A new variable that stands for the term.
    pub(crate) fn new_variable_for(&mut self, theory: &mut Theory, term: Term) -> Term {
        let var = theory.fresh_term(&mut self.fresh, theory.program.sort(term));
        self.bindings.push(Binding { var, term });
        var
    }

    /// The variable that stands for the term, which is the term itself if it is one.
    pub(crate) fn variable_for(&mut self, theory: &mut Theory, term: Term) -> Term {
        match self.bindings.iter().find(|binding| binding.term == term) {
            Some(binding) => binding.var,
            None if theory.program.as_var(term).is_some() => term,
            None => self.new_variable_for(theory, term),
        }
    }

    /// Puts a new variable wherever the term stands, and returns it.
    pub(crate) fn generalize(&mut self, theory: &mut Theory, term: Term) -> Term {
        let var = self.new_variable_for(theory, term);
        for equation in self.premises.iter_mut().chain([&mut self.goal]) {
            *equation = equation.map(|side| theory.program.replace(side, &[(term, var)]));
        }
        var
    }

    /// The term with each new variable replaced, all at once, by what it stands for.
    pub(crate) fn instantiate(&self, program: &mut Program, term: Term) -> Term {
        let pairs: Vec<_> = self.bindings.iter().map(|bound| (bound.var, bound.term)).collect();
        program.replace(term, &pairs)
    }

    /// Drops the premises that the tests do not need.
    pub(crate) fn drop_needless_premises(&mut self, env: &mut Environment) {
        self.drop_needless_premises_except(env, &[]);
    }

    /// Tries to do without all the others at once, and then without each, the largest first.
    pub(crate) fn drop_needless_premises_except(
        &mut self,
        env: &mut Environment,
        keep: &[Equation],
    ) {
        let (kept, mut doubtful): (Vec<Equation>, Vec<Equation>) =
            self.premises.iter().partition(|premise| keep.contains(premise));
        if doubtful.is_empty() {
            return;
        }
        let program = &mut env.theory.program;
        if env.tester.test(program, &kept, self.goal).passed() {
            self.premises = kept;
            return;
        }
        doubtful.sort_by_key(|it| Reverse(program.size(it.left) + program.size(it.right)));
        for premise in doubtful {
            let fewer = self.premises_without(premise);
            if env.tester.test(program, &fewer, self.goal).passed() {
                self.premises = fewer;
            }
        }
    }

    pub(crate) fn premises_without(&self, premise: Equation) -> Vec<Equation> {
        self.premises.iter().copied().filter(|&other| other != premise).collect()
    }

    /// The claim in canonical form, with the instance that gives back what it was made from.
    pub(crate) fn proposal(&self, theory: &mut Theory, provenance: Provenance) -> Proposal {
        let goal = theory.isolated(theory.unembedded(self.goal));
        let is_truth_value = |side: Term| side.as_bool().is_some();
        let is_backwards = is_truth_value(goal.left)
            || (!is_truth_value(goal.right) && theory.always_greater(goal.right, goal.left));
        let goal = if is_backwards { goal.flipped() } else { goal };
        let (statement, renamed) = theory.canonical(&self.premises, goal);
        let mut instance = Args::new();
        for mut term in renamed {
            for binding in self.bindings.iter().rev() {
                term = theory.program.replace(term, &[(binding.var, binding.term)]);
            }
            instance.push(term);
        }
        Proposal { statement, instance: Some(instance), provenance }
    }

    /// The chain of this one lemma.
    pub(crate) fn chain(
        &self,
        theory: &mut Theory,
        provenance: Provenance,
        penalty: u32,
    ) -> LemmaChain {
        LemmaChain { lemmas: vec![self.proposal(theory, provenance)], penalty }
    }
}
