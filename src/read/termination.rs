//! Keeping the definitions whose recursion is structural, and turning the rest into assumptions.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Fact, body_terms, functions_in};
use super::error::Result;
use super::graph;
use crate::logic::{Body, Definition, FunId, Head, Origin, Program, Subst, Term, VarId};

/// The groups that the functions form by calling each other, callees first, each with whether it
/// is recursive.
pub(super) fn groups(program: &Program, funs: &[FunId]) -> Vec<(Vec<FunId>, bool)> {
    let places: FxHashMap<_, _> = funs.iter().copied().zip(0..).collect();
    let callees = |&fun: &FunId| -> Vec<usize> {
        let all = functions_in(program, body_terms(program, fun));
        all.filter_map(|callee| places.get(&callee).copied()).collect()
    };
    let edges: Vec<_> = funs.iter().map(callees).collect();
    let group = |members: Vec<usize>| {
        let recursive = members.len() > 1 || edges[members[0]].contains(&members[0]);
        (members.into_iter().map(|place| funs[place]).collect(), recursive)
    };
    graph::components(&edges).into_iter().map(group).collect()
}

/// What the matches on the way to a node of a tree say about its variables.
#[derive(Clone, Default)]
struct Path {
    /// Each variable that is a proper part of a parameter, with that parameter's position.
    parts: Vec<(VarId, usize)>,
    /// Each matched variable with its pattern.
    patterns: Vec<(Term, Term)>,
}

impl Path {
    /// Whether `term` is the variable `var`, or rebuilds its pattern.
    fn equals(&self, program: &Program, term: Term, var: Term) -> bool {
        term == var
            || self.patterns.iter().find(|step| step.0 == var).is_some_and(|&(_, pattern)| {
                let mut pairs = program.args(term).iter().zip(program.args(pattern));
                program.head(term) == program.head(pattern)
                    && pairs.all(|(&arg, &field)| self.equals(program, arg, field))
            })
    }

    /// The variable that is a proper part of the parameter at `param` and equals `term`.
    fn part(&self, program: &mut Program, term: Term, param: usize) -> Option<Term> {
        let parts = self.parts.iter().filter(|part| part.1 == param);
        let parts: crate::logic::Args = parts.map(|part| program.var(part.0)).collect();
        if parts.contains(&term) {
            return Some(term);
        }
        program.as_ctor(term)?;
        parts.into_iter().find(|&part| self.equals(program, term, part))
    }
}

/// A call inside a group, between members given by their places in it.
struct Call {
    caller: usize,
    callee: usize,
    /// The pairs of a caller's and a callee's parameter between which the call descends.
    descents: Vec<(usize, usize)>,
}

