//! Choosing instances of the induction hypothesis.

use super::branch::Instance;
use super::recursive_call::is_irregular_call;
use super::trigger::{bind_remaining, match_loosely, triggers};
use super::tuning::{MOST_INSTANCES, MOST_INSTANCES_PER_ROUND};
use super::{Attempt, Branch};
use crate::deduce::{Implication, Theory};
use crate::logic::{Args, Equation, Op, SortId, Statement, Subst, Term, VarId};
use crate::proof::{Fact, Induction};

/// The statement under induction, and the calls that choose its instances.
pub(super) struct Hypothesis {
    statement: Statement,
    induction: Induction,
    /// The calls in the statement; an instance is wanted wherever one of them matches.
    triggers: Vec<Term>,
    /// Those of them that may start an instance; the others only complete one.
    leading: Vec<Term>,
    /// The calls whose recursion the measures were made for, innermost first.
    pub followed: Vec<Term>,
}

/// An instance of the hypothesis that may be added.
struct Candidate {
    /// Which of the branch's smaller fields it is for. Zero in an induction on a measure.
    field: usize,
    /// Variables that it leaves out stay as they are.
    subst: Subst,
}

/// How an instance is smaller in a lexicographic order.
struct Decrease {
    /// The measure that gets smaller, while those before it stay the same.
    level: usize,
    /// The premises that say so, in the order that the certificate format gives them.
    premises: Vec<Equation>,
}

impl Hypothesis {
    /// `None` without an induction.
    pub(super) fn new(
        theory: &mut Theory,
        statement: &Statement,
        induction: &Induction,
    ) -> Option<Hypothesis> {
        if *induction == Induction::None {
            return None;
        }
        let triggers = triggers(theory, statement);
        let mut leading = triggers.clone();
        let mut followed = Vec::new();
        if let Induction::Measure(measures) = induction {
            let program = &theory.program;
            let mut irregular = triggers.clone();
            irregular.retain(|&call| is_irregular_call(theory, call));
            let measured = program.subterms(measures.iter().copied());
            let is_measured = |arg: &Term| program.as_var(*arg).is_some() && measured.contains(arg);
            followed.extend(irregular.iter().rev());
            followed.retain(|&call| program.args(call).iter().any(is_measured));
            // Any smaller term fits a measure, so only the recursion that it follows may choose one.
            if !irregular.is_empty() {
                leading = irregular;
            }
        }
        let (statement, induction) = (statement.clone(), induction.clone());
        Some(Hypothesis { statement, induction, triggers, leading, followed })
    }

    pub(super) fn is_by_measure(&self) -> bool {
        matches!(self.induction, Induction::Measure(_))
    }
}

