//! The factors along a line through α, when nothing is known of their degrees on it.
//!
//! This is Kaltofen and Trager's way to evaluate factors ("Computing with polynomials given by black
//! boxes for their evaluations", 1990), at O(d^2) probes for degrees d.
//! Rows are added until they determine the square-free primitive part, so content and multiplicities
//! cost no further rows.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Residue, poly, vector};
use rayon::prelude::*;

use super::bivariate::{Bivariate, monic_row};
use super::cofactor::{CofactorModP, InputModP};
use super::fraction::Nodes;
use super::image::{ImageFactor, point_modulo};
use crate::error::{Attempt, Unlucky, ensure};
use crate::poly::modular::Modular;
use crate::zx;
use crate::zx::local::product;

/// From so many factors on, a row is first tried from its ratio, with so many probes.
const MANY_FACTORS: usize = 6;
const RATIO_PROBES: [usize; 3] = [4, 8, 16];

/// The univariate factors at α, modulo the prime of a cofactor.
pub(crate) struct UnivariateFactors<'a> {
    pub cofactor: CofactorModP<'a>,
    pub main: usize,
    pub alpha: Vec<Residue>,
    pub starts: Vec<Vec<Residue>>,
    pub multiplicities: Vec<u32>,
}

impl<'a> UnivariateFactors<'a> {
    pub fn new(cofactor: CofactorModP<'a>, main: usize, alpha: &[u64], images: &[ImageFactor]) -> Attempt<Self> {
        let field = cofactor.field();
        let starts: Vec<_> = images.iter().map(|image| zx::modulo(field, &image.coefficients)).collect();
        ensure(starts.iter().all(|start| poly::trim(start).len() == start.len()), Unlucky::DegenerateImage)?;
        let multiplicities = images.iter().map(|image| image.multiplicity).collect();
        Ok(Self { main, alpha: point_modulo(field, alpha), starts, multiplicities, cofactor })
    }

    /// Does `work` in which only the variables `free` leave α, the main one first. An expanded
    /// polynomial then has fewer terms.
    pub fn restricted<T>(&self, free: &[usize], work: impl FnOnce(&UnivariateFactors) -> T) -> T {
        let (InputModP::Terms(terms, method), field) = (&self.cofactor.input, self.cofactor.field()) else {
            return work(self);
        };
        let Modular { monomials, coefficients } = terms.substitute(field, &self.alpha, free);
        let input = InputModP::Terms(Modular { monomials: &monomials, coefficients }, *method);
        work(&UnivariateFactors {
            cofactor: CofactorModP { ring: Ring::new(*field), input, ..self.cofactor },
            main: self.main,
            alpha: self.alpha.clone(),
            starts: self.starts.clone(),
            multiplicities: self.multiplicities.clone(),
        })
    }

    /// The factors in the main variable and t, where `variable` is its α plus t. The sum of their
    /// degrees in t may be known.
    pub fn shapes(&self, variable: usize, degree: Option<usize>, axes: [Axis; 2]) -> Attempt<Vec<Bivariate>> {
        let field = self.cofactor.field();
        if let InputModP::Terms(terms, _) = &self.cofactor.input {
            let cells = terms.on_plane(field, &self.alpha, [self.main, variable]);
            return self.split(cells, variable, &self.starts, axes[0]);
        }
        let mut direction = vec![Residue::ZERO; self.alpha.len()];
        direction[variable] = field.one();
        self.along(&direction, degree, axes)
    }

    /// A multiple of the polynomial in the main variable, with `variable` moved by the step of the second axis.
    pub fn moved_row(&self, variable: usize, axes: [Axis; 2]) -> Attempt<Vec<Residue>> {
        let field = self.cofactor.field();
        let mut direction = vec![Residue::ZERO; self.alpha.len()];
        direction[variable] = field.one();
        Line { factors: self, direction: &direction, axes, constant: vec![field.one()] }.second_row()
    }

