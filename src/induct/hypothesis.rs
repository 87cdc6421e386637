//! Choosing instances of the induction hypothesis. Any instance is sound, so matching may be loose.

use super::{Attempt, Branch};
use crate::arith::Polynomial;
use crate::deduce::{Implication, Theory};
use crate::logic::{Args, Equation, Head, Op, Program, SortId, Statement, Subst, Term, VarId};
use crate::proof::{Fact, Induction};

/// A branch takes no more instances of facts than this.
pub(super) const MOST_INSTANCES: usize = 24;

pub(super) struct Hypothesis {
    statement: Statement,
    induction: Induction,
    /// The calls in the statement; an instance is wanted wherever one of them matches.
    triggers: Vec<Term>,
    /// Those of them that may start an instance; the others only complete one.
    leading: Vec<Term>,
    /// The calls whose recursion the measures were made for, innermost first.
    pub followed: Vec<Term>,
}

impl Hypothesis {
    pub(super) fn new(
        theory: &mut Theory,
        statement: &Statement,
        induction: &Induction,
    ) -> Option<Hypothesis> {
        if *induction == Induction::None {
            return None;
        }
        let triggers = triggers(theory, statement);
        let is_irregular = |call: Term| {
            let recursion = theory.program.as_call(call).map(|fun| theory.recursion(fun));
            recursion.is_some_and(|recursion| recursion.is_recursive() && !recursion.one_step)
        };
        let program = &theory.program;
        let measured = match induction {
            Induction::Measure(measures) => program.subterms(measures.iter().copied()),
            _ => Vec::new(),
        };
        let mut followed = triggers.clone();
        followed.retain(|&call| {
            let is_measured = |arg: &Term| program.as_var(*arg).is_some() && measured.contains(arg);
            is_irregular(call) && program.args(call).iter().any(is_measured)
        });
        followed.reverse();
        let mut leading = triggers.clone();
        // Any smaller term fits a measure, so only the recursion that it follows may choose one.
        if matches!(induction, Induction::Measure(_))
            && triggers.iter().any(|&call| is_irregular(call))
        {
            leading.retain(|&call| is_irregular(call));
        }
        Some(Hypothesis {
            statement: statement.clone(),
            induction: induction.clone(),
            triggers,
            leading,
            followed,
        })
    }
}

/// The calls with variables in the normal form of a statement, outermost first.
pub(super) fn triggers(theory: &mut Theory, statement: &Statement) -> Vec<Term> {
    let sides: Vec<Term> = statement.terms().map(|side| theory.simplified(side)).collect();
    let program = &theory.program;
    let mut calls = program.subterms(sides.into_iter().rev());
    calls.retain(|&term| program.as_call(term).is_some() && !program.is_closed(term));
    calls.reverse();
    let is_number =
        |call: &Term| program.as_call(*call).is_some_and(|fun| theory.is_embedding(fun));
    if !calls.iter().all(is_number) {
        calls.retain(|call| !is_number(call));
    }
    calls
}

/// Matches like [`Program::matches`], but solves `x + k` for `x` and passes over other arithmetic.
pub(super) fn match_loosely(
    program: &mut Program,
    pattern: Term,
    term: Term,
    subst: &mut Subst,
) -> bool {
    match program.head(pattern) {
        Head::Op(Op::Add | Op::Sub | Op::Neg | Op::Mul) => {
            let polynomial = Polynomial::of(program, pattern);
            let free =
                |atom: &Term| program.as_var(*atom).is_some_and(|var| subst.get(var).is_none());
            let unknowns: Vec<Term> =
                polynomial.solvable(program).into_iter().filter(free).collect();
            if let Some(var) = unknowns.last().and_then(|&atom| program.as_var(atom)) {
                // With the pattern as `s * (x - root)`, and `s` one or minus one, `x = root + s * term`.
                let atom = program.var(var);
                let root = polynomial.solved_for(atom).to_term(program);
                let root = program.substitute(root, subst);
                let rising = polynomial.by_sign().0.solvable(program).contains(&atom);
                let value = program.op(if rising { Op::Add } else { Op::Sub }, &[root, term]);
                subst.bind(var, Polynomial::of(program, value).to_term(program));
            }
            true
        }
        head @ (Head::Call(_) | Head::Ctor(_) | Head::Op(_) | Head::Partial(_))
            if !program.is_closed(pattern) =>
        {
            let (patterns, args) = (program.args_owned(pattern), program.args_owned(term));
            let comparable = head == program.head(term) && patterns.len() == args.len();
            // Arithmetic goes last, when the other arguments have bound what they can.
            let mut pairs: Vec<(Term, Term)> =
                patterns.into_iter().zip(args).filter(|_| comparable).collect();
            pairs.sort_by_key(|pair| matches!(program.head(pair.0), Head::Op(_)));
            comparable
                && pairs.into_iter().all(|(inner, arg)| match_loosely(program, inner, arg, subst))
        }
        _ => program.matches(pattern, term, subst),
    }
}