impl Draft<'_> {
    pub(super) fn settle_recursion(&mut self) -> Result<()> {
        let defined = |fun: &FunId| self.program[*fun].definition.is_some();
        let mut open = vec![self.program.function_ids().filter(defined).collect::<Vec<_>>()];
        while let Some(funs) = open.pop() {
            for (mut group, _) in groups(&self.program, &funs).into_iter().filter(|group| group.1) {
                self.at = self.notes[group[0].index()].at;
                let terms = group.iter().flat_map(|&fun| body_terms(&self.program, fun));
                let terms = self.program.subterms(terms);
                self.spend(terms.len())?;
                let escapes = |&term: &Term| matches!(self.program.head(term), Head::Partial(f) if group.contains(&f));
                let first_order = !terms.iter().any(escapes);
                if first_order && self.make_structural(&group)? {
                    continue;
                }
                if !(first_order && self.inline_wrapper(&mut group)?) {
                    self.constrain_some(&mut group)?;
                }
                open.push(group);
            }
        }
        // The equations of a defined function are in its definition, or else are hints.
        for (index, fact) in self.facts.iter_mut().enumerate() {
            if let Some(fun) = fact.defines.take_if(|fun| self.program[*fun].definition.is_some()) {
                fact.absorbed = self.notes[fun.index()].run.binary_search(&index).is_ok();
            }
        }
        Ok(())
    }

    /// Passes every term of a function's tree, from left to right, through `change`.
    fn walk(
        &mut self,
        fun: FunId,
        change: &mut impl FnMut(&mut Self, Term, &Path) -> Result<Term>,
    ) -> Result<()> {
        let Some(mut definition) = self.program[fun].definition.take() else { return Ok(()) };
        self.walk_tree(&mut definition.body, &definition.params, &mut Path::default(), change)?;
        self.program[fun].definition = Some(definition);
        Ok(())
    }

    fn walk_tree(
        &mut self,
        body: &mut Body,
        params: &[VarId],
        path: &mut Path,
        change: &mut impl FnMut(&mut Self, Term, &Path) -> Result<Term>,
    ) -> Result<()> {
        let (Body::Leaf(term) | Body::Match(term, _)) = body;
        let var = self.program.as_var(*term);
        *term = change(self, *term, path)?;
        let Body::Match(subject, arms) = body else { return Ok(()) };
        let root = var.and_then(|var| {
            let part = path.parts.iter().find(|part| part.0 == var).map(|part| part.1);
            part.or_else(|| params.iter().position(|&param| param == var))
        });
        let ctors = self.program.ctors_of(self.program.sort(*subject)).to_vec();
        for (ctor, (fields, arm)) in ctors.into_iter().zip(arms) {
            let outer = path.parts.len();
            path.parts.extend(fields.iter().filter_map(|&field| Some((field, root?))));
            path.patterns.push((*subject, self.program.pattern(ctor, fields)));
            self.walk_tree(arm, params, path, change)?;
            path.patterns.pop();
            path.parts.truncate(outer);
        }
        Ok(())
    }

    /// Looks for a decreasing parameter for each member, and records them if there are such.
    fn make_structural(&mut self, group: &[FunId]) -> Result<bool> {
        let place = |program: &Program, term| group.binary_search(&program.as_call(term)?).ok();
        let (mut calls, mut candidates, mut rebuilds) = (Vec::new(), Vec::new(), false);
        for (caller, &fun) in group.iter().enumerate() {
            let mut matched = Vec::new();
            self.walk(fun, &mut |draft, term, path| {
                for &(_, param) in &path.parts {
                    if !matched.contains(&param) {
                        matched.push(param);
                    }
                }
                for call in draft.program.subterms([term]) {
                    let Some(callee) = place(&draft.program, call) else { continue };
                    let mut descents = Vec::new();
                    for (position, arg) in draft.program.args_owned(call).into_iter().enumerate() {
                        draft.spend(matched.len() * path.parts.len())?;
                        for &param in &matched {
                            if let Some(part) = path.part(&mut draft.program, arg, param) {
                                rebuilds |= part != arg;
                                descents.push((param, position));
                            }
                        }
                    }
                    calls.push(Call { caller, callee, descents });
                }
                Ok(term)
            })?;
            // The outermost match comes first even if its first arms bind nothing.
            let first = self.program[fun].definition.as_ref().and_then(|d| match d.body {
                Body::Match(term, _) => {
                    d.params.iter().position(|&p| self.program.as_var(term) == Some(p))
                }
                Body::Leaf(_) => None,
            });
            matched.sort_by_key(|&param| Some(param) != first);
            candidates.push(matched);
        }
        let mut chosen = Vec::new();
        if !self.choose(&candidates, &calls, &mut chosen)? {
            return Ok(false);
        }
        for (&fun, &decreasing) in group.iter().zip(&chosen) {
            if rebuilds {
                self.walk(fun, &mut |draft, term, path| {
                    draft.rewrite(term, |program, call| {
                        let Some(callee) = place(program, call) else { return call };
                        let mut args = program.args_owned(call);
                        let arg = &mut args[chosen[callee]];
                        *arg = path.part(program, *arg, decreasing).unwrap_or(*arg);
                        program.call(group[callee], &args)
                    })
                })?;
            }
            if let Some(definition) = &mut self.program[fun].definition {
                definition.decreasing = Some(decreasing);
            }
        }
        Ok(true)
    }

    fn choose(
        &mut self,
        candidates: &[Vec<usize>],
        calls: &[Call],
        chosen: &mut Vec<usize>,
    ) -> Result<bool> {
        let Some(options) = candidates.get(chosen.len()) else { return Ok(true) };
        for &option in options {
            self.spend(calls.len())?;
            chosen.push(option);
            let allows = |member: usize, param| chosen.get(member).is_none_or(|&own| own == param);
            let possible = |call: &Call| {
                call.descents
                    .iter()
                    .any(|&(from, to)| allows(call.caller, from) && allows(call.callee, to))
            };
            if calls.iter().all(possible) && self.choose(candidates, calls, chosen)? {
                return Ok(true);
            }
            chosen.pop();
        }
        Ok(false)
    }

    /// Takes out of the group its smallest member that neither matches nor calls itself, by
    /// putting its body in the place of the others' calls of it.
    fn inline_wrapper(&mut self, group: &mut Vec<FunId>) -> Result<bool> {
        let program = &self.program;
        let wrappers = group.iter().filter_map(|&fun| match &program[fun].definition {
            Some(Definition { params, body: Body::Leaf(body), .. }) => {
                functions_in(program, [*body])
                    .all(|other| other != fun)
                    .then_some((fun, params, *body))
            }
            _ => None,
        });
        let Some((wrapper, params, body)) = wrappers.min_by_key(|w| program.size(w.2)) else {
            return Ok(false);
        };
        let (params, size) = (params.clone(), program.subterms([body]).len());
        group.retain(|&fun| fun != wrapper);
        for &fun in group.iter() {
            self.walk(fun, &mut |draft, term, _| {
                let calls = functions_in(&draft.program, [term]).filter(|&f| f == wrapper).count();
                draft.spend(calls.saturating_mul(size))?;
                draft.rewrite(term, |program, call| {
                    if program.as_call(call) != Some(wrapper) {
                        return call;
                    }
                    program.substitute(body, &Subst::zip(&params, program.args(call)))
                })
            })?;
        }
        Ok(true)
    }

    /// Takes the query's functions out of the group and gives up their definitions. What the
    /// reader lifted out of them can then be defined.
    fn constrain_some(&mut self, group: &mut Vec<FunId>) -> Result<()> {
        let from_query = |fun: &FunId| self.program[*fun].origin == Origin::Query;
        let any = group.iter().any(from_query);
        let (given_up, rest): (Vec<_>, _) = group.iter().partition(|fun| !any || from_query(fun));
        *group = rest;
        for fun in given_up {
            let Some(Definition { params, body, .. }) = self.program[fun].definition.take() else {
                continue;
            };
            let notes = &self.notes[fun.index()];
            let (at, mut name) = (notes.at, None);
            match notes.run[..] {
                [] => {}
                [only] if matches!(body, Body::Match(..)) => {
                    self.facts[only].absorbed = true;
                    name = self.facts[only].name;
                }
                _ => continue,
            }
            self.spend(body.terms().len() * tree_depth(&body))?;
            for statement in self.program.leaf_equations(fun, &params, &body) {
                self.facts.push(Fact { defines: Some(fun), ..Fact::new(name, at, statement) });
            }
        }
        Ok(())
    }
}

fn tree_depth(body: &Body) -> usize {
    let Body::Match(_, arms) = body else { return 0 };
    1 + arms.iter().map(|(_, arm)| tree_depth(arm)).max().unwrap_or(0)
}
