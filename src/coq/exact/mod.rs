//! The exporter's own proofs, written over the user's constants.
//!
//! The exporter predicts what Coq's tactics do to its own definitions, and the user's may differ:
//! they can be opaque, or unfold in another way. So each lemma is tried in the live Coq in several
//! styles, the most readable first. The last relies only on conversion.

mod host;
mod shortcuts;
#[cfg(test)]
mod tests;
mod theorem;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use equicert_export::{CoqDeclaration, CoqHost, CoqStyle};
use equicert_kernel::Certificate;
use equicert_kernel::logic::{FunId, Role, SortId};

use super::cite::replace_names;
use super::dictionary::{Dictionary, Translation};
use super::gallina::syntax::Sequent;
use super::phrase::in_user_notation;
use super::script::{HelperLemma, Script};
use super::session::{Session, SessionError};

const STYLES: [CoqStyle; 3] = [CoqStyle::Plain, CoqStyle::Unabridged, CoqStyle::Explicit];
/// It imports nothing, so it hides none of the user's names.
const LOAD_INTEGERS: &str = "From Coq Require ZArith ZifyBool.";
const THEOREM_KEYWORDS: [&str; 8] =
    ["Theorem", "Lemma", "Fact", "Remark", "Corollary", "Proposition", "Property", "Example"];

/// A script that Coq has accepted for the theorem whose sentence is `header`. The session stands
/// just before that, and is left there.
pub(crate) fn prove(
    session: &mut Session,
    certificate: &Certificate,
    translation: &Translation,
    sequent: &Sequent,
    header: &str,
    deadline: Instant,
) -> Result<Option<Script>, SessionError> {
    let dictionary = &translation.dictionary;
    let name = theorem_name(header);
    let start = session.mark();
    let host = host::describe(session, certificate, dictionary, sequent, name)?;
    let mut writer = Writer {
        session,
        certificate,
        dictionary,
        host,
        deadline,
        versions: Vec::new(),
        short_proofs: BTreeMap::new(),
        stated: Vec::new(),
        refused: BTreeSet::new(),
        has_loaded_integers: false,
    };
    let script = match writer.write(sequent, header)? {
        Some(proof) => Some(writer.script(name, &proof)?),
        None => None,
    };
    session.back_to(start)?;
    Ok(script)
}

/// Whether the proof stays with the user's types. One that counts with an invented function is
/// written in `Z`, which is hard to read in a file about `nat`.
pub(crate) fn is_plain(certificate: &Certificate) -> bool {
    let counts = |&id: &FunId| {
        certificate[id].role == Role::Synthesized && certificate[id].result == SortId::INT
    };
    !certificate.function_groups().iter().flatten().any(counts)
}

fn theorem_name(header: &str) -> &str {
    let words = header.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '\''));
    let words = words.filter(|word| !word.is_empty());
    words.skip_while(|word| !THEOREM_KEYWORDS.contains(word)).nth(1).unwrap_or("goal")
}

struct Writer<'w> {
    session: &'w mut Session,
    certificate: &'w Certificate,
    dictionary: &'w Dictionary,
    host: CoqHost,
    deadline: Instant,
    /// The declarations in each of the [`STYLES`] that was needed so far.
    versions: Vec<Vec<CoqDeclaration>>,
    /// The proofs that need nothing of the certificate, by the name of their lemma.
    short_proofs: BTreeMap<String, String>,
    /// What Coq has accepted, in order.
    stated: Vec<Stated>,
    /// The names that Coq has refused in every style.
    refused: BTreeSet<String>,
    has_loaded_integers: bool,
}

enum Stated {
    Definition { names: Vec<String>, sentence: String },
    Lemma(HelperLemma),
}

impl Stated {
    fn names(&self) -> &[String] {
        match self {
            Stated::Definition { names, .. } => names,
            Stated::Lemma(lemma) => std::slice::from_ref(&lemma.name),
        }
    }

    fn text(&self) -> String {
        match self {
            Stated::Definition { sentence, .. } => sentence.clone(),
            Stated::Lemma(HelperLemma { name, statement, proof }) => {
                format!("Lemma {name} : {statement}.\nProof.\n{proof}\nQed.")
            }
        }
    }
}

