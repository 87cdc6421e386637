//! Definitions: that they are total and terminate, and the equations they give.
//!
//! A definition is trusted without being reported, so some function must satisfy its equations.
//! One does. Each match has one arm for each constructor, so all arguments reach exactly one leaf.
//! Each call inside the group passes a proper part of the decreasing argument, and values are
//! finite, so the recursion ends.

use std::collections::{HashMap, HashSet};

use sexp::Sexp;

use super::Reader;
use super::atoms::index;
use super::syntax::{each, exactly, form, word};
use crate::logic::{Body, Definition, Equation, FunId, Head, Statement, TermId, VarId};
use crate::rejection::{Requirement, Result, entry};
use crate::store::{Substitution, WORDS_PER_EQUATION};

/// Roughly what a variable takes in a [`Path`].
const WORDS_PER_BINDING: usize = 4;

/// The functions that are being defined together.
#[derive(Default)]
pub(super) struct Group {
    /// For each of them, the position of its decreasing parameter if it names one.
    decreasing: HashMap<FunId, Option<usize>>,
    /// Whether a body read so far calls any of them.
    calls_itself: bool,
}

/// Why the recursion of a body ends.
pub(super) enum Recursion<'g> {
    /// A `define`: each call is checked as it is read.
    Structural(&'g mut Group),
    /// A `total`: the terms of the body are collected, in prefix order, for `totals.rs` to check.
    Measured(&'g mut Vec<Site>),
}

/// A leaf or a scrutinee, with each matched variable replaced by its pattern.
pub(super) struct Site {
    pub term: TermId,
    /// The equation of the path to it.
    pub equation: Statement,
}

/// How a variable of a body compares with the decreasing parameter.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    /// It is that parameter.
    Same,
    /// It is a field of that parameter, at any depth.
    Smaller,
    Unrelated,
}

/// What is known of a bound variable.
#[derive(Clone, Copy)]
struct Binding {
    size: Size,
    /// The pattern that matches have made of it, or the variable itself.
    value: TermId,
}

/// What is known on the way from the root of a body to one of its nodes.
#[derive(Clone)]
pub(super) struct Path {
    bound: HashMap<VarId, Binding>,
    /// The equation so far. Until the leaf is known, the call stands on both sides.
    pub equation: Statement,
}

/// A term of a body.
struct BodyTerm {
    written: TermId,
    /// With each matched variable replaced by its pattern, as the equation needs it.
    refined: TermId,
}

