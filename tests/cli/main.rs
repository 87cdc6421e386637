//! End-to-end tests of the `equicert` binary.

mod against;
mod certificates;
mod files;
mod prove;
mod support;
