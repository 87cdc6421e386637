//! Having Coq confirm a refutation.
//!
//! The translation is inexact, so values count only once Coq has derived `False` from the user's own
//! statement at them. Open sections are closed for that, which makes their variables and hypotheses
//! quantifiers and premises of the statement.

mod literals;

use std::collections::BTreeMap;

use equicert_kernel::Certificate;
use equicert_kernel::logic::{CtorId, Role, Sort};

use super::notation::{PRINT_WHOLE, over_small_types};
use super::text;
use crate::coq::dictionary::Dictionary;
use crate::coq::gallina::library::{Failure, Library};
use crate::coq::gallina::syntax::{Sequent, Term};
use crate::coq::session::{Session, SessionError};
use literals::{Constructor, Value};

const TACTICS: &str = include_str!("tactics.v");
/// Coq refuses these unless the file has loaded the library's `Permutation`.
const PERMUTATION_TACTICS: &str = include_str!("permutations.v");

/// What to change when a proof fails. Evaluation decides most statements, but it leaves nothing
/// that `lia` can read under a quantifier.
const STRONGER_TACTICS: [&str; 2] = [
    "Require Coq.micromega.Lia. Ltac equicert_arithmetic ::= Lia.lia.",
    "Ltac equicert_evaluate ::= try (cbn in * ).",
];

/// The statement: first as an admitted lemma, and then as a hypothesis.
const CLAIM: &str = "equicert_claim";
const HYPOTHESIS: &str = "equicert_statement";

/// A variable of the statement or of its section, with its value in the user's notations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Binding {
    pub name: String,
    pub value: String,
}

/// The values of a refutation, if Coq proves from them that the statement is false. The session
/// stands just before the theorem, and is left there.
pub(crate) fn confirm(
    session: &mut Session,
    _library: &mut Library,
    sequent: &Sequent,
    certificate: &Certificate,
    dictionary: &Dictionary,
) -> Result<Option<Vec<Binding>>, SessionError> {
    let mark = session.mark();
    let outcome = refute(session, sequent, certificate, dictionary);
    session.back_to(mark)?;
    match outcome {
        Ok(bindings) => Ok(Some(bindings)),
        Err(Failure::Unsupported(_)) => Ok(None),
        Err(Failure::Session(error)) => Err(error),
    }
}

fn refute(
    session: &mut Session,
    sequent: &Sequent,
    certificate: &Certificate,
    dictionary: &Dictionary,
) -> Result<Vec<Binding>, Failure> {
    let admitted = |claim: &str| format!("Lemma {CLAIM} : {claim}. Proof using All. Admitted.");
    let claim = sequent.claim.to_string();
    if !session.run(&admitted(&claim))?.is_accepted() {
        demand(session, &admitted(&over_small_types(&claim).ok_or_else(unconfirmed)?))?;
    }
    close_sections(session, sequent)?;
    let offers = offers(session, certificate, dictionary)?;
    demand(session, &format!("{TACTICS} {PRINT_WHOLE}"))?;
    session.run(PERMUTATION_TACTICS)?;
    let mut stronger = STRONGER_TACTICS.iter();
    loop {
        let mark = session.mark();
        match derive_false(session, sequent, offers.clone()) {
            Err(Failure::Unsupported(reason)) => {
                session.back_to(mark)?;
                session.run(stronger.next().ok_or(reason)?)?;
            }
            outcome => return outcome,
        }
    }
}

/// What sentences print. It is a failure if Coq refuses them.
fn demand(session: &mut Session, sentences: &str) -> Result<String, Failure> {
    session.run(sentences)?.accepted().ok_or_else(unconfirmed)
}

fn unconfirmed() -> Failure {
    Failure::unsupported("a counterexample that Coq does not confirm")
}

/// Ends sections from the inside out, until the claim depends on none of their variables.
fn close_sections(session: &mut Session, sequent: &Sequent) -> Result<(), Failure> {
    if sequent.context.is_empty() {
        return Ok(());
    }
    let about = demand(session, &format!("About {CLAIM}."))?;
    let path = about.split_whitespace().find_map(|word| word.strip_suffix(&format!(".{CLAIM}")));
    for section in path.unwrap_or_default().rsplit('.') {
        demand(session, &format!("End {section}."))?;
        let mark = session.mark();
        demand(session, "Goal Prop.")?;
        let has_variables = session.run("lazymatch goal with _ : _ |- _ => idtac end.")?;
        session.back_to(mark)?;
        if !has_variables.is_accepted() {
            return Ok(());
        }
    }
    Err(unconfirmed())
}

/// The texts that the refutation has for one variable.
#[derive(Clone)]
struct Offer {
    name: String,
    texts: Vec<String>,
    /// Whether the goal binds it. Otherwise the query declares it.
    is_bound: bool,
}

