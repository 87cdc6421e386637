//! The order of work. A conjecture's priority is its size plus the penalties on its cheapest path
//! from the goal, so cheap strategies deepen before costly ones start and nothing is final.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::graph::{ConjectureId, Graph, State, SubgoalId, Turn};
use super::tuning::{bytes, priority, size, work};
use crate::conjecture::Environment;
use crate::logic::Statement;
use crate::proof::{LemmaId, Provenance};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Task {
    Try(ConjectureId),
    /// Tries again, with the allowances of this many retries.
    Retry(ConjectureId, u32),
    /// Asks a strategy for lemmas.
    Ask(SubgoalId, Turn),
}

/// What it costs to get to a task.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// The penalties on the way from the goal.
    path: u32,
    /// The size of the last conjecture on that way.
    size: u32,
    /// How long the task itself is put off.
    delay: u32,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    priority: u32,
    /// Of equal priorities, the one queued first goes first.
    number: usize,
    cost: Cost,
    task: Task,
}

/// Why a search has no proof yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Paused,
    Exhausted,
}

pub(super) struct Search {
    /// The query's name for the statement that is to be proved.
    pub name: Option<String>,
    pub graph: Graph,
    pub root: ConjectureId,
    queue: BinaryHeap<Reverse<Queued>>,
    ever_queued: usize,
    /// The tasks done since the last restart.
    visited: FxHashSet<Task>,
    /// The conjectures that are stuck, in the order in which the current pass met them.
    pub open: Vec<ConjectureId>,
}

impl Search {
    pub(super) fn new(
        env: &mut Environment,
        statement: Statement,
        provenance: Provenance,
        name: Option<String>,
    ) -> Self {
        let mut graph = Graph::default();
        let Statement { premises, conclusion, .. } = statement.clone();
        let root = graph.conjecture(&env.theory, statement, provenance, None);
        // A strategy that proposes the goal itself must not get it as a new conjecture.
        for goal in [conclusion, conclusion.flipped()] {
            let (canonical, _) = env.theory.canonical(&premises, goal);
            graph.alias(root, canonical);
        }
        let mut search = Search {
            name,
            graph,
            root,
            queue: BinaryHeap::new(),
            ever_queued: 0,
            visited: FxHashSet::default(),
            open: Vec::new(),
        };
        search.restart();
        search
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        bytes::GRAPH_NODE * self.graph.node_count() + bytes::QUEUED_TASK * self.queue.len()
    }

    /// Tries everything again, after something was learned outside this search.
    pub(super) fn reconsider(&mut self) {
        self.graph.reopen(|_| true);
        self.restart();
    }

    /// Searches on for about this much work.
    pub(super) fn run(&mut self, env: &mut Environment, allowed: u64) -> Result<LemmaId, Halt> {
        let end = env.theory.meter.work.saturating_add(allowed);
        loop {
            if let Some(lemma) = self.graph.lemma(self.root) {
                return Ok(lemma);
            }
            let evaluated = std::mem::take(&mut env.tester.machine.work);
            env.theory.meter.work += 1 + evaluated / work::EVALUATION_STEPS;
            if env.theory.meter.stopped() || env.theory.meter.work >= end {
                return Err(Halt::Paused);
            }
            let Reverse(Queued { task, cost, .. }) = self.queue.pop().ok_or(Halt::Exhausted)?;
            if !self.visited.insert(task) {
                continue;
            }
            match task {
                Task::Try(id) => self.visit(env, id, cost.path),
                Task::Retry(id, retries) => {
                    self.graph[id].retries = retries;
                    self.graph[id].state = State::Untried;
                    self.visit(env, id, cost.path);
                }
                Task::Ask(subgoal, turn) => self.ask(env, subgoal, turn, cost),
            }
        }
    }

    /// Walks the graph again from the goal, which drops whatever a new lemma made pointless.
    fn restart(&mut self) {
        self.queue.clear();
        self.visited.clear();
        self.open.clear();
        self.push(Task::Try(self.root), Cost::default());
    }

    fn push(&mut self, task: Task, cost: Cost) {
        let size = match task {
            Task::Try(_) => cost.size / priority::ATTEMPT_SIZE_DIVISOR,
            Task::Retry(..) | Task::Ask(..) => cost.size,
        };
        self.ever_queued += 1;
        let priority = cost.path + cost.delay + size;
        self.queue.push(Reverse(Queued { priority, number: self.ever_queued, cost, task }));
    }

