//! Finds a lemma that Coq already has for a statement.

use super::session::{Reply, Session, SessionError};

/// How many of the lemmas with the right conclusion are tried.
const MOST_CANDIDATES: usize = 4;
/// What separates the hypotheses of a goal from its conclusion.
const RULE: &str = "============================";

/// A lemma that rests on no axiom, and that `apply` closes a statement with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Citation {
    pub name: String,
    /// Whether the sides of its conclusion are the other way round.
    pub is_reversed: bool,
}

/// A lemma for which `intros; apply NAME; assumption` proves the closed statement, or else one
/// that does so after `symmetry`.
///
/// A session that has failed finds nothing, and says so to whoever uses it next.
pub(crate) fn find(session: &mut Session, statement: &str) -> Option<Citation> {
    let start = session.mark();
    let found = search_in_goal(session, statement);
    session.back_to(start).ok()?;
    found.ok()?
}

fn search_in_goal(
    session: &mut Session,
    statement: &str,
) -> Result<Option<Citation>, SessionError> {
    let opening = format!(
        "Set Nested Proofs Allowed. Set Search Output Name Only. Set Printing Width 100000. \
         Goal {statement}. intros."
    );
    if !session.run(&opening)?.is_accepted() {
        return Ok(None);
    }
    for is_reversed in [false, true] {
        if is_reversed && !session.run("symmetry.")?.is_accepted() {
            break;
        }
        let shown = session.run("Show.")?.accepted().unwrap_or_default();
        let Some(pattern) = conclusion_pattern(&shown) else { break };
        let found = session.run(&format!("SearchPattern ({pattern})."))?;
        let found = found.accepted().unwrap_or_default();
        let mut names: Vec<&str> = found.lines().map(str::trim).collect();
        names.retain(|name| !name.is_empty() && !name.contains(' '));
        names.sort_by_key(|name| (name.matches('.').count(), name.len(), *name));
        for name in names.into_iter().take(MOST_CANDIDATES) {
            let trial = format!("assert_succeeds (solve [apply {name}; assumption]).");
            if session.run(&trial)?.is_accepted() && is_free_of_axioms(session, name)? {
                return Ok(Some(Citation { name: name.to_owned(), is_reversed }));
            }
        }
    }
    Ok(None)
}

/// An admitted statement is an axiom too.
fn is_free_of_axioms(session: &mut Session, name: &str) -> Result<bool, SessionError> {
    let reply = session.run(&format!("Print Assumptions {name}."))?;
    Ok(matches!(reply, Reply::Accepted(text) if !text.contains("Axioms:")))
}

/// The names in the context of the first goal that Coq shows, each of which takes one line.
pub(super) fn context_names(shown: &str) -> Vec<&str> {
    let context = shown.split(RULE).next().unwrap_or_default();
    let names = context.lines().filter_map(|line| Some(line.split_once(" :")?.0));
    names.flat_map(|names| names.split(',')).map(str::trim).collect()
}

/// The conclusion of a goal, with a pattern variable for each name in its context.
fn conclusion_pattern(shown: &str) -> Option<String> {
    let variables = context_names(shown);
    let conclusion = shown.split_once(RULE)?.1.trim();
    Some(replace_names(conclusion, |name| variables.contains(&name).then(|| format!("?{name}"))))
}

/// Replaces whole names. A qualified name is one.
pub(super) fn replace_names(text: &str, mut new: impl FnMut(&str) -> Option<String>) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || "_'.".contains(c);
    let mut result = String::new();
    for piece in text.split_inclusive(|c| !is_in_name(c)) {
        let name = piece.trim_end_matches(|c| !is_in_name(c)).trim_end_matches('.');
        result += new(name).as_deref().unwrap_or(name);
        result += &piece[name.len()..];
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_names_become_pattern_variables() {
        let shown = format!("1 goal\n\n  l, m : list nat\n  {RULE}\n  M.l (l++m) ll = l'");
        assert_eq!(conclusion_pattern(&shown).unwrap(), "M.l (?l++?m) ll = l'");
    }

    #[test]
    #[cfg_attr(not(has_coqc), ignore)]
    fn a_proved_lemma_is_found_and_an_admitted_one_is_not() {
        let source = "Require Import List. Lemma wrong : forall n, S n = n. Admitted.";
        let session = &mut Session::for_test(source);
        let found = find(session, "forall l : list nat, l ++ nil = l");
        assert_eq!(found, Some(Citation { name: "app_nil_r".into(), is_reversed: false }));
        let reversed = find(session, "forall l : list nat, l = rev (rev l)");
        assert_eq!(reversed, Some(Citation { name: "rev_involutive".into(), is_reversed: true }));
        assert_eq!(find(session, "forall n, S n = n"), None);
    }
}
