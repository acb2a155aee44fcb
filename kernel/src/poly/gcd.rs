//! Euclid's algorithm. Steps cross-multiply by leading coefficients, which saves their inversions.

use core::mem::swap;

use super::{div_rem_classical, make_monic, trim};
use crate::error::check_lengths;
use crate::scratch::{assign, require, take};
use crate::{Error, Field, Residue, vector};

/// From this length on, a step repays an inversion, which halves its products.
const INVERSION_CUTOFF: usize = 128;

/// The monic gcd, or nothing if both are zero. It overwrites its arguments, and lies in one of
/// them. Costs O(len(a) len(b)).
///
/// ```
/// # use henselbox_kernel::{Field, poly};
/// let field = Field::new(101)?;
/// let (mut a, mut b) = (field.array([-1, 0, 1]), field.array([2, 4, 2]));
/// assert_eq!(poly::gcd(&field, &mut a, &mut b)?, field.array([1, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// None for residues of `field`.
pub fn gcd<'a>(field: &Field, a: &'a mut [Residue], b: &'a mut [Residue]) -> Result<&'a [Residue], Error> {
    let mut a = trimmed(a);
    let mut b = trimmed(b);
    while !b.is_empty() {
        if a.len() > b.len() + 1 {
            div_rem_classical(field, a, b)?;
            a = trimmed(&mut a[..b.len() - 1]);
        }
        let inverse = if b.len() >= INVERSION_CUTOFF { field.inverse(b[b.len() - 1])? } else { Residue::ZERO };
        while a.len() >= b.len() {
            let offset = a.len() - b.len();
            let last = a.len() - 1;
            if b.len() >= INVERSION_CUTOFF {
                let factor = field.neg(field.mul(a[last], inverse));
                vector::add_multiple(field, &mut a[offset..], factor, b);
            } else {
                eliminate(field, a, b, offset, [b[b.len() - 1], a[last]]);
            }
            a = trimmed(&mut a[..last]);
        }
        swap(&mut a, &mut b);
    }
    if !a.is_empty() {
        make_monic(field, a)?;
    }
    Ok(a)
}

fn trimmed(a: &mut [Residue]) -> &mut [Residue] {
    let len = trim(a).len();
    &mut a[..len]
}

/// a = `keep` a - `remove` x^`offset` b.
pub(super) fn eliminate(field: &Field, a: &mut [Residue], b: &[Residue], offset: usize, [keep, remove]: [Residue; 2]) {
    let (field, add) = (*field, field.neg(remove));
    let (below, rest) = a.split_at_mut(offset);
    let (shared, above) = rest.split_at_mut(b.len().min(rest.len()));
    vector::scale(&field, below, keep);
    for (a, &b) in shared.iter_mut().zip(b) {
        *a = field.mul_pair(*a, keep, b, add);
    }
    vector::scale(&field, above, keep);
}

/// The scratch that [`invert_modulo`] needs if its longer argument has `len` coefficients.
pub fn invert_modulo_scratch(len: usize) -> usize {
    len.saturating_mul(4)
}

/// Fills `out`, one shorter than `modulus`, with 1/a modulo it. Costs O(len(a) len(modulus)).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, poly};
/// let field = Field::new(101)?;
/// let (mut out, mut scratch) = ([Residue::ZERO; 2], [Residue::ZERO; 12]);
/// poly::invert_modulo(&field, &field.array([0, 1]), &field.array([1, 0, 1]), &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([0, -1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotCoprime`]; [`Error::DivisionByZero`] if the last coefficient of `modulus` is zero;
/// [`Error::BadLength`], also for a constant modulus; [`Error::ScratchTooSmall`].
pub fn invert_modulo(
    field: &Field,
    a: &[Residue],
    modulus: &[Residue],
    out: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    check_lengths(!out.is_empty() && out.len() + 1 == modulus.len())?;
    let len = a.len().max(modulus.len());
    require(scratch, invert_modulo_scratch(len))?;
    // Throughout, r = s a modulo the modulus, for both pairs.
    let [r0, r1, mut s0, mut s1] = [modulus, a, &[], &[field.one()]].map(|start| {
        let buffer = take(&mut scratch, len);
        assign(buffer, start);
        buffer
    });
    div_rem_classical(field, r1, modulus)?;
    let mut r0 = trimmed(r0);
    let mut r1 = trimmed(&mut r1[..out.len()]);
    while r1.len() > 1 {
        let used = modulus.len() + 1 - r1.len();
        while r0.len() >= r1.len() {
            let offset = r0.len() - r1.len();
            let last = r0.len() - 1;
            let leading = [r1[r1.len() - 1], r0[last]];
            eliminate(field, r0, r1, offset, leading);
            eliminate(field, &mut s0[..used], s1, offset, leading);
            r0 = trimmed(&mut r0[..last]);
        }
        swap(&mut r0, &mut r1);
        swap(&mut s0, &mut s1);
    }
    out.copy_from_slice(&s1[..out.len()]);
    vector::scale(field, out, field.inverse(*r1.first().ok_or(Error::NotCoprime)?)?);
    Ok(())
}
