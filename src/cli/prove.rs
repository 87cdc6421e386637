//! `equicert prove`. Jobs search; one place names, writes and prints, in the order of the inputs.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use equicert::{Answer, Error, Evidence, Options, Target, Verdict};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::arguments::Prove;
use super::assistants::Assistant;
use super::inputs::{self, Input};
use super::jobs::{self, Emit};
use super::outputs::{self, Folder};
use super::progress::Tally;
use super::report::{Report, Status};
use super::{Exit, confined, terminal};

/// A goal's report and its files, before these are named and written.
#[derive(Default)]
struct Finding {
    report: Report,
    /// What the files should be named after. There is none if the input gave no goal.
    stem: Option<String>,
    certificate: Option<String>,
    exports: Vec<Export>,
    /// A certificate of the prover's that the kernel rejected, kept for a bug report.
    rejected: Option<String>,
    /// A mistake in the query, drawn with its source line.
    diagnostic: Option<String>,
}

/// A file for a proof assistant.
struct Export {
    assistant: &'static Assistant,
    text: String,
    /// Those of the assistant's library that it rests on.
    axioms: Vec<String>,
}

pub fn run(arguments: &Prove) -> Exit {
    if let Err(message) =
        arguments.assistants().filter(|_| arguments.verify).try_for_each(Assistant::require)
    {
        terminal::complain(&message);
        return Exit::Error;
    }
    let inputs = inputs::expand(&arguments.queries, &["eq", "smt2"]);
    let cores = || std::thread::available_parallelism().ok();
    let jobs = confined::jobs(arguments.jobs.or_else(cores).map_or(1, NonZeroUsize::get));
    let mut options = arguments.options();
    confined::limit_memory(&mut options, jobs.min(inputs.len()));
    options.threads = jobs / jobs.min(inputs.len()).max(1);
    let interrupted = || options.interrupt.load(Ordering::Relaxed);
    // Someone typing a query expects Ctrl-C to end that at once.
    if !inputs.iter().any(Input::is_standard_input) {
        catch_interrupts(&options.interrupt);
    }
    let mut folder = Folder::new(&arguments.out);
    let mut exit = Exit::Success;
    let mut tally = Tally::new(inputs.len());
    // `None` marks the end of a file.
    let work = |input: &Input, emit: Emit<Option<Finding>>| {
        if interrupted() {
            return;
        }
        if let Err(mut failure) = prove_input(input, arguments, &options, &mut |f| emit(Some(f))) {
            failure.report.file = input.name();
            emit(Some(*failure));
        }
        emit(None);
    };
    jobs::in_order(&inputs, jobs, work, &mut |finding: Option<Finding>| {
        let Some(mut finding) = finding else { return tally.file_done() };
        finding.save(&mut folder);
        tally.goal(&finding.report, || finding.print(arguments.json));
        exit = exit.max(finding.report.exit());
    });
    tally.finish(arguments.json, interrupted());
    if interrupted() { Exit::Interrupted } else { exit }
}

/// The first signal ends the searches and lets what is finished be written; a second ends the process.
pub fn catch_interrupts(flag: &Arc<AtomicBool>) {
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal still ends the run, only less tidily.
        let _ = flag::register_conditional_default(signal, flag.clone())
            .and_then(|_| flag::register(signal, flag.clone()));
    }
}

fn prove_input(
    input: &Input,
    arguments: &Prove,
    options: &Options,
    emit: Emit<Finding>,
) -> Result<(), Box<Finding>> {
    let file = input.name();
    let stem = input.stem();
    let failure = |error: Error| match error {
        Error::Query(mistake) => {
            let diagnostic = mistake.render(terminal::wants_colour(io::stderr()));
            Finding::failure(mistake.to_string(), Some(diagnostic))
        }
        other => Finding::failure(format!("{file}: {other}"), None),
    };
    let bytes = input.read().map_err(|message| Finding::failure(message, None))?;
    let query = equicert::read(&file, &bytes).map_err(failure)?;
    let several = match query.goals().count() {
        0 => return Err(Finding::failure(format!("{file}: there is no goal to prove"), None)),
        goals => goals > 1,
    };
    let stem_of = |goal: &str| if several { format!("{stem}_{goal}") } else { stem.clone() };
    let earlier = |goal: &str| match arguments.force {
        true => Vec::new(),
        false => outputs::earlier_certificates(&arguments.out, &stem_of(goal)),
    };
    let receive = |answer: Answer| {
        emit(Finding {
            stem: Some(stem_of(&answer.goal)),
            ..Finding::of(answer, &file, arguments)
        });
    };
    equicert::resume(query, options, earlier, receive).map_err(failure)
}

