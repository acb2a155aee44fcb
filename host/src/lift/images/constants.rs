//! Only the constant terms in x are unknown: read each from single rows, without interpolating the product.
//!
//! In a row, a factor is G(x) + c with G known. Written in base G, the product is Σ A_j(G) x^j for j below the
//! degree of G. The factor divides it just if every A_j has the root -c, so their gcd gives c. That takes
//! only as many rows as one factor's degree in t, where the staircase takes the sum of all.

use std::ops::Range;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, poly, vector};

use super::grid::Grid;
use super::method::ImageMethod;
use super::staircase::StaircaseGrid;
use crate::error::{Attempt, Unlucky, ensure};
use crate::lift::stage::{ActiveFactor, Stage};
use crate::zx::local::product;

pub(super) struct ConstantTerms(StaircaseGrid);

impl ConstantTerms {
    /// The method for the factors that are active in a `part` of a stage, or in all of it.
    pub fn new(stage: &Stage, part: &Stage, axes: [Axis; 2]) -> Option<Self> {
        let x_degree = stage.active.iter().map(|factor| factor.multiplicity * (factor.shape.width - 1)).sum();
        let mut last_row = 0;
        for cell in part.cells() {
            last_row = (cell.column == 0).then_some(cell.row.max(last_row))?;
        }
        Some(Self(StaircaseGrid::covering(stage.field(), [[x_degree, last_row]], axes)))
    }

    /// Whether each gcd has no other root. It has, if another factor is a polynomial in G, as all are when G is linear.
    /// The shapes are one true image, so they show it.
    pub fn is_regular(&self, stage: &Stage, part: &Stage) -> bool {
        let field = stage.field();
        let row_of =
            |factor: &ActiveFactor| row_at(field, &factor.shape.cells, factor.shape.width, self.0.axes[1].step);
        let powers = stage.active.iter().flat_map(|factor| std::iter::repeat_n(row_of(factor), factor.multiplicity));
        product(&stage.step.univariate.cofactor.ring, &powers.collect::<Vec<_>>()).is_ok_and(|row| {
            part.active.iter().all(|factor| missing_constant(field, &row, row_of(factor), factor.multiplicity).is_ok())
        })
    }
}

impl ImageMethod for ConstantTerms {
    fn points(&self) -> &[[Residue; 2]] {
        &self.0.points
    }

    fn needs_scale(&self) -> bool {
        false
    }

    fn solve(&self, stage: &Stage, _: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let [x_axis, t_axis] = self.0.axes;
        let width = self.0.lens[0];
        let height = self.0.lens.len();
        let mut scratch = zeros(bivariate::interpolate_scratch(width.max(height), values.len() / width))?;
        bivariate::interpolate_rows(field, values, width, x_axis, &mut scratch)?;
        let mut out = Vec::new();
        for (image, rows) in images.zip(values.chunks(self.0.points.len())) {
            for factor in &stage.active {
                let table = factor.cells.table(image);
                // Nothing is missing at t = 0.
                let mut missing = vec![Residue::ZERO];
                for (row, index) in rows.chunks(width).zip(1..) {
                    let known = row_at(field, &table, factor.shape.width, t_axis.point(field, index));
                    missing.push(missing_constant(field, row, known, factor.multiplicity)?);
                }
                bivariate::interpolate_rows(field, &mut missing, height, t_axis, &mut scratch)?;
                out.extend(factor.unknown.iter().map(|&[_, row]| missing[row]));
            }
        }
        Ok(out)
    }
}

/// The polynomial in x that a table is at one value of t.
fn row_at(field: &Field, table: &[Residue], width: usize, t: Residue) -> Vec<Residue> {
    let mut sum = vec![Residue::ZERO; width];
    let mut power = field.one();
    for row in table.chunks(width) {
        vector::add_multiple(field, &mut sum, power, row);
        power = field.mul(power, t);
    }
    sum
}

/// The one c for which `known` + c divides `row`, and does so `multiplicity` times.
fn missing_constant(field: &Field, row: &[Residue], mut known: Vec<Residue>, multiplicity: usize) -> Attempt<Residue> {
    let degree = known.len() - 1;
    let leading = known[degree];
    vector::scale(field, &mut known, field.inverse(leading)?);
    let mut digits = row.to_vec();
    for start in (0..digits.len()).step_by(degree) {
        poly::div_rem_classical(field, &mut digits[start..], &known)?;
    }
    let mut common = Vec::new();
    for power in (0..degree).rev() {
        let mut part: Vec<_> = digits.iter().skip(power).step_by(degree).copied().collect();
        common = poly::gcd(field, &mut part, &mut common)?.to_vec();
    }
    ensure(common.len() == multiplicity + 1, Unlucky::NoLift)?;
    Ok(field.div(field.mul(leading, common[multiplicity - 1]), field.residue(multiplicity as u64))?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::images::fixture::{Fixture, LARGER, WORKED, with_step};

    #[test]
    fn rows_give_the_plain_cells() {
        for text in [
            "(x^2*z + x + (y + z + 1)^2)*(x^2 - 3*x*z + (y + 2)*z)",
            "(x^3*z + x + (y + z + 1)^3)^2*(x^2 + y*z + z)*(2*x^2 + x*z^2 + (y - z)^2)",
        ] {
            with_step(text, |step| {
                let method = ConstantTerms::new(step.stage, step.stage, step.axes).unwrap();
                assert!(method.is_regular(step.stage, step.stage));
                assert_eq!(step.cells(&method), step.plain_cells());
            });
        }
    }

    #[test]
    fn factors_that_it_cannot_tell_apart_are_left_to_other_ways() {
        let is_regular = |step: &Fixture| {
            ConstantTerms::new(step.stage, step.stage, step.axes).unwrap().is_regular(step.stage, step.stage)
        };
        let mirrored = "(x^2 + y*z + z)*(x^2 + x*z + y*z - z)*(x^2 - x*z + y*z - z)";
        for text in [WORKED, "(x^2 + x*z + y*z + z)*(x^2 + x*z - y*z + z)", mirrored] {
            with_step(text, |step| assert!(!is_regular(step), "{text}"));
        }
        with_step(LARGER, |step| assert!(ConstantTerms::new(step.stage, step.stage, step.axes).is_none()));
    }
}
