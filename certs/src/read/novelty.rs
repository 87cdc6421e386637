//! Novelty, the rule that makes the items of version 2 harmless.
//!
//! Nothing before an item reaches the functions that it justifies. So in any model of what comes
//! before, their meanings can be changed without making an assumption, a lemma or the assumptions
//! of an earlier item false. Nor does the item reach them, but by the calls that it accounts for,
//! so its terms keep their values under that change. Each kind of item shows that some change
//! makes its own assumptions true.

use std::collections::HashSet;

use sexp::Sexp;

use super::Reader;
use crate::justification::Item;
use crate::logic::{AssumptionId, FunId, Role, Statement};
use crate::reach::{Mention, Reach};
use crate::rejection::{Requirement, Result};

/// All that the certificate has spoken of so far.
///
/// What a function in it reaches never grows: no definition follows an item, and no item justifies
/// a function that is in it.
#[derive(Default)]
pub(super) struct Spoken {
    pub reach: Reach,
    /// How many of the assumptions have been added.
    assumptions: usize,
    /// How many of the lemmas have been added.
    lemmas: usize,
}

impl<'a> Reader<'a> {
    /// Demands that functions are unknown, distinct, and reached by nothing so far.
    pub(super) fn demand_novel(&mut self, functions: &[FunId]) -> Result<()> {
        let (cert, spoken) = (&self.store.cert, &mut self.spoken);
        // The assumptions of an earlier item mention every function that it justifies, but for a
        // witness whose variable is not used.
        for assumption in &cert.assumptions[spoken.assumptions..] {
            spoken.reach.add_statement(cert, &assumption.statement);
        }
        for (lemma, script) in cert.lemmas.iter().zip(&self.lemmas).skip(spoken.lemmas) {
            spoken.reach.add_statement(cert, &lemma.statement);
            spoken.reach.add_script(cert, script);
        }
        spoken.assumptions = cert.assumptions.len();
        spoken.lemmas = cert.lemmas.len();
        spoken.reach.follow_counted(&mut self.store)?;

        let cert = &self.store.cert;
        let mut distinct = HashSet::new();
        for &id in functions {
            let novel = cert[id].role == Role::Unknown
                && distinct.insert(id)
                && !cert.justifiers.contains_key(&id)
                && !spoken.reach.contains(Mention::Function(id));
            Requirement::Novel.demand(novel, || &cert[id].name)?;
        }
        Ok(())
    }

    /// Ends an item. The caller has added to `spoken` all that the item mentions, but for the
    /// calls that it accounts for; none of that may reach the functions that it justifies.
    pub(super) fn justify(&mut self, functions: &[FunId], item: Item) -> Result<()> {
        self.spoken.reach.follow_counted(&mut self.store)?;
        let cert = &mut self.store.cert;
        for &id in functions {
            let circular = self.spoken.reach.contains(Mention::Function(id));
            Requirement::NotCircular.demand(!circular, || &cert[id].name)?;
        }
        cert.justifiers.extend(functions.iter().map(|&id| (id, item)));
        cert.items.push(item);
        Ok(())
    }

    /// Declares an assumption that the kernel has derived from an item.
    pub(super) fn derived(&mut self, atom: &'a Sexp, statement: Statement) -> Result<AssumptionId> {
        let id = self.declare_assumption(atom, statement)?;
        self.store.cert.justified.insert(id);
        Ok(id)
    }
}
