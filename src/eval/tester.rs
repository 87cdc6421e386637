//! Tests shared by all conjectures: each variable has fixed values, so each term does too.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::distribution::Distribution;
use super::machine::Machine;
use super::premises::Helper;
use super::tuning::{
    BLOCK_WORK, CONVINCING_PASSES, ENOUGH_PASSES, FEWEST_BLOCKS, LARGEST_BLOCK_CACHE, MOST_BLOCKS,
    MOST_CALLS, MOST_PROBE_CALLS, MOST_VALUES, PASSES_BEFORE_GIVING_UP, PROBE_BLOCKS,
};
use super::value::{Layout, Value};
use crate::logic::{Assumption, Definition, Equation, FunId, Head, Op, Program, SortId, Term};
use crate::meter::Meter;

/// Tests run in blocks of this many. A test's place in its block is its lane.
const LANES: usize = 16;

/// The values of a term in one block of tests.
type Block = [Value; LANES];

/// A set of lanes, one bit for each.
type Lanes = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BlockKey {
    term: Term,
    block: u8,
}

/// Where the sides of an equation agree. A lane on which a side is undefined is in neither set.
struct Comparison {
    same: Lanes,
    different: Lanes,
}

/// One test: a value for every variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    index: usize,
}

impl Sample {
    pub(crate) fn index(self) -> usize {
        self.index
    }

    fn at(block: usize, lane: usize) -> Sample {
        Sample { index: block * LANES + lane }
    }

