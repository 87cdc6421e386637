//! Adding instances of the universals of a branch, and of the facts that conclude a formula.

use super::Universal;
use super::matching::Matcher;
use super::rearranging::is_permutative;
use super::tuning::{INSTANCES_PER_ROUND, MOST_ROUNDS};
use crate::deduce::Implication;
use crate::induct::branch::Instance;
use crate::induct::{Attempt, Branch, Subgoal};
use crate::logic::{Equation, Statement, Term};
use crate::proof::Proof;

impl Attempt<'_> {
    /// The means that either prove a stuck goal or leave its branch as it is.
    pub(in crate::induct) fn by_quantifiers(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
    ) -> Option<Proof> {
        self.by_rearranging(branch, goal)
            .or_else(|| self.by_range(branch, goal))
            .or_else(|| self.by_tested_witness(branch, goal))
    }

    /// The branch with one more round of instances, if there are any that say something new.
    pub(in crate::induct) fn with_instances(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
    ) -> Option<Branch> {
        if branch.quantifiers.rounds >= MOST_ROUNDS {
            return None;
        }
        let ground = self.ground_terms(branch, goal);
        let mut extended = branch.clone();
        extended.quantifiers.rounds += 1;
        let mut added = self.add_quantified_facts(&mut extended, &ground);
        for universal in self.universals(branch) {
            added |= self.add_instances(&mut extended, &universal, &ground);
        }
        added.then_some(extended)
    }

    /// The subgoal with the instances of its universals in their place, if it has any. Its lemmas
    /// have no quantifier, and so are easier to test and to prove.
    pub(in crate::induct) fn with_instances_only(
        &self,
        branch: &Branch,
        subgoal: &Subgoal,
    ) -> Option<Subgoal> {
        if branch.quantifiers.rounds == 0 {
            return None;
        }
        let mut premises = [&subgoal.premises[..], &subgoal.hypotheses].concat();
        premises.retain(|premise| self.theory.program.quantifier_called(premise.left).is_none());
        Some(Subgoal { premises, hypotheses: Vec::new(), goal: subgoal.goal })
    }

    /// The subterms of the goal and of what is known, but for the variables that are solved.
    pub(super) fn ground_terms(&self, branch: &Branch, goal: Equation) -> Vec<Term> {
        let program = &self.theory.program;
        let known = &branch.context.known;
        let is_solved = |term: Term| {
            program.as_var(term).is_some()
                && known.iter().any(|known| known.rewrites && known.proof.left == term)
        };
        let mut terms = branch.subterms(program, goal);
        terms.retain(|&term| !is_solved(term));
        terms
    }

    fn add_instances(
        &mut self,
        branch: &mut Branch,
        universal: &Universal,
        ground: &[Term],
    ) -> bool {
        let bound = &universal.quantifier.bound;
        let vars = self.theory.program.vars(bound);
        let body = self.body_at(universal, &vars);
        if is_permutative(&self.theory.program, body) {
            return false;
        }
        let body = branch.normal_form(self.theory, body);
        let program = &mut self.theory.program;
        let mut matches = Matcher::new(program, &[body], bound, ground).matches();
        // A guess is worth its splits where there are few to make, or more formulas to be had.
        let has_few_guesses = bound.len() == 1 && branch.quantifiers.rounds == 1;
        let is_nested =
            program.subterms([body]).iter().any(|&it| program.quantifier_called(it).is_some());
        if matches.is_empty() && (has_few_guesses || is_nested) {
            matches = Matcher::new(program, &[body], bound, ground).matches_or_guesses();
        }
        let mut added = 0;
        for values in matches {
            let instance = self.eliminate(universal, &values);
            if added < INSTANCES_PER_ROUND
                && branch.normal_form(self.theory, instance.left) != Term::TRUE
            {
                self.theory.assume(&mut branch.context, instance, true);
                added += 1;
            }
        }
        added > 0
    }

    fn shares_function(&self, statement: &Statement, ground: &[Term]) -> bool {
        let theory = &self.theory;
        let on_branch = theory.closure(theory.functions_in(ground.iter().copied()));
        let in_fact = theory.closure(theory.functions_in(statement.terms()));
        in_fact.iter().any(|fun| on_branch.contains(fun))
    }

    /// Instantiates the lemmas and assumptions with a formula in their conclusion. Rewriting would
    /// use one only where the branch has that very formula.
    fn add_quantified_facts(&mut self, branch: &mut Branch, ground: &[Term]) -> bool {
        let before = branch.instances.len();
        for (fact, statement) in self.theory.known.clone() {
            let program = &mut self.theory.program;
            let concluded = program.subterms(statement.conclusion.sides());
            if concluded.iter().all(|&term| program.quantifier_called(term).is_none()) {
                continue;
            }
            if !statement.vars.is_empty() && !self.shares_function(&statement, ground) {
                continue;
            }
            let program = &self.theory.program;
            // The fact's variables may be those of the branch too.
            let sorts: Vec<_> = statement.vars.iter().map(|&var| program[var].sort).collect();
            let open = self.theory.fresh_all(&mut branch.fresh.clone(), &sorts);
            let program = &mut self.theory.program;
            let renamed = program.vars(&open);
            let pattern = Implication::new(program, fact, &statement, &renamed);
            let claims = pattern.premises.iter().chain([&pattern.conclusion]);
            let roots: Vec<Term> = claims.flat_map(|claim| claim.sides()).collect();
            let matches = Matcher::new(program, &roots, &open, ground).matches_or_guesses();
            for terms in matches.into_iter().take(INSTANCES_PER_ROUND) {
                let instance = Instance { fact, terms };
                if !branch.instances.contains(&instance) {
                    let program = &mut self.theory.program;
                    let implication = Implication::new(program, fact, &statement, &instance.terms);
                    branch.instances.push(instance);
                    self.theory.suppose(&mut branch.context, implication);
                }
            }
        }
        branch.instances.len() > before
    }
}
