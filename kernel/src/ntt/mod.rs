//! Number-theoretic transforms of power-of-two length.
//!
//! A block holds a polynomial modulo x^2m - w^2, and one round of butterflies splits it modulo
//! x^m - w and x^m + w. Block k of every round has the same w, `roots[k]`, so one table serves all
//! lengths. The order of the values is unspecified, and no permutation is needed.

mod scalar;

use crate::dispatch::return_from_vectors;
use crate::{Field, Residue};

/// Blocks up to this length stay in the first-level cache, and are finished round by round.
pub(crate) const IN_CACHE: usize = 1024;

/// Modulo primes c 2^32 + 1, the vector routines are about three times faster.
macro_rules! dispatch {
    ($routine:ident($field:ident, $data:ident, $($other:ident),*)) => {{
        return_from_vectors!(if $data.len() >= 8 && $field.modulus() as u32 == 1, montgomery::$routine($field, $data, $($other),*));
        scalar::$routine($field, $data, $($other),*)
    }};
}

/// Replaces the coefficients of block `index` by its values at roots of unity.
pub(crate) fn forward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    dispatch!(forward(field, data, roots, index));
}

/// Undoes [`forward`], but leaves the result multiplied by the length.
pub(crate) fn backward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    dispatch!(backward(field, data, roots, index));
}

/// Multiplies one transform by another.
pub(crate) fn multiply(field: Field, data: &mut [Residue], other: &[Residue]) {
    dispatch!(multiply(field, data, other));
}

/// Multiplies a transform by a constant.
pub(crate) fn scale(field: Field, data: &mut [Residue], factor: Residue) {
    dispatch!(scale(field, data, factor));
}

/// Fills the table for lengths up to twice its own, which must divide (p - 1)/2.
pub(crate) fn fill_roots(field: &Field, roots: &mut [Residue]) {
    let half = field.modulus() / 2;
    let mut non_square = field.one();
    while field.pow(non_square, half) == field.one() {
        non_square = field.add(non_square, field.one());
    }
    roots[0] = field.one();
    let mut filled = 1;
    while filled < roots.len() {
        let times = field.times(field.pow(non_square, half / (2 * filled as u64)));
        let (low, high) = roots.split_at_mut(filled);
        for (high, &low) in high.iter_mut().zip(low.iter()) {
            *high = times(low);
        }
        filled *= 2;
    }
}

/// Where -1/`roots[k]` is in the table, unless k is 0: mirrored between the powers of two around k.
#[inline(always)]
pub(crate) const fn mirror(k: usize) -> Option<usize> {
    if k == 0 { None } else { Some(k ^ ((1 << k.ilog2()) - 1)) }
}

#[inline]
pub(crate) fn minus_inverse(field: &Field, roots: &[Residue], k: usize) -> Residue {
    mirror(k).map_or(field.neg(field.one()), |mirrored| roots[mirrored])
}
