//! From a term with testers and selectors to a decision tree.

use rustc_hash::FxHashMap;

use crate::logic::{Args, Body, CtorId, Definition, FunId, Head, Op, SortId, Term};
use crate::read::error::Result;
use crate::read::limits::SCANNED_PER_STEP;
use crate::read::pipeline::builder::{Builder, FlatBody, Matched, Role, pattern_of};

/// Which matches of a term go into its tree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Everywhere,
    /// Those at the root. The others are lifted to functions of their own.
    Root,
}

/// One way of trying to build a tree.
struct Attempt {
    reach: Reach,
    max_nodes: usize,
}

/// They are made in this order. After the last, testers stay calls.
const ATTEMPTS: [Attempt; 2] = [
    Attempt { reach: Reach::Everywhere, max_nodes: 256 },
    Attempt { reach: Reach::Root, max_nodes: 8192 },
];

/// How many parts of a condition are looked at for a test of a constructor.
const CONDITION_PARTS: usize = 32;
/// A term up to this size is simplified again each time, which is cheaper than remembering it.
const SMALL_TERM: u32 = 24;

/// A tree under construction.
struct Growth {
    reach: Reach,
    nodes_left: usize,
    /// The matches on the way here.
    path: Vec<Matched>,
}

type Memo = FxHashMap<Term, Term>;

