#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| henselbox_oracles::fractions(&mut henselbox_oracles::Source::new(bytes)));
