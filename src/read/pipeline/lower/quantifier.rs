//! Lifting a quantifier that cannot be moved to the front of its claim.
//!
//! `forall x. P` becomes a call of a predicate without a definition, and `exists x. P` the negated
//! call for `forall x. not P`. The assumptions that give the predicate its meaning are stated last,
//! by [`finish`](crate::read::pipeline::finish).

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Case, Polarity, Scope};
use crate::logic::{FunId, FunSpelling, Head, Op, SortId, Subst, Term, VarId};
use crate::read::error::Result;
use crate::read::pipeline::builder::{Builder, Quantified, Role};
use crate::read::pipeline::infer::typed::{Expr, Local};
use crate::read::surface::Binding;

/// A pattern with more nodes is not solved for its variables.
const LARGEST_PATTERN: u32 = 100;

/// An equation `subject = pattern` that settles the bound variables of the pattern.
struct Solved {
    subject: Term,
    pattern: Term,
    /// The formula without the equation, unless that was all of it.
    rest: Option<Term>,
}

impl<'m> Builder<'m> {
    /// A term without a binder that means `forall locals. body` or `exists locals. body`.
    pub(super) fn lift_quantifier(
        &mut self,
        binding: Binding,
        locals: &[Local],
        body: &'m Expr,
        scope: &mut Scope,
    ) -> Result<Term> {
        self.has_lifted_quantifier = true;
        self.spend(scope.locals.len())?;
        let is_universal = binding == Binding::Forall;
        let is_field = |&local: &Term| matches!(self.role(local), Some(Role::Selector(..)));
        let mut fields: Vec<Term> = scope.locals.iter().copied().filter(is_field).collect();

        // The quantifiers that can be moved to the front of the body join this one.
        let vars = self.bind(locals, scope)?;
        let outer = std::mem::replace(&mut scope.quantified, vars);
        let sign = if is_universal { Polarity::Positive } else { Polarity::Negative };
        let mut body = self.term(body, scope, sign)?;
        let bound = std::mem::replace(&mut scope.quantified, outer);

        // Only the values that make the body this can decide the formula.
        let deciding = !is_universal;
        let mut tests = Vec::new();
        while let Some(Solved { subject, pattern, rest }) = self.solve(body, deciding, &bound)? {
            let mut subst = Subst::default();
            self.take_apart(pattern, subject, &mut tests, &mut subst);
            if self.program.as_ctor(pattern).is_some() {
                fields.extend(subst.pairs().iter().map(|&(_, field)| field));
            }
            let rest = rest.unwrap_or(Term::from_bool(deciding));
            self.spend(self.program.subterms([rest]).len())?;
            let solved = self.program.substitute(rest, &subst);
            body = self.shallow(solved)?;
        }

        let value = self.quantify(binding, &bound, body, &fields)?;
        let otherwise = Case { tests: Vec::new(), value: Term::from_bool(is_universal) };
        Ok(self.first_match(&[Case { tests, value }, otherwise]))
    }

