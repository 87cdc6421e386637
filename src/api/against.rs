//! Whether a certificate is about a given query.

use equicert_kernel::logic::{AssumptionId, FunId, Head, LemmaId};
use equicert_kernel::proof::{Fact, Rule};
use equicert_kernel::{Certificate, printable};
use rustc_hash::FxHashSet;

use super::{Error, Query, on_large_stack};
use crate::certify;
use crate::logic::Problem;

/// How an accepted certificate fails to be about a query.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// No goal of the query is its statement over the same definitions.
    #[error("its statement, with the definitions that it mentions, is no goal of the query")]
    Statement,
    /// It has this assumption, and the query does not.
    #[error("it assumes {}, which the query does not assert", printable(.0))]
    ExtraAssumption(String),
    /// It is a refutation, and does not respect this assertion of the query.
    #[error("it is a refutation that leaves out an assertion of the query: {}", printable(.0))]
    MissingAssumption(String),
    /// It gives this function a definition, or this quantifier a body, that the query does not.
    #[error("it gives {} a meaning that the query does not", printable(.0))]
    Definition(String),
}

/// The name of the query's goal that the certificate settles, which need not be the certificate's own.
///
/// A proof of another statement, or over other definitions, or from an assumption that the query
/// lacks is an [`Error::Mismatch`]. So is a refutation that leaves out one of the query's assertions.
pub fn check_against(certificate: &Certificate, query: &Query) -> Result<String, Error> {
    let mut closest = Mismatch::Statement;
    let mut other = None;
    for problem in query.problems.iter().flat_map(|problem| problem.readings()) {
        let posed = Posed::of(problem)?;
        for (at, goal) in problem.goals.iter().enumerate() {
            match posed.compare(at, certificate) {
                Ok(()) if goal.name == certificate.goal().name => return Ok(goal.name.clone()),
                Ok(()) => other = other.or(Some(goal.name.clone())),
                Err(Mismatch::Statement) => {}
                Err(mismatch) => closest = mismatch,
            }
        }
    }
    other.ok_or(Error::Mismatch(closest))
}

/// The hashes that the kernel gives to what a problem states.
pub(super) struct Posed {
    assumptions: Vec<PosedAssumption>,
    /// The hashes of those assumptions.
    asserted: FxHashSet<String>,
    /// The names of the functions that the assumptions and the goals reach.
    functions: FxHashSet<String>,
    goals: Vec<String>,
    left_out: Option<String>,
}

struct PosedAssumption {
    name: String,
    hash: String,
    /// The name of the function that it is an equation of.
    defines: Option<String>,
}

impl Posed {
    pub(super) fn of(problem: &Problem) -> Result<Posed, Error> {
        let draft = on_large_stack(|| certify::statements(problem))?;
        let checked =
            equicert_kernel::seal(&draft).and_then(|text| equicert_kernel::check(text.as_bytes()));
        let all = checked.map_err(|rejection| Error::from_rejection(rejection, draft))?;
        let mut stated = all.assumptions().map(|id| &all[id]);
        let mut assumptions = Vec::new();
        for (known, stated) in problem.assumptions.iter().zip(&mut stated) {
            let defines = match all[stated.statement.conclusion.left].head {
                Head::Call(function) if known.defines.is_some() => Some(all[function].name.clone()),
                _ => None,
            };
            let (name, hash) = (known.name.clone(), stated.hash.clone());
            assumptions.push(PosedAssumption { name, hash, defines });
        }
        let functions = all.function_groups().iter().flatten();
        Ok(Posed {
            asserted: assumptions.iter().map(|assumption| assumption.hash.clone()).collect(),
            assumptions,
            functions: functions.map(|&id| all[id].name.clone()).collect(),
            goals: stated.map(|goal| goal.hash.clone()).collect(),
            left_out: problem.unused.first().cloned(),
        })
    }

