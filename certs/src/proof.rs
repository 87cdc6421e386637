//! Proofs as the kernel saw them: each step with its goal and the subgoals it left.

use num_bigint::BigInt;

use crate::keyword::{Keyword, keywords};
use crate::logic::{AssumptionId, Equation, FunId, LemmaId, Statement, StepId, TermId, VarId};

/// A tree of steps, stored in prefix order: the root is first.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// The hypotheses of the root.
    pub hypotheses: Vec<Statement>,
    /// The steps, indexed by [`StepId`].
    pub steps: Vec<Step>,
}

/// One rule applied to one goal.
#[derive(Clone, Debug)]
pub struct Step {
    /// The goal before the step.
    pub goal: Equation,
    /// The rule.
    pub rule: Rule,
    /// What was left to prove, in order.
    pub subgoals: Vec<Subgoal>,
}

/// A goal that a step left, and how its context differs from the step's.
#[derive(Clone, Debug)]
pub struct Subgoal {
    /// The step that takes it up.
    pub step: StepId,
    /// The variables that come into scope.
    pub variables: Vec<VarId>,
    /// The hypotheses that a substitution changed, by position.
    pub changed: Vec<(usize, Statement)>,
    /// The hypotheses added at the end. After [`Rule::Induct`] they are the only ones.
    pub added: Vec<Statement>,
}

/// A rule, with everything needed to check it without a search.
#[derive(Clone, Debug)]
pub enum Rule {
    /// Closes a goal whose sides are the same term.
    Refl,
    /// Moves to a goal whose sides have the same normal forms.
    Reduce(Equation),
    /// Replaces a subterm by an instance of a fact. Leaves its premises, then the new goal.
    Rewrite {
        /// The subterm.
        at: Position,
        /// Whether the fact is used from right to left.
        backward: bool,
        /// The fact.
        fact: Fact,
        /// A term for each of the fact's variables.
        instance: Vec<TermId>,
    },
    /// Replaces a subterm by the same polynomial written another way.
    Ring(Position, TermId),
    /// Splits on the constructor of a term, with field variables for each.
    Cases(TermId, Vec<Vec<VarId>>),
    /// Equates the fields of a hypothesis `C a = C b`.
    Inject(usize),
    /// Closes any goal by a hypothesis `C a = D b`.
    Clash(usize),
    /// Proves an equation, then goes on with it as a hypothesis.
    Have(Equation),
    /// Moves to a goal of which this one is an instance.
    Generalize {
        /// Each fresh variable and the term it stands for.
        bindings: Vec<(VarId, TermId)>,
        /// The general goal.
        goal: Equation,
    },
    /// Structural induction. The first part is the lemma; others make the induction mutual.
    Induct(Vec<Part>),
    /// Strong induction on integer measures, ordered lexicographically.
    Measure {
        /// The measures, over the lemma's variables.
        measures: Vec<TermId>,
        /// For each of the lemma's variables, the one that stands for it in the hypotheses.
        copies: Vec<VarId>,
    },
    /// Closes a goal by linear arithmetic, with one refutation for each way it could fail.
    Linear(Vec<Vec<Row>>),
}

/// One statement proved by a structural induction.
#[derive(Clone, Debug)]
pub struct Part {
    /// The statement.
    pub statement: Statement,
    /// The variable that the induction is on.
    pub variable: VarId,
    /// The variables that stay quantified in the hypotheses.
    pub generalized: Vec<VarId>,
    /// The field variables of each constructor.
    pub cases: Vec<Vec<VarId>>,
}

/// A subterm of the goal.
#[derive(Clone, Debug)]
pub struct Position {
    /// Whether it is in the right side.
    pub right: bool,
    /// The argument taken at each level, from zero.
    pub path: Vec<usize>,
}

/// A statement that a step may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// A hypothesis, by position.
    Hypothesis(usize),
    /// An assumption.
    Assumption(AssumptionId),
    /// An earlier lemma.
    Lemma(LemmaId),
    /// The equation of one leaf of a definition.
    Equation(FunId, usize),
    /// A law of the built-in operators.
    Law(Law),
}

keywords! {
    /// A law of the built-in operators, over two terms `a` and `b`.
    pub enum Law {
        /// `a = b => (eq a b) = true`
        EqIntro = "eq-intro",
        /// `(eq a b) = true => a = b`
        EqElim = "eq-elim",
        /// `(eq b 0) = false => a = (add (mul b (div a b)) (mod a b))`
        DivMod = "div-mod",
        /// `(eq b 0) = false => (le 0 (mod a b)) = true`
        ModLow = "mod-low",
        /// `(eq b 0) = false => (lt (mod a b) (ite (lt b 0) (neg b) b)) = true`
        ModHigh = "mod-high",
        /// `(le 0 a) = true, (le 0 b) = true => (le 0 (mul a b)) = true`
        ProductSign = "product-sign",
    }
}

/// A weighted sum of known bounds, divided and rounded: a polynomial that is at least zero.
#[derive(Clone, Debug)]
pub struct Row {
    /// What the sum is divided by.
    pub divisor: BigInt,
    /// The weights and the bounds.
    pub summands: Vec<(BigInt, Bound)>,
}

/// Where a bound of a [`Row`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// A hypothesis, by position.
    Hypothesis(usize),
    /// The negated goal.
    Goal,
    /// An earlier row of the same refutation.
    Row(usize),
}

keywords! {
    /// The word that starts a step.
    pub(crate) enum RuleName {
        Refl = "refl",
        Reduce = "reduce",
        Rewrite = "rewrite",
        Ring = "ring",
        Cases = "cases",
        Inject = "inject",
        Clash = "clash",
        Have = "have",
        Generalize = "generalize",
        Induct = "induct",
        Measure = "measure",
        Linear = "linear",
    }
}

impl Rule {
    /// What the step cites. Only a rewrite can.
    pub(crate) fn fact(&self) -> Option<Fact> {
        match self {
            Rule::Rewrite { fact, .. } => Some(*fact),
            _ => None,
        }
    }

    /// The rule's keyword in a certificate.
    pub fn name(&self) -> &'static str {
        let name = match self {
            Rule::Refl => RuleName::Refl,
            Rule::Reduce(_) => RuleName::Reduce,
            Rule::Rewrite { .. } => RuleName::Rewrite,
            Rule::Ring(..) => RuleName::Ring,
            Rule::Cases(..) => RuleName::Cases,
            Rule::Inject(_) => RuleName::Inject,
            Rule::Clash(_) => RuleName::Clash,
            Rule::Have(_) => RuleName::Have,
            Rule::Generalize { .. } => RuleName::Generalize,
            Rule::Induct(_) => RuleName::Induct,
            Rule::Measure { .. } => RuleName::Measure,
            Rule::Linear(_) => RuleName::Linear,
        };
        name.word()
    }
}
