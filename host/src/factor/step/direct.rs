//! Images straight from the terms of an expanded polynomial. This makes the method CMSHL.

use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use super::Step;
use super::known::Known;
use super::stage::Stage;
use crate::error::Attempt;
use crate::job::Dice;
use crate::poly::{Modular, Monomials};

pub(super) struct Direct {
    input: Known,
    /// The most images that the step can need. A sparse one needs far fewer.
    most: usize,
    points: Axis,
}

impl Direct {
    pub fn new(step: &Step, terms: &Modular<&Monomials>, most: usize, dice: &mut Dice) -> Self {
        Self { input: Known::new(step, terms), most, points: dice.axes(step.base.quotient.field())[0] }
    }

    /// The unknown cells of these images, in batches.
    pub fn images(&mut self, stage: &Stage, images: Range<usize>) -> Attempt<Vec<Vec<Residue>>> {
        let likely = stage.step.likely_images.min(self.most);
        self.input.reach(&stage.step.base.quotient.ring, images.end.max(likely), self.most)?;
        stage.in_batches(images, 16, |batch| self.batch(stage, batch))
    }

    fn batch(&self, stage: &Stage, images: Range<usize>) -> Attempt<Vec<Residue>> {
        let mut out = Vec::new();
        for image in images {
            let starts: Vec<_> = stage.tracks.iter().map(|track| track.start(image)).collect();
            let factors =
                stage.step.base.split(self.input.track.table(image), stage.step.variable, &starts, self.points)?;
            out.extend(stage.cells().map(|[factor, column, row]| factors[factor].cell(column, row)));
        }
        Ok(out)
    }
}
