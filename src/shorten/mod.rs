//! Shortens a proof at the level of whole lemmas, between the search and the certificate.
//!
//! It works on a copy of the theory, so later goals see nothing of it. In order: `retry` looks for
//! shorter proofs, `merge` and `inline` remove lemmas, `premises` strengthens those that remain,
//! and `variables` and `names` name things. `development` and `rebuild` serve them all.

mod development;
mod inline;
mod merge;
mod names;
mod premises;
mod rebuild;
mod retry;
#[cfg(test)]
mod tests;
mod variables;

pub(crate) use names::descriptive_name;
pub(crate) use rebuild::replace_uses;

use self::development::Development;
use crate::deduce::Theory;
use crate::proof::LemmaId;

/// Whether statements are proved again, in the hope of shorter proofs.
#[derive(Clone, Copy)]
pub(crate) enum Retries {
    Never,
    /// With tests from this seed.
    Brief {
        seed: u64,
    },
}

/// A copy of the theory in which the roots have shorter proofs, on no further assumptions. The
/// first root is the goal, and the others are descents, callees first. Each keeps its statement
/// and gets a new id. The theory's meter says how much work the search took.
pub(crate) fn shorten(theory: &Theory, roots: &mut [LemmaId], retries: Retries) -> Theory {
    let Development { theory, goal, descents } = shortened(theory, roots[0], &roots[1..], retries);
    roots[0] = goal;
    roots[1..].copy_from_slice(&descents);
    theory
}

fn shortened(
    theory: &Theory,
    goal: LemmaId,
    descents: &[LemmaId],
    retries: Retries,
) -> Development {
    let mut development = Development { theory: theory.clone(), goal, descents: Vec::new() };
    // This comes first, since the theory's rules cite the statements that later passes change.
    if let Retries::Brief { seed } = retries {
        retry::find_shorter_proofs(&mut development, seed);
    }
    development.descents = descents.to_vec();
    premises::drop_unused(&mut development);
    merge::merge_instances(&mut development);
    inline::inline_single_steps(&mut development);
    variables::rename(&mut development);
    names::name_lemmas(&mut development);
    development.renumber();
    development
}
