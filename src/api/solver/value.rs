//! The values of a model, in a form that belongs to no one program.

use std::rc::Rc;

use dashu_int::IBig;
use equicert_kernel::Certificate;
use equicert_kernel::logic as kernel;

use crate::logic::{FunId, Program, Sort, SortId};

#[derive(Clone)]
pub(super) enum Value {
    Int(IBig),
    /// A value of a datatype, or an element of a declared sort.
    Data {
        /// The position of its constructor, or the number of the element.
        rank: usize,
        fields: Rc<[Value]>,
        /// Its number of nodes as a tree.
        size: usize,
    },
    Table(Rc<Table>),
    /// A function of a program, with its first arguments.
    Closure(Rc<Program>, FunId, Rc<[Value]>),
}

/// A function that has one result at all but finitely many arguments.
pub(super) struct Table {
    pub rows: Vec<Row>,
    pub default: Value,
}

pub(super) struct Row {
    pub args: Vec<Value>,
    pub result: Value,
}

/// Functions are never compared: the reader refuses that.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Data { rank: a, fields: xs, .. }, Value::Data { rank: b, fields: ys, .. }) => {
                a == b && xs == ys
            }
            _ => false,
        }
    }
}

impl Value {
    pub(super) fn data(rank: usize, fields: Vec<Value>) -> Value {
        let size = fields.iter().map(Value::size).fold(1, usize::saturating_add);
        Value::Data { rank, fields: fields.into(), size }
    }

    /// `true` is the first constructor of `Bool`.
    pub(super) fn from_bool(truth: bool) -> Value {
        Value::data(usize::from(!truth), Vec::new())
    }

    pub(super) fn is_true(&self) -> bool {
        matches!(self, Value::Data { rank: 0, .. })
    }

    /// About how many machine words it takes to write out.
    pub(super) fn size(&self) -> usize {
        match self {
            Value::Int(number) => {
                let (_sign, words) = number.as_sign_words();
                1 + words.len()
            }
            Value::Data { size, .. } => *size,
            Value::Table(_) | Value::Closure(..) => 1,
        }
    }

    /// The value of whatever a refutation does not depend on.
    pub(super) fn default_of(program: &Program, sort: SortId) -> Value {
        match (&program[sort], program.shallowest_ctor(sort)) {
            (Sort::Int, _) => Value::Int(IBig::ZERO),
            (Sort::Function { result, .. }, _) => {
                Value::Table(Rc::new(Table::constant(Value::default_of(program, *result))))
            }
            (_, Some(ctor)) => {
                let fields = program[ctor].fields.iter().map(|&f| Value::default_of(program, f));
                Value::data(program.ctor_rank(ctor), fields.collect())
            }
            (_, None) => Value::data(0, Vec::new()),
        }
    }

    /// The value that a literal of a refutation stands for.
    pub(super) fn of_literal(certificate: &Certificate, term: kernel::TermId) -> Option<Value> {
        let kernel::Term { head, args, sort } = &certificate[term];
        match (head, &certificate[*sort]) {
            (kernel::Head::Int(number), _) => number.to_string().parse().ok().map(Value::Int),
            (kernel::Head::Ctor(ctor), kernel::Sort::Data { ctors, .. }) => {
                let rank = ctors.iter().position(|other| other == ctor)?;
                let fields = args.iter().map(|&arg| Value::of_literal(certificate, arg));
                Some(Value::data(rank, fields.collect::<Option<_>>()?))
            }
            (kernel::Head::Partial(function), _) if args.is_empty() => {
                Some(Value::Table(Rc::new(Table::of_function(certificate, *function)?)))
            }
            _ => None,
        }
    }
}

impl Table {
    pub(super) fn constant(default: Value) -> Table {
        Table { rows: Vec::new(), default }
    }

    pub(super) fn at(&self, args: &[Value]) -> Value {
        let row = self.rows.iter().find(|row| row.args == args);
        row.map_or(&self.default, |row| &row.result).clone()
    }

    /// The table of a function that a refutation has defined by a chain of `ite`.
    pub(super) fn of_function(certificate: &Certificate, function: kernel::FunId) -> Option<Table> {
        let definition = certificate[function].definition.as_ref()?;
        let kernel::Body::Leaf(mut rest) = definition.body else { return None };
        let mut rows = Vec::new();
        while let Some(&[test, result, otherwise]) = operands(certificate, rest, kernel::Op::Ite) {
            let argument = |&param: &kernel::VarId| tested_value(certificate, test, param);
            let args = definition.params.iter().map(argument).collect::<Option<_>>()?;
            rows.push(Row { args, result: Value::of_literal(certificate, result)? });
            rest = otherwise;
        }
        Some(Table { rows, default: Value::of_literal(certificate, rest)? })
    }
}

fn operands(
    certificate: &Certificate,
    term: kernel::TermId,
    op: kernel::Op,
) -> Option<&[kernel::TermId]> {
    (certificate[term].head == kernel::Head::Op(op)).then_some(&certificate[term].args)
}

/// The value that a conjunction of equations demands of a parameter.
fn tested_value(
    certificate: &Certificate,
    test: kernel::TermId,
    param: kernel::VarId,
) -> Option<Value> {
    if let Some(parts) = operands(certificate, test, kernel::Op::And) {
        return parts.iter().find_map(|&part| tested_value(certificate, part, param));
    }
    match operands(certificate, test, kernel::Op::Eq)? {
        &[left, right] if certificate[left].head == kernel::Head::Var(param) => {
            Value::of_literal(certificate, right)
        }
        _ => None,
    }
}
