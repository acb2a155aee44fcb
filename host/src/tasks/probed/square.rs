//! The root of a square, whose values show it only up to their signs.
//!
//! If f = a x + b, the derivative of f^2 is 2 a f, which two probes give. That leaves a to find. It is all of f/x at
//! the zeros of the variables that it lacks, if each term of b has one of those.

use henselbox_kernel::{Field, Residue};

use super::factor_quotient;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::sample::hashing;
use crate::sample::layer::Layer;
use crate::sample::quotient::Quotient;

/// The f, with at least so many terms, of a `square` of these degrees. It is linear in `x`.
pub(super) fn root(square: &Quotient, degrees: &[u32], x: usize, least: usize, dice: &mut Dice) -> Attempt<Polynomial> {
    let leading = leading_coefficient(square, x, dice)?;
    let values =
        |field: &Field, points: &[Vec<Residue>]| differences(field, x, points, |points| square.values(field, points));
    let derivative = Layer { below: square.prober, values: &values };
    let halves: Vec<_> = degrees.iter().map(|degree| degree / 2).collect();
    hashing::interpolate(&Quotient::new(&derivative.prober(), leading), &halves, least, dice)
}

/// The factors of a.
fn leading_coefficient(square: &Quotient, x: usize, dice: &mut Dice) -> Attempt<Vec<Power>> {
    let field = dice.prime_of(square.prober.prime_size(), &square.prober.job.meter);
    let base = dice.point(&field, square.fixed.len());
    let mut points = vec![base.clone(); base.len()];
    points.iter_mut().enumerate().for_each(|(variable, point)| point[variable] = dice.residue(&field));
    let derivative = |points: &[Vec<Residue>]| differences(&field, x, points, |points| square.values(&field, points));
    let second_derivatives = differences(&field, x, &points, derivative)?;
    let fixed = second_derivatives.iter().map(|&value| (value == second_derivatives[x]).then_some(0)).collect();
    let mut restricted = Quotient { fixed, ..square.clone() };
    ensure(restricted.values(&field, &[base])? == [Residue::ZERO], Unlucky::Mismatch)?;
    restricted.fixed[x] = Some(1);
    let squares = factor_quotient(&restricted, dice)?;
    Ok(squares.into_iter().map(|Power { base, exponent }| Power { base, exponent: exponent / 2 }).collect())
}

/// At each point, the value at x + 1 minus that at x - 1.
fn differences(
    field: &Field,
    x: usize,
    points: &[Vec<Residue>],
    values: impl Fn(&[Vec<Residue>]) -> Attempt<Vec<Residue>>,
) -> Attempt<Vec<Residue>> {
    let moved = |point: &Vec<Residue>, step: i64| {
        let mut point = point.clone();
        point[x] = field.add(point[x], field.signed(step));
        point
    };
    let pairs: Vec<_> = points.iter().flat_map(|point| [moved(point, 1), moved(point, -1)]).collect();
    Ok(values(&pairs)?.chunks(2).map(|pair| field.sub(pair[0], pair[1])).collect())
}
