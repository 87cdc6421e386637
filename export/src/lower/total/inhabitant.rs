//! Some value of a member's result sort, for the unrolling to start from. No equation shows it.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use equicert_kernel::justification::{Total, TotalFunction};
use equicert_kernel::logic::{FunId, Sort, SortId};

use crate::lower::theory::called_in;
use crate::lower::{Lowering, Scope};
use crate::script::{Arm, Expr, Node, apply, int, lambda, names_of, values_of};

/// The search gives up after this many sorts.
const MAX_ATTEMPTS: usize = 5_000;
/// How deep the matches that take parameters apart may nest.
const MAX_MATCHES: usize = 3;

/// A term that is at hand.
#[derive(Clone)]
struct Value {
    expr: Expr,
    sort: SortId,
}

struct Search {
    /// The other functions that the group's bodies call.
    functions: BTreeSet<FunId>,
    /// The sorts being looked for, which cannot be built from themselves.
    open: HashSet<SortId>,
    attempts: usize,
}

impl Lowering<'_> {
    /// Built from the parameters in scope if possible, and otherwise from variables of the theorem.
    pub(super) fn some_result(
        &mut self,
        total: &Total,
        member: &TotalFunction,
        scope: &Scope,
    ) -> Expr {
        let certificate = self.certificate;
        let mut functions = called_in(certificate, total.members.iter().map(|m| &m.body).collect());
        functions.retain(|&function| total.members.iter().all(|m| m.function != function));
        let mut search = Search { functions, open: HashSet::new(), attempts: 0 };
        let value =
            |param| Value { expr: scope.values[param].clone(), sort: certificate[*param].sort };
        let known: Vec<Value> = member.params.iter().map(value).collect();
        let sort = certificate[member.function].result;
        let found = (0..=MAX_MATCHES)
            .find_map(|depth| self.find_by_cases(sort, &known, depth, scope, &mut search));
        found.unwrap_or_else(|| self.inhabitant(sort))
    }

    /// Looks under at most `depth` matches on what is known.
    fn find_by_cases(
        &mut self,
        sort: SortId,
        known: &[Value],
        depth: usize,
        scope: &Scope,
        search: &mut Search,
    ) -> Option<Expr> {
        let direct = self.find(sort, known, scope, search);
        if direct.is_some() || depth == 0 || search.attempts > MAX_ATTEMPTS {
            return direct;
        }
        known.iter().find_map(|subject| {
            let mut arms = Vec::new();
            for &ctor in self.constructors(subject.sort) {
                let mut scope = scope.clone();
                let fields = self.fields(ctor, "x", &mut scope);
                let known = extended(known, values_of(&fields), &self.certificate[ctor].fields);
                let value = self.find_by_cases(sort, &known, depth - 1, &scope, search)?;
                let constructor = self.constructor(ctor);
                arms.push(Arm { constructor, fields: names_of(&fields), value });
            }
            (!arms.is_empty()).then(|| Rc::new(Node::Match(subject.expr.clone(), arms, None)))
        })
    }

    fn find(
        &mut self,
        sort: SortId,
        known: &[Value],
        scope: &Scope,
        search: &mut Search,
    ) -> Option<Expr> {
        if sort == SortId::INT {
            return Some(int(0));
        }
        if let Some(value) = known.iter().find(|value| value.sort == sort) {
            return Some(value.expr.clone());
        }
        search.attempts += 1;
        if search.attempts > MAX_ATTEMPTS || !search.open.insert(sort) {
            return None;
        }
        let built = self.construct(sort, known, scope, search);
        let found = built.or_else(|| self.call_for(sort, known, scope, search));
        search.open.remove(&sort);
        found
    }

    fn find_all(
        &mut self,
        sorts: &[SortId],
        known: &[Value],
        scope: &Scope,
        search: &mut Search,
    ) -> Option<Vec<Expr>> {
        sorts.iter().map(|&sort| self.find(sort, known, scope, search)).collect()
    }

    /// A constructor's term, or a function literal.
    fn construct(
        &mut self,
        sort: SortId,
        known: &[Value],
        scope: &Scope,
        search: &mut Search,
    ) -> Option<Expr> {
        let certificate = self.certificate;
        if let Sort::Function(params, result) = &certificate[sort] {
            let mut scope = scope.clone();
            let bind = |&param: &SortId| (self.fresh("x", &mut scope), self.sort(param));
            let binders: Vec<_> = params.iter().map(bind).collect();
            let known = extended(known, values_of(&binders), params);
            let body = self.find(*result, &known, &scope, search)?;
            return Some(binders.into_iter().rfold(body, |body, binder| lambda(binder, body)));
        }
        self.constructors(sort).iter().find_map(|&ctor| {
            let fields = self.find_all(&certificate[ctor].fields, known, scope, search)?;
            Some(apply(self.constructor(ctor), fields))
        })
    }

    /// A call of a known value that is a function, or of a function that the bodies call.
    fn call_for(
        &mut self,
        sort: SortId,
        known: &[Value],
        scope: &Scope,
        search: &mut Search,
    ) -> Option<Expr> {
        let certificate = self.certificate;
        for value in known {
            if let Sort::Function(params, result) = &certificate[value.sort]
                && *result == sort
                && let Some(args) = self.find_all(params, known, scope, search)
            {
                return Some(apply(value.expr.clone(), args));
            }
        }
        let mut functions = search.functions.clone();
        functions.retain(|&function| certificate[function].result == sort);
        functions.into_iter().find_map(|function| {
            let args = self.find_all(&certificate[function].params, known, scope, search)?;
            Some(apply(self.function(function), args))
        })
    }
}

fn extended(known: &[Value], exprs: Vec<Expr>, sorts: &[SortId]) -> Vec<Value> {
    let added = exprs.into_iter().zip(sorts).map(|(expr, &sort)| Value { expr, sort });
    known.iter().cloned().chain(added).collect()
}
