//! Steps as Coq tactics.

use std::rc::Rc;

use super::Printer;
use super::idioms::is_plain_rewrite;
use super::library::Imports;
use crate::layout::{Doc, Level, fill, hang, lines, render, text};
use crate::script::{Branch, Expr, Idiom, Induction, Name, Node, Step, apply};

/// The bullet at each depth. Deeper cases go in braces, and are not indented further.
const BULLETS: [&str; 9] = ["-", "+", "*", "--", "++", "**", "---", "+++", "***"];

/// The most tactics that follow a split after `;`.
const MAX_SHARED: usize = 2;

impl Printer {
    /// Tactics share a line as far as they fit. A claim has its lines to itself.
    pub(super) fn steps(&mut self, steps: &[Step], depth: usize) -> Doc {
        let mut rows = Vec::new();
        let mut row = Vec::new();
        for run in steps.chunk_by(|a, b| is_plain_rewrite(a) && is_plain_rewrite(b)) {
            let step = &run[0];
            if step.is_flat() {
                row.push(self.flat(run).append("."));
                continue;
            }
            let Some((tactic, cases)) = self.step(step, depth) else { continue };
            let is_claim =
                matches!(step, Step::Have { .. } | Step::Suffices { .. } | Step::Replace { .. });
            if is_claim && !row.is_empty() {
                rows.push(fill(std::mem::take(&mut row)));
            }
            row.push(tactic);
            if is_claim || cases.is_some() {
                rows.push(fill(std::mem::take(&mut row)).append(cases.unwrap_or_else(Doc::nil)));
            }
        }
        rows.extend((!row.is_empty()).then(|| fill(row)));
        lines(rows)
    }

    /// The sentences of a step that is not flat, and the cases that follow them.
    fn step(&mut self, step: &Step, depth: usize) -> Option<(Doc, Option<Doc>)> {
        let tactic = match step {
            Step::Intro(names) if names.is_empty() => return None,
            Step::Intro(names) => listing("intros", names),
            Step::Replace { right, new, proof } => self.transitivity(*right, new, proof, depth),
            Step::Have { name, claim, proof } => {
                let claim = self.claim("assert", name, claim);
                match &proof[..] {
                    [step] if step.is_flat() => fill([claim, self.by(proof).append(".")]).nest(2),
                    _ => fill([claim.append("."), self.block(proof, depth)]),
                }
            }
            Step::Suffices { name, claim, finish } => {
                let finish = self.by(std::slice::from_ref(finish)).append(".");
                hang(self.claim("enough", name, claim), finish)
            }
            Step::Destruct(name, branches) => {
                let tactic = text(format!("destruct {name}")).append(pattern(branches, 0));
                return Some(self.split(tactic, branches, depth));
            }
            Step::Idiom(Idiom::Destruct { subject, goal_only, branches }) => {
                let equation = branches.first()?.names.last()?;
                let place = if *goal_only { " in |- *" } else { "" };
                let tactic = self.tactic("destruct", subject).append(pattern(branches, 1));
                let tactic = tactic.append(text(format!(" eqn:{equation}{place}")));
                return Some(self.split(tactic, branches, depth));
            }
            Step::Induction(induction) => return Some(self.induction(induction, depth)),
            Step::Apply(head, cases) => {
                let refine = self.refine(head.clone(), cases.len());
                let cases = self.cases(cases.iter().map(|steps| (&[][..], &steps[..])), depth);
                return Some((refine, Some(cases)));
            }
            Step::Trivial => text("intros. exact I."),
            Step::Absurd => text("exfalso."),
            Step::Linear { facts, .. } => {
                self.require(Imports::LinearArithmetic);
                let names: &Vec<Name> = &facts.iter().map(|(name, _)| name.clone()).collect();
                listing(if names.is_empty() { "clear" } else { "clear -" }, names).append(" lia.")
            }
            _ => self.flat(std::slice::from_ref(step)).append("."),
        };
        Some((tactic, None))
    }

    fn refine(&mut self, head: Expr, holes: usize) -> Doc {
        self.tactic("refine", &apply(head, (0..holes).map(|_| Rc::new(Node::Inferred)))).append(".")
    }

