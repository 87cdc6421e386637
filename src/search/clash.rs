//! Looks for a contradiction among a few instances of the assumptions, by deduction and case splits.

use crate::conjecture::Environment;
use crate::deduce::{Context, Implication, Theory};
use crate::eval::Trial;
use crate::logic::{
    Args, AssumptionId, Equation, Goal, Head, Op, Program, SortId, Statement, Subst, Term,
};
use crate::proof::{Fact, Proof};

/// The work for each set of instances.
const WORK: u64 = 20_000;
/// How many instances of one assumption are made by matching, and how many from small values.
const MOST_INSTANCES: usize = 16;
/// How many tests give their values to an assumption's variables.
const SAMPLES: usize = 3;
/// How often the terms of new instances are matched in turn.
const MATCHING_ROUNDS: usize = 3;
const MOST_SPLITS: u32 = 12;

/// A proof that different constructors are equal, in which the goal's variables may occur.
pub(super) struct Clash {
    pub theory: Theory,
    pub absurd: Proof,
}

#[derive(Clone, PartialEq)]
struct Instance {
    of: AssumptionId,
    terms: Args,
}

/// Works in a theory without lemmas, since an assumption that is a rule rewrites itself to nothing.
pub(super) fn find(env: &Environment, goal: &Goal, suspects: &[AssumptionId]) -> Option<Clash> {
    let assumptions = &env.theory.assumptions;
    let suspects = suspects.iter().filter(|&&id| !env.theory.program.explains_quantifier(id));
    let suspects: Vec<(AssumptionId, &Statement)> =
        suspects.map(|&id| (id, &assumptions[id.index()].statement)).collect();
    if suspects.is_empty() {
        return None;
    }
    let mut theory = Theory::new(env.theory.program.clone(), assumptions.clone());
    theory.meter = env.theory.meter.sharing_deadline();
    theory.meter.allow(WORK);
    theory.admit(suspects.iter().flat_map(|(_, suspect)| suspect.terms()));
    let mut tester = env.tester.clone();

    // Instances come in batches, the likeliest first, so that many idle ones hide no plain clash.
    let (mut plain, mut sampled) = (Vec::new(), Vec::new());
    let program = &mut theory.program;
    for &(of, statement) in &suspects {
        if statement.vars.is_empty() {
            plain.push(Instance { of, terms: Args::new() });
            continue;
        }
        let trial = tester.run(program, &statement.premises, statement.conclusion);
        let (batch, mut samples) = match trial {
            Trial::Failed(sample) => (&mut plain, vec![sample]),
            Trial::Passed { .. } => (&mut sampled, tester.samples(program, &[], SAMPLES)),
        };
        samples.truncate(SAMPLES);
        let vars = program.vars(&statement.vars);
        for sample in samples {
            let terms = vars.iter().map(|&var| tester.literal(program, var, sample));
            batch.extend(terms.collect::<Option<Args>>().map(|terms| Instance { of, terms }));
        }
    }
    let mut values = program.subterms(suspects.iter().flat_map(|(_, suspect)| suspect.terms()));
    values.retain(|&term| program.is_closed(term));
    values.extend(program.vars(&goal.statement.vars));
    values.extend([program.int(0), Term::TRUE, Term::FALSE]);
    values.extend(sampled.iter().flat_map(|instance| instance.terms.clone()));

    let mut pool = Pool { suspects, values, instances: Vec::new() };
    let mut absurd = pool.extend(&mut theory, plain).or_else(|| pool.saturate(&mut theory));
    if absurd.is_none() {
        sampled.extend(pool.on_values(&theory.program));
        absurd = pool.extend(&mut theory, sampled).or_else(|| pool.saturate(&mut theory));
    }
    Some(Clash { absurd: absurd?, theory })
}

/// The instances that are tried together.
struct Pool<'a> {
    suspects: Vec<(AssumptionId, &'a Statement)>,
    /// What a variable may stand for when no match says.
    values: Vec<Term>,
    instances: Vec<Instance>,
}

