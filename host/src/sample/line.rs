//! The factors along a line through α, when nothing is known of their degrees on it.
//!
//! This is Kaltofen and Trager's way to evaluate factors ("Computing with polynomials given by black
//! boxes for their evaluations", 1990), at O(d^2) probes for degrees d.
//! Rows are added until they determine the
//! square-free primitive part, so content and multiplicities cost no further rows.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Residue, poly};

use super::bivariate::{Bivariate, monic_row, product};
use super::cofactor::{CofactorModP, InputModP};
use super::image::{ImageFactor, point_modulo};
use crate::error::{Attempt, Unlucky, ensure};
use crate::poly::modular::Modular;
use crate::zx;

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

    /// The factors in the main variable and t, where `variable` is its α plus t.
    pub fn shapes(&self, variable: usize, axes: [Axis; 2]) -> Attempt<Vec<Bivariate>> {
        let field = self.cofactor.field();
        if let InputModP::Terms(terms, _) = &self.cofactor.input {
            let cells = terms.on_plane(field, &self.alpha, [self.main, variable]);
            return self.split(cells, variable, &self.starts, axes[0]);
        }
        let mut direction = vec![Residue::ZERO; self.alpha.len()];
        direction[variable] = field.one();
        self.along(&direction, axes)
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
        self.along(&direction, axes)?.into_iter().map(at_end).collect()
    }

    /// The factors in the main variable and t, where the other variables are α + t `direction`.
    pub fn along(&self, direction: &[Residue], [x_axis, t_axis]: [Axis; 2]) -> Attempt<Vec<Bivariate>> {
        let cofactor = &self.cofactor;
        let ring = &self.cofactor.ring;
        let field = self.cofactor.field();
        let row = |index, divisor: &[Residue]| {
            let t = t_axis.point(field, index);
            let point: Vec<_> = self.alpha.iter().zip(direction).map(|(&a, &d)| field.mul_add(d, t, a)).collect();
            cofactor.on_axis(&point, self.main, divisor, x_axis, false)
        };
        // A factor that still divides row 1 is constant along the line, and is divided out.
        let first = row(1, &[field.one()])?;
        let mut divisor = vec![field.one()];
        let mut moving = Vec::new();
        for (index, start) in self.starts.iter().enumerate() {
            if ring.div_rem(&first, start)?.1.is_empty() {
                divisor =
                    product(ring, std::iter::repeat_n(start, self.multiplicities[index] as usize).chain([&divisor]))?;
            } else {
                moving.push(index);
            }
        }
        let (mut first, remainder) = ring.div_rem(&first, &divisor)?;
        ensure(remainder.is_empty(), Unlucky::NoLift)?;
        let mut tables: Vec<_> = self.starts.iter().map(|start| Bivariate::new(start.len(), start.clone())).collect();
        if moving.is_empty() {
            return Ok(tables);
        }

        let starts: Vec<_> = moving.iter().map(|&index| self.starts[index].clone()).collect();
        let mut rows = product(ring, &starts)?;
        let width = poly::make_monic(field, &mut rows)?;
        rows.extend(monic_row(field, &mut first, width)?);
        let moved = cofactor.degrees.iter().zip(direction).filter(|(_, step)| !step.is_zero());
        let most_rows = 2 * moved.map(|(&degree, _)| degree as usize).sum::<usize>() + 2;
        let image = loop {
            let count = rows.len() / width;
            ensure(count < most_rows, Unlucky::NoLift)?;
            cofactor.job.reserve(width * 8 * (count + width), || format!("an image of degrees {width} and {count}"))?;
            for index in count..most_rows.min(count + 1 + count / 8) {
                rows.extend(monic_row(field, &mut row(index, &divisor)?, width)?);
            }
            if let Some(image) = Bivariate::from_monic_rows(ring, rows.clone(), width, t_axis, x_axis.step, None)? {
                break image;
            }
        };
        for (index, table) in moving.into_iter().zip(image.lift(field, &starts)?) {
            tables[index] = table;
        }
        Ok(tables)
    }
}
