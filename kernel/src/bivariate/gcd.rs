//! Bivariate gcds and square-free parts, from univariate ones along rows t = constant (Brown).
//!
//! A monic row of the result, times the leading coefficient of the input, is a row of a
//! polynomial no higher than the input. At an unlucky t the row has the wrong degree.

use super::content::{content, multiply_by};
use super::{Axis, copy_column, evaluate_row, height, interpolate_columns, primitive_part, true_height, true_width};
use crate::error::check_lengths;
use crate::scratch::{assign, require, take, total};
use crate::{Error, Field, Residue, poly, vector};

/// The scratch that [`gcd`] needs.
pub fn gcd_scratch(width: usize, height: usize) -> usize {
    total([(6, width), (6, height)])
}

/// Fills `out` with a gcd of two nonzero polynomials. All three tables have one shape.
/// Costs O(width height (width + height)) for random `points`.
///
/// The result is wrong only if `height` consecutive `points` are all roots of one resultant in t.
/// For a random axis that has probability below 2 width height/p.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// let field = Field::new(101)?;
/// let (a, b) = (field.array([0, 0, 1, 0, 1, 0]), field.array([0, 1, 1, 1, 1, 0])); // (x + t) x, (x + t)(x + 1)
/// let points = bivariate::Axis { start: field.residue(17), step: field.residue(5) };
/// let (mut out, mut scratch) = ([Residue::ZERO; 6], vec![Residue::ZERO; bivariate::gcd_scratch(3, 2)]);
/// bivariate::gcd(&field, [&a, &b], 3, points, &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([0, 1, 0, 1, 0, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if a polynomial or the step is zero; [`Error::FieldTooSmall`] if the
/// lucky points run out; [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn gcd(
    field: &Field,
    [a, b]: [&[Residue]; 2],
    width: usize,
    points: Axis,
    out: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    let height = height(a, width)?;
    check_lengths(b.len() == a.len())?;
    require(scratch, gcd_scratch(width, height))?;
    if true_height(b, width) == 0 {
        return Err(Error::DivisionByZero);
    }
    let gcd_row = |t, row: &mut [Residue], mut scratch: &mut [Residue]| {
        let [a_row, b_row] = [(); 2].map(|()| take(&mut scratch, width));
        a_row.copy_from_slice(row);
        evaluate_row(field, b, t, b_row)?;
        assign(row, poly::gcd(field, a_row, b_row)?);
        Ok(width - poly::trim(row).len())
    };
    from_rows(field, a, width, points, out, scratch, gcd_row)?;
    let a_scratch = take(&mut scratch, 3 * height);
    let b_scratch = scratch;
    let a_content = content(field, a, width, a_scratch)?;
    let b_content = content(field, b, width, b_scratch)?;
    multiply_by(field, out, width, poly::gcd(field, a_content, b_content)?);
    Ok(())
}

/// The scratch that [`square_free_part`] needs.
pub fn square_free_part_scratch(width: usize, height: usize) -> usize {
    gcd_scratch(width, height)
}

/// Fills `out`, of the same shape as `a`, with the product of the distinct irreducible factors of
/// `a` that involve x, up to a constant. Cost and reliability are those of [`gcd`].
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// # let field = Field::new(101)?;
/// # let points = bivariate::Axis { start: field.residue(17), step: field.residue(5) };
/// let square = field.array([0, 0, 1, 0, 2, 0, 1, 0, 0]); // (x + t)^2
/// let mut scratch = vec![Residue::ZERO; bivariate::square_free_part_scratch(3, 3)];
/// let mut out = [Residue::ZERO; 9];
/// bivariate::square_free_part(&field, &square, 3, points, &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([0, 1, 0, 1, 0, 0, 0, 0, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// As [`gcd`].
pub fn square_free_part(
    field: &Field,
    a: &[Residue],
    width: usize,
    points: Axis,
    out: &mut [Residue],
    scratch: &mut [Residue],
) -> Result<(), Error> {
    require(scratch, square_free_part_scratch(width, height(a, width)?))?;
    from_rows(field, a, width, points, out, scratch, |_, row, scratch| poly::square_free_part(field, row, scratch))
}

/// Interpolates the primitive divisor of `a` whose monic rows `reduce` makes from those of `a`.
/// `reduce` also scores each row: the lucky ones have the top score.
fn from_rows(
    field: &Field,
    a: &[Residue],
    width: usize,
    points: Axis,
    out: &mut [Residue],
    mut scratch: &mut [Residue],
    reduce: impl Fn(Residue, &mut [Residue], &mut [Residue]) -> Result<usize, Error>,
) -> Result<(), Error> {
    check_lengths(out.len() == a.len())?;
    let height = true_height(a, width);
    let degree = true_width(a, width).checked_sub(1);
    let leading = take(&mut scratch, height);
    let table = &mut out[..height * width];
    copy_column(a, width, degree.ok_or(Error::DivisionByZero)?, leading);
    field.inverse(points.step)?;
    let mut axis = points;
    let mut run = 0;
    let mut best = 0;
    let mut t = points.start;
    while run < height {
        let row = &mut table[run * width..][..width];
        let scale = poly::evaluate(field, leading, t);
        evaluate_row(field, a, t, row)?;
        let score = if scale.is_zero() { None } else { Some(reduce(t, row, scratch)?) };
        vector::scale(field, row, scale);
        match score {
            Some(score) if score == best && run > 0 => run += 1,
            Some(score) if score >= best => {
                table.copy_within(run * width..(run + 1) * width, 0);
                axis.start = t;
                run = 1;
                best = score;
            }
            _ => run = 0,
        }
        t = field.add(t, points.step);
        if t == points.start && run < height {
            return Err(Error::FieldTooSmall);
        }
    }
    interpolate_columns(field, table, width, axis, scratch)?;
    out[height * width..].fill(Residue::ZERO);
    primitive_part(field, out, width, scratch).map(|_| ())
}
