//! The outline of a step: candidates, images stage by stage, and the lifted factors.

use rayon::prelude::*;

use super::assemble::assemble;
use super::images::ImageSource;
use super::images::probes::ProbedImages;
use super::images::terms::TermImages;
use super::stage::Stage;
use super::step::Step;
use super::support::Support;
use super::system::{VandermondeSystem, known_values};
use super::values::CellValues;
use super::{diophantine, graded, sparse};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::modular::Modular;
use crate::sample::bivariate::Bivariate;
use crate::sample::cofactor::InputModP;

/// Cells whose sizes differ by less than one part in this many are solved together, in parallel.
const STAGE_SLACK: usize = 32;
/// The images within which a very sparse step ends.
const SPARSE_HORIZON: usize = 9;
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
                _ => used = self.solve_cells(factors, &mut supports, images, dice)?,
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

    fn solve_cells(
        &self,
        factors: &[Modular],
        supports: &mut [Support],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<usize> {
        let cofactor = &self.univariate.cofactor;
        let job = self.univariate.cofactor.job;
        // A step that ends early should not pay for the values of its known cells in all images.
        let early = graded::attempt_after(self, images).unwrap_or(0).max(SPARSE_HORIZON);
        let mut horizon = if images > 16 * early { early } else { images };
        let mut cell_values = known_values(&cofactor.ring, supports, horizon)?;
        let mut source = match &cofactor.input {
            InputModP::Terms(terms, _) => ImageSource::Terms(TermImages::new(self, terms, images, dice)),
            InputModP::Probes { prober, divisors } => {
                ImageSource::Probed(ProbedImages::new(self, prober, divisors, factors, &cell_values, horizon, dice)?)
            }
        };
        let first_hope = sparse::first_hope(self, factors);
        let mut done = 0;
        while let Some(smallest) = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).min() {
            let sizes = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates);
            let stage_end = sizes.filter(|&size| size <= smallest + smallest / STAGE_SLACK).max().unwrap_or(smallest);
            let pause = sparse::next_attempt(self, supports, done.max(first_hope), images);
            let graded_pause = graded::attempt_after(self, images).filter(|&pause| pause > done);
            let end = pause.into_iter().chain(graded_pause).fold(stage_end, usize::min);

            if end > horizon {
                job.meter.enter(Phase::Evaluation);
                horizon = images;
                for (old, new) in cell_values.iter_mut().zip(known_values(&cofactor.ring, supports, horizon)?) {
                    old.continue_by(new);
                }
                source.reach(horizon)?;
            }
            if horizon == images && pause.is_none() && graded_pause.is_none() {
                supports.iter_mut().for_each(Support::drop_known_nodes);
            }

            job.meter.enter(Phase::Images);
            let stage = Stage::new(self, supports, &cell_values);
            let systems = || VandermondeSystem::all_due(&cofactor.ring, supports, end);
            let (values, systems) = rayon::join(|| source.fetch(&stage, done..end, dice), systems);
            let cells: Vec<_> = stage.cells().collect();
            CellValues::record(&mut cell_values, &cells, &values?);
            done = end;

            job.meter.enter(Phase::Solving);
            if pause == Some(done) && sparse::try_to_finish(self, supports, &cell_values, done)? {
                break;
            }
            if graded_pause == Some(done) && graded::solve(self, factors, supports, &cell_values, done)? {
                break;
            }
            VandermondeSystem::solve_all(&cofactor.ring, systems?, supports, &mut cell_values, horizon)?;
            job.tick()?;
        }
        Ok(done)
    }
}
