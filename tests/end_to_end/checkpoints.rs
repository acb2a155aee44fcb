//! Cancelling and resuming.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use henselbox::{Error, Factorization, Options};

use crate::batches::Watched;
use crate::factor;

/// Two levels, several steps in each, and coefficients that take three primes.
const TEXT: &str =
    "((a + b + c + d + e + 1)^4 + 10^40*a*e)*((a - b + 2*c - d)^3 + e)*((b + c + d + e)^3 + 10^40*b*e + 2)";
/// They identify the box, test it for zero, look for its search before and after the axes, and compare the journal.
pub const PROBES_TO_RESUME: u64 = 5;

pub fn watched(
    path: &Path,
    threads: usize,
    on_batch: impl Fn(Range<u64>, &Options) + Sync,
) -> Result<Factorization, Error> {
    let mut options = Options::default();
    (options.seed, options.threads, options.checkpoint) = (Some(9), Some(threads), Some(path.into()));
    let on_batch = |batch| on_batch(batch, &options);
    henselbox::factor(&Watched::new(TEXT, on_batch), &options)
}

#[test]
fn a_cancelled_run_repeats_no_probe_even_within_a_step() {
    let folder = tempfile::tempdir().unwrap();
    let whole = watched(&folder.path().join("whole"), 1, |_, _| {}).unwrap();
    for share in 1..8 {
        let (path, made) = (folder.path().join(share.to_string()), AtomicU64::new(0));
        let stop = |batch: Range<u64>, options: &Options| {
            if batch.contains(&(whole.stats.probes * share / 8)) {
                made.store(batch.start, Relaxed);
                options.cancel.cancel();
            }
        };
        assert_eq!(watched(&path, 1, stop).err(), Some(Error::Interrupted));
        let resumed = watched(&path, 2, |_, _| {}).unwrap();
        let probes = resumed.stats.probes + made.into_inner();
        assert!(resumed.factors == whole.factors);
        assert!(probes <= whole.stats.probes + PROBES_TO_RESUME, "{share}: {probes} against {}", whole.stats.probes);
    }
}

#[test]
fn a_file_in_use_is_refused_and_nothing_is_left_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("job");
    let second_job = || factor(TEXT, &["--checkpoint", path.to_str().unwrap()]);
    let meanwhile = std::sync::OnceLock::new();
    watched(&path, 1, |_, _| _ = meanwhile.get_or_init(second_job)).unwrap();
    meanwhile.get().unwrap().assert_fails(2, "in use");
    assert_eq!(second_job().status, Some(0));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

/// The file has known factors, a level with several primes, probes and images.
#[test]
fn a_version_1_file_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, whole) = (folder.path().join("old"), watched(&folder.path().join("whole"), 1, |_, _| {}).unwrap());
    fs::write(&path, include_bytes!("../released/version-1.checkpoint")).unwrap();
    let resumed = watched(&path, 2, |_, _| {}).unwrap();
    assert!(resumed.factors == whole.factors && resumed.stats.retries.is_empty());
    assert!(
        resumed.stats.probes < whole.stats.probes && resumed.stats.phases.iter().all(|phase| phase.name != "degrees")
    );
}

