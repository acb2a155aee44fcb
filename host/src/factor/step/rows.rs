//! An image from few rows. Made monic and square-free, a row is rational in t, and of the degree of
//! the square-free primitive part. So content and multiplicities cost no rows.

use std::ops::Range;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Residue, poly};

use super::sampler::{Grid, Method};
use super::stage::Stage;
use super::staircase::Steps;
use crate::error::{Attempt, Unlucky};
use crate::factor::table::{Table, monic_row, product};

pub(super) struct Rows {
    steps: Steps,
    /// The degree in t of the square-free primitive part.
    degree: usize,
}

impl Rows {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Self {
        let (mut x_degree, mut degree, mut leading_degree) = (0, 0, 0);
        for factor in &stage.active {
            x_degree += factor.multiplicity * (factor.shape.width - 1);
            degree += factor.shape.height() - 1;
            leading_degree += factor.shape.column_degree(factor.shape.width - 1).unwrap_or(0);
        }
        Self { steps: Steps::covering(stage.field(), [[x_degree, degree + leading_degree]], axes), degree }
    }
}

impl Method for Rows {
    fn points(&self) -> &[[Residue; 2]] {
        &self.steps.points
    }

    fn needs_scale(&self) -> bool {
        false
    }

    fn solve(&self, stage: &Stage, _: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let (ring, field, [x_axis, t_axis]) = (&stage.step.base.quotient.ring, stage.field(), self.steps.axes);
        let (len, mut out) = (self.steps.lens[0], Vec::new());
        bivariate::interpolate_rows(
            field,
            values,
            len,
            x_axis,
            &mut zeros(bivariate::interpolate_scratch(len, values.len() / len))?,
        )?;
        for (image, probed) in images.zip(values.chunks_mut(self.steps.points.len())) {
            let mut rows =
                product(ring, &stage.active.iter().map(|factor| factor.track.start(image)).collect::<Vec<_>>())?;
            let width = poly::make_monic(field, &mut rows)?;
            for row in probed.chunks_mut(len) {
                rows.extend(monic_row(field, row, width)?);
            }
            let primitive = Table::from_monic_rows(ring, rows, width, t_axis, x_axis.step, Some(self.degree))?;
            stage.lift(primitive.ok_or(Unlucky::NoLift)?, image, &mut out)?;
        }
        Ok(out)
    }
}
