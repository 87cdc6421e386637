//! Trying scripts for one hole in the live Coq, and keeping the best.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::FillOptions;
use super::earlier::{Earlier, Standing};
use super::reliance::Reliance;
use super::result::{FillVerdict, NamedTerm};
use crate::coq::document::Document;
use crate::coq::holes::{self, Hole};
use crate::coq::script::Script;
use crate::coq::session::{Reply, Session, SessionError};

/// The time for a sentence that is no guess: the user's own, or a question about a proof.
pub(super) const PATIENCE: Duration = Duration::from_secs(3600);

/// A script that Coq has accepted.
#[derive(Clone, Debug)]
pub(super) struct Proof {
    pub script: Script,
    pub reliance: Reliance,
    /// Whether Coq has said what it rests on. Until then it is taken to rest on nothing.
    pub is_checked: bool,
}

/// A live Coq that stands just before a theorem, until a proof is kept.
pub(super) struct Judge<'a> {
    pub session: &'a mut Session,
    pub document: &'a Document,
    pub hole: &'a Hole,
    pub options: &'a FillOptions,
    /// The names of the statements that are known to be false.
    pub refuted: &'a [String],
    pub earlier: &'a Earlier,
    /// Whether asking what a proof rests on may wait, if its text gives no cause for doubt.
    pub may_postpone: bool,
    /// A proof that rests on something, in case no better one is found.
    pub fallback: Option<Proof>,
}

impl Judge<'_> {
    pub fn header(&self) -> &str {
        self.document.header(self.hole)
    }

    pub fn is_over(&self, deadline: Instant) -> bool {
        Instant::now() >= deadline || self.is_interrupted()
    }

    pub fn is_interrupted(&self) -> bool {
        self.options.search.interrupt.load(Ordering::Relaxed)
    }

    /// Keeps a script that proves the theorem from nothing: the session is then past the theorem.
    /// One that rests on what is allowed may become the fallback.
    pub fn offer(
        &mut self,
        script: Script,
        limit: Duration,
    ) -> Result<Option<Proof>, SessionError> {
        let mark = self.session.mark();
        let Some(proof) = self.run(self.with_fresh_names(script), limit)? else { return Ok(None) };
        if proof.reliance.is_empty() {
            return Ok(Some(proof));
        }
        let weight = |proof: &Proof| proof.reliance.assumptions.len();
        if self.fallback.as_ref().is_none_or(|other| weight(&proof) < weight(other)) {
            self.fallback = Some(proof);
        }
        self.session.back_to(mark)?;
        Ok(None)
    }

    /// Goes past the theorem, if Coq accepts the script and it rests only on what is allowed.
    pub fn run(&mut self, script: Script, limit: Duration) -> Result<Option<Proof>, SessionError> {
        let mark = self.session.mark();
        self.session.set_limit(limit);
        let sentences = self.document.sentences_for(self.hole, &script);
        let reply = self.session.run(&sentences)?;
        self.session.set_limit(PATIENCE);
        if let Reply::Refused(_) = reply {
            return Ok(None);
        }
        if self.may_postpone && self.earlier.standing_of(&sentences) == Standing::Proved {
            return Ok(Some(Proof { script, reliance: Reliance::default(), is_checked: false }));
        }
        let reliance = Reliance::of(self.session, &self.hole.name)?;
        if let Some(reliance) = reliance.filter(|reliance| self.allows(reliance)) {
            return Ok(Some(Proof { script, reliance, is_checked: true }));
        }
        self.session.back_to(mark)?;
        Ok(None)
    }

    fn allows(&self, reliance: &Reliance) -> bool {
        let is_refuted = |assumption: &NamedTerm| {
            let unqualified = assumption.name.rsplit('.').next();
            self.refuted.iter().any(|name| Some(name.as_str()) == unqualified)
        };
        (self.options.classical || reliance.axioms.is_empty())
            && !reliance.assumptions.iter().any(is_refuted)
    }

    /// A name that is free here may still be one that the rest of the file defines.
    fn with_fresh_names(&self, mut script: Script) -> Script {
        let defined = script.definitions.iter().filter_map(|sentence| defined_name(sentence));
        let names = defined.chain(script.lemmas.iter().map(|lemma| lemma.name.as_str()));
        let names: Vec<String> = names.map(String::from).collect();
        for name in names.iter().filter(|name| self.document.mentions(name)) {
            let mut fresh = format!("{name}'");
            while self.document.mentions(&fresh) || names.contains(&fresh) {
                fresh.push('\'');
            }
            let lemmas = script.lemmas.iter_mut();
            let texts = lemmas.flat_map(|it| [&mut it.name, &mut it.statement, &mut it.proof]);
            for text in texts.chain(&mut script.definitions).chain([&mut script.proof]) {
                *text = renamed(text, name, &fresh);
            }
        }
        script
    }
}

fn defined_name(sentence: &str) -> Option<&str> {
    let mut words = holes::words(sentence);
    words.next().filter(|keyword| ["Definition", "Fixpoint"].contains(keyword)).and(words.next())
}

fn renamed(text: &str, old: &str, new: &str) -> String {
    let rename = |piece: &str| match piece.strip_prefix(old) {
        Some(rest) if !rest.starts_with(holes::is_name_character) => format!("{new}{rest}"),
        _ => piece.to_owned(),
    };
    text.split_inclusive(|c| !holes::is_name_character(c)).map(rename).collect()
}

impl From<&Proof> for FillVerdict {
    fn from(Proof { script, reliance, .. }: &Proof) -> FillVerdict {
        let lemmas = script.lemmas.iter().map(|lemma| NamedTerm {
            name: lemma.name.clone(),
            term: lemma.statement.split_whitespace().collect::<Vec<_>>().join(" "),
        });
        FillVerdict::Proved {
            lemmas: lemmas.collect(),
            assumptions: reliance.assumptions.clone(),
            axioms: reliance.axioms.clone(),
        }
    }
}

#[test]
fn only_whole_names_are_renamed() {
    assert_eq!(renamed("apply (h h1), oh, h.", "h", "h'"), "apply (h' h1), oh, h'.");
}
