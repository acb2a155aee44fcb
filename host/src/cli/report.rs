//! What goes to standard error.

use std::fmt::Display;
use std::io::Write;

use crate::job::stats::Stats;

/// Writes a line. A closed standard error is no reason to fail.
pub fn line(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn stats(stats: &Stats) {
    line(format_args!("{:<22}{:>10}{:>13}", "phase", "seconds", "probes"));
    let phases = stats.phases.iter().map(|phase| (phase.name, phase.seconds, phase.probes));
    for (name, seconds, probes) in phases.chain([("total", stats.seconds, stats.probes)]) {
        line(format_args!("{name:<22}{seconds:>10.4}{probes:>13}"));
    }
    let Stats { primes, seed, log2_error_bound, .. } = stats;
    let methods = if stats.methods.is_empty() { "none needed".into() } else { stats.methods.join(", ") };
    line(format_args!("method: {methods}; primes: {primes}; seed: {seed}; chance of error below 2^{log2_error_bound}"));
    for cause in stats.retries.iter() {
        line(format_args!("retried because {cause}"));
    }
}
