//! The order of the shortcuts, and what each leaves to the next.

use super::lattice::{ExponentLattice, Grain};
use super::lifting::TermLifter;
use super::narrow::Narrowing;
use super::series::{self, Finding};
use super::{content, irreducible};
use crate::cmbbshl::inherit::strays;
use crate::error::{Attempt, Error};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::poly::factor::Factor;
use crate::sample::degrees::Degrees;

/// The factors of a polynomial, in no order and perhaps repeated.
pub(crate) fn factor_terms(job: &Job, polynomial: Polynomial, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Factor>> {
    let mut work = ExpandedFactoring { job, attempt, dice, found: Vec::new() };
    let polynomial = work.remove_stored_factors(polynomial);
    // A change of exponents could spoil the monic variable.
    work.factor(polynomial, (job.options.method != Method::Mtshl).then_some(Grain::Coarse))?;
    Ok(work.found)
}

struct ExpandedFactoring<'a> {
    job: &'a Job<'a>,
    attempt: u32,
    dice: &'a mut Dice,
    found: Vec<Factor>,
}

impl ExpandedFactoring<'_> {
    fn factor(&mut self, mut polynomial: Polynomial, mut grain: Option<Grain>) -> Attempt<()> {
        let is_automatic = self.job.options.method == Method::Auto;
        let is_free = is_automatic && self.job.order.is_empty();
        while polynomial.len() > 0 {
            self.job.tick()?;
            self.job.meter.enter(Phase::Structure);
            let degrees;
            (polynomial, degrees) = self.remove_contents(polynomial)?;
            if polynomial.len() == 1 {
                break;
            }
            if let Some(grain) = grain.take()
                && let Some(lattice) = ExponentLattice::of(&polynomial, &degrees, grain)
            {
                return self.factor_on(&lattice, &polynomial, (grain == Grain::Coarse).then_some(Grain::Fine));
            }
            if is_automatic && irreducible::is_proven(self.job, &polynomial, self.dice)? {
                self.keep_whole(polynomial);
                break;
            }
            if is_free && let Some((narrowing, narrow)) = Narrowing::find(&polynomial) {
                return self.factor_narrowed(&narrowing, narrow);
            }
            if is_free && let Some(rest) = self.remove_small_factors(&polynomial)? {
                polynomial = rest;
                continue;
            }
            if is_automatic && irreducible::is_proven_by_degrees(self.job, &polynomial, self.dice)? {
                self.keep_whole(polynomial);
                break;
            }
            let main = self.lifter().main_variable(&polynomial)?;
            polynomial = self.lifter().run(&polynomial, degrees, main)?;
        }
        Ok(())
    }

    /// Divides by what an earlier run found by probes, where it did not have the terms.
    fn remove_stored_factors(&mut self, mut polynomial: Polynomial) -> Polynomial {
        let Some(store) = self.job.store.filter(|_| polynomial.len() > 1) else { return polynomial };
        for (key, stray) in strays(self.job).filter(|(key, _)| !key.is_expanded) {
            let factors = stray.known.into_iter().map(|factor| factor.polynomial);
            if let Some(rest) = self.divide_by(&polynomial, factors.filter(|factor| factor.len() > 1)) {
                store.note_used(key);
                polynomial = rest;
            }
        }
        polynomial
    }

    fn lifter(&mut self) -> TermLifter<'_> {
        TermLifter { job: self.job, attempt: self.attempt, dice: self.dice, found: &mut self.found }
    }

    fn keep_whole(&mut self, polynomial: Polynomial) {
        self.job.meter.note_method("irreducibility test");
        self.found.push(Factor { polynomial, multiplicity: 1 });
    }

    /// The factors of another polynomial, which are not kept.
    fn factors_of(&mut self, polynomial: Polynomial, grain: Option<Grain>) -> Attempt<Vec<Factor>> {
        let before = self.found.len();
        self.factor(polynomial, grain)?;
        Ok(self.found.split_off(before))
    }

    /// Finds factors by a method that is cheaper than lifting, and returns the rest, unless it finds none.
    fn remove_small_factors(&mut self, polynomial: &Polynomial) -> Attempt<Option<Polynomial>> {
        // Where there has been one factor, another is likely enough to repay more curves.
        let curves = if self.found.is_empty() { 1 } else { content::CURVES };
        let mut tries = (0..curves).map(|_| content::promising_coefficient(self.job, polynomial, self.dice));
        if let Some(coefficient) = tries.find_map(Result::transpose).transpose()? {
            let candidates = self.factors_of(coefficient, Some(Grain::Coarse))?;
            if let Some(rest) = self.divide_by(polynomial, candidates.into_iter().map(|factor| factor.polynomial)) {
                self.job.meter.note_method("content");
                return Ok(Some(rest));
            }
        }
        let Some(main) = series::main_variable(polynomial) else { return Ok(None) };
        self.job.meter.enter(Phase::Univariate);
        let candidates = match series::find(self.job, polynomial, main, self.dice)? {
            Finding::One => vec![polynomial.clone()],
            Finding::Candidates(candidates) => candidates,
        };
        let mut irreducibles = Vec::new();
        for candidate in candidates {
            if irreducible::is_primitive(self.job, &candidate, main, self.dice)? {
                irreducibles.push(candidate);
            }
        }
        Ok(self.divide_by(polynomial, irreducibles).inspect(|_| self.job.meter.note_method("series")))
    }

    /// Divides by each irreducible candidate as often as possible. It returns the rest, unless none divides.
    fn divide_by(
        &mut self,
        polynomial: &Polynomial,
        candidates: impl IntoIterator<Item = Polynomial>,
    ) -> Option<Polynomial> {
        let mut rest = None;
        for candidate in candidates {
            while let Some(quotient) = rest.as_ref().unwrap_or(polynomial).exact_quotient(&candidate) {
                rest = Some(quotient);
                self.found.push(Factor { polynomial: candidate.clone(), multiplicity: 1 });
            }
        }
        rest
    }

    fn factor_narrowed(&mut self, narrowing: &Narrowing, narrow: Polynomial) -> Attempt<()> {
        for Factor { polynomial, multiplicity } in self.factors_of(narrow, None)? {
            self.found
                .push(Factor { polynomial: narrowing.restore(&polynomial, self.job.variables.len()), multiplicity });
        }
        Ok(())
    }

    /// Takes out the integer and the variables that divide a nonzero polynomial.
    fn remove_contents(&mut self, mut polynomial: Polynomial) -> Attempt<(Polynomial, Degrees)> {
        let len = self.job.variables.len();
        let limit = self.job.options.max_degree;
        let mut degrees = Degrees::of(&polynomial, len);
        if degrees.lowest.iter().any(|&power| power > 0) {
            polynomial = polynomial.map_exponents(len, |exponents| {
                exponents.iter_mut().zip(&degrees.lowest).for_each(|(e, lowest)| *e -= lowest)
            });
            self.found.extend(degrees.remove_monomial());
        }
        if let Some((variable, degree)) = polynomial.monomials.bounds().find(|&(_, degree)| degree > limit) {
            let name = &self.job.variables[variable];
            return Err(Error::Limit(format!("the degree in {name} is {degree}, but --max-degree is {limit}")).into());
        }
        Ok((polynomial.normalized(), degrees))
    }

    /// Factors in smaller exponents. Back in the old ones, a factor may split further.
    fn factor_on(&mut self, lattice: &ExponentLattice, polynomial: &Polynomial, next: Option<Grain>) -> Attempt<()> {
        for Factor { polynomial, multiplicity } in self.factors_of(lattice.compress(polynomial), None)? {
            let restored = lattice.restore(&polynomial);
            let first = self.found.len();
            if lattice.keeps_irreducibility() {
                self.found.push(Factor { polynomial: restored.normalized(), multiplicity: 1 });
            } else {
                self.factor(restored, next)?;
            }
            for factor in self.found[first..].iter_mut() {
                factor.multiplicity *= multiplicity;
            }
        }
        Ok(())
    }
}
