//! End-to-end tests of the `equicert` binary.

mod against;
mod audit;
mod certificates;
mod files;
mod messages;
mod prove;
mod runs;
mod support;
mod verify;
