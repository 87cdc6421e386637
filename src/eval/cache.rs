//! The results of recent calls. Each call has one place, and evicts whatever was there.

use super::tuning::{CALL_CACHE_GROWTH, FIRST_CALL_CACHE, LARGEST_CALL_CACHE};
use super::value::Value;
use crate::logic::FunId;

/// How many values of 32 bits fit in a key.
pub(super) const CACHED_ARITY: usize = 4;
/// The multiplier of Fibonacci hashing.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
/// The low bits of a product are poorly mixed, so a place is taken from above these.
const DROPPED_BITS: u32 = 40;

#[derive(Clone, Copy, Default)]
struct Entry {
    /// One more than the function's index, so that an empty entry matches nothing.
    fun: u32,
    args: [u64; 2],
    result: Value,
}

/// A call and its place in the cache. It is valid until the cache grows.
#[derive(Clone, Copy)]
pub(super) struct Key {
    place: usize,
    fun: u32,
    args: [u64; 2],
}

#[derive(Clone)]
pub(super) struct CallCache {
    /// Their number is a power of two.
    entries: Vec<Entry>,
}

impl CallCache {
    pub(super) fn new() -> CallCache {
        CallCache { entries: vec![Entry::default(); FIRST_CALL_CACHE] }
    }

    pub(super) fn capacity(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn clear(&mut self) {
        self.entries.fill(Entry::default());
    }

    /// Starts afresh with more room, if this many misses call for it.
    #[inline]
    pub(super) fn grow_for(&mut self, misses: u64) {
        let larger = CALL_CACHE_GROWTH * self.capacity();
        if misses > larger as u64 && self.capacity() < LARGEST_CALL_CACHE {
            self.entries = vec![Entry::default(); larger];
        }
    }

    /// The key of a call with at most [`CACHED_ARITY`] arguments. Values are hash-consed, so their
    /// bits identify them.
    #[inline(always)]
    pub(super) fn key(&self, fun: FunId, args: &[Value]) -> Key {
        let packed = args.iter().fold(0, |bits, arg| (bits << u32::BITS) | u128::from(arg.bits()));
        let low = packed as u64;
        let high = (packed >> u64::BITS) as u64;
        let hash = (low.wrapping_mul(MIXER) ^ high ^ fun.index() as u64).wrapping_mul(MIXER);
        let place = (hash >> DROPPED_BITS) as usize & (self.capacity() - 1);
        Key { place, fun: fun.index() as u32 + 1, args: [low, high] }
    }

    /// The result, which is undefined for a call that is known to run out of fuel.
    #[inline(always)]
    pub(super) fn get(&self, key: Key) -> Option<Value> {
        let entry = &self.entries[key.place];
        (entry.fun == key.fun && entry.args == key.args).then_some(entry.result)
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, key: Key, result: Value) {
        self.entries[key.place] = Entry { fun: key.fun, args: key.args, result };
    }
}
