//! What keeps an instance within its time, its memory and its share of the log.

use std::io::Write;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use wasmtime::{Engine, ResourceLimiter};

use super::Sandbox;
use crate::blackbox::evaluator::LastField;
use crate::error::Error;
use crate::system::threads::lock;

/// How often running code looks at the clock.
const TICK: Duration = Duration::from_millis(25);
const MAX_TABLE_ELEMENTS: usize = 1 << 20;
const MAX_TABLES: usize = 8;
/// The log takes so many lines at once, and then one each second.
const LOG_BURST: u64 = 40;
pub(super) const MAX_LINE_BYTES: usize = 400;

/// The state that the host keeps beside an instance.
pub(super) struct Guard {
    pub sandbox: Sandbox,
    pub log: Log,
    pub ticks: Ticks,
    /// The ticks when the running call began.
    pub since: u32,
    /// The nanoseconds that the plugin's own clock shows.
    pub clock: u64,
    /// For the import `det`.
    pub field: LastField,
    /// What has been written to descriptors 1 and 2 since the last line end.
    pub line: Vec<u8>,
}

/// A call ran out of time.
#[derive(Debug, thiserror::Error)]
#[error("timed out")]
pub(super) struct TimedOut;

impl Guard {
    pub fn begin_call(&mut self) {
        self.since = self.ticks.now();
    }

    /// Fails if the running call must stop.
    pub fn check(&self) -> wasmtime::Result<()> {
        self.sandbox.cancel.check()?;
        let whole_ticks = self.ticks.now().wrapping_sub(self.since).saturating_sub(1);
        if TICK * whole_ticks > self.sandbox.probe_timeout { Err(TimedOut.into()) } else { Ok(()) }
    }
}

impl ResourceLimiter for Guard {
    fn memory_growing(&mut self, _: usize, desired: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        let wanted = desired.div_ceil(1 << 20) as u64;
        let limit = self.sandbox.memory;
        if wanted > limit {
            return Err(Error::Limit(format!(
                "the plugin wants {wanted} MiB of memory, but --plugin-memory is {limit}"
            ))
            .into());
        }
        Ok(true)
    }

    fn table_growing(&mut self, _: usize, desired: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        if desired > MAX_TABLE_ELEMENTS {
            return Err(Error::Limit(format!(
                "the plugin wants a table of {desired} elements, over the limit of {MAX_TABLE_ELEMENTS}"
            ))
            .into());
        }
        Ok(true)
    }

    fn tables(&self) -> usize {
        MAX_TABLES
    }
}

/// The time for which the process has run. Unlike a clock, it stands still while that is suspended.
#[derive(Clone, Default)]
pub(super) struct Ticks(Arc<AtomicU32>);

impl Ticks {
    fn now(&self) -> u32 {
        self.0.load(Relaxed)
    }
}

/// Advances the ticks, and an engine's epoch, until it is dropped.
pub(super) struct Ticker {
    _stop: mpsc::Sender<()>,
}

impl Ticker {
    pub fn start(engine: Engine, ticks: Ticks) -> Result<Self, Error> {
        let (stop, stopped) = mpsc::channel();
        let tick = move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                ticks.0.fetch_add(1, Relaxed);
                engine.increment_epoch();
            }
        };
        std::thread::Builder::new()
            .spawn(tick)
            .map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
        Ok(Self { _stop: stop })
    }
}

/// The log of all instances of a plugin: when it began, its lines, and whether any was dropped.
#[derive(Clone, Default)]
pub(super) struct Log(Arc<Mutex<(Option<Instant>, u64, bool)>>);

impl Log {
    pub fn write(&self, line: &[u8]) {
        let (start, lines, dropped) = &mut *lock(&self.0);
        let text = if *lines < LOG_BURST + start.get_or_insert_with(Instant::now).elapsed().as_secs() {
            *lines += 1;
            printable(&String::from_utf8_lossy(&line[..line.len().min(MAX_LINE_BYTES)]), MAX_LINE_BYTES, false)
        } else if !std::mem::replace(dropped, true) {
            "(too many lines: from here on, one a second is shown)".into()
        } else {
            return;
        };
        // A closed standard error is no reason to stop.
        let _ = writeln!(std::io::stderr(), "plugin: {text}");
    }
}

/// The first `limit` characters of a plugin's text, with nothing that a terminal would act on.
pub(super) fn printable(text: &str, limit: usize, keep_lines: bool) -> String {
    let escape = |c: char| {
        if "\"'\\".contains(c) || (keep_lines && c == '\n') { c.to_string() } else { c.escape_debug().to_string() }
    };
    text.chars().take(limit).map(escape).collect()
}
