//! How each function recurses: its equations as rules, and which arguments drive it.

use std::sync::Arc;

use super::Theory;
use super::rule::{Kind, Rule};
use crate::logic::{Equation, FunId, Head, Op, Origin, SortId, Statement, Term};
use crate::proof::Fact;

#[derive(Clone, Debug, Default)]
pub(crate) struct Recursion {
    pub rules: Vec<Rule>,
    /// The functions that it calls, in order of occurrence.
    pub callees: Vec<FunId>,
    /// The functions that it is mutually recursive with, itself too; empty without recursion.
    pub group: Vec<FunId>,
    /// The positions that it matches on, the one that it recurses on first.
    pub matched: Vec<usize>,
    /// The positions that it does not match on and that a recursive call changes.
    pub accumulators: Vec<usize>,
    /// Whether every recursive call is on a direct field of its first matched argument.
    pub one_step: bool,
    /// Its place in the order of function symbols; a greater one is rewritten into smaller ones.
    pub rank: (u8, u32, usize),
}

impl Recursion {
    pub(crate) fn is_recursive(&self) -> bool {
        !self.group.is_empty()
    }
}

impl Theory {
    /// What is known of a function that has been admitted.
    pub(crate) fn recursion(&self, fun: FunId) -> Arc<Recursion> {
        self.recursions.get(fun.index()).cloned().flatten().unwrap_or_default()
    }

    pub(super) fn recursion_ref(&self, fun: FunId) -> Option<&Recursion> {
        self.recursions.get(fun.index())?.as_deref()
    }

    /// The functions that the terms mention directly, outermost first.
    pub(crate) fn functions_in(&self, roots: impl IntoIterator<Item = Term>) -> Vec<FunId> {
        let mut functions = Vec::new();
        for term in self.program.subterms(roots).into_iter().rev() {
            if let Head::Call(fun) | Head::Partial(fun) = self.program.head(term)
                && !functions.contains(&fun)
            {
                functions.push(fun);
            }
        }
        functions
    }

    /// These admitted functions and all that they call.
    pub(crate) fn closure(&self, mut functions: Vec<FunId>) -> Vec<FunId> {
        let mut next = 0;
        while let Some(&fun) = functions.get(next) {
            next += 1;
            for &callee in self.recursion_ref(fun).map_or(&[][..], |known| &known.callees) {
                if !functions.contains(&callee) {
                    functions.push(callee);
                }
            }
        }
        functions
    }

    /// Makes the functions of these terms usable. They are numbered as they are met, so that
    /// nothing depends on their names or on the order of their definitions.
    pub(crate) fn admit(&mut self, roots: impl IntoIterator<Item = Term>) {
        let mut path = Vec::new();
        for fun in self.functions_in(roots) {
            self.visit(fun, &mut path);
        }
    }

    /// Tarjan's algorithm; the result is the earliest entry of `path` that `fun` reaches.
    fn visit(&mut self, fun: FunId, path: &mut Vec<(FunId, Recursion)>) -> usize {
        if self.recursion_ref(fun).is_some() {
            return usize::MAX;
        }
        if let Some(at) = path.iter().position(|entry| entry.0 == fun) {
            return at;
        }
        let rules = self.equations(fun);
        let bodies = rules.iter().flat_map(|rule| rule.statement.terms().skip(1));
        let callees = self.functions_in(bodies);
        let at = path.len();
        path.push((fun, Recursion { rules, callees: callees.clone(), ..Recursion::default() }));
        let earliest = callees.iter().fold(usize::MAX, |low, &f| low.min(self.visit(f, path)));
        if earliest < at {
            return earliest;
        }
        let members = path.split_off(at);
        let group: Vec<FunId> =
            members.iter().map(|entry| entry.0).filter(|_| earliest == at).collect();
        for (fun, recursion) in members {
            let recursion = self.analyse(fun, Recursion { group: group.clone(), ..recursion });
            self.recursions.resize(self.recursions.len().max(fun.index() + 1), None);
            self.recursions[fun.index()] = Some(Arc::new(recursion));
        }
        usize::MAX
    }

    fn equations(&mut self, fun: FunId) -> Vec<Rule> {
        let rule = |fact, statement: Statement, kind| Rule {
            fact,
            trigger: statement.conclusion.left,
            statement,
            kind,
        };
        let Some(definition) = self.program[fun].definition.clone() else {
            let ids = self.equations_of.get(&fun).cloned().unwrap_or_default();
            let plain = ids.into_iter().map(|id| self.with_plain_patterns(id));
            return plain
                .map(|(fact, s)| rule(fact, s, Kind::Constraint { gated: false }))
                .collect();
        };
        let equations = self.program.leaf_equations(fun, &definition.params, &definition.body);
        let leaf = |(at, statement): (usize, Statement)| {
            let args = self.program.args(statement.conclusion.left);
            let reduces =
                definition.decreasing.is_none_or(|k| self.program.as_ctor(args[k]).is_some());
            rule(Fact::Equation(fun, at), statement, Kind::Definition { reduces })
        };
        equations.into_iter().enumerate().map(leaf).collect()
    }

    /// The calls that a rule makes inside its function's group.
    pub(crate) fn recursive_calls(&self, rule: &Rule, group: &[FunId]) -> Vec<Term> {
        let mut calls = self.program.subterms(rule.statement.terms().skip(1));
        calls.retain(|&term| self.program.as_call(term).is_some_and(|fun| group.contains(&fun)));
        calls
    }

