//! The tactics that tell cases apart.

use super::coq::Outcome;
use super::goal::{Branch, Goal};
use super::search::Search;
use super::simplify::{decides, is_projection, parameters};
use super::terms::{head_name, is_numeric, spine, subterms, suffix, view};
use crate::coq::gallina::syntax::{Binder, Declaration, Name, Term};

/// How often one branch splits on one term, which may come back as others are unfolded.
const MAX_SPLITS_OF_A_TERM: usize = 3;
/// How often one branch inverts a hypothesis that leaves one case, and one that leaves more.
const MAX_INVERSIONS: usize = 8;
const MAX_FORKING_INVERSIONS: usize = 2;
/// How often one branch splits on a variable that the certificate does not split on.
const MAX_BLIND_SPLITS: usize = 2;

fn is_comparison(term: &Term) -> bool {
    matches!(view(term), ("eqb" | "leb" | "ltb" | "geb" | "gtb" | "compare", [_, _]))
}

/// The term whose value the evaluation of this one waits for, with the fields of its cases.
fn awaited(term: &Term) -> Option<(&Term, Vec<Vec<String>>)> {
    if let Term::Match(cases) = term {
        let fields = cases.arms.iter().map(|arm| arm.fields.iter().map(Name::to_string).collect());
        return Some(awaited(&cases.subject).unwrap_or((&cases.subject, fields.collect())));
    }
    match view(term) {
        ("andb" | "orb" | "negb" | "xorb" | "implb", [first, ..]) => {
            Some(awaited(first).unwrap_or((first, vec![])))
        }
        _ => None,
    }
}

impl Search<'_, '_> {
    /// Splits on what a `match`, a Boolean operator or a projection waits for.
    pub fn split_stuck(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        let terms = goal.terms();
        let mut subjects: Vec<_> = terms.iter().filter_map(|term| awaited(term)).collect();
        for &term in &terms {
            if is_comparison(term) && self.specifications(term, goal)?.is_some() {
                subjects.push((term, vec![]));
            }
        }
        for (subject, cases) in subjects {
            if self.coq.is_constructed(subject, goal)?
                || !branch.allows(("split", subject), MAX_SPLITS_OF_A_TERM)
            {
                continue;
            }
            let mut tactics = self.specifications(subject, goal)?.unwrap_or_default();
            let text = self.coq.show(subject)?;
            let is_decision = self.coq.head(subject, goal)?.is_some_and(|head| decides(&head.ty));
            // The cases of a decision come with their own proofs.
            tactics.push(match is_decision {
                true => format!("destruct {text}"),
                false => self.destruct(&text, &cases, goal),
            });
            for tactic in tactics {
                if self.coq.accepts(&format!("{tactic}."))? {
                    return Ok(Some(tactic));
                }
            }
        }
        Ok(None)
    }

    /// The splits by the lemma that specifies a comparison of the standard library.
    fn specifications(&mut self, term: &Term, goal: &Goal) -> Outcome<Option<Vec<String>>> {
        let head = self.coq.head(term, goal)?.filter(|head| head.full_name.starts_with("Coq."));
        let (Some(head), [left, right], true) = (head, spine(term).1, is_comparison(term)) else {
            return Ok(None);
        };
        let test = suffix(&head.full_name, 2);
        let (left, right) = (self.coq.show(left)?, self.coq.show(right)?);
        let modules = ["", "PeanoNat.", "BinInt.", "BinNat."].iter();
        Ok(Some(
            modules
                .map(|module| format!("destruct ({module}{test}_spec {left} {right})"))
                .collect(),
        ))
    }

    /// A split under the certificate's names for the fields, or else under the given ones.
    fn destruct(&self, subject: &str, cases: &[Vec<String>], goal: &Goal) -> String {
        let certified = self.hints.splits.iter().find(|split| split.subject == subject);
        let cases = certified.map_or(cases, |split| &split.cases);
        let mut names = goal.fresh_names();
        let mut tactic = format!("destruct {subject}");
        if cases.iter().any(|fields| !fields.is_empty()) {
            tactic.push_str(&format!(" as {}", names.pattern(cases)));
        }
        if !goal.has(subject) {
            tactic.push_str(&format!(" eqn:{}", names.take("E")));
        }
        tactic
    }

    pub fn split_connective(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        for hypothesis @ Binder { name, ty } in &goal.hypotheses {
            if let ("or", [_, _]) = view(ty) {
                let tactics = [format!("destruct {name} as [{name} | {name}]")];
                if let Some(tactic) = self.once(("or", hypothesis), &tactics, branch)? {
                    return Ok(Some(tactic));
                }
            }
        }
        match view(&goal.claim) {
            ("and" | "iff", [_, _]) => self.coq.first_of(&["split".to_owned()]),
            _ => self.split_record(goal, branch),
        }
    }

