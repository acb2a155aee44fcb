//! A level with one large factor, whose steps find few terms for their probes.
//!
//! Over its [`small_factors`], the box is that factor, or its [`square`]. So hashing finds its terms in one step.

use super::{small_factors, square};
use crate::cmbbshl::level::Level;
use crate::cmbbshl::search::{Problem, Search};
use crate::error::{Attempt, Unlucky};
use crate::job::dice::Dice;
use crate::poly::factor::{Factor, Power};
use crate::sample::hashing;
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;

/// A smaller factor is lifted to the end, and so is one that lacks fewer variables. Finding other factors first takes
/// some thousands of probes.
const MIN_TERMS: usize = 400;
const MIN_TERMS_BESIDE_OTHERS: usize = 1000;
const MIN_STEPS_LEFT: usize = 3;
/// The large factor has so many times the terms of any other.
const DOMINANCE: usize = 32;
/// Steps that have taken so many probes for each term, as those of the `lean` benchmarks do, end at 5 to 25.
/// Those of a dense factor stay near 1.
const WASTEFUL_PROBES: usize = 2;

/// Whether hashing is likely to take fewer probes than the remaining steps.
pub(super) fn is_due(search: &Search) -> bool {
    let Some((level, large)) = search.level.as_ref().and_then(|level| Some((level, dominant(level)?))) else {
        return false;
    };
    let terms = level.lifting.factors[large].coefficients.len();
    let image = &level.images[large];
    let is_simple = image.multiplicity == 1 || (image.multiplicity == 2 && image.coefficients.len() == 2);
    let rows: usize = level.order.lifted.iter().map(|&variable| search.remaining[variable] as usize).sum();
    let for_shapes = rows * (search.remaining[level.order.main] as usize + 1);
    let mut degrees = level.lifting.factors[large].monomials.bounds();
    let is_alone = degrees.all(|(variable, degree)| degree * image.multiplicity == search.remaining[variable]);
    is_simple
        && terms >= if is_alone { MIN_TERMS } else { MIN_TERMS_BESIDE_OTHERS }
        && level.lifting.steps + MIN_STEPS_LEFT <= level.order.lifted.len()
        && level.lifting.probes as usize > for_shapes + WASTEFUL_PROBES * terms
        && hashing::applies(&search.remaining)
}

/// The factor that dwarfs the others.
fn dominant(level: &Level) -> Option<usize> {
    let terms = |index: &usize| level.lifting.factors[*index].coefficients.len();
    let all = 0..level.lifting.factors.len();
    let large = all.clone().max_by_key(terms)?;
    all.into_iter().all(|other| other == large || DOMINANCE * terms(&other) <= terms(&large)).then_some(large)
}

/// All factors that the search still lacks.
pub(super) fn with_the_rest(prober: &Prober, problem: &Problem, search: &Search) -> Attempt<Vec<Factor>> {
    let level = search.level.as_ref().ok_or(Unlucky::Mismatch)?;
    let large = dominant(level).ok_or(Unlucky::Mismatch)?;
    let dice = &mut Dice::new(prober.job.seed).stream(5);
    let powers = |factors: &[Factor]| factors.iter().cloned().map(Power::from).collect::<Vec<_>>();
    let mut quotient = Quotient::new(prober, [problem.given.factors, &powers(&search.known)].concat());
    let cofactor = problem.cofactor(&search.known, &search.remaining);
    let (mut factors, degrees) = small_factors::remove(&mut quotient, &cofactor, level, large, dice)?;

    let least = level.lifting.factors[large].coefficients.len();
    let multiplicity = level.images[large].multiplicity;
    let polynomial = match multiplicity {
        1 => hashing::interpolate(&quotient, &degrees, least, dice)?,
        _ => square::root(&quotient, &degrees, level.order.main, least, dice)?,
    };
    prober.job.meter.note_method("hashing");
    factors.push(Factor { polynomial, multiplicity });
    Ok(factors)
}
