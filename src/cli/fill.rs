//! `equicert fill`. Jobs fill files; one place names, writes and prints, in the order of the files.

use std::collections::HashSet;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use equicert::{FillAnswer, FillError, FillVerdict, FilledFile};

use super::arguments::Fill;
use super::jobs::{self, Emit};
use super::outputs::{self, Folder};
use super::progress::Tally;
use super::report::{Report, Status};
use super::{Exit, confined, inputs, prove, terminal};

/// A file to fill.
struct Source {
    path: PathBuf,
    contents: Vec<u8>,
    /// Where its result goes.
    destination: PathBuf,
}

/// What a run has written and said so far.
struct Run<'a> {
    arguments: &'a Fill,
    folder: Folder,
    tally: Tally,
    exit: Exit,
    statements: usize,
}

pub fn run(arguments: &Fill) -> Exit {
    let (sources, faults) = read_sources(arguments);
    let tally = Tally::with_bar(sources.len());
    let show_progress = tally.announcer();
    let folder = Folder::new(&arguments.out);
    let mut run = Run { arguments, folder, tally, exit: Exit::Success, statements: 0 };
    faults.into_iter().for_each(|(file, message)| run.fail(file, message));

    let paths: Vec<&Path> = sources.iter().map(|source| source.path.as_path()).collect();
    let cores = || std::thread::available_parallelism().ok();
    let jobs = confined::jobs(arguments.jobs.or_else(cores).map_or(1, NonZeroUsize::get));
    let mut options = arguments.options();
    let groups = equicert::fill_groups(&paths, &options).unwrap_or_else(|error| {
        terminal::complain(&error.to_string());
        run.exit = Exit::Error;
        Vec::new()
    });
    confined::limit_memory(&mut options.search, jobs.min(groups.len()));
    options.search.threads = jobs / jobs.min(groups.len()).max(1);
    prove::catch_interrupts(&options.search.interrupt);
    let interrupted = || options.search.interrupt.load(Ordering::Relaxed);

    let work = |group: &Vec<usize>, emit: Emit<(usize, Result<FilledFile, FillError>)>| {
        let files: Vec<&Path> = group.iter().map(|&file| paths[file]).collect();
        let announce = |file: &Path, theorem: &str, line| {
            show_progress(format!("{}:{line} {theorem}", file.display()));
        };
        let receive = |position: usize, result| emit((group[position], result));
        if let Err(error) = equicert::fill(&files, &options, announce, receive) {
            emit((group[0], Err(error)));
        }
    };
    jobs::in_order(&groups, jobs, work, &mut |(file, result)| run.finish(&sources[file], result));
    if let Some(name) = &arguments.only
        && run.statements == 0
        && run.exit == Exit::Success
        && !interrupted()
    {
        terminal::complain(&format!("no admitted theorem is called {name}"));
        run.exit = Exit::Error;
    }
    run.tally.finish(arguments.json, interrupted());
    if interrupted() { Exit::Interrupted } else { run.exit }
}

/// The files that the arguments name, and a message for each that cannot be filled.
fn read_sources(arguments: &Fill) -> (Vec<Source>, Vec<(String, String)>) {
    let (mut sources, mut faults) = (Vec::new(), Vec::new());
    let (mut seen, mut destinations) = (HashSet::new(), HashSet::new());
    let out = fs::canonicalize(&arguments.out).ok();
    for argument in &arguments.files {
        for input in inputs::expand(std::slice::from_ref(argument), &["v"]) {
            let name = input.name();
            let path = input.path().to_owned();
            let real = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
            let below = path.strip_prefix(argument).ok().filter(|_| path != *argument);
            let is_earlier_result = below.is_some()
                && out.as_ref().is_some_and(|out| {
                    real.starts_with(out)
                        && !fs::canonicalize(argument).is_ok_and(|top| top.starts_with(out))
                });
            if is_earlier_result || !seen.insert(real.clone()) {
                continue;
            }
            let file_name = Path::new(path.file_name().unwrap_or_default());
            let destination = match arguments.in_place {
                true => real.clone(),
                false => arguments.out.join(below.unwrap_or(file_name)),
            };
            let contents = if input.is_standard_input() {
                Err("fill takes files, not the standard input".into())
            } else if !destinations.insert(destination.clone()) {
                Err(format!("{name}: another file's result goes to {}", destination.display()))
            } else if !arguments.in_place && fs::canonicalize(&destination).is_ok_and(|d| d == real)
            {
                Err(format!("{name}: the result would replace it, which needs --in-place"))
            } else {
                input.read()
            };
            match contents {
                Ok(contents) => sources.push(Source { path, contents, destination }),
                Err(message) => faults.push((name, message)),
            }
        }
    }
    (sources, faults)
}

impl Run<'_> {
    fn finish(&mut self, source: &Source, result: Result<FilledFile, FillError>) {
        let file = source.path.to_string_lossy().into_owned();
        let written = result.map_err(|error| format!("{file}: {error}")).and_then(|filled| {
            self.write(source, &filled.contents)?;
            Ok(filled.statements)
        });
        match written {
            Ok(statements) => statements.into_iter().for_each(|it| self.answer(source, it)),
            Err(message) => self.fail(file, message),
        }
        self.tally.file_done();
    }

    fn write(&self, source: &Source, contents: &[u8]) -> Result<(), String> {
        let destination = &source.destination;
        let failed = |error| format!("cannot write {}: {error}", destination.display());
        if !self.arguments.in_place {
            destination.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
            return outputs::write_whole(destination, contents);
        }
        if fs::read(destination).map_err(failed)? != source.contents {
            return Err(format!("{}: it changed during the run", source.path.display()));
        }
        outputs::write_whole(destination, contents)
    }

    fn answer(&mut self, source: &Source, answer: FillAnswer) {
        self.statements += 1;
        let stem = source.path.file_stem().unwrap_or_default().to_string_lossy();
        let name = self.folder.claim(&format!("{stem}_{}", answer.name));
        let mut report = Report::from(&answer);
        report.file = source.path.to_string_lossy().into();
        if matches!(answer.verdict, FillVerdict::Proved { .. }) {
            report.coq = Some(source.destination.to_string_lossy().into());
        }
        for (extension, text, path) in [
            ("smt2", &answer.query, &mut report.query),
            ("cert", &answer.certificate, &mut report.certificate),
        ] {
            match text.as_ref().map(|text| self.folder.save(&name, extension, text)).transpose() {
                Ok(saved) => *path = saved,
                Err(message) => report.error = Some(message),
            }
        }
        self.report(&report);
    }

    fn fail(&mut self, file: String, message: String) {
        let status = Status::Error;
        self.report(&Report { file, status, error: Some(message), ..Report::default() });
    }

    fn report(&mut self, report: &Report) {
        self.exit = self.exit.max(report.exit());
        self.tally.goal(report, || {
            if self.arguments.json {
                terminal::print_json(report);
            } else if report.goal.is_some() {
                terminal::print(&report.for_a_person());
            }
            // Coq's own message has several lines.
            let mut lines = report.error.iter().flat_map(|error| error.lines());
            lines.next().into_iter().for_each(terminal::complain);
            lines.for_each(|line| terminal::print_diagnostic(&equicert_kernel::printable(line)));
        });
    }
}
