//! Induction over a group of datatypes. A host may nest them (`list tree` inside `tree`), for which
//! Coq derives no principle, so it is written out as one `fix` inside another.

use crate::CoqDeclaration;
use crate::coq::Printer;
use crate::layout::{Level, render};
use crate::script::{Datatype, Expr, Name, Node, apply, named};

/// With more datatypes than this, the nested `fix`es could be too many to write.
const LARGEST_GROUP: usize = 6;

impl Printer {
    /// Defines the principle that concludes on the datatype at `main`. It takes what a `Scheme`'s
    /// does: a motive for each datatype, and then a case for each constructor.
    pub(super) fn hosted_principle(
        &mut self,
        name: &Name,
        group: &[&Datatype],
        main: usize,
    ) -> Option<CoqDeclaration> {
        if group.len() > LARGEST_GROUP {
            return None;
        }
        let rest = self.unabridged(|this| {
            let parameters = this.motives_and_cases(group).join("\n    ");
            format!("\n    {parameters} :=\n  {}.", this.whole_recursion(group, main))
        })?;
        let spellings = self.spellings.as_mut()?;
        let type_variables = spellings.type_variables_in(&rest);
        spellings.declared.insert(name.clone(), type_variables.clone());
        let name = spellings.declared_name(name);
        let types: String = type_variables.iter().map(|name| format!(" ({name} : Type)")).collect();
        let definition = Some(format!("Definition {name}{types}{rest}"));
        let names = vec![name];
        Some(CoqDeclaration { names, definition, type_variables, ..CoqDeclaration::default() })
    }

    fn atom(&mut self, expr: &Expr) -> String {
        render(&self.expr(expr, Level::Atom))
    }

    fn motives_and_cases(&mut self, group: &[&Datatype]) -> Vec<String> {
        let mut parameters = Vec::new();
        for (at, datatype) in group.iter().enumerate() {
            parameters.push(format!("(P'{at} : {} -> Prop)", self.atom(&named(&datatype.name))));
        }
        for (at, datatype) in group.iter().enumerate() {
            for (index, (constructor, sorts)) in datatype.constructors.iter().enumerate() {
                let fields = field_names(at, sorts.len());
                let mut premises = String::new();
                for (field, sort) in fields.iter().zip(sorts) {
                    premises += &format!("forall {field} : {}, ", self.atom(sort));
                    premises.extend(member(group, sort).map(|of| format!("P'{of} {field} -> ")));
                }
                let value = self.atom(&apply(named(constructor), fields.iter().map(named)));
                parameters.push(format!("(case'{at}_{index} : {premises}P'{at} {value})"));
            }
        }
        parameters
    }

    /// Coq wants the `fix` on `tree` outside that on `list tree`, so it comes first.
    fn whole_recursion(&mut self, group: &[&Datatype], main: usize) -> String {
        let length = |&at: &usize| self.atom(&named(&group[at].name)).len();
        let outer = (0..group.len()).min_by_key(length).unwrap_or(main);
        let first = self.recursion(group, outer, &mut Vec::new());
        if outer == main {
            return first;
        }
        format!(
            "let all'{outer} := {first} in\n  {}",
            self.recursion(group, main, &mut vec![outer])
        )
    }

    /// A proof of the motive at `at` for all values, inside the `fix`es of the `enclosing` ones.
    fn recursion(&mut self, group: &[&Datatype], at: usize, enclosing: &mut Vec<usize>) -> String {
        if enclosing.contains(&at) {
            return format!("all'{at}");
        }
        enclosing.push(at);
        let margin = "    ".repeat(enclosing.len());
        let sort = self.atom(&named(&group[at].name));
        let mut text = format!("(fix all'{at} (x' : {sort}) : P'{at} x' := match x' with");
        for (index, (constructor, sorts)) in group[at].constructors.iter().enumerate() {
            let fields = field_names(at, sorts.len());
            let pattern = self.hosted_pattern(&named(constructor), &fields);
            let pattern = pattern.as_ref().map(render).unwrap_or_default();
            text += &format!("\n{margin}| {pattern} => case'{at}_{index}");
            for (field, sort) in fields.iter().zip(sorts) {
                text += &format!(" {field}");
                if let Some(of) = member(group, sort) {
                    text += &format!(" ({} {field})", self.recursion(group, of, enclosing));
                }
            }
        }
        enclosing.pop();
        text + &format!("\n{margin}end)")
    }
}

fn field_names(datatype: usize, count: usize) -> Vec<Name> {
    (0..count).map(|field| format!("x'{datatype}_{field}").into()).collect()
}

/// The position of a sort in the group.
fn member(group: &[&Datatype], sort: &Expr) -> Option<usize> {
    let Node::Name(name) = &**sort else { return None };
    group.iter().position(|datatype| datatype.name == *name)
}
