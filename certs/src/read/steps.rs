//! The steps of a proof. Names are resolved here, so a step can cite only what comes before it.

use super::*;

const DIRECTIONS: &[(&str, bool)] = &[("forward", false), ("backward", true)];

impl Reader<'_> {
    pub(super) fn steps(&mut self, steps: &[Sexp], statement: &Statement) -> Result<Vec<Rule>> {
        let rules = steps.iter().enumerate().map(|(number, step)| {
            self.rule(step, statement).map_err(|rejection| {
                let written = form(step).map_or("", |(keyword, _)| keyword);
                let rule = Rule::NAMES.split(' ').find(|&name| name == written);
                rejection.at(number, rule.unwrap_or("no rule"))
            })
        });
        rules.collect()
    }

    fn rule(&mut self, step: &Sexp, statement: &Statement) -> Result<Rule> {
        Ok(match form(step)? {
            ("refl", []) => Rule::Refl,
            ("reduce", [a, b]) => Rule::Reduce(self.sides(a, b)?),
            ("rewrite", [at, direction, fact, instance @ ..]) => {
                let (at, fact) = (position(at)?, self.fact(fact)?);
                let backward = keyword(direction, DIRECTIONS, "forward or backward")?;
                Rule::Rewrite { at, backward, fact, instance: self.terms(instance)? }
            }
            ("ring", [at, term]) => Rule::Ring(position(at)?, self.term(term)?),
            ("cases", [term, cases]) => Rule::Cases(self.term(term)?, self.cases(cases)?),
            ("inject", [hypothesis]) => Rule::Inject(index(hypothesis)?),
            ("clash", [hypothesis]) => Rule::Clash(index(hypothesis)?),
            ("have", [a, b]) => Rule::Have(self.sides(a, b)?),
            ("generalize", [bindings, a, b]) => Rule::Generalize {
                bindings: each(non_empty(bindings)?, |binding| {
                    let [var, term] = tuple(binding, "a variable and a term")?;
                    Ok((self.variables.get(var)?, self.term(term)?))
                })?,
                goal: self.sides(a, b)?,
            },
            ("induct", [variable, generalized, cases, others @ ..]) => {
                self.store.keep(statement.vars.len() + 2 * statement.premises.len())?;
                let (variable, statement) = (self.variables.get(variable)?, statement.clone());
                let (generalized, cases) = (self.binders(generalized)?, self.cases(cases)?);
                let first = Part { statement, variable, generalized, cases };
                Rule::Induct([vec![first], each(others, |part| self.mutual_part(part))?].concat())
            }
            ("measure", [measures, copies]) => {
                let measures = self.terms(non_empty(measures)?)?;
                Rule::Measure { measures, copies: self.binders(copies)? }
            }
            ("linear", refutations @ [_, ..]) => {
                Rule::Linear(each(refutations, |rows| each(non_empty(rows)?, row))?)
            }
            _ => return Err(expected("a step", step)),
        })
    }

    fn cases(&self, sexp: &Sexp) -> Result<Vec<Vec<VarId>>> {
        each(list(sexp)?, |fields| self.binders(fields))
    }

    fn mutual_part(&mut self, sexp: &Sexp) -> Result<Part> {
        let [statement, variable, cases] = tuple(sexp, "(statement ?z cases)")?;
        let (statement, variable) = (self.statement(statement)?, self.variables.get(variable)?);
        let generalized = statement.vars.iter().copied().filter(|&var| var != variable).collect();
        Ok(Part { statement, variable, generalized, cases: self.cases(cases)? })
    }

    fn fact(&self, sexp: &Sexp) -> Result<Fact> {
        match form(sexp)? {
            ("hyp", [position]) => Ok(Fact::Hypothesis(index(position)?)),
            ("equation", [f, leaf]) => Ok(Fact::Equation(self.function_id(f)?, index(leaf)?)),
            ("law", [law]) => Ok(Fact::Law(keyword(law, Law::WORDS, "a law")?)),
            (kind, [atom]) => match (kind, self.facts.get(atom)?) {
                ("assumption", Some(fact @ Fact::Assumption(_)))
                | ("lemma", Some(fact @ Fact::Lemma(_))) => Ok(fact),
                _ => Err(expected("a fact of the kind named", sexp)),
            },
            _ => Err(expected("a fact", sexp)),
        }
    }
}

fn position(sexp: &Sexp) -> Result<Position> {
    let (side, path) = split(sexp)?;
    let right = keyword(side, &[("left", false), ("right", true)], "left or right")?;
    Ok(Position { right, path: each(path, index)? })
}

fn row(sexp: &Sexp) -> Result<Row> {
    let (divisor, summands) = split(sexp)?;
    let summands = each(summands, |summand| {
        let [weight, source] = tuple(summand, "a weight and a bound")?;
        Ok((integer(weight)?, bound(source)?))
    })?;
    Ok(Row { divisor: integer(divisor)?, summands })
}

fn bound(sexp: &Sexp) -> Result<Bound> {
    match form(sexp) {
        Ok(("hyp", [position])) => Ok(Bound::Hypothesis(index(position)?)),
        Ok(("row", [position])) => Ok(Bound::Row(index(position)?)),
        _ => keyword(sexp, &[("goal", Bound::Goal)], "a bound"),
    }
}
