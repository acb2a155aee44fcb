//! Contents: the gcd, in t, of the coefficients of the powers of x.

use super::{copy_column, height, true_height};
use crate::scratch::{assign, require, take};
use crate::{Error, Field, Residue, poly, vector};

/// The scratch that [`primitive_part`] needs.
pub fn primitive_part_scratch(height: usize) -> usize {
    height.saturating_mul(3)
}

/// Divides a polynomial by its content, and returns that content. It is scaled so that its lowest
/// nonzero coefficient is 1. Costs O(width height^2).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// let field = Field::new(101)?;
/// let mut table = field.array([2, 1, 6, 3]); // (2 + x)(1 + 3t)
/// let mut scratch = [Residue::ZERO; 6];
/// assert_eq!(bivariate::primitive_part(&field, &mut table, 2, &mut scratch)?, field.array([1, 3]));
/// assert_eq!(table, field.array([2, 1, 0, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if the polynomial is zero; [`Error::BadLength`];
/// [`Error::ScratchTooSmall`].
pub fn primitive_part<'s>(
    field: &Field,
    table: &mut [Residue],
    width: usize,
    scratch: &'s mut [Residue],
) -> Result<&'s [Residue], Error> {
    require(scratch, primitive_part_scratch(height(table, width)?))?;
    let height = true_height(table, width);
    let table = &mut table[..height * width];
    let content = content(field, table, width, scratch)?;
    let low = content.iter().position(|c| !c.is_zero()).ok_or(Error::DivisionByZero)?;
    let inverse = field.inverse(content[low])?;
    vector::scale(field, content, inverse);
    // The division is exact, so it can run from the low end, as for power series.
    table.rotate_left(low * width);
    let (quotient, above) = table.split_at_mut((height + 1 - content.len()) * width);
    above.fill(Residue::ZERO);
    for start in (0..quotient.len()).step_by(width) {
        let (done, rest) = quotient.split_at_mut(start);
        for (&c, row) in content[low + 1..].iter().zip(done.rchunks_exact(width)) {
            vector::add_multiple(field, rest, field.neg(c), row);
        }
    }
    Ok(content)
}

/// A gcd of the columns, trimmed.
pub(super) fn content<'s>(
    field: &Field,
    table: &[Residue],
    width: usize,
    mut scratch: &'s mut [Residue],
) -> Result<&'s mut [Residue], Error> {
    let [common, copy, column] = [(); 3].map(|()| take(&mut scratch, table.len() / width));
    let mut len = 0;
    for index in (0..width).rev() {
        copy_column(table, width, index, column);
        copy[..len].copy_from_slice(&common[..len]);
        let gcd = poly::gcd(field, column, &mut copy[..len])?;
        len = gcd.len();
        assign(common, gcd);
        if len == 1 {
            break;
        }
    }
    Ok(&mut common[..len])
}

/// Multiplies by a polynomial in t, dropping the rows that do not fit.
pub(super) fn multiply_by(field: &Field, table: &mut [Residue], width: usize, factor: &[Residue]) {
    for start in (0..table.len()).step_by(width).rev() {
        let (lower, rest) = table.split_at_mut(start);
        vector::scale(field, &mut rest[..width], factor[0]);
        for (&c, row) in factor[1..].iter().zip(lower.rchunks_exact(width)) {
            vector::add_multiple(field, rest, c, row);
        }
    }
}
