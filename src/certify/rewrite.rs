//! The steps that change the goal in place: `reduce`, `ring`, `rewrite` and `generalize`.

use super::position::replaced;
use super::scope::{Orientation, Scope};
use super::steps::Steps;
use crate::logic::{Args, Equation, Program, Subst, Term};
use crate::proof::{Fact, Proof, Rule, Why};

/// A side of the goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// Forward replaces the left side of an equation by its right side.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// One proof without inner equational structure, applied at a position of the goal.
pub(super) struct Rewrite {
    /// Of a reduction or a `ring` step only the kind counts: shortening changes `from` and `to`.
    pub proof: Proof,
    pub side: Side,
    /// The argument to take at each level below the side.
    pub path: Vec<usize>,
    pub direction: Direction,
    /// The term at the position, as the kernel has it.
    pub from: Term,
    pub to: Term,
    /// Whether it makes the sides of the goal the same.
    pub closes_goal: bool,
}

/// The goal under rewriting. Reductions are held back, so that a run of them makes one step.
pub(super) struct Goal {
    /// As the steps written so far leave it.
    written: Equation,
    /// After the reductions that are held back.
    reduced: Equation,
}

impl Direction {
    pub(super) fn reversed(self) -> Direction {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }

    /// The two in the order in which this direction meets them.
    pub(super) fn order<T>(self, left: T, right: T) -> (T, T) {
        match self {
            Direction::Forward => (left, right),
            Direction::Backward => (right, left),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Direction::Forward => "forward",
            Direction::Backward => "backward",
        }
    }
}

impl Rewrite {
    pub(super) fn is_ring(&self) -> bool {
        matches!(self.proof.why, Why::Ring)
    }

    /// The rewrite that undoes this one.
    pub(super) fn reversed(self) -> Rewrite {
        Rewrite { direction: self.direction.reversed(), from: self.to, to: self.from, ..self }
    }

    fn position_text(&self) -> String {
        let side = match self.side {
            Side::Left => "left",
            Side::Right => "right",
        };
        let path: String = self.path.iter().map(|at| format!(" {at}")).collect();
        format!("({side}{path})")
    }

    fn applied_to(&self, program: &mut Program, mut goal: Equation) -> Equation {
        let side = match self.side {
            Side::Left => &mut goal.left,
            Side::Right => &mut goal.right,
        };
        *side = replaced(program, *side, &self.path, self.to);
        goal
    }
}

impl Goal {
    pub(super) fn new(claim: Equation) -> Goal {
        Goal { written: claim, reduced: claim }
    }
}

impl Steps<'_> {
    /// Writes the reductions that were held back, if there are any.
    pub(super) fn write_reductions(&mut self, goal: &mut Goal) {
        if goal.written != goal.reduced {
            let sides = self.text.sides(self.program, goal.reduced);
            self.line(format_args!("reduce{sides}"));
            goal.written = goal.reduced;
        }
    }

    pub(super) fn rewrite(&mut self, scope: &mut Scope, goal: &mut Goal, rewrite: &Rewrite) {
        let next = rewrite.applied_to(self.program, goal.reduced);
        if rewrite.proof.is_reduction() {
            goal.reduced = next;
            return;
        }
        self.write_reductions(goal);
        *goal = Goal::new(next);
        let position = rewrite.position_text();
        let used = Equation::new(rewrite.from, rewrite.to);
        if rewrite.is_ring() {
            let to = self.text.term(self.program, rewrite.to);
            self.line(format_args!("ring {position} {to}"));
        } else if let Some(Rule::Use { fact, instance, premises }) = rewrite.proof.rule()
            && !scope.knows(used)
        {
            let mut instance: Args =
                instance.iter().map(|&term| scope.translate(self.program, term)).collect();
            if rewrite.closes_goal && rewrite.path.is_empty() && premises.is_empty() {
                self.generalize(scope, rewrite, *fact, &mut instance);
            }
            let citation = self.citation(*fact, &instance);
            self.line(format_args!("rewrite {position} {} {citation}", rewrite.direction.name()));
            // The kernel puts the premises before the rewritten goal.
            for premise in premises {
                self.prove(&mut scope.clone(), premise);
            }
        } else {
            let at = self.hypothesis(scope, &rewrite.proof, Orientation::Either);
            let is_as_used = scope.hypotheses[at] == Some(used);
            let direction = if is_as_used { Direction::Forward } else { Direction::Backward };
            self.line(format_args!("rewrite {position} {} (hyp {at})", direction.name()));
        }
    }

    /// The goal is an instance of the fact. If that was found by generalizing it, shows so by a
    /// step in which the compound terms of the instance become variables.
    fn generalize(
        &mut self,
        scope: &mut Scope,
        rewrite: &Rewrite,
        fact: Fact,
        instance: &mut Args,
    ) {
        let Some(statement) = self.text.generalizations.get(&fact).cloned() else { return };
        let mut bindings = Vec::new();
        for (term, &var) in instance.iter_mut().zip(&statement.vars) {
            if self.program.as_var(*term).is_some() {
                continue;
            }
            let fresh = scope.fresh(self.program, var);
            let name = self.text.variable(self.program, fresh);
            let value = self.text.term(self.program, *term);
            bindings.push(format!("({name} {value})"));
            *term = self.program.var(fresh);
        }
        if bindings.is_empty() {
            return;
        }
        let subst = Subst::zip(&statement.vars, instance);
        let conclusion = statement.conclusion.map(|side| self.program.substitute(side, &subst));
        let general_goal = match (rewrite.side, rewrite.direction) {
            (Side::Left, Direction::Forward) | (Side::Right, Direction::Backward) => conclusion,
            _ => conclusion.flipped(),
        };
        let sides = self.text.sides(self.program, general_goal);
        self.line(format_args!("generalize ({}){sides}", bindings.join(" ")));
    }

    /// A fact and its instance, as a `rewrite` step gives them.
    fn citation(&mut self, fact: Fact, instance: &[Term]) -> String {
        self.cited.insert(fact);
        let name = match fact {
            Fact::Lemma(_) => format!("lemma {}", self.text.fact(fact)),
            Fact::Assumption(_) => format!("assumption {}", self.text.fact(fact)),
            Fact::Equation(fun, leaf) => {
                format!("equation {} {leaf}", self.text.function(self.program, fun))
            }
            Fact::Law(law) => format!("law {}", law.name()),
            Fact::Induction(at) => format!("hyp {}", self.first_induction_hypothesis + at),
        };
        // The proof object has a term for every variable, and the kernel only for those it binds.
        let terms: Args = match fact {
            Fact::Induction(_) => self.generalized.iter().map(|&at| instance[at]).collect(),
            _ => Args::from_slice(instance),
        };
        format!("({name}){}", self.text.terms_of(self.program, &terms))
    }
}
