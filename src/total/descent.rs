//! The lemma that one call makes the measures smaller, in the very form that the kernel demands.
//! Its proof is put together from those of single comparisons.

use rustc_hash::FxHashMap;

use super::calls::Call;
use super::choose::Choice;
use super::parts;
use super::tuning::{DEDUCTION_WORK, PARTS_WORK};
use crate::certify::Descent;
use crate::conjecture::Environment;
use crate::induct::{Attempt, NoLemmas};
use crate::logic::{Equation, Op, Program, RecursiveGroup, Statement, Subst, Term};
use crate::proof::{Fact, Induction, Lemma, LemmaId, Proof, Provenance};
use crate::search::prove_within;

/// Proves descents.
pub(super) struct Descents<'a> {
    pub env: &'a mut Environment,
    /// The descents proved so far, by their canonical statements.
    pub proved: &'a mut FxHashMap<Statement, LemmaId>,
    /// The count of work at which it gives up.
    pub end: u64,
}

/// What could not be shown of a call.
pub(super) enum Unproved {
    /// That it stays inside the callee's domain.
    Domain,
    /// A comparison of the measures at this level.
    Level(usize),
}

impl Descents<'_> {
    /// `falls_at` is the level that the call lowers, and `None` for one that is never made.
    pub(super) fn prove(
        &mut self,
        group: &RecursiveGroup,
        call: &Call,
        choice: &Choice,
        falls_at: Option<usize>,
    ) -> Result<Descent, Unproved> {
        let theory = &mut self.env.theory;
        let obligation = obligation(&mut theory.program, group, call, choice);
        let premises = match falls_at {
            Some(_) => bearing_on(&theory.program, &call.conditions, obligation),
            None => call.conditions.clone(),
        };
        let (statement, vars) = theory.canonical(&premises, holds(obligation));
        let instance =
            vars.iter().map(|&var| theory.program.substitute(var, &call.nested)).collect();
        if let Some(&lemma) = self.proved.get(&statement) {
            return Ok(Descent { lemma, instance });
        }
        let has_domain = group.members[call.callee].domain != Term::TRUE;
        let claim = statement.conclusion.left;
        let proof = match falls_at {
            None => self.claim(&statement, claim).ok_or(Unproved::Level(0))?,
            Some(falls_at) if has_domain => {
                let [domain, less] = self.operands(claim);
                let inside = self.claim(&statement, domain).ok_or(Unproved::Domain)?;
                let less = self.less(&statement, less, 0, falls_at, choice.levels.len())?;
                self.by_operands(claim, [inside, less])
            }
            Some(falls_at) => self.less(&statement, claim, 0, falls_at, choice.levels.len())?,
        };
        let theory = &mut self.env.theory;
        let caller = theory.program.written_function(group.members[call.caller].function);
        let lemma = theory.record(Lemma {
            name: Some(format!("{caller}_descends")),
            statement: statement.clone(),
            induction: Induction::None,
            proof,
            provenance: Provenance::Descent,
            form: None,
            from: None,
        });
        self.proved.insert(statement, lemma);
        Ok(Descent { lemma, instance })
    }

    /// Proves the part of an obligation that compares the measures from `level` on.
    fn less(
        &mut self,
        lemma: &Statement,
        less: Term,
        level: usize,
        falls_at: usize,
        levels: usize,
    ) -> Result<Proof, Unproved> {
        if level + 1 == levels {
            return self.both(lemma, less).ok_or(Unproved::Level(level));
        }
        let [falls, later] = self.operands(less);
        if level == falls_at {
            let falls = self.both(lemma, falls).ok_or(Unproved::Level(level))?;
            return Ok(self.by_operands(less, [falls, Proof::refl(later)]));
        }
        let [stays, rest] = self.operands(later);
        let stays = self.claim(lemma, stays).ok_or(Unproved::Level(level))?;
        let rest = self.less(lemma, rest, level + 1, falls_at, levels)?;
        let falls_later = self.by_operands(later, [stays, rest]);
        // `or` computes only once its first operand is known.
        let case = |value| Proof::hypothesis(Equation::new(falls, value));
        let if_true = self.by_operands(less, [case(Term::TRUE), Proof::refl(later)]);
        let if_false = self.by_operands(less, [case(Term::FALSE), falls_later]);
        Ok(Proof::decide(falls, if_true, if_false))
    }

    fn both(&mut self, lemma: &Statement, conjunction: Term) -> Option<Proof> {
        let [first, second] = self.operands(conjunction);
        let parts = [self.claim(lemma, first)?, self.claim(lemma, second)?];
        Some(self.by_operands(conjunction, parts))
    }

    /// Those of an `and` or an `or` that [`obligation`] has built.
    fn operands(&self, term: Term) -> [Term; 2] {
        let args = self.env.theory.program.args(term);
        [args[0], args[1]]
    }

    /// That a term is true, since it computes to that once its operands are rewritten.
    fn by_operands(&mut self, term: Term, parts: [Proof; 2]) -> Proof {
        let rewritten = self.env.theory.program.congruence(term, &parts);
        let computed = Proof::reduce(rewritten.right, Term::TRUE);
        rewritten.then(computed)
    }

    /// Proves a claim under the lemma's premises: by deduction, or else as a lemma of its own.
    fn claim(&mut self, lemma: &Statement, claim: Term) -> Option<Proof> {
        let env = &mut *self.env;
        let conclusion = holds(claim);
        let statement = Statement { conclusion, ..lemma.clone() };
        env.theory.admit(statement.terms());
        env.theory.meter.allow(DEDUCTION_WORK);
        let attempt = Attempt::new(&mut env.theory, &mut env.tester, &NoLemmas);
        if let Ok(proof) = attempt.run(&statement, &Induction::None, 0) {
            return Some(proof);
        }
        let premises = bearing_on(&env.theory.program, &lemma.premises, claim);
        if !env.tester.survives(&mut env.theory.program, &premises, conclusion) {
            return None;
        }
        let mut known: Vec<Proof> = premises.iter().copied().map(Proof::hypothesis).collect();
        for premise in premises {
            let work = self.end.saturating_sub(env.theory.meter.work).min(PARTS_WORK);
            known.extend(parts::total_size(env, premise, work));
        }
        let premises: Vec<Equation> = known.iter().map(Proof::claim).collect();
        let (statement, vars) = env.theory.canonical(&premises, conclusion);
        env.focus(&statement);
        // Half is kept for the other calls, and for other measures.
        let work = self.end.saturating_sub(env.theory.meter.work) / 2;
        let id = prove_within(env, statement, Provenance::Descent, None, work)?;
        Some(Proof::using(conclusion, Fact::Lemma(id), &vars, known))
    }
}

