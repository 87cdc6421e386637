//! Normal forms. Arguments are evaluated first, and a body in a frame of its variables' values.
//!
//! Each reduction is an equation of a definition or the meaning of an operator, so a term equals
//! its normal form in every model. Functions are total, so the order of evaluation does not matter.

use std::collections::HashMap;

use super::integers::compute;
use crate::limits::Limit;
use crate::logic::{Body, FunId, Function, Head, Op, SortId, Term, TermId, VarId};
use crate::rejection::Result;
use crate::store::Store;

/// The memory of calls is emptied at this size, so that a long computation runs in bounded space.
const REMEMBERED_WORDS: usize = 8_000_000;

/// Roughly what a remembered call and a remembered comparison take, besides their arguments.
const WORDS_PER_CALL: usize = 16;
const WORDS_PER_COMPARISON: usize = 8;

/// A list up to this length is covered by the limit on depth, and is not charged as memory.
const USUAL_WIDTH: usize = 32;

/// The id of the frame outside every body. It binds nothing, so a variable is its own value.
const OUTSIDE: usize = 0;

/// The normal values of a body's variables, in one unfolding. No two unfoldings share an id.
///
/// A match adds bindings but never rebinds a variable, and a term is evaluated only when all its
/// variables are bound (see `read::definitions`). So a term has one value in one frame.
struct Frame {
    id: usize,
    bindings: Vec<Binding>,
}

struct Binding {
    var: VarId,
    value: TermId,
}

impl Frame {
    fn bind(&mut self, vars: &[VarId], values: &[TermId]) {
        self.bindings.extend(vars.iter().zip(values).map(|(&var, &value)| Binding { var, value }));
    }

    fn value_of(&self, var: VarId) -> Option<TermId> {
        self.bindings.iter().find(|binding| binding.var == var).map(|binding| binding.value)
    }
}

/// The values of terms that were evaluated before.
#[derive(Default)]
struct KnownValues {
    /// By the term's id.
    entries: Vec<KnownValue>,
}

#[derive(Clone, Copy, Default)]
struct KnownValue {
    /// The term's value outside every body.
    outside: Option<TermId>,
    /// Its value in `last_frame`, the last frame that evaluated it.
    inside: Option<TermId>,
    last_frame: usize,
}

impl KnownValues {
    fn get(&self, term: TermId, frame: usize) -> Option<TermId> {
        let entry = self.entries.get(term.index())?;
        if frame == OUTSIDE {
            entry.outside
        } else if frame == entry.last_frame {
            entry.inside
        } else {
            None
        }
    }

    fn insert(&mut self, term: TermId, frame: usize, value: TermId) {
        if self.entries.len() <= term.index() {
            self.entries.resize(term.index() + 1, KnownValue::default());
        }
        let entry = &mut self.entries[term.index()];
        if frame == OUTSIDE {
            entry.outside = Some(value);
        } else {
            entry.inside = Some(value);
            entry.last_frame = frame;
        }
    }
}

/// Two terms that were compared.
#[derive(PartialEq, Eq, Hash)]
struct Pair {
    a: TermId,
    b: TermId,
}

