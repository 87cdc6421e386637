//! The assertion stack: the text of the commands in scope, and which of them each one needs.
//!
//! A command is type-checked after only the declarations that it mentions, so the time that it
//! takes does not grow with the length of the session.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::syntax::{self, Signature};
use crate::api::{STACK_PER_BYTE, on_large_stack};
use crate::read::{ReadError, validate_smt};
use crate::search::search_stack_bytes;

/// Extensions of other solvers that a script may use undeclared, and that the reader takes for slips.
const FOREIGN_NAMES: &str = "FiniteField Nullable Table UnitTuple ^ ** at-least at-most exp iand \
    pbeq pbge pble pto rem sep update update-field witness";
const FOREIGN_PREFIXES: &str = "ff. int. nullable. sep. table.";

/// Later commands have greater ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
struct EntryId(usize);

/// A declaration, a definition or an assertion.
struct Entry {
    text: String,
    /// The names that it introduces, and perhaps more.
    names: Vec<String>,
    /// The entries that introduce what it mentions.
    uses: BTreeSet<EntryId>,
    /// What stands for it when a later command is type-checked: a definition without its body.
    outline: String,
    outline_uses: BTreeSet<EntryId>,
    is_global: bool,
    /// Whether it is unsupported. It is then part of no script, and only its names are known.
    is_refused: bool,
}

/// The levels that one `push` opened.
struct Scope {
    first: EntryId,
    /// How many levels were open before it.
    depth: u64,
}

/// Why a command was not accepted.
pub(super) struct Objection {
    pub message: String,
    /// How many lines below the start of the command the fault is.
    pub lines_down: usize,
    /// Whether the command may well be right, and the fault the solver's.
    pub is_unsupported: bool,
}

#[derive(Default)]
pub(super) struct Stack {
    entries: BTreeMap<EntryId, Entry>,
    next: EntryId,
    introducers: FxHashMap<String, BTreeSet<EntryId>>,
    /// The entries that matter to a check even if nothing mentions them.
    essential: BTreeSet<EntryId>,
    /// The lines of the refused commands that might rule out a model.
    omitted: BTreeMap<EntryId, usize>,
    scopes: Vec<Scope>,
    depth: u64,
}

fn command_name(command: &str) -> &str {
    syntax::tokens(command).nth(1).unwrap_or_default()
}

fn is_assertion(command: &str) -> bool {
    command_name(command).starts_with("assert")
}

/// The names that a command introduces. One too many only makes a later script longer.
fn introduced_names(command: &str) -> Vec<String> {
    let mut names: Vec<&str> = match syntax::items(command).unwrap_or_default()[..] {
        _ if is_assertion(command) => Vec::new(),
        [word, ..] if word.contains("datatype") => syntax::symbols(command).skip(1).collect(),
        [_, heading, ..] => syntax::symbols(heading).collect(),
        _ => Vec::new(),
    };
    if names.len() > 1 {
        names.retain(|name| !matches!(*name, "Int" | "Bool" | "par"));
    }
    names.into_iter().chain(syntax::labels(command)).map(String::from).collect()
}

fn outline(command: &str) -> String {
    match Signature::of(command) {
        Some(Signature { name, params, result }) if syntax::labels(command).next().is_none() => {
            format!("(declare-fun {name} ({}) {result})", params.join(" "))
        }
        _ => command.into(),
    }
}

fn is_foreign(name: &str) -> bool {
    FOREIGN_NAMES.split(' ').any(|foreign| name == foreign)
        || FOREIGN_PREFIXES.split(' ').any(|prefix| name.starts_with(prefix))
}

/// Only a long script can nest deeply enough to be worth a thread of its own.
fn validate(script: &str) -> Result<(), ReadError> {
    if script.len().saturating_mul(STACK_PER_BYTE) < search_stack_bytes() {
        return validate_smt(script);
    }
    // Without a thread the command passes, and the next check finds whatever is wrong with it.
    on_large_stack(|| validate_smt(script)).unwrap_or(Ok(()))
}

impl Stack {
    pub(super) fn depth(&self) -> u64 {
        self.depth
    }

    pub(super) fn push(&mut self, levels: u64) -> Result<(), String> {
        let depth = self.depth.checked_add(levels).ok_or("too many levels")?;
        if levels > 0 {
            self.scopes.push(Scope { first: self.next, depth: self.depth });
        }
        self.depth = depth;
        Ok(())
    }

    pub(super) fn pop(&mut self, levels: u64) -> Result<(), String> {
        let unmatched = || format!("cannot pop {levels} of {} levels", self.depth);
        let depth = self.depth.checked_sub(levels).ok_or_else(unmatched)?;
        while self.depth > depth
            && let Some(scope) = self.scopes.pop()
        {
            self.remove_from(scope.first);
            self.depth = scope.depth;
        }
        // The last scope may have had more levels than were popped.
        self.push(depth - self.depth)
    }

    /// Leaves only the global declarations.
    pub(super) fn clear(&mut self) {
        self.remove_from(EntryId::default());
        self.scopes.clear();
        self.depth = 0;
    }

