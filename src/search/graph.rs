//! Everything the search remembers, as an and-or graph: a conjecture is stuck on subgoals, and
//! each subgoal has chains of further conjectures that would get past it.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::tuning::size;
use crate::conjecture::{LemmaChain, Proposals};
use crate::deduce::Theory;
use crate::induct::{ProvedLemmas, Subgoal};
use crate::logic::{Args, Equation, Statement, Term, id};
use crate::proof::{LemmaId, Provenance};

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
    pub is_whole: bool,
}

pub(super) struct Conjecture {
    pub statement: Arc<Statement>,
    pub size: u32,
    pub provenance: Provenance,
    /// The subgoal that it was first proposed for.
    pub from: Option<Equation>,
    pub state: State,
    /// How often it has been tried again with larger allowances.
    pub retries: u32,
    /// Whether its last attempt ran out of work or of splits.
    pub ran_out: bool,
    pub obstacles: Vec<Obstacle>,
    /// The subgoals with a chain that needs it.
    pub wanted_by: Vec<SubgoalId>,
}

/// A conjecture of a chain, and where the subgoal needs it.
struct Link {
    conjecture: ConjectureId,
    instance: Option<Args>,
}

/// Conjectures to prove in turn.
pub(super) struct Chain {
    links: Vec<Link>,
    pub penalty: u32,
}

/// A strategy, by its position, and how often it has been asked about a subgoal before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Turn {
    pub strategy: usize,
    pub number: u32,
}

/// What a strategy proposed in one turn.
pub(super) struct Reply {
    turn: Turn,
    pub chains: Vec<Chain>,
    /// Whether another turn would give more.
    pub has_more: bool,
}

pub(super) struct SubgoalNode {
    pub subgoal: Arc<Subgoal>,
    replies: Vec<Reply>,
    /// The conjectures that have been stuck here.
    pub blocks: Vec<ConjectureId>,
}

impl SubgoalNode {
    pub(super) fn reply(&self, turn: Turn) -> Option<&Reply> {
        self.replies.iter().find(|reply| reply.turn == turn)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    conjectures: Vec<Conjecture>,
    subgoals: Vec<SubgoalNode>,
    conjecture_ids: FxHashMap<Arc<Statement>, ConjectureId>,
    subgoal_ids: FxHashMap<Arc<Subgoal>, SubgoalId>,
}

impl Graph {
    pub(super) fn node_count(&self) -> usize {
        self.conjectures.len() + self.subgoals.len()
    }

    /// Lets the conjecture be known by another statement too.
    pub(super) fn alias(&mut self, id: ConjectureId, statement: Statement) {
        self.conjecture_ids.insert(Arc::new(statement), id);
    }

    /// The conjecture with this statement, which is added if it is new.
    pub(super) fn conjecture(
        &mut self,
        theory: &Theory,
        statement: Statement,
        provenance: Provenance,
        from: Option<Equation>,
    ) -> ConjectureId {
        let statement = Arc::new(statement);
        *self.conjecture_ids.entry(statement.clone()).or_insert_with(|| {
            let whole: u32 = statement.terms().map(|side| weight(theory, side)).sum();
            self.conjectures.push(Conjecture {
                statement,
                size: whole.min(size::USUAL + whole.saturating_sub(size::USUAL) / 2),
                provenance,
                from,
                state: State::Untried,
                retries: 0,
                ran_out: false,
                obstacles: Vec::new(),
                wanted_by: Vec::new(),
            });
            ConjectureId::new(self.conjectures.len() - 1)
        })
    }

    /// Notes that a conjecture is stuck on a subgoal.
    pub(super) fn block(&mut self, conjecture: ConjectureId, subgoal: Subgoal) -> SubgoalId {
        let subgoal = Arc::new(subgoal);
        let id = *self.subgoal_ids.entry(subgoal.clone()).or_insert_with(|| {
            self.subgoals.push(SubgoalNode { subgoal, replies: Vec::new(), blocks: Vec::new() });
            SubgoalId::new(self.subgoals.len() - 1)
        });
        let blocks = &mut self.subgoals[id.index()].blocks;
        if !blocks.contains(&conjecture) {
            blocks.push(conjecture);
        }
        id
    }