pub(super) struct Reducer<'a> {
    functions: &'a [Function],
    values: KnownValues,
    /// The results of calls, of `apply` and of `eq`, by their normal arguments.
    calls: HashMap<Term, TermId>,
    /// The size of `calls`.
    remembered_words: usize,
    compared: HashMap<Pair, bool>,
    /// The id of the newest frame.
    last_frame: usize,
    /// How many evaluations wait. An error ends the whole check, so it need not restore this.
    depth: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(functions: &'a [Function]) -> Self {
        Reducer {
            functions,
            values: KnownValues::default(),
            calls: HashMap::new(),
            remembered_words: 0,
            compared: HashMap::new(),
            last_frame: OUTSIDE,
            depth: 0,
        }
    }

    /// Whether two terms have one normal form. What they share is not normalized.
    ///
    /// Reduction keeps sorts, so terms of different sorts are never convertible.
    pub fn convertible(&mut self, store: &mut Store, a: TermId, b: TermId) -> Result<bool> {
        if a == b {
            return Ok(true);
        }
        if let Some(&known) = self.compared.get(&Pair { a, b }) {
            return Ok(known);
        }
        let same = self.congruent(store, a, b)?
            || self.normal_form(store, a)? == self.normal_form(store, b)?;
        self.compared.insert(Pair { a, b }, same);
        Ok(same)
    }

    /// Whether two terms have one head and convertible arguments, which makes them convertible.
    fn congruent(&mut self, store: &mut Store, a: TermId, b: TermId) -> Result<bool> {
        let arity = store.cert[a].args.len();
        store.keep(WORDS_PER_COMPARISON + arity + store.cert[b].args.len())?;
        if store.cert[a].head != store.cert[b].head || arity != store.cert[b].args.len() {
            return Ok(false);
        }
        for position in 0..arity {
            let left = store.cert[a].args[position];
            let right = store.cert[b].args[position];
            if !self.convertible(store, left, right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn normal_form(&mut self, store: &mut Store, term: TermId) -> Result<TermId> {
        self.evaluate(store, term, &Frame { id: OUTSIDE, bindings: vec![] })
    }

    /// The normal form of a term, with the frame's values for its variables.
    fn evaluate(&mut self, store: &mut Store, term: TermId, frame: &Frame) -> Result<TermId> {
        store.spend(1)?;
        if let Head::Var(var) = store.cert[term].head {
            store.spend(frame.bindings.len() / 16)?;
            // A value is normal, and is not evaluated again: its variables are the goal's, even
            // if the body uses the same ones.
            return Ok(frame.value_of(var).unwrap_or(term));
        }
        // A closed term has the same value in every frame.
        let owner = if store.free_variables(term).is_empty() { OUTSIDE } else { frame.id };
        if let Some(value) = self.values.get(term, owner) {
            return Ok(value);
        }
        self.descend()?;
        let value = match self.decide_connective(store, term, frame)? {
            Some(chosen) => self.evaluate(store, chosen, frame)?,
            None => {
                let mut node = store.cert[term].clone();
                account_for_width(store, node.args.len())?;
                for arg in &mut node.args {
                    *arg = self.evaluate(store, *arg, frame)?;
                }
                self.contract(store, node)?
            }
        };
        self.depth -= 1;
        self.values.insert(term, owner, value);
        Ok(value)
    }

    /// What a connective becomes if its first argument decides it. The rest is not evaluated.
    fn decide_connective(
        &mut self,
        store: &mut Store,
        term: TermId,
        frame: &Frame,
    ) -> Result<Option<TermId>> {
        let Some(conditional) = Conditional::of(&store.cert[term]) else { return Ok(None) };
        Ok(match self.evaluate(store, conditional.condition, frame)? {
            TermId::TRUE => Some(conditional.if_true),
            TermId::FALSE => Some(conditional.if_false),
            _ => None,
        })
    }

    /// The normal form of a well-sorted term whose arguments are normal. A connective gets here
    /// only if its first argument has not decided it, and so it stays.
    fn contract(&mut self, store: &mut Store, node: Term) -> Result<TermId> {
        if !matches!(node.head, Head::Call(_) | Head::Op(_)) {
            return store.intern(node);
        }
        if let Some(value) = compute(store, &node)? {
            return Ok(value);
        }
        store.spend(4 + node.args.len())?;
        if let Some(&known) = self.calls.get(&node) {
            return Ok(known);
        }
        self.descend()?;
        let reduced = match node.head {
            Head::Call(function) => self.unfold(store, function, &node.args)?,
            Head::Op(Op::Eq) => self.compare_fields(store, node.args[0], node.args[1])?,
            Head::Op(Op::Apply) => self.saturate(store, &node)?,
            _ => None,
        };
        self.depth -= 1;
        let Some(value) = reduced else { return store.intern(node) };
        self.remember(node, value);
        Ok(value)
    }

    /// The value of a call, unless its decreasing argument or a match on the way to a leaf does
    /// not start with a constructor.
    fn unfold(
        &mut self,
        store: &mut Store,
        function: FunId,
        args: &[TermId],
    ) -> Result<Option<TermId>> {
        let Some(definition) = &self.functions[function.index()].definition else {
            return Ok(None);
        };
        if let Some(position) = definition.decreasing
            && !matches!(store.cert[args[position]].head, Head::Ctor(_))
        {
            return Ok(None);
        }
        self.last_frame += 1;
        account_for_width(store, args.len())?;
        let mut frame = Frame { id: self.last_frame, bindings: Vec::with_capacity(args.len()) };
        frame.bind(&definition.params, args);
        let mut body = &definition.body;
        loop {
            match body {
                Body::Leaf(leaf) => return self.evaluate(store, *leaf, &frame).map(Some),
                Body::Match(scrutinee, arms) => {
                    let value = self.evaluate(store, *scrutinee, &frame)?;
                    let Some(arm) = enter_arm(store, value, arms, &mut frame)? else {
                        return Ok(None);
                    };
                    body = arm;
                }
            }
        }
    }

    /// The value of `(eq a b)`, if both start with a constructor. Constructors are distinct and
    /// injective, so it is `false` or the conjunction of the `eq` of each field.
    fn compare_fields(
        &mut self,
        store: &mut Store,
        a: TermId,
        b: TermId,
    ) -> Result<Option<TermId>> {
        let (Head::Ctor(left), Head::Ctor(right)) = (&store.cert[a].head, &store.cert[b].head)
        else {
            return Ok(None);
        };
        if left != right {
            return Ok(Some(TermId::FALSE));
        }
        // The conjunction nests to the right, so it is built from the last field.
        let mut conjunction = None;
        for position in (0..store.cert[a].args.len()).rev() {
            // Well sorted: if a datatype holds no function, none of its fields does.
            let args = vec![store.cert[a].args[position], store.cert[b].args[position]];
            let field =
                self.contract(store, Term { head: Head::Op(Op::Eq), args, sort: SortId::BOOL })?;
            conjunction = Some(match conjunction {
                Some(rest) => conjoin(store, field, rest)?,
                None => field,
            });
        }
        Ok(Some(conjunction.unwrap_or(TermId::TRUE)))
    }

    /// The value of `(apply (partial f a*) b*)`, which is that of `(f a* b*)`.
    fn saturate(&mut self, store: &mut Store, apply: &Term) -> Result<Option<TermId>> {
        let applied = &store.cert[apply.args[0]];
        let Head::Partial(function) = applied.head else { return Ok(None) };
        // Well sorted: `apply` gives exactly the arguments that `partial` left out.
        let args = [&applied.args, &apply.args[1..]].concat();
        let call = Term { head: Head::Call(function), args, sort: apply.sort };
        self.contract(store, call).map(Some)
    }

    /// Counts one more waiting evaluation.
    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        Limit::ReductionDepth.allow(self.depth)
    }

    fn remember(&mut self, call: Term, value: TermId) {
        self.remembered_words += WORDS_PER_CALL + call.args.len();
        if self.remembered_words > REMEMBERED_WORDS {
            self.calls = HashMap::new();
            self.remembered_words = 0;
        }
        self.calls.insert(call, value);
    }
}

/// A connective, read as `if condition then if_true else if_false`.
struct Conditional {
    condition: TermId,
    if_true: TermId,
    if_false: TermId,
}

impl Conditional {
    fn of(term: &Term) -> Option<Conditional> {
        let ite = |condition, if_true, if_false| Some(Conditional { condition, if_true, if_false });
        match (&term.head, term.args.as_slice()) {
            (Head::Op(Op::Not), &[a]) => ite(a, TermId::FALSE, TermId::TRUE),
            (Head::Op(Op::And), &[a, b]) => ite(a, b, TermId::FALSE),
            (Head::Op(Op::Or), &[a, b]) => ite(a, TermId::TRUE, b),
            (Head::Op(Op::Ite), &[a, b, c]) => ite(a, b, c),
            _ => None,
        }
    }
}

/// The arm that a normal value takes, if it starts with a constructor. Binds the arm's variables.
fn enter_arm<'a>(
    store: &mut Store,
    value: TermId,
    arms: &'a [(Vec<VarId>, Body)],
    frame: &mut Frame,
) -> Result<Option<&'a Body>> {
    let value = &store.cert[value];
    let Head::Ctor(ctor) = value.head else { return Ok(None) };
    // The constructors of a datatype have consecutive ids, and a match has an arm for each.
    let first = store.ctors(value.sort)?[0];
    let (fields, arm) = &arms[ctor.index() - first.index()];
    frame.bind(fields, &value.args);
    account_for_width(store, frame.bindings.len())?;
    Ok(Some(arm))
}

/// The normal form of `(and first rest)`, for normal arguments.
fn conjoin(store: &mut Store, first: TermId, rest: TermId) -> Result<TermId> {
    match first {
        TermId::TRUE => Ok(rest),
        TermId::FALSE => Ok(TermId::FALSE),
        _ => store.op(Op::And, &[first, rest]),
    }
}

/// Lists that wait in a deep recursion add up, so unusually long ones count as memory kept.
fn account_for_width(store: &mut Store, length: usize) -> Result<()> {
    store.spend(length / 4)?;
    store.keep(2 * length.saturating_sub(USUAL_WIDTH))
}
