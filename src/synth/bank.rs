//! Candidates in order of cost, one for each behaviour.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Task;
use super::grammar::Component;
use super::tuning::{
    CALLS_PER_EFFORT, CALLS_PER_WORK, CANDIDATE_CALLS, HIGHEST_COST, INTEGER_LEAVES, UNIT_COST,
};
use crate::deduce::Theory;
use crate::eval::{Sample, Tester, Value};
use crate::logic::{Args, Equation, Head, Op, SortId, Term};

/// A position in [`Bank::entries`].
pub(super) type EntryId = u32;

/// A candidate. Few ever become terms, so its arguments are other entries.
#[derive(Clone)]
pub(super) enum Form {
    Leaf(Term),
    Node(Head, SmallVec<[EntryId; 4]>),
}

pub(super) struct Entry {
    pub form: Form,
    pub sort: SortId,
    pub cost: u8,
}

/// The state of one bottom-up enumeration.
pub(super) struct Bank<'a> {
    pub theory: &'a mut Theory,
    pub tester: &'a mut Tester,
    pub entries: Vec<Entry>,
    task: &'a Task<'a>,
    samples: &'a [Sample],
    target: Vec<Value>,
    /// The values of each entry on the samples, one entry after another.
    values: Vec<Value>,
    /// The entries, hashed by their sort and values.
    behaviours: HashTable<EntryId>,
    /// The entries of each sort and cost.
    levels: FxHashMap<(SortId, u8), Vec<EntryId>>,
    /// The effort spent.
    evaluated: usize,
    answer: Option<Term>,
    /// If asked for, each candidate that behaved like an earlier one, with that one.
    equations: Option<Vec<Equation>>,
}

impl<'a> Bank<'a> {
    pub(super) fn new(
        theory: &'a mut Theory,
        tester: &'a mut Tester,
        task: &'a Task,
        samples: &'a [Sample],
    ) -> Self {
        let target = samples
            .iter()
            .map(|&sample| tester.value(&theory.program, task.target, sample))
            .collect();
        Bank {
            theory,
            tester,
            entries: Vec::new(),
            task,
            samples,
            target,
            values: Vec::new(),
            behaviours: HashTable::new(),
            levels: FxHashMap::default(),
            evaluated: 0,
            answer: None,
            equations: None,
        }
    }

    /// Enumerates without a target, and gives each candidate that behaves like an earlier one.
    pub(super) fn equations(mut self) -> Vec<Equation> {
        self.equations = Some(Vec::new());
        self.search();
        self.equations.unwrap_or_default()
    }

    /// An accepted term that has the target's values on the samples.
    pub(super) fn search(&mut self) -> Option<Term> {
        let task = self.task;
        let mut leaves = task.leaves.to_vec();
        if task.grammar.has_integers {
            leaves
                .extend(INTEGER_LEAVES.map(|number| (self.theory.program.int(number), UNIT_COST)));
        }
        let sort = self.theory.program.sort(task.target);
        let mut assembled = None;
        for cost in 1..=HIGHEST_COST {
            let before = self.entries.len();
            self.add_level(cost, &leaves);
            // What was assembled from smaller parts waits a level for a plainer answer.
            if self.answer.is_some() || assembled.is_some() {
                break;
            }
            if self.entries.len() > before && self.equations.is_none() {
                let target = self.target.clone();
                assembled =
                    self.assemble(sort, &target).filter(|&term| (task.accept)(self.theory, term));
            }
            let conditional =
                assembled.is_some_and(|term| self.theory.program.head(term) == Head::Op(Op::Ite));
            if self.finished() || (assembled.is_some() && !conditional) {
                break;
            }
        }
        self.answer.or(assembled)
    }

    /// Adds the candidates of one cost. Of two that behave alike the first stays, so order matters.
    fn add_level(&mut self, cost: u8, leaves: &[(Term, u8)]) {
        let grammar = self.task.grammar;
        let goes_before_leaves =
            |component: &&Component| !grammar.prefers_leaves && component.params.is_empty();
        if cost == UNIT_COST {
            for constant in grammar.components.iter().filter(goes_before_leaves) {
                self.evaluate(constant, cost, &[]);
            }
        }
        for &(leaf, leaf_cost) in leaves {
            if leaf_cost == cost {
                self.add_leaf(leaf, cost);
            }
        }
        // What could be the answer goes first, and the rest may then not be needed.
        let sort = self.theory.program.sort(self.task.target);
        let rest = grammar.components.iter().filter(|component| !goes_before_leaves(component));
        let (wanted, other): (Vec<_>, Vec<_>) =
            rest.partition(|component| component.result == sort);
        for component in wanted.into_iter().chain(other) {
            if let Some(left) = cost.checked_sub(component.cost) {
                self.fill(component, cost, left, &mut SmallVec::new());
            }
        }
    }

    fn add_leaf(&mut self, leaf: Term, cost: u8) {
        for &sample in self.samples {
            self.values.push(self.tester.value(&self.theory.program, leaf, sample));
        }
        let sort = self.theory.program.sort(leaf);
        self.offer(Entry { form: Form::Leaf(leaf), sort, cost });
    }

