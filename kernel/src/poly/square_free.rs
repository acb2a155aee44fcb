//! Square-free parts and Yun's decomposition, for degrees below p.

use super::{differentiate, div_rem_classical, gcd, make_monic, trim};
use crate::scratch::{assign, require, take};
use crate::{Error, Field, Residue, vector};

/// The scratch that [`square_free`] and [`square_free_part`] need for `len` coefficients.
pub fn square_free_scratch(len: usize) -> usize {
    len.saturating_mul(4)
}

/// Replaces `a` by the monic product of its distinct irreducible factors, and returns the new
/// trimmed length. Costs O(n^2).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, poly};
/// let field = Field::new(101)?;
/// let mut a = field.array([3, 6, 3]);
/// assert_eq!(poly::square_free_part(&field, &mut a, &mut [Residue::ZERO; 12])?, 2);
/// assert_eq!(a, field.array([1, 1, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if `a` is zero; [`Error::FieldTooSmall`] unless its degree is below
/// p; [`Error::ScratchTooSmall`].
pub fn square_free_part(field: &Field, a: &mut [Residue], mut scratch: &mut [Residue]) -> Result<usize, Error> {
    require(scratch, square_free_scratch(a.len()))?;
    let len = make_monic(field, a)?;
    field.require_elements(len)?;
    let derivative = take(&mut scratch, len);
    derivative.copy_from_slice(&a[..len]);
    differentiate(field, derivative);
    remove_gcd(field, &mut a[..len], derivative, scratch)?;
    Ok(trim(a).len())
}

/// Calls `each(factor, multiplicity)` for the monic, square-free, coprime factors of `a`, by
/// rising multiplicity. Costs O(n^2).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, poly};
/// let field = Field::new(101)?;
/// let mut found = Vec::new();
/// let a = field.array([0, 1, 2, 1]); // x (x + 1)^2
/// poly::square_free(&field, &a, &mut [Residue::ZERO; 16], |f, m| found.push((field.value(f[0]), m)))?;
/// assert_eq!(found, [(0, 1), (1, 2)]);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// As [`square_free_part`].
pub fn square_free(
    field: &Field,
    a: &[Residue],
    mut scratch: &mut [Residue],
    mut each: impl FnMut(&[Residue], usize),
) -> Result<(), Error> {
    require(scratch, square_free_scratch(a.len()))?;
    let [rest, weighted] = [(); 2].map(|()| take(&mut scratch, a.len()));
    rest.copy_from_slice(a);
    field.require_elements(make_monic(field, rest)?)?;
    weighted.copy_from_slice(rest);
    differentiate(field, weighted);
    remove_gcd(field, rest, weighted, scratch)?;
    // weighted/rest is the sum of (m - multiplicity) f'/f over the remaining factors f^m.
    for multiplicity in 1..a.len() {
        let len = trim(rest).len();
        if len <= 1 {
            break;
        }
        let derivative = &mut scratch[..len];
        derivative.copy_from_slice(&rest[..len]);
        differentiate(field, derivative);
        vector::add_multiple(field, weighted, field.neg(field.one()), derivative);
        let factor = remove_gcd(field, &mut rest[..len], &mut weighted[..len], scratch)?;
        if factor.len() > 1 {
            each(factor, multiplicity);
        }
    }
    Ok(())
}

/// Divides two polynomials of equal length by their gcd, and returns it.
fn remove_gcd<'s>(
    field: &Field,
    a: &mut [Residue],
    b: &mut [Residue],
    mut scratch: &'s mut [Residue],
) -> Result<&'s [Residue], Error> {
    let [a_copy, b_copy] = [(); 2].map(|()| take(&mut scratch, a.len()));
    assign(a_copy, a);
    assign(b_copy, b);
    let common = gcd(field, a_copy, b_copy)?;
    if common.len() > 1 {
        for multiple in [a, b] {
            div_rem_classical(field, multiple, common)?;
            multiple[..common.len() - 1].fill(Residue::ZERO);
            multiple.rotate_left(common.len() - 1);
        }
    }
    Ok(common)
}
