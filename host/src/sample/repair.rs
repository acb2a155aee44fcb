//! The value at a declined point, by interpolation along a line through it: one parallel to an axis,
//! where the degree is low, or failing that a general one.

use std::hash::BuildHasher;

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};
use rustc_hash::FxBuildHasher;

use super::fraction::{Nodes, RationalFunction};
use crate::error::{Attempt, Error, Unlucky};
use crate::job::Job;
use crate::job::dice::Dice;

/// A line along an axis, and a general one, are given up after so many declined points in a row.
const AXIS_DECLINES: usize = 3;
const MAX_DECLINES: usize = 64;

/// The value at a point, or `None` if it is declined.
type Probe<'a> = &'a dyn Fn(&[u64]) -> Result<Option<Residue>, Error>;

/// A true pole is bad luck.
pub(super) fn value_at(job: &Job, field: &Field, point: &[u64], probe: Probe) -> Attempt<Residue> {
    let hash = FxBuildHasher.hash_one((job.seed, point));
    let mut dice = Dice::new(hash);
    let general = dice.point(field, point.len());
    let along_axis = |variable| if variable as u64 == hash % point.len() as u64 { field.one() } else { Residue::ZERO };
    for (direction, patience) in [((0..point.len()).map(along_axis).collect(), AXIS_DECLINES), (general, MAX_DECLINES)]
    {
        let at = |t| {
            let moved =
                point.iter().zip(&direction).map(|(&x, &step)| field.value(field.mul_add(step, t, field.residue(x))));
            probe(&moved.collect::<Vec<_>>())
        };
        if let Some(line) = interpolate(job, field, at, patience, &mut dice)? {
            return Ok(line.evaluate(field, Residue::ZERO).ok_or(Unlucky::ZeroDivisor)?);
        }
    }
    Err(Error::BlackBox(format!("the box declined {MAX_DECLINES} random points in a row")).into())
}

/// Newton's interpolation, which ends when one more point adds nothing, or the values show a fraction.
fn interpolate(
    job: &Job,
    field: &Field,
    at: impl Fn(Residue) -> Result<Option<Residue>, Error>,
    patience: usize,
    dice: &mut Dice,
) -> Attempt<Option<RationalFunction>> {
    let ring = Ring::new(*field);
    let mut nodes = Nodes::new(&ring, []);
    let mut interpolant = Vec::new();
    let mut declines = 0;
    while declines < patience {
        let limit = job.options.max_degree;
        if interpolant.len() > 2 * limit as usize + 2 {
            let message =
                format!("around a declined point the box is no polynomial or fraction within --max-degree {limit}");
            return Err(Error::Limit(message).into());
        }
        let node = dice.residue(field);
        let Some(value) = at(node)? else {
            declines += 1;
            continue;
        };
        let miss = field.sub(value, poly::evaluate(field, &interpolant, node));
        if miss.is_zero() {
            return Ok(Some(RationalFunction::polynomial(field, &interpolant)));
        }
        interpolant.push(Residue::ZERO);
        let weight = field.div(miss, poly::evaluate(field, &nodes.vanishing, node))?;
        vector::add_multiple(field, &mut interpolant, weight, &nodes.vanishing);
        nodes.push(node);
        declines = 0;
        if interpolant.len().is_power_of_two()
            && let Some(fraction) = nodes.fit(&interpolant, None)?
        {
            return Ok(Some(fraction));
        }
    }
    Ok(None)
}
