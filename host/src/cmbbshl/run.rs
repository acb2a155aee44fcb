//! Running a search from its start, or from a checkpoint, through any bad luck.

use super::records;
use super::search::{Problem, Search};
use crate::error::{Attempt, Failure, Unlucky};
use crate::job::dice::Dice;
use crate::sample::cofactor::InputPolynomial;
use crate::sample::degrees::Degrees;

/// How many unlucky choices one level survives.
const SETBACKS: u32 = 6;

impl Search {
    /// The search as the job's checkpoint has it.
    pub fn resume(problem: &Problem) -> Attempt<Option<Self>> {
        let Some((store, key)) = problem.job.store.zip(problem.key()?) else { return Ok(None) };
        let search = store.search(key).and_then(|chunks| records::decode(&chunks, problem.job.variables.len()));
        Ok(search.map(|search| Self { key: Some(key), ..search }))
    }

    /// The same, or else a new one.
    pub fn resume_or_start(problem: &Problem, degrees: Degrees, dice: Dice) -> Attempt<Self> {
        match Self::resume(problem)? {
            Some(search) => Ok(search),
            None => Ok(Self { key: problem.key()?, ..Self::new(degrees, problem.attempt, dice) }),
        }
    }

    /// Advances until it `is_finished`. A level that meets bad luck starts over.
    pub fn run(&mut self, problem: &Problem, is_finished: impl Fn(&Self) -> bool) -> Attempt<()> {
        let job = problem.job;
        while !is_finished(self) {
            job.tick()?;
            if let InputPolynomial::Probes(prober) = problem.input {
                prober.share(&mut self.dice, [self.attempt, self.setbacks]);
            }
            match self.advance(problem) {
                Err(Failure::Unlucky(cause)) if cause != Unlucky::Mismatch && self.setbacks < SETBACKS => {
                    job.meter.note_retry(cause);
                    self.level = None;
                    self.setbacks += 1;
                }
                outcome => outcome?,
            }
            if let Some((store, key)) = job.store.zip(self.key) {
                store.save_search(key, records::encode(self, store.search(key).unwrap_or_default()));
            }
        }
        Ok(())
    }
}
