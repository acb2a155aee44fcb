//! Determinants and linear systems. Matrices are row-major slices, and are overwritten.

pub use crate::characteristic::{characteristic, characteristic_scratch};
use crate::error::check_lengths;
use crate::scratch::require;
use crate::{Error, Field, Residue, vector};

/// Below this size, scaling rows is cheaper than inverting each pivot.
/// The kernel benchmark's `cutoffs` table sets it.
const INVERSION_CUTOFF: usize = 24;

/// The determinant of a `size` by `size` matrix. `scratch` holds `size` words. Costs size^3/3.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, matrix};
/// let field = Field::new(101)?;
/// let determinant = matrix::determinant(&field, &mut field.array([1, 2, 3, 4]), 2, &mut [Residue::ZERO; 2])?;
/// assert_eq!(determinant, field.signed(-2));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn determinant(
    field: &Field,
    matrix: &mut [Residue],
    size: usize,
    scratch: &mut [Residue],
) -> Result<Residue, Error> {
    require(scratch, size)?;
    if size < INVERSION_CUTOFF {
        determinant_by_scaling(field, matrix, size)
    } else {
        determinant_by_dots(field, matrix, size, scratch)
    }
}

/// As [`determinant`], with a single inversion: rows are cross-multiplied instead.
///
/// # Errors
/// [`Error::BadLength`].
pub fn determinant_by_scaling(field: &Field, matrix: &mut [Residue], size: usize) -> Result<Residue, Error> {
    check_lengths(size.checked_mul(size) == Some(matrix.len()))?;
    let field = *field;
    // Pivot k scales each of the size - 1 - k rows below it.
    let mut pivots = field.one();
    let mut scaling = field.one();
    let mut odd = false;
    for k in 0..size {
        let Some(found) = (k..size).find(|&row| !matrix[row * size + k].is_zero()) else {
            return Ok(Residue::ZERO);
        };
        odd ^= swap_rows(matrix, size, k, found);
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let pivot = above[k * size + k];
        let pivot_row = &above[k * size + k + 1..];
        scaling = field.mul(scaling, pivots);
        pivots = field.mul(pivots, pivot);
        for row in below.chunks_exact_mut(size) {
            let factor = field.neg(row[k]);
            for (a, &b) in row[k + 1..].iter_mut().zip(pivot_row) {
                *a = field.mul_pair(*a, pivot, b, factor);
            }
        }
    }
    field.div(if odd { field.neg(pivots) } else { pivots }, scaling)
}

/// As [`determinant`], by an LU decomposition whose entries are dot products.
///
/// # Errors
/// [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn determinant_by_dots(
    field: &Field,
    matrix: &mut [Residue],
    size: usize,
    scratch: &mut [Residue],
) -> Result<Residue, Error> {
    check_lengths(size.checked_mul(size) == Some(matrix.len()))?;
    require(scratch, size)?;
    let column = &mut scratch[..size];
    let mut result = field.one();
    for k in 0..size {
        for (i, row) in matrix.chunks_exact(size).enumerate() {
            column[i] = field.sub(row[k], vector::dot(field, row, &column[..i.min(k)]));
        }
        let Some(found) = (k..size).find(|&row| !column[row].is_zero()) else {
            return Ok(Residue::ZERO);
        };
        column.swap(k, found);
        result = field.mul(result, if swap_rows(matrix, size, k, found) { field.neg(column[k]) } else { column[k] });
        let times = field.times(field.inverse(column[k])?);
        for (row, &entry) in matrix.chunks_exact_mut(size).zip(column.iter()).skip(k + 1) {
            row[k] = times(entry);
        }
    }
    Ok(result)
}

/// Solves A X = B, given the `size` rows of the matrix (A B). X takes the place of B.
/// Costs size^2 times the width.
///
/// ```
/// # use henselbox_kernel::{Field, matrix};
/// let field = Field::new(101)?;
/// let mut system = field.array([1, 1, 5, 1, -1, 1]); // x + y = 5, x - y = 1
/// matrix::solve(&field, &mut system, 2)?;
/// assert_eq!([system[2], system[5]], field.array([3, 2]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if A is singular; [`Error::BadLength`].
pub fn solve(field: &Field, system: &mut [Residue], size: usize) -> Result<(), Error> {
    let width = system.len().checked_div(size).unwrap_or(0);
    check_lengths(width >= size && width * size == system.len())?;
    for k in 0..size {
        let found = (k..size).find(|&row| !system[row * width + k].is_zero());
        swap_rows(system, width, k, found.ok_or(Error::DivisionByZero)?);
        let (above, rest) = system.split_at_mut(k * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        let inverse = field.inverse(pivot_row[k])?;
        vector::scale(field, &mut pivot_row[k..], inverse);
        for row in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            let factor = field.neg(row[k]);
            vector::add_multiple(field, &mut row[k..], factor, &pivot_row[k..]);
        }
    }
    Ok(())
}

/// Swaps row `upper` with one at or below it, and says whether they differ.
fn swap_rows(matrix: &mut [Residue], width: usize, upper: usize, lower: usize) -> bool {
    if upper != lower {
        let (above, below) = matrix.split_at_mut(lower * width);
        above[upper * width..][..width].swap_with_slice(&mut below[..width]);
    }
    upper != lower
}
