//! The order of work. A conjecture's priority is its size plus the penalties on its cheapest path
//! from the goal, so cheap strategies deepen before costly ones start and nothing is final.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::board::{Board, ConjectureId, State, SubgoalId, Turn};
use crate::conjecture::Environment;
use crate::logic::Statement;
use crate::proof::{LemmaId, Provenance};

/// What each further lemma on a path adds to the priority.
const DEPTH_PENALTY: u32 = 3;
/// How long each raise is put off.
const INSISTENCE: [u32; 3] = [9, 21, 34];
/// The work that a strategy may spend on rewriting, and so may learning a lemma.
pub(super) const LEMMA_WORK: u64 = 60_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Task {
    Try(ConjectureId),
    /// Tries again with the allowance raised this many times.
    Insist(ConjectureId, u32),
    /// Asks a strategy for plans.
    Plan(SubgoalId, Turn),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    priority: u32,
    order: usize,
    /// The penalties on the way here, and the size of the last conjecture on it.
    path: u32,
    size: u32,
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
    pub board: Board,
    pub root: ConjectureId,
    queue: BinaryHeap<Reverse<Item>>,
    queued: usize,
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
        let mut board = Board::default();
        let Statement { premises, conclusion, .. } = statement.clone();
        let root = board.conjecture(&env.theory, statement, provenance, None);
        for goal in [conclusion, conclusion.flipped()] {
            board.alias(root, env.theory.canonical(&premises, goal).0);
        }
        let (queue, visited, open) = Default::default();
        let mut search = Search { name, board, root, queue, queued: 0, visited, open };
        search.restart();
        search
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        400 * (self.board.conjectures.len() + self.board.subgoals.len()) + 48 * self.queue.len()
    }

    /// Tries everything again, after something was learned outside this search.
    pub(super) fn reconsider(&mut self) {
        for conjecture in &mut self.board.conjectures {
            if conjecture.state == State::Stuck {
                conjecture.state = State::Untried;
            }
        }
        self.restart();
    }

    /// Searches on for about this much work.
    pub(super) fn run(&mut self, env: &mut Environment, work: u64) -> Result<LemmaId, Halt> {
        let end = env.theory.meter.work.saturating_add(work);
        loop {
            if let Some(lemma) = self.board.lemma(self.root) {
                return Ok(lemma);
            }
            env.theory.meter.work += 1 + std::mem::take(&mut env.tester.machine.work) / 4;
            if env.theory.meter.stopped() || env.theory.meter.work >= end {
                return Err(Halt::Paused);
            }
            let Reverse(item) = self.queue.pop().ok_or(Halt::Exhausted)?;
            if self.visited.insert(item.task) {
                match item.task {
                    Task::Try(conjecture) => self.visit(env, conjecture, item.path),
                    Task::Insist(id, raises) => {
                        let conjecture = &mut self.board.conjectures[id.index()];
                        (conjecture.raises, conjecture.state) = (raises, State::Untried);
                        if self.try_and_follow(env, id) {
                            self.restart()
                        } else {
                            self.expand(env, id, item.path)
                        }
                    }
                    Task::Plan(subgoal, turn) => self.plan(env, subgoal, turn, &item),
                }
            }
        }
    }

    /// Walks the board again from the goal, which drops whatever a new lemma made pointless.
    fn restart(&mut self) {
        self.queue.clear();
        self.visited.clear();
        self.open.clear();
        self.push(Task::Try(self.root), 0, 0, 0);
    }

    fn push(&mut self, task: Task, path: u32, size: u32, delay: u32) {
        self.queued += 1;
        self.queue.push(Reverse(Item {
            // An attempt is cheap beside the synthesis that its failure leads to.
            priority: path + delay + if matches!(task, Task::Try(_)) { size / 4 } else { size },
            order: self.queued,
            path,
            size,
            task,
        }));
    }

    fn visit(&mut self, env: &mut Environment, id: ConjectureId, path: u32) {
        if self.board.conjectures[id.index()].state == State::Untried
            && self.try_and_follow(env, id)
        {
            return self.restart();
        }
        self.expand(env, id, path);
    }

    /// Queues what could be done about a stuck conjecture.
    fn expand(&mut self, env: &Environment, id: ConjectureId, path: u32) {
        let conjecture = &self.board.conjectures[id.index()];
        if conjecture.state != State::Stuck {
            return;
        }
        if !self.open.contains(&id) {
            self.open.push(id);
        }
        // The goal's own size says nothing about the lemmas that it needs.
        let size = if id == self.root { conjecture.size.min(12) } else { conjecture.size };
        let (obstacles, raises) = (conjecture.obstacles.clone(), conjecture.raises + 1);
        if conjecture.starved && raises as usize <= INSISTENCE.len() {
            self.push(Task::Insist(id, raises), path, size, INSISTENCE[raises as usize - 1]);
        }
        for obstacle in obstacles {
            for (at, strategy) in env.algorithm.strategies.iter().enumerate() {
                let delay = if obstacle.whole {
                    Some(strategy.delay_for_statement)
                } else {
                    strategy.delay_for_case
                };
                if let Some(delay) = delay {
                    self.push(
                        Task::Plan(obstacle.subgoal, Turn { strategy: at, number: 0 }),
                        path + obstacle.penalty,
                        size,
                        delay,
                    );
                }
            }
        }
    }

    fn plan(&mut self, env: &mut Environment, id: SubgoalId, turn: Turn, item: &Item) {
        let entry = &self.board.subgoals[id.index()];
        let is_new = entry.plans.iter().all(|known| known.turn != turn);
        if is_new {
            let subgoal = entry.subgoal.clone();
            env.theory.meter.allow(LEMMA_WORK);
            let proposals = env.ask(turn.strategy, &subgoal);
            self.board.add_plans(&env.theory, id, turn, proposals);
        }
        let plans = self.board.subgoals[id.index()].plans.iter().filter(|known| known.turn == turn);
        let unfinished = plans.clone().any(|known| known.unfinished);
        let steps: Vec<_> = plans
            .flat_map(|known| &known.plans)
            .map(|steps| (self.board.next_step(steps), steps.penalty))
            .collect();
        if is_new && steps.iter().any(|step| step.0.is_none()) && self.retry_blocked(env, id) {
            return self.restart();
        }
        if unfinished {
            let next = Task::Plan(id, Turn { number: turn.number + 1, ..turn });
            self.push(next, item.path, item.size, item.priority - item.path - item.size + 2);
        }
        for (next, penalty) in steps {
            if let Some(next) = next {
                let size = self.board.conjectures[next.index()].size;
                let growth = if item.path == 0 { 0 } else { size.saturating_sub(item.size) };
                self.push(
                    Task::Try(next),
                    item.path + DEPTH_PENALTY + penalty + growth / 2,
                    size,
                    0,
                );
            }
        }
    }

    /// Tries a conjecture and, if it is proved, those that were waiting for it.
    fn try_and_follow(&mut self, env: &mut Environment, id: ConjectureId) -> bool {
        if !self.attempt(env, id) {
            return false;
        }
        for subgoal in self.board.conjectures[id.index()].wanted_by.clone() {
            self.retry_blocked(env, subgoal);
        }
        true
    }

    fn retry_blocked(&mut self, env: &mut Environment, subgoal: SubgoalId) -> bool {
        let mut any = false;
        for id in self.board.subgoals[subgoal.index()].blocks.clone() {
            let conjecture = &self.board.conjectures[id.index()];
            let waiting = conjecture.obstacles.iter().any(|obstacle| obstacle.subgoal == subgoal);
            let is_open = matches!(conjecture.state, State::Stuck | State::Untried)
                && self.board.lemma(self.root).is_none();
            if waiting && is_open && self.visited.contains(&Task::Try(id)) {
                self.try_and_follow(env, id);
                any = true;
            } else if waiting && is_open {
                self.board.conjectures[id.index()].state = State::Untried;
            }
        }
        any
    }
}
