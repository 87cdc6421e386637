//! One sort or function of the program for each type at which a declaration is used.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, Role};
use super::error::{Cause, Result};
use super::infer::typed::{Claim, FunIx};
use super::infer::types::{Former, Fuel, Node, SortIx, Ty};
use super::limits;
use super::names::Names;
use super::surface::Pos;
use crate::graph;
use crate::logic::{CtorId, FunId, FunSpelling, Sort, SortId};

/// The sort that each type variable stands for.
pub(super) type TypeEnv = Vec<(Ty, SortId)>;

/// Where a sort of the program came from.
#[derive(Clone)]
pub(super) struct SortOrigin {
    /// `None` for a goal's type variable.
    pub former: Option<Former>,
    pub args: Vec<SortId>,
    depth: usize,
}

pub(super) struct Instances {
    sorts: FxHashMap<(Former, Vec<SortId>), SortId>,
    pub origins: FxHashMap<SortId, SortOrigin>,
    type_variables: FxHashMap<String, SortId>,
    function_ids: FxHashMap<(FunIx, Vec<SortId>), FunId>,
    /// Every instance of a function, oldest first.
    pub functions: Vec<(FunIx, FunId)>,
}

impl Instances {
    pub(super) fn new() -> Self {
        let mut instances = Instances {
            sorts: FxHashMap::default(),
            origins: FxHashMap::default(),
            type_variables: FxHashMap::default(),
            function_ids: FxHashMap::default(),
            functions: Vec::new(),
        };
        for sort in [SortId::BOOL, SortId::INT] {
            instances.record(Former::Sort(SortIx::new(sort.index())), Vec::new(), 0, sort);
        }
        instances
    }

    fn record(&mut self, former: Former, args: Vec<SortId>, depth: usize, sort: SortId) {
        self.sorts.insert((former, args.clone()), sort);
        self.origins.insert(sort, SortOrigin { former: Some(former), args, depth });
    }
}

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
            (var, _) => {
                Ok(env.iter().find(|pair| pair.0 == var).map_or(SortId::INT, |pair| pair.1))
            }
        }
    }

    fn sort_instance(&mut self, former: Former, args: Vec<SortId>) -> Result<SortId> {
        let key = (former, args);
        if let Some(&sort) = self.instances.sorts.get(&key) {
            return Ok(sort);
        }
        let (args, origins) = (key.1, &self.instances.origins);
        let depth = args.iter().filter_map(|arg| origins.get(arg)).map(|o| o.depth + 1).max();
        let depth = depth.unwrap_or(0);
        if depth > limits::SORT_DEPTH || (origins.len() > limits::SORTS && depth > 2) {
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
        let key = (index, type_args);
        if let Some(&fun) = self.instances.function_ids.get(&key) {
            return Ok(fun);
        }
        let decl = &self.module.functions[index.index()];
        let env: TypeEnv = decl.vars.iter().copied().zip(key.1.iter().copied()).collect();
        let params = decl.params.iter().map(|p| self.sort(p.ty, &env)).collect::<Result<_>>()?;
        let result = self.sort(decl.result, &env)?;
        let role = if decl.body.is_some() { Role::Written } else { Role::Declared };
        let fun = self.add_function(decl.name.text.into(), params, result, role);
        self.notes[fun.index()].at = decl.name.at;
        self.notes[fun.index()].type_args.clone_from(&key.1);
        self.notes[fun.index()].spelling = Some(FunSpelling::Named(self.written_function(index)));
        self.instances.function_ids.insert(key, fun);
        self.instances.functions.push((index, fun));
        Ok(fun)
    }

    /// An unknown sort for each type variable of a goal. Goals share the sorts of one name, so
    /// that an earlier goal can serve a later one.
    pub(super) fn goal_env(&mut self, goal: &Claim) -> TypeEnv {
        let types = &self.module.types;
        let written =
            |var| if let Node::Param(name) = types.find(var).1 { Some(*name) } else { None };
        let mut taken = Names::default();
        let mut names: Vec<_> = (goal.vars.iter().map(|&var| written(var)))
            .map(|name| (name.unwrap_or("a").to_owned(), name.is_some()))
            .collect();
        taken.claim_all(&mut names);
        let sorts = names.into_iter().map(|(name, _)| {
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
            for (_, fun) in self.instances.functions.iter().filter(|(index, _)| index == used) {
                let mut env = TypeEnv::new();
                let mut pairs = types.iter().zip(&self.notes[fun.index()].type_args);
                if pairs.all(|(&ty, &sort)| self.fits(ty, sort, &mut env, &mut Fuel::full()))
                    && claim.vars.iter().all(|var| env.iter().any(|pair| pair.0 == *var))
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
            (var, _) => match env.iter().find(|pair| pair.0 == var) {
                Some(pair) => pair.1 == sort,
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
        let (mut seen, mut open) = (FxHashSet::default(), vec![sort]);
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

    fn declared_at(&self, sort: SortId) -> Option<(&str, Pos)> {
        let Some(Former::Sort(index)) = self.instances.origins.get(&sort)?.former else {
            return None;
        };
        let name = self.module.sorts[index.index()].name;
        Some((name.text, name.at))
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
            if functional && let Some((_, at)) = open.iter().find_map(|&s| self.declared_at(s)) {
                return Err(Cause::unsupported("a datatype that recurs through a function").at(at));
            }
            let mut before = usize::MAX;
            while std::mem::replace(&mut before, open.len()) != open.len() {
                open.retain(|&sort| {
                    let ctors = program.ctors_of(sort);
                    let builds =
                        |&ctor: &CtorId| program[ctor].fields.iter().all(|f| inhabited[f.index()]);
                    let found = ctors.is_empty() || ctors.iter().any(builds);
                    inhabited[sort.index()] = found;
                    !found
                });
            }
            if let Some((name, at)) = open.iter().find_map(|&sort| self.declared_at(sort)) {
                return Err(Cause::EmptyDatatype(name.into()).at(at));
            }
        }
        Ok(())
    }
}
