//! A box whose variables all move along a direction.

use super::BlackBox;
use super::evaluator::Evaluator;
use crate::error::Error;
use crate::job::names;

/// f(y + x `direction`), in the variables y and then x.
pub(crate) struct Sheared<'a> {
    inner: &'a dyn BlackBox,
    direction: Vec<u64>,
    names: Vec<String>,
}

impl<'a> Sheared<'a> {
    pub fn new(inner: &'a dyn BlackBox, direction: Vec<u64>) -> Self {
        let names = [inner.variables(), &[names::fresh("all_variables_together", inner.variables())]].concat();
        Self { inner, direction, names }
    }

    /// The position of x.
    pub fn line(&self) -> usize {
        self.direction.len()
    }
}

impl BlackBox for Sheared<'_> {
    fn variables(&self) -> &[String] {
        &self.names
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, self.inner.evaluator()?)))
    }
}

impl Evaluator for (&Sheared<'_>, Box<dyn Evaluator + '_>) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (sheared, inner) = self;
        let moved = points.chunks(sheared.names.len()).flat_map(|point| {
            let x = u128::from(point[sheared.line()]);
            point
                .iter()
                .zip(&sheared.direction)
                .map(move |(&y, &step)| ((u128::from(y) + x * u128::from(step)) % u128::from(prime)) as u64)
        });
        inner.evaluate(prime, &moved.collect::<Vec<_>>(), values)
    }
}
