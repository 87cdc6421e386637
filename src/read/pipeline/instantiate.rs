//! One sort or function of the program for each type at which a declaration is used.

use rustc_hash::FxHashSet;

use super::builder::{Builder, Role};
use super::infer::typed::{Claim, FunIx};
use super::infer::types::{Former, Fuel, Node, Ty};
use super::instances::{Instance, SortOrigin, TypeEnv, sort_of};
use crate::graph;
use crate::logic::{CtorId, FunId, FunSpelling, Sort, SortId};
use crate::read::error::{Cause, Result};
use crate::read::limits;
use crate::read::names::{Names, Wanted};
use crate::read::surface::Name;

/// Past the limit on sorts, type arguments nested deeper than this point to polymorphic recursion.
const SUSPICIOUS_DEPTH: usize = 2;

impl Builder<'_> {
    /// The sort of a type. A variable that nothing constrains is `Int`.
    pub(super) fn sort(&mut self, ty: Ty, env: &[(Ty, SortId)]) -> Result<SortId> {
        self.sort_within(ty, env, &mut Fuel::full())
    }

    fn sort_within(&mut self, ty: Ty, env: &[(Ty, SortId)], fuel: &mut Fuel) -> Result<SortId> {
        fuel.burn().map_err(|oversized| oversized.at(self.at))?;
        self.spend(1)?;
        match self.module.types.find(ty) {
            (_, Node::Apply(former, args)) => {
                let args = args.iter().map(|&arg| self.sort_within(arg, env, fuel));
                let args = args.collect::<Result<_>>()?;
                self.sort_instance(*former, args)
            }
            (var, _) => Ok(sort_of(var, env).unwrap_or(SortId::INT)),
        }
    }

    fn sort_instance(&mut self, former: Former, args: Vec<SortId>) -> Result<SortId> {
        let key = (former, args);
        if let Some(&sort) = self.instances.sorts.get(&key) {
            return Ok(sort);
        }
        let (_, args) = key;
        let origins = &self.instances.origins;
        let depth = args.iter().filter_map(|arg| origins.get(arg)).map(|o| o.depth + 1).max();
        let depth = depth.unwrap_or(0);
        if depth > limits::SORT_DEPTH || (origins.len() > limits::SORTS && depth > SUSPICIOUS_DEPTH)
        {
            let what = "polymorphic recursion (the types in use here grow without end)";
            return Err(Cause::unsupported(what).at(self.at));
        }
        if origins.len() > limits::SORTS {
            return Err(Cause::TooLarge("the number of sorts").at(self.at));
        }
        let module = self.module;
        let Former::Sort(index) = former else {
            let mut params = args.clone();
            let result = params.pop().unwrap_or(SortId::INT);
            let sort = self.program.function_sort(params, result);
            self.instances.record(former, args, depth, sort);
            return Ok(sort);
        };
        let decl = &module.sorts[index.index()];
        let sort = if decl.ctors.is_empty() {
            self.program.add_unknown_sort(decl.name.text.into())
        } else {
            self.program.add_datatype(decl.name.text.into())
        };
        let env: TypeEnv = decl.vars.iter().copied().zip(args.iter().copied()).collect();
        self.instances.record(former, args, depth, sort);
        for ctor in &module.ctors[decl.ctors.clone()] {
            let fields =
                ctor.fields.iter().map(|&ty| self.sort(ty, &env)).collect::<Result<_>>()?;
            self.program.add_ctor(sort, ctor.name.into(), fields);
        }
        Ok(sort)
    }

    /// The instance of a function. Its body is lowered later, in the order of `instances`.
    pub(super) fn function(&mut self, index: FunIx, type_args: Vec<SortId>) -> Result<FunId> {
        let key = (index, type_args.clone());
        if let Some(&fun) = self.instances.function_ids.get(&key) {
            return Ok(fun);
        }
        let decl = &self.module.functions[index.index()];
        let env: TypeEnv = decl.vars.iter().copied().zip(type_args.iter().copied()).collect();
        let params = decl.params.iter().map(|p| self.sort(p.ty, &env)).collect::<Result<_>>()?;
        let result = self.sort(decl.result, &env)?;
        let role = if decl.body.is_some() { Role::Written } else { Role::Declared };
        let fun = self.add_function(decl.name.text.into(), params, result, role);
        self.notes[fun.index()].at = decl.name.at;
        self.notes[fun.index()].type_args = type_args;
        self.notes[fun.index()].spelling = Some(FunSpelling::Named(self.written_function(index)));
        self.instances.function_ids.insert(key, fun);
        self.instances.functions.push(Instance { decl: index, fun });
        Ok(fun)
    }

    /// An unknown sort for each type variable of a goal. Goals share the sorts of one name, so
    /// that an earlier goal can serve a later one.
    pub(super) fn goal_env(&mut self, goal: &Claim) -> TypeEnv {
        let types = &self.module.types;
        let wanted = goal.vars.iter().map(|&var| Wanted::written_or(types.param_name(var), "a"));
        let names = Names::default().claim_all(wanted.collect());
        let sorts = names.into_iter().map(|name| {
            let known = self.instances.type_variables.entry(name);
            let sort =
                *known.or_insert_with_key(|name| self.program.add_unknown_sort(name.clone()));
            self.instances
                .origins
                .insert(sort, SortOrigin { former: None, args: vec![], depth: 0 });
            sort
        });
        goal.vars.iter().copied().zip(sorts).collect()
    }

    /// The instances of a polymorphic assertion at which it speaks of a function in use.
    pub(super) fn assertion_envs(&mut self, claim: &Claim) -> Result<Vec<TypeEnv>> {
        self.spend(claim.uses.len().saturating_mul(self.instances.functions.len()))?;
        let mut envs = Vec::new();
        for (used, types) in &claim.uses {
            for instance in self.instances.functions.iter().filter(|known| known.decl == *used) {
                let mut env = TypeEnv::new();
                let mut pairs = types.iter().zip(&self.notes[instance.fun.index()].type_args);
                if pairs.all(|(&ty, &sort)| self.fits(ty, sort, &mut env, &mut Fuel::full()))
                    && claim.vars.iter().all(|&var| sort_of(var, &env).is_some())
                {
                    env.sort_unstable();
                    envs.push(env);
                }
            }
        }
        envs.sort_unstable();
        envs.dedup();
        Ok(envs)
    }

    /// Whether the sort is an instance of the type. Binds the variables that it takes for that.
    fn fits(&self, ty: Ty, sort: SortId, env: &mut TypeEnv, fuel: &mut Fuel) -> bool {
        match self.module.types.find(ty) {
            _ if fuel.burn().is_err() => false,
            (_, Node::Apply(former, args)) => {
                self.instances.origins.get(&sort).is_some_and(|found| {
                    found.former == Some(*former)
                        && found.args.len() == args.len()
                        && args.iter().zip(&found.args).all(|(&t, &s)| self.fits(t, s, env, fuel))
                })
            }
            (var, _) => match sort_of(var, env) {
                Some(bound) => bound == sort,
                None => {
                    env.push((var, sort));
                    true
                }
            },
        }
    }

    /// The sorts that occur directly in values of this one.
    fn parts(&self, sort: SortId) -> Vec<SortId> {
        if let Sort::Function { params, result } = &self.program[sort] {
            return params.iter().chain([result]).copied().collect();
        }
        let ctors = self.program.ctors_of(sort).iter();
        ctors.flat_map(|&ctor| self.program[ctor].fields.iter().copied()).collect()
    }

    pub(super) fn holds_function(&mut self, sort: SortId) -> bool {
        let mut seen = FxHashSet::default();
        let mut open = vec![sort];
        while let Some(sort) = open.pop() {
            self.work += 1;
            match self.program[sort] {
                Sort::Function { .. } => return true,
                Sort::Data { .. } if seen.insert(sort) => open.extend(self.parts(sort)),
                _ => {}
            }
        }
        false
    }

    fn declared_name(&self, sort: SortId) -> Option<Name<'_>> {
        let Some(Former::Sort(index)) = self.instances.origins.get(&sort)?.former else {
            return None;
        };
        Some(self.module.sorts[index.index()].name)
    }

    /// Refuses datatypes without a value, and those that recur through a function sort.
    pub(super) fn check_datatypes(&self) -> Result<()> {
        let program = &self.program;
        let parts = |sort| self.parts(sort).into_iter().map(SortId::index).collect();
        let edges: Vec<_> = program.sort_ids().map(parts).collect();
        let mut inhabited = vec![false; edges.len()];
        for group in graph::components(&edges) {
            let mut open: Vec<_> = group.into_iter().map(SortId::new).collect();
            let functional =
                open.iter().any(|&sort| matches!(program[sort], Sort::Function { .. }));
            if functional && let Some(name) = open.iter().find_map(|&s| self.declared_name(s)) {
                return Err(
                    Cause::unsupported("a datatype that recurs through a function").at(name.at)
                );
            }
            // Drop the sorts that have a value, until a round finds none.
            loop {
                let before = open.len();
                open.retain(|&sort| {
                    let ctors = program.ctors_of(sort);
                    let builds =
                        |&ctor: &CtorId| program[ctor].fields.iter().all(|f| inhabited[f.index()]);
                    let found = ctors.is_empty() || ctors.iter().any(builds);
                    inhabited[sort.index()] = found;
                    !found
                });
                if open.len() == before {
                    break;
                }
            }
            if let Some(name) = open.iter().find_map(|&sort| self.declared_name(sort)) {
                return Err(Cause::EmptyDatatype(name.text.into()).at(name.at));
            }
        }
        Ok(())
    }
}
