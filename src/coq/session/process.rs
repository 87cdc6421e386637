//! The pipes to a running `coqtop -emacs`, which ends each answer with a prompt.

use std::io::{self, PipeReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Launch, SessionError};

const PROMPT_START: &str = "<prompt>";
const PROMPT_END: &str = "</prompt>";

/// A state of Coq, as a prompt shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub id: u64,
    pub is_proving: bool,
}

/// What Coq printed up to a prompt, and the state that the prompt names.
pub(super) struct Answer {
    pub text: String,
    pub state: State,
}

enum Event {
    Answer(Answer),
    /// The output ended, after this text.
    Exit(String),
}

/// Threads do the reading and the writing, so that neither can block the caller.
pub(super) struct Process {
    child: Child,
    input: Sender<String>,
    events: Receiver<Event>,
}

impl Process {
    /// A process that has greeted within `limit`, and its first state.
    pub fn start(launch: &Launch, limit: Duration) -> Result<(Self, State), SessionError> {
        let process = Self::spawn(launch).map_err(|source| SessionError::Start {
            program: launch.program.display().to_string(),
            source,
        })?;
        let greeting = process.receive(limit)?.ok_or(SessionError::Unresponsive)?;
        Ok((process, greeting.state))
    }

    fn spawn(launch: &Launch) -> io::Result<Self> {
        // Prompts go to stderr and answers to stdout. One pipe keeps them in order.
        let (output, writer) = io::pipe()?;
        let mut command = launch.command();
        command.args(["-q", "-emacs"]);
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let mut child = command.spawn()?;
        let stdin = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let (input, lines) = mpsc::channel();
        let (sender, events) = mpsc::channel();
        let process = Self { child, input, events };
        thread::Builder::new().spawn(move || write_lines(stdin, &lines))?;
        thread::Builder::new().spawn(move || read_answers(output, &sender))?;
        Ok(process)
    }

    /// A failure to write shows in the next [`Self::receive`].
    pub fn send(&self, sentence: &str) {
        let _ = self.input.send(format!("{sentence}\n"));
    }

    /// The next answer, unless it takes longer than `limit`.
    pub fn receive(&self, limit: Duration) -> Result<Option<Answer>, SessionError> {
        match self.events.recv_timeout(limit) {
            Ok(Event::Answer(answer)) => Ok(Some(answer)),
            Ok(Event::Exit(text)) => Err(SessionError::Exited(text.trim().to_owned())),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(SessionError::Exited(String::new())),
        }
    }

    /// Drops answers up to the first that contains `word`, unless that takes longer than `limit`.
    pub fn skip_to(&self, word: &str, limit: Duration) -> Result<Option<Answer>, SessionError> {
        let start = Instant::now();
        loop {
            match self.receive(limit.saturating_sub(start.elapsed()))? {
                Some(answer) if !answer.text.contains(word) => {}
                found => return Ok(found),
            }
        }
    }

    /// Makes Coq give up its sentence. The standard library can send no signal but `SIGKILL`.
    pub fn interrupt(&self) {
        let kill = format!("kill -INT {}", self.child.id());
        let _ = Command::new("sh").args(["-c", &kill]).output();
    }

    pub fn kill(&mut self) {
        let _ = self.child.kill();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}

fn write_lines(mut stdin: ChildStdin, lines: &Receiver<String>) {
    let _ = lines.iter().try_for_each(|line| stdin.write_all(line.as_bytes()));
}

fn read_answers(output: PipeReader, events: &Sender<Event>) {
    let mut pending = Vec::new();
    for byte in io::BufReader::new(output).bytes().map_while(Result::ok) {
        pending.push(byte);
        if byte != b'>' || !pending.ends_with(PROMPT_END.as_bytes()) {
            continue;
        }
        if let Some(answer) = parse_answer(&String::from_utf8_lossy(&pending)) {
            pending.clear();
            let _ = events.send(Event::Answer(answer));
        }
    }
    let _ = events.send(Event::Exit(String::from_utf8_lossy(&pending).into_owned()));
}

/// A prompt reads `<prompt>name < 12 |name| 0 < </prompt>`, where 12 is the state and `name` the open proof.
fn parse_answer(output: &str) -> Option<Answer> {
    let (text, prompt) = output.rsplit_once(PROMPT_START)?;
    let mut words = prompt.split_whitespace().skip(2);
    let id = words.next()?.parse().ok()?;
    let is_proving = words.next()? != "||";
    Some(Answer { text: text.to_owned(), state: State { id, is_proving } })
}
