//! The functions of the query. Each is a closed term: a constant at its types, a `fun` or a `fix`
//! with the variables that it captures as its first parameters, or a constant specialised to a
//! function.

use super::builtins::{CORE_REFLECT, REFLECT, SUMBOOL};
use super::reduce::{
    UNUSED, abstracted, apply, beta, eta, free_variables, spine, substitute, substitute_all, walk,
};
use super::text::{call, is_function_sort};
use super::typing::under_parameters;
use super::{Outcome, Parameter, Role, Scope, Translator, unsupported};
use crate::coq::dictionary::{Symbol, SymbolKind};
use crate::coq::gallina::syntax::{Binder, Declaration, Name, Recursive, Term, Universe};

/// A function of the query, as Coq has it.
#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub name: String,
    /// It binds the parameters.
    pub scope: Scope,
    /// The call with the parameters as its arguments.
    pub applied: Term,
    pub params: Vec<Parameter>,
    pub result: Term,
}

/// A call, taken apart into a function and the values that it is passed.
struct Split {
    binders: Vec<Binder>,
    applied: Term,
    result: Term,
    /// For the first binders. A partial application has too few.
    values: Vec<Term>,
}

impl Split {
    fn closed(&self) -> Term {
        eta(&abstracted(&self.binders, self.applied.clone()))
    }
}

/// Which functions among the arguments become part of the function that is called.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Specialise {
    /// Those that decide a proposition, whose type no sort can tell, and those through which a
    /// recursion passes, which is then mutual and structural.
    WhereNeeded,
    /// All that are not variables.
    Everywhere,
}

/// The body of one function of a `fix`, with `members` for the names of the group.
fn unrolled(group: &[Recursive], chosen: usize, members: Vec<Term>) -> Option<Term> {
    let function = group.get(chosen)?;
    let names = group.iter().map(|member| member.name.clone());
    let body = abstracted(&function.params, function.body.clone());
    Some(substitute_all(&body, names.zip(members).collect()))
}

