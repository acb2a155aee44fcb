//! Sending each piece of the input to the method that suits it, and collecting their factors.

use super::probed::ProbedFactoring;
use crate::error::{Attempt, Error};
use crate::expanded::outline::factor_terms;
use crate::formula::Formula;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::sample::axes::Candidate;
use crate::sample::prober::Prober;

/// The factors of a box, in no order and perhaps repeated. A formula is taken apart first.
pub(super) fn find_factors(prober: &Prober, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Power>> {
    let job = prober.job;
    if needs_terms(job) && prober.formula().is_none() {
        return Err(not_expanded(job).into());
    }
    if let Some(polynomial) =
        prober.formula().filter(|formula| formula.is_sum()).and_then(|sum| written_terms(job, sum))
    {
        return Ok(factor_terms(job, polynomial, attempt, dice)?.into_iter().map(Power::from).collect());
    }
    if prober.is_zero(dice)? {
        return Ok(Vec::new());
    }
    match prober.formula() {
        Some(formula) => factor_pieces(job, formula, attempt, dice),
        None => factor_by_probes(prober, Vec::new(), attempt, dice),
    }
}

fn factor_pieces(job: &Job, formula: &Formula, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Power>> {
    let mut factors = Vec::new();
    for (piece, power) in formula.pieces()? {
        for Power { base, exponent } in factor_piece(job, &piece, attempt, dice)? {
            factors.push(Power { base, exponent: exponent.checked_mul(power).ok_or_else(too_many)? });
        }
    }
    Ok(factors)
}

fn factor_piece(job: &Job, piece: &Formula, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Power>> {
    job.meter.enter(Phase::Structure);
    let multiplied_out = || (job.options.method == Method::Auto).then(|| piece.multiplied_out())?;
    if let Some(polynomial) = written_terms(job, piece).or_else(multiplied_out) {
        return Ok(factor_terms(job, polynomial, attempt, dice)?.into_iter().map(Power::from).collect());
    }
    if needs_terms(job) {
        return Err(not_expanded(job).into());
    }
    // The denominator's factors are mostly among those of the divisors in the text.
    let mut divisors = Vec::new();
    for divisor in piece.divisors() {
        divisors.extend(factor_pieces(job, &divisor, attempt, dice)?);
    }
    let candidates = collect(divisors, None)?.into_iter().map(|power| power.base.into()).collect();
    factor_by_probes(&Prober::new(job, piece), candidates, attempt, dice)
}

fn factor_by_probes(
    prober: &Prober,
    mut candidates: Vec<Candidate>,
    attempt: u32,
    dice: &mut Dice,
) -> Attempt<Vec<Power>> {
    let main = prober.job.partial_in().or_else(|| prober.formula()?.best_line_variable());
    let order = if prober.job.order.is_empty() { main.as_slice() } else { &prober.job.order };
    ProbedFactoring { prober, order, candidates: &mut candidates, expected: &[], attempt, dice: dice.fork() }.run()
}

fn written_terms(job: &Job, formula: &Formula) -> Option<Polynomial> {
    (job.options.method != Method::Cmbbshl).then(|| formula.expanded())?
}

pub(super) fn needs_terms(job: &Job) -> bool {
    matches!(job.options.method, Method::Cmshl | Method::Mtshl)
}

pub(super) fn not_expanded(job: &Job) -> Error {
    Error::Input(format!(
        "--method {} needs an expanded polynomial, as text and without --opaque",
        job.options.method.name()
    ))
}

/// Sorts the wanted factors, and merges equal ones, which may cancel.
pub(super) fn collect(mut factors: Vec<Power>, partial_in: Option<usize>) -> Result<Vec<Power>, Error> {
    factors.retain(|factor| partial_in.is_none_or(|main| factor.base.degree(main) > 0));
    let mut keyed: Vec<_> =
        factors.into_iter().map(|factor| ((factor.base.total_degree(), factor.base.len()), factor)).collect();
    keyed.sort_by(|(a_key, a), (b_key, b)| a_key.cmp(b_key).then_with(|| a.base.compare_terms(&b.base)));
    let mut merged = Vec::<Power>::new();
    for (_, factor) in keyed {
        match merged.last_mut().filter(|last| last.base == factor.base) {
            Some(last) => last.exponent = last.exponent.saturating_add(factor.exponent),
            None => merged.push(factor),
        }
    }
    merged.retain(|factor| factor.exponent != 0);
    if merged.iter().any(|factor| factor.exponent.unsigned_abs() > u32::MAX.into()) {
        Err(too_many())
    } else {
        Ok(merged)
    }
}

pub(super) fn too_many() -> Error {
    Error::Limit(format!("a multiplicity exceeds {}", u32::MAX))
}