impl Attempt<'_> {
    /// Adds the hypothesis for each smaller field, with the other variables as they are.
    pub(super) fn add_plain_hypotheses(&mut self, branch: &mut Branch, var: VarId) {
        let Some(hypothesis) = self.hypothesis.clone() else { return };
        for field in 0..branch.smaller.len() {
            let subst = Subst::zip(&[var], &[self.theory.program.var(branch.smaller[field])]);
            self.add_hypothesis(branch, &hypothesis, &Candidate { field, subst });
        }
    }

    /// Adds the instances that the calls on the branch ask for. Reports whether any was new.
    pub(super) fn add_matching_hypotheses(&mut self, branch: &mut Branch, goal: Equation) -> bool {
        let Some(hypothesis) = self.hypothesis.clone() else { return false };
        let vars = &hypothesis.statement.vars;
        let has_only_plain_instances =
            !hypothesis.is_by_measure() && (vars.len() == 1 || branch.smaller.is_empty());
        if has_only_plain_instances || branch.instances.len() >= MOST_INSTANCES {
            return false;
        }
        let matched = self.matching_candidates(branch, &hypothesis, goal);
        let simultaneous: Vec<Candidate> = matched
            .iter()
            .filter_map(|candidate| self.descend_simultaneously(branch, vars, candidate))
            .collect();
        let limit = MOST_INSTANCES.min(branch.instances.len() + MOST_INSTANCES_PER_ROUND);
        let mut added = false;
        for candidate in matched.iter().chain(&simultaneous) {
            if branch.instances.len() < limit {
                added |= self.add_hypothesis(branch, &hypothesis, candidate);
            }
        }
        added
    }

    /// A candidate for each match of a leading trigger with a call on the branch.
    fn matching_candidates(
        &mut self,
        branch: &mut Branch,
        hypothesis: &Hypothesis,
        goal: Equation,
    ) -> Vec<Candidate> {
        let calls = branch.calls(&self.theory.program, goal);
        let fields = self.theory.program.vars(&branch.smaller);
        // A field that has been split since stands in the calls as its pattern.
        let field_values = branch.normal_forms(self.theory, &fields);
        let variable_count = hypothesis.statement.vars.len();
        let program = &mut self.theory.program;
        let mut candidates = Vec::new();
        for &trigger in &hypothesis.leading {
            for &call in &calls {
                let mut subst = Subst::default();
                if program.head(trigger) != program.head(call)
                    || !match_loosely(program, trigger, call, &mut subst)
                {
                    continue;
                }
                let field = match hypothesis.induction {
                    Induction::Structural(var) => {
                        field_values.iter().position(|&value| subst.get(var) == Some(value))
                    }
                    _ => Some(0),
                };
                let Some(field) = field else { continue };
                bind_remaining(program, &hypothesis.triggers, &calls, variable_count, &mut subst);
                // The kernel has the hypothesis for the field itself, not for its pattern.
                if let Induction::Structural(var) = hypothesis.induction {
                    subst.rebind(var, fields[field]);
                }
                candidates.push(Candidate { field, subst });
            }
        }
        candidates
    }

    /// The candidate in which the variables that no call determines go down a constructor too.
    fn descend_simultaneously(
        &mut self,
        branch: &mut Branch,
        vars: &[VarId],
        candidate: &Candidate,
    ) -> Option<Candidate> {
        let mut subst = candidate.subst.clone();
        for &var in vars {
            let term = self.theory.program.var(var);
            let value = branch.normal_form(self.theory, term);
            let program = &self.theory.program;
            if subst.get(var).is_some() || program.as_ctor(value).is_none() {
                continue;
            }
            let is_recursive = |field: &&Term| program.sort(**field) == program[var].sort;
            if let Some(&field) = program.args(value).iter().find(is_recursive) {
                subst.bind(var, field);
            }
        }
        let is_new = subst.pairs().len() > candidate.subst.pairs().len();
        is_new.then_some(Candidate { field: candidate.field, subst })
    }

    /// Adds the candidate if it is new and seems to be smaller. Reports whether it did.
    fn add_hypothesis(
        &mut self,
        branch: &mut Branch,
        hypothesis: &Hypothesis,
        candidate: &Candidate,
    ) -> bool {
        let statement = &hypothesis.statement;
        let Some(instance) = self.new_instance(branch, &statement.vars, candidate) else {
            return false;
        };
        let mut implication =
            Implication::new(&mut self.theory.program, instance.fact, statement, &instance.terms);
        if let Induction::Measure(measures) = &hypothesis.induction {
            let subst = Subst::zip(&statement.vars, &instance.terms);
            let Some(decrease) = self.decrease(branch, measures, &subst) else { return false };
            implication.fact = Fact::Induction(decrease.level);
            implication.premises.splice(0..0, decrease.premises);
        }
        branch.instances.push(instance);
        self.theory.suppose(&mut branch.context, implication);
        true
    }

    /// The candidate's instance, unless it normalizes to the statement itself or to an earlier one.
    fn new_instance(
        &mut self,
        branch: &mut Branch,
        vars: &[VarId],
        candidate: &Candidate,
    ) -> Option<Instance> {
        let identity = self.theory.program.vars(vars);
        let mut terms: Args = (vars.iter().zip(&identity))
            .map(|(&var, &itself)| candidate.subst.get(var).unwrap_or(itself))
            .collect();
        let values = branch.normal_forms(self.theory, &terms);
        let identity_values = branch.normal_forms(self.theory, &identity);
        if values == identity_values {
            return None;
        }
        // A variable that only stands for itself need not be generalized.
        for (at, term) in terms.iter_mut().enumerate() {
            if values[at] == identity_values[at] {
                *term = identity[at];
            }
        }
        let fact = Fact::Induction(candidate.field);
        let earlier = branch.instances.iter().filter(|earlier| earlier.fact == fact);
        let earlier: Vec<Args> = earlier.map(|earlier| earlier.terms.clone()).collect();
        for earlier in earlier {
            if earlier == terms || branch.normal_forms(self.theory, &earlier) == values {
                return None;
            }
        }
        Some(Instance { fact, terms })
    }

    /// How an instance seems to be smaller. Tests only choose the level; the premises are proved
    /// before the instance is used.
    fn decrease(
        &mut self,
        branch: &mut Branch,
        measures: &[Term],
        subst: &Subst,
    ) -> Option<Decrease> {
        let mut premises = Vec::new();
        for (level, &before) in measures.iter().enumerate() {
            let program = &mut self.theory.program;
            debug_assert_eq!(program.sort(before), SortId::INT);
            let after = program.substitute(before, subst);
            let zero = program.int(0);
            let non_negative = Equation::new(program.op(Op::Le, &[zero, after]), Term::TRUE);
            let smaller = Equation::new(program.op(Op::Lt, &[after, before]), Term::TRUE);
            if self.is_plausible(branch, smaller) && self.is_plausible(branch, non_negative) {
                premises.extend([non_negative, smaller]);
                return Some(Decrease { level, premises });
            }
            let unchanged = Equation::new(after, before);
            let is_last = level + 1 == measures.len();
            if is_last || !self.is_plausible(branch, unchanged) {
                break;
            }
            premises.push(unchanged);
        }
        None
    }
}