    fn remove_from(&mut self, first: EntryId) {
        for (id, mut entry) in self.entries.split_off(&first) {
            let is_assertion = is_assertion(&entry.text);
            if is_assertion || !entry.is_global {
                self.essential.remove(&id);
                self.omitted.remove(&id);
            }
            if entry.is_global && !entry.names.is_empty() {
                // The names of an assertion's terms outlive it, but cannot be read without it.
                entry.is_refused |= is_assertion;
                self.entries.insert(id, entry);
                continue;
            }
            for name in &entry.names {
                if let Some(introducers) = self.introducers.get_mut(name) {
                    introducers.remove(&id);
                }
            }
        }
    }

    /// Parses and type-checks commands as if they came next.
    pub(super) fn validate(&self, commands: &str) -> Result<(), Objection> {
        let needed = self.reached(self.mentioned(commands), |entry| &entry.outline_uses);
        let accepted = needed.iter().filter(|entry| !entry.is_refused);
        let context: String = accepted.flat_map(|entry| [&entry.outline, "\n"]).collect();
        let Err(error) = validate(&format!("{context}{commands}")) else { return Ok(()) };
        let before = commands.get(..error.offset().saturating_sub(context.len()));
        let lines_down = before.unwrap_or_default().matches('\n').count();
        let is_lacking = |name: &&str| {
            let mut introducers = self.introducers_of(name).peekable();
            match introducers.peek() {
                None => is_foreign(name),
                Some(_) => introducers.any(|id| self.entries[&id].is_refused),
            }
        };
        let lacking = syntax::symbols(commands).find(is_lacking);
        let message = match lacking {
            Some(name) if !error.is_unsupported() => format!("not supported: `{name}`"),
            _ => error.cause().to_string(),
        };
        let is_unsupported = error.is_unsupported() || lacking.is_some();
        Err(Objection { message, lines_down, is_unsupported })
    }

    /// Adds a command that has been validated.
    pub(super) fn accept(&mut self, command: &str, is_global: bool) {
        let id = self.add(command, is_global, false);
        if !matches!(command_name(command), "declare-const" | "declare-fun") {
            self.essential.insert(id);
        }
    }

    /// Remembers an unsupported command, so that no answer relies on its absence.
    pub(super) fn refuse(&mut self, command: &str, line: usize, is_global: bool) {
        let id = self.add(command, is_global, true);
        if is_assertion(command) || command_name(command).ends_with("-rec") {
            self.omitted.insert(id, line);
        }
    }

    fn add(&mut self, command: &str, is_global: bool, is_refused: bool) -> EntryId {
        let id = self.next;
        self.next = EntryId(id.0 + 1);
        let outline = outline(command);
        let entry = Entry {
            text: command.into(),
            names: introduced_names(command),
            uses: self.mentioned(command),
            outline_uses: self.mentioned(&outline),
            outline,
            is_global,
            is_refused,
        };
        for name in &entry.names {
            self.introducers.entry(name.clone()).or_default().insert(id);
        }
        self.entries.insert(id, entry);
        id
    }

    /// The line of an assertion that was refused, and would otherwise be in scope.
    pub(super) fn omitted_line(&self) -> Option<usize> {
        self.omitted.values().next().copied()
    }

    /// The accepted commands in scope, oldest first.
    pub(super) fn commands(&self) -> impl Iterator<Item = &str> {
        self.entries.values().filter(|entry| !entry.is_refused).map(|entry| entry.text.as_str())
    }

    /// The commands in scope and then `question`, without the declarations that nothing mentions.
    pub(super) fn script(&self, question: &str) -> String {
        let roots = &self.essential | &self.mentioned(question);
        let needed = self.reached(roots, |entry| &entry.uses);
        let accepted = needed.iter().filter(|entry| !entry.is_refused);
        accepted.flat_map(|entry| [&entry.text, "\n"]).chain([question]).collect()
    }

    /// Whether a command in scope introduces the name.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.introducers_of(name).next().is_some()
    }

    fn introducers_of(&self, name: &str) -> impl Iterator<Item = EntryId> {
        self.introducers.get(name).into_iter().flatten().copied()
    }

    fn mentioned(&self, text: &str) -> BTreeSet<EntryId> {
        // The tester `is-c` comes with the constructor `c`.
        let names = syntax::symbols(text).flat_map(|name| [Some(name), name.strip_prefix("is-")]);
        names.flatten().flat_map(|name| self.introducers_of(name)).collect()
    }

    /// The roots and all that they lead to, oldest first.
    fn reached(
        &self,
        mut waiting: BTreeSet<EntryId>,
        edges: fn(&Entry) -> &BTreeSet<EntryId>,
    ) -> Vec<&Entry> {
        let mut found = Vec::new();
        // Edges lead only to older entries, so none is visited twice.
        while let Some(id) = waiting.pop_last() {
            if let Some(entry) = self.entries.get(&id) {
                waiting.extend(edges(entry));
                found.push(entry);
            }
        }
        found.reverse();
        found
    }
}
