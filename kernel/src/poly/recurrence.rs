//! The Berlekamp-Massey algorithm.

use super::gcd::eliminate;
use crate::error::check_lengths;
use crate::scratch::{assign, require, take, total};
use crate::{Error, Field, Residue, vector};

/// The scratch that [`shortest_recurrence`] needs for a sequence of `len` values.
pub fn shortest_recurrence_scratch(len: usize) -> usize {
    total([(2, len), (2, 1)])
}

/// Finds the least order t, and c with c0 = 1, such that c0 v(k) + … + ct v(k - t) = 0 for all
/// k from t on. It returns t, and puts c in `out`, which is one longer than `values`.
/// Costs O(n t).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, poly};
/// let field = Field::new(101)?;
/// let (mut out, mut scratch) = ([Residue::ZERO; 6], [Residue::ZERO; 12]);
/// assert_eq!(poly::shortest_recurrence(&field, &field.array([1, 1, 2, 3, 5]), &mut out, &mut scratch)?, 2);
/// assert_eq!(out[..3], field.array([1, -1, -1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`]; [`Error::ScratchTooSmall`].
pub fn shortest_recurrence(
    field: &Field,
    values: &[Residue],
    out: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<usize, Error> {
    check_lengths(out.len() == values.len() + 1)?;
    require(scratch, shortest_recurrence_scratch(values.len()))?;
    let [mut previous, mut spare] = [(); 2].map(|()| take(&mut scratch, out.len()));
    assign(out, &[field.one()]);
    previous[0] = field.one();
    let mut order = 0;
    let mut previous_order = 0;
    let mut previous_miss = field.one();
    let mut gap = 0;
    for seen in 1..=values.len() {
        gap += 1;
        let miss = vector::dot_reversed(field, &out[..=order], &values[..seen]);
        if miss.is_zero() {
            continue;
        }
        let new_order = order.max(seen - order);
        spare[..=order].copy_from_slice(&out[..=order]);
        eliminate(field, &mut out[..=new_order], &previous[..=previous_order], gap, [previous_miss, miss]);
        if new_order > order {
            core::mem::swap(&mut previous, &mut spare);
            previous_order = order;
            order = new_order;
            previous_miss = miss;
            gap = 0;
        }
    }
    let inverse = field.inverse(out[0])?;
    vector::scale(field, &mut out[..=order], inverse);
    Ok(order)
}
