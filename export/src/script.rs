//! What every back end prints: declarations, and proofs as lists of explicit steps.

use std::rc::Rc;

use equicert_kernel::logic::Op;
use num_bigint::BigInt;

use crate::logic::{Connective, Entailment, Logic};
use crate::names::Names;

/// An identifier that is safe where it stands.
pub type Name = Rc<str>;

/// A variable and its type.
pub type Binder = (Name, Expr);

/// A whole file.
pub struct Script {
    /// The hash of the certificate.
    pub hash: String,
    /// Each item after those it mentions. The last is the theorem.
    pub items: Vec<Item>,
    pub theorem: Name,
    /// Whether it defines something by classical choice.
    pub is_classical: bool,
    /// The names in use, for a pass that needs more.
    pub names: Names,
}

pub enum Item {
    /// Something the theorem is universally quantified over: a sort, a function or a test.
    Variable(Binder),
    Hypothesis(Binder),
    Datatypes(Vec<Datatype>),
    /// One function, or several that all call each other.
    Functions(Vec<Function>),
    /// For each datatype of a group, the name of its mutual induction principle.
    Principles(Vec<Binder>),
    Lemma(Lemma),
    Theorem(Lemma),
    Abbreviation(Abbreviation),
    /// Functions that no later tactic may unfold.
    Opaque(Vec<Name>),
}

/// A name that is replaced by its body as the file is parsed. It is always given all its arguments.
pub struct Abbreviation {
    pub name: Name,
    pub params: Vec<Name>,
    pub body: Expr,
}

pub struct Datatype {
    pub name: Name,
    pub constructors: Vec<(Name, Vec<Expr>)>,
}

pub struct Function {
    pub comment: Option<String>,
    pub name: Name,
    pub params: Vec<Binder>,
    pub result: Expr,
    /// The parameter that shrinks, if and only if the function is recursive.
    pub decreasing: Option<Name>,
    pub body: Expr,
}

pub struct Lemma {
    pub comment: Option<String>,
    pub name: Name,
    pub claim: Expr,
    pub proof: Vec<Step>,
}

/// One move on an open goal. The last of a list leaves nothing open.
pub enum Step {
    Intro(Vec<Name>),
    /// Restates the goal, up to computation.
    Change(Expr),
    /// Closes an equation whose sides compute to the same term.
    Reflexivity,
    Exact(Expr),
    /// Replaces a side. The proof is of `left = new`, or of `new = right`.
    Replace {
        right: bool,
        new: Expr,
        proof: Vec<Step>,
    },
    Have {
        name: Name,
        claim: Expr,
        proof: Vec<Step>,
    },
    /// Goes on with the claim, given the step that closes the goal once it holds under the name.
    Suffices {
        name: Name,
        claim: Expr,
        finish: Box<Step>,
    },
    /// Replaces a variable by each constructor, in the goal and the hypotheses.
    Destruct(Name, Vec<Branch>),
    Induction(Induction),
    /// Applies a proof to one more argument for each list of steps.
    Apply(Expr, Vec<Vec<Step>>),
    /// Closes any goal by a hypothesis whose sides compute to different constructors.
    Clash(Name),
    /// Closes a goal whose conclusion is `Top`.
    Trivial,
    /// Replaces the goal by `Bottom`.
    Absurd,
    /// Closes an identity of polynomials.
    Ring {
        /// The identity, if two atoms are multiplied in it.
        nonlinear: Option<Expr>,
    },
    /// Closes a goal of linear arithmetic with these hypotheses alone.
    Linear {
        facts: Vec<(Name, Shape)>,
        goal: Shape,
    },
    Idiom(Idiom),
}

impl Step {
    /// Whether it is one tactic that opens no further goal.
    pub fn is_flat(&self) -> bool {
        match self {
            Step::Idiom(idiom) => !matches!(idiom, Idiom::Destruct { .. }),
            _ => matches!(
                self,
                Step::Change(_)
                    | Step::Reflexivity
                    | Step::Exact(_)
                    | Step::Clash(_)
                    | Step::Ring { .. }
            ),
        }
    }
}

/// A tactic of Coq whose effect depends on the exact form of the goal. Only Coq's scripts have them.
pub enum Idiom {
    Simpl,
    /// Reduces with these constants alone. An operator without arguments stands for its constant.
    Cbn(Vec<Expr>),
    Unfold(Expr),
    /// Replaces every occurrence, by conversion or by `ring`.
    Edit {
        old: Expr,
        new: Expr,
        by_ring: bool,
    },
    Rewrite {
        equation: Expr,
        backward: bool,
        /// The term and which of its occurrences to rewrite, if not all.
        only: Option<(Expr, usize)>,
        /// Flat steps that prove each premise.
        by: Vec<Step>,
    },
    /// Splits on a term. The last name of each branch is the equation, and is the same in all.
    Destruct {
        subject: Expr,
        goal_only: bool,
        branches: Vec<Branch>,
    },
    Injection(Name, Vec<Name>),
    Symmetry,
    Apply(Expr),
    Assumption,
    Lia,
}

