//! A quantifier's predicate, shown as the quantifier that it stands for.
//!
//! Printing makes no terms, so a body is shown in a scope that says what its variables stand for.

use std::collections::HashMap;

use super::printer::{Full, Printed, Printer, Symbol};
use crate::justification::Quantifier;
use crate::logic::{Head, Op, TermId, VarId};

/// How many more variables than it has room for bytes a text may bind.
const SPARE_BINDINGS: usize = 1 << 16;

/// A term, and the scope of its variables unless they stand for themselves.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Scoped {
    pub term: TermId,
    pub scope: Option<usize>,
}

/// The variables of one showing of a quantifier's body.
pub(super) struct Scope<'a> {
    arguments: HashMap<VarId, Scoped>,
    /// For each variable that is bound here, how many of its name were bound around it.
    bound: HashMap<VarId, usize>,
    /// How many variables of each name are bound here and around here.
    namesakes: HashMap<&'a str, usize>,
}

/// A term that is shown as a quantifier.
pub(super) struct Quantified<'a> {
    quantifier: &'a Quantifier,
    call: Scoped,
    word: &'static str,
    body: TermId,
}

impl<'a> Printer<'a> {
    /// What a term of the present scope stands for: a parameter for its argument.
    pub fn resolve(&self, term: TermId) -> Scoped {
        if let (Some(scope), Head::Var(var)) = (self.scope, &self.cert[term].head)
            && let Some(&argument) = self.scopes[scope].arguments.get(var)
        {
            return argument;
        }
        Scoped { term, scope: self.scope }
    }

    /// What tells a variable from others of its name. Bound ones differ from all free ones and
    /// from those bound around them, so no argument is captured.
    pub fn identity(&self, var: VarId) -> Symbol {
        match self.scope.and_then(|scope| self.scopes[scope].bound.get(&var)) {
            Some(&level) => Symbol::Bound(level),
            None => Symbol::Free(Head::Var(var)),
        }
    }

    /// A term as `forall`, or as `exists`, if it is shown so.
    pub fn quantified(&self, shown: Scoped) -> Option<Quantified<'a>> {
        let node = &self.cert[shown.term];
        match node.head {
            Head::Op(Op::Not) => self.denied(Scoped { term: node.args[0], ..shown }),
            Head::Call(id) | Head::Partial(id) => {
                let quantifier = self.cert.quantifier_of(id)?;
                Some(Quantified { quantifier, call: shown, word: "forall", body: quantifier.body })
            }
            _ => None,
        }
    }

    /// The negation of a term as `exists`, if the term is `forall` over a negation.
    pub fn denied(&self, call: Scoped) -> Option<Quantified<'a>> {
        let Head::Call(id) = self.cert[call.term].head else { return None };
        let quantifier = self.cert.quantifier_of(id)?;
        let body = &self.cert[quantifier.body];
        let negation = body.head == Head::Op(Op::Not);
        negation.then(|| Quantified { quantifier, call, word: "exists", body: body.args[0] })
    }

    /// Writes a quantifier whose call is in the present scope.
    pub fn quantifier(&mut self, shown: Quantified<'a>) -> Printed {
        let Quantified { quantifier, call, word, body } = shown;
        let args = &self.cert[call.term].args;
        let (given, missing) = quantifier.params.split_at(args.len());
        let arguments = given.iter().zip(args).map(|(&var, &arg)| (var, self.resolve(arg)));
        let mut scope = Scope {
            arguments: arguments.collect(),
            bound: HashMap::new(),
            namesakes: call.scope.map(|at| self.scopes[at].namesakes.clone()).unwrap_or_default(),
        };
        for &var in missing.iter().chain(&quantifier.bound) {
            let count = scope.namesakes.entry(&self.cert[var].name).or_default();
            scope.bound.insert(var, *count);
            *count += 1;
        }
        self.bindings += scope.arguments.len() + scope.bound.len() + scope.namesakes.len();
        if self.bindings > self.room + SPARE_BINDINGS {
            self.text("...")?;
            return Err(Full);
        }
        self.scope = Some(self.scopes.len());
        self.scopes.push(scope);
        if !missing.is_empty() {
            self.text("fun")?;
            self.binders(missing)?;
            self.text(". ")?;
        }
        self.text(word)?;
        self.binders(&quantifier.bound)?;
        self.text(". ")?;
        self.term(body)?;
        self.scope = call.scope;
        Ok(())
    }
}
