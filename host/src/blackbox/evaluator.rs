//! Evaluating a box on one thread.

use henselbox_kernel::Field;

use crate::error::Error;

/// The value that means "cannot evaluate here", as at a pole. It is then found from other points.
pub const DECLINED: u64 = u64::MAX;

/// Evaluates a [`BlackBox`](crate::BlackBox) on one thread.
pub trait Evaluator: Send {
    /// Fills `values` with the polynomial modulo `prime`, which is odd and below 2^63.
    ///
    /// `points` holds one point for each value, one after another. Coordinates and values are in
    /// `0..prime`; a value may also be [`DECLINED`]. A box with m outputs gives m values in a row for each point.
    ///
    /// # Errors
    /// Any error ends the job.
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error>;
}

/// The field of the last batch. The next most often has the same prime, which then needs no test.
#[derive(Default)]
pub(crate) struct LastField(Option<Field>);

impl LastField {
    pub fn of(&mut self, prime: u64) -> Result<Field, henselbox_kernel::Error> {
        let known = self.0.filter(|field| field.modulus() == prime);
        Ok(*self.0.insert(known.map_or_else(|| Field::new(prime), Ok)?))
    }
}

/// How many points a batch has, if it has `len` coordinates and `outputs` values for each.
pub(crate) fn count_points(points: &[u64], values: &[u64], len: usize, outputs: usize) -> Result<usize, Error> {
    if !values.len().is_multiple_of(outputs) {
        return Err(Error::Input(format!("the box has {outputs} outputs, and {} values are asked for", values.len())));
    }
    check_batch(points, values.len() / outputs, len).map(|()| values.len() / outputs)
}

/// The points of a batch of `count`, which may have no coordinates.
pub(crate) fn each_point(points: &[u64], count: usize) -> impl Iterator<Item = &[u64]> {
    let len = points.len().checked_div(count).unwrap_or(0);
    (0..count).map(move |index| &points[index * len..][..len])
}

/// Fails unless `points` holds `count` points of `len` coordinates.
pub(crate) fn check_batch(points: &[u64], count: usize, len: usize) -> Result<(), Error> {
    if count.checked_mul(len) != Some(points.len()) {
        return Err(Error::Input(format!("{} coordinates are not {count} points in {len} variables", points.len())));
    }
    Ok(())
}
