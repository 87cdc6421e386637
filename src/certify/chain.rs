//! Equational reasoning as a list of rewrites, each at its position.

use super::steps::{Scope, Steps};
use crate::logic::{Args, Equation, Program, Term};
use crate::proof::{Fact, Law, Proof, Rule, Why};

/// One proof without inner equational structure, applied at a position of one side.
struct Move<'p> {
    proof: &'p Proof,
    right: bool,
    path: Vec<usize>,
    backward: bool,
    from: Term,
    to: Term,
}

/// The goal as the kernel has it, and as it will be once the waiting reductions are written.
struct Goal {
    written: Equation,
    reduced: Equation,
}

impl Steps<'_> {
    pub(super) fn chain(&mut self, scope: &mut Scope, proof: &Proof) {
        let claim = self.claim(scope, proof);
        let (mut lefts, mut rights, mut rest) = (Vec::new(), Vec::new(), proof);
        while let Some(Rule::Sides { left, right, rest: inner }) = rest.rule() {
            self.flatten(scope, left, false, &mut Vec::new(), &mut lefts);
            self.flatten(scope, right, false, &mut Vec::new(), &mut rights);
            rest = inner;
        }
        rights.iter_mut().for_each(|step| step.right = true);
        let structured =
            matches!(rest.rule(), Some(Rule::Cases { .. } | Rule::Absurd(_) | Rule::Linear { .. }));
        if !structured {
            self.flatten(scope, rest, false, &mut Vec::new(), &mut lefts);
            if !self.meet_at_generalization(&mut lefts, &mut rights) {
                self.meet_at_generalization(&mut rights, &mut lefts);
            }
        }
        // A side that ends by a fact at its root goes last, where the fact closes the goal.
        let closes = |moves: &[Move]| {
            moves.last().is_some_and(|step| step.path.is_empty() && !step.proof.is_reduction())
        };
        let lead =
            |moves: &[Move]| moves.iter().take_while(|step| step.proof.is_reduction()).count();
        let (mut first, mut second) =
            if closes(&lefts) && !rights.last().is_some_and(|step| self.generalizes(step)) {
                (rights, lefts)
            } else {
                (lefts, rights)
            };
        let mut moves: Vec<Move> = second.drain(..lead(&second)).collect();
        moves.append(&mut first);
        moves.append(&mut second);
        let mut goal = Goal { written: claim, reduced: claim };
        let count = moves.len();
        for (at, step) in moves.into_iter().enumerate() {
            self.apply(scope, &mut goal, step, at + 1 == count && !structured);
        }
        // An impossible case closes any goal, so its last reductions are not needed.
        match rest.rule() {
            Some(Rule::Absurd(clash)) => {
                let at = self.hypothesis(scope, clash, true);
                self.line(format_args!("clash {at}"));
            }
            _ => {
                self.write_reductions(&mut goal);
                if structured { self.prove(scope, rest) } else { self.line(format_args!("refl")) }
            }
        }
    }

    fn flatten<'p>(
        &mut self,
        scope: &Scope,
        proof: &'p Proof,
        backward: bool,
        path: &mut Vec<usize>,
        moves: &mut Vec<Move<'p>>,
    ) {
        if proof.left == proof.right {
            return;
        }
        let claim = self.claim(scope, proof);
        let rule = proof.rule().filter(|_| scope.find(claim).is_none());
        let mut parts: Vec<(&Proof, bool)> = match rule {
            _ if claim.left == claim.right => return,
            Some(Rule::Symmetry(inner)) => vec![(inner, true)],
            Some(Rule::Chain(first, second)) => vec![(first, false), (second, false)],
            Some(Rule::Sides { left, right, rest }) => {
                vec![(left, false), (rest, false), (right, true)]
            }
            Some(Rule::Congruence(parts)) => {
                for (at, part) in parts.iter().enumerate() {
                    path.push(at);
                    self.flatten(scope, part, backward, path, moves);
                    path.pop();
                }
                return;
            }
            _ => {
                let Equation { left: from, right: to } =
                    if backward { claim.flipped() } else { claim };
                return moves.push(Move {
                    proof,
                    right: false,
                    path: path.clone(),
                    backward,
                    from,
                    to,
                });
            }
        };
        if backward {
            parts.reverse();
        }
        for (part, flipped) in parts {
            self.flatten(scope, part, backward != flipped, path, moves);
        }
    }

    fn generalizes(&self, step: &Move) -> bool {
        let Some(Rule::Use { fact, .. }) = step.proof.rule() else { return false };
        step.path.is_empty() && self.text.generalizations.contains_key(fact)
    }

    /// If one side is rewritten as a whole by a generalization, does the rest of its moves
    /// backwards on the other side, so that the goal becomes an instance of that lemma.
    fn meet_at_generalization<'p>(
        &self,
        side: &mut Vec<Move<'p>>,
        other: &mut Vec<Move<'p>>,
    ) -> bool {
        let Some(at) = side.iter().position(|step| self.generalizes(step)) else { return false };
        other.extend(side.drain(at + 1..).rev().map(|step| Move {
            right: !step.right,
            backward: !step.backward,
            from: step.to,
            to: step.from,
            ..step
        }));
        true
    }

    fn write_reductions(&mut self, goal: &mut Goal) {
        if goal.written != goal.reduced {
            let sides = self.text.sides(self.program, goal.reduced);
            self.line(format_args!("reduce{sides}"));
            goal.written = goal.reduced;
        }
    }

    fn apply(&mut self, scope: &mut Scope, goal: &mut Goal, step: Move, last: bool) {
        let mut next = goal.reduced;
        let side = if step.right { &mut next.right } else { &mut next.left };
        *side = replaced(self.program, *side, &step.path, step.to);
        if step.proof.is_reduction() {
            goal.reduced = next;
            return;
        }
        self.write_reductions(goal);
        *goal = Goal { written: next, reduced: next };
        let path: String = step.path.iter().map(|at| format!(" {at}")).collect();
        let position = format!("({}{path})", if step.right { "right" } else { "left" });
        let wanted = Equation::new(step.from, step.to);
        let direction = |backward| if backward { "backward" } else { "forward" };
        match (&step.proof.why, step.proof.rule().filter(|_| scope.find(wanted).is_none())) {
            (Why::Ring, _) => {
                let to = self.text.term(self.program, step.to);
                self.line(format_args!("ring {position} {to}"));
            }
            (_, Some(Rule::Use { fact, instance, premises })) => {
                let mut instance: Args =
                    instance.iter().map(|&term| self.seen(scope, term)).collect();
                if last && step.path.is_empty() && premises.is_empty() {
                    self.generalize(scope, *fact, &mut instance, step.right == step.backward);
                }
                let fact = self.cited(*fact, &instance);
                self.line(format_args!("rewrite {position} {} {fact}", direction(step.backward)));
                for premise in premises {
                    self.prove(&mut scope.clone(), premise);
                }
            }
            _ => {
                let at = self.hypothesis(scope, step.proof, true);
                let backward = scope.hypotheses[at] != Some(wanted);
                self.line(format_args!("rewrite {position} {} (hyp {at})", direction(backward)));
            }
        }
    }

    /// Where the goal is an instance of a lemma that was found by generalizing it, makes that a
    /// step: the terms of the instance become variables. `same_way` says that the lemma's left
    /// side is the goal's.
    fn generalize(&mut self, scope: &mut Scope, fact: Fact, instance: &mut Args, same_way: bool) {
        let Some(statement) = self.text.generalizations.get(&fact).cloned() else { return };
        let mut bindings = Vec::new();
        for (term, &var) in instance.iter_mut().zip(&statement.vars) {
            if self.program.as_var(*term).is_none() {
                let fresh = self.fresh(scope, &[var])[0];
                bindings.push(format!(
                    "({} {})",
                    self.text.variable(self.program, fresh),
                    self.text.term(self.program, *term)
                ));
                *term = self.program.var(fresh);
            }
        }
        if !bindings.is_empty() {
            let subst = crate::logic::Subst::zip(&statement.vars, instance);
            let general = statement.conclusion.map(|side| self.program.substitute(side, &subst));
            let sides =
                self.text.sides(self.program, if same_way { general } else { general.flipped() });
            self.line(format_args!("generalize ({}){sides}", bindings.join(" ")));
        }
    }

    /// A fact and its instance, as a `rewrite` step gives them.
    fn cited(&mut self, fact: Fact, instance: &[Term]) -> String {
        let named = self.text.facts.get(&fact).cloned().unwrap_or_default();
        let mut terms = Args::from_slice(instance);
        let fact = match fact {
            Fact::Lemma(_) => format!("lemma {named}"),
            Fact::Assumption(_) => format!("assumption {named}"),
            Fact::Equation(fun, leaf) => {
                format!("equation {} {leaf}", self.text.function(self.program, fun))
            }
            Fact::Law(law) => format!("law {}", law_name(law)),
            Fact::Induction(at) => {
                terms = self.generalized.iter().map(|&place| instance[place]).collect();
                format!("hyp {}", self.first_hypothesis + at)
            }
        };
        format!("({fact}){}", self.text.terms_of(self.program, &terms))
    }
}

fn law_name(law: Law) -> &'static str {
    match law {
        Law::EqIntro => "eq-intro",
        Law::EqElim => "eq-elim",
        Law::DivMod => "div-mod",
        Law::ModLow => "mod-low",
        Law::ModHigh => "mod-high",
        Law::ProductSign => "product-sign",
    }
}

fn replaced(program: &mut Program, term: Term, path: &[usize], new: Term) -> Term {
    let Some((&at, rest)) = path.split_first() else { return new };
    let mut args = program.args_owned(term);
    args[at] = replaced(program, args[at], rest, new);
    program.make(program.head(term), &args)
}
