//! A box under other names, or with its variables in another order.

use super::{BlackBox, Evaluator, check_batch};
use crate::Error;

/// A box whose variables are reordered, or renamed.
pub struct Renamed {
    inner: Box<dyn BlackBox>,
    names: Vec<String>,
    /// For each variable of the inner box, its position in `names`.
    positions: Vec<usize>,
}

impl Renamed {
    /// If `names` holds all the box's own, they are put in that order. Otherwise they replace
    /// those, one for one.
    ///
    /// # Errors
    /// If neither is possible.
    pub fn new(inner: Box<dyn BlackBox>, names: Vec<String>) -> Result<Self, Error> {
        let own = inner.variables();
        let positions = match own.iter().map(|name| names.iter().position(|other| other == name)).collect() {
            Some(positions) => positions,
            None if names.len() == own.len() => (0..own.len()).collect(),
            None => {
                return Err(Error::Input(format!(
                    "{} names are given for the variables {}",
                    names.len(),
                    own.join(", ")
                )));
            }
        };
        Ok(Self { inner, names, positions })
    }
}

impl BlackBox for Renamed {
    fn variables(&self) -> &[String] {
        &self.names
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, self.inner.evaluator()?)))
    }
}

impl Evaluator for (&Renamed, Box<dyn Evaluator + '_>) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (Renamed { names, positions, .. }, inner) = self;
        check_batch(points, values.len(), names.len())?;
        let points =
            points.chunks(names.len().max(1)).flat_map(|point| positions.iter().map(|&position| point[position]));
        inner.evaluate(prime, &points.collect::<Vec<_>>(), values)
    }
}
