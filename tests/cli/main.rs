//! End-to-end tests of the `equicert` binary.

mod against;
mod audit;
mod certificates;
mod contradictions;
mod files;
mod fill;
mod justified;
mod limits;
mod messages;
mod prove;
mod runs;
mod smt;
mod support;
mod verify;
mod why3;
