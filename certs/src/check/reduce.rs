//! Normal forms. Arguments are evaluated first, and a body in a frame of its variables' values.

use super::arithmetic::{cost, divide};
use super::*;

/// The memory of calls is emptied at this size, so that a long computation runs in bounded space.
const REMEMBERED_WORDS: usize = 8_000_000;

/// The normal values of a body's variables. Frame zero is outside every body, and binds nothing.
#[derive(Default)]
struct Frame {
    id: usize,
    values: Vec<(VarId, TermId)>,
}

/// What a term becomes, unless it is stuck.
type Reduced = Result<Option<TermId>>;

pub(super) struct Reducer<'a> {
    functions: &'a [Function],
    /// For each term, its value outside every body and in the last frame that evaluated it.
    values: Vec<[Option<(usize, TermId)>; 2]>,
    /// The results of calls and of `eq`, by their normal arguments.
    calls: HashMap<Term, TermId>,
    remembered_words: usize,
    compared: HashMap<(TermId, TermId), bool>,
    frames: usize,
    depth: usize,
}

/// Lists that wait in a deep recursion add up, so unusually long ones count as memory kept.
fn account_for_width(store: &mut Store, length: usize) -> Result<()> {
    store.spend(length / 4)?;
    store.keep(2 * length.saturating_sub(32))
}

impl<'a> Reducer<'a> {
    pub fn new(functions: &'a [Function]) -> Self {
        let (values, calls, compared) = Default::default();
        Reducer { functions, values, calls, remembered_words: 0, compared, frames: 0, depth: 0 }
    }

    /// Whether two terms have one normal form. What they share is not normalized.
    pub fn convertible(&mut self, store: &mut Store, a: TermId, b: TermId) -> Result<bool> {
        if a == b || self.compared.contains_key(&(a, b)) {
            return Ok(a == b || self.compared[&(a, b)]);
        }
        let [x, y] = [a, b].map(|term| store.cert[term].clone());
        store.keep(8 + x.args.len() + y.args.len())?;
        let mut same = x.head == y.head && x.args.len() == y.args.len();
        for (a, b) in x.args.into_iter().zip(y.args) {
            same = same && self.convertible(store, a, b)?;
        }
        same = same || self.normal_form(store, a)? == self.normal_form(store, b)?;
        Ok(*self.compared.entry((a, b)).or_insert(same))
    }

    pub fn normal_form(&mut self, store: &mut Store, term: TermId) -> Result<TermId> {
        self.evaluate(store, term, &Frame::default())
    }

    fn evaluate(&mut self, store: &mut Store, term: TermId, frame: &Frame) -> Result<TermId> {
        store.spend(1)?;
        if let Head::Var(var) = store.cert[term].head {
            store.spend(frame.values.len() / 16)?;
            return Ok(frame.values.iter().find(|bound| bound.0 == var).map_or(term, |b| b.1));
        }
        let owner = if store.free(term).is_empty() { 0 } else { frame.id };
        let slot = owner.min(1);
        self.values.resize(self.values.len().max(term.0 + 1), [None; 2]);
        if let Some((_, value)) = self.values[term.0][slot].filter(|known| known.0 == owner) {
            return Ok(value);
        }
        self.depth += 1;
        Limit::ReductionDepth.allow(self.depth)?;
        let value = match self.shortcut(store, term, frame)? {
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
        self.values[term.0][slot] = Some((owner, value));
        Ok(value)
    }

    /// What a connective becomes if its first argument decides it. The rest is not evaluated.
    fn shortcut(&mut self, store: &mut Store, term: TermId, frame: &Frame) -> Reduced {
        let (condition, yes, no) = match (&store.cert[term].head, &*store.cert[term].args) {
            (Head::Op(Op::Not), &[a]) => (a, TermId::FALSE, TermId::TRUE),
            (Head::Op(Op::And), &[a, b]) => (a, b, TermId::FALSE),
            (Head::Op(Op::Or), &[a, b]) => (a, TermId::TRUE, b),
            (Head::Op(Op::Ite), &[a, b, c]) => (a, b, c),
            _ => return Ok(None),
        };
        let value = self.evaluate(store, condition, frame)?;
        Ok((value == TermId::TRUE).then_some(yes).or((value == TermId::FALSE).then_some(no)))
    }

    /// The normal form of a term whose arguments are normal.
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
        self.depth += 1;
        Limit::ReductionDepth.allow(self.depth)?;
        let reduced = match node.head {
            Head::Call(function) => self.unfold(store, function, &node.args)?,
            Head::Op(Op::Eq) => self.compare_fields(store, node.args[0], node.args[1])?,
            Head::Op(Op::Apply) => self.saturate(store, &node)?,
            _ => None,
        };
        self.depth -= 1;
        let Some(value) = reduced else { return store.intern(node) };
        self.remembered_words += 16 + node.args.len();
        if self.remembered_words > REMEMBERED_WORDS {
            (self.calls, self.remembered_words) = Default::default();
        }
        Ok(*self.calls.entry(node).or_insert(value))
    }

