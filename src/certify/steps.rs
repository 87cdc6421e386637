//! The steps that give a proof its structure: induction, cases, cuts and arithmetic.
//!
//! The search splits a variable by assuming `x = pattern`; the kernel substitutes. So every term
//! of the proof object is written through the substitution of the splits above it.

use std::fmt::{Arguments, Write};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::Text;
use crate::logic::{Equation, Program, Statement, Subst, Term, VarId};
use crate::proof::{Fact, Induction, Lemma, Proof, Row, Rule, Source, Why};

/// A derivation with more rewrites than this that is used twice becomes a cut.
const HEAVY: u32 = 4;

/// What the kernel knows at one goal.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// `None` stands for an induction hypothesis, which is cited by its place alone.
    pub hypotheses: Vec<Option<Equation>>,
    pub subst: Subst,
    used: Vec<VarId>,
}

pub(super) struct Steps<'a> {
    pub program: &'a mut Program,
    pub text: &'a mut Text,
    out: String,
    /// Where the induction hypotheses start, and the places of the variables that they bind.
    pub first_hypothesis: usize,
    pub generalized: Vec<usize>,
}

impl<'a> Steps<'a> {
    /// The steps of a lemma's proof, each on a line of its own.
    pub(super) fn of_lemma(program: &'a mut Program, text: &'a mut Text, lemma: &Lemma) -> String {
        let Lemma { statement, induction, proof, .. } = lemma;
        let hypotheses = statement.premises.iter().copied().map(Some).collect();
        let mut scope = Scope { hypotheses, subst: Subst::default(), used: statement.vars.clone() };
        let first_hypothesis = statement.premises.len();
        let mut steps =
            Steps { program, text, out: String::new(), first_hypothesis, generalized: Vec::new() };
        let mut instances = proof.uses();
        instances.retain(|(fact, _)| matches!(fact, Fact::Induction(_)));
        match (induction, proof.rule()) {
            (Induction::Structural(var), Some(Rule::Cases { arms, .. }))
                if !instances.is_empty() =>
            {
                let own = steps.program.vars(&statement.vars);
                let varies = |at: &usize| {
                    statement.vars[*at] != *var
                        && instances.iter().any(|(_, terms)| terms[*at] != own[*at])
                };
                steps.generalized = (0..own.len()).filter(varies).collect();
                steps.induct(&scope, statement, *var, arms);
            }
            (Induction::Measure(measures), _) if !instances.is_empty() => {
                steps.generalized = (0..statement.vars.len()).collect();
                let copies = steps.fresh(&mut scope, &statement.vars);
                let (terms, copies) = (
                    steps.text.terms_of(steps.program, measures),
                    steps.text.variable_list(steps.program, &copies),
                );
                steps.line(format_args!("measure ({}) {copies}", terms.trim_start()));
                scope.hypotheses.extend(measures.iter().map(|_| None));
                steps.prove(&mut scope, proof);
            }
            _ => steps.prove(&mut scope, proof),
        }
        steps.out
    }

    /// The steps of a refutation, whose one hypothesis is the goal at its counterexample.
    pub(super) fn of_refutation(
        program: &'a mut Program,
        text: &'a mut Text,
        proof: &Proof,
    ) -> String {
        let mut steps = Steps {
            program,
            text,
            out: String::new(),
            first_hypothesis: 0,
            generalized: Vec::new(),
        };
        steps.prove(&mut Scope { hypotheses: vec![None], ..Scope::default() }, proof);
        steps.out
    }

    pub(super) fn line(&mut self, step: Arguments) {
        let _ = write!(self.out, "\n  ({step})");
    }

    pub(super) fn seen(&mut self, scope: &Scope, term: Term) -> Term {
        self.program.substitute(term, &scope.subst)
    }

    pub(super) fn claim(&mut self, scope: &Scope, proof: &Proof) -> Equation {
        proof.claim().map(|side| self.seen(scope, side))
    }

    /// The variables, with a namesake for each that this branch has had.
    pub(super) fn fresh(&mut self, scope: &mut Scope, vars: &[VarId]) -> Vec<VarId> {
        let renamed = vars.iter().map(|&var| {
            let taken = scope.used.contains(&var);
            let fresh = if taken {
                self.program.add_variable(self.program[var].name.clone(), self.program[var].sort)
            } else {
                var
            };
            scope.used.push(fresh);
            fresh
        });
        renamed.collect()
    }

