//! Adding to a context. Keeping every known equation simplified by the others is ground
//! completion, which decides congruence.

use std::sync::Arc;

use super::context::Known;
use super::{Context, Implication, Theory};
use crate::arith::Bound;
use crate::logic::{Equation, Head, Op, SortId, Term};
use crate::proof::{Proof, Rule};

/// Equations waiting to be added, each with its `derived` flag.
type Queue = Vec<(Proof, bool)>;

impl Theory {
    /// A context with these hypotheses.
    pub(crate) fn context_of(&mut self, premises: &[Equation]) -> Context {
        let mut context = Context::default();
        let queue = premises.iter().rev().map(|&premise| (Proof::hypothesis(premise), false));
        self.complete(&mut context, queue.collect());
        context
    }

    pub(crate) fn assume(&mut self, context: &mut Context, proof: Proof, derived: bool) {
        self.complete(context, vec![(proof, derived)]);
    }

    /// Adds the conclusion now if the premises hold, and otherwise as soon as they do.
    pub(crate) fn suppose(&mut self, context: &mut Context, implication: Implication) {
        context.pending.push(Arc::new(implication));
        self.complete(context, Vec::new());
    }

    fn complete(&mut self, context: &mut Context, mut queue: Queue) {
        loop {
            while let Some((proof, derived)) = queue.pop() {
                self.meter.work += 2;
                if context.absurd.is_some() || self.meter.exhausted() {
                    return;
                }
                let [left, right] = proof.claim().sides().map(|side| self.normalize(context, side));
                if left.right != right.right {
                    self.add(context, left.flipped().then(proof).then(right), derived, &mut queue);
                }
            }
            for implication in std::mem::take(&mut context.pending) {
                match self.premises_of(context, &implication) {
                    Ok(premises) => {
                        let Implication { fact, instance, conclusion, .. } = &*implication;
                        queue.push((Proof::using(*conclusion, *fact, instance, premises), true));
                    }
                    Err(open) if open.sides().iter().all(|side| side.as_bool().is_some()) => {}
                    Err(_) => context.pending.push(implication),
                }
            }
            if queue.is_empty() {
                return;
            }
        }
    }

    /// Proofs of all the premises, or the normal form of the first that has none.
    pub(crate) fn premises_of(
        &mut self,
        context: &mut Context,
        implication: &Implication,
    ) -> Result<Vec<Proof>, Equation> {
        let mut proofs = Vec::new();
        for &premise in &implication.premises {
            let proof = self.holds(context, premise);
            proofs.push(
                proof.ok_or_else(|| premise.map(|side| self.normalize(context, side).right))?,
            );
        }
        Ok(proofs)
    }

    /// Adds an equation whose sides are normal and differ.
    fn add(&mut self, context: &mut Context, proof: Proof, derived: bool, queue: &mut Queue) {
        let program = &self.program;
        match proof.claim().sides().map(|side| program.as_ctor(side)) {
            [Some(a), Some(b)] if a != b => context.absurd = Some(proof),
            [Some(_), Some(_)] => {
                for (&a, &b) in program.args(proof.left).iter().zip(program.args(proof.right)).rev()
                {
                    queue.push((
                        Proof::by(Equation::new(a, b), Rule::Inject(proof.clone())),
                        derived,
                    ));
                }
            }
            _ if program.sort(proof.left) == SortId::INT => {
                self.add_numbers(context, proof, derived, queue)
            }
            _ => {
                let proof = if self.points_right(proof.claim()) { proof } else { proof.flipped() };
                match self.consequences(&proof) {
                    Some(parts) => {
                        queue.extend(parts.into_iter().rev().map(|part| (part, derived)))
                    }
                    None => {
                        self.queue_images(context, &proof, derived, queue);
                        self.keep(context, proof, derived, true, queue);
                    }
                }
            }
        }
    }

    /// Variables are eliminated and constructors exposed; otherwise the greater side goes.
    fn points_right(&self, claim: Equation) -> bool {
        let program = &self.program;
        let Equation { left, right } = claim;
        if program.contains(left, right) || program.contains(right, left) {
            return left > right;
        }
        let urge = |side| match program.head(side) {
            Head::Var(_) => 2,
            Head::Ctor(_) => 0,
            _ => 1,
        };
        if urge(left) == urge(right) { self.greater(left, right) } else { urge(left) > urge(right) }
    }

