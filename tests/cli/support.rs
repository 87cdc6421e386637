//! A scratch folder to run the binary in, and small queries of each kind.

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;

pub const TRUE: &str = "Inductive Nat = zero | succ Nat;
Let plus a b = match a with | zero -> b | succ n -> succ (plus n b) end;
Theorem plus_zero : forall n. plus n zero = n;
";

/// False, but only at numbers of sixteen digits, which no search here reaches.
pub const OUT_OF_REACH: &str = "(assert (not (forall ((x Int) (y Int) (z Int))
  (not (= (+ (* x x x) (* y y y) (* z z z)) 33)))))
(check-sat)";

pub struct Scratch(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every entry of a folder, hidden ones too, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Run {
        self.start(Command::new(env!("CARGO_BIN_EXE_equicert")), input, arguments)
    }

    /// Runs with only the folder `bin` on `PATH`.
    pub fn run_with_own_tools(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_equicert"));
        command.env("PATH", self.path("bin"));
        self.start(command, "", arguments)
    }

    fn start(&self, mut command: Command, input: &str, arguments: &str) -> Run {
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        let output = command.write_stdin(input).output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    pub fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each line of JSON.
    pub fn column(&self, field: &str) -> Vec<String> {
        self.lines().iter().map(|line| line[field].as_str().unwrap_or("").into()).collect()
    }
}
