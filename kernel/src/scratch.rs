//! Carving the caller's scratch into buffers.

use crate::dispatch::has_vectors;
use crate::{Error, Residue};

/// The words in a cache line.
const LINE: usize = 8;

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

/// The spare words that let a buffer start on a cache line, where vector instructions gain by that.
pub(crate) fn alignment_slack() -> usize {
    if has_vectors() { LINE - 1 } else { 0 }
}

/// How many of those words to skip.
pub(crate) fn alignment_gap(buffer: &[Residue]) -> usize {
    (buffer.as_ptr().addr().wrapping_neg() / size_of::<Residue>() % LINE).min(alignment_slack())
}

/// The scratch from its first cache line on. Its size has included the slack.
pub(crate) fn aligned(scratch: &mut [Residue]) -> &mut [Residue] {
    let gap = alignment_gap(scratch);
    &mut scratch[gap..]
}