    /// The factors of a whole image in the main variable and `variable`.
    pub fn split(
        &self,
        cells: Vec<Residue>,
        variable: usize,
        starts: &[Vec<Residue>],
        points: Axis,
    ) -> Attempt<Vec<Bivariate>> {
        let field = self.cofactor.field();
        let width = self.cofactor.degrees[self.main] as usize + 1;
        let mut image = Bivariate::around(field, width, cells, self.alpha[variable])?;
        if self.multiplicities.iter().any(|&multiplicity| multiplicity > 1) {
            image = image.square_free_part(field, points)?;
        }
        image.lift(field, starts)
    }

    /// The factors in the main variable, with the other variables at `target`.
    pub fn factors_at(&self, target: &[Residue], axes: [Axis; 2]) -> Attempt<Vec<Vec<Residue>>> {
        let field = self.cofactor.field();
        let mut direction: Vec<_> = target.iter().zip(&self.alpha).map(|(&to, &from)| field.sub(to, from)).collect();
        direction[self.main] = Residue::ZERO;
        let at_end = |table: Bivariate| {
            let mut row = vec![Residue::ZERO; table.width];
            bivariate::evaluate_row(field, &table.cells, field.one(), &mut row)?;
            Ok(row)
        };
        self.along(&direction, None, axes)?.into_iter().map(at_end).collect()
    }

    /// The factors in the main variable and t, where the other variables are α + t `direction`.
    pub fn along(&self, direction: &[Residue], degree: Option<usize>, axes: [Axis; 2]) -> Attempt<Vec<Bivariate>> {
        let ring = &self.cofactor.ring;
        let field = self.cofactor.field();
        let mut line = Line { factors: self, direction, axes, constant: vec![field.one()] };
        // A factor that still divides row 1 is constant along the line, and is divided out.
        let first = line.second_row()?;
        let mut moving = Vec::new();
        for (index, start) in self.starts.iter().enumerate() {
            if ring.div_rem(&first, start)?.1.is_empty() {
                let repeated = std::iter::repeat_n(start, self.multiplicities[index] as usize);
                line.constant = product(ring, repeated.chain([&line.constant]))?;
            } else {
                moving.push(index);
            }
        }
        let (first, remainder) = ring.div_rem(&first, &line.constant)?;
        ensure(remainder.is_empty(), Unlucky::NoLift)?;
        let mut tables: Vec<_> = self.starts.iter().map(|start| Bivariate::new(start.len(), start.clone())).collect();
        if moving.is_empty() {
            return Ok(tables);
        }
        let starts: Vec<_> = moving.iter().map(|&index| self.starts[index].clone()).collect();
        let image = line.square_free_image(product(ring, &starts)?, first, degree)?;
        for (index, table) in moving.into_iter().zip(image.lift(field, &starts)?) {
            tables[index] = table;
        }
        Ok(tables)
    }
}

/// The cofactor along a line, one row for each value of t.
struct Line<'a> {
    factors: &'a UnivariateFactors<'a>,
    direction: &'a [Residue],
    axes: [Axis; 2],
    /// The part that is the same in every row, which they leave out.
    constant: Vec<Residue>,
}

