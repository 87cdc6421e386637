//! `equicert smt`: the library's solver on a file or the standard input.

use std::io::{self, ErrorKind};
use std::path::Path;

use equicert::Evidence;

use super::arguments::Smt;
use super::inputs::Input;
use super::outputs::Folder;
use super::{Exit, terminal};

pub fn run(arguments: &Smt) -> Exit {
    let input = Input::file(arguments.script.as_deref().unwrap_or(Path::new("-")));
    let mut folder = arguments.out.as_deref().map(Folder::new);
    let mut exit = Exit::Success;
    let save = |check: usize, evidence: &Evidence| {
        let Some(folder) = &mut folder else { return };
        let stem = if check == 1 { input.stem() } else { format!("{}_{check}", input.stem()) };
        let name = folder.claim(&stem);
        if let Err(message) = folder.save(&name, "cert", evidence.text()) {
            terminal::complain(&message);
            exit = Exit::Error;
        }
    };
    let options = arguments.options();
    let session =
        input.open().and_then(|script| equicert::answer_smt(script, io::stdout(), &options, save));
    match session {
        Ok(()) => exit,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Exit::Error,
        Err(error) => {
            terminal::complain(&format!("{}: {error}", input.name()));
            Exit::Error
        }
    }
}
