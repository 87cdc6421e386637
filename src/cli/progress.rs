//! How far a run has got: a bar while it lasts, and a summary at its end.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::report::{Report, Status};
use super::terminal;

const REDRAW_INTERVAL: Duration = Duration::from_millis(250);
const WORDS: [&str; 5] = ["proved", "refuted", "unknown", "unsupported", "failed"];

pub struct Tally {
    /// Only on a terminal.
    bar: Option<ProgressBar>,
    counts: [usize; WORDS.len()],
    reused: usize,
    start: Instant,
}

impl Tally {
    pub fn new(files: usize) -> Tally {
        Tally::start(files, files > 1)
    }

    /// With a bar even for one file.
    pub fn with_bar(files: usize) -> Tally {
        Tally::start(files, true)
    }

    fn start(files: usize, wants_bar: bool) -> Tally {
        let bar = (wants_bar && io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template(
                "{bar:30} {pos}/{len} files, {elapsed}  {msg} {prefix}",
            );
            let bar = ProgressBar::new(files as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(REDRAW_INTERVAL);
            bar
        });
        Tally { bar, counts: [0; WORDS.len()], reused: 0, start: Instant::now() }
    }

    /// Counts a goal, and keeps the bar out of the way while it is printed.
    pub fn goal(&mut self, report: &Report, print: impl FnOnce()) {
        let status = if report.error.is_some() { Status::Error } else { report.status };
        self.counts[status as usize] += 1;
        self.reused += usize::from(report.reused);
        let Some(bar) = &self.bar else { return print() };
        bar.suspend(print);
        bar.set_message(self.counted());
    }

    /// A function that shows on the bar what is in hand.
    pub fn announcer(&self) -> impl Fn(String) + Sync + use<> {
        let bar = self.bar.clone();
        move |text| bar.iter().for_each(|bar| bar.set_prefix(equicert_kernel::printable(&text)))
    }

    pub fn file_done(&self) {
        self.bar.iter().for_each(|bar| bar.inc(1));
    }

    /// Beside JSON, the summary goes to the standard error, and only if a person is there to see it.
    pub fn finish(self, json: bool, interrupted: bool) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
        let goals: usize = self.counts.iter().sum();
        let mut summary =
            format!("{} in {:.2} s", self.counted(), self.start.elapsed().as_secs_f64());
        if self.reused > 0 {
            summary += &format!(", {} from earlier certificates", self.reused);
        }
        if interrupted {
            terminal::print_diagnostic(&format!("interrupted: {summary}"));
        } else if goals > 1 && !json {
            terminal::print(&format!("\n{summary}\n"));
        } else if goals > 1 && io::stderr().is_terminal() {
            terminal::print_diagnostic(&summary);
        }
    }

    fn counted(&self) -> String {
        let shown =
            self.counts.iter().zip(WORDS).filter(|(count, word)| **count > 0 || *word == WORDS[0]);
        shown.map(|(count, word)| format!("{count} {word}")).collect::<Vec<_>>().join(", ")
    }
}
