//! Saving a job, and resuming it.
//!
//! A checkpoint holds each search as it stood between two steps, and the probes made since. A
//! resumed search makes the same random choices, so it asks for those probes again, and is
//! answered from the file.

mod file;
mod records;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use file::{Contents, Identity};
use henselbox_kernel::{Field, Residue};
use rustc_hash::FxHashMap;

use crate::error::Failure;
use crate::factor::{Recorder, Search, SearchKey};
use crate::job::{Dice, Job, Prober, plain};
use crate::{BlackBox, Error};

/// New probes are saved at least this often.
const INTERVAL: Duration = Duration::from_secs(30);
/// A step is saved only once the work since the last save has taken this many times as long as
/// that save, so that these saves take at most 4% of the time.
const WORK_PER_SAVE: u32 = 25;

pub(crate) struct Checkpoint {
    path: PathBuf,
    identity: Identity,
    field: Field,
    state: Mutex<State>,
}

struct State {
    searches: BTreeMap<SearchKey, Vec<u8>>,
    /// The probes since the last search was stored, by the hash of their point.
    journal: Vec<[u64; 2]>,
    /// Those from the file that have not been asked for yet.
    replay: FxHashMap<u64, u64>,
    unsaved: bool,
    saved_at: Instant,
    save_time: Duration,
    failing: bool,
}

impl Checkpoint {
    /// Opens the file, which must belong to this box, or creates it. The job takes its seed.
    pub fn open(path: &Path, job: &mut Job, source: &dyn BlackBox) -> Result<Arc<Self>, Error> {
        let refuse =
            |reason: &str| Error::Input(format!("the checkpoint {} {reason}; it is left untouched", path.display()));
        let stored = file::read(path).map_err(|reason| refuse(&reason))?;
        let is_new = stored.is_none();
        let Contents { mut identity, searches, journal } = stored.unwrap_or_else(|| Contents::new(new_identity(job)));
        let field = Field::new(identity.prime).map_err(|_| refuse("is damaged"))?;
        if identity.variables != job.variables || identity.point.len() != job.variables.len() {
            return Err(refuse("belongs to another box, or argument: its variables differ"));
        }
        job.seed = identity.seed;
        let point: Vec<_> = identity.point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let value = job.run(|| Prober::new(job, source).probe_one(&field, &point).map_err(Failure::into_error))?;
        if !is_new && identity.value != field.value(value) {
            return Err(refuse("belongs to another box, or argument: their values differ"));
        }
        identity.value = field.value(value);
        if searches.values().any(|bytes| records::decode(bytes, point.len()).is_none()) {
            return Err(refuse("is damaged"));
        }
        let replay = journal.into_iter().map(Into::into).collect();
        let state = State {
            searches,
            journal: Vec::new(),
            replay,
            unsaved: false,
            saved_at: Instant::now(),
            save_time: Duration::ZERO,
            failing: false,
        };
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let checkpoint = Arc::new(Self { path, identity, field, state: Mutex::new(state) });
        let created = if is_new { checkpoint.write(&mut checkpoint.state(), Instant::now()) } else { Ok(()) };
        if let Some(error) = created.err().filter(|error| error.kind() != std::io::ErrorKind::StorageFull) {
            return Err(Error::Input(format!("cannot write the checkpoint {}: {error}", checkpoint.path.display())));
        }
        Ok(checkpoint)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Saves whatever is not on disk yet.
    pub fn flush(&self) {
        self.save(&mut self.state(), Instant::now());
    }

    /// A failed save must not end the job: it is reported, and the next one may work.
    fn save(&self, state: &mut State, start: Instant) {
        let result = if state.unsaved { self.write(state, start) } else { return };
        if let (false, Err(error)) = (std::mem::replace(&mut state.failing, result.is_err()), result) {
            let path = self.path.display();
            let _ = writeln!(
                std::io::stderr(),
                "warning: cannot save the checkpoint {path}: {error}; the last one is kept, and the job goes on"
            );
        }
    }

    fn write(&self, state: &mut State, start: Instant) -> std::io::Result<()> {
        let journal = state.replay.iter().map(|(&hash, &value)| [hash, value]).chain(state.journal.iter().copied());
        let result = file::write(&self.path, &self.identity, &state.searches, journal);
        (state.unsaved, state.saved_at, state.save_time) = (result.is_err(), Instant::now(), start.elapsed());
        result
    }
}

fn new_identity(job: &Job) -> Identity {
    let mut dice = Dice::new(!job.seed);
    let field = dice.prime(&job.meter);
    let point = plain(&field, &dice.point(&field, job.variables.len()));
    Identity { variables: job.variables.to_vec(), seed: job.seed, prime: field.modulus(), point, value: 0 }
}

/// Part of the file format: fold each word in by a 128-bit product.
fn hash(prime: u64, point: &[u64]) -> u64 {
    point.iter().fold(prime, |hash, &word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

impl Recorder for Checkpoint {
    fn witness(&self) -> (Field, Vec<Residue>) {
        (self.field, self.identity.point.iter().map(|&coordinate| self.field.residue(coordinate)).collect())
    }

    fn resume(&self, key: SearchKey) -> Option<Search> {
        records::decode(self.state().searches.get(&key)?, self.identity.point.len())
    }

    fn store(&self, key: SearchKey, search: &Search, finished: bool) {
        let (mut state, start) = (self.state(), Instant::now());
        let due = state.saved_at.elapsed() >= WORK_PER_SAVE * state.save_time;
        if due || finished {
            state.searches.insert(key, records::encode(search));
            (state.journal, state.unsaved) = (Vec::new(), true);
        }
        if due {
            self.save(&mut state, start);
        }
    }

    fn recall(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Vec<usize> {
        let (state, len) = (&mut *self.state(), self.identity.point.len());
        let mut missing: Vec<_> = (0..values.len()).collect();
        if !state.replay.is_empty() {
            missing.retain(|&index| {
                let Some((hash, value)) = state.replay.remove_entry(&hash(prime, &points[index * len..][..len])) else {
                    return true;
                };
                state.journal.push([hash, value]);
                values[index] = value;
                false
            });
        }
        missing
    }

    fn record(&self, prime: u64, points: &[u64], values: &[u64]) {
        let len = self.identity.point.len();
        let entries: Vec<_> = values
            .iter()
            .enumerate()
            .map(|(index, &value)| [hash(prime, &points[index * len..][..len]), value])
            .collect();
        let mut state = self.state();
        state.journal.extend(entries);
        state.unsaved = true;
    }

    fn tick(&self) {
        let mut state = self.state();
        if state.saved_at.elapsed() >= INTERVAL {
            self.save(&mut state, Instant::now());
        }
    }
}
