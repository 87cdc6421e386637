//! Making proofs rest on the derived equations of a group instead of the query's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::deduction::tester_for;
use super::{asserted_as, equations, reprove, restate};
use crate::conjecture::{Algorithm, Environment};
use crate::deduce::Theory;
use crate::logic::{Assumption, AssumptionId, RecursiveFunction, RecursiveGroup, Statement, Term};
use crate::proof::{Fact, LemmaId, Provenance};
use crate::search::prove_within;
use crate::shorten::replace_uses;

/// How a group's definition is tied to the query.
pub(crate) struct Adopted {
    /// The assumption for each leaf of each member: the query's own where it is the same
    /// statement, and otherwise a new one.
    pub equations: Vec<Vec<AssumptionId>>,
    /// The lemmas that state the query's other equations.
    pub restated: Vec<LemmaId>,
}

/// Replaces each root by a lemma of the same statement that rests on no equation of the group but
/// the derived ones.
///
/// If that takes more than `work`, only the theory's meter and terms have changed. On success its
/// rules are still the query's, so it is fit only for writing a certificate.
pub(crate) fn adopt(
    theory: &mut Theory,
    group: &RecursiveGroup,
    roots: &mut [LemmaId],
    work: u64,
) -> Option<Adopted> {
    let mut new = Vec::new();
    let derived: Vec<Vec<AssumptionId>> =
        group.members.iter().map(|member| declare(theory, member, &mut new)).collect();
    let is_narrowed = is_narrowed(theory, group);
    // A definition that is not the query's, word for word, must satisfy all its equations, cited
    // or not. Otherwise it could be some other function under the same name.
    let mut lost = if new.is_empty() || is_narrowed {
        theory.support(&as_facts(roots)).0
    } else {
        (0..theory.assumptions.len()).map(AssumptionId::new).collect()
    };
    lost.retain(|id| {
        is_equation_of(group, &theory.assumptions[id.index()])
            && !derived.iter().any(|own| own.contains(id))
    });
    if lost.is_empty() {
        theory.assumptions.extend(new);
        return Some(Adopted { equations: derived, restated: Vec::new() });
    }

    let citations = Citations::of(theory, roots);
    let mut workshop = Workshop::new(theory, group, &derived, &new, &citations, work);
    let mut replacements = citations.restated;
    let proved = if is_narrowed {
        reprove::roots(&mut workshop, roots, &lost)
    } else {
        restate::equations(&mut workshop, &lost).map(|lemmas| {
            replacements.extend(lost.iter().copied().zip(lemmas.iter().copied()));
            [roots, &lemmas[..]].concat()
        })
    };
    let mut extended = workshop.env.theory;
    theory.meter = extended.meter.clone();
    let mut new_roots = proved?;
    cite_instead(&mut extended, &mut new_roots, &replacements);
    // An equation restated for an earlier group may have needed this one outside its domain.
    if extended.support(&as_facts(&new_roots)).0.iter().any(|id| lost.contains(id)) {
        return None;
    }
    let restated = new_roots.split_off(roots.len());
    roots.copy_from_slice(&new_roots);
    theory.program = extended.program;
    theory.lemmas = extended.lemmas;
    theory.assumptions.extend(new);
    Some(Adopted { equations: derived, restated })
}

/// The query's own equation for each leaf of each member, if there is one for all.
pub(crate) fn literal_equations(
    theory: &mut Theory,
    group: &RecursiveGroup,
) -> Option<Vec<Vec<AssumptionId>>> {
    let mut new = Vec::new();
    let derived = group.members.iter().map(|member| declare(theory, member, &mut new)).collect();
    new.is_empty().then_some(derived)
}

fn as_facts(lemmas: &[LemmaId]) -> Vec<Fact> {
    lemmas.iter().copied().map(Fact::Lemma).collect()
}

/// The assumptions for the member's leaves. Those that the theory lacks are added to `new`.
fn declare(
    theory: &mut Theory,
    member: &RecursiveFunction,
    new: &mut Vec<Assumption>,
) -> Vec<AssumptionId> {
    let mut ids = Vec::new();
    for statement in equations(&mut theory.program, member) {
        let id = asserted_as(theory, member.function, &statement).unwrap_or_else(|| {
            let name = format!("{}_case_{}", theory.program[member.function].name, ids.len() + 1);
            new.push(Assumption { name, statement, defines: Some(member.function) });
            AssumptionId::new(theory.assumptions.len() + new.len() - 1)
        });
        ids.push(id);
    }
    ids
}

fn is_equation_of(group: &RecursiveGroup, assumption: &Assumption) -> bool {
    group.members.iter().any(|member| assumption.defines == Some(member.function))
}

/// Whether the derived equations are the query's with a domain added, and so say less.
fn is_narrowed(theory: &mut Theory, group: &RecursiveGroup) -> bool {
    group.members.iter().any(|RecursiveFunction { function, params, domain, body, .. }| {
        let everywhere = theory.program.leaf_equations(*function, params, body);
        *domain != Term::TRUE
            && everywhere.iter().all(|equation| asserted_as(theory, *function, equation).is_some())
    })
}

