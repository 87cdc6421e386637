//! The declarations and definitions of whatever a certificate mentions, in dependency order.

use std::fmt::Write;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::atom;
use super::text::Text;
use crate::graph::components;
use crate::logic::{Body, Definition, FunId, Head, Origin, Program, Sort, SortId};

/// What has been mentioned so far.
#[derive(Default)]
pub(super) struct Symbols {
    pub functions: Vec<FunId>,
    /// The unknown sorts for which a refutation has chosen elements.
    pub chosen_sorts: Vec<SortId>,
    sorts: Vec<SortId>,
}

impl Symbols {
    pub(super) fn note_sort(&mut self, sort: SortId) {
        if !self.sorts.contains(&sort) {
            self.sorts.push(sort);
        }
    }
}

/// The items for the functions. The term table stands between the two kinds.
#[derive(Default)]
pub(super) struct FunctionItems {
    pub signatures: String,
    pub definitions: String,
}

impl Text {
    /// The items for the functions mentioned so far, and for those that they call.
    pub(super) fn function_items(&mut self, program: &Program) -> FunctionItems {
        let mut items = FunctionItems::default();
        for group in mutual_groups(&self.symbols.functions, |fun| callees(program, fun)) {
            let mut members = String::new();
            for fun in group {
                let name = self.function(program, fun).to_owned();
                let params = self.sorts(program, &program[fun].params);
                let result = self.sort(program, program[fun].result);
                let role = role(program, fun);
                let _ = writeln!(items.signatures, " (function {name} ({params}) {result} {role})");
                if let Some(definition) = &program[fun].definition {
                    let _ = write!(members, " ({name} {})", self.definition(program, definition));
                }
            }
            if !members.is_empty() {
                let _ = writeln!(items.definitions, " (define{members})");
            }
        }
        items
    }

    fn definition(&mut self, program: &Program, definition: &Definition) -> String {
        let params = self.variable_list(program, &definition.params);
        let body = self.body(program, &definition.body);
        match definition.decreasing {
            Some(at) => format!("{params} {at} {body}"),
            None => format!("{params} none {body}"),
        }
    }

    pub(super) fn body(&mut self, program: &Program, body: &Body) -> String {
        match body {
            Body::Leaf(term) => self.term(program, *term),
            Body::Match(term, arms) => {
                let mut text = format!("(match {}", self.term(program, *term));
                for (fields, arm) in arms {
                    let fields = self.variable_list(program, fields);
                    let arm = self.body(program, arm);
                    let _ = write!(text, " ({fields} {arm})");
                }
                text + ")"
            }
        }
    }

    /// The items for the sorts mentioned so far, and for those inside them.
    pub(super) fn sort_items(&mut self, program: &Program) -> String {
        let mut items = String::new();
        for group in mutual_groups(&self.symbols.sorts, |sort| program.parts_of(sort)) {
            // Only datatypes come in groups of more than one.
            let first = group[0];
            match &program[first] {
                Sort::Unknown { name } => {
                    let _ = writeln!(items, " (sort {})", atom::name(name));
                }
                Sort::Data { name, ctors } if self.symbols.chosen_sorts.contains(&first) => {
                    let name = atom::name(name);
                    let elements: Vec<String> =
                        ctors.iter().map(|&ctor| atom::name(&program[ctor].name)).collect();
                    let _ = writeln!(items, " (chosen-sort {name} {})", elements.join(" "));
                }
                Sort::Data { .. } if first != SortId::BOOL => {
                    let members: String =
                        group.iter().map(|&sort| self.datatype(program, sort)).collect();
                    let _ = writeln!(items, " (datatypes{members})");
                }
                // `Int`, `Bool` and function sorts are built in.
                _ => {}
            }
        }
        items
    }

    fn datatype(&mut self, program: &Program, sort: SortId) -> String {
        let mut text = format!(" ({}", self.sort(program, sort));
        for &ctor in program.ctors_of(sort) {
            let _ = write!(text, " ({}", atom::name(&program[ctor].name));
            for &field in &program[ctor].fields {
                let _ = write!(text, " {}", self.sort(program, field));
            }
            text.push(')');
        }
        text + ")"
    }
}

fn role(program: &Program, fun: FunId) -> &'static str {
    match program[fun].origin {
        _ if program[fun].definition.is_none() => "unknown",
        Origin::Synthesized => "synthesized",
        Origin::Chosen => "chosen",
        _ => "defined",
    }
}

/// The functions that a function's body mentions.
fn callees(program: &Program, fun: FunId) -> Vec<FunId> {
    let Some(definition) = &program[fun].definition else { return Vec::new() };
    let mut callees = Vec::new();
    for term in program.subterms(definition.body.terms()) {
        if let Head::Call(callee) | Head::Partial(callee) = program.head(term) {
            callees.push(callee);
        }
    }
    callees
}

/// The strongly connected groups that the distinct roots reach, each after those that it depends
/// on and otherwise in the order of the query.
fn mutual_groups<T: Copy + Ord + Hash>(
    roots: &[T],
    dependencies: impl Fn(T) -> Vec<T>,
) -> Vec<Vec<T>> {
    // The roots get the lowest numbers, so the search for components starts from them alone.
    let mut nodes = roots.to_vec();
    nodes.sort();
    let mut numbers: FxHashMap<T, usize> = nodes.iter().copied().zip(0..).collect();
    let mut successors: Vec<Vec<usize>> = Vec::new();
    while let Some(&node) = nodes.get(successors.len()) {
        let mut edges = Vec::new();
        for dependency in dependencies(node) {
            let number = *numbers.entry(dependency).or_insert(nodes.len());
            if number == nodes.len() {
                nodes.push(dependency);
            }
            edges.push(number);
        }
        successors.push(edges);
    }
    let mut groups = Vec::new();
    for component in components(&successors) {
        let mut group: Vec<T> = component.into_iter().map(|number| nodes[number]).collect();
        group.sort();
        groups.push(group);
    }
    groups
}
