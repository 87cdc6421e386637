//! Terms exactly as Coq holds them, so that the result of a tactic can be predicted.

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use equicert_kernel::Certificate;
use equicert_kernel::logic::{CtorId, Equation, Head, Op, Sort, SortId, TermId, VarId};

/// The work after which the model gives up on a proof, which is then replayed explicitly.
const MAX_WORK: usize = 4_000_000;
const MAX_DEPTH: usize = 2_000;

/// A term of the model. Two are the same term in Coq if and only if their ids are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub head: Head,
    pub args: Vec<Id>,
    pub sort: SortId,
}

/// An equation to prove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Goal {
    pub left: Id,
    pub right: Id,
}

pub struct Model<'c> {
    pub certificate: &'c Certificate,
    terms: Vec<Term>,
    /// For each term, whether it holds an `if` on `true` or `false`.
    redexes: Vec<bool>,
    ids: HashMap<Term, Id>,
    imported: HashMap<TermId, Id>,
    pub(super) normal_forms: HashMap<Id, Id>,
    pub(super) canonical_forms: HashMap<Id, Id>,
    work: usize,
    depth: usize,
}

impl Index<Id> for Model<'_> {
    type Output = Term;

    fn index(&self, id: Id) -> &Term {
        &self.terms[id.0]
    }
}

