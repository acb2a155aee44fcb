//! An image from few rows. Made monic and square-free, a row is rational in t, and of the degree of
//! the square-free primitive part. So content and multiplicities cost no rows.
//! This is also the one way to a denominator, whose rows come from rational interpolation.

use std::ops::Range;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Residue, poly};

use super::method::{Grid, ImageMethod};
use super::staircase::StaircaseGrid;
use crate::error::{Attempt, Unlucky};
use crate::lift::stage::Stage;
use crate::sample::bivariate::{Bivariate, monic_row, product};
use crate::sample::fraction::Nodes;

pub(super) struct MonicRows {
    steps: StaircaseGrid,
    /// The degree in t of the square-free primitive part.
    degree: usize,
}

impl MonicRows {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Self {
        let univariate = stage.step.univariate;
        let mut x_degree = univariate.cofactor.numerator_degree(univariate.main).unwrap_or(0);
        let mut degree = 0;
        let mut leading_degree = 0;
        for factor in &stage.active {
            x_degree += factor.multiplicity * (factor.shape.width - 1);
            degree += factor.shape.height() - 1;
            leading_degree += factor.shape.column_degree(factor.shape.width - 1).unwrap_or(0);
        }
        Self { steps: StaircaseGrid::covering(stage.field(), [[x_degree, degree + leading_degree]], axes), degree }
    }
}

impl ImageMethod for MonicRows {
    fn points(&self) -> &[[Residue; 2]] {
        &self.steps.points
    }

    fn needs_scale(&self) -> bool {
        false
    }

    fn solve(&self, stage: &Stage, _: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let ring = &stage.step.univariate.cofactor.ring;
        let field = stage.field();
        let [x_axis, t_axis] = self.steps.axes;
        let len = self.steps.lens[0];
        let mut out = Vec::new();
        bivariate::interpolate_rows(
            field,
            values,
            len,
            x_axis,
            &mut zeros(bivariate::interpolate_scratch(len, values.len() / len))?,
        )?;
        let univariate = stage.step.univariate;
        let numerator_degree = univariate.cofactor.numerator_degree(univariate.main);
        let nodes = Nodes::new(ring, self.steps.points[..len].iter().map(|&[x, _]| x));
        for (image, probed) in images.zip(values.chunks_mut(self.steps.points.len())) {
            let mut rows =
                product(ring, &stage.active.iter().map(|factor| factor.cells.start(image)).collect::<Vec<_>>())?;
            let width = poly::make_monic(field, &mut rows)?;
            for row in probed.chunks_mut(len) {
                match numerator_degree {
                    Some(degree) => rows.extend(monic_row(field, &mut nodes.denominator(row, degree)?, width)?),
                    None => rows.extend(monic_row(field, row, width)?),
                }
            }
            let primitive = Bivariate::from_monic_rows(ring, rows, width, t_axis, x_axis.step, Some(self.degree))?;
            stage.lift(primitive.ok_or(Unlucky::NoLift)?, image, &mut out)?;
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::images::fixture::{Fixture, LARGER, WORKED, with_step};

    #[test]
    fn monic_rows_give_the_plain_cells() {
        let from_rows = |step: &Fixture| step.cells(&MonicRows::new(step.stage, step.axes));
        with_step(&format!("{WORKED}*(y + z)^3"), |step| assert_eq!(from_rows(step), [-3, 3, -5, 5]));
        for text in [LARGER, "(x*z + y*z + z + 1)^3*(x - y*z - 2*z + y)"] {
            with_step(text, |step| assert_eq!(from_rows(step), step.plain_cells()));
        }
    }
}
