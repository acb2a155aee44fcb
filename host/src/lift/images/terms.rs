//! Images straight from the terms of an expanded polynomial. This makes the method CMSHL
//! (Chen and Monagan, "The complexity and parallel implementation of two sparse multivariate Hensel
//! lifting algorithms", 2020). An image costs one product for each term, and one O(d^3) lift.

use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::lift::sequence::TermSequence;
use crate::lift::stage::Stage;
use crate::lift::step::Step;
use crate::lift::values::CellIndex;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

pub(crate) struct TermImages {
    input: TermSequence,
    /// The most images that the step can need. A sparse one needs far fewer.
    most: usize,
    points: Axis,
}

impl TermImages {
    pub fn new(step: &Step, terms: &Modular<&Monomials>, most: usize, dice: &mut Dice) -> Self {
        Self { input: TermSequence::new(step, terms), most, points: dice.axes(step.univariate.cofactor.field())[0] }
    }

    /// The unknown cells of these images, in batches.
    pub fn images(&mut self, stage: &Stage, images: Range<usize>) -> Attempt<Vec<Vec<Residue>>> {
        let likely = stage.step.likely_images.min(self.most);
        self.input.reach(&stage.step.univariate.cofactor.ring, images.end.max(likely), self.most)?;
        stage.in_batches(images, 1..=16, |batch| self.batch(stage, batch))
    }

    fn batch(&self, stage: &Stage, images: Range<usize>) -> Attempt<Vec<Residue>> {
        let mut out = Vec::new();
        for image in images {
            let starts: Vec<_> = stage.cell_values.iter().map(|cells| cells.start(image)).collect();
            let factors = stage.step.univariate.split(
                self.input.values.table(image),
                stage.step.variable,
                &starts,
                self.points,
            )?;
            out.extend(stage.cells().map(|CellIndex { factor, column, row }| factors[factor].cell(column, row)));
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Formula;
    use crate::job::dice::Dice;
    use crate::job::options::Options;
    use crate::lift::images::fixture::{Fixture, LARGER, WORKED, with_step};

    fn from_terms(text: &str, fixture: &Fixture) -> Vec<i64> {
        let expansion = crate::expand(&text.parse::<Formula>().unwrap(), &Options::default()).unwrap();
        let terms = expansion.polynomial.modulo(fixture.stage.field());
        let mut source = TermImages::new(fixture.stage.step, &terms, 2, &mut Dice::new(1));
        fixture.integers(source.images(fixture.stage, 0..2).unwrap())
    }

    #[test]
    fn terms_give_the_cells_that_probes_give() {
        with_step(WORKED, |step| assert_eq!(from_terms(WORKED, step), [-3, 3, -5, 5]));
        with_step(LARGER, |step| assert_eq!(from_terms(LARGER, step), step.plain_cells()));
    }
}
