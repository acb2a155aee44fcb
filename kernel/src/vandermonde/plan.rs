//! The shape of a product tree, and the memory that it needs.

use crate::convolution::{MAX_LEN, spectrum_len, transform_len};
use crate::error::check_lengths;
use crate::scratch::alignment_slack;
use crate::{Error, Field};

/// Up to this many nodes, the quadratic method is the faster.
/// The kernel benchmark's `cutoffs` table sets it.
pub const LEAF: usize = 32;

/// The sizes that go with a number of nodes. Its methods cost O(log s).
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) field: Field,
    pub(super) size: usize,
    pub(super) leaf: usize,
    /// Subtrees up to this size are not stored.
    stored_above: usize,
}

impl Plan {
    /// The fastest plan for `size` nodes.
    ///
    /// # Errors
    /// [`Error::BadLength`] unless `size` is from 1 to 2^31 (2^21 on 32-bit targets).
    pub fn new(field: &Field, size: usize) -> Result<Self, Error> {
        Self::with_leaf(field, size, LEAF)
    }

    /// A plan that is quadratic on groups of up to `leaf` nodes, and so on all if `leaf >= size`.
    ///
    /// # Errors
    /// As [`Plan::new`], or if `leaf` is zero.
    pub fn with_leaf(field: &Field, size: usize, leaf: usize) -> Result<Self, Error> {
        check_lengths((1..=MAX_LEN / 2).contains(&size) && leaf > 0)?;
        Ok(Self { field: *field, size, leaf, stored_above: 0 })
    }

    /// The same plan, without storage for the subtrees up to `size`.
    #[cfg(feature = "alloc")]
    pub(crate) fn storing_above(self, size: usize) -> Self {
        Self { stored_above: size, ..self }
    }

    /// The capacity to build the convolver with.
    pub fn capacity(&self) -> usize {
        if self.is_quadratic() { 2 } else { 2 * self.block() }
    }

    /// The words that a tree is stored in: O(s log s).
    pub fn tree_storage(&self) -> usize {
        alignment_slack() + self.parts().iter().sum::<usize>()
    }

    /// The scratch that every operation of a tree or solver needs: O(s).
    pub fn scratch(&self) -> usize {
        let words =
            if self.is_quadratic() { 4 * self.size } else { 3 * self.block() + 4 * self.spectrum(self.block()) };
        words + 2 * alignment_slack()
    }

    /// The scratch for any operation but extending: a slot for the root, and a remainder of the series.
    #[cfg(feature = "alloc")]
    pub(crate) fn pass_scratch(&self) -> usize {
        let words = if self.is_quadratic() { 2 * self.size } else { self.block() + 2 * self.spectrum(self.block()) };
        words + alignment_slack()
    }

    /// The words of a tree's series, vertices, nodes and denominator.
    pub(super) fn parts(&self) -> [usize; 4] {
        [self.series_storage(), self.subtree_storage(self.size), self.size, self.size + 1]
    }

    pub(super) fn is_stored(&self, size: usize) -> bool {
        size > self.stored_above
    }

    pub(super) fn is_quadratic(&self) -> bool {
        self.size <= self.leaf
    }

    /// How many values one round of series division gives.
    pub(super) fn block(&self) -> usize {
        transform_len(self.size)
    }

    pub(super) fn spectrum(&self, len: usize) -> usize {
        spectrum_len(&self.field, self.capacity(), len)
    }

    /// The spectra of the root and of its inverse.
    pub(crate) fn series_storage(&self) -> usize {
        if self.is_quadratic() { 0 } else { 3 * self.spectrum(self.block()) }
    }

    /// The nodes in the left child: a power of two, so that only one path is padded.
    pub(crate) fn left_size(size: usize) -> usize {
        size.next_power_of_two() / 2
    }

    /// A leaf stores its product, but for the top coefficient. Any other vertex stores the spectra of its children's products,
    /// and then the children.
    pub(crate) fn subtree_storage(&self, size: usize) -> usize {
        if !self.is_stored(size) {
            return 0;
        }
        if size <= self.leaf {
            return size;
        }
        let left_size = Self::left_size(size);
        let left = self.subtree_storage(left_size);
        let right = if size == 2 * left_size { left } else { self.subtree_storage(size - left_size) };
        2 * self.spectrum(size) + left + right
    }
}
