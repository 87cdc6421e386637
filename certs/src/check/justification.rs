//! What the items of version 2 ask of the certificate as a whole. `read` has checked each by itself.

use std::collections::BTreeSet;

use super::Checker;
use crate::justification::Item;
use crate::logic::{AssumptionId, Statement};
use crate::reach::{Mention, Reach};
use crate::read::Script;
use crate::rejection::{Requirement, Result};
use crate::store::Store;

impl Checker<'_> {
    /// The assumptions under which the total functions that a lemma reaches are known to exist.
    ///
    /// A lemma that cites an equation reaches its function. By novelty it reaches only earlier
    /// items, whose lemmas are earlier still, so their assumptions are known by now.
    pub(super) fn assumptions_of_descents(
        &mut self,
        statement: &Statement,
        script: &Script,
    ) -> Result<BTreeSet<AssumptionId>> {
        let mut used = BTreeSet::new();
        if self.store.cert.totals.is_empty() {
            return Ok(used);
        }
        let mut reach = Reach::default();
        reach.add_statement(&self.store.cert, statement);
        reach.add_script(&self.store.cert, script);
        reach.follow_counted(&mut self.store)?;
        let mut lemmas = BTreeSet::new();
        for item in reach.items {
            let Item::Total(position) = item else { continue };
            let descents = &self.store.cert.totals[position].descents;
            lemmas.extend(descents.iter().map(|descent| descent.lemma));
            self.store.spend(descents.len())?;
        }
        for lemma in lemmas {
            self.store.keep(self.store.cert[lemma].assumptions.len())?;
            used.extend(&self.store.cert[lemma].assumptions);
        }
        Ok(used)
    }
}

/// Demands that only proofs speak of witnesses. A verdict shows none, so it must not depend on
/// which values they are: an assumption could rule out the very ones at which a body fails.
pub(super) fn check_witnesses(store: &mut Store) -> Result<()> {
    let cert = &store.cert;
    if cert.quantifiers.is_empty() {
        return Ok(());
    }
    let mut reach = Reach::from_claims(cert);
    for &item in &cert.items {
        reach.add(Mention::Item(item));
    }
    reach.add_terms(cert.totals.iter().flat_map(|total| total.evidence()));
    reach.follow_counted(store)?;
    let cert = &store.cert;
    for &witness in cert.quantifiers.iter().flat_map(|quantifier| &quantifier.witnesses) {
        let reached = reach.contains(Mention::Function(witness));
        Requirement::UnconstrainedWitness.demand(!reached, || &cert[witness].name)?;
    }
    Ok(())
}
