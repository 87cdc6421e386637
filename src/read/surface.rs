//! The untyped tree that every language parses into.

use std::ops::RangeInclusive;
use std::rc::Rc;

use dashu_int::IBig;

use super::error::{Cause, Result};
use super::limits;
use super::position::Pos;

#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub at: Pos,
}

impl<'a> Name<'a> {
    pub(super) fn new(text: &'a str, at: Pos) -> Result<Name<'a>> {
        if text.len() > limits::NAME_BYTES {
            return Err(Cause::TooLarge("this name").at(at));
        }
        Ok(Name { text, at })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Type<'a> {
    Named(Name<'a>, Vec<Type<'a>>),
    /// The parameters, then the result.
    Function(Vec<Type<'a>>),
    /// A sort such as `(_ BitVec 8)`. None is supported.
    Indexed(Name<'a>),
}

impl<'a> Type<'a> {
    /// Visits the name of each sort that this one is built from.
    pub(super) fn visit_names(&self, visit: &mut impl FnMut(Name<'a>)) {
        match self {
            Type::Named(name, args) => {
                visit(*name);
                args.iter().for_each(|arg| arg.visit_names(visit));
            }
            Type::Function(parts) => parts.iter().for_each(|part| part.visit_names(visit)),
            Type::Indexed(_) => {}
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Binder<'a> {
    pub name: Name<'a>,
    pub ty: Option<Rc<Type<'a>>>,
}

#[derive(Clone, Debug)]
pub(super) enum Pattern<'a> {
    Wildcard,
    /// A variable, even if a constructor has its name.
    Variable(Name<'a>),
    /// A constructor with its fields or, without fields and if no constructor fits, a variable.
    Named(Name<'a>, Vec<Pattern<'a>>),
}

impl<'a> Pattern<'a> {
    fn push_names(&self, bound: &mut Vec<&'a str>) {
        match self {
            Pattern::Wildcard => {}
            Pattern::Variable(name) => bound.push(name.text),
            Pattern::Named(name, fields) => {
                bound.push(name.text);
                fields.iter().for_each(|field| field.push_names(bound));
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding {
    Lambda,
    Forall,
    Exists,
}

/// The operators, each with the arities and the associativity that SMT-LIB gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Abs,
    Le,
    Lt,
    Ge,
    Gt,
    Eq,
    Distinct,
    Not,
    And,
    Or,
    Xor,
    Implies,
    Ite,
}

impl Builtin {
    /// What a name means when the query does not declare it.
    pub(super) fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "+" => Builtin::Add,
            "-" => Builtin::Sub,
            "*" => Builtin::Mul,
            "div" => Builtin::Div,
            "mod" => Builtin::Mod,
            "abs" => Builtin::Abs,
            "<=" => Builtin::Le,
            "<" => Builtin::Lt,
            ">=" => Builtin::Ge,
            ">" => Builtin::Gt,
            "=" | "iff" => Builtin::Eq,
            "distinct" => Builtin::Distinct,
            "not" => Builtin::Not,
            "and" => Builtin::And,
            "or" => Builtin::Or,
            "xor" => Builtin::Xor,
            "=>" | "implies" => Builtin::Implies,
            "ite" => Builtin::Ite,
            _ => return None,
        })
    }

    /// How many arguments it may have.
    pub(super) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Builtin::Abs | Builtin::Not => 1..=1,
            Builtin::Mod => 2..=2,
            Builtin::Ite => 3..=3,
            Builtin::Add | Builtin::Sub | Builtin::Mul | Builtin::And | Builtin::Or => {
                1..=usize::MAX
            }
            _ => 2..=usize::MAX,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Expr<'a> {
    pub at: Pos,
    pub kind: Kind<'a>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind<'a> {
    Int(IBig),
    /// A name with its type arguments, if they are written, and its arguments.
    Call(Name<'a>, Vec<Type<'a>>, Vec<Expr<'a>>),
    Builtin(Builtin, Vec<Expr<'a>>),
    Test(Name<'a>, Box<Expr<'a>>),
    Apply(Box<Expr<'a>>, Vec<Expr<'a>>),
    Ascribe(Box<Expr<'a>>, Box<Type<'a>>),
    /// The bindings are parallel.
    Let(Vec<LetBinding<'a>>, Box<Expr<'a>>),
    Match(Vec<Expr<'a>>, Vec<Arm<'a>>),
    Bind(Binding, Vec<Binder<'a>>, Box<Expr<'a>>),
    /// `(_ f x)`: a name at some types in TIP, and an application in SMT-LIB 2.7.
    Underscore(Box<Expr<'a>>, Vec<Expr<'a>>),
    /// A feature that the logic lacks. It is a mistake only if the goal needs it.
    Unsupported(String),
}

#[derive(Clone, Debug)]
pub(super) struct LetBinding<'a> {
    pub name: Name<'a>,
    pub value: Expr<'a>,
}

#[derive(Clone, Debug)]
pub(super) struct Arm<'a> {
    /// One for each matched value.
    pub patterns: Vec<Pattern<'a>>,
    pub body: Expr<'a>,
}

impl<'a> Kind<'a> {
    pub(super) fn at(self, at: Pos) -> Expr<'a> {
        Expr { at, kind: self }
    }
}

impl<'a> Expr<'a> {
    /// The literal with these decimal digits.
    pub(super) fn number(digits: &str, at: Pos) -> Result<Expr<'a>> {
        if digits.len() > limits::DIGITS {
            return Err(Cause::TooLarge("this number").at(at));
        }
        let wrong = |_| Cause::Expected { wanted: "a number", found: format!("`{digits}`") }.at(at);
        Ok(Kind::Int(digits.parse().map_err(wrong)?).at(at))
    }

    /// The expressions directly inside this one.
    pub(super) fn children(&self) -> Vec<&Expr<'a>> {
        match &self.kind {
            Kind::Int(_) | Kind::Unsupported(_) => Vec::new(),
            Kind::Call(_, _, args) | Kind::Builtin(_, args) => args.iter().collect(),
            Kind::Test(_, inner) | Kind::Ascribe(inner, _) | Kind::Bind(_, _, inner) => vec![inner],
            Kind::Apply(head, args) | Kind::Underscore(head, args) => {
                [&**head].into_iter().chain(args).collect()
            }
            Kind::Let(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain([&**body]).collect()
            }
            Kind::Match(subjects, arms) => {
                subjects.iter().chain(arms.iter().map(|arm| &arm.body)).collect()
            }
        }
    }

    /// Visits the name of each sort that is written here.
    pub(super) fn visit_sort_names(&self, visit: &mut impl FnMut(Name<'a>)) {
        match &self.kind {
            Kind::Call(_, types, _) => types.iter().for_each(|ty| ty.visit_names(visit)),
            Kind::Ascribe(_, ty) => ty.visit_names(visit),
            Kind::Bind(_, binders, _) => {
                binders.iter().flat_map(|binder| &binder.ty).for_each(|ty| ty.visit_names(visit));
            }
            _ => {}
        }
        self.children().into_iter().for_each(|child| child.visit_sort_names(visit));
    }

    /// Visits each name that is called or mentioned here and is not among the nearest few
    /// hundred of `bound`.
    pub(super) fn free_names(&self, bound: &mut Vec<&'a str>, visit: &mut impl FnMut(&'a str)) {
        const NEAREST: usize = 256;
        let outer = bound.len();
        match &self.kind {
            Kind::Call(name, _, args) => {
                if !bound.iter().rev().take(NEAREST).any(|&local| local == name.text) {
                    visit(name.text);
                }
                args.iter().for_each(|arg| arg.free_names(bound, visit));
            }
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| binding.value.free_names(bound, visit));
                bound.extend(bindings.iter().map(|binding| binding.name.text));
                body.free_names(bound, visit);
            }
            Kind::Match(subjects, arms) => {
                subjects.iter().for_each(|subject| subject.free_names(bound, visit));
                for Arm { patterns, body } in arms {
                    patterns.iter().for_each(|pattern| pattern.push_names(bound));
                    body.free_names(bound, visit);
                    bound.truncate(outer);
                }
            }
            Kind::Bind(_, binders, body) => {
                bound.extend(binders.iter().map(|binder| binder.name.text));
                body.free_names(bound, visit);
            }
            _ => self.children().into_iter().for_each(|child| child.free_names(bound, visit)),
        }
        bound.truncate(outer);
    }
}

#[derive(Debug)]
pub(super) struct Constructor<'a> {
    pub name: Name<'a>,
    pub fields: Vec<Field<'a>>,
}

#[derive(Debug)]
pub(super) struct Field<'a> {
    pub selector: Option<Name<'a>>,
    pub ty: Type<'a>,
}

#[derive(Debug)]
pub(super) struct Datatype<'a> {
    pub name: Name<'a>,
    pub type_params: Vec<Name<'a>>,
    pub ctors: Vec<Constructor<'a>>,
}

