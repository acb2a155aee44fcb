//! The factors of a box over a number field: piece by piece, and level by level.

use std::sync::Arc;

use super::factor::{AlgebraicFactor, AlgebraicPower};
use super::level::Level;
use super::rest::Rest;
use crate::error::{Attempt, Failure, Unlucky};
use crate::field::NumberField;
use crate::formula::Formula;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::sample::prober::Prober;
use crate::tasks::pieces::find_factors;

/// How many unlucky choices one level survives.
const SETBACKS: u32 = 6;

pub(super) struct Search<'a> {
    pub numbers: &'a Arc<NumberField>,
    /// How often the whole job has failed.
    pub attempt: u32,
    /// They draw only embeddings.
    pub dice: &'a mut Dice,
}

impl Search<'_> {
    /// The factors, in no order and perhaps repeated. Zero has none.
    pub fn factors(&mut self, prober: &Prober) -> Attempt<Vec<AlgebraicPower>> {
        let job = prober.job;
        job.meter.enter(Phase::Structure);
        let field = self.dice.prime(&job.meter);
        if prober.probe_one(&field, &self.dice.location(&field, prober.variables()))?.is_zero() {
            return Ok(Vec::new());
        }
        let Some(formula) = prober.formula() else { return self.of_piece(prober, None) };
        let mut factors = Vec::new();
        let ordinary = prober.variables() - self.numbers.constants.len();
        for (piece, power) in
            formula.pieces()?.into_iter().filter(|(piece, _)| piece.occurring()[..ordinary].contains(&true))
        {
            let terms = (job.options.method != Method::Cmbbshl)
                .then(|| piece.expanded().or_else(|| piece.multiplied_out()))
                .flatten();
            let terms = terms.filter(|terms| terms.monomials.bounds().any(|(variable, _)| variable < ordinary));
            let own = self.of_piece(&Prober::new(job, &piece), terms.as_ref())?;
            factors.extend(own.into_iter().map(|(factor, exponent)| (factor, exponent.saturating_mul(power))));
        }
        Ok(factors)
    }

    /// Over the complex numbers, a piece is first factored over Q, unless that would lift a product of conjugates.
    fn of_piece(&mut self, prober: &Prober, terms: Option<&Polynomial>) -> Attempt<Vec<AlgebraicPower>> {
        let job = prober.job;
        let is_over_q = self.numbers.generators.is_empty();
        if (terms.is_none() || !is_over_q)
            && let Some(factors) = self.by_levels(prober, terms)?
        {
            return Ok(factors);
        }
        let mut factors = Vec::new();
        for power in find_factors(prober, self.attempt, self.dice)? {
            let formula = Formula::of_powers(job.variables, 1.into(), [(&power.base, 1)])?;
            let parts = self.by_levels(&Prober::new(job, &formula), Some(&power.base))?;
            let parts = parts.unwrap_or_else(|| vec![(AlgebraicFactor::rational(power.base, 1), 1)]);
            factors.extend(parts.into_iter().map(|(factor, _)| (factor, power.exponent)));
        }
        Ok(factors)
    }

    /// There are none if the field is Q, and no factor of the first level splits.
    fn by_levels(&mut self, prober: &Prober, terms: Option<&Polynomial>) -> Attempt<Option<Vec<AlgebraicPower>>> {
        let job = prober.job;
        let mut rest = Rest::new(prober, self.numbers, terms, self.dice)?;
        let mut is_needed = !self.numbers.generators.is_empty();
        let mut setbacks = 0;
        while rest.side().is_some() {
            let factors = Level::start(&rest, self.attempt + setbacks, self.dice).and_then(|mut level| {
                is_needed |= job.options.absolute && level.count_parts(self.dice)?;
                is_needed.then(|| level.factors(self.dice)).transpose()
            });
            match factors {
                Err(Failure::Unlucky(cause)) if cause != Unlucky::Mismatch && setbacks < SETBACKS => {
                    job.meter.note_retry(cause);
                    setbacks += 1;
                }
                factors => {
                    let Some(factors) = factors? else { return Ok(None) };
                    rest.divide_out(factors)?;
                    setbacks = 0;
                }
            }
        }
        Ok(Some(rest.known))
    }
}
