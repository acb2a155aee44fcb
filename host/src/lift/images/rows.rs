//! An image from few rows. Made monic and square-free, a row is rational in t, and of the degree of
//! the square-free primitive part. So content and multiplicities cost no rows.
//! A row is short if the factors share a multiplicity, whose root is then taken, or have only every k-th power of x.
//! This is also the one way to a denominator, whose rows come from rational interpolation.

use std::ops::Range;

use dashu_base::Gcd;
use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use super::grid::Grid;
use super::method::ImageMethod;
use super::root::Root;
use super::staircase::StaircaseGrid;
use crate::error::{Attempt, Unlucky};
use crate::lift::stage::{ActiveFactor, Stage};
use crate::sample::bivariate::{Bivariate, monic_row};
use crate::sample::fraction::Nodes;
use crate::sample::line::UnivariateFactors;
use crate::zx::local::product;

pub(super) struct MonicRows {
    steps: StaircaseGrid,
    /// The degree in t of the square-free primitive part.
    degree: usize,
    root: Option<Root>,
    /// Every power of x in a row is a multiple of this.
    stride: usize,
}

impl MonicRows {
    pub fn new(stage: &Stage, axes: [Axis; 2]) -> Self {
        let univariate = stage.step.univariate;
        let mut x_degree = 0;
        let mut degree = 0;
        let mut leading_degree = 0;
        let mut stride = 0;
        for ActiveFactor { shape, multiplicity, .. } in &stage.active {
            x_degree += multiplicity * (shape.width - 1);
            degree += shape.height() - 1;
            leading_degree += shape.column_degree(shape.width - 1).unwrap_or(0);
            stride = (1..shape.width).filter(|&column| shape.column_degree(column).is_some()).fold(stride, Gcd::gcd);
        }
        let (last_column, root, stride) = match univariate.cofactor.numerator_degree(univariate.main) {
            Some(numerator_degree) => (x_degree + numerator_degree, None, 1),
            None => {
                let root = Root::of(stage);
                (x_degree / root.map_or(1, |root| root.order) / stride, root, stride)
            }
        };
        Self {
            steps: StaircaseGrid::covering(stage.field(), [[last_column, degree + leading_degree]], axes),
            degree,
            root,
            stride,
        }
    }

    /// Replaces each row by a root of it. Dividing by its first value removes the content, which is no power.
    fn take_roots(&self, field: &Field, values: &mut [Residue]) -> Attempt<()> {
        let Some(root) = self.root else { return Ok(()) };
        let len = self.steps.lens[0];
        let mut firsts: Vec<_> = values.iter().step_by(len).copied().collect();
        vector::invert_all(field, &mut firsts, &mut zeros(values.len() / len)?)?;
        for (row, inverse) in values.chunks_mut(len).zip(firsts) {
            row[0] = field.one();
            for value in &mut row[1..] {
                *value = field.pow(field.mul(*value, inverse), root.exponent);
            }
        }
        Ok(())
    }

    /// The coefficients of all rows, one row after another.
    fn interpolate(&self, ring: &Ring, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = ring.field();
        let len = self.steps.lens[0];
        if self.stride == 1 {
            let mut scratch = zeros(bivariate::interpolate_scratch(len, values.len() / len))?;
            bivariate::interpolate_rows(field, values, len, self.steps.axes[0], &mut scratch)?;
            return Ok(values.to_vec());
        }
        let powers = self.steps.points[..len].iter().map(|&[x, _]| field.pow(x, self.stride as u64));
        let nodes = Nodes::new(ring, powers.clone());
        let indicators = powers.map(|node| nodes.indicator(node)).collect::<Attempt<Vec<_>>>()?;
        let mut rows = zeros(values.len() / len * self.row_len())?;
        for (row, values) in rows.chunks_mut(self.row_len()).zip(values.chunks(len)) {
            for (power, coefficient) in row.iter_mut().step_by(self.stride).enumerate() {
                let products =
                    values.iter().zip(&indicators).map(|(&value, indicator)| field.mul(value, indicator[power]));
                *coefficient = products.fold(Residue::ZERO, |sum, product| field.add(sum, product));
            }
        }
        Ok(rows)
    }

    fn row_len(&self) -> usize {
        (self.steps.lens[0] - 1) * self.stride + 1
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
        let UnivariateFactors { cofactor, main, .. } = stage.step.univariate;
        let ring = &cofactor.ring;
        let field = stage.field();
        let [x_axis, t_axis] = self.steps.axes;
        self.take_roots(field, values)?;
        let mut all_rows = self.interpolate(ring, values)?;
        let image_len = all_rows.len() / images.len();
        let nodes = Nodes::new(ring, self.steps.points[..self.steps.lens[0]].iter().map(|&[x, _]| x));
        let mut out = Vec::new();
        for (image, probed) in images.zip(all_rows.chunks_mut(image_len)) {
            let mut rows =
                product(ring, &stage.active.iter().map(|factor| factor.cells.start(image)).collect::<Vec<_>>())?;
            let width = poly::make_monic(field, &mut rows)?;
            for row in probed.chunks_mut(self.row_len()) {
                match cofactor.numerator_degree(*main) {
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
        for text in [LARGER, "(x^4*z + x^2*(y*z + 1) + y + z)^8", "(x*z + y*z + z + 1)^3*(x - y*z - 2*z + y)"] {
            with_step(text, |step| assert_eq!(from_rows(step), step.plain_cells()));
        }
    }
}
