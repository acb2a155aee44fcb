//! The denominator of a rational function alone, so that its numerator can be inspected as a polynomial.

use henselbox_kernel::Field;

use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, check_batch, each_point};
use crate::error::Error;
use crate::job::options::Options;
use crate::poly::factor::Power;
use crate::sample::axes::Axes;
use crate::sample::cofactor::product_at;
use crate::tasks::pieces::collect;
use crate::tasks::probed::ProbedFactoring;

/// The factors of a denominator, with their negative exponents. As a box it is their product.
pub(crate) struct Reciprocal<'a> {
    variables: &'a [String],
    pub factors: Vec<Power>,
}

/// They are not verified, but the box over them behaves as a polynomial only if none is missing.
pub(crate) fn reciprocal_of_denominator<'a>(
    source: &'a dyn BlackBox,
    options: &Options,
) -> Result<Reciprocal<'a>, Error> {
    let factors = super::run(source, options, |prober, attempt, dice| {
        if source.formula().is_some_and(|formula| !formula.is_fraction()) || prober.is_zero(dice)? {
            return Ok(Vec::new());
        }
        let axes = Axes::discover(prober, dice)?;
        let mut work = ProbedFactoring {
            prober,
            order: &prober.job.order,
            candidates: &mut Vec::new(),
            expected: &[],
            attempt,
            dice: dice.fork(),
        };
        Ok(collect(work.all_but_the_numerator(axes)?.0, None)?)
    })?;
    Ok(Reciprocal { variables: source.variables(), factors })
}

impl BlackBox for Reciprocal<'_> {
    fn variables(&self) -> &[String] {
        self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl Evaluator for &Reciprocal<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        check_batch(points, values.len(), self.variables.len())?;
        let field = Field::new(prime).map_err(|error| Error::Input(error.to_string()))?;
        for (point, value) in each_point(points, values.len()).zip(values) {
            let point: Vec<_> = point.iter().map(|&coordinate| field.residue(coordinate)).collect();
            *value = product_at(&self.factors, &field, &point).map_or(DECLINED, |product| field.value(product));
        }
        Ok(())
    }
}
