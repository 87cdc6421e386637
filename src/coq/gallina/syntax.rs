//! Gallina as Coq prints it under `Set Printing All`: no notations, and every argument written.

use std::rc::Rc;

/// An identifier, perhaps qualified, that is valid at the place where Coq printed it.
pub(crate) type Name = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Universe {
    Prop,
    /// `Set` or `Type`.
    Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Universe(Universe),
    /// A variable that a binder of this term binds.
    Local(Name),
    /// A constant, an inductive type, a constructor or a section variable.
    Global(Name),
    /// The head is no application, and there is at least one argument.
    Apply(Rc<Term>, Vec<Term>),
    Fun(Rc<Binder>, Rc<Term>),
    /// Also an arrow, whose binder is called `_`.
    Forall(Rc<Binder>, Rc<Term>),
    Let(Rc<LetIn>),
    Match(Rc<Match>),
    /// Mutually recursive functions, and the position of the one that is meant.
    Fix(Rc<[Recursive]>, usize),
    /// Something else, such as a `cofix` or a primitive integer, by the name of its kind.
    Other(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Binder {
    pub name: Name,
    pub ty: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LetIn {
    pub binder: Binder,
    pub value: Term,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Match {
    pub subject: Term,
    /// The type after `return`, if Coq printed one.
    pub result: Option<Term>,
    /// One for each constructor, in their order.
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arm {
    pub constructor: Name,
    /// How many parameters the type has. A pattern in Coq has a `_` for each.
    pub params: usize,
    /// The fields, without the parameters of the type. One that is not used may be called `_`.
    pub fields: Vec<Name>,
    pub body: Term,
}

/// One function of a `fix`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recursive {
    pub name: Name,
    pub params: Vec<Binder>,
    /// The position of the parameter that gets smaller.
    pub decreasing: usize,
    pub result: Term,
    pub body: Term,
}

/// What a global name stands for.
#[derive(Clone, Debug)]
pub(crate) struct Global {
    /// The same under every way to write it. The standard library's start with `Coq.` in every
    /// version, as in `Coq.Init.Nat.add`.
    pub full_name: Name,
    pub ty: Term,
    pub declaration: Declaration,
}

#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Definition(Term),
    Inductive(Rc<Inductive>),
    /// A constructor of the type with this name.
    Constructor(Name),
    /// A parameter, a section variable, a sealed constant or a theorem: only its type is known.
    Abstract,
}

#[derive(Clone, Debug)]
pub(crate) struct Inductive {
    pub name: Name,
    pub is_coinductive: bool,
    /// How many of its arguments are parameters.
    pub params: usize,
    /// Each with its whole type, which starts with the parameters.
    pub constructors: Vec<Binder>,
}

/// A statement to prove.
#[derive(Clone, Debug)]
pub(crate) struct Sequent {
    /// The variables and hypotheses of the open sections. The claim mentions them as globals.
    pub context: Vec<Binder>,
    pub claim: Term,
}