impl Translator<'_> {
    /// A call of the instance that `head` has at these arguments, or its partial application.
    pub(super) fn instance_call(
        &mut self,
        head: &Term,
        args: &[Term],
        scope: &Scope,
    ) -> Outcome<String> {
        let mut split = self.split(head, args, scope, Specialise::WhereNeeded)?;
        let mut values = self.terms(&split.values, scope)?;
        // Where a definition has a specialised copy, a statement must speak of the same one.
        if self.state.has_specialised {
            let special = self.split(head, args, scope, Specialise::Everywhere)?;
            let key = self.key(&special.closed())?;
            if special.applied != split.applied && self.state.functions.contains_key(&key) {
                values = self.terms(&special.values, scope)?;
                split = special;
            }
        }
        let name = self.instance(&split)?;
        if values.len() == split.binders.len() {
            return Ok(call(&name, &values));
        }
        let params = self.parameters(&split.binders, &mut Scope::default())?;
        self.closure(&name, &params, &values, &apply(head.clone(), args), scope)
    }

    fn parameters(&mut self, binders: &[Binder], scope: &mut Scope) -> Outcome<Vec<Parameter>> {
        binders.iter().filter_map(|binder| self.bind(scope, binder).transpose()).collect()
    }

    fn split(
        &mut self,
        head: &Term,
        args: &[Term],
        scope: &Scope,
        specialise: Specialise,
    ) -> Outcome<Split> {
        let fixed = self.fixed_arguments(head, args, scope, specialise)?;
        let mut inner = Scope::default();
        let mut binders = Vec::new();
        let mut values = Vec::new();
        let kept: Vec<Term> = fixed.iter().flatten().cloned().collect();
        for name in free_variables(&apply(head.clone(), &kept)) {
            let Some(ty) = scope.type_of(&name) else { continue };
            let binder = Binder { name: name.clone(), ty: ty.clone() };
            if self.role(ty, scope)? == Role::Value {
                binders.push(binder.clone());
                values.push(Term::Local(name));
            }
            inner.push(binder);
        }

        let mut ty = self.type_of(head, scope)?;
        let mut written_names = self.parameter_names(head)?.into_iter();
        let mut passed = Vec::new();
        while let Term::Forall(binder, rest) = self.head_normal(&ty)? {
            let wanted = written_names.next().unwrap_or_else(|| binder.name.clone());
            let arg = if let Some(Some(arg)) = fixed.get(passed.len()) {
                arg.clone()
            } else {
                match self.role(&binder.ty, &inner)? {
                    Role::Type => return unsupported("a polymorphic function as a value"),
                    Role::Proof => Term::Local(UNUSED.into()),
                    Role::Value => {
                        let name = self.fresh_variable(&wanted, &inner);
                        let param = Binder { name: name.clone(), ty: binder.ty.clone() };
                        inner.push(param.clone());
                        binders.push(param);
                        values.extend(args.get(passed.len()).cloned());
                        Term::Local(name)
                    }
                }
            };
            ty = substitute(&rest, &binder.name, &arg);
            passed.push(arg);
        }
        if passed.len() < args.len() {
            return unsupported("a dependent type");
        }
        let result = self.head_normal(&ty)?;
        Ok(Split { binders, applied: apply(head.clone(), &passed), result, values })
    }

    /// For each argument, itself if it is part of the instance.
    fn fixed_arguments(
        &mut self,
        head: &Term,
        args: &[Term],
        scope: &Scope,
        specialise: Specialise,
    ) -> Outcome<Vec<Option<Term>>> {
        let mut ty = self.type_of(head, scope)?;
        let mut fixed = Vec::new();
        for arg in args {
            let Term::Forall(binder, rest) = self.head_normal(&ty)? else { break };
            let is_fixed = match self.role(&binder.ty, scope)? {
                Role::Type => true,
                Role::Proof => matches!(arg, Term::Global(_)),
                Role::Value if matches!(self.head_normal(&binder.ty)?, Term::Forall(..)) => {
                    let result = self.final_result(&binder.ty)?;
                    self.is_decision(&result)?
                        || match specialise {
                            Specialise::WhereNeeded => self.passes_recursion(head, arg),
                            Specialise::Everywhere => !matches!(arg, Term::Local(_)),
                        }
                }
                Role::Value => false,
            };
            fixed.push(is_fixed.then(|| eta(arg)));
            ty = substitute(&rest, &binder.name, arg);
        }
        Ok(fixed)
    }

    /// Whether `arg` may call a function that is being defined, other than `head`.
    fn passes_recursion(&mut self, head: &Term, arg: &Term) -> bool {
        let open = &self.state.open_definitions;
        let mut found = false;
        walk(arg, &mut Vec::new(), &mut |part, _| {
            found |= part != head
                && match part {
                    Term::Global(name) => open.contains(name),
                    Term::Fix(group, _) => group.iter().any(|it| open.contains(&it.name)),
                    _ => false,
                };
        });
        self.state.has_specialised |= found;
        found
    }

    /// The names that a function's own text gives to its parameters.
    fn parameter_names(&mut self, head: &Term) -> Outcome<Vec<Name>> {
        let mut function = head.clone();
        if let Term::Global(name) = head
            && let Declaration::Definition(body) = &self.global(name)?.declaration
        {
            function = body.clone();
        }
        let mut names = Vec::new();
        let mut rest = &function;
        while let Term::Fun(binder, body) = rest {
            names.push(binder.name.clone());
            rest = body;
        }
        if let Term::Fix(group, chosen) = rest {
            let params = group.get(*chosen).into_iter().flat_map(|it| &it.params);
            names.extend(params.map(|param| param.name.clone()));
        }
        Ok(names)
    }

    pub(super) fn is_decision(&mut self, ty: &Term) -> Outcome<bool> {
        Ok(matches!(
            self.full_name(spine(ty).0)?.as_deref(),
            Some(SUMBOOL | REFLECT | CORE_REFLECT)
        ))
    }

    /// The name of a function, which is declared and defined at its first use.
    fn instance(&mut self, split: &Split) -> Outcome<String> {
        let term = split.closed();
        let key = self.key(&term)?;
        if let Some(name) = self.state.functions.get(&key) {
            return Ok(name.clone());
        }
        let mut scope = Scope::default();
        let params = self.parameters(&split.binders, &mut scope)?;
        let head = spine(&split.applied).0;
        let wanted: Name = match head {
            Term::Global(name) => name.clone(),
            Term::Fix(group, chosen) if *chosen < group.len() => group[*chosen].name.clone(),
            _ => "lambda".into(),
        };
        let kind = self.kind(head, &split.result)?;
        let result_sort = self.sort(&split.result)?;
        let symbol = Symbol { text: term.to_string(), kind };
        let name = self.declare(&wanted, Some(symbol), &params, &result_sort);
        self.state.functions.insert(key, name.clone());
        if let Some(full_name) = self.full_name(head)? {
            self.state.dictionary.full_names.insert(name.clone(), full_name.to_string());
        }
        let types: Vec<Term> = split.binders.iter().map(|binder| binder.ty.clone()).collect();
        self.note_logical_arguments(&name, &types)?;

        let (applied, result) = (split.applied.clone(), split.result.clone());
        self.state.logic.calls.push(applied.clone());
        let instance = Instance { name: name.clone(), scope, applied, params, result };
        let outside = self.state.open_definitions.len();
        self.state.open_definitions.push(wanted);
        let body = match kind {
            SymbolKind::InductivePredicate => self.predicate(&instance),
            _ => self.body(&instance),
        };
        self.state.open_definitions.truncate(outside);
        match body? {
            Some(body) => self.define(&name, body),
            None => self.note_related_functions(&instance)?,
        }
        Ok(name)
    }

    fn note_related_functions(&mut self, instance: &Instance) -> Outcome<()> {
        let (Term::Global(name), args) = spine(&instance.applied) else { return Ok(()) };
        if let Declaration::Inductive(inductive) = &self.global(name)?.declaration {
            let indices = args.len().saturating_sub(inductive.params);
            let mut indices = instance.params.iter().rev().take(indices);
            self.state.closures.are_related |= indices.any(|index| is_function_sort(&index.sort));
        }
        Ok(())
    }

    fn kind(&mut self, head: &Term, result: &Term) -> Outcome<SymbolKind> {
        if *result != Term::Universe(Universe::Prop) {
            let is_decision = self.is_decision(result)?;
            return Ok(if is_decision { SymbolKind::Decision } else { SymbolKind::Value });
        }
        let Term::Global(name) = head else { return Ok(SymbolKind::Proposition) };
        Ok(match self.global(name)?.declaration {
            Declaration::Inductive(_) => SymbolKind::InductivePredicate,
            _ => SymbolKind::Proposition,
        })
    }

    /// An unknown function has none.
    fn body(&mut self, instance: &Instance) -> Outcome<Option<String>> {
        let Instance { applied, scope, .. } = instance;
        let (head, args) = spine(applied);
        let unfolded = match head {
            Term::Global(name) => {
                let global = self.global(name)?;
                if let Some(body) = self.builtin_body(&global.full_name, instance)? {
                    return Ok(Some(body));
                }
                let is_opaque = global.full_name.starts_with("Coq.")
                    || matches!(global.declaration, Declaration::Abstract);
                if let Some(body) = self.decided(&instance.result, is_opaque, scope)? {
                    return Ok(Some(body));
                }
                match &global.declaration {
                    Declaration::Definition(body) => self.unfolded(name, body, args)?,
                    Declaration::Constructor(_) => applied.clone(),
                    Declaration::Inductive(_) => return unsupported("a type as a value"),
                    Declaration::Abstract => return Ok(None),
                }
            }
            Term::Fix(group, chosen) => {
                let members = (0..group.len()).map(|i| Term::Fix(group.clone(), i)).collect();
                let Some(body) = unrolled(group, *chosen, members) else { return Ok(None) };
                apply(body, args)
            }
            _ => applied.clone(),
        };
        self.term(&beta(&unfolded), scope).map(Some)
    }

    /// The truth value that a term of this type has, if the type tells. A `sumbool` of two
    /// propositions that might both hold counts only if there is nothing else to go by.
    pub(super) fn decided(
        &mut self,
        ty: &Term,
        is_opaque: bool,
        scope: &Scope,
    ) -> Outcome<Option<String>> {
        let (head, [yes, other]) = spine(ty) else { return Ok(None) };
        let claim = match self.full_name(head)?.as_deref() {
            Some(REFLECT | CORE_REFLECT) => other,
            Some(SUMBOOL) if is_opaque || spine(other).1 == std::slice::from_ref(yes) => yes,
            _ => return Ok(None),
        };
        self.attempt(|this| this.term(claim, scope))
    }

    /// A constant's body at these arguments. A `Fixpoint` calls itself by the constant's name.
    fn unfolded(&mut self, name: &Name, body: &Term, args: &[Term]) -> Outcome<Term> {
        let mut function = body.clone();
        let mut used = 0;
        while let (Term::Fun(binder, rest), Some(arg)) = (&function, args.get(used)) {
            function = substitute(rest, &binder.name, arg);
            used += 1;
        }
        let (outer, inner) = args.split_at(used);
        let Term::Fix(group, chosen) = &function else { return Ok(apply(function, inner)) };
        let mut members = Vec::new();
        for position in 0..group.len() {
            let constant = if position == *chosen {
                Some(name.clone())
            } else {
                self.sibling(name, body, position)?
            };
            members.push(match constant {
                Some(constant) => apply(Term::Global(constant), outer),
                None => Term::Fix(group.clone(), position),
            });
        }
        match unrolled(group, *chosen, members) {
            Some(body) => Ok(apply(body, inner)),
            None => unsupported("a `fix` without its function"),
        }
    }

    /// The constant that one mutual `Fixpoint` with `name` made for the function at `position`.
    fn sibling(&mut self, name: &str, body: &Term, position: usize) -> Outcome<Option<Name>> {
        let Term::Fix(group, _) = under_parameters(body) else { return Ok(None) };
        let Some(member) = group.get(position) else { return Ok(None) };
        let qualifier = name.rfind('.').map_or("", |dot| &name[..=dot]);
        let candidate = format!("{qualifier}{}", member.name);
        let Some(global) = self.attempt(|this| this.global(&candidate))? else { return Ok(None) };
        let Declaration::Definition(other) = &global.declaration else { return Ok(None) };
        let is_sibling = matches!(under_parameters(other), Term::Fix(others, chosen)
            if *chosen == position && others.len() == group.len());
        Ok(is_sibling.then(|| candidate.into()))
    }
}
