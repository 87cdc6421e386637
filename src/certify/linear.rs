//! The step `linear`, which takes its bounds in whatever form needs the fewest steps.

use std::fmt::Write;

use super::position::same_polynomials;
use super::rewrite::Direction;
use super::scope::{Orientation, Scope};
use super::steps::Steps;
use crate::logic::SortId;
use crate::proof::{Fact, Law, Proof, Row, Rule, Source};

/// The hypothesis that gives a bound.
struct Bound {
    place: usize,
    /// Whether it is an equation of integers the other way round, so that its weights change sign.
    is_flipped: bool,
}

impl Steps<'_> {
    pub(super) fn linear(&mut self, scope: &mut Scope, bounds: &[Proof], refutations: &[Vec<Row>]) {
        let bounds: Vec<Bound> = bounds.iter().map(|bound| self.bound(scope, bound)).collect();
        let mut step = String::from("linear");
        for rows in refutations {
            let rows: Vec<String> = rows.iter().map(|row| row_text(row, &bounds)).collect();
            let _ = write!(step, " ({})", rows.join(" "));
        }
        self.line(format_args!("{step}"));
    }

    fn bound(&mut self, scope: &mut Scope, proof: &Proof) -> Bound {
        let claim = scope.claim(self.program, proof);
        let is_equation = self.program.sort(claim.left) == SortId::INT;
        if !scope.knows(claim) {
            match proof.rule() {
                // `a = b` and `(eq a b) = true` are the same bound.
                Some(Rule::Use {
                    fact: Fact::Law(Law::EqIntro | Law::EqElim), premises, ..
                }) => {
                    return self.bound(scope, &premises[0]);
                }
                Some(Rule::Use { fact: Fact::Induction(at), premises, .. })
                    if premises.is_empty() && self.generalized.is_empty() =>
                {
                    self.cited.insert(Fact::Induction(*at));
                    let place = self.first_induction_hypothesis + at;
                    return Bound { place, is_flipped: false };
                }
                Some(Rule::Symmetry(inner)) if is_equation => {
                    let Bound { place, is_flipped } = self.bound(scope, inner);
                    return Bound { place, is_flipped: !is_flipped };
                }
                Some(Rule::Chain(..) | Rule::Sides { .. }) => {
                    if let Some(core) = self.before_rearranging(scope, proof) {
                        return self.bound(scope, &core);
                    }
                }
                _ => {}
            }
        }
        let orientation = if is_equation { Orientation::Either } else { Orientation::AsClaimed };
        let place = self.hypothesis(scope, proof, orientation);
        Bound { place, is_flipped: scope.hypotheses[place] != Some(claim) }
    }

    /// The one step of a proof whose other steps only rearrange the polynomials of its claim.
    fn before_rearranging(&mut self, scope: &Scope, proof: &Proof) -> Option<Proof> {
        let claim = scope.claim(self.program, proof);
        let rewrites = self.rewrites_of(scope, proof);
        let alike = |a, b| a == b || same_polynomials(self.program, a, b);
        let core = rewrites.into_iter().find(|it| {
            it.path.is_empty() && alike(claim.left, it.from) && alike(claim.right, it.to)
        })?;
        Some(match core.direction {
            Direction::Forward => core.proof,
            Direction::Backward => core.proof.flipped(),
        })
    }
}

fn row_text(row: &Row, bounds: &[Bound]) -> String {
    let summands = row.summands.iter().map(|(weight, source)| match source {
        Source::Hypothesis(at) => {
            let Bound { place, is_flipped } = bounds[*at];
            let weight = if is_flipped { -weight } else { weight.clone() };
            format!(" (#{weight} (hyp {place}))")
        }
        Source::Goal => format!(" (#{weight} goal)"),
        Source::Row(at) => format!(" (#{weight} (row {at}))"),
    });
    format!("(#{}{})", row.divisor, summands.collect::<String>())
}