/// How a fact of arithmetic is stated.
#[derive(Clone, Copy)]
pub enum Shape {
    Proposition,
    /// A comparison `= true`.
    Holds,
    /// A comparison `= false`.
    Fails,
}

/// Structural induction on a variable in scope.
pub struct Induction {
    pub subject: Binder,
    /// The variables in scope that the motive quantifies again.
    pub generalized: Vec<Name>,
    /// One for each datatype of the subject's group.
    pub motives: Vec<Expr>,
    /// What [`Item::Principles`] declared, if the group is mutual and the subject has a field of it.
    pub principle: Option<Expr>,
    /// One for each constructor of the group.
    pub cases: Vec<Branch>,
    /// Which of those are the subject's. Without a field of the group, Coq asks for no others.
    pub own: std::ops::Range<usize>,
}

/// The case of one constructor.
pub struct Branch {
    pub constructor: Name,
    /// The fields. In an induction, each recursive one is followed by its hypothesis.
    pub names: Vec<Name>,
    /// Those of the names that are induction hypotheses.
    pub hypotheses: Vec<Name>,
    pub proof: Vec<Step>,
}

/// A sort, a term, a proposition or a proof.
pub type Expr = Rc<Node>;

pub enum Node {
    Name(Name),
    /// What the goal determines.
    Inferred,
    Builtin(Builtin),
    Int(BigInt),
    Apply(Expr, Vec<Expr>),
    /// Arithmetic, a comparison of integers, or a Boolean connective.
    Op(Op, Vec<Expr>),
    If(Expr, Expr, Expr),
    /// The last part is the value for every constructor without an arm.
    Match(Expr, Vec<Arm>, Option<Expr>),
    Lambda(Binder, Expr),
    Forall(Vec<Binder>, Expr),
    /// A function sort or an implication.
    Arrow(Expr, Expr),
    Equal(Expr, Expr),
    /// The proposition `a <= b`, as opposed to the test.
    AtMost(Expr, Expr),
    Not(Expr),
    Exists(Vec<Binder>, Expr),
    Connect(Connective, Expr, Expr),
}

pub struct Arm {
    pub constructor: Expr,
    pub fields: Vec<Name>,
    pub value: Expr,
}

/// What a back end supplies, from its library or by a proof of its own. Arguments are explicit,
/// except for the terms of `Refl`, `Symm`, `Trans` and `Congr`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Builtin {
    Type,
    Prop,
    Int,
    Bool,
    True,
    False,
    /// The true proposition.
    Top,
    /// The false proposition.
    Bottom,
    Refl,
    Symm,
    Trans,
    /// From a function and `a = b`, `f a = f b`.
    Congr,
    /// `forall a, (a == a) = true` on integers.
    IntTestRefl,
    /// `forall a b, (a == b) = true -> a = b` on integers.
    IntTestSound,
    /// `forall a b, a = true -> b = true -> (a && b) = true`
    AndIntro,
    /// `forall a b, (a && b) = true -> a = true`
    AndLeft,
    /// `forall a b, (a && b) = true -> b = true`
    AndRight,
    /// Euclidean, with some value at a zero divisor.
    Div,
    Mod,
    DivMod,
    ModLow,
    ModHigh,
    ProductSign,
    /// `forall P, (forall n, (forall m, 0 <= m -> m < n -> P m) -> P n) -> forall n, P n`, with
    /// the comparisons as Boolean equations.
    MeasureInduction,
    /// `Solve measures next default`, a table of results: `next` unrolled as far as each call needs.
    Solve,
    /// `Measures A`, the sort of lists of integer functions on `A`.
    Measures,
    /// `Descends domain measures next`: in the domain, `next` only looks at smaller calls.
    Descends,
    /// From `Descends`, a default and a call in the domain, that `next` leaves `Solve` as it is there.
    Unfolds,
    ListNil,
    ListCons,
    Logic(Logic),
    Entailment(Entailment),
}

impl Builtin {
    pub fn expr(self) -> Expr {
        Rc::new(Node::Builtin(self))
    }

    /// The built-ins that its statement mentions.
    pub fn needs(self) -> &'static [Builtin] {
        match self {
            Builtin::DivMod => &[Builtin::Div, Builtin::Mod],
            Builtin::Measures | Builtin::Descends | Builtin::Unfolds => &[Builtin::Solve],
            Builtin::ModLow | Builtin::ModHigh => &[Builtin::Mod],
            Builtin::Logic(logic) => logic.needs(),
            Builtin::Entailment(lemma) if lemma > Entailment::Entails => {
                &[Builtin::Entailment(Entailment::Entails)]
            }
            _ => &[],
        }
    }

    pub fn of(self, args: impl IntoIterator<Item = Expr>) -> Expr {
        apply(self.expr(), args)
    }
}