impl Pool<'_> {
    /// Adds instances and, if any is new, looks for a contradiction.
    fn extend(&mut self, theory: &mut Theory, batch: Vec<Instance>) -> Option<Proof> {
        let before = self.instances.len();
        for instance in batch {
            if !self.instances.contains(&instance) {
                self.instances.push(instance);
            }
        }
        if self.instances.len() == before {
            return None;
        }
        theory.meter.allow(WORK);
        let mut context = Context::default();
        for implication in self.implications(theory) {
            theory.suppose(&mut context, implication);
        }
        by_cases(theory, context, &[], MOST_SPLITS)
    }

    fn implications(&self, theory: &mut Theory) -> Vec<Implication> {
        let implication = |Instance { of, terms }: &Instance| {
            let statement = &theory.assumptions[of.index()].statement;
            Implication::new(&mut theory.program, Fact::Assumption(*of), statement, terms)
        };
        self.instances.iter().map(implication).collect()
    }

    fn saturate(&mut self, theory: &mut Theory) -> Option<Proof> {
        (0..MATCHING_ROUNDS).find_map(|_| {
            let batch = self.matching(theory);
            self.extend(theory, batch)
        })
    }

    /// The instances in which a call of an assumption is a call that the pool speaks of.
    fn matching(&self, theory: &mut Theory) -> Vec<Instance> {
        let implications = self.implications(theory);
        let program = &theory.program;
        let claims = implications.iter().flat_map(|it| it.premises.iter().chain([&it.conclusion]));
        let calls = calls_in(program, claims.flat_map(|claim| claim.sides()));
        let mut batch = Vec::new();
        for &(of, statement) in &self.suspects {
            let mut found = Vec::new();
            for trigger in calls_in(program, statement.terms()) {
                for &call in &calls {
                    let mut subst = Subst::default();
                    if !program.is_closed(trigger) && program.matches(trigger, call, &mut subst) {
                        found.extend(self.completions(program, statement, &subst));
                    }
                }
            }
            let found = found.into_iter().map(|terms| Instance { of, terms });
            batch.extend(found.filter(|it| !self.instances.contains(it)).take(MOST_INSTANCES));
        }
        batch
    }

    fn on_values(&self, program: &Program) -> Vec<Instance> {
        let instances = self.suspects.iter().flat_map(|&(of, statement)| {
            let all = self.completions(program, statement, &Subst::default());
            all.into_iter().map(move |terms| Instance { of, terms })
        });
        instances.collect()
    }

    /// Some ways to give values to the variables that the substitution leaves.
    fn completions(&self, program: &Program, statement: &Statement, subst: &Subst) -> Vec<Args> {
        let mut rows = vec![Args::new()];
        for &var in &statement.vars {
            let fits = |value: &Term| program.sort(*value) == program[var].sort;
            let choices: Vec<Term> = match subst.get(var) {
                Some(term) => vec![term],
                None => self.values.iter().copied().filter(fits).collect(),
            };
            let longer = choices.iter().flat_map(|&choice| {
                rows.iter().map(move |row| row.iter().copied().chain([choice]).collect())
            });
            rows = longer.take(MOST_INSTANCES).collect();
        }
        rows
    }
}

fn calls_in(program: &Program, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut terms = program.subterms(roots);
    terms.retain(|&term| program.as_call(term).is_some());
    terms
}

/// Splits on conditions until every case is impossible. `decided` are those split on so far.
fn by_cases(
    theory: &mut Theory,
    mut context: Context,
    decided: &[Term],
    splits: u32,
) -> Option<Proof> {
    theory.refresh(&mut context);
    if let Some(absurd) = context.absurd {
        return Some(absurd.explode(Equation::ABSURD));
    }
    if splits == 0 || theory.meter.exhausted() {
        return None;
    }
    let condition = conditions(&mut theory.program, &context).into_iter().find_map(|term| {
        let normal = theory.normalize(&mut context, term).right;
        (normal.as_bool().is_none() && !decided.contains(&normal)).then_some(normal)
    })?;
    let decided = [decided, &[condition]].concat();
    let mut case = |value| {
        let mut context = context.clone();
        theory.assume(&mut context, Proof::hypothesis(Equation::new(condition, value)), false);
        by_cases(theory, context, &decided, splits - 1)
    };
    Some(Proof::decide(condition, case(Term::TRUE)?, case(Term::FALSE)?))
}

/// The Boolean terms inside what is known, and the premises that instances wait for.
fn conditions(program: &mut Program, context: &Context) -> Vec<Term> {
    let mut conditions = program.subterms(context.terms());
    conditions.retain(|&term| {
        program.sort(term) == SortId::BOOL && program.head(term) != Head::Op(Op::Not)
    });
    for premise in context.pending.iter().flat_map(|implication| &implication.premises) {
        conditions.push(match premise.right.as_bool() {
            Some(_) => premise.left,
            None => program.op(Op::Eq, &premise.sides()),
        });
    }
    conditions
}
