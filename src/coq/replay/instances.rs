//! The instances of lemmas and hypotheses that a goal's terms suggest.

use std::collections::BTreeSet;

use super::coq::Outcome;
use super::goal::{Branch, Goal, Strategy, quantified};
use super::hints::Known;
use super::search::Search;
use super::terms::{
    Binding, free_locals, is_connective, is_numeric, matches, sides, spine, subterms, telescope,
    view,
};
use crate::coq::gallina::syntax::{Name, Term, Universe};

/// The most bindings that are considered for one statement.
const MAX_BINDINGS: usize = 60;

/// How near to the goal the instances of one kind must be, and how many a branch may take.
#[derive(Clone, Copy, Hash)]
struct Reach {
    /// The least share, in percent, of an instance's calls that the goal already has.
    familiarity: usize,
    per_statement: usize,
    in_all: usize,
}

const CLOSE: Reach = Reach { familiarity: 50, per_statement: 4, in_all: 14 };
const DISTANT: Reach = Reach { familiarity: 1, per_statement: 3, in_all: 6 };

struct Instance<'t> {
    known: usize,
    values: Vec<&'t Term>,
    familiarity: usize,
}

/// The bindings of all the variables under which some of the patterns are among the terms.
fn bindings<'t>(
    patterns: &[&Term],
    variables: &[Name],
    terms: &[&'t Term],
    start: Binding<'t>,
    found: &mut Vec<Binding<'t>>,
) {
    if start.len() == variables.len() {
        if !found.contains(&start) {
            found.push(start);
        }
        return;
    }
    for (position, pattern) in patterns.iter().enumerate() {
        if free_locals(pattern).iter().all(|name| start.contains_key(*name)) {
            continue;
        }
        for term in terms {
            let mut binding = start.clone();
            if found.len() < MAX_BINDINGS && matches(pattern, term, variables, &mut binding) {
                bindings(&patterns[position + 1..], variables, terms, binding, found);
            }
        }
    }
}

impl Search<'_, '_> {
    pub fn add_close_instance(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        self.add_instance(CLOSE, goal, branch)
    }

    pub fn add_distant_instance(
        &mut self,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        self.add_instance(DISTANT, goal, branch)
    }

