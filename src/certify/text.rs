//! The spelling of sorts, terms and statements, and the tables of variables and shared terms.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::atom;
use super::symbols::{FunctionItems, Symbols};
use crate::logic::{Equation, FunId, Head, Origin, Program, Sort, SortId, Statement, Term, VarId};
use crate::proof::Fact;

/// How many entries of the term table stand on one line.
const TERMS_PER_LINE: usize = 6;

/// Spells the parts of one certificate, and remembers what it must declare for them.
pub(super) struct Text {
    /// The atom of the theorem or refutation.
    pub goal_name: String,
    pub symbols: Symbols,
    /// The lemmas that were found by generalization.
    pub generalizations: FxHashMap<Fact, Statement>,
    /// The terms that have been spelled, since this was last emptied.
    pub spelled: Vec<Term>,
    /// Whether there is an item that version 1 of the format lacks.
    pub has_justifications: bool,
    /// The atom of each lemma and assumption.
    facts: FxHashMap<Fact, String>,
    /// The names that are taken among the facts and the goal.
    fact_names: FxHashSet<String>,
    /// The atom of each function.
    functions: FxHashMap<FunId, String>,
    /// The names that are taken among the functions and constructors.
    function_names: FxHashSet<String>,
    /// The atom of each variable.
    variables: FxHashMap<VarId, String>,
    /// How many variables have each name.
    namesakes: FxHashMap<String, usize>,
    variable_table: String,
    /// The place of each term in the table.
    terms: FxHashMap<Term, usize>,
    term_table: String,
}

/// How long the term table was at some time.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    terms: usize,
    bytes: usize,
    spelled: usize,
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
            goal_name: atom::name(goal_name),
            symbols: Symbols::default(),
            spelled: Vec::new(),
            has_justifications: false,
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

    pub(super) fn mark(&self) -> Mark {
        Mark { terms: self.terms.len(), bytes: self.term_table.len(), spelled: self.spelled.len() }
    }

    /// Forgets the terms that were spelled since the mark.
    pub(super) fn rewind(&mut self, mark: Mark) {
        self.terms.retain(|_, index| *index < mark.terms);
        self.term_table.truncate(mark.bytes);
        self.spelled.truncate(mark.spelled);
    }

    /// Gives a lemma or an assumption a name that is not taken.
    pub(super) fn name_fact(&mut self, fact: Fact, wanted: &str) {
        let atom = atom::name(&unique(&mut self.fact_names, wanted));
        self.facts.insert(fact, atom);
    }

    /// The atom of a fact. Facts are named before they are cited; if one were not, the kernel
    /// would refuse the empty atom.
    pub(super) fn fact(&self, fact: Fact) -> &str {
        self.facts.get(&fact).map_or("", String::as_str)
    }

    /// The atom of a function. Only a synthesized one may be renamed, since hashes cover names.
    pub(super) fn function(&mut self, program: &Program, fun: FunId) -> &str {
        self.functions.entry(fun).or_insert_with(|| {
            self.symbols.functions.push(fun);
            match program[fun].origin {
                Origin::Synthesized => {
                    atom::name(&unique(&mut self.function_names, &program[fun].name))
                }
                _ => atom::name(&program[fun].name),
            }
        })
    }

    pub(super) fn sort(&mut self, program: &Program, sort: SortId) -> String {
        self.symbols.note_sort(sort);
        match &program[sort] {
            Sort::Int => "Int".into(),
            _ if sort == SortId::BOOL => "Bool".into(),
            Sort::Data { name, .. } | Sort::Unknown { name } => atom::name(name),
            Sort::Function { .. } => {
                format!("(-> {})", self.sorts(program, &program.parts_of(sort)))
            }
        }
    }

    /// The sorts, with spaces between them.
    pub(super) fn sorts(&mut self, program: &Program, sorts: &[SortId]) -> String {
        sorts.iter().map(|&sort| self.sort(program, sort)).collect::<Vec<_>>().join(" ")
    }

    /// The atom of a variable, which enters the table on its first mention.
    pub(super) fn variable(&mut self, program: &Program, var: VarId) -> String {
        if let Some(atom) = self.variables.get(&var) {
            return atom.clone();
        }
        let mut atom = atom::variable(&program[var].name);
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

    /// The variables, in parentheses.
    pub(super) fn variable_list(&mut self, program: &Program, vars: &[VarId]) -> String {
        let atoms: Vec<String> = vars.iter().map(|&var| self.variable(program, var)).collect();
        format!("({})", atoms.join(" "))
    }

    /// An atom for the term: itself if it has no arguments, and otherwise its place in the table.
    pub(super) fn term(&mut self, program: &Program, term: Term) -> String {
        self.spelled.push(term);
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
                atom::name(&program[ctor].name)
            }
            Head::Call(fun) => self.function(program, fun).to_owned(),
            Head::Partial(fun) => format!("partial {}", self.function(program, fun)),
            Head::Op(op) => atom::operator(op).into(),
        };
        if program.args(term).is_empty() && !matches!(program.head(term), Head::Partial(_)) {
            return head;
        }
        // The arguments enter the table first, since an entry may only refer to earlier ones.
        let args = self.terms_of(program, program.args(term));
        let index = self.terms.len();
        let gap = if index.is_multiple_of(TERMS_PER_LINE) { "\n  " } else { " " };
        let _ = write!(self.term_table, "{gap}({head}{args})");
        self.terms.insert(term, index);
        index.to_string()
    }

    /// The terms, each after a space.
    pub(super) fn terms_of(&mut self, program: &Program, terms: &[Term]) -> String {
        let mut text = String::new();
        for &term in terms {
            text.push(' ');
            text += &self.term(program, term);
        }
        text
    }

    /// The terms, in parentheses.
    pub(super) fn term_list(&mut self, program: &Program, terms: &[Term]) -> String {
        format!("({})", self.terms_of(program, terms).trim_start())
    }

    pub(super) fn statement(&mut self, program: &Program, statement: &Statement) -> String {
        let mut text = format!("(forall {}", self.variable_list(program, &statement.vars));
        for equation in statement.premises.iter().chain([&statement.conclusion]) {
            let _ = write!(text, " (={})", self.sides(program, *equation));
        }
        text + ")"
    }

    /// Both sides, each after a space.
    pub(super) fn sides(&mut self, program: &Program, equation: Equation) -> String {
        self.terms_of(program, &equation.sides())
    }

    /// The whole certificate: what `items` mentions, declared in front of them.
    pub(super) fn finish(mut self, program: &Program, items: &str) -> String {
        // Functions mention further sorts, variables and terms, so they are spelled first.
        let FunctionItems { signatures, definitions } = self.function_items(program);
        let sorts = self.sort_items(program);
        let version = if self.has_justifications { 2 } else { 1 };
        let Text { variable_table, term_table, .. } = self;
        format!(
            "(equicert {version}\n{sorts}{signatures} (variables{variable_table})\n \
             (terms{term_table})\n{definitions}{items})\n"
        )
    }
}

/// The first of `wanted`, `wanted_2` and so on that is not taken. It is taken afterwards.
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
