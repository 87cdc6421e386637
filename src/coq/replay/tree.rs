//! A proof by tactics: its text, and the removal of what it does not need.

use super::coq::{Coq, Outcome};

/// The width up to which tactics share a line.
const LINE_WIDTH: usize = 76;
/// Focuses on the first goal, under any default goal selector.
pub(super) const FOCUS: &str = "1: {";

/// Tactics of which only the last may fork, and a proof of each goal that it leaves.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub tactics: Vec<String>,
    pub branches: Vec<Tree>,
}

impl Tree {
    /// The tactics, followed by the proofs of the goals that they leave.
    pub fn new(mut tactics: Vec<String>, mut branches: Vec<Tree>) -> Tree {
        if let [only] = &mut branches[..] {
            tactics.append(&mut only.tactics);
            branches = std::mem::take(&mut only.branches);
        }
        Tree { tactics, branches }
    }

    pub fn text(&self) -> String {
        self.lines(0).join("\n")
    }

    fn lines(&self, depth: usize) -> Vec<String> {
        let mut lines: Vec<String> = vec![];
        for tactic in &self.tactics {
            match lines.last_mut() {
                Some(line) if 2 * depth + line.len() + tactic.len() < LINE_WIDTH => {
                    line.push_str(&format!(" {tactic}."));
                }
                _ => lines.push(format!("{tactic}.")),
            }
        }
        let bullet = ["-", "+", "*"][depth % 3].repeat(depth / 3 + 1);
        let indent = " ".repeat(bullet.len());
        for branch in &self.branches {
            for (number, line) in branch.lines(depth + 1).into_iter().enumerate() {
                lines.push(format!("{} {line}", if number == 0 { &bullet } else { &indent }));
            }
        }
        lines
    }

    fn closes(&self, coq: &mut Coq) -> Outcome<bool> {
        Ok(!coq.is_late() && coq.would_accept(&format!("{}\n}}", self.text()))?)
    }

    /// Drops and simplifies tactics until the deadline. Coq must have just focused on the goal.
    pub fn trim(&mut self, coq: &mut Coq) -> Outcome<()> {
        let mut marks = vec![];
        for tactic in &self.tactics {
            marks.push(coq.session.mark());
            if coq.is_late() || !coq.accepts(&format!("{tactic}."))? {
                return Ok(());
            }
        }
        for branch in &mut self.branches {
            if coq.is_late() || !coq.accepts(FOCUS)? {
                return Ok(());
            }
            let focused = coq.session.mark();
            branch.trim(coq)?;
            coq.session.back_to(focused)?;
            coq.accepts("admit. }")?;
        }
        while let Some(mark) = marks.pop() {
            coq.session.back_to(mark)?;
            let rest = self.tactics.split_off(marks.len());
            let mut rest = Tree { tactics: rest, branches: std::mem::take(&mut self.branches) };
            for shorter in rest.variants() {
                if shorter.closes(coq)? {
                    rest = shorter;
                    break;
                }
            }
            self.tactics.append(&mut rest.tactics);
            self.branches = rest.branches;
        }
        Ok(())
    }

    /// The proofs that do without the first tactic or have a plainer one, best first.
    fn variants(&self) -> Vec<Tree> {
        let Some((first, later)) = self.tactics.split_first() else { return vec![] };
        let mut variants = if later.is_empty() {
            self.branches.clone()
        } else {
            vec![Tree { tactics: later.to_vec(), branches: self.branches.clone() }]
        };
        if later.is_empty()
            && !first.contains("induction")
            && self.branches.iter().all(|branch| branch.branches.is_empty())
            && let Some(longest) = self.branches.iter().max_by_key(|it| it.text().len())
        {
            // The cases often go the same way.
            let chain = format!("{first}; {}", longest.tactics.join("; "));
            if chain.len() < LINE_WIDTH {
                variants.push(Tree { tactics: vec![chain], branches: vec![] });
            }
        }
        let mut plainer: Vec<&str> = vec![];
        let fewer_hints: Vec<String> = match first.split_once(" using ") {
            Some((tactic, hints)) if !hints.contains(';') => {
                let single = hints.split(", ").map(|hint| format!("{tactic} using {hint}"));
                [tactic.to_owned()].into_iter().chain(single).collect()
            }
            _ => vec![],
        };
        plainer.extend(fewer_hints.iter().map(String::as_str));
        if first.starts_with("cbn -") {
            plainer.extend(["simpl", "simpl in *"]);
        }
        plainer.extend(first.strip_suffix(" in *"));
        plainer.extend(first.rsplit_once(" eqn:").map(|(split, _)| split));
        for tactic in plainer.into_iter().filter(|tactic| !tactic.starts_with("remember")) {
            let mut variant = self.clone();
            variant.tactics[0] = tactic.to_owned();
            variants.push(variant);
        }
        variants
    }
}
