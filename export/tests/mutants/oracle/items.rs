//! The meanings of total functions and quantifiers, for the oracle.

use equicert_kernel::justification::{Quantifier, TotalFunction};
use equicert_kernel::logic::{CtorId, FunId};
use num_bigint::{BigInt, Sign};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::{Model, Scope, Value};

/// How many values of its bound variables a quantifier is tried at.
const INSTANCES: usize = 12;

/// The call of a total function whose body is being evaluated.
pub(super) struct Caller {
    group: usize,
    measures: Vec<BigInt>,
}

impl Model<'_> {
    /// A call of a function that is declared unknown.
    pub(super) fn call_unknown(&mut self, function: FunId, args: Vec<Value>) -> Option<Value> {
        let certificate = self.certificate;
        for (group, total) in certificate.totals().iter().enumerate() {
            if let Some(member) = total.members.iter().find(|member| member.function == function) {
                return self.call_total(group, member, args);
            }
        }
        for quantifier in certificate.quantifiers() {
            if quantifier.predicate == function {
                return self.failing_instance(quantifier, args).map(|_| false.into());
            }
            if let Some(position) = quantifier.witnesses.iter().position(|&w| w == function) {
                return Some(self.failing_instance(quantifier, args)?.swap_remove(position));
            }
        }
        self.look_up(("unknown", function), &args, certificate[function].result)
    }

    /// Runs the body, and records a fault if a call from inside the group does not descend.
    fn call_total(
        &mut self,
        group: usize,
        member: &TotalFunction,
        args: Vec<Value>,
    ) -> Option<Value> {
        let declared = &self.certificate[member.function];
        let scope: Scope = member.params.iter().copied().zip(args.iter().cloned()).collect();
        let in_domain = match member.domain {
            Some(domain) => matches!(self.eval(domain, &scope)?, Value::Data(CtorId::TRUE, _)),
            None => true,
        };
        let mut measures = vec![];
        for measure in self.eval_all(&member.measures, &scope)? {
            let Value::Int(measure) = measure else { panic!("the kernel accepted {measure:?}") };
            measures.push(measure);
        }
        if let Some(caller) = self.caller.as_ref().filter(|caller| caller.group == group)
            && !(in_domain && descends(&caller.measures, &measures))
        {
            self.fault = Some(format!("a call of {} does not descend: {args:?}", declared.name));
            return None;
        }
        if !in_domain {
            return self.look_up(("outside", member.function), &args, declared.result);
        }
        let outer = self.caller.replace(Caller { group, measures });
        let result = self.run(&member.body, scope);
        self.caller = outer;
        result
    }

    /// Values at which a quantifier's body is false, the same each time. Tests cannot show that
    /// there are none, so a quantifier that may be true is not evaluated.
    fn failing_instance(
        &mut self,
        quantifier: &Quantifier,
        args: Vec<Value>,
    ) -> Option<Vec<Value>> {
        let certificate = self.certificate;
        let mut rng = SmallRng::seed_from_u64(self.seed);
        for _ in 0..INSTANCES {
            let draws =
                quantifier.bound.iter().map(|&var| self.value(certificate[var].sort, 2, &mut rng));
            let values: Vec<Value> = draws.collect::<Option<_>>()?;
            let vars = quantifier.params.iter().chain(&quantifier.bound).copied();
            let scope: Scope = vars.zip(args.iter().chain(&values).cloned()).collect();
            if let Value::Data(CtorId::FALSE, _) = self.eval(quantifier.body, &scope)? {
                return Some(values);
            }
        }
        None
    }
}

/// Whether some measure falls from a value that is not negative, before any rises.
fn descends(before: &[BigInt], after: &[BigInt]) -> bool {
    let mut pairs = before.iter().zip(after).take_while(|(old, new)| new <= old);
    pairs.any(|(old, new)| new < old && old.sign() != Sign::Minus)
}

#[test]
fn a_descent_needs_a_bounded_measure_that_falls() {
    let falls = |before: [i32; 2], after: [i32; 2]| {
        descends(&before.map(BigInt::from), &after.map(BigInt::from))
    };
    assert!(falls([0, 0], [-1, 9]) && falls([-1, 1], [-2, 0]) && falls([1, 1], [1, 0]));
    assert!(!falls([1, 1], [1, 1]) && !falls([1, 1], [2, 0]) && !falls([-1, 0], [-2, 0]));
}
