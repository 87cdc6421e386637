//! Gives variables the names that the definitions use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::development::Development;
use super::rebuild::{distinct_parts, instantiate};
use crate::logic::{Body, Definition, Origin, Program, SortId, Subst, Term, VarId};
use crate::proof::{Induction, Lemma, Rule};

/// A longer name would lengthen every line that it stands in.
const LONGEST_NAME: usize = 6;

/// One variable for each name and sort, so that all lemmas share them.
type Named = FxHashMap<(String, SortId), VarId>;

/// The new variables of one lemma. No two of them have one name.
struct Renaming<'a> {
    program: &'a mut Program,
    named: &'a mut Named,
    subst: Subst,
    taken: FxHashSet<String>,
}

pub(super) fn rename(development: &mut Development) {
    let mut named = Named::default();
    // The goal goes first, so that the lemmas share its variables.
    for id in development.in_order().into_iter().rev() {
        let keeps_variables = !development.is_auxiliary(id);
        let theory = &mut development.theory;
        let lemma = &mut theory.lemmas[id.index()];
        let mut renaming = Renaming {
            program: &mut theory.program,
            named: &mut named,
            subst: Subst::default(),
            taken: FxHashSet::default(),
        };
        let mut calls = renaming.program.subterms(lemma.statement.terms());
        calls.retain(|&term| written_definition(renaming.program, term).is_some());
        for &var in &lemma.statement.vars {
            if keeps_variables {
                renaming.keep(var);
            } else {
                renaming.choose(var, &parameters_for(renaming.program, &calls, var));
            }
        }
        renaming.choose_fields(lemma, &calls);
        renaming.apply(lemma);
    }
}

impl Renaming<'_> {
    fn keep(&mut self, var: VarId) {
        let name = self.program[var].name.clone();
        self.named.entry((name.clone(), self.program[var].sort)).or_insert(var);
        self.taken.insert(name);
        self.subst.bind(var, self.program.var(var));
    }

    /// Names the variable after the first model whose name is free, or else numbers the name.
    fn choose(&mut self, var: VarId, models: &[VarId]) {
        if self.subst.get(var).is_some() {
            return;
        }
        let mut names: Vec<String> =
            models.iter().map(|&it| self.program[it].name.clone()).collect();
        names.retain(|name| is_readable(name));
        names.push(self.program[var].name.clone());
        let stem = names[0].trim_end_matches(|it: char| it.is_ascii_digit()).to_owned();
        let numbered = (1..=self.taken.len() + 1).map(|number| format!("{stem}{number}"));
        let mut candidates = names.into_iter().chain(numbered);
        let name = candidates.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        let sort = self.program[var].sort;
        let entry = self.named.entry((name.clone(), sort));
        let new = *entry.or_insert_with(|| self.program.add_variable(name, sort));
        self.subst.bind(var, self.program.var(new));
    }

    fn choose_fields(&mut self, lemma: &Lemma, calls: &[Term]) {
        for part in distinct_parts(&lemma.proof) {
            let Some(Rule::Cases { term, arms }) = part.rule() else { continue };
            if arms.iter().flat_map(|arm| &arm.fields).all(|&it| self.subst.get(it).is_some()) {
                continue;
            }
            let patterns = patterns_for(self.program, calls, *term);
            for (rank, arm) in arms.iter().enumerate() {
                for (at, &field) in arm.fields.iter().enumerate() {
                    let models = patterns.iter().filter_map(|fields| fields.get(rank)?.get(at));
                    self.choose(field, &models.copied().collect::<Vec<_>>());
                }
            }
        }
    }

    fn apply(self, lemma: &mut Lemma) {
        let Renaming { program, subst, .. } = self;
        let renamed = |program: &Program, var| {
            subst.get(var).and_then(|term| program.as_var(term)).unwrap_or(var)
        };
        lemma.proof = instantiate(program, &lemma.proof, &subst, &[]);
        lemma.statement = lemma.statement.map(|term| program.substitute(term, &subst));
        for var in &mut lemma.statement.vars {
            *var = renamed(program, *var);
        }
        match &mut lemma.induction {
            Induction::None => {}
            Induction::Structural(var) => *var = renamed(program, *var),
            Induction::Measure(measures) => {
                for measure in measures {
                    *measure = program.substitute(*measure, &subst);
                }
            }
        }
    }
}

/// Whether a person would have written the name, and every target can spell it.
fn is_readable(name: &str) -> bool {
    name.len() <= LONGEST_NAME
        && name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

/// The definition of the function that the term calls, if the query gives it.
fn written_definition(program: &Program, term: Term) -> Option<&Definition> {
    let function = &program[program.as_call(term)?];
    function.definition.as_ref().filter(|_| function.origin == Origin::Query)
}

/// The parameters that these calls pass the variable to.
fn parameters_for(program: &Program, calls: &[Term], var: VarId) -> Vec<VarId> {
    let mut parameters = Vec::new();
    for &call in calls {
        let Some(definition) = written_definition(program, call) else { continue };
        let passed = program.args(call).iter().zip(&definition.params);
        let passed = passed.filter(|&(&arg, _)| program.as_var(arg) == Some(var));
        parameters.extend(passed.map(|(_, &parameter)| parameter));
    }
    parameters
}

/// For each function called that matches on the term's sort, its fields for each constructor.
/// Those that take the term itself come first.
fn patterns_for(program: &Program, calls: &[Term], term: Term) -> Vec<Vec<Vec<VarId>>> {
    let mut calls = calls.to_vec();
    calls.sort_by_key(|&call| !program.args(call).contains(&term));
    let definitions = calls.iter().filter_map(|&call| written_definition(program, call));
    definitions.filter_map(|it| first_match(program, &it.body, program.sort(term))).collect()
}

fn first_match(program: &Program, body: &Body, sort: SortId) -> Option<Vec<Vec<VarId>>> {
    let Body::Match(matched, arms) = body else { return None };
    if program.sort(*matched) == sort {
        return Some(arms.iter().map(|(fields, _)| fields.clone()).collect());
    }
    arms.iter().find_map(|(_, arm)| first_match(program, arm, sort))
}