    fn analyse(&mut self, fun: FunId, mut recursion: Recursion) -> Recursion {
        let program = &self.program;
        let arity = program[fun].params.len();
        let is_pattern =
            |rule: &Rule, at: usize| program.as_ctor(program.args(rule.trigger)[at]).is_some();
        let mut matched: Vec<usize> = (0..arity)
            .filter(|&at| recursion.rules.iter().any(|rule| is_pattern(rule, at)))
            .collect();
        let (mut changed, mut stepping) = (vec![false; arity], vec![true; arity]);
        for rule in &recursion.rules {
            for call in self.recursive_calls(rule, &recursion.group) {
                let own = program.as_call(call) == Some(fun);
                for (at, &pattern) in program.args(rule.trigger).iter().enumerate() {
                    let arg = program.args(call).get(at).filter(|_| own);
                    changed[at] |= arg.is_some_and(|&arg| arg != pattern);
                    let fields = program.args(pattern);
                    stepping[at] &= arg.is_some_and(|arg| fields.contains(arg));
                }
            }
        }
        let decreasing = program[fun].definition.as_ref().and_then(|known| known.decreasing);
        matched.sort_by_key(|&at| (!stepping[at], Some(at) != decreasing, !changed[at]));
        recursion.one_step = matched.first().is_some_and(|&at| stepping[at]);
        recursion.accumulators =
            (0..arity).filter(|at| changed[*at] && !matched.contains(at)).collect();
        recursion.matched = matched;
        for at in 0..recursion.rules.len() {
            let rule = &recursion.rules[at];
            if matches!(rule.kind, Kind::Constraint { .. })
                && program.args(rule.trigger).iter().all(|&arg| program.as_ctor(arg).is_none())
                && !self.recursive_calls(rule, &recursion.group).is_empty()
            {
                recursion.rules[at].kind = Kind::Constraint { gated: true };
            }
        }
        let class = self.class(fun, &recursion);
        let callees = recursion.callees.iter().filter_map(|&callee| self.recursion_ref(callee));
        let (class, height) = callees.map(|c| (c.rank.0, c.rank.1 + 1)).fold((class, 0), Ord::max);
        self.admitted += 1;
        recursion.rank = match self.program[fun].origin {
            Origin::Synthesized => (0, 0, self.admitted),
            _ => (class, height, self.admitted),
        };
        recursion
    }

    /// Lemmas should turn loops into plain recursions, push observers and maps through
    /// concatenation, and end in arithmetic.
    fn class(&self, fun: FunId, recursion: &Recursion) -> u8 {
        let function = &self.program[fun];
        let scalar = |sort: &SortId| self.is_scalar(*sort);
        if !recursion.is_recursive() {
            1
        } else if !recursion.accumulators.is_empty() {
            5
        } else if function.params.iter().all(scalar) && scalar(&function.result) {
            1
        } else if function.params == [function.result; 2] {
            2
        } else if scalar(&function.result) {
            3
        } else {
            4
        }
    }

    /// Whether values of the sort are numbers or flags rather than containers.
    pub(crate) fn is_scalar(&self, sort: SortId) -> bool {
        let mut ctors = self.program.ctors_of(sort).iter();
        ctors.all(|&ctor| self.program[ctor].fields.len() <= 1)
    }

    /// An equation of a constrained function with its integer patterns turned into premises, so
    /// that plain matching applies it.
    fn with_plain_patterns(&mut self, id: crate::logic::AssumptionId) -> (Fact, Statement) {
        let written = self.assumptions[id.index()].statement.clone();
        let (mut plain, fact) = (written.clone(), Fact::Assumption(id));
        let mut instance = self.program.vars(&written.vars);
        let mut args = self.program.args_owned(written.conclusion.left);
        for arg in args
            .iter_mut()
            .filter(|arg| self.program.sort(**arg) == SortId::INT)
            .collect::<Vec<_>>()
        {
            if self.program.as_var(*arg).is_some() {
                continue;
            }
            let var = self.program.add_variable("n", SortId::INT);
            let param = self.program.var(var);
            let inner = self.program.variables_of([*arg]);
            if let [old] = inner[..] {
                let old_term = self.program.var(old);
                let offset = self.program.op(Op::Sub, &[*arg, old_term]);
                let solved = self.program.op(Op::Sub, &[param, offset]);
                let solved =
                    crate::arith::Polynomial::of(&self.program, solved).to_term(&mut self.program);
                plain = plain.map(|term| self.program.replace(term, &[(old_term, solved)]));
                plain.vars.retain(|&other| other != old);
                instance
                    .iter_mut()
                    .filter(|term| **term == old_term)
                    .for_each(|term| *term = solved);
            } else {
                let test = self.program.op(Op::Eq, &[param, *arg]);
                plain.premises.insert(0, Equation::new(test, Term::TRUE));
            }
            plain.vars.push(var);
            *arg = param;
        }
        if plain.vars == written.vars {
            return (fact, written);
        }
        plain.conclusion.left =
            self.program.make(self.program.head(written.conclusion.left), &args);
        self.restate(fact, &written, &instance, plain).unwrap_or((fact, written))
    }
}
