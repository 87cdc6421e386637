//! Steps as Coq tactics.

use std::rc::Rc;

use super::Printer;
use super::library::Imports;
use crate::layout::{Doc, Level, fill, hang, text};
use crate::script::{Branch, Expr, Induction, Name, Node, Step, apply};

/// The bullet at each depth. Deeper cases go in braces, and are not indented further.
const BULLETS: [&str; 9] = ["-", "+", "*", "--", "++", "**", "---", "+++", "***"];

impl Printer {
    pub(super) fn steps(&mut self, steps: &[Step], depth: usize) -> Doc {
        let mut doc: Option<Doc> = None;
        let mut shares_line = false;
        for step in steps {
            let Some(tactic) = self.step(step, depth) else { continue };
            let short = matches!(step, Step::Intro(_) | Step::Absurd);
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
            Step::Intro(names) if names.is_empty() => return None,
            Step::Intro(names) => listing("intros", names),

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
            Step::Induction(induction) => self.induction(induction, depth),
            Step::Apply(head, cases) => {
                let refine = self.refine(head.clone(), cases.len());
                refine.append(self.cases(cases.iter().map(|steps| (&[][..], &steps[..])), depth))
            }
            Step::Clash(name) => text(format!("discriminate {name}.")),
            Step::Trivial => text("intros. exact I."),
            Step::Absurd => text("exfalso."),
            Step::Ring { .. } => text("ring."),
            Step::Linear { facts, .. } => {
                self.require(Imports::LinearArithmetic);
                let names: &Vec<Name> = &facts.iter().map(|(name, _)| name.clone()).collect();
                listing(if names.is_empty() { "clear" } else { "clear -" }, names).append(" lia.")
            }
        })
    }

    fn refine(&mut self, head: Expr, holes: usize) -> Doc {
        self.tactic("refine", &apply(head, (0..holes).map(|_| Rc::new(Node::Inferred))))
    }

    fn induction(&mut self, induction: &Induction, depth: usize) -> Doc {
        let Induction { subject: (subject, _), generalized, motives, principle, cases, own } =
            induction;
        let revert = |names: &[Name]| match names {
            [] => Doc::nil(),
            _ => listing("revert", names).append(Doc::softline()),
        };
        let Some(principle) = principle else {
            let cases = &cases[own.clone()];
            return revert(generalized).append(self.split("induction", subject, cases, depth));
        };
        let refine = self.refine(apply(principle.clone(), motives.clone()), cases.len());
        let cases = self.cases(cases.iter().map(|case| (&case.names[..], &case.proof[..])), depth);
        revert(&[std::slice::from_ref(subject), generalized].concat()).append(refine).append(cases)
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
        start.append(self.cases(branches.iter().map(|b| (&[][..], &b.proof[..])), depth))
    }

    /// Each case is the names to introduce and its steps.
    fn cases<'s>(
        &mut self,
        cases: impl ExactSizeIterator<Item = (&'s [Name], &'s [Step])>,
        depth: usize,
    ) -> Doc {
        let alone = cases.len() == 1;
        Doc::concat(cases.map(|(names, steps)| {
            let intro =
                (!names.is_empty()).then(|| listing("intros", names).append(Doc::hardline()));
            let proof = Doc::concat(intro).append(self.steps(steps, depth + usize::from(!alone)));
            Doc::hardline().append(match BULLETS.get(depth) {
                _ if alone => proof,
                Some(bullet) => {
                    text(format!("{bullet} ")).append(proof.nest(bullet.len().cast_signed() + 1))
                }
                None => text("{ ").append(proof).append(" }"),
            })
        }))
    }
}

fn listing(tactic: &str, names: &[Name]) -> Doc {
    fill([text(tactic)].into_iter().chain(names.iter().map(text))).nest(2).append(".")
}
