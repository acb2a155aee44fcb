//! Polynomials and rational functions that can only be evaluated.

pub(crate) mod closure;
pub(crate) mod combined;
pub(crate) mod evaluator;
pub(crate) mod formula;
pub(crate) mod outputs;
pub(crate) mod sheared;
#[cfg(feature = "wasm")]
pub(crate) mod wasm;

use self::evaluator::Evaluator;
use self::formula::Formula;
use self::formula::evaluate::FormulaEvaluator;
use self::formula::list::{List, Solutions};
use crate::error::Error;

/// A polynomial or a rational function over Q, or several, that can be evaluated modulo primes.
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

    /// The names of its outputs, if it is a list. Its evaluator then gives all their values for each point.
    fn outputs(&self) -> &[String] {
        &[]
    }

    /// The formulas behind those outputs, if there are any.
    fn list(&self) -> Option<&List> {
        None
    }
}

/// The values that a box gives for each point.
pub(crate) fn output_count(source: &dyn BlackBox) -> usize {
    source.outputs().len().max(1)
}

impl BlackBox for List {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn outputs(&self) -> &[String] {
        &self.names
    }

    fn list(&self) -> Option<&List> {
        Some(self)
    }
}

impl BlackBox for Solutions {
    fn variables(&self) -> &[String] {
        self.system.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(FormulaEvaluator::new(self.circuit())))
    }

    fn outputs(&self) -> &[String] {
        &self.names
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
