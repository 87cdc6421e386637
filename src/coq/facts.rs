//! Choosing the few known lemmas that a proof may want to cite.
//!
//! A lemma is relevant if it speaks only of what the goal speaks of, directly or through
//! definitions.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::dictionary::KnownFact;
use super::gallina::library::Library;
use super::gallina::syntax::{Declaration, Name, Sequent, Term, Universe};
use super::session::{Reply, Session};
use super::translate::mentions::{globals, size};

/// How far back in the file lemmas are read.
const RECENT_STATEMENTS: usize = 250;
/// More facts find more proofs, but each slows every step of the search.
const MOST_OWN_FACTS: usize = 16;
const MOST_LIBRARY_FACTS: usize = 12;
const LARGEST_VOCABULARY: usize = 150;

/// What any lemma may mention.
const LOGIC: [&str; 17] = [
    "eq", "and", "or", "not", "iff", "ex", "True", "False", "le", "lt", "ge", "gt", "bool", "true",
    "false", "reflect", "nat",
];
const KEYWORDS: [&str; 6] = ["forall", "fun", "Type", "Set", "Prop", "_"];

/// The search does better with its own arithmetic than with the library's many lemmas about it.
const ARITHMETIC: [&str; 8] = [
    "Coq.Init.Nat.",
    "Coq.Init.Peano.",
    "Coq.Arith.",
    "Coq.ZArith.",
    "Coq.NArith.",
    "Coq.PArith.",
    "Coq.Numbers.",
    "Coq.Bool.",
];

/// The modules with lemmas about functions that are defined elsewhere.
const GENERAL_MODULES: [&str; 1] = ["Lists.List"];

/// The global names that a goal depends on.
#[derive(Default)]
struct Vocabulary {
    names: BTreeSet<Name>,
    /// Those that a lemma can be about: functions and predicates.
    topics: BTreeSet<Name>,
    /// The topics that are worth a `Search`.
    searched: Vec<Name>,
    /// The modules that define those.
    modules: BTreeSet<String>,
    /// The names in the goal itself.
    direct: Vec<Name>,
}

/// The lemmas of the file and of the loaded libraries that bear on the goal. Of the statements
/// that rest on an axiom, only those in `earlier` are considered.
pub(crate) fn relevant(
    session: &mut Session,
    library: &mut Library,
    sequent: &Sequent,
    earlier: &[Name],
) -> Vec<KnownFact> {
    let vocabulary = Vocabulary::of(session, library, sequent);
    let (mut own, mut standard) = (Vec::new(), Vec::new());
    for name in earlier.iter().rev().take(RECENT_STATEMENTS) {
        let checked = answer(session, &format!("Check @{name}."));
        if let Some((_, ty)) = checked.split_once(':')
            && vocabulary.may_cover(ty.split("\n\n").next().unwrap_or(ty))
            && let Ok(global) = library.global(session, name)
            && vocabulary.covers(&global.ty)
        {
            own.push(KnownFact { name: name.clone(), claim: global.ty.clone() });
        }
    }
    for name in vocabulary.search(session) {
        let Ok(global) = library.global(session, &name) else { continue };
        if earlier.contains(&name) || !vocabulary.covers(&global.ty) {
            continue;
        }
        let fact = KnownFact { name, claim: global.ty.clone() };
        if global.full_name.starts_with("Coq.") {
            standard.push(fact);
        } else if answer(session, &format!("Print Assumptions {}.", fact.name)).contains("Closed") {
            own.push(fact);
        }
    }
    let mut facts = vocabulary.best(own, MOST_OWN_FACTS);
    facts.extend(vocabulary.best(standard, MOST_LIBRARY_FACTS));
    facts
}

/// Empty if Coq refuses the query.
fn answer(session: &mut Session, query: &str) -> String {
    session.ask(query).ok().and_then(Reply::accepted).unwrap_or_default()
}

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "()[]{}@,:=>".contains(c))
        .filter(|word| !word.is_empty())
}

/// The entries of `Search`'s answer. Each starts at the margin with its name and a colon.
fn entries(answer: &str) -> Vec<(&str, String)> {
    let mut entries: Vec<(&str, String)> = Vec::new();
    for line in answer.lines() {
        match (line.split_once(':'), entries.last_mut()) {
            (Some((name, ty)), _) if !name.contains([' ', '(']) => entries.push((name, ty.into())),
            (_, Some((_, ty))) if line.starts_with(' ') => ty.push_str(line),
            _ => {}
        }
    }
    entries
}

/// The names that the binders of a printed type introduce: those just before a colon.
fn bound_names(ty: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for (colon, _) in ty.match_indices(" : ") {
        let group = ty[..colon].rsplit(['(', '[', '{']).next().unwrap_or_default();
        names.extend(group.rsplit(' ').take_while(|word| !["forall", "fun"].contains(word)));
    }
    names
}

