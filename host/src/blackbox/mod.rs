//! Polynomials and rational functions that can only be evaluated.

pub(crate) mod closure;
pub(crate) mod combined;
pub(crate) mod delayed;
pub(crate) mod evaluator;
mod formula;
pub(crate) mod outputs;
#[cfg(feature = "mpi")]
pub(crate) mod remote;
pub(crate) mod sheared;
#[cfg(feature = "wasm")]
pub(crate) mod wasm;

use self::evaluator::Evaluator;
use crate::error::Error;
use crate::formula::Formula;
use crate::formula::list::List;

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

    /// Whether it is a list that evaluates a block of points at once, in vector lanes.
    #[doc(hidden)]
    fn has_lanes(&self) -> bool {
        false
    }
}

/// The values that a box gives for each point.
pub(crate) fn output_count(source: &dyn BlackBox) -> usize {
    source.outputs().len().max(1)
}
