//! Other questions about a box, answered with the parts of the factorizer.

mod factor_box;
mod gradient;
mod profile;

pub use factor_box::{FactorBox, factor_boxes};
pub use gradient::{Gradient, gradient};
pub use profile::{Profile, profile};

use super::with_retries;
use crate::error::Attempt;
use crate::job::{Dice, Job, Prober};
use crate::{BlackBox, Error, Options};

/// Runs `work` as a job of its own, with retries.
fn run<T: Send>(
    source: &dyn BlackBox,
    options: &Options,
    work: impl Fn(&Prober, u32, &mut Dice) -> Attempt<T> + Sync,
) -> Result<T, Error> {
    let job = Job::new(source.variables(), options)?;
    let prober = Prober::new(&job, source);
    job.run(|| with_retries(&prober, &mut Dice::new(job.seed), |attempt, dice| work(&prober, attempt, dice)))
}
