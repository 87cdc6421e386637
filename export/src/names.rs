//! Maps a certificate's names, one to one, to identifiers that a back end accepts.

use std::collections::{HashMap, HashSet};

use equicert_kernel::Certificate;
use equicert_kernel::logic::{AssumptionId, CtorId, FunId, LemmaId, Sort, SortId};

use crate::script::Name;

/// The words that a back end keeps for itself, separated by white space.
pub struct Reserved {
    /// Keywords, and the library names that its output mentions.
    pub everywhere: &'static str,
    /// Library constructors, which a pattern would not read as variables.
    pub for_variables: &'static str,
    /// What it appends to a datatype's name for the definitions that it derives.
    pub datatype_suffixes: &'static str,
}

/// Something that the certificate declares.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Sort(SortId),
    Ctor(CtorId),
    Function(FunId),
    Assumption(AssumptionId),
    Lemma(LemmaId),
    Goal,
}

pub struct Names {
    symbols: HashMap<Symbol, Name>,
    globals: HashSet<Name>,
    library_constructors: HashSet<&'static str>,
    datatype_suffixes: &'static str,
    /// Every local name so far, so that a global made later is never captured by one.
    locals: HashSet<Name>,
}

impl Names {
    pub fn new(certificate: &Certificate, reserved: &Reserved) -> Self {
        let mut names = Names {
            symbols: HashMap::new(),
            globals: reserved.everywhere.split_whitespace().map(Name::from).collect(),
            library_constructors: reserved.for_variables.split_whitespace().collect(),
            datatype_suffixes: reserved.datatype_suffixes,
            locals: HashSet::new(),
        };
        for &sort in certificate.sort_groups().iter().flatten() {
            match &certificate[sort] {
                Sort::Unknown(name) => names.declare(Symbol::Sort(sort), name),
                Sort::Data { name, ctors, .. } if sort != SortId::BOOL => {
                    let name = names.datatype(name);
                    names.symbols.insert(Symbol::Sort(sort), name);
                    for &ctor in ctors {
                        names.declare(Symbol::Ctor(ctor), &certificate[ctor].name);
                    }
                }
                _ => {}
            }
        }
        for &function in certificate.function_groups().iter().flatten() {
            names.declare(Symbol::Function(function), &certificate[function].name);
        }
        names.declare(Symbol::Goal, &certificate.goal().name);
        for assumption in certificate.assumptions() {
            names.declare(Symbol::Assumption(assumption), &certificate[assumption].name);
        }
        for lemma in certificate.lemmas() {
            names.declare(Symbol::Lemma(lemma), &certificate[lemma].name);
        }
        names
    }

    /// Keeps every later name from being one of these.
    pub fn reserve<'n>(&mut self, names: impl Iterator<Item = &'n str>) {
        self.globals.extend(names.map(Name::from));
    }

    pub fn of(&mut self, symbol: Symbol) -> Name {
        self.symbols.get(&symbol).cloned().unwrap_or_else(|| self.global("unnamed"))
    }

    /// A new global name, as close to `wanted` as can be.
    pub fn global(&mut self, wanted: &str) -> Name {
        let name =
            first_free(wanted, |name| !self.globals.contains(name) && !self.locals.contains(name));
        self.globals.insert(name.clone());
        name
    }

    /// A local name that hides no global and none in `scope`, to which it is added.
    pub fn local(&mut self, wanted: &str, scope: &mut HashSet<Name>) -> Name {
        let name = first_free(wanted, |name| {
            !(self.globals.contains(name)
                || self.library_constructors.contains(name)
                || scope.contains(name))
        });
        self.locals.insert(name.clone());
        scope.insert(name.clone());
        name
    }

    fn declare(&mut self, symbol: Symbol, wanted: &str) {
        let name = self.global(wanted);
        self.symbols.insert(symbol, name);
    }

    /// A new global name, which also takes those that a back end derives from a datatype's.
    pub fn datatype(&mut self, wanted: &str) -> Name {
        let family = |name: &str| -> Vec<Name> {
            let suffixes = self.datatype_suffixes.split_whitespace().chain([""]);
            suffixes.map(|suffix| format!("{name}{suffix}").into()).collect()
        };
        let is_taken = |name: &Name| self.globals.contains(name) || self.locals.contains(name);
        let name = first_free(wanted, |name| !family(name).iter().any(is_taken));
        self.globals.extend(family(&name));
        name
    }
}

fn first_free(wanted: &str, is_free: impl Fn(&str) -> bool) -> Name {
    let base = identifier(wanted);
    let separator = if base.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    let mut name = base.clone();
    let mut count = 0_usize;
    while !is_free(&name) {
        count += 1;
        name = format!("{base}{separator}{count}");
    }
    name.into()
}

/// ASCII letters, digits, `_` and `'`, starting with a letter.
fn identifier(text: &str) -> String {
    let has_words = text.contains(|c: char| c.is_ascii_alphabetic());
    let mut spelled = String::new();
    for c in text.chars() {
        match symbol_word(c) {
            _ if c.is_ascii_alphanumeric() || c == '\'' => spelled.push(c),
            Some(word) if !has_words => spelled.extend([word, "_"]),
            _ if !c.is_ascii() => spelled.push_str(&format!("u{:04x}", u32::from(c))),
            _ => spelled.push('_'),
        }
    }
    let words: Vec<&str> = spelled.split('_').filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) {
        joined
    } else {
        format!("x{joined}")
    }
}

fn symbol_word(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "slash",
        '<' => "lt",
        '>' => "gt",
        '=' => "eq",
        '!' => "bang",
        '&' => "and",
        '|' => "or",
        ':' => "colon",
        _ => return None,
    })
}
