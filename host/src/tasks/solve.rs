//! Parametric linear systems, by Cramer's rule.

use dashu_ratio::RBig;

use super::factor::factor;
use crate::answer::{Factorization, Fraction};
use crate::blackbox::formula::matrix::Matrix;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::options::Options;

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
    let (rows, columns) = matrix.shape();
    let (rhs_rows, rhs_columns) = rhs.shape();
    if rows != columns || ![(rows, 1), (1, rows)].contains(&rhs.shape()) {
        let shapes = format!("the matrix is {rows} by {columns}, and the right-hand side {rhs_rows} by {rhs_columns}");
        return Err(Error::Input(format!("{shapes}: a system needs a square matrix, and an entry for each row")));
    }
    let system = matrix.beside(&Matrix { entries: rhs.entries.reshaped(rows, 1), ..rhs.clone() });
    let factor_determinant = |matrix: &Matrix, index: usize| {
        // Each determinant is a box of its own, and so has a checkpoint of its own.
        let checkpoint = options.checkpoint.as_ref().map(|path| path.with_added_extension(index.to_string()));
        factor(&matrix.determinant()?, &Options { checkpoint, primitive_only: false, ..options.clone() })
    };
    let determinant = factor_determinant(&system.with_last_column_at(columns), 0)?;
    if determinant.unit.0.is_zero() {
        return Err(Error::Input("the system is singular: the determinant of its matrix is zero".into()));
    }
    (0..columns)
        .map(|column| {
            Ok(cancel(factor_determinant(&system.with_last_column_at(column), column + 1)?, determinant.clone()))
        })
        .collect()
}

fn cancel(mut numerator: Factorization, mut denominator: Factorization) -> Fraction {
    for below in &mut denominator.factors {
        if let Some(above) = numerator.factors.iter_mut().find(|above| above.polynomial == below.polynomial) {
            let common = above.multiplicity.min(below.multiplicity);
            above.multiplicity = above.multiplicity - common;
            below.multiplicity = below.multiplicity - common;
        }
    }
    let (above, below) = (&numerator.unit.0 / &denominator.unit.0).into_parts();
    numerator.factors.retain(|factor| factor.multiplicity > 0);
    denominator.factors.retain(|factor| factor.multiplicity > 0 && !above.is_zero());
    numerator.unit = Number(RBig::from(above));
    denominator.unit = Number(RBig::from(below));
    Fraction { numerator, denominator }
}
