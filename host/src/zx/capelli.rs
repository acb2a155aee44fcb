//! A quick proof that g(x^k) is irreducible, for an irreducible g and a prime k.
//!
//! By Capelli's theorem it is, unless a root of g is a k-th power in its own field. Then x would be
//! one modulo each local factor of g, which is cheaper to test than factoring at k times the degree.

use dashu_int::IBig;
use henselbox_kernel::owned::{Modulus, Ring};
use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use super::{LocalFactors, modulo, prime_bits};
use crate::error::Attempt;
use crate::job::cancel::Cancel;

/// It tries k^2 primes, which cost as much as one at k times the degree, but no more than this.
const MAX_PRIMES: u64 = 12;
/// The most numbers that are drawn to find those primes, which are 1 modulo k.
const MAX_DRAWS: usize = 200;
/// The test takes a power for each degree of a local factor, so it skips those above this.
const MAX_LOCAL_DEGREE: usize = 64;

/// Whether it found a proof.
pub(super) fn stays_irreducible(g: &[IBig], k: u64, rng: &mut impl Rng, cancel: &Cancel) -> Attempt<bool> {
    let mut tried = 0;
    for _ in 0..MAX_DRAWS {
        let Ok(field) = Field::new(one_modulo(2 * k, prime_bits(g.len()), rng)) else { continue };
        let ring = Ring::new(field);
        let image = modulo(&field, g);
        if image[0].is_zero() || image[g.len() - 1].is_zero() {
            continue;
        }
        let Some(local) = LocalFactors::new(&ring, image, cancel)? else { continue };
        for (degree, group) in local.groups().iter().filter(|(degree, _)| *degree <= MAX_LOCAL_DEGREE) {
            if !is_power(&ring, group, *degree, k)? {
                return Ok(true);
            }
        }
        tried += 1;
        if tried == MAX_PRIMES.min(k * k) {
            break;
        }
    }
    Ok(false)
}

/// A random number of at least `bits` bits that is 1 modulo `step`, out of 64 or more.
fn one_modulo(step: u64, bits: u32, rng: &mut impl Rng) -> u64 {
    let least = (1u64 << (bits - 1)).div_ceil(step);
    (least + rng.next_u64() % least.max(64)) * step + 1
}

/// Whether x^((p^degree - 1)/k) is 1 modulo a product of local factors of that degree.
fn is_power(ring: &Ring, group: &[Residue], degree: usize, k: u64) -> Attempt<bool> {
    let field = ring.field();
    let modulus = Modulus::new(ring, group)?;
    let base = modulus.pow(&[Residue::ZERO, field.one()], field.modulus() / k)?;
    let mut norm = base.clone();
    for _ in 1..degree {
        norm = modulus.mul(&modulus.pow(&norm, field.modulus())?, &base)?;
    }
    Ok(norm == [field.one()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::Dice;

    fn proofs(g: &[i64], k: u64) -> usize {
        let g: Vec<_> = g.iter().map(|&coefficient| IBig::from(coefficient)).collect();
        let proves = |seed| stays_irreducible(&g, k, &mut Dice::new(seed).rng, &Cancel::default()).unwrap();
        (0..40).filter(|&seed| proves(seed)).count()
    }

    #[test]
    fn only_irreducible_inflations_get_a_proof() {
        // The roots of these are the square of 1 + √2, its cube, and (2/3)^2.
        assert_eq!([proofs(&[1, -6, 1], 2), proofs(&[-1, -14, 1], 3), proofs(&[-4, 9], 2)], [0; 3]);
        assert!(proofs(&[1, -6, 1], 3) > 20 && proofs(&[-2, 1], 5) > 20);
    }
}
