//! Running a search from its start, or from a checkpoint, through any bad luck.

use super::records;
use super::search::{Problem, Search};
use crate::error::{Attempt, Failure, Unlucky};
use crate::job::dice::Dice;
use crate::poly::factor::Factor;
use crate::sample::cofactor::{Given, InputPolynomial};
use crate::sample::degrees::Degrees;
use crate::sample::prober::Prober;

/// How many unlucky choices one level survives.
const SETBACKS: u32 = 6;

/// The factors of a nonzero box.
pub(crate) fn factor_box(prober: &Prober, attempt: u32, dice: Dice) -> Attempt<Vec<Factor>> {
    let job = prober.job;
    job.meter.note_method("cmbbshl");
    let main = job.partial_in();
    let order = if job.order.is_empty() { main.as_slice() } else { &job.order };
    let problem = Problem { job, input: InputPolynomial::Probes(prober), given: Given::default(), order, attempt };
    let mut search = Search::resume_or_start(&problem, dice, |dice| Degrees::discover(prober, dice))?;
    search.run(&problem, |search| match main {
        Some(main) => search.remaining[main] == 0,
        None => search.remaining.iter().all(|&degree| degree == 0),
    })?;
    Ok(search.known)
}

impl Search {
    /// The search as the job's checkpoint has it, or else a new one.
    pub fn resume_or_start(
        problem: &Problem,
        mut dice: Dice,
        degrees: impl FnOnce(&mut Dice) -> Attempt<Degrees>,
    ) -> Attempt<Self> {
        let Problem { job, input, given, attempt, .. } = *problem;
        let key = job.store.map(|store| input.key(given, store, attempt)).transpose()?;
        let chunks = job.store.zip(key).and_then(|(store, key)| store.search(key));
        let search = match chunks.and_then(|chunks| records::decode(&chunks, job.variables.len())) {
            Some(search) => search,
            None => Self::new(degrees(&mut dice)?, attempt, dice),
        };
        Ok(Self { key, ..search })
    }

    /// Advances until it `is_finished`. A level that meets bad luck starts over.
    pub fn run(&mut self, problem: &Problem, is_finished: impl Fn(&Self) -> bool) -> Attempt<()> {
        let job = problem.job;
        while !is_finished(self) {
            job.tick()?;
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
