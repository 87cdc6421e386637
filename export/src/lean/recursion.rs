//! Recursion under nested matches, where Lean computes less than Coq.
//!
//! A match *descends* if it binds the decreasing argument of a recursive call. Lean rewrites such a
//! match to carry the table of earlier results, so while it is stuck a call does not compute to the
//! body as written.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use super::unfolding;
use crate::ExportError;
use crate::budget::Budget;
use crate::names::Names;
use crate::script::{
    Arm, Builtin, Expr, Function, Item, Lemma, Name, Node, Script, Step, apply, chain, conditional,
    congruence, equal, forall, named, names_of, values_of,
};

/// Respells the functions and lemmas that Lean would refuse as they are. Tells whether some group
/// is [`Nested::guarded`].
pub fn adapt(script: &mut Script) -> Result<bool, ExportError> {
    let mut groups: Vec<Nested> = Vec::new();
    for mut item in mem::take(&mut script.items) {
        match &mut item {
            Item::Functions(group) => {
                if let Some(mut nested) = Nested::of(group) {
                    let respelled = group.iter().map(|f| nested.function(f)).collect();
                    nested.functions = mem::replace(group, respelled);
                    groups.push(nested);
                }
            }
            Item::Lemma(lemma) => {
                for nested in &mut groups {
                    nested.adapt_lemma(lemma, script)?;
                }
            }
            _ => {}
        }
        script.items.push(item);
    }
    Ok(groups.iter().any(|nested| nested.guarded))
}

/// A group of recursive functions in which some match descends on more than a decreasing parameter.
pub struct Nested {
    /// The position of each function's decreasing parameter.
    positions: HashMap<Name, usize>,
    /// Whether such a match can be stuck even in a call whose patterns select one leaf.
    guarded: bool,
    /// The functions, before they are respelled.
    functions: Vec<Function>,
    /// For each function, the lemma that it equals its body, once there is one.
    unfoldings: HashMap<Name, Name>,
}

impl Nested {
    fn of(group: &[Function]) -> Option<Nested> {
        let position = |function: &Function| {
            let decreasing = function.decreasing.as_ref()?;
            let at = function.params.iter().position(|(name, _)| name == decreasing)?;
            Some((function.name.clone(), at))
        };
        let positions = group.iter().map(position).collect::<Option<_>>()?;
        let mut nested =
            Nested { positions, guarded: false, functions: Vec::new(), unfoldings: HashMap::new() };
        let mut found = false;
        for Function { params, decreasing, body, .. } in group {
            let mut variables: HashSet<Name> = names_of(params).into_iter().collect();
            let mut pending = vec![(body, false)];
            while let Some((expr, mut guarded)) = pending.pop() {
                match &**expr {
                    Node::If(_, yes, no) => pending.extend([(yes, true), (no, true)]),
                    Node::Match(subject, arms, _) if nested.descends(expr) => {
                        let variable = name_of(subject).filter(|name| variables.contains(*name));
                        guarded |= variable.is_none();
                        if variable != decreasing.as_ref() {
                            found = true;
                            nested.guarded |= guarded;
                        }
                        variables.extend(arms.iter().flat_map(|arm| arm.fields.iter().cloned()));
                        pending.extend(arms.iter().map(|arm| (&arm.value, guarded)));
                    }
                    _ => {}
                }
            }
        }
        found.then_some(nested)
    }

    /// The function as Lean accepts it.
    fn function(&self, function: &Function) -> Function {
        Function {
            comment: function.comment.clone(),
            name: function.name.clone(),
            params: function.params.clone(),
            result: function.result.clone(),
            decreasing: function.decreasing.clone(),
            body: self.respelled(&function.body),
        }
    }

