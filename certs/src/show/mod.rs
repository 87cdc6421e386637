//! Readable text. It is bounded in length and safe to put on a terminal, whatever the names are.

mod printer;

use std::fmt;

use crate::certificate::Certificate;
use crate::logic::{Equation, Role, Sort, SortId, Statement, TermId};
use printer::Printer;

/// Text is cut off after this many characters.
const WIDTH: usize = 2_000;

/// A name or note of a certificate, with unprintable characters escaped and a long tail cut off.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    let mut characters = text.chars();
    for character in characters.by_ref().take(WIDTH) {
        match character {
            // These are printable, though Rust would escape them.
            '\'' | '"' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if characters.next().is_some() {
        shown.push_str("...");
    }
    shown
}

impl Certificate {
    /// A sort, such as `(Int -> List)`.
    pub fn show_sort(&self, sort: SortId) -> String {
        Printer::new(self).print(|printer| printer.sort(sort))
    }

    /// A term, such as `h + sum (rev t)`.
    pub fn show_term(&self, term: TermId) -> String {
        Printer::new(self).print(|printer| printer.term(term))
    }

    /// An equation, such as `rev (rev xs) = xs`.
    pub fn show_equation(&self, equation: Equation) -> String {
        self.show_statement(&equation.into())
    }

    /// A statement, such as `forall (x : Int). 0 < x => 0 <= x`. `p = true` is shown as `p`.
    pub fn show_statement(&self, statement: &Statement) -> String {
        Printer::new(self).print(|printer| printer.statement(statement))
    }

    /// Terms in which a name means the same thing throughout.
    pub(crate) fn show_terms<const N: usize>(&self, terms: [TermId; N]) -> [String; N] {
        let mut printer = Printer::new(self);
        terms.map(|term| printer.print(|printer| printer.term(term)))
    }
}

/// What the certificate establishes and what that rests on, as indented lines.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write_verdict(f)?;
        self.write_choices(f)?;
        self.write_assumptions(f)?;
        writeln!(f, "  statement hash   {}", self.statement_hash)?;
        write!(f, "  certificate hash {}", self.hash)
    }
}

impl Certificate {
    fn write_verdict(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = printable(&self.goal.name);
        let statement = self.show_statement(&self.goal.statement);
        let Some(values) = &self.counterexample else {
            return writeln!(f, "  proved {name}: {statement}");
        };
        writeln!(f, "  refuted {name}: {statement}")?;
        for (&var, &value) in self.goal.statement.vars.iter().zip(values) {
            writeln!(f, "  at {} = {}", printable(&self[var].name), self.show_term(value))?;
        }
        Ok(())
    }

    fn write_choices(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for sort in &self.sorts {
            let Sort::Data { name, ctors, chosen: true } = sort else { continue };
            let elements: Vec<&str> = ctors.iter().map(|&ctor| self[ctor].name.as_str()).collect();
            let choice = format!("{name} = {{{}}}", elements.join(", "));
            writeln!(f, "  choosing {}", printable(&choice))?;
        }
        for function in self.functions.iter().filter(|function| function.role == Role::Chosen) {
            for equation in function.equations() {
                writeln!(f, "  choosing {}", self.show_statement(equation))?;
            }
        }
        Ok(())
    }

    fn write_assumptions(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.goal.assumptions.is_empty() {
            return writeln!(f, "  assuming nothing");
        }
        for &id in &self.goal.assumptions {
            let statement = self.show_statement(&self[id].statement);
            writeln!(f, "  assuming {}: {statement}", printable(&self[id].name))?;
        }
        Ok(())
    }
}
