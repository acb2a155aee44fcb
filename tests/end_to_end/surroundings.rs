//! Shells, links, limits and signals, as jobs meet them on a cluster.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::sandbox::{FOREVER, HONEST, Wat, valued};

/// What a script prints in a new folder, which holds `box.wat`. `$H` is the command.
#[track_caller]
fn shell(script: &str, plugin: Wat) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("box.wat"), plugin.text()).unwrap();
    let mut shell = Command::new("bash");
    shell.args(["-c", script]).current_dir(&folder).env("H", env!("CARGO_BIN_EXE_henselbox"));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim_end().replace('\n', " ")
}

/// Starts a job that does not end, as `$job`, and waits until it has saved.
const START: &str = "$H factor builtin:toeplitz --arg 26 --threads 1 --checkpoint job 2>log & job=$!
    until [ -s job ]; do sleep 0.01; done";

#[test]
fn an_ignored_signal_stays_ignored() {
    let script = format!("trap '' HUP; {START}; kill -HUP $job; sleep 0.5; kill -KILL $job; wait $job; echo $?");
    assert_eq!(shell(&script, HONEST), "137");
    // The tests may themselves run under `nohup`.
    let script = format!("env --default-signal=HUP {START}; kill -HUP $job; wait $job; echo $?");
    assert_eq!(shell(&script, HONEST), "130");
}

#[test]
fn an_open_descriptor_is_written_where_it_stands() {
    for (output, redirection) in [("/dev/stdout", ">>"), ("/dev/fd/3", "3>>"), ("/proc/self/fd/1", ">>"), ("log", ">>")]
    {
        let script = format!("echo before > log; {{ $H factor -e x -o {output}; }} {redirection} log; cat log");
        assert_eq!(shell(&script, HONEST), "before x");
    }
    assert_eq!(shell("{ echo a; $H factor -e x -o /dev/stdout; echo b; } > log; cat log", HONEST), "a x b");
}

#[test]
fn links_and_permissions_are_kept() {
    let script = "mkdir real; ln -s real/answer answer; ln -s real/job middle; ln -s middle job
        $H factor -e 'x^2 - y^2' -o answer --checkpoint job; stat -c %F answer job real/job
        chmod 600 real/*; $H factor -e 'x^2 - y^2' --opaque -o answer --checkpoint job; stat -c %a real/*
        $H factor -e x -o same --checkpoint same || ls";
    assert_eq!(
        shell(script, HONEST),
        "symbolic link symbolic link regular file 600 600 answer box.wat job middle real"
    );
}

#[test]
fn a_checkpoint_has_one_job_at_a_time() {
    let second = "timeout 2 $H factor builtin:toeplitz --arg 26 --checkpoint job 2>&1 | grep -c 'in use'";
    let script = format!("{START}; {second}; echo ${{PIPESTATUS[0]}}; kill -KILL $job; wait; {second}; true");
    assert_eq!(shell(&script, HONEST), "1 2 0");
}

#[test]
fn a_pause_does_not_count_against_the_timeout() {
    let script = "$H factor box.wat --probe-timeout 5 --threads 1 2>log & job=$!
        until grep -q . log; do sleep 0.01; done; kill -STOP $job; sleep 6; kill -CONT $job; sleep 0.3
        kill -TERM $job; wait $job; echo $?";
    let imports = r#"(import "henselbox" "log" (func $log (param i32 i32)))"#;
    let value = format!("(call $log (i32.const 0) (i32.const 1)) {FOREVER}");
    assert_eq!(shell(script, Wat { imports, ..valued(&value) }), "130");
}

#[test]
fn plugins_run_under_small_limits() {
    assert_eq!(shell("ulimit -v 3000000; $H factor box.wat --threads 2", HONEST), "x1 * x2");
    let extra = "(func $deep (result i32) (i32.add (call $deep) (i32.const 1)))";
    for command in ["factor", "plugin check"] {
        let script =
            format!("ulimit -s 256; $H {command} box.wat 2>&1 | grep -c 'stack overflow'; echo ${{PIPESTATUS[0]}}");
        assert_eq!(shell(&script, Wat { extra, init: "(call $deep)", ..HONEST }), "1 3");
    }
}

#[test]
fn a_job_that_outgrows_its_memory_ends_with_its_checkpoint() {
    let job = "$H factor builtin:toeplitz --arg 24 --threads 2 --checkpoint job";
    for limited in
        [format!("{job} --max-memory 40"), format!("ulimit -v 240000; MALLOC_ARENA_MAX=1 {job} --max-memory 9999")]
    {
        let script = format!("({limited}) 2>log; echo $?; grep -c memory log; find job -size +10k");
        assert_eq!(shell(&script, HONEST), "3 1 job");
    }
    let reading = "yes 'x*y+' | head -c 100000000 | $H factor - --max-memory 20 2>&1 | grep -c 'max-memory is 20'";
    assert_eq!(shell(reading, HONEST), "1");
}

#[test]
fn a_limit_on_file_sizes_loses_no_answer_and_leaves_no_file() {
    let job = "ulimit -f 1; $H factor builtin:toeplitz --arg 9";
    let script = format!("({job} -o answer 2>&1; echo status $?) | grep -c -e 'too large' -e 'status 3' -e x9; ls -A");
    assert_eq!(shell(&script, HONEST), "4 box.wat");
    let script = format!("({job} --checkpoint job 2>&1; echo status $?) | grep -c -e 'too large' -e 'status 0'; ls -A");
    assert_eq!(shell(&script, HONEST), "2 box.wat job");
}
