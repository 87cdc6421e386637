//! What the search finds, read from the proof objects that the kernel accepted.

mod directed;
mod full;
mod support;
mod termination;