impl Reader<'_> {
    /// `(define ($f (?x*) decreasing body)+)`
    pub(super) fn define(&mut self, members: &[Sexp]) -> Result<()> {
        let members = each(members, |member| exactly(member, "($f (?x*) decreasing body)"))?;
        let mut group = Group::default();
        let mut ids = vec![];
        for [atom, _, decreasing, _] in &members {
            let id = self.function_id(atom)?;
            let decreasing = self.decreasing_position(id, decreasing)?;
            let function = &self.store.cert[id];
            let repeated = group.decreasing.insert(id, decreasing).is_some();
            let admitted = !repeated && !function.has_meaning() && self.lemmas.is_empty();
            Requirement::DefinedOnce.demand(admitted, || &function.name)?;
            // What an item reaches must be settled when the item is read.
            let early = self.store.cert.items.is_empty();
            Requirement::DefinedBeforeItems.demand(early, || &function.name)?;
            ids.push(id);
        }
        for (&id, [_, params, _, body]) in ids.iter().zip(&members) {
            let definition = self
                .definition(id, params, body, &mut group)
                .map_err(|fault| fault.within(&self.store.cert[id].name))?;
            self.store.cert.functions[id.index()].definition = Some(definition);
        }
        if group.calls_itself {
            let agreed = self.decrease_in_one_group(&group);
            Requirement::DecreasingParameters.demand(agreed, || &self.store.cert[ids[0]].name)?;
        }
        self.store.cert.function_groups.push(ids);
        Ok(())
    }

    /// `none`, or the position of a parameter whose sort is a datatype.
    fn decreasing_position(&self, function: FunId, sexp: &Sexp) -> Result<Option<usize>> {
        if let Ok("none") = word(sexp) {
            return Ok(None);
        }
        let position = index(sexp)?;
        let sort = *entry("parameter", &self.store.cert[function].params, position)?;
        // This fails unless the sort is a datatype.
        self.store.ctors(sort)?;
        Ok(Some(position))
    }

    /// Whether each function has a decreasing parameter, and all are of one group of datatypes.
    fn decrease_in_one_group(&self, group: &Group) -> bool {
        let mut datatype_groups = HashSet::new();
        for (&id, &decreasing) in &group.decreasing {
            let Some(position) = decreasing else { return false };
            datatype_groups.insert(self.store.group(self.store.cert[id].params[position]));
        }
        datatype_groups.len() == 1
    }

    fn definition(
        &mut self,
        id: FunId,
        params: &Sexp,
        body: &Sexp,
        group: &mut Group,
    ) -> Result<Definition> {
        let params = self.binders(params)?;
        let decreasing = group.decreasing[&id];
        let root = self.root_path(id, &params, decreasing)?;
        let mut equations = vec![];
        let body = self.body(body, root, &mut Recursion::Structural(group), &mut equations)?;
        Ok(Definition { params, decreasing, body, equations })
    }

    /// The path at the root of a function's body.
    pub(super) fn root_path(
        &mut self,
        id: FunId,
        params: &[VarId],
        decreasing: Option<usize>,
    ) -> Result<Path> {
        // Building the call checks the parameters against the signature.
        let call = self.store.build(Head::Call(id), self.store.variables(params))?;
        let mut bound = HashMap::new();
        for (position, &var) in params.iter().enumerate() {
            let size = if decreasing == Some(position) { Size::Same } else { Size::Unrelated };
            bound.insert(var, Binding { size, value: self.store.variable(var) });
        }
        let equation = Statement {
            vars: params.to_vec(),
            premises: vec![],
            conclusion: Equation::new(call, call),
        };
        Ok(Path { bound, equation })
    }

    /// Reads a body, and appends the equation of each of its leaves.
    pub(super) fn body(
        &mut self,
        sexp: &Sexp,
        path: Path,
        recursion: &mut Recursion,
        equations: &mut Vec<Statement>,
    ) -> Result<Body> {
        if let Ok(("match", [scrutinee, arms @ ..])) = form(sexp) {
            return self.match_body(scrutinee, arms, &path, recursion, equations);
        }
        let leaf = self.body_term(sexp, &path, recursion)?;
        let mut equation = path.equation;
        self.store.demand_sort(self.store.cert[equation.conclusion.left].sort, leaf.written)?;
        equation.conclusion.right = leaf.refined;
        equations.push(equation);
        Ok(Body::Leaf(leaf.written))
    }

    /// `(match term ((?x*) body)+)`
    fn match_body(
        &mut self,
        scrutinee: &Sexp,
        arms: &[Sexp],
        path: &Path,
        recursion: &mut Recursion,
        equations: &mut Vec<Statement>,
    ) -> Result<Body> {
        let scrutinee = self.body_term(scrutinee, path, recursion)?;
        // Judged on the term as written: once matched, a variable's refined form is a pattern.
        let field_size = match self.store.cert[scrutinee.written].head {
            Head::Var(var) if path.bound[&var].size != Size::Unrelated => Size::Smaller,
            _ => Size::Unrelated,
        };
        let arms = each(arms, |arm| exactly(arm, "an arm ((?x*) body)"))?;
        let mut cases = vec![];
        for [fields, _] in &arms {
            cases.push(self.binders(fields)?);
        }
        let patterns = self.store.patterns(scrutinee.written, &cases)?;

        let mut subtrees = vec![];
        for ((fields, pattern), [_, body]) in cases.into_iter().zip(patterns).zip(arms) {
            let mut arm_path = self.refine(path, scrutinee.refined, pattern)?;
            for &field in &fields {
                // No variable is bound twice on a path, so its size and its value are never stale.
                let binding = Binding { size: field_size, value: self.store.variable(field) };
                let shadowed = arm_path.bound.insert(field, binding);
                Requirement::Fresh.demand(shadowed.is_none(), || &self.store.cert[field].name)?;
                arm_path.equation.vars.push(field);
            }
            subtrees.push((fields, self.body(body, arm_path, recursion, equations)?));
        }
        Ok(Body::Match(scrutinee.written, subtrees))
    }

    /// The path on which `scrutinee` is `pattern`. A variable is replaced by the pattern
    /// everywhere; for any other term the equality becomes a premise.
    fn refine(&mut self, path: &Path, scrutinee: TermId, pattern: TermId) -> Result<Path> {
        let store = &mut self.store;
        store.keep(
            WORDS_PER_BINDING * path.bound.len()
                + WORDS_PER_EQUATION * path.equation.premises.len(),
        )?;
        let Head::Var(var) = store.cert[scrutinee].head else {
            let mut refined = path.clone();
            refined.equation.premises.push(Equation::new(scrutinee, pattern));
            return Ok(refined);
        };
        let others = path.equation.vars_except(var);
        let equation = store.instantiate(&path.equation, &[var], &[pattern], &others)?;
        let mut substitution = store.bind(&[var], &[pattern])?;
        let mut bound = path.bound.clone();
        // In a fixed order, so that terms get the same ids on every run.
        let mut bindings: Vec<&mut Binding> = bound.values_mut().collect();
        bindings.sort_unstable_by_key(|binding| binding.value);
        for binding in bindings {
            binding.value = store.substitute(binding.value, &mut substitution)?;
        }
        Ok(Path { bound, equation })
    }

    /// Reads a leaf or a scrutinee, and checks its variables and its calls.
    fn body_term(
        &mut self,
        sexp: &Sexp,
        path: &Path,
        recursion: &mut Recursion,
    ) -> Result<BodyTerm> {
        let written = self.term(sexp)?;
        // From here on, `path.bound` has every variable of the term.
        self.store.demand_scope(written, |var| path.bound.contains_key(&var))?;
        if let Recursion::Structural(group) = recursion {
            self.check_calls(written, path, group)?;
        }
        let mut substitution = Substitution::default();
        for &var in self.store.free_variables(written) {
            substitution.insert(self.store.variable(var), path.bound[&var].value);
        }
        let refined = self.store.substitute(written, &mut substitution)?;
        if let Recursion::Measured(sites) = recursion {
            let Statement { vars, premises, .. } = &path.equation;
            self.store.keep(vars.len() + WORDS_PER_EQUATION * premises.len())?;
            sites.push(Site { term: refined, equation: path.equation.clone() });
        }
        Ok(BodyTerm { written, refined })
    }

    /// Checks each distinct subterm, including those that come from the term table.
    fn check_calls(&mut self, term: TermId, path: &Path, group: &mut Group) -> Result<()> {
        let mut pending = vec![term];
        let mut seen = HashSet::new();
        while let Some(next) = pending.pop() {
            self.store.spend(2 + self.store.cert[next].args.len())?;
            self.check_call(next, path, group)?;
            for &arg in &self.store.cert[next].args {
                if seen.insert(arg) {
                    pending.push(arg);
                }
            }
        }
        Ok(())
    }

    /// If the root of a term is a function, demands that using it here cannot make a loop.
    fn check_call(&self, term: TermId, path: &Path, group: &mut Group) -> Result<()> {
        let cert = &self.store.cert;
        let node = &cert[term];
        let (Head::Call(callee) | Head::Partial(callee)) = node.head else { return Ok(()) };
        let found = || cert.show_term(term);
        let Some(&decreasing) = group.decreasing.get(&callee) else {
            // A function that is defined later could call this group back.
            return Requirement::DefinedEarlier.demand(cert[callee].has_meaning(), found);
        };
        // A partial application could be completed elsewhere, with an argument of any size.
        Requirement::DefinedEarlier.demand(node.head == Head::Call(callee), found)?;
        group.calls_itself = true;
        let Some(position) = decreasing else {
            return Err(Requirement::SmallerArgument.unmet(found()));
        };
        let smaller = match cert[node.args[position]].head {
            Head::Var(var) => path.bound[&var].size == Size::Smaller,
            _ => false,
        };
        Requirement::SmallerArgument.demand(smaller, found)
    }
}
