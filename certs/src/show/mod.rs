//! Readable text. It is bounded in length and safe to put on a terminal, whatever the names are.

mod declarations;
mod printer;
mod quantifiers;

use std::fmt;

use crate::certificate::Certificate;
use crate::justification::Item;
use crate::logic::{Equation, Role, Sort, SortId, Statement, TermId};
use crate::reach::Mention;
pub use declarations::Declaration;
use printer::Printer;

/// Text is cut off after this many characters.
const WIDTH: usize = 2_000;

/// Names that are quoted, so that none can pass for something built in.
const RESERVED: &[&str] = &[
    "Int", "Bool", "true", "false", "forall", "if", "then", "else", "not", "div", "mod", "match",
    "with", "end", "Let",
];

/// A name as statements show it: between bars, unless it is an ordinary ASCII identifier.
///
/// The result is printable ASCII, so that no letter can pass for another, or for the closing bar.
pub fn show_name(name: &str) -> String {
    let ordinary = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.'!".contains(c))
        && !RESERVED.contains(&name);
    if ordinary {
        return name.into();
    }
    let mut shown = String::from("|");
    for (position, character) in name.chars().enumerate() {
        match character {
            '|' | '\\' => shown.extend(['\\', character]),
            '!'..='~' => shown.push(character),
            // A bar before a space would look like the one between constructors.
            ' ' if position > 0 => shown.push(character),
            _ => shown.extend(character.escape_unicode()),
        }
    }
    shown + "|"
}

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
        self.write_totals(f)?;
        self.write_assumptions(f)?;
        writeln!(f, "  statement hash   {}", self.statement_hash)?;
        if let Some(meaning) = &self.meaning_hash {
            writeln!(f, "  meaning hash     {meaning}")?;
        }
        write!(f, "  certificate hash {}", self.hash)
    }
}

impl Certificate {
    fn write_verdict(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = show_name(&self.goal.name);
        // One printer, so that a variable has the same number in the statement and at its value.
        let mut printer = Printer::new(self);
        let statement = printer.print(|printer| printer.statement(&self.goal.statement));
        let Some(values) = &self.counterexample else {
            return writeln!(f, "  proved {name}: {statement}");
        };
        writeln!(f, "  refuted {name}: {statement}")?;
        for (&var, &value) in self.goal.statement.vars.iter().zip(values) {
            let var = printer.print(|printer| printer.variable(var));
            let value = printer.print(|printer| printer.term(value));
            writeln!(f, "  at {var} = {value}")?;
        }
        Ok(())
    }

    fn write_choices(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for sort in &self.sorts {
            let Sort::Data { name, ctors, chosen: true } = sort else { continue };
            let elements: Vec<String> =
                ctors.iter().map(|&ctor| show_name(&self[ctor].name)).collect();
            let choice = format!("{} = {{{}}}", show_name(name), elements.join(", "));
            writeln!(f, "  choosing {}", printable(&choice))?;
        }
        for function in self.functions.iter().filter(|function| function.role == Role::Chosen) {
            for equation in function.equations() {
                writeln!(f, "  choosing {}", self.show_statement(equation))?;
            }
        }
        Ok(())
    }

    /// The equations of the total functions that the verdict speaks of. The statement's hash takes
    /// these functions for unknown, so the verdict must say what they are.
    fn write_totals(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let reach = self.reach_of_verdict();
        for (position, total) in self.totals.iter().enumerate() {
            if reach.contains(Mention::Item(Item::Total(position))) {
                for id in total.equations() {
                    writeln!(f, "  defining {}", self.show_statement(&self[id].statement))?;
                }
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
            writeln!(f, "  assuming {}: {statement}", show_name(&self[id].name))?;
        }
        Ok(())
    }
}
