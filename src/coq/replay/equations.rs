//! The tactics that rewrite.

use super::coq::Outcome;
use super::goal::{Branch, Goal, Strategy, quantified};
use super::hints::Known;
use super::search::Search;
use super::terms::{
    Binding, free_locals, is_numeric, matches, occurs, same, sides, spine, subterms, telescope,
    view,
};
use crate::coq::gallina::syntax::{Name, Term};

/// How often one branch rewrites with one equation.
const MAX_REWRITES: usize = 6;
/// How often one branch replaces a number by an equal one.
const MAX_ALIGNMENTS: usize = 4;

/// An equation or an equivalence, as a rule that ends when it is applied over and over.
pub(super) struct RewriteRule<'k> {
    variables: Vec<Name>,
    from: &'k Term,
    pub has_premises: bool,
}

impl Known {
    pub fn as_rewrite_rule(&self) -> Option<RewriteRule<'_>> {
        let (binders, conclusion) = telescope(&self.statement);
        let (left, right) = sides(conclusion)?;
        let (from, to) = if self.backward { (right, left) } else { (left, right) };
        let names = binders.iter().map(|binder| binder.name.clone());
        let variables: Vec<Name> = names.filter(|name| &**name != "_").collect();
        let rule = RewriteRule { has_premises: variables.len() < binders.len(), variables, from };
        let determined = free_locals(from);
        let is_usable = !self.is_unfolded
            && !matches!(from, Term::Local(_))
            && rule.variables.iter().all(|variable| determined.contains(&variable))
            && !subterms(to).into_iter().any(|term| has_shape(from, term));
        is_usable.then_some(rule)
    }
}

/// Whether a term is an instance of a pattern whatever their variables stand for.
fn has_shape(pattern: &Term, term: &Term) -> bool {
    match (pattern, term) {
        (Term::Local(_), _) => true,
        (Term::Apply(f, xs), Term::Apply(g, ys)) => {
            has_shape(f, g)
                && xs.len() == ys.len()
                && xs.iter().zip(ys).all(|(x, y)| has_shape(x, y))
        }
        _ => same(pattern, term),
    }
}

impl RewriteRule<'_> {
    fn applies_in(&self, statement: &Term) -> bool {
        let mut terms = subterms(statement).into_iter();
        terms.any(|term| matches(self.from, term, &self.variables, &mut Binding::new()))
    }
}

impl Search<'_, '_> {
    /// The quantified hypotheses and the lemmas.
    pub fn known(&self, goal: &Goal) -> Vec<Known> {
        let hypotheses = goal.hypotheses.iter().filter(|binder| !quantified(&binder.ty).is_empty());
        let hypotheses = hypotheses.map(|binder| Known {
            name: binder.name.clone(),
            statement: binder.ty.clone(),
            backward: false,
            is_unfolded: false,
        });
        hypotheses.chain(self.hints.lemmas.iter().cloned()).collect()
    }

    pub fn rewrite_with_ground(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        for hypothesis in goal.ground() {
            let ("eq", [_, left, right]) = view(&hypothesis.ty) else { continue };
            if occurs(left, right) || self.coq.is_constructed(left, goal)? {
                continue;
            }
            let gives_value = self.coq.is_constructed(right, goal)?;
            let mut others = goal.ground().filter(|other| other.name != hypothesis.name);
            let place = if gives_value && others.any(|other| occurs(left, &other.ty)) {
                " in *"
            } else if (gives_value || branch.strategy == Strategy::Rewrite)
                && occurs(left, &goal.claim)
            {
                ""
            } else {
                continue;
            };
            let tactic = format!("rewrite {}{place}", hypothesis.name);
            if branch.allows(("rewrite", hypothesis), MAX_REWRITES)
                && self.coq.accepts(&format!("progress ({tactic})."))?
            {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }

    pub fn rewrite_with_quantified(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        if branch.strategy != Strategy::Rewrite {
            return Ok(None);
        }
        for known in self.known(goal) {
            let Some(rule) = known.as_rewrite_rule() else { continue };
            // An equation would rewrite its own instances to nothing.
            let hypotheses: Vec<_> = goal
                .ground()
                .filter(|binder| branch.is_below(("instance of", &known.name, &*binder.name), 1))
                .map(|binder| (format!(" in {}", binder.name), &binder.ty))
                .collect();
            for (place, target) in [(String::new(), &goal.claim)].into_iter().chain(hypotheses) {
                if !rule.applies_in(target) || !branch.is_below(&known.name, MAX_REWRITES) {
                    continue;
                }
                let arrow = if known.backward { "<- " } else { "" };
                let rewrite = format!("rewrite {arrow}{}{place}", known.name);
                let tactics = match rule.has_premises {
                    true => ["auto", "lia"].map(|by| format!("{rewrite} by {by}")).to_vec(),
                    false => vec![rewrite],
                };
                if let Some(tactic) = self.once((&tactics, target), &tactics, branch)? {
                    branch.allows(&known.name, MAX_REWRITES);
                    return Ok(Some(tactic));
                }
            }
        }
        Ok(None)
    }

    /// Makes two calls the same where they differ in numbers that `lia` shows equal. This stands
    /// in for the certificate's lemmas of arithmetic.
    pub fn align(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        let is_arithmetic = |term: &Term| is_numeric(term) || view(term).0 == "S";
        let mut calls = goal.terms();
        calls.retain(|term| matches!(term, Term::Apply(..)));
        calls.retain(|term| !is_arithmetic(term) || matches!(view(term).0, "modulo" | "div"));
        calls.retain(|term| view(term).0 != "eq");
        for (position, one) in calls.iter().enumerate() {
            for other in &calls[position + 1..] {
                let ((f, xs), (g, ys)) = (spine(one), spine(other));
                if !same(f, g) || !branch.is_below("align", MAX_ALIGNMENTS) {
                    continue;
                }
                for (x, y) in xs.iter().zip(ys) {
                    let differ = !same(x, y) && (is_arithmetic(x) || is_arithmetic(y));
                    if !differ || !branch.is_first(("align", x, y, branch.forks)) {
                        continue;
                    }
                    let is_larger = subterms(x).len() >= subterms(y).len();
                    let (old, new) = if is_larger { (x, y) } else { (y, x) };
                    let (old, new) = (self.coq.show(old)?, self.coq.show(new)?);
                    let tactic = format!("replace {old} with {new} in * by lia");
                    if self.coq.accepts(&format!("{tactic}."))? {
                        branch.allows("align", MAX_ALIGNMENTS);
                        return Ok(Some(tactic));
                    }
                }
            }
        }
        Ok(None)
    }
}
