//! What a language supplies to the pipeline: a parser, and a table of rules.

use super::error::Result;
use super::surface::Item;
use crate::logic::Syntax;

/// Takes the items of one problem.
pub(super) type Receiver<'r> = &'r mut dyn FnMut(&[&Item]) -> Result<()>;

/// An input language.
pub(super) struct Language {
    /// Passes the items of each problem of a text to the receiver.
    pub parse: fn(&str, Receiver) -> Result<()>,
    pub rules: Rules,
}

/// Everything in which languages differ once they are parsed. The pipeline asks these rules, and
/// never which language it has.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The printer that answers are written with. The pipeline only passes it on.
    pub syntax: Syntax,
    /// How error messages write types and patterns.
    pub notation: Notation,
    /// What goes before a constructor's name to name its tester.
    pub tester_prefix: &'static str,
    /// A query can name the selector of a field.
    pub has_selectors: bool,

    /// Type variables need no declaration, a sort may go without its arguments, and a recursive
    /// group is polymorphic in whatever its types leave open.
    pub infers_polymorphism: bool,
    /// Values of a type parameter may be compared by `<`, if every instance is `Int`.
    pub orders_type_parameters: bool,
    /// Items that do not check are tried again with curried functions, or with a built-in `List`.
    pub tries_dialects: bool,

    /// A name may have several meanings, of different types.
    pub overloads_names: bool,
    /// A quantifier or a lambda may bind a name twice, and the later one wins.
    pub binders_may_repeat: bool,
    /// A variable called `_` cannot be mentioned.
    pub underscore_is_wildcard: bool,
    /// A name with arguments means the function, even if a variable that is no function has it.
    pub calls_skip_data_variables: bool,
    /// A bare name in a pattern is a variable unless it is a nullary constructor of the matched
    /// sort. Without this rule, the name of any constructor means that constructor.
    pub resolves_patterns_by_sort: bool,

    /// A goal that is a defined constant, or its negation, is stated by that constant's body.
    pub unfolds_named_goals: bool,
    /// What the logic cannot state is left out with a remark, and refused only if a goal needs it.
    pub leaves_out_unsupported: bool,
    /// A recursive definition asserts its equations, so it matters even if nothing uses it.
    pub definitions_are_assertions: bool,
}

/// How a name is applied to arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// `List (List a)` and `a -> b`.
    Juxtaposition,
    /// `(List (List a))` and `(=> a b)`.
    SExpression,
}
