//! The parser of SMT-LIB and TIP scripts: the commands, and the problems that they pose.

mod declare;
mod goal;
mod labels;
mod sexp;
mod stack;
mod term;

use goal::Symbols;
pub(crate) use sexp::is_simple_symbol;
use sexp::{Scanner, Sexp};
use stack::{Content, Scope, Stack};

use super::error::{Cause, Result};
use super::language::{Language, Notation, Receiver, Rules};
use super::position::Pos;
use super::surface::{Claim, Item};
use crate::logic::Syntax;

pub(super) const LANGUAGE: Language = Language {
    parse,
    rules: Rules {
        syntax: Syntax::SmtLib,
        notation: Notation::SExpression,
        tester_prefix: "is-",
        has_selectors: true,
        infers_polymorphism: false,
        orders_type_parameters: true,
        tries_dialects: true,
        overloads_names: true,
        binders_may_repeat: true,
        underscore_is_wildcard: false,
        calls_skip_data_variables: true,
        resolves_patterns_by_sort: true,
        unfolds_named_goals: true,
        leaves_out_unsupported: true,
        definitions_are_assertions: true,
    },
};

/// Calls `pose` with the items of each problem of the script. One of them is a goal.
fn parse(text: &str, pose: Receiver) -> Result<()> {
    let mut script = Script::new(Purpose::Pose, pose);
    script.run_all(text)?;
    script.pose_goals_from(0)?;
    let asserts = script.stack.items(script.height()).iter().any(|item| item.claim().is_some());
    if !script.has_checked && asserts {
        script.check_sat()?;
    }
    script.pose_bare_check()
}

/// Calls `check` with the items in force wherever some are about to be dropped, and at the end.
pub(super) fn for_each_state(text: &str, check: Receiver) -> Result<()> {
    let mut script = Script::new(Purpose::Validate, check);
    script.run_all(text)?;
    script.drop_from(0)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Pose,
    Validate,
}

/// Commands that change nothing. So do those that start with `get-`.
const INERT: [&str; 8] =
    ["set-logic", "set-info", "set-option", "echo", "eval", "simplify", "display", "help"];

struct Script<'a, 'r> {
    stack: Stack<'a>,
    purpose: Purpose,
    receive: Receiver<'r>,
    /// Whether `:global-declarations` is set.
    declares_globally: bool,
    has_checked: bool,
    /// The height of the stack at a `check-sat` that had no evident goal. It is held back, since
    /// a later goal over the same assertions makes it a mere check of the axioms.
    bare_check: Option<usize>,
    work: usize,
}

impl<'a, 'r> Script<'a, 'r> {
    fn new(purpose: Purpose, receive: Receiver<'r>) -> Self {
        Script {
            stack: Stack::default(),
            purpose,
            receive,
            declares_globally: false,
            has_checked: false,
            bare_check: None,
            work: 0,
        }
    }

    fn height(&self) -> usize {
        self.stack.entries.len()
    }

    fn run_all(&mut self, text: &'a str) -> Result<()> {
        let mut scanner = Scanner::new(text);
        while let Some(command) = scanner.sexp()? {
            match command.headed().ok_or_else(|| command.unexpected("a command"))? {
                ("exit", _) => break,
                (word, args) => self.run(&command, word, args)?,
            }
        }
        Ok(())
    }

