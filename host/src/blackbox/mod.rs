//! Polynomials that can only be evaluated.

pub(crate) mod closure;
pub(crate) mod combined;
pub(crate) mod evaluator;
pub(crate) mod formula;
pub(crate) mod sheared;
#[cfg(feature = "wasm")]
pub(crate) mod wasm;

use self::evaluator::Evaluator;
use self::formula::Formula;
use self::formula::evaluate::FormulaEvaluator;
use crate::error::Error;

/// A polynomial with integer or rational coefficients that can be evaluated modulo primes.
pub trait BlackBox: Sync {
    /// The names of its variables.
    fn variables(&self) -> &[String];

    /// An evaluator for one thread.
    ///
    /// # Errors
    /// Any error ends the job.
    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error>;

    /// The formula behind the box, if there is one. Its shape can save most of the probes.
    fn formula(&self) -> Option<&Formula> {
        None
    }
}

impl BlackBox for Formula {
    fn variables(&self) -> &[String] {
        self.names()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }
}