fn holds(claim: Term) -> Equation {
    Equation::new(claim, Term::TRUE)
}

/// What the kernel demands of the call.
fn obligation(program: &mut Program, group: &RecursiveGroup, call: &Call, choice: &Choice) -> Term {
    let zero = program.int(0);
    let mut less = None;
    for level in choice.levels.iter().rev() {
        let before = call.at_caller(program, group, level[call.caller]);
        let after = call.at_callee(program, group, level[call.callee]);
        let bounded = program.op(Op::Le, &[zero, before]);
        let smaller = program.op(Op::Lt, &[after, before]);
        let falls = program.op(Op::And, &[bounded, smaller]);
        less = Some(less.map_or(falls, |rest| {
            let stays = program.op(Op::Le, &[after, before]);
            let later = program.op(Op::And, &[stays, rest]);
            program.op(Op::Or, &[falls, later])
        }));
    }
    let less = less.unwrap_or(Term::FALSE);
    let callee = &group.members[call.callee];
    if callee.domain == Term::TRUE {
        return less;
    }
    let inside = program.substitute(callee.domain, &Subst::zip(&callee.params, &call.after));
    program.op(Op::And, &[inside, less])
}

/// The conditions that share a variable with the claim, or with another that does.
fn bearing_on(program: &Program, conditions: &[Equation], claim: Term) -> Vec<Equation> {
    let mut kept: Vec<Equation> = Vec::new();
    loop {
        let vars = program.variables_of(kept.iter().flat_map(|it| it.sides()).chain([claim]));
        let shares = |condition: &&Equation| {
            let own = program.variables_of(condition.sides());
            own.is_empty() || own.iter().any(|var| vars.contains(var))
        };
        let more: Vec<Equation> = conditions.iter().filter(shares).copied().collect();
        if more.len() == kept.len() {
            return kept;
        }
        kept = more;
    }
}
