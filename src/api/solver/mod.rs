//! A solver in the sense of the SMT-LIB standard, which answers each command as it arrives.
//!
//! The session keeps the text of the commands in scope ([`stack`]). Each check hands that text to
//! the ordinary reader and prover ([`check`]), so a script means here what it means as a query.

mod check;
mod evaluate;
mod input;
mod model;
mod response;
mod session;
mod settings;
mod show;
mod stack;
mod syntax;
mod value;

use std::io::{self, BufRead, Write};

use super::{Evidence, on_stack};
use crate::search::{Options, search_stack_bytes};
use input::Commands;
use session::Session;

/// Answers the SMT-LIB commands of `input` on `output`, until `(exit)` or the end of the input.
///
/// Each response is flushed before the next command is read. A wrong command is answered with
/// `(error ...)`, and is no failure of this function. For each `sat` and `unsat`, `settled` first
/// gets the number of the check, from 1, and its certificate.
///
/// ```
/// let script = "(declare-const n Int) (assert (= (+ n n) 6)) (check-sat) (get-value (n))";
/// let mut output = Vec::new();
/// equicert::answer_smt(script.as_bytes(), &mut output, &Default::default(), |_, _| {})?;
/// assert_eq!(output, b"sat\n((n 3))\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn answer_smt(
    input: impl BufRead + Send,
    mut output: impl Write + Send,
    options: &Options,
    mut settled: impl FnMut(usize, &Evidence) + Send,
) -> io::Result<()> {
    let converse = || {
        let mut commands = Commands::new(input);
        let mut session = Session::new(options, &mut settled);
        while !session.has_ended()
            && let Some(command) = commands.next_command()?
        {
            if let Some(response) = session.respond(&command) {
                output.write_all((response + "\n").as_bytes())?;
                output.flush()?;
            }
        }
        Ok(())
    };
    on_stack(search_stack_bytes(), converse).map_err(|error| io::Error::other(error.to_string()))?
}
