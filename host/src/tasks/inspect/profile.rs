//! The degrees of a box, and whether it behaves as a polynomial at all.

use crate::blackbox::BlackBox;
use crate::blackbox::sheared::Sheared;
use crate::error::{Attempt, Error};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::axes::Axes;
use crate::sample::degrees::Degrees;
use crate::sample::diagnosis;
use crate::sample::guess::exactly;
use crate::sample::image::point_modulo;
use crate::sample::prober::Prober;

/// What a few probes show of a nonzero polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The degree in each variable.
    pub degrees: Vec<u32>,
    /// The highest sum of exponents in a term.
    pub total_degree: u32,
    /// Whether all terms have that sum.
    pub homogeneous: bool,
}

/// The degrees of a box, or `None` if it is zero. On the way it checks that the box is
/// deterministic, behaves as a polynomial, and agrees across primes.
///
/// Each finding is wrong only if a random point modulo a 63-bit prime is special.
///
/// # Errors
/// If a check fails, or the total degree exceeds `max_degree`; otherwise as [`factor`](crate::factor).
pub fn profile(source: &dyn BlackBox, options: &Options) -> Result<Option<Profile>, Error> {
    super::run(source, options, |prober, _, dice| {
        diagnosis::check_repeatable(prober, dice)?;
        if prober.is_zero(dice)? {
            return Ok(None);
        }
        let Degrees { highest, homogeneous, .. } = Axes::discover(prober, dice)?.polynomial_degrees()?;
        let total_degree = total_degree(prober, dice)?;
        check_across_primes(prober, total_degree as usize, dice)?;
        Ok(Some(Profile { degrees: highest, total_degree, homogeneous }))
    })
}

/// Fails unless the box has one rational value at a small point, whatever the prime.
pub(super) fn check_across_primes(prober: &Prober, total_degree: usize, dice: &mut Dice) -> Attempt<()> {
    let point = dice.alpha(prober.variables(), 16)?;
    exactly(prober, 16 * total_degree, dice, |field, _| {
        Ok(vec![prober.probe_one(field, &point_modulo(field, &point))?])
    })
    .map(drop)
}

/// The degree along a random line, of a box that must be a polynomial.
pub(in crate::tasks) fn total_degree(prober: &Prober, dice: &mut Dice) -> Attempt<u32> {
    let sheared = Sheared::new(prober.source, dice.alpha(prober.variables(), 62)?);
    let job = Job::new(sheared.variables(), prober.job.options)?;
    let own = Prober::new(&job, &sheared);
    let mut axes = Axes::new(&own, dice);
    axes.fit(&[sheared.line()], dice)?;
    let line = &axes.lines[sheared.line()];
    prober.job.meter.count_probes(job.meter.probes() as usize);
    if line.denominator.len() > 1 {
        return Err(Error::Input("this takes polynomials, and one is a rational function".into()).into());
    }
    Ok(line.numerator.len() as u32 - 1)
}
