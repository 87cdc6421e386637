//! Tests shared by all conjectures: each variable has fixed values, so each term does too.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::generate::Mood;
use super::machine::Machine;
use super::premises::Helper;
use super::value::{Layout, Value};
use crate::logic::{Assumption, Definition, Equation, FunId, Head, Op, Program, SortId, Term};
use crate::meter::Meter;

const LANES: usize = 16;
/// A claim is run on at least this many blocks of tests, and on more while few apply.
const FEWEST_BLOCKS: usize = 8;
const MOST_BLOCKS: usize = 48;
/// The blocks of larger tests, which come after those.
const PROBES: usize = 10;
const ENOUGH_PASSES: u32 = 72;
/// No further block is begun once a claim has taken this many calls.
const MOST_CALLS: u64 = 40_000;
/// The cache of values is emptied at this many entries.
const LARGEST_CACHE: usize = 1 << 17;
const MOST_VALUES: usize = 1 << 20;

type Block = [Value; LANES];

/// One test: a value for every variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sample(usize);

impl Sample {
    pub(crate) fn index(self) -> usize {
        self.0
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
        matches!(self, Trial::Passed { applicable: 3.., .. })
    }
}

#[derive(Clone)]
pub(crate) struct Tester {
    pub machine: Machine,
    blocks: FxHashMap<(Term, u8), Block>,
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
        self.machine.values.bytes() + self.blocks.capacity() * size_of::<((Term, u8), Block)>()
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
        self.block(program, term, sample.0 / LANES)[sample.0 % LANES]
    }

    /// A term's value as a closed term, if it is made of integers and constructors.
    pub(crate) fn literal(
        &mut self,
        program: &mut Program,
        term: Term,
        sample: Sample,
    ) -> Option<Term> {
        let value = self.value(program, term, sample).defined()?;
        self.spelled(program, program.sort(term), value)
    }

    fn spelled(&self, program: &mut Program, sort: SortId, value: Value) -> Option<Term> {
        let (values, layout) = (&self.machine.values, Layout::of(program, sort));
        if sort == SortId::INT {
            return Some(program.int(values.as_big(value)));
        }
        let ctor = *program.ctors_of(sort).get(usize::from(values.rank(layout, value)))?;
        let sorts = program[ctor].fields.clone().into_iter().enumerate();
        let fields: Vec<Term> = sorts
            .map(|(at, sort)| self.spelled(program, sort, values.field(layout, value, at)))
            .collect::<Option<_>>()?;
        Some(program.ctor(ctor, &fields))
    }

    fn block(&mut self, program: &Program, term: Term, block: usize) -> Block {
        if let Some(values) = self.blocks.get(&(term, block as u8)) {
            return *values;
        }
        let args: SmallVec<[Block; 3]> =
            program.args(term).iter().map(|&arg| self.block(program, arg, block)).collect();
        let (machine, sort) =
            (&mut self.machine, program.sort(*program.args(term).first().unwrap_or(&term)));
        let values = match (program.head(term), program.as_int(term)) {
            (_, Some(number)) => [machine.values.big(number.clone()); LANES],
            (Head::Var(var), _) => std::array::from_fn(|lane| {
                let test = block * LANES + lane;
                let seed = FxBuildHasher.hash_one((var, test));
                let mood =
                    if block < MOST_BLOCKS { Mood::of_test(test) } else { Mood::of_probe(test) };
                machine.sample(program, sort, mood, seed)
            }),
            (head, _) => {
                let columns: SmallVec<[&[Value]; 4]> = args.iter().map(|arg| &arg[..]).collect();
                let mut values = [Value::UNDEFINED; LANES];
                machine.apply_all(program, (head, sort), &columns, LANES, &mut values);
                values
            }
        };
        machine.work += 4;
        if self.blocks.len() >= LARGEST_CACHE {
            self.blocks.clear();
        }
        self.blocks.insert((term, block as u8), values);
        values
    }

    /// One bit for each lane: where the sides are equal, and where they differ.
    fn compare(&mut self, program: &Program, claim: Equation, block: usize) -> (u32, u32) {
        self.machine.work += 1;
        let [left, right] = claim.sides().map(|side| self.block(program, side, block));
        let (mut same, mut different) = (0, 0);
        for lane in 0..LANES {
            let defined = left[lane] != Value::UNDEFINED && right[lane] != Value::UNDEFINED;
            same |= u32::from(defined && left[lane] == right[lane]) << lane;
            different |= u32::from(defined && left[lane] != right[lane]) << lane;
        }
        (same, different)
    }

    fn applicable(&mut self, program: &Program, premises: &[Equation], block: usize) -> u32 {
        let mut lanes = (1 << LANES) - 1;
        for &premise in premises {
            if lanes != 0 {
                lanes &= self.compare(program, premise, block).0;
            }
        }
        lanes
    }

    /// Up to `most` tests that satisfy the premises.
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
                    .map(|lane| Sample(block * LANES + lane)),
            );
            if samples.len() >= most {
                break;
            }
        }
        samples
    }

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
        if let (Head::Op(Op::Eq), Term::FALSE, &[a, b]) =
            (program.head(claim.left), claim.right, program.args(claim.left))
        {
            let met = [premises, &[Equation::new(a, b)]].concat();
            return self.test(program, &met, Equation::ABSURD).passed();
        }
        let (premises, claim) = self.steered(program, premises, claim);
        self.probe(program, &premises, claim).is_none()
    }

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
        for block in MOST_BLOCKS..MOST_BLOCKS + PROBES {
            let lanes = self.applicable(program, premises, block);
            let failing =
                if lanes == 0 { 0 } else { lanes & self.compare(program, claim, block).1 };
            if failing != 0 {
                return Some(Sample(block * LANES + failing.trailing_zeros() as usize));
            }
            if self.machine.work - start > MOST_CALLS / 2 {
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
        let (mut applicable, mut decided, start) = (0, 0, self.machine.work);
        for block in 0..MOST_BLOCKS {
            let lanes = self.applicable(program, premises, block);
            if lanes != 0 {
                let (same, different) = self.compare(program, claim, block);
                if lanes & different != 0 {
                    let lane = (lanes & different).trailing_zeros() as usize;
                    return Trial::Failed(Sample(block * LANES + lane));
                }
                applicable += lanes.count_ones();
                decided += (lanes & same).count_ones();
            }
            let hopeless = applicable >= 2 * LANES as u32 && decided < applicable / 2;
            let costly = block > 0 && self.machine.work - start > MOST_CALLS;
            if hopeless || costly || block + 1 >= FEWEST_BLOCKS && applicable >= ENOUGH_PASSES {
                break;
            }
        }
        Trial::Passed { applicable, decided }
    }
}
