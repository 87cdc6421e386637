//! The state of name resolution and type inference.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::typed::{CtorIx, Expr, FunIx, Local, Module};
use super::types::{Oversized, Ty, Tys};
use crate::read::error::{Cause, Fault, Result};
use crate::read::language::Rules;
use crate::read::limits;
use crate::read::position::Pos;
use crate::read::surface::Name;

/// The name of a local that nothing can mention. No symbol holds a bar.
pub(super) const UNNAMED: &str = "|";

impl Oversized {
    pub(in crate::read) fn at(self, at: Pos) -> Box<Fault> {
        Cause::TooLarge("the size of this type").at(at)
    }
}

/// What a name outside every binder stands for.
#[derive(Clone, Copy)]
pub(super) enum Global {
    Function(FunIx),
    Ctor(CtorIx),
    Selector(CtorIx, usize),
}

/// What the name of a sort or of an alias stands for.
#[derive(Clone)]
pub(super) struct SortMeaning {
    pub vars: Tys,
    pub ty: Ty,
}

/// A type variable in scope.
pub(super) struct TypeParam<'a> {
    pub name: &'a str,
    pub ty: Ty,
}

/// The module so far, and the names in scope.
pub(super) struct Checker<'a> {
    pub module: Module<'a>,
    pub rules: Rules,
    /// Sorts and aliases.
    pub sorts: FxHashMap<&'a str, SortMeaning>,
    /// A language may let a name have several meanings, of different types.
    pub globals: FxHashMap<&'a str, SmallVec<[Global; 1]>>,
    pub unsupported: Unsupported<'a>,
    pub dialect: Dialect,
    /// The premises of the goal.
    pub premises: Vec<Expr<'a>>,
    pub type_params: Vec<TypeParam<'a>>,
    pub locals: Vec<Local<'a>>,
    /// The types of the current claim's quantified variables.
    pub quantified: Vec<Ty>,
    /// The current claim's calls of polymorphic functions.
    pub uses: Vec<(FunIx, Tys)>,
}

impl Checker<'_> {
    pub(super) fn new(rules: Rules, dialect: Dialect) -> Self {
        Checker {
            module: Module::default(),
            rules,
            sorts: FxHashMap::default(),
            globals: FxHashMap::default(),
            unsupported: Unsupported::default(),
            dialect,
            premises: Vec::new(),
            type_params: Vec::new(),
            locals: Vec::new(),
            quantified: Vec::new(),
            uses: Vec::new(),
        }
    }

    pub(super) fn spend(&mut self, steps: usize, at: Pos) -> Result<()> {
        limits::spend(&mut self.module.work, steps, at)
    }
}

/// Ways of reading SMT-LIB that a script does not announce. Where a script fits two, it means the
/// same in both.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// Every function value takes one argument at a time, as in SMT-LIB 2.7 and unlike in TIP.
    pub is_curried: bool,
    /// z3's `List` is declared.
    pub has_list: bool,
}

/// A feature, and where a declaration uses it.
#[derive(Clone)]
pub(super) struct Need {
    pub feature: String,
    pub at: Pos,
}

/// The names whose declarations were set aside.
#[derive(Default)]
pub(super) struct Unsupported<'a> {
    pub sorts: FxHashMap<&'a str, Need>,
    pub terms: FxHashMap<&'a str, Need>,
}

impl Unsupported<'_> {
    pub(super) fn refuse_sort(&self, name: Name) -> Result<()> {
        refuse(self.sorts.get(name.text))
    }

    pub(super) fn refuse_term(&self, name: Name) -> Result<()> {
        refuse(self.terms.get(name.text))
    }
}

fn refuse(need: Option<&Need>) -> Result<()> {
    need.map_or(Ok(()), |need| Err(Cause::unsupported(&need.feature).at(need.at)))
}

/// Refuses a list that binds one name twice.
pub(super) fn distinct<'a>(names: impl Iterator<Item = Name<'a>>) -> Result<()> {
    let mut names: SmallVec<[_; 8]> = names.filter(|name| name.text != "_").collect();
    names.sort_unstable_by_key(|name| (name.text, name.at));
    match names.windows(2).find(|pair| pair[0].text == pair[1].text) {
        Some(pair) => Err(Cause::Duplicate(pair[1].text.into()).at(pair[1].at)),
        None => Ok(()),
    }
}
