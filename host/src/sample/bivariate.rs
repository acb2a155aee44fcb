//! Dense bivariate images, and the ways from a product's image to its factors' images.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use super::fraction::{Nodes, RationalFunction};
use crate::error::{Attempt, Unlucky, ensure};

/// A polynomial in x and t. Row l is the coefficient of t^l, and the last row is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bivariate {
    pub width: usize,
    pub cells: Vec<Residue>,
}

impl Bivariate {
    pub fn new(width: usize, mut cells: Vec<Residue>) -> Self {
        cells.truncate(poly::trim(&cells).len().max(1).next_multiple_of(width));
        Self { width, cells }
    }

    /// The table of a polynomial in x and y, in powers of t = y - `origin`.
    pub fn around(field: &Field, width: usize, mut cells: Vec<Residue>, origin: Residue) -> Attempt<Self> {
        bivariate::shift(field, &mut cells, width, origin)?;
        Ok(Self::new(width, cells))
    }

    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    /// The coefficient of x^`column` t^`row`.
    pub fn cell(&self, column: usize, row: usize) -> Residue {
        self.cells.get(row * self.width + column).copied().unwrap_or_default()
    }

    /// The degree in t of the coefficient of x^`column`, unless that is zero.
    pub fn column_degree(&self, column: usize) -> Option<usize> {
        (0..self.height()).rfind(|&row| !self.cell(column, row).is_zero())
    }

    /// The product of the distinct factors that involve x.
    pub fn square_free_part(&self, field: &Field, points: Axis) -> Attempt<Self> {
        let mut part = self.cells.clone();
        let mut scratch = zeros(bivariate::square_free_part_scratch(self.width, self.height()))?;
        bivariate::square_free_part(field, &self.cells, self.width, points, &mut part, &mut scratch)?;
        let width = part.chunks(self.width).map(|row| poly::trim(row).len()).max().unwrap_or(1);
        Ok(Self::new(width, part.chunks(self.width).flat_map(|row| &row[..width]).copied().collect()))
    }

    /// The factors of the primitive part of a square-free table, given those of its row 0.
    pub fn lift(mut self, field: &Field, starts: &[Vec<Residue>]) -> Attempt<Vec<Self>> {
        let width = self.width;
        let height = self.height();
        let widths: Vec<_> = starts.iter().map(Vec::len).collect();
        ensure(widths.iter().sum::<usize>() + 1 == width + widths.len(), Unlucky::NoLift)?;
        if let [start] = starts {
            // One factor needs none of the lift's large scratch.
            bivariate::primitive_part(
                field,
                &mut self.cells,
                width,
                &mut zeros(bivariate::primitive_part_scratch(height))?,
            )?;
            let scale = field.div(start[width - 1], self.cells[width - 1])?;
            vector::scale(field, &mut self.cells, scale);
            ensure(self.cells.starts_with(start), Unlucky::LostSupport)?;
            return Ok(vec![Self::new(width, self.cells)]);
        }
        let starts = starts.concat();
        let mut lifted = zeros(starts.len() * height)?;
        let mut scratch = zeros(bivariate::lift_scratch(width, height))?;
        bivariate::lift(field, &self.cells, width, &starts, &widths, &mut lifted, &mut scratch)?;
        Ok(widths.iter().map(|&width| Self::new(width, lifted.drain(..width * height).collect())).collect())
    }

    /// The primitive polynomial whose rows at the points of `axis`, made monic, are `rows`.
    ///
    /// Those are rational in t, with the leading coefficient as their denominator. It shows in their
    /// values at a random `x`. Without the `degree` in t, a row must be to spare, or this is `None`.
    pub fn from_monic_rows(
        ring: &Ring,
        mut rows: Vec<Residue>,
        width: usize,
        axis: Axis,
        x: Residue,
        degree: Option<usize>,
    ) -> Attempt<Option<Self>> {
        let field = ring.field();
        let mut values: Vec<_> = rows.chunks(width).map(|row| poly::evaluate(field, row, x)).collect();
        let mut scratch = zeros(bivariate::interpolate_scratch(width.max(values.len()), values.len()))?;
        if degree.is_none_or(|degree| degree + 1 < values.len()) {
            let count = values.len();
            bivariate::interpolate_rows(field, &mut values, count, axis, &mut scratch)?;
            let nodes = Nodes::new(ring, (0..count).map(|index| axis.point(field, index)));
            let Some(RationalFunction { denominator: leading, .. }) = nodes.fit(&values, degree)? else {
                return Ok(None);
            };
            for (index, row) in rows.chunks_mut(width).enumerate() {
                vector::scale(field, row, poly::evaluate(field, &leading, axis.point(field, index)));
            }
            rows.truncate(degree.map_or(usize::MAX, |degree| (degree + 1) * width));
        }
        bivariate::interpolate_columns(field, &mut rows, width, axis, &mut scratch)?;
        Ok(Some(Self::new(width, rows)))
    }
}

/// Replaces a nonzero row by its monic square-free part, which must have `width` coefficients.
pub(crate) fn monic_row<'a>(field: &Field, row: &'a mut [Residue], width: usize) -> Attempt<&'a [Residue]> {
    let len = if row.len() == width {
        poly::make_monic(field, row)?
    } else {
        poly::square_free_part(field, row, &mut zeros(poly::square_free_scratch(row.len()))?)?
    };
    ensure(len == width, Unlucky::NoLift)?;
    Ok(&row[..width])
}
