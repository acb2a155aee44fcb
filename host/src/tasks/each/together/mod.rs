//! Many outputs in few variables, side by side. Each probe serves them all.
//!
//! Their denominators are made of a few irreducibles, which are lifted from a few outputs. One line shows the exponent
//! of each in every output. What is left are polynomials, which are interpolated and then factored from their terms.

mod denominators;
mod line;
mod numerators;
mod primes;
mod products;
mod rests;
mod stage;

use std::ops::Range;

use self::line::Line;
use self::products::Products;
use self::rests::Rests;
use super::in_turn::MANY_VARIABLES;
use crate::blackbox::BlackBox;
use crate::error::Attempt;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::sample::outputs::ListProber;
use crate::tasks::product::Product;
use crate::tasks::retry::ATTEMPTS;

/// For fewer outputs that are not zero, lifting each is as fast.
const MIN_OUTPUTS: usize = 8;

/// The verified factors of the `wanted` outputs, unless lifting them in turn promises more.
pub(super) fn factor(
    job: &Job,
    source: &dyn BlackBox,
    wanted: Range<usize>,
    verifier: &Dice,
) -> Attempt<Option<Vec<Product>>> {
    if !applies(job) || wanted.len() < MIN_OUTPUTS {
        return Ok(None);
    }
    let prober = ListProber::new(job, source);
    let dice = &mut Dice::new(job.seed).stream(1);
    let wanted = Vec::from_iter(wanted);
    let Some(line) = Line::probe(&prober, &wanted, MIN_OUTPUTS, dice)? else { return Ok(None) };
    if job.variables.len() >= MANY_VARIABLES && line.has_short_multiple() {
        return Ok(None);
    }
    let known = denominators::find(&prober, &line, &mut dice.fork())?;
    let rests = Rests::new(&prober, line, known)?;
    let Some(numerators) = numerators::interpolate(&rests, dice)? else { return Ok(None) };
    job.meter.note_method("joint interpolation");
    let products = Products::new(rests, numerators, dice)?;
    products.verified(&prober, &wanted, dice, &mut verifier.stream(ATTEMPTS)).map(Some)
}

fn applies(job: &Job) -> bool {
    let is_automatic = job.options.method == Method::Auto && job.order.is_empty() && job.partial_in().is_none();
    job.levers.lists && is_automatic && job.variables.len() <= stage::MAX_VARIABLES
}
