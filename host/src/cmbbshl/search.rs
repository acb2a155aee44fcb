//! CMBBSHL's outline. Each *level* finds the factors that involve one main variable. What is left,
//! the content, is the box divided by the known factors, and its degrees follow by subtraction.

use super::level::Level;
use super::{recover, roots};
use crate::error::{Attempt, Unlucky};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::store::SearchKey;
use crate::poly::factor::Factor;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::degrees::Degrees;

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
    /// What the checkpoint knows it by.
    pub key: Option<SearchKey>,
}

/// What a search is about. It stays the same from step to step.
pub(crate) struct Problem<'a> {
    pub job: &'a Job<'a>,
    pub input: InputPolynomial<'a>,
    pub given: Given<'a>,
    /// Each level takes the first of these variables that is left, or another.
    pub order: &'a [usize],
    /// How often the whole job has failed.
    pub attempt: u32,
}

impl<'a> Problem<'a> {
    /// What is left of it in a search.
    pub fn cofactor(&self, known: &'a [Factor], degrees: &'a [u32]) -> Cofactor<'a> {
        Cofactor { job: self.job, input: self.input, given: self.given, known, degrees }
    }
}

impl Search {
    /// A search that knows the variables which divide its polynomial.
    pub(super) fn new(mut degrees: Degrees, attempt: u32, dice: Dice) -> Self {
        let known = degrees.remove_monomial();
        Self {
            remaining: degrees.highest,
            homogeneous: degrees.homogeneous,
            known,
            level: None,
            attempt,
            setbacks: 0,
            dice,
            key: None,
        }
    }

    /// Takes one step.
    pub(super) fn advance(&mut self, problem: &Problem) -> Attempt<()> {
        let order = problem.order;
        let cofactor = problem.cofactor(&self.known, &self.remaining);
        let dice = &mut self.dice;
        match &mut self.level {
            None => {
                self.level = Some(Level::start(&cofactor, order, self.homogeneous, self.attempt + self.setbacks, dice)?)
            }
            Some(level)
                if roots::applies(level, &cofactor)
                    && let Some(factors) = roots::attempt(level, &cofactor, dice)? =>
            {
                self.divide_out(factors)?
            }
            Some(level) if !level.is_lifted() => level.lift_next_variable(&cofactor, dice)?,
            Some(level) => match recover::over_the_integers(level, &cofactor, dice)? {
                None => recover::add_primes(level, &cofactor, dice)?,
                Some(factors) => self.divide_out(factors)?,
            },
        }
        Ok(())
    }

    pub(super) fn divide_out(&mut self, factors: Vec<Factor>) -> Attempt<()> {
        for factor in &factors {
            for (variable, degree) in factor.polynomial.monomials.bounds() {
                let left = self.remaining[variable].checked_sub(degree.saturating_mul(factor.multiplicity));
                self.remaining[variable] = left.ok_or(Unlucky::Mismatch)?;
            }
        }
        self.known.extend(factors);
        self.level = None;
        self.setbacks = 0;
        Ok(())
    }
}
