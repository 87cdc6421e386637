//! The text of a query. Names are bare until the whole is written out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::components;

/// The words that mean something in SMT-LIB.
const RESERVED: &str = "_ and or not xor ite distinct div mod abs true false let match case forall \
    exists lambda as is par Int Bool Real Array String Set Seq List goal";

/// A variable of the query.
#[derive(Clone, Debug)]
pub(super) struct Parameter {
    pub name: String,
    pub sort: String,
}

#[derive(Clone, Debug)]
pub(super) struct Constructor {
    pub name: String,
    /// The sorts of its fields.
    pub fields: Vec<String>,
}

#[derive(Clone, Debug)]
struct Datatype {
    name: String,
    /// The constructors with their selectors.
    text: String,
}

#[derive(Clone, Debug)]
struct Function {
    name: String,
    params: Vec<Parameter>,
    result: String,
    body: Option<String>,
}

/// The declarations of a query, in any order.
#[derive(Clone, Debug, Default)]
pub(super) struct Query {
    names: FxHashSet<String>,
    unknown_sorts: Vec<String>,
    datatypes: Vec<Datatype>,
    functions: Vec<Function>,
    assertions: Vec<String>,
}

pub(super) fn call(head: &str, args: &[String]) -> String {
    if args.is_empty() { head.to_owned() } else { format!("({head} {})", args.join(" ")) }
}

pub(super) fn sorted_variables(params: &[Parameter]) -> String {
    let pairs: Vec<String> = params.iter().map(|it| format!("({} {})", it.name, it.sort)).collect();
    format!("({})", pairs.join(" "))
}

pub(super) fn is_function_sort(sort: &str) -> bool {
    sort.starts_with('(')
}

fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | ' ' | '\n')
}

/// Puts bars around the names that need them, such as `n'`.
fn quoted(text: &str) -> String {
    let mut result = String::new();
    for piece in text.split_inclusive(is_delimiter) {
        let word = piece.trim_end_matches(is_delimiter);
        if word.is_ascii() && !word.contains('\'') {
            result += piece;
        } else {
            result += &format!("|{word}|{}", &piece[word.len()..]);
        }
    }
    result
}

/// For each text, the positions of the names that it mentions.
fn mentions<'a>(names: &[&str], texts: impl Iterator<Item = &'a str>) -> Vec<Vec<usize>> {
    let positions: FxHashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let position = |word| positions.get(word).copied();
    texts.map(|text| text.split(is_delimiter).filter_map(position).collect()).collect()
}

impl Query {
    /// Takes the first free one of `wanted`, `wanted_2`, `wanted_3`, ...
    pub(super) fn fresh_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while RESERVED.split(' ').any(|word| word == name) || !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    pub(super) fn declare_sort(&mut self, name: String) {
        self.unknown_sorts.push(name);
    }

    pub(super) fn declare_datatype(&mut self, name: String, constructors: &[Constructor]) {
        let mut texts = Vec::new();
        for Constructor { name, fields } in constructors {
            // No name from Coq has a dot.
            let selectors = fields.iter().zip(1..).map(|(sort, i)| format!(" ({name}.{i} {sort})"));
            texts.push(format!("({name}{})", selectors.collect::<String>()));
        }
        self.datatypes.push(Datatype { name, text: format!("({})", texts.join(" ")) });
    }

    pub(super) fn declare_function(&mut self, name: String, params: &[Parameter], result: &str) {
        let (params, result) = (params.to_vec(), result.to_owned());
        self.functions.push(Function { name, params, result, body: None });
    }

    pub(super) fn define(&mut self, name: &str, body: String) {
        if let Some(function) = self.functions.iter_mut().find(|it| it.name == name) {
            function.body = Some(body);
        }
    }

    pub(super) fn assert(&mut self, name: &str, formula: &str) {
        self.assertions.push(format!("(assert (! {formula} :named {name}))"));
    }

    /// The whole script, without the functions that no claim reaches.
    pub(super) fn written(&self, goal: &str) -> String {
        let mut claims = self.assertions.clone();
        claims.push(format!("(prove {goal})"));
        let mut lines: Vec<String> =
            self.unknown_sorts.iter().map(|name| format!("(declare-sort {name} 0)")).collect();
        lines.extend(self.datatype_commands());
        lines.extend(self.function_commands(&claims));
        lines.extend(claims);
        quoted(&(lines.join("\n") + "\n"))
    }

    fn datatype_commands(&self) -> Vec<String> {
        let names: Vec<&str> = self.datatypes.iter().map(|it| &*it.name).collect();
        let uses = mentions(&names, self.datatypes.iter().map(|it| &*it.text));
        let command = |group: Vec<usize>| {
            let heads: Vec<String> = group.iter().map(|&i| format!("({} 0)", names[i])).collect();
            let bodies: Vec<&str> = group.iter().map(|&i| &*self.datatypes[i].text).collect();
            format!("(declare-datatypes ({}) ({}))", heads.join(" "), bodies.join(" "))
        };
        components(&uses).into_iter().map(command).collect()
    }

    fn function_commands(&self, claims: &[String]) -> Vec<String> {
        let names: Vec<&str> = self.functions.iter().map(|it| &*it.name).collect();
        let bodies = self.functions.iter().map(|it| it.body.as_deref().unwrap_or_default());
        let callees = mentions(&names, bodies);
        let mut reached = FxHashSet::default();
        let mut pending = mentions(&names, claims.iter().map(String::as_str)).concat();
        while let Some(function) = pending.pop() {
            if reached.insert(function) {
                pending.extend(&callees[function]);
            }
        }
        let groups = components(&callees).into_iter().filter(|group| reached.contains(&group[0]));
        let command = |group: Vec<usize>| {
            let members: Vec<&Function> = group.iter().map(|&i| &self.functions[i]).collect();
            group_command(&members, callees[group[0]].contains(&group[0]))
        };
        groups.map(command).collect()
    }
}

fn group_command(members: &[&Function], first_calls_itself: bool) -> String {
    let head =
        |it: &Function| format!("{} {} {}", it.name, sorted_variables(&it.params), it.result);
    match members {
        [Function { name, params, result, body: None }] => {
            let sorts: Vec<&str> = params.iter().map(|param| &*param.sort).collect();
            format!("(declare-fun {name} ({}) {result})", sorts.join(" "))
        }
        [function @ Function { body: Some(body), .. }] => {
            let command = if first_calls_itself { "define-fun-rec" } else { "define-fun" };
            format!("({command} {}\n  {body})", head(function))
        }
        _ => {
            let heads: Vec<String> = members.iter().map(|it| format!("({})", head(it))).collect();
            let bodies: Vec<&str> = members.iter().filter_map(|it| it.body.as_deref()).collect();
            format!("(define-funs-rec\n  ({})\n  ({}))", heads.join("\n   "), bodies.join("\n   "))
        }
    }
}