impl Vocabulary {
    fn of(session: &mut Session, library: &mut Library, sequent: &Sequent) -> Vocabulary {
        let direct = globals(&sequent.claim);
        let mut waiting = direct.clone();
        let mut vocabulary = Vocabulary { direct, ..Vocabulary::default() };
        while let Some(name) = waiting.pop() {
            if vocabulary.names.len() >= LARGEST_VOCABULARY {
                break;
            }
            if !vocabulary.names.insert(name.clone()) {
                continue;
            }
            let Ok(global) = library.global(session, &name) else { continue };
            if global.full_name.starts_with("Coq.Init.Logic.") {
                continue;
            }
            let is_arithmetic = ARITHMETIC.iter().any(|it| global.full_name.starts_with(it));
            let is_topic = match &global.declaration {
                Declaration::Definition(body) => {
                    if !is_arithmetic {
                        waiting.extend(globals(body));
                    }
                    !matches!(global.ty, Term::Universe(_))
                }
                Declaration::Inductive(inductive) => {
                    let constructors = inductive.constructors.iter();
                    waiting.extend(constructors.clone().flat_map(|it| globals(&it.ty)));
                    vocabulary.names.extend(constructors.map(|it| it.name.clone()));
                    is_predicate(&global.ty)
                }
                Declaration::Constructor(ty) => {
                    waiting.push(ty.clone());
                    false
                }
                Declaration::Abstract => !matches!(global.ty, Term::Universe(_)),
            };
            waiting.extend(globals(&global.ty));
            if is_topic {
                let is_boolean = global.full_name.starts_with("Coq.Init.Datatypes.")
                    && ["andb", "orb", "negb", "fst", "snd"].contains(&&*name);
                if !is_arithmetic && !is_boolean {
                    vocabulary.searched.push(name.clone());
                    let path = global.full_name.trim_start_matches("Coq.").rsplit_once('.');
                    vocabulary.modules.extend(path.map(|(module, _)| module.to_owned()));
                }
                vocabulary.topics.insert(name);
            }
        }
        vocabulary
    }

    fn allows(&self, name: &str) -> bool {
        self.names.contains(name) || LOGIC.contains(&name) || ["O", "S"].contains(&name)
    }

    fn covers(&self, claim: &Term) -> bool {
        let names = globals(claim);
        names.iter().all(|name| self.allows(name))
            && names.iter().any(|name| self.topics.contains(name))
    }

    /// The same for a printed type, roughly. It saves reading most of them.
    fn may_cover(&self, ty: &str) -> bool {
        let bound = bound_names(ty);
        let is_known =
            |word| self.allows(word) || KEYWORDS.contains(&word) || bound.contains(&word);
        ty.contains("match ") || identifiers(ty).all(is_known)
    }

    /// The names of the statements that `Search` finds, and whose text looks covered. A search of
    /// everything that is loaded would take several times as long.
    fn search(&self, session: &mut Session) -> Vec<Name> {
        let patterns: Vec<String> = self.searched.iter().map(|name| format!("@{name}")).collect();
        if patterns.is_empty() {
            return Vec::new();
        }
        let mut modules: Vec<&str> =
            self.modules.iter().map(String::as_str).chain(GENERAL_MODULES).collect();
        // The file in hand is no module yet, and the prelude has few lemmas.
        modules.retain(|module| {
            !module.starts_with("Init.")
                && answer(session, &format!("Locate Module {module}.")).trim().starts_with("Module")
        });
        if modules.is_empty() {
            return Vec::new();
        }
        let query = format!("Search [ {} ] inside {}.", patterns.join(" | "), modules.join(" "));
        let found = answer(session, &query);
        let mut found = entries(&found);
        found.retain(|(name, ty)| {
            let is_generated =
                ["_ind", "_sind", "_rec", "_rect"].iter().any(|it| name.ends_with(it));
            !is_generated && !self.names.contains(*name) && self.may_cover(ty)
        });
        found.into_iter().map(|(name, _)| name.into()).collect()
    }

    /// Those that share most with the goal's own text, and of these the shortest.
    fn best(&self, mut facts: Vec<KnownFact>, most: usize) -> Vec<KnownFact> {
        facts.sort_by_cached_key(|fact| {
            let names = globals(&fact.claim);
            let is_shared =
                |name: &&Name| self.topics.contains(*name) && self.direct.contains(name);
            (Reverse(names.iter().filter(is_shared).count()), size(&fact.claim))
        });
        facts.truncate(most);
        facts
    }
}

fn is_predicate(ty: &Term) -> bool {
    match ty {
        Term::Forall(_, result) => is_predicate(result),
        _ => *ty == Term::Universe(Universe::Prop),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_answer_of_search() {
        let answer = "one: forall n : nat, P n\ntwo:\n  forall (A : Type) (l m : list A), Q l m\n";
        let found = entries(answer);
        assert_eq!(found.iter().map(|entry| entry.0).collect::<Vec<_>>(), ["one", "two"]);
        assert_eq!(bound_names(&found[0].1), ["n"]);
        assert_eq!(bound_names(&found[1].1), ["A", "m", "l"]);
    }
}