impl Builder<'_> {
    /// Gives every function whose body is still a term a definition, not yet known to terminate.
    pub(in crate::read) fn build_trees(&mut self) -> Result<()> {
        self.lift_quantified_matches()?;
        let mut next = 0;
        while let Some(notes) = self.notes.get_mut(next) {
            if let Some(FlatBody { params, term }) = notes.body.take() {
                self.at = notes.at;
                let body = self.tree(term)?;
                self.program[FunId::new(next)].definition =
                    Some(Definition { params, decreasing: None, body });
            }
            next += 1;
        }
        Ok(())
    }

    fn tree(&mut self, term: Term) -> Result<Body> {
        for Attempt { reach, max_nodes } in ATTEMPTS {
            let mut growth = Growth { reach, nodes_left: max_nodes, path: vec![] };
            if let Some(body) = self.grow(term, &mut growth)? {
                return Ok(body);
            }
        }
        Ok(Body::Leaf(term))
    }

    fn grow(&mut self, term: Term, growth: &mut Growth) -> Result<Option<Body>> {
        let Some(nodes_left) = growth.nodes_left.checked_sub(1) else { return Ok(None) };
        growth.nodes_left = nodes_left;
        let term = self.simplify(term, &growth.path, &mut Memo::default())?;
        let Some(subject) = self.subject(term, growth) else {
            return Ok(Some(Body::Leaf(self.lift_matches(term)?)));
        };
        let mut arms = Vec::new();
        for ctor in self.program.ctors_of(self.program.sort(subject)).to_vec() {
            let mut fields = Vec::new();
            for (index, sort) in self.program[ctor].fields.clone().into_iter().enumerate() {
                let field = self.select(ctor, index, subject);
                fields.push(self.variable(&self.name_for(field), sort));
            }
            growth.path.push(Matched { subject, pattern: self.program.pattern(ctor, &fields) });
            let Some(arm) = self.grow(term, growth)? else { return Ok(None) };
            growth.path.pop();
            arms.push((fields, arm));
        }
        Ok(Some(Body::Match(self.lift_matches(subject)?, arms)))
    }

    /// The term whose constructor a condition asks for, and that constructor.
    fn tested(&self, condition: Term) -> Option<(Term, CtorId)> {
        let program = &self.program;
        let nullary = |term| program.as_ctor(term).filter(|_| program.args(term).is_empty());
        match (self.role(condition), program.head(condition), program.args(condition)) {
            (Some(Role::Tester(ctor)), _, &[subject]) => Some((subject, ctor)),
            (_, Head::Op(Op::Eq), &[a, b]) if program.sort(a) != SortId::BOOL => {
                nullary(b).map(|ctor| (a, ctor)).or_else(|| nullary(a).map(|ctor| (b, ctor)))
            }
            _ => None,
        }
    }

    /// The first test of a constructor among the first few operands of `and`, `or` and `not`.
    fn first_test(&self, condition: Term) -> Option<Term> {
        let mut open = Args::from_slice(&[condition]);
        for _ in 0..CONDITION_PARTS {
            let next = open.pop()?;
            if self.tested(next).is_some() {
                return Some(next);
            }
            if let Head::Op(Op::And | Op::Or | Op::Not) = self.program.head(next) {
                open.extend(self.program.args(next).iter().rev().copied());
            }
        }
        None
    }

    /// The test of a constructor that an `ite` starts with.
    fn match_test(&self, term: Term) -> Option<Term> {
        let is_ite = self.program.head(term) == Head::Op(Op::Ite);
        is_ite.then(|| self.first_test(self.program.args(term)[0])).flatten()
    }

    fn is_tester(&self, term: Term) -> bool {
        matches!(self.role(term), Some(Role::Tester(_)))
    }

    fn splits(&mut self, term: Term) -> bool {
        for index in self.helpers.splits.len()..=term.index() {
            let next = Term::new(index);
            let splits = self.program.args(next).iter().any(|arg| self.helpers.splits[arg.index()])
                || self.is_tester(next)
                || self.match_test(next).is_some();
            self.helpers.splits.push(splits);
        }
        self.helpers.splits[term.index()]
    }

    /// What to match on first, if anything.
    fn subject(&mut self, term: Term, growth: &Growth) -> Option<Term> {
        if !self.splits(term) {
            return None;
        }
        let test = if self.is_tester(term) { Some(term) } else { self.match_test(term) };
        let mut subject = match test.and_then(|test| self.tested(test)) {
            Some((subject, _)) => subject,
            None if self.program.head(term) == Head::Op(Op::Ite) => self.program.args(term)[0],
            None if growth.reach == Reach::Root => return None,
            None => {
                let args = self.program.args_owned(term);
                return args.into_iter().find_map(|arg| self.subject(arg, growth));
            }
        };
        if growth.reach == Reach::Everywhere && self.splits(subject) {
            return self.subject(subject, growth);
        }
        // A field of a parameter can be matched structurally only after the parameter is.
        let mut whole = subject;
        while let Some(Role::Selector(..)) = self.role(whole) {
            whole = self.program.args(whole)[0];
        }
        if self.program.as_var(whole).is_some() && pattern_of(whole, &growth.path).is_none() {
            subject = whole;
        }
        Some(subject)
    }

    /// Resolves the tests and selectors whose subject's constructor is known, and then the
    /// conditions that have become constant.
    fn simplify(&mut self, term: Term, path: &[Matched], memo: &mut Memo) -> Result<Term> {
        let mut args = self.program.args_owned(term);
        let head = self.program.head(term);
        let pattern = |term| pattern_of(term, path).unwrap_or(term);
        if args.is_empty() {
            return Ok(term);
        }
        let large = self.program.size(term) > SMALL_TERM;
        if large && let Some(&done) = memo.get(&term) {
            return Ok(done);
        }
        self.spend(1 + path.len() / SCANNED_PER_STEP)?;
        args[0] = self.simplify(args[0], path, memo)?;
        let result = match (head, pattern(args[0]).as_bool()) {
            (Head::Op(Op::Ite), Some(true)) => self.simplify(args[1], path, memo)?,
            (Head::Op(Op::Ite), Some(false)) => self.simplify(args[2], path, memo)?,
            _ => {
                for arg in &mut args[1..] {
                    *arg = self.simplify(*arg, path, memo)?;
                }
                let same = args[..] == *self.program.args(term);
                let rebuilt = if same { term } else { self.program.make(head, &args) };
                if !same && let Some(name) = self.helpers.field_names.get(&term).cloned() {
                    self.suggest_name(rebuilt, name);
                }
                self.resolve(rebuilt, pattern).unwrap_or(rebuilt)
            }
        };
        if large {
            memo.insert(term, result);
        }
        Ok(result)
    }

    fn resolve(&self, term: Term, pattern: impl Fn(Term) -> Term) -> Option<Term> {
        let program = &self.program;
        if let Some((subject, ctor)) = self.tested(term) {
            return Some(Term::from_bool(program.as_ctor(pattern(subject))? == ctor));
        }
        match (self.role(term), program.head(term), program.args(term)) {
            (Some(Role::Selector(ctor, field)), _, &[subject]) => {
                let value = pattern(subject);
                (program.as_ctor(value)? == ctor).then(|| program.args(value)[field])
            }
            (_, Head::Op(Op::Not), &[inner]) => Some(Term::from_bool(!inner.as_bool()?)),
            (_, Head::Op(op @ (Op::And | Op::Or)), &[a, b]) => {
                let (constant, other) = if a.as_bool().is_some() { (a, b) } else { (b, a) };
                let neutral = op == Op::And;
                Some(if constant.as_bool()? == neutral { other } else { constant })
            }
            _ => None,
        }
    }

    /// Replaces each outermost match by a call of a function of its variables.
    pub(super) fn lift_matches(&mut self, term: Term) -> Result<Term> {
        self.lift_shared(term, &mut Memo::default())
    }

    fn lift_shared(&mut self, term: Term, memo: &mut Memo) -> Result<Term> {
        if !self.splits(term) {
            return Ok(term);
        }
        if let Some(&done) = memo.get(&term) {
            return Ok(done);
        }
        self.spend(1)?;
        let result = if self.match_test(term).is_some_and(|test| self.is_tester(test)) {
            let params = self.program.variables_of([term]);
            let args = self.program.vars(&params);
            let fun = self.lifted("case", params, term)?;
            self.program.call(fun, &args)
        } else {
            let args = self.program.args_owned(term).into_iter();
            let args: Args = args.map(|arg| self.lift_shared(arg, memo)).collect::<Result<_>>()?;
            self.program.make(self.program.head(term), &args)
        };
        memo.insert(term, result);
        Ok(result)
    }
}
