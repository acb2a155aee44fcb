//! Interpolation on a grid of equally spaced points, by Newton's forward differences.
//!
//! Differences need no products, and the value at a grid point involves only the Newton
//! coefficients at or before it. So the same passes work on a *staircase*, whose rows shrink.

use super::{adjacent_rows, height};
use crate::error::check_lengths;
use crate::scratch::{require, take};
use crate::{Error, Field, Residue, vector};

/// The points `start`, `start + step`, `start + 2 step`, and so on.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// The first point.
    pub start: Residue,
    /// The spacing, which must not be zero.
    pub step: Residue,
}

impl Axis {
    /// Point number `index`. Costs O(1).
    #[inline]
    pub fn point(&self, field: &Field, index: usize) -> Residue {
        field.mul_add(self.step, field.residue(index as u64), self.start)
    }

    /// Fills `out` with 1/(k! step^k), which turns differences into Newton coefficients.
    fn fill_weights(&self, field: &Field, out: &mut [Residue]) -> Result<(), Error> {
        field.require_elements(out.len())?;
        let mut multiple = Residue::ZERO;
        let mut product = field.one();
        for _ in 1..out.len() {
            multiple = field.add(multiple, self.step);
            product = field.mul(product, multiple);
        }
        let mut weight = field.inverse(product)?;
        for slot in out.iter_mut().rev() {
            *slot = weight;
            weight = field.mul(weight, multiple);
            multiple = field.sub(multiple, self.step);
        }
        Ok(())
    }
}

/// The scratch that [`interpolate`] and its variants need.
pub fn interpolate_scratch(width: usize, height: usize) -> usize {
    width.saturating_add(height)
}

/// Replaces values by coefficients. Entry i of row l is the value at point i of `x` and point l
/// of `t`. Costs width height (width + height)/2.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// let field = Field::new(101)?;
/// let axis = bivariate::Axis { start: Residue::ZERO, step: field.one() };
/// let mut table = field.array([1, 3, 4, 10]); // the values of 1 + 2x + 3t + 4xt
/// bivariate::interpolate(&field, &mut table, 2, [axis, axis], &mut [Residue::ZERO; 4])?;
/// assert_eq!(table, field.array([1, 2, 3, 4]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::FieldTooSmall`] or [`Error::DivisionByZero`] if the points of an axis repeat;
/// [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn interpolate(
    field: &Field,
    table: &mut [Residue],
    width: usize,
    [x, t]: [Axis; 2],
    scratch: &mut [Residue],
) -> Result<(), Error> {
    passes(field, table, width, |_| width, [Some(x), Some(t)], scratch)
}

/// As [`interpolate`], for a polynomial whose row l has only `lens[l]` coefficients. Only so many
/// values are read from that row, and the rest of it is zeroed. The first length is the width.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// # let field = Field::new(101)?;
/// # let axis = bivariate::Axis { start: Residue::ZERO, step: field.one() };
/// let mut table = field.array([1, 3, 4, 99]); // three values of 1 + 2x + 3t
/// bivariate::interpolate_staircase(&field, &mut table, &[2, 1], [axis, axis], &mut [Residue::ZERO; 4])?;
/// assert_eq!(table, field.array([1, 2, 3, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// As [`interpolate`]; [`Error::BadLength`] also if the lengths ever rise.
pub fn interpolate_staircase(
    field: &Field,
    table: &mut [Residue],
    lens: &[usize],
    [x, t]: [Axis; 2],
    scratch: &mut [Residue],
) -> Result<(), Error> {
    let width = lens.first().copied().unwrap_or(0);
    check_lengths(height(table, width)? == lens.len() && lens.is_sorted_by(|a, b| a >= b))?;
    passes(field, table, width, |row| lens[row], [Some(x), Some(t)], scratch)
}

/// As [`interpolate`] in x alone: each row holds the values of a polynomial of its own.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// # let field = Field::new(101)?;
/// # let axis = bivariate::Axis { start: Residue::ZERO, step: field.one() };
/// let mut table = field.array([1, 3, 4, 10]);
/// bivariate::interpolate_rows(&field, &mut table, 2, axis, &mut [Residue::ZERO; 4])?;
/// assert_eq!(table, field.array([1, 2, 4, 6]));
/// bivariate::interpolate_columns(&field, &mut table, 2, axis, &mut [Residue::ZERO; 4])?;
/// assert_eq!(table, field.array([1, 2, 3, 4]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// As [`interpolate`].
pub fn interpolate_rows(
    field: &Field,
    table: &mut [Residue],
    width: usize,
    x: Axis,
    scratch: &mut [Residue],
) -> Result<(), Error> {
    passes(field, table, width, |_| width, [Some(x), None], scratch)
}

/// As [`interpolate`] in t alone. [`interpolate_rows`] has an example.
///
/// # Errors
/// As [`interpolate`].
pub fn interpolate_columns(
    field: &Field,
    table: &mut [Residue],
    width: usize,
    t: Axis,
    scratch: &mut [Residue],
) -> Result<(), Error> {
    passes(field, table, width, |_| width, [None, Some(t)], scratch)
}

/// Interpolates along the axes that are given. Along the other, the table holds coefficients.
fn passes(
    field: &Field,
    table: &mut [Residue],
    width: usize,
    len: impl Fn(usize) -> usize,
    [x, t]: [Option<Axis>; 2],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    let field = &{ *field };
    let height = height(table, width)?;
    require(scratch, interpolate_scratch(width, height))?;
    let [x_weights, t_weights] = [width, height].map(|len| take(&mut scratch, len));
    if let Some(t) = t {
        t.fill_weights(field, t_weights)?;
        for order in 1..height {
            for row in (order..height).rev() {
                let (lower, upper) = adjacent_rows(table, width, row);
                for (a, b) in upper[..len(row)].iter_mut().zip(lower) {
                    *a = field.sub(*a, *b);
                }
            }
        }
        for (row, values) in table.chunks_exact_mut(width).enumerate() {
            vector::scale(field, &mut values[..len(row)], t_weights[row]);
            values[len(row)..].fill(Residue::ZERO);
        }
    }
    if let Some(x) = x {
        x.fill_weights(field, x_weights)?;
        for (row, values) in table.chunks_exact_mut(width).enumerate() {
            interpolate_row(field, &mut values[..len(row)], x, x_weights);
        }
    }
    if let Some(t) = t {
        for start in (1..height).rev() {
            let minus_point = field.neg(t.point(field, start - 1));
            for row in start..height {
                let (lower, upper) = adjacent_rows(table, width, row);
                vector::add_multiple(field, lower, minus_point, &upper[..len(row)]);
            }
        }
    }
    Ok(())
}

fn interpolate_row(field: &Field, row: &mut [Residue], axis: Axis, weights: &[Residue]) {
    for order in 1..row.len() {
        let mut before = row[order - 1];
        for slot in &mut row[order..] {
            (*slot, before) = (field.sub(*slot, before), *slot);
        }
    }
    for (a, &weight) in row.iter_mut().zip(weights) {
        *a = field.mul(*a, weight);
    }
    for start in (1..row.len()).rev() {
        let times = field.times(axis.point(field, start - 1));
        for k in start..row.len() {
            row[k - 1] = field.sub(row[k - 1], times(row[k]));
        }
    }
}
