//! The outline of a step: candidates, images stage by stage, and the lifted factors.

use rayon::prelude::*;

use super::assemble::assemble;
use super::step::Step;
use super::support::Support;
use super::{cells, diophantine};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::modular::Modular;
use crate::sample::bivariate::Bivariate;
use crate::sample::cofactor::InputModP;

/// The words that a Vandermonde solver takes for each node, at the largest sizes.
const SOLVER_WORDS: usize = 28;

impl Step<'_> {
    /// Lifts the factors, and returns how many images that took.
    pub fn run(&self, factors: &mut [Modular], dice: &mut Dice) -> Attempt<usize> {
        let cofactor = &self.univariate.cofactor;
        let job = self.univariate.cofactor.job;
        job.meter.enter(Phase::Evaluation);
        let field = cofactor.field();
        let support = |(index, factor): (usize, &mut Modular)| {
            let support = Support::new(self, index, factor)?;
            if self.shapes[index].height() > 1 {
                // The support has them now, and the factor gets new ones.
                factor.coefficients = Vec::new();
            }
            Ok(support)
        };
        let mut supports = factors.par_iter_mut().enumerate().map(support).collect::<Attempt<Vec<_>>>()?;
        let images = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).max().unwrap_or(0);
        job.meter.begin_step(
            Some(&job.variables[self.variable]),
            factors.iter().map(|f| f.monomials.len()).sum(),
            images,
        );
        let mut used = images;
        if images > 0 {
            self.reserve(&supports, images)?;
            match &cofactor.input {
                InputModP::Terms(terms, Method::Mtshl) => diophantine::solve_cells(self, terms, &mut supports)?,
                _ => used = cells::solve(self, factors, &mut supports, images, dice)?,
            }
        }
        job.meter.enter(Phase::Solving);
        let extend = |((factor, support), shape): ((&mut Modular, Support), &Bivariate)| {
            if shape.height() > 1 {
                *factor = assemble(self, support, &factor.monomials, shape.height());
                // The images never used α, so a candidate that was missing shows there.
                let cells = factor.on_plane(field, &self.univariate.alpha, [self.univariate.main, self.variable]);
                ensure(Bivariate::around(field, shape.width, cells, self.origin())? == *shape, Unlucky::LostSupport)?;
            }
            Ok(())
        };
        factors
            .par_iter_mut()
            .zip(supports)
            .zip(self.shapes)
            .map(extend)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Attempt<()>>()?;
        Ok(used)
    }

    fn reserve(&self, supports: &[Support], images: usize) -> Attempt<()> {
        let cofactor = &self.univariate.cofactor;
        let table_len = |monomials: &crate::poly::Monomials| {
            monomials.len().min(
                (monomials.bound(self.univariate.main) as usize + 1) * (monomials.bound(self.variable) as usize + 1),
            )
        };
        let other_cells = match &cofactor.input {
            InputModP::Terms(terms, _) => table_len(terms.monomials),
            InputModP::Probes { divisors, .. } => {
                divisors.iter().map(|(divisor, _)| table_len(divisor.monomials)).sum()
            }
        };
        let own_cells = self.shapes.iter().flat_map(|shape| &shape.cells).filter(|cell| !cell.is_zero()).count();
        let unknowns: usize = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).sum();
        let words = (own_cells + other_cells + SOLVER_WORDS) * images + 5 * unknowns;
        Ok(cofactor
            .job
            .reserve(words, || format!("lifting {} with {images} images", cofactor.job.variables[self.variable]))?)
    }
}
