//! Linear systems with parameters. A probe is one sparse elimination, and gives every unknown.

mod cramer;
pub(crate) mod rules;

use super::algebraic;
use super::each::{FirstOutput, factor_list};
use crate::answer::Fraction;
use crate::error::Error;
use crate::formula::matrix::Matrix;
use crate::formula::system::solutions::Solutions;
use crate::job::names::MAX_OUTPUTS;
use crate::job::options::{Method, Options};

/// The solution x of `matrix` x = `rhs`, where `rhs` is one row or one column.
///
/// ```
/// use henselbox::Matrix;
///
/// let (matrix, rhs) = (Matrix::parse(b"[[a, b], [b, a]]", None)?, Matrix::parse(b"[1, 1]", None)?);
/// let x = henselbox::solve(&matrix, &rhs, &Default::default())?;
/// assert_eq!((x[0].numerator.to_string(), x[0].denominator.to_string()), ("1".into(), "(a + b)".into()));
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not fit, or the system is singular; otherwise as [`factor`](crate::factor).
pub fn solve(matrix: &Matrix, rhs: &Matrix, options: &Options) -> Result<Vec<Fraction>, Error> {
    if rhs.shape().0.min(rhs.shape().1) > 1 {
        return Err(Error::Input("there are several right-hand sides, and this takes one".into()));
    }
    Ok(solve_columns(matrix, rhs, None, options)?.concat())
}

/// For each column of `rhs` the solution, or `only` those of its unknowns, counted from 0.
///
/// # Errors
/// If an unknown does not exist; otherwise as [`solve`].
pub fn solve_columns(
    matrix: &Matrix,
    rhs: &Matrix,
    only: Option<&[usize]>,
    options: &Options,
) -> Result<Vec<Vec<Fraction>>, Error> {
    solve_if_regular(matrix, rhs, only, options)?.ok_or_else(|| {
        let (rows, columns) = matrix.shape();
        let cause = if rows == columns {
            "is singular: the determinant of its matrix is zero".into()
        } else {
            format!("is {rows} by {columns}, and not square")
        };
        Error::Input(format!("the system {cause}. Solve it as equations"))
    })
}

/// As [`solve_columns`], but a matrix that is rectangular or singular gives nothing.
/// [`Equations::of_matrix`](crate::Equations::of_matrix) takes those.
///
/// # Errors
/// As [`solve_columns`].
pub fn solve_if_regular(
    matrix: &Matrix,
    rhs: &Matrix,
    only: Option<&[usize]>,
    options: &Options,
) -> Result<Option<Vec<Vec<Fraction>>>, Error> {
    let (size, columns) = matrix.shape();
    if size != columns {
        return Ok(None);
    }
    let system = matrix.with_sides(rhs)?;
    algebraic::refuse_late_meanings(&system.variables, options)?;
    let sides = system.shape().1 - size;
    let unknowns = only.map_or_else(|| (0..size).collect(), <[usize]>::to_vec);
    if unknowns.is_empty() || unknowns.iter().any(|&unknown| unknown >= size) {
        return Err(Error::Input(format!("the unknowns asked for must be some of the system's {size}")));
    }
    if sides * unknowns.len() > MAX_OUTPUTS {
        return Err(Error::Limit(format!("the system has more unknowns, in all, than the limit of {MAX_OUTPUTS}")));
    }
    if sides == 1 && cramer::is_resumed(options) {
        return Ok(Some(vec![cramer::solve(&system, &unknowns, options)?]));
    }
    let Some(solutions) = Solutions::of_matrix(&system, &unknowns)? else { return Ok(None) };
    let options = for_systems(options);
    let formal = factor_list(&solutions, FirstOutput::CommonMultiple, &options)?;
    let mut all = algebraic::refined(&system.variables, formal, &options)?.into_iter();
    Ok(Some((0..sides).map(|_| all.by_ref().take(unknowns.len()).collect()).collect()))
}

fn for_systems(options: &Options) -> Options {
    Options { primitive_only: false, method: Method::Auto, ..options.clone() }
}
