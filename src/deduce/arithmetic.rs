//! Linear arithmetic over what a context knows and what lemmas say of its atoms.

use std::sync::Arc;

use super::context::Proved;
use super::{Context, Theory};
use crate::arith::{Bound, refute};
use crate::logic::{Args, Equation, Head, Op, SortId, Subst, Term};
use crate::proof::{Fact, Law, Proof, Row, Rule, Source};

/// No more monomials than this are looked at for one question.
const MOST_MONOMIALS: usize = 48;

/// How many questions about monomials may wait for one another.
const DEEPEST_MONOMIAL: u32 = 6;

impl Theory {
    /// Decides a comparison.
    pub(super) fn compare(&mut self, context: &mut Context, term: Term) -> Option<Proof> {
        let mut claims =
            [Term::TRUE, Term::FALSE].into_iter().map(|value| Equation::new(term, value));
        claims.find_map(|claim| self.linear(context, claim))
    }

    /// Proves an equation of integers, or that a comparison has a given value.
    pub(super) fn linear(&mut self, context: &mut Context, claim: Equation) -> Option<Proof> {
        let program = &self.program;
        let failures = if program.sort(claim.left) == SortId::INT {
            vec![
                Bound::less(program, claim.left, claim.right),
                Bound::less(program, claim.right, claim.left),
            ]
        } else {
            let flipped = Term::from_bool(!claim.right.as_bool()?);
            vec![Bound::of(program, Equation::new(claim.left, flipped))?]
        };
        let given = self.bounds_near(context, &failures[0]);
        let refutations = failures.iter().map(|failure| self.refutation(&given, Some(failure)));
        Some(linear_proof(claim, &given, refutations.collect::<Option<_>>()?))
    }

    /// Proves `true = false` from the bounds connected to one that has just become known.
    pub(super) fn inconsistent(&mut self, context: &mut Context, newest: &Bound) -> Option<Proof> {
        let given = self.bounds_near(context, newest);
        let refutation = self.refutation(&given, None)?;
        Some(linear_proof(Equation::ABSURD, &given, vec![refutation]))
    }

    fn refutation(&mut self, given: &[Proved], goal: Option<&Bound>) -> Option<Vec<Row>> {
        let hypotheses =
            given.iter().enumerate().map(|(at, known)| (Source::Hypothesis(at), &*known.1));
        let bounds: Vec<_> =
            goal.map(|goal| (Source::Goal, goal)).into_iter().chain(hypotheses).collect();
        refute(&bounds, &mut self.meter.work)
    }

    /// The bounds that share a monomial with `start`, or with one of those, and so on.
    fn bounds_near(&mut self, context: &mut Context, start: &Bound) -> Vec<Proved> {
        let known = context.known.iter();
        let mut distant: Vec<Proved> =
            known.filter_map(|known| Some((known.proof.clone(), known.bound.clone()?))).collect();
        let mut near: Vec<Proved> =
            distant.extract_if(.., |known| known.1.polynomial.monomials().is_empty()).collect();
        let mut monomials: Vec<Args> =
            start.polynomial.monomials().iter().map(|part| part.0.clone()).collect();
        let mut next = 0;
        while next < monomials.len().min(MOST_MONOMIALS) {
            let (monomial, before) = (monomials[next].clone(), near.len());
            next += 1;
            let mentions = |known: &mut Proved| {
                known.1.polynomial.monomials().iter().any(|part| part.0 == monomial)
            };
            near.extend(distant.extract_if(.., mentions));
            near.extend(self.implied_bounds(context, monomial).iter().cloned());
            for (atoms, _) in near[before..].iter().flat_map(|known| known.1.polynomial.monomials())
            {
                if !monomials.contains(atoms) {
                    monomials.push(atoms.clone());
                }
            }
        }
        near
    }

    fn implied_bounds(&mut self, context: &mut Context, monomial: Args) -> Arc<[Proved]> {
        if let Some(known) = context.implied.get(&monomial) {
            return known.clone();
        }
        self.meter.work += 1;
        if self.monomial_depth >= DEEPEST_MONOMIAL || self.meter.exhausted() {
            return Arc::default();
        }
        self.monomial_depth += 1;
        // The empty entry stops a premise that asks about this monomial again.
        context.implied.insert(monomial.clone(), Arc::default());
        let proofs = match monomial[..] {
            [atom] => self.facts_about(context, atom),
            _ => {
                let mut proofs = self.multiples(context, &monomial);
                proofs.extend(self.product_sign(context, &monomial));
                proofs
            }
        };
        let bounds: Arc<[Proved]> =
            proofs.into_iter().filter_map(|proof| self.as_bound(context, proof)).collect();
        self.monomial_depth -= 1;
        context.implied.insert(monomial, bounds.clone());
        bounds
    }

    /// What lemmas and laws say of an atom.
    pub(super) fn bounds_of_atom(&mut self, context: &mut Context, atom: Term) -> Vec<Proof> {
        let bounds = self.implied_bounds(context, Args::from_slice(&[atom]));
        bounds.iter().map(|(proof, _)| proof.clone()).collect()
    }