    fn run(&mut self, command: &Sexp<'a>, word: &str, args: &[Sexp<'a>]) -> Result<()> {
        let levels = || args.first().map_or(Ok(1), Sexp::count);
        match (word, args) {
            ("set-option", [key, value])
                if matches!(key.word(), Some(":global-declarations" | ":global-decls")) =>
            {
                self.declares_globally = value.word() == Some("true");
            }
            _ if INERT.contains(&word) || word.starts_with("get-") => {}
            ("check-sat", []) | ("check-sat-using", _) => self.check_sat()?,
            ("check-sat-assuming", [formulas]) => {
                self.check_sat_assuming(command, formulas.each(declare::claim)?)?;
            }
            // z3 takes the assumptions here too.
            ("check-sat", _) => {
                self.check_sat_assuming(command, sexp::all(args, declare::claim)?)?;
            }
            ("push", [] | [_]) => self.push(levels()?),
            ("pop", [] | [_]) => self.pop(levels()?, command.at)?,
            ("reset-assertions", _) => {
                self.drop_from(0)?;
                self.stack.scopes.clear();
            }
            ("reset", _) => {
                self.drop_from(0)?;
                self.stack = Stack::default();
                self.declares_globally = false;
            }
            ("declare-sort-parameter", [name]) => {
                self.stack.add(Content::SortParameter(name.name()?), self.declares_globally);
            }
            _ => {
                let item = declare::item(command, word, args)?;
                self.add_labels(command)?;
                self.add(item);
            }
        }
        Ok(())
    }

    fn add_labels(&mut self, command: &Sexp<'a>) -> Result<()> {
        for label in labels::definitions(command, &mut self.work)? {
            self.stack.add(Content::Label(label), self.declares_globally);
        }
        Ok(())
    }

    fn add(&mut self, mut item: Item<'a>) {
        if !self.stack.sort_parameters.is_empty() {
            declare::bind_sort_parameters(&mut item, &self.stack.sort_parameters);
        }
        self.stack.add(Content::Item(item), self.declares_globally);
    }

    fn push(&mut self, levels: usize) {
        if levels > 0 {
            self.stack.scopes.push(Scope { start: self.height(), levels });
        }
    }

    fn pop(&mut self, mut count: usize, at: Pos) -> Result<()> {
        while count > 0 {
            let Some(Scope { start, levels }) = self.stack.scopes.pop() else {
                let found = "a `pop` without one".into();
                return Err(Cause::Expected { wanted: "a `push` first", found }.at(at));
            };
            self.drop_from(start)?;
            self.push(levels.saturating_sub(count));
            count = count.saturating_sub(levels);
        }
        Ok(())
    }

    fn drop_from(&mut self, start: usize) -> Result<()> {
        if self.purpose == Purpose::Validate && start < self.height() {
            let items = self.stack.items(self.height());
            (self.receive)(&items)?;
        }
        self.pose_goals_from(start)?;
        if self.bare_check.is_some_and(|height| start == 0 || start < height) {
            self.pose_bare_check()?;
        }
        self.stack.truncate(start);
        Ok(())
    }

    /// A `prove` waits until its scope ends, since TIP asserts its hints after the goal.
    fn pose_goals_from(&mut self, start: usize) -> Result<()> {
        for place in start..self.height() {
            if std::mem::take(&mut self.stack.entries[place].is_waiting) {
                let mut inner_scopes = self.stack.scopes.iter().map(|scope| scope.start);
                let end = inner_scopes.find(|&start| start > place).unwrap_or(self.height());
                self.bare_check = None;
                self.pose(Some(place), end)?;
            }
        }
        Ok(())
    }

    /// Poses the stack up to `end`. The conclusion is the claim at `place` or its negation, or
    /// else `false`.
    fn pose(&mut self, place: Option<usize>, end: usize) -> Result<()> {
        self.has_checked = true;
        if self.purpose == Purpose::Validate {
            return Ok(());
        }
        let chosen = place.and_then(|place| self.stack.item(place));
        goal::pose(&self.stack.items(end), chosen, self.receive)
    }

    fn pose_bare_check(&mut self) -> Result<()> {
        self.bare_check.take().map_or(Ok(()), |height| self.pose(None, height))
    }

    fn check_sat_assuming(&mut self, command: &Sexp<'a>, claims: Vec<Claim<'a>>) -> Result<()> {
        self.add_labels(command)?;
        if claims.is_empty() {
            return self.check_sat();
        }
        self.push(1);
        claims.into_iter().for_each(|claim| self.add(Item::Assert(claim)));
        self.check_sat()?;
        self.pop(1, command.at)
    }

    fn check_sat(&mut self) -> Result<()> {
        self.has_checked = true;
        if self.purpose == Purpose::Validate {
            return Ok(());
        }
        let scope = self.stack.scopes.last().map_or(0, |scope| scope.start);
        let is_asked = self.stack.entries[scope..].iter().any(|entry| entry.is_waiting);
        self.pose_goals_from(0)?;
        if is_asked {
            return Ok(());
        }
        let stack = &self.stack;
        let height = self.height();
        let symbols = Symbols::of(&stack.items(height));
        let last_goal = (0..height).rfind(|&at| matches!(stack.item(at), Some(Item::Goal(_))));
        let candidates = (last_goal.unwrap_or(0)..height).filter_map(|at| match stack.item(at) {
            Some(Item::Assert(claim)) => Some((symbols.likeness(&claim.formula)?, at)),
            _ => None,
        });
        if let Some((_, place)) = candidates.max() {
            self.bare_check = None;
            return self.pose(Some(place), height);
        }
        if last_goal.is_none() {
            self.pose_bare_check()?;
            self.bare_check = Some(height);
        }
        Ok(())
    }
}
