//! Writing a proof as the kernel's steps, in prefix order: each step takes the first open goal.

use std::fmt::{Arguments, Write};

use rustc_hash::FxHashSet;

use super::cuts::Cuts;
use super::scope::{Orientation, Scope};
use super::text::Text;
use crate::logic::{Equation, Program, Statement, Term, VarId};
use crate::proof::{Fact, Induction, Lemma, Proof, Rule};

/// The steps of one proof.
pub(super) struct Written {
    /// Each step on a line of its own.
    pub steps: String,
    pub cited: FxHashSet<Fact>,
}

/// Writes the steps of one lemma or refutation.
pub(super) struct Steps<'a> {
    pub program: &'a mut Program,
    pub text: &'a mut Text,
    written: String,
    /// The facts that the written steps cite.
    pub cited: FxHashSet<Fact>,
    pub cuts: Cuts,
    /// The place of the first induction hypothesis among the hypotheses.
    pub first_induction_hypothesis: usize,
    /// The places, among the statement's variables, of those that an induction hypothesis binds.
    pub generalized: Vec<usize>,
}

impl<'a> Steps<'a> {
    fn new(program: &'a mut Program, text: &'a mut Text) -> Self {
        Steps {
            program,
            text,
            written: String::new(),
            cited: FxHashSet::default(),
            cuts: Cuts::default(),
            first_induction_hypothesis: 0,
            generalized: Vec::new(),
        }
    }

    /// The steps of a lemma's proof. They are written a second time if the first shows that the
    /// induction or a cut is needless.
    pub(super) fn of_lemma(program: &'a mut Program, text: &'a mut Text, lemma: &Lemma) -> Written {
        let mark = text.mark();
        let mut steps = Steps::new(program, text);
        let mut instances = induction_instances(&lemma.proof);
        steps.lemma(lemma, &instances);
        let cites_induction = steps.cited.iter().any(|fact| matches!(fact, Fact::Induction(_)));
        let is_induction_needless = !instances.is_empty() && !cites_induction;
        if steps.cuts.drop_needless() || is_induction_needless {
            if is_induction_needless {
                instances.clear();
            }
            steps.written.clear();
            steps.cited.clear();
            steps.text.rewind(mark);
            steps.lemma(lemma, &instances);
        }
        Written { steps: steps.written, cited: steps.cited }
    }

    /// `instances` are the terms at which the proof uses an induction hypothesis.
    fn lemma(&mut self, lemma: &Lemma, instances: &[&[Term]]) {
        let Lemma { statement, induction, proof, .. } = lemma;
        let mut scope = Scope::of_statement(statement);
        self.first_induction_hypothesis = statement.premises.len();
        match (induction, proof.rule()) {
            // An induction whose hypothesis is never used is not written.
            _ if instances.is_empty() => self.prove(&mut scope, proof),
            (Induction::Structural(var), Some(Rule::Cases { arms, .. })) => {
                self.generalized = varying_places(self.program, statement, *var, instances);
                self.induct(&scope, statement, *var, arms);
            }
            (Induction::Measure(measures), _) => {
                self.measure(&mut scope, statement, measures);
                self.prove(&mut scope, proof);
            }
            _ => self.prove(&mut scope, proof),
        }
    }

    /// The steps of a refutation, whose one hypothesis is the goal at its counterexample.
    pub(super) fn of_refutation(
        program: &'a mut Program,
        text: &'a mut Text,
        proof: &Proof,
    ) -> Written {
        let mut scope = Scope::default();
        scope.hypotheses.push(None);
        let mut steps = Steps::new(program, text);
        steps.prove(&mut scope, proof);
        Written { steps: steps.written, cited: steps.cited }
    }

    /// Writes one step.
    pub(super) fn line(&mut self, step: Arguments) {
        let _ = write!(self.written, "\n  ({step})");
    }

    /// Starts an induction on measures, which gives a hypothesis for each over all the variables.
    fn measure(&mut self, scope: &mut Scope, statement: &Statement, measures: &[Term]) {
        self.generalized = (0..statement.vars.len()).collect();
        let copies = scope.fresh_all(self.program, &statement.vars);
        let terms = self.text.term_list(self.program, measures);
        let copies = self.text.variable_list(self.program, &copies);
        self.line(format_args!("measure {terms} {copies}"));
        scope.hypotheses.extend(measures.iter().map(|_| None));
    }

