//! Taking a live Coq through one file, and having the compiler accept what comes of it.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::FillOptions;
use super::attempt::{self, Finding};
use super::earlier::{Earlier, Standing};
use super::judge::{Judge, PATIENCE, Proof};
use super::reliance::Reliance;
use super::result::{FillAnswer, FillError, FillVerdict, FilledFile};
use crate::Reason;
use crate::coq::document::{Document, REQUIRE_LIA};
use crate::coq::holes::{self, Hole};
use crate::coq::project::Workspace;
use crate::coq::script::Script;
use crate::coq::session::{Launch, Reply, Session, SessionError};

/// The commands after which a name may mean something else.
const RENAMING_COMMANDS: [&str; 6] = ["End", "Module", "Import", "Export", "Include", "Reset"];

/// A file, and the place where Coq runs on it.
pub(super) struct File<'a> {
    pub path: &'a Path,
    pub document: &'a Document,
    pub workspace: &'a mut Workspace,
}

impl File<'_> {
    /// The file with these proofs, or what the compiler says against it.
    fn compile(
        &mut self,
        proofs: &[(&Hole, &Script)],
        require_lia: bool,
    ) -> Result<Result<Vec<u8>, String>, FillError> {
        let contents = self.document.render(proofs, require_lia);
        Ok(match self.workspace.compile(self.path, &contents)? {
            Reply::Accepted(_) => Ok(contents),
            Reply::Refused(message) => Err(message),
        })
    }
}

pub(super) struct Walk<'a> {
    file: File<'a>,
    options: &'a FillOptions,
    announce: &'a dyn Fn(&str, usize),
    /// The false statements of earlier files, and then its own.
    refuted: &'a mut Vec<String>,
    /// For each hole, what is known and how long that took.
    findings: Vec<Option<Finding>>,
    times: Vec<Duration>,
    /// Whether the session loads Lia, which the file does not.
    adds_lia: bool,
    /// Whether several proofs may be asked at once what they rest on.
    may_postpone: bool,
}

/// Why a pass over the file ended early.
enum Halt {
    /// Coq was lost at a hole, which now has its finding, or a postponed check failed.
    Restart,
    /// Coq did not get through the user's own text.
    Refused(String),
}

