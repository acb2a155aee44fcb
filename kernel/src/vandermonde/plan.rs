//! The shape of a product tree, and the memory that it needs.

use crate::convolution::{MAX_LEN, spectrum_len, transform_len};
use crate::error::check_lengths;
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
        Ok(Self { field: *field, size, leaf })
    }

    /// The capacity to build the convolver with.
    pub fn capacity(&self) -> usize {
        if self.is_quadratic() { 2 } else { 2 * self.block() }
    }

    /// The words that a tree is stored in: O(s log s).
    pub fn tree_storage(&self) -> usize {
        2 * self.size + 1 + self.series_storage() + self.subtree_storage(self.size)
    }

    /// The scratch that every operation of a tree or solver needs: O(s).
    pub fn scratch(&self) -> usize {
        if self.is_quadratic() { 4 * self.size } else { 3 * self.block() + 4 * self.spectrum(self.block()) }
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
    pub(super) fn series_storage(&self) -> usize {
        if self.is_quadratic() { 0 } else { 3 * self.spectrum(self.block()) }
    }

    /// The nodes in the left child: a power of two, so that only one path is padded.
    pub(super) fn left_size(size: usize) -> usize {
        size.next_power_of_two() / 2
    }

    /// A leaf stores its product. Any other vertex stores the spectra of its children's products,
    /// and then the children.
    pub(super) fn subtree_storage(&self, size: usize) -> usize {
        if size <= self.leaf {
            return size + 1;
        }
        let left_size = Self::left_size(size);
        let left = self.subtree_storage(left_size);
        let right = if size == 2 * left_size { left } else { self.subtree_storage(size - left_size) };
        2 * self.spectrum(size) + left + right
    }
}
