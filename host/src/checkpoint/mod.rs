//! Saving a job, and resuming it.
//!
//! A checkpoint holds each search as it stood between two steps, and a journal of the probes and
//! images since. A resumed search makes the same random choices, so it asks for those again, and is
//! answered from the file.

#[cfg_attr(windows, path = "claim_windows.rs")]
mod claim;
mod file;
mod journal;
mod saver;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};

use claim::Claim;
use file::{Contents, Identity};
use henselbox_kernel::{Field, Residue};
use journal::{Journal, key};
use saver::{Saver, Wanted};

use crate::blackbox::BlackBox;
use crate::cmbbshl::records;
use crate::error::{Error, Failure};
use crate::job::Job;
use crate::job::cancel::Closing;
use crate::job::dice::{Dice, plain};
use crate::job::store::{Chunk, SearchKey, Store, pack};
use crate::sample::prober::Prober;
use crate::system::threads::lock;

pub(crate) struct Checkpoint {
    version: u32,
    identity: Identity,
    field: Field,
    state: Mutex<State>,
    saver: Saver,
}

struct State {
    searches: BTreeMap<SearchKey, Vec<Chunk>>,
    /// The file's searches that nothing has asked for, and whether each has served all the same.
    strays: BTreeMap<SearchKey, bool>,
    journal: Journal,
    /// Whether the file ended within a step, so that its journal is that step's work.
    was_cut_short: bool,
}

impl Checkpoint {
    /// Opens the file, which must belong to this box, or creates it. The job takes its seed.
    pub fn open(path: &Path, job: &mut Job, source: &dyn BlackBox) -> Result<Arc<Self>, Error> {
        let refuse =
            |reason: &str| Error::Input(format!("the checkpoint {} {reason}; it is left untouched", path.display()));
        let unwritable = |error| Error::Input(format!("cannot write the checkpoint {}: {error}", path.display()));
        if path.exists() && !path.is_file() {
            return Err(refuse("is not a regular file"));
        }
        let claim = Claim::new(path).map_err(unwritable)?.ok_or_else(|| refuse("is in use by another job"))?;
        let stored = file::read(&claim.path).map_err(|reason| refuse(&reason))?;
        let is_new = stored.is_none();
        let Contents { version, mut identity, searches, journal } = stored.unwrap_or_else(|| new_contents(job));
        let field = Field::new(identity.prime).map_err(|_| refuse("is damaged"))?;
        if identity.variables != job.variables || identity.point.len() != job.variables.len() {
            return Err(refuse("belongs to another box, or argument: its variables differ"));
        }
        job.seed = identity.seed;
        if version == 1 {
            job.levers = job.levers.for_version_1();
        }
        let point: Vec<_> = identity.point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let value = job.run(|| Prober::new(job, source).probe_one(&field, &point).map_err(Failure::into_error))?;
        if !is_new && identity.value != field.value(value) {
            return Err(refuse("belongs to another box, or argument: their values differ"));
        }
        identity.value = field.value(value);
        let mut was_cut_short = searches.is_empty();
        for chunks in searches.values() {
            let search = records::decode(chunks, point.len()).ok_or_else(|| refuse("is damaged"))?;
            was_cut_short |= search.level.is_some();
        }
        let strays = searches.keys().map(|&key| (key, false)).collect();
        let state = Mutex::new(State { searches, strays, journal: Journal::resumed(journal), was_cut_short });
        let saver = Saver::new(claim);
        let checkpoint = Arc::new(Self { version, identity, field, state, saver });
        job.options.cancel.close_on_cancel(Arc::downgrade(&checkpoint) as _)?;
        let created = if is_new { checkpoint.saver.create(|| checkpoint.contents()) } else { Ok(()) };
        match created {
            Err(error) if !matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::FileTooLarge) => {
                Err(unwritable(error))
            }
            _ => Ok(checkpoint),
        }
    }

    /// Keeps the file up to date while `work` runs, and closes it however that ends.
    pub fn during<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        struct CloseOnDrop<'a>(&'a Checkpoint);
        impl Drop for CloseOnDrop<'_> {
            fn drop(&mut self) {
                self.0.close();
            }
        }
        std::thread::scope(|scope| {
            let _guard = CloseOnDrop(self);
            let saving = || self.saver.run(saver::INTERVAL, || self.contents());
            let started = std::thread::Builder::new().spawn_scoped(scope, saving);
            started.map_err(|error| Error::Limit(format!("cannot start a thread for the checkpoint: {error}")))?;
            work().inspect(|_| self.report_unused_work())
        })
    }

    fn report_unused_work(&self) {
        let State { strays, journal, was_cut_short, .. } = &*lock(&self.state);
        let unused = match strays.values().filter(|&&has_served| !has_served).count() {
            0 if *was_cut_short && journal.is_unused() => "the probes of its last step".to_owned(),
            0 => return,
            count => format!("{count} of its searches"),
        };
        let _ = writeln!(
            io::stderr(),
            "warning: the checkpoint was made by another method, or with the input split in another way: \
             {unused} could not be used, and stay in the file"
        );
    }

    fn contents(&self) -> Contents {
        let State { searches, journal, .. } = &mut *lock(&self.state);
        Contents {
            version: self.version,
            identity: self.identity.clone(),
            searches: searches.clone(),
            journal: journal.chunks(),
        }
    }

    fn append(&self, words: impl Iterator<Item = u64>) {
        let entries = pack(words);
        lock(&self.state).journal.append(&entries);
        self.saver.want(Wanted::Eventually);
    }
}