impl Writer<'_> {
    /// The theorem's proof, once all that it mentions is stated.
    fn write(&mut self, sequent: &Sequent, header: &str) -> Result<Option<String>, SessionError> {
        let survey = self.version(0).to_vec();
        let Some(goal) = survey.last() else { return Ok(None) };
        // It is ill typed if the query has a `Bool` where Coq has a `Prop`.
        let check = format!("Check ({}).", closed_statement(goal));
        if !(self.prepare(goal, &check, 0)? && self.accepts(&check)?) {
            return Ok(None);
        }
        if self.find_shortcuts(&survey)? {
            self.versions.clear();
        }
        self.theorem(sequent, header)
    }

    /// The declarations in one of the [`STYLES`]. There are none if the exporter declines.
    fn version(&mut self, style: usize) -> &[CoqDeclaration] {
        while self.versions.len() <= style {
            let version = self.host.prove(self.certificate, STYLES[self.versions.len()]);
            self.versions.push(version.unwrap_or_default());
        }
        &self.versions[style]
    }

    fn accepts(&mut self, sentences: &str) -> Result<bool, SessionError> {
        Ok(Instant::now() < self.deadline && self.session.run(sentences)?.is_accepted())
    }

    /// Whether Coq accepts the sentences, which are then taken back.
    fn would_accept(&mut self, sentences: &str) -> Result<bool, SessionError> {
        let start = self.session.mark();
        let is_accepted = self.accepts(sentences)?;
        self.session.back_to(start)?;
        Ok(is_accepted)
    }

    /// States what a text mentions, apart from the declaration that it belongs to.
    fn prepare(
        &mut self,
        owner: &CoqDeclaration,
        text: &str,
        style: usize,
    ) -> Result<bool, SessionError> {
        let mentioned = names_in(text);
        let declared = self.version(style).iter().flat_map(CoqDeclaration::names);
        let earlier = declared.take_while(|name| !owner.names().contains(name));
        let needed: Vec<String> = earlier.filter(|n| mentioned.contains(*n)).cloned().collect();
        for name in needed {
            if !self.establish(&name)? {
                return Ok(false);
            }
        }
        if owner.uses_integers() && mentions_integers(&mentioned) && !self.has_loaded_integers {
            self.has_loaded_integers = self.accepts(LOAD_INTEGERS)?;
        }
        Ok(true)
    }

    /// Has Coq accept a definition or a lemma, in the first style in which it does.
    fn establish(&mut self, name: &String) -> Result<bool, SessionError> {
        if self.stated.iter().any(|stated| stated.names().contains(name)) {
            return Ok(true);
        }
        if self.refused.contains(name) {
            return Ok(false);
        }
        let mut tried = BTreeSet::new();
        for style in 0..STYLES.len() {
            let declaration = self.version(style).iter().find(|d| d.names().contains(name));
            let Some(declaration) = declaration.cloned() else { continue };
            let Some(stated) = self.spelled(&declaration) else { continue };
            let text = stated.text();
            if tried.insert(text.clone())
                && self.prepare(&declaration, &text, style)?
                && self.accepts(&text)?
            {
                self.stated.push(stated);
                return Ok(true);
            }
        }
        self.refused.insert(name.clone());
        Ok(false)
    }

    fn spelled(&self, declaration: &CoqDeclaration) -> Option<Stated> {
        let names = declaration.names().to_vec();
        if let Some(sentence) = declaration.definition() {
            return Some(Stated::Definition { names, sentence: sentence.to_owned() });
        }
        let name = names.into_iter().next()?;
        let proof = match self.short_proofs.get(&name) {
            Some(proof) => proof.clone(),
            None => {
                let names = [declaration.type_variables(), declaration.introduced()].concat();
                joined(&listing("intros", &names), declaration.tactics()?)
            }
        };
        Some(Stated::Lemma(HelperLemma { name, statement: closed_statement(declaration), proof }))
    }

    /// The proof with what it needs, whose lemmas are numbered and stated in the user's notations.
    fn script(&mut self, theorem: &str, proof: &str) -> Result<Script, SessionError> {
        let mut needed = names_in(proof);
        let mut kept = Vec::new();
        for stated in std::mem::take(&mut self.stated).into_iter().rev() {
            if stated.names().iter().any(|name| needed.contains(name)) {
                needed.extend(names_in(&stated.text()));
                kept.push(stated);
            }
        }
        kept.reverse();
        let mut numbered = BTreeMap::new();
        let mut fresh = (1..).map(|number| format!("{theorem}_aux{number}"));
        for stated in &mut kept {
            let Stated::Lemma(lemma) = stated else { continue };
            lemma.statement = in_user_notation(self.session, &lemma.statement)?;
            for name in fresh.by_ref() {
                if !self.session.run(&format!("Check @{name}."))?.is_accepted() {
                    numbered.insert(lemma.name.clone(), name);
                    break;
                }
            }
        }
        let renamed = |text: &str| replace_names(text, |name| numbered.get(name).cloned());
        let mut script = Script { proof: renamed(proof), ..Script::default() };
        if self.has_loaded_integers && mentions_integers(&needed) {
            script.definitions.push(LOAD_INTEGERS.to_owned());
        }
        for stated in kept {
            match stated {
                Stated::Definition { sentence, .. } => script.definitions.push(sentence),
                Stated::Lemma(HelperLemma { name, statement, proof }) => {
                    let (name, proof) = (renamed(&name), renamed(&proof));
                    script.lemmas.push(HelperLemma { name, statement, proof });
                }
            }
        }
        Ok(script)
    }
}

fn closed_statement(declaration: &CoqDeclaration) -> String {
    match declaration.type_variables() {
        [] => declaration.statement().to_owned(),
        types => format!("forall {} : Type, {}", types.join(" "), declaration.statement()),
    }
}

fn names_in(text: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    replace_names(text, |name| {
        names.insert(name.to_owned());
        None
    });
    names
}

fn mentions_integers(names: &BTreeSet<String>) -> bool {
    names.iter().any(|name| name.split('.').any(|part| part == "Z"))
}

/// The sentence that applies a tactic to these names. There is none if there are no names.
fn listing(tactic: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("{tactic} {}.", names.join(" ")) }
}

/// Some sentences, and more on the same line.
fn joined(first: &str, rest: &str) -> String {
    format!("{first} {rest}").trim().to_owned()
}
