//! The terms of all rests, by Zippel's interpolation: one variable after another, with the later ones at α.

use std::cmp::Reverse;

use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::primes::{over_the_integers, powers_of, prime_size};
use super::rests::Rests;
use super::stage::{Levels, MAX_VARIABLES, Stage, Term};
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::sample::axes::Axes;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::image::{self, Evidence};
use crate::sample::outputs::shared_probes;
use crate::sample::prober::Prober;

/// A rest that grows beyond so many terms is tested for being a product of far smaller factors.
const MANY_TERMS: usize = 1 << 12;
/// A round of so many probes leaves few lanes, or workers, idle.
const ROUND_PROBES: usize = 4 * WIDTH;
/// The bits of the coordinates in that test.
const ALPHA_BITS: u32 = 12;

struct Zippel<'a> {
    rests: &'a Rests<'a>,
    ring: Ring,
    alpha: Vec<Residue>,
    beta: Vec<Residue>,
}

/// A multiple of each rest, unless the largest is a product that is better lifted.
pub(super) fn interpolate(rests: &Rests, dice: &mut Dice) -> Attempt<Option<Vec<Polynomial>>> {
    let job = rests.prober.job;
    job.meter.enter(Phase::Race);
    let field = dice.prime_of(prime_size(rests.prober), &job.meter);
    let [alpha, beta] = [(); 2].map(|()| dice.point(&field, job.variables.len()));
    let zippel = Zippel { rests, ring: Ring::new(field), alpha, beta };
    let mut polynomials = zippel.at_alpha()?;
    let mut is_tested = false;
    for variable in 0..job.variables.len() {
        let largest = (0..polynomials.len()).max_by_key(|&rest| polynomials[rest].len()).unwrap_or(0);
        if polynomials[largest].len() > MANY_TERMS && !std::mem::replace(&mut is_tested, true) {
            if is_product(rests, largest, &mut dice.fork())? {
                return Ok(None);
            }
            job.meter.enter(Phase::Race);
        }
        polynomials = zippel.add_variable(polynomials, variable, dice)?;
    }
    over_the_integers(rests, &field, polynomials, dice).map(Some)
}

impl Zippel<'_> {
    fn field(&self) -> &Field {
        self.ring.field()
    }

    /// Each rest as one constant term.
    fn at_alpha(&self) -> Attempt<Vec<Vec<Term>>> {
        let wanted: Vec<_> = (0..self.rests.rests.len()).map(|rest| (rest, 1)).collect();
        let samples = self.rests.sample(self.field(), vec![vec![self.alpha.clone()]], &wanted)?;
        let constant = |rest| {
            let coefficient = samples.of(rest, 0, 1)[0];
            ensure(!coefficient.is_zero(), Unlucky::LostSupport)?;
            Ok(vec![Term { exponents: [0; MAX_VARIABLES], coefficient, node: self.field().one() }])
        };
        (0..wanted.len()).map(constant).collect()
    }

    fn add_variable(&self, polynomials: Vec<Vec<Term>>, variable: usize, dice: &mut Dice) -> Attempt<Vec<Vec<Term>>> {
        let (job, field) = (self.rests.prober.job, self.field());
        let degrees = || self.rests.rests.iter().map(|rest| rest.degree);
        let degree = degrees().max().unwrap_or(0);
        let levels = Levels::new(field, self.alpha[variable], dice.residue(field), degree)?;
        job.meter.begin_step(Some(&job.variables[variable]), polynomials.iter().map(Vec::len).sum(), degree);
        let mut stages: Vec<_> = polynomials
            .into_par_iter()
            .zip(Vec::from_iter(degrees()))
            .map(|(terms, degree)| Stage::new(terms, degree))
            .collect();
        let mut done = 0;
        loop {
            let mut open: Vec<_> = stages.iter_mut().enumerate().filter(|(_, stage)| stage.open() > 0).collect();
            open.sort_by_key(|(_, stage)| Reverse(stage.open()));
            let wanted: Vec<_> = open.iter().map(|(rest, stage)| (*rest, stage.open())).collect();
            let Some(&(_, count)) = wanted.first() else { break };
            let next = done + 1..(done + levels_at_once(count, done)).min(degree) + 1;
            let runs = levels.nodes[next.clone()].iter().map(|&y| self.points(variable, y, count)).collect();
            let samples = self.rests.sample(field, runs, &wanted)?;
            open.into_par_iter().enumerate().try_for_each(|(position, (_, stage))| -> Attempt<()> {
                for (run, level) in next.clone().enumerate() {
                    if stage.open() > 0 {
                        stage.advance(&self.ring, &levels, level, samples.of(position, run, stage.open()))?;
                    }
                }
                Ok(job.options.cancel.check()?)
            })?;
            job.meter.count_images(next.len());
            done += next.len();
        }
        Ok(stages.into_par_iter().map(|stage| stage.finish(field, variable, self.beta[variable])).collect())
    }

    /// The first points of a level.
    fn points(&self, variable: usize, y: Residue, count: usize) -> Vec<Vec<Residue>> {
        let earlier = powers_of(self.field(), &self.beta[..variable], count);
        earlier.into_iter().map(|earlier| [&earlier[..], &[y], &self.alpha[variable + 1..]].concat()).collect()
    }
}

/// Short levels are probed ahead: to fill a block, and once terms have proved long, to fill several.
fn levels_at_once(count: usize, done: usize) -> usize {
    let most = (WIDTH / count).max(done.min(ROUND_PROBES.div_ceil(count))).max(1);
    let percent_filled = |levels: &usize| 100 * levels * count / (levels * count).next_multiple_of(WIDTH);
    (1..=most).max_by_key(percent_filled).unwrap_or(1)
}

/// Whether no factor of a rest has more than half of its highest degree in one variable.
fn is_product(rests: &Rests, rest: usize, dice: &mut Dice) -> Attempt<bool> {
    let job = rests.prober.job;
    let output = &rests.outputs[rests.rests[rest].output];
    let shared = shared_probes(job, rests.prober.source);
    let source = shared.output(output.index);
    let prober = Prober::for_output(job, &source, output.index, &shared.uncounted);
    let power = |&(position, exponent): &(usize, i64)| Power { base: rests.known[position].clone(), exponent };
    let factors: Vec<_> = output.known.iter().map(power).collect();
    let mut axes = Axes::discover(&prober, dice)?;
    for factor in &factors {
        axes.remove(&mut factor.base.clone().into())?;
    }
    let [degrees, _] = axes.degrees(false).map(|side| side.highest);
    let main = (0..degrees.len()).max_by_key(|&variable| degrees[variable]).unwrap_or(0);
    let given = Given { factors: &factors, numerator_degrees: None };
    let cofactor = Cofactor { job, input: InputPolynomial::Probes(&prober), given, known: &[], degrees: &degrees };
    let alpha = dice.alpha(degrees.len(), ALPHA_BITS)?;
    let images = image::factor_at(&cofactor, &alpha, main, Evidence::Confirmed, dice)?;
    Ok(images.iter().all(|image| 2 * (image.coefficients.len() - 1) <= degrees[main] as usize))
}
