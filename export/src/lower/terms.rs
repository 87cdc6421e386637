//! Terms, statements and the bodies of definitions.

use std::rc::Rc;

use equicert_kernel::logic::{Body, Equation, Head, Op, SortId, Statement, TermId, VarId};

use super::{Lowering, Scope};
use crate::script::{Arm, Binder, Expr, Node, apply, arrows, equal, forall, int, named, names_of};

impl Lowering<'_> {
    /// Brings variables into scope under names of their own.
    pub(super) fn bind(&mut self, variables: &[VarId], scope: &mut Scope) -> Vec<Binder> {
        let certificate = self.certificate;
        let bind_one = |&id: &VarId| {
            let sort = self.sort(certificate[id].sort);
            let name = self.fresh(&certificate[id].name, scope);
            scope.values.insert(id, named(&name));
            (name, sort)
        };
        variables.iter().map(bind_one).collect()
    }

    /// A variable to abstract over, for one use.
    pub(super) fn hole(&mut self, sort: SortId, scope: &Scope) -> Binder {
        (self.names.local("z", &mut scope.taken.clone()), self.sort(sort))
    }

    pub(super) fn term(&mut self, id: TermId, scope: &Scope) -> Expr {
        self.term_with(id, None, scope)
    }

    pub(super) fn terms(&mut self, ids: &[TermId], scope: &Scope) -> Vec<Expr> {
        ids.iter().map(|&id| self.term(id, scope)).collect()
    }

    /// The term, with the subterm at a path replaced.
    pub(super) fn term_with(
        &mut self,
        id: TermId,
        replacement: Option<(&[usize], &Expr)>,
        scope: &Scope,
    ) -> Expr {
        if let Some(([], new)) = replacement {
            return new.clone();
        }
        if let Some(variable) = scope.hidden.get(&id) {
            return variable.clone();
        }
        if !self.budget.enter() {
            return Rc::new(Node::Inferred);
        }
        let certificate = self.certificate;
        let term = &certificate[id];
        let mut args = Vec::with_capacity(term.args.len());
        for (index, &arg) in term.args.iter().enumerate() {
            let inner = match replacement {
                Some(([first, rest @ ..], new)) if *first == index => Some((rest, new)),
                _ => None,
            };
            args.push(self.term_with(arg, inner, scope));
        }
        let operand = term.args.first().map_or(term.sort, |&first| certificate[first].sort);
        let expr = self.node(&term.head, args, operand, scope);
        self.budget.leave();
        expr
    }

    /// A head applied to arguments, the first of which has the sort `operand`.
    pub(super) fn node(
        &mut self,
        head: &Head,
        args: Vec<Expr>,
        operand: SortId,
        scope: &Scope,
    ) -> Expr {
        if let Head::Call(function) = head
            && let Some(value) = self.decided_call(*function, &args, scope)
        {
            return value;
        }
        match head {
            Head::Var(variable) => scope.values[variable].clone(),
            Head::Int(value) => int(value.clone()),
            Head::Ctor(ctor) => apply(self.constructor(*ctor), args),
            Head::Call(function) | Head::Partial(function) => {
                let stand_in = scope.stand_ins.get(function).cloned();
                apply(stand_in.unwrap_or_else(|| self.function(*function)), args)
            }
            Head::Op(op) => match (op, args.as_slice()) {
                (Op::Div | Op::Mod, _) => apply(self.division(*op), args),
                (Op::Eq, [a, b]) => self.test(operand, a, b),
                (Op::Ite, [a, b, c]) => Rc::new(Node::If(a.clone(), b.clone(), c.clone())),
                (Op::Apply, [head, rest @ ..]) => apply(head.clone(), rest.iter().cloned()),
                _ => Rc::new(Node::Op(*op, args)),
            },
        }
    }

    pub(super) fn equation(&mut self, equation: Equation, scope: &Scope) -> Expr {
        equal(self.term(equation.left, scope), self.term(equation.right, scope))
    }

    /// `premises -> conclusion`, with the statement's variables already in scope.
    pub(super) fn implication(&mut self, statement: &Statement, scope: &Scope) -> Expr {
        if let Some(quantified) = self.constructive_implication(statement, scope) {
            return quantified;
        }
        let premises = statement.premises.iter().map(|&e| self.equation(e, scope)).collect();
        arrows(premises, self.equation(statement.conclusion, scope))
    }

    pub(super) fn statement(&mut self, statement: &Statement, scope: &Scope) -> Expr {
        let mut scope = scope.clone();
        let binders = self.bind(&statement.vars, &mut scope);
        forall(binders, self.implication(statement, &scope))
    }

    pub(super) fn body(&mut self, body: &Body, scope: &Scope) -> Expr {
        match body {
            Body::Leaf(term) => self.term(*term, scope),
            Body::Match(term, arms) => {
                let subject = self.term(*term, scope);
                self.matching(subject, self.certificate[*term].sort, arms, scope)
            }
        }
    }

    pub(super) fn matching(
        &mut self,
        subject: Expr,
        sort: SortId,
        arms: &[(Vec<VarId>, Body)],
        scope: &Scope,
    ) -> Expr {
        if let (SortId::BOOL, [(_, yes), (_, no)]) = (sort, arms) {
            return Rc::new(Node::If(subject, self.body(yes, scope), self.body(no, scope)));
        }
        let mut lowered = Vec::new();
        for (&ctor, (fields, body)) in self.constructors(sort).iter().zip(arms) {
            let mut scope = scope.clone();
            let fields = names_of(&self.bind(fields, &mut scope));
            let value = self.body(body, &scope);
            lowered.push(Arm { constructor: self.constructor(ctor), fields, value });
        }
        Rc::new(Node::Match(subject, lowered, None))
    }
}
