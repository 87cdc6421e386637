//! Adding to a context. Keeping every known equation simplified by the others is ground
//! completion, which decides congruence.

use std::sync::Arc;

use super::Simplifier;
use super::boolean::consequences;
use crate::arith::Bound;
use crate::deduce::Implication;
use crate::deduce::context::Known;
use crate::deduce::tuning::ASSUMPTION_WORK;
use crate::logic::{Equation, Head, Op, SortId, Term};
use crate::proof::{Proof, Rule};

/// An equation waiting to be added. These wait on a stack, so a list is pushed in reverse.
struct Incoming {
    proof: Proof,
    /// As in [`Known::derived`].
    derived: bool,
}

/// How readily a side of an equation is rewritten away, least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Replaceable {
    Constructor,
    Other,
    Variable,
}

impl Simplifier<'_> {
    pub(in crate::deduce) fn assume_hypotheses(&mut self, premises: &[Equation]) {
        let hypothesis = |&premise| Incoming { proof: Proof::hypothesis(premise), derived: false };
        self.complete(premises.iter().rev().map(hypothesis).collect());
    }

    pub(in crate::deduce) fn assume(&mut self, proof: Proof, derived: bool) {
        self.complete(vec![Incoming { proof, derived }]);
    }

    /// Adds the conclusion now if the premises hold, and otherwise as soon as they do.
    pub(in crate::deduce) fn suppose(&mut self, implication: Implication) {
        self.context.pending.push(Arc::new(implication));
        self.complete(Vec::new());
    }

    /// Adds the equations, and the conclusions of the implications that they set off.
    fn complete(&mut self, mut stack: Vec<Incoming>) {
        loop {
            while let Some(Incoming { proof, derived }) = stack.pop() {
                self.meter.work += ASSUMPTION_WORK;
                if self.context.absurd.is_some() || self.meter.exhausted() {
                    return;
                }
                let left = self.normalize(proof.left);
                let right = self.normalize(proof.right);
                if left.right != right.right {
                    self.add(left.flipped().then(proof).then(right), derived, &mut stack);
                }
            }
            self.release_implications(&mut stack);
            if stack.is_empty() {
                return;
            }
        }
    }

    /// Takes the conclusions whose premises now hold, and drops those with a false premise.
    fn release_implications(&mut self, stack: &mut Vec<Incoming>) {
        for implication in std::mem::take(&mut self.context.pending) {
            match self.premises_of(&implication) {
                Ok(premises) => {
                    let Implication { fact, instance, conclusion, .. } = &*implication;
                    let proof = Proof::using(*conclusion, *fact, instance, premises);
                    stack.push(Incoming { proof, derived: true });
                }
                Err(unproved) => {
                    let is_false = unproved.sides().iter().all(|side| side.as_bool().is_some());
                    if !is_false {
                        self.context.pending.push(implication);
                    }
                }
            }
        }
    }

    /// Proofs of all the premises, or the normal form of the first that has none.
    pub(in crate::deduce) fn premises_of(
        &mut self,
        implication: &Implication,
    ) -> Result<Vec<Proof>, Equation> {
        let mut proofs = Vec::new();
        for &premise in &implication.premises {
            match self.holds(premise) {
                Some(proof) => proofs.push(proof),
                None => return Err(self.normal_sides(premise)),
            }
        }
        Ok(proofs)
    }

    /// Adds an equation whose sides are normal and differ.
    fn add(&mut self, proof: Proof, derived: bool, stack: &mut Vec<Incoming>) {
        if let [Some(a), Some(b)] = proof.claim().sides().map(|side| self.program.as_ctor(side)) {
            if a != b {
                self.context.absurd = Some(proof);
                return;
            }
            let fields = self.program.args(proof.left).iter().zip(self.program.args(proof.right));
            for (&left, &right) in fields.rev() {
                let proof = Proof::by(Equation::new(left, right), Rule::Inject(proof.clone()));
                stack.push(Incoming { proof, derived });
            }
            return;
        }
        if self.program.sort(proof.left) == SortId::INT {
            self.add_integer_equation(proof, derived, stack);
            return;
        }
        let proof =
            if self.rewrites_left_to_right(proof.claim()) { proof } else { proof.flipped() };
        if let Some(parts) = consequences(self.program, &proof) {
            stack.extend(parts.into_iter().rev().map(|proof| Incoming { proof, derived }));
            return;
        }
        if let Some(image) = self.integer_image(&proof) {
            stack.push(Incoming { proof: image, derived });
        }
        self.keep(Known { proof, derived, rewrites: true, bound: None }, stack);
    }

    /// Variables are eliminated and constructors exposed; otherwise the greater side goes.
    fn rewrites_left_to_right(&self, Equation { left, right }: Equation) -> bool {
        if self.program.contains(left, right) || self.program.contains(right, left) {
            // A term is built after its subterms, so this rewrites the whole to its part.
            return left > right;
        }
        let [on_left, on_right] = [left, right].map(|side| match self.program.head(side) {
            Head::Var(_) => Replaceable::Variable,
            Head::Ctor(_) => Replaceable::Constructor,
            _ => Replaceable::Other,
        });
        if on_left == on_right { self.order().greater(left, right) } else { on_left > on_right }
    }

    /// What a fact about counting values says of their integers, if rewriting by the fact would
    /// hide it.
    fn integer_image(&mut self, proof: &Proof) -> Option<Proof> {
        let image = self.embedding_for(proof.left)?.image(self.program, proof.claim());
        if self.program.as_var(proof.left).is_some() {
            return None;
        }
        let same = self.program.under(self.program.head(image.left), proof);
        let left = self.normalize(image.left);
        let right = self.normalize(image.right);
        (left.right != image.left).then(|| left.flipped().then(same).then(right))
    }

    /// The equation rewrites an atom if it can be solved for one, and is a bound otherwise.
    fn add_integer_equation(&mut self, proof: Proof, derived: bool, stack: &mut Vec<Incoming>) {
        let Some(bound) = Bound::of(self.program, proof.claim()) else { return };
        if let Some(atom) = self.atom_to_eliminate(&bound, derived) {
            // The atom is about to vanish, and with it what lemmas say of it.
            let implied = self.bounds_of_atom(atom);
            if let Some(solved) = self.solve_for(atom, proof.clone(), bound) {
                stack.extend(implied.into_iter().map(|proof| Incoming { proof, derived: true }));
                self.keep(Known { proof: solved, derived, rewrites: true, bound: None }, stack);
                return;
            }
        }
        self.keep(Known { proof, derived, rewrites: false, bound: None }, stack);
    }

    /// The greatest solvable atom that is not a division. A variable goes first, unless a lemma
    /// or an induction hypothesis says what a call comes to.
    fn atom_to_eliminate(&self, bound: &Bound, derived: bool) -> Option<Term> {
        let goes_first = |atom| !derived && self.program.as_var(atom).is_some();
        let is_better = |a, b| {
            if goes_first(a) == goes_first(b) { self.order().greater(a, b) } else { goes_first(a) }
        };
        let mut atoms = bound.polynomial.solvable(self.program);
        atoms.retain(|&atom| !matches!(self.program.head(atom), Head::Op(Op::Div | Op::Mod)));
        atoms.into_iter().reduce(|a, b| if is_better(a, b) { a } else { b })
    }

    /// Stores an equation, filling in its bound. Those that it rewrites go back on the stack.
    fn keep(&mut self, mut new: Known, stack: &mut Vec<Incoming>) {
        let program = &*self.program;
        let claim = new.proof.claim();
        if self.context.known.iter().any(|known| known.proof.claim() == claim) {
            return;
        }
        if new.rewrites {
            let is_rewritten = |known: &mut Known| {
                known.proof.claim().sides().iter().any(|&side| program.contains(side, claim.left))
            };
            let outdated: Vec<Known> = self.context.known.extract_if(.., is_rewritten).collect();
            for Known { proof, derived, .. } in outdated.into_iter().rev() {
                stack.push(Incoming { proof, derived });
            }
        }
        let eliminates_atom = new.rewrites && program.sort(claim.left) == SortId::INT;
        if !eliminates_atom {
            new.bound = Bound::of(program, claim).map(Arc::new);
        }
        let bound = new.bound.clone();
        self.context.known.push(new);
        self.context.clear_caches();
        if let Some(bound) = bound {
            self.context.absurd = self.contradiction(&bound);
        }
    }

    /// Simplifies each known equation by all the others. Reports whether anything changed.
    pub(in crate::deduce) fn refresh(&mut self) -> bool {
        let mut changed = false;
        let mut at = 0;
        while at < self.context.known.len() && self.context.absurd.is_none() {
            let claim = self.context.known[at].proof.claim();
            let is_case_of_variable = self.program.as_var(claim.left).is_some()
                && self.program.as_ctor(claim.right).is_some();
            if is_case_of_variable {
                at += 1;
                continue;
            }
            // It is taken out so that it does not simplify itself.
            let known = self.context.known.remove(at);
            self.context.clear_caches();
            let simpler = self.normal_sides(claim);
            if simpler == claim || simpler.left == simpler.right {
                self.context.known.insert(at, known);
                at += 1;
            } else {
                self.assume(known.proof, known.derived);
                changed = true;
                if self.meter.exhausted() {
                    break;
                }
            }
        }
        self.context.clear_caches();
        changed
    }
}
