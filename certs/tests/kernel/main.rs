//! What the kernel must accept and what it must reject, rule by rule.

mod arithmetic;
mod binary;
mod constructors;
mod declarations;
mod definitions;
mod equality;
mod forgeries;
mod hashes;
mod induction;
mod justifications;
mod limits;
mod messages;
mod printed;
mod quantifiers;
mod reduction;
mod refutations;
mod syntax;
mod table;
mod totals;