fn new_contents(job: &Job) -> Contents {
    let mut dice = Dice::new(!job.seed);
    let field = dice.prime(&job.meter);
    let point = plain(&field, &dice.point(&field, job.variables.len()));
    Contents {
        version: file::VERSION,
        identity: Identity {
            variables: job.variables.to_vec(),
            seed: job.seed,
            prime: field.modulus(),
            point,
            value: 0,
        },
        searches: BTreeMap::new(),
        journal: Vec::new(),
    }
}

impl Closing for Checkpoint {
    fn close(&self) {
        self.saver.close(|| self.contents());
    }
}

impl Store for Checkpoint {
    fn witness(&self) -> (Field, Vec<Residue>) {
        (self.field, self.identity.point.iter().map(|&coordinate| self.field.residue(coordinate)).collect())
    }

    fn search(&self, key: SearchKey) -> Option<Vec<Chunk>> {
        let State { searches, strays, .. } = &mut *lock(&self.state);
        strays.remove(&key);
        searches.get(&key).cloned()
    }

    fn strays(&self) -> Vec<(SearchKey, Vec<Chunk>)> {
        let State { searches, strays, .. } = &*lock(&self.state);
        strays.keys().map(|key| (*key, searches[key].clone())).collect()
    }

    fn note_used(&self, key: SearchKey) {
        lock(&self.state).strays.entry(key).and_modify(|has_served| *has_served = true);
    }

    fn note_probes_used(&self) {
        lock(&self.state).journal.has_served = true;
    }

    fn save_search(&self, key: SearchKey, chunks: Vec<Chunk>) {
        let State { searches, journal, .. } = &mut *lock(&self.state);
        searches.insert(key, chunks);
        journal.end_step();
        self.saver.want(Wanted::Soon);
    }

    fn recall_probes(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Option<Vec<usize>> {
        let State { journal, .. } = &*lock(&self.state);
        let len = self.identity.point.len();
        let count = values.len();
        let is_missing = |&index: &usize| {
            let known = journal.recall(key(prime, &points[index * len..][..len])).and_then(|mut known| known.next());
            known.inspect(|&value| values[index] = value).is_none()
        };
        journal
            .is_resumed()
            .then(|| (0..count).filter(is_missing).collect::<Vec<_>>())
            .filter(|missing| missing.len() < count)
    }

    fn record_probes(&self, prime: u64, points: &[u64], values: &[u64]) {
        let len = self.identity.point.len();
        self.append((0..values.len()).flat_map(|index| [key(prime, &points[index * len..][..len]), values[index]]));
    }

    fn recall(&self, field: &Field, name: &[u64]) -> Option<Vec<Residue>> {
        let journal = &mut lock(&self.state).journal;
        let values = journal.recall(key(field.modulus(), name))?.map(|value| field.residue(value)).collect();
        journal.has_served = true;
        Some(values)
    }

    fn record(&self, field: &Field, name: &[u64], values: &[Residue]) {
        self.append([key(field.modulus(), name)].into_iter().chain(values.iter().map(|&value| field.value(value))));
    }
}