    /// An equation that holds whenever `formula` has the given value, and that settles some of
    /// the bound variables.
    fn solve(&mut self, formula: Term, value: bool, bound: &[VarId]) -> Result<Option<Solved>> {
        self.spend(1)?;
        match (self.program.head(formula), value, &self.program.args_owned(formula)[..]) {
            (Head::Op(Op::Not), _, &[inner]) => {
                let Some(solved) = self.solve(inner, !value, bound)? else { return Ok(None) };
                Ok(Some(Solved { rest: solved.rest.map(|rest| self.negation(rest)), ..solved }))
            }
            (Head::Op(op @ Op::And), true, &[left, right])
            | (Head::Op(op @ Op::Or), false, &[left, right]) => {
                if let Some(solved) = self.solve(left, value, bound)? {
                    let rest =
                        solved.rest.map_or(right, |rest| self.program.op(op, &[rest, right]));
                    return Ok(Some(Solved { rest: Some(rest), ..solved }));
                }
                let Some(solved) = self.solve(right, value, bound)? else { return Ok(None) };
                let rest = solved.rest.map_or(left, |rest| self.program.op(op, &[left, rest]));
                Ok(Some(Solved { rest: Some(rest), ..solved }))
            }
            (Head::Op(Op::Eq), true, &[left, right]) => {
                for (subject, pattern) in [(left, right), (right, left)] {
                    if self.settles(subject, pattern, bound)? {
                        return Ok(Some(Solved { subject, pattern, rest: None }));
                    }
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    /// Whether `subject = pattern` leaves one value for each variable of the pattern, all of them
    /// bound. The test of a constructor goes outside the quantifier, so its subject must be free.
    fn settles(&mut self, subject: Term, pattern: Term, bound: &[VarId]) -> Result<bool> {
        let mut vars = Vec::new();
        let is_pattern = self.program.size(pattern) <= LARGEST_PATTERN
            && self.is_linear_pattern(pattern, &mut vars);
        if !is_pattern || vars.is_empty() || !vars.iter().all(|var| is_among(var, bound)) {
            return Ok(false);
        }
        let parts = self.program.subterms([subject]);
        self.spend(parts.len())?;
        let forbidden = if self.program.as_var(pattern).is_some() { &vars } else { bound };
        let mut used = parts.into_iter().filter_map(|part| self.program.as_var(part));
        Ok(!used.any(|var| is_among(&var, forbidden)))
    }

    /// Whether the term has only constructors and distinct variables. Those are added to `vars`.
    fn is_linear_pattern(&self, term: Term, vars: &mut Vec<VarId>) -> bool {
        match self.program.head(term) {
            Head::Var(var) if !vars.contains(&var) => {
                vars.push(var);
                true
            }
            Head::Ctor(_) => {
                self.program.args(term).iter().all(|&field| self.is_linear_pattern(field, vars))
            }
            _ => false,
        }
    }

    fn negation(&mut self, formula: Term) -> Term {
        match (formula.as_bool(), self.program.head(formula)) {
            (Some(value), _) => Term::from_bool(!value),
            (_, Head::Op(Op::Not)) => self.program.args(formula)[0],
            _ => self.program.op(Op::Not, &[formula]),
        }
    }

    /// Binds those of `bound` that the body uses. No sort is empty, so the others change nothing.
    fn quantify(
        &mut self,
        binding: Binding,
        bound: &[VarId],
        body: Term,
        fields: &[Term],
    ) -> Result<Term> {
        let mut used = self.program.variables_of([body]);
        used.retain(|var| is_among(var, bound));
        if used.is_empty() {
            return Ok(body);
        }
        let is_universal = binding == Binding::Forall;
        let body = if is_universal { body } else { self.negation(body) };
        let (body, captures) = self.capture(body, bound, fields)?;
        let (params, args): (Vec<VarId>, Vec<Term>) = captures.into_iter().unzip();
        let predicate = self.predicate(binding, params, used, body)?;
        let call = self.program.call(predicate, &args);
        Ok(if is_universal { call } else { self.negation(call) })
    }

    /// The body over a new parameter for each value that it takes from around it, and the
    /// parameters with those values. A field is passed in, so that the match around resolves it;
    /// so is a declared constant, which may yet become a variable of the goal.
    fn capture(
        &mut self,
        body: Term,
        bound: &[VarId],
        fields: &[Term],
    ) -> Result<(Term, Vec<(VarId, Term)>)> {
        let mut stand_ins = FxHashMap::default();
        let mut values = FxHashMap::default();
        let fields: FxHashSet<Term> = fields.iter().copied().collect();
        for part in self.program.subterms([body]) {
            self.spend(1)?;
            let is_constant =
                self.role(part) == Some(Role::Declared) && self.program.args(part).is_empty();
            let name = match (self.program.head(part), is_constant) {
                (Head::Var(var), _) if !is_among(&var, bound) => self.name_for(part),
                (Head::Call(constant), true) => self.program[constant].name.clone(),
                _ if fields.contains(&part) => self.name_for(part),
                _ => continue,
            };
            let param = self.variable(&name, self.program.sort(part));
            stand_ins.insert(part, self.program.var(param));
            values.insert(param, part);
        }
        let body = self.program.map_term(body, &mut |_, part| stand_ins.get(&part).copied());
        let used = self.program.variables_of([body]).into_iter();
        Ok((body, used.filter_map(|param| Some((param, *values.get(&param)?))).collect()))
    }

    /// The predicate for `forall bound. body`: the same one for formulas that differ only in their
    /// variables. Both lists are in the order of first occurrence in the body.
    fn predicate(
        &mut self,
        binding: Binding,
        params: Vec<VarId>,
        mut bound: Vec<VarId>,
        body: Term,
    ) -> Result<FunId> {
        let shape = self.over_placeholders(&[&params[..], &bound[..]].concat(), body)?;
        let sorts: Vec<SortId> = params.iter().map(|&param| self.program[param].sort).collect();
        let key = (sorts.clone(), shape);
        if let Some(&predicate) = self.helpers.predicates.get(&key) {
            return Ok(predicate);
        }
        // Variables are numbered in the order of their binders.
        bound.sort_unstable();
        self.spend(bound.len().saturating_mul(params.len()))?;
        let predicate =
            self.add_function("for_all".into(), sorts.clone(), SortId::BOOL, Role::Helper);
        let mut witnesses = Vec::new();
        for &var in &bound {
            let name = format!("{}_witness", self.program[var].name);
            witnesses.push(self.add_function(
                name,
                sorts.clone(),
                self.program[var].sort,
                Role::Helper,
            ));
        }
        let notes = &mut self.notes[predicate.index()];
        notes.quantified = Some(Quantified { params, bound, body, witnesses });
        notes.spelling = (binding == Binding::Exists).then_some(FunSpelling::Existential);
        self.helpers.predicates.insert(key, predicate);
        Ok(predicate)
    }

    /// Lifts the matches out of the bodies of the quantifiers.
    pub(super) fn lift_quantified_matches(&mut self) -> Result<()> {
        for fun in self.program.function_ids() {
            let Some(mut quantified) = self.notes[fun.index()].quantified.take() else { continue };
            self.at = self.notes[fun.index()].at;
            quantified.body = self.lift_matches(quantified.body)?;
            self.notes[fun.index()].quantified = Some(quantified);
        }
        Ok(())
    }
}

/// Whether a variable is in a list that is in the order of their binders, and so sorted.
fn is_among(var: &VarId, vars: &[VarId]) -> bool {
    vars.binary_search(var).is_ok()
}
