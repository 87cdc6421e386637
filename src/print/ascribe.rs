//! Where a term needs its sort written, so that it is read back at the same instances.

use super::Printer;
use crate::logic::{FunSpelling, Head, Op, Term, TypeParams};

/// Whether what surrounds a term settles its sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Settled,
    Open,
}

/// A term to print, and its context.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub term: Term,
    pub context: Context,
}

impl Placed {
    pub(super) fn settled(term: Term) -> Placed {
        Placed { term, context: Context::Settled }
    }

    pub(super) fn open(term: Term) -> Placed {
        Placed { term, context: Context::Open }
    }
}

/// How a term is to be printed.
pub(super) struct Plan {
    /// Whether its sort must be written.
    pub ascribed: bool,
    pub args: Vec<Placed>,
}

/// The type parameters in the sorts of two sides that must agree, and in the `Bool` they make.
const EQUALITY: &[TypeParams] = &[1, 1, 0];

impl<'p> Printer<'p> {
    pub(super) fn plan(&mut self, Placed { term, context }: Placed) -> Plan {
        let ascribed = context == Context::Open && !self.shows_sort(term);
        let mentions = self.mentions(term);
        let args = self.program.args(term);
        let in_result = union(mentions.iter().skip(args.len()));
        Plan { ascribed, args: self.place(mentions, args, in_result) }
    }

    pub(super) fn place_sides(&mut self, sides: [Term; 2]) -> Vec<Placed> {
        self.place(EQUALITY, &sides, 0)
    }

    fn place(&mut self, mentions: &[TypeParams], args: &[Term], given: TypeParams) -> Vec<Placed> {
        let mut settled = given | self.shown_by(mentions, args);
        let placed = args.iter().enumerate().map(|(index, &arg)| {
            let own = mentions.get(index).copied().unwrap_or(0);
            let context = if own & !settled == 0 { Context::Settled } else { Context::Open };
            settled |= own;
            Placed { term: arg, context }
        });
        placed.collect()
    }

    /// Whether the term's sort can be inferred from the term alone.
    fn shows_sort(&mut self, term: Term) -> bool {
        if let Some(&known) = self.self_evident.get(&term) {
            return known;
        }
        let mentions = self.mentions(term);
        let args = self.program.args(term);
        let needed = union(mentions.iter().skip(args.len()));
        let shows = needed == 0 || needed & !self.shown_by(mentions, args) == 0;
        self.self_evident.insert(term, shows);
        shows
    }

    fn shown_by(&mut self, mentions: &[TypeParams], args: &[Term]) -> TypeParams {
        let shown = mentions.iter().zip(args).filter(|&(&m, &arg)| m != 0 && self.shows_sort(arg));
        union(shown.map(|(mentioned, _)| mentioned))
    }

    /// The type parameters in each of the head's parameters, then in its result.
    fn mentions(&self, term: Term) -> &'p [TypeParams] {
        let spellings = &self.program.spellings;
        match self.program.head(term) {
            Head::Op(Op::Eq) => EQUALITY,
            Head::Op(Op::Ite) => &[0, 1, 1, 1],
            Head::Op(Op::Apply) => &[1],
            Head::Ctor(ctor) => spellings.ctors.get(&ctor).map_or(&[], |written| &written.mentions),
            Head::Call(fun) | Head::Partial(fun) => match spellings.functions.get(&fun) {
                Some(FunSpelling::Named(written) | FunSpelling::Unspecified(_, written)) => {
                    &written.mentions
                }
                Some(FunSpelling::Tester(_)) => &[1],
                _ => &[],
            },
            _ => &[],
        }
    }
}

fn union<'a>(sets: impl Iterator<Item = &'a TypeParams>) -> TypeParams {
    sets.fold(0, |all, set| all | set)
}
