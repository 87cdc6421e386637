//! Random declarations and definitions.

use crate::generator::{Generator, apply, is_simple};
use crate::scope::{Constructor, Field, Meaning, Name, Sort, SortDeclaration, SortMeaning};

const BODY_DEPTH: usize = 2;

impl Generator {
    pub fn declaration(&mut self) -> Option<String> {
        match self.between(0, 11) {
            0 => self.declare_sort(),
            1 => self.define_sort(),
            2..=4 => self.declare_datatype(),
            5..=7 => self.declare_function(),
            8..=10 => self.define_function(),
            _ => self.define_recursive(),
        }
    }

    fn declare_sort(&mut self) -> Option<String> {
        let name = self.pick(&self.scope.unused_sort_names())?;
        let (has_parameter, meaning) = (self.one_in(4), SortMeaning::Uninterpreted);
        self.scope.sorts.push(SortDeclaration { name, has_parameter, meaning });
        Some(format!("(declare-sort {} {})", self.spell(name), usize::from(has_parameter)))
    }

    fn define_sort(&mut self) -> Option<String> {
        let name = self.pick(&self.scope.unused_sort_names())?;
        let parameter = self.pick(&self.scope.unused_sort_names()).filter(|_| self.one_in(2));
        let sort = match (self.sort(), parameter) {
            (Sort::Named(name, Some(_)), Some(_)) => {
                Sort::Named(name, Some(Sort::Parameter.into()))
            }
            (_, Some(_)) => Sort::Parameter,
            (sort, None) => sort,
        };
        let parameters = parameter.map(|parameter| self.spell(parameter)).unwrap_or_default();
        let body = self.spell_sort_with(&sort, parameter.unwrap_or_default());
        let (has_parameter, meaning) = (parameter.is_some(), SortMeaning::Alias(sort));
        self.scope.sorts.push(SortDeclaration { name, has_parameter, meaning });
        Some(format!("(define-sort {} ({parameters}) {body})", self.spell(name)))
    }

    pub fn declare_datatype(&mut self) -> Option<String> {
        let name = self.pick(&self.scope.unused_sort_names())?;
        let parameter = self.pick(&self.scope.unused_sort_names());
        let parameter = parameter.filter(|&other| other != name && self.one_in(2));
        let itself = Sort::Named(name, parameter.map(|_| Sort::Parameter.into()));
        let other = if parameter.is_some() { Sort::Parameter } else { self.sort() };
        let mut field_sorts = vec![self.basic_sort(), other];
        let mut constructors = Vec::new();
        for index in 0..self.between(1, 3) {
            let count = if index == 0 { self.between(0, 2) / 2 } else { self.between(0, 2) };
            // cvc5 does not find a constructor under `as` or `is` if its name needs bars.
            let mut names = self.scope.unused_names();
            names.retain(|name| is_simple(name));
            let constructor = self.pick(&names)?;
            constructors.push(self.new_constructor(constructor, count, &field_sorts)?);
            // The first constructor is not recursive, so that the datatype has a value.
            field_sorts.push(itself.clone());
        }
        let spelled = constructors.iter().map(|c| self.spell_constructor(c, parameter));
        let mut body = format!("({})", spelled.collect::<Vec<_>>().join(" "));
        if let Some(parameter) = parameter {
            body = format!("(par ({}) {body})", self.spell(parameter));
        }
        let (has_parameter, meaning) = (parameter.is_some(), SortMeaning::Datatype(constructors));
        self.scope.sorts.push(SortDeclaration { name, has_parameter, meaning });
        let (name, arity) = (self.spell(name), usize::from(has_parameter));
        // cvc5 reads `par` only in the plural command.
        Some(if has_parameter || self.one_in(2) {
            format!("(declare-datatypes (({name} {arity})) ({body}))")
        } else {
            format!("(declare-datatype {name} {body})")
        })
    }

    fn new_constructor(&mut self, name: Name, count: usize, sorts: &[Sort]) -> Option<Constructor> {
        self.scope.add(name, Meaning::Member);
        let mut fields = Vec::new();
        for _ in 0..count {
            let selector = self.unused_name()?;
            self.scope.add(selector, Meaning::Member);
            fields.push(Field { selector, sort: self.pick(sorts)? });
        }
        Some(Constructor { name, fields })
    }

    fn spell_constructor(&mut self, constructor: &Constructor, parameter: Option<Name>) -> String {
        let mut parts = vec![self.spell(constructor.name)];
        for field in &constructor.fields {
            let sort = self.spell_sort_with(&field.sort, parameter.unwrap_or_default());
            parts.push(apply(&self.spell(field.selector), &[sort]));
        }
        format!("({})", parts.join(" "))
    }

    fn declare_function(&mut self) -> Option<String> {
        let (name, result) = (self.unused_name()?, self.sort());
        let count = if self.one_in(3) { self.between(1, 2) } else { 0 };
        let params: Vec<_> = (0..count).map(|_| self.sort()).collect();
        let sorts: Vec<_> = params.iter().map(|param| self.spell_sort(param)).collect();
        let (symbol, sort) = (self.spell(name), self.spell_sort(&result));
        self.scope.add(name, Meaning::Function { params, result });
        Some(if count == 0 && self.one_in(2) {
            format!("(declare-const {symbol} {sort})")
        } else {
            format!("(declare-fun {symbol} ({}) {sort})", sorts.join(" "))
        })
    }

    fn define_function(&mut self) -> Option<String> {
        let (name, result) = (self.unused_name()?, self.sort());
        let params: Vec<_> = (0..self.between(0, 2)).map(|_| self.sort()).collect();
        let rest = self.locally(|generator| {
            let (mut names, mut binders) = (Vec::new(), Vec::new());
            for sort in &params {
                let param = generator.variable_name().filter(|param| !names.contains(param))?;
                names.push(param);
                binders.push(generator.binder(param, sort));
            }
            let (sort, body) =
                (generator.spell_sort(&result), generator.term(&result, BODY_DEPTH)?);
            Some(format!("({}) {sort} {body}", binders.join(" ")))
        })?;
        self.scope.add(name, Meaning::Function { params, result });
        Some(format!("(define-fun {} {rest})", self.spell(name)))
    }

    /// A function by structural recursion on its one parameter.
    fn define_recursive(&mut self) -> Option<String> {
        let (name, datatype, result) = (self.unused_name()?, self.declared_sort(), self.sort());
        let rest = self.locally(|generator| {
            generator.scope.add(name, Meaning::Unfinished);
            let param = generator.variable_name()?;
            let (binder, subject) = (generator.binder(param, &datatype), generator.spell(param));
            let body = generator.cases(&subject, &datatype, |generator, parts| {
                generator.recursive_case(name, parts, &result)
            })?;
            Some(format!("({binder}) {} {body}", generator.spell_sort(&result)))
        })?;
        self.scope.add(name, Meaning::Function { params: vec![datatype], result });
        Some(format!("(define-fun-rec {} {rest})", self.spell(name)))
    }

    /// A term that may use the value of `function` on one of `parts`.
    fn recursive_case(&mut self, function: Name, parts: &[Name], result: &Sort) -> Option<String> {
        let is_visible = matches!(self.scope.meaning(function), Some(Meaning::Unfinished));
        let Some(part) = self.pick(parts).filter(|_| is_visible) else {
            return self.term(result, 1);
        };
        let call = apply(&self.spell(function), &[self.spell(part)]);
        let name = self.variable_name()?;
        self.scope.bind(name, result.clone());
        Some(format!("(let (({} {call})) {})", self.spell(name), self.term(result, 1)?))
    }
}
