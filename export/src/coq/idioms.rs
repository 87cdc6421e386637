//! The tactics that open no further goal, without their full stop.

use super::Printer;
use super::library::Imports;
use crate::layout::{Doc, Level, fill, parenthesized, text};
use crate::script::{Idiom, Step};

/// Whether the step can share one `rewrite` with its neighbours.
pub fn is_plain_rewrite(step: &Step) -> bool {
    matches!(step, Step::Idiom(Idiom::Rewrite { only: None, by, .. }) if by.is_empty())
}

impl Printer {
    /// One flat step, or a run of plain rewrites.
    pub(super) fn flat(&mut self, run: &[Step]) -> Doc {
        match run {
            [Step::Change(goal)] => self.tactic("change", goal),
            [Step::Reflexivity] => text("reflexivity"),
            [Step::Exact(proof)] => self.tactic("exact", proof),
            [Step::Clash(name)] => text(format!("discriminate {name}")),
            [Step::Ring { .. }] => text(self.ring()),
            [Step::Idiom(idiom)] => self.idiom(idiom),
            _ => self.rewrite(run.iter().filter_map(|step| match step {
                Step::Idiom(idiom) => Some(idiom),
                _ => None,
            })),
        }
    }

    /// Flat steps as the proof of a side condition.
    pub(super) fn by(&mut self, steps: &[Step]) -> Doc {
        let tactics = self.sequence(steps);
        text("by ").append(if steps.len() > 1 { parenthesized(tactics) } else { tactics })
    }

    /// Flat steps, joined by `;`.
    pub(super) fn sequence(&mut self, steps: &[Step]) -> Doc {
        let runs = steps.chunk_by(|a, b| is_plain_rewrite(a) && is_plain_rewrite(b));
        separated(runs.map(|run| self.flat(run)).collect(), ";")
    }

    fn idiom(&mut self, idiom: &Idiom) -> Doc {
        match idiom {
            Idiom::Simpl => text("simpl"),
            Idiom::Cbn(constants) => {
                let constants = constants.iter().filter_map(|constant| self.reference(constant));
                text("cbn [").append(fill(constants).nest(2)).append("]")
            }
            Idiom::Unfold(constant) => match self.reference(constant) {
                Some(reference) => text("unfold ").append(reference),
                None => text("cbv beta"),
            },
            Idiom::Edit { old, new, by_ring } => {
                let tactic = if *by_ring { "replace" } else { "change" };
                let by = if *by_ring { format!(" by {}", self.ring()) } else { String::new() };
                fill([self.tactic(tactic, old), self.tactic("with", new).append(by)]).nest(2)
            }
            Idiom::Rewrite { only, by, .. } => {
                let mut parts = Vec::new();
                if let Some((term, occurrence)) = only {
                    parts.push(self.tactic("pattern", term).append(format!(" at {occurrence};")));
                }
                parts.push(self.rewrite([idiom].into_iter()));
                parts.extend((!by.is_empty()).then(|| self.by(by).nest(2)));
                fill(parts)
            }
            Idiom::Injection(hypothesis, names) => {
                // The parentheses keep the hypothesis.
                let start = text(format!("injection ({hypothesis}) as"));
                fill([start].into_iter().chain(names.iter().map(text))).nest(2)
            }
            Idiom::Symmetry => text("symmetry"),
            Idiom::Apply(fact) => match self.hosted_rule(fact) {
                Some(rule) if rule.is_reversed => text(format!("(symmetry; apply {})", rule.lemma)),
                Some(rule) => text(format!("apply {}", rule.lemma)),
                None => self.tactic("apply", fact),
            },
            Idiom::Assumption => text("assumption"),
            Idiom::Lia => {
                self.require(Imports::LinearArithmetic);
                text("lia")
            }
            // Not flat.
            Idiom::Destruct { .. } => Doc::nil(),
        }
    }

    fn rewrite<'i>(&mut self, rewrites: impl Iterator<Item = &'i Idiom>) -> Doc {
        let equations = rewrites.filter_map(|idiom| {
            let Idiom::Rewrite { equation, backward, .. } = idiom else { return None };
            let (backward, equation) = match self.hosted_rule(equation) {
                Some(rule) => (*backward != rule.is_reversed, text(rule.lemma)),
                None => (*backward, self.expr(equation, Level::Atom)),
            };
            Some(text(if backward { "<- " } else { "" }).append(equation))
        });
        text("rewrite ").append(separated(equations.collect(), ",").nest(2))
    }
}

fn separated(docs: Vec<Doc>, mark: &'static str) -> Doc {
    let count = docs.len();
    let marked = |(at, doc): (usize, Doc)| if at + 1 < count { doc.append(mark) } else { doc };
    fill(docs.into_iter().enumerate().map(marked))
}
