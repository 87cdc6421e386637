//! The functions that a host lacks.

use std::mem;

use crate::CoqDeclaration;
use crate::coq::Printer;
use crate::layout::{Level, fill, hang, render, text};
use crate::lower::Given;
use crate::script::{Builtin, Function, Item, Name};

/// With more functions than this, the nested `fix`es could be too many to write.
const LARGEST_NESTING: usize = 4;

impl Printer {
    pub(super) fn hosted_functions(&mut self, mut group: Vec<Function>) -> Option<CoqDeclaration> {
        let spellings = self.spellings.as_ref()?;
        let size = group.len();
        group.retain(|function| !spellings.given.contains_key(&function.name));
        // Its recursion went through a function of the host.
        if let [alone] = &mut group[..]
            && size > 1
        {
            alone.decreasing = None;
        }
        let text = self.unabridged(|this| {
            group.iter().map(|function| render(&this.function("", function, false))).collect()
        })?;
        let spellings = self.spellings.as_mut()?;
        let type_variables = spellings.type_variables_in(&text);
        let mut names = Vec::new();
        for function in &group {
            spellings.declared.insert(function.name.clone(), type_variables.clone());
            names.push(spellings.declared_name(&function.name));
        }
        let definition = Some(match self.outermost(&group) {
            Some(outer) => self.nested_functions(group, outer, &type_variables)?,
            None => self.sentence(group, &type_variables)?,
        });
        Some(CoqDeclaration { names, definition, type_variables, ..CoqDeclaration::default() })
    }

    fn sentence(&mut self, mut group: Vec<Function>, type_variables: &[String]) -> Option<String> {
        for function in &mut group {
            function.name = self.spellings.as_ref()?.declared_name(&function.name).into();
            function.comment = None;
            let types = type_variables.iter().map(|name| (name[..].into(), Builtin::Type.expr()));
            function.params.splice(..0, types);
        }
        Some(render(&self.item(&Item::Functions(group))))
    }

    /// The function that recurses on `tree`, if all the others do on types such as `list tree`.
    /// Coq refuses these as mutual functions.
    fn outermost(&mut self, group: &[Function]) -> Option<usize> {
        if !(2..=LARGEST_NESTING).contains(&group.len()) {
            return None;
        }
        let mut types = Vec::new();
        for function in group {
            let decreasing = function.decreasing.as_ref()?;
            let (_, sort) = function.params.iter().find(|(name, _)| name == decreasing)?;
            types.push(render(&self.expr(sort, Level::Open)));
        }
        (0..group.len()).find(|&outer| {
            let holds_it = |ty: &String| ty.contains(' ') && ty.contains(&types[outer]);
            let mut others = types.iter().enumerate().filter(|&(at, _)| at != outer);
            others.all(|(_, ty)| holds_it(ty) && *ty != types[outer])
        })
    }

    /// The outer function with the others as local `fix`es, and then each of those under its name.
    fn nested_functions(
        &mut self,
        mut group: Vec<Function>,
        outer: usize,
        type_variables: &[String],
    ) -> Option<String> {
        let outer = group.remove(outer);
        let inner: Vec<&Function> = group.iter().collect();
        let local = self.local_fixes(&inner)?;
        let first = self.with_texts(&local, |this| this.sentence(vec![outer], type_variables))?;
        let types: String = type_variables.iter().map(|name| format!(" ({name} : Type)")).collect();
        let mut sentences = vec![first];
        for (name, fix) in local {
            let name = self.spellings.as_ref()?.declared_name(&name);
            sentences.push(format!("Definition {name}{types} :=\n  {fix}."));
        }
        Some(sentences.join("\n\n"))
    }

    /// Each function as a term, in which the others are local too.
    fn local_fixes(&mut self, functions: &[&Function]) -> Option<Vec<(Name, String)>> {
        let mut fixes = Vec::new();
        for function in functions {
            let mut others = functions.to_vec();
            others.retain(|other| other.name != function.name);
            let itself = [(function.name.clone(), function.name.to_string())];
            let fix = self.with_texts(&itself, |this| {
                let local = this.local_fixes(&others)?;
                this.with_texts(&local, |this| this.fix(function))
            })?;
            fixes.push((function.name.clone(), fix));
        }
        Some(fixes)
    }

    fn fix(&mut self, function: &Function) -> Option<String> {
        let mut words = vec![text(format!("(fix {}", function.name))];
        words.extend(self.binders(&function.params, true));
        words.push(text(format!("{{struct {}}}", function.decreasing.as_ref()?)));
        words.push(text(": ").append(self.expr(&function.result, Level::Open)).append(" :="));
        let fix = hang(fill(words), self.expr(&function.body, Level::Open)).append(")");
        Some(render(&fix.nest(2)))
    }

    /// Runs `print` with these texts for these names.
    fn with_texts(
        &mut self,
        texts: &[(Name, String)],
        print: impl FnOnce(&mut Self) -> Option<String>,
    ) -> Option<String> {
        let given = &mut self.spellings.as_mut()?.given;
        let mut extended = given.clone();
        for (name, text) in texts {
            extended.insert(name.clone(), Given { text: text.clone(), notation: None, arity: 0 });
        }
        let before = mem::replace(given, extended);
        let printed = print(self);
        self.spellings.as_mut()?.given = before;
        printed
    }
}