#[test]
fn a_damaged_foreign_or_newer_file_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("job").display().to_string();
    let resume = |text| factor(text, &["--checkpoint", &path]);
    assert_eq!([(); 2].map(|()| resume("x^2*z - y^2*z + x - y").answer()), ["(x - y) * (x*z + y*z + 1)"; 2]);
    let good = fs::read(&path).unwrap();
    let changed = |at: usize| [&good[..at], &[good[at] + 1], &good[at + 1..]].concat();
    let cases = [
        (good.clone(), "x*y*z", "values differ"),
        (good.clone(), "x*y", "variables differ"),
        (changed(21), "x*y*z", "version 3, from a newer"),
        (changed(26), "x*y*z", "damaged"),
        (good[..good.len() / 2].to_vec(), "x*y*z", "damaged"),
        (b"my notes".to_vec(), "x*y*z", "not a henselbox checkpoint"),
    ];
    for (bytes, text, cause) in cases {
        fs::write(&path, &bytes).unwrap();
        resume(text).assert_fails(2, cause);
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    factor("x", &["--checkpoint", "/no/such/folder/job"]).assert_fails(2, "cannot write the checkpoint");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_loses_neither_the_checkpoint_nor_the_computation() {
    let folder = tempfile::tempdir().unwrap();
    let (path, good) = (folder.path().join("job"), include_bytes!("../released/version-1.checkpoint"));
    fs::write(&path, good).unwrap();
    let temporary = folder.path().join("job.henselbox-tmp");
    // A folder in the way makes every save fail.
    fs::create_dir(&temporary).unwrap();
    assert_eq!(watched(&path, 1, |_, _| {}).unwrap().factors.len(), 3);
    assert_eq!(fs::read(&path).unwrap(), good);
    fs::remove_dir(&temporary).and_then(|()| std::os::unix::fs::symlink("/dev/full", &temporary)).unwrap();
    let done = factor(TEXT, &["--opaque", "--checkpoint", path.to_str().unwrap()]);
    assert!(done.answer() == factor(TEXT, &[]).answer() && done.err.contains("No space left"), "{}", done.err);
}

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released");

/// Runs a command on the files of `tests/released`, from a copy of one of their checkpoints. The answer must be that of
/// a fresh run, and the result is the probes and the warnings.
fn resume_released(checkpoint: &str, arguments: &str) -> (u64, String) {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(RELEASED).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let [(mut fresh, _), (mut resumed, warnings)] = ["fresh", checkpoint].map(|name| {
        let words = format!("{arguments} --format=json --checkpoint={name}.checkpoint");
        let done = crate::command(&words.split(' ').collect::<Vec<_>>()).current_dir(&folder).output().unwrap();
        (serde_json::from_slice::<serde_json::Value>(&done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
    });
    let [_, probes] = [&mut fresh, &mut resumed].map(|answer| answer["stats"].take()["probes"].as_u64().unwrap());
    assert_eq!(fresh, resumed);
    (probes, warnings)
}

#[test]
fn what_a_release_finished_is_not_done_again() {
    // A fresh run of each takes over 200 probes. The degrees of a fraction are never stored.
    let cases = [
        ("blocks-b09d1f7", "factor blocks.txt", 10),
        ("blocks-0c7f620", "factor blocks.txt", 10),
        ("fraction-0c7f620", "factor fraction.txt", 110),
        ("list-0c7f620", "factor list.txt --each --opaque", 90),
        ("system-0c7f620", "solve system.txt system.rhs", 125),
        ("system-b09d1f7", "solve system.txt system.rhs", 10),
        ("equations-version-2", "solve equations.txt", 140),
    ];
    for (checkpoint, arguments, most) in cases {
        let (probes, warnings) = resume_released(checkpoint, arguments);
        assert!(probes <= most && warnings.is_empty(), "{checkpoint}: {probes} probes; {warnings}");
    }
}

#[test]
fn stored_work_counts_however_the_input_is_split() {
    // Without its blocks, a fresh run takes about 7,000 probes.
    for release in ["b09d1f7", "0c7f620"] {
        let finished = resume_released(&format!("blocks-{release}"), "factor blocks.txt --opaque");
        assert!(finished.0 < 300 && finished.1.is_empty(), "{release}: {finished:?}");
        let unfinished = format!("blocks-{release}-unfinished");
        assert!(resume_released(&unfinished, "factor blocks.txt").0 < 3500, "{release}");
        assert!(resume_released(&unfinished, "factor blocks.txt --opaque").0 < 6000, "{release}");
    }
}

#[test]
fn work_that_cannot_be_used_is_reported_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("job").display().to_string();
    let resume =
        |flags: &[&str]| factor("x*y + y^3 + x + 2", &[flags, &["--checkpoint", &path, "--format=json"]].concat());
    let first = resume(&["--method=cmshl"]).json();
    let by_proof = resume(&[]);
    assert!(by_proof.err.contains("1 of its searches could not be used"), "{by_proof:?}");
    let again = resume(&["--method=cmshl"]);
    assert!(again.err.is_empty() && again.json()["stats"]["primes"].as_u64() < first["stats"]["primes"].as_u64());
}
