//! What a checkpoint does for a job.

use henselbox_kernel::{Field, Residue};

use super::Search;

/// What a search is known by: its polynomial's value at the witness, whether that polynomial is
/// expanded, and the job's attempt.
pub(crate) type SearchKey = (u64, bool, u32);

pub(crate) trait Recorder: Sync {
    /// A prime and a point at which polynomials are told apart.
    fn witness(&self) -> (Field, Vec<Residue>);

    /// The search as it was last stored.
    fn resume(&self, key: SearchKey) -> Option<Search>;

    /// Takes a search between two steps. What was recorded before is no longer needed.
    fn store(&self, key: SearchKey, search: &Search);

    /// If an earlier run probed any of the points, fills in their values and returns the indices of
    /// the others.
    fn recall_probes(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Option<Vec<usize>>;

    fn record_probes(&self, prime: u64, points: &[u64], values: &[u64]);

    /// The result that an earlier run recorded under this name.
    fn recall(&self, field: &Field, name: &[u64]) -> Option<Vec<Residue>>;

    fn record(&self, field: &Field, name: &[u64], values: &[Residue]);
}
