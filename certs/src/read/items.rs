//! The items of a certificate and its goal: one arm and one function for each line of the grammar.

use std::mem;

use sexp::Sexp;

use super::atoms::{name, text, variable_name};
use super::syntax::{each, exactly, expected, form, keyword, list};
use super::{Reader, Script, Version};
use crate::certificate::{Assumption, Hash, Lemma};
use crate::logic::{AssumptionId, FunId, Function, Head, LemmaId, Role, Statement};
use crate::proof::Fact;
use crate::rejection::Result;

/// What a lemma, a theorem and a refutation all have.
struct Claim<'a> {
    name: &'a Sexp,
    statement: &'a Sexp,
    notes: &'a Sexp,
    steps: &'a [Sexp],
}

impl<'a> Reader<'a> {
    pub(super) fn item(&mut self, item: &'a Sexp) -> Result<()> {
        let justifies = self.version == Version::Two;
        match form(item)? {
            ("sort", [name]) => self.unknown_sort(name),
            ("chosen-sort", [name, elements @ ..]) => self.chosen_sort(name, elements),
            ("datatypes", group @ [_, ..]) => self.datatypes(group),
            ("function", [name, params, result, role]) => self.function(name, params, result, role),
            ("variables", declarations) => self.declare_variables(declarations),
            ("terms", terms) => self.extend_term_table(terms),
            ("define", group @ [_, ..]) => self.define(group),
            ("assume", [name, statement]) => self.assume(name, statement),
            ("lemma", [name, statement, notes, steps @ ..]) => {
                self.lemma(Claim { name, statement, notes, steps })
            }
            ("total", [members, descents]) if justifies => self.total(members, descents),
            ("quantifier", parts) if justifies => {
                self.quantifier(parts.try_into().map_err(|_| expected("an item", item))?)
            }
            _ => Err(expected("an item", item)),
        }
    }

    pub(super) fn goal(&mut self, item: &'a Sexp) -> Result<Script> {
        let claim = match form(item)? {
            ("theorem", [name, statement, notes, steps @ ..]) => {
                Claim { name, statement, notes, steps }
            }
            ("refutation", [name, statement, notes, values, steps @ ..]) => {
                self.store.cert.counterexample = Some(self.terms(list(values)?)?);
                Claim { name, statement, notes, steps }
            }
            _ => return Err(expected("a theorem or a refutation", item)),
        };
        let goal = self.stated(&claim)?;
        let script = self.script(claim.steps, &goal)?;
        self.store.cert.goal = goal;
        self.facts.declare(claim.name, None)?;
        Ok(script)
    }

    fn function(
        &mut self,
        atom: &'a Sexp,
        params: &Sexp,
        result: &Sexp,
        role: &Sexp,
    ) -> Result<()> {
        let params = each(list(params)?, |sort| self.sort(sort))?;
        let result = self.sort(result)?;
        let role = keyword(role, "a role")?;
        let cert = &mut self.store.cert;
        let id = FunId(cert.functions.len());
        cert.functions.push(Function { name: name(atom)?, params, result, role, definition: None });
        // Any other function joins a group when it is defined.
        if role == Role::Unknown {
            cert.function_groups.push(vec![id]);
        }
        self.symbols.declare(atom, Head::Call(id))
    }

    fn declare_variables(&mut self, declarations: &'a [Sexp]) -> Result<()> {
        for declaration in declarations {
            let [atom, sort] = exactly(declaration, "a variable and its sort")?;
            let sort = self.sort(sort)?;
            let var = self.store.add_variable(variable_name(atom)?, sort)?;
            self.variables.declare(atom, var)?;
        }
        Ok(())
    }

    fn extend_term_table(&mut self, terms: &[Sexp]) -> Result<()> {
        // One at a time, because each may refer to the one before.
        for term in terms {
            let term = self.term(term)?;
            self.term_table.push(term);
        }
        Ok(())
    }

    fn assume(&mut self, atom: &'a Sexp, statement: &Sexp) -> Result<()> {
        let statement = self.statement(statement)?;
        self.declare_assumption(atom, statement)?;
        Ok(())
    }

    pub(super) fn declare_assumption(
        &mut self,
        atom: &'a Sexp,
        statement: Statement,
    ) -> Result<AssumptionId> {
        let assumptions = &mut self.store.cert.assumptions;
        let id = AssumptionId(assumptions.len());
        assumptions.push(Assumption { name: name(atom)?, statement, hash: Hash::new() });
        self.facts.declare(atom, Some(Fact::Assumption(id)))?;
        Ok(id)
    }

    fn lemma(&mut self, claim: Claim<'a>) -> Result<()> {
        let lemma = self.stated(&claim)?;
        let script = self.script(claim.steps, &lemma)?;
        let id = LemmaId(self.lemmas.len());
        self.store.cert.lemmas.push(lemma);
        self.lemmas.push(script);
        // Declared only after its steps are read, so that a lemma cannot cite itself.
        self.facts.declare(claim.name, Some(Fact::Lemma(id)))
    }

    /// A claim's name, statement and notes.
    fn stated(&mut self, claim: &Claim) -> Result<Lemma> {
        let mut lemma = Lemma::unproved(name(claim.name)?, self.statement(claim.statement)?);
        let ("notes", notes) = form(claim.notes)? else {
            return Err(expected("notes", claim.notes));
        };
        for note in notes {
            let [key, value] = exactly(note, "a key and a text")?;
            lemma.notes.push((name(key)?, text(value)?));
        }
        Ok(lemma)
    }

    fn script(&mut self, steps: &[Sexp], lemma: &Lemma) -> Result<Script> {
        self.mentioned.clear();
        let rules = self.steps(steps, &lemma.statement)?;
        Ok(Script { rules, terms: mem::take(&mut self.mentioned) })
    }
}
