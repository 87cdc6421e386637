//! From a typed expression to a term.

use crate::logic::{Args, CtorId, Head, Op, Term, VarId};
use crate::read::error::{Cause, Result};
use crate::read::pipeline::builder::Builder;
use crate::read::pipeline::infer::typed::{CtorIx, Expr, Kind, Local, Pattern};
use crate::read::pipeline::instances::TypeEnv;
use crate::read::surface::{Binding, Builtin};

/// How the truth of a whole claim depends on a part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Polarity {
    Positive,
    Negative,
    Mixed,
}

impl Polarity {
    fn of_operand(self, op: Builtin, index: usize, count: usize) -> Polarity {
        let flipped = match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            Polarity::Mixed => Polarity::Mixed,
        };
        match op {
            Builtin::Not => flipped,
            Builtin::Implies if index + 1 < count => flipped,
            Builtin::Implies | Builtin::And | Builtin::Or => self,
            Builtin::Ite if index > 0 => self,
            _ => Polarity::Mixed,
        }
    }
}

/// One case of a match: its value is taken if all its tests hold.
pub(in crate::read) struct Case {
    pub tests: Vec<Term>,
    pub value: Term,
}

pub(super) struct Scope {
    types: TypeEnv,
    pub locals: Vec<Term>,
    /// The variables of the quantifiers that were moved to the front.
    pub quantified: Vec<VarId>,
}

impl Scope {
    pub(super) fn new(types: TypeEnv) -> Scope {
        Scope { types, locals: Vec::new(), quantified: Vec::new() }
    }
}

impl<'m> Builder<'m> {
    pub(super) fn bind(&mut self, locals: &[Local], scope: &mut Scope) -> Result<Vec<VarId>> {
        let mut vars = Vec::with_capacity(locals.len());
        for local in locals {
            let sort = self.sort(local.ty, &scope.types)?;
            vars.push(self.variable(local.name, sort));
        }
        scope.locals.extend(self.program.vars(&vars));
        Ok(vars)
    }

    fn terms(&mut self, exprs: &'m [Expr], scope: &mut Scope) -> Result<Args> {
        exprs.iter().map(|expr| self.term(expr, scope, Polarity::Mixed)).collect()
    }

    fn ctor_for(&self, ctor: CtorIx, subject: Term) -> CtorId {
        self.program.ctors_of(self.program.sort(subject))[self.module.rank(ctor)]
    }

