//! What needs a feature that the logic lacks. It is set aside, and refused only if the goal needs it.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::read::error::{Cause, Result};
use crate::read::remark::{ASSERTION, DEFINITION, Remark};
use crate::read::surface::{Item, Name, Pos};

/// A feature, and where a declaration uses it.
#[derive(Clone)]
struct Need {
    feature: String,
    at: Pos,
}

/// The names whose declarations were set aside.
#[derive(Default)]
pub(super) struct Unsupported<'a> {
    sorts: FxHashMap<&'a str, Need>,
    terms: FxHashMap<&'a str, Need>,
}

impl Unsupported<'_> {
    pub(super) fn refuse_sort(&self, name: Name) -> Result<()> {
        refuse(self.sorts.get(name.text))
    }

    pub(super) fn refuse_term(&self, name: Name) -> Result<()> {
        refuse(self.terms.get(name.text))
    }
}

fn refuse(need: Option<&Need>) -> Result<()> {
    need.map_or(Ok(()), |need| Err(Cause::unsupported(&need.feature).at(need.at)))
}

impl<'a> Checker<'a> {
    pub(super) fn item_or_leave_out(&mut self, item: &Item<'a>) -> Result<()> {
        let module = &self.module;
        let (sorts, ctors, functions) =
            (module.sorts.len(), module.ctors.len(), module.functions.len());
        let Err(fault) = self.item(item) else { return Ok(()) };
        let Cause::Unsupported(feature) = &fault.cause else { return Err(fault) };
        let remark = match item {
            _ if self.infers => return Err(fault),
            Item::Goal(_) | Item::NegatedGoal(_) => return Err(fault),
            Item::Assert(claim) | Item::Premise(claim) => {
                Remark::left_out(ASSERTION, claim.formula.at, &fault.cause)
            }
            // Its equations may have no solution. Any other declaration constrains nothing.
            Item::Recursive(group) => {
                group.first().and_then(|f| Remark::left_out(DEFINITION, f.name.at, &fault.cause))
            }
            _ => None,
        };
        self.module.left_out.extend(remark);
        self.module.sorts.truncate(sorts);
        self.module.ctors.truncate(ctors);
        self.module.functions.truncate(functions);
        let need = Need { feature: feature.clone(), at: fault.at };
        for name in item.sort_names() {
            self.sorts.remove(name.text);
            self.unsupported.sorts.insert(name.text, need.clone());
        }
        for name in item.term_names() {
            self.globals.remove(name.text);
            self.unsupported.terms.insert(name.text, need.clone());
        }
        Ok(())
    }
}

/// The theory that we lack and that a sort or an operator of this name belongs to.
pub(super) fn foreign_theory(name: &str) -> Option<&'static str> {
    let family = name.split_once('.').map_or(name, |(family, _)| family);
    Some(match family {
        "Real" | "real" | "/" | "to_real" | "to_int" | "is_int" => "real numbers",
        "Array" | "select" | "store" => "arrays",
        "BitVec" | "concat" | "int2bv" | "ubv_to_int" | "sbv_to_int" => "bit-vectors",
        "String" | "RegLan" | "RegEx" | "Seq" | "str" | "re" | "seq" => "strings and sequences",
        "FloatingPoint" | "Float16" | "Float32" | "Float64" | "Float128" | "RoundingMode"
        | "fp" => "floating-point numbers",
        "Set" | "Bag" | "Relation" | "set" | "bag" | "rel" => "sets and bags",
        "Tuple" | "tuple" => "built-in tuples",
        _ if family.starts_with("bv") => "bit-vectors",
        _ => return None,
    })
}
