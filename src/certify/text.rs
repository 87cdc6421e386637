//! The spelling of names, sorts and terms, and the table of shared terms.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbols::Symbols;

use crate::logic::{
    Equation, FunId, Head, Op, Origin, Program, Sort, SortId, Statement, Term, VarId,
};
use crate::proof::Fact;

/// A name as an atom.
pub(super) fn name(text: &str) -> String {
    escaped('$', text)
}

fn escaped(sigil: char, text: &str) -> String {
    let mut atom = String::from(sigil);
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"_-.+*/<>=!'".contains(&byte) {
            atom.push(char::from(byte));
        } else {
            let _ = write!(atom, "%{byte:02X}");
        }
    }
    atom
}

/// The first of `wanted`, `wanted_2` and so on that is not taken.
fn unique(taken: &mut FxHashSet<String>, wanted: &str) -> String {
    let mut candidate = wanted.to_owned();
    for count in 2.. {
        if taken.insert(candidate.clone()) {
            break;
        }
        candidate = format!("{wanted}_{count}");
    }
    candidate
}

pub(super) struct Text {
    pub goal_name: String,
    pub symbols: Symbols,
    pub facts: FxHashMap<Fact, String>,
    /// The lemmas that were found by generalization.
    pub generalizations: FxHashMap<Fact, Statement>,
    fact_names: FxHashSet<String>,
    functions: FxHashMap<FunId, String>,
    function_names: FxHashSet<String>,
    variables: FxHashMap<VarId, String>,
    namesakes: FxHashMap<String, usize>,
    variable_table: String,
    terms: FxHashMap<Term, usize>,
    term_table: String,
}

impl Text {
    pub(super) fn new(program: &Program, goal_name: &str) -> Text {
        let given = program
            .function_ids()
            .filter(|&fun| program[fun].origin != Origin::Synthesized)
            .map(|fun| &program[fun].name);
        let ctors = program
            .sort_ids()
            .flat_map(|sort| program.ctors_of(sort))
            .map(|&ctor| &program[ctor].name);
        Text {
            goal_name: name(goal_name),
            symbols: Symbols::default(),
            facts: FxHashMap::default(),
            generalizations: FxHashMap::default(),
            fact_names: [goal_name.to_owned()].into_iter().collect(),
            functions: FxHashMap::default(),
            function_names: given.chain(ctors).cloned().collect(),
            variables: FxHashMap::default(),
            namesakes: FxHashMap::default(),
            variable_table: String::new(),
            terms: FxHashMap::default(),
            term_table: String::new(),
        }
    }

    pub(super) fn name_fact(&mut self, fact: Fact, wanted: &str) -> String {
        let atom = name(&unique(&mut self.fact_names, wanted));
        self.facts.insert(fact, atom.clone());
        atom
    }

    pub(super) fn function(&mut self, program: &Program, fun: FunId) -> &str {
        self.functions.entry(fun).or_insert_with(|| {
            self.symbols.functions.push(fun);
            match program[fun].origin {
                Origin::Synthesized => name(&unique(&mut self.function_names, &program[fun].name)),
                _ => name(&program[fun].name),
            }
        })
    }

    pub(super) fn sort(&mut self, program: &Program, sort: SortId) -> String {
        self.symbols.note_sort(sort);
        match &program[sort] {
            Sort::Int => "Int".into(),
            _ if sort == SortId::BOOL => "Bool".into(),
            Sort::Data { name: text, .. } | Sort::Unknown { name: text } => name(text),
            Sort::Function { .. } => {
                format!("(-> {})", self.sorts(program, &program.parts_of(sort)))
            }
        }
    }

    pub(super) fn sorts(&mut self, program: &Program, sorts: &[SortId]) -> String {
        sorts.iter().map(|&sort| self.sort(program, sort)).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn variable(&mut self, program: &Program, var: VarId) -> String {
        if let Some(atom) = self.variables.get(&var) {
            return atom.clone();
        }
        let mut atom = escaped('?', &program[var].name);
        let count = self.namesakes.entry(atom.clone()).or_default();
        *count += 1;
        if *count > 1 {
            let _ = write!(atom, "#{count}");
        }
        let sort = self.sort(program, program[var].sort);
        let _ = write!(self.variable_table, " ({atom} {sort})");
        self.variables.insert(var, atom.clone());
        atom
    }

    pub(super) fn variable_list(&mut self, program: &Program, vars: &[VarId]) -> String {
        format!(
            "({})",
            vars.iter().map(|&var| self.variable(program, var)).collect::<Vec<_>>().join(" ")
        )
    }

    /// An atom for the term: itself if it has no arguments, and otherwise its place in the table.
    pub(super) fn term(&mut self, program: &Program, term: Term) -> String {
        if let Some(index) = self.terms.get(&term) {
            return index.to_string();
        }
        let head = match program.head(term) {
            Head::Var(var) => return self.variable(program, var),
            Head::Int(_) => {
                return program.as_int(term).map_or_else(String::new, |value| format!("#{value}"));
            }
            Head::Ctor(ctor) if term.as_bool().is_some() => program[ctor].name.clone(),
            Head::Ctor(ctor) => {
                self.symbols.note_sort(program[ctor].sort);
                name(&program[ctor].name)
            }
            Head::Call(fun) => self.function(program, fun).to_owned(),
            Head::Partial(fun) => format!("partial {}", self.function(program, fun)),
            Head::Op(op) => operator(op).into(),
        };
        if program.args(term).is_empty() && !matches!(program.head(term), Head::Partial(_)) {
            return head;
        }
        let args = self.terms_of(program, program.args(term));
        let index = self.terms.len();
        let _ = write!(
            self.term_table,
            "{}({head}{args})",
            if index.is_multiple_of(6) { "\n  " } else { " " }
        );
        self.terms.insert(term, index);
        index.to_string()
    }

    /// The terms, each after a space.
    pub(super) fn terms_of(&mut self, program: &Program, terms: &[Term]) -> String {
        terms.iter().fold(String::new(), |text, &term| text + " " + &self.term(program, term))
    }

    pub(super) fn statement(&mut self, program: &Program, statement: &Statement) -> String {
        let mut text = format!("(forall {}", self.variable_list(program, &statement.vars));
        for equation in statement.premises.iter().chain([&statement.conclusion]) {
            let _ = write!(text, " (={})", self.sides(program, *equation));
        }
        text + ")"
    }

    pub(super) fn sides(&mut self, program: &Program, equation: Equation) -> String {
        self.terms_of(program, &equation.sides())
    }

    /// The whole certificate: what `items` mentions, declared in front of them.
    pub(super) fn finish(mut self, program: &Program, items: &str) -> String {
        let (signatures, definitions) = self.function_items(program);
        let sorts = self.sort_items(program);
        let Text { variable_table, term_table, .. } = self;
        format!(
            "(equicert 1\n{sorts}{signatures} (variables{variable_table})\n (terms{term_table})\n{definitions}{items})\n"
        )
    }
}

fn operator(op: Op) -> &'static str {
    match op {
        Op::Add => "add",
        Op::Sub => "sub",
        Op::Neg => "neg",
        Op::Mul => "mul",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Le => "le",
        Op::Lt => "lt",
        Op::Eq => "eq",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Apply => "apply",
    }
}
