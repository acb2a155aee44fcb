//! A run of images in which the same cells are unknown.

use std::ops::{Range, RangeInclusive};

use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::step::Step;
use super::support::Support;
use super::values::{CellIndex, CellValues};
use crate::error::{Attempt, Failure};
use crate::sample::bivariate::Bivariate;

/// A stage is cut into at least so many batches, if it has the images.
const MIN_BATCHES: usize = 8;

pub(crate) struct Stage<'a> {
    pub step: &'a Step<'a>,
    pub cell_values: &'a [CellValues],
    /// The factors that have unknown cells. The others are divided out of every probe.
    pub active: Vec<ActiveFactor<'a>>,
}

#[derive(Clone)]
pub(crate) struct ActiveFactor<'a> {
    pub index: usize,
    pub cells: &'a CellValues,
    pub shape: &'a Bivariate,
    pub multiplicity: usize,
    /// The column and row of each unknown cell.
    pub unknown: Vec<[usize; 2]>,
}

impl<'a> Stage<'a> {
    pub fn new(step: &'a Step<'a>, supports: &[Support], cell_values: &'a [CellValues]) -> Self {
        let factors = supports.iter().enumerate().map(|(index, support)| ActiveFactor {
            index,
            cells: &cell_values[index],
            shape: &step.shapes[index],
            multiplicity: step.univariate.multiplicities[index] as usize,
            unknown: support.unknown().map(|cell| [cell.column, cell.row]).collect(),
        });
        Self { step, cell_values, active: factors.filter(|factor| !factor.unknown.is_empty()).collect() }
    }

    pub fn field(&self) -> &'a Field {
        self.step.univariate.cofactor.field()
    }

    /// Each unknown cell, in the order that images list them.
    pub fn cells(&self) -> impl Iterator<Item = CellIndex> {
        self.active.iter().flat_map(|factor| {
            factor.unknown.iter().map(|&[column, row]| CellIndex { factor: factor.index, column, row })
        })
    }

    /// Lifts the square-free product of the active factors, and appends their unknown cells.
    pub fn lift(&self, product: Bivariate, image: usize, out: &mut Vec<Residue>) -> Attempt<()> {
        let starts: Vec<_> = self.active.iter().map(|factor| factor.cells.start(image)).collect();
        for (factor, table) in self.active.iter().zip(product.lift(self.field(), &starts)?) {
            out.extend(factor.unknown.iter().map(|&[column, row]| table.cell(column, row)));
        }
        Ok(())
    }

    /// Runs batches, whose numbers of images are within `lens`, in parallel. An unlucky batch does not stop the others,
    /// so that the number of probes does not depend on the threads.
    pub fn in_batches(
        &self,
        images: Range<usize>,
        lens: RangeInclusive<usize>,
        work: impl Fn(Range<usize>) -> Attempt<Vec<Residue>> + Sync,
    ) -> Attempt<Vec<Vec<Residue>>> {
        let job = self.step.univariate.cofactor.job;
        let len = images.len().div_ceil(MIN_BATCHES).min(*lens.end()).max(*lens.start());
        let cells = self.cells().count();
        let batch = |start: usize| {
            job.tick()?;
            let batch = start..images.end.min(start + len);
            let outcome = self.step.once([batch.start, 0, 0], batch.len() * cells, || work(batch.clone()));
            job.meter.count_images(batch.len());
            match outcome {
                Err(Failure::Fatal(error)) => Err(error),
                outcome => Ok(outcome),
            }
        };
        images.clone().into_par_iter().step_by(len).map(batch).collect::<Result<Vec<_>, _>>()?.into_iter().collect()
    }
}
