//! A quantifier's predicate, shown as the formula that it stands for.

use super::Printer;
use super::ascribe::Placed;
use super::eq::Level;
use crate::logic::{FunSpelling, Head, Op, Quantifier, Term};

/// `[not] forall|exists bound. premises => [not] conclusion`, at some arguments.
pub(super) struct Formula<'p> {
    is_denied: bool,
    binder: &'static str,
    quantifier: &'p Quantifier,
    args: &'p [Term],
    premises: Vec<Term>,
    conclusion: Term,
    is_conclusion_denied: bool,
}

impl<'p> Printer<'p> {
    /// The quantifier whose predicate the term calls.
    pub(super) fn quantifier(&self, term: Term) -> Option<&'p Quantifier> {
        let fun = self.program.as_call(term)?;
        self.program.quantifiers.iter().find(|quantifier| quantifier.predicate == fun)
    }

    fn denied(&self, term: Term) -> Option<Term> {
        (self.program.head(term) == Head::Op(Op::Not)).then(|| self.program.args(term)[0])
    }

    /// The formula that says that the term has this value, if it is a quantified one.
    pub(super) fn formula(&self, term: Term, value: bool) -> Option<Formula<'p>> {
        let (call, value) = self.denied(term).map_or((term, value), |call| (call, !value));
        let quantifier = self.quantifier(call)?;
        let denied_body = self.denied(quantifier.body);
        let is_existential = matches!(self.spelling(call), Some(FunSpelling::Existential))
            || (!value && denied_body.is_some());
        let mut formula = Formula {
            is_denied: value == is_existential,
            binder: if is_existential { "exists" } else { "forall" },
            quantifier,
            args: self.program.args(call),
            premises: Vec::new(),
            conclusion: denied_body.filter(|_| is_existential).unwrap_or(quantifier.body),
            is_conclusion_denied: is_existential && denied_body.is_none(),
        };
        while !is_existential
            && self.program.head(formula.conclusion) == Head::Op(Op::Or)
            && let &[first, rest] = self.program.args(formula.conclusion)
            && let Some(premise) = self.denied(first)
        {
            formula.premises.push(premise);
            formula.conclusion = rest;
        }
        Some(formula)
    }

    pub(super) fn eq_formula(&mut self, formula: &Formula, place: Level) {
        let Quantifier { params, bound, .. } = formula.quantifier;
        let is_enclosed = place > if formula.is_denied { Level::Prefix } else { Level::Open };
        self.parenthesized(is_enclosed, |printer| {
            printer.push(if formula.is_denied { "!(" } else { "" });
            printer.eq_with_arguments(params, formula.args, |printer| {
                printer.push(formula.binder);
                printer.eq_binders(bound);
                printer.push(". ");
                for &premise in &formula.premises {
                    printer.eq_term(Placed::settled(premise), Level::Or);
                    printer.push(" => ");
                }
                if formula.is_conclusion_denied {
                    printer.eq_negation(formula.conclusion, Level::Open);
                } else {
                    printer.eq_term(Placed::settled(formula.conclusion), Level::Open);
                }
            });
            printer.push(if formula.is_denied { ")" } else { "" });
        });
    }

    pub(super) fn smt_formula(&mut self, formula: &Formula) {
        let Quantifier { params, bound, .. } = formula.quantifier;
        let show = |printer: &mut Self, arg| printer.smt_term(Placed::open(arg));
        self.push(if formula.is_denied { "(not " } else { "" });
        self.with_arguments(params, formula.args, show, |printer| {
            printer.smt_binders(&format!("({} (", formula.binder), bound);
            printer.push(if formula.premises.is_empty() { "" } else { "(=> " });
            for &premise in &formula.premises {
                printer.smt_term(Placed::settled(premise));
                printer.push(" ");
            }
            printer.push(if formula.is_conclusion_denied { "(not " } else { "" });
            printer.smt_term(Placed::settled(formula.conclusion));
            printer.push(if formula.is_conclusion_denied { ")" } else { "" });
            printer.push(if formula.premises.is_empty() { ")" } else { "))" });
        });
        self.push(if formula.is_denied { ")" } else { "" });
    }
}
