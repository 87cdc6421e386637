//! Computation in the model: conversion, and what `simpl`, `cbn` and `unfold` leave.

use std::collections::HashMap;

use equicert_kernel::logic::{Body, FunId, Head, Op, Sort, SortId};
use num_bigint::{BigInt, Sign};

use super::Move;
use super::model::{Goal, Id, Model, Term};

/// Larger integers are not computed with.
const MAX_BITS: u64 = 4_096;
/// How often `cbn` and `unfold` may take turns.
const ROUNDS: usize = 3;
/// `simpl` tries each integer operator on its first argument, in time exponential in their nesting.
const DEEPEST_ARITHMETIC: usize = 4;

/// How predictably Coq unfolds a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfolding {
    /// It starts with a match on a parameter and is not mutual, so `cbn` unfolds it on constructors.
    Match,
    /// It has neither a match nor recursion, so `unfold` unfolds it everywhere.
    Abbreviation,
    /// It is left to `change`.
    Other,
}

/// One run of a reduction.
struct Run<'r> {
    /// What may be unfolded. `None` is everything, with arithmetic on literals: the normal form.
    allowed: Option<&'r dyn Fn(&Head) -> bool>,
    values: HashMap<Id, Id>,
    unfolded: Vec<Head>,
    /// What Coq would unfold to a `match` that does not reduce, which the model cannot hold.
    stuck: Vec<Head>,
}

impl<'r> Run<'r> {
    fn new(allowed: Option<&'r dyn Fn(&Head) -> bool>) -> Self {
        Run { allowed, values: HashMap::new(), unfolded: Vec::new(), stuck: Vec::new() }
    }

    fn allows(&self, head: &Head) -> bool {
        self.allowed.is_none_or(|allowed| allowed(head))
    }

    fn note(&mut self, head: &Head) {
        if *head != Head::Op(Op::Ite) && !self.unfolded.contains(head) {
            self.unfolded.push(head.clone());
        }
    }
}

