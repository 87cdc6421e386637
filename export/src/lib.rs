//! Turns a checked certificate into a file for a proof assistant.
