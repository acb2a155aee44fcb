//! Resuming within a step, counted in the pieces of work that it does.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::*;
use crate::answer::Factorization;
use crate::error::Error;
use crate::formula::Formula;
use crate::job::Job;
use crate::job::cancel::Cancel;
use crate::job::dice::Dice;
use crate::job::options::{Method, Options};
use crate::job::store::{Chunk, SearchKey, Store};

/// Counts the results that a job records, and cancels it after `most` of them.
struct Counting<'a> {
    inner: &'a Checkpoint,
    cancel: &'a Cancel,
    count: AtomicUsize,
    most: usize,
}

impl Store for Counting<'_> {
    fn witness(&self) -> (Field, Vec<Residue>) {
        self.inner.witness()
    }

    fn search(&self, key: SearchKey) -> Option<Vec<Chunk>> {
        self.inner.search(key)
    }

    fn strays(&self) -> Vec<(SearchKey, Vec<Chunk>)> {
        self.inner.strays()
    }

    fn note_used(&self, key: SearchKey) {
        self.inner.note_used(key);
    }

    fn note_probes_used(&self) {
        self.inner.note_probes_used();
    }

    fn save_search(&self, key: SearchKey, chunks: Vec<Chunk>) {
        self.inner.save_search(key, chunks);
    }

    fn recall_probes(&self, prime: u64, points: &[u64], values: &mut [u64]) -> Option<Vec<usize>> {
        self.inner.recall_probes(prime, points, values)
    }

    fn record_probes(&self, prime: u64, points: &[u64], values: &[u64]) {
        self.inner.record_probes(prime, points, values);
    }

    fn recall(&self, field: &Field, name: &[u64]) -> Option<Vec<Residue>> {
        self.inner.recall(field, name)
    }

    fn record(&self, field: &Field, name: &[u64], values: &[Residue]) {
        self.inner.record(field, name, values);
        if self.count.fetch_add(1, Relaxed) + 1 == self.most {
            self.cancel.cancel();
        }
    }
}

fn run(source: &Formula, method: Method, path: &Path, most: usize) -> (Result<Factorization, Error>, usize) {
    let options = Options { method, seed: Some(1), threads: Some(1), ..Options::default() };
    let mut job = Job::new(source.variables(), &options).unwrap();
    let checkpoint = Checkpoint::open(path, &mut job, source).unwrap();
    let counting = Counting { inner: &checkpoint, cancel: &options.cancel, count: AtomicUsize::new(0), most };
    let job = Job { store: Some(&counting), ..job };
    let answer = checkpoint
        .during(|| job.run(|| crate::tasks::product::verified_fraction(&job, source, &mut Dice::new(job.seed))))
        .map(|answer| answer.into_polynomial().unwrap());
    (answer, counting.count.load(Relaxed))
}

#[test]
fn no_method_repeats_a_saved_image() {
    let product: Formula = "((a + b + c + d + 1)^4 + 10^30*b*d)*((a - b + 2*c - d)^3 + 5)".parse().unwrap();
    let source = crate::expand(&product, &Options::default()).unwrap().formula();
    for method in [Method::Cmbbshl, Method::Cmshl, Method::Mtshl] {
        let folder = tempfile::tempdir().unwrap();
        let (whole, total) = run(&source, method, &folder.path().join("whole"), usize::MAX);
        let factors = whole.unwrap().factors;
        assert!(factors.len() == 2 && total > 16, "{method:?}: {total}");
        for saved in (1..8).map(|share| total * share / 8) {
            let path = folder.path().join(saved.to_string());
            assert_eq!(run(&source, method, &path, saved).0.err(), Some(Error::Interrupted));
            let (resumed, rest) = run(&source, method, &path, usize::MAX);
            assert_eq!((&resumed.unwrap().factors, rest), (&factors, total - saved), "{method:?}");
        }
    }
}
