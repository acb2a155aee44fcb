//! Images straight from the terms of an expanded polynomial. This makes the method CMSHL.

use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use super::Step;
use super::stage::Stage;
use super::track::Track;
use crate::error::Attempt;
use crate::job::Dice;
use crate::poly::{Modular, Monomials};

pub(super) struct Direct {
    input: Track,
    points: Axis,
}

impl Direct {
    pub fn new(
        step: &Step,
        terms: &Modular<&Monomials>,
        beta: &[Residue],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        Ok(Self {
            input: Track::of_terms(step, terms, beta, images)?,
            points: dice.axes(step.base.quotient.field())[0],
        })
    }

    /// The unknown cells of these images.
    pub fn images(&self, stage: &Stage, images: Range<usize>) -> Attempt<Vec<Residue>> {
        let (width, height, mut out) = (self.input.columns.len(), self.input.height(), Vec::new());
        for image in images {
            let cells = (0..height).flat_map(|row| (0..width).map(move |column| self.input.value(column, row, image)));
            let starts: Vec<_> = stage.tracks.iter().map(|track| track.start(image)).collect();
            let factors = stage.step.base.split(cells.collect(), stage.step.variable, &starts, self.points)?;
            out.extend(stage.cells().map(|[factor, column, row]| factors[factor].cell(column, row)));
        }
        Ok(out)
    }
}
