//! The declarations and definitions of whatever a certificate mentions, in dependency order.

use std::fmt::Write;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::text::{Text, name};
use crate::logic::{Body, FunId, Head, Origin, Program, Sort, SortId};

/// What has been mentioned so far.
#[derive(Default)]
pub(super) struct Symbols {
    pub functions: Vec<FunId>,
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

/// The strongly connected groups that the roots reach, each after those that it depends on and
/// in the order of the query.
fn groups<T: Copy + Ord + Hash>(mut roots: Vec<T>, edges: &impl Fn(T) -> Vec<T>) -> Vec<Vec<T>> {
    fn visit<T: Copy + Ord + Hash>(
        node: T,
        edges: &impl Fn(T) -> Vec<T>,
        places: &mut FxHashMap<T, usize>,
        path: &mut Vec<T>,
        done: &mut Vec<Vec<T>>,
    ) -> usize {
        if let Some(&place) = places.get(&node) {
            return place;
        }
        let place = path.len();
        places.insert(node, place);
        path.push(node);
        let low = edges(node)
            .into_iter()
            .fold(place, |low, next| low.min(visit(next, edges, places, path, done)));
        if low < place {
            return low;
        }
        let mut group = path.split_off(place);
        places.extend(group.iter().map(|&member| (member, usize::MAX)));
        group.sort();
        done.push(group);
        usize::MAX
    }
    let (mut places, mut done) = (FxHashMap::default(), Vec::new());
    roots.sort();
    for root in roots {
        visit(root, edges, &mut places, &mut Vec::new(), &mut done);
    }
    done
}

impl Text {
    /// The `function` items and the `define` items.
    pub(super) fn function_items(&mut self, program: &Program) -> (String, String) {
        let callees = |fun: FunId| {
            let bodies =
                program[fun].definition.iter().flat_map(|definition| definition.body.terms());
            let heads = program.subterms(bodies).into_iter().map(|term| program.head(term));
            heads
                .filter_map(|head| {
                    if let Head::Call(fun) | Head::Partial(fun) = head { Some(fun) } else { None }
                })
                .collect()
        };
        let (mut signatures, mut definitions) = (String::new(), String::new());
        for group in groups(self.symbols.functions.clone(), &callees) {
            let mut members = String::new();
            for fun in group {
                let (function, atom) = (&program[fun], self.function(program, fun).to_owned());
                let role = match (function.origin, &function.definition) {
                    (_, None) => "unknown",
                    (Origin::Synthesized, _) => "synthesized",
                    (Origin::Chosen, _) => "chosen",
                    _ => "defined",
                };
                let (params, result) =
                    (self.sorts(program, &function.params), self.sort(program, function.result));
                let _ = writeln!(signatures, " (function {atom} ({params}) {result} {role})");
                if let Some(definition) = &function.definition {
                    let decreasing =
                        definition.decreasing.map_or("none".into(), |at| at.to_string());
                    let (params, body) = (
                        self.variable_list(program, &definition.params),
                        self.body(program, &definition.body),
                    );
                    let _ = write!(members, " ({atom} {params} {decreasing} {body})");
                }
            }
            if !members.is_empty() {
                let _ = writeln!(definitions, " (define{members})");
            }
        }
        (signatures, definitions)
    }

    fn body(&mut self, program: &Program, body: &Body) -> String {
        match body {
            Body::Leaf(term) => self.term(program, *term),
            Body::Match(term, arms) => {
                let mut text = format!("(match {}", self.term(program, *term));
                for (fields, arm) in arms {
                    let _ = write!(
                        text,
                        " ({} {})",
                        self.variable_list(program, fields),
                        self.body(program, arm)
                    );
                }
                text + ")"
            }
        }
    }

    pub(super) fn sort_items(&mut self, program: &Program) -> String {
        let mut items = String::new();
        for group in groups(self.symbols.sorts.clone(), &|sort| program.parts_of(sort)) {
            match &program[group[0]] {
                Sort::Unknown { name: text } => _ = writeln!(items, " (sort {})", name(text)),
                Sort::Data { name: text, ctors }
                    if self.symbols.chosen_sorts.contains(&group[0]) =>
                {
                    let elements: Vec<String> =
                        ctors.iter().map(|&ctor| name(&program[ctor].name)).collect();
                    let _ = writeln!(items, " (chosen-sort {} {})", name(text), elements.join(" "));
                }
                Sort::Data { .. } if group[0] != SortId::BOOL => {
                    let members: String =
                        group.iter().map(|&sort| self.datatype(program, sort)).collect();
                    let _ = writeln!(items, " (datatypes{members})");
                }
                _ => {}
            }
        }
        items
    }

    fn datatype(&mut self, program: &Program, sort: SortId) -> String {
        let mut text = format!(" ({}", self.sort(program, sort));
        for ctor in program.ctors_of(sort).iter().map(|&ctor| &program[ctor]) {
            let gap = if ctor.fields.is_empty() { "" } else { " " };
            let _ =
                write!(text, " ({}{gap}{})", name(&ctor.name), self.sorts(program, &ctor.fields));
        }
        text + ")"
    }
}