    /// Splits a variable of which a field is selected.
    fn split_record(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        for term in goal.terms() {
            let Some(variable) = spine(term).1.last().and_then(|last| goal.variable(last)) else {
                continue;
            };
            let Some(head) = self.coq.head(term, goal)? else { continue };
            let Declaration::Definition(definition) = &head.declaration else { continue };
            if is_projection(parameters(definition).1) {
                let tactics = [self.destruct(variable, &[], goal)];
                if let Some(tactic) = self.once(("record", variable), &tactics, branch)? {
                    return Ok(Some(tactic));
                }
            }
        }
        Ok(None)
    }

    /// Does a split of the certificate, on a term that the goal has.
    pub fn split_as_certified(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        let awaited = self.awaited_variables(goal)?;
        for split in &self.hints.splits {
            let is_variable = goal.has(&split.subject);
            if (is_variable && !awaited.iter().any(|name| **name == *split.subject))
                || !branch.is_first(("certified", &split.subject))
            {
                continue;
            }
            let occurs = format!(
                "lazymatch goal with _ : {0} = _ |- _ => fail | |- context [{0}] => idtac | _ : context [{0}] |- _ => idtac end.",
                split.subject
            );
            if !is_variable && !self.coq.would_accept(&occurs)? {
                continue;
            }
            let subject = self.coq.reworded(&split.subject)?;
            let tactic = self.destruct(&subject, &split.cases, goal);
            if let Some(tactic) = self.coq.first_of(&[tactic])? {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }

    /// The variables on which a recursive function of the goal is stuck, but for arithmetic.
    fn awaited_variables(&mut self, goal: &Goal) -> Outcome<Vec<Name>> {
        let mut found = vec![];
        for term in goal.terms().into_iter().filter(|term| !is_numeric(term)) {
            let Some(head) = self.coq.head(term, goal)? else { continue };
            let Declaration::Definition(definition) = &head.declaration else { continue };
            let (outer, Term::Fix(functions, meant)) = parameters(definition) else { continue };
            let position = functions.get(*meant).map(|function| outer.len() + function.decreasing);
            let argument = position.and_then(|position| spine(term).1.get(position));
            found.extend(argument.and_then(|argument| goal.variable(argument)).cloned());
        }
        Ok(found)
    }

    /// Splits on a variable that a recursive function waits for.
    pub fn split_argument(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        let awaited = self.awaited_variables(goal)?;
        let certified = self.hints.splits.iter().map(|split| &*split.subject);
        let mut variables =
            certified.filter(|name| goal.has(name)).chain(awaited.iter().map(|name| &**name));
        match variables.next() {
            Some(variable) if branch.allows("blind split", MAX_BLIND_SPLITS) => {
                let tactic = self.destruct(variable, &[], goal);
                self.coq.first_of(&[tactic])
            }
            _ => Ok(None),
        }
    }

    pub fn invert_without_fork(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        self.invert(false, goal, branch)
    }

    pub fn invert_with_fork(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        self.invert(true, goal, branch)
    }

    /// Inverts an inductive hypothesis that has a constructor in an argument.
    fn invert(
        &mut self,
        may_fork: bool,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        let limit = if may_fork { MAX_FORKING_INVERSIONS } else { MAX_INVERSIONS };
        for Binder { name, ty } in &goal.hypotheses {
            let Some(predicate) = self.coq.predicate(ty, goal)? else { continue };
            let mut is_informative = predicate.constructors.len() < 2;
            for index in spine(ty).1.iter().skip(predicate.params) {
                is_informative |= self.coq.is_constructed(index, goal)?;
            }
            // Substitution changes a hypothesis, so its name identifies it too.
            let identity = ("inverted", name, head_name(ty));
            if !is_informative
                || !branch.is_below(("inversions", may_fork), limit)
                || !branch.is_below(identity, 1)
                || !branch.is_below(("inverted", ty), 1)
                || !branch.is_first(("inversion", may_fork, name, subterms(ty).len()))
            {
                continue;
            }
            let (mark, tactic) = (self.coq.session.mark(), format!("inversion {name}; subst"));
            if !self.coq.accepts(&format!("{tactic}."))? {
                continue;
            }
            if may_fork || self.coq.session.open_goals()? <= 1 {
                branch.is_first(identity);
                branch.is_first(("inverted", ty));
                branch.allows(("inversions", may_fork), limit);
                return Ok(Some(tactic));
            }
            self.coq.session.back_to(mark)?;
        }
        Ok(None)
    }
}
