//! From the caller's pointers to checked slices, and between plain words and residues.

use core::ops::Range;
use core::slice;

use henselbox_kernel::{Field, Residue};

use crate::hb_status::{self, *};

/// The buffers of one call. Written ones come first, so that each new one is checked against them.
#[derive(Default)]
pub(crate) struct Buffers {
    written: [Range<usize>; 2],
}

impl Buffers {
    fn check<T>(&self, pointer: *const T, len: usize) -> Result<Range<usize>, hb_status> {
        let bytes =
            len.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize).ok_or(HB_BAD_LENGTH)?;
        let range = pointer.addr()..pointer.addr().checked_add(bytes).ok_or(HB_BAD_LENGTH)?;
        let overlaps = self.written.iter().any(|other| other.start < range.end && range.start < other.end);
        if pointer.is_null() || !pointer.is_aligned() || overlaps { Err(HB_BAD_POINTER) } else { Ok(range) }
    }

    /// # Safety
    /// Unless it is null or misaligned, `pointer` is valid for reading `len` items during the call.
    pub unsafe fn input<'a, T>(&self, pointer: *const T, len: usize) -> Result<&'a [T], hb_status> {
        if len == 0 {
            return Ok(&[]);
        }
        self.check(pointer, len)?;
        // SAFETY: the caller's promise, and it overlaps nothing that is written.
        Ok(unsafe { slice::from_raw_parts(pointer, len) })
    }

    /// # Safety
    /// As for `input`, and for writing. No input has been taken yet, and at most one output.
    pub unsafe fn output<'a>(&mut self, pointer: *mut u64, len: usize) -> Result<&'a mut [u64], hb_status> {
        if len == 0 {
            return Ok(&mut []);
        }
        self.written = [self.check(pointer, len)?, self.written[0].clone()];
        // SAFETY: the caller's promise, and it overlaps no other buffer.
        Ok(unsafe { slice::from_raw_parts_mut(pointer, len) })
    }

    /// # Safety
    /// As for `output`.
    pub unsafe fn scratch<'a>(
        &mut self,
        pointer: *mut u64,
        len: usize,
        needed: usize,
    ) -> Result<&'a mut [Residue], hb_status> {
        if len < needed {
            return Err(HB_SCRATCH_TOO_SMALL);
        }
        // SAFETY: the caller's promise.
        let words = unsafe { self.output(pointer, needed) }?;
        // The caller's scratch may be uninitialised.
        words.fill(0);
        // SAFETY: a residue is a transparent wrapper of any word.
        Ok(unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), needed) })
    }
}

pub(crate) fn residue(field: &Field, word: u64) -> Result<Residue, hb_status> {
    if word < field.modulus() { Ok(field.residue(word)) } else { Err(HB_BAD_RESIDUE) }
}

/// Splits `len` words off the front of a scratch that was checked to hold them.
pub(crate) fn take<'a>(scratch: &mut &'a mut [Residue], len: usize) -> Result<&'a mut [Residue], hb_status> {
    scratch.split_off_mut(..len).ok_or(HB_SCRATCH_TOO_SMALL)
}

/// The words as residues, at the front of the scratch.
pub(crate) fn load<'a>(
    field: &Field,
    words: &[u64],
    scratch: &mut &'a mut [Residue],
) -> Result<&'a mut [Residue], hb_status> {
    let residues = take(scratch, words.len())?;
    residues.iter_mut().zip(words).try_for_each(|(slot, &word)| residue(field, word).map(|residue| *slot = residue))?;
    Ok(residues)
}

pub(crate) fn store(field: &Field, residues: &[Residue], words: &mut [u64]) {
    words.iter_mut().zip(residues).for_each(|(word, &residue)| *word = field.value(residue));
}

/// A size that saturates, so that an absurd one is refused.
pub(crate) fn sum(parts: &[usize]) -> usize {
    parts.iter().fold(0, |sum, &part| sum.saturating_add(part))
}