    pub(super) fn add_reply(
        &mut self,
        theory: &Theory,
        subgoal: SubgoalId,
        turn: Turn,
        Proposals { chains, has_more }: Proposals,
    ) {
        let chains =
            chains.into_iter().map(|chain| self.add_chain(theory, subgoal, chain)).collect();
        self.subgoals[subgoal.index()].replies.push(Reply { turn, chains, has_more });
    }

    fn add_chain(&mut self, theory: &Theory, subgoal: SubgoalId, chain: LemmaChain) -> Chain {
        let from = Some(self[subgoal].subgoal.goal);
        let mut links = Vec::new();
        for proposal in chain.lemmas {
            if is_trivial(&proposal.statement) {
                continue;
            }
            let conjecture = self.conjecture(theory, proposal.statement, proposal.provenance, from);
            if !self[conjecture].wanted_by.contains(&subgoal) {
                self[conjecture].wanted_by.push(subgoal);
            }
            links.push(Link { conjecture, instance: proposal.instance });
        }
        Chain { links, penalty: chain.penalty }
    }

    pub(super) fn lemma(&self, conjecture: ConjectureId) -> Option<LemmaId> {
        match self[conjecture].state {
            State::Proved(lemma) => Some(lemma),
            _ => None,
        }
    }

    pub(super) fn first_unproved(&self, chain: &Chain) -> Option<ConjectureId> {
        chain.links.iter().map(|link| link.conjecture).find(|&id| self.lemma(id).is_none())
    }

    /// Marks for another try each stuck conjecture whose subgoals pass the test.
    pub(super) fn reopen(&mut self, is_affected: impl Fn(&[&Subgoal]) -> bool) {
        for conjecture in self.conjectures.iter_mut().filter(|it| it.state == State::Stuck) {
            let subgoal = |obstacle: &Obstacle| &*self.subgoals[obstacle.subgoal.index()].subgoal;
            if is_affected(&conjecture.obstacles.iter().map(subgoal).collect::<Vec<_>>()) {
                conjecture.state = State::Untried;
            }
        }
    }
}

impl Index<ConjectureId> for Graph {
    type Output = Conjecture;

    fn index(&self, id: ConjectureId) -> &Conjecture {
        &self.conjectures[id.index()]
    }
}

impl IndexMut<ConjectureId> for Graph {
    fn index_mut(&mut self, id: ConjectureId) -> &mut Conjecture {
        &mut self.conjectures[id.index()]
    }
}

impl Index<SubgoalId> for Graph {
    type Output = SubgoalNode;

    fn index(&self, id: SubgoalId) -> &SubgoalNode {
        &self.subgoals[id.index()]
    }
}

impl ProvedLemmas for Graph {
    fn lemmas_for(&self, subgoal: &Subgoal) -> Vec<(LemmaId, Args)> {
        let Some(&id) = self.subgoal_ids.get(subgoal) else { return Vec::new() };
        let chains = self[id].replies.iter().flat_map(|reply| &reply.chains);
        let proved = chains.filter(|chain| self.first_unproved(chain).is_none());
        let links = proved.flat_map(|chain| &chain.links);
        links.filter_map(|link| self.lemma(link.conjecture).zip(link.instance.clone())).collect()
    }
}

fn is_trivial(Statement { premises, conclusion, .. }: &Statement) -> bool {
    conclusion.left == conclusion.right
        || premises.contains(conclusion)
        || premises.contains(&conclusion.flipped())
}

/// The size of a term, less what only reads a number or a field off another.
fn weight(theory: &Theory, term: Term) -> u32 {
    let program = &theory.program;
    if program.size(term) >= size::LARGEST_TERM {
        return size::LARGEST_TERM;
    }
    let args = program.args(term);
    let is_matched = |at: &usize| program.as_ctor(args[*at]).is_some();
    let own = match program.as_call(term) {
        Some(fun) if theory.is_embedding(fun) || theory.is_projection(fun) => 0,
        Some(fun) if theory.recursion(fun).matched.iter().any(is_matched) => {
            size::HALF_MATCHED_CALL
        }
        _ => 1,
    };
    own + args.iter().map(|&arg| weight(theory, arg)).sum::<u32>()
}
