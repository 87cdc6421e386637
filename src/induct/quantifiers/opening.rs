//! Going from a formula to its body at the witnesses.
//!
//! The branch works with a new variable for each witness, which it can solve for, split, test and
//! generalize. The witnesses take the variables' place when the proof is complete.

use super::substitute::substitute;
use super::tuning::{LONGEST_RANGE, MOST_OPENED};
use crate::induct::{Attempt, Branch};
use crate::logic::{Equation, Op, Quantifier, SortId, Term, VarId};
use crate::proof::{Fact, Proof};

/// A formula with a new variable for each of its witnesses.
struct Opening {
    quantifier: Quantifier,
    formula: Term,
    vars: Vec<VarId>,
    body: Term,
}

impl Attempt<'_> {
    /// Proves `formula = true` from its body.
    pub(in crate::induct) fn by_introduction(
        &mut self,
        branch: &Branch,
        formula: Term,
    ) -> Option<Proof> {
        let mut inner = branch.clone();
        let opening = self.open(&mut inner, formula)?;
        let body = self.solve(&mut inner, Equation::new(opening.body, Term::TRUE))?;
        let proof = self.introduce(&opening, body);
        Some(self.close(&opening, proof))
    }

    /// A proof that a formula is false, if the branch has one that it has not opened yet.
    pub(in crate::induct) fn unopened(&mut self, branch: &mut Branch) -> Option<Proof> {
        // Splits since then have rewritten the arguments.
        for at in 0..branch.quantifiers.opened.len() {
            let formula = branch.quantifiers.opened[at];
            let args = self.theory.program.args_owned(formula);
            let args = branch.normal_forms(self.theory, &args);
            let program = &mut self.theory.program;
            branch.quantifiers.opened[at] = program.make(program.head(formula), &args);
        }
        let opened = &branch.quantifiers.opened;
        let mut proofs = self.formulas_known(branch, Term::FALSE).into_iter().rev();
        let (_, proof) = proofs.find(|(_, proof)| !opened.contains(&proof.left))?;
        (opened.len() < MOST_OPENED).then_some(proof)
    }

    /// Solves the goal knowing that the body of a false formula is false at the witnesses.
    pub(in crate::induct) fn by_opening(
        &mut self,
        branch: &Branch,
        is_false: Proof,
        goal: Equation,
    ) -> Option<Proof> {
        let mut inner = branch.clone();
        inner.quantifiers.opened.push(is_false.left);
        let opening = self.open(&mut inner, is_false.left)?;
        let claim = Equation::new(opening.body, Term::FALSE);
        let if_true = Proof::hypothesis(Equation::new(opening.body, Term::TRUE));
        let absurd = self.introduce(&opening, if_true).flipped().then(is_false);
        let body = Proof::decide(opening.body, absurd.explode(claim), Proof::hypothesis(claim));
        self.theory.assume(&mut inner.context, body, false);
        let proof = self.solve(&mut inner, goal)?;
        Some(self.close(&opening, proof))
    }

    fn open(&mut self, branch: &mut Branch, formula: Term) -> Option<Opening> {
        let program = &self.theory.program;
        let quantifier = program.quantifier_called(formula)?.clone();
        let sorts: Vec<SortId> = quantifier.bound.iter().map(|&var| program[var].sort).collect();
        let vars = self.theory.fresh_all(&mut branch.fresh, &sorts);
        let values = self.theory.program.vars(&vars);
        branch.quantifiers.witnesses.extend(values.iter().copied());
        let body = self.theory.program.body_at(&quantifier, formula, &values);
        Some(Opening { quantifier, formula, vars, body })
    }

    /// From `body = true`, that `formula = true`. It is a valid step only once it is closed.
    fn introduce(&self, opening: &Opening, body: Proof) -> Proof {
        let claim = Equation::new(opening.formula, Term::TRUE);
        let fact = Fact::Assumption(opening.quantifier.introduction);
        Proof::using(claim, fact, self.theory.program.args(opening.formula), vec![body])
    }

    /// Puts the witnesses in place of their variables.
    fn close(&mut self, opening: &Opening, mut proof: Proof) -> Proof {
        let program = &mut self.theory.program;
        let args = program.args_owned(opening.formula);
        for (&var, &witness) in opening.vars.iter().zip(&opening.quantifier.witnesses) {
            let term = program.call(witness, &args);
            proof = substitute(program, &proof, var, term);
        }
        proof
    }

    /// Solves the goal for each value of an integer witness that lies in a short range.
    pub(super) fn by_range(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let mut witnesses = branch.quantifiers.witnesses.clone();
        witnesses.retain(|&witness| self.theory.program.sort(witness) == SortId::INT);
        let at_least = witnesses
            .into_iter()
            .find_map(|witness| Some(Equation::new(witness, self.least(branch, witness)?)))?;
        if let Some(same) = self.theory.same_value(&mut branch.context, at_least) {
            let mut fixed = branch.clone();
            self.theory.assume(&mut fixed.context, same, false);
            return self.solve(&mut fixed, goal);
        }
        let is_least = self.theory.program.op(Op::Le, &at_least.sides());
        self.split(branch, is_least, goal)
    }

    /// The least value that a variable may have, if its greatest is not far above.
    fn least(&mut self, branch: &mut Branch, var: Term) -> Option<Term> {
        if branch.normal_form(self.theory, var) != var {
            return None;
        }
        let program = &self.theory.program;
        let terms = program.subterms(branch.context.terms());
        let literals: Vec<_> = terms.iter().filter_map(|&it| program.as_int(it).cloned()).collect();
        let mut is_at_most = |attempt: &mut Self, pair: [Term; 2]| {
            let comparison = attempt.theory.program.op(Op::Le, &pair);
            branch.normal_form(attempt.theory, comparison) == Term::TRUE
        };
        for literal in literals {
            let program = &mut self.theory.program;
            let [low, high] = [0, LONGEST_RANGE].map(|offset| program.int(&literal + offset));
            if !is_at_most(self, [low, var]) || !is_at_most(self, [var, high]) {
                continue;
            }
            let mut least = low;
            for offset in 1..=LONGEST_RANGE {
                let next = self.theory.program.int(&literal + offset);
                if !is_at_most(self, [next, var]) {
                    break;
                }
                least = next;
            }
            return Some(least);
        }
        None
    }
}
