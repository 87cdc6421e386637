//! Candidates in order of cost, one for each behaviour.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Task;
use super::grammar::Component;
use crate::deduce::Theory;
use crate::eval::{Sample, Tester, Value};
use crate::logic::{Args, Equation, Head, Op, SortId, Term};

const HIGHEST_COST: u8 = 12;

/// A position in [`Bank::entries`].
pub(super) type EntryId = u32;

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

pub(super) struct Bank<'a> {
    pub theory: &'a mut Theory,
    pub tester: &'a mut Tester,
    pub entries: Vec<Entry>,
    task: &'a Task<'a>,
    samples: &'a [Sample],
    target: Vec<Value>,
    /// The values of each entry on the samples, one entry after another.
    values: Vec<Value>,
    behaviours: HashTable<EntryId>,
    levels: FxHashMap<(SortId, u8), Vec<EntryId>>,
    evaluated: usize,
    answer: Option<Term>,
    /// If asked for, each candidate that behaved like an earlier one, with that one.
    pub twins: Option<Vec<Equation>>,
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
        let (entries, values, behaviours, levels) = Default::default();
        Bank {
            theory,
            tester,
            entries,
            task,
            samples,
            target,
            values,
            behaviours,
            levels,
            evaluated: 0,
            answer: None,
            twins: None,
        }
    }

    pub(super) fn search(&mut self) -> Option<Term> {
        let task = self.task;
        let mut leaves = task.leaves.to_vec();
        if task.grammar.has_integers {
            leaves.extend([0, 1].map(|number| (self.theory.program.int(number), 1)));
        }
        let sort = self.theory.program.sort(task.target);
        let mut assembled = None;
        for cost in 1..=HIGHEST_COST {
            let before = self.entries.len();
            let (components, leaves_first) =
                (&task.grammar.components, task.grammar.prefers_leaves);
            for constant in
                components.iter().filter(|c| !leaves_first && cost == 1 && c.params.is_empty())
            {
                self.evaluate(constant, cost, &[]);
            }
            for &(leaf, _) in leaves.iter().filter(|leaf| leaf.1 == cost) {
                for &sample in self.samples {
                    self.values.push(self.tester.value(&self.theory.program, leaf, sample));
                }
                self.offer(Entry {
                    form: Form::Leaf(leaf),
                    sort: self.theory.program.sort(leaf),
                    cost,
                });
            }
            // What could be the answer goes first, and the rest may then not be needed.
            let compound = components.iter().filter(|c| leaves_first || !c.params.is_empty());
            let (wanted, other): (Vec<_>, Vec<_>) = compound.partition(|c| c.result == sort);
            for component in wanted.into_iter().chain(other) {
                if let Some(left) = cost.checked_sub(component.cost) {
                    self.fill(component, cost, left, &mut SmallVec::new());
                }
            }
            // What was assembled from smaller parts waits a level for a plainer answer.
            if self.answer.is_some() || assembled.is_some() {
                break;
            }
            if self.entries.len() > before && self.twins.is_none() {
                let target = self.target.clone();
                assembled =
                    self.assemble(sort, &target).filter(|&term| (task.accept)(self.theory, term));
            }
            let conditional =
                assembled.is_some_and(|term| self.theory.program.head(term) == Head::Op(Op::Ite));
            if self.finished() || assembled.is_some() && !conditional {
                break;
            }
        }
        self.answer.or(assembled)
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

    fn evaluate(&mut self, component: &Component, cost: u8, args: &[EntryId]) {
        let (start, width) = (self.values.len(), self.samples.len());
        let machine = &mut self.tester.machine;
        let before = machine.work;
        let first_sort = *component.params.first().unwrap_or(&component.result);
        self.values.resize(start + width, Value::UNDEFINED);
        let (known, results) = self.values.split_at_mut(start);
        let columns: SmallVec<[&[Value]; 4]> =
            args.iter().map(|&arg| &known[arg as usize * width..][..width]).collect();
        machine.apply_all(&self.theory.program, (component.head, first_sort), &columns, 1, results);
        drop(columns);
        machine.work += 8;
        // A candidate that is slow to run counts as several.
        self.evaluated += 1 + (machine.work - before) as usize / (8 * width);
        self.theory.meter.work += 1 + std::mem::take(&mut machine.work) / 4;
        if self.values.last() == Some(&Value::UNDEFINED) {
            return self.values.truncate(start);
        }
        self.offer(Entry {
            form: Form::Node(component.head, args.into()),
            sort: component.result,
            cost,
        });
    }

    /// Keeps an entry, whose values have just been pushed, if its behaviour is new.
    fn offer(&mut self, entry: Entry) {
        let (id, width) = (self.entries.len() as EntryId, self.samples.len());
        let (sort, cost) = (entry.sort, entry.cost);
        self.entries.push(entry);
        let is_target = self.twins.is_none()
            && sort == self.theory.program.sort(self.task.target)
            && self.values(id) == self.target;
        if is_target && self.answer.is_none() {
            let term = self.term(id);
            self.answer = (self.task.accept)(self.theory, term).then_some(term);
        }
        let (entries, values) = (&self.entries, &self.values);
        let key =
            |id: &EntryId| (entries[*id as usize].sort, &values[*id as usize * width..][..width]);
        let hash = FxBuildHasher.hash_one(key(&id));
        let twin = self.behaviours.find(hash, |other| key(other) == key(&id)).copied();
        if is_target || twin.is_some() {
            if let Some(twin) = twin.filter(|_| self.twins.is_some()) {
                let pair = Equation::new(self.term(id), self.term(twin));
                self.twins.get_or_insert_default().push(pair);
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
