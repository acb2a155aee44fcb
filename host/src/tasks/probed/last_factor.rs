//! A level with one large factor, whose steps find few terms for their probes.
//!
//! Without its content, the box over the known factors is that factor. So its terms can be found in one step.

use super::factor_quotient;
use super::lattice::HiddenLattice;
use crate::cmbbshl::inherit::dividing;
use crate::cmbbshl::search::{Problem, Search};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::factor::{Factor, Power};
use crate::sample::cofactor::Cofactor;
use crate::sample::hashing::{self, LEAST_PROBES_PER_TERM};
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;

/// A smaller factor is lifted to the end, and so is one that lacks fewer variables.
const MIN_TERMS: usize = 400;
const MIN_STEPS_LEFT: usize = 2;
/// The bits of the values at which the variables stay that the content lacks.
const FIXED_BITS: u32 = 12;

/// Whether the steps so far have taken more probes for each term than hashing would.
pub(super) fn is_due(search: &Search) -> bool {
    let Some(level) =
        search.level.as_ref().filter(|level| matches!(&level.images[..], [only] if only.multiplicity == 1))
    else {
        return false;
    };
    let terms = level.lifting.factors[0].coefficients.len();
    let is_wasteful = |each: f64| level.lifting.probes as f64 > each * terms as f64;
    terms >= MIN_TERMS
        && level.lifting.steps + MIN_STEPS_LEFT <= level.order.lifted.len()
        && hashing::probes_per_term(&search.remaining).is_some_and(is_wasteful)
}

/// All factors that the search still lacks.
pub(super) fn with_content(prober: &Prober, problem: &Problem, search: &Search) -> Attempt<Vec<Factor>> {
    let level = search.level.as_ref().ok_or(Unlucky::Mismatch)?;
    let dice = &mut Dice::new(prober.job.seed).stream(5);
    let powers = |factors: &[Factor]| factors.iter().cloned().map(Power::from).collect::<Vec<_>>();
    let mut quotient = Quotient::new(prober, [problem.given.factors, &powers(&search.known)].concat());
    let cofactor = problem.cofactor(&search.known, &search.remaining);
    let mut degrees = search.remaining.clone();
    let mut factors = content(&quotient, &cofactor, level.order.main, &mut degrees, dice)?;
    quotient.divisors.extend(powers(&factors));

    prober.job.meter.note_method("hashing");
    let has_many_digits = hashing::probes_per_term(&degrees).is_none_or(|each| each > LEAST_PROBES_PER_TERM);
    let lattice = if has_many_digits { HiddenLattice::find(&quotient, &degrees, dice)? } else { None };
    lattice.iter().for_each(|lattice| lattice.fix(&mut quotient, &mut degrees));
    let found = hashing::interpolate(&quotient, &degrees, level.lifting.factors[0].coefficients.len(), dice)?;
    let polynomial = lattice.map(|lattice| lattice.restore(&found)).unwrap_or(found);
    factors.push(Factor { polynomial, multiplicity: 1 });
    Ok(factors)
}

/// The factors that lack the `main` variable, whose `degrees` it subtracts. They stay factors when all variables that
/// they lack are fixed, which leaves little of the large one.
fn content(
    quotient: &Quotient,
    cofactor: &Cofactor,
    main: usize,
    degrees: &mut [u32],
    dice: &mut Dice,
) -> Attempt<Vec<Factor>> {
    let mut left = content_degrees(cofactor, main, dice)?;
    if left.iter().all(|&degree| degree == 0) {
        return Ok(Vec::new());
    }
    let fixed = left
        .iter()
        .zip(dice.alpha(left.len(), FIXED_BITS)?)
        .map(|(&degree, value)| (degree == 0).then_some(value))
        .collect();
    let candidates = factor_quotient(&Quotient { fixed, ..quotient.clone() }, dice)?;
    let factors = dividing(
        cofactor,
        candidates.into_iter().map(|power| Factor { polynomial: power.base, multiplicity: 1 }).collect(),
        dice,
    )?;
    for factor in &factors {
        for (variable, degree) in factor.polynomial.monomials.bounds() {
            left[variable] = left[variable].checked_sub(degree * factor.multiplicity).ok_or(Unlucky::Mismatch)?;
            degrees[variable] -= degree * factor.multiplicity;
        }
    }
    ensure(left.iter().all(|&degree| degree == 0), Unlucky::Mismatch).map(|()| factors)
}

/// For each variable, the degree of what two lines along it have in common, if they differ only in the `main` variable.
fn content_degrees(cofactor: &Cofactor, main: usize, dice: &mut Dice) -> Attempt<Vec<u32>> {
    cofactor.job.meter.enter(Phase::Degrees);
    let field = dice.prime_of(cofactor.prime_size(), &cofactor.job.meter);
    let modular = cofactor.modulo(field);
    let [axis, _] = dice.axes(&field);
    let first = dice.point(&field, cofactor.degrees.len());
    let mut second = first.clone();
    second[main] = dice.residue(&field);
    let degree = |variable: usize| {
        if variable == main || cofactor.degrees[variable] == 0 {
            return Ok(0);
        }
        let [a, b] = [&first, &second].map(|point| modular.on_axis(point, variable, &[field.one()], axis, false));
        Ok(modular.ring.gcd(&a?, &b?)?.len() as u32 - 1)
    };
    (0..cofactor.degrees.len()).map(degree).collect()
}
