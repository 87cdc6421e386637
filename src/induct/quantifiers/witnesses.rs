//! Finding an instance of a universal that is false, which is the witness of an `exists`.

use super::Universal;
use super::matching::{Matcher, leaves};
use super::rearranging::is_permutative;
use super::tuning::{
    MOST_FILLERS, MOST_LEAVES, MOST_SMALL_WITNESSES, NARROWING_DEPTH, WITNESS_COST, WITNESSES_TRIED,
};
use crate::eval::Trial;
use crate::induct::{Attempt, Branch};
use crate::logic::{Args, Equation, Head, Op, SortId, Subst, Term, VarId};
use crate::proof::Proof;

/// Values for the bound variables of a formula, of which parts are still open.
struct Sketch {
    values: Args,
    open: Vec<VarId>,
}

impl Attempt<'_> {
    /// Closes the branch by an instance that simplifies to false.
    pub(in crate::induct) fn by_evident_witness(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
    ) -> Option<Proof> {
        let ground = self.ground_terms(branch, goal);
        for universal in self.universals(branch) {
            for values in self.solutions(branch, &universal, &ground) {
                let instance = self.eliminate(&universal, &values);
                let value = self.theory.normalize(&mut branch.context, instance.left);
                if value.right == Term::FALSE {
                    return Some(instance.flipped().then(value).explode(goal));
                }
            }
        }
        None
    }

    /// Closes the branch by an instance that is false on every test, and then proved false.
    pub(super) fn by_tested_witness(
        &mut self,
        branch: &mut Branch,
        goal: Equation,
    ) -> Option<Proof> {
        let premises = self.subgoal(branch, goal).premises;
        // Where a test meets all that is known, no instance is false, unless the test missed it.
        // That is worth a look only if nothing but a contradiction will do.
        if goal != Equation::ABSURD
            && !self.tester.test(&mut self.theory.program, &premises, Equation::ABSURD).passed()
        {
            return None;
        }
        let ground = self.ground_terms(branch, goal);
        for universal in self.universals(branch) {
            let mut others = premises.clone();
            others.retain(|premise| premise.left != universal.formula());
            for values in self.tested_witnesses(branch, &universal, &others, &ground) {
                let mut aside = branch.charged(WITNESS_COST)?;
                // No test satisfies the universal, so subgoals that had it could not be tested.
                aside.context.known.retain(|known| known.proof.left != universal.formula());
                let instance = self.eliminate(&universal, &values);
                let claim = Equation::new(instance.left, Term::FALSE);
                if let Some(is_false) = self.solve(&mut aside, claim) {
                    return Some(instance.flipped().then(is_false).explode(goal));
                }
            }
        }
        None
    }

    /// The first few values at which the body is false on the tests that meet the premises.
    fn tested_witnesses(
        &mut self,
        branch: &mut Branch,
        universal: &Universal,
        premises: &[Equation],
        ground: &[Term],
    ) -> Vec<Args> {
        if self.tester.test(&mut self.theory.program, premises, Equation::ABSURD).passed() {
            return Vec::new();
        }
        let mut candidates = self.solutions(branch, universal, ground);
        candidates.extend(self.small_values(universal, ground));
        let mut bodies = Vec::new();
        let mut witnesses = Vec::new();
        for values in candidates {
            if witnesses.len() == WITNESSES_TRIED || self.theory.meter.exhausted() {
                break;
            }
            let body = self.body_at(universal, &values);
            let claim = Equation::new(body, Term::FALSE);
            let trial = self.tester.test(&mut self.theory.program, premises, claim);
            if matches!(trial, Trial::Passed { decided: 1.., .. }) {
                let body = branch.normal_form(self.theory, body);
                if !bodies.contains(&body) {
                    bodies.push(body);
                    witnesses.push(values);
                }
            }
        }
        witnesses
    }

    /// The values that matching and narrowing suggest.
    fn solutions(
        &mut self,
        branch: &mut Branch,
        universal: &Universal,
        ground: &[Term],
    ) -> Vec<Args> {
        let open = universal.quantifier.bound.clone();
        let values = self.theory.program.vars(&open);
        let body = self.body_at(universal, &values);
        let mut found = Vec::new();
        if is_permutative(&self.theory.program, body) {
            return found;
        }
        let mut fresh = branch.fresh.clone();
        let mut sketches = vec![Sketch { values, open }];
        for depth in 0..=NARROWING_DEPTH {
            for sketch in std::mem::take(&mut sketches) {
                let body = self.body_at(universal, &sketch.values);
                let body = branch.normal_form(self.theory, body);
                if body == Term::TRUE || self.theory.meter.exhausted() {
                    continue;
                }
                let program = &mut self.theory.program;
                let matcher = Matcher::new(program, &[body], &sketch.open, ground);
                for parts in matcher.matches_or_guesses() {
                    let values = self.filled(&sketch, &Subst::zip(&sketch.open, &parts));
                    if !found.contains(&values) {
                        found.push(values);
                    }
                }
                let awaited = self.awaited_part(branch, body, &sketch.open);
                let Some(var) = awaited.filter(|_| depth < NARROWING_DEPTH) else { continue };
                for ctor in self.theory.program.ctors_of(self.theory.program[var].sort).to_vec() {
                    let sorts = self.theory.program[ctor].fields.clone();
                    let mut open = self.theory.fresh_all(&mut fresh, &sorts);
                    let pattern = self.theory.program.pattern(ctor, &open);
                    open.extend(sketch.open.iter().filter(|&&other| other != var));
                    let values = self.filled(&sketch, &Subst::zip(&[var], &[pattern]));
                    sketches.push(Sketch { values, open });
                }
            }
        }
        found
    }

    fn filled(&mut self, sketch: &Sketch, parts: &Subst) -> Args {
        sketch.values.iter().map(|&value| self.theory.program.substitute(value, parts)).collect()
    }

    /// An open variable whose constructor a call in the body is waiting for.
    fn awaited_part(&mut self, branch: &mut Branch, body: Term, open: &[VarId]) -> Option<VarId> {
        self.theory.program.subterms([body]).into_iter().find_map(|term| {
            let blocker = self.theory.blocker(&mut branch.context, term)?;
            self.theory.program.as_var(blocker.term).filter(|var| open.contains(var))
        })
    }

    /// Small terms for all the bound variables, the smallest first.
    fn small_values(&mut self, universal: &Universal, ground: &[Term]) -> Vec<Args> {
        let mut choices = Vec::new();
        for &var in &universal.quantifier.bound {
            choices.push(self.small_terms(self.theory.program[var].sort, ground));
        }
        combinations(&choices)
    }

    /// The terms of the branch, and one constructor, operator or function of the branch over them.
    fn small_terms(&mut self, sort: SortId, ground: &[Term]) -> Vec<Term> {
        let functions = self.theory.closure(self.theory.functions_in(ground.iter().copied()));
        let program = &mut self.theory.program;
        let mut terms = leaves(program, ground, sort, MOST_LEAVES);
        let mut heads: Vec<(Head, Vec<SortId>)> = Vec::new();
        if sort == SortId::INT {
            let [one, two] = [1, 2].map(|number| program.int(number));
            for leaf in terms.clone() {
                let near = [(Op::Add, one), (Op::Sub, one), (Op::Div, two)];
                terms.extend(near.map(|(op, number)| program.op(op, &[leaf, number])));
            }
            terms.extend((2..=MOST_LEAVES).map(|number| program.int(number)));
            heads.extend([Op::Sub, Op::Add, Op::Mul].map(|op| (Head::Op(op), vec![sort; 2])));
        }
        for &ctor in program.ctors_of(sort) {
            heads.push((Head::Ctor(ctor), program[ctor].fields.clone()));
        }
        for fun in functions {
            if program[fun].result == sort && program.quantifier_behind(fun).is_none() {
                heads.push((Head::Call(fun), program[fun].params.clone()));
            }
        }
        for (head, sorts) in heads {
            let most = if sorts.len() > 2 { MOST_FILLERS } else { MOST_LEAVES };
            let choices: Vec<_> =
                sorts.iter().map(|&it| leaves(program, ground, it, most)).collect();
            terms.extend(combinations(&choices).iter().map(|args| program.make(head, args)));
        }
        terms.sort_by_key(|&term| program.size(term));
        terms
    }
}

/// Ways to pick one term from each list, those from the fronts of the lists first.
fn combinations(choices: &[Vec<Term>]) -> Vec<Args> {
    let mut ranked = vec![(0, Args::new())];
    for choice in choices {
        let mut longer = Vec::new();
        for (at, (rank, picked)) in ranked.iter().enumerate() {
            for (place, &term) in choice.iter().enumerate().take(MOST_SMALL_WITNESSES / (at + 1)) {
                let mut picked = picked.clone();
                picked.push(term);
                longer.push((rank + place, picked));
            }
        }
        longer.sort_by_key(|&(rank, _)| rank);
        longer.truncate(MOST_SMALL_WITNESSES);
        ranked = longer;
    }
    ranked.into_iter().map(|(_, picked)| picked).collect()
}
