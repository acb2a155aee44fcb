//! A job with its checkpoint, and the verified product that it ends in.

use dashu_ratio::RBig;

use super::pieces::{collect, find_factors};
use super::retry::{ATTEMPTS, with_retries};
use super::verify::verify;
use crate::answer::{Factorization, Fraction};
use crate::blackbox::BlackBox;
use crate::checkpoint::Checkpoint;
use crate::error::{Attempt, Error};
use crate::formula::calculus::LOG2_WRONG_DEGREE;
use crate::integer::number::Number;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::job::stats::Stats;
use crate::poly::factor::{Factor, Power};
use crate::sample::prober::Prober;

/// Runs `work` on a job's threads, with its checkpoint, which knows the job by the values of `source`.
pub(super) fn run_job<T: Send>(
    source: &dyn BlackBox,
    options: &Options,
    work: impl Fn(&Job) -> Result<T, Error> + Sync,
) -> Result<T, Error> {
    continue_job(Job::new(source.variables(), options)?, source, work)
}

/// The same for a job that has begun.
pub(super) fn continue_job<T: Send>(
    mut job: Job,
    source: &dyn BlackBox,
    work: impl Fn(&Job) -> Result<T, Error> + Sync,
) -> Result<T, Error> {
    let run = |job: Job| job.run(|| work(&job));
    let Some(path) = &job.options.checkpoint else { return run(job) };
    let checkpoint = Checkpoint::open(path, &mut job, source)?;
    checkpoint.during(|| run(Job { store: Some(&*checkpoint), ..job }))
}

/// Finds the factors and verifies them.
pub(crate) fn verified_fraction(job: &Job, source: &dyn BlackBox, dice: &mut Dice) -> Result<Fraction, Error> {
    let prober = Prober::new(job, source);
    let verifier = job.dice_to_verify(dice)?;
    let product = Product::verified(&prober, &verifier, dice, |attempt, dice| find_factors(&prober, attempt, dice))?;
    let stats = job.meter.stats(job.seed, product.log2_error_bound);
    Ok(product.into_fraction(job, &stats))
}

/// A verified answer, before its two sides are told apart.
pub(super) struct Product {
    pub unit: RBig,
    pub factors: Vec<Power>,
    pub log2_error_bound: f64,
}

impl Product {
    /// Repeats `find` until its factors pass verification, with a stream of the `verifier` for each attempt.
    pub fn verified(
        prober: &Prober,
        verifier: &Dice,
        dice: &mut Dice,
        mut find: impl FnMut(u32, &mut Dice) -> Attempt<Vec<Power>>,
    ) -> Result<Self, Error> {
        let partial_in = prober.job.partial_in();
        with_retries(prober, dice, |attempt, dice| {
            let factors = collect(find(attempt, dice)?, partial_in)?;
            let (unit, log2_bound) = verify(prober, &factors, partial_in, &mut verifier.stream(attempt))?;
            Ok(Self::new(unit, factors, log2_bound))
        })
    }

    /// One that has passed checks which a wrong one passes with a chance of 2 to this power.
    pub fn new(unit: RBig, factors: Vec<Power>, log2_bound: f64) -> Self {
        let factors = if unit.is_zero() { Vec::new() } else { factors };
        // The outputs of a list get one attempt together before their own.
        let chance = f64::from(ATTEMPTS + 1) * log2_bound.exp2() + LOG2_WRONG_DEGREE.exp2();
        Self { unit, factors, log2_error_bound: chance.log2() }
    }

    pub fn into_fraction(self, job: &Job, stats: &Stats) -> Fraction {
        self.into_fraction_in(job.variables, job.partial_in(), stats)
    }

    pub fn into_fraction_in(self, variables: &[String], partial_in: Option<usize>, stats: &Stats) -> Fraction {
        let (above, below): (Vec<_>, Vec<_>) = self.factors.into_iter().partition(|factor| factor.exponent > 0);
        let factor =
            |Power { base, exponent }| Factor { polynomial: base, multiplicity: exponent.unsigned_abs() as u32 };
        let side = |unit: RBig, powers: Vec<Power>| Factorization {
            variables: variables.to_vec(),
            unit: Number(unit),
            factors: powers.into_iter().map(factor).collect(),
            partial_in,
            stats: stats.clone(),
        };
        let (numerator, denominator) = self.unit.into_parts();
        Fraction { numerator: side(numerator.into(), above), denominator: side(denominator.into(), below) }
    }
}
