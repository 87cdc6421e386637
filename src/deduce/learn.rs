//! Putting a lemma or an assumption to use, and keeping the facts in use simplified by each other.

use std::sync::Arc;

use super::orient::rules_of;
use super::rule::Kind;
use super::simplify::Simplifier;
use super::theory::StatedFact;
use super::tuning::MOST_RELEARNED;
use super::{Implication, Theory};
use crate::arith::Polynomial;
use crate::logic::{Equation, Head, Op, Statement, Subst, Term};
use crate::proof::{Fact, Induction, Lemma, Provenance};

/// See [`Theory::learn`].
pub(super) fn learn(theory: &mut Theory, fact: Fact, statement: &Statement) {
    theory.admit(statement.terms());
    let mut waiting = vec![(fact, Arc::new(statement.clone()))];
    for _ in 0..MOST_RELEARNED {
        let Some((fact, statement)) = waiting.pop() else { break };
        let forms = simpler_forms(theory, fact, &statement);
        for (fact, statement) in forms.unwrap_or_else(|| vec![(fact, statement)]) {
            waiting.extend(put_to_use(theory, fact, statement));
        }
        if theory.meter.exhausted() {
            break;
        }
    }
}

/// Adds the fact's rules. Returns the older facts that they rewrite, which are now out of use.
fn put_to_use(theory: &mut Theory, fact: Fact, statement: Arc<Statement>) -> Vec<StatedFact> {
    let rules = rules_of(theory, fact, &statement);
    let mut retired = Vec::new();
    if statement.premises.is_empty() && !rules.is_empty() {
        for rule in rules.iter().filter(|rule| rule.kind == Kind::Oriented) {
            retired.extend(retire_reducible(theory, rule.trigger));
        }
        theory.always_rewrites.push(fact);
    }
    for rule in rules {
        theory.rules.add(&theory.program, rule);
    }
    theory.known.push((fact, statement));
    retired
}

/// Takes out of use the facts with a subterm that matches the trigger.
fn retire_reducible(theory: &mut Theory, trigger: Term) -> Vec<StatedFact> {
    let program = &theory.program;
    let is_reducible = |(_, statement): &mut StatedFact| {
        let terms = program.subterms(statement.terms());
        terms.into_iter().any(|term| program.matches(trigger, term, &mut Subst::default()))
    };
    let retired: Vec<StatedFact> = theory.known.extract_if(.., is_reducible).collect();
    for &(fact, _) in &retired {
        theory.rules.remove(fact);
    }
    retired
}

/// Lemmas with normal sides and no conjunction that say what the fact says: an empty list if it
/// says nothing new, and `None` if it is to be used as it stands.
fn simpler_forms(theory: &mut Theory, fact: Fact, given: &Statement) -> Option<Vec<StatedFact>> {
    let premises: Vec<Equation> =
        given.premises.iter().flat_map(|&premise| conjuncts(theory, premise)).collect();
    let instance = theory.program.vars(&given.vars);
    let mut forms = Vec::new();
    for conjunct in conjuncts(theory, given.conclusion) {
        let conclusion = theory.isolated(conjunct);
        if premises == given.premises && is_rearranged(theory, given.conclusion, conclusion) {
            return None;
        }
        let simple = Statement { vars: given.vars.clone(), premises: premises.clone(), conclusion };
        let lemma = restate(theory, fact, given, &instance, &simple)?;
        forms.push((lemma, Arc::new(simple)));
    }
    Some(forms)
}

/// Whether two equations differ only in direction, or in the order of a sum on the right. One
/// then rewrites as well as the other, and needs no lemma of its own.
fn is_rearranged(theory: &Theory, a: Equation, b: Equation) -> bool {
    let sum = |claim: Equation| Polynomial::of(&theory.program, claim.right);
    a == b.flipped() || (a.left == b.left && sum(a) == sum(b))
}

/// See [`Theory::conjuncts`].
pub(super) fn conjuncts(theory: &mut Theory, claim: Equation) -> Vec<Equation> {
    let claim = claim.map(|side| theory.simplified(side));
    if claim.left == claim.right {
        return Vec::new();
    }
    let claim = if claim.left.as_bool().is_some() { claim.flipped() } else { claim };
    let program = &theory.program;
    let args = program.args(claim.left);
    let parts: Vec<Equation> = match (program.head(claim.left), claim.right.as_bool()) {
        (Head::Op(Op::Eq), Some(true)) => vec![Equation::new(args[0], args[1])],
        (Head::Op(Op::Not), Some(value)) => vec![Equation::new(args[0], Term::from_bool(!value))],
        (Head::Op(Op::And), Some(true)) | (Head::Op(Op::Or), Some(false)) => {
            args.iter().map(|&part| Equation::new(part, claim.right)).collect()
        }
        (head @ Head::Ctor(_), _) if head == program.head(claim.right) => {
            let fields = args.iter().zip(program.args(claim.right));
            fields.map(|(&a, &b)| Equation::new(a, b)).collect()
        }
        _ => return vec![claim],
    };
    parts.into_iter().flat_map(|part| conjuncts(theory, part)).collect()
}

/// Proves `wanted` from one instance of a fact that states `given`, and records it as a lemma.
pub(super) fn restate(
    theory: &mut Theory,
    fact: Fact,
    given: &Statement,
    instance: &[Term],
    wanted: &Statement,
) -> Option<Fact> {
    let mut context = theory.context_of(&wanted.premises);
    let implication = Implication::new(&mut theory.program, fact, given, instance);
    let mut simplifier = Simplifier::new(theory, &mut context);
    simplifier.suppose(implication);
    let proof = simplifier.holds(wanted.conclusion)?;
    let lemma = Lemma {
        statement: wanted.clone(),
        induction: Induction::None,
        proof,
        provenance: Provenance::Restatement,
        form: None,
        from: None,
        name: None,
    };
    Some(Fact::Lemma(theory.record(lemma)))
}
