//! `equicert_kernel::proof`.

use std::fmt::Debug;
use std::hash::Hash;

use equicert_kernel::logic::{
    AssumptionId, Equation, FunId, LemmaId, Statement, StepId, TermId, VarId,
};
use equicert_kernel::proof::{Bound, Fact, Law, Part, Position, Proof, Row, Rule, Step, Subgoal};
use num_bigint::BigInt;

use crate::shapes::Plain;

implement!([Proof, Step, Subgoal, Rule, Part, Position, Row]: Clone + Debug + Plain);
implement!([Proof]: Default);
implement!([Fact, Law]: Copy + Debug + Eq + Hash + Plain);
implement!([Bound]: Copy + Debug + Eq + Plain);

open_struct!(Proof { hypotheses: Vec<Statement>, steps: Vec<Step> });
open_struct!(Step { goal: Equation, rule: Rule, subgoals: Vec<Subgoal> });
open_struct!(Subgoal {
    step: StepId,
    variables: Vec<VarId>,
    changed: Vec<(usize, Statement)>,
    added: Vec<Statement>,
});
open_struct!(Part {
    statement: Statement,
    variable: VarId,
    generalized: Vec<VarId>,
    cases: Vec<Vec<VarId>>,
});
open_struct!(Position { right: bool, path: Vec<usize> });
open_struct!(Row { divisor: BigInt, summands: Vec<(BigInt, Bound)> });

const _: fn(&Rule) -> &'static str = Rule::name;
closed_enum!(Rule {
    Refl,
    Reduce(goal: Equation),
    Rewrite { at: Position, backward: bool, fact: Fact, instance: Vec<TermId> },
    Ring(at: Position, replacement: TermId),
    Cases(on: TermId, fields: Vec<Vec<VarId>>),
    Inject(hypothesis: usize),
    Clash(hypothesis: usize),
    Have(claim: Equation),
    Generalize { bindings: Vec<(VarId, TermId)>, goal: Equation },
    Induct(parts: Vec<Part>),
    Measure { measures: Vec<TermId>, copies: Vec<VarId> },
    Linear(refutations: Vec<Vec<Row>>),
});
closed_enum!(Fact {
    Hypothesis(position: usize),
    Assumption(assumption: AssumptionId),
    Lemma(lemma: LemmaId),
    Equation(function: FunId, leaf: usize),
    Law(law: Law),
});
closed_enum!(Bound { Hypothesis(position: usize), Goal, Row(position: usize) });
closed_keywords!(Law { EqIntro, EqElim, DivMod, ModLow, ModHigh, ProductSign });