    /// The simpler facts that the value of a connective amounts to.
    fn consequences(&mut self, proof: &Proof) -> Option<Vec<Proof>> {
        let (Head::Op(op), value) = (self.program.head(proof.left), proof.right.as_bool()?) else {
            return None;
        };
        let args = self.program.args_owned(proof.left);
        let forced = match (op, value) {
            (Op::Eq, true) => return Some(vec![self.program.eq_elim(proof.clone())]),
            (Op::Not, _) => !value,
            (Op::And, true) | (Op::Or, false) => value,
            _ => return None,
        };
        let claim = Equation::new(args[0], Term::from_bool(forced));
        let other = Proof::hypothesis(Equation::new(args[0], Term::from_bool(!forced)));
        let decided = self.program.in_arguments(proof.left, &other);
        let wrong = Proof::reduce(Term::from_bool(!value), decided.right).then(decided.flipped());
        let (direct, absurd) = (Proof::hypothesis(claim), wrong.then(proof.clone()).explode(claim));
        let first = match forced {
            true => Proof::decide(args[0], direct, absurd),
            false => Proof::decide(args[0], absurd, direct),
        };
        let second = args.get(1).filter(|&&second| second != args[0]).map(|&second| {
            let decided = self.program.in_arguments(proof.left, &first);
            Proof::reduce(second, decided.right).then(decided.flipped()).then(proof.clone())
        });
        Some([first].into_iter().chain(second).collect())
    }

    /// What a fact about counting values says of their integers, which rewriting by the fact
    /// would hide.
    fn queue_images(
        &mut self,
        context: &mut Context,
        proof: &Proof,
        derived: bool,
        queue: &mut Queue,
    ) {
        let eliminates = self.program.as_var(proof.left).is_some();
        if let Some(images) = self.embedded(proof.claim()).filter(|_| !eliminates) {
            let same = self.program.under(self.program.head(images.left), proof);
            let [left, right] = images.sides().map(|side| self.normalize(context, side));
            if left.right != images.left {
                queue.push((left.flipped().then(same).then(right), derived));
            }
        }
    }

    fn add_numbers(
        &mut self,
        context: &mut Context,
        proof: Proof,
        derived: bool,
        queue: &mut Queue,
    ) {
        let Some(bound) = Bound::of(&self.program, proof.claim()) else { return };
        let atoms = bound.polynomial.solvable(&self.program);
        // A variable goes first unless a lemma or hypothesis says what a call comes to.
        let first = |atom| !derived && self.program.as_var(atom).is_some();
        let better = |a, b| if first(a) == first(b) { self.greater(a, b) } else { first(a) };
        let is_division =
            |atom: &Term| matches!(self.program.head(*atom), Head::Op(Op::Div | Op::Mod));
        let atom = atoms
            .into_iter()
            .filter(|atom| !is_division(atom))
            .reduce(|a, b| if better(a, b) { a } else { b });
        let solved = atom.and_then(|atom| {
            // The atom is about to vanish, and with it what lemmas say of it.
            let implied = self.bounds_of_atom(context, atom);
            let solved = self.solved(proof.clone(), bound, atom)?;
            queue.extend(implied.into_iter().map(|proof| (proof, true)));
            Some(solved)
        });
        let rewrites = solved.is_some();
        self.keep(context, solved.unwrap_or(proof), derived, rewrites, queue);
    }

    fn keep(
        &mut self,
        context: &mut Context,
        proof: Proof,
        derived: bool,
        rewrites: bool,
        queue: &mut Queue,
    ) {
        let eliminates = rewrites && self.program.sort(proof.left) == SortId::INT;
        let bound = Bound::of(&self.program, proof.claim()).filter(|_| !eliminates).map(Arc::new);
        if context.known.iter().any(|known| known.proof.claim() == proof.claim()) {
            return;
        }
        let program = &self.program;
        let outdated = |known: &mut Known| {
            rewrites
                && known
                    .proof
                    .claim()
                    .sides()
                    .iter()
                    .any(|&side| program.contains(side, proof.left))
        };
        let again: Vec<Known> = context.known.extract_if(.., outdated).collect();
        queue.extend(again.into_iter().rev().map(|known| (known.proof, known.derived)));
        context.known.push(Known { proof, derived, rewrites, bound: bound.clone() });
        context.forget_normal_forms();
        if let Some(bound) = bound {
            context.absurd = self.inconsistent(context, &bound);
        }
    }

    /// Simplifies each known equation again by all the others, which finds what a later fact
    /// did to a condition inside an earlier one. Reports whether anything changed.
    pub(crate) fn refresh(&mut self, context: &mut Context) -> bool {
        let mut changed = false;
        let mut at = 0;
        while at < context.known.len() && context.absurd.is_none() {
            let claim = context.known[at].proof.claim();
            if self.program.as_var(claim.left).is_some()
                && self.program.as_ctor(claim.right).is_some()
            {
                at += 1;
                continue;
            }
            let known = context.known.remove(at);
            context.forget_normal_forms();
            let simpler = claim.map(|side| self.normalize(context, side).right);
            if simpler == claim || simpler.left == simpler.right {
                context.known.insert(at, known);
                at += 1;
            } else {
                self.assume(context, known.proof, known.derived);
                changed = true;
                if self.meter.exhausted() {
                    break;
                }
            }
        }
        context.forget_normal_forms();
        changed
    }
}