    fn add_instance(
        &mut self,
        reach: Reach,
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        if !branch.is_below(reach, reach.in_all) {
            return Ok(None);
        }
        let mut known = self.known(goal);
        if branch.strategy == Strategy::Rewrite && reach.familiarity == CLOSE.familiarity {
            known.retain(|known| {
                let is_equation = view(telescope(&known.statement).1).0 == "eq";
                !is_equation || known.as_rewrite_rule().is_none_or(|rule| rule.has_premises)
            });
        }
        let mut terms: Vec<&Term> = vec![];
        for term in goal.terms() {
            if matches!(term, Term::Apply(..)) && !terms.contains(&term) {
                terms.push(term);
            }
        }
        let mut instances = vec![];
        for (position, known) in known.iter().enumerate() {
            instances.extend(self.instances(position, known, &terms, goal)?);
        }
        instances.retain(|instance| instance.familiarity >= reach.familiarity);
        instances.sort_by_key(|instance| std::cmp::Reverse(instance.familiarity));
        for Instance { known: position, values, .. } in instances {
            let known = &known[position];
            if !branch.is_below((reach, &known.name), reach.per_statement)
                || !branch.is_first(("instance", &known.name, &values))
            {
                continue;
            }
            if let Some(tactic) = self.pose(known, &values, goal)? {
                branch.allows((reach, &known.name), reach.per_statement);
                branch.allows(reach, reach.in_all);
                branch.is_first(("instance of", &known.name, &*goal.fresh_names().take("H")));
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }

    fn instances<'t>(
        &mut self,
        position: usize,
        known: &Known,
        terms: &[&'t Term],
        goal: &Goal,
    ) -> Outcome<Vec<Instance<'t>>> {
        let variables: Vec<Name> =
            quantified(&known.statement).iter().map(|b| b.name.clone()).collect();
        let mut calls: Vec<&Term> = vec![];
        let mut others: Vec<&Term> = vec![];
        for term in subterms(&known.statement) {
            let locals = free_locals(term);
            let is_pattern = matches!(term, Term::Apply(..))
                && !is_connective(term)
                && !matches!(spine(term).0, Term::Local(_))
                && !locals.is_empty()
                && locals.iter().all(|name| variables.contains(name));
            if !is_pattern || calls.contains(&term) || self.is_type(term, goal)? {
                continue;
            }
            let is_plain = is_numeric(term) || view(term).0 == "eq";
            if is_plain || self.coq.is_constructed(term, goal)? {
                others.push(term);
            } else {
                calls.push(term);
            }
        }
        // Arithmetic and constructors match too much, so they only bind what the calls do not.
        let patterns = [&calls[..], &others[..]].concat();
        let measured = if calls.is_empty() { &others } else { &calls };
        let conclusion = telescope(&known.statement).1;
        let wholes = sides(conclusion).map_or(vec![conclusion], |(left, right)| vec![left, right]);
        let mut found = vec![];
        bindings(&patterns, &variables, terms, Binding::new(), &mut found);
        let instances = found.into_iter().map(|binding| {
            let is_present = |pattern: &Term| {
                terms.iter().any(|term| matches(pattern, term, &variables, &mut binding.clone()))
            };
            let size = |pattern: &&Term| subterms(pattern).len();
            let present: usize =
                measured.iter().filter(|pattern| is_present(pattern)).map(size).sum();
            // A whole side or conclusion in the goal is as good a sign as half of the calls.
            let has_side = wholes.iter().any(|&whole| {
                calls.contains(&whole)
                    && free_locals(whole).into_iter().collect::<BTreeSet<_>>().len()
                        == variables.len()
                    && is_present(whole)
            });
            let values = variables.iter().filter_map(|name| binding.get(name).copied()).collect();
            let familiarity = match measured.iter().map(size).sum::<usize>() {
                0 => 0,
                all if has_side => CLOSE.familiarity.max(100 * present / all),
                all => 100 * present / all,
            };
            // Among equals, the instance with more of the goal's other terms comes first.
            let bonus = others.iter().filter(|pattern| is_present(pattern)).count();
            Instance { known: position, values, familiarity: familiarity + bonus.min(familiarity) }
        });
        Ok(instances.collect())
    }

    fn is_type(&mut self, term: &Term, goal: &Goal) -> Outcome<bool> {
        let head = self.coq.head(term, goal)?;
        Ok(head.is_some_and(|global| *telescope(&global.ty).1 == Term::Universe(Universe::Type)))
    }

    fn pose(&mut self, known: &Known, values: &[&Term], goal: &Goal) -> Outcome<Option<String>> {
        let (mut all, mut without_types) = (String::new(), String::new());
        for (binder, value) in quantified(&known.statement).into_iter().zip(values) {
            let argument = format!(" {}", self.coq.show(value)?);
            if binder.ty != Term::Universe(Universe::Type) {
                without_types.push_str(&argument);
            }
            all.push_str(&argument);
        }
        let (lemma, name) = (&known.name, goal.fresh_names().take("H"));
        let mut proofs = vec![
            format!("{lemma}{all}"),
            format!("{lemma}{without_types}"),
            format!("@{lemma}{all}"),
        ];
        proofs.dedup();
        let tactics: Vec<String> =
            proofs.iter().map(|proof| format!("pose proof ({proof}) as {name}")).collect();
        self.coq.first_of(&tactics)
    }

    /// Proves the premise of a hypothesis, where a closer does.
    pub fn discharge(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<String>> {
        let facts = goal.ground().filter(|binder| !matches!(binder.ty, Term::Forall(..))).count();
        for hypothesis in goal.ground() {
            let Term::Forall(premise, _) = &hypothesis.ty else { continue };
            let mut closers = ["lia", "congruence", "tauto", "now auto"].map(String::from).to_vec();
            if self.coq.predicate(&premise.ty, goal)?.is_some() {
                closers.push("now constructor".to_owned());
            }
            let specialize = |closer| format!("specialize ({} ltac:({closer}))", hypothesis.name);
            let tactics: Vec<String> = closers.iter().map(specialize).collect();
            let purpose = ("discharge", hypothesis, branch.forks, facts);
            if let Some(tactic) = self.once(purpose, &tactics, branch)? {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }
}
