//! From a black box to its verified factorization.

use super::pieces::{collect, find_factors};
use super::retry::{ATTEMPTS, with_retries};
use super::verify::verify;
use crate::answer::Factorization;
use crate::blackbox::BlackBox;
use crate::checkpoint::Checkpoint;
use crate::error::Error;
use crate::integer::number::Number;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::prober::Prober;

/// The verified factorization of a box.
///
/// # Errors
/// If an option is wrong, the box misbehaves, a limit is reached, or the job is cancelled.
pub fn factor(source: &dyn BlackBox, options: &Options) -> Result<Factorization, Error> {
    let mut job = Job::new(source.variables(), options)?;
    let run = |job: Job| job.run(|| verified_factors(&job, source, &mut Dice::new(job.seed)));
    let Some(path) = &options.checkpoint else { return run(job) };
    let checkpoint = Checkpoint::open(path, &mut job, source)?;
    checkpoint.during(|| run(Job { store: Some(&*checkpoint), ..job }))
}

/// Finds the factors and verifies them.
pub(crate) fn verified_factors(job: &Job, source: &dyn BlackBox, dice: &mut Dice) -> Result<Factorization, Error> {
    let prober = Prober::new(job, source);
    let partial_in = job.partial_in();
    let (factors, (unit, log2_error_bound)) = with_retries(&prober, dice, |attempt, dice| {
        let factors = collect(find_factors(&prober, attempt, dice)?, partial_in)?;
        let verdict = verify(&prober, &factors, partial_in, &mut job.dice_to_verify(dice)?)?;
        Ok((factors, verdict))
    })?;
    let factors = if unit.is_zero() { Vec::new() } else { factors };
    let stats = job.meter.stats(job.seed, log2_error_bound + f64::from(ATTEMPTS).log2());
    Ok(Factorization { variables: job.variables.to_vec(), unit: Number(unit), factors, partial_in, stats })
}
