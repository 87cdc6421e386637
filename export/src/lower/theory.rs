//! Sorts, functions and assumptions, each declared when it is first mentioned.

use std::collections::{BTreeSet, HashSet};

use equicert_kernel::Certificate;
use equicert_kernel::logic::{AssumptionId, Body, CtorId, FunId, Head, Role, Sort, SortId};

use super::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Binder, Branch, Builtin, Datatype, Expr, Function, Item, Name, Step, arrows, named,
};

impl<'c> Lowering<'c> {
    pub(super) fn sort(&mut self, id: SortId) -> Expr {
        let certificate = self.certificate;
        match &certificate[id] {
            Sort::Int => return Builtin::Int.expr(),
            Sort::Function(params, result) => return self.signature(params, *result),
            _ if id == SortId::BOOL => return Builtin::Bool.expr(),
            _ if self.declared.contains(&Symbol::Sort(id)) => {}
            Sort::Unknown(_) => {
                self.declared.insert(Symbol::Sort(id));
                let name = self.names.of(Symbol::Sort(id));
                self.theory.push(Item::Variable((name, Builtin::Type.expr())));
            }
            Sort::Data { .. } => {
                let group = self.sort_group(id);
                self.declared.extend(group.iter().copied().map(Symbol::Sort));
                let datatypes = group.iter().map(|&sort| self.datatype(sort)).collect();
                self.theory.push(Item::Datatypes(datatypes));
            }
        }
        named(&self.names.of(Symbol::Sort(id)))
    }

    /// What the names of a sort's helpers start with.
    pub(super) fn sort_name(&mut self, id: SortId) -> Name {
        if id == SortId::BOOL { "bool".into() } else { self.names.of(Symbol::Sort(id)) }
    }

    pub(super) fn sort_group(&self, id: SortId) -> Vec<SortId> {
        let groups = self.certificate.sort_groups();
        groups.iter().find(|group| group.contains(&id)).cloned().unwrap_or_else(|| vec![id])
    }

