//! Polynomials that can only be evaluated.

mod closure;
mod combined;
pub(crate) mod formula;
pub(crate) mod names;
mod sheared;
#[cfg(feature = "wasm")]
mod wasm;

pub use closure::Closure;
pub use combined::Combined;
pub use formula::Formula;
pub use formula::matrix::Matrix;
pub use formula::minor::Minor;
use henselbox_kernel::Field;
pub use names::split_names;
pub(crate) use sheared::Sheared;
#[cfg(feature = "wasm")]
pub use wasm::{Plugin, Sandbox};

use crate::Error;

/// The value that means "cannot evaluate here". It is then found from other points.
pub const DECLINED: u64 = u64::MAX;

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

/// Evaluates a [`BlackBox`] on one thread.
pub trait Evaluator: Send {
    /// Fills `values` with the polynomial modulo `prime`, which is odd and below 2^63.
    ///
    /// `points` holds one point for each value, one after another. Coordinates and values are in
    /// `0..prime`; a value may also be [`DECLINED`].
    ///
    /// # Errors
    /// Any error ends the job.
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error>;
}

/// The field of the last batch. The next most often has the same prime, which then needs no test.
#[derive(Default)]
struct LastField(Option<Field>);

impl LastField {
    fn of(&mut self, prime: u64) -> Result<Field, henselbox_kernel::Error> {
        let known = self.0.filter(|field| field.modulus() == prime);
        Ok(*self.0.insert(known.map_or_else(|| Field::new(prime), Ok)?))
    }
}

/// Fails unless `points` holds `count` points of `len` coordinates.
pub(crate) fn check_batch(points: &[u64], count: usize, len: usize) -> Result<(), Error> {
    if count.checked_mul(len) != Some(points.len()) {
        return Err(Error::Input(format!("{} coordinates are not {count} points in {len} variables", points.len())));
    }
    Ok(())
}
