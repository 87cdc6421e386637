//! Random terms of a given sort.

use crate::generator::{Generator, apply};
use crate::scope::{Constructor, Meaning, NAMES, Name, Sort};

/// How many kinds of term are tried before a sort is given up.
const ATTEMPTS: usize = 6;

impl Generator {
    pub fn term(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        (0..ATTEMPTS).find_map(|_| self.attempt(sort, depth))
    }

    fn attempt(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.one_in(6) { self.value(sort, 0) } else { self.call(sort, 0) };
        };
        match self.between(0, 11) {
            0 | 1 => self.call(sort, depth + 1),
            2 | 3 => self.parallel_let(sort, depth),
            4 | 5 => {
                let matched = self.declared_sort();
                let subject = self.term(&matched, depth)?;
                self.cases(&subject, &matched, |generator, _| generator.term(sort, depth))
            }
            6 => self.selection(sort, depth),
            7 => {
                let condition = self.term(&Sort::Bool, depth)?;
                Some(apply("ite", &[condition, self.term(sort, depth)?, self.term(sort, depth)?]))
            }
            _ => match sort {
                Sort::Bool => self.formula(depth),
                Sort::Int => self.arithmetic(depth),
                _ => self.value(sort, depth + 1),
            },
        }
    }

    /// An operator on two terms of a sort, or now and then on three.
    fn operation(&mut self, operators: &[&str], sort: &Sort, depth: usize) -> Option<String> {
        let count = if self.one_in(3) { 3 } else { 2 };
        let operands: Option<Vec<_>> = (0..count).map(|_| self.term(sort, depth)).collect();
        Some(apply(self.pick(operators)?, &operands?))
    }

    /// A Boolean operator on terms of this depth, or a quantifier over a small term.
    pub fn formula(&mut self, depth: usize) -> Option<String> {
        match self.between(0, 12) {
            12 => {
                let quantifier = self.pick(&["forall", "exists"])?;
                self.quantified(quantifier, |inner| inner.term(&Sort::Bool, 1))
            }
            0 => Some(apply("not", &[self.term(&Sort::Bool, depth)?])),
            1..=3 => self.operation(&["and", "or", "xor", "=>"], &Sort::Bool, depth),
            4..=5 => self.operation(&["<", "<=", ">", ">="], &Sort::Int, depth),
            6 => {
                let divisible = format!("(_ divisible {})", self.between(1, 3));
                Some(apply(&divisible, &[self.term(&Sort::Int, depth)?]))
            }
            7 => {
                let sort = self.declared_sort();
                let constructor = self.constructor(&sort)?;
                let tester = format!("(_ is {})", self.spell(constructor.name));
                Some(apply(&tester, &[self.term(&sort, depth)?]))
            }
            _ => {
                let sort = self.sort();
                self.operation(&["=", "distinct"], &sort, depth)
            }
        }
    }

    fn arithmetic(&mut self, depth: usize) -> Option<String> {
        match self.between(0, 5) {
            0 => Some(apply(self.pick(&["-", "abs"])?, &[self.term(&Sort::Int, depth)?])),
            1 | 2 => self.operation(&["+", "-"], &Sort::Int, depth),
            // Solvers give up on most terms that are not linear.
            3 => Some(apply("div", &[self.term(&Sort::Int, depth)?, self.number(), self.number()])),
            _ => {
                let operator = self.pick(&["*", "div", "mod"])?;
                Some(apply(operator, &[self.term(&Sort::Int, depth)?, self.number()]))
            }
        }
    }

    fn number(&mut self) -> String {
        let size = self.between(0, 4);
        if self.one_in(3) { format!("(- {size})") } else { size.to_string() }
    }

    /// A constructor of the sort, unless a variable hides the one chosen.
    fn constructor(&mut self, sort: &Sort) -> Option<Constructor> {
        let chosen = self.pick(&self.scope.constructors(sort))?;
        self.scope.is_member(chosen.name).then_some(chosen)
    }

    /// A literal, or a constructor with its fields.
    fn value(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        match sort {
            Sort::Bool => return Some(self.one_in(2).to_string()),
            Sort::Int => return Some(self.number()),
            _ => {}
        }
        let Constructor { name, fields } = self.constructor(sort)?;
        if depth == 0 && fields.iter().any(|field| field.sort == *sort) {
            return None;
        }
        let mut head = self.spell(name);
        if matches!(sort, Sort::Named(_, Some(_))) {
            head = format!("(as {head} {})", self.spell_sort(sort));
        }
        let fields = fields.iter().map(|field| self.term(&field.sort, depth.saturating_sub(1)));
        Some(apply(&head, &fields.collect::<Option<Vec<_>>>()?))
    }

    /// A variable, a constant or, if there is depth left, a function with its arguments.
    pub fn call(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        let mut callable = Vec::new();
        for name in NAMES {
            if let Some(Meaning::Function { params, result }) = self.scope.meaning(name)
                && result == sort
                && (depth > 0 || params.is_empty())
            {
                callable.push((name, params.clone()));
            }
        }
        let Some((name, params)) = self.pick(&callable) else { return self.value(sort, 0) };
        let arguments: Option<Vec<_>> = params.iter().map(|p| self.term(p, depth - 1)).collect();
        Some(apply(&self.spell_symbol(name), &arguments?))
    }

    /// A selector on any value of its datatype, and so often on the wrong constructor.
    fn selection(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        let datatype = self.declared_sort();
        let fields = self.scope.constructors(&datatype).into_iter().flat_map(|c| c.fields);
        let fields: Vec<_> =
            fields.filter(|f| f.sort == *sort && self.scope.is_member(f.selector)).collect();
        let field = self.pick(&fields)?;
        Some(apply(&self.spell(field.selector), &[self.term(&datatype, depth)?]))
    }

    fn parallel_let(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        let mut values = Vec::new();
        for _ in 0..self.between(1, 3) {
            let bound = self.sort();
            values.push((self.term(&bound, depth.min(1))?, bound));
        }
        self.locally(|generator| {
            let mut bindings = Vec::new();
            for (value, bound) in values {
                let name = generator.variable_name()?;
                bindings.push(format!("({} {value})", generator.variable(name, &bound)));
            }
            Some(format!("(let ({}) {})", bindings.join(" "), generator.term(sort, depth)?))
        })
    }

    /// A match on `subject`. `body` is given the fields of its case that have the subject's sort.
    pub fn cases(
        &mut self,
        subject: &str,
        sort: &Sort,
        mut body: impl FnMut(&mut Self, &[Name]) -> Option<String>,
    ) -> Option<String> {
        let mut constructors = self.scope.constructors(sort);
        let count = constructors.len();
        if self.one_in(2) {
            constructors.reverse();
        }
        constructors.retain(|c| self.scope.is_member(c.name) && !self.one_in(6));
        if constructors.is_empty() {
            return None;
        }
        let mut cases = Vec::new();
        for constructor in &constructors {
            cases.push(self.locally(|generator| generator.case(constructor, sort, &mut body))?);
        }
        if constructors.len() < count {
            // In cvc5 a variable that is a whole pattern outlives its case, so its name is new.
            let (whole, name) = (self.new_symbol(), self.variable_name()?);
            cases.push(self.locally(|generator| {
                let (name, body) = (generator.variable(name, sort), body(generator, &[])?);
                Some(format!("({whole} (let (({name} {whole})) {body}))"))
            })?);
        }
        Some(format!("(match {subject} ({}))", cases.join(" ")))
    }

    fn case(
        &mut self,
        constructor: &Constructor,
        sort: &Sort,
        body: &mut impl FnMut(&mut Self, &[Name]) -> Option<String>,
    ) -> Option<String> {
        let siblings: Vec<Name> = self.scope.constructors(sort).iter().map(|c| c.name).collect();
        let (mut names, mut fields, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for field in &constructor.fields {
            let name = if self.one_in(3) { self.pick(&siblings)? } else { self.variable_name()? };
            if names.contains(&name) {
                return None;
            }
            names.push(name);
            if field.sort == *sort {
                parts.push(name);
            }
            fields.push(self.variable(name, &field.sort));
        }
        let pattern = apply(&self.spell(constructor.name), &fields);
        Some(format!("({pattern} {})", body(self, &parts)?))
    }

    /// A quantified formula, whose variables may hide anything, each other too.
    pub fn quantified(
        &mut self,
        quantifier: &str,
        body: fn(&mut Self) -> Option<String>,
    ) -> Option<String> {
        self.locally(|generator| {
            let mut binders = Vec::new();
            for _ in 0..generator.between(1, 3) {
                let (name, sort) = (generator.variable_name()?, generator.sort());
                binders.push(generator.binder(name, &sort));
            }
            let body = if generator.one_in(5) {
                generator.quantified(quantifier, body)?
            } else {
                body(generator)?
            };
            Some(format!("({quantifier} ({}) {body})", binders.join(" ")))
        })
    }
}
