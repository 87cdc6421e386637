//! Tests shared by all conjectures: each variable has fixed values, so each term does too.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::generate::Mood;
use super::guess::Unknown;
use super::machine::Machine;
use super::value::{Layout, Shape, Value};
use crate::deduce::Meter;
use crate::logic::{
    Assumption, CtorId, Definition, Equation, FunId, Function, Head, Origin, Program, SortId, Term,
};

const LANES: usize = 16;
/// A claim is run on at least this many blocks of tests, and on more while few apply.
const FEWEST_BLOCKS: usize = 8;
const MOST_BLOCKS: usize = 48;
const ENOUGH_PASSES: u32 = 72;
/// No further block is begun once a claim has taken this many calls.
const MOST_CALLS: u64 = 40_000;
/// The cache of values is emptied at this many entries.
const LARGEST_CACHE: usize = 1 << 18;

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
    fields: FxHashMap<(CtorId, usize), FunId>,
}

impl Tester {
    pub(crate) fn new(program: &Program, assumptions: &[Assumption], seed: u64) -> Tester {
        let machine = Machine::new(program, assumptions, seed);
        Tester { machine, blocks: FxHashMap::default(), fields: FxHashMap::default() }
    }

    /// Starts on a new goal. Evaluations that the last deadline cut short are forgotten.
    pub(crate) fn restart(&mut self, meter: Meter) {
        self.machine.meter = meter;
        self.blocks.clear();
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
                machine.sample(program, sort, Mood::of_test(test), seed)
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
        let (mut premises, mut claim) = (premises.to_vec(), claim);
        for at in 0..premises.len() {
            self.solve_premise(program, at, &mut premises, &mut claim);
        }
        self.run(program, &premises, claim)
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

    /// Random values seldom satisfy `term = pattern`, so the pattern's variables are replaced
    /// by the parts of the term.
    fn solve_premise(
        &mut self,
        program: &mut Program,
        at: usize,
        premises: &mut [Equation],
        claim: &mut Equation,
    ) {
        let Equation { left, right } = premises[at];
        let (term, pattern) =
            if program.as_var(left).is_some() { (right, left) } else { (left, right) };
        let mut parts = Vec::new();
        self.parts(program, term, term, pattern, &mut parts);
        if !parts.is_empty() {
            for equation in premises.iter_mut().chain([claim]) {
                *equation = equation.map(|side| program.replace(side, &parts));
            }
        }
    }

    fn parts(
        &mut self,
        program: &mut Program,
        whole: Term,
        part: Term,
        pattern: Term,
        found: &mut Vec<(Term, Term)>,
    ) {
        match program.head(pattern) {
            Head::Var(_) if !program.contains(whole, pattern) => found.push((pattern, part)),
            Head::Ctor(ctor) if !program.is_closed(pattern) => {
                for (at, field) in program.args_owned(pattern).into_iter().enumerate() {
                    let selector = self.field_function(program, ctor, at);
                    let inner = program.call(selector, &[part]);
                    self.parts(program, whole, inner, field, found);
                }
            }
            _ => {}
        }
    }

    /// A function for tests alone, which no statement ever mentions.
    fn field_function(&mut self, program: &mut Program, ctor: CtorId, at: usize) -> FunId {
        *self.fields.entry((ctor, at)).or_insert_with(|| {
            let (params, result) = (vec![program[ctor].sort], program[ctor].fields[at]);
            let (name, origin) = (String::new(), Origin::Synthesized);
            let fun =
                program.add_function(Function { name, params, result, origin, definition: None });
            self.machine.guessing.unknown.insert(fun, Unknown::Field(Shape::of(program, ctor), at));
            fun
        })
    }
}
