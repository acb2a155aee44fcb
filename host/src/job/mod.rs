//! What every part of a running job shares: its settings, its meter, its dice and its probes.

mod dice;
mod meter;
mod prober;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use dice::Dice;
#[cfg(test)]
pub(crate) use dice::Script;
use henselbox_kernel::Join;
pub(crate) use meter::{Meter, Phase};
pub(crate) use prober::{Prober, plain};

use crate::blackbox::names;
use crate::factor::Recorder;
use crate::{Error, Options};

/// More threads than this are surely a mistake.
const MAX_THREADS: usize = 4096;
/// Tasks nest when a waiting thread helps with other work.
const STACK_BYTES: usize = 16 << 20;

pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub variables: &'a [String],
    /// The variables of `options.order`.
    pub order: Vec<usize>,
    pub seed: u64,
    pub meter: Meter<'a>,
    pub levers: Levers,
    pub recorder: Option<&'a dyn Recorder>,
}

/// The speed-ups in use. Only tests turn any off, to compare it with the plain step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levers {
    pub homogeneity: bool,
    pub pruning: bool,
    pub linear: bool,
    pub residual: bool,
    pub rows: bool,
    pub sparse: bool,
}

impl Levers {
    pub const fn all(on: bool) -> Self {
        Self { homogeneity: on, pruning: on, linear: on, residual: on, rows: on, sparse: on }
    }
}

impl<'a> Job<'a> {
    pub fn new(variables: &'a [String], options: &'a Options) -> Result<Self, Error> {
        if let Some(reason) = names::list_fault(variables, names::formula_fault) {
            return Err(Error::Input(reason));
        }
        let mut order = Vec::new();
        for name in &options.order {
            let unknown =
                || Error::Input(format!("the order names {name}, but the variables are {}", variables.join(", ")));
            let variable = variables.iter().position(|variable| variable == name).ok_or_else(unknown)?;
            if order.contains(&variable) {
                return Err(Error::Input(format!("the order names {name} twice")));
            }
            order.push(variable);
        }
        let no_entropy = |error| Error::Input(format!("the system gave no random seed ({error}): pass --seed"));
        let seed = options.seed.map_or_else(getrandom::u64, Ok).map_err(no_entropy)?;
        Ok(Self {
            options,
            variables,
            order,
            seed,
            meter: Meter::new(options.progress.as_ref()),
            levers: Levers::all(true),
            recorder: None,
        })
    }

    /// Runs `work` on the job's own threads.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
        let threads =
            self.options.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::Input(format!("--threads must be from 1 to {MAX_THREADS}")));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        pool.map_err(|error| Error::Limit(format!("cannot start {threads} threads: {error}")))?.install(work)
    }

    /// Reports progress, and fails if the job is cancelled.
    pub fn tick(&self) -> Result<(), Error> {
        self.meter.report();
        self.options.cancel.check()
    }

    /// Refuses work that would take about this many words of memory, if that is too much.
    pub fn reserve(&self, words: usize, what: impl FnOnce() -> String) -> Result<(), Error> {
        let (needed, limit) = ((words as u64).div_ceil(1 << 17), self.options.max_memory);
        if needed > limit {
            return Err(Error::Limit(format!("{} needs about {needed} MiB, but --max-memory is {limit}", what())));
        }
        Ok(())
    }
}

/// Locks even after a panic in another thread, which is then on its way to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets the kernel share a product tree among the job's threads.
pub(crate) struct Parallel;

impl Join for Parallel {
    fn join(&self, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        rayon::join(a, b);
    }
}
