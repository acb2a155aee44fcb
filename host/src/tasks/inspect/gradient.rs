//! The exact value and partial derivatives of a box at a rational point.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue};

use super::denominator::reciprocal_of_denominator;
use crate::blackbox::BlackBox;
use crate::error::{Attempt, Error};
use crate::integer::number::Number;
use crate::integer::reduce_fraction;
use crate::job::options::Options;
use crate::sample::axes::Axes;
use crate::sample::cofactor::product_at;
use crate::sample::fraction::Nodes;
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
/// Unless there is a coordinate for each variable, and the point is no pole; otherwise as [`factor`](crate::factor).
pub fn gradient(source: &dyn BlackBox, point: &[Number], options: &Options) -> Result<Gradient, Error> {
    let names = source.variables();
    if point.len() != names.len() {
        return Err(Error::Input(format!(
            "the point has {} coordinates, for the variables {}",
            point.len(),
            names.join(", ")
        )));
    }
    let reciprocal = reciprocal_of_denominator(source, options)?;
    super::run(source, options, |prober, _, dice| {
        let sides =
            if prober.is_zero(dice)? { Axes::new(prober, dice) } else { Axes::discover(prober, dice)? }.degrees(false);
        let [above, below] = sides.map(|side| side.highest);
        let degrees: Vec<_> = above.iter().zip(&below).map(|(above, below)| above + 2 * below).collect();
        let size = |(Number(x), &degree): (&Number, &u32)| {
            (x.numerator().bit_len() + x.denominator().bit_len() + 2) * degree as usize
        };
        let mut numbers =
            exactly(prober, 2 * point.iter().zip(&degrees).map(size).sum::<usize>(), dice, |field, dice| {
                let base = point.iter().map(|x| reduce_fraction(field, &x.0)).collect::<Result<Vec<_>, _>>()?;
                // A probe cannot tell: at 0/0 it is repaired along some line, whose limit is that line's alone.
                if product_at(&reciprocal.factors, field, &base).is_err() {
                    return Err(Error::Input("the box has a pole at that point".into()).into());
                }
                let mut values = vec![prober.probe_one(field, &base)?];
                let [axis, _] = dice.axes(field);
                for variable in 0..base.len() {
                    values.push(derivative(
                        prober,
                        field,
                        &base,
                        variable,
                        [above[variable], below[variable]].map(|degree| degree as usize),
                        axis,
                    )?);
                }
                Ok(values)
            })?
            .into_iter()
            .map(Number);
        Ok(Gradient { value: numbers.next().unwrap_or(Number(RBig::ZERO)), derivatives: numbers.collect() })
    })
}

/// The coefficient of t when `variable` moves by t, given the degrees of the numerator and the denominator.
fn derivative(
    prober: &Prober,
    field: &Field,
    base: &[Residue],
    variable: usize,
    [above, below]: [usize; 2],
    axis: Axis,
) -> Attempt<Residue> {
    let len = above + below + 1;
    let coordinates = (0..len).map(|index| field.add(base[variable], axis.point(field, index)));
    let mut values = prober.along(field, base, variable, coordinates)?;
    bivariate::interpolate_rows(field, &mut values, len, axis, &mut zeros(bivariate::interpolate_scratch(len, 1))?)?;
    let ring = Ring::new(*field);
    let nodes = Nodes::new(&ring, (0..len).map(|index| axis.point(field, index)));
    let Some(line) = nodes.fit(&values, Some(above))? else { return Ok(Residue::ZERO) };
    let [[n0, n1], [d0, d1]] =
        [line.numerator, line.denominator].map(|side| [0, 1].map(|power| side.get(power).copied().unwrap_or_default()));
    Ok(field.div(field.sub(field.mul(n1, d0), field.mul(n0, d1)), field.mul(d0, d0))?)
}
