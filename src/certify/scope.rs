//! What the kernel knows at one goal.
//!
//! The search splits a variable by assuming `x = pattern`; the kernel substitutes. So every term
//! of the proof object is written through the substitution of the splits above it.

use rustc_hash::FxHashMap;

use crate::logic::{Equation, Program, Statement, Subst, Term, VarId};
use crate::proof::Proof;

/// The kernel's hypotheses and variables, as the steps written so far leave them.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// In the kernel's order. `None` stands for an induction hypothesis, or the statement under
    /// refutation, which is cited by its place alone.
    pub hypotheses: Vec<Option<Equation>>,
    /// For each hypothesis that a cut made, by its place, the cut's number in the lemma.
    pub cuts: FxHashMap<usize, usize>,
    /// From the variables of the proof object to the kernel's terms.
    subst: Subst,
    /// The variables that this branch has had, which the kernel does not accept as fresh.
    used: Vec<VarId>,
}

/// Which way round a hypothesis may stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Orientation {
    AsClaimed,
    Either,
}

impl Scope {
    /// Where the proof of a statement starts.
    pub(super) fn of_statement(statement: &Statement) -> Scope {
        Scope {
            hypotheses: statement.premises.iter().copied().map(Some).collect(),
            cuts: FxHashMap::default(),
            subst: Subst::default(),
            used: statement.vars.clone(),
        }
    }

    /// A term of the proof object as the kernel has it.
    pub(super) fn translate(&self, program: &mut Program, term: Term) -> Term {
        program.substitute(term, &self.subst)
    }

    /// The claim of a proof as the kernel has it.
    pub(super) fn claim(&self, program: &mut Program, proof: &Proof) -> Equation {
        proof.claim().map(|side| self.translate(program, side))
    }

    /// The place of a claim among the hypotheses; one that stands as claimed is preferred.
    pub(super) fn find(&self, claim: Equation, orientation: Orientation) -> Option<usize> {
        let place = |claim| self.hypotheses.iter().position(|known| *known == Some(claim));
        match orientation {
            Orientation::AsClaimed => place(claim),
            Orientation::Either => place(claim).or_else(|| place(claim.flipped())),
        }
    }

    /// Whether the claim is a hypothesis, either way round.
    pub(super) fn knows(&self, claim: Equation) -> bool {
        self.find(claim, Orientation::Either).is_some()
    }

    /// Takes the variable as a fresh one, or a namesake if this branch has had it.
    pub(super) fn fresh(&mut self, program: &mut Program, var: VarId) -> VarId {
        let fresh = if self.used.contains(&var) {
            program.add_variable(program[var].name.clone(), program[var].sort)
        } else {
            var
        };
        self.used.push(fresh);
        fresh
    }

    pub(super) fn fresh_all(&mut self, program: &mut Program, vars: &[VarId]) -> Vec<VarId> {
        vars.iter().map(|&var| self.fresh(program, var)).collect()
    }

    /// Lets the proof object's variables for the fields of a case stand for these terms.
    pub(super) fn bind_fields(&mut self, fields: &[VarId], values: &[Term]) {
        for (&field, &value) in fields.iter().zip(values) {
            self.subst.rebind(field, value);
        }
    }

    /// Replaces a variable by a pattern everywhere, as the kernel does when it splits one.
    pub(super) fn replace(&mut self, program: &mut Program, var: VarId, pattern: Term) {
        let split = Subst::zip(&[var], &[pattern]);
        let mut composed = Subst::default();
        for &(earlier, term) in self.subst.pairs() {
            composed.bind(earlier, program.substitute(term, &split));
        }
        if composed.get(var).is_none() {
            composed.bind(var, pattern);
        }
        self.subst = composed;
        for hypothesis in self.hypotheses.iter_mut().flatten() {
            *hypothesis = hypothesis.map(|side| program.substitute(side, &split));
        }
    }
}