    fn first_of(block: usize, lanes: Lanes) -> Option<Sample> {
        (lanes != 0).then(|| Sample::at(block, lanes.trailing_zeros() as usize))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trial {
    Failed(Sample),
    /// No test failed. This many satisfied the premises, and of those this many had a result.
    Passed {
        applicable: u32,
        decided: u32,
    },
}

impl Trial {
    pub(crate) fn passed(self) -> bool {
        matches!(self, Trial::Passed { .. })
    }

    /// Whether it passed, and not for want of tests that apply.
    pub(crate) fn convincing(self) -> bool {
        matches!(self, Trial::Passed { applicable: CONVINCING_PASSES.., .. })
    }
}

#[derive(Clone)]
pub(crate) struct Tester {
    pub machine: Machine,
    blocks: FxHashMap<BlockKey, Block>,
    pub(super) helpers: FxHashMap<Helper, FunId>,
    pub(super) salts: FxHashMap<Term, Term>,
}

impl Tester {
    pub(crate) fn new(program: &Program, assumptions: &[Assumption], seed: u64) -> Tester {
        let machine = Machine::new(program, assumptions, seed);
        Tester {
            machine,
            blocks: FxHashMap::default(),
            helpers: FxHashMap::default(),
            salts: FxHashMap::default(),
        }
    }

    /// Starts on a new goal. Evaluations that the last deadline cut short are forgotten.
    pub(crate) fn restart(&mut self, meter: Meter) {
        self.machine.meter = meter;
        self.blocks.clear();
    }

    /// About how much memory it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.machine.values.bytes() + self.blocks.capacity() * size_of::<(BlockKey, Block)>()
    }

    /// Frees the values if there are too many. No value from before may be used again.
    pub(crate) fn shed(&mut self) {
        if self.machine.values.count() > MOST_VALUES {
            self.machine.forget();
            self.blocks.clear();
            self.helpers.clear();
        }
    }

    /// Evaluates a function by a faster definition from now on.
    pub(crate) fn take_shortcut(&mut self, fun: FunId, definition: Definition) {
        self.machine.take_shortcut(fun, definition);
        self.blocks.clear();
    }

    pub(crate) fn value(&mut self, program: &Program, term: Term, sample: Sample) -> Value {
        self.block(program, term, sample.index / LANES)[sample.index % LANES]
    }

    /// A term's value as a closed term, if it is made of integers and constructors.
    pub(crate) fn literal(
        &mut self,
        program: &mut Program,
        term: Term,
        sample: Sample,
    ) -> Option<Term> {
        let value = self.value(program, term, sample).defined()?;
        self.as_term(program, program.sort(term), value)
    }

    fn as_term(&self, program: &mut Program, sort: SortId, value: Value) -> Option<Term> {
        let values = &self.machine.values;
        let layout = Layout::of(program, sort);
        if sort == SortId::INT {
            return Some(program.int(values.as_big(value)));
        }
        let ctor = *program.ctors_of(sort).get(usize::from(values.rank(layout, value)))?;
        let sorts = program[ctor].fields.clone().into_iter().enumerate();
        let fields: Vec<Term> = sorts
            .map(|(at, sort)| self.as_term(program, sort, values.field(layout, value, at)))
            .collect::<Option<_>>()?;
        Some(program.ctor(ctor, &fields))
    }

    fn block(&mut self, program: &Program, term: Term, block: usize) -> Block {
        let key = BlockKey { term, block: block as u8 };
        if let Some(values) = self.blocks.get(&key) {
            return *values;
        }
        let args: SmallVec<[Block; 3]> =
            program.args(term).iter().map(|&arg| self.block(program, arg, block)).collect();
        let machine = &mut self.machine;
        // An operator needs the sort of its first operand, and a variable its own.
        let sort = program.sort(*program.args(term).first().unwrap_or(&term));
        let values = match (program.head(term), program.as_int(term)) {
            (_, Some(number)) => [machine.values.big(number.clone()); LANES],
            (Head::Var(var), _) => std::array::from_fn(|lane| {
                let test = block * LANES + lane;
                let seed = FxBuildHasher.hash_one((var, test));
                let distribution = if block < MOST_BLOCKS {
                    Distribution::of_test(test)
                } else {
                    Distribution::of_probe(test)
                };
                machine.sample(program, sort, distribution, seed)
            }),
            (head, _) => {
                let columns: SmallVec<[&[Value]; 4]> = args.iter().map(|arg| &arg[..]).collect();
                let mut values = [Value::UNDEFINED; LANES];
                machine.apply_all(program, head, sort, &columns, LANES, &mut values);
                values
            }
        };
        machine.work += BLOCK_WORK;
        if self.blocks.len() >= LARGEST_BLOCK_CACHE {
            self.blocks.clear();
        }
        self.blocks.insert(key, values);
        values
    }

    fn compare(&mut self, program: &Program, claim: Equation, block: usize) -> Comparison {
        self.machine.work += 1;
        let [left, right] = claim.sides().map(|side| self.block(program, side, block));
        let mut same = 0;
        let mut different = 0;
        for lane in 0..LANES {
            let defined = left[lane] != Value::UNDEFINED && right[lane] != Value::UNDEFINED;
            same |= u32::from(defined && left[lane] == right[lane]) << lane;
            different |= u32::from(defined && left[lane] != right[lane]) << lane;
        }
        Comparison { same, different }
    }

    /// The lanes on which all the premises hold.
    fn applicable(&mut self, program: &Program, premises: &[Equation], block: usize) -> Lanes {
        let mut lanes = (1 << LANES) - 1;
        for &premise in premises {
            if lanes != 0 {
                lanes &= self.compare(program, premise, block).same;
            }
        }
        lanes
    }

    /// Tests that satisfy the premises, taken a block at a time until there are `most` or more.
    pub(crate) fn samples(
        &mut self,
        program: &Program,
        premises: &[Equation],
        most: usize,
    ) -> Vec<Sample> {
        let mut samples = Vec::new();
        for block in 0..MOST_BLOCKS {
            let lanes = self.applicable(program, premises, block);
            samples.extend(
                (0..LANES)
                    .filter(|lane| lanes >> lane & 1 == 1)
                    .map(|lane| Sample::at(block, lane)),
            );
            if samples.len() >= most {
                break;
            }
        }
        samples
    }

    /// Tests a claim on values that are steered towards its premises.
    pub(crate) fn test(
        &mut self,
        program: &mut Program,
        premises: &[Equation],
        claim: Equation,
    ) -> Trial {
        let (premises, claim) = self.steered(program, premises, claim);
        self.run(program, &premises, claim)
    }

    /// Whether a claim that has passed the usual tests survives harder ones.
    pub(crate) fn survives(
        &mut self,
        program: &mut Program,
        premises: &[Equation],
        claim: Equation,
    ) -> bool {
        // Two terms are seldom equal by chance, so tests are steered towards making them so.
        if let (Head::Op(Op::Eq), Term::FALSE, &[a, b]) =
            (program.head(claim.left), claim.right, program.args(claim.left))
        {
            let met = [premises, &[Equation::new(a, b)]].concat();
            return self.test(program, &met, Equation::ABSURD).passed();
        }
        let (premises, claim) = self.steered(program, premises, claim);
        self.probe(program, &premises, claim).is_none()
    }

    /// The premises and the claim, with the solution of the premises put in.
    fn steered(
        &mut self,
        program: &mut Program,
        premises: &[Equation],
        claim: Equation,
    ) -> (Vec<Equation>, Equation) {
        let solution = self.solve(program, premises);
        let mut solved = |claim: &Equation| claim.map(|side| program.replace(side, &solution));
        (premises.iter().map(&mut solved).collect(), solved(&claim))
    }

    /// A larger test that the claim fails.
    pub(crate) fn probe(
        &mut self,
        program: &Program,
        premises: &[Equation],
        claim: Equation,
    ) -> Option<Sample> {
        let start = self.machine.work;
        for block in MOST_BLOCKS..MOST_BLOCKS + PROBE_BLOCKS {
            let lanes = self.applicable(program, premises, block);
            if lanes != 0 {
                let failing = lanes & self.compare(program, claim, block).different;
                if let Some(sample) = Sample::first_of(block, failing) {
                    return Some(sample);
                }
            }
            if self.machine.work - start > MOST_PROBE_CALLS {
                break;
            }
        }
        None
    }

    /// Tests a claim with every variable at its own values.
    pub(crate) fn run(
        &mut self,
        program: &Program,
        premises: &[Equation],
        claim: Equation,
    ) -> Trial {
        let start = self.machine.work;
        let mut applicable = 0;
        let mut decided = 0;
        for block in 0..MOST_BLOCKS {
            let lanes = self.applicable(program, premises, block);
            if lanes != 0 {
                let Comparison { same, different } = self.compare(program, claim, block);
                if let Some(sample) = Sample::first_of(block, lanes & different) {
                    return Trial::Failed(sample);
                }
                applicable += lanes.count_ones();
                decided += (lanes & same).count_ones();
            }
            let hopeless = applicable >= PASSES_BEFORE_GIVING_UP && decided < applicable / 2;
            let costly = block > 0 && self.machine.work - start > MOST_CALLS;
            let enough = block + 1 >= FEWEST_BLOCKS && applicable >= ENOUGH_PASSES;
            if hopeless || costly || enough {
                break;
            }
        }
        Trial::Passed { applicable, decided }
    }
}
