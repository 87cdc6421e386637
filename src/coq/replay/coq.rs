//! The live Coq, as the search for a proof sees it.

use std::collections::HashMap;
use std::rc::Rc;
use std::time::Instant;

use super::goal::Goal;
use super::terms::{head_name, spine, subterms, telescope};
use crate::coq::cite::{self, Citation};
use crate::coq::gallina::library::{Failure, Library};
use crate::coq::gallina::syntax::{Declaration, Global, Inductive, Name, Term, Universe};

use crate::coq::session::{Reply, Session, SessionError};

pub(super) type Outcome<T> = Result<T, SessionError>;

/// What Coq prints before it tries one of several tactics.
const TRYING: &str = "trying_tactic_";

pub(super) struct Coq<'s> {
    pub session: &'s mut Session,
    pub deadline: Instant,
    library: Library,
    shown: HashMap<Term, String>,
}

/// A construct that cannot be read is only a tactic that is not tried.
fn readable<T>(result: Result<T, Failure>) -> Outcome<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Unsupported(_)) => Ok(None),
        Err(Failure::Session(error)) => Err(error),
    }
}

impl<'s> Coq<'s> {
    pub fn new(session: &'s mut Session, deadline: Instant) -> Coq<'s> {
        Coq { session, deadline, library: Library::default(), shown: HashMap::new() }
    }

    pub fn is_late(&self) -> bool {
        Instant::now() >= self.deadline
    }

    /// Does some work in a share of the time that is left.
    pub fn within<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (deadline, now) = (self.deadline, Instant::now());
        self.deadline = now + deadline.saturating_duration_since(now).mul_f64(share);
        let result = work(self);
        self.deadline = deadline;
        result
    }

    /// Runs sentences, and keeps their effect if Coq accepts them all.
    pub fn accepts(&mut self, sentences: &str) -> Outcome<bool> {
        Ok(self.session.run(sentences)?.is_accepted())
    }

    /// Whether Coq would accept these sentences.
    pub fn would_accept(&mut self, sentences: &str) -> Outcome<bool> {
        let mark = self.session.mark();
        let accepted = self.accepts(sentences)?;
        self.session.back_to(mark)?;
        Ok(accepted)
    }

    /// Runs the first of the tactics that succeeds, and returns it.
    pub fn first_of(&mut self, tactics: &[String]) -> Outcome<Option<String>> {
        self.first_within(tactics, "(", ")")
    }

    /// Runs the first of the tactics that closes the goal, and returns it.
    pub fn first_to_close(&mut self, tactics: &[String]) -> Outcome<Option<String>> {
        self.first_within(tactics, "solve [", "]")
    }

    fn first_within(&mut self, all: &[String], open: &str, close: &str) -> Outcome<Option<String>> {
        if all.is_empty() || self.is_late() {
            return Ok(None);
        }
        let announced = all.iter().enumerate();
        let announced = announced.map(|(i, t)| format!("idtac \"{TRYING}{i}\"; {open}{t}{close}"));
        let sentence = format!("first [ {} ].", announced.collect::<Vec<_>>().join(" | "));
        let Reply::Accepted(output) = self.session.run(&sentence)? else { return Ok(None) };
        let last = output.rsplit(TRYING).next().unwrap_or_default();
        let digits = last.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        Ok(digits.parse().ok().and_then(|index: usize| all.get(index).cloned()))
    }

    pub fn goal(&mut self) -> Outcome<Option<Goal>> {
        let Some(sequent) = readable(self.library.sequent(self.session))? else { return Ok(None) };
        let mut goal = Goal { variables: vec![], hypotheses: vec![], claim: sequent.claim };
        for mut binder in sequent.context {
            binder.ty = self.without_aliases(binder.ty, &goal)?;
            if self.is_proposition(&binder.ty, &goal)? {
                goal.hypotheses.push(binder);
            } else {
                goal.variables.push(binder);
            }
        }
        goal.claim = self.without_aliases(goal.claim.clone(), &goal)?;
        Ok(Some(goal))
    }

    /// Expands the other names of types, which Coq sees through and matching would not.
    fn without_aliases(&mut self, mut term: Term, goal: &Goal) -> Outcome<Term> {
        let mut aliases: Vec<(Name, Term)> = vec![];
        for part in subterms(&term) {
            if let Term::Global(name) = part
                && let Some(global) = self.head(part, goal)?
                && let Declaration::Definition(meaning) = &global.declaration
                && global.ty == Term::Universe(Universe::Type)
            {
                aliases.push((name.clone(), meaning.clone()));
            }
        }
        if !aliases.is_empty() {
            let names: Vec<Name> = aliases.iter().map(|(name, _)| name.clone()).collect();
            term = term.with_locals(&names).substitute_all(&aliases);
        }
        Ok(term)
    }

