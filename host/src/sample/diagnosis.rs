//! Telling a faulty box from bad luck.

use super::prober::Prober;
use crate::error::{Attempt, Error};
use crate::job::dice::{Dice, plain};

/// The points that are probed twice.
const REPEATS: usize = 8;

/// Fails if the box gives two values at one point.
pub(crate) fn check_repeatable(prober: &Prober, dice: &mut Dice) -> Attempt<()> {
    let field = dice.prime(&prober.job.meter);
    let mut points = plain(&field, &dice.point(&field, REPEATS * prober.variables()));
    // Two instances of a box may be in the same state, so the first point is also repeated within a batch.
    points.copy_within(..prober.variables(), prober.variables());
    // The odd probe between the two rounds exposes a box that only repeats with some period.
    let first = prober.probe(&field, &points, REPEATS)?;
    prober.probe(&field, &points, 1)?;
    if prober.probe(&field, &points, REPEATS)? != first || first[0] != first[1] {
        return Err(Error::BlackBox("the box gave two values at one point: it keeps state, or is random".into()).into());
    }
    Ok(())
}