impl Line<'_> {
    fn point(&self, index: usize) -> Vec<Residue> {
        let field = self.factors.cofactor.field();
        let t = self.axes[1].point(field, index);
        let mut point = self.factors.alpha.clone();
        for (coordinate, &step) in point.iter_mut().zip(self.direction).filter(|(_, step)| !step.is_zero()) {
            *coordinate = field.mul_add(step, t, *coordinate);
        }
        point
    }

    fn row(&self, index: usize) -> Attempt<Vec<Residue>> {
        self.factors.cofactor.on_axis(&self.point(index), self.factors.main, &self.constant, self.axes[0], false)
    }

    fn second_row(&self) -> Attempt<Vec<Residue>> {
        self.row_from_ratio()?.map_or_else(|| self.row(1), Ok)
    }

    /// Row 1, if few of many factors move. Its ratio to row 0 is then a fraction that a few probes show.
    fn row_from_ratio(&self) -> Attempt<Option<Vec<Residue>>> {
        let UnivariateFactors { cofactor, main, starts, multiplicities, .. } = self.factors;
        let ring = &cofactor.ring;
        let field = cofactor.field();
        if starts.len() < MANY_FACTORS || !cofactor.has_costly_probes() {
            return Ok(None);
        }
        let start = product(
            ring,
            starts.iter().zip(multiplicities).flat_map(|(start, &times)| std::iter::repeat_n(start, times as usize)),
        )?;
        let mut values = Vec::new();
        for count in RATIO_PROBES.into_iter().filter(|&count| count * count <= 2 * start.len()) {
            let nodes: Vec<_> = (0..count).map(|index| self.axes[0].point(field, index)).collect();
            values.extend(cofactor.values_on_axis(&self.point(1), *main, &start, &nodes[values.len()..])?);
            let mut interpolant = values.clone();
            bivariate::interpolate_rows(
                field,
                &mut interpolant,
                count,
                self.axes[0],
                &mut zeros(bivariate::interpolate_scratch(count, 1))?,
            )?;
            if let Some(ratio) = Nodes::new(ring, nodes).fit(&interpolant, None)? {
                let (row, remainder) = ring.div_rem(&ring.mul(&start, &ratio.numerator)?, &ratio.denominator)?;
                return Ok((remainder.is_empty() && row.len() == start.len()).then_some(row));
            }
        }
        Ok(None)
    }

    /// The image without repeated factors, given its square-free row 0, its row 1, and perhaps its degree in t.
    fn square_free_image(
        &self,
        start: Vec<Residue>,
        second: Vec<Residue>,
        degree: Option<usize>,
    ) -> Attempt<Bivariate> {
        let cofactor = &self.factors.cofactor;
        let width = start.len();
        let moved = cofactor.degrees.iter().zip(self.direction).filter(|(_, step)| !step.is_zero());
        let bound: usize = moved.map(|(&degree, _)| degree as usize).sum();
        // Monic rows can take twice the degree. Rows that keep their scale never take more than the bound.
        let keeps_scale = second.len() == width && !cofactor.is_denominator();
        let most_rows = if keeps_scale { bound + 1 } else { 2 * bound + 2 };
        let mut rows = vec![start, second];
        loop {
            let count = rows.len();
            if keeps_scale && count >= most_rows {
                return self.interpolate(rows);
            }
            ensure(count < most_rows, Unlucky::NoLift)?;
            let wanted = most_rows.min((count + 1 + count / 8).max(degree.map_or(0, |degree| degree + 2)));
            cofactor
                .job
                .reserve(width * 8 * (wanted + width), || format!("an image of degrees {width} and {wanted}"))?;
            let more: Vec<_> = (count..wanted).into_par_iter().map(|index| self.row(index)).collect();
            rows.extend(more.into_iter().collect::<Attempt<Vec<_>>>()?);
            if !(keeps_scale && wanted == most_rows)
                && let Some(image) = self.fit_monic(&rows)?
            {
                return Ok(image);
            }
        }
    }

    fn fit_monic(&self, rows: &[Vec<Residue>]) -> Attempt<Option<Bivariate>> {
        let ring = &self.factors.cofactor.ring;
        let width = rows[0].len();
        let mut monic = Vec::with_capacity(rows.len() * width);
        for row in rows {
            monic.extend(monic_row(ring.field(), &mut row.clone(), width)?);
        }
        Bivariate::from_monic_rows(ring, monic, width, self.axes[1], self.axes[0].step, None)
    }

    /// The image with its content, from as many rows as the degree can need. Row 0 gets its scale from one probe.
    fn interpolate(&self, mut rows: Vec<Vec<Residue>>) -> Attempt<Bivariate> {
        let UnivariateFactors { cofactor, main, .. } = self.factors;
        let field = cofactor.field();
        let width = rows[0].len();
        let x = self.axes[0].start;
        let known = field.mul(poly::evaluate(field, &rows[0], x), poly::evaluate(field, &self.constant, x));
        let scale = field.div(cofactor.values_on_axis(&self.point(0), *main, &[field.one()], &[x])?[0], known)?;
        vector::scale(field, &mut rows[0], scale);
        for (index, row) in rows.iter_mut().enumerate() {
            vector::scale(field, row, cofactor.scale_of_row(&self.point(index), *main, self.direction)?);
        }
        let mut cells = rows.concat();
        let mut scratch = zeros(bivariate::interpolate_scratch(width, rows.len()))?;
        bivariate::interpolate_columns(field, &mut cells, width, self.axes[1], &mut scratch)?;
        Ok(Bivariate::new(width, cells))
    }
}
