//! What a checkpoint is to a job: a store of bytes for its searches, and a journal of its probes.

use std::sync::Arc;

use henselbox_kernel::{Field, Residue};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// What a search is known by. Its fields are part of the file format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct SearchKey {
    marked_value: u64,
    pub is_expanded: bool,
    /// How often the job had failed.
    pub attempt: u32,
}

impl SearchKey {
    /// No residue has this bit.
    const DENOMINATOR_MARK: u64 = 1 << 63;

    /// The key of a polynomial with this value at the witness, or of its denominator.
    pub fn new(value: u64, is_denominator: bool, is_expanded: bool, attempt: u32) -> Self {
        let mark = if is_denominator { Self::DENOMINATOR_MARK } else { 0 };
        Self { marked_value: value | mark, is_expanded, attempt }
    }
}

/// Bytes that a job and a save in progress can share.
pub(crate) type Chunk = Arc<ByteBuf>;

pub(crate) fn chunk(bytes: Vec<u8>) -> Chunk {
    Arc::new(bytes.into())
}

pub(crate) fn pack(words: impl Iterator<Item = u64>) -> Vec<u8> {
    words.map(u64::to_le_bytes).collect::<Vec<_>>().into_flattened()
}

pub(crate) fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes)
}

pub(crate) trait Store: Sync {
    /// A prime and a point at which polynomials are told apart.
    fn witness(&self) -> (Field, Vec<Residue>);

    /// The chunks of a search as it was last stored. It is no longer a stray.
    fn search(&self, key: SearchKey) -> Option<Vec<Chunk>>;

    /// The searches of earlier runs that nothing has asked for. Those may have split the input in another way.
    fn strays(&self) -> Vec<(SearchKey, Vec<Chunk>)>;

    /// Says that the work of a stray has served.
    fn note_used(&self, key: SearchKey);

    /// Takes the chunks of a search between two steps. What was recorded before is no longer needed.
    fn save_search(&self, key: SearchKey, chunks: Vec<Chunk>);

    /// If an earlier run probed any of the points, fills in their values and returns the indices of
    /// the others.
    fn recall_probes(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Option<Vec<usize>>;

    /// Says that recalled probes have served.
    fn note_probes_used(&self);

    fn record_probes(&self, prime: u64, points: &[u64], values: &[u64]);

    /// The result that an earlier run recorded under this name.
    fn recall(&self, field: &Field, name: &[u64]) -> Option<Vec<Residue>>;

    fn record(&self, field: &Field, name: &[u64], values: &[Residue]);
}
