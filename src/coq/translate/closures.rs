//! Functions as values.
//!
//! The query's own function values have no equality. Where one is needed, as for the states of an
//! interpreter, a function type is an unknown sort instead, with a function that applies its values.

use rustc_hash::FxHashMap;

use super::text::{call, sorted_variables};
use super::{Outcome, Parameter, Scope, Translator};
use crate::coq::dictionary::{Symbol, SymbolKind};
use crate::coq::gallina::syntax::Term;

#[derive(Clone, Default)]
pub(super) struct State {
    /// Whether function types are unknown sorts.
    pub are_opaque: bool,
    /// Whether a datatype has a function as a field.
    pub are_in_data: bool,
    /// Whether a predicate's rules relate functions, which a derivation then compares.
    pub are_related: bool,
    /// By the sorts of the arguments and the result.
    sorts: FxHashMap<Vec<String>, String>,
    /// For each of those sorts, the function that applies its values.
    appliers: FxHashMap<String, String>,
    /// The function that makes a closure, by the function in it and the number of values.
    makers: FxHashMap<(String, usize), String>,
}

fn names_of(params: &[Parameter]) -> Vec<String> {
    params.iter().map(|param| param.name.clone()).collect()
}

impl Translator<'_> {
    /// The sort of a function type, given those of its arguments and, last, of its result.
    pub(super) fn function_sort(&mut self, ty: &Term, parts: Vec<String>) -> Outcome<String> {
        if !self.state.closures.are_opaque {
            return Ok(call("=>", &parts));
        }
        if let Some(sort) = self.state.closures.sorts.get(&parts) {
            return Ok(sort.clone());
        }
        let sort = self.fresh_name(&parts.join("_to_"));
        self.state.query.declare_sort(sort.clone());
        self.state.dictionary.sorts.insert(sort.clone(), ty.to_string());

        let kind = if self.is_logical(ty)? { SymbolKind::Proposition } else { SymbolKind::Value };
        let symbol = Symbol { text: format!("(fun f : {ty} => f)"), kind };
        let mut params: Vec<Parameter> = std::iter::once(&sort)
            .chain(&parts)
            .map(|sort| Parameter { name: "x".to_owned(), sort: sort.clone() })
            .collect();
        let result = params.pop().map(|last| last.sort).unwrap_or_default();
        let applier = self.declare("apply", Some(symbol), &params, &result);
        self.state.closures.appliers.insert(sort.clone(), applier);
        self.state.closures.sorts.insert(parts, sort.clone());
        Ok(sort)
    }

    /// A function value of type `ty` at all its arguments, which follow it in `operands`.
    pub(super) fn application(&mut self, ty: &Term, operands: &[String]) -> Outcome<String> {
        let sort = self.sort(ty)?;
        Ok(call(self.state.closures.appliers.get(&sort).map_or("@", String::as_str), operands))
    }

    /// The function `name` with values for its first parameters. `partial` is the same in Coq.
    pub(super) fn closure(
        &mut self,
        name: &str,
        params: &[Parameter],
        values: &[String],
        partial: &Term,
        scope: &Scope,
    ) -> Outcome<String> {
        if self.state.closures.are_opaque {
            let ty = self.type_of(partial, scope)?;
            return Ok(call(&self.maker(name, params, values.len(), &ty)?, values));
        }
        if values.is_empty() {
            return Ok(name.to_owned());
        }
        // With a variable for each value, all closures of one function share their `lambda`.
        let names = names_of(params);
        let given = names.iter().zip(values).map(|(name, value)| format!("({name} {value})"));
        let given = given.collect::<Vec<_>>().join(" ");
        let missing = sorted_variables(&params[values.len()..]);
        Ok(format!("(let ({given}) (lambda {missing} {}))", call(name, &names)))
    }

    /// The unknown function that makes the closures of `name` with `given` values.
    fn maker(
        &mut self,
        name: &str,
        params: &[Parameter],
        given: usize,
        ty: &Term,
    ) -> Outcome<String> {
        let key = (name.to_owned(), given);
        if let Some(maker) = self.state.closures.makers.get(&key) {
            return Ok(maker.clone());
        }
        let sort = self.sort(ty)?;
        let text = self.state.dictionary.symbols.get(name).map(|symbol| symbol.text.clone());
        let symbol = text.map(|text| Symbol { text, kind: SymbolKind::Value });
        let maker = self.declare(&format!("{name}_closure"), symbol, &params[..given], &sort);
        self.state.closures.makers.insert(key, maker.clone());

        let names = names_of(params);
        let operands = [&[call(&maker, &names[..given])], &names[given..]].concat();
        let equation = call("=", &[self.application(ty, &operands)?, call(name, &names)]);
        let formula = call("forall", &[sorted_variables(params), equation]);
        self.assert(&format!("{maker}_applied"), formula, None);
        Ok(maker)
    }
}
