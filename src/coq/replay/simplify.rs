//! The tactics that bring a goal into a normal form.

use super::coq::Outcome;
use super::goal::{Branch, Goal};
use super::search::Search;
use super::terms::{head_name, is_connective, is_numeric, occurs, same, subterms, telescope, view};
use crate::coq::gallina::syntax::{Binder, Declaration, Term};

/// The names under which to introduce the binders at the front of the claim.
pub(super) fn names_to_introduce(goal: &Goal) -> Vec<String> {
    let mut names = goal.fresh_names();
    let binders = telescope(&goal.claim).0.into_iter();
    binders
        .map(|binder| names.take(if &*binder.name == "_" { "H" } else { &binder.name }))
        .collect()
}

/// The parameters of a definition, and its body under them.
pub(super) fn parameters(mut body: &Term) -> (Vec<&Binder>, &Term) {
    let mut binders = vec![];
    while let Term::Fun(binder, inner) = body {
        binders.push(&**binder);
        body = inner;
    }
    (binders, body)
}

/// Whether the body of a definition only selects a field.
pub(super) fn is_projection(body: &Term) -> bool {
    let Term::Match(cases) = body else { return false };
    matches!(&cases.arms[..], [arm] if matches!(arm.body, Term::Local(_)))
}

/// Whether a function of this type decides propositions.
pub(super) fn decides(ty: &Term) -> bool {
    matches!(view(telescope(ty).1).0, "sumbool" | "sumor" | "reflect")
}

impl Search<'_, '_> {
    pub fn introduce(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        let names = match view(&goal.claim) {
            ("not", [_]) => {
                return self.coq.first_of(&[format!("intro {}", goal.fresh_names().take("H"))]);
            }
            _ => names_to_introduce(goal),
        };
        if names.is_empty() {
            return Ok(None);
        }
        self.once(("intros", branch.length), &[format!("intros {}", names.join(" "))], branch)
    }

    /// Takes one hypothesis apart, without a fork.
    pub fn decompose(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        for hypothesis in &goal.hypotheses {
            let tactics = self.decompositions(hypothesis, goal)?;
            if let Some(tactic) =
                self.once(("decompose", hypothesis, &tactics), &tactics, branch)?
            {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }

    fn decompositions(&mut self, hypothesis: &Binder, goal: &Goal) -> Outcome<Vec<String>> {
        let Binder { name, ty } = hypothesis;
        let mut names = goal.fresh_names();
        let tactic = match (view(ty), ty) {
            (("False", []), _) => "contradiction".to_owned(),
            (("and", [_, _]), _) => format!("destruct {name} as [{name} {}]", names.take("H")),
            (("ex", [_, body]), _) => {
                let wanted = parameters(body).0.first().map_or("x", |binder| &binder.name);
                format!("destruct {name} as [{} {name}]", names.take(wanted))
            }
            (("eq", [_, left, right]), _) if !same(left, right) => {
                return self.uses_of_equation(name, left, right, goal);
            }
            (_, Term::Forall(premise, _)) if &*premise.name == "_" => {
                match goal.hypotheses.iter().find(|other| same(&other.ty, &premise.ty)) {
                    Some(proof) => format!("specialize ({name} {})", proof.name),
                    None if matches!(view(&premise.ty), ("eq", [_, a, b]) if same(a, b)) => {
                        format!("specialize ({name} eq_refl)")
                    }
                    None => return Ok(vec![]),
                }
            }
            _ => return Ok(vec![]),
        };
        Ok(vec![tactic])
    }

    fn uses_of_equation(
        &mut self,
        name: &str,
        left: &Term,
        right: &Term,
        goal: &Goal,
    ) -> Outcome<Vec<String>> {
        for (side, other) in [(right, left), (left, right)] {
            if let Some(variable) = goal.variable(side).filter(|_| !occurs(side, other)) {
                return Ok(vec![format!("subst {variable}")]);
            }
        }
        if self.coq.is_constructed(left, goal)? {
            return Ok(if !self.coq.is_constructed(right, goal)? {
                vec![format!("symmetry in {name}")]
            } else if head_name(left) == head_name(right) {
                vec![format!("injection {name} as {name}"), format!("discriminate {name}")]
            } else {
                vec!["discriminate".to_owned()]
            });
        }
        Ok(match (view(left).0, view(right).0) {
            ("andb", "true") => vec![format!("apply andb_prop in {name}")],
            _ => vec![],
        })
    }

    pub fn compute(&mut self, _: &Goal, _: &mut Branch) -> Outcome<Option<String>> {
        let tactic = format!("{} in *", self.tools.simpl);
        Ok(self.coq.accepts(&format!("progress ({tactic})."))?.then_some(tactic))
    }

    /// Unfolds one definition that is not recursive.
    pub fn unfold(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        const MAX_UNFOLDINGS: usize = 6;
        for lemma in &self.tools.unfoldings {
            let tactic = format!("rewrite {lemma} in *");
            if self.coq.accepts(&format!("progress ({tactic})."))? {
                return Ok(Some(tactic));
            }
        }
        let statements = goal.hypotheses.iter().map(|hypothesis| &hypothesis.ty);
        for term in [&goal.claim].into_iter().chain(statements).flat_map(subterms) {
            let Term::Global(name) = term else { continue };
            let is_basic = matches!(view(term).0, "andb" | "orb" | "negb" | "lt" | "gt" | "ge");
            if is_basic || is_connective(term) || is_numeric(term) {
                continue;
            }
            let Some(global) = self.coq.head(term, goal)? else { continue };
            let Declaration::Definition(definition) = &global.declaration else { continue };
            let body = parameters(definition).1;

            // A decision is split on as it is: its definition is a proof.

            if matches!(body, Term::Fix(..)) || is_projection(body) || decides(&global.ty) {
                continue;
            }
            let tactic = format!("unfold {name} in *");
            if branch.allows(&tactic, MAX_UNFOLDINGS)
                && self.coq.accepts(&format!("progress ({tactic})."))?
            {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }
}