    fn unfold(&mut self, store: &mut Store, f: FunId, args: &[TermId]) -> Reduced {
        let Some(definition) = &self.functions[f.0].definition else { return Ok(None) };
        let stuck = |at: usize| !matches!(store.cert[args[at]].head, Head::Ctor(_));
        if definition.decreasing.is_some_and(stuck) {
            return Ok(None);
        }
        self.frames += 1;
        account_for_width(store, args.len())?;
        let values = definition.params.iter().copied().zip(args.iter().copied()).collect();
        let (mut frame, mut body) = (Frame { id: self.frames, values }, &definition.body);
        loop {
            let (scrutinee, arms) = match body {
                Body::Leaf(leaf) => return self.evaluate(store, *leaf, &frame).map(Some),
                Body::Match(scrutinee, arms) => (self.evaluate(store, *scrutinee, &frame)?, arms),
            };
            let Term { head, args, sort } = &store.cert[scrutinee];
            let Head::Ctor(ctor) = head else { return Ok(None) };
            // The constructors of a datatype have consecutive ids.
            let (fields, arm) = &arms[ctor.0 - store.ctors(*sort)?[0].0];
            frame.values.extend(fields.iter().copied().zip(args.iter().copied()));
            account_for_width(store, frame.values.len())?;
            body = arm;
        }
    }

    fn compare_fields(&mut self, store: &mut Store, a: TermId, b: TermId) -> Reduced {
        match (&store.cert[a].head, &store.cert[b].head) {
            (Head::Ctor(left), Head::Ctor(right)) if left == right => {}
            (Head::Ctor(_), Head::Ctor(_)) => return Ok(Some(TermId::FALSE)),
            _ => return Ok(None),
        }
        let mut rest = None;
        for position in (0..store.cert[a].args.len()).rev() {
            let args = [a, b].map(|term| store.cert[term].args[position]).to_vec();
            let field = Term { head: Head::Op(Op::Eq), args, sort: SortId::BOOL };
            rest = Some(match (self.contract(store, field)?, rest) {
                (first, None) | (first @ TermId::FALSE, _) => first,
                (TermId::TRUE, Some(rest)) => rest,
                (first, Some(rest)) => store.op(Op::And, &[first, rest])?,
            });
        }
        Ok(rest.or(Some(TermId::TRUE)))
    }

    fn saturate(&mut self, store: &mut Store, apply: &Term) -> Reduced {
        let Term { head, args: given, .. } = &store.cert[apply.args[0]];
        let Head::Partial(function) = head else { return Ok(None) };
        let args = [given, &apply.args[1..]].concat();
        let call = Term { head: Head::Call(*function), args, sort: apply.sort };
        self.contract(store, call).map(Some)
    }
}

/// The value of an operator on integer literals.
fn compute(store: &mut Store, node: &Term) -> Reduced {
    let operands = [node.args.first(), node.args.last()].map(|a| a.map(|&a| &store.cert[a].head));
    let (&Head::Op(op), [Some(Head::Int(a)), Some(Head::Int(b))]) = (&node.head, operands) else {
        return Ok(None);
    };
    let (a, b) = (a.clone(), b.clone());
    store.spend(cost(&a, &b))?;
    let value = match op {
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Neg => -a,
        Op::Mul => a * b,
        Op::Div if b.sign() != Sign::NoSign => divide(&a, &b).0,
        Op::Mod if b.sign() != Sign::NoSign => divide(&a, &b).1,
        Op::Le | Op::Lt | Op::Eq => {
            let holds = (a < b && op != Op::Eq) || (a == b && op != Op::Lt);
            return Ok(Some(if holds { TermId::TRUE } else { TermId::FALSE }));
        }
        _ => return Ok(None),
    };
    store.integer(value).map(Some)
}
