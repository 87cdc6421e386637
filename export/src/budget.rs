//! A limit on the work of writing shared terms out as trees.

use std::cell::Cell;

use crate::ExportError;

pub const MAX_NODES: usize = 2_000_000;
pub const MAX_DEPTH: usize = 50_000;

thread_local! {
    /// The depth that this thread's stack has room for.
    pub static DEPTH_ALLOWED: Cell<usize> = const { Cell::new(MAX_DEPTH) };
}

/// Counts the nodes visited. Once it is spent every visit is refused, so a traversal unwinds
/// quickly with placeholders, and [`Budget::check`] discards its result.
#[derive(Clone, Default)]
pub struct Budget {
    nodes: usize,
    depth: usize,
    spent: bool,
}

impl Budget {
    /// Whether one more node may be visited. If so, [`Budget::leave`] must follow.
    pub fn enter(&mut self) -> bool {
        self.spent |= self.nodes >= MAX_NODES || self.depth >= DEPTH_ALLOWED.get();
        if !self.spent {
            self.nodes += 1;
            self.depth += 1;
        }
        !self.spent
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn check(&self) -> Result<(), ExportError> {
        if self.spent { Err(ExportError::TooLarge) } else { Ok(()) }
    }
}
