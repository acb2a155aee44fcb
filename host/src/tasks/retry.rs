//! Starting over while only luck is against a job.

use crate::error::{Attempt, Error, Failure};
use crate::job::dice::Dice;
use crate::sample::diagnosis;
use crate::sample::prober::Prober;

/// How often a job starts over when its answer fails verification.
pub(super) const ATTEMPTS: u32 = 3;

/// Repeats `work`, which is told how often it has failed, while only luck is against it.
pub(super) fn with_retries<T>(
    prober: &Prober,
    dice: &mut Dice,
    mut work: impl FnMut(u32, &mut Dice) -> Attempt<T>,
) -> Result<T, Error> {
    let mut attempt = 0;
    loop {
        let failure = match work(attempt, dice) {
            Ok(result) => return Ok(result),
            Err(failure) => failure,
        };
        attempt += 1;
        match failure {
            Failure::Unlucky(cause) if attempt < ATTEMPTS => prober.job.meter.note_retry(cause),
            _ => return Err(failure.into_error()),
        }
        diagnosis::check_repeatable(prober, dice).map_err(Failure::into_error)?;
    }
}
