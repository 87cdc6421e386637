//! Writes terms so that Coq reads them back, whatever arguments are implicit.

use std::fmt::{Display, Formatter, Result};

use super::syntax::{Binder, Match, Recursive, Term, Universe};

/// The text needs no parentheses around it.
impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Term::Universe(Universe::Prop) => f.write_str("Prop"),
            Term::Universe(Universe::Type) => f.write_str("Type"),
            Term::Other(_) => f.write_str("_"),
            Term::Local(name) => f.write_str(name),
            Term::Global(name) => write!(f, "(@{name})"),
            Term::Apply(head, arguments) => {
                match &**head {
                    Term::Global(name) => write!(f, "(@{name}")?,
                    head => write!(f, "({head}")?,
                }
                arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
                f.write_str(")")
            }
            Term::Fun(binder, body) => write!(f, "(fun {binder} => {body})"),
            Term::Forall(binder, body) => write!(f, "(forall {binder}, {body})"),
            Term::Let(let_in) => {
                let Binder { name, ty } = &let_in.binder;
                write!(f, "(let {name} : {ty} := {} in {})", let_in.value, let_in.body)
            }
            Term::Match(cases) => write!(f, "({cases})"),
            Term::Fix(functions, position) => {
                for (index, function) in functions.iter().enumerate() {
                    write!(f, "{} {function}", if index == 0 { "(fix" } else { " with" })?;
                }
                match functions.get(*position) {
                    Some(meant) if functions.len() > 1 => write!(f, " for {})", meant.name),
                    _ => f.write_str(")"),
                }
            }
        }
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "({} : {})", self.name, self.ty)
    }
}

/// Coq infers the result from the arms, which also works where it depends on the subject.
impl Display for Match {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "match {}", self.subject)?;
        if let (Some(result), []) = (&self.result, self.arms.as_slice()) {
            write!(f, " return {result}")?;
        }
        f.write_str(" with")?;
        for arm in &self.arms {
            write!(f, " | @{}{}", arm.constructor, " _".repeat(arm.params))?;
            arm.fields.iter().try_for_each(|field| write!(f, " {field}"))?;
            write!(f, " => {}", arm.body)?;
        }
        f.write_str(" end")
    }
}

impl Display for Recursive {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&self.name)?;
        self.params.iter().try_for_each(|param| write!(f, " {param}"))?;
        if let Some(smaller) = self.params.get(self.decreasing).filter(|param| &*param.name != "_")
        {
            write!(f, " {{struct {}}}", smaller.name)?;
        }
        write!(f, " : {} := {}", self.result, self.body)
    }
}
