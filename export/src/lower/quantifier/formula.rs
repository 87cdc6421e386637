//! Reads Boolean equations as the propositions that the user wrote.

use std::rc::Rc;

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{
    Body, CtorId, Equation, FunId, Head, Op, SortId, Statement, TermId, VarId,
};

use super::inferred;
use crate::logic::Connective;
use crate::lower::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Builtin, Expr, Function, Item, Node, apply, arrows, equal, forall, holds, named,
};

/// A Boolean equation.
#[derive(Clone, Copy)]
pub enum Claim {
    /// `term = true`
    Holds(TermId),
    /// `term = false`
    Fails(TermId),
    Equal(TermId, TermId),
}

/// The outermost connective of a claim. A term among the parts stands for the claim that it holds.
#[derive(Clone, Copy)]
pub enum Form<'c> {
    /// The proposition is the equation itself.
    Atom,
    /// `negb a = true`, which is read as `a = false`.
    Negb(TermId),
    /// `eqb a b = true`, which is read as `a = b`.
    Test(TermId, TermId),
    Not(TermId),
    And(TermId, TermId),
    Or(TermId, TermId),
    Implies(TermId, TermId),
    Iff(TermId, TermId),
    If(TermId, TermId, TermId),
    Forall(&'c Quantifier, &'c [TermId]),
    /// The last part is what the quantifier's body negates.
    Exists(&'c Quantifier, &'c [TermId], TermId),
    Defined(Predicate<'c>, &'c [TermId]),
}

/// A Boolean function whose body is one term with a quantifier.
#[derive(Clone, Copy)]
pub struct Predicate<'c> {
    pub function: FunId,
    pub params: &'c [VarId],
    pub body: TermId,
}

impl<'c> Lowering<'c> {
    pub(super) fn is_quantified(&mut self, id: TermId) -> bool {
        if self.certificate.quantifiers().is_empty() {
            return false;
        }
        if let Some(&known) = self.quantifiers.quantified.get(&id) {
            return known;
        }
        if !self.budget.enter() {
            return false;
        }
        let term = &self.certificate[id];
        let is_call = matches!(term.head, Head::Call(function)
            if self.quantifier_call(id).is_some() || self.predicate(function).is_some());
        let found = is_call || term.args.iter().any(|&arg| self.is_quantified(arg));
        self.budget.leave();
        self.quantifiers.quantified.insert(id, found);
        found
    }

    pub(in crate::lower) fn has_quantifier(&mut self, statement: &Statement) -> bool {
        let mut equations = statement.premises.iter().chain([&statement.conclusion]);
        equations.any(|&equation| self.claim(equation).is_some())
    }

    /// The claim of an equation between Booleans that has a quantifier.
    pub(super) fn claim(&mut self, Equation { left, right }: Equation) -> Option<Claim> {
        let is_boolean = self.certificate[left].sort == SortId::BOOL;
        if !(is_boolean && (self.is_quantified(left) || self.is_quantified(right))) {
            return None;
        }
        Some(match self.certificate[right].head {
            Head::Ctor(CtorId::TRUE) => Claim::Holds(left),
            Head::Ctor(CtorId::FALSE) => Claim::Fails(left),
            _ => Claim::Equal(left, right),
        })
    }

