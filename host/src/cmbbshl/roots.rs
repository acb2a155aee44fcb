//! Linear factors, from the motion of their roots.
//!
//! If a factor is x + c y + …, moving y by a random t moves its root by -c t. So one row for each variable shows every
//! c: of all roots there, only one is so far from the old root that c is a short fraction.

use dashu_int::IBig;
use dashu_ratio::RBig;
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, poly};
use rayon::prelude::*;

use super::level::Level;
use crate::error::{Attempt, Failure};
use crate::integer::{balanced, lcm};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::factor::Factor;
use crate::poly::{Monomials, Polynomial};
use crate::sample::cofactor::{Cofactor, InputPolynomial};
use crate::sample::image::ImageFactor;
use crate::sample::line::UnivariateFactors;
use crate::zx;

/// For fewer factors, lifting takes hardly more rows.
const MIN_FACTORS: usize = 4;
/// The longest numerator and denominator of a slope. A wrong root passes for one about once in 2^21 times.
const MAX_NUMERATOR: i64 = 1 << 20;
const MAX_DENOMINATOR: i64 = 1 << 7;

/// A numerator and a denominator.
type Slope = (i64, i64);

pub(super) fn applies(level: &Level, cofactor: &Cofactor) -> bool {
    let is_new = level.lifting.steps == 0 && !level.order.lifted.is_empty();
    let are_linear =
        level.images.len() >= MIN_FACTORS && level.images.iter().all(|image| image.coefficients.len() == 2);
    let has_own_probes = matches!(cofactor.input, InputPolynomial::Probes(_))
        && !cofactor.is_shared()
        && cofactor.given.numerator_degrees.is_none();
    cofactor.job.levers.lean && cofactor.job.options.method == Method::Auto && is_new && are_linear && has_own_probes
}

/// The factors of the level, if they are linear in all variables, with short coefficients.
pub(super) fn attempt(level: &Level, cofactor: &Cofactor, dice: &mut Dice) -> Attempt<Option<Vec<Factor>>> {
    cofactor.job.meter.enter(Phase::Shapes);
    let univariate = level.univariate(cofactor, level.lifting.field)?;
    let variables: Vec<_> = level.order.lifted.iter().copied().chain(level.order.dropped).collect();
    let mut slopes = Vec::new();
    // Other factors mostly show in the first variable, which spares the rest.
    for group in [&variables[..1], &variables[1..]] {
        let tasks: Vec<_> = group.iter().map(|&variable| (variable, dice.fork())).collect();
        let found: Vec<_> =
            tasks.into_par_iter().map(|(variable, mut dice)| slopes_in(&univariate, variable, &mut dice)).collect();
        let Some(found) = found.into_iter().collect::<Attempt<Option<Vec<_>>>>()? else { return Ok(None) };
        slopes.extend(found);
    }
    let factor = |(index, image): (usize, &ImageFactor)| {
        let own = variables.iter().zip(&slopes).map(|(&variable, slopes)| (variable, slopes[index]));
        Factor { polynomial: linear_form(level, image, own), multiplicity: image.multiplicity }
    };
    let factors: Vec<_> = level.images.iter().enumerate().map(factor).collect();
    Ok(are_all(&univariate, &factors, dice)?.then_some(factors))
}