impl Finding {
    fn failure(message: String, diagnostic: Option<String>) -> Box<Finding> {
        let report = Report { error: Some(message), ..Report::default() };
        Box::new(Finding { report, diagnostic, ..Finding::default() })
    }

    fn of(
        Answer { goal, time, verdict, unused, warnings, reused, wording, .. }: Answer,
        file: &str,
        arguments: &Prove,
    ) -> Finding {
        let seconds = time.as_micros() as f64 / 1e6;
        let report = Report {
            file: file.into(),
            goal: Some(goal),
            seconds,
            unused,
            warnings,
            reused,
            ..Report::default()
        };
        let mut finding = Finding { report, ..Finding::default() };
        match verdict {
            Ok(Verdict::Proved(evidence)) => finding.settle(Status::Proved, &evidence, arguments),
            Ok(Verdict::Refuted(evidence, counterexample)) => {
                finding.settle(Status::Refuted, &evidence, arguments);
                finding.report.counterexample = Some(counterexample.into());
            }
            Ok(Verdict::Unknown(stuck)) => {
                finding.report.status = Status::Unknown;
                finding.report.progress = Some(stuck.into());
            }
            Err(error) => {
                finding.report.error = Some(error.to_string());
                if let Error::Rejected { text, .. } = error {
                    finding.rejected = Some(text);
                }
            }
        }
        wording.iter().for_each(|wording| finding.report.support.reword(wording));
        finding
    }

    fn settle(&mut self, status: Status, evidence: &Evidence, arguments: &Prove) {
        self.report.status = status;
        self.report.support = evidence.certificate().into();
        self.certificate = Some(evidence.text().into());
        for assistant in arguments.assistants() {
            match equicert::export(evidence.certificate(), assistant.target) {
                Ok(text) => {
                    let axioms = (assistant.axioms)(evidence.certificate());
                    self.report.axioms.extend(axioms.iter().cloned());
                    self.exports.push(Export { assistant, text, axioms });
                }
                Err(error) => self.report.error = Some(error.to_string()),
            }
        }
        if arguments.verify && self.report.error.is_none() {
            let mut exports = self.exports.iter();
            self.report.error =
                exports.try_for_each(|each| each.assistant.verify(&each.text, &each.axioms)).err();
            self.report.verified = Some(self.report.error.is_none());
        }
    }

    /// Every goal claims a name, so that no name depends on which other goals were settled.
    fn save(&mut self, folder: &mut Folder) {
        let Some(name) = self.stem.as_ref().map(|stem| folder.claim(stem)) else { return };
        let save = |extension, text: &Option<String>| {
            text.as_ref().map(|text| folder.save(&name, extension, text)).transpose()
        };
        let report = &mut self.report;
        match save("cert", &self.certificate) {
            Ok(path) => report.certificate = path,
            Err(message) => return (report.status, report.error) = (Status::Error, Some(message)),
        }
        for Export { assistant, text, .. } in &self.exports {
            match (folder.save(&name, assistant.extension, text), assistant.target) {
                (Ok(path), Target::Coq) => report.coq = Some(path),
                (Ok(path), _) => report.lean = Some(path),
                (Err(message), _) => report.error = Some(message),
            }
        }
        if let (Ok(Some(path)), Some(error)) = (save("rejected", &self.rejected), &mut report.error)
        {
            *error += &format!("; it is kept in {path}");
        }
    }

    fn print(&self, json: bool) {
        let report = &self.report;
        if json {
            terminal::print_json(report);
        } else if report.goal.is_some() {
            terminal::print(&report.for_a_person());
        }
        match (&self.diagnostic, &report.error, &report.goal) {
            (Some(diagnostic), _, _) => terminal::print_diagnostic(diagnostic),
            (None, Some(error), Some(goal)) => {
                terminal::complain(&format!("{}: {goal}: {error}", report.file));
            }
            (None, Some(error), None) => terminal::complain(error),
            (None, None, _) => {}
        }
    }
}
