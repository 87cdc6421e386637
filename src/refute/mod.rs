//! The search for counterexamples: by narrowing, which is exhaustive on small values, and at random.

mod formulas;
mod narrow;
mod shrink;
#[cfg(test)]
mod tests;
mod tuning;
mod witness;

use rand::SeedableRng;
use rand::rngs::SmallRng;

pub(crate) use witness::Refutation;

use self::narrow::Narrowing;
use crate::deduce::Theory;
use crate::eval::{Distribution, Machine, Value};
use crate::logic::{
    Assumption, Body, Definition, Equation, FunId, Function, Head, Op, Origin, Program, SortId,
    Statement,
};

/// A way to look for a counterexample.
#[derive(Clone, Copy)]
enum Method {
    /// Narrowing by iterative deepening, which misses no small value.
    Exhaustive,
    /// Tests on random values of growing size.
    Random,
    /// Narrowing in random order, with few numbers at each hole.
    Deep,
    /// Narrowing in random order, with a whole range of integers at each hole.
    Wide,
}

impl Method {
    /// Of two that are equally far behind their shares, the earlier goes first.
    const ALL: [Method; 4] = [Method::Exhaustive, Method::Random, Method::Deep, Method::Wide];

    fn share(self) -> u64 {
        match self {
            Method::Exhaustive => tuning::EXHAUSTIVE_SHARE,
            Method::Random => tuning::RANDOM_SHARE,
            Method::Deep => tuning::DEEP_SHARE,
            Method::Wide => tuning::WIDE_SHARE,
        }
    }
}

/// A search for a counterexample to one goal, which can be run a little at a time.
pub(crate) struct Refuter {
    program: Program,
    assumptions: Vec<Assumption>,
    goal: Statement,
    /// The sorts of the goal's variables.
    sorts: Vec<SortId>,
    /// True of the goal's variables where the premises hold and the conclusion does not.
    violation: FunId,
    machine: Machine,
    rng: SmallRng,
    /// Where the exhaustive search stands.
    narrowing: Narrowing,
    random_tests: u64,
    /// The work spent on each of the methods.
    spent: [u64; Method::ALL.len()],
    /// How many counterexamples could not be certified.
    failures: u32,
}

impl Refuter {
    pub(crate) fn new(theory: &Theory, goal: &Statement, seed: u64) -> Refuter {
        let mut program = theory.program.clone();
        let violation = define_violation(&mut program, goal);
        let sorts = program[violation].params.clone();
        let mut machine = Machine::new(&program, &theory.assumptions, seed);
        machine.forbid_guessing(witness::assumed_functions(&program, &theory.assumptions));
        machine.fuel_limit = tuning::FUEL;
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
            random_tests: 0,
            spent: [0; Method::ALL.len()],
            failures: 0,
        }
    }

    /// About how much memory it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.program.bytes() + self.machine.values.bytes()
    }

    /// Whether more work would be in vain.
    pub(crate) fn is_finished(&self) -> bool {
        // After a guess, the same values may yet fail under another interpretation.
        let is_exhausted = self.narrowing.is_complete() && !self.machine.has_guessed;
        is_exhausted || self.failures >= tuning::MOST_FAILURES
    }

    /// Searches on for about this much work, sharing it between the methods.
    pub(crate) fn run(&mut self, work: u64) -> Option<Refutation> {
        let end = self.total_spent() + tuning::EVALUATION_PER_WORK * work;
        while self.total_spent() < end && !self.is_finished() && !self.machine.meter.stopped() {
            // No value outlives a step: narrowing keeps only the options that it took.
            if self.machine.values.count() > tuning::MOST_VALUES {
                self.machine.forget();
            }
            let Some(values) = self.step(self.next_method()) else { continue };
            let values = self.shrink(values);
            match self.certify(&values) {
                Some(refutation) => return Some(refutation),
                None => self.failures += 1,
            }
        }
        None
    }

    fn spent_on(&self, method: Method) -> u64 {
        self.spent[method as usize]
    }

    fn total_spent(&self) -> u64 {
        self.spent.iter().sum()
    }

    /// The method that is furthest behind its share.
    fn next_method(&self) -> Method {
        let progress = |method: &Method| self.spent_on(*method) / method.share();
        Method::ALL.into_iter().min_by_key(progress).unwrap_or(Method::Exhaustive)
    }

    /// Takes one step of a method and charges it. Gives the counterexample, if it met one.
    fn step(&mut self, method: Method) -> Option<Vec<Value>> {
        let found = match method {
            Method::Exhaustive => self.narrow_in_order(),
            Method::Random => self.test_at_random(),
            Method::Deep => self.narrow_deep(),
            Method::Wide => self.narrow_wide(),
        };
        self.spent[method as usize] += tuning::STEP_WORK + std::mem::take(&mut self.machine.work);
        self.machine.meter.work += tuning::STEP_WORK;
        found
    }

    /// Whether the values are a counterexample: true, false, undefined, or the hole to fill first.
    fn violates(&mut self, values: &[Value]) -> Value {
        self.machine.work += tuning::TEST_WORK + values.len() as u64;
        self.machine.apply(&self.program, Head::Call(self.violation), SortId::BOOL, values)
    }

    /// One random test. Sizes grow with the number of tests, and so does the range of integers.
    fn test_at_random(&mut self) -> Option<Vec<Value>> {
        /// A seed holds the variable's position in this many bits, and the test's number above.
        const POSITION_BITS: u32 = 16;

        self.random_tests += 1;
        if self.random_tests.is_multiple_of(tuning::TESTS_PER_INTERPRETATION) {
            self.machine.guess_again();
        }
        let distribution = Distribution::growing(&mut self.rng, self.random_tests);
        let mut values = Vec::with_capacity(self.sorts.len());
        for (position, &sort) in self.sorts.iter().enumerate() {
            let seed = (self.random_tests << POSITION_BITS) | position as u64;
            values.push(self.machine.sample(&self.program, sort, distribution, seed));
        }
        self.machine.work += u64::from(distribution.size) * values.len() as u64;
        (self.violates(&values) == Value::TRUE).then_some(values)
    }
}

/// Adds the function `premise && ... && !conclusion` of the goal's variables. The premises come
/// first, so that narrowing gives up a value as soon as one of them fails.
fn define_violation(program: &mut Program, goal: &Statement) -> FunId {
    let mut as_term = |claim: &Equation| program.op(Op::Eq, &claim.sides());
    let conclusion = as_term(&goal.conclusion);
    let premises: Vec<_> = goal.premises.iter().map(as_term).collect();
    let mut body = program.op(Op::Not, &[conclusion]);
    for premise in premises.into_iter().rev() {
        body = program.op(Op::And, &[premise, body]);
    }
    let params = goal.vars.iter().map(|&var| program[var].sort).collect();
    program.add_function(Function {
        name: String::new(),
        params,
        result: SortId::BOOL,
        origin: Origin::Synthesized,
        definition: Some(Definition {
            params: goal.vars.clone(),
            decreasing: None,
            body: Body::Leaf(body),
        }),
    })
}