/// For each factor, its coefficient of a variable, at the scale of its image.
fn slopes_in(univariate: &UnivariateFactors, variable: usize, dice: &mut Dice) -> Attempt<Option<Vec<Slope>>> {
    let (ring, field) = (&univariate.cofactor.ring, univariate.cofactor.field());
    let axes = dice.axes(field);
    let mut row = univariate.moved_row(variable, axes)?;
    let is_still: Vec<_> = univariate
        .starts
        .iter()
        .map(|start| Ok(poly::evaluate(field, &row, root(field, start)?).is_zero()))
        .collect::<Attempt<_>>()?;
    let mut scratch = zeros(poly::square_free_scratch(row.len()))?;
    let len = poly::square_free_part(field, &mut row, &mut scratch)?;
    row.truncate(len);
    for (start, _) in univariate.starts.iter().zip(&is_still).filter(|(_, is_still)| **is_still) {
        row = ring.div_rem(&row, start)?.0;
    }
    poly::make_monic(field, &mut row)?;
    let Some(roots) = zx::roots(ring, &row, &mut dice.rng)? else { return Ok(None) };
    let minus_inverse = field.neg(field.inverse(axes[1].step)?);
    let slope = |(start, &is_still): (&Vec<Residue>, &bool)| {
        let quotients = || roots.iter().map(|&root| field.mul(poly::evaluate(field, start, root), minus_inverse));
        let whole = || quotients().map(|quotient| balanced(field, quotient)).find(|slope| slope.abs() <= MAX_NUMERATOR);
        let fraction = || {
            quotients()
                .filter_map(|quotient| short_fraction(field, quotient))
                .min_by_key(|(above, below)| above.abs() * below)
        };
        if is_still { Some((0, 1)) } else { whole().map(|slope| (slope, 1)).or_else(fraction) }
    };
    Ok(univariate.starts.iter().zip(&is_still).map(slope).collect())
}

fn root(field: &Field, linear: &[Residue]) -> Attempt<Residue> {
    Ok(field.neg(field.div(linear[0], linear[1])?))
}

fn short_fraction(field: &Field, residue: Residue) -> Option<Slope> {
    let (mut remainders, mut multiples) = ([field.modulus() as i64, field.value(residue) as i64], [0i64, 1]);
    while remainders[1] > MAX_NUMERATOR {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] % remainders[1]];
        multiples = [multiples[1], multiples[0] - quotient * multiples[1]];
        if multiples[1].abs() > MAX_DENOMINATOR {
            return None;
        }
    }
    Some((remainders[1] * multiples[1].signum(), multiples[1].abs()))
}

/// The image plus each slope times its variable's distance from α.
fn linear_form(level: &Level, image: &ImageFactor, slopes: impl Iterator<Item = (usize, Slope)>) -> Polynomial {
    let mut terms = vec![(Some(level.order.main), RBig::from(image.coefficients[1].clone()))];
    let mut constant = RBig::from(image.coefficients[0].clone());
    for (variable, (above, below)) in slopes.filter(|(_, slope)| slope.0 != 0) {
        let slope = RBig::from_parts_signed(above.into(), below.into());
        constant -= &slope * RBig::from(level.alpha[variable]);
        terms.push((Some(variable), slope));
    }
    terms.sort_by_key(|(variable, _)| *variable);
    terms.push((None, constant));
    let denominator = terms.iter().fold(1u8.into(), |common, (_, coefficient)| lcm(common, coefficient.denominator()));
    let mut monomials = Monomials::new(terms.iter().filter_map(|(variable, _)| Some(((*variable)?, 1))));
    terms.iter().for_each(|(own, _)| monomials.push(|variable| u32::from(Some(variable) == *own)));
    let integer =
        |(_, coefficient): &(_, RBig)| coefficient.numerator() * IBig::from(&denominator / coefficient.denominator());
    Polynomial::sum(monomials, terms.iter().map(integer).collect()).normalized()
}

/// Whether the box over the factors is free of the main variable, at a random point.
fn are_all(univariate: &UnivariateFactors, factors: &[Factor], dice: &mut Dice) -> Attempt<bool> {
    let UnivariateFactors { cofactor, main, .. } = univariate;
    let field = cofactor.field();
    let point = dice.point(field, univariate.alpha.len());
    let rows: Vec<_> = factors
        .iter()
        .map(|factor| (factor.polynomial.modulo(field).on_axis(field, &point, *main), factor.multiplicity))
        .collect();
    let product = zx::local::product(
        &cofactor.ring,
        rows.iter().flat_map(|(row, times)| std::iter::repeat_n(row, *times as usize)),
    )?;
    match cofactor.on_axis(&point, *main, &product, dice.axes(field)[0], true) {
        Err(Failure::Unlucky(_)) => Ok(false),
        outcome => outcome.map(|_| true),
    }
}
