//! What an accepted certificate holds, for a reader: one report, as text, JSON or a page.

mod calculation;
mod chains;
mod collect;
mod graph;
mod html;
mod justified;
mod layout;
mod markup;
mod notation;
mod reasons;
mod report;
mod source;
mod steps;
mod text;

pub use collect::audit;
pub use report::Audit;
pub use source::synthesized;
