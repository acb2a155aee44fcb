//! Cramer's rule, for checkpoints that hold one determinant in each of the files `.0`, `.1` and so on.

use dashu_ratio::RBig;

use crate::answer::{Factorization, Fraction};
use crate::error::Error;
use crate::formula::matrix::Matrix;
use crate::integer::number::Number;
use crate::job::options::Options;
use crate::tasks::factor::factor;

/// Whether the job's checkpoint is of that kind.
pub(super) fn is_resumed(options: &Options) -> bool {
    options.checkpoint.as_ref().is_some_and(|path| !path.exists() && path.with_added_extension("0").exists())
}

/// Some unknowns of a polynomial system with one right-hand side.
pub(super) fn solve(system: &Matrix, unknowns: &[usize], options: &Options) -> Result<Vec<Fraction>, Error> {
    let columns = system.shape().0;
    let factor_determinant = |matrix: &Matrix, index: usize| {
        // Each determinant is a box of its own, and so has a checkpoint of its own.
        let checkpoint = options.checkpoint.as_ref().map(|path| path.with_added_extension(index.to_string()));
        factor(&matrix.determinant()?, &Options { checkpoint, primitive_only: false, ..options.clone() })
    };
    let determinant = factor_determinant(&system.with_last_column_at(columns), 0)?;
    if determinant.unit.0.is_zero() {
        return Err(Error::Input("the system is singular: the determinant of its matrix is zero".into()));
    }
    unknowns
        .iter()
        .map(|&column| {
            Ok(cancel(factor_determinant(&system.with_last_column_at(column), column + 1)?, determinant.clone()))
        })
        .collect()
}

fn cancel(mut numerator: Factorization, mut denominator: Factorization) -> Fraction {
    for below in &mut denominator.factors {
        if let Some(above) = numerator.factors.iter_mut().find(|above| above.polynomial == below.polynomial) {
            let common = above.multiplicity.min(below.multiplicity);
            above.multiplicity -= common;
            below.multiplicity -= common;
        }
    }
    let (above, below) = (&numerator.unit.0 / &denominator.unit.0).into_parts();
    numerator.factors.retain(|factor| factor.multiplicity > 0);
    denominator.factors.retain(|factor| factor.multiplicity > 0 && !above.is_zero());
    numerator.unit = Number(RBig::from(above));
    denominator.unit = Number(RBig::from(below));
    Fraction { numerator, denominator }
}
