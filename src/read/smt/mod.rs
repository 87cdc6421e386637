//! The parser of SMT-LIB and TIP scripts: the assertion stack, and the problems that it poses.

mod declare;
mod goal;
mod sexp;
mod term;

use goal::{Symbols, Use, negated};
pub(crate) use sexp::is_simple_symbol;
use sexp::{Scanner, Sexp};

use super::error::{Cause, Result};
use super::surface::{Builtin, Claim, Item, Kind, Pos};

/// Calls `pose` with the items of each problem of the script. One of them is a goal.
pub(super) fn parse(text: &str, pose: &mut dyn FnMut(&[&Item]) -> Result<()>) -> Result<()> {
    let mut script = Script { stack: Vec::new(), levels: Vec::new(), posed: false, pose };
    let mut scanner = Scanner::new(text);
    while let Some(command) = scanner.sexp()? {
        match command.headed().ok_or_else(|| command.unexpected("a command"))? {
            ("exit", _) => break,
            (word, args) => script.run(&command, word, args)?,
        }
    }
    script.pose_goals_from(0)?;
    if script.posed { Ok(()) } else { script.check_sat(Pos::new(text.trim_end().len())) }
}

struct Entry<'a> {
    item: Item<'a>,
    /// Whether this is a `prove` that has not been posed yet.
    waiting: bool,
}

struct Script<'a, 'p> {
    stack: Vec<Entry<'a>>,
    /// For each `push`, the height of the stack and how many of its levels are still open.
    levels: Vec<(usize, usize)>,
    posed: bool,
    pose: &'p mut dyn FnMut(&[&Item]) -> Result<()>,
}

impl<'a> Script<'a, '_> {
    fn run(&mut self, command: &Sexp<'a>, word: &str, args: &[Sexp<'a>]) -> Result<()> {
        let levels = || args.first().map_or(Ok(1), Sexp::count);
        let item = match (word, args) {
            ("set-logic" | "set-info" | "set-option" | "echo", _) => return Ok(()),
            _ if word.starts_with("get-") => return Ok(()),
            ("check-sat", []) => return self.check_sat(command.at),
            ("push", [] | [_]) => {
                self.levels.push((self.stack.len(), levels()?));
                return Ok(());
            }
            ("pop", [] | [_]) => return self.pop(levels()?, command),
            ("reset" | "reset-assertions", _) => {
                self.drop_from(0)?;
                self.levels.clear();
                return Ok(());
            }
            ("assert", [formula]) => Item::Assert(declare::claim(formula)?),
            ("prove" | "assert-not", [formula]) => Item::Goal(declare::claim(formula)?),
            _ => declare::item(command, word, args)?,
        };
        self.stack.push(Entry { waiting: matches!(item, Item::Goal(_)), item });
        Ok(())
    }

    fn pop(&mut self, mut count: usize, command: &Sexp) -> Result<()> {
        while count > 0 {
            let found = || "a `pop` without one".into();
            let unmatched = || Cause::Expected { wanted: "a `push` first", found: found() };
            let (height, open) = self.levels.pop().ok_or_else(|| unmatched().at(command.at))?;
            self.drop_from(height)?;
            if open > count {
                self.levels.push((height, open - count));
            }
            count = count.saturating_sub(open);
        }
        Ok(())
    }

    fn drop_from(&mut self, height: usize) -> Result<()> {
        self.pose_goals_from(height)?;
        self.stack.truncate(height);
        Ok(())
    }

    /// A `prove` waits until its scope ends, since TIP asserts its hints after the goal.
    fn pose_goals_from(&mut self, height: usize) -> Result<()> {
        for place in height..self.stack.len() {
            if std::mem::take(&mut self.stack[place].waiting) {
                let mut inner_scopes = self.levels.iter().map(|level| level.0);
                let end = inner_scopes.find(|&start| start > place).unwrap_or(self.stack.len());
                self.pose_with(place, end)?;
            }
        }
        Ok(())
    }

    /// Poses the stack up to `end`, with the claim at `place` or its negation as the conclusion.
    fn pose_with(&mut self, place: usize, end: usize) -> Result<()> {
        let all: Vec<&Item> = self.stack[..end].iter().map(|entry| &entry.item).collect();
        let symbols = Symbols::of(&all);
        let (Item::Goal(written) | Item::Assert(written)) = all[place] else { return Ok(()) };
        let mut goal = Claim { formula: symbols.spelled_out(&written.formula), ..written.clone() };
        if matches!(all[place], Item::Assert(_)) {
            goal = negated(goal);
        }
        let (mut items, mut parts, is_sure) = (Vec::new(), Vec::new(), symbols.is_sure(all[place]));
        for (_, &item) in all.iter().enumerate().filter(|entry| entry.0 != place) {
            let used = if let Item::Assert(claim) = item {
                symbols.use_of(claim, is_sure)
            } else {
                Use::Assumption
            };
            if let (Item::Assert(claim), Use::Premise | Use::Both) = (item, used) {
                parts.push(claim.formula.clone());
            }
            if used != Use::Premise && !matches!(item, Item::Goal(_)) {
                items.push(item);
            }
        }
        if !parts.is_empty() {
            let at = goal.formula.at;
            parts.push(goal.formula);
            goal.formula = Kind::Builtin(Builtin::Implies, parts).at(at);
        }
        let goal = Item::Goal(goal);
        items.push(&goal);
        let others = items.clone();
        items.retain(|item| !symbols.is_spare(item, &others, &written.formula));
        self.posed = true;
        (self.pose)(&items)
    }

    fn check_sat(&mut self, at: Pos) -> Result<()> {
        let scope = self.levels.last().map_or(0, |level| level.0);
        let is_asked = self.stack[scope..].iter().any(|entry| entry.waiting);
        self.pose_goals_from(0)?;
        if is_asked {
            return Ok(());
        }
        let all: Vec<&Item> = self.stack.iter().map(|entry| &entry.item).collect();
        let symbols = Symbols::of(&all);
        let last_goal = all.iter().rposition(|item| matches!(item, Item::Goal(_)));
        let candidates = (last_goal.unwrap_or(0)..all.len()).filter_map(|place| match all[place] {
            Item::Assert(claim) => Some((symbols.likeness(&claim.formula)?, place)),
            _ => None,
        });
        match (candidates.max(), last_goal) {
            (Some((_, place)), _) => self.pose_with(place, self.stack.len()),
            (None, Some(_)) => Ok(()),
            (None, None) => Err(Cause::NoGoal.at(at)),
        }
    }
}
