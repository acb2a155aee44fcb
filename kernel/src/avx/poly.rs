//! Short polynomials modulo a prime below 2^50.

use super::doubles::{Doubles, lane_map};
use super::prime::{Prime, update};
use crate::Residue;

/// The most coefficients in the shorter operand of a product, and the most roots.
pub(crate) const SHORT: usize = 32;
const VECTORS: usize = SHORT / 8;

/// Fills `out` with the low coefficients of the product, a run of them at a time.
#[inline(always)]
pub(crate) fn mul<D: Doubles>(prime: Prime<D>, short: &[Residue], long: &[Residue], out: &mut [Residue]) {
    let over_r = prime.over_r();
    let mut factors = [Residue::ZERO; SHORT];
    let factors = &mut factors[..short.len()];
    update!(prime, factors, [short], |_, [words]| prime.reduce(prime.mul(words.words_as_values(), over_r)));
    // The coefficients of the long operand that face this run, after those that faced the last.
    let mut window = [[Residue::ZERO; 8]; 2 * VECTORS];
    for (run, start) in out.chunks_mut(SHORT).zip((0..).step_by(SHORT)) {
        window.copy_within(VECTORS.., 0);
        let fresh = prime.load_values::<VECTORS>(long.get(start..).unwrap_or_default());
        for (slot, vector) in window[VECTORS..].iter_mut().zip(fresh) {
            *slot = prime.reduce(vector).store();
        }
        let terms = factors.iter().zip(window.as_flattened().array_windows::<SHORT>().rev());
        let sums = prime.add_products(
            [prime.splat(0.0); VECTORS],
            terms,
            #[inline(always)]
            |(factor, facing), k| (prime.splat(f64::from_bits(factor.0)), prime.load(&facing.as_chunks().0[k])),
        );
        prime.store_values(sums, run);
    }
}

/// Fills `out` with the product of the 1 - root z, after its constant 1.
#[inline(always)]
pub(crate) fn from_reciprocal_roots<D: Doubles>(prime: Prime<D>, roots: &[Residue], out: &mut [Residue]) {
    // Lane l of vector k holds coefficient 4 l + k of `out`, so that only one vector changes lanes in a step.
    let mut product = [prime.splat(0.0); VECTORS];
    let one = prime.splat(prime.field.one().0 as i64 as f64);
    // Three steps take size 1/2 to less than 3.
    for roots in roots.chunks(3) {
        for &root in roots {
            let minus_root = prime.constant(prime.field.neg(root));
            let mut below = product[VECTORS - 1].pick(one, lane_map!(|lane| if lane == 0 { 8 } else { lane - 1 }));
            for vector in &mut product {
                (*vector, below) = (prime.mul_add(below, minus_root, *vector), *vector);
            }
        }
        for vector in &mut product {
            *vector = prime.reduce(*vector);
        }
    }
    let mut words = [Residue::ZERO; SHORT];
    prime.store_values(product, &mut words);
    for (index, coefficient) in out.iter_mut().enumerate() {
        *coefficient = words[index % VECTORS * 8 + index / VECTORS];
    }
}