    fn visit(&mut self, env: &mut Environment, id: ConjectureId, path: u32) {
        if self.graph[id].state == State::Untried && self.try_and_follow(env, id) {
            self.restart();
        } else if self.graph[id].state == State::Stuck {
            self.expand(env, id, path);
        }
    }

    /// Queues what could be done about a stuck conjecture.
    fn expand(&mut self, env: &Environment, id: ConjectureId, path: u32) {
        if !self.open.contains(&id) {
            self.open.push(id);
        }
        let conjecture = &self.graph[id];
        let size = if id == self.root { conjecture.size.min(size::USUAL) } else { conjecture.size };
        let obstacles = conjecture.obstacles.clone();
        if conjecture.ran_out
            && let Some(&delay) = priority::RETRY_DELAYS.get(conjecture.retries as usize)
        {
            self.push(Task::Retry(id, conjecture.retries + 1), Cost { path, size, delay });
        }
        for obstacle in obstacles {
            for (position, strategy) in env.algorithm.strategies.iter().enumerate() {
                let delay = if obstacle.is_whole {
                    Some(strategy.delay_for_statement)
                } else {
                    strategy.delay_for_case
                };
                if let Some(delay) = delay {
                    let task = Task::Ask(obstacle.subgoal, Turn { strategy: position, number: 0 });
                    self.push(task, Cost { path: path + obstacle.penalty, size, delay });
                }
            }
        }
    }

    /// Asks a strategy, unless its reply is on record, and queues the next lemma of each chain.
    fn ask(&mut self, env: &mut Environment, id: SubgoalId, turn: Turn, cost: Cost) {
        let is_new = self.graph[id].reply(turn).is_none();
        if is_new {
            env.theory.meter.allow(work::LEMMA);
            let proposals = env.ask(turn.strategy, &self.graph[id].subgoal);
            self.graph.add_reply(&env.theory, id, turn, proposals);
        }
        let Some(reply) = self.graph[id].reply(turn) else { return };
        let has_more = reply.has_more;
        let (mut next_lemmas, mut has_proved_chain) = (Vec::new(), false);
        for chain in &reply.chains {
            match self.graph.first_unproved(chain) {
                Some(next) => next_lemmas.push((next, chain.penalty)),
                None => has_proved_chain = true,
            }
        }
        if is_new && has_proved_chain && self.retry_blocked(env, id) {
            return self.restart();
        }
        if has_more {
            let task = Task::Ask(id, Turn { number: turn.number + 1, ..turn });
            self.push(task, Cost { delay: cost.delay + priority::NEXT_TURN, ..cost });
        }
        for (next, penalty) in next_lemmas {
            let size = self.graph[next].size;
            let growth = if cost.path == 0 { 0 } else { size.saturating_sub(cost.size) };
            let path = cost.path + priority::DEPTH + penalty + growth / priority::GROWTH_DIVISOR;
            self.push(Task::Try(next), Cost { path, size, delay: 0 });
        }
    }

    /// Tries a conjecture and, if it is proved, those that were waiting for it.
    fn try_and_follow(&mut self, env: &mut Environment, id: ConjectureId) -> bool {
        if !self.attempt(env, id) {
            return false;
        }
        for subgoal in self.graph[id].wanted_by.clone() {
            self.retry_blocked(env, subgoal);
        }
        true
    }

    /// Reopens the conjectures that are stuck on the subgoal, and tries at once those that this
    /// pass has been through. Reports whether there was one of those.
    fn retry_blocked(&mut self, env: &mut Environment, subgoal: SubgoalId) -> bool {
        let mut has_tried = false;
        for id in self.graph[subgoal].blocks.clone() {
            let conjecture = &self.graph[id];
            let is_waiting =
                conjecture.obstacles.iter().any(|obstacle| obstacle.subgoal == subgoal);
            let is_open = matches!(conjecture.state, State::Stuck | State::Untried);
            if !is_waiting || !is_open || self.graph.lemma(self.root).is_some() {
                continue;
            }
            if self.visited.contains(&Task::Try(id)) {
                self.try_and_follow(env, id);
                has_tried = true;
            } else {
                self.graph[id].state = State::Untried;
            }
        }
        has_tried
    }
}
