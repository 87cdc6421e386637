//! Hash-consed values: equal values are equal words.

use std::hash::BuildHasher;

use dashu_int::IBig;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{CtorId, FunId, Program, SortId};

/// A small number or an entry of [`Values`]. Besides integers, the small numbers stand for
/// Peano numerals, the constructors of an enumeration, and elements of unknown and function sorts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value(i32);

impl Value {
    /// The result of an evaluation that gave up.
    pub(crate) const UNDEFINED: Value = Value(0);
    pub(crate) const TRUE: Value = Value::small(0);
    pub(crate) const FALSE: Value = Value::small(1);
    const LARGEST_SMALL: i64 = (1 << 30) - 1;

    pub(crate) const fn small(number: i32) -> Value {
        Value(number << 1 | 1)
    }

    pub(super) fn bits(self) -> u32 {
        self.0.cast_unsigned()
    }

    pub(crate) fn as_small(self) -> Option<i32> {
        (self.0 & 1 == 1).then_some(self.0 >> 1)
    }

    /// A part of an input that is not chosen yet, or a result that depends on that part.
    pub(crate) fn hole(number: usize) -> Value {
        Value(-2 - 2 * number as i32)
    }

    pub(crate) fn as_hole(self) -> Option<usize> {
        self.is_hole().then_some(((-2 - self.0) / 2) as usize)
    }

    pub(super) fn is_hole(self) -> bool {
        self.0 & (i32::MIN | 1) == i32::MIN
    }

    pub(crate) fn from_bool(value: bool) -> Value {
        if value { Value::TRUE } else { Value::FALSE }
    }

    pub(crate) fn defined(self) -> Option<Value> {
        (self != Value::UNDEFINED).then_some(self)
    }
}

/// How the values of a datatype are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// As a count. The constructor without a field has this rank.
    Peano {
        zero: u16,
    },
    /// As the rank of the constructor.
    Enumeration,
    Boxed,
}

impl Layout {
    pub(crate) fn of(program: &Program, sort: SortId) -> Layout {
        let fields = |ctor: &CtorId| program[*ctor].fields.as_slice();
        match program.ctors_of(sort) {
            ctors if ctors.iter().all(|ctor| fields(ctor).is_empty()) => Layout::Enumeration,
            [a, b] if fields(a).is_empty() && fields(b) == [sort] => Layout::Peano { zero: 0 },
            [a, b] if fields(b).is_empty() && fields(a) == [sort] => Layout::Peano { zero: 1 },
            _ => Layout::Boxed,
        }
    }
}

/// A constructor as evaluation sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub layout: Layout,
    pub rank: u16,
}

