//! Everything the search remembers: conjectures, the subgoals they are stuck on, and the plans
//! for each subgoal.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::conjecture::{LemmaChain, Proposals};
use crate::deduce::Theory;
use crate::induct::{ProvedLemmas, Subgoal};
use crate::logic::{Args, Equation, Statement, Term, id};
use crate::proof::{LemmaId, Provenance};

const USUAL_SIZE: u32 = 12;

id!(ConjectureId);
id!(SubgoalId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Not tried, or not since something was learned that bears on it.
    Untried,
    Stuck,
    Proved(LemmaId),
    /// A test fails, here or on one of its cases.
    False,
}

/// A subgoal in the way of a conjecture.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub subgoal: SubgoalId,
    pub penalty: u32,
    /// Whether it is the statement itself, met without an induction.
    pub whole: bool,
}

pub(super) struct Conjecture {
    pub statement: Arc<Statement>,
    pub size: u32,
    pub provenance: Provenance,
    pub from: Option<Equation>,
    pub state: State,
    /// How often its allowance of work has been raised, and whether it last ran out.
    pub raises: u32,
    pub starved: bool,
    pub obstacles: Vec<Obstacle>,
    /// The subgoals with a plan that needs it.
    pub wanted_by: Vec<SubgoalId>,
}

pub(super) struct Steps {
    pub lemmas: Vec<(ConjectureId, Option<Args>)>,
    pub penalty: u32,
}

/// A strategy, by its position, and how often it has been asked about a subgoal before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Turn {
    pub strategy: usize,
    pub number: u32,
}

pub(super) struct Proposed {
    pub turn: Turn,
    pub plans: Vec<Steps>,
    /// Whether another turn would give more.
    pub unfinished: bool,
}

pub(super) struct Entry {
    pub subgoal: Arc<Subgoal>,
    /// The plans of each strategy that has been asked.
    pub plans: Vec<Proposed>,
    /// The conjectures that have been stuck here.
    pub blocks: Vec<ConjectureId>,
}

#[derive(Default)]
pub(super) struct Board {
    pub conjectures: Vec<Conjecture>,
    pub subgoals: Vec<Entry>,
    conjecture_ids: FxHashMap<Arc<Statement>, ConjectureId>,
    subgoal_ids: FxHashMap<Arc<Subgoal>, SubgoalId>,
}

impl Board {
    /// Lets the conjecture be known by another statement too.
    pub(super) fn alias(&mut self, id: ConjectureId, statement: Statement) {
        self.conjecture_ids.insert(Arc::new(statement), id);
    }

    pub(super) fn conjecture(
        &mut self,
        theory: &Theory,
        statement: Statement,
        provenance: Provenance,
        from: Option<Equation>,
    ) -> ConjectureId {
        let statement = Arc::new(statement);
        *self.conjecture_ids.entry(statement.clone()).or_insert_with(|| {
            let size: u32 = statement.terms().map(|side| weight(theory, side)).sum();
            // A lemma that must be large should still get its turn.
            let size = size.min(USUAL_SIZE + size.saturating_sub(USUAL_SIZE) / 2);
            let (obstacles, wanted_by) = Default::default();
            self.conjectures.push(Conjecture {
                statement,
                size,
                provenance,
                from,
                state: State::Untried,
                raises: 0,
                starved: false,
                obstacles,
                wanted_by,
            });
            ConjectureId::new(self.conjectures.len() - 1)
        })
    }

    /// Notes that a conjecture is stuck on a subgoal.
    pub(super) fn block(&mut self, conjecture: ConjectureId, subgoal: Subgoal) -> SubgoalId {
        let subgoal = Arc::new(subgoal);
        let id = *self.subgoal_ids.entry(subgoal.clone()).or_insert_with(|| {
            self.subgoals.push(Entry { subgoal, plans: Vec::new(), blocks: Vec::new() });
            SubgoalId::new(self.subgoals.len() - 1)
        });
        let blocks = &mut self.subgoals[id.index()].blocks;
        if !blocks.contains(&conjecture) {
            blocks.push(conjecture);
        }
        id
    }

    pub(super) fn add_plans(
        &mut self,
        theory: &Theory,
        subgoal: SubgoalId,
        turn: Turn,
        proposals: Proposals,
    ) {
        let from = Some(self.subgoals[subgoal.index()].subgoal.goal);
        let mut all = Vec::new();
        for LemmaChain { lemmas, penalty } in proposals.chains {
            let mut steps = Steps { lemmas: Vec::new(), penalty };
            for proposal in lemmas {
                let Statement { premises, conclusion, .. } = &proposal.statement;
                if conclusion.left == conclusion.right
                    || premises.contains(conclusion)
                    || premises.contains(&conclusion.flipped())
                {
                    continue;
                }
                let id = self.conjecture(theory, proposal.statement, proposal.provenance, from);
                let wanted_by = &mut self.conjectures[id.index()].wanted_by;
                wanted_by.extend(Some(subgoal).filter(|_| !wanted_by.contains(&subgoal)));
                steps.lemmas.push((id, proposal.instance));
            }
            all.push(steps);
        }
        self.subgoals[subgoal.index()].plans.push(Proposed {
            turn,
            plans: all,
            unfinished: proposals.has_more,
        });
    }

    pub(super) fn lemma(&self, conjecture: ConjectureId) -> Option<LemmaId> {
        match self.conjectures[conjecture.index()].state {
            State::Proved(lemma) => Some(lemma),
            _ => None,
        }
    }

    /// The first lemma of a plan that is not proved.
    pub(super) fn next_step(&self, steps: &Steps) -> Option<ConjectureId> {
        steps.lemmas.iter().map(|step| step.0).find(|&id| self.lemma(id).is_none())
    }
}

impl ProvedLemmas for Board {
    fn lemmas_for(&self, subgoal: &Subgoal) -> Vec<(LemmaId, Args)> {
        let Some(id) = self.subgoal_ids.get(subgoal) else { return Vec::new() };
        let plans = self.subgoals[id.index()].plans.iter().flat_map(|entry| &entry.plans);
        let done = plans.filter(|steps| self.next_step(steps).is_none());
        let steps = done.flat_map(|steps| &steps.lemmas);
        steps.filter_map(|(id, instance)| self.lemma(*id).zip(instance.clone())).collect()
    }
}

/// The size of a term, less what only reads a number or a field off another. A call that is stuck
/// halfway through its patterns weighs more, since it is one case of a simpler statement.
fn weight(theory: &Theory, term: Term) -> u32 {
    const LARGEST: u32 = 1_000;
    let (program, args) = (&theory.program, theory.program.args(term));
    let is_matched = |at: &usize| program.as_ctor(args[*at]).is_some();
    let own = match program.as_call(term) {
        _ if program.size(term) >= LARGEST => return LARGEST,
        Some(fun) if theory.is_embedding(fun) || theory.is_projection(fun) => 0,
        Some(fun) if theory.recursion(fun).matched.iter().any(is_matched) => 7,
        _ => 1,
    };
    own + args.iter().map(|&arg| weight(theory, arg)).sum::<u32>()
}
