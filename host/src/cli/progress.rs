//! Showing a job's progress on standard error.

use std::io::IsTerminal;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use super::arguments::Output;
use super::report;
use crate::job::options::Observer;
use crate::job::stats::Progress;

/// The seconds before a terminal shows anything, and between two plain lines.
const QUIET_START: f64 = 0.5;
const LINE_INTERVAL: u64 = 2;

static BAR: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style =
        ProgressStyle::with_template("{spinner} {wide_msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style)
});

pub fn observer(output: &Output) -> Option<Observer> {
    if output.verbose {
        let due = AtomicU64::new(0);
        return Some(Arc::new(move |progress| {
            let now = progress.seconds as u64;
            if due.fetch_update(Relaxed, Relaxed, |due| (now >= due).then_some(now + LINE_INTERVAL)).is_ok() {
                report::line(format_args!("[{now:>5} s] {}", describe(progress)));
            }
        }));
    }
    let show = |progress: &Progress| {
        if progress.seconds > QUIET_START {
            BAR.set_message(describe(progress));
            BAR.tick();
        }
    };
    (!output.quiet && std::io::stderr().is_terminal()).then(|| Arc::new(show) as Observer)
}

/// Takes the progress line off the terminal.
pub fn clear() {
    if !BAR.message().is_empty() {
        BAR.finish_and_clear();
    }
}

fn describe(progress: &Progress) -> String {
    let output = progress.outputs.map(|(done, outputs)| format!("output {} of {outputs}; ", done + 1));
    output.unwrap_or_default() + &describe_step(progress)
}

fn describe_step(progress: &Progress) -> String {
    let Progress { phase, images_done, images, .. } = progress;
    let speed = HumanCount((progress.probes as f64 / progress.seconds) as u64);
    let Some(variable) = &progress.variable else { return format!("{speed} probes/s; {phase}") };
    let left = progress.seconds_left.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let left = left.map_or(String::new(), |left| format!(", under {:#} left", HumanDuration(left)));
    format!(
        "{variable}: {images_done}/{images} images{left}; {} terms; {speed} probes/s; {phase}",
        HumanCount(progress.terms as u64)
    )
}
