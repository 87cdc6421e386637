//! Proofs of one line, which need no search: a decision procedure, or a lemma that Coq has.

use std::collections::HashSet;

use crate::coq::gallina::library::{Failure, Library};
use crate::coq::gallina::syntax::{Declaration, Name, Sequent, Term};
use crate::coq::session::{Reply, Session, SessionError};

pub(super) const PLAIN: [&str; 6] = [
    "reflexivity.",
    "lia.",
    "tauto.",
    "intros; simpl in *; lia.",
    "intros; simpl in *; tauto.",
    "repeat split.",
];
const MOST_UNFOLDED: usize = 8;
const MOST_LEMMAS: usize = 12;

/// The decision procedures, after the user's definitions that are not recursive are unfolded.
pub(super) fn after_unfolding(
    session: &mut Session,
    library: &mut Library,
    sequent: &Sequent,
) -> Result<Vec<String>, SessionError> {
    let mut names: Vec<Name> = Vec::new();
    let mut pending = Vec::new();
    collect_globals(&sequent.claim, &mut pending);
    let mut visits = 0;
    while let Some(name) = pending.pop() {
        let global = match library.global(session, &name) {
            Ok(global) => global,
            Err(Failure::Unsupported(_)) => continue,
            Err(Failure::Session(error)) => return Err(error),
        };
        let Declaration::Definition(body) = &global.declaration else { continue };
        if global.full_name.starts_with("Coq.") || is_recursive(body) {
            continue;
        }
        visits += 1;
        if visits > MOST_UNFOLDED * MOST_UNFOLDED {
            break;
        }
        // A name must be unfolded after every definition that mentions it.
        names.retain(|other| *other != name);
        names.push(name);
        collect_globals(body, &mut pending);
    }
    if names.is_empty() || names.len() > MOST_UNFOLDED {
        return Ok(Vec::new());
    }
    let unfold = format!("unfold {}", names.join(", "));
    let unfold_opaque = format!("with_strategy transparent [{}] ({unfold})", names.join(" "));
    Ok(vec![
        format!("{unfold}; lia."),
        format!("{unfold}; tauto."),
        format!("{unfold} in *; intros; simpl in *; lia."),
        format!("{unfold_opaque}; lia."),
    ])
}

fn is_recursive(body: &Term) -> bool {
    match body {
        Term::Fun(_, inner) => is_recursive(inner),
        other => matches!(other, Term::Fix(..)),
    }
}

/// The globals outside any `match` or `fix`, under which a decision procedure does not look.
fn collect_globals(term: &Term, found: &mut Vec<Name>) {
    match term {
        Term::Global(name) if !found.contains(name) => found.push(name.clone()),
        Term::Apply(head, arguments) => {
            collect_globals(head, found);
            arguments.iter().for_each(|argument| collect_globals(argument, found));
        }
        Term::Fun(binder, body) | Term::Forall(binder, body) => {
            collect_globals(&binder.ty, found);
            collect_globals(body, found);
        }
        Term::Let(binding) => {
            collect_globals(&binding.value, found);
            collect_globals(&binding.body, found);
        }
        _ => {}
    }
}

/// Applications of the lemmas whose conclusion has the shape of the claim's.
pub(super) fn by_one_lemma(
    session: &mut Session,
    sequent: &Sequent,
) -> Result<Vec<String>, SessionError> {
    let mut conclusion = &sequent.claim;
    while let Term::Forall(_, body) = conclusion {
        conclusion = body;
    }
    if !matches!(conclusion, Term::Apply(head, _) if matches!(**head, Term::Global(_))) {
        return Ok(Vec::new());
    }
    let variables = sequent.context.iter().map(|binder| &binder.name).collect();
    let query = format!("SearchPattern {}.", pattern(conclusion, &variables));
    let Reply::Accepted(found) = session.ask(&query)? else { return Ok(Vec::new()) };
    let names = found.lines().filter_map(|line| Some(line.split_once(':')?.0));
    let names = names.filter(|name| !name.is_empty() && !name.contains(char::is_whitespace));
    let uses = |name| [format!("apply {name}."), format!("intros; eapply {name}; eassumption.")];
    Ok(names.take(MOST_LEMMAS).flat_map(uses).collect())
}

/// The term with a pattern variable for each of its own variables and those of the sections.
fn pattern(term: &Term, variables: &HashSet<&Name>) -> String {
    match term {
        Term::Global(name) if !variables.contains(name) => format!("(@{name})"),
        Term::Global(name) | Term::Local(name) => format!("?{name}"),
        Term::Apply(head, arguments) => match &**head {
            Term::Global(name) if !variables.contains(name) => {
                let arguments: Vec<_> = arguments.iter().map(|it| pattern(it, variables)).collect();
                format!("(@{name} {})", arguments.join(" "))
            }
            _ => "_".into(),
        },
        _ => "_".into(),
    }
}
