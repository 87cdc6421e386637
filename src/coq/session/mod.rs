//! A dialogue with one live Coq.

mod process;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, io};

use self::process::{Answer, Process, State};
use super::sentences;

/// How long a sentence may take until [`Session::set_limit`] is called.
const DEFAULT_LIMIT: Duration = Duration::from_secs(600);
/// How long Coq may take to start, or over a sentence that computes nothing.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long Coq is given to heed an interrupt, and how many it is sent before it is restarted.
const INTERRUPT_WAIT: Duration = Duration::from_secs(1);
const INTERRUPTS: usize = 3;

const PRINT_EVERYTHING: [&str; 4] = [
    "Set Printing All.",
    "Set Printing Width 1000000.",
    "Set Printing Depth 1000000.",
    "Set Printing Primitive Projection Parameters.",
];
/// The commands that only look something up.
const LOOKUPS: [&str; 6] = ["About", "Check", "Locate", "Print", "Search", "Show"];

/// How to run one of Coq's programs.
#[derive(Clone, Debug)]
pub(crate) struct Launch {
    pub program: PathBuf,
    pub flags: Vec<OsString>,
    /// The working directory, where `lia` leaves its cache.
    pub folder: PathBuf,
}

impl Launch {
    /// The process gets a group of its own, so that Ctrl-C at the terminal does not reach it.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.flags).current_dir(&self.folder);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
    }
}

/// Why the dialogue cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SessionError {
    #[error("cannot run {program}: {source}")]
    Start { program: String, source: io::Error },
    #[error("Coq stopped. {0}")]
    Exited(String),
    #[error("Coq does not answer")]
    Unresponsive,
    #[error("Coq cannot go back to an earlier state. {0}")]
    Backtrack(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    /// What the sentences printed, without warnings. Only `Show` prints goals.
    Accepted(String),
    /// Coq's error. A sentence that runs out of time, or crashes Coq, is refused too.
    Refused(String),
}

impl Reply {
    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted(_))
    }

    /// What was printed, unless a sentence was refused.
    pub fn accepted(self) -> Option<String> {
        match self {
            Self::Accepted(text) => Some(text),
            Self::Refused(_) => None,
        }
    }
}

/// A state to come back to. Going back to an earlier one makes it invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(usize);

/// A sentence that Coq accepted, and the state that it was in before.
struct Step {
    before: State,
    sentence: String,
}

pub(crate) struct Session {
    launch: Launch,
    process: Process,
    limit: Duration,
    /// The state that Coq is in.
    state: State,
    /// What led to that state. A [`Mark`] is a length of this, so that it outlasts a restart.
    history: Vec<Step>,
    /// The state that the caller is in, while Coq is ahead of it by [`PRINT_EVERYTHING`] and
    /// lookups. These are undone only when need be, since questions come in runs.
    before_questions: Option<Mark>,
    /// How many times Coq was interrupted.
    interrupts: usize,
    is_traced: bool,
}

impl Session {
    pub fn start(launch: &Launch) -> Result<Self, SessionError> {
        let (process, state) = Process::start(launch, PATIENCE)?;
        let mut session = Self {
            launch: launch.clone(),
            process,
            limit: DEFAULT_LIMIT,
            state,
            history: Vec::new(),
            before_questions: None,
            interrupts: 0,
            is_traced: cfg!(debug_assertions) && env::var_os("EQUICERT_FILL_TRACE").is_some(),
        };
        // Printing the goals would take longer than most tactics.
        session.step("Set Silent.", PATIENCE)?;
        Ok(session)
    }

    /// A session that has run `source`.
    #[cfg(test)]
    pub fn for_test(source: &str) -> Self {
        let launch = Launch { program: "coqtop".into(), flags: vec![], folder: env::temp_dir() };
        let mut session = Self::start(&launch).expect("Coq starts");
        let reply = session.run(source).expect("Coq answers");
        assert!(reply.is_accepted(), "{reply:?}");
        session
    }

    /// Sets the time that each sentence may take.
    pub fn set_limit(&mut self, limit: Duration) {
        self.limit = limit;
    }

    pub fn limit(&self) -> Duration {
        self.limit
    }

    pub fn mark(&self) -> Mark {
        self.before_questions.unwrap_or(self.here())
    }

    pub fn back_to(&mut self, mark: Mark) -> Result<(), SessionError> {
        self.before_questions = None;
        self.rewind(mark)
    }

    /// Runs all of the sentences or, if one is refused, none.
    pub fn run(&mut self, sentences: &str) -> Result<Reply, SessionError> {
        self.back_to(self.mark())?;
        self.steps(sentences, self.limit)
    }

    /// Runs sentences under `Set Printing All`, and leaves no trace of them.
    pub fn ask(&mut self, query: &str) -> Result<Reply, SessionError> {
        if self.before_questions.is_none() {
            self.before_questions = Some(self.here());
            for setting in PRINT_EVERYTHING {
                self.step(setting, PATIENCE)?;
            }
        }
        if sentences::split(query).into_iter().all(|range| is_lookup(&query[range])) {
            return self.steps(query, PATIENCE);
        }
        let start = self.here();
        let reply = self.steps(query, self.limit)?;
        self.rewind(start)?;
        Ok(reply)
    }

    /// The number of goals in focus.
    pub fn open_goals(&mut self) -> Result<usize, SessionError> {
        let shown = self.step("Show.", PATIENCE)?.accepted().unwrap_or_default();
        Ok(shown.split_whitespace().next().and_then(|count| count.parse().ok()).unwrap_or(0))
    }

    fn here(&self) -> Mark {
        Mark(self.history.len())
    }

