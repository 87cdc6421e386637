//! Proofs in the tactics that a person would use in Coq.
//!
//! Coq cannot be asked, so a model (`model`, `reduction`, `alignment`) predicts its goal after each
//! tactic. The planner (`planner`, `rewriting`) follows the certificate with that model and chooses
//! moves, which mention no name. Only a finished plan is spelled as steps (`spelling`).

mod alignment;
mod model;
mod planner;
mod reduction;
mod rewriting;
mod spelling;

use equicert_kernel::Certificate;
use equicert_kernel::logic::{FunId, Head, TermId};

use alignment::Edit;
use model::{Goal, Id, Model};

/// Whether Coq is sure to find two terms convertible.
pub fn convertible(certificate: &Certificate, a: TermId, b: TermId) -> bool {
    let mut model = Model::new(certificate);
    let (a, b) = (model.import(a), model.import(b));
    model.convertible(a, b) && !model.is_spent()
}

/// The moves that close a goal.
type Plan = Vec<Move>;

/// One tactic. A number is the position of the certificate's step that supplies the details.
#[derive(Clone)]
enum Move {
    Simpl,
    Cbn(Vec<Head>),
    Unfold(FunId),
    Edit(Edit),
    Restate(Goal),
    Rewrite(Rewrite),
    Split {
        step: usize,
        reach: Reach,
        branches: Vec<Plan>,
    },
    Have(usize, Plan),
    Injection(usize),
    /// The step, in its explicit form.
    Step(usize),
    /// The step and all below it, in their explicit form.
    Rest(usize),
    /// Closes the goal by the fact of a `rewrite` step.
    Close {
        step: usize,
        symmetric: bool,
        inferred: bool,
    },
    Reflexivity,
    Ring,
    Lia,
}

#[derive(Clone)]
struct Rewrite {
    step: usize,
    /// Whether Coq finds the instance by itself.
    inferred: bool,
    /// The term and which of its occurrences to rewrite, if not all.
    only: Option<(Id, usize)>,
    premises: Vec<Plan>,
}

/// Where a case split puts the constructor in place of its subject.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Everywhere,
    Goal,
    Nowhere,
}
