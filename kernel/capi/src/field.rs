//! Field arithmetic, on whole vectors: each call tests its modulus, which takes a few microseconds.

use henselbox_kernel::{Field, Residue, vector};

use crate::buffers::{Buffers, load, residue, store, sum};
use crate::status::{hb_status, status};

/// `HB_OK` if `p` is an odd prime below 2^63.
#[unsafe(no_mangle)]
pub extern "C" fn hb_field_check(p: u64) -> hb_status {
    status(|| Ok(Field::new(p).map(drop)?))
}

/// `a[i] += b[i]`.
///
/// # Safety
/// `a` and `b` hold `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_field_add(p: u64, a: *mut u64, b: *const u64, len: usize) -> hb_status {
    // SAFETY: the caller's promise.
    unsafe { pointwise(p, a, b, len, |field, a, b| Ok(field.add(a, residue(field, b)?))) }
}

/// `a[i] -= b[i]`.
///
/// # Safety
/// `a` and `b` hold `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_field_sub(p: u64, a: *mut u64, b: *const u64, len: usize) -> hb_status {
    // SAFETY: the caller's promise.
    unsafe { pointwise(p, a, b, len, |field, a, b| Ok(field.sub(a, residue(field, b)?))) }
}

/// `a[i] *= b[i]`.
///
/// # Safety
/// `a` and `b` hold `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_field_mul(p: u64, a: *mut u64, b: *const u64, len: usize) -> hb_status {
    // SAFETY: the caller's promise.
    unsafe { pointwise(p, a, b, len, |field, a, b| Ok(field.mul(a, residue(field, b)?))) }
}

/// Raises `a[i]` to the power `exponents[i]`, which may be any word.
///
/// # Safety
/// `a` and `exponents` hold `len` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_field_pow(p: u64, a: *mut u64, exponents: *const u64, len: usize) -> hb_status {
    // SAFETY: the caller's promise.
    unsafe { pointwise(p, a, exponents, len, |field, a, exponent| Ok(field.pow(a, exponent))) }
}

/// The scratch that `hb_field_invert` needs.
#[unsafe(no_mangle)]
pub extern "C" fn hb_field_invert_scratch(len: usize) -> usize {
    sum(&[len, len])
}

/// Inverts every `a[i]`, with one inversion in all.
///
/// # Safety
/// `a` holds `len` words, and `scratch` holds `scratch_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_field_invert(
    p: u64,
    a: *mut u64,
    len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> hb_status {
    status(|| {
        let (field, mut buffers) = (Field::new(p)?, Buffers::default());
        // SAFETY: the caller's promise.
        let (a, mut scratch) =
            unsafe { (buffers.output(a, len)?, buffers.scratch(scratch, scratch_len, hb_field_invert_scratch(len))?) };
        let values = load(&field, a, &mut scratch)?;
        vector::invert_all(&field, values, scratch)?;
        store(&field, values, a);
        Ok(())
    })
}

/// # Safety
/// `a` and `b` hold `len` words.
unsafe fn pointwise(
    p: u64,
    a: *mut u64,
    b: *const u64,
    len: usize,
    op: impl Fn(&Field, Residue, u64) -> Result<Residue, hb_status>,
) -> hb_status {
    status(|| {
        let (field, mut buffers) = (Field::new(p)?, Buffers::default());
        // SAFETY: the caller's promise.
        let (a, b) = unsafe { (buffers.output(a, len)?, buffers.input(b, len)?) };
        for (a, &b) in a.iter_mut().zip(b) {
            *a = field.value(op(&field, residue(&field, *a)?, b)?);
        }
        Ok(())
    })
}
