//! The state of the generator, and its choices of names and sorts.
//!
//! A method that gives `None` has met a dead end, such as a sort whose constructors are all
//! hidden, and its caller tries something else.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::scope::{NAMES, Name, Scope, Sort, SortMeaning};

/// Those of the names that a reader may take for each other, or for a wildcard.
const EASILY_CONFUSED: [Name; 3] = ["_", "a\nb", "a\rb"];

#[derive(Clone)]
pub struct Generator {
    random: SmallRng,
    new_symbols: usize,
    /// The place in the scope from which variables are written under names that do not clash.
    renamed_from: Option<usize>,
    pub scope: Scope,
}

/// An S-expression of a head and its arguments, or the head alone if there are none.
pub fn apply(head: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { head.into() } else { format!("({head} {})", arguments.join(" ")) }
}

/// Whether one of the generator's names can be written without bars.
pub fn is_simple(name: Name) -> bool {
    name.starts_with(char::is_alphabetic) && !name.contains(char::is_whitespace) && name != "exists"
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator {
            random: SmallRng::seed_from_u64(seed),
            new_symbols: 0,
            renamed_from: None,
            scope: Scope::default(),
        }
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.random.random_range(least..=most)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.between(1, count) == 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.choose(&mut self.random).cloned()
    }

    /// Runs `write`, and then forgets the variables that it bound.
    pub fn locally<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.symbols.len();
        let written = write(self);
        self.scope.symbols.truncate(outer);
        written
    }

    /// A symbol that occurs nowhere else in the script.
    pub fn new_symbol(&mut self) -> String {
        self.new_symbols += 1;
        format!("other_{}", self.new_symbols)
    }

    pub fn unused_name(&mut self) -> Option<Name> {
        self.pick(&self.scope.unused_names())
    }

    /// A name for a variable, which more often than not hides something.
    pub fn variable_name(&mut self) -> Option<Name> {
        if self.one_in(3) {
            return self.pick(&EASILY_CONFUSED);
        }
        if self.scope.symbols.is_empty() || self.one_in(3) {
            return self.pick(&NAMES);
        }
        let names: Vec<Name> = self.scope.symbols.iter().map(|symbol| symbol.name).collect();
        self.pick(&names)
    }

    /// The symbol between bars if it needs them, and now and then if it does not.
    pub fn spell(&mut self, name: Name) -> String {
        if is_simple(name) && !self.one_in(5) { name.into() } else { format!("|{name}|") }
    }

    /// A function or a variable that is in scope.
    pub fn spell_symbol(&mut self, name: Name) -> String {
        let spelled = self.spell(name);
        let place = self.scope.symbols.iter().rposition(|symbol| symbol.name == name);
        match (place, self.renamed_from) {
            (Some(place), Some(first)) if place >= first => format!("variable_{place}"),
            _ => spelled,
        }
    }

    /// Binds a variable, and gives its symbol.
    pub fn variable(&mut self, name: Name, sort: &Sort) -> String {
        self.scope.bind(name, sort.clone());
        self.spell_symbol(name)
    }

    /// A term, and the same term with its bound variables renamed apart. The two are equal, and
    /// a name that is resolved wrongly in the first is likely to make them differ.
    pub fn twins(&mut self, sort: &Sort, depth: usize) -> Option<[String; 2]> {
        let mut twin = Generator { renamed_from: Some(self.scope.symbols.len()), ..self.clone() };
        // Their symbols from `new_symbol` must not meet.
        let term = self.term(sort, depth)?;
        twin.new_symbols = self.new_symbols;
        let renamed = twin.term(sort, depth)?;
        self.new_symbols = twin.new_symbols;
        Some([term, renamed])
    }

    pub fn basic_sort(&mut self) -> Sort {
        if self.one_in(3) { Sort::Bool } else { Sort::Int }
    }

    pub fn sort(&mut self) -> Sort {
        if self.one_in(2) { self.basic_sort() } else { self.declared_sort() }
    }

    /// A sort that the script has declared, if it has any.
    pub fn declared_sort(&mut self) -> Sort {
        let Some(declaration) = self.pick(&self.scope.sorts.clone()) else { return Sort::Int };
        let argument = self.basic_sort();
        match declaration.meaning {
            SortMeaning::Alias(sort) => sort.at(&argument),
            _ => Sort::Named(declaration.name, declaration.has_parameter.then(|| argument.into())),
        }
    }

    /// The sort as it is or, half of the time, through an alias that stands for it.
    pub fn spell_sort(&mut self, sort: &Sort) -> String {
        for declaration in self.scope.sorts.clone() {
            let SortMeaning::Alias(meaning) = &declaration.meaning else { continue };
            let argument = self.basic_sort();
            if meaning.at(&argument) == *sort && self.one_in(2) {
                let argument = declaration.has_parameter.then(|| argument.into());
                return self.spell_sort_with(&Sort::Named(declaration.name, argument), "");
            }
        }
        self.spell_sort_with(sort, "")
    }

    /// The sort without aliases, in a declaration whose parameter has this name.
    pub fn spell_sort_with(&mut self, sort: &Sort, parameter: Name) -> String {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Int => "Int".into(),
            Sort::Parameter => self.spell(parameter),
            Sort::Named(name, None) => self.spell(name),
            Sort::Named(name, Some(argument)) => {
                apply(&self.spell(name), &[self.spell_sort_with(argument, parameter)])
            }
        }
    }

    /// Binds a variable, and gives `(name sort)`.
    pub fn binder(&mut self, name: Name, sort: &Sort) -> String {
        format!("({} {})", self.variable(name, sort), self.spell_sort(sort))
    }
}
