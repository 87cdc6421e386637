//! The search for a parameter of each function of a group that every call makes smaller.

use crate::logic::{Args, Body, FunId, Program, Term, VarId};
use crate::read::builder::Builder;
use crate::read::error::Result;

/// What the matches on the way to a node of a tree say about its variables.
#[derive(Clone, Default)]
pub(super) struct Path {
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
        let parts: Args = parts.map(|part| program.var(part.0)).collect();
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
    pub(super) fn make_structural(&mut self, group: &[FunId]) -> Result<bool> {
        let place = |program: &Program, term| group.binary_search(&program.as_call(term)?).ok();
        let (mut calls, mut candidates, mut rebuilds) = (Vec::new(), Vec::new(), false);
        for (caller, &fun) in group.iter().enumerate() {
            let mut matched = Vec::new();
            self.walk(fun, &mut |builder, term, path| {
                for &(_, param) in &path.parts {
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
}
