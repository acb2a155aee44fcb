//! What a job costs, and where it is.

/// What a job cost, and how sure its answer is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// Every evaluation of the box or of a piece of it.
    pub probes: u64,
    /// The primes drawn.
    pub primes: u64,
    /// Wall time.
    pub seconds: f64,
    /// The seed that repeats this run.
    pub seed: u64,
    /// The base-2 logarithm of a bound on the chance that the answer differs from the box.
    pub log2_error_bound: i32,
    /// The methods that found factors.
    pub methods: Vec<&'static str>,
    /// The cause of each retry.
    pub retries: Vec<String>,
    /// The phases that ran.
    pub phases: Vec<PhaseStats>,
}

/// The share of one phase.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhaseStats {
    /// What the phase does.
    pub name: &'static str,
    /// Wall time.
    pub seconds: f64,
    /// Evaluations of the box.
    pub probes: u64,
}

/// Where a running job is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub phase: &'static str,
    /// For a box with several outputs, how many are done, and how many there are.
    pub outputs: Option<(usize, usize)>,
    /// The variable being lifted.
    pub variable: Option<String>,
    /// The bivariate images of this step that are done.
    pub images_done: usize,
    /// The most that this step needs.
    pub images: usize,
    /// The terms of the factors being lifted, before this step.
    pub terms: usize,
    /// The probes so far.
    pub probes: u64,
    /// Wall time so far.
    pub seconds: f64,
    /// An estimate of the time left in this step. Later images are cheaper, so it errs high.
    pub seconds_left: Option<f64>,
}