fn offers(
    session: &mut Session,
    certificate: &Certificate,
    dictionary: &Dictionary,
) -> Result<Vec<Offer>, Failure> {
    let constructors = constructors(session, certificate, dictionary)?;
    let offer = |name: &str, value, is_bound| Offer {
        name: name.to_owned(),
        texts: literals::spellings(certificate, &constructors, value),
        is_bound,
    };
    let values = certificate.counterexample().ok_or_else(unconfirmed)?;
    let mut offers = Vec::new();
    for (&var, &value) in certificate.goal().statement.vars.iter().zip(values) {
        offers.push(offer(&certificate[var].name, Value::Term(value), true));
    }
    for &fun in certificate.function_groups().iter().flatten() {
        let function = &certificate[fun];
        if let (Role::Chosen, Some(symbol)) =
            (function.role, dictionary.symbols.get(&function.name))
        {
            offers.push(offer(text::head_and_count(&symbol.text).0, Value::Table(fun), false));
        }
    }
    Ok(offers)
}

/// The constructors as they are now: the end of a section gives its types more parameters.
fn constructors(
    session: &mut Session,
    certificate: &Certificate,
    dictionary: &Dictionary,
) -> Result<BTreeMap<CtorId, Constructor>, Failure> {
    let mut library = Library::default();
    let mut constructors = BTreeMap::new();
    for &sort in certificate.sort_groups().iter().flatten() {
        let Sort::Data { ctors, .. } = &certificate[sort] else { continue };
        for &ctor in ctors {
            let Some(symbol) = dictionary.symbols.get(&certificate[ctor].name) else { continue };
            let name = text::head_and_count(&symbol.text).0.to_owned();
            let arity = match library.global(session, &name) {
                Err(Failure::Unsupported(_)) => continue,
                global => arity(&global?.ty),
            };
            let params = arity.saturating_sub(certificate[ctor].fields.len());
            constructors.insert(ctor, Constructor { name, params });
        }
    }
    Ok(constructors)
}

fn arity(ty: &Term) -> usize {
    match ty {
        Term::Forall(_, body) => 1 + arity(body),
        _ => 0,
    }
}

/// Gives the statement its values and the proofs of its premises, and refutes what is left.
fn derive_false(
    session: &mut Session,
    sequent: &Sequent,
    mut offers: Vec<Offer>,
) -> Result<Vec<Binding>, Failure> {
    let statement = format!("ltac:(let claim := type of @{CLAIM} in exact claim)");
    demand(session, &format!("Goal forall _ : {statement}, Logic.False. intro {HYPOTHESIS}."))?;
    let mut bindings = Vec::new();
    loop {
        let next = demand(session, &format!("equicert_next {HYPOTHESIS}."))?;
        let (name, texts) = match next.split_once(' ') {
            Some((kind, name)) if kind.starts_with("type") => (name, vec!["Datatypes.nat".into()]),
            Some((_, name)) => match take_texts(&mut offers, name, sequent) {
                Some(texts) => (name, texts),
                // The quantifier is inside a definition, and Coq must find its value.
                None => break,
            },
            None if next == "premise" => {
                demand(session, &format!("equicert_discharge {HYPOTHESIS}."))?;
                continue;
            }
            None => break,
        };
        let value = give(session, &texts)?;
        // A function that Coq made up, such as a decision of equality, says nothing to a reader.
        if !texts.is_empty() || !value.starts_with("fun ") {
            bindings.push(Binding { name: name.to_owned(), value });
        }
    }
    demand(session, "unshelve equicert_settle; equicert_any. Qed.")?;
    Ok(bindings)
}

/// The texts for a variable: those under its name, or else the goal's next. A section's variable
/// that the refutation does not mention has an empty list, since any value will do.
fn take_texts(offers: &mut Vec<Offer>, name: &str, sequent: &Sequent) -> Option<Vec<String>> {
    let is_of_section = sequent.context.iter().any(|binder| *binder.name == *name);
    let named = offers.iter().position(|offer| offer.name == name);
    let next = || offers.iter().position(|offer| offer.is_bound && !is_of_section);
    let texts = named.or_else(next).map(|at| offers.remove(at).texts);
    texts.or(is_of_section.then(Vec::new))
}

/// Gives the statement the first text that has the right type, or else any value, and shows it.
fn give(session: &mut Session, texts: &[String]) -> Result<String, Failure> {
    let exact = texts.iter().map(|text| format!("exact {text}"));
    for tactic in exact.chain(["equicert_any".to_owned()]) {
        let sentence = format!("equicert_give {HYPOTHESIS} ltac:(fun _ => {tactic}).");
        if let Some(shown) = session.run(&sentence)?.accepted() {
            let shown: Vec<&str> = shown.lines().map(str::trim).collect();
            return Ok(text::bare(&shown.join(" ")).to_owned());
        }
    }
    Err(unconfirmed())
}
