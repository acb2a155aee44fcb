//! Some factors lack only their constant terms: read those from single rows, divide them out, and solve for the others.
//!
//! Without them, the others have a smaller system or fewer rows, and perhaps a multiplicity in common.

use std::ops::Range;

use henselbox_kernel::bivariate::Axis;
use henselbox_kernel::{Residue, poly};

use super::constants::ConstantTerms;
use super::grid::Grid;
use super::linear::LinearSystem;
use super::method::ImageMethod;
use super::rows::MonicRows;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::lift::stage::{ActiveFactor, Stage};
use crate::sample::divisor::Divisor;

pub(super) struct Split {
    constants: ConstantTerms,
    rest: Box<dyn ImageMethod>,
    /// Those of the first, and then those of the second.
    points: Vec<[Residue; 2]>,
}

impl Split {
    /// The method, if it takes fewer than `rival` probes and is regular in `image`.
    pub fn new(stage: &Stage, axes: [Axis; 2], rival: usize, image: usize, dice: &mut Dice) -> Option<Self> {
        let [simple, others] = parts(stage);
        if simple.active.is_empty() || others.active.is_empty() {
            return None;
        }
        let constants = ConstantTerms::new(stage, &simple, axes)?;
        let left = rival.checked_sub(constants.points().len()).filter(|&left| left > 1)?;
        let rows = MonicRows::new(&others, axes);
        let rest: Box<dyn ImageMethod> = match LinearSystem::new(&others, left.min(rows.points().len()), image, dice) {
            Some(system) => Box::new(system),
            None => Box::new(rows),
        };
        let applies = rest.points().len() < left && constants.is_regular(stage, &simple);
        applies.then(|| Self { points: [constants.points(), rest.points()].concat(), constants, rest })
    }

    /// Divides the `values` for the other factors by the simple factors, whose unknown cells are now `found`.
    fn divide_out(
        &self,
        simple: &Stage,
        found: &[Residue],
        images: Range<usize>,
        values: &mut [Residue],
    ) -> Attempt<()> {
        let field = simple.field();
        let mut divisor = Divisor::new(field, values.len());
        let count = simple.cells().count();
        let mut offset = 0;
        for factor in &simple.active {
            let mut own = Vec::with_capacity(values.len());
            for (image, found) in images.clone().zip(found.chunks(count)) {
                let mut table = factor.cells.table(image);
                for (&[_, row], &cell) in factor.unknown.iter().zip(&found[offset..]) {
                    table[row * factor.shape.width] = cell;
                }
                let at = |&[x, t]: &[Residue; 2]| {
                    let rows: Vec<_> =
                        table.chunks(factor.shape.width).map(|row| poly::evaluate(field, row, x)).collect();
                    poly::evaluate(field, &rows, t)
                };
                own.extend(self.rest.points().iter().map(at));
            }
            divisor.include(own, factor.multiplicity as i64);
            offset += factor.unknown.len();
        }
        divisor.divide(values)
    }
}

fn is_simple(factor: &ActiveFactor) -> bool {
    factor.unknown.iter().all(|&[column, _]| column == 0)
}

/// The stage with only its simple factors active, and with only the others.
fn parts<'a>(stage: &Stage<'a>) -> [Stage<'a>; 2] {
    let (simple, others) = stage.active.iter().cloned().partition(is_simple);
    [simple, others].map(|active| Stage { active, ..*stage })
}

impl ImageMethod for Split {
    fn points(&self) -> &[[Residue; 2]] {
        &self.points
    }

    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let [simple, others] = parts(stage);
        let (mut rows, mut beside) = (Vec::new(), Vec::new());
        for (first, second) in values.chunks(self.points.len()).map(|own| own.split_at(self.constants.points().len())) {
            rows.extend_from_slice(first);
            beside.extend_from_slice(second);
        }
        let constants = self.constants.solve(&simple, grid, images.clone(), &mut rows)?;
        self.divide_out(&simple, &constants, images.clone(), &mut beside)?;
        let height = others.active.iter().map(|factor| factor.cells.height()).max().unwrap_or(1);
        let grid = Grid::new(stage.field(), self.rest.points(), Residue::ZERO, height);
        let solved = self.rest.solve(&others, &grid, images.clone(), &mut beside)?;

        let mut found = [solved, constants].map(Vec::into_iter);
        let mut out = Vec::new();
        for factor in images.flat_map(|_| &stage.active) {
            out.extend(found[usize::from(is_simple(factor))].by_ref().take(factor.unknown.len()));
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::images::fixture::with_step;

    #[test]
    fn both_parts_give_the_plain_cells() {
        with_step("(x^2 + x*z + (y + z + 1)^2)^2*(x^2*(y*z + y + 2) + x + (y + z)^2 + z)^3", |step| {
            let method = Split::new(step.stage, step.axes, 1000, 0, &mut Dice::new(1)).unwrap();
            assert_eq!(step.cells(&method), step.plain_cells());
        });
    }
}
