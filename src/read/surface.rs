//! The untyped tree that both languages parse into.

use std::rc::Rc;

use dashu_int::IBig;

use super::error::{Cause, Result};
use super::limits;
use crate::logic::id;

id!(
    /// A byte offset in the decoded text.
    Pos
);

impl Pos {
    pub(super) const START: Pos = Pos::new(0);

    /// Both count from one, the column in characters.
    pub(super) fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = text.get(..self.index()).unwrap_or(text);
        let column = before.chars().rev().take_while(|&c| c != '\n').count();
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, column + 1)
    }
}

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
}

#[derive(Clone, Debug)]
pub(super) struct Binder<'a> {
    pub name: Name<'a>,
    pub ty: Option<Rc<Type<'a>>>,
}

/// A constructor with its fields or, without fields and if no constructor has the name, a variable.
#[derive(Clone, Debug)]
pub(super) struct Pattern<'a> {
    pub name: Name<'a>,
    pub fields: Vec<Pattern<'a>>,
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
            "=" => Builtin::Eq,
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

    /// The least and the greatest number of arguments.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            Builtin::Abs | Builtin::Not => (1, 1),
            Builtin::Mod => (2, 2),
            Builtin::Ite => (3, 3),
            Builtin::Add | Builtin::Sub | Builtin::Mul | Builtin::And | Builtin::Or => {
                (1, usize::MAX)
            }
            _ => (2, usize::MAX),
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
    Let(Vec<(Name<'a>, Expr<'a>)>, Box<Expr<'a>>),
    Match(Vec<Expr<'a>>, Vec<(Vec<Pattern<'a>>, Expr<'a>)>),
    Bind(Binding, Vec<Binder<'a>>, Box<Expr<'a>>),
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

    /// Visits each name that is called or mentioned here and is not among the nearest few
    /// hundred of `bound`.
    pub(super) fn free_names(&self, bound: &mut Vec<&'a str>, visit: &mut impl FnMut(&'a str)) {
        fn bind<'a>(pattern: &Pattern<'a>, bound: &mut Vec<&'a str>) {
            bound.push(pattern.name.text);
            pattern.fields.iter().for_each(|field| bind(field, bound));
        }
        let outer = bound.len();
        match &self.kind {
            Kind::Int(_) => {}
            Kind::Call(name, _, args) => {
                if !bound.iter().rev().take(256).any(|&local| local == name.text) {
                    visit(name.text);
                }
                args.iter().for_each(|arg| arg.free_names(bound, visit));
            }
            Kind::Builtin(_, args) => args.iter().for_each(|arg| arg.free_names(bound, visit)),
            Kind::Test(_, inner) | Kind::Ascribe(inner, _) => inner.free_names(bound, visit),
            Kind::Apply(head, args) => {
                [&**head].into_iter().chain(args).for_each(|arg| arg.free_names(bound, visit));
            }
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|(_, value)| value.free_names(bound, visit));
                bound.extend(bindings.iter().map(|(name, _)| name.text));
                body.free_names(bound, visit);
            }
            Kind::Match(subjects, arms) => {
                subjects.iter().for_each(|subject| subject.free_names(bound, visit));
                for (patterns, body) in arms {
                    patterns.iter().for_each(|pattern| bind(pattern, bound));
                    body.free_names(bound, visit);
                    bound.truncate(outer);
                }
            }
            Kind::Bind(_, binders, body) => {
                bound.extend(binders.iter().map(|binder| binder.name.text));
                body.free_names(bound, visit);
            }
        }
        bound.truncate(outer);
    }
}

#[derive(Debug)]
pub(super) struct Constructor<'a> {
    pub name: Name<'a>,
    /// Each with its selector, if it has one.
    pub fields: Vec<(Option<Name<'a>>, Type<'a>)>,
}

#[derive(Debug)]
pub(super) struct Datatype<'a> {
    pub name: Name<'a>,
    pub type_params: Vec<Name<'a>>,
    pub ctors: Vec<Constructor<'a>>,
}

#[derive(Debug)]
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
    Function(Function<'a>),
    /// Functions that may call themselves and each other.
    Recursive(Vec<Function<'a>>),
    Assert(Claim<'a>),
    Goal(Claim<'a>),
}
