//! Terms and statements on one line, in the language of the query.

mod eq;
mod smt;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Program, Statement, Syntax, Term, VarId};
use crate::read::{is_eq_identifier, is_smt_symbol};

/// Subterms after this many are shown as `...`.
const MOST_NODES: usize = 600;
/// A longer text is cut, and ends in `...`.
const MOST_BYTES: usize = 8000;

pub(crate) fn term(program: &Program, syntax: Syntax, term: Term) -> String {
    let mut printer = Printer::new(program, syntax);
    match syntax {
        Syntax::Eq => printer.eq_term(term, eq::Level::Open),
        Syntax::SmtLib => printer.smt_term(term),
    }
    printer.finish()
}

/// The statement as a formula, without the `Lemma` or `assert` around it.
pub(crate) fn statement(program: &Program, syntax: Syntax, statement: &Statement) -> String {
    let mut printer = Printer::new(program, syntax);
    match syntax {
        Syntax::Eq => printer.eq_statement(statement),
        Syntax::SmtLib => printer.smt_statement(statement),
    }
    printer.finish()
}

struct Printer<'p> {
    program: &'p Program,
    syntax: Syntax,
    out: String,
    nodes_left: usize,
    /// The names of constructors and functions, which no variable may hide.
    globals: FxHashSet<&'p str>,
    locals: FxHashSet<String>,
    shown: FxHashMap<VarId, String>,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, syntax: Syntax) -> Self {
        let ctors = program.sort_ids().flat_map(|sort| program.ctors_of(sort));
        let functions = program.function_ids().map(|fun| program[fun].name.as_str());
        let operators = ["not", "and", "or", "ite", "div", "mod"];
        let globals =
            ctors.map(|&ctor| program[ctor].name.as_str()).chain(functions).chain(operators);
        Printer {
            program,
            syntax,
            out: String::new(),
            nodes_left: MOST_NODES,
            globals: globals.collect(),
            locals: FxHashSet::default(),
            shown: FxHashMap::default(),
        }
    }

    fn finish(mut self) -> String {
        if self.out.len() > MOST_BYTES {
            let end = (0..=MOST_BYTES).rfind(|&end| self.out.is_char_boundary(end));
            self.out.truncate(end.unwrap_or(0));
            self.out.push_str("...");
        }
        self.out
    }

    fn push(&mut self, text: &str) {
        if self.out.len() <= MOST_BYTES {
            self.out.push_str(text);
        }
    }

    /// Counts a node, or prints `...` for it if there have been too many.
    fn elides(&mut self) -> bool {
        if self.nodes_left == 0 {
            self.push("...");
            return true;
        }
        self.nodes_left -= 1;
        false
    }

    fn name(&mut self, name: &str) {
        if self.syntax == Syntax::Eq || is_smt_symbol(name) {
            return self.push(name);
        }
        self.push(&format!("|{}|", name.replace(char::is_control, " ")));
    }

    /// A name like `wanted` that nothing else in the text has.
    fn fresh(&mut self, wanted: &str) -> String {
        let legal =
            !wanted.is_empty() && (self.syntax == Syntax::SmtLib || is_eq_identifier(wanted));
        let wanted = if legal { wanted } else { "x" };
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while self.globals.contains(name.as_str()) || !self.locals.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    fn variable(&mut self, var: VarId) {
        let known = self.shown.remove(&var);
        let name = known.unwrap_or_else(|| self.fresh(&self.program[var].name));
        self.name(&name);
        self.shown.insert(var, name);
    }
}