    /// The entries of a sort, the cheapest first.
    pub(super) fn of_sort(&self, sort: SortId) -> impl Iterator<Item = EntryId> + '_ {
        (0..).zip(&self.entries).filter(move |(_, entry)| entry.sort == sort).map(|(id, _)| id)
    }

    fn finished(&mut self) -> bool {
        self.answer.is_some() || self.evaluated >= self.task.effort || self.theory.meter.stopped()
    }

    pub(super) fn values(&self, entry: EntryId) -> &[Value] {
        &self.values[entry as usize * self.samples.len()..][..self.samples.len()]
    }

    /// Tries every way to give a component its remaining arguments at a total cost of `left`.
    fn fill(
        &mut self,
        component: &Component,
        cost: u8,
        left: u8,
        args: &mut SmallVec<[EntryId; 4]>,
    ) {
        let Some(&sort) = component.params.get(args.len()) else {
            if left == 0 {
                self.evaluate(component, cost, args);
            }
            return;
        };
        // Each later argument costs at least one, and the last takes all that is left.
        let after = (component.params.len() - args.len() - 1).min(usize::from(HIGHEST_COST)) as u8;
        let least = if after == 0 { left } else { 1 };
        let commutes = matches!(component.head, Head::Op(Op::Add | Op::Mul | Op::Eq));
        for share in least.max(1)..=left.saturating_sub(after) {
            for at in 0..self.levels.get(&(sort, share)).map_or(0, Vec::len) {
                if self.finished() {
                    return;
                }
                let arg = self.levels[&(sort, share)][at];
                if !commutes || args.first().is_none_or(|&first| first <= arg) {
                    args.push(arg);
                    self.fill(component, cost, left - share, args);
                    args.pop();
                }
            }
        }
    }

    /// Runs a component on entries, and offers the result if it is defined on every sample.
    fn evaluate(&mut self, component: &Component, cost: u8, args: &[EntryId]) {
        let start = self.values.len();
        let width = self.samples.len();
        let machine = &mut self.tester.machine;
        let before = machine.work;
        let first_sort = *component.params.first().unwrap_or(&component.result);
        self.values.resize(start + width, Value::UNDEFINED);
        let (known, results) = self.values.split_at_mut(start);
        let columns: SmallVec<[&[Value]; 4]> =
            args.iter().map(|&arg| &known[arg as usize * width..][..width]).collect();
        machine.apply_all(&self.theory.program, component.head, first_sort, &columns, 1, results);
        drop(columns);
        machine.work += CANDIDATE_CALLS;
        // A candidate that is slow to run counts as several.
        self.evaluated += 1 + (machine.work - before) as usize / (CALLS_PER_EFFORT * width);
        self.theory.meter.work += 1 + std::mem::take(&mut machine.work) / CALLS_PER_WORK;
        // After one undefined row all the later ones are too, so the last tells.
        if self.values.last() == Some(&Value::UNDEFINED) {
            self.values.truncate(start);
            return;
        }
        self.offer(Entry {
            form: Form::Node(component.head, args.into()),
            sort: component.result,
            cost,
        });
    }

    /// Keeps an entry, whose values have just been pushed, if its behaviour is new.
    fn offer(&mut self, entry: Entry) {
        let id = self.entries.len() as EntryId;
        let width = self.samples.len();
        let Entry { sort, cost, .. } = entry;
        self.entries.push(entry);
        let is_target = self.equations.is_none()
            && sort == self.theory.program.sort(self.task.target)
            && self.values(id) == self.target;
        if is_target && self.answer.is_none() {
            let term = self.term(id);
            self.answer = (self.task.accept)(self.theory, term).then_some(term);
        }
        let entries = &self.entries;
        let values = &self.values;
        let key =
            |id: &EntryId| (entries[*id as usize].sort, &values[*id as usize * width..][..width]);
        let hash = FxBuildHasher.hash_one(key(&id));
        let earlier = self.behaviours.find(hash, |other| key(other) == key(&id)).copied();
        // A rejected answer is dropped too, or it would hide the next one, which behaves alike.
        if is_target || earlier.is_some() {
            if let Some(earlier) = earlier
                && self.equations.is_some()
            {
                let pair = Equation::new(self.term(id), self.term(earlier));
                self.equations.get_or_insert_default().push(pair);
            }
            self.entries.pop();
            self.values.truncate(id as usize * width);
        } else {
            self.behaviours.insert_unique(hash, id, |other| FxBuildHasher.hash_one(key(other)));
            self.levels.entry((sort, cost)).or_default().push(id);
        }
    }

    pub(super) fn term(&mut self, entry: EntryId) -> Term {
        match self.entries[entry as usize].form.clone() {
            Form::Leaf(term) => term,
            Form::Node(head, args) => {
                let args: Args = args.iter().map(|&arg| self.term(arg)).collect();
                self.theory.program.make(head, &args)
            }
        }
    }
}