    fn induct(
        &mut self,
        scope: &Scope,
        statement: &Statement,
        var: VarId,
        arms: &[(Vec<VarId>, Proof)],
    ) {
        let term = self.program.var(var);
        let (mut scopes, cases) = self.case_scopes(scope, term, arms);
        let generalized: Vec<VarId> =
            self.generalized.iter().map(|&at| statement.vars[at]).collect();
        let (var, generalized) = (
            self.text.variable(self.program, var),
            self.text.variable_list(self.program, &generalized),
        );
        self.line(format_args!("induct {var} {generalized} {cases}"));
        for (scope, (fields, arm)) in scopes.iter_mut().zip(arms) {
            let smaller =
                fields.iter().filter(|&&field| self.program[field].sort == self.program.sort(term));
            scope.hypotheses.extend(smaller.map(|_| None));
            self.prove(scope, arm);
        }
    }

    /// The scope of each case of a term as the kernel sees it, and the text of their variables.
    fn case_scopes(
        &mut self,
        scope: &Scope,
        term: Term,
        arms: &[(Vec<VarId>, Proof)],
    ) -> (Vec<Scope>, String) {
        let (mut scopes, mut lists) = (Vec::new(), Vec::new());
        let mut all = scope.clone();
        for (ctor, (fields, _)) in
            self.program.ctors_of(self.program.sort(term)).to_vec().into_iter().zip(arms)
        {
            let names = self.fresh(&mut all, fields);
            all.used.truncate(scope.used.len());
            let mut inner = scope.clone();
            inner.used.extend(&names);
            let pattern = self.program.pattern(ctor, &names);
            match self.program.as_var(term) {
                Some(var) => self.substitute(&mut inner, var, pattern),
                None => inner.hypotheses.push(Some(Equation::new(term, pattern))),
            }
            self.bind_fields(&mut inner, fields, pattern);
            lists.push(self.text.variable_list(self.program, &names));
            scopes.push(inner);
        }
        (scopes, format!("({})", lists.join(" ")))
    }

    fn bind_fields(&mut self, scope: &mut Scope, fields: &[VarId], pattern: Term) {
        for (&field, &value) in fields.iter().zip(self.program.args(pattern)) {
            scope.subst.rebind(field, value);
        }
    }

    fn substitute(&mut self, scope: &mut Scope, var: VarId, pattern: Term) {
        let split = Subst::zip(&[var], &[pattern]);
        let mut subst = Subst::default();
        for &(old, term) in scope.subst.pairs() {
            subst.bind(old, self.program.substitute(term, &split));
        }
        if subst.get(var).is_none() {
            subst.bind(var, pattern);
        }
        scope.subst = subst;
        for hypothesis in scope.hypotheses.iter_mut().flatten() {
            *hypothesis = hypothesis.map(|side| self.program.substitute(side, &split));
        }
    }

    /// Closes the goal that the proof claims. The scope is spent afterwards.
    pub(super) fn prove(&mut self, scope: &mut Scope, proof: &Proof) {
        let claim = self.claim(scope, proof);
        if claim.left == claim.right || scope.find(claim).is_some() {
            return self.chain(scope, &Proof { why: Why::Hypothesis, ..*proof });
        }
        self.add_cuts(scope, proof);
        match proof.rule() {
            Some(Rule::Cases { term, arms }) => self.cases(scope, *term, arms),
            Some(Rule::Absurd(clash)) => {
                let at = self.hypothesis(scope, clash, true);
                self.line(format_args!("clash {at}"));
            }
            Some(Rule::Linear { hypotheses, refutations }) => {
                let places: Vec<usize> =
                    hypotheses.iter().map(|bound| self.hypothesis(scope, bound, false)).collect();
                let rows = |rows: &Vec<Row>| {
                    format!(
                        " ({})",
                        rows.iter().map(|row| row_text(row, &places)).collect::<Vec<_>>().join(" ")
                    )
                };
                self.line(format_args!(
                    "linear{}",
                    refutations.iter().map(rows).collect::<String>()
                ));
            }
            Some(Rule::Inject(_)) => {
                self.hypothesis(scope, proof, true);
                self.prove(scope, proof);
            }
            _ => self.chain(scope, proof),
        }
    }

    fn cases(&mut self, scope: &mut Scope, term: Term, arms: &[(Vec<VarId>, Proof)]) {
        let term = self.seen(scope, term);
        if let Some((fields, arm)) =
            self.program.as_ctor(term).map(|ctor| &arms[self.program.ctor_rank(ctor)])
        {
            self.bind_fields(scope, fields, term);
            return self.prove(scope, arm);
        }
        let (scopes, cases) = self.case_scopes(scope, term, arms);
        let term = self.text.term(self.program, term);
        self.line(format_args!("cases {term} {cases}"));
        for (mut scope, (_, arm)) in scopes.into_iter().zip(arms) {
            self.prove(&mut scope, arm);
        }
    }

