//! Runs every oracle on seeded cases.

use std::panic::catch_unwind;

use henselbox_oracles::Source;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

macro_rules! properties {
    ($($oracle:ident: $cases:literal,)*) => {$(
        #[test]
        fn $oracle() {
            for seed in 0..$cases {
                let mut bytes = [0; 1024];
                ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut bytes);
                let outcome = catch_unwind(|| henselbox_oracles::$oracle(&mut Source::new(&bytes)));
                assert!(outcome.is_ok(), "seed {seed} fails");
            }
        }
    )*};
}

properties! {
    montgomery: 3000,
    univariate: 3000,
    interpolation: 2000,
    hensel: 3000,
    vandermonde: 2000,
    c_abi: 2000,
    reconstruction: 500,
    zx: 300,
    parser: 30_000,
    factorization: 1200,
    fractions: 600,
}
