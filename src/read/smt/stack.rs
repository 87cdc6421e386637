//! The assertion stack: what is in force after each `push` and `pop`.

use rustc_hash::FxHashSet;

use crate::read::surface::{Item, Name};

pub(super) enum Content<'a> {
    Item(Item<'a>),
    /// The definition that `:named` makes. It joins a problem only if something mentions it.
    Label(Item<'a>),
    SortParameter(Name<'a>),
}

pub(super) struct Entry<'a> {
    pub content: Content<'a>,
    /// Whether it outlives `pop`, as declarations do under `:global-declarations`.
    pub is_global: bool,
    /// Whether this is a `prove` that has not been posed yet.
    pub is_waiting: bool,
}

/// The levels that one `push` opened and that are still open. There is at least one.
pub(super) struct Scope {
    /// How many entries are outside it.
    pub start: usize,
    pub levels: usize,
}

#[derive(Default)]
pub(super) struct Stack<'a> {
    pub entries: Vec<Entry<'a>>,
    pub scopes: Vec<Scope>,
    pub sort_parameters: FxHashSet<&'a str>,
}

impl<'a> Stack<'a> {
    pub(super) fn add(&mut self, content: Content<'a>, declares_globally: bool) {
        let is_claim = matches!(&content, Content::Item(item) if item.claim().is_some());
        let is_waiting = matches!(content, Content::Item(Item::Goal(_)));
        if let Content::SortParameter(name) = content {
            self.sort_parameters.insert(name.text);
        }
        self.entries.push(Entry { content, is_global: declares_globally && !is_claim, is_waiting });
    }

    /// Removes the entries from `start` on, but for the global ones.
    pub(super) fn truncate(&mut self, start: usize) {
        for entry in self.entries.split_off(start) {
            if entry.is_global {
                self.entries.push(entry);
            } else if let Content::SortParameter(name) = entry.content {
                self.sort_parameters.remove(name.text);
            }
        }
    }

    pub(super) fn item(&self, place: usize) -> Option<&Item<'a>> {
        match &self.entries[place].content {
            Content::Item(item) => Some(item),
            _ => None,
        }
    }

    /// The items before `end`, with the labels that they mention.
    pub(super) fn items(&self, end: usize) -> Vec<&Item<'a>> {
        let entries = &self.entries[..end];
        let written = || (0..end).filter_map(|place| self.item(place));
        if !entries.iter().any(|entry| matches!(entry.content, Content::Label(_))) {
            return written().collect();
        }
        // A label that repeats a declared name only names its assertion.
        let declared: FxHashSet<_> =
            written().flat_map(Item::term_names).map(|name| name.text).collect();
        let mut mentioned = FxHashSet::default();
        let mut items = Vec::new();
        for entry in entries.iter().rev() {
            let is_needed =
                |name: &Name| mentioned.contains(name.text) && !declared.contains(name.text);
            let item = match &entry.content {
                Content::Item(item) => item,
                Content::Label(item) if item.term_names().iter().any(is_needed) => item,
                _ => continue,
            };
            let mut mention = |name| _ = mentioned.insert(name);
            for function in item.functions() {
                let mut bound = function.params.iter().map(|param| param.name.text).collect();
                if let Some(body) = &function.body {
                    body.free_names(&mut bound, &mut mention);
                }
            }
            if let Some(claim) = item.claim() {
                claim.formula.free_names(&mut Vec::new(), &mut mention);
            }
            items.push(item);
        }
        items.reverse();
        items
    }
}