#[derive(Clone, Debug)]
pub(super) struct Function<'a> {
    pub name: Name<'a>,
    pub type_params: Vec<Name<'a>>,
    pub params: Vec<Binder<'a>>,
    pub result: Option<Type<'a>>,
    pub body: Option<Expr<'a>>,
}

#[derive(Clone, Debug)]
pub(super) struct Claim<'a> {
    pub name: Option<Name<'a>>,
    pub type_params: Vec<Name<'a>>,
    pub formula: Expr<'a>,
}

/// A declaration. It may mention those before it.
#[derive(Debug)]
pub(super) enum Item<'a> {
    Sort {
        name: Name<'a>,
        arity: usize,
    },
    Alias {
        name: Name<'a>,
        type_params: Vec<Name<'a>>,
        ty: Type<'a>,
    },
    Datatypes(Vec<Datatype<'a>>),
    /// Only their names are read, so that nothing else is taken for them.
    Codatatypes(Vec<Datatype<'a>>),
    Function(Function<'a>),
    /// A constant that only names the goal, and is no part of the program.
    Conjecture(Function<'a>),
    /// Functions that may call themselves and each other.
    Recursive(Vec<Function<'a>>),
    Assert(Claim<'a>),
    /// An assertion that is a premise of the problem's one goal, wherever that stands.
    Premise(Claim<'a>),
    Goal(Claim<'a>),
    /// An assertion whose negation is the goal.
    NegatedGoal(Claim<'a>),
    /// The place of a goal of another problem. z3 would take its negation for an assertion.
    OtherGoal(Pos),
}

impl<'a> Item<'a> {
    /// The functions that it declares.
    pub(super) fn functions(&self) -> &[Function<'a>] {
        match self {
            Item::Function(function) | Item::Conjecture(function) => std::slice::from_ref(function),
            Item::Recursive(functions) => functions,
            _ => &[],
        }
    }

    /// The sorts that it declares.
    pub(super) fn sort_names(&self) -> Vec<Name<'a>> {
        match self {
            Item::Sort { name, .. } | Item::Alias { name, .. } => vec![*name],
            Item::Datatypes(group) | Item::Codatatypes(group) => {
                group.iter().map(|datatype| datatype.name).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The functions, constructors and selectors that it declares.
    pub(super) fn term_names(&self) -> Vec<Name<'a>> {
        let (Item::Datatypes(group) | Item::Codatatypes(group)) = self else {
            return self.functions().iter().map(|function| function.name).collect();
        };
        let mut names = Vec::new();
        for ctor in group.iter().flat_map(|datatype| &datatype.ctors) {
            names.push(ctor.name);
            names.extend(ctor.fields.iter().filter_map(|field| field.selector));
        }
        names
    }

    pub(super) fn claim(&self) -> Option<&Claim<'a>> {
        match self {
            Item::Assert(claim)
            | Item::Premise(claim)
            | Item::Goal(claim)
            | Item::NegatedGoal(claim) => Some(claim),
            _ => None,
        }
    }
}
