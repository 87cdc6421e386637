//! An equation of a function as a row of a match: linear constructor patterns, and guards.

use crate::logic::{Args, Equation, Head, Op, Program, Statement, Subst, Term, VarId};

/// Its patterns are made of constructors and variables, and no variable is in two of them.
pub(super) struct Row {
    /// The equation's variables, in its own order.
    pub vars: Vec<VarId>,
    /// One for each parameter.
    pub patterns: Vec<Term>,
    /// Each is `term = pattern`, where the term is no variable and the pattern has a constructor.
    pub premises: Vec<Equation>,
    pub result: Term,
    /// Whether the query restricts it by an inequality or the like, not only to single values.
    pub has_range: bool,
}

impl Row {
    /// `None` if the arguments of a call would not determine all that the equation mentions.
    pub(super) fn of(program: &mut Program, equation: &Statement) -> Option<Row> {
        let mut equation = equation.clone();
        while eliminate_variable(program, &mut equation) {}
        let Statement { vars, premises, conclusion } = equation;
        let has_range = premises.iter().any(|premise| match premise.right {
            Term::TRUE => program.head(premise.left) != Head::Op(Op::Eq),
            right => right == Term::FALSE,
        });

        let arguments = program.args_owned(conclusion.left);
        let mut linear = Linearizer::default();
        arguments.iter().for_each(|&it| pattern_variables(program, it, &mut linear.plain));
        let patterns = linear.patterns(program, &arguments)?;
        for premise in premises {
            linear.premise(program, premise)?;
        }

        let Linearizer { bound, solved, premises, .. } = linear;
        let premises: Vec<Equation> = (premises.into_iter())
            .map(|it| Equation::new(program.replace(it.left, &solved), it.right))
            .collect();
        let result = program.replace(conclusion.right, &solved);
        let used = program.variables_of(premises.iter().map(|it| it.left).chain([result]));
        let is_determined = used.iter().all(|var| bound.contains(var))
            && premises.iter().all(|premise| program.as_var(premise.left).is_none());
        is_determined.then(|| Row {
            vars,
            patterns: patterns.to_vec(),
            premises,
            result,
            has_range,
        })
    }
}

/// Substitutes away a premise that gives a variable's constructor, or that only names a term.
/// Reports whether there was one.
fn eliminate_variable(program: &mut Program, equation: &mut Statement) -> bool {
    let mut matched = program.variables_of([equation.conclusion.left]);
    for premise in equation.premises.iter().filter(|it| program.as_ctor(it.right).is_some()) {
        pattern_variables(program, premise.right, &mut matched);
    }
    let solution = |Equation { left, right }: Equation| {
        let var = program.as_var(left).filter(|_| !program.contains(right, left))?;
        (program.as_ctor(right).is_some() || !matched.contains(&var)).then_some((var, right))
    };
    let found = equation.premises.iter().enumerate().find_map(|(place, &premise)| {
        Some((place, solution(premise).or_else(|| solution(premise.flipped()))?))
    });
    let Some((place, (var, value))) = found else { return false };
    equation.premises.remove(place);
    let subst = Subst::zip(&[var], &[value]);
    *equation = equation.map(|term| program.substitute(term, &subst));
    true
}

/// Adds the variables that stand under nothing but constructors.
fn pattern_variables(program: &Program, pattern: Term, vars: &mut Vec<VarId>) {
    match program.head(pattern) {
        Head::Var(var) => vars.push(var),
        Head::Ctor(_) => {
            program.args(pattern).iter().for_each(|&it| pattern_variables(program, it, vars));
        }
        _ => {}
    }
}

/// Replaces whatever a match cannot test by a new variable and a guard.
#[derive(Default)]
struct Linearizer {
    /// The variables that matching the arguments will bind.
    plain: Vec<VarId>,
    /// The variables of the patterns so far.
    bound: Vec<VarId>,
    /// For a pattern `n + k` that became `m`: that it is `m`, and that `n` is `m - k`.
    solved: Vec<(Term, Term)>,
    premises: Vec<Equation>,
}

impl Linearizer {
    fn patterns(&mut self, program: &mut Program, patterns: &[Term]) -> Option<Args> {
        patterns.iter().map(|&pattern| self.pattern(program, pattern)).collect()
    }

    fn pattern(&mut self, program: &mut Program, pattern: Term) -> Option<Term> {
        match program.head(pattern) {
            Head::Ctor(ctor) => {
                let fields = program.args_owned(pattern);
                let fields = self.patterns(program, &fields)?;
                return Some(program.ctor(ctor, &fields));
            }
            Head::Var(var) if self.is_open(program, pattern) => {
                self.bound.push(var);
                return Some(pattern);
            }
            _ => {}
        }
        let var = program.add_variable("n", program.sort(pattern));
        self.bound.push(var);
        let stand_in = program.var(var);
        match self.as_offset(program, pattern) {
            Some((base, offset)) => {
                let difference = program.op(Op::Sub, &[stand_in, offset]);
                self.solved.extend([(pattern, stand_in), (base, difference)]);
            }
            None => self.require_equal(program, Equation::new(stand_in, pattern))?,
        }
        Some(stand_in)
    }

    /// Whether the term is a variable that has no value yet.
    fn is_open(&self, program: &Program, term: Term) -> bool {
        program.as_var(term).is_some_and(|var| !self.bound.contains(&var))
            && self.solved.iter().all(|&(solved, _)| solved != term)
    }

    /// The variable and the literal of a sum, if nothing else gives that variable a value.
    fn as_offset(&self, program: &Program, pattern: Term) -> Option<(Term, Term)> {
        let (Head::Op(Op::Add), &[a, b]) = (program.head(pattern), program.args(pattern)) else {
            return None;
        };
        [(a, b), (b, a)].into_iter().find(|&(base, offset)| {
            self.is_open(program, base)
                && program.as_var(base).is_some_and(|var| !self.plain.contains(&var))
                && program.as_int(offset).is_some()
        })
    }

    fn premise(&mut self, program: &mut Program, premise: Equation) -> Option<()> {
        let has_pattern = |it: &Equation| program.as_ctor(it.right).is_some();
        let Some(premise) = [premise, premise.flipped()].into_iter().find(has_pattern) else {
            return self.require_equal(program, premise);
        };
        // The guards that its pattern gives rise to come after it.
        let place = self.premises.len();
        let pattern = self.pattern(program, premise.right)?;
        self.premises.insert(place, Equation::new(premise.left, pattern));
        Some(())
    }

    fn require_equal(&mut self, program: &mut Program, sides: Equation) -> Option<()> {
        program.has_equality(program.sort(sides.left)).then(|| {
            let test = program.op(Op::Eq, &sides.sides());
            self.premises.push(Equation::new(test, Term::TRUE));
        })
    }
}