impl Shape {
    pub(crate) fn of(program: &Program, ctor: CtorId) -> Shape {
        Shape {
            layout: Layout::of(program, program[ctor].sort),
            rank: program.ctor_rank(ctor) as u16,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Tag {
    Ctor(u16),
    Closure(FunId),
    Big(u32),
}

#[derive(Clone)]
struct Node {
    tag: Tag,
    start: u32,
    len: u16,
    /// Whether there is a hole anywhere inside.
    partial: bool,
}

#[derive(Clone)]
pub(crate) struct Values {
    nodes: Vec<Node>,
    fields: Vec<Value>,
    table: HashTable<u32>,
    bigs: Vec<IBig>,
    big_ids: FxHashMap<IBig, u32>,
}

impl Default for Values {
    fn default() -> Values {
        let undefined = Node { tag: Tag::Ctor(u16::MAX), start: 0, len: 0, partial: false };
        let (fields, table, bigs, big_ids) = Default::default();
        Values { nodes: vec![undefined], fields, table, bigs, big_ids }
    }
}

impl Values {
    pub(super) fn node(&mut self, tag: Tag, args: &[Value]) -> Value {
        let Values { nodes, fields, table, .. } = self;
        let hash = FxBuildHasher.hash_one((tag, args));
        let key = |at: &u32| {
            let node = &nodes[*at as usize];
            (node.tag, &fields[node.start as usize..][..node.len as usize])
        };
        if let Some(&at) = table.find(hash, |at| key(at) == (tag, args)) {
            return Value((at as i32) << 1);
        }
        let at = nodes.len() as u32;
        table.insert_unique(hash, at, |at| FxBuildHasher.hash_one(key(at)));
        let partial = args
            .iter()
            .any(|arg| arg.is_hole() || arg.0 & 1 == 0 && nodes[(arg.0 >> 1) as usize].partial);
        nodes.push(Node { tag, start: fields.len() as u32, len: args.len() as u16, partial });
        fields.extend_from_slice(args);
        Value((at as i32) << 1)
    }

    /// About how much memory they take.
    pub(crate) fn bytes(&self) -> usize {
        let numbers = 128 * self.bigs.len() + size_of::<Value>() * self.fields.capacity();
        size_of::<Node>() * self.nodes.capacity() + self.table.allocation_size() + numbers
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    fn is_partial(&self, value: Value) -> bool {
        value.is_hole() || value.0 & 1 == 0 && self.nodes[(value.0 >> 1) as usize].partial
    }

    /// The leftmost hole in the values.
    pub(super) fn first_hole(&self, values: &[Value]) -> Option<Value> {
        let value = *values.iter().find(|&&value| self.is_partial(value))?;
        if value.is_hole() { Some(value) } else { self.first_hole(self.open(value).1) }
    }

    /// True, false, or the hole that the answer depends on. `budget` bounds the walk.
    pub(super) fn equal(&self, a: Value, b: Value, budget: &mut u32) -> Value {
        if !self.is_partial(a) && !self.is_partial(b) {
            return Value::from_bool(a == b);
        }
        *budget = budget.saturating_sub(1);
        if a.is_hole() || b.is_hole() || *budget == 0 {
            return self.first_hole(&[a, b]).unwrap_or(Value::UNDEFINED);
        }
        let ((tag, left), (other, right)) = (self.open(a), self.open(b));
        let mut result = Value::from_bool(tag == other);
        for (&x, &y) in left.iter().zip(right).filter(|_| tag == other) {
            match self.equal(x, y, budget) {
                Value::FALSE => return Value::FALSE,
                open if result == Value::TRUE => result = open,
                _ => {}
            }
        }
        result
    }

    pub(super) fn open(&self, value: Value) -> (Tag, &[Value]) {
        let node = &self.nodes[(value.0 >> 1) as usize];
        (node.tag, &self.fields[node.start as usize..][..node.len as usize])
    }

    /// What a function was given, if the value is a closure of it.
    pub(super) fn arguments_of(&self, fun: FunId, value: Value) -> Option<&[Value]> {
        let (tag, args) = value.as_small().is_none().then(|| self.open(value))?;
        (tag == Tag::Closure(fun)).then_some(args)
    }

    pub(crate) fn build(&mut self, shape: Shape, fields: &[Value]) -> Value {
        match (shape.layout, fields) {
            (Layout::Enumeration, _) => Value::small(i32::from(shape.rank)),
            (Layout::Peano { .. }, &[less]) if less.is_hole() => less,
            (Layout::Peano { .. }, [less]) => Value(less.0.saturating_add(2)),
            (Layout::Peano { .. }, _) => Value::small(0),
            (Layout::Boxed, _) => self.node(Tag::Ctor(shape.rank), fields),
        }
    }

    /// The rank of a value's constructor.
    pub(crate) fn rank(&self, layout: Layout, value: Value) -> u16 {
        match layout {
            Layout::Enumeration => (value.0 >> 1) as u16,
            Layout::Peano { zero } => zero ^ u16::from(value != Value::small(0)),
            Layout::Boxed => match self.open(value).0 {
                Tag::Ctor(rank) => rank,
                _ => u16::MAX,
            },
        }
    }

    pub(crate) fn field(&self, layout: Layout, value: Value, at: usize) -> Value {
        match layout {
            Layout::Boxed => self.open(value).1[at],
            _ => Value(value.0 - 2),
        }
    }

    pub(crate) fn int(&mut self, number: i64) -> Value {
        if number.saturating_abs() <= Value::LARGEST_SMALL {
            Value::small(number as i32)
        } else {
            self.big(number.into())
        }
    }

    pub(super) fn big(&mut self, number: IBig) -> Value {
        if let Ok(small) = i32::try_from(&number)
            && i64::from(small).abs() <= Value::LARGEST_SMALL
        {
            return Value::small(small);
        }
        let bigs = &mut self.bigs;
        let at = *self.big_ids.entry(number).or_insert_with_key(|number| {
            bigs.push(number.clone());
            bigs.len() as u32 - 1
        });
        self.node(Tag::Big(at), &[])
    }

    pub(crate) fn as_big(&self, value: Value) -> IBig {
        match value.as_small() {
            Some(small) => small.into(),
            None => match self.open(value).0 {
                Tag::Big(at) => self.bigs[at as usize].clone(),
                _ => IBig::ZERO,
            },
        }
    }
}
