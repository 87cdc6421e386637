//! Cuts. A proof object shares its parts and a certificate is a tree, so a long derivation that
//! is used twice is proved once, by `have`, and then cited as a hypothesis.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Orientation, Scope};
use super::steps::Steps;
use crate::logic::VarId;
use crate::proof::{Arm, Proof, Rule, Why};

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
    /// Set for a walk over the arms of a split.
    split: Option<Split>,
}

/// What a walk over the arms of a split keeps besides.
#[derive(Default)]
struct Split {
    /// The arm that is being walked.
    arm: usize,
    /// The arm in which each part was first met.
    first_arms: FxHashMap<Address, usize>,
    /// The fields of this split and of those inside it.
    fields: Vec<VarId>,
}

struct Derivation {
    address: Address,
    proof: Proof,
}

impl Steps<'_> {
    /// Makes hypotheses of the heavy derivations that the proof uses more than once.
    pub(super) fn add_cuts(&mut self, scope: &mut Scope, proof: &Proof) {
        let mut sharing = Sharing::default();
        if let Some(Rule::Cases { arms, .. }) = proof.rule() {
            // Only what several arms share is cut here. Each arm makes its own cuts later.
            for (at, arm) in arms.iter().enumerate() {
                sharing.split.get_or_insert_default().arm = at;
                self.weigh_arm(scope, arm, &mut sharing);
            }
        } else {
            self.weigh(scope, proof, &mut sharing);
        }
        for Derivation { address, proof } in sharing.heavy {
            if !sharing.repeated.contains(&address) || self.cuts.needless.contains(&address) {
                continue;
            }
            if sharing.split.as_ref().is_some_and(|split| !self.holds_before(scope, &proof, split))
            {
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

    /// Whether a part of an arm needs nothing that the split provides.
    fn holds_before(&mut self, scope: &Scope, proof: &Proof, split: &Split) -> bool {
        let is_unknown = |part: &Proof| {
            matches!(part.why, Why::Hypothesis) && {
                let claim = scope.claim(self.program, part);
                claim.left != claim.right && !scope.knows(claim)
            }
        };
        !proof.any_part(is_unknown) && !proof.mentions(self.program, &split.fields)
    }

    /// The parts of an arm may rest on its hypothesis, so only a walk over a split looks at them.
    fn weigh_arm(&mut self, scope: &Scope, arm: &Arm, sharing: &mut Sharing) {
        if let Some(split) = &mut sharing.split {
            split.fields.extend(&arm.fields);
            self.weigh(scope, &arm.proof, sharing);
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
        let is_in_first_arm = (sharing.split.as_mut()).is_some_and(|split| {
            *split.first_arms.entry(address).or_insert(split.arm) == split.arm
        });
        if let Some(&weight) = sharing.weights.get(&address) {
            if weight <= HEAVIEST_REPEATED || is_in_first_arm {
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
            Rule::Cases { arms, .. } => {
                for arm in arms {
                    self.weigh_arm(scope, arm, sharing);
                }
                return CASES_WEIGHT;
            }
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
