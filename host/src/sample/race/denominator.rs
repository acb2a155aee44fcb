//! A denominator of few terms, after Cuyt and Lee ("Sparse interpolation of multivariate rational functions", 2011).
//!
//! Once one line has shown which powers of x a fraction has, any parallel line takes a probe for each of them, and
//! gives the denominator up to a scale. If its first or last coefficient in x is one term, dividing by that
//! coefficient fixes the scale, and leaves a function that the race can find.

use henselbox_kernel::{Field, Residue, matrix};

use super::Race;
use crate::error::{Attempt, Unlucky};
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::sample::fraction::RationalFunction;
use crate::sample::prober::Prober;

/// The most powers of x in all, since a line solves a dense system for them.
const MAX_POWERS: usize = 48;
/// The lines that each attempt may take.
const BUDGET: usize = 48;

/// The factors of the denominator that involve `x`, as one polynomial, if `line` has gaps and they have few terms.
pub(crate) fn find(prober: &Prober, x: usize, line: &RationalFunction, dice: &mut Dice) -> Attempt<Option<Polynomial>> {
    let sides = [&line.numerator, &line.denominator];
    let [above, below] =
        sides.map(|side| (0..side.len() as u64).filter(|&power| !side[power as usize].is_zero()).collect::<Vec<_>>());
    let has_gaps = 2 * above.len() <= line.numerator.len() || 2 * below.len() <= line.denominator.len();
    if below.len() < 2 || !has_gaps || above.len() + below.len() > MAX_POWERS {
        return Ok(None);
    }
    for pivot in [below.len() - 1, 0] {
        let mut others = below.clone();
        let shape =
            SparseLine { prober, x, pivot: others.remove(pivot), above: &above, below: &others, seed: prober.job.seed };
        let function = |field: &Field, points: &[Vec<Residue>]| {
            points.iter().map(|point| shape.denominator_at(field, point)).collect()
        };
        if let Some(found) = Race::new(prober, &function, dice.fork()).run(BUDGET)? {
            return Ok(Some(found.polynomial));
        }
    }
    Ok(None)
}

/// The powers of x in a fraction. That of `pivot`, in the denominator, has the coefficient 1.
struct SparseLine<'a> {
    prober: &'a Prober<'a>,
    x: usize,
    above: &'a [u64],
    below: &'a [u64],
    pivot: u64,
    seed: u64,
}

impl SparseLine<'_> {
    /// Solves N - f D = f x^`pivot` at random values of x.
    fn denominator_at(&self, field: &Field, point: &[Residue]) -> Attempt<Residue> {
        let size = self.above.len() + self.below.len();
        let nodes = Dice::new(self.seed).point(field, size);
        let values = self.prober.along(field, point, self.x, nodes.iter().copied())?;
        let mut system = Vec::with_capacity(size * (size + 1));
        for (&node, value) in nodes.iter().zip(values) {
            system.extend(self.above.iter().map(|&power| field.pow(node, power)));
            system.extend(self.below.iter().map(|&power| field.neg(field.mul(value, field.pow(node, power)))));
            system.push(field.mul(value, field.pow(node, self.pivot)));
        }
        matrix::solve(field, &mut system, size).map_err(|_| Unlucky::DegenerateImage)?;
        let coefficients = system.chunks(size + 1).skip(self.above.len()).map(|row| row[size]);
        let add = |sum, (coefficient, &power)| field.mul_add(coefficient, field.pow(point[self.x], power), sum);
        Ok(coefficients.zip(self.below).fold(field.pow(point[self.x], self.pivot), add))
    }
}
