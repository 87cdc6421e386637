//! What the variables of a certificate are called in Coq, and which of them are propositions.

use std::collections::{BTreeMap, BTreeSet};

use equicert_kernel::logic::{Body, FunId, Head, Sort, SortId, Statement, TermId, VarId};

use super::{Phrases, text};

/// The texts of the variables in scope. One that has none is written `_`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Naming {
    variables: BTreeMap<VarId, String>,
    terms: BTreeMap<TermId, String>,
    logical: BTreeSet<VarId>,
}

impl Naming {
    /// Writes a variable as an identifier or a parenthesized term.
    pub(crate) fn set(&mut self, var: VarId, text: &str) {
        self.variables.insert(var, text.to_owned());
    }

    pub(crate) fn get(&self, var: VarId) -> Option<&str> {
        self.variables.get(&var).map(String::as_str)
    }

    /// Writes a whole subterm, such as a witness, as an identifier or a parenthesized term.
    pub(crate) fn set_term(&mut self, term: TermId, text: &str) {
        self.terms.insert(term, text.to_owned());
    }

    pub(super) fn get_term(&self, term: TermId) -> Option<&str> {
        self.terms.get(&term).map(String::as_str)
    }

    /// Notes that a variable is a `Prop`, or a function into `Prop`.
    pub(crate) fn set_logical(&mut self, var: VarId) {
        self.logical.insert(var);
    }

    pub(crate) fn is_logical(&self, var: VarId) -> bool {
        self.logical.contains(&var)
    }

    /// The identifiers that a new binder must not capture.
    pub(super) fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.variables.values().chain(self.terms.values()).flat_map(|it| text::identifiers(it))
    }
}

impl Phrases<'_> {
    /// Names for the variables of a statement, which hide no constant.
    pub(crate) fn naming(&self, statement: &Statement) -> Naming {
        self.extended(&Naming::default(), &statement.vars, &sides(statement))
    }

    /// The naming with new names for these variables, which are used in `scope`.
    pub(super) fn extended(&self, outer: &Naming, vars: &[VarId], scope: &[TermId]) -> Naming {
        let mut naming = outer.clone();
        let mut taken = self.taken(outer);
        for &var in vars {
            naming.set(var, &text::fresh(&self.certificate[var].name, &mut taken));
            if self.stands_for_proposition(var, scope) {
                naming.set_logical(var);
            }
        }
        naming
    }

    /// The identifiers that no new binder may have.
    pub(super) fn taken(&self, naming: &Naming) -> BTreeSet<String> {
        let mut taken = self.constants.clone();
        taken.extend(naming.identifiers().map(str::to_owned));
        taken
    }

    /// Whether a variable is best typed with `Prop`. The functions that take it decide that; if
    /// none does, it follows the goal's variables, which it is likely to be instantiated with.
    pub(super) fn stands_for_proposition(&self, var: VarId, scope: &[TermId]) -> bool {
        let variable = &self.certificate[var];
        if !self.ends_in_bool(variable.sort) {
            return false;
        }
        if let Some(logical) = self.demanded(var, scope.to_vec(), &mut BTreeSet::new()) {
            return logical;
        }
        let of_goal = self.certificate.goal().statement.vars.iter();
        let alike = of_goal.map(|&it| &self.certificate[it]).filter(|it| it.sort == variable.sort);
        let nearest = alike.min_by_key(|other| other.name != variable.name);
        nearest.is_some_and(|other| self.dictionary.logical_variables.contains(&other.name))
    }

    fn ends_in_bool(&self, sort: SortId) -> bool {
        match self.certificate[sort] {
            Sort::Function(_, result) => self.ends_in_bool(result),
            _ => sort == SortId::BOOL,
        }
    }

    /// Whether the first symbol that is passed the variable wants a proposition there.
    fn demanded(
        &self,
        var: VarId,
        mut pending: Vec<TermId>,
        entered: &mut BTreeSet<VarId>,
    ) -> Option<bool> {
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let term = &self.certificate[id];
            pending.extend(&term.args);
            let is_var = |&arg: &TermId| self.certificate[arg].head == Head::Var(var);
            let Some(position) = term.args.iter().position(is_var) else { continue };
            let demand = match term.head {
                Head::Ctor(ctor) => {
                    Some(self.takes_logical(&self.certificate[ctor].name, position))
                }
                Head::Call(fun) | Head::Partial(fun) => self.demanded_by(fun, position, entered),
                _ => None,
            };
            if demand.is_some() {
                return demand;
            }
        }
        None
    }

    fn demanded_by(
        &self,
        fun: FunId,
        position: usize,
        entered: &mut BTreeSet<VarId>,
    ) -> Option<bool> {
        let name = &self.certificate[fun].name;
        if self.dictionary.symbols.contains_key(name) {
            return Some(self.takes_logical(name, position));
        }
        let (params, terms) = match self.quantifier(fun) {
            Some(quantifier) => (&quantifier.params[..], vec![quantifier.body]),
            None => self.body(fun).map(|(params, body)| (params, terms_of(body)))?,
        };
        let param = *params.get(position)?;
        entered.insert(param).then(|| self.demanded(param, terms, entered))?
    }

    pub(super) fn takes_logical(&self, symbol: &str, position: usize) -> bool {
        self.dictionary.logical_arguments.get(symbol).is_some_and(|at| at.contains(&position))
    }
}

/// The sides of the premises and of the conclusion.
pub(super) fn sides(statement: &Statement) -> Vec<TermId> {
    let equations = statement.premises.iter().chain([&statement.conclusion]);
    equations.flat_map(|equation| [equation.left, equation.right]).collect()
}

/// The subjects and the leaves of a body.
pub(super) fn terms_of(body: &Body) -> Vec<TermId> {
    match body {
        Body::Leaf(term) => vec![*term],
        Body::Match(subject, arms) => {
            arms.iter().flat_map(|(_, arm)| terms_of(arm)).chain([*subject]).collect()
        }
    }
}
