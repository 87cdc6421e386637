//! Sorts, values and definitions of a model in SMT-LIB's syntax. Nothing is ever cut short.

use std::rc::Rc;

use dashu_int::IBig;

use super::response::list;
use super::syntax::{self, quoted};
use super::value::{Table, Value};
use crate::logic::{
    Body, CtorId, FunId, FunSpelling, Program, Sort, SortId, SortSpelling, Subst, Syntax, Term,
    VarId,
};
use crate::print;

type Shown = Result<String, String>;

/// `(head args)`, or the head alone.
fn application(head: String, args: Vec<String>) -> String {
    if args.is_empty() { head } else { list([head].into_iter().chain(args)) }
}

pub(super) fn sort(program: &Program, id: SortId) -> String {
    let all = |sorts: &[SortId]| sorts.iter().map(|&each| sort(program, each)).collect();
    match (&program[id], program.spellings.sorts.get(&id)) {
        (Sort::Function { params, result }, _) => {
            application("->".into(), all(&[params, &[*result][..]].concat()))
        }
        (_, Some(SortSpelling::Applied(name, args))) => application(quoted(name), all(args)),
        _ => quoted(program.sort_name(id)),
    }
}

fn ctor_name(program: &Program, ctor: CtorId) -> String {
    let written = program.spellings.ctors.get(&ctor);
    quoted(written.map_or(&program[ctor].name, |written| &written.name))
}

fn function_name(program: &Program, function: FunId) -> String {
    match program.spellings.functions.get(&function) {
        Some(FunSpelling::Named(written)) => quoted(&written.name),
        _ => quoted(&program[function].name),
    }
}

/// Whether the sorts of a constructor's fields leave a type parameter of its own sort open.
fn is_ambiguous(program: &Program, ctor: CtorId) -> bool {
    let written = program.spellings.ctors.get(&ctor);
    written.and_then(|written| written.mentions.split_last()).is_some_and(|(result, fields)| {
        fields.iter().fold(*result, |open, field| open & !field) != 0
    })
}

pub(super) fn value(program: &Program, id: SortId, shown: &Value) -> Shown {
    match (shown, &program[id]) {
        (Value::Int(number), _) if *number < IBig::ZERO => Ok(format!("(- {})", -number)),
        (Value::Int(number), _) => Ok(number.to_string()),
        (Value::Data { rank, fields, .. }, _) => {
            let Some(&ctor) = program.ctors_of(id).get(*rank) else {
                let element = quoted(&format!("@{}_{rank}", program.sort_name(id)));
                return Ok(format!("(as {element} {})", sort(program, id)));
            };
            let mut head = ctor_name(program, ctor);
            if is_ambiguous(program, ctor) {
                head = format!("(as {head} {})", sort(program, id));
            }
            let fields = program[ctor].fields.iter().zip(fields.iter());
            let fields = fields.map(|(&sort, field)| value(program, sort, field));
            Ok(application(head, fields.collect::<Result<_, _>>()?))
        }
        (Value::Table(table), Sort::Function { params, result }) => {
            let body = table_body(program, params, *result, table)?;
            Ok(format!("(lambda {} {body})", binders(program, params)))
        }
        _ => Err("a value that holds a defined function cannot be shown".into()),
    }
}

fn parameter(position: usize) -> String {
    format!("x!{position}")
}

fn binders(program: &Program, sorts: &[SortId]) -> String {
    list(sorts.iter().enumerate().map(|(at, &id)| list([parameter(at), sort(program, id)])))
}

/// `name (parameters) sort`
fn heading(program: &Program, function: FunId) -> String {
    let params = binders(program, &program[function].params);
    let result = sort(program, program[function].result);
    format!("{} {params} {result}", function_name(program, function))
}

fn table_body(program: &Program, params: &[SortId], result: SortId, table: &Table) -> Shown {
    let mut text = String::new();
    for row in &table.rows {
        let mut tests = Vec::new();
        for (at, (&sort, arg)) in params.iter().zip(&row.args).enumerate() {
            tests.push(format!("(= {} {})", parameter(at), value(program, sort, arg)?));
        }
        let test = if tests.len() == 1 { tests.concat() } else { application("and".into(), tests) };
        text += &format!("(ite {test} {} ", value(program, result, &row.result)?);
    }
    Ok(text + &value(program, result, &table.default)? + &")".repeat(table.rows.len()))
}

