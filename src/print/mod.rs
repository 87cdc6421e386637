//! Terms and statements on one line, in the language of the query.

mod ascribe;
mod eq;
mod quantified;
mod restate;
#[cfg(test)]
mod round_trip;
mod smt;
mod spelled;
#[cfg(test)]
mod tests;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{
    Definition, Equation, FunId, FunSpelling, Program, SortId, Statement, Syntax, Term, VarId,
};
use crate::read::{is_eq_identifier, is_smt_symbol};
pub(crate) use restate::Restated;
pub(crate) use values::spell_choices;

/// Subterms after this many are shown as `...`.
const MOST_NODES: usize = 600;
/// A longer text is cut, and ends in `...`.
const MOST_BYTES: usize = 8000;

/// What each language prints in a way of its own.
enum Item<'a> {
    /// A term, for a reader who knows its sort.
    Term(Term),
    Statement(&'a Statement),
    Sort(SortId),
    Definition(FunId, &'a Definition),
}

/// The term, for a reader who knows its sort.
pub(crate) fn term(program: &Program, syntax: Syntax, term: Term) -> String {
    Printer::new(program, syntax).item(Item::Term(term)).finish()
}

/// The statement as a formula, without the `Lemma` or `assert` around it. Unless it is cut
/// or mentions a function that the query cannot name, it reads back as the same claim.
pub(crate) fn statement(program: &Program, syntax: Syntax, statement: &Statement) -> String {
    Printer::new(program, syntax).item(Item::Statement(statement)).finish()
}

/// An equation with its variables left free, in the language that the program was read from.
pub(crate) fn equation(program: &Program, conclusion: Equation) -> String {
    let open = Statement { vars: Vec::new(), premises: Vec::new(), conclusion };
    statement(program, program.spellings.syntax.unwrap_or(Syntax::Eq), &open)
}

/// The definition of a function, or its name if it has none.
pub(crate) fn definition(program: &Program, syntax: Syntax, fun: FunId) -> String {
    let Some(definition) = &program[fun].definition else {
        return program.written_function(fun).to_owned();
    };
    Printer::new(program, syntax).item(Item::Definition(fun, definition)).finish()
}

/// A call of a function on its parameters, and the condition on them that is its domain.
pub(crate) fn domain(program: &Program, syntax: Syntax, call: Term, domain: Term) -> String {
    let mut printer = Printer::new(program, syntax);
    printer.reserve_functions(vec![domain]);
    let mut printer = printer.item(Item::Term(call));
    printer.push(" where ");
    printer.item(Item::Term(domain)).finish()
}

/// What a refutation chose for a function: its definition, or an equation if the query has no name
/// for it.
pub(crate) fn choice(program: &Program, syntax: Syntax, fun: FunId) -> String {
    let (Some(FunSpelling::ByZero(_)), Some(Definition { params, body, .. })) =
        (program.spellings.functions.get(&fun), &program[fun].definition)
    else {
        return definition(program, syntax, fun);
    };
    let mut program = program.clone();
    let equations = program.leaf_equations(fun, params, body);
    let shown: Vec<_> = equations.iter().map(|leaf| statement(&program, syntax, leaf)).collect();
    shown.join(", ")
}

/// A sort that a refutation chose, with its elements.
pub(crate) fn elements(program: &Program, syntax: Syntax, sort: SortId) -> String {
    let mut printer = Printer::new(program, syntax).item(Item::Sort(sort));
    for (index, &element) in program.ctors_of(sort).iter().enumerate() {
        printer.push(if index == 0 { " = {" } else { ", " });
        printer.name(program.written_ctor(element));
    }
    printer.push("}");
    printer.finish()
}

/// The name that each variable has in the printed goal, without quotes, and its value.
pub(crate) fn values(
    program: &Program,
    syntax: Syntax,
    goal: &Statement,
    values: &[Term],
) -> Vec<(String, String)> {
    let mut printer = Printer::new(program, syntax);
    printer.reserve_functions(goal.terms().collect());
    let names = goal.vars.iter().map(|&var| printer.fresh(&program[var].name));
    names.zip(values.iter().map(|&value| term(program, syntax, value))).collect()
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
    /// How tightly each of those texts binds without the parentheses around it, if it has them.
    bare_levels: FxHashMap<VarId, eq::Level>,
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
            bare_levels: FxHashMap::default(),
            self_evident: FxHashMap::default(),
            type_variables: Vec::new(),
        };
        let ctors = program.sort_ids().flat_map(|sort| program.ctors_of(sort));
        let operators = ["not", "and", "or", "ite", "div", "mod"];
        printer.globals = ctors.map(|&ctor| printer.ctor_name(ctor)).chain(operators).collect();
        printer
    }

    /// The one place where the language is chosen.
    fn item(mut self, item: Item) -> Self {
        self.reserve_functions(match &item {
            Item::Term(term) => vec![*term],
            Item::Statement(statement) => statement.terms().collect(),
            Item::Sort(_) => Vec::new(),
            Item::Definition(_, definition) => definition.body.terms(),
        });
        match self.syntax {
            Syntax::Eq => self.eq_item(item),
            Syntax::SmtLib => self.smt_item(item),
        }
        self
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
        let mut name = wanted.to_owned();
        let mut number = 1;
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