pub fn named(name: &Name) -> Expr {
    Rc::new(Node::Name(name.clone()))
}

pub fn names_of(binders: &[Binder]) -> Vec<Name> {
    binders.iter().map(|(name, _)| name.clone()).collect()
}

pub fn values_of(binders: &[Binder]) -> Vec<Expr> {
    binders.iter().map(|(name, _)| named(name)).collect()
}

pub fn int(value: impl Into<BigInt>) -> Expr {
    Rc::new(Node::Int(value.into()))
}

pub fn apply(head: Expr, args: impl IntoIterator<Item = Expr>) -> Expr {
    let args: Vec<Expr> = args.into_iter().collect();
    if args.is_empty() { head } else { Rc::new(Node::Apply(head, args)) }
}

pub fn binary(op: Op, left: Expr, right: Expr) -> Expr {
    Rc::new(Node::Op(op, vec![left, right]))
}

pub fn lambda(binder: Binder, body: Expr) -> Expr {
    Rc::new(Node::Lambda(binder, body))
}

pub fn forall(binders: Vec<Binder>, body: Expr) -> Expr {
    if binders.is_empty() { body } else { Rc::new(Node::Forall(binders, body)) }
}

pub fn arrows(premises: Vec<Expr>, conclusion: Expr) -> Expr {
    premises.into_iter().rfold(conclusion, |rest, premise| Rc::new(Node::Arrow(premise, rest)))
}

pub fn equal(left: Expr, right: Expr) -> Expr {
    Rc::new(Node::Equal(left, right))
}

pub fn holds(test: Expr) -> Expr {
    equal(test, Builtin::True.expr())
}

/// From `a = b` and `b = c` and so on, `a = z`.
pub fn chain(equations: Vec<Expr>) -> Expr {
    let joined = equations.into_iter().rev().reduce(|rest, first| Builtin::Trans.of([first, rest]));
    joined.unwrap_or_else(|| Builtin::Refl.expr())
}

/// From `a = b`, the equation of `context` with each in place of the hole.
pub fn congruence(hole: Binder, context: Expr, equation: Expr) -> Expr {
    Builtin::Congr.of([lambda(hole, context), equation])
}

pub fn conditional(test: Expr, yes: Expr, no: Expr) -> Expr {
    Rc::new(Node::If(test, yes, no))
}

/// The runs of neighbours that can share one type annotation.
pub fn runs(binders: &[Binder]) -> Vec<(String, &Expr)> {
    let same = |(_, a): &Binder, (_, b): &Binder| match (&**a, &**b) {
        (Node::Name(a), Node::Name(b)) => a == b,
        (Node::Builtin(a), Node::Builtin(b)) => a == b,
        _ => false,
    };
    let runs = binders.chunk_by(same).flat_map(|run| run.chunks(8));
    runs.map(|run| (names_of(run).join(" "), &run[0].1)).collect()
}

impl Step {
    /// Visits the expressions that are written in this step and in those inside it.
    pub fn visit_exprs(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        let mut inner: Vec<&mut Step> = Vec::new();
        match self {
            Step::Change(expr) | Step::Exact(expr) => visit(expr),
            Step::Replace { new: expr, proof, .. } | Step::Have { claim: expr, proof, .. } => {
                visit(expr);
                inner.extend(proof);
            }
            Step::Suffices { claim, finish, .. } => {
                visit(claim);
                inner.push(finish);
            }
            Step::Destruct(_, cases) => inner.extend(cases.iter_mut().flat_map(|c| &mut c.proof)),
            Step::Induction(Induction { cases, .. }) => {
                inner.extend(cases.iter_mut().flat_map(|case| &mut case.proof));
            }
            Step::Apply(head, cases) => {
                visit(head);
                inner.extend(cases.iter_mut().flatten());
            }
            Step::Idiom(Idiom::Edit { old, new, .. }) => {
                visit(old);
                visit(new);
            }
            Step::Idiom(Idiom::Rewrite { equation, only, by, .. }) => {
                visit(equation);
                if let Some((term, _)) = only {
                    visit(term);
                }
                inner.extend(by);
            }
            Step::Idiom(Idiom::Destruct { subject, branches, .. }) => {
                visit(subject);
                inner.extend(branches.iter_mut().flat_map(|case| &mut case.proof));
            }
            // The other idioms mention names alone.
            Step::Idiom(_)
            | Step::Intro(_)
            | Step::Reflexivity
            | Step::Clash(_)
            | Step::Trivial
            | Step::Absurd
            | Step::Ring { .. }
            | Step::Linear { .. } => {}
        }
        for step in inner {
            step.visit_exprs(visit);
        }
    }
}
