//! Name resolution and type inference, one declaration at a time.

mod call;
mod checker;
mod claim;
mod declare;
mod expr;
mod overload;
mod pattern;
mod resolve;
pub(super) mod typed;
pub(super) mod types;
mod unsupported;

use checker::{Checker, Dialect};
use typed::Module;
use types::Tys;

use crate::read::error::{Cause, Fault, Result};
use crate::read::language::Rules;
use crate::read::position::Pos;
use crate::read::surface::{self, Field, Item, Name, Type};

/// Checks the items. If the language has dialects, they are read in one that they fit.
pub(super) fn module<'a>(rules: Rules, items: &[&Item<'a>]) -> Result<Module<'a>> {
    let mut dialect = Dialect::default();
    let mut furthest: Option<Box<Fault>> = None;
    loop {
        let fault = match check(rules, dialect, items) {
            Err(fault) if rules.tries_dialects => fault,
            checked => return checked,
        };
        let next = dialect.after(&fault.cause);
        let fault = furthest.take().filter(|earlier| earlier.at >= fault.at).unwrap_or(fault);
        let Some(next) = next else { return Err(fault) };
        dialect = next;
        furthest = Some(fault);
    }
}

impl Dialect {
    /// The dialect in which this might be no mistake.
    fn after(self, cause: &Cause) -> Option<Dialect> {
        match cause {
            Cause::Unknown { kind: "type", name, .. } if name == "List" && !self.has_list => {
                Some(Dialect { has_list: true, ..self })
            }
            Cause::Mismatch { .. } | Cause::Arity { .. } if !self.is_curried => {
                Some(Dialect { is_curried: true, ..self })
            }
            _ => None,
        }
    }
}

fn check<'a>(rules: Rules, dialect: Dialect, items: &[&Item<'a>]) -> Result<Module<'a>> {
    let mut checker = Checker::new(rules, dialect);
    let ctors =
        ["true", "false"].map(|c| surface::Constructor { name: builtin(c), fields: vec![] });
    let bool =
        surface::Datatype { name: builtin("Bool"), type_params: vec![], ctors: ctors.into() };
    checker.datatypes(&[bool])?;
    checker.declare_sort(builtin("Int"), Tys::new())?;
    if dialect.has_list {
        checker.datatypes(&[builtin_list()])?;
    }
    for item in items {
        checker.item_or_leave_out(item)?;
    }
    checker.attach_premises();
    Ok(checker.module)
}

fn builtin(text: &str) -> Name<'_> {
    Name { text, at: Pos::START }
}

fn builtin_list() -> surface::Datatype<'static> {
    let element = Type::Named(builtin("T"), Vec::new());
    let list = Type::Named(builtin("List"), vec![element.clone()]);
    let head = Field { selector: Some(builtin("head")), ty: element };
    let tail = Field { selector: Some(builtin("tail")), ty: list };
    let nil = surface::Constructor { name: builtin("nil"), fields: Vec::new() };
    let insert = surface::Constructor { name: builtin("insert"), fields: vec![head, tail] };
    let (name, type_params) = (builtin("List"), vec![builtin("T")]);
    surface::Datatype { name, type_params, ctors: vec![nil, insert] }
}
