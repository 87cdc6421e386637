//! What a proof rests on, by `Print Assumptions`: tactics use axioms and admitted hints silently.

use super::result::NamedTerm;
use crate::coq::session::{Reply, Session, SessionError};

const STANDARD_ROOTS: [&str; 3] = ["Coq.", "Stdlib.", "Corelib."];
/// The name of a definition that is made to be asked about. It is taken back at once.
const PROBE: &str = "equicert_probe";

/// What a theorem takes without proof, beyond the parameters that its statement is about.
#[derive(Clone, Debug, Default)]
pub(super) struct Reliance {
    /// Admitted statements, and the user's axioms.
    pub assumptions: Vec<NamedTerm>,
    /// The standard library's axioms, by their full names.
    pub axioms: Vec<String>,
}

impl Reliance {
    /// There is none if Coq does not say.
    pub fn of(session: &mut Session, theorem: &str) -> Result<Option<Reliance>, SessionError> {
        let mark = session.mark();
        let reliance = Reliance::find(session, theorem)?;
        session.back_to(mark)?;
        Ok(reliance)
    }

    /// Whether these theorems rest on nothing at all. Asking for one takes about as long as asking
    /// for many, since Coq goes through every proof of the library that they reach.
    pub fn are_closed(session: &mut Session, theorems: &[&str]) -> Result<bool, SessionError> {
        let mark = session.mark();
        let uses: String = theorems.iter().map(|name| format!("let _ := @{name} in ")).collect();
        session.run(&format!("Definition {PROBE} := {uses}Prop."))?;
        let axioms = axioms_of(session, PROBE)?;
        session.back_to(mark)?;
        Ok(axioms.is_some_and(|axioms| axioms.is_empty()))
    }

    fn find(session: &mut Session, theorem: &str) -> Result<Option<Reliance>, SessionError> {
        let Some(mut used) = axioms_of(session, theorem)? else { return Ok(None) };
        if !used.is_empty() {
            session.run(&format!(
                "Definition {PROBE} := ltac:(let t := type of (@{theorem}) in exact t)."
            ))?;
            let stated = axioms_of(session, PROBE)?.unwrap_or_default();
            used.retain(|axiom| stated.iter().all(|other| other.name != axiom.name));
        }
        let mut reliance = Reliance::default();
        for axiom in used {
            match standard_name(session, &axiom.name)? {
                Some(full_name) => reliance.axioms.push(full_name),
                None => reliance.assumptions.push(axiom),
            }
        }
        Ok(Some(reliance))
    }

    pub fn is_empty(&self) -> bool {
        self.assumptions.is_empty() && self.axioms.is_empty()
    }
}

/// The full name of a constant, if it is the standard library's.
fn standard_name(session: &mut Session, name: &str) -> Result<Option<String>, SessionError> {
    let Reply::Accepted(answer) = session.ask(&format!("Locate Term {name}."))? else {
        return Ok(None);
    };
    let is_standard = |full: &&str| STANDARD_ROOTS.iter().any(|root| full.starts_with(root));
    Ok(answer.split_whitespace().nth(1).filter(is_standard).map(String::from))
}

fn axioms_of(session: &mut Session, name: &str) -> Result<Option<Vec<NamedTerm>>, SessionError> {
    Ok(match session.run(&format!("Print Assumptions {name}."))? {
        Reply::Accepted(answer) => listed_axioms(&answer),
        Reply::Refused(_) => None,
    })
}

/// Reads an answer to `Print Assumptions`. An entry starts its line, and goes on in lines that are
/// indented or start with a colon.
fn listed_axioms(answer: &str) -> Option<Vec<NamedTerm>> {
    let Some((_, listed)) = answer.split_once("Axioms:") else {
        let is_closed = answer.contains("Closed under") || answer.contains("Section Variables:");
        return is_closed.then(Vec::new);
    };
    let mut entries: Vec<String> = Vec::new();
    for line in listed.lines().take_while(|line| !line.starts_with("Theory:")) {
        let goes_on = line.starts_with([' ', '\t', ':']) || line.starts_with("used in ");
        match entries.last_mut() {
            _ if line.trim().is_empty() => {}
            Some(entry) if goes_on => *entry += &format!(" {}", line.trim()),
            _ => entries.push(line.trim().into()),
        }
    }
    // The others say that a definition was not checked, which is the user's own choice.
    let axioms = entries.iter().filter_map(|entry| entry.split_once(" :"));
    let axioms = axioms.map(|(name, ty)| NamedTerm { name: name.into(), term: ty.trim().into() });
    Some(axioms.collect())
}

#[test]
fn section_variables_are_no_axioms_and_a_long_type_is_joined() {
    let answer = "Section Variables:\nn\n: nat\nAxioms:\nM.a\n  : forall x,\n    P x\nb : Q\n";
    let axioms = listed_axioms(answer).unwrap();
    let axioms: Vec<_> = axioms.iter().map(|axiom| (&*axiom.name, &*axiom.term)).collect();
    assert_eq!(axioms, [("M.a", "forall x, P x"), ("b", "Q")]);
    assert!(listed_axioms("Closed under the global context").unwrap().is_empty());
    assert!(listed_axioms("").is_none());
}
