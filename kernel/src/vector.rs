//! Loops over slices of residues. All cost O(n). Of two slices, the shorter sets n.
//!
//! ```
//! use henselbox_kernel::{Field, Residue, vector};
//!
//! let field = Field::new(101)?;
//! let (mut a, b) = (field.array([1, 2, 3]), field.array([4, 5, 6]));
//! assert_eq!(field.value(vector::dot(&field, &a, &b)), 32);
//! assert_eq!(field.value(vector::dot_reversed(&field, &a, &b)), 28);
//! vector::add_multiple(&field, &mut a, field.signed(-1), &b);
//! vector::scale(&field, &mut a, field.signed(-2));
//! assert_eq!(a, field.array([6, 6, 6]));
//! vector::powers(&field, field.residue(2), &mut a);
//! vector::invert_all(&field, &mut a, &mut [Residue::ZERO; 3])?;
//! assert_eq!(a, field.array([1, 51, 76]));
//! # Ok::<(), henselbox_kernel::Error>(())
//! ```

use crate::dispatch::{return_from_doubles, return_from_vectors};
use crate::scratch::require;
use crate::{Accumulator, Error, Field, Residue};

/// Whether a loop of this length repays the start of vector instructions. The kernel benchmark's
/// `cutoffs` table sets it.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
#[inline]
pub(crate) fn suits_vectors(field: &Field, len: usize) -> bool {
    len >= 16 && field.modulus() < crate::dispatch::LANE_PRIME_LIMIT
}

/// The sum of `a[i] b[i]`, with one reduction in all.
#[inline]
pub fn dot(field: &Field, a: &[Residue], b: &[Residue]) -> Residue {
    let len = a.len().min(b.len());
    return_from_vectors!(if suits_vectors(field, len), dot::dot_forward(field, &a[..len], &b[..len]));
    let (a_fours, a_rest) = a[..len].as_chunks();
    let (b_fours, b_rest) = b[..len].as_chunks();
    let mut sum = Accumulator::default();
    for (&a, &b) in a_fours.iter().zip(b_fours) {
        sum = field.accumulate_four(sum, a, b);
    }
    let (a_pairs, a_last) = a_rest.as_chunks();
    let (b_pairs, b_last) = b_rest.as_chunks();
    if let (&[[a0, a1]], &[[b0, b1]]) = (a_pairs, b_pairs) {
        sum = field.accumulate_pair(sum, [a0, b0, a1, b1]);
    }
    if let (&[a], &[b]) = (a_last, b_last) {
        sum = field.accumulate(sum, a, b);
    }
    field.reduce(sum)
}

/// The dot product of `a` with `b` read from its end: one coefficient of a polynomial product.
#[inline]
pub fn dot_reversed(field: &Field, a: &[Residue], b: &[Residue]) -> Residue {
    let len = a.len().min(b.len());
    return_from_vectors!(if suits_vectors(field, len), dot::dot_reversed(field, &a[..len], &b[b.len() - len..]));
    let (a_pairs, a_last) = a[..len].as_chunks();
    let (b_last, b_pairs) = b[b.len() - len..].as_rchunks();
    let mut sum = Accumulator::default();
    for (&[a0, a1], &[b1, b0]) in a_pairs.iter().zip(b_pairs.iter().rev()) {
        sum = field.accumulate_pair(sum, [a0, b0, a1, b1]);
    }
    if let (&[a], &[b]) = (a_last, b_last) {
        sum = field.accumulate(sum, a, b);
    }
    field.reduce(sum)
}

/// Multiplies each value by `factor`.
#[inline]
pub fn scale(field: &Field, values: &mut [Residue], factor: Residue) {
    return_from_doubles!(if suits_vectors(field, values.len()), vector::scale(field, values, factor));
    let times = field.times(factor);
    for value in values {
        *value = times(*value);
    }
}

