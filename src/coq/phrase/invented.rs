//! The recursive functions that the search invented: the library's where it has them, and else a
//! `Fixpoint` each.

use std::collections::BTreeSet;

use equicert_kernel::logic::{Body, FunId, Head, Op, Role, SortId, TermId};
use num_bigint::BigInt;

use super::naming::terms_of;
use super::text::{self, bare, call};
use super::tree::{Arguments, Builder, Tree, Variable};
use super::{LIST, NAT, Naming, Phrases, Written};

/// How an invented function is written.
#[derive(Clone, Debug)]
pub(super) struct Invented {
    pub form: Form,
    /// Whether it gives a `nat` in Coq, where the certificate has an integer.
    pub is_natural: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// It counts the successors of a `nat`.
    Identity,
    Length,
    Defined {
        name: String,
        type_variables: Vec<String>,
    },
}

impl Phrases<'_> {
    /// Decides how each function without a text is written. Those that do not recurse are left to
    /// be written out.
    pub(super) fn invent(&mut self, prefix: &str) {
        self.invented.clear();
        let mut taken = self.constants.clone();
        for group in self.recursive_groups() {
            if let [fun] = group[..]
                && let Some(form) = self.library_form(fun)
            {
                self.invented.insert(fun, Invented { form, is_natural: true });
                continue;
            }
            for &fun in &group {
                let function = &self.certificate[fun];
                let name = text::fresh(&format!("{prefix}{}", function.name), &mut taken);
                let form = Form::Defined { name, type_variables: Vec::new() };
                let is_natural = function.result == SortId::INT;
                self.invented.insert(fun, Invented { form, is_natural });
            }
            // The members are taken to be natural while their bodies are looked at.
            let is_natural = group
                .iter()
                .all(|&fun| self.invented_body(fun).is_ok_and(|(_, body)| self.is_natural(&body)));
            self.update(&group, |invented| invented.is_natural &= is_natural);
            let needed = self.type_variables_in(&self.fixpoint(&group).unwrap_or_default());
            self.update(&group, |invented| {
                if let Form::Defined { type_variables, .. } = &mut invented.form {
                    type_variables.clone_from(&needed);
                }
            });
        }
    }

    fn update(&mut self, group: &[FunId], change: impl Fn(&mut Invented)) {
        for fun in group {
            self.invented.entry(*fun).and_modify(&change);
        }
    }

    /// The functions without a text that call themselves, each group after those that it calls.
    fn recursive_groups(&self) -> Vec<Vec<FunId>> {
        let defined = self.certificate.function_groups().iter().cloned();
        let defined = defined.filter(|group| self.certificate[group[0]].role != Role::Unknown);
        let totals = self.certificate.totals().iter();
        let totals = totals.map(|total| total.members.iter().map(|it| it.function).collect());
        let mut groups: Vec<Vec<FunId>> = totals.chain(defined).collect();
        for group in &mut groups {
            group.retain(|&fun| self.symbol(&self.certificate[fun].name).is_err());
        }
        groups.retain(|group| {
            let bodies = group.iter().filter_map(|&fun| self.body(fun));
            let called = self.called(bodies.flat_map(|(_, body)| terms_of(body)).collect());
            group.iter().any(|fun| called.contains(fun))
        });
        groups
    }

    fn called(&self, mut pending: Vec<TermId>) -> BTreeSet<FunId> {
        let mut seen = BTreeSet::new();
        let mut called = BTreeSet::new();
        while let Some(id) = pending.pop() {
            let term = &self.certificate[id];
            if seen.insert(id) {
                pending.extend(&term.args);
            }
            if let Head::Call(fun) | Head::Partial(fun) = term.head {
                called.insert(fun);
            }
        }
        called
    }

    /// The library's function, if this one counts the nodes of a `nat` or of a `list`.
    fn library_form(&self, fun: FunId) -> Option<Form> {
        let certificate = self.certificate;
        let (&[param], Body::Match(subject, arms)) = self.body(fun)? else { return None };
        let [(_, Body::Leaf(base)), (fields, Body::Leaf(step))] = &arms[..] else { return None };
        let step = &certificate[*step];
        let rest = Head::Var(*fields.last()?);
        let is = |id: TermId, value: u8| certificate[id].head == Head::Int(BigInt::from(value));
        let recurses = |id: TermId| {
            let call = &certificate[id];
            call.head == Head::Call(fun) && certificate[call.args[0]].head == rest
        };
        let counts = certificate[*subject].head == Head::Var(param)
            && is(*base, 0)
            && step.head == Head::Op(Op::Add)
            && step.args.iter().any(|&arg| is(arg, 1))
            && step.args.iter().any(|&arg| recurses(arg));
        let sort = certificate[param].sort;
        if counts && self.is_library_sort(sort, NAT) {
            return Some(Form::Identity);
        }
        (counts && self.is_library_sort(sort, LIST)).then_some(Form::Length)
    }

    /// The head of a call, with its type arguments.
    pub(super) fn invented_head(&self, invented: &Invented) -> String {
        match &invented.form {
            Form::Identity => "(fun n : Datatypes.nat => n)".into(),
            Form::Length => "(@Datatypes.length _)".into(),
            Form::Defined { name, type_variables } if type_variables.is_empty() => name.clone(),
            Form::Defined { name, type_variables } => call(&format!("@{name}"), type_variables),
        }
    }

    /// A call with the type that the function has in Coq.
    pub(super) fn invented_call(&self, fun: FunId, args: &[Tree]) -> Written {
        let invented = &self.invented[&fun];
        if let (Form::Identity, [number]) = (&invented.form, args) {
            return self.value(number);
        }
        let args = args.iter().map(|arg| self.write(arg)).collect::<Written<Vec<_>>>()?;
        Ok(call(&self.invented_head(invented), &args))
    }

    /// A call with the type that the function has in the certificate.
    pub(super) fn invented_value(&self, fun: FunId, args: &[Tree]) -> Written {
        let text = self.invented_call(fun, args)?;
        Ok(if self.invented[&fun].is_natural { call("BinInt.Z.of_nat", &[text]) } else { text })
    }

    fn invented_body(&self, fun: FunId) -> Written<(Vec<Variable>, Tree)> {
        let (params, body) =
            self.body(fun).ok_or_else(|| self.lacking(&self.certificate[fun].name))?;
        let naming = Naming::default();
        let mut builder = Builder::new(self, &naming);
        let mut arguments = Arguments::new();
        let params = builder.bind(params, &terms_of(body), &mut arguments);
        Ok((params, builder.body(body, &arguments)?))
    }

    /// The sentence that defines a group. It is empty if the library has the group.
    fn fixpoint(&self, group: &[FunId]) -> Written {
        let mut members = Vec::new();
        for fun in group {
            let Invented { form, is_natural } = &self.invented[fun];
            let Form::Defined { name, type_variables } = form else { return Ok(String::new()) };
            let (params, body) = self.invented_body(*fun)?;
            let (result, body) = match is_natural {
                true => ("Datatypes.nat".to_owned(), self.natural(&body)?),
                false => (self.sort(body.sort)?, self.value(&body)?),
            };
            let types: String = type_variables.iter().map(|it| format!("({it} : Type) ")).collect();
            let params = self.binders(&params)?;
            members.push(format!(
                "{name} {types}{params} : {} :=\n  {}",
                bare(&result),
                bare(&body)
            ));
        }
        Ok(format!("Fixpoint {}.", members.join("\nwith ")))
    }

    /// The sentences that define the invented functions, each after those that it calls. One that
    /// cannot be written is left out, since a proof may do without it.
    pub(crate) fn definitions(&self) -> Written<Vec<String>> {
        let groups = self.recursive_groups();
        let sentences = groups.iter().filter_map(|group| self.fixpoint(group).ok());
        Ok(sentences.filter(|sentence| !sentence.is_empty()).collect())
    }
}