impl<'a> Walk<'a> {
    pub fn new(
        file: File<'a>,
        options: &'a FillOptions,
        refuted: &'a mut Vec<String>,
        announce: &'a dyn Fn(&str, usize),
    ) -> Walk<'a> {
        let holes = file.document.outline.holes.len();
        let (findings, times) = (vec![None; holes], vec![Duration::ZERO; holes]);
        let may_postpone = !options.classical;
        Walk { file, options, announce, refuted, findings, times, adds_lia: true, may_postpone }
    }

    /// Each round but the last gives up a hole, Lia or postponing. A later one replays the earlier proofs.
    pub fn fill(mut self) -> Result<FilledFile, FillError> {
        let launch = self.file.workspace.launch(self.file.path)?;
        loop {
            let refusal = match self.pass(&launch) {
                Ok(()) => None,
                Err(Halt::Restart) => continue,
                Err(Halt::Refused(message)) => Some(message),
            };
            let mut proofs = self.findings.iter().flatten().flat_map(|finding| &finding.proof);
            if self.may_postpone && proofs.any(|proof| !proof.is_checked) {
                self.may_postpone = false;
                continue;
            }
            for finding in self.findings.iter_mut().flatten() {
                if finding.proof.as_ref().is_some_and(|proof| !proof.is_checked) {
                    *finding = Finding::unknown("Coq did not say what the proof rests on");
                }
            }
            match (self.compile()?, refusal) {
                (Err(message), _) => self.give_up_culprit(message)?,
                (Ok(_), Some(_)) if self.adds_lia => self.adds_lia = false,
                (Ok(contents), refusal) => return Ok(self.into_result(contents, refusal)),
            }
        }
    }

    fn is_wanted(&self, hole: &Hole) -> bool {
        self.options.only.as_ref().is_none_or(|name| *name == hole.name)
    }

    fn pass(&mut self, launch: &Launch) -> Result<(), Halt> {
        let Document { text, outline, .. } = self.file.document;
        let Some(last) = outline.holes.iter().rposition(|hole| self.is_wanted(hole)) else {
            return Ok(());
        };
        let session = &mut Session::start(launch).map_err(refused)?;
        let mut done = outline.preamble_end.unwrap_or(0).min(outline.holes[0].header.start);
        run_own_text(session, &text[..done])?;
        if self.adds_lia {
            self.adds_lia = run_own_text(session, "Print Ltac lia.").is_err()
                && run_own_text(session, REQUIRE_LIA).is_ok();
        }
        let mut earlier = Earlier::default();
        let mut proved = outline.proved.iter().peekable();
        for (position, hole) in outline.holes[..=last].iter().enumerate() {
            let is_interrupted = self.options.search.interrupt.load(Ordering::Relaxed);
            if is_interrupted && self.findings[position..].iter().all(Option::is_none) {
                break;
            }
            let between = &text[done..hole.header.start];
            let commands = holes::without_comments(between);
            if holes::words(&commands).any(|word| RENAMING_COMMANDS.contains(&word)) {
                self.check_postponed(session, position)?;
            }
            run_own_text(session, between)?;
            while let Some(theorem) = proved.next_if(|it| it.range.start < hole.header.start) {
                let standing = earlier.standing_of(&text[theorem.range.clone()]);
                earlier.add(&theorem.name, theorem.range.start, standing);
            }
            if self.is_wanted(hole)
                && let Err(error) = self.visit(session, position, &earlier)
            {
                self.findings[position] = Some(Finding::unknown(error));
                return Err(Halt::Restart);
            }
            let is_filled = self.note_standing(position, &mut earlier);
            done = if is_filled { hole.script.end } else { hole.header.start };
        }
        self.check_postponed(session, last + 1)
    }

    /// Tells later holes what became of this one, and says whether it was filled.
    fn note_standing(&mut self, position: usize, earlier: &mut Earlier) -> bool {
        let hole = &self.file.document.outline.holes[position];
        let finding = self.findings[position].as_ref();
        let proof = finding.and_then(|finding| finding.proof.as_ref());
        let standing = if proof.is_some_and(|proof| proof.reliance.is_empty()) {
            Standing::Proved
        } else if finding.is_some_and(|it| matches!(it.verdict, FillVerdict::Refuted(_))) {
            self.refuted.push(hole.name.clone());
            Standing::Refuted
        } else {
            Standing::Assumed
        };
        let helpers = proof.iter().flat_map(|proof| &proof.script.lemmas).map(|it| &it.name);
        helpers.chain([&hole.name]).for_each(|name| earlier.add(name, hole.header.start, standing));
        proof.is_some()
    }

    /// Asks about the unchecked proofs of the first holes, all at once. If they rest on anything,
    /// the next pass asks about each.
    fn check_postponed(&mut self, session: &mut Session, holes: usize) -> Result<(), Halt> {
        let findings = self.file.document.outline.holes.iter().zip(&mut self.findings).take(holes);
        let proofs =
            findings.filter_map(|(hole, it)| Some((&*hole.name, it.as_mut()?.proof.as_mut()?)));
        let (names, proofs): (Vec<&str>, Vec<_>) = proofs.filter(|(_, it)| !it.is_checked).unzip();
        session.set_limit(PATIENCE);
        if names.is_empty() || Reliance::are_closed(session, &names).unwrap_or(false) {
            proofs.into_iter().for_each(|proof| proof.is_checked = true);
            return Ok(());
        }
        self.may_postpone = false;
        Err(Halt::Restart)
    }

    /// Leaves the session past the theorem if it has a proof, and before it otherwise.
    fn visit(
        &mut self,
        session: &mut Session,
        position: usize,
        earlier: &Earlier,
    ) -> Result<(), SessionError> {
        let (document, options) = (self.file.document, self.options);
        let hole = &document.outline.holes[position];
        let refuted = &self.refuted[..];
        let may_postpone = self.may_postpone;
        let mut judge = Judge {
            session,
            document,
            hole,
            options,
            refuted,
            earlier,
            may_postpone,
            fallback: None,
        };
        if let Some(finding) = &mut self.findings[position] {
            let Some(Proof { script, reliance, .. }) = finding.proof.take() else { return Ok(()) };
            // What it rests on may have changed since the last pass.
            let proof = match reliance.is_empty() {
                true => judge.offer(script, PATIENCE)?,
                false => {
                    judge.may_postpone = false;
                    judge.run(script, PATIENCE)?
                }
            };
            if let Some(proof) = proof {
                finding.keep(proof);
                return Ok(());
            }
        }
        (self.announce)(&hole.name, document.line(hole));
        let start = Instant::now();
        let finding = attempt::settle(judge);
        self.times[position] += start.elapsed();
        self.findings[position] = Some(finding?);
        Ok(())
    }

    /// The file with its proofs, or what the compiler says against it.
    fn compile(&mut self) -> Result<Result<Vec<u8>, String>, FillError> {
        let proofs = proofs(self.file.document, &self.findings);
        let calls_lia = proofs.iter().any(|(hole, script)| {
            let text = self.file.document.sentences_for(hole, script);
            holes::words(&text).any(|word| ["lia", "nia"].contains(&word))
        });
        // A proof may also need a library that Lia loads.
        let choices: &[bool] = match self.adds_lia && !proofs.is_empty() {
            false => &[false],
            true if calls_lia && !self.file.document.mentions("Lia") => &[true],
            true => &[false, true],
        };
        let mut outcome = Err(String::new());
        for &require_lia in choices {
            outcome = self.file.compile(&proofs, require_lia)?;
            if outcome.is_ok() {
                break;
            }
        }
        Ok(outcome)
    }

    /// Finds out what the rest of the file cannot bear: Lia, or one of the proofs.
    fn give_up_culprit(&mut self, message: String) -> Result<(), FillError> {
        let proofs = proofs(self.file.document, &self.findings);
        if proofs.is_empty() {
            return Err(FillError::DoesNotCompile(message));
        }
        let mut compile = |count, lia| self.file.compile(&proofs[..count], lia);
        compile(0, false)?.map_err(FillError::DoesNotCompile)?;
        if self.adds_lia && compile(0, true)?.is_err() {
            self.adds_lia = false;
            return Ok(());
        }
        let (mut accepted, mut rejected, mut message) = (0, proofs.len(), message);
        while accepted + 1 < rejected {
            let middle = accepted.midpoint(rejected);
            match compile(middle, self.adds_lia)? {
                Ok(_) => accepted = middle,
                Err(said) => (rejected, message) = (middle, said),
            }
        }
        let error = message.rsplit("Error:").next().unwrap_or_default();
        let reason = format!("with the proof that was found, the file fails: {}", one_line(error));
        let mut filled = self.findings.iter_mut().flatten().filter(|it| it.proof.is_some());
        if let Some(culprit) = filled.nth(accepted) {
            (culprit.verdict, culprit.proof) = (FillVerdict::unknown(reason), None);
        }
        Ok(())
    }

    fn into_result(self, contents: Vec<u8>, refusal: Option<String>) -> FilledFile {
        let not_reached = match refusal {
            Some(message) => format!("Coq's toplevel stopped above it: {}", one_line(&message)),
            None => Reason::Interrupted.to_string(),
        };
        let holes = self.file.document.outline.holes.iter().enumerate();
        let statements = holes.filter(|(_, hole)| self.is_wanted(hole)).map(|(position, hole)| {
            let Finding { verdict, query, certificate, .. } =
                self.findings[position].clone().unwrap_or_else(|| Finding::unknown(&not_reached));
            FillAnswer {
                name: hole.name.clone(),
                line: self.file.document.line(hole),
                statement: one_line(&holes::without_comments(self.file.document.header(hole))),
                time: self.times[position],
                verdict,
                query,
                certificate,
            }
        });
        FilledFile { contents, statements: statements.collect() }
    }
}

fn proofs<'a>(
    document: &'a Document,
    findings: &'a [Option<Finding>],
) -> Vec<(&'a Hole, &'a Script)> {
    let findings = document.outline.holes.iter().zip(findings);
    findings.filter_map(|(hole, it)| Some((hole, &it.as_ref()?.proof.as_ref()?.script))).collect()
}

fn run_own_text(session: &mut Session, text: &str) -> Result<(), Halt> {
    session.set_limit(PATIENCE);
    match session.run(text).map_err(refused)? {
        Reply::Accepted(_) => Ok(()),
        Reply::Refused(message) => Err(Halt::Refused(message)),
    }
}

fn refused(error: SessionError) -> Halt {
    Halt::Refused(error.to_string())
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
