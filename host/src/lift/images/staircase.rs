//! The plain way to an image: interpolate the product, and lift its factors. It always applies.
//!
//! Only the staircase that the product can fill is probed, and not the row t = 0, which is known.
//! At degrees d in x and t that is O(d^2) probes, and O(d^3) operations for Monagan and Paluck's lift (2022).

use std::ops::Range;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, poly};

use super::grid::Grid;
use super::method::ImageMethod;
use crate::error::Attempt;
use crate::lift::stage::Stage;
use crate::sample::bivariate::Bivariate;

/// The grid points under a staircase, above its row t = 0.
pub(super) struct StaircaseGrid {
    /// The length of each row, the row t = 0 included.
    pub lens: Vec<usize>,
    pub axes: [Axis; 2],
    pub points: Vec<[Residue; 2]>,
}

impl StaircaseGrid {
    /// The least staircase that holds these cells, given by column and row.
    pub fn covering(field: &Field, cells: impl IntoIterator<Item = [usize; 2]>, axes: [Axis; 2]) -> Self {
        let mut lens = Vec::new();
        for [column, row] in cells {
            lens.resize(lens.len().max(row + 1), 0);
            lens[row] = lens[row].max(column + 1);
        }
        for row in (1..lens.len()).rev() {
            lens[row - 1] = lens[row - 1].max(lens[row]);
        }
        let row = |row| (0..lens[row]).map(move |column| [axes[0].point(field, column), axes[1].point(field, row)]);
        Self { points: (1..lens.len()).flat_map(row).collect(), lens, axes }
    }

    /// The polynomial with these values at the points, and `first_row` at t = 0.
    pub fn interpolate(
        &self,
        field: &Field,
        first_row: impl Fn(Residue) -> Residue,
        mut values: &[Residue],
    ) -> Attempt<Bivariate> {
        let width = self.lens[0];
        let height = self.lens.len();
        let mut cells = zeros(width * height)?;
        for (column, cell) in cells[..width].iter_mut().enumerate() {
            *cell = first_row(self.axes[0].point(field, column));
        }
        for (row, &len) in cells.chunks_mut(width).zip(&self.lens).skip(1) {
            row[..len].copy_from_slice(&values[..len]);
            values = &values[len..];
        }
        bivariate::interpolate_staircase(
            field,
            &mut cells,
            &self.lens,
            self.axes,
            &mut zeros(bivariate::interpolate_scratch(width, height))?,
        )?;
        Ok(Bivariate::new(width, cells))
    }
}

pub(super) struct Staircase(StaircaseGrid);

impl Staircase {
    pub fn new(stage: &Stage, content_degree: usize, axes: [Axis; 2]) -> Self {
        // The degree in t of each column of the product, at most.
        let mut degrees = vec![content_degree];
        for factor in &stage.active {
            let own: Vec<_> = (0..factor.shape.width)
                .filter_map(|column| Some((column, factor.shape.column_degree(column)?)))
                .collect();
            for _ in 0..factor.multiplicity {
                let mut next = vec![0; degrees.len() + factor.shape.width - 1];
                for &(column, degree) in &own {
                    for (next, before) in next[column..].iter_mut().zip(&degrees) {
                        *next = (before + degree).max(*next);
                    }
                }
                degrees = next;
            }
        }
        Self(StaircaseGrid::covering(stage.field(), degrees.into_iter().enumerate().map(Into::into), axes))
    }
}

impl ImageMethod for Staircase {
    fn points(&self) -> &[[Residue; 2]] {
        &self.0.points
    }

    fn solve(&self, stage: &Stage, _: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let mut out = Vec::new();
        for (image, values) in images.zip(values.chunks(self.0.points.len())) {
            let starts: Vec<_> =
                stage.active.iter().map(|factor| (factor.cells.start(image), factor.multiplicity as u64)).collect();
            let first_row = |x| {
                starts.iter().fold(field.one(), |product, (f, times)| {
                    field.mul(product, field.pow(poly::evaluate(field, f, x), *times))
                })
            };
            let mut product = self.0.interpolate(field, first_row, values)?;
            if stage.active.iter().any(|factor| factor.multiplicity > 1) {
                product = product.square_free_part(field, self.0.axes[0])?;
            }
            stage.lift(product, image, &mut out)?;
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lift::images::fixture::{WORKED, with_step};

    #[test]
    fn the_cells_are_the_coefficients_of_t() {
        // They are -(y + 1) and y + 1.
        with_step(WORKED, |step| assert_eq!(step.plain_cells(), [-3, 3, -5, 5]));
        assert!(include_str!("../../../../docs/architecture.md").contains("`-3` and `-5`"));
    }

    #[test]
    fn only_points_under_the_staircase_are_probed() {
        // The product is x^2 + a x + b, where only b has t^2.
        with_step(WORKED, |step| assert_eq!(Staircase::new(step.stage, 0, step.axes).points().len(), 3));
    }
}
