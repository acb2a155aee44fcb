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
    pub fn of_box(prober: &Prober, attempt: u32, dice: Dice) -> Attempt<Vec<Factor>> {
        let (job, main) = (prober.job, main_variable(prober.job));
        job.meter.note_method("cmbbshl");
        let order = if job.order.is_empty() { main.as_slice() } else { &job.order };
        let is_finished = |search: &Self| match main {
            Some(main) => search.remaining[main] == 0,
            None => search.remaining.iter().all(|&degree| degree == 0),
        };
        let degrees = |dice: &mut Dice| Degrees::discover(prober, dice);
        Ok(Self::run(job, Origin::Probes(prober), order, attempt, dice, degrees, is_finished)?.known)
    }

    /// Starts or resumes a search, and advances it until it `is_finished`. Each level takes the
    /// first variable of `order` that is left, or another.
    pub fn run(
        job: &Job,
        origin: Origin,
        order: &[usize],
        attempt: u32,
        mut dice: Dice,
        degrees: impl FnOnce(&mut Dice) -> Attempt<Degrees>,
        is_finished: impl Fn(&Self) -> bool,
    ) -> Attempt<Self> {
        let recording =
            job.recorder.map(|recorder| Attempt::Ok((recorder, origin.key(recorder, attempt)?))).transpose()?;
        let mut search = match recording.and_then(|(recorder, key)| recorder.resume(key)) {
            Some(search) => search,
            None => Self::new(degrees(&mut dice)?, attempt, dice),
        };
        while !is_finished(&search) {
            job.tick()?;
            match search.advance(job, origin, order) {
                Err(Failure::Unlucky(cause)) if cause != Unlucky::Mismatch && search.setbacks < SETBACKS => {
                    job.meter.note_retry(cause);
                    (search.level, search.setbacks) = (None, search.setbacks + 1);
                }
                outcome => outcome?,
            }
            if let Some((recorder, key)) = recording {
                recorder.store(key, &search);
            }
        }
        Ok(search)
    }

    /// A search that knows the variables which divide its polynomial.
    fn new(mut degrees: Degrees, attempt: u32, dice: Dice) -> Self {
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

    /// Takes one step.
    fn advance(&mut self, job: &Job, origin: Origin, order: &[usize]) -> Attempt<()> {
        let (subject, dice) = (Subject { job, origin, known: &self.known, degrees: &self.remaining }, &mut self.dice);
        match &mut self.level {
            None => {
                self.level = Some(Level::start(&subject, order, self.homogeneous, self.attempt + self.setbacks, dice)?)
            }
            Some(level) if !level.is_lifted() => level.lift_next_variable(&subject, dice)?,
            Some(level) => match recover::over_the_integers(level, &subject, dice)? {
                None => recover::add_prime(level, &subject, dice)?,
                Some(factors) => self.divide_out(factors)?,
            },
        }
        Ok(())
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