    /// The place of the proof's claim among the hypotheses, where it is added if need be.
    pub(super) fn hypothesis(
        &mut self,
        scope: &mut Scope,
        proof: &Proof,
        either_way: bool,
    ) -> usize {
        let claim = self.claim(scope, proof);
        let found = scope.find(claim);
        if let Some((at, _)) = found.filter(|&(_, flipped)| either_way || !flipped) {
            return at;
        }
        if found.is_none() && claim.left != claim.right {
            match proof.rule() {
                Some(Rule::Symmetry(inner)) if either_way => {
                    return self.hypothesis(scope, inner, true);
                }
                Some(Rule::Inject(whole)) => {
                    let at = self.hypothesis(scope, whole, true);
                    self.line(format_args!("inject {at}"));
                    let [left, right] = scope.hypotheses[at]
                        .unwrap_or(claim)
                        .sides()
                        .map(|side| self.program.args(side));
                    scope
                        .hypotheses
                        .extend(left.iter().zip(right).map(|(&a, &b)| Some(Equation::new(a, b))));
                    return self.hypothesis(scope, proof, either_way);
                }
                _ => self.add_cuts(scope, proof),
            }
        }
        let sides = self.text.sides(self.program, claim);
        self.line(format_args!("have{sides}"));
        self.prove(&mut scope.clone(), proof);
        scope.hypotheses.push(Some(claim));
        scope.hypotheses.len() - 1
    }

    /// Makes hypotheses of the long derivations that the proof uses more than once, so that the
    /// certificate stays as small as the shared proof object.
    fn add_cuts(&mut self, scope: &mut Scope, proof: &Proof) {
        let mut sharing = Sharing::default();
        if !matches!(proof.rule(), Some(Rule::Cases { .. })) {
            self.weigh(scope, proof, &mut sharing);
        }
        for (pointer, part) in sharing.order {
            if sharing.repeated.contains(&pointer) {
                self.hypothesis(scope, &part, true);
            }
        }
    }

    fn weigh(&mut self, scope: &Scope, proof: &Proof, sharing: &mut Sharing) -> u32 {
        let Why::By(rule) = &proof.why else { return u32::from(!proof.is_reduction()) };
        let pointer = Arc::as_ptr(rule);
        if let Some(&weight) = sharing.weights.get(&pointer) {
            return if weight > HEAVY {
                u32::from(sharing.repeated.insert(pointer))
            } else {
                weight
            };
        }
        let shared = Arc::strong_count(rule) > 1;
        let weight = match &**rule {
            _ if shared && scope.find(self.claim(scope, proof)).is_some() => 1,
            Rule::Cases { .. } => HEAVY + 1,
            _ => {
                let own = u32::from(matches!(**rule, Rule::Use { .. }))
                    + 2 * u32::from(matches!(**rule, Rule::Linear { .. }));
                rule.parts()
                    .into_iter()
                    .fold(own, |sum, part| sum.saturating_add(self.weigh(scope, part, sharing)))
            }
        };
        sharing.weights.insert(pointer, weight);
        if weight > HEAVY {
            sharing.order.push((pointer, proof.clone()));
        }
        weight
    }
}

#[derive(Default)]
struct Sharing {
    weights: FxHashMap<*const Rule, u32>,
    repeated: FxHashSet<*const Rule>,
    /// The heavy derivations, each after its parts.
    order: Vec<(*const Rule, Proof)>,
}

impl Scope {
    /// The place of a claim among the hypotheses, and whether it stands there the other way round.
    pub(super) fn find(&self, claim: Equation) -> Option<(usize, bool)> {
        let place = |claim| self.hypotheses.iter().position(|known| *known == Some(claim));
        place(claim).map(|at| (at, false)).or_else(|| Some((place(claim.flipped())?, true)))
    }
}

fn row_text(row: &Row, places: &[usize]) -> String {
    let summands = row.summands.iter().map(|(weight, source)| match source {
        Source::Hypothesis(at) => format!(" (#{weight} (hyp {}))", places[*at]),
        Source::Goal => format!(" (#{weight} goal)"),
        Source::Row(at) => format!(" (#{weight} (row {at}))"),
    });
    format!("(#{}{})", row.divisor, summands.collect::<String>())
}
