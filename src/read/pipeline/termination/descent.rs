//! The search for a parameter of each function of a group that every call makes smaller.

use crate::logic::{Args, Body, FunId, Program, Term, VarId};
use crate::read::error::Result;
use crate::read::pipeline::builder::{Builder, Matched, pattern_of};

/// A variable that is a proper part of a parameter.
#[derive(Clone, Copy)]
struct Part {
    var: VarId,
    /// The parameter's position.
    param: usize,
}

/// What the matches on the way to a node of a tree say about its variables.
#[derive(Clone, Default)]
pub(super) struct Path {
    parts: Vec<Part>,
    patterns: Vec<Matched>,
}

impl Path {
    /// Whether `term` is the variable `var`, or rebuilds its pattern.
    fn equals(&self, program: &Program, term: Term, var: Term) -> bool {
        term == var
            || pattern_of(var, &self.patterns).is_some_and(|pattern| {
                let mut pairs = program.args(term).iter().zip(program.args(pattern));
                program.head(term) == program.head(pattern)
                    && pairs.all(|(&arg, &field)| self.equals(program, arg, field))
            })
    }

    /// The variable that is a proper part of the parameter at `param` and equals `term`.
    fn part(&self, program: &mut Program, term: Term, param: usize) -> Option<Term> {
        let parts = self.parts.iter().filter(|part| part.param == param);
        let parts: Args = parts.map(|part| program.var(part.var)).collect();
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
    descents: Vec<Descent>,
}

/// A call passes a proper part of the caller's parameter at `from` to the callee's at `to`.
struct Descent {
    from: usize,
    to: usize,
}

impl Builder<'_> {
    /// Passes every term of a function's tree, from left to right, through `change`.
    pub(super) fn walk(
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
            let part = path.parts.iter().find(|part| part.var == var).map(|part| part.param);
            part.or_else(|| params.iter().position(|&param| param == var))
        });
        let ctors = self.program.ctors_of(self.program.sort(*subject)).to_vec();
        for (ctor, (fields, arm)) in ctors.into_iter().zip(arms) {
            let outer = path.parts.len();
            if let Some(param) = root {
                path.parts.extend(fields.iter().map(|&var| Part { var, param }));
            }
            let pattern = self.program.pattern(ctor, fields);
            path.patterns.push(Matched { subject: *subject, pattern });
            self.walk_tree(arm, params, path, change)?;
            path.patterns.pop();
            path.parts.truncate(outer);
        }
        Ok(())
    }

    /// Looks for a decreasing parameter for each member, and records them if there are such.
    pub(super) fn make_structural(&mut self, group: &[FunId]) -> Result<bool> {
        let place = |program: &Program, term| group.binary_search(&program.as_call(term)?).ok();
        let mut calls = Vec::new();
        let mut candidates = Vec::new();
        // Whether a call passes a part by building its pattern again.
        let mut rebuilds = false;
        for (caller, &fun) in group.iter().enumerate() {
            let mut matched = Vec::new();
            self.walk(fun, &mut |builder, term, path| {
                for &Part { param, .. } in &path.parts {
                    if !matched.contains(&param) {
                        matched.push(param);
                    }
                }
                for call in builder.program.subterms([term]) {
                    let Some(callee) = place(&builder.program, call) else { continue };
                    let mut descents = Vec::new();
                    for (position, arg) in builder.program.args_owned(call).into_iter().enumerate()
                    {
                        builder.spend(matched.len() * path.parts.len())?;
                        for &param in &matched {
                            if let Some(part) = path.part(&mut builder.program, arg, param) {
                                rebuilds |= part != arg;
                                descents.push(Descent { from: param, to: position });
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
                self.walk(fun, &mut |builder, term, path| {
                    builder.rewrite(term, |program, call| {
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

    /// Extends `chosen` to a parameter of each member, such that every call descends on them.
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
                call.descents.iter().any(|&Descent { from, to }| {
                    allows(call.caller, from) && allows(call.callee, to)
                })
            };
            if calls.iter().all(possible) && self.choose(candidates, calls, chosen)? {
                return Ok(true);
            }
            chosen.pop();
        }
        Ok(false)
    }
}
