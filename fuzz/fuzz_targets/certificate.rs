#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| equicert_fuzz::check(bytes));
