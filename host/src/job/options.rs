//! What a caller can choose.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use super::cancel::Cancel;
use super::stats::Progress;
use crate::error::Error;

/// How to lift the factors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that applies.
    #[default]
    Auto,
    /// From probes of the black box.
    Cmbbshl,
    /// From bivariate images of the terms of an expanded polynomial.
    Cmshl,
    /// By Diophantine equations, for an expanded polynomial that is monic in some variable.
    Mtshl,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Cmbbshl, Self::Cmshl, Self::Mtshl];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Cmbbshl => "cmbbshl",
            Self::Cmshl => "cmshl",
            Self::Mtshl => "mtshl",
        }
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named("method", name, Self::ALL, Self::name)
    }
}

/// The one of `all` that has this name.
pub(crate) fn named<T: Copy>(kind: &str, name: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T, Error> {
    all.iter().copied().find(|&choice| name_of(choice) == name).ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name_of).collect();
        Error::Input(format!("there is no {kind} {name}; there are {}", names.join(", ")))
    })
}

/// A function that is told of progress.
pub type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The settings of a job. Start from `Options::default()`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// Fixes every random choice, and so the number of probes. The default is a random seed.
    pub seed: Option<u64>,
    /// The default is one thread per core.
    pub threads: Option<usize>,
    /// Names of variables: the main one, and then those to lift first. The rest is automatic.
    pub order: Vec<String>,
    /// Find only the factors that involve the first variable of `order`, or else of the box.
    pub primitive_only: bool,
    /// Use a [`Formula`](crate::Formula) only as a black box.
    pub opaque: bool,
    /// Algebraic numbers to factor over, as `--extension` takes them: `I`, `sqrt(2)`, `root(2,3)`, or a minimal
    /// polynomial such as `w^4 - w^2 + 1`. A variable `I`, or `w`, is then that number. For text, give them to the
    /// [`Reader`](crate::Reader) instead, which needs them for degrees and ranks.
    pub extension: Vec<String>,
    /// Factor over the complex numbers.
    pub absolute: bool,
    /// How to lift the factors.
    pub method: Method,
    /// The highest degree in any one variable. The default is 10,000.
    pub max_degree: u32,
    /// The MiB by which the process may grow during the job. A step that is estimated to need more
    /// is refused. The default is 7/8 of what the machine, the cgroup and `ulimit -v` allow.
    pub max_memory: u64,
    /// Stops the job.
    pub cancel: Cancel,
    /// Called up to ten times a second, from any thread.
    pub progress: Option<Observer>,
    /// A file to save progress in, and to resume from if it exists.
    pub checkpoint: Option<PathBuf>,
    /// The least time that a probe takes, to measure how a costly box would scale.
    #[doc(hidden)]
    pub probe_delay: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: None,
            threads: None,
            order: Vec::new(),
            primitive_only: false,
            opaque: false,
            extension: Vec::new(),
            absolute: false,
            method: Method::Auto,
            max_degree: 10_000,
            max_memory: crate::system::memory::default_limit(),
            cancel: Cancel::default(),
            progress: None,
            checkpoint: None,
            probe_delay: Duration::ZERO,
        }
    }
}
