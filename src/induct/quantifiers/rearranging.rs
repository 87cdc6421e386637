//! Joining the sides of a goal by a chain of universal equations, each used either way round.
//! Commutativity has no direction that rewriting could follow.

use rustc_hash::FxHashMap;

use super::Universal;
use super::tuning::MOST_REARRANGEMENTS;
use crate::induct::{Attempt, Branch};
use crate::logic::{Args, Equation, Head, Op, Program, Subst, Term};
use crate::proof::Proof;

/// The equation of a universal, in one direction.
struct Direction<'a> {
    universal: &'a Universal,
    equation: Equation,
    /// Binds the branch's own variables to themselves.
    fixed: Subst,
}

/// A term that equals a side of the goal.
#[derive(Clone)]
struct Reached<'a> {
    term: Term,
    /// Zero for the left side, and one for the right.
    side: usize,
    /// The instances that lead to it.
    steps: Vec<(&'a Universal, Args)>,
}

/// Whether a body equates two arrangements of the same symbols.
pub(super) fn is_permutative(program: &Program, body: Term) -> bool {
    let (Head::Op(Op::Eq), &[left, right]) = (program.head(body), program.args(body)) else {
        return false;
    };
    let heads = |side: Term| {
        let mut heads: Vec<Head> =
            program.subterms([side]).into_iter().map(|term| program.head(term)).collect();
        heads.sort();
        heads
    };
    heads(left) == heads(right)
}

impl Attempt<'_> {
    /// Finds the instances that join the sides. Congruence then proves the goal from them.
    pub(super) fn by_rearranging(&mut self, branch: &mut Branch, goal: Equation) -> Option<Proof> {
        let universals = self.universals(branch);
        let directions: Vec<Direction> =
            universals.iter().flat_map(|universal| self.directions(universal)).collect();
        if directions.is_empty() {
            return None;
        }
        let steps = self.chain(branch, goal, &directions)?;
        let mut context = branch.context.clone();
        for (universal, values) in steps {
            let instance = self.eliminate(universal, &values);
            self.theory.assume(&mut context, instance, true);
        }
        if let Some(absurd) = context.absurd {
            return Some(absurd.explode(goal));
        }
        let [left, right] = goal.sides().map(|side| self.theory.normalize(&mut context, side));
        let rest = self.theory.same_value(&mut context, Equation::new(left.right, right.right))?;
        Some(Proof::sides(left, right, rest))
    }

    fn directions<'u>(&mut self, universal: &'u Universal) -> Vec<Direction<'u>> {
        let bound = self.theory.program.vars(&universal.quantifier.bound);
        let body = self.body_at(universal, &bound);
        let program = &mut self.theory.program;
        let (Head::Op(Op::Eq), &[left, right]) = (program.head(body), program.args(body)) else {
            return Vec::new();
        };
        let own = program.variables_of([universal.formula()]);
        let fixed = Subst::zip(&own, &program.vars(&own));
        let equation = Equation::new(left, right);
        [equation, equation.flipped()]
            .into_iter()
            .filter(|equation| program.as_var(equation.left).is_none())
            .map(|equation| Direction { universal, equation, fixed: fixed.clone() })
            .collect()
    }

    /// Searches breadth first from both sides, until they reach terms with one normal form.
    fn chain<'u>(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
        directions: &[Direction<'u>],
    ) -> Option<Vec<(&'u Universal, Args)>> {
        let start = |(side, term)| Reached { term, side, steps: Vec::new() };
        let mut reached: Vec<Reached> = goal.sides().into_iter().enumerate().map(start).collect();
        let mut places: FxHashMap<Term, usize> = goal.sides().into_iter().zip(0..).collect();
        let mut next = 0;
        while next < reached.len()
            && reached.len() < MOST_REARRANGEMENTS
            && !self.theory.meter.exhausted()
        {
            let from = reached[next].clone();
            next += 1;
            for new in self.neighbours(&from, directions) {
                for term in [new.term, branch.normal_form(self.theory, new.term)] {
                    match places.get(&term).map(|&place| &reached[place]) {
                        Some(other) if other.side != new.side => {
                            return Some([&new.steps[..], &other.steps].concat());
                        }
                        Some(_) => {}
                        None => {
                            places.insert(term, reached.len());
                            reached.push(Reached { term, ..new.clone() });
                        }
                    }
                }
            }
        }
        None
    }

    /// What one step makes of a term.
    fn neighbours<'u>(
        &mut self,
        from: &Reached<'u>,
        directions: &[Direction<'u>],
    ) -> Vec<Reached<'u>> {
        let program = &mut self.theory.program;
        let mut neighbours = Vec::new();
        for part in program.subterms([from.term]) {
            for Direction { universal, equation, fixed } in directions {
                let mut subst = fixed.clone();
                if !program.matches(equation.left, part, &mut subst) {
                    continue;
                }
                let bound = universal.quantifier.bound.iter();
                let Some(values) = bound.map(|&var| subst.get(var)).collect() else { continue };
                let result = program.substitute(equation.right, &subst);
                let term = program.replace(from.term, &[(part, result)]);
                let mut steps = from.steps.clone();
                steps.push((universal, values));
                neighbours.push(Reached { term, side: from.side, steps });
            }
        }
        neighbours
    }
}
