//! One lifting step: from factors in some variables to factors in one more, y.
//!
//! Write each factor in powers of the main variable x and of t = y - α. The coefficient of x^i t^l
//! is a *cell*: a polynomial in the variables lifted so far, whose monomials are among those of
//! cell (i, 0), which is known. Image k sets those variables to β^k, and gives one value of every
//! cell. A cell with s candidate monomials is solved after s images, and is known in all later ones.
//! So the step runs in *stages*, each with fewer unknown cells and a cheaper way to its images.

mod diophantine;
mod direct;
mod known;
mod linear;
mod residual;
mod rows;
mod sampler;
mod sparse;
mod stage;
mod staircase;
mod sums;
mod support;
mod system;
mod track;

use std::ops::Range;

use henselbox_kernel::Residue;
use rayon::prelude::*;

use self::direct::Direct;
use self::sampler::Sampler;
use self::stage::Stage;
use self::support::Support;
use self::system::System;
use self::track::Track;
use super::line::Base;
use super::quotient::Source;
use super::table::Table;
use crate::Method;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::{Dice, Phase, plain};
use crate::poly::Modular;

/// Cells whose sizes differ by less than one part in this many are solved together, in parallel.
const STAGE_SLACK: usize = 32;
/// The words that a Vandermonde solver takes for each node, at the largest sizes.
const SOLVER_WORDS: usize = 56;

pub(super) struct Step<'a> {
    /// If it has terms, they are free of the variables after y.
    pub base: &'a Base<'a>,
    pub lifted: &'a [usize],
    /// y.
    pub variable: usize,
    /// The factors in x and t, with the lifted variables at α. They show which cells are not zero.
    pub shapes: &'a [Table],
    pub total_degrees: Option<&'a [Vec<usize>]>,
    /// β, with 1 for every variable that is not lifted yet.
    pub beta: Vec<Residue>,
    /// How many images to prepare for. No result depends on it.
    pub likely_images: usize,
}

/// Where the images come from.
enum Images<'a> {
    Probed(Sampler<'a>),
    Direct(Direct),
}

impl Step<'_> {
    /// Lifts the factors, and returns how many images that took.
    pub fn run(&self, factors: &mut [Modular], dice: &mut Dice) -> Attempt<usize> {
        let (quotient, job) = (&self.base.quotient, self.base.quotient.job);
        job.meter.enter(Phase::Evaluation);
        let field = quotient.field();
        let support = |(index, factor)| Support::new(self, index, factor);
        let mut supports = factors.par_iter().enumerate().map(support).collect::<Attempt<Vec<_>>>()?;
        let images = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).max().unwrap_or(0);
        job.meter.begin_step(
            Some(&job.variables[self.variable]),
            factors.iter().map(|f| f.coefficients.len()).sum(),
            images,
        );
        let mut used = images;
        if images > 0 {
            self.reserve(&supports, images)?;
            match &quotient.source {
                Source::Terms(terms, Method::Mtshl) => diophantine::solve_cells(self, terms, &mut supports)?,
                _ => used = self.solve_cells(factors, &mut supports, images, dice)?,
            }
        }
        job.meter.enter(Phase::Solving);
        let extend = |((factor, support), shape): ((&mut Modular, Support), &Table)| {
            if shape.height() > 1 {
                *factor = support.assemble(self, factor, shape.height());
                // The images never used α, so a candidate that was missing shows there.
                let cells = factor.on_plane(field, &self.base.alpha, [self.base.main, self.variable]);
                ensure(Table::around(field, shape.width, cells, self.origin())? == *shape, Unlucky::LostSupport)?;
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

    /// The value of y at t = 0.
    fn origin(&self) -> Residue {
        self.base.alpha[self.variable]
    }

    /// Does one `part` of the step's work, unless a checkpoint has its `len` values.
    fn once(
        &self,
        part: [usize; 3],
        len: usize,
        work: impl FnOnce() -> Attempt<Vec<Residue>>,
    ) -> Attempt<Vec<Residue>> {
        let (field, Some(recorder)) = (self.base.quotient.field(), self.base.quotient.job.recorder) else {
            return work();
        };
        let name = [plain(field, &self.beta), part.map(|index| index as u64).into()].concat();
        match recorder.recall(field, &name) {
            Some(values) if values.len() == len => Ok(values),
            _ => work().inspect(|values| recorder.record(field, &name, values)),
        }
    }

    fn reserve(&self, supports: &[Support], images: usize) -> Attempt<()> {
        let quotient = &self.base.quotient;
        let table_len = |monomials: &crate::poly::Monomials| {
            monomials
                .len()
                .min((monomials.bound(self.base.main) as usize + 1) * (monomials.bound(self.variable) as usize + 1))
        };
        let other_cells = match &quotient.source {
            Source::Terms(terms, _) => table_len(terms.monomials),
            Source::Probes { divisors, .. } => divisors.iter().map(|(divisor, _)| table_len(divisor.monomials)).sum(),
        };
        let own_cells = self.shapes.iter().flat_map(|shape| &shape.cells).filter(|cell| !cell.is_zero()).count();
        let unknowns: usize = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).sum();
        let words = (own_cells + other_cells + 2 * SOLVER_WORDS) * images + 5 * unknowns;
        Ok(quotient
            .job
            .reserve(words, || format!("lifting {} with {images} images", quotient.job.variables[self.variable]))?)
    }

    fn solve_cells(
        &self,
        factors: &[Modular],
        supports: &mut [Support],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<usize> {
        let (quotient, job) = (&self.base.quotient, self.base.quotient.job);
        let mut tracks =
            supports.par_iter().map(|support| support.track(&quotient.ring, images)).collect::<Attempt<Vec<_>>>()?;
        let mut source = match &quotient.source {
            Source::Terms(terms, _) => Images::Direct(Direct::new(self, terms, images, dice)),
            Source::Probes { prober, divisors } => {
                Images::Probed(Sampler::new(self, prober, divisors, factors, &tracks, images, dice)?)
            }
        };
        let mut done = 0;
        while let Some(smallest) = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates).min() {
            let sizes = supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates);
            let stage_end = sizes.filter(|&size| size <= smallest + smallest / STAGE_SLACK).max().unwrap_or(smallest);
            let pause = sparse::next_attempt(self, supports, done, images);
            let end = pause.map_or(stage_end, |pause| pause.min(stage_end));

            job.meter.enter(Phase::Images);
            let stage = Stage::new(self, supports, &tracks);
            let systems = || System::all_due(&quotient.ring, supports, end);
            let (values, systems) = rayon::join(|| source.fetch(&stage, done..end, dice), systems);
            let cells: Vec<_> = stage.cells().collect();
            Track::record(&mut tracks, &cells, &values?);
            done = end;

            job.meter.enter(Phase::Solving);
            if pause == Some(done) && sparse::try_to_finish(self, supports, &tracks, done)? {
                break;
            }
            System::solve_all(quotient.field(), systems?, supports, &mut tracks, images)?;
            job.tick()?;
        }
        Ok(done)
    }
}

impl Images<'_> {
    /// The values of the stage's unknown cells, image by image, in batches.
    fn fetch(&mut self, stage: &Stage, images: Range<usize>, dice: &mut Dice) -> Attempt<Vec<Vec<Residue>>> {
        match self {
            Self::Direct(direct) => direct.images(stage, images),
            Self::Probed(sampler) => sampler.images(stage, images, dice),
        }
    }
}
