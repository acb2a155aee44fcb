//! From a black box to its verified factorization.

mod degrees;
mod diagnosis;
mod expanded;
mod guess;
mod image;
mod level;
mod line;
mod order;
mod quotient;
mod recorder;
mod recover;
mod search;
mod step;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod toolbox;
mod verify;

use dashu_ratio::RBig;
pub(crate) use image::Image;
pub(crate) use level::{Level, Lifting};
pub(crate) use order::Order;
pub(crate) use recorder::{Recorder, SearchKey};
pub(crate) use search::Search;

use crate::error::{Attempt, Failure};
use crate::job::{Dice, Job, Phase, Prober};
use crate::{BlackBox, Error, Factor, Factorization, Formula, Method, Number};

/// How often a job starts over when its answer fails verification.
const ATTEMPTS: u32 = 3;

/// Finds the factors and verifies them.
pub(crate) fn factor(job: &Job, source: &dyn BlackBox, dice: &mut Dice) -> Result<Factorization, Error> {
    let prober = Prober::new(job, source);
    let partial_in = main_variable(job);
    let (factors, (unit, log2_error_bound)) = with_retries(&prober, dice, |attempt, dice| {
        let factors = collect(find_factors(&prober, attempt, dice)?, partial_in)?;
        let verdict = verify::verify(&prober, &factors, partial_in, &mut job.dice_to_verify(dice)?)?;
        Ok((factors, verdict))
    })?;
    let factors = if unit == RBig::ZERO { Vec::new() } else { factors };
    let stats = job.meter.stats(job.seed, log2_error_bound + f64::from(ATTEMPTS).log2());
    Ok(Factorization { variables: job.variables.to_vec(), unit: Number(unit), factors, partial_in, stats })
}

/// Repeats `work`, which is told how often it has failed, while only luck is against it.
fn with_retries<T>(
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

/// The variable that every factor must involve, if only those are wanted.
fn main_variable(job: &Job) -> Option<usize> {
    (job.options.primitive_only && !job.variables.is_empty()).then(|| job.order.first().copied().unwrap_or(0))
}

/// The factors of a box, in no order and perhaps repeated. A formula is taken apart first.
fn find_factors(prober: &Prober, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Factor>> {
    let job = prober.job;
    let formula = prober.source.formula().filter(|_| !job.options.opaque);
    let needs_terms = matches!(job.options.method, Method::Cmshl | Method::Mtshl);
    let not_expanded = || {
        let method = job.options.method.name();
        Error::Input(format!("--method {method} needs an expanded polynomial, as text and without --opaque"))
    };
    if needs_terms && formula.is_none() {
        return Err(not_expanded().into());
    }
    let terms = |formula: &Formula| (job.options.method != Method::Cmbbshl).then(|| formula.expanded()).flatten();
    if let Some(polynomial) = formula.filter(|formula| formula.is_sum()).and_then(terms) {
        return expanded::factor(job, polynomial, attempt, dice);
    }
    if is_zero(prober, dice)? {
        return Ok(Vec::new());
    }
    let Some(formula) = formula else {
        return Search::of_box(prober, attempt, dice.fork());
    };
    let mut factors = Vec::new();
    for (piece, power) in formula.pieces()? {
        job.meter.enter(Phase::Structure);
        let found = match terms(&piece) {
            Some(polynomial) => expanded::factor(job, polynomial, attempt, dice)?,
            None if needs_terms => return Err(not_expanded().into()),
            None => Search::of_box(&Prober::new(job, &piece), attempt, dice.fork())?,
        };
        for Factor { polynomial, multiplicity } in found {
            factors.push(Factor { polynomial, multiplicity: multiplicity.checked_mul(power).ok_or_else(too_many)? });
        }
    }
    Ok(factors)
}

/// Whether the box vanishes at a random point.
fn is_zero(prober: &Prober, dice: &mut Dice) -> Attempt<bool> {
    let field = dice.prime(&prober.job.meter);
    Ok(prober.probe_one(&field, &dice.point(&field, prober.variables()))?.is_zero())
}

/// Sorts the wanted factors, and merges equal ones.
fn collect(mut factors: Vec<Factor>, partial_in: Option<usize>) -> Result<Vec<Factor>, Error> {
    factors.retain(|factor| partial_in.is_none_or(|main| factor.polynomial.degree(main) > 0));
    let mut keyed: Vec<_> =
        factors.into_iter().map(|f| ((f.polynomial.total_degree(), f.polynomial.len()), f)).collect();
    keyed.sort_by(|(a_key, a), (b_key, b)| a_key.cmp(b_key).then_with(|| a.polynomial.compare_terms(&b.polynomial)));
    let mut merged = Vec::<Factor>::new();
    for (_, factor) in keyed {
        match merged.last_mut().filter(|last| last.polynomial == factor.polynomial) {
            Some(last) => {
                last.multiplicity = last.multiplicity.checked_add(factor.multiplicity).ok_or_else(too_many)?
            }
            None => merged.push(factor),
        }
    }
    Ok(merged)
}

fn too_many() -> Error {
    Error::Limit(format!("a multiplicity exceeds {}", u32::MAX))
}
