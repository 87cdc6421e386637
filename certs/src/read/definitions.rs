//! Definitions: that they are total and terminate, and the equations they give.

use super::*;

/// The functions being defined, with their decreasing positions.
#[derive(Default)]
struct Group {
    /// Those of the function that is being read.
    equations: Vec<Statement>,
    decreasing: HashMap<FunId, Option<usize>>,
    calls_itself: bool,
}

/// How a variable of a body compares with the decreasing parameter.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    Same,
    Smaller,
    Unrelated,
}

/// What is known on the way from the root of a body to one of its nodes.
struct Path {
    /// The bound variables, each with its size and the pattern that matches have made of it.
    bound: HashMap<VarId, (Size, TermId)>,
    /// The equation so far, with the call on both sides.
    equation: Statement,
}

impl Reader<'_> {
    pub(super) fn define(&mut self, members: &[Sexp]) -> Result<()> {
        let members = each(members, |member| tuple(member, "($f (?x*) decreasing body)"))?;
        let (mut group, mut ids, mut datatypes) = (Group::default(), vec![], HashSet::new());
        for [atom, _, position, _] in &members {
            let id = self.function_id(atom)?;
            let function = &self.store.cert[id];
            let none = matches!(word(position), Ok("none"));
            let position = if none { None } else { Some(index(position)?) };
            let sort = position.map(|at| entry("parameter", &function.params, at)).transpose()?;
            sort.map(|&sort| self.store.ctors(sort)).transpose()?;
            datatypes.insert(sort.map(|&sort| self.store.group(sort)));
            let first = group.decreasing.insert(id, position).is_none() && !function.has_meaning();
            Requirement::DefinedOnce.demand(first && self.lemmas.is_empty(), || &function.name)?;
            ids.push(id);
        }
        for (&id, [_, params, _, body]) in ids.iter().zip(&members) {
            let definition = self.definition(id, [params, body], &mut group);
            let function = &mut self.store.cert.functions[id.0];
            function.definition = Some(definition.map_err(|fault| fault.within(&function.name))?);
        }
        let agreed = !group.calls_itself || (datatypes.len() == 1 && !datatypes.contains(&None));
        Requirement::DecreasingParameters.demand(agreed, || &self.store.cert[ids[0]].name)?;
        self.store.cert.function_groups.push(ids);
        Ok(())
    }

    fn definition(&mut self, id: FunId, text: [&Sexp; 2], group: &mut Group) -> Result<Definition> {
        let [params, body] = text;
        let (params, decreasing) = (self.binders(params)?, group.decreasing[&id]);
        let call = self.store.build(Head::Call(id), self.store.variables(&params))?;
        let size = |at| if decreasing == Some(at) { Size::Same } else { Size::Unrelated };
        let bound =
            params.iter().enumerate().map(|(at, &v)| (v, (size(at), self.store.variable(v))));
        let equation = Statement { vars: params.clone(), ..Equation::new(call, call).into() };
        let body = self.body(body, Path { bound: bound.collect(), equation }, group)?;
        Ok(Definition { params, decreasing, body, equations: std::mem::take(&mut group.equations) })
    }

    fn body(&mut self, sexp: &Sexp, mut path: Path, group: &mut Group) -> Result<Body> {
        let Some(("match", [scrutinee, arms @ ..])) = form(sexp).ok() else {
            let [leaf, right] = self.body_term(sexp, &path, group)?;
            self.store.fits(&[self.store.cert[path.equation.conclusion.left].sort], &[leaf])?;
            path.equation.conclusion.right = right;
            group.equations.push(path.equation);
            return Ok(Body::Leaf(leaf));
        };
        let [scrutinee, current] = self.body_term(scrutinee, &path, group)?;
        let size = match self.store.cert[scrutinee].head {
            Head::Var(var) if path.bound[&var].0 != Size::Unrelated => Size::Smaller,
            _ => Size::Unrelated,
        };
        let arms = each(arms, |arm| tuple(arm, "an arm ((?x*) body)"))?;
        let cases = arms.iter().map(|[vars, _]| self.binders(vars)).collect::<Result<Vec<_>>>()?;
        let patterns = self.store.patterns(scrutinee, &cases)?;
        let mut subtrees = vec![];
        for ((fields, pattern), [_, body]) in cases.into_iter().zip(patterns).zip(arms) {
            let mut path = self.descend(&path, current, pattern)?;
            for &field in &fields {
                let old = path.bound.insert(field, (size, self.store.variable(field)));
                Requirement::Fresh.demand(old.is_none(), || &self.store.cert[field].name)?;
                path.equation.vars.push(field);
            }
            subtrees.push((fields, self.body(body, path, group)?));
        }
        Ok(Body::Match(scrutinee, subtrees))
    }

    /// The path into the arm in which `scrutinee` is `pattern`.
    fn descend(&mut self, path: &Path, scrutinee: TermId, pattern: TermId) -> Result<Path> {
        self.store.keep(4 * path.bound.len() + 2 * path.equation.premises.len())?;
        let mut bound = path.bound.clone();
        let Head::Var(var) = self.store.cert[scrutinee].head else {
            let mut equation = path.equation.clone();
            equation.premises.push(Equation::new(scrutinee, pattern));
            return Ok(Path { bound, equation });
        };
        let others: Vec<VarId> = path.equation.vars.iter().copied().filter(|&v| v != var).collect();
        let equation = self.store.instantiate(&path.equation, (&[var], &[pattern]), &others)?;
        let by = &mut self.store.bind(&[var], &[pattern])?;
        // In a fixed order, so that terms get the same ids on every run.
        let mut values: Vec<&mut TermId> = bound.values_mut().map(|(_, value)| value).collect();
        values.sort_unstable();
        for value in values {
            *value = self.store.substitute(*value, by)?;
        }
        Ok(Path { bound, equation })
    }

    /// A term of a body, as written and with each matched variable replaced by its pattern.
    fn body_term(&mut self, sexp: &Sexp, path: &Path, group: &mut Group) -> Result<[TermId; 2]> {
        let term = self.term(sexp)?;
        self.store.scoped(term, |var| path.bound.contains_key(&var))?;
        let (mut pending, mut seen) = (vec![term], HashSet::new());
        while let Some(next) = pending.pop() {
            self.store.spend(2 + self.store.cert[next].args.len())?;
            self.admit_call(next, path, group)?;
            pending.extend(self.store.cert[next].args.iter().filter(|&&arg| seen.insert(arg)));
        }
        let free = self.store.free(term).iter();
        let by = &mut free.map(|var| (self.store.variable(*var), path.bound[var].1)).collect();
        Ok([term, self.store.substitute(term, by)?])
    }

    fn admit_call(&self, term: TermId, path: &Path, group: &mut Group) -> Result<()> {
        let cert = &self.store.cert;
        let (Head::Call(callee) | Head::Partial(callee)) = cert[term].head else { return Ok(()) };
        let found = || cert.show_term(term);
        let Some(&decreasing) = group.decreasing.get(&callee) else {
            return Requirement::DefinedEarlier.demand(cert[callee].has_meaning(), found);
        };
        Requirement::DefinedEarlier.demand(cert[term].head == Head::Call(callee), found)?;
        group.calls_itself = true;
        let passed = decreasing.map(|position| &cert[cert[term].args[position]].head);
        let smaller = matches!(passed, Some(Head::Var(v)) if path.bound[v].0 == Size::Smaller);
        Requirement::SmallerArgument.demand(smaller, found)
    }
}