    pub(super) fn predicate(&mut self, function: FunId) -> Option<Predicate<'c>> {
        let declared = &self.certificate[function];
        let definition = declared.definition.as_ref()?;
        let Body::Leaf(body) = definition.body else { return None };
        (declared.result == SortId::BOOL && self.is_quantified(body)).then_some(Predicate {
            function,
            params: &definition.params,
            body,
        })
    }

    fn quantifier_call(&self, id: TermId) -> Option<&'c Quantifier> {
        let Head::Call(function) = self.certificate[id].head else { return None };
        self.quantifier_of(function).filter(|quantifier| quantifier.predicate == function)
    }

    fn negated(&self, id: TermId) -> Option<TermId> {
        let term = &self.certificate[id];
        term.args.first().copied().filter(|_| term.head == Head::Op(Op::Not))
    }

    /// `P`, if the quantifier is `forall x, ~ P`, and so is false just when `exists x, P`.
    pub(super) fn sought(&self, quantifier: &Quantifier) -> Option<TermId> {
        self.negated(quantifier.body).filter(|&inner| !self.denies_existence(inner))
    }

    fn denies_existence(&self, id: TermId) -> bool {
        self.quantifier_call(id).is_some_and(|quantifier| self.sought(quantifier).is_some())
    }

    pub(super) fn form(&mut self, claim: Claim) -> Form<'c> {
        let certificate = self.certificate;
        match claim {
            Claim::Holds(id) => self.form_of(id),
            Claim::Fails(id) => match self.quantifier_call(id).map(|q| (q, self.sought(q))) {
                Some((q, Some(sought))) => Form::Exists(q, &certificate[id].args, sought),
                _ => Form::Not(id),
            },
            Claim::Equal(a, b) => match self.claim(Equation { left: a, right: b }) {
                Some(_) => Form::Iff(a, b),
                None => Form::Atom,
            },
        }
    }

    fn form_of(&mut self, id: TermId) -> Form<'c> {
        let term = &self.certificate[id];
        if let Some(quantifier) = self.quantifier_call(id) {
            return Form::Forall(quantifier, &term.args);
        }
        match (&term.head, &term.args[..]) {
            (Head::Op(Op::Not), &[a]) => Form::Negb(a),
            (Head::Op(Op::Eq), &[a, b]) => Form::Test(a, b),
            (Head::Op(Op::And), &[a, b]) => Form::And(a, b),
            (Head::Op(Op::Or), &[a, b]) => match self.negated(a) {
                Some(premise) if !self.denies_existence(premise) => Form::Implies(premise, b),
                _ => Form::Or(a, b),
            },
            (Head::Op(Op::Ite), &[a, b, c]) if self.is_quantified(id) => Form::If(a, b, c),
            (Head::Call(function), args) => {
                self.predicate(*function).map_or(Form::Atom, |found| Form::Defined(found, args))
            }
            _ => Form::Atom,
        }
    }

    /// The scope of a body whose parameters are given these arguments.
    pub(super) fn called(&mut self, params: &[VarId], args: &[TermId], scope: &Scope) -> Scope {
        let values = self.terms(args, scope);
        assigned(params, values, scope)
    }

    pub(super) fn proposition(&mut self, claim: Claim, scope: &Scope) -> Expr {
        if !self.budget.enter() {
            return inferred();
        }
        let proposition = match self.form(claim) {
            Form::Atom => self.encoded(claim, scope),
            Form::Negb(a) => self.proposition(Claim::Fails(a), scope),
            Form::Test(a, b) => self.proposition(Claim::Equal(a, b), scope),
            Form::Not(a) => not(self.meaning(a, scope)),
            Form::And(a, b) => self.connected(Connective::And, [a, b], scope),
            Form::Or(a, b) => self.connected(Connective::Or, [a, b], scope),
            Form::Iff(a, b) => self.connected(Connective::Iff, [a, b], scope),
            Form::Implies(a, b) => arrows(vec![self.meaning(a, scope)], self.meaning(b, scope)),
            Form::If(a, b, c) => {
                let [a, b, c] = [a, b, c].map(|part| self.meaning(part, scope));
                let (yes, no) = (arrows(vec![a.clone()], b), arrows(vec![not(a)], c));
                Rc::new(Node::Connect(Connective::And, yes, no))
            }
            Form::Forall(quantifier, args) => {
                let scope = self.called(&quantifier.params, args, scope);
                self.universal(&quantifier.bound, quantifier.body, &scope)
            }
            Form::Exists(quantifier, args, sought) => {
                let scope = self.called(&quantifier.params, args, scope);
                self.existential(&quantifier.bound, sought, &scope)
            }
            Form::Defined(predicate, args) => {
                apply(self.defined_proposition(predicate), self.terms(args, scope))
            }
        };
        self.budget.leave();
        proposition
    }

    /// The proposition that a term holds.
    pub(super) fn meaning(&mut self, id: TermId, scope: &Scope) -> Expr {
        self.proposition(Claim::Holds(id), scope)
    }

    /// The claim as an equation.
    pub(super) fn encoded(&mut self, claim: Claim, scope: &Scope) -> Expr {
        match claim {
            Claim::Holds(id) => holds(self.term(id, scope)),
            Claim::Fails(id) => equal(self.term(id, scope), Builtin::False.expr()),
            Claim::Equal(a, b) => equal(self.term(a, scope), self.term(b, scope)),
        }
    }

    pub(super) fn universal(&mut self, bound: &[VarId], body: TermId, scope: &Scope) -> Expr {
        let mut scope = scope.clone();
        let binders = self.bind(bound, &mut scope);
        forall(binders, self.meaning(body, &scope))
    }

    pub(super) fn existential(&mut self, bound: &[VarId], body: TermId, scope: &Scope) -> Expr {
        let mut scope = scope.clone();
        let binders = self.bind(bound, &mut scope);
        let body = self.meaning(body, &scope);
        if binders.is_empty() { body } else { Rc::new(Node::Exists(binders, body)) }
    }

    fn connected(&mut self, connective: Connective, parts: [TermId; 2], scope: &Scope) -> Expr {
        let [a, b] = parts.map(|part| self.meaning(part, scope));
        Rc::new(Node::Connect(connective, a, b))
    }

    fn defined_proposition(&mut self, predicate: Predicate) -> Expr {
        let Predicate { function, params, body } = predicate;
        if !self.quantifiers.propositions.contains_key(&function) {
            let wanted = format!("{}_holds", self.names.of(Symbol::Function(function)));
            let name = self.names.global(&wanted);
            self.quantifiers.propositions.insert(function, name.clone());
            let mut scope = Scope::default();
            let params = self.bind(params, &mut scope);
            let body = self.meaning(body, &scope);
            let result = Builtin::Prop.expr();
            let defined = Function { comment: None, name, params, result, decreasing: None, body };
            self.theory.push(Item::Functions(vec![defined]));
        }
        named(&self.quantifiers.propositions[&function])
    }

    /// `premises -> conclusion` with its quantifiers, the statement's variables being in scope.
    pub(super) fn quantified_implication(&mut self, statement: &Statement, scope: &Scope) -> Expr {
        let premises = statement.premises.iter().map(|&p| self.reading(p, scope)).collect();
        arrows(premises, self.reading(statement.conclusion, scope))
    }

    /// An equation with its quantifiers, if it has any.
    pub(super) fn reading(&mut self, equation: Equation, scope: &Scope) -> Expr {
        match self.claim(equation) {
            Some(claim) => self.proposition(claim, scope),
            None => self.equation(equation, scope),
        }
    }

    /// The statement as the user wrote it.
    pub(in crate::lower) fn quantified_statement(&mut self, statement: &Statement) -> Expr {
        let mut scope = Scope::default();
        let binders = self.bind(&statement.vars, &mut scope);
        forall(binders, self.quantified_implication(statement, &scope))
    }
}

/// The scope in which variables have these values.
pub fn assigned(variables: &[VarId], values: Vec<Expr>, scope: &Scope) -> Scope {
    let mut scope = scope.clone();
    scope.values.extend(variables.iter().copied().zip(values));
    scope
}

pub fn not(proposition: Expr) -> Expr {
    Rc::new(Node::Not(proposition))
}
