//! The parser of SMT-LIB and TIP scripts: the assertion stack, and which formula is the goal.

mod declare;
mod sexp;
mod term;

use rustc_hash::FxHashSet;
pub(crate) use sexp::is_simple_symbol;
use sexp::{Scanner, Sexp};

use super::error::{Cause, Result};
use super::surface::{Binding, Builtin, Claim, Expr, Item, Kind, Pos};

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
                self.levels.clear();
                return self.drop_from(0);
            }
            ("assert", [formula]) => Item::Assert(declare::claim(formula)?),
            ("assert-not", [formula]) => Item::Assert(negated(declare::claim(formula)?)),
            ("prove", [formula]) => Item::Goal(declare::claim(formula)?),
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
                self.pose_with(place, None)?;
            }
        }
        Ok(())
    }

    /// Poses the stack with its goal at `place`, where `instead` may replace an assertion.
    fn pose_with(&mut self, place: usize, instead: Option<&Item<'a>>) -> Result<()> {
        let items = self.stack.iter().enumerate().filter_map(|(index, entry)| match &entry.item {
            item if index == place => Some(instead.unwrap_or(item)),
            Item::Goal(_) => None,
            item => Some(item),
        });
        self.posed = true;
        (self.pose)(&items.collect::<Vec<_>>())
    }

    fn check_sat(&mut self, at: Pos) -> Result<()> {
        if self.stack.iter().any(|entry| entry.waiting) {
            return self.pose_goals_from(0);
        }
        let mut constants = FxHashSet::default();
        let mut best = None;
        for (place, entry) in self.stack.iter().enumerate() {
            match &entry.item {
                Item::Function(function)
                    if function.params.is_empty() && function.body.is_none() =>
                {
                    constants.insert(function.name.text);
                }
                Item::Assert(claim) => {
                    let rank = likeness_to_goal(&claim.formula, &constants);
                    if rank.is_some() && best.is_none_or(|(best, _, _)| rank >= best) {
                        best = Some((rank, place, claim));
                    }
                }
                _ => {}
            }
        }
        let (_, place, claim) = best.ok_or_else(|| Cause::NoGoal.at(at))?;
        let goal = Item::Goal(negated(claim.clone()));
        self.pose_with(place, Some(&goal))
    }
}

fn negated(claim: Claim) -> Claim {
    let at = claim.formula.at;
    Claim { formula: Kind::Builtin(Builtin::Not, vec![claim.formula]).at(at), ..claim }
}

/// Any assertion could be taken as the negated goal; the greater this is, the likelier its author
/// meant it so. A universal assertion is never taken.
fn likeness_to_goal(formula: &Expr, constants: &FxHashSet<&str>) -> Option<(bool, bool, bool)> {
    let (negative, inner) = match &formula.kind {
        Kind::Call(name, _, args) if name.text == "not" => (true, args.first()?),
        Kind::Builtin(Builtin::Not, args) => (true, args.first()?),
        _ => (false, formula),
    };
    let existential = match inner.kind {
        Kind::Bind(binding, ..) if (binding == Binding::Forall) != negative => return None,
        Kind::Bind(..) => true,
        _ => false,
    };
    let mut skolemized = false;
    if !existential && !constants.is_empty() {
        inner.free_names(&mut Vec::new(), &mut |name| skolemized |= constants.contains(name));
    }
    Some((existential, skolemized, negative))
}
