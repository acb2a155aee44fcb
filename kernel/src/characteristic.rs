//! Characteristic polynomials, by Hessenberg's method in the basis of a Krylov sequence.
//!
//! Each new vector is A times the last, less its components along the earlier ones. Those are
//! triangular, so finding the components takes only dot products, and A is only ever applied.

use crate::error::check_lengths;
use crate::scratch::{require, take, total};
use crate::{Error, Field, Residue, vector};

/// The scratch that [`characteristic`] needs.
pub fn characteristic_scratch(size: usize) -> usize {
    total([(size, size), (size.saturating_add(1), size.saturating_add(1)), (4, size)])
}

/// Fills `out` with det(x I - A), the constant first. A has one row fewer than `out` has
/// coefficients, and `apply(v, w)` sets w to A v. Costs size^3/2, and `size` calls of `apply`.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, matrix};
/// let field = Field::new(101)?;
/// let exchange = |v: &[Residue], w: &mut [Residue]| w.copy_from_slice(&[v[1], v[0]]);
/// let mut out = [Residue::ZERO; 3];
/// matrix::characteristic(&field, exchange, &mut out, &mut vec![Residue::ZERO; matrix::characteristic_scratch(2)])?;
/// assert_eq!(out, field.array([-1, 0, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`] if `out` is empty; [`Error::ScratchTooSmall`].
pub fn characteristic(
    field: &Field,
    mut apply: impl FnMut(&[Residue], &mut [Residue]),
    out: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    check_lengths(!out.is_empty())?;
    let size = out.len() - 1;
    require(scratch, characteristic_scratch(size))?;
    // Row i has coordinate i of each basis vector. Vector k is 1 at `pivots[k]`, and 0 at the earlier pivots.
    let basis = take(&mut scratch, size * size);
    // Row i has coefficient i of the polynomial of each leading block.
    let blocks = take(&mut scratch, out.len() * out.len());
    let [current, image, components, pivots] = [(); 4].map(|()| take(&mut scratch, size));
    for (k, pivot) in pivots.iter_mut().enumerate() {
        *pivot = Residue(k as u64);
    }
    blocks[0] = field.one();
    image.fill(Residue::ZERO);
    // Where the current chain began, and the product of its subdiagonal so far.
    let mut chain_start = 0;
    let mut scale = field.one();
    for k in 0..size {
        let found = (k..size).find(|&position| !image[pivots[position].0 as usize].is_zero());
        pivots.swap(k, found.unwrap_or(k));
        let pivot = pivots[k].0 as usize;
        if found.is_none() {
            image[pivot] = field.one();
            chain_start = k;
        }
        let subdiagonal = image[pivot];
        current.copy_from_slice(image);
        vector::scale(field, current, field.inverse(subdiagonal)?);
        for (row, &coordinate) in basis.chunks_exact_mut(size).zip(current.iter()) {
            row[k] = coordinate;
        }
        apply(current, image);
        for (position, pivot) in pivots.iter().enumerate() {
            let row = &basis[pivot.0 as usize * size..][..position.min(k + 1)];
            let rest = field.sub(image[pivot.0 as usize], vector::dot(field, row, components));
            image[pivot.0 as usize] = if position <= k { Residue::ZERO } else { rest };
            if position <= k {
                components[position] = rest;
            }
        }
        // The stored polynomials are over the subdiagonal's product, so the recurrence needs no other weights.
        if found.is_some() {
            let inverse = field.inverse(subdiagonal)?;
            for row in blocks.chunks_exact_mut(size + 1).take(k + 1) {
                row[k] = field.mul(row[k], inverse);
            }
            scale = field.mul(scale, subdiagonal);
        }
        let mut lower = Residue::ZERO;
        for (power, row) in blocks.chunks_exact_mut(size + 1).take(k + 1).enumerate() {
            let first = power.max(chain_start);
            row[k + 1] = field.sub(lower, vector::dot(field, &row[first..=k], &components[first..]));
            lower = row[k];
        }
        blocks[(k + 1) * (size + 2)] = lower;
    }
    for (coefficient, row) in out.iter_mut().zip(blocks.chunks_exact(size + 1)) {
        *coefficient = field.mul(row[size], scale);
    }
    Ok(())
}
