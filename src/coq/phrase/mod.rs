//! A certificate's terms and statements as Gallina over the user's constants.
//!
//! A term first gets its binders back (`tree`), and is then written as a value (`values`) or as a
//! proposition (`formulas`). The library's constants are qualified and no operator is used, so the
//! text means the same under any scopes and notations. Coq itself makes it readable (`notation`).

pub(crate) mod advice;
pub(crate) mod counterexample;
mod formulas;
mod invented;
mod naming;
mod notation;
mod numbers;
#[cfg(test)]
mod tests;
mod text;
mod tree;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use equicert_kernel::Certificate;
use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{
    Body, CtorId, Equation, FunId, Head, Sort, SortId, Statement, TermId, VarId,
};

use super::dictionary::{Dictionary, Symbol, SymbolKind};
use super::script::Unsupported;
use invented::Invented;
pub(crate) use naming::Naming;
pub(crate) use notation::in_user_notation;
use tree::{Builder, Tree, Variable};

const NAT: &str = "Coq.Init.Datatypes.nat";
const LIST: &str = "Coq.Init.Datatypes.list";

type Written<T = String> = Result<T, Unsupported>;

/// Writes the parts of one certificate. Every text but a statement's is an identifier or is in
/// parentheses.
pub(crate) struct Phrases<'a> {
    certificate: &'a Certificate,
    dictionary: &'a Dictionary,
    /// The identifiers in the dictionary's texts, which no variable may hide.
    constants: BTreeSet<String>,
    invented: BTreeMap<FunId, Invented>,
}

impl<'a> Phrases<'a> {
    pub(crate) fn new(certificate: &'a Certificate, dictionary: &'a Dictionary) -> Self {
        let symbols = dictionary.symbols.values().map(|symbol| &symbol.text);
        let texts = symbols
            .chain(dictionary.sorts.values())
            .chain(dictionary.equality_tests.values())
            .chain(&dictionary.type_variables);
        let constants =
            texts.flat_map(|it| text::free_identifiers(it)).map(str::to_owned).collect();
        let mut phrases = Phrases { certificate, dictionary, constants, invented: BTreeMap::new() };
        phrases.invent("");
        phrases
    }

    /// Starts the names of the invented functions with that of a theorem.
    pub(crate) fn with_prefix(mut self, theorem: &str) -> Self {
        self.invent(&format!("{theorem}_"));
        self
    }

    pub(crate) fn sort(&self, sort: SortId) -> Written {
        self.type_of(sort, false)
    }

    /// A term as a value, or as a proposition if no `bool` stands for it.
    pub(crate) fn term(&self, term: TermId, naming: &Naming) -> Written {
        self.write(&self.tree(term, naming)?)
    }

    /// Whether `term` writes this one as a `Prop` or a function into `Prop`.
    pub(crate) fn is_logical(&self, term: TermId, naming: &Naming) -> bool {
        self.tree(term, naming).is_ok_and(|tree| self.only_logical(&tree))
    }

    pub(crate) fn proposition(&self, equation: Equation, naming: &Naming) -> Written {
        self.equation(&self.tree(equation.left, naming)?, &self.tree(equation.right, naming)?)
    }

    /// A closed statement: its type variables, its variables, its premises and its conclusion.
    pub(crate) fn statement(&self, statement: &Statement) -> Written {
        let text = self.statement_under(statement, &Naming::default())?;
        let types = self.type_variables_in(&text).join(" ");
        let text = text::bare(&text);
        Ok(if types.is_empty() { text.into() } else { format!("forall ({types} : Type), {text}") })
    }

    /// A statement whose type variables and free variables are in scope.
    pub(crate) fn statement_under(&self, statement: &Statement, outer: &Naming) -> Written {
        let naming = self.extended(outer, &statement.vars, &naming::sides(statement));
        let equations = statement.premises.iter().chain([&statement.conclusion]);
        let parts = equations.map(|&equation| self.proposition(equation, &naming));
        let mut body = parts.collect::<Written<Vec<_>>>()?.join(" -> ");
        if !statement.premises.is_empty() {
            body = format!("({body})");
        }
        let bound: Vec<_> = statement.vars.iter().map(|&var| self.variable(var, &naming)).collect();
        self.universal(&bound, body)
    }

    fn tree(&self, term: TermId, naming: &Naming) -> Written<Tree> {
        Builder::new(self, naming).term(term, None)
    }

    fn variable(&self, var: VarId, naming: &Naming) -> Variable {
        let text = naming.get(var).unwrap_or("_").to_owned();
        Variable { text, sort: self.certificate[var].sort, is_logical: naming.is_logical(var) }
    }

    fn type_variables_in(&self, text: &str) -> Vec<String> {
        let mentioned: BTreeSet<&str> = text::identifiers(text).collect();
        let all = self.dictionary.type_variables.iter();
        all.filter(|name| mentioned.contains(name.as_str())).cloned().collect()
    }

    fn symbol(&self, name: &str) -> Written<&'a Symbol> {
        self.dictionary.symbols.get(name).ok_or_else(|| self.lacking(name))
    }

    fn lacking(&self, name: &str) -> Unsupported {
        Unsupported(format!("the symbol {name}, which Coq lacks"))
    }

    fn is_derivation(&self, head: &Head) -> bool {
        let &Head::Call(fun) = head else { return false };
        self.symbol(&self.certificate[fun].name).is_ok_and(|it| it.kind == SymbolKind::Derivation)
    }

    fn is_library_sort(&self, sort: SortId, full_name: &str) -> bool {
        let Sort::Data { name, .. } = &self.certificate[sort] else { return false };
        self.dictionary.full_names.get(name).is_some_and(|it| it == full_name)
    }

    fn constructors(&self, sort: SortId) -> &'a [CtorId] {
        match &self.certificate[sort] {
            Sort::Data { ctors, .. } => ctors,
            _ => &[],
        }
    }

    /// The parameters and the body of a function that is defined, or shown to be total.
    fn body(&self, fun: FunId) -> Option<(&'a [VarId], &'a Body)> {
        if let Some(definition) = &self.certificate[fun].definition {
            return Some((&definition.params, &definition.body));
        }
        let mut members = self.certificate.totals().iter().flat_map(|total| &total.members);
        members.find(|member| member.function == fun).map(|it| (&it.params[..], &it.body))
    }

    fn quantifier(&self, fun: FunId) -> Option<&'a Quantifier> {
        self.certificate.quantifiers().iter().find(|quantifier| quantifier.predicate == fun)
    }

    fn is_witness(&self, fun: FunId) -> bool {
        self.certificate.quantifiers().iter().any(|quantifier| quantifier.witnesses.contains(&fun))
    }
}
