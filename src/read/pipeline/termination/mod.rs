//! Keeping the definitions whose recursion is structural, and turning the rest into assumptions.

mod descent;

use rustc_hash::FxHashMap;

use super::builder::{Builder, Fact, body_terms, functions_in};
use crate::graph;
use crate::logic::{Body, Definition, FunId, Head, Op, Origin, Program, Subst, Term};
use crate::read::error::Result;

/// Functions that all reach each other by calls.
pub(super) struct Group {
    pub members: Vec<FunId>,
    /// False only for a single function that does not call itself.
    is_recursive: bool,
}

/// The groups that the functions form by calling each other, callees first. The predicate of a
/// quantifier calls what its body does.
pub(super) fn groups(builder: &Builder, funs: &[FunId]) -> Vec<Group> {
    let places: FxHashMap<_, _> = funs.iter().copied().zip(0..).collect();
    let callees = |&fun: &FunId| -> Vec<usize> {
        let all = functions_in(&builder.program, builder.meaning_of(fun));
        all.filter_map(|callee| places.get(&callee).copied()).collect()
    };
    let edges: Vec<_> = funs.iter().map(callees).collect();
    let group = |members: Vec<usize>| {
        let is_recursive = members.len() > 1 || edges[members[0]].contains(&members[0]);
        Group { members: members.into_iter().map(|place| funs[place]).collect(), is_recursive }
    };
    graph::components(&edges).into_iter().map(group).collect()
}

impl Builder<'_> {
    pub(super) fn settle_recursion(&mut self) -> Result<()> {
        let defined =
            |fun: &FunId| self.program[*fun].definition.is_some() || self.is_predicate(*fun);
        let mut open = vec![self.program.function_ids().filter(defined).collect::<Vec<_>>()];
        while let Some(funs) = open.pop() {
            for Group { members: mut group, is_recursive } in groups(self, &funs) {
                if !is_recursive {
                    continue;
                }
                self.at = self.notes[group[0].index()].at;
                let is_first_order = self.is_first_order(&group)?;
                if is_first_order && self.make_structural(&group)? {
                    continue;
                }
                let is_reshaped = is_first_order
                    && (self.split_choices(&group)? || self.inline_wrapper(&mut group)?);
                if !is_reshaped {
                    self.constrain_some(&mut group)?;
                }
                open.push(group);
            }
        }
        // The equations of a defined function are in its definition, or else are hints.
        for (index, fact) in self.facts.iter_mut().enumerate() {
            if let Some(fun) = fact.defines.take_if(|fun| self.program[*fun].definition.is_some()) {
                fact.absorbed = self.notes[fun.index()].equations.binary_search(&index).is_ok();
            }
        }
        Ok(())
    }

    /// Whether the group only calls its members, outside any quantifier, and never passes one on.
    fn is_first_order(&mut self, group: &[FunId]) -> Result<bool> {
        if group.iter().any(|&fun| self.is_predicate(fun)) {
            return Ok(false);
        }
        let terms = group.iter().flat_map(|&fun| body_terms(&self.program, fun));
        let terms = self.program.subterms(terms);
        self.spend(terms.len())?;
        let escapes = |&term: &Term| match self.program.head(term) {
            Head::Partial(fun) => group.contains(&fun),
            _ => false,
        };
        Ok(!terms.iter().any(escapes))
    }

    /// Turns the group's calls `f (if c then x else y)` into `if c then f x else f y`, and says
    /// whether there was one.
    fn split_choices(&mut self, group: &[FunId]) -> Result<bool> {
        let mut found = false;
        let mut split = |program: &mut Program, call| {
            let callee = program.as_call(call).filter(|fun| group.contains(fun))?;
            let mut args = program.args_owned(call);
            let is_part = |&term: &Term| {
                program.as_var(term).is_some() && !program.ctors_of(program.sort(term)).is_empty()
            };
            let place = args.iter().position(|&arg| {
                program.head(arg) == Head::Op(Op::Ite) && program.args(arg)[1..].iter().all(is_part)
            })?;
            let mut choice = program.args_owned(args[place]);
            for branch in &mut choice[1..] {
                args[place] = *branch;
                *branch = program.call(callee, &args);
            }
            found = true;
            Some(program.op(Op::Ite, &choice))
        };
        for &fun in group {
            self.walk(fun, &mut |builder, term, _| {
                builder.rewrite(term, |program, call| split(program, call).unwrap_or(call))
            })?;
        }
        Ok(found)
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
        let Some((wrapper, params, body)) = wrappers.min_by_key(|&(_, _, body)| program.size(body))
        else {
            return Ok(false);
        };
        let params = params.clone();
        let size = program.subterms([body]).len();
        group.retain(|&fun| fun != wrapper);
        for &fun in group.iter() {
            self.walk(fun, &mut |builder, term, _| {
                let calls =
                    functions_in(&builder.program, [term]).filter(|&f| f == wrapper).count();
                builder.spend(calls.saturating_mul(size))?;
                builder.rewrite(term, |program, call| {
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
            let at = notes.at;
            let mut name = None;
            match notes.equations[..] {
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
