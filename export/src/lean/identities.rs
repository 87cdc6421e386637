//! Identities of polynomials, as lemmas over fresh variables.
//!
//! `grind` takes in every hypothesis in scope and looks into every atom. In such a lemma it finds
//! neither.

use std::collections::HashMap;
use std::rc::Rc;

use equicert_kernel::logic::Op;

use super::Printer;
use crate::layout::{Doc, Level, fill, render, text};
use crate::script::{Binder, Builtin, Expr, Name, Node, equal, forall, named};

/// The atoms of one identity.
#[derive(Default)]
struct Atoms {
    variables: Vec<Binder>,
    /// What each variable stands for.
    values: Vec<Doc>,
    by_spelling: HashMap<String, Name>,
}

impl Printer {
    /// A proof of the equation, as an instance of a lemma that is added if it is new.
    pub(super) fn identity(&mut self, equation: &Expr) -> Doc {
        let mut atoms = Atoms::default();
        let general = self.generalized(equation, &mut atoms);
        let claim = render(&self.expr(&forall(atoms.variables, general), Level::Open).nest(4));
        let at = self.identities.iter().position(|known| *known == claim).unwrap_or_else(|| {
            self.identities.push(claim);
            self.identities.len() - 1
        });
        fill([text(name(at))].into_iter().chain(atoms.values)).nest(2)
    }

    /// The lemmas that [`Printer::identity`] has cited.
    pub(super) fn identity_lemmas(&self) -> impl Iterator<Item = String> {
        let lemma =
            |(at, claim)| format!("theorem {} :\n    {claim} := by\n  intros\n  grind", name(at));
        self.identities.iter().enumerate().map(lemma)
    }

    fn generalized(&mut self, expr: &Expr, atoms: &mut Atoms) -> Expr {
        match &**expr {
            Node::Int(_) => expr.clone(),
            Node::Equal(a, b) => equal(self.generalized(a, atoms), self.generalized(b, atoms)),
            Node::Op(op @ (Op::Add | Op::Sub | Op::Neg | Op::Mul), args) => {
                let args = args.iter().map(|arg| self.generalized(arg, atoms));
                Rc::new(Node::Op(*op, args.collect()))
            }
            _ => {
                let value = self.expr(expr, Level::Atom);
                named(atoms.by_spelling.entry(render(&value)).or_insert_with(|| {
                    let variable: Name = format!("a{}", subscript(atoms.values.len() + 1)).into();
                    atoms.variables.push((variable.clone(), Builtin::Int.expr()));
                    atoms.values.push(value);
                    variable
                }))
            }
        }
    }
}

fn name(at: usize) -> String {
    format!("identity{}", subscript(at + 1))
}

/// All other names are ASCII, so one with a subscript is fresh.
fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    number.to_string().chars().filter_map(lowered).collect()
}
