//! From a Boolean term to premises and conclusions.

use rustc_hash::FxHashSet;

use crate::logic::{Equation, FunId, Head, Op, Statement, Term, VarId};
use crate::read::builder::{Builder, Role, functions_in};
use crate::read::error::Result;

/// A Boolean term and the value claimed for it.
type Literal = (Term, bool);

impl Builder<'_> {
    /// The same claim about a term that is not a negation.
    fn literal(&self, mut term: Term, mut value: bool) -> Literal {
        while self.program.head(term) == Head::Op(Op::Not) {
            (term, value) = (self.program.args(term)[0], !value);
        }
        (term, value)
    }

    /// The two claims that a claim is the conjunction of.
    fn conjuncts(&self, (term, value): Literal) -> Option<[Literal; 2]> {
        let both = self.program.head(term) == Head::Op(if value { Op::And } else { Op::Or });
        both.then(|| [0, 1].map(|side| self.literal(self.program.args(term)[side], value)))
    }

    pub(super) fn equation(&self, (term, value): Literal) -> Equation {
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
        if premise.0 != Term::from_bool(premise.1) {
            premises.push(self.equation(premise));
        }
        Ok(())
    }

    /// Moves the premises of `formula` to `premises`, and gives what it concludes.
    pub(super) fn implication(
        &mut self,
        formula: Term,
        mut premises: Vec<Equation>,
    ) -> Result<(Vec<Equation>, Literal)> {
        let mut claim = self.literal(formula, true);
        // A claim is an implication if its negation is `premise and rest`, where either the
        // premise is written negated (`or (not p) q`) or the rest ends negated (`and p (not q)`).
        while let Some([premise, rest]) = self.conjuncts((claim.0, !claim.1)) {
            let mut last = rest;
            while !claim.1
                && let Some([_, next]) = self.conjuncts(last)
            {
                self.spend(1)?;
                last = next;
            }
            let negated = self.program.head(self.program.args(claim.0)[0]) == Head::Op(Op::Not);
            if if claim.1 { !negated } else { last.1 } {
                break;
            }
            self.add_premise(premise, &mut premises)?;
            claim = (rest.0, !rest.1);
        }
        Ok((premises, claim))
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
        let (premises, claim) = self.implication(formula, premises)?;
        if let Some(parts) = self.conjuncts(claim) {
            return parts.into_iter().try_for_each(|(term, value)| {
                let part = if value { term } else { self.program.op(Op::Not, &[term]) };
                self.clauses(vars, premises.clone(), part, out)
            });
        }
        if claim.0 != Term::from_bool(claim.1) {
            let claim = if claim.1 { (self.join_branches(claim.0)?, true) } else { claim };
            let mut statement =
                Statement { vars: vec![], premises, conclusion: self.equation(claim) };
            let parts = self.program.subterms(statement.terms());
            self.spend(parts.len())?;
            statement.vars =
                parts.into_iter().filter_map(|term| self.program.as_var(term)).collect();
            // Variables are numbered in the order of their binders.
            statement.vars.sort_unstable();
            out.push(statement);
        }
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
        let bodies = self.notes.iter().filter_map(|notes| Some(notes.body.as_ref()?.1));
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
            let (mut vars, mut pairs) = (Vec::new(), Vec::new());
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
        let (mut facts, mut goals) =
            (std::mem::take(&mut self.facts), std::mem::take(&mut self.goals));
        facts.retain(|fact| !fact.absorbed);
        for fact in facts.iter_mut().chain(&mut goals) {
            self.at = fact.at;
            let Statement { premises, conclusion, .. } = &mut fact.statement;
            for equation in premises.iter_mut().chain([conclusion]) {
                equation.left = self.lift_matches(equation.left)?;
                equation.right = self.lift_matches(equation.right)?;
            }
        }
        (self.facts, self.goals) = (facts, goals);
        self.build_trees()
    }
}
