//! The proof assistants, and running them on an export for `--verify`.

use std::process::{Command, Output, Stdio};
use std::{fs, io};

use equicert::Target;

pub struct Assistant {
    pub target: Target,
    pub extension: &'static str,
    /// The command lines that check a file. The first whose program is installed is used.
    commands: &'static [&'static [&'static str]],
    /// Whether what it printed of a file that compiled shows a complete proof.
    is_closed: fn(&str) -> bool,
}

pub const COQ: Assistant = Assistant {
    target: Target::Coq,
    extension: "v",
    commands: &[&["coqc", "-q"], &["rocq", "compile", "-q"]],
    is_closed: |said| said.contains("Closed under the global context"),
};

pub const LEAN: Assistant = Assistant {
    target: Target::Lean,
    extension: "lean",
    commands: &[&["lean"]],
    is_closed: |said| said.contains("axioms") && !said.contains("sorryAx"),
};

impl Assistant {
    /// Fails if its checker is not installed.
    pub fn require(&self) -> Result<(), String> {
        self.run(|command| command.arg("--version")).map(drop)
    }

    /// Checks a copy in a folder of its own, so that nothing is left beside the export.
    pub fn verify(&self, text: &str) -> Result<(), String> {
        let failed = |error: io::Error| format!("cannot write a copy to verify: {error}");
        let (folder, name) =
            (tempfile::tempdir().map_err(failed)?, format!("goal.{}", self.extension));
        fs::write(folder.path().join(&name), text).map_err(failed)?;
        let output = self.run(|command| command.arg(&name).current_dir(folder.path()))?;
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if output.status.success() && (self.is_closed)(&said) {
            return Ok(());
        }
        let said = said.split_whitespace().collect::<Vec<_>>().join(" ");
        Err(format!("{} rejected the export ({}): {said}", self.commands[0][0], output.status))
    }

    fn run(&self, complete: impl Fn(&mut Command) -> &mut Command) -> Result<Output, String> {
        for words in self.commands {
            match complete(Command::new(words[0]).args(&words[1..])).stdin(Stdio::null()).output() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                ran => return ran.map_err(|error| format!("cannot run {}: {error}", words[0])),
            }
        }
        Err(format!("--verify needs {}, which is not on PATH", self.commands[0][0]))
    }
}
