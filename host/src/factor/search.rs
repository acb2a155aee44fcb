//! CMBBSHL's outline. Each *level* finds the factors that involve one main variable. What is left,
//! the content, is the box divided by the known factors, and its degrees follow by subtraction.

use super::degrees::Degrees;
use super::level::Level;
use super::quotient::{Origin, Subject};
use super::{main_variable, recover};
use crate::Factor;
use crate::error::{Attempt, Failure, Unlucky};
use crate::job::{Dice, Job, Prober};

/// How many unlucky choices one level survives.
const SETBACKS: u32 = 6;

/// A search between two of its steps. It is plain data.
pub(crate) struct Search {
    /// The degrees of what is left.
    pub remaining: Vec<u32>,
    pub homogeneous: bool,
    pub known: Vec<Factor>,
    pub level: Option<Level>,
    /// Failures of the whole job, and of this level. Each widens the range of α.
    pub attempt: u32,
    pub setbacks: u32,
    pub dice: Dice,
}

impl Search {
    /// The factors of a nonzero box.
    pub fn of_box(prober: &Prober, attempt: u32, mut dice: Dice) -> Attempt<Vec<Factor>> {
        let job = prober.job;
        job.meter.note_method("cmbbshl");
        let mut search = Self::new(Degrees::discover(prober, &mut dice)?, attempt, dice);
        let main = main_variable(job);
        let order = if job.order.is_empty() { main.as_slice() } else { &job.order };
        while main.map_or_else(|| search.remaining.iter().any(|&degree| degree > 0), |main| search.remaining[main] > 0)
        {
            search.finish_level(job, Origin::Probes(prober), order)?;
        }
        Ok(search.known)
    }

    /// A search that knows the variables which divide its polynomial.
    pub fn new(mut degrees: Degrees, attempt: u32, dice: Dice) -> Self {
        let known = degrees.remove_monomial();
        Self {
            remaining: degrees.highest,
            homogeneous: degrees.homogeneous,
            known,
            level: None,
            attempt,
            setbacks: 0,
            dice,
        }
    }

    /// Finds the factors that involve the first variable of `order` that is left, or another.
    pub fn finish_level(&mut self, job: &Job, origin: Origin, order: &[usize]) -> Attempt<()> {
        loop {
            job.tick()?;
            match self.advance(job, origin, order) {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(Failure::Unlucky(cause)) if cause != Unlucky::Mismatch && self.setbacks < SETBACKS => {
                    job.meter.note_retry(cause);
                    (self.level, self.setbacks) = (None, self.setbacks + 1);
                }
                Err(failure) => return Err(failure),
            }
        }
    }

    /// Takes one step, and says whether it finished the level.
    fn advance(&mut self, job: &Job, origin: Origin, order: &[usize]) -> Attempt<bool> {
        let (subject, dice) = (Subject { job, origin, known: &self.known, degrees: &self.remaining }, &mut self.dice);
        match &mut self.level {
            None => {
                self.level = Some(Level::start(&subject, order, self.homogeneous, self.attempt + self.setbacks, dice)?)
            }
            Some(level) if !level.is_lifted() => level.lift_next_variable(&subject, dice)?,
            Some(level) => match recover::over_the_integers(level, &subject, dice)? {
                None => recover::add_prime(level, &subject, dice)?,
                Some(factors) => return self.divide_out(factors).map(|()| true),
            },
        }
        Ok(false)
    }

    fn divide_out(&mut self, factors: Vec<Factor>) -> Attempt<()> {
        for factor in &factors {
            for (variable, degree) in factor.polynomial.monomials.bounds() {
                let left = self.remaining[variable].checked_sub(degree.saturating_mul(factor.multiplicity));
                self.remaining[variable] = left.ok_or(Unlucky::Mismatch)?;
            }
        }
        self.known.extend(factors);
        (self.level, self.setbacks) = (None, 0);
        Ok(())
    }
}
