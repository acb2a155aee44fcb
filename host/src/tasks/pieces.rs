//! Sending each piece of the input to the method that suits it, and collecting their factors.

use crate::blackbox::formula::Formula;
use crate::cmbbshl::run::factor_box;
use crate::error::{Attempt, Error};
use crate::expanded::outline::factor_terms;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::factor::Factor;
use crate::sample::prober::Prober;

/// The factors of a box, in no order and perhaps repeated. A formula is taken apart first.
pub(super) fn find_factors(prober: &Prober, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Factor>> {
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
        return factor_terms(job, polynomial, attempt, dice);
    }
    if prober.is_zero(dice)? {
        return Ok(Vec::new());
    }
    let Some(formula) = formula else {
        return factor_box(prober, attempt, dice.fork());
    };
    let mut factors = Vec::new();
    for (piece, power) in formula.pieces()? {
        job.meter.enter(Phase::Structure);
        let found =
            match terms(&piece).or_else(|| (job.options.method == Method::Auto).then(|| piece.multiplied_out())?) {
                Some(polynomial) => factor_terms(job, polynomial, attempt, dice)?,
                None if needs_terms => return Err(not_expanded().into()),
                None => factor_box(&Prober::new(job, &piece), attempt, dice.fork())?,
            };
        for Factor { polynomial, multiplicity } in found {
            factors.push(Factor { polynomial, multiplicity: multiplicity.checked_mul(power).ok_or_else(too_many)? });
        }
    }
    Ok(factors)
}

/// Sorts the wanted factors, and merges equal ones.
pub(super) fn collect(mut factors: Vec<Factor>, partial_in: Option<usize>) -> Result<Vec<Factor>, Error> {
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
