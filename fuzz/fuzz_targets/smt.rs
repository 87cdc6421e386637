#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| equicert_fuzz::read("query.smt2", bytes));
