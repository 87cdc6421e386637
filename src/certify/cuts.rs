//! Cuts. A proof object shares its parts and a certificate is a tree, so a long derivation that
//! is used twice is proved once, by `have`, and then cited as a hypothesis.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Orientation, Scope};
use super::steps::Steps;
use crate::proof::{Proof, Rule, Why};

/// The greatest weight, in steps, of a derivation that is repeated instead of cut. Less gives more
/// cuts, each with steps of its own; more gives longer repetitions.
const HEAVIEST_REPEATED: u32 = 4;

/// The weight of a step that rewrites by a fact or a hypothesis. Reductions weigh nothing.
const REWRITE_WEIGHT: u32 = 1;

/// The weight of a `linear` step, which is longer.
const LINEAR_WEIGHT: u32 = 2;

/// A split is always worth a cut.
const CASES_WEIGHT: u32 = HEAVIEST_REPEATED + 1;

/// Tells shared parts apart. It is never dereferenced.
type Address = *const Rule;

/// The cuts of one lemma. Whether one pays is known only once the shortened steps are written.
#[derive(Default)]
pub(super) struct Cuts {
    made: Vec<Cut>,
    /// The derivations that an earlier writing has cut in vain.
    needless: FxHashSet<Address>,
}

struct Cut {
    address: Address,
    citations: usize,
}

impl Cuts {
    /// Counts a citation of the hypothesis at this place.
    pub(super) fn cite(&mut self, scope: &Scope, place: usize) {
        if let Some(&cut) = scope.cuts.get(&place) {
            self.made[cut].citations += 1;
        }
    }

    /// Prepares another writing, without the cuts that no branch cited twice. Reports whether
    /// there were any.
    pub(super) fn drop_needless(&mut self) -> bool {
        self.needless = self.made.iter().map(|cut| cut.address).collect();
        for cut in self.made.drain(..).filter(|cut| cut.citations > 1) {
            self.needless.remove(&cut.address);
        }
        !self.needless.is_empty()
    }
}

/// What a walk over a proof has found out about its parts.
#[derive(Default)]
struct Sharing {
    weights: FxHashMap<Address, u32>,
    /// The heavy derivations, each after its parts.
    heavy: Vec<Derivation>,
    /// Those of them that were met again.
    repeated: FxHashSet<Address>,
}

struct Derivation {
    address: Address,
    proof: Proof,
}

impl Steps<'_> {
    /// Makes hypotheses of the heavy derivations that the proof uses more than once.
    pub(super) fn add_cuts(&mut self, scope: &mut Scope, proof: &Proof) {
        // Each arm of a split makes its own cuts.
        if matches!(proof.rule(), Some(Rule::Cases { .. })) {
            return;
        }
        let mut sharing = Sharing::default();
        self.weigh(scope, proof, &mut sharing);
        for Derivation { address, proof } in sharing.heavy {
            if !sharing.repeated.contains(&address) || self.cuts.needless.contains(&address) {
                continue;
            }
            let known = scope.hypotheses.len();
            let place = self.place_of(scope, &proof, Orientation::Either);
            if place >= known {
                scope.cuts.insert(place, self.cuts.made.len());
                self.cuts.made.push(Cut { address, citations: 0 });
            }
        }
    }

    /// About how many steps this occurrence of the proof adds.
    fn weigh(&mut self, scope: &Scope, proof: &Proof, sharing: &mut Sharing) -> u32 {
        let rule = match &proof.why {
            Why::Reduce => return 0,
            Why::Hypothesis | Why::Ring => return REWRITE_WEIGHT,
            Why::By(rule) => rule,
        };
        let address = Arc::as_ptr(rule);
        if let Some(&weight) = sharing.weights.get(&address) {
            if weight <= HEAVIEST_REPEATED {
                return weight;
            }
            let is_new_cut = sharing.repeated.insert(address);
            return if is_new_cut { REWRITE_WEIGHT } else { 0 };
        }
        // Only a shared part can have been cut before, which spares the others the search.
        let is_shared = Arc::strong_count(rule) > 1;
        let weight = if is_shared && scope.knows(scope.claim(self.program, proof)) {
            REWRITE_WEIGHT
        } else {
            self.weigh_rule(scope, rule, sharing)
        };
        sharing.weights.insert(address, weight);
        if weight > HEAVIEST_REPEATED {
            sharing.heavy.push(Derivation { address, proof: proof.clone() });
        }
        weight
    }

    fn weigh_rule(&mut self, scope: &Scope, rule: &Rule, sharing: &mut Sharing) -> u32 {
        let mut weight = match rule {
            // The parts of an arm may rest on its hypothesis, so none can be cut out here.
            Rule::Cases { .. } => return CASES_WEIGHT,
            Rule::Use { .. } => REWRITE_WEIGHT,
            Rule::Linear { .. } => LINEAR_WEIGHT,
            _ => 0,
        };
        for part in rule.parts() {
            weight = weight.saturating_add(self.weigh(scope, part, sharing));
        }
        weight
    }
}
