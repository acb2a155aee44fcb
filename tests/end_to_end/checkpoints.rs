//! Interrupting, killing and resuming.
#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::ops::Range;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use henselbox::{Error, Factorization, Options};
use rand_core::{Rng, SeedableRng};

use crate::batches::Watched;
use crate::{factor, run};

/// Two levels, several steps in each, and coefficients that take three primes.
const TEXT: &str =
    "((a + b + c + d + e + 1)^4 + 10^40*a*e)*((a - b + 2*c - d)^3 + e)*((b + c + d + e)^3 + 10^40*b*e + 2)";
/// They identify the box, test it for zero, look for its search before and after the axes, and compare the journal.
const PROBES_TO_RESUME: u64 = 5;
/// Tells this test program, run as a child, where its checkpoint is and at which probe to die.
const VICTIM: &str = "HENSELBOX_TEST_VICTIM";

fn send(signal: &str, process: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).status().unwrap().success());
}

fn watched(
    path: &Path,
    threads: usize,
    on_batch: impl Fn(Range<u64>, &Options) + Sync,
) -> Result<Factorization, Error> {
    let mut options = Options::default();
    (options.seed, options.threads, options.checkpoint) = (Some(9), Some(threads), Some(path.into()));
    let on_batch = |batch| on_batch(batch, &options);
    henselbox::factor(&Watched::new(TEXT, on_batch), &options)
}

/// Runs until probe `fatal`, and prints how many probes each save must hold: those made before its
/// temporary file appeared.
fn victim(path: &Path, fatal: u64) {
    let watch = Mutex::new((None, 0));
    drop(watched(path, 1, |batch, _| {
        let (seen, before_the_save) = &mut *watch.lock().unwrap();
        let is_saving = path.with_added_extension("henselbox-tmp").exists();
        let file = fs::metadata(path).ok().map(|file| (file.ino(), file.len(), file.modified().unwrap()));
        if std::mem::replace(seen, file) != file {
            eprintln!("{before_the_save}");
        }
        if !is_saving {
            *before_the_save = batch.start;
        }
        if batch.contains(&fatal) {
            send("KILL", std::process::id());
        }
        // Some runs dawdle, so that a save falls due however slow the disk is.
        let dawdles = fatal.is_multiple_of(8) && batch.contains(&(fatal * 3 / 4));
        std::thread::sleep(Duration::from_micros(if dawdles { 2_000_000 } else { 50 * batch.count() as u64 }));
    }));
    unreachable!("the run outlived its fatal probe");
}

#[test]
fn killed_at_fifty_points_a_run_resumes_to_the_right_answer() {
    if let Some((path, fatal)) = std::env::var(VICTIM).ok().as_ref().and_then(|task| task.rsplit_once(':')) {
        victim(path.as_ref(), fatal.parse().unwrap());
    }
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), rand_chacha::ChaCha8Rng::seed_from_u64(50));
    let whole = watched(&folder.path().join("whole"), 1, |_, _| {}).unwrap();
    let mut resumed_late = 0;
    for round in 0..50 {
        let (path, fatal) = (folder.path().join(round.to_string()), rng.next_u64() % whole.stats.probes);
        let mut victim = Command::new(std::env::current_exe().unwrap());
        let output = victim
            .args(["killed_at_fifty_points", "--nocapture"])
            .env(VICTIM, format!("{}:{fatal}", path.display()))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), None, "{output:?}");
        let saved: u64 =
            String::from_utf8(output.stderr).unwrap().lines().last().map_or(0, |line| line.parse().unwrap());
        let resumed = watched(&path, 1 + round % 3, |_, _| {}).unwrap();
        assert_eq!((&resumed.unit, &resumed.factors), (&whole.unit, &whole.factors));
        assert!(
            resumed.stats.probes <= whole.stats.probes - saved + PROBES_TO_RESUME,
            "round {round}: {} after {saved}",
            resumed.stats.probes
        );
        resumed_late += u32::from(saved > 100);
    }
    assert!(resumed_late > 0);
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

#[test]
#[cfg(target_os = "linux")]
fn a_signal_ends_the_job_with_a_checkpoint_and_no_partial_answer() {
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["factor", "builtin:toeplitz", "--arg=22", "-v", "-o", "answer", "--checkpoint", "job"];
        // Tests that run in the background inherit an ignored SIGINT, which the command would respect.
        let mut child = std::process::Command::new("env");
        child.args(["--default-signal=INT", env!("CARGO_BIN_EXE_henselbox")]).args(arguments);
        let mut child = child.stderr(std::process::Stdio::piped()).current_dir(&folder).spawn().unwrap();
        let (mut progress, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        progress.read_line(&mut text).unwrap();
        send(signal, child.id());
        progress.read_to_string(&mut text).unwrap();
        assert!(
            child.wait().unwrap().code() == Some(130) && text.contains("probes/s") && text.ends_with("interrupted\n"),
            "{text}"
        );
        let left: Vec<_> = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert_eq!(left, ["job"]);
    }
    assert_eq!(run(&["factor", "builtin:toeplitz", "--arg=9"]).err, "");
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
