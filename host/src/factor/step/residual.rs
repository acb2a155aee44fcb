//! One simple factor is left, and there is no content in y: subtract what is known of it, and
//! interpolate the rest. That takes about one probe for each unknown cell.

use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use super::sampler::{Grid, Method};
use super::stage::{Active, Stage};
use super::staircase::Steps;
use crate::error::Attempt;

pub(super) struct Residual(Steps);

impl Residual {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Option<Self> {
        let [Active { multiplicity: 1, unknown, .. }] = &stage.active[..] else { return None };
        Some(Self(Steps::covering(stage.field(), unknown.iter().copied(), axes)))
    }
}

impl Method for Residual {
    fn points(&self) -> &[[Residue; 2]] {
        &self.0.points
    }

    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let (field, factor, mut out) = (stage.field(), &stage.active[0], Vec::new());
        values
            .iter_mut()
            .zip(grid.evaluate(factor.track, images))
            .for_each(|(value, known)| *value = field.sub(*value, known));
        for values in values.chunks(self.0.points.len()) {
            let rest = self.0.interpolate(field, |_| Residue::ZERO, values)?;
            out.extend(factor.unknown.iter().map(|&[column, row]| rest.cell(column, row)));
        }
        Ok(out)
    }
}