    /// Gives the lemma a proof that Lean accepts, if it unfolds a function of the group.
    fn adapt_lemma(&mut self, lemma: &mut Lemma, script: &mut Script) -> Result<(), ExportError> {
        let claim = lemma.claim.clone();
        let mut conclusion = &claim;
        while let Node::Forall(_, rest) | Node::Arrow(_, rest) = &**conclusion {
            conclusion = rest;
        }
        let Node::Equal(call, value) = &**conclusion else { return Ok(()) };
        let Node::Apply(head, args) = &**call else { return Ok(()) };
        let is_called = |function: &Function| name_of(head) == Some(&function.name);
        let Some(at) = self.functions.iter().position(is_called) else { return Ok(()) };
        match &mut lemma.proof[..] {
            [Step::Intro(_), Step::Exact(proof)] if self.guarded => {
                let links = links(proof);
                let mut adapted = Vec::new();
                if links.first().is_some_and(|link| self.turn(link).is_some()) {
                    adapted.push(apply(named(&self.unfolding(at, script)?), args.iter().cloned()));
                }
                adapted.extend(links.into_iter().map(|link| self.turn(&link).unwrap_or(link)));
                *proof = chain(adapted);
            }
            // Only the lemma that equates a function with its body states a match.
            [Step::Intro(_), Step::Destruct(..)] if self.descends(value) => {
                *lemma = self.state_unfolding(at, lemma.name.clone(), &mut script.names)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The lemma that a function equals its body, which is added to the script if it has none yet.
    fn unfolding(&mut self, at: usize, script: &mut Script) -> Result<Name, ExportError> {
        let function = &self.functions[at].name;
        if let Some(name) = self.unfoldings.get(function) {
            return Ok(name.clone());
        }
        let name = script.names.global(&format!("{function}_body"));
        let lemma = self.state_unfolding(at, name.clone(), &mut script.names)?;
        script.items.push(Item::Lemma(lemma));
        Ok(name)
    }

    fn state_unfolding(
        &mut self,
        at: usize,
        name: Name,
        names: &mut Names,
    ) -> Result<Lemma, ExportError> {
        let Function { name: function, params, body, .. } = &self.functions[at];
        let call = apply(named(function), values_of(params));
        let claim = forall(params.clone(), equal(call, self.respelled(body)));
        let proof = unfolding::prove(self, names_of(params), body, names)?;
        self.unfoldings.insert(function.clone(), name.clone());
        Ok(Lemma { comment: None, name, claim, proof })
    }

    /// The link, respelled as the body is, if it puts a premise in the subject of a `bif` or match.
    fn turn(&self, link: &Expr) -> Option<Expr> {
        let [context, premise] = arguments(Builtin::Congr, link)? else { return None };
        let Node::Lambda(hole, body) = &**context else { return None };
        let (Node::If(subject, ..) | Node::Match(subject, ..)) = &**body else { return None };
        let turns = name_of(subject) == Some(&hole.0);
        turns.then(|| congruence(hole.clone(), self.respelled(body), premise.clone()))
    }

    /// Whether the term binds the decreasing argument of a recursive call in it.
    pub fn descends(&self, expr: &Expr) -> bool {
        let (mut bound, mut decreasing) = (HashSet::new(), HashSet::new());
        let (mut seen, mut pending) = (HashSet::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            match &**expr {
                _ if !seen.insert(Rc::as_ptr(expr)) => {}
                Node::Apply(head, args) => {
                    decreasing.extend(self.position(head).and_then(|at| name_of(args.get(at)?)));
                    pending.extend(args);
                }
                Node::Op(_, args) => pending.extend(args),
                Node::If(test, yes, no) => pending.extend([test, yes, no]),
                Node::Match(subject, arms, default) => {
                    bound.extend(arms.iter().flat_map(|arm| &arm.fields));
                    pending.extend(arms.iter().map(|arm| &arm.value).chain(default));
                    pending.push(subject);
                }
                _ => {}
            }
        }
        !bound.is_disjoint(&decreasing)
    }

    fn position(&self, head: &Expr) -> Option<usize> {
        self.positions.get(name_of(head)?).copied()
    }

    /// Below a match that descends, Lean finds a call on the subject only under its pattern.
    fn respelled(&self, body: &Expr) -> Expr {
        Respelling { nested: self, matched: Vec::new(), budget: Budget::default() }.term(body)
    }
}

struct Respelling<'e> {
    nested: &'e Nested,
    /// The subjects of the descending matches above, and the arms taken.
    matched: Vec<(&'e Name, &'e Arm)>,
    /// Once it is spent the printer's is too, and the file is refused.
    budget: Budget,
}

impl<'e> Respelling<'e> {
    fn term(&mut self, expr: &'e Expr) -> Expr {
        if !self.budget.enter() {
            return expr.clone();
        }
        let new = match &**expr {
            Node::Apply(head, args) => {
                let at = self.nested.position(head);
                let args = args.iter().enumerate().map(|(index, arg)| match &**arg {
                    Node::Name(name) if at == Some(index) => self.pattern(name),
                    _ => self.term(arg),
                });
                apply(head.clone(), args)
            }
            Node::Op(op, args) => {
                Rc::new(Node::Op(*op, args.iter().map(|arg| self.term(arg)).collect()))
            }
            Node::If(test, yes, no) => conditional(self.term(test), self.term(yes), self.term(no)),
            Node::Match(subject, arms, default) => {
                let variable = name_of(subject).filter(|_| self.nested.descends(expr));
                let arms = arms.iter().map(|arm| self.arm(variable, arm)).collect();
                Rc::new(Node::Match(self.term(subject), arms, default.clone()))
            }
            _ => expr.clone(),
        };
        self.budget.leave();
        new
    }

    fn arm(&mut self, variable: Option<&'e Name>, arm: &'e Arm) -> Arm {
        let above = self.matched.len();
        self.matched.extend(variable.map(|variable| (variable, arm)));
        let value = self.term(&arm.value);
        self.matched.truncate(above);
        Arm { constructor: arm.constructor.clone(), fields: arm.fields.clone(), value }
    }

    fn pattern(&self, name: &Name) -> Expr {
        match self.matched.iter().find(|(variable, _)| *variable == name) {
            Some((_, arm)) => {
                apply(arm.constructor.clone(), arm.fields.iter().map(|field| self.pattern(field)))
            }
            None => named(name),
        }
    }
}

/// The arguments, if the proof applies this built-in.
pub fn arguments(builtin: Builtin, proof: &Node) -> Option<&[Expr]> {
    let Node::Apply(head, args) = proof else { return None };
    matches!(**head, Node::Builtin(found) if found == builtin).then_some(args)
}

/// The equations of a [`chain`].
fn links(mut proof: &Expr) -> Vec<Expr> {
    let mut links = Vec::new();
    while let Some([first, rest]) = arguments(Builtin::Trans, proof) {
        links.push(first.clone());
        proof = rest;
    }
    links.push(proof.clone());
    links
}

/// The name, if the term is one.
pub fn name_of(expr: &Expr) -> Option<&Name> {
    if let Node::Name(name) = &**expr { Some(name) } else { None }
}
