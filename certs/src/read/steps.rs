//! The steps of a proof. Names are resolved here, so a step can cite only what comes before it.

use sexp::Sexp;

use super::Reader;
use super::atoms::{index, integer};
use super::syntax::{each, exactly, expected, form, keyword, list, non_empty, split_first, word};
use crate::keyword::Keyword;
use crate::logic::{Statement, VarId};
use crate::proof::{Bound, Fact, Part, Position, Row, Rule, RuleName};
use crate::rejection::Result;
use crate::store::WORDS_PER_EQUATION;

impl Reader<'_> {
    /// The steps of a proof of `statement`.
    pub(super) fn steps(&mut self, steps: &[Sexp], statement: &Statement) -> Result<Vec<Rule>> {
        let mut rules = vec![];
        for (number, step) in steps.iter().enumerate() {
            let rule = self.step(step, statement);
            rules.push(rule.map_err(|fault| fault.at(number, rule_name(step)))?);
        }
        Ok(rules)
    }

    fn step(&mut self, step: &Sexp, statement: &Statement) -> Result<Rule> {
        let (name, args) = form(step)?;
        let name = RuleName::from_word(name).ok_or_else(|| expected("a step", step))?;
        Ok(match (name, args) {
            (RuleName::Refl, []) => Rule::Refl,
            (RuleName::Reduce, [a, b]) => Rule::Reduce(self.sides(a, b)?),
            (RuleName::Rewrite, [at, direction, fact, instance @ ..]) => Rule::Rewrite {
                at: position(at)?,
                fact: self.fact(fact)?,
                backward: is_backward(direction)?,
                instance: self.terms(instance)?,
            },
            (RuleName::Ring, [at, term]) => Rule::Ring(position(at)?, self.term(term)?),
            (RuleName::Cases, [term, cases]) => Rule::Cases(self.term(term)?, self.cases(cases)?),
            (RuleName::Inject, [hypothesis]) => Rule::Inject(index(hypothesis)?),
            (RuleName::Clash, [hypothesis]) => Rule::Clash(index(hypothesis)?),
            (RuleName::Have, [a, b]) => Rule::Have(self.sides(a, b)?),
            (RuleName::Generalize, [bindings, a, b]) => Rule::Generalize {
                bindings: each(non_empty(bindings)?, |binding| {
                    let [var, term] = exactly(binding, "a variable and a term")?;
                    Ok((self.variables.get(var)?, self.term(term)?))
                })?,
                goal: self.sides(a, b)?,
            },
            (RuleName::Induct, [variable, generalized, cases, others @ ..]) => {
                let mut parts = vec![self.first_part(statement, variable, generalized, cases)?];
                parts.extend(each(others, |part| self.mutual_part(part))?);
                Rule::Induct(parts)
            }
            (RuleName::Measure, [measures, copies]) => Rule::Measure {
                measures: self.terms(non_empty(measures)?)?,
                copies: self.binders(copies)?,
            },
            (RuleName::Linear, refutations @ [_, ..]) => {
                Rule::Linear(each(refutations, |rows| each(non_empty(rows)?, row))?)
            }
            _ => return Err(expected("a step", step)),
        })
    }

    /// `((?x*)+)`
    fn cases(&self, sexp: &Sexp) -> Result<Vec<Vec<VarId>>> {
        each(list(sexp)?, |fields| self.binders(fields))
    }

    /// The first part of an induction. Its statement is never read from the step: the rule relies
    /// on its being the one that is to be proved.
    fn first_part(
        &mut self,
        statement: &Statement,
        variable: &Sexp,
        generalized: &Sexp,
        cases: &Sexp,
    ) -> Result<Part> {
        self.store.keep(statement.vars.len() + WORDS_PER_EQUATION * statement.premises.len())?;
        Ok(Part {
            statement: statement.clone(),
            variable: self.variables.get(variable)?,
            generalized: self.binders(generalized)?,
            cases: self.cases(cases)?,
        })
    }

    /// `(statement ?z cases)`
    fn mutual_part(&mut self, sexp: &Sexp) -> Result<Part> {
        let [statement, variable, cases] = exactly(sexp, "(statement ?z cases)")?;
        let statement = self.statement(statement)?;
        let variable = self.variables.get(variable)?;
        let generalized = statement.vars_except(variable);
        Ok(Part { statement, variable, generalized, cases: self.cases(cases)? })
    }

    fn fact(&self, sexp: &Sexp) -> Result<Fact> {
        match form(sexp)? {
            ("hyp", [position]) => Ok(Fact::Hypothesis(index(position)?)),
            ("equation", [function, leaf]) => {
                Ok(Fact::Equation(self.function_id(function)?, index(leaf)?))
            }
            ("law", [law]) => Ok(Fact::Law(keyword(law, "a law")?)),
            (kind, [atom]) => match self.facts.get(atom)? {
                Some(fact @ Fact::Assumption(_)) if kind == "assumption" => Ok(fact),
                Some(fact @ Fact::Lemma(_)) if kind == "lemma" => Ok(fact),
                _ => Err(expected("a fact of the kind named", sexp)),
            },
            _ => Err(expected("a fact", sexp)),
        }
    }
}

/// What a message calls the rule of a step that could not be read.
fn rule_name(step: &Sexp) -> &'static str {
    let name = form(step).ok().and_then(|(written, _)| RuleName::from_word(written));
    name.map_or("no rule", RuleName::word)
}

fn is_backward(direction: &Sexp) -> Result<bool> {
    match word(direction)? {
        "forward" => Ok(false),
        "backward" => Ok(true),
        _ => Err(expected("forward or backward", direction)),
    }
}

/// `(left index*)` or `(right index*)`
fn position(sexp: &Sexp) -> Result<Position> {
    let (side, path) = split_first(sexp)?;
    let right = match word(side)? {
        "left" => false,
        "right" => true,
        _ => return Err(expected("left or right", side)),
    };
    Ok(Position { right, path: each(path, index)? })
}

/// `(#divisor (#weight bound)*)`
fn row(sexp: &Sexp) -> Result<Row> {
    let (divisor, summands) = split_first(sexp)?;
    let summands = each(summands, |summand| {
        let [weight, source] = exactly(summand, "a weight and a bound")?;
        Ok((integer(weight)?, bound(source)?))
    })?;
    Ok(Row { divisor: integer(divisor)?, summands })
}

/// `(hyp index)`, `(row index)` or `goal`
fn bound(sexp: &Sexp) -> Result<Bound> {
    match form(sexp) {
        Ok(("hyp", [position])) => Ok(Bound::Hypothesis(index(position)?)),
        Ok(("row", [position])) => Ok(Bound::Row(index(position)?)),
        _ if word(sexp)? == "goal" => Ok(Bound::Goal),
        _ => Err(expected("a bound", sexp)),
    }
}
