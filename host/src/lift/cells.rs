//! Solving the cells of a step stage by stage, unless one of the early ends finds them all from fewer images.

use super::images::ImageSource;
use super::images::probes::ProbedImages;
use super::images::terms::TermImages;
use super::stage::Stage;
use super::step::Step;
use super::support::Support;
use super::system::{VandermondeSystem, known_values};
use super::values::CellValues;
use super::{graded, sparse};
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::modular::Modular;
use crate::sample::cofactor::InputModP;

/// Cells whose sizes differ by less than one part in this many are solved together, in parallel.
const STAGE_SLACK: usize = 32;
/// The images within which a very sparse step ends.
const SPARSE_HORIZON: usize = 9;

/// A way to end a step before all its images are there.
struct EarlyEnd {
    /// After how many images to try it next, if at all.
    is_due_after: fn(&Cells) -> Option<usize>,
    /// Says whether it has solved every cell.
    attempt: fn(&mut Cells) -> Attempt<bool>,
}

const EARLY_ENDS: [EarlyEnd; 2] = [
    EarlyEnd {
        is_due_after: |cells| {
            sparse::next_attempt(cells.step, cells.supports, cells.done.max(cells.first_hope), cells.images)
        },
        attempt: |cells| sparse::try_to_finish(cells.step, cells.supports, &cells.values, cells.done),
    },
    EarlyEnd {
        is_due_after: |cells| graded::attempt_after(cells.step, cells.images).filter(|&due| due > cells.done),
        attempt: |cells| graded::solve(cells.step, cells.factors, cells.supports, &cells.values, cells.done),
    },
];

struct Cells<'a> {
    step: &'a Step<'a>,
    factors: &'a [Modular],
    supports: &'a mut [Support],
    values: Vec<CellValues>,
    source: ImageSource<'a>,
    /// The images so far, those that the known cells have values for, and the most that any cell needs.
    done: usize,
    horizon: usize,
    images: usize,
    first_hope: usize,
}

/// Solves all cells, of which the largest needs so many `images`, and returns how many it has taken.
pub(super) fn solve(
    step: &Step,
    factors: &[Modular],
    supports: &mut [Support],
    images: usize,
    dice: &mut Dice,
) -> Attempt<usize> {
    let cofactor = &step.univariate.cofactor;
    let mut cells = Cells::new(step, factors, supports, images, dice)?;
    while let Some(stage_end) = cells.stage_end() {
        let due = EARLY_ENDS.each_ref().map(|early| (early.is_due_after)(&cells));
        let end = due.into_iter().flatten().fold(stage_end, usize::min);
        cells.prepare_for(end, due.iter().any(Option::is_some))?;
        let systems = cells.fetch_up_to(end, dice)?;
        cofactor.job.meter.enter(Phase::Solving);
        for (early, _) in EARLY_ENDS.iter().zip(due).filter(|(_, due)| *due == Some(end)) {
            if (early.attempt)(&mut cells)? {
                return Ok(end);
            }
        }
        VandermondeSystem::solve_all(&cofactor.ring, systems, cells.supports, &mut cells.values, cells.horizon)?;
        cofactor.job.tick()?;
    }
    Ok(cells.done)
}

impl<'a> Cells<'a> {
    fn new(
        step: &'a Step<'a>,
        factors: &'a [Modular],
        supports: &'a mut [Support],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let cofactor = &step.univariate.cofactor;
        // A step that ends early should not pay for the values of its known cells in all images.
        let early = graded::attempt_after(step, images).unwrap_or(0).max(SPARSE_HORIZON);
        let horizon = if images > 16 * early { early } else { images };
        let values = known_values(&cofactor.ring, supports, horizon)?;
        let source = match &cofactor.input {
            InputModP::Terms(terms, _) => ImageSource::Terms(TermImages::new(step, terms, images, dice)),
            InputModP::Probes { prober, divisors } => {
                ImageSource::Probed(ProbedImages::new(step, prober, divisors, factors, &values, horizon, dice)?)
            }
        };
        Ok(Self {
            step,
            factors,
            supports,
            values,
            source,
            done: 0,
            horizon,
            images,
            first_hope: sparse::first_hope(step, factors),
        })
    }

    /// The images that the smallest unknown cells need, if there are any.
    fn stage_end(&self) -> Option<usize> {
        let sizes = || self.supports.iter().flat_map(Support::unknown).map(|cell| cell.candidates);
        let smallest = sizes().min()?;
        sizes().filter(|&size| size <= smallest + smallest / STAGE_SLACK).max()
    }

    /// Gives the known cells their values in so many images. Their nodes stay only while an early end may need them.
    fn prepare_for(&mut self, end: usize, may_end_early: bool) -> Attempt<()> {
        let cofactor = &self.step.univariate.cofactor;
        if end > self.horizon {
            cofactor.job.meter.enter(Phase::Evaluation);
            self.horizon = self.images;
            for (old, new) in self.values.iter_mut().zip(known_values(&cofactor.ring, self.supports, self.horizon)?) {
                old.continue_by(new);
            }
            self.source.reach(self.horizon)?;
        }
        if self.horizon == self.images && !may_end_early {
            self.supports.iter_mut().for_each(Support::drop_known_nodes);
        }
        Ok(())
    }

    /// Takes the next images, and meanwhile builds the systems that they determine.
    fn fetch_up_to(&mut self, end: usize, dice: &mut Dice) -> Attempt<Vec<VandermondeSystem<'a>>> {
        let cofactor = &self.step.univariate.cofactor;
        cofactor.job.meter.enter(Phase::Images);
        let stage = Stage::new(self.step, self.supports, &self.values);
        let systems = || VandermondeSystem::all_due(&cofactor.ring, self.supports, end);
        let (images, systems) = rayon::join(|| self.source.fetch(&stage, self.done..end, dice), systems);
        let cells: Vec<_> = stage.cells().collect();
        CellValues::record(&mut self.values, &cells, &images?);
        self.done = end;
        systems
    }
}
