//! A proof that goes into someone else's Coq file, and is written over that file's constants.

use std::collections::{BTreeMap, BTreeSet};

use equicert_kernel::Certificate;

use crate::{ExportError, coq, lower, on_large_stack};

/// What a Coq file already has, by the names that a certificate has for it.
///
/// Each text is Gallina that is valid under the type variables and needs no parentheses around it.
/// What the file lacks is declared. Nothing here is checked: only Coq can tell whether a constant
/// computes as the certificate's does.
#[derive(Clone, Debug, Default)]
pub struct CoqHost {
    pub(crate) prefix: String,
    pub(crate) type_variables: Vec<String>,
    pub(crate) taken: BTreeSet<String>,
    pub(crate) sorts: BTreeMap<String, String>,
    pub(crate) symbols: BTreeMap<String, String>,
    pub(crate) notations: BTreeMap<String, String>,
    pub(crate) equality_tests: BTreeMap<String, String>,
    pub(crate) proofs: BTreeMap<String, String>,
    pub(crate) rules: BTreeMap<String, Rule>,
    pub(crate) has_implicit_arguments: bool,
    pub(crate) has_integers: bool,
}

/// A lemma for `rewrite` and `apply`, which find its arguments by themselves.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub lemma: String,
    pub is_reversed: bool,
}

/// How a proof is written. Each way is harder to read than the one before, and asks less of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoqStyle {
    /// The usual tactics, with the file's notations and implicit arguments.
    Plain,
    /// The usual tactics, with every argument written.
    Unabridged,
    /// Steps that rely only on conversion.
    Explicit,
}

/// A definition or a lemma that a proof needs, or the theorem itself.
#[derive(Clone, Debug, Default)]
pub struct CoqDeclaration {
    pub(crate) names: Vec<String>,
    pub(crate) definition: Option<String>,
    pub(crate) assumption: Option<String>,
    pub(crate) type_variables: Vec<String>,
    pub(crate) statement: String,
    pub(crate) introduced: Vec<String>,
    pub(crate) tactics: Option<String>,
    pub(crate) uses_integers: bool,
}

impl CoqHost {
    /// The name of everything that is declared will start with `prefix`.
    pub fn new(prefix: &str) -> Self {
        CoqHost { prefix: prefix.to_owned(), ..CoqHost::default() }
    }

    /// What stands for the argument at this position in a [notation](Self::notation).
    pub fn placeholder(position: usize) -> String {
        format!("{}{position}", coq::PLACEHOLDER)
    }

    /// A type that the theorem quantifies over, as does each declaration that mentions it.
    pub fn type_variable(&mut self, name: &str) {
        self.type_variables.push(name.to_owned());
        self.reserve(name);
    }

    /// Keeps variables and hypotheses from taking any name in this text.
    pub fn reserve(&mut self, text: &str) {
        self.taken.extend(coq::words(text).map(String::from));
    }

    /// The type that a sort stands for.
    pub fn sort(&mut self, name: &str, text: &str) {
        self.reserve(text);
        self.sorts.insert(name.to_owned(), text.to_owned());
    }

    /// The term that a function or a constructor stands for, such as `(@app A)`.
    pub fn symbol(&mut self, name: &str, text: &str) {
        self.reserve(text);
        self.symbols.insert(name.to_owned(), text.to_owned());
    }

    /// How a person writes a symbol with all its arguments, which are [placeholders](Self::placeholder).
    pub fn notation(&mut self, name: &str, text: &str) {
        self.reserve(text);
        self.notations.insert(name.to_owned(), text.to_owned());
    }

    /// The Boolean function that tests the values of a sort for equality.
    pub fn equality_test(&mut self, sort: &str, text: &str) {
        self.reserve(text);
        self.equality_tests.insert(sort.to_owned(), text.to_owned());
    }

    /// A term to write for a declared lemma. It has the lemma's type, after the type variables.
    pub fn cite_term(&mut self, declared: &str, text: &str) {
        self.reserve(text);
        self.proofs.insert(declared.to_owned(), text.to_owned());
    }

    /// A lemma to write for a declared one where Coq finds the arguments. Its variables may be in
    /// another order, and its sides reversed.
    pub fn cite_rule(&mut self, declared: &str, lemma: &str, is_reversed: bool) {
        self.reserve(lemma);
        self.rules.insert(declared.to_owned(), Rule { lemma: lemma.to_owned(), is_reversed });
    }

    /// Says that `Set Implicit Arguments` is in force.
    pub fn set_implicit_arguments(&mut self) {
        self.has_implicit_arguments = true;
    }

    /// Says that `ZArith` is imported. Otherwise its names are qualified.
    pub fn set_integers(&mut self) {
        self.has_integers = true;
    }

    /// What proves the certificate's goal, each after those that it mentions. The last is the goal.
    /// A declaration has the same name and meaning in every style.
    ///
    /// # Errors
    ///
    /// [`ExportError::NotEquational`] for a refutation or a certificate with quantifiers, and
    /// [`ExportError::TooLarge`] if the proof would be too large for Coq to read.
    pub fn prove(
        &self,
        certificate: &Certificate,
        style: CoqStyle,
    ) -> Result<Vec<CoqDeclaration>, ExportError> {
        if certificate.counterexample().is_some() || !certificate.quantifiers().is_empty() {
            return Err(ExportError::NotEquational);
        }
        on_large_stack(|| {
            let hosted = lower::lower_hosted(certificate, &coq::RESERVED, self, style)?;
            coq::print_hosted(hosted, self, style)
        })
    }
}

impl CoqDeclaration {
    /// The names that it declares. A lemma has one.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The whole sentence, if it is a definition. It then has no statement.
    pub fn definition(&self) -> Option<&str> {
        self.definition.as_deref()
    }

    /// Its name in the certificate, if it is an assumption there.
    pub fn assumption(&self) -> Option<&str> {
        self.assumption.as_deref()
    }

    /// The type variables that it quantifies over, before all else.
    pub fn type_variables(&self) -> &[String] {
        &self.type_variables
    }

    /// What it claims of the type variables, with every argument written.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// The variables, and then perhaps the premises, that the tactics expect to be introduced.
    pub fn introduced(&self) -> &[String] {
        &self.introduced
    }

    /// The rest of the proof, unless the statement is only assumed.
    pub fn tactics(&self) -> Option<&str> {
        self.tactics.as_deref()
    }

    /// Whether it needs `ZArith` and `ZifyBool` to be loaded.
    pub fn uses_integers(&self) -> bool {
        self.uses_integers
    }
}
