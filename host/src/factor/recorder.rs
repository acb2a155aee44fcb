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

    /// Offers a search between two steps.
    fn store(&self, key: SearchKey, search: &Search, finished: bool);

    /// Fills in the values that an earlier run probed, and returns the indices of the others.
    fn recall(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Vec<usize>;

    fn record(&self, prime: u64, points: &[u64], values: &[u64]);

    /// Saves, if it is time to.
    fn tick(&self);
}
