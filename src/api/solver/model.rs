//! The model behind a `sat`: a refutation's choices, and a default for all that it leaves open.
//!
//! The terms that a user asks about were not part of the checked problem. They are read as the goal
//! of a second one, the probe, whose functions are matched with the first's by name and sorts.

use std::rc::Rc;

use equicert_kernel::Certificate;
use equicert_kernel::logic::Role;
use rustc_hash::FxHashMap;

use super::check::describe;
use super::evaluate::{Evaluator, Frame};
use super::show;
use super::stack::Stack;
use super::syntax::{self, Signature};
use super::value::{Table, Value};
use crate::api;
use crate::logic::{FunId, FunSpelling, Origin, Problem, Program, Term, VarId};
use crate::print::Restated;

/// What a function is in the model.
#[derive(Clone)]
pub(super) enum Meaning {
    Table(Rc<Table>),
    Defined(Rc<Program>, FunId),
}

/// What identifies a function in every reading of a script.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    name: String,
    /// Whether it is the open part of a selector or a division, and not the function of that name.
    is_open_part: bool,
    /// Its parameters' sorts and its result's.
    sorts: Vec<String>,
}

impl Key {
    /// `None` for a function that the reader has added and defined.
    fn of_function(program: &Program, id: FunId) -> Option<Key> {
        let function = &program[id];
        let (name, is_open_part) = match program.spellings.functions.get(&id)? {
            FunSpelling::Named(written) if function.origin == Origin::Query => {
                (written.name.clone(), false)
            }
            FunSpelling::Unspecified(_, written) => (written.name.clone(), true),
            FunSpelling::ByZero(op) => (format!("{op:?}"), true),
            _ => return None,
        };
        let sorts = function.params.iter().chain([&function.result]);
        Some(Key { name, is_open_part, sorts: sorts.map(|&s| show::sort(program, s)).collect() })
    }

    fn of_variable(program: &Program, var: VarId) -> Key {
        let sorts = vec![show::sort(program, program[var].sort)];
        Key { name: program[var].name.clone(), is_open_part: false, sorts }
    }
}

pub(super) struct Model {
    /// The functions of the checked problem.
    functions: FxHashMap<Key, Meaning>,
    /// The variables of its goal, among which are declared constants.
    variables: FxHashMap<Key, Meaning>,
}

/// Some terms, read in the scope of a session.
struct Probe {
    program: Rc<Program>,
    terms: Vec<Term>,
}

fn constant(value: Value) -> Meaning {
    Meaning::Table(Rc::new(Table::constant(value)))
}

/// A function's definition, or else the default.
fn own_meaning(program: &Rc<Program>, function: FunId) -> Meaning {
    match program[function].definition {
        Some(_) => Meaning::Defined(program.clone(), function),
        None => constant(Value::default_of(program, program[function].result)),
    }
}

/// The functions of the problem that the certificate shows to be total, by their names.
fn total_functions<'c>(problem: &Problem, certificate: &'c Certificate) -> Vec<(&'c str, Meaning)> {
    let members = certificate.totals().iter().flat_map(|total| &total.members);
    let members: Vec<_> = members.map(|member| member.function).collect();
    if members.is_empty() {
        return Vec::new();
    }
    let mut restated = Restated::new(certificate, &problem.program);
    let ids: Vec<FunId> = members.iter().map(|&member| restated.function(member)).collect();
    let program = Rc::new(restated.program);
    let named =
        members.into_iter().zip(ids).filter(|&(_, id)| Key::of_function(&program, id).is_some());
    named
        .map(|(member, id)| (&*certificate[member].name, Meaning::Defined(program.clone(), id)))
        .collect()
}

impl Model {
    /// The model that a refutation of the problem's one goal describes.
    pub(super) fn new(problem: &Problem, certificate: &Certificate) -> Option<Model> {
        let program = Rc::new(problem.program.clone());
        let mut chosen = FxHashMap::default();
        for &id in certificate.function_groups().iter().flatten() {
            if certificate[id].role == Role::Chosen {
                let table = Rc::new(Table::of_function(certificate, id)?);
                chosen.insert(certificate[id].name.as_str(), Meaning::Table(table));
            }
        }
        chosen.extend(total_functions(problem, certificate));
        let mut functions = FxHashMap::default();
        for id in program.function_ids() {
            if let Some(key) = Key::of_function(&program, id) {
                let choice = chosen.remove(program[id].name.as_str());
                functions.insert(key, choice.unwrap_or_else(|| own_meaning(&program, id)));
            }
        }
        let mut variables = FxHashMap::default();
        let vars = &problem.goals.first()?.statement.vars;
        for (&var, &literal) in vars.iter().zip(certificate.counterexample()?) {
            // Declared constants come before any bound variable of the same name.
            let value = Value::of_literal(certificate, literal)?;
            variables.entry(Key::of_variable(&program, var)).or_insert(constant(value));
        }
        chosen.is_empty().then_some(Model { functions, variables })
    }

    pub(super) fn function(&self, program: &Rc<Program>, function: FunId) -> Meaning {
        let known = Key::of_function(program, function).and_then(|key| {
            let is_open = program[function].definition.is_none();
            self.functions.get(&key).or(self.variables.get(&key).filter(|_| is_open))
        });
        known.cloned().unwrap_or_else(|| own_meaning(program, function))
    }

