//! Univariate polynomials, as slices of coefficients with the constant first.
//!
//! Zeros at the high end are allowed unless a routine says otherwise.

mod div;
mod gcd;
mod mul;
mod recurrence;
mod square_free;

pub use div::{div_rem, div_rem_classical, div_rem_scratch, invert_series, invert_series_scratch};
pub use gcd::{gcd, invert_modulo, invert_modulo_scratch};
pub use mul::{NTT_CUTOFF, mul, mul_classical, mul_scratch};
pub use recurrence::{shortest_recurrence, shortest_recurrence_scratch};
pub use square_free::{square_free, square_free_part, square_free_scratch};

use crate::dispatch::return_from_doubles;
use crate::{Accumulator, Error, Field, Residue, vector};

/// From this length on, evaluating repays three more powers.
const LONG: usize = 16;

/// `a` without the zeros at its high end. Costs O(n).
///
/// ```
/// # use henselbox_kernel::{Field, poly};
/// assert_eq!(poly::trim(&Field::new(7)?.array([0, 1, 0])).len(), 2);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
#[inline]
pub fn trim(a: &[Residue]) -> &[Residue] {
    &a[..a.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1)]
}

/// a(x), by Horner's rule. Costs O(n). The crate's first example uses it.
#[inline]
pub fn evaluate(field: &Field, a: &[Residue], x: Residue) -> Residue {
    if a.len() >= LONG {
        return evaluate_by_fours(field, a, x);
    }
    let times = field.times(x);
    a.iter().rev().fold(Residue::ZERO, |sum, &c| field.add(times(sum), c))
}

/// Horner's rule in x^4, where only one product in four waits for another.
fn evaluate_by_fours(field: &Field, a: &[Residue], x: Residue) -> Residue {
    let square = field.mul(x, x);
    let powers = [x, square, field.mul(square, x), field.mul(square, square)];
    let (fours, top) = a.as_chunks::<4>();
    let mut sum = evaluate(field, top, x);
    for &[constant, b, c, d] in fours.iter().rev() {
        sum = field.add(constant, field.reduce(field.accumulate_four(Accumulator::default(), [b, c, d, sum], powers)));
    }
    sum
}

/// Replaces a(x) by a(x + `offset`). Costs n^2/2.
///
/// ```
/// # use henselbox_kernel::{Field, poly};
/// let field = Field::new(101)?;
/// let mut a = field.array([0, 0, 1]);
/// poly::shift(&field, &mut a, field.residue(3));
/// assert_eq!(a, field.array([9, 6, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
pub fn shift(field: &Field, a: &mut [Residue], offset: Residue) {
    let (field, times, len) = (*field, field.times(offset), trim(a).len());
    for start in (1..len).rev() {
        for k in start..len {
            a[k - 1] = field.add(a[k - 1], times(a[k]));
        }
    }
}

/// Divides `a` by its leading coefficient, and returns its trimmed length. Costs O(n).
///
/// ```
/// # use henselbox_kernel::{Field, poly};
/// let field = Field::new(101)?;
/// let mut a = field.array([6, 2, 0]);
/// assert_eq!(poly::make_monic(&field, &mut a)?, 2);
/// assert_eq!(a, field.array([3, 1, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if `a` is zero.
pub fn make_monic(field: &Field, a: &mut [Residue]) -> Result<usize, Error> {
    let len = trim(a).len();
    match &mut a[..len] {
        [] => return Err(Error::DivisionByZero),
        [constant] => *constant = field.one(),
        a => vector::scale(field, a, field.inverse(a[len - 1])?),
    }
    Ok(len)
}

/// Replaces `a` by its derivative, of the same length.
pub(crate) fn differentiate(field: &Field, a: &mut [Residue]) {
    let mut exponent = Residue::ZERO;
    for k in 0..a.len() {
        exponent = field.add(exponent, field.one());
        a[k] = a.get(k + 1).map_or(Residue::ZERO, |&c| field.mul(c, exponent));
    }
}

/// Fills `out`, one longer than `roots`, with the product of the 1 - root z. Costs n^2/2.
pub(crate) fn from_reciprocal_roots(field: &Field, roots: &[Residue], out: &mut [Residue]) {
    out.fill(Residue::ZERO);
    out[0] = field.one();
    return_from_doubles!(
        if roots.len() <= crate::avx::poly::SHORT && vector::suits_vectors(field, roots.len()),
        poly::from_reciprocal_roots(field, roots, &mut out[1..])
    );
    for (count, &root) in roots.iter().enumerate() {
        let times = field.times(root);
        let mut below = out[0];
        for slot in &mut out[1..count + 2] {
            (*slot, below) = (field.sub(*slot, times(below)), *slot);
        }
    }
}