pub(super) fn table(program: &Program, function: FunId, table: &Table) -> Shown {
    let body = table_body(program, &program[function].params, program[function].result, table)?;
    Ok(format!("(define-fun {} {body})", heading(program, function)))
}

/// The commands that define these functions, which come after their callees unless they are mutual.
pub(super) fn definitions(functions: &[(Rc<Program>, FunId)]) -> Result<Vec<String>, String> {
    let mut names = Vec::new();
    let mut headings = Vec::new();
    let mut bodies = Vec::new();
    for (program, function) in functions {
        names.push(function_name(program, *function));
        headings.push(heading(program, *function));
        bodies.push(BodyPrinter::print(program, *function)?);
    }
    let last_callee = |body: &str| {
        syntax::tokens(body).filter_map(|token| names.iter().position(|name| name == token)).max()
    };
    let mut commands = Vec::new();
    let mut first = 0;
    let mut last = 0;
    for (at, body) in bodies.iter().enumerate() {
        let callee = last_callee(body);
        last = last.max(at).max(callee.unwrap_or(0));
        if at < last {
            continue;
        }
        commands.push(if first < last {
            let headings = headings[first..=last].iter().map(|heading| format!("({heading})"));
            format!("(define-funs-rec {} {})", list(headings), list(bodies[first..=last].to_vec()))
        } else if callee == Some(at) {
            format!("(define-fun-rec {} {body})", headings[at])
        } else {
            format!("(define-fun {} {body})", headings[at])
        });
        first = at + 1;
    }
    Ok(commands)
}

/// Prints a decision tree, with its variables renamed so that no two share a name.
struct BodyPrinter {
    program: Program,
    variables: Vec<VarId>,
    renamed: Vec<Term>,
}

impl BodyPrinter {
    fn print(program: &Program, function: FunId) -> Shown {
        let definition = program[function].definition.as_ref().ok_or("no definition")?;
        let mut printer =
            BodyPrinter { program: program.clone(), variables: Vec::new(), renamed: Vec::new() };
        printer.bind(&definition.params);
        printer.body(&definition.body)
    }

    fn bind(&mut self, variables: &[VarId]) -> Vec<String> {
        let mut names = Vec::new();
        for &var in variables {
            let name = parameter(self.variables.len());
            let renamed = self.program.add_variable(name.clone(), self.program[var].sort);
            self.variables.push(var);
            self.renamed.push(self.program.var(renamed));
            names.push(name);
        }
        names
    }

    fn body(&mut self, body: &Body) -> Shown {
        let (subject, arms) = match body {
            Body::Leaf(term) => return self.term(*term),
            Body::Match(subject, arms) => (*subject, arms),
        };
        let sort = self.program.sort(subject);
        let subject = self.term(subject)?;
        if let (SortId::BOOL, [(_, yes), (_, no)]) = (sort, &arms[..]) {
            return Ok(format!("(ite {subject} {} {})", self.body(yes)?, self.body(no)?));
        }
        let outer = self.variables.len();
        let mut cases = Vec::new();
        for (ctor, (fields, arm)) in self.program.ctors_of(sort).to_vec().into_iter().zip(arms) {
            let pattern = application(ctor_name(&self.program, ctor), self.bind(fields));
            cases.push(list([pattern, self.body(arm)?]));
            self.variables.truncate(outer);
            self.renamed.truncate(outer);
        }
        Ok(format!("(match {subject} {})", list(cases)))
    }

    fn term(&mut self, term: Term) -> Shown {
        let term = self.program.substitute(term, &Subst::zip(&self.variables, &self.renamed));
        let text = print::term(&self.program, Syntax::SmtLib, term);
        if text.ends_with("...") || syntax::tokens(&text).any(|token| token == "...") {
            return Err("a definition of the model is too large to show".into());
        }
        Ok(text)
    }
}