    pub(super) fn constructors(&self, sort: SortId) -> &'c [CtorId] {
        match &self.certificate[sort] {
            Sort::Data { ctors, .. } => ctors,
            _ => &[],
        }
    }

    pub(super) fn constructor(&mut self, id: CtorId) -> Expr {
        match id {
            CtorId::TRUE => Builtin::True.expr(),
            CtorId::FALSE => Builtin::False.expr(),
            _ => {
                self.sort(self.certificate[id].sort);
                named(&self.names.of(Symbol::Ctor(id)))
            }
        }
    }

    pub(super) fn branch(&mut self, id: CtorId, names: Vec<Name>, proof: Vec<Step>) -> Branch {
        let constructor = match id {
            CtorId::TRUE | CtorId::FALSE => self.certificate[id].name.as_str().into(),
            _ => self.names.of(Symbol::Ctor(id)),
        };
        Branch { constructor, names, hypotheses: Vec::new(), proof }
    }

    /// A new variable for each field of a constructor.
    pub(super) fn fields(&mut self, id: CtorId, wanted: &str, scope: &mut Scope) -> Vec<Binder> {
        let sorts = &self.certificate[id].fields;
        sorts.iter().map(|&sort| (self.fresh(wanted, scope), self.sort(sort))).collect()
    }

    pub(super) fn function(&mut self, id: FunId) -> Expr {
        if let Some(total) = self.total_of(id).filter(|_| !self.is_hosted) {
            self.declare_total(total);
        }
        let name = self.names.of(Symbol::Function(id));
        if self.declared.insert(Symbol::Function(id)) && self.budget.enter() {
            let function = &self.certificate[id];
            let item = if let Some(chosen) = self.chosen_function(id) {
                chosen
            } else if function.definition.is_none() {
                Item::Variable((name.clone(), self.signature(&function.params, function.result)))
            } else {
                let cycle = self.recursion(id);
                self.declared.extend(cycle.iter().copied().map(Symbol::Function));
                let members = if cycle.is_empty() { &[id][..] } else { &cycle };
                let defined = members.iter().filter_map(|&f| self.definition(f, !cycle.is_empty()));
                Item::Functions(defined.collect())
            };
            self.theory.push(item);
            self.budget.leave();
        }
        named(&name)
    }

    pub(super) fn assumption(&mut self, id: AssumptionId) -> Expr {
        if let Some(proof) = self.quantified_assumption(id) {
            return proof;
        }
        let name = self.names.of(Symbol::Assumption(id));
        if let Some(total) = self.total_with(id).filter(|_| !self.is_hosted) {
            self.declare_total(total);
        } else if self.declared.insert(Symbol::Assumption(id)) {
            let claim = self.statement(&self.certificate[id].statement, &Scope::default());
            self.theory.push(Item::Hypothesis((name.clone(), claim)));
        }
        named(&name)
    }

    /// The functions that call this one and that it calls. A certificate's group may be larger.
    pub(super) fn recursion(&self, id: FunId) -> Vec<FunId> {
        let mut groups = self.certificate.function_groups().iter();
        let Some(group) = groups.find(|group| group.contains(&id)) else { return Vec::new() };
        cycle_through(id, |caller| {
            callees(self.certificate, caller).into_iter().filter(|f| group.contains(f)).collect()
        })
    }

    pub(super) fn signature(&mut self, params: &[SortId], result: SortId) -> Expr {
        arrows(params.iter().map(|&param| self.sort(param)).collect(), self.sort(result))
    }

    pub(super) fn datatype(&mut self, id: SortId) -> Datatype {
        let mut constructors = Vec::new();
        for &ctor in self.constructors(id) {
            let fields = self.certificate[ctor].fields.iter().map(|&f| self.sort(f)).collect();
            constructors.push((self.names.of(Symbol::Ctor(ctor)), fields));
        }
        Datatype { name: self.names.of(Symbol::Sort(id)), constructors }
    }

    fn definition(&mut self, id: FunId, recursive: bool) -> Option<Function> {
        let function = &self.certificate[id];
        let definition = function.definition.as_ref()?;
        let mut scope = Scope::default();
        let params = self.bind(&definition.params, &mut scope);
        let decreasing = definition.decreasing.filter(|_| recursive).and_then(|at| params.get(at));
        let comment = match function.role {
            Role::Synthesized => Some("Synthesized by the prover."),
            Role::Chosen => Some("Unknown in the query, and chosen for the counterexample."),
            Role::Defined | Role::Unknown => None,
        };
        Some(Function {
            comment: comment.map(String::from),
            name: self.names.of(Symbol::Function(id)),
            decreasing: decreasing.map(|(name, _)| name.clone()),
            params,
            result: self.sort(function.result),
            body: self.body(&definition.body, &scope),
        })
    }
}

/// The nodes, in order, that lie on some cycle through `start`.
pub fn cycle_through<T: Copy + Ord>(start: T, edges: impl Fn(T) -> Vec<T>) -> Vec<T> {
    let reachable = |from: T| {
        let mut seen = BTreeSet::new();
        let mut pending = edges(from);
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                pending.extend(edges(node));
            }
        }
        seen
    };
    reachable(start).into_iter().filter(|&node| reachable(node).contains(&start)).collect()
}

fn callees(certificate: &Certificate, caller: FunId) -> BTreeSet<FunId> {
    called_in(certificate, certificate[caller].definition.iter().map(|d| &d.body).collect())
}

/// The functions that have a full call in these bodies.
pub fn called_in(certificate: &Certificate, mut bodies: Vec<&Body>) -> BTreeSet<FunId> {
    let mut terms = Vec::new();
    while let Some(body) = bodies.pop() {
        let (Body::Leaf(term) | Body::Match(term, _)) = body;
        terms.push(*term);
        if let Body::Match(_, arms) = body {
            bodies.extend(arms.iter().map(|(_, arm)| arm));
        }
    }
    let mut seen = HashSet::new();
    let mut found = BTreeSet::new();
    while let Some(term) = terms.pop() {
        if seen.insert(term) {
            terms.extend(&certificate[term].args);
            if let Head::Call(callee) = certificate[term].head {
                found.insert(callee);
            }
        }
    }
    found
}
