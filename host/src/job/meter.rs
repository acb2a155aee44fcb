//! Counting probes and time, for the statistics and for progress reports.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::options::Observer;
use super::stats::{PhaseStats, Progress, Stats};
use crate::error::Unlucky;
use crate::system::threads::lock;

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Structure,
    Selection,
    Race,
    Degrees,
    Univariate,
    Shapes,
    Evaluation,
    Images,
    Solving,
    Recovery,
    Numerators,
    Verification,
    Deciding,
}

const PHASE_NAMES: [&str; 13] = [
    "structure",
    "selecting equations",
    "sparse interpolation",
    "degrees",
    "univariate image",
    "shapes",
    "evaluating factors",
    "bivariate images",
    "Vandermonde solving",
    "integer coefficients",
    "factoring numerators",
    "verification",
    "deciding factors",
];

pub(crate) struct Meter<'a> {
    start: Instant,
    probes: AtomicU64,
    primes: AtomicU64,
    observer: Option<&'a Observer>,
    log: Mutex<Tally>,
}

struct Tally {
    /// The running phase, with the time and probes at its start.
    current: (Phase, Instant, u64),
    phases: [PhaseStats; PHASE_NAMES.len()],
    methods: Vec<&'static str>,
    retries: Vec<String>,
    progress: Progress,
    step_start: Instant,
    reported: Instant,
}

impl<'a> Meter<'a> {
    pub fn new(observer: Option<&'a Observer>) -> Self {
        let start = Instant::now();
        let log = Tally {
            current: (Phase::Structure, start, 0),
            phases: PHASE_NAMES.map(|name| PhaseStats { name, seconds: 0.0, probes: 0 }),
            methods: Vec::new(),
            retries: Vec::new(),
            progress: Progress::default(),
            step_start: start,
            reported: start,
        };
        Self { start, probes: AtomicU64::new(0), primes: AtomicU64::new(0), observer, log: Mutex::new(log) }
    }

    pub fn probes(&self) -> u64 {
        self.probes.load(Relaxed)
    }

    pub fn count_probes(&self, count: usize) {
        self.probes.fetch_add(count as u64, Relaxed);
    }

    pub fn count_prime(&self) {
        self.primes.fetch_add(1, Relaxed);
    }

    pub fn enter(&self, phase: Phase) {
        let mut log = lock(&self.log);
        let now = Instant::now();
        let (previous, since, probes) = std::mem::replace(&mut log.current, (phase, now, self.probes()));
        log.phases[previous as usize].seconds += (now - since).as_secs_f64();
        log.phases[previous as usize].probes += self.probes() - probes;
    }

    pub fn note_method(&self, name: &'static str) {
        let methods = &mut lock(&self.log).methods;
        if !methods.contains(&name) {
            methods.push(name);
        }
    }

    pub fn note_retry(&self, cause: Unlucky) {
        lock(&self.log).retries.push(cause.to_string());
    }

    /// Starts a lifting step, or with no variable ends the last.
    pub fn begin_step(&self, variable: Option<&String>, terms: usize, images: usize) {
        let mut log = lock(&self.log);
        log.progress = Progress {
            outputs: log.progress.outputs,
            variable: variable.cloned(),
            terms,
            images,
            ..Progress::default()
        };
        log.step_start = Instant::now();
    }

    pub fn begin_output(&self, done: usize, outputs: usize) {
        lock(&self.log).progress.outputs = Some((done, outputs));
    }

    pub fn count_images(&self, count: usize) {
        lock(&self.log).progress.images_done += count;
    }

    /// Tells the observer, unless the last report is recent. It says whether one was due.
    pub fn report(&self) -> bool {
        let mut log = lock(&self.log);
        if log.reported.elapsed() < REPORT_INTERVAL {
            return false;
        }
        log.reported = Instant::now();
        let done = log.progress.images_done;
        let left = log.progress.images.saturating_sub(log.progress.images_done);
        let progress = Progress {
            phase: PHASE_NAMES[log.current.0 as usize],
            probes: self.probes(),
            seconds: self.start.elapsed().as_secs_f64(),
            seconds_left: (done > 0).then(|| log.step_start.elapsed().as_secs_f64() * left as f64 / done as f64),
            ..log.progress.clone()
        };
        drop(log);
        self.observer.inspect(|observer| observer(&progress));
        true
    }

    /// Takes in the counts of a job that has just run within this one.
    pub fn absorb(&self, stats: &Stats) {
        self.count_probes(stats.probes as usize);
        self.primes.fetch_add(stats.primes, Relaxed);
        stats.methods.iter().for_each(|method| self.note_method(method));
        let mut log = lock(&self.log);
        log.retries.extend_from_slice(&stats.retries);
        log.current.1 = (log.current.1 + Duration::from_secs_f64(stats.seconds)).min(Instant::now());
        log.current.2 += stats.probes;
        for inner in &stats.phases {
            for own in log.phases.iter_mut().filter(|own| own.name == inner.name) {
                own.seconds += inner.seconds;
                own.probes += inner.probes;
            }
        }
    }

    pub fn stats(&self, seed: u64, log2_error_bound: f64) -> Stats {
        self.enter(Phase::Verification);
        let log = lock(&self.log);
        Stats {
            probes: self.probes(),
            primes: self.primes.load(Relaxed),
            seconds: self.start.elapsed().as_secs_f64(),
            seed,
            log2_error_bound: log2_error_bound.ceil() as i32,
            methods: log.methods.clone(),
            retries: log.retries.clone(),
            phases: log.phases.iter().filter(|phase| phase.seconds > 0.0).cloned().collect(),
        }
    }
}
