//! Values that satisfy a predicate which random values seldom do.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use smallvec::SmallVec;

use super::generate::Mood;
use super::machine::Machine;
use super::value::Value;
use crate::logic::{FunId, Head, Program};

const ATTEMPTS: usize = 1_500;
const WANTED: usize = 96;
const LARGEST: u32 = 7;

impl Machine {
    /// Builds them from the bottom up, since the parts of a valid value are mostly valid.
    pub(super) fn satisfying(&mut self, program: &Program, predicate: FunId) -> Vec<Value> {
        let sort = program[predicate].params[0];
        let rng = &mut SmallRng::seed_from_u64(0);
        let mut valid: Vec<(Value, u32)> = Vec::new();
        for attempt in 0..ATTEMPTS {
            let Some(&ctor) = program.ctors_of(sort).choose(rng).filter(|_| valid.len() < WANTED)
            else {
                break;
            };
            let mut size = 0;
            let mut field = |&field| match valid.choose(rng) {
                Some(&(part, nodes)) if field == sort => {
                    size += nodes;
                    part
                }
                _ => self.sample(program, field, Mood::of_test(attempt), rng.random()),
            };
            let fields: SmallVec<[Value; 4]> =
                program[ctor].fields.iter().map(&mut field).collect();
            size += u32::from(program[ctor].fields.contains(&sort));
            let value = self.apply(program, Head::Ctor(ctor), sort, &fields);
            // Small values are the easiest to come by, and must not crowd out the others.
            let alike = valid.iter().filter(|known| known.1 == size).count();
            if size <= LARGEST
                && alike < WANTED / 5
                && !valid.contains(&(value, size))
                && self.apply(program, Head::Call(predicate), sort, &[value]) == Value::TRUE
            {
                valid.push((value, size));
            }
        }
        valid.into_iter().map(|known| known.0).collect()
    }
}
