//! The exact value and partial derivatives of a box at a rational point.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue};

use crate::error::Attempt;
use crate::factor::degrees::{Degrees, along};
use crate::factor::image::Schedule;
use crate::factor::is_zero;
use crate::integer::{Remainders, reduce_fraction};
use crate::job::{Dice, Prober};
use crate::{BlackBox, Error, Number, Options};

/// A result stands once so many further primes agree with it.
const CONFIRMATIONS: usize = 3;

/// A value and its partial derivatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gradient {
    /// The value.
    pub value: Number,
    /// The derivative in each variable.
    pub derivatives: Vec<Number>,
}

/// The exact value and partial derivatives at `point`.
///
/// # Errors
/// Unless there is a coordinate for each variable; otherwise as [`factor`](crate::factor).
pub fn gradient(source: &dyn BlackBox, point: &[Number], options: &Options) -> Result<Gradient, Error> {
    let names = source.variables();
    if point.len() != names.len() {
        return Err(Error::Input(format!(
            "the point has {} coordinates, for the variables {}",
            point.len(),
            names.join(", ")
        )));
    }
    super::run(source, options, |prober, _, dice| {
        let degrees =
            if is_zero(prober, dice)? { vec![0; point.len()] } else { Degrees::discover(prober, dice)?.highest };
        let size = |(Number(x), &degree): (&Number, &u32)| {
            (x.numerator().bit_len() + x.denominator().bit_len() + 2) * degree as usize
        };
        let mut numbers =
            exactly(prober, 2 * point.iter().zip(&degrees).map(size).sum::<usize>(), dice, |field, dice| {
                let base = point.iter().map(|x| reduce_fraction(field, &x.0)).collect::<Result<Vec<_>, _>>()?;
                let (mut values, [axis, _]) = (vec![prober.probe_one(field, &base)?], dice.axes(field));
                for (variable, &degree) in degrees.iter().enumerate() {
                    values.push(derivative(prober, field, &base, variable, degree as usize + 1, axis)?);
                }
                Ok(values)
            })?
            .into_iter()
            .map(Number);
        Ok(Gradient { value: numbers.next().unwrap_or(Number(RBig::ZERO)), derivatives: numbers.collect() })
    })
}

/// The coefficient of t when `variable` moves by t, from `len` points.
fn derivative(
    prober: &Prober,
    field: &Field,
    base: &[Residue],
    variable: usize,
    len: usize,
    axis: Axis,
) -> Attempt<Residue> {
    let coordinates = (0..len).map(|index| field.add(base[variable], axis.point(field, index)));
    let mut values = along(prober, field, base, variable, coordinates)?;
    bivariate::interpolate_rows(field, &mut values, len, axis, &mut zeros(bivariate::interpolate_scratch(len, 1))?)?;
    Ok(values.get(1).copied().unwrap_or_default())
}

/// The fractions that `modulo` gives modulo every prime. They may be `growth` bits longer than the
/// coefficients of the box.
pub(super) fn exactly(
    prober: &Prober,
    growth: usize,
    dice: &mut Dice,
    modulo: impl Fn(&Field, &mut Dice) -> Attempt<Vec<Residue>>,
) -> Attempt<Vec<RBig>> {
    let (mut remainders, mut schedule, mut guess, mut agreed) = (None, Schedule::default(), None::<Vec<RBig>>, 0);
    loop {
        let field = dice.uniform_prime(&prober.job.meter)?;
        let residues = modulo(&field, dice)?;
        let agrees = |guess: &mut Vec<RBig>| {
            guess.iter().zip(&residues).all(|(number, &residue)| reduce_fraction(&field, number) == Ok(residue))
        };
        if let Some(numbers) = guess.take_if(agrees) {
            agreed += 1;
            if agreed == CONFIRMATIONS {
                return Ok(numbers);
            }
            guess = Some(numbers);
            continue;
        }
        let remainders: &mut Remainders = remainders.get_or_insert_with(|| Remainders::unknown(residues.len()));
        if remainders.bits() > (prober.coefficient_bits() + growth + 128) * 5 / 4 {
            return Err(prober.inconsistent().into());
        }
        remainders.include(&field, &residues)?;
        let fractions = schedule.is_due().then(|| remainders.fractions()).flatten();
        guess = fractions
            .map(|(numerators, common)| numerators.into_iter().map(|n| RBig::from_parts(n, common.clone())).collect());
        agreed = 0;
    }
}
