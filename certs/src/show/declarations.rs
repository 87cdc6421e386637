//! The declarations that give a verdict its meaning, written out whole.

use std::collections::HashMap;
use std::fmt;

use super::printable;
use super::printer::{Printed, Printer};
use crate::certificate::Certificate;
use crate::justification::TotalFunction;
use crate::keyword::Keyword;
use crate::logic::{Body, CtorId, FunId, Head, Role, Sort, SortId};
use crate::reach::{Mention, Reach};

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
    /// functions, each after those it mentions unless they are mutually recursive. A total function
    /// is a definition here, and a quantifier is written out where it is used.
    ///
    /// Past 16 MiB in all, a text is cut off and ends in `...`.
    pub fn definitions(&self) -> Vec<Declaration> {
        let reach = self.reach_of_verdict();
        let mut room = MAX_BYTES;
        let mut declarations = vec![];
        for &id in
            self.sort_groups.iter().flatten().filter(|&&id| reach.contains(Mention::Sort(id)))
        {
            let (Sort::Data { name, .. } | Sort::Unknown(name)) = &self[id] else { continue };
            let text = Printer::whole(self, &mut room, |printer| printer.declare_sort(id));
            declarations.push(Declaration { name: printable(name), function: None, text });
        }
        let members = self.totals.iter().flat_map(|total| &total.members);
        let members: HashMap<FunId, &TotalFunction> =
            members.map(|member| (member.function, member)).collect();
        for id in self.functions_in_order() {
            if !reach.contains(Mention::Function(id)) || self.quantifier_of(id).is_some() {
                continue;
            }
            let text = Printer::whole(self, &mut room, |printer| match members.get(&id) {
                Some(member) => printer.declare_total(member),
                None => printer.declare_function(id),
            });
            let name = printable(&self[id].name);
            declarations.push(Declaration { name, function: Some(id), text });
        }
        declarations
    }

    /// All that the goal, its counterexample and the plain assumptions reach.
    pub(super) fn reach_of_verdict(&self) -> Reach {
        let mut reach = Reach::from_claims(self);
        reach.add_terms(self.counterexample.iter().flatten().copied());
        reach.follow(self);
        reach
    }

    /// The functions in the order of their groups, but each item's after all that the item reaches.
    fn functions_in_order(&self) -> Vec<FunId> {
        let mut reach = Reach::default();
        let mut first_item = HashMap::new();
        for (position, &item) in self.items.iter().enumerate() {
            reach.add(Mention::Item(item));
            reach.follow(self);
            first_item.extend(reach.functions.drain(..).map(|id| (id, position)));
        }
        let mut functions = self.function_groups.concat();
        functions.sort_by_key(|id| {
            (first_item.get(id).copied().unwrap_or(usize::MAX), self.justifiers.contains_key(id))
        });
        functions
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

    fn declare_total(&mut self, member: &TotalFunction) -> Printed {
        let function = &self.cert[member.function];
        self.text("total function ")?;
        self.symbol(&function.name, Head::Call(member.function))?;
        self.binders(&member.params)?;
        self.text(" : ")?;
        self.sort(function.result)?;
        if let Some(domain) = member.domain {
            self.text(" on (")?;
            self.term(domain)?;
            self.text(")")?;
        }
        self.text(" =")?;
        self.body(&member.body, 1)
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