impl<'c> Model<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Model {
            certificate,
            terms: Vec::new(),
            redexes: Vec::new(),
            ids: HashMap::new(),
            imported: HashMap::new(),
            normal_forms: HashMap::new(),
            canonical_forms: HashMap::new(),
            work: 0,
            depth: 0,
        }
    }

    /// Whether the model has given up. From then on its answers mean nothing.
    pub fn is_spent(&self) -> bool {
        self.work >= MAX_WORK
    }

    pub fn spend(&mut self, units: usize) {
        self.work = self.work.saturating_add(units);
    }

    pub fn give_up(&mut self) {
        self.spend(MAX_WORK);
    }

    /// One level of a recursion over terms, unless the model gives up.
    pub fn descend<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.spend(if self.depth < MAX_DEPTH { 1 } else { MAX_WORK });
        if self.is_spent() {
            return None;
        }
        self.depth += 1;
        let result = visit(self);
        self.depth -= 1;
        Some(result)
    }

    pub fn make(&mut self, head: Head, args: Vec<Id>, sort: SortId) -> Id {
        let mut term = Term { head, args, sort };
        // Coq does not tell a completed partial application from a call.
        if term.head == Head::Op(Op::Apply)
            && let Head::Partial(function) = self[term.args[0]].head
        {
            term.args = [&self[term.args[0]].args, &term.args[1..]].concat();
            term.head = Head::Call(function);
        }
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let id = Id(self.terms.len());
        let is_redex = term.head == Head::Op(Op::Ite) && self.truth(term.args[0]).is_some();
        self.redexes.push(is_redex || term.args.iter().any(|&arg| self.has_redex(arg)));
        self.terms.push(term.clone());
        self.ids.insert(term, id);
        id
    }

    pub fn boolean(&mut self, value: bool) -> Id {
        let ctor = if value { CtorId::TRUE } else { CtorId::FALSE };
        self.make(Head::Ctor(ctor), Vec::new(), SortId::BOOL)
    }

    pub fn truth(&self, id: Id) -> Option<bool> {
        match self[id].head {
            Head::Ctor(CtorId::TRUE) => Some(true),
            Head::Ctor(CtorId::FALSE) => Some(false),
            _ => None,
        }
    }

    /// Whether the term holds an `if` on `true` or `false`. Many tactics reduce these in passing,
    /// so a goal is predictable only without them.
    pub fn has_redex(&self, id: Id) -> bool {
        self.redexes[id.0]
    }

    /// Whether the term is a function, whose occurrences at the head of a call the model misses.
    pub fn is_function(&self, id: Id) -> bool {
        matches!(self.certificate[self[id].sort], Sort::Function(..))
    }

    pub fn import(&mut self, id: TermId) -> Id {
        if let Some(&known) = self.imported.get(&id) {
            return known;
        }
        let term = &self.certificate[id];
        let args = self.descend(|model| term.args.iter().map(|&arg| model.import(arg)).collect());
        let Some(args) = args else { return self.boolean(true) };
        let imported = self.make(term.head.clone(), args, term.sort);
        self.imported.insert(id, imported);
        imported
    }

    pub fn goal(&mut self, equation: Equation) -> Goal {
        Goal { left: self.import(equation.left), right: self.import(equation.right) }
    }

    pub fn variable(&mut self, variable: VarId) -> Id {
        self.make(Head::Var(variable), Vec::new(), self.certificate[variable].sort)
    }

    /// Each constructor of a datatype, applied to its variables.
    pub fn patterns(&mut self, sort: SortId, fields: &[Vec<VarId>]) -> Vec<Id> {
        let Sort::Data { ctors, .. } = &self.certificate[sort] else { return Vec::new() };
        let pattern = |(&ctor, fields): (&CtorId, &Vec<VarId>)| {
            let args = fields.iter().map(|&field| self.variable(field)).collect();
            self.make(Head::Ctor(ctor), args, sort)
        };
        ctors.iter().zip(fields).map(pattern).collect()
    }

    /// The term with each argument mapped.
    pub fn map(&mut self, id: Id, mut change: impl FnMut(&mut Self, Id) -> Id) -> Id {
        let Term { head, args, sort } = self[id].clone();
        let args = self.descend(|model| args.into_iter().map(|arg| change(model, arg)).collect());
        args.map_or(id, |args| self.make(head, args, sort))
    }

    /// Replaces the keys of `images`, which also remembers what was visited.
    pub fn substitute(&mut self, id: Id, images: &mut HashMap<Id, Id>) -> Id {
        if let Some(&image) = images.get(&id) {
            return image;
        }
        let image = self.map(id, |model, arg| model.substitute(arg, images));
        images.insert(id, image);
        image
    }

    /// Replaces every occurrence.
    pub fn replace(&mut self, goal: Goal, old: Id, new: Id) -> Goal {
        let mut images = HashMap::from([(old, new)]);
        goal.map(|side| self.substitute(side, &mut images))
    }

    /// Replaces one occurrence, counted from one and from the left as `pattern` does.
    pub fn replace_at(&mut self, goal: Goal, old: Id, new: Id, occurrence: usize) -> Goal {
        fn visit(model: &mut Model, id: Id, change: &mut impl FnMut(Id) -> Option<Id>) -> Id {
            change(id).unwrap_or_else(|| model.map(id, |model, arg| visit(model, arg, change)))
        }
        let mut seen = 0;
        let mut change = |id| {
            seen += usize::from(id == old);
            (id == old && seen == occurrence).then_some(new)
        };
        goal.map(|side| visit(self, side, &mut change))
    }

    /// The distinct subterms, outermost and leftmost first, which is how `rewrite` looks at them.
    pub fn subterms(&mut self, roots: &[Id]) -> Vec<Id> {
        let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
        let mut seen = HashSet::new();
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                found.push(id);
                pending.extend(self[id].args.iter().rev());
            }
        }
        self.spend(found.len());
        found
    }

    pub fn occurrences(&mut self, roots: &[Id], wanted: Id) -> usize {
        let mut subterms = self.subterms(roots);
        // A term is made after its arguments.
        subterms.sort_unstable();
        let mut counts: HashMap<Id, usize> = HashMap::new();
        let total = |ids: &[Id], counts: &HashMap<Id, usize>| {
            ids.iter().fold(0, |sum: usize, id| sum.saturating_add(counts[id]))
        };
        for id in subterms {
            counts.insert(id, if id == wanted { 1 } else { total(&self[id].args, &counts) });
        }
        total(roots, &counts)
    }
}

impl Goal {
    pub fn sides(self) -> [Id; 2] {
        [self.left, self.right]
    }

    pub fn map(self, mut change: impl FnMut(Id) -> Id) -> Goal {
        Goal { left: change(self.left), right: change(self.right) }
    }
}
