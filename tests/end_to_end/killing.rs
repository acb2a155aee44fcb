//! Jobs that a signal ends, and their checkpoints.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

use rand_core::{Rng, SeedableRng};

use crate::checkpoints::{PROBES_TO_RESUME, watched};

/// Tells this test program, run as a child, where its checkpoint is and at which probe to die.
const VICTIM: &str = "HENSELBOX_TEST_VICTIM";

fn send(signal: &str, process: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).status().unwrap().success());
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
#[cfg(target_os = "linux")]
fn a_signal_ends_the_job_with_a_checkpoint_and_no_partial_answer() {
    use std::io::{BufRead, BufReader, Read};

    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["factor", "builtin:toeplitz", "--arg=22", "-v", "-o", "answer", "--checkpoint", "job"];
        // Tests that run in the background inherit an ignored SIGINT, which the command would respect.
        let mut child = Command::new("env");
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
    assert_eq!(crate::run(&["factor", "builtin:toeplitz", "--arg=9"]).err, "");
}
