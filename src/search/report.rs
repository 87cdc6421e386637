//! What an unsuccessful search tells the user.

use super::agenda::Search;
use super::{Reason, Stuck};
use crate::conjecture::Lab;
use crate::logic::{Origin, Statement, Syntax};
use crate::print;

impl Search {
    pub(super) fn report(&self, lab: &Lab, reason: Reason, syntax: Syntax) -> Stuck {
        let program = &lab.theory.program;
        let obstacles = &self.board.conjectures[self.root.index()].obstacles;
        let subgoal = obstacles
            .iter()
            .min_by_key(|obstacle| (obstacle.whole, obstacle.penalty))
            .map(|obstacle| {
                let statement =
                    self.board.subgoals[obstacle.subgoal.index()].subgoal.statement(program);
                print::statement(program, syntax, &statement)
            });
        let statements = self
            .open
            .iter()
            .filter(|&&id| id != self.root)
            .map(|id| &self.board.conjectures[id.index()].statement);
        // A conjecture about a synthesized function could not be pasted back into the query.
        let is_plain = |statement: &&std::sync::Arc<Statement>| {
            let functions = lab.theory.functions_in(statement.terms());
            functions.iter().all(|&fun| program[fun].origin != Origin::Synthesized)
        };
        let conjectures = statements
            .filter(is_plain)
            .take(5)
            .map(|statement| print::statement(program, syntax, statement));
        Stuck { reason, subgoal, conjectures: conjectures.collect() }
    }
}