    fn is_proposition(&mut self, ty: &Term, goal: &Goal) -> Outcome<bool> {
        let (binders, conclusion) = telescope(ty);
        let gives_prop = |ty: &Term| *telescope(ty).1 == Term::Universe(Universe::Prop);
        Ok(match spine(conclusion).0 {
            Term::Global(name) => match goal.variables.iter().find(|known| known.name == *name) {
                // A variable that takes arguments is a predicate, whatever its type is called.
                Some(variable) => gives_prop(&variable.ty) || !spine(conclusion).1.is_empty(),
                None => self.global(name)?.is_some_and(|global| {
                    !matches!(telescope(&global.ty).1, Term::Universe(Universe::Type))
                }),
            },
            Term::Local(name) => binders.iter().any(|b| b.name == *name && gives_prop(&b.ty)),
            Term::Universe(_) => false,
            _ => true,
        })
    }

    pub fn global(&mut self, name: &str) -> Outcome<Option<Rc<Global>>> {
        readable(self.library.global(self.session, name))
    }

    /// The declaration at the head of a term, unless that is a variable of the goal.
    pub fn head(&mut self, term: &Term, goal: &Goal) -> Outcome<Option<Rc<Global>>> {
        match head_name(term) {
            Some(name) if !goal.has(name) => self.global(name),
            _ => Ok(None),
        }
    }

    pub fn is_constructed(&mut self, term: &Term, goal: &Goal) -> Outcome<bool> {
        let head = self.head(term, goal)?;
        Ok(head.is_some_and(|global| matches!(global.declaration, Declaration::Constructor(_))))
    }

    /// The inductive predicate that a proposition applies, other than those of logic and `<=`.
    pub fn predicate(&mut self, term: &Term, goal: &Goal) -> Outcome<Option<Rc<Inductive>>> {
        let head = self.head(term, goal)?.filter(|head| !head.full_name.starts_with("Coq.Init."));
        Ok(head.and_then(|global| match &global.declaration {
            Declaration::Inductive(inductive) => Some(inductive.clone()),
            _ => None,
        }))
    }

    /// A lemma that Coq has for a statement. Looking for one may take longer than a tactic.
    pub fn citation(&mut self, statement: &str) -> Option<Citation> {
        let limit = self.session.limit();
        self.session
            .set_limit(limit.max(self.deadline.saturating_duration_since(Instant::now()) / 3));
        let citation = cite::find(self.session, statement);
        self.session.set_limit(limit);
        citation
    }

    /// The type of a lemma.
    pub fn statement_of(&mut self, name: &Name) -> Outcome<Option<Term>> {
        let Some(global) = self.global(name)? else { return Ok(None) };

        self.without_aliases(global.ty.clone(), &Goal::bare(&global.ty)).map(Some)
    }

    /// The text of a term in the user's notations, if Coq reads that back, fit to be an argument.
    pub fn reworded(&mut self, text: &str) -> Outcome<String> {
        let (mark, given) = (self.session.mark(), as_argument(text));
        if !given.starts_with('(') {
            return Ok(given);
        }
        let printed = self.session.run(&format!("let t := constr:{given} in idtac t."))?.accepted();
        self.session.back_to(mark)?;
        let printed = as_argument(&printed.unwrap_or_default());
        let is_same =
            format!("let a := constr:{given} in let b := constr:({printed}) in constr_eq a b.");
        Ok(if self.would_accept(&is_same)? { printed } else { given })
    }

    /// A term in the user's notations, fit to be an argument.
    pub fn show(&mut self, term: &Term) -> Outcome<String> {
        if let Term::Global(name) = term {
            return Ok(name.to_string());
        }
        if let Some(text) = self.shown.get(term) {
            return Ok(text.clone());
        }
        let text = self.reworded(&term.to_string())?;
        self.shown.insert(term.clone(), text.clone());
        Ok(text)
    }
}

/// A term on one line, in parentheses unless it is a single word.
fn as_argument(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut depth = 0;
    let first_group_end = line.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let is_grouped = line.starts_with('(') && first_group_end == Some(line.len() - 1);
    if is_grouped || line.chars().all(|c| c.is_alphanumeric() || "_'.".contains(c)) {
        line
    } else {
        format!("({line})")
    }
}