    /// Closes the first open goal, which must be the proof's claim. Afterwards the scope is that
    /// of a closed goal, so a caller that has another goal to close passes a copy.
    pub(super) fn prove(&mut self, scope: &mut Scope, proof: &Proof) {
        let claim = scope.claim(self.program, proof);
        if claim.left == claim.right || scope.knows(claim) {
            return self.chain(scope, &Proof::hypothesis(proof.claim()));
        }
        if let Some(start) = proof.before_detour() {
            return self.prove(scope, start);
        }
        self.add_cuts(scope, proof);
        match proof.rule() {
            Some(Rule::Cases { term, arms }) => self.cases(scope, *term, arms),
            Some(Rule::Absurd(clash)) => self.clash(scope, clash),
            Some(Rule::Linear { hypotheses, refutations }) => {
                self.linear(scope, hypotheses, refutations);
            }
            Some(Rule::Inject(_)) => {
                // This makes the claim a hypothesis, so the second call ends at its first test.
                self.place_of(scope, proof, Orientation::Either);
                self.prove(scope, proof);
            }
            _ => self.chain(scope, proof),
        }
    }

    /// Closes any goal by a proof that different constructors are equal.
    fn clash(&mut self, scope: &mut Scope, clash: &Proof) {
        if !scope.knows(scope.claim(self.program, clash)) {
            if clash.closes_any_goal() {
                return self.contradiction(scope, clash);
            }
            if let Some(linear) = clash.as_linear_contradiction() {
                return self.contradiction(scope, &linear);
            }
        }
        let at = self.hypothesis(scope, clash, Orientation::Either);
        self.line(format_args!("clash {at}"));
    }

    /// Closes the first open goal by a proof that [closes any](Proof::closes_any_goal).
    pub(super) fn contradiction(&mut self, scope: &mut Scope, proof: &Proof) {
        match proof.rule() {
            Some(Rule::Absurd(clash)) => self.clash(scope, clash),
            Some(Rule::Linear { hypotheses, refutations }) => {
                self.linear(scope, hypotheses, refutations);
            }
            _ => self.prove(scope, proof),
        }
    }

    /// The place of the proof's claim among the hypotheses, for a step that cites it.
    pub(super) fn hypothesis(
        &mut self,
        scope: &mut Scope,
        proof: &Proof,
        orientation: Orientation,
    ) -> usize {
        let place = self.place_of(scope, proof, orientation);
        self.cuts.cite(scope, place);
        place
    }

    /// The place of the proof's claim among the hypotheses, where it is added if need be.
    pub(super) fn place_of(
        &mut self,
        scope: &mut Scope,
        proof: &Proof,
        orientation: Orientation,
    ) -> usize {
        let claim = scope.claim(self.program, proof);
        if let Some(at) = scope.find(claim, orientation) {
            return at;
        }
        if claim.left != claim.right && !scope.knows(claim) {
            match proof.rule() {
                Some(Rule::Symmetry(inner)) if orientation == Orientation::Either => {
                    return self.place_of(scope, inner, orientation);
                }
                Some(Rule::Inject(whole)) => {
                    // The claim is now among the hypotheses, though perhaps the other way round.
                    self.inject(scope, whole, claim);
                    return self.place_of(scope, proof, orientation);
                }
                // Cuts made outside the `have` serve the rest of the branch too.
                _ => self.add_cuts(scope, proof),
            }
        }
        let sides = self.text.sides(self.program, claim);
        self.line(format_args!("have{sides}"));
        self.prove(&mut scope.clone(), proof);
        scope.hypotheses.push(Some(claim));
        scope.hypotheses.len() - 1
    }

    /// Adds a hypothesis for each field of the equal constructors of `whole`; `field` is one.
    fn inject(&mut self, scope: &mut Scope, whole: &Proof, field: Equation) {
        let at = self.hypothesis(scope, whole, Orientation::Either);
        self.line(format_args!("inject {at}"));
        // `hypothesis` never gives the place of a `None`.
        let constructors = scope.hypotheses[at].unwrap_or(field);
        let [left, right] = constructors.sides().map(|side| self.program.args(side));
        for (&a, &b) in left.iter().zip(right) {
            scope.hypotheses.push(Some(Equation::new(a, b)));
        }
    }
}

/// The terms at which the proof uses an induction hypothesis.
fn induction_instances(proof: &Proof) -> Vec<&[Term]> {
    let uses = proof.uses().into_iter();
    uses.filter(|(fact, _)| matches!(fact, Fact::Induction(_))).map(|(_, terms)| terms).collect()
}

/// The places of the variables, other than that of the induction, that some instance changes.
fn varying_places(
    program: &mut Program,
    statement: &Statement,
    induction_var: VarId,
    instances: &[&[Term]],
) -> Vec<usize> {
    let identity = program.vars(&statement.vars);
    let varies = |&at: &usize| {
        statement.vars[at] != induction_var
            && instances.iter().any(|terms| terms[at] != identity[at])
    };
    (0..identity.len()).filter(varies).collect()
}