    fn induction(&mut self, induction: &Induction, depth: usize) -> (Doc, Option<Doc>) {
        let Induction { subject: (subject, _), generalized, motives, principle, cases, own } =
            induction;
        let revert = |names: &[Name]| match names {
            [] => Doc::nil(),
            _ => listing("revert", names).append(Doc::softline()),
        };
        let Some(principle) = principle else {
            let cases = &cases[own.clone()];
            let tactic = text(format!("induction {subject}")).append(pattern(cases, 0));
            return self.split(revert(generalized).append(tactic), cases, depth);
        };
        let refine = self.refine(apply(principle.clone(), motives.clone()), cases.len());
        let cases = self.cases(cases.iter().map(|case| (&case.names[..], &case.proof[..])), depth);
        (revert(&[std::slice::from_ref(subject), generalized].concat()).append(refine), Some(cases))
    }

    pub(super) fn tactic(&mut self, tactic: &str, argument: &Expr) -> Doc {
        // Some tactics take a bare name for a reference, which an abbreviation is not.
        let body = match &**argument {
            Node::Name(name) => self.abbreviations.get(name).cloned(),
            _ => None,
        };
        let argument = body.as_ref().unwrap_or(argument);
        text(format!("{tactic} ")).append(self.expr(argument, Level::Atom).nest(2))
    }

    fn claim(&mut self, tactic: &str, name: &str, claim: &Expr) -> Doc {
        hang(text(format!("{tactic} ({name} :")), self.expr(claim, Level::Open).append(")"))
    }

    fn block(&mut self, steps: &[Step], depth: usize) -> Doc {
        let indent = if depth < BULLETS.len() { 2 } else { 0 };
        text("{ ").append(self.steps(steps, depth + 1).nest(indent)).append(" }")
    }

    /// Ends a tactic that splits. A short proof that all branches share follows it after `;`.
    fn split(&mut self, tactic: Doc, branches: &[Branch], depth: usize) -> (Doc, Option<Doc>) {
        let is_short = |branch: &Branch| {
            (1..=MAX_SHARED).contains(&branch.proof.len()) && branch.proof.iter().all(Step::is_flat)
        };
        if branches.len() > 1 && branches.iter().all(is_short) {
            let mut proofs: Vec<Doc> = branches.iter().map(|b| self.sequence(&b.proof)).collect();
            if proofs.windows(2).all(|pair| render(&pair[0]) == render(&pair[1])) {
                let shared = proofs.swap_remove(0).append(".");
                return (fill([tactic.append(";"), shared]).nest(2), None);
            }
        }
        let cases = branches.iter().map(|branch| (&[][..], &branch.proof[..]));
        (tactic.append("."), Some(self.cases(cases, depth)))
    }

    /// The side condition comes first, whichever side is replaced.
    fn transitivity(&mut self, right: bool, new: &Expr, proof: &[Step], depth: usize) -> Doc {
        let tactic = self.tactic("transitivity", new);
        match (right, proof) {
            (false, _) => fill([tactic.append("."), self.block(proof, depth)]),
            (true, [step]) if step.is_flat() => {
                fill([tactic.append(";"), text("[| ").append(self.flat(proof)).append("].")])
            }
            (true, _) => {
                let flip = || text("symmetry.");
                let proof = text("{ symmetry. ").append(self.steps(proof, depth + 1).nest(2));
                fill([flip(), tactic.append("."), proof.append(" }"), flip()])
            }
        }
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

/// The names of the branches, without the last `omitted` of each. Nothing, if none is needed.
fn pattern(branches: &[Branch], omitted: usize) -> Doc {
    let needs_none = |branch: &Branch| {
        branch.names.len() <= omitted
            || (omitted == 0 && matches!(branch.proof[..], [Step::Reflexivity]))
    };
    if branches.iter().all(needs_none) {
        return Doc::nil();
    }
    let mut words = Vec::new();
    for (index, Branch { names, .. }) in branches.iter().enumerate() {
        words.extend((index > 0).then(|| text("|")));
        words.extend(names.iter().take(names.len().saturating_sub(omitted)).map(text));
    }
    text(" as [").append(fill(words).nest(4)).append("]")
}

fn listing(tactic: &str, names: &[Name]) -> Doc {
    fill([text(tactic)].into_iter().chain(names.iter().map(text))).nest(2).append(".")
}
