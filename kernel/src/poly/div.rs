//! Division with remainder, and of power series.

use super::{NTT_CUTOFF, mul, mul_scratch};
use crate::error::check_lengths;
use crate::scratch::{aligned, require, take, total};
use crate::{Convolver, Error, Field, Residue, vector};

/// Divides in place: the first len(b) - 1 coefficients of `a` become the remainder, and the rest
/// the quotient. Costs len(b) len(quotient).
///
/// ```
/// # use henselbox_kernel::{Field, poly};
/// let field = Field::new(101)?;
/// let mut a = field.array([3, 0, 1]); // x^2 + 3 = (x - 1)(x + 1) + 4
/// poly::div_rem_classical(&field, &mut a, &field.array([1, 1]))?;
/// assert_eq!(a, field.array([4, -1, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] unless the last coefficient of `b` is nonzero.
pub fn div_rem_classical(field: &Field, a: &mut [Residue], b: &[Residue]) -> Result<(), Error> {
    let (&leading, tail) = b.split_last().ok_or(Error::DivisionByZero)?;
    let inverse = field.inverse(leading)?;
    let degree = tail.len();
    if a.len() <= degree {
        return Ok(());
    }
    let (remainder, quotient) = a.split_at_mut(degree);
    for k in (0..quotient.len()).rev() {
        let rest = field.sub(quotient[k], vector::dot_reversed(field, &quotient[k + 1..], tail));
        quotient[k] = if inverse == field.one() { rest } else { field.mul(rest, inverse) };
    }
    for (k, slot) in remainder.iter_mut().enumerate() {
        *slot = field.sub(*slot, vector::dot_reversed(field, quotient, &tail[..=k]));
    }
    Ok(())
}

/// The scratch that [`invert_series`] needs for `len` coefficients.
pub fn invert_series_scratch(convolver: &Convolver, len: usize) -> usize {
    mul_scratch(convolver, len)
}

/// Fills `out` with the power series 1/a, by Newton's iteration. Costs O(M(n)).
///
/// ```
/// # use henselbox_kernel::{Convolver, Field, Residue, poly};
/// # let field = Field::new(101)?;
/// # let mut tables = vec![Residue::ZERO; Convolver::storage(&field, 8)];
/// # let convolver = Convolver::new(&field, 8, &mut tables)?;
/// let mut scratch = vec![Residue::ZERO; poly::invert_series_scratch(&convolver, 6)];
/// let mut out = [Residue::ZERO; 6];
/// poly::invert_series(&convolver, &field.array([1, -1, -1]), &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([1, 1, 2, 3, 5, 8]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if a(0) is zero; [`Error::BadLength`] if `out` exceeds the
/// convolver's capacity; [`Error::ScratchTooSmall`].
pub fn invert_series(
    convolver: &Convolver,
    a: &[Residue],
    out: &mut [Residue],
    scratch: &mut [Residue],
) -> Result<(), Error> {
    check_lengths(out.len() <= convolver.capacity())?;
    require(scratch, invert_series_scratch(convolver, out.len()))?;
    let field = convolver.field();
    let inverse = field.inverse(a.first().copied().unwrap_or_default())?;
    let mut known = out.len().min(NTT_CUTOFF);
    for k in 0..known {
        let target = if k == 0 { field.one() } else { Residue::ZERO };
        out[k] = field.mul(inverse, field.sub(target, vector::dot_reversed(field, &a[1..], &out[..k])));
    }
    while known < out.len() {
        // With a g = 1 + x^known e, the next coefficients are those of -g e.
        let goal = out.len().min(2 * known);
        let mut scratch = aligned(scratch);
        let [g, work] = [(); 2].map(|()| take(&mut scratch, convolver.spectrum_len(goal)));
        convolver.prepare(&out[..known], g);
        convolver.forward(&a[..a.len().min(goal)], work);
        convolver.multiply(work, g);
        let fresh = &mut out[known..goal];
        fresh.copy_from_slice(&convolver.backward(work)[known..goal]);
        convolver.forward(fresh, work);
        convolver.multiply(work, g);
        for (slot, c) in fresh.iter_mut().zip(convolver.backward(work)) {
            *slot = field.neg(*c);
        }
        known = goal;
    }
    Ok(())
}

/// The scratch that [`div_rem`] needs for a dividend of `len` coefficients.
pub fn div_rem_scratch(convolver: &Convolver, len: usize) -> usize {
    total([(2, len), (1, mul_scratch(convolver, len.saturating_mul(2)))])
}

/// As [`div_rem_classical`], at cost O(M(n)). The convolver's capacity must be twice len(a).
///
/// ```
/// # use henselbox_kernel::{Convolver, Field, Residue, poly};
/// # let field = Field::new(101)?;
/// # let mut tables = vec![Residue::ZERO; Convolver::storage(&field, 6)];
/// # let convolver = Convolver::new(&field, 6, &mut tables)?;
/// let mut scratch = vec![Residue::ZERO; poly::div_rem_scratch(&convolver, 3)];
/// let mut a = field.array([3, 0, 1]);
/// poly::div_rem(&convolver, &mut a, &field.array([1, 1]), &mut scratch)?;
/// assert_eq!(a, field.array([4, -1, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// As [`div_rem_classical`]; [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn div_rem(
    convolver: &Convolver,
    a: &mut [Residue],
    b: &[Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    check_lengths(2 * a.len() <= convolver.capacity())?;
    require(scratch, div_rem_scratch(convolver, a.len()))?;
    let field = convolver.field();
    if b.is_empty() || a.len() < b.len() {
        return div_rem_classical(field, a, b);
    }
    let [work, inverse] = [a.len(), a.len() + 1 - b.len()].map(|len| take(&mut scratch, len));
    let (remainder, quotient) = a.split_at_mut(b.len() - 1);
    let reversed = &mut work[..b.len()];
    reversed.copy_from_slice(b);
    reversed.reverse();
    invert_series(convolver, reversed, inverse, scratch)?;
    let top = &mut work[..quotient.len()];
    top.copy_from_slice(quotient);
    top.reverse();
    mul(convolver, top, inverse, quotient, scratch)?;
    quotient.reverse();
    mul(convolver, quotient, b, work, scratch)?;
    vector::add_multiple(field, remainder, field.neg(field.one()), work);
    Ok(())
}
