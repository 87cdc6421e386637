//! The search for counterexamples: by narrowing, which is exhaustive on small values, and at random.

mod narrow;
mod shrink;
mod witness;

use rand::SeedableRng;
use rand::rngs::SmallRng;

pub(crate) use witness::Refutation;

use self::narrow::Narrowing;
use crate::deduce::Theory;
use crate::eval::{Machine, Mood, Value};
use crate::logic::{
    Assumption, Body, Definition, Equation, FunId, Function, Head, Op, Origin, Program, SortId,
    Statement,
};

/// The calls that one evaluation of the goal may make.
const FUEL: u32 = 60_000;
/// How many counterexamples may fail to be certified before the search is given up.
const MOST_FAILURES: u32 = 20;
/// Values are forgotten when there are this many.
const MOST_VALUES: usize = 2_000_000;

/// The shares of narrowing in order, random tests, and narrow and wide random narrowing.
const SHARES: [u64; 4] = [3, 1, 2, 1];

pub(crate) struct Refuter {
    program: Program,
    assumptions: Vec<Assumption>,
    goal: Statement,
    sorts: Vec<SortId>,
    /// True of the goal's variables where the premises hold and the conclusion does not.
    violation: FunId,
    machine: Machine,
    rng: SmallRng,
    narrowing: Narrowing,
    samples: u64,
    /// The work spent on each of the methods.
    spent: [u64; 4],
    failures: u32,
}

impl Refuter {
    pub(crate) fn new(theory: &Theory, goal: &Statement, seed: u64) -> Refuter {
        let mut program = theory.program.clone();
        let mut holds = |claim: Equation| program.op(Op::Eq, &claim.sides());
        let (conclusion, premises) =
            (holds(goal.conclusion), goal.premises.iter().map(|&p| holds(p)).collect::<Vec<_>>());
        let fails = program.op(Op::Not, &[conclusion]);
        let body = premises
            .into_iter()
            .rev()
            .fold(fails, |rest, premise| program.op(Op::And, &[premise, rest]));
        let sorts: Vec<SortId> = goal.vars.iter().map(|&var| program[var].sort).collect();
        let violation = program.add_function(Function {
            name: String::new(),
            params: sorts.clone(),
            result: SortId::BOOL,
            origin: Origin::Synthesized,
            definition: Some(Definition {
                params: goal.vars.clone(),
                decreasing: None,
                body: Body::Leaf(body),
            }),
        });
        let mut machine = Machine::new(&program, &theory.assumptions, seed);
        machine.forbid_guessing(witness::assumed_functions(&program, &theory.assumptions));
        machine.tank = FUEL;
        machine.meter = theory.meter.sharing_deadline();
        Refuter {
            program,
            assumptions: theory.assumptions.clone(),
            goal: goal.clone(),
            sorts,
            violation,
            machine,
            rng: SmallRng::seed_from_u64(seed),
            narrowing: Narrowing::default(),
            samples: 0,
            spent: [0; 4],
            failures: 0,
        }
    }

    /// About how much memory it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.program.bytes() + self.machine.values.bytes()
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.failures >= MOST_FAILURES || self.narrowing.is_complete() && !self.machine.has_guessed
    }

    /// Searches on for about this much work, sharing it between the methods.
    pub(crate) fn run(&mut self, work: u64) -> Option<Refutation> {
        let end = self.spent.iter().sum::<u64>() + 8 * work;
        while self.spent.iter().sum::<u64>() < end
            && !self.is_finished()
            && !self.machine.meter.stopped()
        {
            if self.machine.values.count() > MOST_VALUES {
                self.machine.forget();
            }
            let method =
                (0..4).min_by_key(|&method| self.spent[method] / SHARES[method]).unwrap_or(0);
            let found = match method {
                0 => self.narrow_in_order(),
                1 => self.sample(),
                _ => self.narrow_at_random(method == 3),
            };
            self.spent[method] += 8 + std::mem::take(&mut self.machine.work);
            self.machine.meter.work += 8;
            if let Some(values) = found {
                let values = self.shrink(values);
                match self.certify(&values) {
                    Some(refutation) => return Some(refutation),
                    None => self.failures += 1,
                }
            }
        }
        None
    }

    fn violates(&mut self, values: &[Value]) -> Value {
        self.machine.work += 4 + values.len() as u64;
        self.machine.apply(&self.program, Head::Call(self.violation), SortId::BOOL, values)
    }

    /// One random test. Sizes grow with the number of tests, and so does the range of integers.
    fn sample(&mut self) -> Option<Vec<Value>> {
        self.samples += 1;
        if self.samples.is_multiple_of(16) {
            self.machine.guess_again();
        }
        let mood = Mood::growing(&mut self.rng, self.samples);
        let seeds = (0..).map(|at| self.samples << 16 | at);
        let values: Vec<Value> = self
            .sorts
            .iter()
            .zip(seeds)
            .map(|(&sort, seed)| self.machine.sample(&self.program, sort, mood, seed))
            .collect();
        self.machine.work += u64::from(mood.size) * values.len() as u64;
        (self.violates(&values) == Value::TRUE).then_some(values)
    }
}
