//! Small proofs by rewriting, arithmetic and case splits, without induction.

use crate::deduce::{Context, Theory};
use crate::eval::Tester;
use crate::induct::{Attempt, NoLemmas};
use crate::logic::{Equation, Statement, Term};
use crate::proof::{Induction, Proof};

/// The work that one claim may take.
const CLAIM_WORK: u64 = 3_000;

/// Proves claims in one theory.
#[derive(Default)]
pub(super) struct Deducer {
    /// Made when first needed, since most definitions raise no question.
    tester: Option<Tester>,
}

impl Deducer {
    /// A proof of the claim that may cite the hypotheses.
    pub(super) fn prove(
        &mut self,
        theory: &mut Theory,
        hypotheses: &[Equation],
        claim: Equation,
    ) -> Option<Proof> {
        if claim.left == claim.right {
            return Some(Proof::refl(claim.left));
        }
        if hypotheses.contains(&claim) {
            return Some(Proof::hypothesis(claim));
        }
        let mut statement =
            Statement { vars: Vec::new(), premises: hypotheses.to_vec(), conclusion: claim };
        statement.vars = theory.program.variables_of(statement.terms());
        theory.meter.allow(CLAIM_WORK);
        theory.admit(statement.terms());
        let tester = self.tester.get_or_insert_with(|| tester_for(theory));
        Attempt::new(theory, tester, &NoLemmas).run(&statement, &Induction::None, 0).ok()
    }
}

/// A proof that different constructors are equal, if the hypotheses give one without a split.
pub(super) fn plain_contradiction(theory: &mut Theory, hypotheses: &[Equation]) -> Option<Proof> {
    context_of(theory, hypotheses).absurd
}

pub(super) fn normal_form(theory: &mut Theory, hypotheses: &[Equation], term: Term) -> Term {
    let mut context = context_of(theory, hypotheses);
    theory.admit([term]);
    theory.normalize(&mut context, term).right
}

fn context_of(theory: &mut Theory, hypotheses: &[Equation]) -> Context {
    theory.meter.allow(CLAIM_WORK);
    theory.admit(hypotheses.iter().flat_map(|hypothesis| hypothesis.sides()));
    theory.context_of(hypotheses)
}

/// A tester that shares the theory's deadline.
pub(super) fn tester_for(theory: &Theory) -> Tester {
    let mut tester = Tester::new(&theory.program, &theory.assumptions, 0);
    tester.restart(theory.meter.sharing_deadline());
    tester
}
