//! Dense polynomials in x and t.
//!
//! A polynomial is a row-major table. Row l is the coefficient of t^l, a polynomial in x with
//! `width` coefficients; the number of rows is the `height`. Costs are in those two.

mod content;
mod gcd;
mod interpolate;
mod lift;
mod split;

pub use content::{primitive_part, primitive_part_scratch};
pub use gcd::{gcd, gcd_scratch, square_free_part, square_free_part_scratch};
pub use interpolate::{
    Axis, interpolate, interpolate_columns, interpolate_rows, interpolate_scratch, interpolate_staircase,
};
pub use lift::{lift, lift_scratch};

use crate::error::check_lengths;
use crate::{Error, Field, Residue, poly, vector};

/// Fills `out`, whose length is the width, with a(x, `t`). Costs width height.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// let field = Field::new(101)?;
/// let mut out = [Residue::ZERO; 2];
/// bivariate::evaluate_row(&field, &field.array([1, 2, 3, 0]), field.residue(10), &mut out)?;
/// assert_eq!(out, field.array([31, 2]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`] unless the table is a positive whole number of rows.
pub fn evaluate_row(field: &Field, table: &[Residue], t: Residue, out: &mut [Residue]) -> Result<(), Error> {
    height(table, out.len())?;
    out.fill(Residue::ZERO);
    let mut power = field.one();
    for row in table.chunks_exact(out.len()) {
        vector::add_multiple(field, out, power, poly::trim(row));
        power = field.mul(power, t);
    }
    Ok(())
}

/// Replaces a(x, t) by a(x, t + `offset`). Costs width height^2/2.
///
/// ```
/// # use henselbox_kernel::{Field, bivariate};
/// let field = Field::new(101)?;
/// let mut table = field.array([0, 0, 0, 1]); // x t
/// bivariate::shift(&field, &mut table, 2, field.residue(5))?;
/// assert_eq!(table, field.array([0, 5, 0, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`] unless the table is a positive whole number of rows.
pub fn shift(field: &Field, table: &mut [Residue], width: usize, offset: Residue) -> Result<(), Error> {
    let height = height(table, width)?;
    for start in (1..height).rev() {
        for row in start..height {
            let (lower, upper) = adjacent_rows(table, width, row);
            vector::add_multiple(field, lower, offset, poly::trim(upper));
        }
    }
    Ok(())
}

fn height(table: &[Residue], width: usize) -> Result<usize, Error> {
    check_lengths(!table.is_empty() && table.len().is_multiple_of(width))?;
    Ok(table.len() / width)
}

/// The height without the zero rows at the top.
fn true_height(table: &[Residue], width: usize) -> usize {
    poly::trim(table).len().div_ceil(width)
}

/// The width without the zero columns at the right.
fn true_width(table: &[Residue], width: usize) -> usize {
    table.chunks_exact(width).map(|row| poly::trim(row).len()).max().unwrap_or(0)
}

/// Rows `row - 1` and `row`.
fn adjacent_rows(table: &mut [Residue], width: usize, row: usize) -> (&mut [Residue], &mut [Residue]) {
    table[(row - 1) * width..][..2 * width].split_at_mut(width)
}

/// Copies the coefficient of x^`column`, a polynomial in t.
fn copy_column(table: &[Residue], width: usize, column: usize, out: &mut [Residue]) {
    out.fill(Residue::ZERO);
    for (slot, row) in out.iter_mut().zip(table.chunks_exact(width)) {
        *slot = row[column];
    }
}
