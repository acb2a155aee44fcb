//! Products.

use crate::error::check_lengths;
use crate::scratch::{aligned, alignment_slack, assign, require, take};
use crate::{Convolver, Error, Field, Residue, vector};

/// With an operand shorter than this, the classical product is the faster.
/// The kernel benchmark's `cutoffs` table sets it.
pub const NTT_CUTOFF: usize = 32;

/// Fills `out` with the low coefficients of a b, term by term. Costs len(a) len(b).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, poly};
/// let field = Field::new(101)?;
/// let mut out = [Residue::ZERO; 3];
/// poly::mul_classical(&field, &field.array([1, 1]), &field.array([-1, 1]), &mut out);
/// assert_eq!(out, field.array([-1, 0, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
pub fn mul_classical(field: &Field, a: &[Residue], b: &[Residue], out: &mut [Residue]) {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let suits_doubles = short.len() <= crate::avx::poly::SHORT && vector::suits_vectors(field, out.len());
        crate::dispatch::return_from_doubles!(if suits_doubles, poly::mul(field, short, long, out));
    }
    for (k, slot) in out.iter_mut().enumerate() {
        let end = b.len().min(k + 1);
        *slot = vector::dot_reversed(field, a.get(k + 1 - end..).unwrap_or(&[]), &b[..end]);
    }
}

/// The scratch that [`mul`] needs for a full product of `len` coefficients.
pub fn mul_scratch(convolver: &Convolver, len: usize) -> usize {
    2 * convolver.spectrum_len(len) + alignment_slack()
}

/// Fills `out` with the low coefficients of a b, by transforms. Costs O(n log n).
///
/// ```
/// # use henselbox_kernel::{Convolver, Field, Residue, poly};
/// let field = Field::new(101)?;
/// let mut tables = vec![Residue::ZERO; Convolver::storage(&field, 3)];
/// let convolver = Convolver::new(&field, 3, &mut tables)?;
/// let mut scratch = vec![Residue::ZERO; poly::mul_scratch(&convolver, 3)];
/// let mut out = [Residue::ZERO; 3];
/// poly::mul(&convolver, &field.array([1, 1]), &field.array([-1, 1]), &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([-1, 0, 1]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadLength`] if the full product exceeds the convolver's capacity;
/// [`Error::ScratchTooSmall`].
pub fn mul(
    convolver: &Convolver,
    a: &[Residue],
    b: &[Residue],
    out: &mut [Residue],
    scratch: &mut [Residue],
) -> Result<(), Error> {
    let len = (a.len() + b.len()).saturating_sub(1);
    check_lengths(len <= convolver.capacity())?;
    require(scratch, mul_scratch(convolver, len))?;
    let mut scratch = aligned(scratch);
    let [left, right] = [(); 2].map(|()| take(&mut scratch, convolver.spectrum_len(len)));
    convolver.forward(a, left);
    if core::ptr::eq(a, b) {
        right.copy_from_slice(left);
        convolver.mark_as_fixed(right);
    } else {
        convolver.prepare(b, right);
    }
    convolver.multiply(left, right);
    assign(out, &convolver.backward(left)[..len.min(out.len())]);
    Ok(())
}
