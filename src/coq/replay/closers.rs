//! The tactics that close a goal, and the guesses that may lead to one of them.

use super::coq::Outcome;
use super::goal::{Branch, Goal};
use super::hints::{Witness, hole};
use super::search::Search;
use super::terms::{head_name, occurs, same, sides, spine, subterms, suffix, telescope, view};
use crate::coq::gallina::syntax::{Name, Term, Universe};

const QUICK_CLOSERS: [&str; 6] =
    ["reflexivity", "assumption", "congruence", "auto", "lia", "tauto"];
/// The most values that are tried for an existential quantifier.
const MAX_WITNESSES: usize = 10;

impl Search<'_, '_> {
    pub fn close_quickly(&mut self, goal: &Goal, _: &mut Branch) -> Outcome<Option<String>> {
        let mut closers = QUICK_CLOSERS.map(String::from).to_vec();
        if self.coq.predicate(&goal.claim, goal)?.is_some() {
            closers.push("constructor; auto; lia".to_owned());
        }
        closers.extend(self.hints.lemma_names().map(|name| format!("apply {name}; auto")));
        self.coq.first_to_close(&closers)
    }

    pub fn close_slowly(&mut self, goal: &Goal, _: &mut Branch) -> Outcome<Option<String>> {
        let terms = goal.terms();
        let mut hints: Vec<String> = self.hints.lemma_names().map(Name::to_string).collect();
        for term in subterms(&goal.claim) {
            if let (Term::Global(name), Some(_)) = (term, self.coq.predicate(term, goal)?)
                && self.coq.global(name)?.is_some_and(|global| {
                    *telescope(&global.ty).1 == Term::Universe(Universe::Prop)
                })
                && !hints.contains(&name.to_string())
            {
                hints.push(name.to_string());
            }
        }
        let using =
            if hints.is_empty() { String::new() } else { format!(" using {}", hints.join(", ")) };
        let mut closers = vec![
            "f_equal; lia".to_owned(),
            "repeat (lia || f_equal)".to_owned(),
            format!("eauto 4{using}"),
            "intuition (subst; auto; congruence || lia)".to_owned(),
        ];
        if self.coq.predicate(&goal.claim, goal)?.is_some() {
            closers.push(format!("econstructor; eauto 3{using}; lia"));
        }
        let has = |names: &[&str]| terms.iter().any(|term| names.contains(&view(term).0));
        if self.tools.has_division && has(&["div", "modulo"]) {
            closers.push("Z.div_mod_to_equations; lia".to_owned());
        }
        if let Some(closer) = self.coq.first_to_close(&closers)? {
            return Ok(Some(closer));
        }
        // These may take all of their time, so they get a sentence of their own.
        let mut closers = vec![];
        if has(&["mul"]) {
            closers.push("nia".to_owned());
        }
        if self.tools.has_division && has(&["div", "modulo"]) {
            closers.push("Z.div_mod_to_equations; nia".to_owned());
        }
        self.coq.first_to_close(&closers)
    }

    /// The tactics that may turn a true goal into a false one, the likeliest first.
    pub fn guesses(&mut self, goal: &Goal) -> Outcome<Vec<String>> {
        let mut guesses = vec![];
        match view(&goal.claim) {
            ("or", [_, _]) => guesses.extend(["left", "right"].map(String::from)),
            ("ex", [ty, _]) => {
                let witnesses = self.witnesses(ty, goal)?;
                guesses.extend(witnesses.iter().map(|witness| format!("exists {witness}")));
            }
            ("eq", [_, left, right]) if same(spine(left).0, spine(right).0) => {
                guesses.push("progress f_equal".to_owned());
            }
            _ => {}
        }
        if let Some(predicate) = self.coq.predicate(&goal.claim, goal)? {
            for constructor in &predicate.constructors {
                guesses.push(format!("eapply {}; try eassumption", constructor.name));
            }
        }
        for known in self.known(goal) {
            let conclusion = telescope(&known.statement).1;
            if sides(conclusion).is_none() && head_name(conclusion) == head_name(&goal.claim) {
                guesses.push(format!("eapply {}; try eassumption", known.name));
            }
        }
        for hypothesis in goal.ground() {
            let name = &hypothesis.name;
            if let Some((left, right)) = sides(&hypothesis.ty).filter(|(l, r)| !same(l, r)) {
                let is_elsewhere = |side: &Term| {
                    let mut others = goal.ground().filter(|other| other.name != *name);
                    occurs(side, &goal.claim) || others.any(|other| occurs(side, &other.ty))
                };
                for (side, arrow) in [(left, ""), (right, "<- ")] {
                    if is_elsewhere(side) && !self.coq.is_constructed(side, goal)? {
                        guesses.push(format!("rewrite {arrow}{name} in *"));
                    }
                }
            }
            match (&hypothesis.ty, view(&hypothesis.ty).0) {
                (Term::Forall(..), _) => {
                    guesses.push(format!(
                        "lapply {name}; [clear {name}; intro {name} | clear {name}]"
                    ));
                }
                (_, "not") => guesses.push(format!("destruct {name}")),
                _ => {}
            }
        }
        Ok(guesses)
    }

    /// The certificate's witnesses over the goal's variables, and then the variables themselves.
    fn witnesses(&mut self, ty: &Term, goal: &Goal) -> Outcome<Vec<String>> {
        let mut texts: Vec<String> = vec![];
        let variables = goal.variables.iter().rev().filter(|variable| same(&variable.ty, ty));
        let certified = self.hints.witnesses.iter().flat_map(|witness| fillings(witness, goal));
        for text in certified.chain(variables.map(|variable| variable.name.to_string())) {
            if texts.len() == MAX_WITNESSES || self.coq.is_late() {
                break;
            }
            if self.coq.would_accept(&format!("exists {text}."))? {
                let shown = self.coq.reworded(&text)?;
                if !texts.contains(&shown) {
                    texts.push(shown);
                }
            }
        }
        Ok(texts)
    }
}

/// The ways to put variables of the goal in the holes of a witness, the newest variables first.
fn fillings(witness: &Witness, goal: &Goal) -> Vec<String> {
    let mut texts = vec![witness.text.clone()];
    for (number, ty) in witness.holes.iter().enumerate() {
        let wanted = ty.trim_start_matches(['(', '@']).split([' ', ')']).next().unwrap_or(ty);
        let fits = |ty: &Term| view(ty).0 == suffix(wanted, 1);
        let variables = goal.variables.iter().rev().filter(|variable| fits(&variable.ty));
        let filled = variables.flat_map(|variable| {
            texts.iter().map(move |text| text.replace(&hole(number), &variable.name))
        });
        texts = filled.take(MAX_WITNESSES).collect();
    }
    texts
}
