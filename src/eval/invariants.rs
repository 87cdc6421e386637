//! Values that satisfy a predicate which random values seldom do.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use smallvec::SmallVec;

use super::distribution::Distribution;
use super::machine::Machine;
use super::tuning::{LARGEST_VALID, VALID_ATTEMPTS, VALID_OF_ONE_SIZE, VALID_WANTED};
use super::value::Value;
use crate::logic::{FunId, Head, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Candidate {
    value: Value,
    /// How many recursive constructors it has.
    size: u32,
}

impl Machine {
    /// Builds them from the bottom up, since the parts of a valid value are mostly valid.
    pub(super) fn satisfying(&mut self, program: &Program, predicate: FunId) -> Vec<Value> {
        let sort = program[predicate].params[0];
        let rng = &mut SmallRng::seed_from_u64(0);
        let mut valid: Vec<Candidate> = Vec::new();
        for attempt in 0..VALID_ATTEMPTS {
            if valid.len() >= VALID_WANTED {
                break;
            }
            let Some(&ctor) = program.ctors_of(sort).choose(rng) else { break };
            let mut size = u32::from(program[ctor].fields.contains(&sort));
            let mut fields: SmallVec<[Value; 4]> = SmallVec::new();
            for &field in &program[ctor].fields {
                match valid.choose(rng) {
                    Some(part) if field == sort => {
                        size += part.size;
                        fields.push(part.value);
                    }
                    _ => {
                        let distribution = Distribution::of_test(attempt);
                        fields.push(self.sample(program, field, distribution, rng.random()));
                    }
                }
            }
            let value = self.apply(program, Head::Ctor(ctor), sort, &fields);
            let candidate = Candidate { value, size };
            // Small values are the easiest to come by, and must not crowd out the others.
            let alike = valid.iter().filter(|known| known.size == size).count();
            if size <= LARGEST_VALID
                && alike < VALID_OF_ONE_SIZE
                && !valid.contains(&candidate)
                && self.apply(program, Head::Call(predicate), sort, &[value]) == Value::TRUE
            {
                valid.push(candidate);
            }
        }
        valid.into_iter().map(|known| known.value).collect()
    }
}
