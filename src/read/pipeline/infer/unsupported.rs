//! What needs a feature that the logic lacks. It is set aside, and refused only if the goal needs it.

use super::checker::{Checker, Need};
use crate::read::error::{Cause, Result};
use crate::read::pipeline::remark::{ASSERTION, DEFINITION, Remark};
use crate::read::surface::Item;

impl<'a> Checker<'a> {
    pub(super) fn item_or_leave_out(&mut self, item: &Item<'a>) -> Result<()> {
        let module = &self.module;
        let sorts = module.sorts.len();
        let ctors = module.ctors.len();
        let functions = module.functions.len();
        let Err(fault) = self.item(item) else { return Ok(()) };
        let Cause::Unsupported(feature) = &fault.cause else { return Err(fault) };
        let remark = match item {
            _ if !self.rules.leaves_out_unsupported => return Err(fault),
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