    /// The meaning of a declared constant that the reader has made a variable of.
    pub(super) fn constant(&self, program: &Program, var: VarId) -> Meaning {
        let key = Key::of_variable(program, var);
        let known = self.functions.get(&key).or(self.variables.get(&key));
        known.cloned().unwrap_or_else(|| constant(Value::default_of(program, program[var].sort)))
    }

    /// The value of each term, as text.
    pub(super) fn values(
        &self,
        stack: &Stack,
        terms: &[impl AsRef<str>],
    ) -> Result<Vec<String>, String> {
        let Probe { program, terms } = Probe::read(stack, "", terms)?;
        let mut evaluator = Evaluator::new(self);
        let mut frame = Frame::default();
        let shown = terms.into_iter().map(|term| {
            let value = evaluator.term(&program, term, &mut frame)?;
            show::value(&program, program.sort(term), &value)
        });
        shown.collect()
    }

    /// A definition for each declared constant and function.
    pub(super) fn definitions(&self, stack: &Stack) -> Result<Vec<String>, String> {
        let declarations = stack.commands().filter(|command| {
            matches!(syntax::tokens(command).nth(1), Some("declare-const" | "declare-fun"))
        });
        let (constants, functions): (Vec<_>, Vec<_>) =
            declarations.filter_map(Signature::of).partition(|each| each.params.is_empty());
        let ascribed = |each: &Signature| format!("(as {} {})", each.name, each.result);
        let values = self.values(stack, &constants.iter().map(ascribed).collect::<Vec<_>>())?;
        let define = |(each, value): (&Signature, String)| {
            format!("(define-fun {} () {} {value})", each.name, syntax::on_one_line(each.result))
        };
        let mut definitions: Vec<String> = constants.iter().zip(values).map(define).collect();
        definitions.extend(self.function_definitions(stack, &functions)?);
        Ok(definitions)
    }

    fn function_definitions(
        &self,
        stack: &Stack,
        declared: &[Signature],
    ) -> Result<Vec<String>, String> {
        // The reader keeps only the functions that are called, so each is called on some value.
        let any = fresh_name(stack, "any");
        let call = |each: &Signature| {
            let args: Vec<_> =
                each.params.iter().map(|sort| format!("(as {any} {sort})")).collect();
            format!("((as {} {}) {})", each.name, each.result, args.join(" "))
        };
        let calls: Vec<String> = declared.iter().map(call).collect();
        let preamble = format!("(declare-const {any} (par (a) a))");
        let Probe { program, terms } = Probe::read(stack, &preamble, &calls)?;
        let mut wanted: Vec<FunId> = terms.iter().filter_map(|&t| program.as_call(t)).collect();
        // Functions are numbered after those that they call.
        wanted.sort_unstable();
        let mut tables = Vec::new();
        let mut defined = Vec::new();
        for function in wanted {
            match self.function(&program, function) {
                Meaning::Table(table) => tables.push(show::table(&program, function, &table)?),
                Meaning::Defined(home, function) => defined.push((home, function)),
            }
        }
        tables.extend(show::definitions(&defined)?);
        Ok(tables)
    }
}

/// A symbol that the script has not declared. The standard reserves a leading dot for solvers.
fn fresh_name(stack: &Stack, stem: &str) -> String {
    let mut name = format!(".{stem}");
    while stack.knows(&name) {
        name.push('!');
    }
    name
}

impl Probe {
    /// Reads the terms as the leaves of a balanced tree, so that many of them do not nest deeply.
    fn read(stack: &Stack, preamble: &str, terms: &[impl AsRef<str>]) -> Result<Probe, String> {
        if terms.is_empty() {
            return Ok(Probe { program: Rc::new(Program::new()), terms: Vec::new() });
        }
        let (leaf, node) = (fresh_name(stack, "leaf"), fresh_name(stack, "node"));
        let mut level: Vec<String> =
            terms.iter().map(|term| format!("({leaf} {})", term.as_ref())).collect();
        while level.len() > 1 {
            let join = |pair: &[String]| match pair {
                [left, right] => format!("({node} {left} {right})"),
                _ => pair.concat(),
            };
            level = level.chunks(2).map(join).collect();
        }
        let question = format!(
            "(declare-fun {leaf} (par (a) ((a) Bool))) (declare-fun {node} (Bool Bool) Bool) \
             {preamble} (prove {})",
            level.concat()
        );
        let query = api::read("probe.smt2", stack.script(&question).as_bytes());
        let problem = query.map_err(|error| describe(&error))?.problems.pop();
        let probe = problem.and_then(|problem| Probe::leaves(problem, &node));
        let probe = probe.filter(|probe| probe.terms.len() == terms.len());
        probe.ok_or_else(|| "the terms cannot be evaluated".into())
    }

    fn leaves(problem: Problem, node: &str) -> Option<Probe> {
        let Problem { program, goals, .. } = problem;
        let mut terms = Vec::new();
        let mut waiting = vec![goals.last()?.statement.conclusion.left];
        while let Some(term) = waiting.pop() {
            let key = Key::of_function(&program, program.as_call(term)?)?;
            if key.name == node {
                waiting.extend(program.args(term).iter().rev());
            } else {
                terms.push(*program.args(term).first()?);
            }
        }
        Some(Probe { program: Rc::new(program), terms })
    }
}
