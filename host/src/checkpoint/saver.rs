//! When a checkpoint is written. That happens on a thread of its own, so the job waits for no disk.

use std::io::{self, Write};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::claim::Claim;
use super::file::{self, Contents};
use crate::system::threads::lock;

/// The longest pause between two saves. With the time that they take, it stays within a minute.
pub(super) const INTERVAL: Duration = Duration::from_secs(30);
/// The shortest pause is this many times as long as the last save, which bounds the overhead when
/// steps are quick. The benchmark's `checkpoint` suite measures it.
const REST_PER_SAVE: u32 = 50;

pub(super) struct Saver {
    wanted: Mutex<Wanted>,
    wake: Condvar,
    /// Held while the file is written.
    disk: Mutex<Disk>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Wanted {
    Nothing,
    /// Within the interval.
    Eventually,
    /// After the shortest pause.
    Soon,
    /// The thread is to end.
    Stop,
}

struct Disk {
    claim: Claim,
    failing: bool,
    closed: bool,
}

impl Saver {
    pub fn new(claim: Claim) -> Self {
        let disk = Mutex::new(Disk { claim, failing: false, closed: false });
        Self { wanted: Mutex::new(Wanted::Nothing), wake: Condvar::new(), disk }
    }

    /// Asks for a save, and returns what was wanted before.
    pub fn want(&self, wanted: Wanted) -> Wanted {
        let mut current = lock(&self.wanted);
        let before = *current;
        if wanted > before {
            *current = wanted;
            self.wake.notify_one();
        }
        before
    }

    /// The first save, whose failure is the caller's to report.
    pub fn create(&self, contents: impl FnOnce() -> Contents) -> io::Result<()> {
        let mut disk = lock(&self.disk);
        if disk.closed { Ok(()) } else { file::write(&mut disk.claim, contents) }
    }

    /// Saves as wanted, until `close`.
    pub fn run(&self, interval: Duration, contents: impl Fn() -> Contents) {
        let mut rest = Duration::ZERO;
        loop {
            for (pause, until) in [(rest, Wanted::Stop), (interval - rest, Wanted::Soon)] {
                let waited = self.wake.wait_timeout_while(lock(&self.wanted), pause, |wanted| *wanted < until);
                drop(waited.unwrap_or_else(PoisonError::into_inner));
            }
            let mut disk = lock(&self.disk);
            let start = Instant::now();
            let mut wanted = lock(&self.wanted);
            match *wanted {
                Wanted::Stop => return,
                Wanted::Nothing => continue,
                Wanted::Eventually | Wanted::Soon => *wanted = Wanted::Nothing,
            }
            drop(wanted);
            self.save(&mut disk, &contents);
            rest = interval.min(REST_PER_SAVE * start.elapsed());
        }
    }

    /// Saves what is not on disk yet. Nothing is written after that, so the process may exit.
    pub fn close(&self, contents: impl FnOnce() -> Contents) {
        let mut disk = lock(&self.disk);
        if !std::mem::replace(&mut disk.closed, true) && self.want(Wanted::Stop) != Wanted::Nothing {
            self.save(&mut disk, contents);
        }
        disk.claim.release();
    }

    /// A failed save must not end the job: it is reported once, and tried again.
    fn save(&self, disk: &mut Disk, contents: impl FnOnce() -> Contents) {
        let outcome = file::write(&mut disk.claim, contents);
        let was_failing = std::mem::replace(&mut disk.failing, outcome.is_err());
        let Err(error) = outcome else { return };
        self.want(Wanted::Eventually);
        if !was_failing {
            let _ = writeln!(
                io::stderr(),
                "warning: cannot save the checkpoint {}: {error}; the last one is kept, and the job goes on",
                disk.claim.path.display()
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU64;
    use std::sync::atomic::Ordering::SeqCst;

    use super::*;
    use crate::checkpoint::claim::Claim;
    use crate::checkpoint::file::{self, Contents, Identity};

    #[test]
    fn work_within_a_step_is_saved_unasked_and_nothing_after_the_close() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("job");
        let saver = Saver::new(Claim::new(&path).unwrap().unwrap());
        let state = AtomicU64::new(0);
        let contents = || Contents {
            version: 1,
            identity: Identity {
                variables: Vec::new(),
                seed: state.load(SeqCst),
                prime: 3,
                point: Vec::new(),
                value: 0,
            },
            searches: Default::default(),
            journal: Vec::new(),
        };
        let saved = || file::read(&path).unwrap().map(|contents| contents.identity.seed);
        let advance = |to| {
            state.store(to, SeqCst);
            saver.want(Wanted::Eventually);
        };
        let arrives = |seed| {
            advance(seed);
            (0..6000).inspect(|_| std::thread::sleep(Duration::from_millis(10))).any(|_| saved() == Some(seed))
        };
        std::thread::scope(|scope| {
            scope.spawn(|| saver.run(Duration::from_millis(5), contents));
            let arrived = [1, 2].map(arrives);
            advance(3);
            saver.close(contents);
            assert_eq!((arrived, saved()), ([true; 2], Some(3)));
            advance(4);
        });
        saver.close(contents);
        saver.create(contents).unwrap();
        assert_eq!(saved(), Some(3));
    }
}
