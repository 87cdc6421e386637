//! Hash-consed values: equal values are equal words.

use std::hash::BuildHasher;

use dashu_int::IBig;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{CtorId, FunId, Program, SortId};

/// A small number or an entry of [`Values`]. Besides integers, the small numbers stand for
/// Peano numerals, the constructors of an enumeration, and elements of unknown and function sorts.
///
/// | word | meaning |
/// |---|---|
/// | odd | a small number, in the upper 31 bits |
/// | zero | undefined |
/// | even and positive | twice the position of a node |
/// | even and negative | a hole |
///
/// An integer that fits is always small, so that it has only one word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value {
    word: i32,
}

impl Value {
    /// The result of an evaluation that gave up.
    pub(crate) const UNDEFINED: Value = Value { word: 0 };
    pub(crate) const TRUE: Value = Value::small(0);
    pub(crate) const FALSE: Value = Value::small(1);
    const LARGEST_SMALL: i64 = (1 << 30) - 1;

    pub(crate) const fn small(number: i32) -> Value {
        Value { word: number << 1 | 1 }
    }

    pub(super) fn bits(self) -> u32 {
        self.word.cast_unsigned()
    }

    pub(crate) fn as_small(self) -> Option<i32> {
        (self.word & 1 == 1).then_some(self.word >> 1)
    }

    /// A part of an input that is not chosen yet, or a result that depends on that part.
    pub(crate) fn hole(number: usize) -> Value {
        Value { word: -2 - 2 * number as i32 }
    }

    pub(crate) fn as_hole(self) -> Option<usize> {
        self.is_hole().then_some(((-2 - self.word) / 2) as usize)
    }

    pub(super) fn is_hole(self) -> bool {
        self.word & (i32::MIN | 1) == i32::MIN
    }

    fn of_node(position: u32) -> Value {
        Value { word: (position as i32) << 1 }
    }

    /// For a value that is neither a small number nor a hole.
    fn node_position(self) -> usize {
        (self.word >> 1) as usize
    }

    /// Whether it is a hole or has one anywhere inside.
    fn has_hole(self, nodes: &[Node]) -> bool {
        self.is_hole() || (self.as_small().is_none() && nodes[self.node_position()].partial)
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
    /// Where its children start in [`Values::fields`].
    start: u32,
    len: u16,
    /// Whether there is a hole anywhere inside.
    partial: bool,
}

/// An estimate for a big integer, which is held twice.
const BYTES_PER_BIG: usize = 128;

/// The nodes of all values, each stored once. The first stands for the undefined value.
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
        Values {
            nodes: vec![undefined],
            fields: Vec::new(),
            table: HashTable::new(),
            bigs: Vec::new(),
            big_ids: FxHashMap::default(),
        }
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
            return Value::of_node(at);
        }
        let at = nodes.len() as u32;
        table.insert_unique(hash, at, |at| FxBuildHasher.hash_one(key(at)));
        let partial = args.iter().any(|arg| arg.has_hole(nodes));
        nodes.push(Node { tag, start: fields.len() as u32, len: args.len() as u16, partial });
        fields.extend_from_slice(args);
        Value::of_node(at)
    }

    /// About how much memory they take.
    pub(crate) fn bytes(&self) -> usize {
        let numbers = BYTES_PER_BIG * self.bigs.len() + size_of::<Value>() * self.fields.capacity();
        size_of::<Node>() * self.nodes.capacity() + self.table.allocation_size() + numbers
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    fn is_partial(&self, value: Value) -> bool {
        value.has_hole(&self.nodes)
    }

    /// The leftmost hole in the values.
    pub(super) fn first_hole(&self, values: &[Value]) -> Option<Value> {
        let value = *values.iter().find(|&&value| self.is_partial(value))?;
        if value.is_hole() { Some(value) } else { self.first_hole(self.children(value)) }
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
        if self.tag(a) != self.tag(b) {
            return Value::FALSE;
        }
        // A difference in any field decides, even after one that waits for a hole.
        let mut result = Value::TRUE;
        for (&x, &y) in self.children(a).iter().zip(self.children(b)) {
            match self.equal(x, y, budget) {
                Value::FALSE => return Value::FALSE,
                open if result == Value::TRUE => result = open,
                _ => {}
            }
        }
        result
    }

    /// What kind of node a value is. It must be neither a small number nor a hole.
    pub(super) fn tag(&self, value: Value) -> Tag {
        self.nodes[value.node_position()].tag
    }

    /// The fields or arguments of a node.
    pub(super) fn children(&self, value: Value) -> &[Value] {
        let node = &self.nodes[value.node_position()];
        &self.fields[node.start as usize..][..node.len as usize]
    }

    /// What a function was given, if the value is a closure of it.
    pub(super) fn arguments_of(&self, fun: FunId, value: Value) -> Option<&[Value]> {
        let is_closure = value.as_small().is_none() && self.tag(value) == Tag::Closure(fun);
        is_closure.then(|| self.children(value))
    }

    pub(crate) fn build(&mut self, shape: Shape, fields: &[Value]) -> Value {
        match (shape.layout, fields) {
            (Layout::Enumeration, _) => Value::small(i32::from(shape.rank)),
            (Layout::Peano { .. }, &[less]) if less.is_hole() => less,
            // Adding two to the word adds one to the number.
            (Layout::Peano { .. }, [less]) => Value { word: less.word.saturating_add(2) },
            (Layout::Peano { .. }, _) => Value::small(0),
            (Layout::Boxed, _) => self.node(Tag::Ctor(shape.rank), fields),
        }
    }

    /// The rank of a value's constructor.
    pub(crate) fn rank(&self, layout: Layout, value: Value) -> u16 {
        match layout {
            Layout::Enumeration => (value.word >> 1) as u16,
            Layout::Peano { zero } => {
                if value == Value::small(0) {
                    zero
                } else {
                    1 - zero
                }
            }
            Layout::Boxed => match self.tag(value) {
                Tag::Ctor(rank) => rank,
                _ => u16::MAX,
            },
        }
    }

    pub(crate) fn field(&self, layout: Layout, value: Value, at: usize) -> Value {
        match layout {
            Layout::Boxed => self.children(value)[at],
            // The only other field is a numeral's predecessor.
            _ => Value { word: value.word - 2 },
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
            None => match self.tag(value) {
                Tag::Big(at) => self.bigs[at as usize].clone(),
                _ => IBig::ZERO,
            },
        }
    }
}
