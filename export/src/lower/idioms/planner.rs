//! Chooses the moves of a proof.
//!
//! Coq's goal may run ahead of the certificate's, since `rewrite` and `destruct` act on every
//! occurrence, and may lag behind it, since reductions and `ring` steps wait until they are needed.
//! If the model then cannot close a branch, the planner returns to the last step at which the two
//! goals can be made to agree, and follows that step exactly.

use std::collections::HashMap;

use equicert_kernel::logic::{FunId, Head, TermId, VarId};
use equicert_kernel::proof::{Bound, Position, Row, Rule};
use num_bigint::BigInt;

use super::alignment::Edit;
use super::model::{Goal, Id, Model};
use super::reduction::Unfolding;
use super::{Move, Plan, Reach};
use crate::lower::tree::{Tree, descent};

/// How many steps may be visited for each that the proof has, before shortcuts are no longer tried.
const VISITS_PER_STEP: usize = 30;
/// The longest branch, which bounds the planner's recursion.
const MAX_BRANCH: usize = 2_000;
/// With more hypotheses than this, those that `lia` does not need are cleared.
const MAX_LIA_CONTEXT: usize = 8;

pub struct Planner<'p> {
    pub model: Model<'p>,
    pub tree: &'p Tree<'p>,
    kinds: HashMap<FunId, Unfolding>,
    /// What Coq's context mentions besides the certificate's hypotheses. `None` if it is unknown.
    context: Option<Vec<Id>>,
    visits_left: usize,
    depth: usize,
}

/// Some moves, and the goal that they leave.
pub type Lead = (Vec<Move>, Goal);

impl<'p> Planner<'p> {
    pub fn new(
        model: Model<'p>,
        tree: &'p Tree<'p>,
        kinds: HashMap<FunId, Unfolding>,
        context_is_known: bool,
    ) -> Self {
        let visits_left = VISITS_PER_STEP * tree.steps.len();
        Planner {
            model,
            tree,
            kinds,
            context: context_is_known.then(Vec::new),
            visits_left,
            depth: 0,
        }
    }

    /// The plan for a step whose goal Coq has just been given.
    pub fn start(&mut self, at: usize) -> Option<Plan> {
        if self.tree.computes[at] {
            return Some(vec![Move::Reflexivity]);
        }
        let stated = self.stated(at);
        let goal = self.model.settle(stated);
        self.follow((Vec::from_iter((goal != stated).then_some(Move::Restate(goal))), goal), at)
    }

    pub fn stated(&mut self, at: usize) -> Goal {
        self.model.goal(self.tree.steps[at].goal)
    }

    /// Notes that Coq's context may hold an equation that the certificate's does not.
    pub fn assume(&mut self, equation: Goal) {
        if let Some(context) = &mut self.context {
            context.extend(equation.sides());
        }
    }

    pub fn follow(&mut self, (mut moves, goal): Lead, at: usize) -> Option<Plan> {
        if self.depth == MAX_BRANCH {
            self.model.give_up();
        }
        if self.model.is_spent() {
            return None;
        }
        self.visits_left = self.visits_left.saturating_sub(1);
        self.depth += 1;
        let rest = self.plan(at, goal);
        self.depth -= 1;
        moves.extend(rest?);
        Some(moves)
    }

    fn plan(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        if let Some(plan) = self.close(goal) {
            return Some(plan);
        }
        let next = self.tree.next(at);
        if let Rule::Reduce(_) = self.tree.steps[at].rule {
            return self.follow((Vec::new(), goal), next);
        }
        if self.visits_left > 0
            && let Some(plan) = self.shortcut(at, goal)
        {
            return Some(plan);
        }
        let (mut moves, goal) = self.agree(at, goal)?;
        moves.extend(self.exactly(at, goal).unwrap_or_else(|| {
            let stated = self.stated(at);
            vec![Move::Restate(stated), Move::Rest(at)]
        }));
        Some(moves)
    }

    /// Closes a goal that needs no fact.
    fn close(&mut self, goal: Goal) -> Option<Plan> {
        if self.model.convertible(goal.left, goal.right) {
            return Some(vec![Move::Reflexivity]);
        }
        if !self.model.alike(goal.left, goal.right) {
            return None;
        }
        let is_closed = |model: &mut Model, goal: Goal| {
            model.same_polynomial(goal.left, goal.right) || model.convertible(goal.left, goal.right)
        };
        let (mut moves, goal) = self.shortest(goal, |model, goal| {
            let sides = (goal.left, goal.right);
            (!is_closed(model, goal)).then(|| model.stray_atom(goal).unwrap_or(sides))
        })?;
        let computes = self.model.convertible(goal.left, goal.right);
        moves.push(if computes { Move::Reflexivity } else { Move::Ring });
        Some(moves)
    }

    /// The goal as it is, and simplified.
    pub fn forms(&mut self, goal: Goal) -> Vec<Lead> {
        let (moves, simplified) = self.model.simplify(goal, &self.kinds);
        let mut forms = vec![(Vec::new(), goal)];
        forms.extend((simplified != goal).then_some((moves, simplified)));
        forms
    }

