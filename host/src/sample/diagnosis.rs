//! Telling a faulty box from bad luck.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::poly;

use super::bivariate::denominator;
use super::prober::Prober;
use crate::error::{Attempt, Error};
use crate::job::dice::{Dice, plain};

/// The points that are probed twice.
const REPEATS: usize = 8;
/// A rational function is recognised if its two degrees add up to less than this.
const MAX_RATIONAL_SAMPLES: usize = 1024;

/// Fails if the box gives two values at one point.
pub(crate) fn check_repeatable(prober: &Prober, dice: &mut Dice) -> Attempt<()> {
    let field = dice.prime(&prober.job.meter);
    let points = plain(&field, &dice.point(&field, REPEATS * prober.variables()));
    // The odd probe between the two rounds exposes a box that only repeats with some period.
    let first = prober.probe(&field, &points, REPEATS)?;
    prober.probe(&field, &points, 1)?;
    if prober.probe(&field, &points, REPEATS)? != first {
        return Err(Error::BlackBox("the box gave two values at one point: it keeps state, or is random".into()).into());
    }
    Ok(())
}

/// Fails if some probes along `variable` show a denominator.
pub(crate) fn check_not_rational(prober: &Prober, variable: usize, samples: usize, dice: &mut Dice) -> Attempt<()> {
    let ring = Ring::new(dice.prime(&prober.job.meter));
    let field = ring.field();
    let [axis, _] = dice.axes(ring.field());
    let coordinates = (0..samples.min(MAX_RATIONAL_SAMPLES)).map(|index| axis.point(field, index));
    let values = prober.along(field, &dice.point(field, prober.variables()), variable, coordinates.clone())?;
    // A root at a sample only hides a value that does not fit.
    let is_real = |denominator: &Vec<_>| coordinates.clone().all(|x| !poly::evaluate(field, denominator, x).is_zero());
    match denominator(&ring, values, axis, None)?.filter(is_real).map(|denominator| denominator.len() - 1) {
        None | Some(0) => Ok(()),
        Some(degree) => Err(Error::BlackBox(format!(
            "the box is a rational function, not a polynomial: its denominator has degree {degree} in {}",
            prober.job.variables[variable]
        ))
        .into()),
    }
}
