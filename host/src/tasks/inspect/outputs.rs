//! The degrees of each output of a box, with the checks of [`profile`](super::profile::profile).

use super::profile::check_across_primes;
use crate::blackbox::outputs::WeightedSum;
use crate::blackbox::{BlackBox, output_count};
use crate::error::Error;
use crate::job::dice::Dice;
use crate::job::options::Options;
use crate::sample::axes::Axes;
use crate::sample::diagnosis;
use crate::sample::outputs::shared_probes;
use crate::sample::prober::Prober;
use crate::tasks::retry::with_retries;

/// For each output that is not zero, the degrees of its numerator and of its denominator in each variable.
pub(crate) fn degrees_of_outputs(
    source: &dyn BlackBox,
    options: &Options,
) -> Result<Vec<Option<[Vec<u32>; 2]>>, Error> {
    super::run(&WeightedSum(source), options, |whole, _, dice| {
        diagnosis::check_repeatable(whole, dice)?;
        let shared = shared_probes(whole.job, source);
        let degrees = |index| {
            let output = shared.output(index);
            let prober = Prober::for_output(whole.job, &output, index, &shared.uncounted);
            let found = with_retries(&prober, &mut Dice::new(whole.job.seed), |attempt, dice| {
                prober.share(dice, [attempt, 0]);
                if prober.is_zero(dice)? {
                    return Ok(None);
                }
                let degrees = Axes::discover(&prober, dice)?.degrees(false).map(|side| side.highest);
                dice.align("across primes");
                check_across_primes(&prober, degrees.iter().flatten().sum::<u32>() as usize, dice)?;
                Ok(Some(degrees))
            });
            found.map_err(|error| error.about(source.outputs().get(index)))
        };
        Ok((0..output_count(source)).map(degrees).collect::<Result<_, _>>()?)
    })
}
