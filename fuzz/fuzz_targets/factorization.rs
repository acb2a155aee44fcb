#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| henselbox_oracles::factorization(&mut henselbox_oracles::Source::new(
    bytes
)));