    fn facts_about(&mut self, context: &mut Context, atom: Term) -> Vec<Proof> {
        let head = self.program.head(atom);
        let mut proofs = match (head, self.program.args(atom)) {
            (Head::Op(Op::Div | Op::Mod), &[a, b]) => {
                self.division(context, a, b).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        for rule in self.bounds.get(head).unwrap_or_default().iter() {
            let mut subst = Subst::default();
            if self.program.matches(rule.trigger, atom, &mut subst) {
                proofs.extend(self.fire(context, rule, subst));
            }
        }
        proofs
    }

    /// Normalizes the two numbers that a proof compares, but not the comparison.
    fn as_bound(&mut self, context: &mut Context, proof: Proof) -> Option<Proved> {
        let proof = if self.program.sort(proof.left) == SortId::INT {
            let [left, right] = proof.claim().sides().map(|side| self.normalize(context, side));
            left.flipped().then(proof).then(right)
        } else {
            let args = self.program.args_owned(proof.left);
            let parts: Vec<Proof> = args.iter().map(|&arg| self.normalize(context, arg)).collect();
            self.program.congruence(proof.left, &parts).flipped().then(proof)
        };
        let bound = Bound::of(&self.program, proof.claim())?;
        Some((proof, Arc::new(bound)))
    }

    fn division(&mut self, context: &mut Context, a: Term, b: Term) -> Option<Vec<Proof>> {
        let zero = self.program.int(0);
        let is_zero = self.program.op(Op::Eq, &[b, zero]);
        let nonzero = self.holds(context, Equation::new(is_zero, Term::FALSE))?;
        let mut op = |op, args: &[Term]| self.program.op(op, args);
        let (quotient, remainder) = (op(Op::Div, &[a, b]), op(Op::Mod, &[a, b]));
        let (multiple, negative, opposite) =
            (op(Op::Mul, &[b, quotient]), op(Op::Lt, &[b, zero]), op(Op::Neg, &[b]));
        let magnitude = op(Op::Ite, &[negative, opposite, b]);
        let laws = [
            (Law::DivMod, a, op(Op::Add, &[multiple, remainder])),
            (Law::ModLow, op(Op::Le, &[zero, remainder]), Term::TRUE),
            (Law::ModHigh, op(Op::Lt, &[remainder, magnitude]), Term::TRUE),
        ];
        let prove = |(law, left, right)| {
            Proof::using(Equation::new(left, right), Fact::Law(law), &[a, b], vec![nonzero.clone()])
        };
        Some(laws.map(prove).into())
    }

    /// Each equation that a lemma gives for one of the atoms, times the other atoms.
    fn multiples(&mut self, context: &mut Context, atoms: &[Term]) -> Vec<Proof> {
        let mut proofs = Vec::new();
        for (at, &atom) in
            atoms.iter().enumerate().filter(|(at, atom)| !atoms[..*at].contains(atom))
        {
            let others = atoms[..at].iter().chain(&atoms[at + 1..]).copied();
            for equation in self.bounds_of_atom(context, atom) {
                if self.program.sort(equation.left) == SortId::INT {
                    proofs.push(others.clone().fold(equation, |equation, factor| {
                        let product = self.program.op(Op::Mul, &[equation.left, factor]);
                        self.program.congruence(product, &[equation, Proof::refl(factor)])
                    }));
                }
            }
        }
        proofs
    }

    fn product_sign(&mut self, context: &mut Context, atoms: &[Term]) -> Option<Proof> {
        let (&last, rest) = atoms.split_last()?;
        let rest = rest.iter().copied().reduce(|a, b| self.program.op(Op::Mul, &[a, b]))?;
        let zero = self.program.int(0);
        let product = self.program.op(Op::Mul, &[rest, last]);
        let [first, second, claim] = [rest, last, product]
            .map(|term| Equation::new(self.program.op(Op::Le, &[zero, term]), Term::TRUE));
        let premises = vec![self.linear(context, first)?, self.linear(context, second)?];
        Some(Proof::using(claim, Fact::Law(Law::ProductSign), &[rest, last], premises))
    }

    /// From an equation of integers, the same one solved for an atom.
    pub(super) fn solved(&mut self, proof: Proof, bound: Bound, atom: Term) -> Option<Proof> {
        let claim =
            Equation::new(atom, bound.polynomial.solved_for(atom).to_term(&mut self.program));
        if claim == proof.claim() {
            return Some(proof);
        }
        if claim == proof.claim().flipped() {
            return Some(proof.flipped());
        }
        let given = [(proof, Arc::new(bound))];
        let refutations = [claim, claim.flipped()].map(|claim| {
            let failure = Bound::less(&self.program, claim.left, claim.right);
            self.refutation(&given, Some(&failure))
        });
        Some(linear_proof(claim, &given, refutations.into_iter().collect::<Option<_>>()?))
    }
}

/// Keeps only the hypotheses that the refutations use.
fn linear_proof(claim: Equation, given: &[Proved], mut refutations: Vec<Vec<Row>>) -> Proof {
    let mut used = Vec::new();
    for (_, source) in refutations.iter_mut().flatten().flat_map(|row| &mut row.summands) {
        if let Source::Hypothesis(at) = source {
            *at = used.iter().position(|known| known == at).unwrap_or_else(|| {
                used.push(*at);
                used.len() - 1
            });
        }
    }
    let hypotheses = used.into_iter().map(|at| given[at].0.clone()).collect();
    Proof::by(claim, Rule::Linear { hypotheses, refutations })
}