/// What some lemmas rest on, short of the proofs of the equations that have been restated.
#[derive(Default)]
pub(super) struct Citations {
    /// Oldest first, the roots too.
    pub lemmas: Vec<LemmaId>,
    pub assumptions: Vec<AssumptionId>,
    /// The equations of groups adopted earlier, with the lemmas that now stand for them.
    restated: FxHashMap<AssumptionId, LemmaId>,
}

impl Citations {
    pub(super) fn of(theory: &Theory, roots: &[LemmaId]) -> Citations {
        let mut citations = Citations::default();
        let mut seen = FxHashSet::default();
        let mut wanted = as_facts(roots);
        while let Some(fact) = wanted.pop() {
            match fact {
                _ if !seen.insert(fact) => {}
                Fact::Assumption(id) => citations.assumptions.push(id),
                Fact::Lemma(id) => {
                    if let Some(equation) = restated_by(theory, id) {
                        citations.restated.insert(equation, id);
                    } else {
                        citations.lemmas.push(id);
                        let uses = theory.lemmas[id.index()].proof.uses();
                        wanted.extend(uses.into_iter().map(|(used, _)| used));
                    }
                }
                _ => {}
            }
        }
        citations.lemmas.sort();
        citations.assumptions.sort();
        citations
    }
}

/// The equation of the query that the lemma was proved to stand for.
fn restated_by(theory: &Theory, id: LemmaId) -> Option<AssumptionId> {
    let lemma = &theory.lemmas[id.index()];
    let name = lemma.name.as_ref().filter(|_| lemma.provenance == Provenance::Restatement)?;
    let is_stated = |it: &Assumption| it.name == *name && it.statement == lemma.statement;
    theory.assumptions.iter().position(is_stated).map(AssumptionId::new)
}

/// Records anew each lemma behind the roots that depends on a replaced assumption.
fn cite_instead(
    theory: &mut Theory,
    roots: &mut [LemmaId],
    replacements: &FxHashMap<AssumptionId, LemmaId>,
) {
    let mut moved: FxHashMap<Fact, LemmaId> =
        replacements.iter().map(|(&old, &new)| (Fact::Assumption(old), new)).collect();
    // The replacements come first, since their own proofs may cite equations restated earlier.
    let mut replacing: Vec<LemmaId> = replacements.values().copied().collect();
    replacing.sort();
    let (_, mut order) = theory.support(&as_facts(&replacing));
    let (_, mut others) = theory.support(&as_facts(roots));
    others.retain(|id| !order.contains(id));
    order.extend(others);

    for id in order {
        let mut lemma = theory.lemmas[id.index()].clone();
        if !lemma.proof.uses().iter().any(|(fact, _)| moved.contains_key(fact)) {
            continue;
        }
        lemma.proof = replace_uses(&lemma.proof, &mut |mut used| {
            while let Some(&new) = moved.get(&used.fact) {
                used.fact = Fact::Lemma(new);
            }
            used.into_proof()
        });
        moved.insert(Fact::Lemma(id), theory.record(lemma));
    }
    for root in roots {
        *root = moved.get(&Fact::Lemma(*root)).copied().unwrap_or(*root);
    }
}

/// A copy of a theory in which the group has only its derived equations. Any other constrained
/// function has only those that are cited already, so no proof made here assumes anything new.
pub(super) struct Workshop<'a> {
    pub env: Environment,
    pub group: &'a RecursiveGroup,
    /// The assumption for each leaf of each member.
    pub derived: &'a [Vec<AssumptionId>],
    /// The count of work at which it gives up.
    end: u64,
}

impl<'a> Workshop<'a> {
    fn new(
        original: &Theory,
        group: &'a RecursiveGroup,
        derived: &'a [Vec<AssumptionId>],
        new: &[Assumption],
        citations: &Citations,
        work: u64,
    ) -> Self {
        let mut assumptions = [&original.assumptions[..], new].concat();
        for (place, assumption) in assumptions.iter_mut().enumerate() {
            let id = AssumptionId::new(place);
            let is_usable = if is_equation_of(group, assumption) {
                derived.iter().any(|own| own.contains(&id))
            } else {
                citations.assumptions.contains(&id) || citations.restated.contains_key(&id)
            };
            assumption.defines = assumption.defines.filter(|_| is_usable);
        }
        let mut theory = Theory::new(original.program.clone(), assumptions);
        theory.lemmas.clone_from(&original.lemmas);
        theory.size_functions.clone_from(&original.size_functions);
        theory.meter = original.meter.clone();
        let end = theory.meter.work.saturating_add(work);
        let tester = tester_for(&theory);
        Workshop { env: Environment::new(theory, tester, Algorithm::full()), group, derived, end }
    }

    pub(super) fn work_left(&self) -> u64 {
        self.end.saturating_sub(self.env.theory.meter.work)
    }

    /// Searches for a proof with at most this much work, and puts the lemma to use.
    pub(super) fn search(
        &mut self,
        statement: Statement,
        provenance: Provenance,
        name: Option<String>,
        work: u64,
    ) -> Option<LemmaId> {
        let work = work.min(self.work_left());
        self.env.theory.meter.allow(work);
        self.env.focus(&statement);
        prove_within(&mut self.env, statement, provenance, name, work)
    }
}
