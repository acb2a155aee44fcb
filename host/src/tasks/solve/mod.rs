//! Linear systems with parameters. A probe is one sparse elimination, and gives every unknown.

mod cramer;

use rustc_hash::FxHashSet;

use super::each::{FirstOutput, factor_list};
use crate::answer::Fraction;
use crate::error::Error;
use crate::formula::list::Solutions;
use crate::formula::matrix::Matrix;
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
        return Err(misfit(matrix, rhs));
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
    let (rows, columns) = matrix.shape();
    let sides = match rhs.shape() {
        _ if rows != columns => return Err(misfit(matrix, rhs)),
        (height, _) if height == rows => rhs.clone(),
        (1, width) if width == rows => Matrix { entries: rhs.entries.reshaped(rows, 1), ..rhs.clone() },
        _ => return Err(misfit(matrix, rhs)),
    };
    let unknowns = only.map_or_else(|| (0..rows).collect(), <[usize]>::to_vec);
    if unknowns.is_empty() || unknowns.iter().any(|&unknown| unknown >= rows) {
        return Err(Error::Input(format!("the unknowns asked for must be some of the system's {rows}")));
    }
    refuse_half_defined_names(matrix, rhs)?;
    let system = matrix.beside(&sides);
    if sides.shape().1 == 1 && cramer::is_resumed(options) {
        return Ok(vec![cramer::solve(&system, &unknowns, options)?]);
    }
    let count = unknowns.len();
    let options = Options { primitive_only: false, method: Method::Auto, ..options.clone() };
    let mut all = factor_list(&Solutions::new(system, unknowns)?, FirstOutput::CommonMultiple, &options)?.into_iter();
    Ok((0..sides.shape().1).map(|_| all.by_ref().take(count).collect()).collect())
}

/// Each text has its own definitions, so a name must not be a value in one and a variable in the other.
fn refuse_half_defined_names(matrix: &Matrix, rhs: &Matrix) -> Result<(), Error> {
    let [left, right] = [(matrix, "the matrix"), (rhs, "the right-hand side")];
    for ((defining, here), (other, there)) in [(left, right), (right, left)] {
        let variables: FxHashSet<_> = other.occurring_variables().collect();
        if let Some(name) = defining.defined.iter().find(|name| variables.contains(name)) {
            return Err(Error::Input(format!(
                "{name} is defined in {here}, but is a variable in {there}: define it in both"
            )));
        }
    }
    Ok(())
}

fn misfit(matrix: &Matrix, rhs: &Matrix) -> Error {
    let [(rows, columns), (rhs_rows, rhs_columns)] = [matrix.shape(), rhs.shape()];
    let shapes = format!("the matrix is {rows} by {columns}, and the right-hand side {rhs_rows} by {rhs_columns}");
    Error::Input(format!("{shapes}: a system needs a square matrix, and an entry for each row"))
}
