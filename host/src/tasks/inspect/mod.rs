//! Other questions about a box, answered with the parts of the factorizer.

mod denominator;
pub(crate) mod factor_box;
pub(crate) mod gradient;
#[cfg(feature = "command")]
pub(crate) mod outline;
#[cfg(all(feature = "command", feature = "wasm"))]
pub(crate) mod outputs;
pub(crate) mod profile;

use super::factor::refuse_several_outputs;
use super::retry::with_retries;
use crate::blackbox::BlackBox;
use crate::error::{Attempt, Error};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::prober::Prober;

/// Runs `work` as a job of its own, with retries.
fn run<T: Send>(
    source: &dyn BlackBox,
    options: &Options,
    work: impl Fn(&Prober, u32, &mut Dice) -> Attempt<T> + Sync,
) -> Result<T, Error> {
    refuse_several_outputs(source)?;
    if super::algebraic::applies(source.variables(), options) {
        return Err(Error::Input(
            "this question is answered only over the rationals, and the job has algebraic numbers".into(),
        ));
    }
    let job = Job::new(source.variables(), options)?;
    let prober = Prober::new(&job, source);
    job.run(|| with_retries(&prober, &mut Dice::new(job.seed), |attempt, dice| work(&prober, attempt, dice)))
}