impl Model<'_> {
    /// The kernel's normal form, with which the term is convertible in Coq.
    pub fn normal(&mut self, id: Id) -> Id {
        let mut run = Run::new(None);
        run.values = std::mem::take(&mut self.normal_forms);
        let value = self.evaluate(id, &mut run);
        self.normal_forms = run.values;
        value
    }

    pub fn convertible(&mut self, a: Id, b: Id) -> bool {
        a == b || self.normal(a) == self.normal(b)
    }

    pub fn interchangeable(&mut self, a: Goal, b: Goal) -> bool {
        self.convertible(a.left, b.left) && self.convertible(a.right, b.right)
    }

    /// Reduces each `if` on `true` or `false`, as `rewrite` and `destruct` do to their results.
    pub fn settle(&mut self, goal: Goal) -> Goal {
        let mut run = Run::new(Some(&|_| false));
        goal.map(|side| if self.has_redex(side) { self.evaluate(side, &mut run) } else { side })
    }

    /// Reduces the goal as far as is predictable.
    pub fn simplify(
        &mut self,
        mut goal: Goal,
        kinds: &HashMap<FunId, Unfolding>,
    ) -> (Vec<Move>, Goal) {
        let mut moves = Vec::new();
        for _ in 0..ROUNDS {
            goal = self.cbn(goal, kinds, &mut moves);
            let subterms = self.subterms(&goal.sides());
            let mut heads = subterms.iter().map(|&id| &self[id].head);
            let partial = |f| subterms.iter().any(|&id| self[id].head == Head::Partial(f));
            let Some(function) = heads.find_map(|head| match *head {
                Head::Call(f) if kinds.get(&f) == Some(&Unfolding::Abbreviation) => {
                    (!partial(f)).then_some(f)
                }
                _ => None,
            }) else {
                break;
            };
            let allowed = |head: &Head| *head == Head::Call(function);
            let mut run = Run::new(Some(&allowed));
            goal = goal.map(|side| self.evaluate(side, &mut run));
            moves.push(Move::Unfold(function));
        }
        (moves, goal)
    }

    fn cbn(&mut self, goal: Goal, kinds: &HashMap<FunId, Unfolding>, out: &mut Vec<Move>) -> Goal {
        let mut excluded = Vec::new();
        loop {
            let allowed = |head: &Head| match head {
                Head::Call(f) => {
                    kinds.get(f) == Some(&Unfolding::Match) && !excluded.contains(head)
                }
                Head::Op(op) => matches!(op, Op::Not | Op::And | Op::Or),
                _ => false,
            };
            let mut run = Run::new(Some(&allowed));
            let result = goal.map(|side| self.evaluate(side, &mut run));
            let Run { unfolded, stuck, .. } = run;
            if stuck.is_empty() {
                if result != goal {
                    let plain = excluded.is_empty() && self.simpl_stops_at(result, kinds);
                    out.push(if plain { Move::Simpl } else { Move::Cbn(unfolded) });
                }
                return result;
            }
            excluded.extend(stuck);
        }
    }

    /// Whether `simpl`, which may unfold anything, finds nothing more in a result of `cbn`.
    fn simpl_stops_at(&mut self, goal: Goal, kinds: &HashMap<FunId, Unfolding>) -> bool {
        self.subterms(&goal.sides()).into_iter().all(|id| match self[id].head {
            Head::Call(f) | Head::Partial(f) => {
                kinds.get(&f).is_none_or(|&kind| kind == Unfolding::Match)
            }
            Head::Op(Op::Div | Op::Mod) => false,
            Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Le | Op::Lt | Op::Eq) => {
                !matches!(self[self[id].args[0]].head, Head::Int(_) | Head::Ctor(_))
                    && !self.nests_deeply(id)
            }
            _ => true,
        })
    }

    fn nests_deeply(&self, id: Id) -> bool {
        let first_operand =
            |&id: &Id| matches!(self[id].head, Head::Op(_)).then(|| self[id].args[0]);
        std::iter::successors(Some(id), first_operand).nth(DEEPEST_ARITHMETIC + 1).is_some()
    }

    fn evaluate(&mut self, id: Id, run: &mut Run) -> Id {
        if let Some(&value) = run.values.get(&id) {
            return value;
        }
        let value = self.descend(|model| {
            if let Some(chosen) = model.decide(id, run) {
                return model.evaluate(chosen, run);
            }
            let node = model.map(id, |model, arg| model.evaluate(arg, run));
            model.contract(node, run).map_or(node, |next| model.evaluate(next, run))
        });
        let value = value.unwrap_or(id);
        run.values.extend([(id, value), (value, value)]);
        value
    }

    /// What a connective becomes if its first argument decides it.
    fn decide(&mut self, id: Id, run: &mut Run) -> Option<Id> {
        let Head::Op(op @ (Op::Not | Op::And | Op::Or | Op::Ite)) = self[id].head else {
            return None;
        };
        if op != Op::Ite && !run.allows(&Head::Op(op)) {
            return None;
        }
        let test = self.evaluate(self[id].args[0], run);
        let holds = self.truth(test)?;
        run.note(&Head::Op(op));
        Some(match (op, holds) {
            (Op::Not, _) => self.boolean(!holds),
            (Op::And, false) | (Op::Or, true) => test,
            (Op::Ite, false) => self[id].args[2],
            _ => self[id].args[1],
        })
    }

    /// One reduction at the root of a term whose arguments are reduced.
    fn contract(&mut self, id: Id, run: &mut Run) -> Option<Id> {
        let Term { head, args, .. } = self[id].clone();
        match head {
            _ if !run.allows(&head) => None,
            Head::Call(function) => self.unfold(function, &args, run),
            Head::Op(Op::Eq) if self[args[0]].sort != SortId::INT => self.compare(args[0], args[1]),
            Head::Op(op) => self.compute(op, &args),
            _ => None,
        }
    }

    fn unfold(&mut self, function: FunId, args: &[Id], run: &mut Run) -> Option<Id> {
        let certificate = self.certificate;
        let definition = certificate[function].definition.as_ref()?;
        let waits = |at: usize| !matches!(self[args[at]].head, Head::Ctor(_));
        if definition.decreasing.is_some_and(waits) {
            return None;
        }
        let mut bound: HashMap<Id, Id> = HashMap::new();
        let (mut variables, mut values) = (&definition.params, args.to_vec());
        let mut body = &definition.body;
        let mut committed = definition.decreasing.is_some();
        loop {
            for (&variable, value) in variables.iter().zip(values) {
                bound.insert(self.variable(variable), value);
            }
            let (Body::Leaf(term) | Body::Match(term, _)) = body;
            let term = self.import(*term);
            let term = self.substitute(term, &mut bound.clone());
            let Body::Match(_, arms) = body else {
                run.note(&Head::Call(function));
                return Some(term);
            };
            let subject = self.evaluate(term, run);
            let Head::Ctor(ctor) = self[subject].head else {
                run.stuck.extend(committed.then_some(Head::Call(function)));
                return None;
            };
            let Sort::Data { ctors, .. } = &certificate[certificate[ctor].sort] else {
                return None;
            };
            let (fields, arm) = arms.get(ctors.iter().position(|&other| other == ctor)?)?;
            (variables, values, body) = (fields, self[subject].args.clone(), arm);
            committed = true;
        }
    }

    fn compare(&mut self, a: Id, b: Id) -> Option<Id> {
        let (a, b) = (self[a].clone(), self[b].clone());
        let (Head::Ctor(left), Head::Ctor(right)) = (a.head, b.head) else { return None };
        if left != right {
            return Some(self.boolean(false));
        }
        let mut all = None;
        for (&x, &y) in a.args.iter().zip(&b.args).rev() {
            let test = self.make(Head::Op(Op::Eq), vec![x, y], SortId::BOOL);
            let both = all.map(|rest| self.make(Head::Op(Op::And), vec![test, rest], SortId::BOOL));
            all = both.or(Some(test));
        }
        Some(all.unwrap_or_else(|| self.boolean(true)))
    }

    fn compute(&mut self, op: Op, args: &[Id]) -> Option<Id> {
        let literal = |&arg: &Id| match &self[arg].head {
            Head::Int(value) if value.bits() <= MAX_BITS => Some(value.clone()),
            _ => None,
        };
        let values: Vec<BigInt> = args.iter().map(literal).collect::<Option<_>>()?;
        let value = match (op, values.as_slice()) {
            (Op::Neg, [a]) => -a,
            (Op::Add, [a, b]) => a + b,
            (Op::Sub, [a, b]) => a - b,
            (Op::Mul, [a, b]) => a * b,
            (Op::Div | Op::Mod, [a, b]) if b.sign() != Sign::NoSign => {
                let size = BigInt::from(b.magnitude().clone());
                let remainder = (a % &size + &size) % &size;
                if op == Op::Mod { remainder } else { (a - remainder) / b }
            }
            (Op::Le, [a, b]) => return Some(self.boolean(a <= b)),
            (Op::Lt, [a, b]) => return Some(self.boolean(a < b)),
            (Op::Eq, [a, b]) => return Some(self.boolean(a == b)),
            _ => return None,
        };
        Some(self.make(Head::Int(value), Vec::new(), SortId::INT))
    }
}
