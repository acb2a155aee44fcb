//! Running a search from its start, or from a checkpoint, through any bad luck.

use super::search::{Problem, Search};
use super::{inherit, records};
use crate::error::{Attempt, Failure, Unlucky};
use crate::job::dice::Dice;
use crate::job::store::{SearchKey, Store};
use crate::poly::factor::Factor;
use crate::sample::cofactor::InputPolynomial;
use crate::sample::degrees::Degrees;

/// How many unlucky choices one level survives.
const SETBACKS: u32 = 6;

impl Search {
    /// The search as the job's checkpoint has it.
    pub fn resume(problem: &Problem) -> Attempt<Option<Self>> {
        let Some(store) = problem.job.store_of_searches() else { return Ok(None) };
        Ok(Self::stored(problem, store, problem.input.keys(problem.given, store, problem.attempt)?))
    }

    /// The same, or else a new one that has all the stored work that fits it.
    pub fn resume_or_start(problem: &Problem, degrees: Degrees, dice: Dice) -> Attempt<Self> {
        let new = Self::new(degrees, problem.attempt, dice);
        let Some(store) = problem.job.store_of_searches() else { return Ok(new) };
        let keys = problem.input.keys(problem.given, store, problem.attempt)?;
        if let Some(search) = Self::stored(problem, store, keys) {
            return Ok(search);
        }
        let mut search = Self { key: Some(keys[0]), ..new };
        if inherit::from_strays(&mut search, problem, store)? {
            search.save(store);
        }
        Ok(search)
    }

    fn stored(problem: &Problem, store: &dyn Store, keys: [SearchKey; 2]) -> Option<Self> {
        let (key, chunks) = keys.into_iter().find_map(|key| Some((key, store.search(key)?)))?;
        Some(Self { key: Some(key), ..records::decode(&chunks, problem.job.variables.len())? })
    }

    fn save(&self, store: &dyn Store) {
        if let Some(key) = self.key {
            store.save_search(key, records::encode(self, store.search(key).unwrap_or_default()));
        }
    }

    /// Takes factors that were found in another way in place of its level.
    pub fn end_level_with(&mut self, problem: &Problem, factors: Vec<Factor>) -> Attempt<()> {
        self.divide_out(factors)?;
        problem.job.store_of_searches().inspect(|store| self.save(*store));
        Ok(())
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
            if let Some(store) = problem.job.store_of_searches() {
                self.save(store);
            }
        }
        Ok(())
    }
}
