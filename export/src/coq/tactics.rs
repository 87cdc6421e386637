//! Steps as Coq tactics.

use std::rc::Rc;

use super::expressions::Level;
use super::library::Imports;
use super::{Doc, Printer, fill, hang, text};
use crate::script::{Branch, Expr, Name, Node, Step, apply};

/// The bullet at each depth. Deeper cases go in braces, and are not indented further.
const BULLETS: [&str; 9] = ["-", "+", "*", "--", "++", "**", "---", "+++", "***"];

impl Printer {
    pub(super) fn steps(&mut self, steps: &[Step], depth: usize) -> Doc {
        let mut doc: Option<Doc> = None;
        let mut shares_line = false;
        for step in steps {
            let Some(tactic) = self.step(step, depth) else { continue };
            let short = matches!(step, Step::Intro(_) | Step::Revert(_) | Step::Absurd);
            let opens_cases = matches!(step, Step::Destruct(..) | Step::Induction(..));
            let gap = if shares_line && (short || opens_cases) {
                Doc::softline()
            } else {
                Doc::hardline()
            };
            shares_line = short;
            doc = Some(match doc {
                Some(before) => before.append(gap).append(tactic),
                None => tactic,
            });
        }
        doc.unwrap_or_else(Doc::nil)
    }

    fn step(&mut self, step: &Step, depth: usize) -> Option<Doc> {
        Some(match step {
            Step::Intro(names) | Step::Revert(names) if names.is_empty() => return None,
            Step::Intro(names) => listing("intros", names),
            Step::Revert(names) => listing("revert", names),
            Step::Change(goal) => self.tactic("change", goal),
            Step::Reflexivity => text("reflexivity."),
            Step::Exact(proof) => self.tactic("exact", proof),
            Step::Replace { right, new, proof } => {
                let selector = if *right { "2: " } else { "" };
                let side = text(selector).append(self.block(proof, depth));
                fill([self.tactic("transitivity", new), side])
            }
            Step::Have { name, claim, proof } => {
                fill([self.claim("assert", name, claim).append("."), self.block(proof, depth)])
            }
            Step::Suffices { name, claim, finish } => {
                let finish = text("by ").append(self.step(finish, depth)?);
                hang(self.claim("enough", name, claim), finish)
            }
            Step::Destruct(name, branches) => self.split("destruct", name, branches, depth),
            Step::Induction(name, branches) => self.split("induction", name, branches, depth),
            Step::Apply(head, cases) => {
                let holes = cases.iter().map(|_| Rc::new(Node::Inferred));
                let refine = self.tactic("refine", &apply(head.clone(), holes));
                refine.append(self.cases(cases.iter().map(Vec::as_slice).collect(), depth))
            }
            Step::Clash(name) => text(format!("discriminate {name}.")),
            Step::Trivial => text("intros. exact I."),
            Step::Absurd => text("exfalso."),
            Step::Ring => text("ring."),
            Step::Linear(names) => {
                self.require(Imports::LinearArithmetic);
                listing(if names.is_empty() { "clear" } else { "clear -" }, names).append(" lia.")
            }
        })
    }

    fn tactic(&mut self, tactic: &str, argument: &Expr) -> Doc {
        text(format!("{tactic} ")).append(self.expr(argument, Level::Atom).nest(2)).append(".")
    }

    fn claim(&mut self, tactic: &str, name: &str, claim: &Expr) -> Doc {
        hang(text(format!("{tactic} ({name} :")), self.expr(claim, Level::Open).append(")"))
    }

    fn block(&mut self, steps: &[Step], depth: usize) -> Doc {
        let indent = if depth < BULLETS.len() { 2 } else { 0 };
        text("{ ").append(self.steps(steps, depth + 1).nest(indent)).append(" }")
    }

    fn split(&mut self, tactic: &str, name: &str, branches: &[Branch], depth: usize) -> Doc {
        let mut words = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            words.extend((index > 0).then(|| text("|")));
            words.extend(branch.names.iter().map(text));
        }
        let start = text(format!("{tactic} {name} as [")).append(fill(words).nest(4)).append("].");
        start.append(self.cases(branches.iter().map(|b| b.proof.as_slice()).collect(), depth))
    }

    fn cases(&mut self, cases: Vec<&[Step]>, depth: usize) -> Doc {
        if let [only] = cases[..] {
            return Doc::hardline().append(self.steps(only, depth));
        }
        Doc::concat(cases.into_iter().map(|steps| {
            let case = match BULLETS.get(depth) {
                Some(bullet) => {
                    let indent = bullet.len().cast_signed() + 1;
                    text(format!("{bullet} ")).append(self.steps(steps, depth + 1).nest(indent))
                }
                None => self.block(steps, depth),
            };
            Doc::hardline().append(case)
        }))
    }
}

fn listing(tactic: &str, names: &[Name]) -> Doc {
    fill([text(tactic)].into_iter().chain(names.iter().map(text))).nest(2).append(".")
}
