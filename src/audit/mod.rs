//! What an accepted certificate holds, for a reader: one report, as text, JSON or a page.

mod collect;
mod graph;
mod html;
mod layout;
mod markup;
mod report;
mod source;
mod steps;
mod text;
mod tree;

pub use collect::audit;
pub use report::Audit;
pub use source::synthesized;
