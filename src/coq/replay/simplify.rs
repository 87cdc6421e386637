//! The tactics that bring a goal into a normal form.

use super::coq::{Coq, Outcome};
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

impl Coq<'_> {
    /// The definition at the head of a term, if it is not recursive and is worth unfolding.
    fn plain_definition(&mut self, term: &Term, goal: &Goal) -> Outcome<Option<Term>> {
        let is_boolean = matches!(view(term).0, "andb" | "orb" | "negb" | "lt" | "gt" | "ge");
        if is_boolean || is_connective(term) || is_numeric(term) {
            return Ok(None);
        }
        let Some(global) = self.head(term, goal)? else { return Ok(None) };
        let Declaration::Definition(definition) = &global.declaration else { return Ok(None) };
        let body = parameters(definition).1;
        // A decision is split on as it is: its definition is a proof.
        let stays = matches!(body, Term::Fix(..)) || is_projection(body) || decides(&global.ty);
        Ok((!stays).then(|| definition.clone()))
    }

    /// A statement as it would be after `unfold`, for matching it with an unfolded goal.
    pub fn unfolded(&mut self, term: &Term) -> Outcome<Term> {
        Ok(match term {
            Term::Forall(binder, body) => {
                let binder = Binder { name: binder.name.clone(), ty: self.unfolded(&binder.ty)? };
                Term::Forall(binder.into(), self.unfolded(body)?.into())
            }
            Term::Apply(head, args) => {
                let args =
                    args.iter().map(|arg| self.unfolded(arg)).collect::<Outcome<Vec<_>>>()?;
                let definition = self.plain_definition(term, &Goal::bare(term))?;
                match definition.as_ref().map(parameters) {
                    Some((params, body)) if params.len() <= args.len() => {
                        let rest = args[params.len()..].to_vec();
                        let values: Vec<_> =
                            params.iter().map(|it| it.name.clone()).zip(args).collect();
                        self.unfolded(body)?.substitute_all(&values).applied_to(rest)
                    }
                    _ => Term::Apply(head.clone(), args),
                }
            }
            _ => term.clone(),
        })
    }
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
            if self.coq.plain_definition(term, goal)?.is_none() {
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
