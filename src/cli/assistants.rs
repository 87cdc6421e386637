//! The proof assistants, and running them on an export for `--verify`.

use std::process::{Command, Output, Stdio};
use std::{fs, io};

use equicert::{Certificate, Target};

const COQ_CLOSED: &str = "Closed under the global context";

pub struct Assistant {
    pub target: Target,
    pub extension: &'static str,
    /// The command lines that check a file. The first whose program is installed is used.
    commands: &'static [&'static [&'static str]],
    /// The axioms of its library that the export of a certificate is meant to rest on.
    pub axioms: fn(&Certificate) -> Vec<String>,
    /// Whether what it printed of a file that compiled shows a complete proof from these axioms.
    is_complete: fn(&str, &[String]) -> bool,
}

pub const COQ: Assistant = Assistant {
    target: Target::Coq,
    extension: "v",
    commands: &[&["coqc", "-q"], &["rocq", "compile", "-q"]],
    axioms: equicert_export::coq_axioms,
    is_complete: coq_rests_on,
};

pub const LEAN: Assistant = Assistant {
    target: Target::Lean,
    extension: "lean",
    commands: &[&["lean"]],
    axioms: |_| Vec::new(),
    is_complete: |said, _| said.contains("axioms") && !said.contains("sorryAx"),
};

/// Whether the answers to `Print Assumptions` name just these axioms.
fn coq_rests_on(said: &str, axioms: &[String]) -> bool {
    let Some((_, listed)) = said.split_once("Axioms:") else {
        return axioms.is_empty() && said.contains(COQ_CLOSED);
    };
    // A name starts its line, and the rest of a long type is indented or starts with its colon.
    let is_entry = |line: &&str| {
        !line.starts_with([' ', '\t', ':']) && !["Axioms:", COQ_CLOSED].contains(&line.trim_end())
    };
    let entries = listed.lines().filter(is_entry);
    let printed: Vec<&str> = entries.filter_map(|line| line.split_whitespace().next()).collect();
    // Coq leaves out as much of a name's path as it can.
    let names = |name: &str, axiom: &str| axiom == name || axiom.ends_with(&format!(".{name}"));
    !axioms.is_empty()
        && printed.iter().all(|name| axioms.iter().any(|axiom| names(name, axiom)))
        && axioms.iter().all(|axiom| printed.iter().any(|name| names(name, axiom)))
}

impl Assistant {
    /// Fails if its checker is not installed.
    pub fn require(&self) -> Result<(), String> {
        self.run(|command| command.arg("--version")).map(drop)
    }

    /// Checks a copy in a folder of its own, so that nothing is left beside the export.
    pub fn verify(&self, text: &str, axioms: &[String]) -> Result<(), String> {
        let failed = |error: io::Error| format!("cannot write a copy to verify: {error}");
        let (folder, name) =
            (tempfile::tempdir().map_err(failed)?, format!("goal.{}", self.extension));
        fs::write(folder.path().join(&name), text).map_err(failed)?;
        let output = self.run(|command| command.arg(&name).current_dir(folder.path()))?;
        let answers = String::from_utf8_lossy(&output.stdout);
        let said = format!("{}{answers}", String::from_utf8_lossy(&output.stderr));
        if output.status.success() && (self.is_complete)(&said, axioms) {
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

#[test]
fn coq_must_name_the_expected_axioms_and_no_other() {
    let expected = ["Library.choice".to_owned(), "Library.classic".to_owned()];
    let both = "Axioms:\nchoice\n  : forall A : Type,\n    A\nLibrary.classic : forall P, P\n";
    assert!(coq_rests_on(both, &expected));
    assert!(!coq_rests_on(both, &expected[..1]));
    assert!(!coq_rests_on(&format!("{both}hole : False\n"), &expected));
    assert!(!coq_rests_on("Axioms:\nchoice : A\n", &expected));
    assert!(!coq_rests_on(COQ_CLOSED, &expected));
    assert!(!coq_rests_on(&format!("{COQ_CLOSED}\n{both}"), &[]));
    assert!(coq_rests_on(COQ_CLOSED, &[]));
}
