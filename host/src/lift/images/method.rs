//! What every way from probes to an image has in common.

use std::ops::Range;

use henselbox_kernel::{Field, Residue, poly, vector};

use crate::error::Attempt;
use crate::lift::stage::Stage;
use crate::lift::values::CellValues;

/// A way from the values on a grid to the unknown cells.
pub(super) trait ImageMethod: Sync {
    /// The points (x, t), with equal t together.
    fn points(&self) -> &[[Residue; 2]];

    /// Whether the values must be scaled exactly, as the factors are.
    fn needs_scale(&self) -> bool {
        true
    }

    /// The unknown cells of each image, from its `values` at the points.
    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>>;
}

/// Points at which the known cells are evaluated.
pub(super) struct Grid<'a> {
    pub field: Field,
    pub points: &'a [[Residue; 2]],
    /// For each run of points with one t, the first `height` powers of t + `offset`.
    powers: Vec<Residue>,
    height: usize,
}

impl<'a> Grid<'a> {
    pub fn new(field: &Field, points: &'a [[Residue; 2]], offset: Residue, height: usize) -> Self {
        let mut powers = Vec::new();
        for run in points.chunk_by(|a, b| a[1] == b[1]) {
            let start = powers.len();
            powers.resize(start + height, Residue::ZERO);
            vector::powers(field, field.add(run[0][1], offset), &mut powers[start..]);
        }
        Self { field: *field, points, powers, height }
    }

    /// The known part of a polynomial at every point of every image.
    pub fn evaluate(&self, polynomial: &CellValues, images: Range<usize>) -> Vec<Residue> {
        let field = &self.field;
        let mut values = Vec::with_capacity(images.len() * self.points.len());
        let mut cells = Vec::new();
        let mut in_x = Vec::new();
        for image in images {
            cells.clear();
            cells.extend(polynomial.columns.iter().flatten().map(|cell| cell.get(image).copied().unwrap_or_default()));
            for (run, powers) in self.points.chunk_by(|a, b| a[1] == b[1]).zip(self.powers.chunks_exact(self.height)) {
                let mut start = 0;
                in_x.clear();
                in_x.extend(polynomial.columns.iter().map(|column| {
                    start += column.len();
                    vector::dot(field, &cells[start - column.len()..start], powers)
                }));
                values.extend(run.iter().map(|&[x, _]| poly::evaluate(field, &in_x, x)));
            }
        }
        values
    }
}
