//! Proving lemmas again when the equations that they cite hold only on a domain.

use rustc_hash::FxHashMap;

use super::adopt::{Citations, Workshop};
use super::domain_at;
use crate::logic::{AssumptionId, Statement, Term};
use crate::proof::{Fact, Lemma, LemmaId, Provenance};

/// A lemma of the old proof may take one part in this many of the work that is left.
const LEMMA_SHARE: u64 = 4;

/// A lemma with the statement of each root, that rests on none of the `lost` equations.
pub(super) fn roots(
    workshop: &mut Workshop,
    roots: &[LemmaId],
    lost: &[AssumptionId],
) -> Option<Vec<LemmaId>> {
    let mut proved: FxHashMap<LemmaId, LemmaId> = FxHashMap::default();
    for &root in roots {
        if proved.contains_key(&root) {
            continue;
        }
        // A proof of termination must not come to rest on what the goal's proof uses.
        let checkpoint = workshop.env.checkpoint();
        proved.insert(root, again(workshop, root, lost)?);
        workshop.env.revert(checkpoint);
    }
    Some(roots.iter().map(|root| proved[root]).collect())
}

/// Follows the old proof: its lemmas are kept if they still hold, or else tried on the domain.
fn again(workshop: &mut Workshop, root: LemmaId, lost: &[AssumptionId]) -> Option<LemmaId> {
    if !rests_on(workshop, root, lost) {
        return Some(root);
    }
    let citations = Citations::of(&workshop.env.theory, &[root]);
    for &id in citations.assumptions.iter().filter(|id| !lost.contains(id)) {
        let assumption = workshop.env.theory.assumptions[id.index()].clone();
        if assumption.defines.is_none() {
            learn(workshop, Fact::Assumption(id), &assumption.statement);
        }
    }
    for &id in citations.lemmas.iter().filter(|&&id| id != root) {
        let Lemma { statement, provenance, .. } = workshop.env.theory.lemmas[id.index()].clone();
        if !rests_on(workshop, id, lost) {
            learn(workshop, Fact::Lemma(id), &statement);
        } else if provenance != Provenance::Restatement {
            let statement = on_domain(workshop, statement);
            workshop.search(statement, provenance, None, workshop.work_left() / LEMMA_SHARE);
        }
    }
    let Lemma { statement, provenance, name, .. } =
        workshop.env.theory.lemmas[root.index()].clone();
    workshop.search(statement, provenance, name, u64::MAX)
}

fn rests_on(workshop: &Workshop, lemma: LemmaId, lost: &[AssumptionId]) -> bool {
    let (assumptions, _) = workshop.env.theory.support(&[Fact::Lemma(lemma)]);
    assumptions.iter().any(|id| lost.contains(id))
}

fn learn(workshop: &mut Workshop, fact: Fact, statement: &Statement) {
    let work = workshop.work_left();
    workshop.env.theory.meter.allow(work);
    workshop.env.theory.learn(fact, statement);
}

/// The statement with the premises that its calls of the group are in their domains.
fn on_domain(workshop: &mut Workshop, mut statement: Statement) -> Statement {
    let work = workshop.work_left();
    let theory = &mut workshop.env.theory;
    theory.meter.allow(work);
    theory.admit(statement.terms());
    for call in theory.program.subterms(statement.terms()) {
        let mut members = workshop.group.members.iter();
        let Some(member) = members.find(|it| theory.program.as_call(call) == Some(it.function))
        else {
            continue;
        };
        let inside = domain_at(&mut theory.program, member, call);
        let mut context = theory.context_of(&statement.premises);
        if theory.normalize(&mut context, inside.left).right != Term::TRUE {
            statement.premises.push(inside);
        }
    }
    statement
}
