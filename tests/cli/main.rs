//! End-to-end tests of the `equicert` binary.

mod certificates;
mod files;
mod prove;
mod support;
