//! What the names of a script mean at one point of it.

/// The names of functions and variables. They are few so that they clash, and include names that
/// differ only in a line end, reserved words, and names that the reader gives to its own functions.
pub const NAMES: [&str; 18] = [
    "x",
    "y",
    "f",
    "x_2",
    "nil",
    "zero",
    "succ",
    "head",
    "goal",
    "div_by_zero",
    "head_unspecified",
    "assumption",
    "_",
    "exists",
    "0",
    "a\nb",
    "a\rb",
    "a\r\nb",
];

/// The names of sorts, some of which also name functions.
const SORT_NAMES: [&str; 5] = ["A", "List", "x", "nil", "a b"];

/// A symbol without its bars.
pub type Name = &'static str;

#[derive(Clone, Debug, PartialEq)]
pub enum Sort {
    Bool,
    Int,
    /// The parameter of the datatype or the alias that is being declared.
    Parameter,
    /// A declared sort or a datatype, with its argument if it takes one.
    Named(Name, Option<Box<Sort>>),
}

impl Sort {
    /// This sort with `argument` in the place of the parameter.
    pub fn at(&self, argument: &Sort) -> Sort {
        match self {
            Sort::Parameter => argument.clone(),
            Sort::Named(name, Some(inner)) => Sort::Named(name, Some(inner.at(argument).into())),
            other => other.clone(),
        }
    }
}

#[derive(Clone)]
pub struct Field {
    pub selector: Name,
    pub sort: Sort,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub enum SortMeaning {
    Uninterpreted,
    Datatype(Vec<Constructor>),
    Alias(Sort),
}

#[derive(Clone)]
pub struct SortDeclaration {
    pub name: Name,
    pub has_parameter: bool,
    pub meaning: SortMeaning,
}

#[derive(Clone)]
pub enum Meaning {
    /// A function, a constant or a variable.
    Function { params: Vec<Sort>, result: Sort },
    /// A constructor or a selector, which is found through its datatype.
    Member,
    /// A function whose body is being written.
    Unfinished,
}

#[derive(Clone)]
pub struct Symbol {
    pub name: Name,
    pub meaning: Meaning,
}

/// The declarations and bound variables in force. A later symbol hides an earlier one.
#[derive(Clone, Default)]
pub struct Scope {
    pub sorts: Vec<SortDeclaration>,
    pub symbols: Vec<Symbol>,
}

impl Scope {
    pub fn add(&mut self, name: Name, meaning: Meaning) {
        self.symbols.push(Symbol { name, meaning });
    }

    pub fn bind(&mut self, name: Name, sort: Sort) {
        self.add(name, Meaning::Function { params: Vec::new(), result: sort });
    }

    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        self.symbols.iter().rfind(|symbol| symbol.name == name).map(|symbol| &symbol.meaning)
    }

    /// Whether the name is that of a constructor or a selector which no variable hides.
    pub fn is_member(&self, name: Name) -> bool {
        matches!(self.meaning(name), Some(Meaning::Member))
    }

    pub fn unused_names(&self) -> Vec<Name> {
        NAMES.into_iter().filter(|name| self.meaning(name).is_none()).collect()
    }

    pub fn unused_sort_names(&self) -> Vec<Name> {
        let is_unused = |name: &Name| self.sorts.iter().all(|sort| sort.name != *name);
        SORT_NAMES.into_iter().filter(is_unused).collect()
    }

    /// The constructors of a datatype at its argument, and none for any other sort.
    pub fn constructors(&self, sort: &Sort) -> Vec<Constructor> {
        let Sort::Named(name, argument) = sort else { return Vec::new() };
        let declaration = self.sorts.iter().find(|declaration| declaration.name == *name);
        let Some(SortMeaning::Datatype(all)) = declaration.map(|found| &found.meaning) else {
            return Vec::new();
        };
        let mut all = all.clone();
        if let Some(argument) = argument {
            for field in all.iter_mut().flat_map(|constructor| &mut constructor.fields) {
                field.sort = field.sort.at(argument);
            }
        }
        all
    }
}
