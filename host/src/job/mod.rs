//! What every part of a running job shares: its settings, its meter, its dice and its checkpoint.

pub(crate) mod cancel;
pub(crate) mod dice;
pub(crate) mod lines;
pub(crate) mod meter;
pub(crate) mod names;
pub(crate) mod options;
pub(crate) mod stats;
pub(crate) mod store;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rand_core::Rng;

use self::dice::Dice;
use self::meter::Meter;
use self::options::Options;
use self::store::Store;
use crate::error::Error;
use crate::system::memory::Allowance;
use crate::system::threads::in_pool;

pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub variables: &'a [String],
    /// The variables of `options.order`.
    pub order: Vec<usize>,
    pub seed: u64,
    pub meter: Meter<'a>,
    pub memory: Allowance,
    pub levers: Levers,
    pub store: Option<&'a dyn Store>,
    /// How many calls of [`Job::within_one_step`] are in progress.
    pub open_steps: AtomicUsize,
}

/// The speed-ups in use. Tests turn one off to compare it with the plain step, and an old checkpoint those that its
/// work does not fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levers {
    pub homogeneity: bool,
    pub pruning: bool,
    pub linear: bool,
    pub residual: bool,
    pub rows: bool,
    pub constants: bool,
    pub sparse: bool,
    pub graded: bool,
    pub race: bool,
    /// Outputs are interpolated together, and systems are probed modulo primes for lanes.
    pub lists: bool,
    /// Probes wait for fewer decisions: shapes are found in many variables at once, and hopeless attempts left out.
    pub ahead: bool,
    /// Linear factors come from their roots, lattices are looked for, and a last factor is hashed.
    pub lean: bool,
}

impl Levers {
    pub const fn all(on: bool) -> Self {
        Self {
            homogeneity: on,
            pruning: on,
            linear: on,
            residual: on,
            rows: on,
            constants: on,
            sparse: on,
            graded: on,
            race: on,
            lists: on,
            ahead: on,
            lean: on,
        }
    }

    /// Those that the work in a checkpoint of version 1 fits.
    pub fn for_version_1(self) -> Self {
        Self { lists: false, ahead: false, lean: false, ..self }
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
            memory: Allowance::new(options.max_memory),
            levers: Levers::all(true),
            store: None,
            open_steps: 0.into(),
        })
    }

    /// The variable that every factor must involve, if only those are wanted.
    pub fn partial_in(&self) -> Option<usize> {
        (self.options.primitive_only && !self.variables.is_empty()).then(|| self.order.first().copied().unwrap_or(0))
    }

    /// Does `work` of which a checkpoint keeps only the probes. Storing one of its searches would end that journal.
    pub fn within_one_step<T>(&self, work: impl FnOnce() -> T) -> T {
        self.open_steps.fetch_add(1, Relaxed);
        let result = work();
        self.open_steps.fetch_sub(1, Relaxed);
        result
    }

    pub fn store_of_searches(&self) -> Option<&'a dyn Store> {
        self.store.filter(|_| self.open_steps.load(Relaxed) == 0)
    }

    /// Runs `work` on the job's own threads.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
        in_pool(self.options.threads, work)?
    }

    /// Reports progress, and fails if the job is cancelled or has outgrown its memory.
    pub fn tick(&self) -> Result<(), Error> {
        if self.meter.report() {
            self.memory.check()?;
        }
        self.options.cancel.check()
    }

    /// Dice for the last check of an answer. No seed decides them, unless the caller gave one.
    pub fn dice_to_verify(&self, dice: &mut Dice) -> Result<Dice, Error> {
        let seeded = Dice::new(dice.rng.next_u64());
        if self.options.seed.is_some() { Ok(seeded) } else { Dice::from_entropy() }
    }

    /// Refuses work that would take about this many words of memory, if that is too much.
    pub fn reserve(&self, words: usize, what: impl FnOnce() -> String) -> Result<(), Error> {
        let needed = (words as u64).div_ceil(1 << 17);
        let limit = self.options.max_memory;
        if needed > limit {
            return Err(Error::Limit(format!("{} needs about {needed} MiB, but --max-memory is {limit}", what())));
        }
        Ok(())
    }
}
