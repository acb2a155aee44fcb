//! The exact value and partial derivatives of a box at a rational point.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue};

use crate::blackbox::BlackBox;
use crate::error::{Attempt, Error};
use crate::integer::number::Number;
use crate::integer::reduce_fraction;
use crate::job::options::Options;
use crate::sample::degrees::Degrees;
use crate::sample::guess::exactly;
use crate::sample::prober::Prober;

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
            if prober.is_zero(dice)? { vec![0; point.len()] } else { Degrees::discover(prober, dice)?.highest };
        let size = |(Number(x), &degree): (&Number, &u32)| {
            (x.numerator().bit_len() + x.denominator().bit_len() + 2) * degree as usize
        };
        let mut numbers =
            exactly(prober, 2 * point.iter().zip(&degrees).map(size).sum::<usize>(), dice, |field, dice| {
                let base = point.iter().map(|x| reduce_fraction(field, &x.0)).collect::<Result<Vec<_>, _>>()?;
                let mut values = vec![prober.probe_one(field, &base)?];
                let [axis, _] = dice.axes(field);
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
    let mut values = prober.along(field, base, variable, coordinates)?;
    bivariate::interpolate_rows(field, &mut values, len, axis, &mut zeros(bivariate::interpolate_scratch(len, 1))?)?;
    Ok(values.get(1).copied().unwrap_or_default())
}