    /// The alignment with the fewest edits, of either form of the goal.
    fn shortest(
        &mut self,
        goal: Goal,
        pending: impl Fn(&mut Model<'p>, Goal) -> Option<(Id, Id)>,
    ) -> Option<Lead> {
        let aligned = self.forms(goal).into_iter().filter_map(|(moves, form)| {
            let (edits, result) = self.model.align(form, &pending)?;
            Some((edits.len(), ([moves, edits].concat(), result)))
        });
        aligned.min_by_key(|(edits, _)| *edits).map(|(_, lead)| lead)
    }

    /// The forms of the goal in which a term occurs, those with the most occurrences first.
    pub fn exposing(&mut self, goal: Goal, wanted: Id) -> Vec<Lead> {
        let mut forms = self.forms(goal);
        forms.retain(|(_, form)| self.model.occurrences(&form.sides(), wanted) > 0);
        if forms.is_empty() {
            forms.extend(self.shortest(goal, |model, goal| model.disguise(goal, wanted)));
            forms.retain(|(_, form)| self.model.occurrences(&form.sides(), wanted) > 0);
        }
        forms.sort_by_cached_key(|(_, form)| {
            std::cmp::Reverse(self.model.occurrences(&form.sides(), wanted))
        });
        forms
    }

    /// Makes the goal convertible with the certificate's.
    fn agree(&mut self, at: usize, goal: Goal) -> Option<Lead> {
        let stated = self.stated(at);
        self.shortest(goal, |model, goal| {
            let mut pairs = goal.sides().into_iter().zip(stated.sides());
            pairs.find(|&(side, wanted)| !model.convertible(side, wanted))
        })
    }

    /// Takes a step in the way that is shortest to write.
    fn shortcut(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        let tree = self.tree;
        let next = tree.next(at);
        match &tree.steps[at].rule {
            Rule::Rewrite { .. } => self.rewrite_all(at, goal),
            Rule::Ring(..) => self.follow((Vec::new(), goal), next),
            Rule::Cases(subject, fields) => self.destruct(at, goal, *subject, fields),
            Rule::Have(_) | Rule::Inject(_) | Rule::Clash(_) => self.on_hypotheses(at, goal),
            Rule::Linear(rows) => self.lia(at, goal, rows),
            _ => None,
        }
    }

    /// Takes a step so that the goals, which agree before it, agree after it.
    fn exactly(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        let tree = self.tree;
        let step = &tree.steps[at];
        let next = tree.next(at);
        match &step.rule {
            Rule::Rewrite { at: position, .. } => {
                self.rewrite_exactly(at, goal).or_else(|| self.transitivity(at, position, goal))
            }
            Rule::Ring(position, new) => {
                let (_, old) = descent(self.model.certificate, step.goal, position);
                let (old, new) = (self.model.import(old), self.model.import(*new));
                if old == new {
                    return self.follow((Vec::new(), goal), next);
                }
                self.replace(Edit { old, new, by_ring: true }, goal, next)
                    .or_else(|| self.transitivity(at, position, goal))
            }
            Rule::Cases(subject, fields) => {
                if let Head::Var(_) = self.model.certificate[*subject].head {
                    return self.destruct(at, goal, *subject, fields);
                }
                let branches = step.subgoals.iter();
                let branches = branches.map(|to| self.follow((Vec::new(), goal), to.step.index()));
                let branches = branches.collect::<Option<_>>()?;
                Some(vec![Move::Split { step: at, reach: Reach::Nowhere, branches }])
            }
            Rule::Generalize { .. } if tree.direct[at] => Some(vec![Move::Rest(at)]),
            Rule::Generalize { .. } => Some([vec![Move::Step(at)], self.start(next)?].concat()),
            Rule::Have(_) | Rule::Inject(_) | Rule::Clash(_) => self.on_hypotheses(at, goal),
            _ if goal == self.stated(at) => Some(vec![Move::Rest(at)]),
            _ => None,
        }
    }

    /// The explicit form of a step that replaces one side, which works up to conversion.
    fn transitivity(&mut self, at: usize, position: &Position, goal: Goal) -> Option<Plan> {
        let tree = self.tree;
        let mut next = tree.next(at);
        // The explicit step would close the goal, so no move may follow it.
        if tree.computes[at] || tree.computes[next] || tree.rings[at] {
            return None;
        }
        if tree.absorbed[next] {
            next = tree.next(next);
        }
        if tree.side_goals(at).next().is_some() {
            self.context = None;
        }
        let stated = self.stated(next);
        let result = match position.right {
            true => Goal { right: stated.right, ..goal },
            false => Goal { left: stated.left, ..goal },
        };
        let settled = self.model.settle(result);
        let mut moves = vec![Move::Step(at)];
        moves.extend((settled != result).then_some(Move::Restate(settled)));
        self.follow((moves, settled), next)
    }

    pub fn restated(&mut self, at: usize) -> Lead {
        let stated = self.stated(at);
        let goal = self.model.settle(stated);
        (vec![Move::Restate(goal)], goal)
    }

    fn replace(&mut self, edit: Edit, goal: Goal, next: usize) -> Option<Plan> {
        let (mut moves, goal) = self.exposing(goal, edit.old).into_iter().next()?;
        let goal = self.model.edit(goal, edit).filter(|_| self.visits_left > 0)?;
        moves.push(Move::Edit(edit));
        self.follow((moves, goal), next)
    }

    /// A step that leaves the goal alone.
    fn on_hypotheses(&mut self, at: usize, goal: Goal) -> Option<Plan> {
        let tree = self.tree;
        let next = tree.next(at);
        let made = match tree.steps[at].rule {
            // The explicit form of such a step is `reflexivity`.
            _ if tree.computes[at] => return None,
            Rule::Have(_) => Move::Have(at, self.start(tree.side_goals(at).next()?)?),
            Rule::Inject(_) if self.equates_variables(at) => Move::Injection(at),
            Rule::Inject(_) => Move::Step(at),
            _ => return Some(vec![Move::Rest(at)]),
        };
        self.follow((vec![made], goal), next)
    }

    /// Whether `injection` gives just the step's equations: it skips trivial ones, and goes on into
    /// fields that compute to constructors.
    fn equates_variables(&self, at: usize) -> bool {
        let added = self.tree.steps[at].subgoals.iter().flat_map(|subgoal| &subgoal.added);
        let sides: Vec<TermId> =
            added.flat_map(|added| [added.conclusion.left, added.conclusion.right]).collect();
        let is_new_variable = |(index, side): (usize, &TermId)| {
            matches!(self.model.certificate[*side].head, Head::Var(_))
                && !sides[..index].contains(side)
        };
        !sides.is_empty() && sides.iter().enumerate().all(is_new_variable)
    }

    fn destruct(
        &mut self,
        at: usize,
        goal: Goal,
        subject: TermId,
        fields: &[Vec<VarId>],
    ) -> Option<Plan> {
        let subject = self.model.import(subject);
        let (mut lead, mut reach) = ((Vec::new(), goal), Reach::Everywhere);
        match self.model[subject].head {
            // The other hypotheses change too, in ways that are not tracked.
            Head::Var(_) if self.context.as_ref().is_some_and(|known| !known.is_empty()) => {
                self.context = None;
            }
            Head::Var(_) => {}
            Head::Ctor(_) => return None,
            _ if self.model.has_redex(subject) => return None,
            _ => {
                lead = self.exposing(goal, subject).into_iter().next().unwrap_or(lead);
                if self.is_in_context(at, subject) {
                    reach = Reach::Goal;
                }
            }
        }
        let (mut moves, goal) = lead;
        let mut branches = Vec::new();
        let patterns = self.model.patterns(self.model[subject].sort, fields);
        for (pattern, subgoal) in patterns.into_iter().zip(&self.tree.steps[at].subgoals) {
            let replaced = self.model.replace(goal, subject, pattern);
            let case = self.model.settle(replaced);
            branches.push(self.follow((Vec::new(), case), subgoal.step.index())?);
        }
        moves.push(Move::Split { step: at, reach, branches });
        Some(moves)
    }

    fn is_in_context(&mut self, at: usize, term: Id) -> bool {
        let Some(mut roots) = self.context.clone() else { return true };
        for hypothesis in self.tree.hypotheses_at(at) {
            for &equation in hypothesis.premises.iter().chain([&hypothesis.conclusion]) {
                roots.extend(self.model.goal(equation).sides());
            }
        }
        roots.iter().any(|&root| self.model.has_redex(root))
            || self.model.subterms(&roots).contains(&term)
    }

    /// A bare `lia`, where the refutation holds over the rationals and multiplies no two atoms.
    fn lia(&mut self, at: usize, goal: Goal, refutations: &[Vec<Row>]) -> Option<Plan> {
        let known = self.tree.conclusions(at);
        let rows = || refutations.iter().flatten();
        if known.len() > MAX_LIA_CONTEXT || rows().any(|row| row.divisor != BigInt::from(1)) {
            return None;
        }
        let stated = self.stated(at);
        let (mut used, mut uses_goal) = (Vec::new(), false);
        for (_, bound) in rows().flat_map(|row| &row.summands) {
            match *bound {
                Bound::Hypothesis(index) => used.extend(self.model.goal(known[index]).sides()),
                Bound::Goal => uses_goal = true,
                Bound::Row(_) => {}
            }
        }
        used.extend(stated.sides().into_iter().filter(|_| uses_goal));
        if used.iter().any(|&side| self.model.has_redex(side)) || self.model.multiplies(&used) {
            return None;
        }
        let (mut moves, _) = self.shortest(goal, |model, goal| {
            let mut pairs = goal.sides().into_iter().zip(stated.sides());
            pairs.find(|&(side, wanted)| uses_goal && !model.same_arithmetic(side, wanted))
        })?;
        moves.push(Move::Lia);
        Some(moves)
    }
}