/// Adds `factor source[i]` to each `target[i]`.
#[inline]
pub fn add_multiple(field: &Field, target: &mut [Residue], factor: Residue, source: &[Residue]) {
    return_from_doubles!(if suits_vectors(field, source.len()), vector::add_multiple(field, target, factor, source));
    let (field, times) = (*field, field.times(factor));
    for (target, &source) in target.iter_mut().zip(source) {
        *target = field.add(*target, times(source));
    }
}

/// Multiplies each `values[i]` by `factors[i]`.
#[inline]
pub fn multiply(field: &Field, values: &mut [Residue], factors: &[Residue]) {
    return_from_doubles!(if suits_vectors(field, values.len()), vector::multiply(field, values, factors));
    let field = *field;
    for (value, &factor) in values.iter_mut().zip(factors) {
        *value = field.mul(*value, factor);
    }
}

/// Fills `out` with 1, `base`, `base`^2, and so on.
pub fn powers(field: &Field, base: Residue, out: &mut [Residue]) {
    let mut power = field.one();
    let times = field.times(base);
    for slot in out {
        *slot = power;
        power = times(power);
    }
}

/// Inverts every value, at the cost of one inversion and 3n products. `scratch` holds n words.
///
/// # Errors
/// [`Error::DivisionByZero`] if a value is zero, and then none is changed;
/// [`Error::ScratchTooSmall`].
pub fn invert_all(field: &Field, values: &mut [Residue], scratch: &mut [Residue]) -> Result<(), Error> {
    require(scratch, values.len())?;
    let mut product = field.one();
    for (&value, before) in values.iter().zip(scratch.iter_mut()) {
        *before = product;
        product = field.mul(product, value);
    }
    let mut inverse = field.inverse(product)?;
    for (value, &before) in values.iter_mut().zip(scratch.iter()).rev() {
        (*value, inverse) = (field.mul(inverse, before), field.mul(inverse, *value));
    }
    Ok(())
}

/// Fills `values` with a polynomial at each of `nodes`. Costs a product for each coefficient and node.
///
/// ```
/// # use henselbox_kernel::{Field, Residue, vector};
/// let field = Field::new(101)?;
/// let mut values = [Residue::ZERO; 2];
/// vector::evaluate_all(&field, &field.array([1, 0, 1]), &field.array([2, 3]), &mut values);
/// assert_eq!(values, field.array([5, 10]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
pub fn evaluate_all(field: &Field, coefficients: &[Residue], nodes: &[Residue], values: &mut [Residue]) {
    let len = nodes.len().min(values.len());
    let values = &mut values[..len];
    return_from_doubles!(if suits_vectors(field, len), vector::evaluate_all(field, coefficients, &nodes[..len], values));
    let field = &{ *field };
    let (&leading, lower) = coefficients.split_last().unwrap_or((&Residue::ZERO, &[]));
    values.fill(leading);
    for &coefficient in lower.iter().rev() {
        for (value, &node) in values.iter_mut().zip(nodes) {
            *value = field.mul_add(*value, node, coefficient);
        }
    }
}

/// Adds to `sums[k]` each weight times its node to the power k + 1.
pub(crate) fn add_power_sums(field: &Field, nodes: &[Residue], weights: &[Residue], sums: &mut [Residue]) {
    /// So many independent products hide their latency.
    const GROUP: usize = 8;
    return_from_doubles!(if suits_vectors(field, weights.len()), vector::add_power_sums(field, nodes, weights, sums));
    let field = &{ *field };
    for (nodes, weights) in nodes.chunks(GROUP).zip(weights.chunks(GROUP)) {
        let mut terms = [Residue::ZERO; GROUP];
        terms[..weights.len()].copy_from_slice(weights);
        for sum in sums.iter_mut() {
            for (term, &node) in terms.iter_mut().zip(nodes) {
                *term = field.mul(*term, node);
                *sum = field.add(*sum, *term);
            }
        }
    }
}
