//! A Rust function as a black box.

use super::BlackBox;
use super::evaluator::{DECLINED, Evaluator, check_batch, each_point};
use crate::error::Error;

/// A box that calls `function(point, prime)`. `None` declines the point.
///
/// ```
/// use henselbox::{Closure, Options};
///
/// let difference_of_squares = Closure::new(["x", "y"], |point: &[u64], p: u64| {
///     let [x, y, p] = [point[0], point[1], p].map(u128::from);
///     Some(((x * x + y * (p - y)) % p) as u64)
/// });
/// let answer = henselbox::factor(&difference_of_squares, &Options::default())?;
/// assert_eq!(answer.to_string(), "(x - y) *\n(x + y)");
/// # Ok::<(), henselbox::Error>(())
/// ```
pub struct Closure<F> {
    variables: Vec<String>,
    function: F,
}

impl<F: Fn(&[u64], u64) -> Option<u64> + Sync> Closure<F> {
    /// A box in these variables.
    pub fn new(variables: impl IntoIterator<Item = impl Into<String>>, function: F) -> Self {
        Self { variables: variables.into_iter().map(Into::into).collect(), function }
    }
}

impl<F: Fn(&[u64], u64) -> Option<u64> + Sync> BlackBox for Closure<F> {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl<F: Fn(&[u64], u64) -> Option<u64> + Sync> Evaluator for &Closure<F> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        check_batch(points, values.len(), self.variables.len())?;
        for (point, value) in each_point(points, values.len()).zip(values) {
            *value = (self.function)(point, prime).unwrap_or(DECLINED);
        }
        Ok(())
    }
}
