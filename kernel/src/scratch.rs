//! Carving the caller's scratch into buffers.

use crate::{Error, Residue};

/// Fails unless `scratch` holds `needed` words.
pub(crate) fn require(scratch: &[Residue], needed: usize) -> Result<(), Error> {
    if scratch.len() < needed {
        return Err(Error::ScratchTooSmall { needed });
    }
    Ok(())
}

/// Splits `len` words off the front. The caller has passed [`require`].
pub(crate) fn take<'a>(scratch: &mut &'a mut [Residue], len: usize) -> &'a mut [Residue] {
    let (front, rest) = core::mem::take(scratch).split_at_mut(len);
    *scratch = rest;
    front
}

/// Copies `source` to the front of `target`, and zeroes the rest.
pub(crate) fn assign(target: &mut [Residue], source: &[Residue]) {
    let (front, rest) = target.split_at_mut(source.len());
    front.copy_from_slice(source);
    rest.fill(Residue::ZERO);
}

/// The sum of `count * len` over the buffers. It saturates, so that an absurd size is refused.
pub(crate) fn total<const N: usize>(buffers: [(usize, usize); N]) -> usize {
    buffers.iter().fold(0, |sum, &(count, len)| sum.saturating_add(count.saturating_mul(len)))
}
