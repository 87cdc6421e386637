//! When a recursive equation with no constructor on its left may unfold. It always matches, so
//! only the conditions above its recursive calls can stop it from unfolding for ever.

use super::Simplifier;
use crate::deduce::recursion::functions_in;
use crate::deduce::tuning::{BODY_SIZE_PER_WORK, LARGEST_CHARGED_BODY};
use crate::logic::{Head, Op, Term};

/// Whether a body may replace its call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gate {
    Open,
    /// A recursive call stands under this undecided condition.
    WaitsFor(Term),
    /// A recursive call stands under no condition at all, or the work has run out.
    Closed,
}

impl Simplifier<'_> {
    /// Looks at `body`, which is all or part of what `call` unfolds to. It is `guarded` if a
    /// condition was decided on the way to it.
    pub(super) fn gate(&mut self, call: Term, body: Term, guarded: bool) -> Gate {
        let size = self.program.size(body).min(LARGEST_CHARGED_BODY);
        self.meter.work += 1 + u64::from(size / BODY_SIZE_PER_WORK);
        if self.meter.exhausted() {
            return Gate::Closed;
        }
        if !self.recurses(call, body) {
            return Gate::Open;
        }
        let args = self.program.args_owned(body);
        match self.program.head(body) {
            Head::Op(op @ (Op::Ite | Op::And | Op::Or)) if !self.recurses(call, args[0]) => {
                let condition = self.normalize(args[0]).right;
                match (op, condition.as_bool()) {
                    (_, None) => Gate::WaitsFor(condition),
                    (Op::And, Some(false)) | (Op::Or, Some(true)) => Gate::Open,
                    (Op::Ite, Some(false)) => self.gate(call, args[2], true),
                    _ => self.gate(call, args[1], true),
                }
            }
            // A wrapper may open, since what it wraps waits for a condition or a constructor.
            head if !guarded && head == self.program.head(call) => Gate::Closed,
            Head::Call(_) | Head::Op(_) | Head::Ctor(_) => {
                let mut gates = args.iter().map(|&arg| self.gate(call, arg, guarded));
                gates.find(|&gate| gate != Gate::Open).unwrap_or(Gate::Open)
            }
            _ => Gate::Open,
        }
    }

    /// Whether the term mentions a function of the call's recursive group.
    fn recurses(&self, call: Term, term: Term) -> bool {
        let recursion = self.program.as_call(call).and_then(|fun| self.recursions.get(fun));
        recursion.is_some_and(|recursion| {
            functions_in(self.program, [term]).iter().any(|fun| recursion.group.contains(fun))
        })
    }
}
