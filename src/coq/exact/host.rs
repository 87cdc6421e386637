//! Tells the exporter what the user's file has, and how it writes it.

use std::collections::BTreeSet;

use equicert_export::CoqHost;
use equicert_kernel::Certificate;
use equicert_kernel::logic::Sort;

use crate::coq::dictionary::Dictionary;
use crate::coq::gallina::syntax::Sequent;
use crate::coq::session::{Session, SessionError};

pub(super) fn describe(
    session: &mut Session,
    certificate: &Certificate,
    dictionary: &Dictionary,
    sequent: &Sequent,
    theorem: &str,
) -> Result<CoqHost, SessionError> {
    let mut host = CoqHost::new(theorem);
    for name in &dictionary.type_variables {
        host.type_variable(name);
    }
    for binder in &sequent.context {
        host.reserve(&binder.name);
    }
    for (name, text) in &dictionary.sorts {
        host.sort(name, text);
    }
    for (sort, test) in &dictionary.equality_tests {
        host.equality_test(sort, test);
    }
    for (name, arity) in symbols(certificate) {
        let Some(symbol) = dictionary.symbols.get(name) else { continue };
        host.symbol(name, &symbol.text);
        if let Some(notation) = notation(session, dictionary, &symbol.text, arity)? {
            host.notation(name, &notation);
        }
    }
    let setting = session.run("Test Implicit Arguments.")?.accepted().unwrap_or_default();
    if !setting.ends_with("off") {
        host.set_implicit_arguments();
    }
    if session.run("Check (Z.add 1%Z : Z -> BinNums.Z).")?.is_accepted() {
        host.set_integers();
    }
    Ok(host)
}

/// The constructors and functions, each with the number of its arguments.
fn symbols(certificate: &Certificate) -> BTreeSet<(&str, usize)> {
    let mut symbols = BTreeSet::new();
    for &sort in certificate.sort_groups().iter().flatten() {
        if let Sort::Data { ctors, .. } = &certificate[sort] {
            let ctors = ctors.iter().map(|&ctor| &certificate[ctor]);
            symbols.extend(ctors.map(|ctor| (ctor.name.as_str(), ctor.fields.len())));
        }
    }
    let functions = certificate.function_groups().iter().flatten().map(|&id| &certificate[id]);
    symbols.extend(functions.map(|function| (function.name.as_str(), function.params.len())));
    symbols
}

/// How Coq prints a symbol that is applied to placeholders.
fn notation(
    session: &mut Session,
    dictionary: &Dictionary,
    symbol: &str,
    arity: usize,
) -> Result<Option<String>, SessionError> {
    let types: String =
        dictionary.type_variables.iter().map(|name| format!("({name} : Type) ")).collect();
    let arguments = (0..arity).map(CoqHost::placeholder).collect::<Vec<_>>().join(" ");
    let query = format!("Check (fun (_ : Type) {types}{arguments} => {symbol} {arguments}).");
    let printed = session.run(&query)?.accepted().unwrap_or_default();
    Ok(body_of(&printed))
}

/// The body in what `Check` prints for a function.
fn body_of(printed: &str) -> Option<String> {
    let (_, rest) = printed.split_once("=>").or_else(|| printed.split_once(','))?;
    let lines = rest.lines().take_while(|line| !line.trim_start().starts_with(": "));
    let body = lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    // A binder could capture a variable of an argument.
    (!body.is_empty() && !body.contains("=>")).then_some(body)
}
