//! What a certificate talks about: sorts, terms, functions and statements.

use num_bigint::BigInt;

use crate::keyword::keywords;

/// Declares positions in tables as types of their own. Only the kernel can make one.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) usize);

        impl $name {
            /// The position in its table.
            pub fn index(self) -> usize {
                self.0
            }
        }
    )*};
}

ids! {
    /// A sort.
    SortId;
    /// A constructor.
    CtorId;
    /// A function.
    FunId;
    /// A variable.
    VarId;
    /// A term. Equal terms have equal ids.
    TermId;
    /// An assumption.
    AssumptionId;
    /// A lemma.
    LemmaId;
    /// A step of one proof.
    StepId;
}

/// A sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// The unbounded integers.
    Int,
    /// A datatype. `Bool` is the datatype of `true` and `false`, in that order.
    Data {
        /// Its name.
        name: String,
        /// Its constructors, in order.
        ctors: Vec<CtorId>,
        /// Whether it is a refutation's choice for a sort that the query leaves unknown.
        chosen: bool,
    },
    /// A non-empty sort of which nothing else is known, by name.
    Unknown(String),
    /// Functions from the listed sorts to the last.
    Function(Vec<SortId>, SortId),
}

/// A constructor of a datatype.
#[derive(Clone, Debug)]
pub struct Ctor {
    /// Its name.
    pub name: String,
    /// The sorts of its fields.
    pub fields: Vec<SortId>,
    /// The datatype it builds.
    pub sort: SortId,
}

/// A variable. Several may share a name.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The name to show.
    pub name: String,
    /// Its sort.
    pub sort: SortId,
}

keywords! {
    /// A built-in operator.
    pub enum Op {
        /// `a + b`
        Add = "add",
        /// `a - b`
        Sub = "sub",
        /// `-a`
        Neg = "neg",
        /// `a * b`
        Mul = "mul",
        /// Euclidean quotient; nothing is known of it for a zero divisor.
        Div = "div",
        /// Euclidean remainder; nothing is known of it for a zero divisor.
        Mod = "mod",
        /// `a <= b`
        Le = "le",
        /// `a < b`
        Lt = "lt",
        /// Equality as a `Bool`, at a sort that holds no function.
        Eq = "eq",
        /// Negation.
        Not = "not",
        /// Binary conjunction.
        And = "and",
        /// Binary disjunction.
        Or = "or",
        /// `if a then b else c`
        Ite = "ite",
        /// A term of a function sort, applied to all its arguments.
        Apply = "apply",
    }
}

/// The root of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A variable.
    Var(VarId),
    /// An integer literal.
    Int(BigInt),
    /// A constructor with all its fields.
    Ctor(CtorId),
    /// A function with all its arguments.
    Call(FunId),
    /// A function with fewer than all its arguments.
    Partial(FunId),
    /// A built-in operator.
    Op(Op),
}

/// A well-sorted term. Terms bind no variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    /// Its root.
    pub head: Head,
    /// Its arguments.
    pub args: Vec<TermId>,
    /// Its sort.
    pub sort: SortId,
}

keywords! {
    /// Where a function's meaning comes from.
    pub enum Role {
        /// The query defines it.
        Defined = "defined",
        /// The prover invented and defined it.
        Synthesized = "synthesized",
        /// Only the assumptions say anything of it.
        Unknown = "unknown",
        /// The query leaves it unknown, and a refutation defines it.
        Chosen = "chosen",
    }
}

/// A function symbol.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name.
    pub name: String,
    /// The sorts of its parameters.
    pub params: Vec<SortId>,
    /// The sort of its result.
    pub result: SortId,
    /// Where its meaning comes from.
    pub role: Role,
    /// Its definition, unless its role is [`Role::Unknown`].
    pub definition: Option<Definition>,
}

/// A total, structurally recursive definition.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its parameters.
    pub params: Vec<VarId>,
    /// The position of the parameter that recursive calls make smaller.
    pub decreasing: Option<usize>,
    /// Its body.
    pub body: Body,
    /// One equation for each leaf of the body, from left to right.
    pub equations: Vec<Statement>,
}

/// A decision tree.
#[derive(Clone, Debug)]
pub enum Body {
    /// The result.
    Leaf(TermId),
    /// A match on a term: for each constructor in order, its field variables and its subtree.
    Match(TermId, Vec<(Vec<VarId>, Body)>),
}

/// Two terms of one sort, claimed equal. A Boolean claim `p` is `p = true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// The left side.
    pub left: TermId,
    /// The right side.
    pub right: TermId,
}

/// `forall vars. premises => conclusion`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    /// The bound variables.
    pub vars: Vec<VarId>,
    /// The premises.
    pub premises: Vec<Equation>,
    /// The conclusion.
    pub conclusion: Equation,
}

impl SortId {
    /// The built-in datatype `Bool`.
    pub const BOOL: SortId = SortId(0);
    /// The integers.
    pub const INT: SortId = SortId(1);
}

impl CtorId {
    /// `true`
    pub const TRUE: CtorId = CtorId(0);
    /// `false`
    pub const FALSE: CtorId = CtorId(1);
}

impl TermId {
    // `Store::new` makes these two terms before any other.
    pub(crate) const TRUE: TermId = TermId(0);
    pub(crate) const FALSE: TermId = TermId(1);

    pub(crate) fn from_bool(value: bool) -> TermId {
        if value { TermId::TRUE } else { TermId::FALSE }
    }
}

impl Function {
    /// The equations of its definition. An unknown function has none.
    pub(crate) fn equations(&self) -> &[Statement] {
        match &self.definition {
            Some(definition) => &definition.equations,
            None => &[],
        }
    }

    /// Whether it is unknown, or its definition has been read.
    pub(crate) fn has_meaning(&self) -> bool {
        self.role == Role::Unknown || self.definition.is_some()
    }
}

impl Equation {
    /// `true = false`
    pub(crate) const ABSURD: Equation = Equation::new(TermId::TRUE, TermId::FALSE);

    pub(crate) const fn new(left: TermId, right: TermId) -> Equation {
        Equation { left, right }
    }
}

impl Statement {
    /// The sides of the premises and of the conclusion, in order.
    pub(crate) fn sides(&self) -> impl Iterator<Item = TermId> {
        let equations = self.premises.iter().chain([&self.conclusion]);
        equations.flat_map(|equation| [equation.left, equation.right])
    }

    /// The bound variables other than one, in order.
    pub(crate) fn vars_except(&self, excluded: VarId) -> Vec<VarId> {
        self.vars.iter().copied().filter(|&var| var != excluded).collect()
    }
}

impl From<Equation> for Statement {
    fn from(conclusion: Equation) -> Statement {
        Statement { vars: vec![], premises: vec![], conclusion }
    }
}