/// Binds what further triggers can bind, each by the first call that it matches.
pub(super) fn extend(
    program: &mut Program,
    triggers: &[Term],
    calls: &[Term],
    count: usize,
    subst: &mut Subst,
) {
    for &trigger in triggers {
        if subst.pairs().len() == count {
            return;
        }
        let vars = program.variables_of([trigger]);
        let bound = vars.iter().filter(|&&var| subst.get(var).is_some()).count();
        if bound == 0 || bound == vars.len() {
            continue;
        }
        let head = program.head(trigger);
        for &call in calls {
            let mut wider = subst.clone();
            if program.head(call) == head && match_loosely(program, trigger, call, &mut wider) {
                *subst = wider;
                break;
            }
        }
    }
}

impl Attempt<'_> {
    /// The calls of the goal and of the case. Those that only hypotheses have would ask for ever more.
    pub(super) fn calls(&self, branch: &Branch, goal: Equation) -> Vec<Term> {
        let program = &self.theory.program;
        let given = branch.context.known.iter().filter(|known| !known.derived);
        let mut calls = program.subterms(
            goal.sides().into_iter().chain(given.flat_map(|known| known.proof.claim().sides())),
        );
        calls.retain(|&term| program.as_call(term).is_some());
        calls
    }

    /// Adds the hypothesis for each smaller field, with the other variables as they are.
    pub(super) fn add_plain_hypotheses(&mut self, branch: &mut Branch, var: VarId) {
        for (at, field) in branch.smaller.clone().into_iter().enumerate() {
            let subst = Subst::zip(&[var], &[self.theory.program.var(field)]);
            self.add_hypothesis(branch, at, &subst);
        }
    }

    /// Adds the instances that the calls on the branch ask for. Reports whether any was new.
    pub(super) fn add_matching_hypotheses(&mut self, branch: &mut Branch, goal: Equation) -> bool {
        let Some(hypothesis) = &self.hypothesis else { return false };
        if branch.instances.len() >= MOST_INSTANCES {
            return false;
        }
        let (triggers, induction) = (hypothesis.triggers.clone(), hypothesis.induction.clone());
        let (vars, leading) = (hypothesis.statement.vars.clone(), hypothesis.leading.clone());
        let count = vars.len();
        if matches!(induction, Induction::Structural(_))
            && (count == 1 || branch.smaller.is_empty())
        {
            return false;
        }
        let calls = self.calls(branch, goal);
        let fields = self.theory.program.vars(&branch.smaller);
        let smaller: Args = fields
            .iter()
            .map(|&field| self.theory.normalize(&mut branch.context, field).right)
            .collect();
        let mut wanted: Vec<(usize, Subst)> = Vec::new();
        let program = &mut self.theory.program;
        for (&trigger, &call) in
            leading.iter().flat_map(|trigger| calls.iter().map(move |call| (trigger, call)))
        {
            let mut subst = Subst::default();
            if program.head(trigger) != program.head(call)
                || !match_loosely(program, trigger, call, &mut subst)
            {
                continue;
            }
            let mut at = 0;
            if let Induction::Structural(var) = induction {
                let Some(found) = smaller.iter().position(|&field| subst.get(var) == Some(field))
                else {
                    continue;
                };
                at = found;
            }
            extend(program, &triggers, &calls, count, &mut subst);
            if let Induction::Structural(var) = induction {
                subst.rebind(var, fields[at]);
            }
            wanted.push((at, subst));
        }
        for (at, subst) in wanted.clone() {
            wanted.extend(self.in_step(branch, &vars, subst).map(|subst| (at, subst)));
        }
        let before = branch.instances.len();
        let mut added = false;
        for (at, subst) in wanted {
            if branch.instances.len() < MOST_INSTANCES.min(before + 8) {
                added |= self.add_hypothesis(branch, at, &subst);
            }
        }
        added
    }

    /// The instance in which the variables that no call determines go down a constructor too.
    fn in_step(&mut self, branch: &mut Branch, vars: &[VarId], mut subst: Subst) -> Option<Subst> {
        let before = subst.pairs().len();
        for &var in vars {
            let term = self.theory.program.var(var);
            let value = self.theory.normalize(&mut branch.context, term).right;
            let program = &self.theory.program;
            let mut fields =
                program.args(value).iter().filter(|_| program.as_ctor(value).is_some());
            if let (None, Some(&field)) =
                (subst.get(var), fields.find(|&&f| program.sort(f) == program[var].sort))
            {
                subst.bind(var, field);
            }
        }
        (subst.pairs().len() > before).then_some(subst)
    }

    /// Variables that `subst` leaves out stay as they are.
    fn add_hypothesis(&mut self, branch: &mut Branch, at: usize, subst: &Subst) -> bool {
        let Some(Hypothesis { statement, induction, .. }) = &self.hypothesis else { return false };
        let theory = &mut *self.theory;
        let own = theory.program.vars(&statement.vars);
        let mut instance: Args = statement
            .vars
            .iter()
            .zip(&own)
            .map(|(&var, &own)| subst.get(var).unwrap_or(own))
            .collect();
        let mut normal = |terms: &[Term]| -> Args {
            terms.iter().map(|&term| theory.normalize(&mut branch.context, term).right).collect()
        };
        let (key, own_key) = (normal(&instance), normal(&own));
        // A variable that only stands for itself need not be generalized.
        (0..own.len()).filter(|&k| key[k] == own_key[k]).for_each(|k| instance[k] = own[k]);
        let fact = Fact::Induction(at);
        let earlier: Vec<Args> = branch
            .instances
            .iter()
            .filter(|known| known.0 == fact)
            .map(|known| known.1.clone())
            .collect();
        if key == own_key || earlier.iter().any(|terms| *terms == instance || normal(terms) == key)
        {
            return false;
        }
        let mut implication = Implication::new(&mut theory.program, fact, statement, &instance);
        if let Induction::Measure(measures) = induction.clone() {
            let subst = Subst::zip(&statement.vars, &instance);
            let Some((level, conditions)) = self.decrease(branch, &measures, &subst) else {
                return false;
            };
            implication.fact = Fact::Induction(level);
            implication.premises.splice(0..0, conditions);
        }
        branch.instances.push((fact, instance));
        self.theory.suppose(&mut branch.context, implication);
        true
    }

    /// The measure that an instance seems to make smaller, and the premises that say so.
    fn decrease(
        &mut self,
        branch: &mut Branch,
        measures: &[Term],
        subst: &Subst,
    ) -> Option<(usize, Vec<Equation>)> {
        let mut conditions = Vec::new();
        for (level, &measure) in measures.iter().enumerate() {
            let program = &mut self.theory.program;
            debug_assert_eq!(program.sort(measure), SortId::INT);
            let (smaller, zero) = (program.substitute(measure, subst), program.int(0));
            let [positive, less] = [(Op::Le, zero, smaller), (Op::Lt, smaller, measure)]
                .map(|(op, a, b)| Equation::new(program.op(op, &[a, b]), Term::TRUE));
            if self.plausible(branch, less) && self.plausible(branch, positive) {
                conditions.extend([positive, less]);
                return Some((level, conditions));
            }
            conditions.push(Equation::new(smaller, measure));
            if level + 1 == measures.len()
                || !self.plausible(branch, Equation::new(smaller, measure))
            {
                break;
            }
        }
        None
    }
}