    pub(super) fn compare(&self, goal: usize, certificate: &Certificate) -> Result<(), Mismatch> {
        if self.goals[goal] != certificate.statement_hash() {
            return Err(Mismatch::Statement);
        }
        let granted = self.granted(certificate);
        let is_plain = |&id: &AssumptionId| !certificate.is_justified(id);
        let mut needed = certificate.assumptions().filter(is_plain).chain(self.cited(certificate));
        if let Some(extra) = needed.find(|id| !granted.contains(id)) {
            return Err(Mismatch::ExtraAssumption(certificate[extra].name.clone()));
        }
        // A lemma that restates an assertion is taken on the query's word, which says nothing of
        // what the certificate chose.
        let restates = |&id: &LemmaId| self.asserted.contains(certificate.lemma_statement_hash(id));
        if let Some(name) = certificate.choice_reached_by(certificate.lemmas().filter(restates)) {
            return Err(Mismatch::Definition(name.to_string()));
        }
        let assumed = certificate.assumptions().map(|id| certificate[id].hash.as_str());
        let proved = certificate.lemmas().map(|id| certificate.lemma_statement_hash(id));
        let stated: FxHashSet<&str> = assumed.chain(proved).collect();
        self.compare_meanings(certificate, &granted, &stated)?;
        let missing = self.assumptions.iter().find(|ours| !stated.contains(ours.hash.as_str()));
        match missing.map(|ours| &ours.name).or(self.left_out.as_ref()) {
            Some(name) if certificate.counterexample().is_some() => {
                Err(Mismatch::MissingAssumption(name.clone()))
            }
            _ => Ok(()),
        }
    }

    /// The certificate's assumptions that can be taken to hold in any model of the query.
    fn granted(&self, certificate: &Certificate) -> FxHashSet<AssumptionId> {
        let is_asserted = |&id: &AssumptionId| self.asserted.contains(&certificate[id].hash);
        let mut granted: FxHashSet<_> = certificate.assumptions().filter(is_asserted).collect();
        // What holds everywhere holds on a domain.
        for member in certificate.totals().iter().flat_map(|total| &total.members) {
            let equations = member.equations.iter().zip(&member.hashes_without_domain);
            let asserted = equations.filter(|(_, hash)| self.asserted.contains(*hash));
            granted.extend(asserted.map(|(&id, _)| id));
        }
        // The query says nothing of a lemma's own quantifier, so every model can be given it.
        for quantifier in certificate.quantifiers() {
            let mut own = quantifier.witnesses.iter().chain([&quantifier.predicate]);
            if !own.any(|&id| self.functions.contains(&certificate[id].name)) {
                granted.extend([quantifier.elimination, quantifier.introduction]);
            }
        }
        granted
    }

    /// The assumptions that the goal's proof cites, itself or through lemmas. A lemma that states
    /// an assertion of the query holds in its models, whatever it was proved from.
    fn cited(&self, certificate: &Certificate) -> Vec<AssumptionId> {
        let mut cited = Vec::new();
        let mut seen = FxHashSet::default();
        let mut open = vec![certificate.goal()];
        while let Some(lemma) = open.pop() {
            for step in &lemma.proof.steps {
                match step.rule {
                    Rule::Rewrite { fact: Fact::Assumption(id), .. } => cited.push(id),
                    Rule::Rewrite { fact: Fact::Lemma(id), .. }
                        if seen.insert(id)
                            && !self.asserted.contains(certificate.lemma_statement_hash(id)) =>
                    {
                        open.push(&certificate[id]);
                    }
                    _ => {}
                }
            }
        }
        cited
    }

    /// Demands that what the certificate justifies is the query's even where no proof cites it,
    /// since it is shown and exported as the meaning of the statement.
    fn compare_meanings(
        &self,
        certificate: &Certificate,
        granted: &FxHashSet<AssumptionId>,
        stated: &FxHashSet<&str>,
    ) -> Result<(), Mismatch> {
        let differs = |id: FunId| Err(Mismatch::Definition(certificate[id].name.clone()));
        for quantifier in certificate.quantifiers() {
            if !granted.contains(&quantifier.elimination)
                || !granted.contains(&quantifier.introduction)
            {
                return differs(quantifier.predicate);
            }
        }
        for member in certificate.totals().iter().flat_map(|total| &total.members) {
            let name = &certificate[member.function].name;
            if !self.functions.contains(name)
                || member.equations.iter().all(|id| granted.contains(id))
            {
                continue;
            }
            // It is written in another way, and so must be shown to have the query's equations.
            let is_own = |ours: &&PosedAssumption| ours.defines.as_ref() == Some(name);
            let mut equations = self.assumptions.iter().filter(is_own).peekable();
            if equations.peek().is_none()
                || !equations.all(|ours| stated.contains(ours.hash.as_str()))
            {
                return differs(member.function);
            }
        }
        Ok(())
    }
}
