//! Steps as Lean tactics. Each takes a whole term, and none is left to find a motive or a side.

use super::{Printer, quoted, word};
use crate::layout::{Doc, Level, fill, hang, lines, parenthesized, text};
use crate::script::{Branch, Builtin, Expr, Induction, Name, Node, Shape, Step};

impl Printer {
    /// The steps on the lines below, indented.
    pub(super) fn block(&mut self, steps: &[Step]) -> Doc {
        Doc::hardline().append(lines(self.steps(steps))).nest(2)
    }

    fn steps(&mut self, steps: &[Step]) -> Vec<Doc> {
        steps.iter().flat_map(|step| self.step(step)).collect()
    }

    fn step(&mut self, step: &Step) -> Vec<Doc> {
        match step {
            Step::Intro(names) => intro(names.iter()).into_iter().collect(),
            Step::Change(goal) => vec![self.tactic("show", goal)],
            Step::Idiom(_) => Vec::new(),
            Step::Reflexivity => vec![text("exact rfl")],
            Step::Exact(proof) => vec![self.tactic("exact", proof)],
            Step::Replace { right, new, proof } => {
                let middle =
                    parenthesized(text("b := ").append(self.expr(new, Level::Open).nest(2)));
                let proof = match &proof[..] {
                    [Step::Exact(proof)] => self.expr(proof, Level::Atom),
                    _ => parenthesized(self.by(proof)),
                };
                let sides = if *right { [text("?_"), proof] } else { [proof, text("?_")] };
                vec![refine([text("Eq.trans"), middle].into_iter().chain(sides))]
            }
            Step::Have { name, claim, proof } => {
                vec![self.claim("have", name, claim).append(" := ").append(self.by(proof))]
            }
            Step::Suffices { name, claim, finish } => {
                let finish = self.block(std::slice::from_ref(finish));
                vec![self.claim("suffices", name, claim).append(" by").append(finish)]
            }
            Step::Destruct(name, branches) => {
                let cases = branches.iter().map(|Branch { constructor, names, proof, .. }| {
                    let pattern = [constructor].into_iter().chain(names).map(word);
                    let pattern = Doc::intersperse(pattern, " ");
                    text("| ").append(pattern).append(" =>").append(self.block(proof))
                });
                [text(format!("cases {} with", quoted(name)))].into_iter().chain(cases).collect()
            }
            Step::Induction(induction) => self.induction(induction),
            Step::Apply(head, cases) => {
                let holes = cases.iter().map(|_| text("?_"));
                let start = refine([self.expr(head, Level::Application)].into_iter().chain(holes));
                [start]
                    .into_iter()
                    .chain(cases.iter().map(|case| bullet(self.steps(case))))
                    .collect()
            }
            Step::Clash(name) => vec![text(format!("cases {}", quoted(name)))],
            Step::Trivial => vec![text("intros"), text("exact True.intro")],
            Step::Absurd => vec![text("refine False.elim ?_")],
            Step::Ring { nonlinear: None } => vec![text("omega")],
            Step::Ring { nonlinear: Some(goal) } => {
                vec![text("exact ").append(self.identity(goal))]
            }
            Step::Linear { facts, goal } => {
                // `omega` reads propositions, not equations between Booleans.
                let facts = facts.iter().filter_map(|(name, shape)| {
                    let name = quoted(name);
                    Some(format!("have {name} := of_decide_eq_{} {name}", truth(*shape)?))
                });
                let goal = truth(*goal).map(|truth| format!("refine decide_eq_{truth} ?_"));
                facts.chain(goal).chain(["omega".into()]).map(text).collect()
            }
        }
    }

    fn tactic(&mut self, tactic: &str, argument: &Expr) -> Doc {
        text(format!("{tactic} ")).append(self.expr(argument, Level::Arrow).nest(2))
    }

    fn claim(&mut self, tactic: &str, name: &str, claim: &Expr) -> Doc {
        hang(text(format!("{tactic} {} :", quoted(name))), self.expr(claim, Level::Arrow)).nest(2)
    }

    fn by(&mut self, steps: &[Step]) -> Doc {
        match steps {
            [step @ (Step::Reflexivity | Step::Ring { nonlinear: None })] => {
                text("by ").append(lines(self.step(step)))
            }
            _ => text("by").append(self.block(steps)),
        }
    }

    /// By the recursor, since the tactic `induction` refuses mutual datatypes.
    fn induction(&mut self, induction: &Induction) -> Vec<Doc> {
        let Induction { subject: (subject, sort), generalized, motives, cases, .. } = induction;
        let mut words = match &**sort {
            Node::Name(name) => {
                [vec![text(format!("@{}.rec", quoted(name)))], self.parameters(name)].concat()
            }
            _ => vec![text("@Bool.rec")],
        };
        words.extend(motives.iter().map(|motive| self.expr(motive, Level::Atom)));
        words.extend(cases.iter().map(|_| text("?_")));
        words.extend([subject].into_iter().chain(generalized).map(word));
        let cases = cases.iter().map(|Branch { names, hypotheses, proof, .. }| {
            let fields = names.iter().filter(|name| !hypotheses.contains(name));
            bullet(intro(fields.chain(hypotheses)).into_iter().chain(self.steps(proof)).collect())
        });
        let mut cases: Vec<Doc> = cases.collect();
        // Lean declares `false` first.
        if matches!(**sort, Node::Builtin(Builtin::Bool)) {
            cases.reverse();
        }
        [vec![refine(words)], cases].concat()
    }
}

fn truth(shape: Shape) -> Option<bool> {
    match shape {
        Shape::Proposition => None,
        Shape::Holds => Some(true),
        Shape::Fails => Some(false),
    }
}

fn intro<'n>(names: impl Iterator<Item = &'n Name>) -> Option<Doc> {
    let names: Vec<Doc> = names.map(word).collect();
    (!names.is_empty()).then(|| text("intro ").append(fill(names).nest(2)))
}

fn refine(words: impl IntoIterator<Item = Doc>) -> Doc {
    text("refine ").append(fill(words).nest(2))
}

fn bullet(tactics: Vec<Doc>) -> Doc {
    text("· ").append(lines(tactics).nest(2))
}
