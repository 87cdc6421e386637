//! The values of a refutation as Gallina that names no type, since Coq knows which it expects.

use std::collections::BTreeMap;

use equicert_kernel::Certificate;
use equicert_kernel::logic::{Body, CtorId, FunId, Head, Op, Sort, SortId, TermId};

use super::super::{numbers, text, values};

/// A constructor of Coq.
pub(super) struct Constructor {
    pub name: String,
    /// How many parameters its type has.
    pub params: usize,
}

/// A value of a refutation: a closed term, or a function that it defines by a table.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Term(TermId),
    Table(FunId),
}

/// The texts that a value may have in Coq: with each `Bool` as a `bool`, and as a `Prop`.
pub(super) fn spellings(
    certificate: &Certificate,
    constructors: &BTreeMap<CtorId, Constructor>,
    value: Value,
) -> Vec<String> {
    let speller = Speller { certificate, constructors };
    let spell = |is_logical| match value {
        Value::Term(term) => speller.term(term, is_logical),
        Value::Table(fun) => speller.table(fun, is_logical),
    };
    let mut texts: Vec<String> = [false, true].into_iter().filter_map(spell).collect();
    texts.dedup();
    texts
}

struct Speller<'a> {
    certificate: &'a Certificate,
    constructors: &'a BTreeMap<CtorId, Constructor>,
}

impl Speller<'_> {
    /// A value. Unless it holds a function or is logical, this is also a pattern.
    fn term(&self, id: TermId, is_logical: bool) -> Option<String> {
        let term = &self.certificate[id];
        match (&term.head, &self.certificate[term.sort]) {
            (Head::Int(value), _) => Some(numbers::integer(value)),
            (&Head::Partial(fun), _) => self.table(fun, is_logical),
            (&Head::Ctor(ctor), _) if term.sort == SortId::BOOL => Some(match ctor {
                CtorId::TRUE if is_logical => "Logic.True".into(),
                _ if is_logical => "Logic.False".into(),
                _ => values::boolean(ctor == CtorId::TRUE).into(),
            }),
            // Every type variable becomes `nat`.
            (Head::Ctor(ctor), Sort::Data { ctors, chosen: true, .. }) => {
                Some(format!("{}%nat", ctors.iter().position(|other| other == ctor)?))
            }
            (Head::Ctor(ctor), _) => {
                let Constructor { name, params } = self.constructors.get(ctor)?;
                let fields = term.args.iter().map(|&field| self.term(field, is_logical));
                Some(text::construct(name, *params, &fields.collect::<Option<Vec<_>>>()?))
            }
            _ => None,
        }
    }

    /// A function whose body is a chain of `ite`s that compare its parameters with values.
    fn table(&self, fun: FunId, is_logical: bool) -> Option<String> {
        let definition = self.certificate[fun].definition.as_ref()?;
        let Body::Leaf(mut rest) = definition.body else { return None };
        let mut arms = String::new();
        while let (Head::Op(Op::Ite), &[test, result, otherwise]) =
            (&self.certificate[rest].head, &self.certificate[rest].args[..])
        {
            let patterns = self.patterns(test)?.join(", ");
            arms += &format!("| {patterns} => {} ", self.term(result, is_logical)?);
            rest = otherwise;
        }
        let default = self.term(rest, is_logical)?;
        let params: Vec<String> =
            (1..=definition.params.len()).map(|at| format!("x{at}")).collect();
        let blanks = vec!["_"; params.len()];
        Some(match (params.is_empty(), arms.is_empty()) {
            (true, _) => default,
            (false, true) => format!("(fun {} => {default})", blanks.join(" ")),
            (false, false) => format!(
                "(fun {} => match {} with {arms}| {} => {default} end)",
                params.join(" "),
                params.join(", "),
                blanks.join(", ")
            ),
        })
    }

    /// The values in a conjunction of equalities, one for each parameter.
    fn patterns(&self, test: TermId) -> Option<Vec<String>> {
        let test = &self.certificate[test];
        match (&test.head, &test.args[..]) {
            (Head::Op(Op::Eq), &[_, value]) => Some(vec![self.term(value, false)?]),
            (Head::Op(Op::And), &[left, right]) => {
                Some([self.patterns(left)?, self.patterns(right)?].concat())
            }
            _ => None,
        }
    }
}
