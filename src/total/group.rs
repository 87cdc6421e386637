//! Showing one group total: measures are chosen by testing, and chosen again if a proof fails.

use super::choose::{Choice, Chooser};
use super::descent::{Descents, Unproved};
use super::observe::Observations;
use super::tuning::{DEDUCTION_WORK, MOST_CHOICES};
use super::{bodies, calls};
use crate::certify::{Descent, Total};
use crate::logic::{RecursiveGroup, Term};

/// What became of a group.
pub(super) struct Finding {
    /// The group on the domain where it ends. Its equations are not named yet.
    pub total: Option<Total>,
    /// A call that could not be shown smaller without a domain.
    pub not_smaller: Option<Term>,
}

/// Tries the group as it is, and then on smaller domains.
pub(super) fn examine(descents: &mut Descents, group: &RecursiveGroup) -> Finding {
    let not_smaller = match show_total(descents, group) {
        Ok(total) => return Finding { total: Some(total), not_smaller: None },
        Err(call) => call,
    };
    let restricted = bodies::with_domains(&mut descents.env.theory, group);
    let total = restricted.iter().find_map(|group| show_total(descents, group).ok());
    Finding { total, not_smaller }
}

/// On failure, the first call that stood in the way, if one did.
fn show_total(descents: &mut Descents, group: &RecursiveGroup) -> Result<Total, Option<Term>> {
    let theory = &mut descents.env.theory;
    let calls = calls::of(&mut theory.program, group).ok_or(None)?;
    for call in &calls {
        theory.admit(call.conditions.iter().flat_map(|it| it.sides()).chain(call.after.clone()));
    }
    theory.meter.allow(DEDUCTION_WORK);
    let mut chooser = Chooser::new(Observations::new(descents.env, group, &calls));
    let mut culprit = None;
    for _ in 0..MOST_CHOICES {
        descents.env.theory.meter.allow(DEDUCTION_WORK);
        let choice = chooser.choose(descents.env).map_err(|at| culprit.or(Some(calls[at].term)))?;
        let prove = |at: usize| {
            let falls_at = (!chooser.observations.is_impossible(at)).then_some(choice.falls_at[at]);
            descents.prove(group, &calls[at], &choice, falls_at).map_err(|why| (&calls[at], why))
        };
        let (call, why) = match (0..calls.len()).map(prove).collect() {
            Ok(proved) => return Ok(total(group, &choice, proved)),
            Err(failure) => failure,
        };
        culprit = culprit.or(Some(call.term));
        let Unproved::Level(level) = why else { break };
        chooser.rejected.push(choice.levels[level][call.caller]);
    }
    Err(culprit)
}

fn total(group: &RecursiveGroup, choice: &Choice, descents: Vec<Descent>) -> Total {
    let of_member = |at: usize| choice.levels.iter().map(|level| level[at]).collect();
    let measures = (0..group.members.len()).map(of_member).collect();
    Total { group: group.clone(), measures, equations: Vec::new(), descents, restated: Vec::new() }
}
