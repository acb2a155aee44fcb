//! One simple factor is left, and there is no content in y: subtract what is known of it, and
//! interpolate the rest. That takes about one probe for each unknown cell.

use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use super::method::{Grid, ImageMethod};
use super::staircase::StaircaseGrid;
use crate::error::Attempt;
use crate::lift::stage::{ActiveFactor, Stage};

pub(super) struct Residual(StaircaseGrid);

impl Residual {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Option<Self> {
        let [ActiveFactor { multiplicity: 1, unknown, .. }] = &stage.active[..] else { return None };
        Some(Self(StaircaseGrid::covering(stage.field(), unknown.iter().copied(), axes)))
    }
}

impl ImageMethod for Residual {
    fn points(&self) -> &[[Residue; 2]] {
        &self.0.points
    }

    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let factor = &stage.active[0];
        let mut out = Vec::new();
        for (value, known) in values.iter_mut().zip(grid.evaluate(factor.cells, images)) {
            *value = field.sub(*value, known);
        }
        for values in values.chunks(self.0.points.len()) {
            let rest = self.0.interpolate(field, |_| Residue::ZERO, values)?;
            out.extend(factor.unknown.iter().map(|&[column, row]| rest.cell(column, row)));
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
