//! From a Boolean term to premises and conclusions.

use rustc_hash::FxHashSet;

use crate::logic::{Equation, FunId, Head, Op, Statement, Term, VarId};
use crate::read::error::Result;
use crate::read::pipeline::builder::{Builder, Role, functions_in};

/// A Boolean term and the value claimed for it.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    term: Term,
    value: bool,
}

impl Literal {
    fn negated(self) -> Literal {
        Literal { value: !self.value, ..self }
    }

    /// Whether it says only that `true` is true, or that `false` is false.
    fn is_trivial(self) -> bool {
        self.term == Term::from_bool(self.value)
    }
}

/// A formula taken apart.
pub(super) struct Implication {
    pub premises: Vec<Equation>,
    pub conclusion: Literal,
}

impl Builder<'_> {
    /// The same claim about a term that is not a negation.
    fn literal(&self, term: Term, value: bool) -> Literal {
        let mut literal = Literal { term, value };
        while self.program.head(literal.term) == Head::Op(Op::Not) {
            literal = Literal { term: self.program.args(literal.term)[0], value: !literal.value };
        }
        literal
    }

    /// The two claims that a claim is the conjunction of: a true `and` and a false `or` have them.
    fn conjuncts(&self, Literal { term, value }: Literal) -> Option<[Literal; 2]> {
        match (self.program.head(term), value, self.program.args(term)) {
            (Head::Op(Op::And), true, &[left, right])
            | (Head::Op(Op::Or), false, &[left, right]) => {
                Some([self.literal(left, value), self.literal(right, value)])
            }
            _ => None,
        }
    }

    pub(super) fn equation(&self, Literal { term, value }: Literal) -> Equation {
        match (self.program.head(term), self.program.args(term)) {
            (Head::Op(Op::Eq), &[left, right]) if value => Equation::new(left, right),
            _ => Equation::new(term, Term::from_bool(value)),
        }
    }

    fn add_premise(&mut self, premise: Literal, premises: &mut Vec<Equation>) -> Result<()> {
        self.spend(1)?;
        if let Some(parts) = self.conjuncts(premise) {
            return parts.into_iter().try_for_each(|part| self.add_premise(part, premises));
        }
        if !premise.is_trivial() {
            premises.push(self.equation(premise));
        }
        Ok(())
    }

    /// Adds the premises of `formula` to `premises`, and finds what it concludes.
    pub(super) fn implication(
        &mut self,
        formula: Term,
        mut premises: Vec<Equation>,
    ) -> Result<Implication> {
        let mut claim = self.literal(formula, true);
        // A claim whose negation is `premise and rest` says that `premise` implies `not rest`.
        while let Some([premise, rest]) = self.conjuncts(claim.negated()) {
            if !self.is_written_as_implication(claim, rest)? {
                break;
            }
            self.add_premise(premise, &mut premises)?;
            claim = rest.negated();
        }
        Ok(Implication { premises, conclusion: claim })
    }

    /// Whether a true `or` has the form `or (not p) q`, or a false `and` the form
    /// `and p ... (not q)`. Any other means an implication too, but is left as it was written.
    /// `rest` is the second conjunct of the claim's negation.
    fn is_written_as_implication(&mut self, claim: Literal, rest: Literal) -> Result<bool> {
        if claim.value {
            let first = self.program.args(claim.term)[0];
            return Ok(self.program.head(first) == Head::Op(Op::Not));
        }
        let mut last = rest;
        while let Some([_, next]) = self.conjuncts(last) {
            self.spend(1)?;
            last = next;
        }
        Ok(!last.value)
    }

    /// One statement for each conjunct that `formula` concludes, over the variables it uses.
    pub(super) fn clauses(
        &mut self,
        vars: &[VarId],
        premises: Vec<Equation>,
        formula: Term,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        self.spend(1 + premises.len() + vars.len())?;
        let Implication { premises, mut conclusion } = self.implication(formula, premises)?;
        if let Some(parts) = self.conjuncts(conclusion) {
            for Literal { term, value } in parts {
                let part = if value { term } else { self.program.op(Op::Not, &[term]) };
                self.clauses(vars, premises.clone(), part, out)?;
            }
            return Ok(());
        }
        if conclusion.is_trivial() {
            return Ok(());
        }
        if conclusion.value {
            conclusion.term = self.join_branches(conclusion.term)?;
        }
        let mut statement =
            Statement { vars: vec![], premises, conclusion: self.equation(conclusion) };
        let parts = self.program.subterms(statement.terms());
        self.spend(parts.len())?;
        statement.vars = parts.into_iter().filter_map(|term| self.program.as_var(term)).collect();
        // Variables are numbered in the order of their binders.
        statement.vars.sort_unstable();
        out.push(statement);
        Ok(())
    }

    /// Turns the declared constants that only goals mention into variables of those goals.
    pub(in crate::read) fn quantify_constants(&mut self) {
        let constant = |fun: &FunId| {
            self.notes[fun.index()].role == Role::Declared && self.program[*fun].params.is_empty()
        };
        let mut free: FxHashSet<_> = self.program.function_ids().filter(constant).collect();
        if free.is_empty() {
            return;
        }
        let bodies = self.notes.iter().filter_map(|notes| Some(notes.body.as_ref()?.term));
        let asserted = self.facts.iter().flat_map(|fact| fact.statement.terms());
        for fun in functions_in(&self.program, bodies.chain(asserted)) {
            free.remove(&fun);
        }
        let program = &mut self.program;
        for goal in &mut self.goals {
            let mut constants: Vec<_> = functions_in(program, goal.statement.terms())
                .filter(|f| free.contains(f))
                .collect();
            constants.sort_by_key(|fun| self.notes[fun.index()].at);
            let mut vars = Vec::new();
            let mut pairs = Vec::new();
            for fun in constants {
                let var = program.add_variable(program[fun].name.clone(), program[fun].result);
                vars.push(var);
                pairs.push((program.call(fun, &[]), program.var(var)));
            }
            goal.statement = goal.statement.map(|term| program.replace(term, &pairs));
            goal.statement.vars.splice(0..0, vars);
        }
    }

    /// Lifts the matches out of every goal and of every assumption that is kept.
    pub(in crate::read) fn lift_statements(&mut self) -> Result<()> {
        let mut facts = std::mem::take(&mut self.facts);
        let mut goals = std::mem::take(&mut self.goals);
        facts.retain(|fact| !fact.absorbed);
        for fact in facts.iter_mut().chain(&mut goals) {
            self.at = fact.at;
            let Statement { premises, conclusion, .. } = &mut fact.statement;
            for equation in premises.iter_mut().chain([conclusion]) {
                equation.left = self.lift_matches(equation.left)?;
                equation.right = self.lift_matches(equation.right)?;
            }
        }
        self.facts = facts;
        self.goals = goals;
        self.build_trees()
    }
}
