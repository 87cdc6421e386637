//! The declarations of a live Coq, fetched on demand.

use std::collections::HashMap;
use std::rc::Rc;

use super::parse::{self, Fields, Pattern};
use super::reports::{self, Outline, base_name, first_paragraph};
use super::syntax::{Arm, Binder, Declaration, Global, Inductive, Match, Name, Sequent, Term};
use crate::coq::script::Unsupported;
use crate::coq::session::{Session, SessionError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    #[error(transparent)]
    Session(#[from] SessionError),
}

impl Failure {
    pub fn unsupported(construct: impl Into<String>) -> Self {
        Self::Unsupported(Unsupported(construct.into()))
    }

    fn unreadable(name: &str) -> Self {
        Self::unsupported(format!("the declaration of `{name}`"))
    }
}

/// What names stand for at one place of a file.
#[derive(Default)]
pub(crate) struct Library {
    globals: HashMap<Name, Rc<Global>>,
    /// For each constructor, which of its leading arguments are implicit.
    implicit: HashMap<Name, Vec<bool>>,
}

impl Library {
    /// Forgets everything, for use at a place where names may mean something else.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The first goal. Local definitions are not in its context: they are globals with a body.
    pub fn sequent(&mut self, session: &mut Session) -> Result<Sequent, Failure> {
        let shown = session.ask("Show.")?.accepted().unwrap_or_default();
        let goal = reports::shown_goal(&shown);
        let goal = goal.ok_or_else(|| Failure::unsupported("a proof without a goal"))?;
        let mut context = Vec::new();
        for (names, ty) in goal.hypotheses.iter().filter_map(|line| line.split_once(':')) {
            if !ty.starts_with('=') {
                let ty = self.parse(session, ty)?;
                let binder = |name: &str| Binder { name: name.trim().into(), ty: ty.clone() };
                context.extend(names.split(',').map(binder));
            }
        }
        Ok(Sequent { context, claim: self.parse(session, goal.claim)? })
    }

    /// Reads a term that Coq printed here under `Set Printing All`.
    pub fn parse(&mut self, session: &mut Session, text: &str) -> Result<Term, Failure> {
        parse::term(text, &mut |pattern| self.field_names(session, pattern))
    }

    pub fn global(&mut self, session: &mut Session, name: &str) -> Result<Rc<Global>, Failure> {
        if let Some(global) = self.globals.get(name) {
            return Ok(global.clone());
        }
        let about = look_up(session, "About ", name)?;
        let global = match reports::expansion(&about) {
            Some(("Notation" | "Abbreviation", _)) => self.abbreviated(session, name)?,
            _ => Rc::new(self.fetch(session, name, &about)?),
        };
        self.globals.insert(name.into(), global.clone());
        Ok(global)
    }

    /// What a notation such as `plus` stands for, if that is a name.
    fn abbreviated(&mut self, session: &mut Session, name: &str) -> Result<Rc<Global>, Failure> {
        let target = self.check(session, name)?.name;
        if *target == *name {
            return Err(Failure::unreadable(name));
        }
        self.global(session, &target)
    }

    /// The name that Coq prints for a global, and its type.
    fn check(&mut self, session: &mut Session, name: &str) -> Result<Binder, Failure> {
        let checked = look_up(session, "Check @", name)?;
        let parts = first_paragraph(&checked).split_once(':');
        let (term, ty) = parts.ok_or_else(|| Failure::unreadable(name))?;
        match self.parse(session, term)? {
            Term::Global(name) => Ok(Binder { name, ty: self.parse(session, ty)? }),
            _ => Err(Failure::unreadable(name)),
        }
    }

    fn fetch(&mut self, session: &mut Session, name: &str, about: &str) -> Result<Global, Failure> {
        let heading = first_paragraph(about).split_once(':');
        let (_, printed_type) = heading.ok_or_else(|| Failure::unreadable(name))?;
        let ty = self.parse(session, printed_type)?;
        // In a proof, Coq gives no path for a section's variable.
        let (kind, path) = reports::expansion(about).unwrap_or(("Variable", name));
        let declaration = match kind {
            "Inductive" => Declaration::Inductive(Rc::new(self.inductive(session, name, path)?)),
            "Constructor" => {
                let implicit = reports::implicit_arguments(printed_type);
                self.implicit.insert(reports::full_name(path), implicit);
                Declaration::Constructor(head(conclusion(&ty).0).ok_or(Failure::unreadable(name))?)
            }
            "Variable" => self.variable(session, name)?,
            _ if reports::has_body(about) => {
                Declaration::Definition(match reports::projected_record(about) {
                    Some(record) => self.projection(session, name, &ty, record)?,
                    None => self.definition(session, name, &ty)?,
                })
            }
            _ => Declaration::Abstract,
        };
        let path = if kind == "Variable" { base_name(path) } else { path };
        Ok(Global { full_name: reports::full_name(path), ty, declaration })
    }

    /// A section's `Let` is printed as `*** [name := body : type]`.
    fn variable(&mut self, session: &mut Session, name: &str) -> Result<Declaration, Failure> {
        let printed = session.ask(&format!("Print {name}."))?.accepted().unwrap_or_default();
        let after_name = first_paragraph(&printed).split_once(':').map_or("", |(_, rest)| rest);
        Ok(match after_name.strip_prefix('=') {
            Some(body) => Declaration::Definition(self.parse(session, body.trim_end_matches(']'))?),
            None => Declaration::Abstract,
        })
    }

    /// Coq prints `name = body : type`, whose end reads as a cast.
    fn definition(
        &mut self,
        session: &mut Session,
        name: &str,
        ty: &Term,
    ) -> Result<Term, Failure> {
        // Without `Term`, a constant called `All` or `Scopes` would be another command.
        let printed = look_up(session, "Print Term ", name)?;
        let parts = first_paragraph(&printed).split_once(" =");
        let (printed_name, body) = parts.ok_or_else(|| Failure::unreadable(name))?;
        let body = self.parse(session, body)?;
        match record_of_self_call(printed_name, &body) {
            Some(record) => self.projection(session, name, ty, &record),
            None => Ok(body),
        }
    }

    /// A primitive projection of type `ty`, as a function that matches on the record.
    fn projection(
        &mut self,
        session: &mut Session,
        name: &str,
        ty: &Term,
        record: &str,
    ) -> Result<Term, Failure> {
        let Term::Forall(binder, rest) = ty else { return Err(Failure::unreadable(name)) };
        if head(&binder.ty).as_deref() != Some(record) {
            let body = self.projection(session, name, rest, record)?;
            return Ok(Term::Fun(binder.clone(), Rc::new(body)));
        }
        let subject = Binder { name: "record".into(), ty: binder.ty.clone() };
        let body = self.selection(session, record, &subject.name, base_name(name))?;
        Ok(Term::Fun(Rc::new(subject), Rc::new(body)))
    }

    /// The match that takes a field from the variable `subject`.
    fn selection(
        &mut self,
        session: &mut Session,
        record: &str,
        subject: &Name,
        field: &str,
    ) -> Result<Term, Failure> {
        let global = self.global(session, record)?;
        let Declaration::Inductive(inductive) = &global.declaration else {
            return Err(Failure::unreadable(field));
        };
        let fields: Vec<Name> =
            outline(session, record)?.fields.into_iter().map(Name::from).collect();
        let arms = inductive.constructors.iter().map(|constructor| Arm {
            constructor: constructor.name.clone(),
            params: inductive.params,
            fields: fields.clone(),
            body: Term::Local(field.into()),
        });
        let subject = Term::Local(subject.clone());
        Ok(Term::Match(Rc::new(Match { subject, result: None, arms: arms.collect() })))
    }

    fn inductive(
        &mut self,
        session: &mut Session,
        name: &str,
        path: &str,
    ) -> Result<Inductive, Failure> {
        let outline = outline(session, name)?;
        let sibling =
            |name: &str, base| format!("{}{base}", &name[..name.len() - base_name(name).len()]);
        let mut constructors = Vec::new();
        for constructor in &outline.constructors {
            constructors.push(match self.check(session, &sibling(path, constructor)) {
                Err(Failure::Unsupported(_)) => self.check(session, &sibling(name, constructor))?,
                checked => checked?,
            });
        }
        Ok(Inductive {
            name: self.check(session, name)?.name,
            is_coinductive: outline.is_coinductive,
            params: outline.params,
            constructors,
        })
    }

    /// A name for each field, where a pattern may show parameters and hide implicit fields.
    fn field_names(&mut self, session: &mut Session, pattern: &Pattern) -> Result<Fields, Failure> {
        let unreadable =
            || Failure::unsupported(format!("a pattern with `{}`", pattern.constructor));
        let constructor = self.global(session, &pattern.constructor)?;
        let Declaration::Constructor(owner) = &constructor.declaration else {
            return Err(unreadable());
        };
        let owner = self.global(session, owner)?;
        let Declaration::Inductive(inductive) = &owner.declaration else {
            return Err(unreadable());
        };
        let implicit = self.implicit.get(&constructor.full_name).filter(|_| !pattern.is_explicit);
        let mut written = pattern.arguments.iter().cloned();
        let argument = |position: usize| match implicit.and_then(|flags| flags.get(position)) {
            Some(true) => Some(Name::from("_")),
            _ => written.next(),
        };
        let arguments: Option<Vec<Name>> =
            (0..conclusion(&constructor.ty).1).map(argument).collect();
        match arguments {
            Some(arguments) if written.next().is_none() => {
                let params = inductive.params;
                Ok(Fields { params, names: arguments.into_iter().skip(params).collect() })
            }
            _ => Err(unreadable()),
        }
    }
}

fn look_up(session: &mut Session, command: &str, name: &str) -> Result<String, Failure> {
    session.ask(&format!("{command}{name}."))?.accepted().ok_or_else(|| Failure::unreadable(name))
}

fn outline(session: &mut Session, name: &str) -> Result<Outline, Failure> {
    let printed = look_up(session, "Print ", name)?;
    reports::outline(&printed, base_name(name)).ok_or_else(|| Failure::unreadable(name))
}

/// Coq 8.16 shows a primitive projection only by printing it as if it called itself on a record.
fn record_of_self_call(name: &str, term: &Term) -> Option<Name> {
    match term {
        Term::Fun(binder, body) if head(body).as_deref() == Some(name) => head(&binder.ty),
        Term::Fun(_, body) => record_of_self_call(name, body),
        _ => None,
    }
}

/// What is left of a type after its quantifiers, and their number.
fn conclusion(mut ty: &Term) -> (&Term, usize) {
    let mut arity = 0;
    while let Term::Forall(_, body) = ty {
        ty = body;
        arity += 1;
    }
    (ty, arity)
}

/// The global that a term applies.
fn head(term: &Term) -> Option<Name> {
    match term {
        Term::Global(name) => Some(name.clone()),
        Term::Apply(function, _) => head(function),
        _ => None,
    }
}
