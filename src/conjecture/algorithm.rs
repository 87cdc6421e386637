//! The two algorithms, as tables: which strategies each asks, how soon, and what else differs.

use super::directed_synthesis::{self, Reach, remove_composition, switch_argument};
use super::tuning::delay::{self, Delays};
use super::tuning::{effort, penalty};
use super::{
    Environment, Proposals, accumulators, conditional_lemmas, exploration, fragments,
    generalization, generalizing_apart, relations,
};
use crate::induct::Subgoal;

type Propose = fn(&mut Environment, &Subgoal) -> Proposals;

/// A strategy's name in `docs/strategies.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Generalization,
    /// Both tactics.
    DirectedSynthesis,
    RemoveComposition,
    SwitchArgument,
    Lifting,
    Fragments,
    Bounds,
    GeneralizingApart,
    Accumulators,
    Relations,
    ConditionalLemmas,
    ArithmeticModels,
    Exploration,
}

impl Name {
    pub(super) fn parse(text: &str) -> Option<Name> {
        Some(match text {
            "generalization" => Name::Generalization,
            "directed-synthesis" => Name::DirectedSynthesis,
            "remove-composition" => Name::RemoveComposition,
            "switch-argument" => Name::SwitchArgument,
            "lifting" => Name::Lifting,
            "fragments" => Name::Fragments,
            "bounds" => Name::Bounds,
            "generalizing-apart" => Name::GeneralizingApart,
            "accumulators" => Name::Accumulators,
            "relations" => Name::Relations,
            "conditional-lemmas" => Name::ConditionalLemmas,
            "arithmetic-models" => Name::ArithmeticModels,
            "exploration" => Name::Exploration,
            _ => return None,
        })
    }

    fn includes(self, other: Name) -> bool {
        let is_tactic = matches!(other, Name::RemoveComposition | Name::SwitchArgument);
        self == other || (self == Name::DirectedSynthesis && is_tactic)
    }
}

/// One row of a table: a strategy at one level of effort.
#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    name: Name,
    pub(super) propose: Propose,
    /// How long the agenda puts it off for a case of an induction. `None` is never to ask.
    pub delay_for_case: Option<u32>,
    /// The same for a whole statement, met without an induction.
    pub delay_for_statement: u32,
}

fn row(name: Name, propose: Propose, delays: Delays) -> Strategy {
    Strategy { name, propose, delay_for_case: delays.case, delay_for_statement: delays.statement }
}

/// Everything in which the paper's algorithm differs from the full one.
#[derive(Clone)]
pub(crate) struct Algorithm {
    /// Of two strategies with equal delays, the earlier is asked first.
    pub strategies: Vec<Strategy>,
    /// Whether induction is only structural, and only on goals in the forms F1 and F2.
    pub inducts_on_forms_only: bool,
    /// Whether a proved lemma is kept from rewriting if it would spoil those forms.
    pub preserves_forms: bool,
    /// Whether a goal over counting datatypes is also pursued in integers.
    pub uses_arithmetic_models: bool,
    /// Whether generalization goes beyond repeated calls, to arithmetic, constructors and
    /// subterms that occur once.
    pub(super) generalizes_freely: bool,
    /// The penalty for proposing a subgoal as it stands.
    pub(super) subgoal_penalty: u32,
    /// How far the two tactics look for a recursion.
    pub(super) reach: Reach,
    /// Whether any composition is worth a recursion, even one with a constant result. The forms
    /// ask for that; other strategies do better without.
    pub(super) wants_any_recursion: bool,
    /// Whether synthesis leaves out functions that only compose others, and gives the cases of a
    /// recursion their bypasses as leaves.
    pub(super) tailors_synthesis: bool,
    left_out: Option<Name>,
}

impl Algorithm {
    /// Directed lemma synthesis alone.
    pub(crate) fn directed() -> Algorithm {
        let algorithm = Algorithm {
            strategies: vec![
                row(Name::Generalization, generalization::propose, delay::GENERALIZATION),
                row(Name::RemoveComposition, remove_composition::propose, delay::EARLY_TACTIC),
                row(Name::SwitchArgument, switch_argument::propose, delay::EARLY_TACTIC),
            ],
            inducts_on_forms_only: true,
            preserves_forms: true,
            uses_arithmetic_models: false,
            generalizes_freely: false,
            subgoal_penalty: penalty::SUBGOAL_WHEN_DIRECTED,
            reach: Reach::canonical(effort::RECURSION_WHEN_DIRECTED),
            wants_any_recursion: true,
            tailors_synthesis: false,
            left_out: None,
        };
        algorithm.without(left_out_by_developer())
    }

    /// Every strategy.
    pub(crate) fn full() -> Algorithm {
        let algorithm = Algorithm {
            strategies: vec![
                row(Name::Generalization, generalization::propose, delay::GENERALIZATION),
                row(Name::DirectedSynthesis, directed_synthesis::quick, delay::EARLY_TACTIC),
                row(Name::GeneralizingApart, generalizing_apart::propose, delay::APART),
                row(Name::Fragments, fragments::small, delay::SMALL_FRAGMENTS),
                row(Name::Relations, relations::propose, delay::RELATIONS),
                row(Name::Accumulators, accumulators::quick, delay::QUICK_ACCUMULATORS),
                row(Name::Accumulators, accumulators::thorough, delay::THOROUGH_ACCUMULATORS),
                row(Name::Fragments, fragments::large, delay::LARGE_FRAGMENTS),
                row(Name::ConditionalLemmas, conditional_lemmas::propose, delay::CONDITIONAL),
                row(Name::RemoveComposition, remove_composition::propose, delay::LATE_TACTIC),
                row(Name::SwitchArgument, switch_argument::propose, delay::LATE_TACTIC),
                row(Name::Fragments, fragments::thorough, delay::THOROUGH_FRAGMENTS),
                row(Name::Exploration, exploration::propose, delay::EXPLORATION),
            ],
            inducts_on_forms_only: false,
            preserves_forms: false,
            uses_arithmetic_models: true,
            generalizes_freely: true,
            subgoal_penalty: penalty::SUBGOAL,
            reach: Reach { may_lift: true, effort: effort::LIFTED_RECURSION },
            wants_any_recursion: false,
            tailors_synthesis: true,
            left_out: None,
        };
        algorithm.without(left_out_by_developer())
    }

    pub(super) fn without(mut self, left_out: Option<Name>) -> Algorithm {
        let Some(name) = left_out else { return self };
        self.left_out = left_out;
        self.strategies.retain(|strategy| !name.includes(strategy.name));
        self.uses_arithmetic_models &= name != Name::ArithmeticModels;
        self.reach.may_lift &= name != Name::Lifting;
        self
    }

    /// For a strategy that runs inside another's row.
    pub(super) fn leaves_out(&self, name: Name) -> bool {
        self.left_out.is_some_and(|left_out| left_out.includes(name))
    }
}

/// A debug build can do without one strategy, to show that the tests notice its loss.
fn left_out_by_developer() -> Option<Name> {
    if !cfg!(debug_assertions) {
        return None;
    }
    let text = std::env::var("EQUICERT_WITHOUT").ok().filter(|text| !text.is_empty())?;
    let name = Name::parse(&text);
    if name.is_none() {
        eprintln!("warning: EQUICERT_WITHOUT={text} names no strategy");
    }
    name
}