    pub(super) fn term(
        &mut self,
        expr: &'m Expr,
        scope: &mut Scope,
        sign: Polarity,
    ) -> Result<Term> {
        self.at = expr.at;
        self.spend(1)?;
        let outer = scope.locals.len();
        let term = match &expr.kind {
            Kind::Int(value) => self.program.int(value.clone()),
            Kind::Local(level) => scope.locals[*level],
            Kind::Call(index, types, args) => {
                let own = &self.module.functions[index.index()].vars;
                let types = if types.is_empty() { own } else { types };
                let types = types.iter().map(|&ty| self.sort(ty, &scope.types));
                let types = types.collect::<Result<_>>()?;
                let fun = self.function(*index, types)?;
                let args = self.terms(args, scope)?;
                let partial = args.len() < self.program[fun].params.len();
                self.program.make(if partial { Head::Partial(fun) } else { Head::Call(fun) }, &args)
            }
            Kind::Ctor(ctor, ty, args) => {
                let sort = self.sort(*ty, &scope.types)?;
                let args = self.terms(args, scope)?;
                self.program.ctor(self.program.ctors_of(sort)[self.module.rank(*ctor)], &args)
            }
            Kind::Select(ctor, field, subject) => {
                let subject = self.term(subject, scope, Polarity::Mixed)?;
                self.select(self.ctor_for(*ctor, subject), *field, subject)
            }
            Kind::Test(ctor, subject) => {
                let subject = self.term(subject, scope, Polarity::Mixed)?;
                self.test(self.ctor_for(*ctor, subject), subject)
            }
            Kind::Builtin(op, operands) => {
                let mut args = Args::new();
                for (index, operand) in operands.iter().enumerate() {
                    args.push(self.term(
                        operand,
                        scope,
                        sign.of_operand(*op, index, operands.len()),
                    )?);
                }
                self.at = expr.at;
                self.operator(*op, &args)?
            }
            Kind::Apply(parts) => {
                let parts = self.terms(parts, scope)?;
                self.program.op(Op::Apply, &parts)
            }
            Kind::Let(values, body) => {
                let values = self.terms(values, scope)?;
                scope.locals.extend(values);
                self.term(body, scope, sign)?
            }
            Kind::Match(subjects, arms) => {
                let subjects = self.terms(subjects, scope)?;
                let mut rows = Vec::with_capacity(arms.len());
                for (patterns, body) in arms {
                    let mut tests = Vec::new();
                    for (pattern, &subject) in patterns.iter().zip(&subjects) {
                        self.destructure(pattern, subject, scope, &mut tests);
                    }
                    rows.push(Case { tests, value: self.term(body, scope, sign)? });
                    scope.locals.truncate(outer);
                }
                self.first_match(&rows)
            }
            Kind::Bind(Binding::Lambda, params, body) => self.lambda(params, body, scope)?,
            Kind::Bind(binding, locals, body) => {
                // Only these two become a `forall` when they are moved to the front.
                let is_universal = matches!(
                    (binding, sign),
                    (Binding::Forall, Polarity::Positive) | (Binding::Exists, Polarity::Negative)
                );
                if is_universal {
                    let vars = self.bind(locals, scope)?;
                    scope.quantified.extend(vars);
                    self.term(body, scope, sign)?
                } else if self.reading.lifts_quantifiers {
                    self.lift_quantifier(*binding, locals, body, scope)?
                } else {
                    return Err(Cause::InnerQuantifier.at(expr.at));
                }
            }
        };
        scope.locals.truncate(outer);
        self.shallow(term)
    }

    fn destructure(
        &mut self,
        pattern: &'m Pattern,
        subject: Term,
        scope: &mut Scope,
        tests: &mut Vec<Term>,
    ) {
        match pattern {
            Pattern::Bind(name) => {
                self.suggest_name(subject, *name);
                scope.locals.push(subject);
            }
            Pattern::Ctor(ctor, fields) => {
                let ctor = self.ctor_for(*ctor, subject);
                tests.push(self.test(ctor, subject));
                for (index, field) in fields.iter().enumerate() {
                    let part = self.select(ctor, index, subject);
                    self.destructure(field, part, scope, tests);
                }
            }
        }
    }

    /// The value of the first row whose tests all hold. Some row's always do.
    pub(in crate::read) fn first_match(&mut self, rows: &[Case]) -> Term {
        // The last row keeps its tests, since they are what binds the fields of a record.
        let last = rows.last().map_or(Term::FALSE, |row| row.value);
        rows.iter().rfold(last, |otherwise, Case { tests, value }| {
            match self.nest_right(Op::And, tests) {
                Some(test) => self.program.op(Op::Ite, &[test, *value, otherwise]),
                None => *value,
            }
        })
    }

    /// The body sees a new variable for each local around it, and those it uses are passed in.
    fn lambda(&mut self, params: &[Local], body: &'m Expr, scope: &mut Scope) -> Result<Term> {
        self.spend(scope.locals.len())?;
        let mut inner = Scope::new(scope.types.clone());
        let mut stand_ins = Vec::new();
        for &local in &scope.locals {
            let name = self.name_for(local);
            let var = self.variable(&name, self.program.sort(local));
            stand_ins.push(var);
            inner.locals.push(self.program.var(var));
        }
        let params = self.bind(params, &mut inner)?;
        let body = self.term(body, &mut inner, Polarity::Mixed)?;
        let captures = self.program.variables_of([body]).into_iter();
        let (mut vars, args): (Vec<_>, Vec<_>) = captures
            .filter_map(|var| Some((var, scope.locals[stand_ins.binary_search(&var).ok()?])))
            .unzip();
        vars.extend(params);
        let fun = self.lifted("lambda", vars, body)?;
        Ok(self.program.make(Head::Partial(fun), &args))
    }
}
