//! `(! term :named name)` defines the name, for the rest of the script to use.

use rustc_hash::FxHashSet;

use super::sexp::Sexp;
use super::term::{case_parts, term};
use crate::read::error::Result;
use crate::read::limits;
use crate::read::surface::{Function, Item, Kind};

/// The definitions that the labels in a command make, inner ones first.
pub(super) fn definitions<'a>(command: &Sexp<'a>, work: &mut usize) -> Result<Vec<Item<'a>>> {
    let mut finder = Finder { binders: Vec::new(), found: Vec::new(), work };
    finder.visit(command)?;
    Ok(finder.found)
}

struct Finder<'s, 'a> {
    /// The lists that bind variables around the place in hand.
    binders: Vec<&'s Sexp<'a>>,
    found: Vec<Item<'a>>,
    work: &'s mut usize,
}

impl<'s, 'a> Finder<'s, 'a> {
    fn visit(&mut self, sexp: &'s Sexp<'a>) -> Result<()> {
        let outer = self.binders.len();
        match sexp.headed() {
            Some(("let" | "forall" | "exists" | "lambda", [binders, body])) => {
                self.visit(binders)?;
                self.binders.push(binders);
                self.visit(body)?;
            }
            Some(("match", [subject, cases @ ..])) => {
                self.visit(subject)?;
                let cases = cases.iter().flat_map(|list| [list].into_iter().chain(list.items()));
                self.binders.extend(cases.filter_map(|case| Some(case_parts(case).ok()?[0])));
                sexp.items()[2..].iter().try_for_each(|case| self.visit(case))?;
            }
            Some((word, [head @ .., body])) if word.starts_with("define-fun") => {
                self.binders.extend(head.iter().filter(|part| !part.items().is_empty()));
                self.visit(body)?;
            }
            Some(("!", [inner, attributes @ ..])) => {
                self.visit(inner)?;
                for pair in attributes.windows(2).filter(|pair| pair[0].word() == Some(":named")) {
                    self.define(&pair[1], inner)?;
                }
            }
            _ => sexp.items().iter().try_for_each(|item| self.visit(item))?,
        }
        self.binders.truncate(outer);
        Ok(())
    }

    fn define(&mut self, name: &Sexp<'a>, named: &Sexp<'a>) -> Result<()> {
        let mut bound = Vec::new();
        let mut mentioned = Vec::new();
        self.binders.iter().for_each(|binders| symbols(binders, &mut bound));
        symbols(named, &mut mentioned);
        limits::spend(self.work, bound.len() + mentioned.len(), named.at)?;
        // The standard wants the term closed. Out of its binders it would mean something else.
        let bound: FxHashSet<_> = bound.into_iter().collect();
        let mut body = term(named)?;
        let mut is_open = false;
        body.free_names(&mut Vec::new(), &mut |name| is_open |= bound.contains(name));
        if is_open {
            body.kind = Kind::Unsupported("a `:named` term under a binder".into());
        }
        let type_params = Vec::new();
        let params = Vec::new();
        let name = name.name()?;
        let body = Some(body);
        self.found.push(Item::Function(Function { name, type_params, params, result: None, body }));
        Ok(())
    }
}

fn symbols<'a>(sexp: &Sexp<'a>, found: &mut Vec<&'a str>) {
    match sexp.items() {
        [] => found.extend(sexp.symbol()),
        items => items.iter().for_each(|item| symbols(item, found)),
    }
}
