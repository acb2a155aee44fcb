//! From a black box to its verified factorization.

use super::algebraic;
use super::product::{run_job, verified_fraction};
use crate::answer::{Factorization, Fraction};
use crate::blackbox::BlackBox;
use crate::blackbox::delayed::Delayed;
use crate::error::Error;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::axes::not_a_polynomial;

/// The verified factorization of a polynomial.
///
/// # Errors
/// If an option is wrong, the box misbehaves or is no polynomial, a limit is reached, or the job is cancelled.
pub fn factor(source: &dyn BlackBox, options: &Options) -> Result<Factorization, Error> {
    factor_fraction(source, options)?.into_polynomial().ok_or_else(not_a_polynomial)
}

/// The verified factorization of a rational function, in lowest terms.
///
/// ```
/// let formula: henselbox::Formula = "1/x - 1/y".parse()?;
/// let answer = henselbox::factor_fraction(&formula, &Default::default())?;
/// assert_eq!((answer.numerator.factors.len(), answer.denominator.factors.len()), (1, 2));
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// If the box has several outputs; otherwise as [`factor`].
pub fn factor_fraction(source: &dyn BlackBox, options: &Options) -> Result<Fraction, Error> {
    refuse_several_outputs(source)?;
    if algebraic::applies(source.variables(), options) {
        return Ok(algebraic::factor_all(source.variables(), &[source], options)?.remove(0));
    }
    let delayed = Delayed { source, delay: options.probe_delay };
    run_job(source, options, |job| verified_fraction(job, delayed.or_source(), &mut Dice::new(job.seed)))
}

pub(super) fn refuse_several_outputs(source: &dyn BlackBox) -> Result<(), Error> {
    match source.outputs().len() {
        0 | 1 => Ok(()),
        count => {
            Err(Error::Input(format!("the box has {count} outputs, and this takes one: only factoring takes a list")))
        }
    }
}
