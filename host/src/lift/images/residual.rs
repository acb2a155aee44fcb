//! One simple factor is left, and there is no content in y: subtract what is known of it, and
//! interpolate the rest. That takes about one probe for each unknown cell.

use std::ops::Range;
use std::sync::OnceLock;

use henselbox_kernel::bivariate::Axis;
use henselbox_kernel::{Residue, vector};

use super::grid::Grid;
use super::method::ImageMethod;
use super::staircase::StaircaseGrid;
use crate::error::Attempt;
use crate::lift::stage::{ActiveFactor, Stage};

/// A long stage has eight batches or more. If each has an image for so many points, they repay a matrix.
const POINTS_PER_IMAGE: usize = 4;

pub(super) struct Residual {
    steps: StaircaseGrid,
    /// For each unknown cell, the weight of the value at each point.
    matrix: OnceLock<Option<Vec<Vec<Residue>>>>,
}

impl Residual {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Option<Self> {
        let [ActiveFactor { multiplicity: 1, unknown, .. }] = &stage.active[..] else { return None };
        Some(Self {
            steps: StaircaseGrid::covering(stage.field(), unknown.iter().copied(), axes),
            matrix: OnceLock::new(),
        })
    }

    /// Appends the unknown cells of the polynomial with these values.
    fn interpolate(&self, stage: &Stage, values: &[Residue], out: &mut Vec<Residue>) -> Attempt<()> {
        let rest = self.steps.interpolate(stage.field(), |_| Residue::ZERO, values)?;
        out.extend(stage.active[0].unknown.iter().map(|&[column, row]| rest.cell(column, row)));
        Ok(())
    }

    /// Interpolates a single 1 at each point in turn.
    fn find_matrix(&self, stage: &Stage) -> Attempt<Vec<Vec<Residue>>> {
        let count = self.steps.points.len();
        let mut columns = Vec::new();
        for point in 0..count {
            let mut values = vec![Residue::ZERO; count];
            values[point] = stage.field().one();
            self.interpolate(stage, &values, &mut columns)?;
        }
        let cells = columns.len() / count;
        Ok((0..cells).map(|cell| columns[cell..].iter().step_by(cells).copied().collect()).collect())
    }
}

impl ImageMethod for Residual {
    fn points(&self) -> &[[Residue; 2]] {
        &self.steps.points
    }

    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let count = self.steps.points.len();
        let is_long = images.len() > 3 && POINTS_PER_IMAGE * images.len() >= count;
        let matrix = if is_long { self.matrix.get_or_init(|| self.find_matrix(stage).ok()) } else { &None };
        let known = grid.evaluate(stage.active[0].cells, images);
        vector::add_multiple(field, values, field.neg(field.one()), &known);
        let mut out = Vec::new();
        for values in values.chunks(count) {
            match matrix {
                Some(matrix) => out.extend(matrix.iter().map(|weights| vector::dot(field, weights, values))),
                None => self.interpolate(stage, values, &mut out)?,
            }
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::images::fixture::{Fixture, WORKED, with_step};

    #[test]
    fn the_last_factor_gives_the_plain_cells() {
        let rest = |step: &Fixture| step.cells(&Residual::new(step.stage, step.axes).unwrap());
        with_step("(x + y - y*z - z)*(x + y)", |step| assert_eq!(rest(step), [-3, -5]));
        with_step("(x^2*(y*z + y + 2) + (y + z + 1)^3)*(x + y)", |step| assert_eq!(rest(step), step.plain_cells()));
        with_step(WORKED, |step| assert!(Residual::new(step.stage, step.axes).is_none()));
    }
}
