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
        let mut out = Vec::new();
        for image in images {
            let starts: Vec<_> = stage.tracks.iter().map(|track| track.start(image)).collect();
            let factors = stage.step.base.split(self.input.table(image), stage.step.variable, &starts, self.points)?;
            out.extend(stage.cells().map(|[factor, column, row]| factors[factor].cell(column, row)));
        }
        Ok(out)
    }
}
