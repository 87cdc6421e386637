//! Finding values that no row of patterns matches.

use crate::read::error::Result;
use crate::read::limits;
use crate::read::position::Pos;

/// A linear pattern over constructors of type `C`.
#[derive(Clone, Debug)]
pub(super) enum Shape<C> {
    Any,
    Ctor(C, Vec<Shape<C>>),
}

/// A search for uncovered values.
pub(super) struct Coverage<'a, C> {
    /// Every constructor of the given one's datatype, with its number of fields.
    pub siblings: &'a dyn Fn(C) -> Vec<(C, usize)>,
    pub work: &'a mut usize,
    pub at: Pos,
}

/// Patterns still to be matched, the next one last. `None` matches anything.
type Stack<'s, C> = Vec<Option<&'s Shape<C>>>;

impl<C: Copy + PartialEq> Coverage<'_, C> {
    /// Some values that `query` matches and no row does.
    pub(super) fn gap(
        &mut self,
        rows: &[Vec<Shape<C>>],
        query: &[Shape<C>],
    ) -> Result<Option<Vec<Shape<C>>>> {
        let rows = rows.iter().map(|row| row.iter().rev().map(Some).collect()).collect();
        let gap = self.search(rows, query.iter().rev().map(Some).collect())?;
        Ok(gap.map(|stack| stack.into_iter().rev().collect()))
    }

    fn search<'s>(
        &mut self,
        rows: Vec<Stack<'s, C>>,
        mut query: Stack<'s, C>,
    ) -> Result<Option<Vec<Shape<C>>>> {
        limits::spend(self.work, (rows.len() + 1) * (query.len() + 1), self.at)?;
        if rows.is_empty() {
            return Ok(Some(query.iter().map(|s| s.cloned().unwrap_or(Shape::Any)).collect()));
        }
        let root = |stack: &Stack<C>| match stack.last() {
            Some(Some(Shape::Ctor(ctor, fields))) => Some((*ctor, fields.len())),
            _ => None,
        };
        if rows.iter().any(|row| row.iter().all(|s| !matches!(s, Some(Shape::Ctor(..))))) {
            return Ok(None);
        }
        let ctors = match (root(&query), rows.iter().find_map(root)) {
            (Some(only), _) => vec![only],
            (None, Some((ctor, _))) => (self.siblings)(ctor),
            (None, None) => {
                query.pop();
                let rest = rows.iter().map(|row| row[..query.len()].to_vec()).collect();
                let gap = self.search(rest, query)?;
                return Ok(gap.map(|gap| gap.into_iter().chain([Shape::Any]).collect()));
            }
        };
        for (ctor, arity) in ctors {
            *self.work += rows.len();
            let rows = rows.iter().filter_map(|row| open(row, ctor, arity)).collect();
            let Some(query) = open(&query, ctor, arity) else { continue };
            if let Some(mut gap) = self.search(rows, query)? {
                let fields = gap.drain(gap.len() - arity..).rev().collect();
                gap.push(Shape::Ctor(ctor, fields));
                return Ok(Some(gap));
            }
        }
        Ok(None)
    }
}

/// What is left of the stack once its next value is known to start with `ctor`.
fn open<'s, C: PartialEq>(stack: &Stack<'s, C>, ctor: C, arity: usize) -> Option<Stack<'s, C>> {
    let (next, rest) = stack.split_last()?;
    let rest = rest.iter().copied();
    match *next {
        Some(Shape::Ctor(other, _)) if *other != ctor => None,
        Some(Shape::Ctor(_, fields)) => Some(rest.chain(fields.iter().rev().map(Some)).collect()),
        _ => Some(rest.chain(std::iter::repeat_n(None, arity)).collect()),
    }
}
