//! A proof as nested `<details>`. A run of steps is a list, and only a branch is indented.

use std::collections::VecDeque;
use std::fmt::{self, Formatter};

use super::markup::{Anchor, Text};
use super::report::{Checked, Hypothesis, Item, Step, Subgoal};

/// A browser flattens what is nested too deeply, so a branch below this is written after the tree.
const MAX_DEPTH: usize = 24;

pub(super) fn write(f: &mut Formatter, item: Item, proof: &Checked) -> fmt::Result {
    let open = if item == Item::Goal { " open" } else { "" };
    writeln!(f, "<details class=\"proof\"{open}><summary>Proof in {}</summary>", proof.counts)?;
    if !proof.hypotheses.is_empty() {
        write!(f, "<dl>")?;
        hypotheses(f, &proof.hypotheses)?;
        writeln!(f, "</dl>")?;
    }
    let mut tree = Tree { anchor: Anchor(item), steps: &proof.steps, postponed: VecDeque::new() };
    tree.run(f, 0, 0)?;
    while let Some(first) = tree.postponed.pop_front() {
        writeln!(f, "<h4 id=\"{}-{first}\">Continued from step {first}</h4>", tree.anchor)?;
        tree.run(f, first, 0)?;
    }
    writeln!(f, "</details>")
}

struct Tree<'a> {
    anchor: Anchor,
    steps: &'a [Step],
    postponed: VecDeque<usize>,
}

impl Tree<'_> {
    fn run(&mut self, f: &mut Formatter, first: usize, depth: usize) -> fmt::Result {
        let mut next = Some(first);
        while let Some(at) = next {
            let step = &self.steps[at];
            write_step(f, at, step)?;
            // The last subgoal carries the goal on, unless it is one case among others.
            let (main, branches) = match step.after.split_last() {
                Some((last, earlier)) if last.case.is_none() => (Some(last.step), earlier),
                _ => (None, &step.after[..]),
            };
            branches.iter().try_for_each(|branch| self.branch(f, branch, depth + 1))?;
            next = main;
        }
        Ok(())
    }

    fn branch(&mut self, f: &mut Formatter, subgoal: &Subgoal, depth: usize) -> fmt::Result {
        let (kind, label) = match &subgoal.case {
            Some(case) => ("case", case),
            None => ("first show", &subgoal.goal),
        };
        let open = if subgoal.case.is_some() { " open" } else { "" };
        write!(f, "<details class=\"branch\"{open}>")?;
        writeln!(f, "<summary>{kind} <code>{}</code></summary>", Text(label))?;
        if depth < MAX_DEPTH {
            self.run(f, subgoal.step, depth)?;
        } else {
            let anchor = &self.anchor;
            let step = subgoal.step;
            writeln!(f, "<a href=\"#{anchor}-{step}\">continued below, from step {step}</a>")?;
            self.postponed.push_back(step);
        }
        writeln!(f, "</details>")
    }
}

fn write_step(f: &mut Formatter, at: usize, step: &Step) -> fmt::Result {
    write!(f, "<details class=\"step\"><summary><small>{at}</small> <b>{}</b> ", step.rule)?;
    write!(f, "<code>{}</code>", Text(&step.detail))?;
    if let Some(item) = step.cites {
        write!(f, " <a href=\"#{}\">see it</a>", Anchor(item))?;
    }
    write!(f, "</summary><dl><dt>before</dt><dd><code>{}</code></dd>", Text(&step.before))?;
    if step.after.is_empty() {
        write!(f, "<dt>after</dt><dd>nothing is left to prove</dd>")?;
    }
    for subgoal in &step.after {
        write!(f, "<dt>after</dt><dd><code>{}</code></dd>", Text(&subgoal.goal))?;
        hypotheses(f, &subgoal.hypotheses)?;
    }
    writeln!(f, "</dl></details>")
}

fn hypotheses(f: &mut Formatter, hypotheses: &[Hypothesis]) -> fmt::Result {
    hypotheses.iter().try_for_each(|Hypothesis { position, statement }| {
        write!(f, "<dt>given h{position}</dt><dd><code>{}</code></dd>", Text(statement))
    })
}
