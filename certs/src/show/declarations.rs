//! The declarations that give a verdict its meaning, written out whole.

use std::collections::HashSet;
use std::fmt;

use super::printable;
use super::printer::{Printed, Printer};
use crate::certificate::Certificate;
use crate::keyword::Keyword;
use crate::logic::{Body, CtorId, FunId, Head, Role, Sort, SortId, Statement, TermId};

/// The text of all the declarations together. Only very long names or lists come near it.
const MAX_BYTES: usize = 16 << 20;

/// A datatype, an unknown sort or function, or a definition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The name that it declares, made [`printable`].
    pub name: String,
    /// The function that it declares, unless it declares a sort.
    pub function: Option<FunId>,
    /// The whole of it, as lines of printable ASCII.
    pub text: String,
}

/// Its text, indented to follow a certificate's. Each line comes after a line break.
impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.lines().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl Certificate {
    /// All that the goal, its counterexample and the assumptions reach: the sorts and then the
    /// functions, each after those it mentions unless they are mutually recursive.
    ///
    /// Past 16 MiB in all, a text is cut off and ends in `...`.
    pub fn definitions(&self) -> Vec<Declaration> {
        let reached = Reached::of(self);
        let mut room = MAX_BYTES;
        let mut declarations = vec![];
        for &id in self.sort_groups.iter().flatten().filter(|id| reached.sorts.contains(id)) {
            let (Sort::Data { name, .. } | Sort::Unknown(name)) = &self[id] else { continue };
            let text = Printer::whole(self, &mut room, |printer| printer.declare_sort(id));
            declarations.push(Declaration { name: printable(name), function: None, text });
        }
        let functions = self.function_groups.iter().flatten();
        for &id in functions.filter(|id| reached.functions.contains(id)) {
            let text = Printer::whole(self, &mut room, |printer| printer.declare_function(id));
            let name = printable(&self[id].name);
            declarations.push(Declaration { name, function: Some(id), text });
        }
        declarations
    }
}

/// Something that is mentioned, and whose own mentions are still to be followed.
enum Mention<'a> {
    Statement(&'a Statement),
    Term(TermId),
    Function(FunId),
    Sort(SortId),
}

#[derive(Default)]
struct Reached {
    terms: HashSet<TermId>,
    functions: HashSet<FunId>,
    sorts: HashSet<SortId>,
}

impl Reached {
    fn of(cert: &Certificate) -> Reached {
        let mut pending = vec![Mention::Statement(&cert.goal.statement)];
        pending.extend(cert.assumptions.iter().map(|each| Mention::Statement(&each.statement)));
        pending.extend(cert.counterexample.iter().flatten().copied().map(Mention::Term));
        let mut reached = Reached::default();
        while let Some(mention) = pending.pop() {
            reached.follow(cert, mention, &mut pending);
        }
        reached
    }

    fn follow<'a>(&mut self, cert: &'a Certificate, next: Mention, pending: &mut Vec<Mention<'a>>) {
        match next {
            Mention::Statement(statement) => {
                pending.extend(statement.vars.iter().map(|&var| Mention::Sort(cert[var].sort)));
                pending.extend(statement.sides().map(Mention::Term));
            }
            Mention::Term(id) if self.terms.insert(id) => {
                pending.push(Mention::Sort(cert[id].sort));
                pending.extend(cert[id].args.iter().copied().map(Mention::Term));
                if let Head::Call(function) | Head::Partial(function) = cert[id].head {
                    pending.push(Mention::Function(function));
                }
            }
            // The term that mentions a function has brought in the sorts of its signature, and
            // the equations have every term of its body.
            Mention::Function(id) if self.functions.insert(id) => {
                pending.extend(cert[id].equations().iter().map(Mention::Statement));
            }
            Mention::Sort(id) if self.sorts.insert(id) => match &cert[id] {
                Sort::Int | Sort::Unknown(_) => {}
                Sort::Data { ctors, .. } => {
                    let fields = ctors.iter().flat_map(|&ctor| &cert[ctor].fields);
                    pending.extend(fields.copied().map(Mention::Sort));
                }
                Sort::Function(params, result) => {
                    pending.extend(params.iter().chain([result]).copied().map(Mention::Sort));
                }
            },
            Mention::Term(_) | Mention::Function(_) | Mention::Sort(_) => {}
        }
    }
}

impl Printer<'_> {
    fn declare_sort(&mut self, id: SortId) -> Printed {
        let cert = self.cert;
        let Sort::Data { ctors, chosen, .. } = &cert[id] else {
            self.text("unknown sort ")?;
            return self.sort(id);
        };
        self.text(if *chosen { "chosen sort " } else { "datatype " })?;
        self.sort(id)?;
        self.text(" =")?;
        for &ctor in ctors {
            self.alternative(1, ctor)?;
            for &field in &cert[ctor].fields {
                self.text(" ")?;
                self.sort(field)?;
            }
        }
        Ok(())
    }

    fn declare_function(&mut self, id: FunId) -> Printed {
        let cert = self.cert;
        let function = &cert[id];
        if function.role != Role::Defined {
            self.text(function.role.word())?;
            self.text(" ")?;
        }
        self.text("function ")?;
        self.symbol(&function.name, Head::Call(id))?;
        let Some(definition) = &function.definition else {
            self.text(" : ")?;
            return self.signature(&function.params, function.result);
        };
        self.binders(&definition.params)?;
        self.text(" : ")?;
        self.sort(function.result)?;
        self.text(" =")?;
        self.body(&definition.body, 1)
    }

    /// A leaf goes on in the present line. A match starts one, indented by `depth`.
    fn body(&mut self, body: &Body, depth: usize) -> Printed {
        let cert = self.cert;
        let (scrutinee, arms) = match body {
            Body::Leaf(term) => {
                self.text(" ")?;
                return self.term(*term);
            }
            Body::Match(scrutinee, arms) => (*scrutinee, arms),
        };
        // Only a datatype can be matched.
        let Sort::Data { ctors, .. } = &cert[cert[scrutinee].sort] else { return Ok(()) };
        self.new_line(depth)?;
        self.text("match ")?;
        self.term(scrutinee)?;
        self.text(" with")?;
        for (&ctor, (fields, arm)) in ctors.iter().zip(arms) {
            self.alternative(depth, ctor)?;
            for &field in fields {
                self.text(" ")?;
                self.variable(field)?;
            }
            self.text(" ->")?;
            self.body(arm, depth + 1)?;
        }
        Ok(())
    }

    /// Starts the line of one constructor.
    fn alternative(&mut self, depth: usize, ctor: CtorId) -> Printed {
        self.new_line(depth)?;
        self.text("| ")?;
        self.constructor(ctor)
    }
}