    fn steps(&mut self, source: &str, limit: Duration) -> Result<Reply, SessionError> {
        let start = self.here();
        let mut printed = Vec::new();
        for range in sentences::split(source) {
            match self.step(&source[range], limit)? {
                Reply::Accepted(text) if text.is_empty() => {}
                Reply::Accepted(text) => printed.push(text),
                refusal @ Reply::Refused(_) => {
                    self.rewind(start)?;
                    return Ok(refusal);
                }
            }
        }
        Ok(Reply::Accepted(printed.join("\n")))
    }

    /// Runs one sentence. Coq has accepted it if it is in another state afterwards.
    fn step(&mut self, sentence: &str, limit: Duration) -> Result<Reply, SessionError> {
        if !sentences::is_finished(sentence) {
            return Ok(Reply::Refused("Syntax error: the sentence does not end.".to_owned()));
        }
        // After this mistake, some versions of Coq would drop all input up to the next period.
        if !self.state.is_proving && !sentence.ends_with('.') {
            return Ok(Reply::Refused(
                "Syntax error: a bullet or a brace outside a proof.".to_owned(),
            ));
        }
        // Right after `BackTo`, Rocq 9 shows the goals of the state that it left. Any other
        // command brings it up to date.
        let is_show = sentence.starts_with("Show");
        if is_show {
            self.step("Locate goals.", PATIENCE)?;
        }
        let before = self.state;
        let text = match self.exchange(sentence, limit) {
            Ok(Some(text)) => text,
            Ok(None) => {
                // A signal that comes between two sentences can end Coq.
                if self.interrupt().and_then(|()| self.enter(before)).is_err() {
                    self.restart()?;
                }
                return Ok(Reply::Refused("Timeout!".to_owned()));
            }
            Err(crash) => {
                self.restart()?;
                return Ok(Reply::Refused(crash.to_string()));
            }
        };
        if self.state != before {
            self.history.push(Step { before, sentence: sentence.to_owned() });
            return Ok(Reply::Accepted(text));
        }
        // In Rocq 9, showing the goals makes no new state.
        if is_show && !text.contains("Error:") {
            return Ok(Reply::Accepted(text));
        }
        let error = text.split_once("Error:").map_or(text.as_str(), |(_, error)| error);
        Ok(Reply::Refused(error.trim().to_owned()))
    }

    fn rewind(&mut self, mark: Mark) -> Result<(), SessionError> {
        let Some(&Step { before, .. }) = self.history.get(mark.0) else { return Ok(()) };
        self.history.truncate(mark.0);
        self.enter(before).or_else(|_| self.restart())
    }

    /// Takes Coq back to an earlier state.
    fn enter(&mut self, state: State) -> Result<(), SessionError> {
        if self.state == state {
            return Ok(());
        }
        let text = self.exchange(&format!("BackTo {}.", state.id), PATIENCE)?;
        let text = text.ok_or(SessionError::Unresponsive)?;
        if self.state == state { Ok(()) } else { Err(SessionError::Backtrack(text)) }
    }

    /// Runs the history again in a new process.
    fn restart(&mut self) -> Result<(), SessionError> {
        self.process.kill();
        (self.process, self.state) = Process::start(&self.launch, PATIENCE)?;
        for index in 0..self.history.len() {
            let before = self.state;
            self.history[index].before = before;
            let sentence = self.history[index].sentence.clone();
            let text = self.exchange(&sentence, DEFAULT_LIMIT)?;
            if self.state == before {
                self.process.kill();
                return Err(text.map_or(SessionError::Unresponsive, SessionError::Backtrack));
            }
        }
        Ok(())
    }

    /// What Coq prints for a sentence, if it answers in time.
    fn exchange(
        &mut self,
        sentence: &str,
        limit: Duration,
    ) -> Result<Option<String>, SessionError> {
        let start = Instant::now();
        self.process.send(sentence);
        let text = self.process.receive(limit)?.map(|Answer { text, state }| {
            self.state = state;
            without_markup(&text)
        });
        if self.is_traced {
            let shown = text.as_deref().unwrap_or("(out of time)");
            eprintln!("coq< {sentence}\ncoq> [{}, {:.1?}] {shown}", self.state.id, start.elapsed());
        }
        Ok(text)
    }

    /// Stops the running sentence. The signal may come just after its end and cause a prompt of
    /// its own, so answers are dropped up to the one to a question that was never asked before.
    fn interrupt(&mut self) -> Result<(), SessionError> {
        for _ in 0..INTERRUPTS {
            self.interrupts += 1;
            let word = format!("interrupt_{}_done", self.interrupts);
            self.process.interrupt();
            if self.process.receive(INTERRUPT_WAIT)?.is_none() {
                continue;
            }
            self.process.send(&format!("Locate {word}."));
            if let Some(answer) = self.process.skip_to(&word, INTERRUPT_WAIT)? {
                self.state = answer.state;
                return Ok(());
            }
        }
        Err(SessionError::Unresponsive)
    }
}

fn is_lookup(sentence: &str) -> bool {
    sentence.split([' ', '.']).next().is_some_and(|command| LOOKUPS.contains(&command))
}

/// Drops warnings, the tags of `-emacs`, and the echo of the input that comes before an error.
fn without_markup(output: &str) -> String {
    let mut kept = String::new();
    let mut rest = output;
    while let Some((before, warning)) = rest.split_once("<warning>") {
        kept.push_str(before);
        rest = warning.split_once("</warning>").map_or("", |(_, after)| after);
    }
    kept.push_str(rest);
    let kept = kept.replace("<infomsg>", "").replace("</infomsg>", "");
    let is_echo = |line: &str| line.starts_with("Toplevel input, ") || line.starts_with("> ");
    let lines: Vec<&str> = kept.lines().filter(|line| !is_echo(line)).collect();
    lines.join("\n").trim().to_owned()
}
