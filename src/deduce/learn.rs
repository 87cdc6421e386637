//! Putting a lemma or an assumption to use as a rule.

use std::sync::Arc;

use super::rule::{Kind, Rule};
use super::{Context, Implication, Theory};
use crate::arith::{Bound, Polynomial};
use crate::logic::{Equation, Head, Op, Origin, SortId, Statement, Subst, Term};
use crate::proof::{Fact, Induction, Lemma, Provenance};

/// How many facts one new fact may cause to be simplified again. Facts that equate constructors
/// can retire each other for ever, at no cost in work.
const MOST_RELEARNED: usize = 2_000;

impl Theory {
    /// Makes a fact part of every later deduction, and simplifies older facts by it.
    pub(crate) fn learn(&mut self, fact: Fact, statement: &Statement) {
        self.admit(statement.terms());
        let mut queue = vec![(fact, Arc::new(statement.clone()))];
        for _ in 0..MOST_RELEARNED {
            let Some((fact, statement)) = queue.pop() else { break };
            for (fact, statement) in self.simplest_forms(fact, &statement) {
                let rules = self.rules_of(fact, &statement);
                for rule in rules.iter().filter(|rule| rule.kind == Kind::Oriented) {
                    if rule.statement.premises.is_empty() {
                        queue.extend(self.retire_reducible(rule.trigger));
                    }
                }
                if statement.premises.is_empty() && !rules.is_empty() {
                    self.always_rewrites.push(fact);
                }
                for rule in rules {
                    let index = if rule.kind == Kind::Bound {
                        &mut self.bounds
                    } else {
                        &mut self.rewrites
                    };
                    index.add(&self.program, rule);
                }
                self.known.push((fact, Arc::new(statement)));
            }
            if self.meter.exhausted() {
                break;
            }
        }
    }

    /// Takes out of use the facts with a subterm that a new rule rewrites.
    fn retire_reducible(&mut self, trigger: Term) -> Vec<(Fact, Arc<Statement>)> {
        let program = &self.program;
        let reducible = |(_, statement): &mut (Fact, Arc<Statement>)| {
            let terms = program.subterms(statement.terms());
            terms.into_iter().any(|term| program.matches(trigger, term, &mut Subst::default()))
        };
        let retired: Vec<_> = self.known.extract_if(.., reducible).collect();
        for (fact, _) in &retired {
            self.rewrites.remove(*fact);
            self.bounds.remove(*fact);
        }
        retired
    }

    /// The fact with normal sides and no conjunction; nothing if it says nothing new.
    fn simplest_forms(&mut self, fact: Fact, statement: &Statement) -> Vec<(Fact, Statement)> {
        let premises: Vec<Equation> =
            statement.premises.iter().flat_map(|&premise| self.conjuncts(premise)).collect();
        let instance = self.program.vars(&statement.vars);
        let mut forms = Vec::new();
        for conclusion in self.conjuncts(statement.conclusion) {
            let conclusion = self.isolated(conclusion);
            let simple =
                Statement { vars: statement.vars.clone(), premises: premises.clone(), conclusion };
            let flipped = Statement { conclusion: conclusion.flipped(), ..simple.clone() };
            let given = statement.conclusion;
            // A sum in another order rewrites just as well, and needs no lemma of its own.
            let reordered = premises == statement.premises
                && conclusion.left == given.left
                && Polynomial::of(&self.program, conclusion.right)
                    == Polynomial::of(&self.program, given.right);
            if reordered || flipped == *statement {
                return vec![(fact, statement.clone())];
            }
            match self.restate(fact, statement, &instance, simple) {
                Some(form) => forms.push(form),
                None => return vec![(fact, statement.clone())],
            }
        }
        forms
    }

    /// Equations in normal form that together say what the claim says.
    pub(crate) fn conjuncts(&mut self, claim: Equation) -> Vec<Equation> {
        let claim = claim.map(|side| self.simplified(side));
        let claim = if claim.left.as_bool().is_some() { claim.flipped() } else { claim };
        let (left, right) =
            (self.program.args_owned(claim.left), self.program.args_owned(claim.right));
        let parts: Vec<Equation> = match (self.program.head(claim.left), claim.right.as_bool()) {
            _ if claim.left == claim.right => Vec::new(),
            (Head::Op(Op::Eq), Some(true)) => vec![Equation::new(left[0], left[1])],
            (Head::Op(Op::Not), Some(value)) => {
                vec![Equation::new(left[0], Term::from_bool(!value))]
            }
            (Head::Op(Op::And), Some(true)) | (Head::Op(Op::Or), Some(false)) => {
                left.iter().map(|&part| Equation::new(part, claim.right)).collect()
            }
            (head @ Head::Ctor(_), _) if head == self.program.head(claim.right) => {
                left.iter().zip(&right).map(|(&a, &b)| Equation::new(a, b)).collect()
            }
            _ => return vec![claim],
        };
        parts.into_iter().flat_map(|part| self.conjuncts(part)).collect()
    }

