//! Small edits that give a part of the goal a wanted form, from which it differs only by
//! computation and the laws of a ring.

use std::collections::BTreeMap;

use equicert_kernel::logic::{Head, Op, SortId};
use num_bigint::{BigInt, Sign};

use super::Move;
use super::model::{Goal, Id, Model, Term};

/// More edits than this read worse than a restated goal.
const MAX_EDITS: usize = 8;
const MAX_DEGREE: usize = 64;

/// The non-zero coefficient of each monomial, which is a sorted list of atoms.
type Polynomial = BTreeMap<Vec<Id>, BigInt>;

/// Replaces every occurrence of a term.
#[derive(Clone, Copy)]
pub struct Edit {
    pub old: Id,
    pub new: Id,
    /// Whether it takes `ring`, and not conversion, to see that the two are equal.
    pub by_ring: bool,
}

impl Model<'_> {
    /// The same for terms that differ by computation and then by the laws of a ring, at any depth.
    pub fn canonical(&mut self, id: Id) -> Id {
        let normal = self.normal(id);
        self.sort_polynomials(normal)
    }

    pub fn alike(&mut self, a: Id, b: Id) -> bool {
        a == b || self.canonical(a) == self.canonical(b)
    }

    /// Whether `ring` proves the two equal.
    pub fn same_polynomial(&mut self, a: Id, b: Id) -> bool {
        self[a].sort == SortId::INT && self.polynomial(a) == self.polynomial(b)
    }

    /// Whether `lia` reads the two as the same.
    pub fn same_arithmetic(&mut self, a: Id, b: Id) -> bool {
        let (x, y) = (self[a].clone(), self[b].clone());
        if x.head == y.head && matches!(x.head, Head::Op(Op::Le | Op::Lt | Op::Eq)) {
            return x.args.iter().zip(y.args).all(|(&x, y)| self.same_polynomial(x, y));
        }
        a == b || self.same_polynomial(a, b)
    }

    /// Edits the goal until `pending` names no two terms of which the first is to become the second.
    pub fn align(
        &mut self,
        mut goal: Goal,
        mut pending: impl FnMut(&mut Self, Goal) -> Option<(Id, Id)>,
    ) -> Option<(Vec<Move>, Goal)> {
        let mut moves = Vec::new();
        while let Some((from, to)) = pending(self, goal) {
            if moves.len() == MAX_EDITS || !self.alike(from, to) {
                return None;
            }
            let edit = self.first_edit(from, to)?;
            goal = self.edit(goal, edit)?;
            moves.push(Move::Edit(edit));
        }
        Some((moves, goal))
    }

    /// The goal after an edit, if the edit applies and its result is predictable.
    pub fn edit(&mut self, goal: Goal, edit: Edit) -> Option<Goal> {
        let result = self.replace(goal, edit.old, edit.new);
        let settled = !result.sides().iter().any(|&side| self.has_redex(side));
        (result != goal && settled && !self.is_function(edit.old)).then_some(result)
    }

    /// An atom of an equation between integers that keeps `ring` from closing it, and what it
    /// should be.
    pub fn stray_atom(&mut self, goal: Goal) -> Option<(Id, Id)> {
        let mut atoms = self.atoms(&goal.sides());
        atoms.retain(|&atom| self[atom].sort == SortId::INT);
        for (index, &atom) in atoms.iter().enumerate() {
            let normal = self.normal(atom);
            if normal != atom && self.atoms(&[normal]) != [normal] {
                return Some((atom, normal));
            }
            if let Some(&twin) = atoms[..index].iter().find(|&&other| self.alike(atom, other)) {
                return Some(if normal == atom { (twin, atom) } else { (atom, twin) });
            }
        }
        None
    }

    /// If the goal lacks a term: a subterm that stands for it or computes to something that holds
    /// it, and what that subterm should be.
    pub fn disguise(&mut self, goal: Goal, wanted: Id) -> Option<(Id, Id)> {
        let mut subterms = self.subterms(&goal.sides());
        if subterms.contains(&wanted) {
            return None;
        }
        // Arguments come before the terms that hold them.
        subterms.sort_unstable();
        if let Some(&twin) = subterms.iter().find(|&&id| self.alike(id, wanted)) {
            return Some((twin, wanted));
        }
        subterms.into_iter().find_map(|id| {
            let normal = self.normal(id);
            let parts = if normal == id { Vec::new() } else { self.subterms(&[normal]) };
            parts.into_iter().any(|part| self.alike(part, wanted)).then_some((id, normal))
        })
    }

    /// Whether there is a product of which neither factor is a literal.
    pub fn multiplies(&mut self, roots: &[Id]) -> bool {
        self.subterms(roots).into_iter().any(|id| {
            let is_literal = |&arg: &Id| matches!(self[arg].head, Head::Int(_));
            self[id].head == Head::Op(Op::Mul) && !self[id].args.iter().any(is_literal)
        })
    }

    fn first_edit(&mut self, from: Id, to: Id) -> Option<Edit> {
        if from == to {
            return None;
        }
        self.descend(|model| {
            let (a, b) = (model[from].clone(), model[to].clone());
            let mut pairs = a.args.iter().copied().zip(b.args.iter().copied());
            let congruent = a.head == b.head && a.args.len() == b.args.len();
            if congruent && pairs.clone().all(|(x, y)| model.alike(x, y)) {
                let (x, y) = pairs.find(|(x, y)| x != y)?;
                return model.first_edit(x, y);
            }
            let by_ring = !model.convertible(from, to);
            if !by_ring || model.same_polynomial(from, to) {
                return Some(Edit { old: from, new: to, by_ring });
            }
            let normal = model.normal(from);
            if normal != from {
                return model.first_edit(from, normal);
            }
            let normal = model.normal(to);
            if normal != to {
                return model.first_edit(from, normal);
            }
            let wanted = model.atoms(&[to]);
            let stray = model.atoms(&[from]).into_iter().find(|atom| !wanted.contains(atom))?;
            let twin = wanted.into_iter().find(|&atom| model.alike(stray, atom))?;
            if (stray, twin) == (from, to) { None } else { model.first_edit(stray, twin) }
        })?
    }

    fn is_polynomial(&self, id: Id) -> bool {
        matches!(self[id].head, Head::Int(_) | Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul))
    }

    fn atoms(&mut self, roots: &[Id]) -> Vec<Id> {
        let (mut pending, mut atoms) = (roots.to_vec(), Vec::new());
        while let Some(id) = pending.pop().filter(|_| !self.is_spent()) {
            self.spend(1);
            if self.is_polynomial(id) {
                pending.extend(&self[id].args);
            } else if !atoms.contains(&id) {
                atoms.push(id);
            }
        }
        atoms
    }

    fn sort_polynomials(&mut self, id: Id) -> Id {
        if let Some(&known) = self.canonical_forms.get(&id) {
            return known;
        }
        let mut result = self.map(id, Self::sort_polynomials);
        if self.is_polynomial(result) {
            let mut summands = Vec::new();
            for (mut factors, coefficient) in self.polynomial(result) {
                if coefficient != BigInt::from(1) || factors.is_empty() {
                    factors.push(self.make(Head::Int(coefficient), Vec::new(), SortId::INT));
                }
                summands.extend(self.join(Op::Mul, factors));
            }
            let zero = self.make(Head::Int(BigInt::ZERO), Vec::new(), SortId::INT);
            result = self.join(Op::Add, summands).unwrap_or(zero);
        }
        self.canonical_forms.insert(id, result);
        result
    }

    fn join(&mut self, op: Op, terms: Vec<Id>) -> Option<Id> {
        terms.into_iter().reduce(|a, b| self.make(Head::Op(op), vec![a, b], SortId::INT))
    }

    fn polynomial(&mut self, id: Id) -> Polynomial {
        let Term { head, args, .. } = self[id].clone();
        let read = |model: &mut Self, at: usize| {
            model.descend(|model| model.polynomial(args[at])).unwrap_or_default().into_iter()
        };
        let negated = |(atoms, coefficient): (Vec<Id>, BigInt)| (atoms, -coefficient);
        let monomials: Vec<(Vec<Id>, BigInt)> = match head {
            Head::Int(value) => vec![(Vec::new(), value)],
            Head::Op(Op::Neg) => read(self, 0).map(negated).collect(),
            Head::Op(Op::Add) => read(self, 0).chain(read(self, 1)).collect(),
            Head::Op(Op::Sub) => read(self, 0).chain(read(self, 1).map(negated)).collect(),
            Head::Op(Op::Mul) => {
                let (left, right) = (read(self, 0).collect(), read(self, 1).collect());
                self.product(&left, &right)
            }
            _ => vec![(vec![id], BigInt::from(1))],
        };
        self.spend(monomials.len());
        let mut sum = Polynomial::new();
        for (atoms, coefficient) in monomials {
            *sum.entry(atoms).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| coefficient.sign() != Sign::NoSign);
        sum
    }

    fn product(&mut self, left: &Polynomial, right: &Polynomial) -> Vec<(Vec<Id>, BigInt)> {
        self.spend(left.len().saturating_mul(right.len()));
        let mut monomials = Vec::new();
        for (first, a) in left {
            for (second, b) in right {
                if first.len() + second.len() > MAX_DEGREE || self.is_spent() {
                    self.give_up();
                    return Vec::new();
                }
                let mut atoms = [first.as_slice(), second].concat();
                atoms.sort_unstable();
                monomials.push((atoms, a * b));
            }
        }
        monomials
    }
}
