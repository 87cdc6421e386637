//! Terms and statements on one line, in the language of the query.

mod ascribe;
mod eq;
#[cfg(test)]
mod round_trip;
mod smt;
mod spelled;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Program, Statement, Syntax, Term, VarId};
use crate::read::{is_eq_identifier, is_smt_symbol};
use ascribe::Context;

/// Subterms after this many are shown as `...`.
const MOST_NODES: usize = 600;
/// A longer text is cut, and ends in `...`.
const MOST_BYTES: usize = 8000;

/// The term, for a reader who knows its sort.
pub(crate) fn term(program: &Program, syntax: Syntax, term: Term) -> String {
    let mut printer = Printer::new(program, syntax);
    match syntax {
        Syntax::Eq => printer.eq_term((term, Context::Settled), eq::Level::Open),
        Syntax::SmtLib => printer.smt_term((term, Context::Settled)),
    }
    printer.finish()
}

/// The statement as a formula, without the `Lemma` or `assert` around it. Unless it is cut
/// or mentions a function that the query cannot name, it reads back as the same claim.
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
    /// The text that stands for each variable.
    shown: FxHashMap<VarId, String>,
    /// Whether each term's sort can be inferred from the term alone.
    self_evident: FxHashMap<Term, bool>,
    /// Those printed so far.
    type_variables: Vec<&'p str>,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program, syntax: Syntax) -> Self {
        let mut printer = Printer {
            program,
            syntax,
            out: String::new(),
            nodes_left: MOST_NODES,
            globals: FxHashSet::default(),
            locals: FxHashSet::default(),
            shown: FxHashMap::default(),
            self_evident: FxHashMap::default(),
            type_variables: Vec::new(),
        };
        let ctors = program.sort_ids().flat_map(|sort| program.ctors_of(sort));
        let functions = program.function_ids().map(|fun| printer.function_name(fun, &[]));
        let operators = ["not", "and", "or", "ite", "div", "mod"];
        printer.globals =
            ctors.map(|&ctor| printer.ctor_name(ctor)).chain(functions).chain(operators).collect();
        printer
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

    fn quoted(&self, name: &str) -> String {
        if self.syntax == Syntax::Eq || is_smt_symbol(name) {
            return name.into();
        }
        format!("|{}|", name.replace(char::is_control, " "))
    }

    fn name(&mut self, name: &str) {
        self.push(&self.quoted(name));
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
        let text = self.shown.remove(&var).unwrap_or_else(|| {
            let name = self.fresh(&self.program[var].name);
            self.quoted(&name)
        });
        self.push(&text);
        self.shown.insert(var, text);
    }
}