    /// An equation of integers with its greatest atom alone on the left, or else with nothing
    /// subtracted; a comparison with nothing subtracted; any other equation as it is.
    pub(crate) fn isolated(&mut self, claim: Equation) -> Equation {
        let balanced = |theory: &mut Theory, a, b| {
            let (plus, minus) = Polynomial::difference(&theory.program, a, b, 0).by_sign();
            [plus.to_term(&mut theory.program), minus.to_term(&mut theory.program)]
        };
        if let (Head::Op(op @ (Op::Le | Op::Lt)), &[a, b]) =
            (self.program.head(claim.left), self.program.args(claim.left))
        {
            let sides = balanced(self, a, b);
            return Equation::new(self.program.op(op, &sides), claim.right);
        }
        if self.program.sort(claim.left) != SortId::INT {
            return claim;
        }
        let polynomial = Polynomial::difference(&self.program, claim.left, claim.right, 0);
        match self
            .greatest_atom(&polynomial)
            .filter(|atom| polynomial.solvable(&self.program).contains(atom))
        {
            Some(atom) => {
                Equation::new(atom, polynomial.solved_for(atom).to_term(&mut self.program))
            }
            None => {
                let [left, right] = balanced(self, claim.left, claim.right);
                Equation::new(left, right)
            }
        }
    }

    fn greatest_atom(&self, polynomial: &Polynomial) -> Option<Term> {
        let atoms = polynomial.monomials().iter().flat_map(|part| part.0.iter().copied());
        atoms.reduce(|a, b| if self.greater(a, b) { a } else { b })
    }

    /// Proves `wanted` from one instance of a fact and records it as a lemma.
    pub(super) fn restate(
        &mut self,
        fact: Fact,
        given: &Statement,
        instance: &[Term],
        wanted: Statement,
    ) -> Option<(Fact, Statement)> {
        let mut context: Context = self.context_of(&wanted.premises);
        let implication = Implication::new(&mut self.program, fact, given, instance);
        self.suppose(&mut context, implication);
        let proof = self.holds(&mut context, wanted.conclusion)?;
        let (statement, provenance) = (wanted.clone(), Provenance::Restatement);
        let lemma = Lemma {
            statement,
            induction: Induction::None,
            proof,
            provenance,
            form: None,
            from: None,
            name: None,
        };
        Some((Fact::Lemma(self.record(lemma)), wanted))
    }

    fn rules_of(&self, fact: Fact, statement: &Statement) -> Vec<Rule> {
        let program = &self.program;
        let rule = |trigger, kind| Rule { fact, statement: statement.clone(), trigger, kind };
        let Equation { left, right } = statement.conclusion;
        let in_conclusion = program.variables_of([left, right]);
        let covers = |term: Term| program.variables_of([term]).len() == in_conclusion.len();
        // A synthesized function stands for a term of the query, never the other way round.
        let invented = |term| self.functions_in([term]).iter().any(|&fun| self.is_invented(fun));
        let bare = |term| program.args(term).iter().all(|&arg| program.as_var(arg).is_some());
        let sides = [(left, right), (right, left)].into_iter().filter(|&(from, to)| {
            let polynomial =
                matches!(program.head(from), Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul));
            let opaque = matches!(program.head(from), Head::Var(_) | Head::Int(_))
                || from.as_bool().is_some();
            !polynomial
                && !opaque
                && (invented(from) && (!bare(from) || invented(to))
                    || !invented(from) && !invented(to))
        });
        let sides: Vec<(Term, Term)> = sides.collect();
        let mut rules: Vec<Rule> = sides
            .iter()
            .filter(|&&(from, to)| to.as_bool().is_some() || self.always_greater(from, to))
            .map(|&(from, _)| rule(from, Kind::Oriented))
            .collect();
        let oriented = !rules.is_empty()
            || self.always_greater(left, right)
            || self.always_greater(right, left);
        if !oriented {
            rules.extend(
                sides
                    .iter()
                    .filter(|side| covers(side.0))
                    .map(|side| rule(side.0, Kind::Unordered)),
            );
        }
        if let Some(bound) = Bound::of(program, statement.conclusion)
            && (!bound.equality || rules.is_empty())
        {
            let atoms = bound.polynomial.monomials().iter().flat_map(|part| part.0.iter().copied());
            let atoms: Vec<Term> = atoms.filter(|&atom| program.as_var(atom).is_none()).collect();
            let maximal = |atom: &&Term| {
                !atoms.iter().any(|&other| self.always_greater(other, **atom) && covers(other))
            };
            rules.extend(atoms.iter().filter(maximal).map(|&atom| rule(atom, Kind::Bound)));
        }
        rules
    }

    /// Whether the prover made the function up to stand for a term, not to count or to measure.
    pub(crate) fn is_invented(&self, fun: crate::logic::FunId) -> bool {
        self.program[fun].origin == Origin::Synthesized && !self.size_functions.contains(&fun)
    }
}
