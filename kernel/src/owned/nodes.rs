//! Looking up nodes by value.

use core::hash::{BuildHasherDefault, Hasher};

use hashbrown::HashMap;

use crate::{Error, Residue};

/// The position of each of a set of distinct residues.
///
/// ```
/// use henselbox_kernel::{Error, Field, owned::NodeIndex};
///
/// let field = Field::new(101)?;
/// assert_eq!(NodeIndex::new(&field.array([5, 8]))?.position(field.residue(8)), Some(1));
/// assert_eq!(NodeIndex::new(&field.array([5, 8, 5])).err(), Some(Error::BadNode { index: 0 }));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct NodeIndex(HashMap<Residue, usize, BuildHasherDefault<Spread>>);

impl NodeIndex {
    /// Indexes the nodes. Costs O(s) for random ones.
    ///
    /// # Errors
    /// [`Error::BadNode`] if two are equal; [`Error::OutOfMemory`].
    pub fn new(nodes: &[Residue]) -> Result<Self, Error> {
        let mut positions = HashMap::default();
        positions.try_reserve(nodes.len()).map_err(|_| Error::OutOfMemory)?;
        for (position, &node) in nodes.iter().enumerate() {
            if let Some(index) = positions.insert(node, position) {
                return Err(Error::BadNode { index });
            }
        }
        Ok(Self(positions))
    }

    /// Where `node` is, if anywhere. Costs O(1).
    pub fn position(&self, node: Residue) -> Option<usize> {
        self.0.get(&node).copied()
    }
}

/// Fibonacci hashing: residues are already well mixed, but may be short.
#[derive(Debug, Default)]
struct Spread(u64);

impl Hasher for Spread {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes.iter() {
            self.write_u64(byte.into());
        }
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
