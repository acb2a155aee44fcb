//! Candidates by a chain of resultants, which eliminates one unknown at a time.
//!
//! An equation is kept as the set of its irreducible factors, of which one vanishes at every root. A factor that must
//! not vanish is dropped, and one without unknowns is set aside as a candidate. Once an equation has no factor left,
//! every root lies on a candidate.

use super::fibres::Fibres;
use crate::error::{Error, Failure};
use crate::formula::Formula;
use crate::formula::polynomial_system::PolynomialSystem;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::tasks::product::verified_fraction;

/// The chain gives up after so many resultants and splits.
const MAX_STEPS: usize = 1024;

type Equation = Vec<Polynomial>;

pub(super) struct Chain<'a> {
    job: &'a Job<'a>,
    system: &'a PolynomialSystem,
    nonzero: Vec<Polynomial>,
    pub candidates: Vec<Polynomial>,
    /// The worst of its factorizations.
    pub log2_error_bound: i32,
    steps: usize,
    dice: Dice,
}

impl<'a> Chain<'a> {
    pub fn new(job: &'a Job<'a>, system: &'a PolynomialSystem, dice: Dice) -> Result<Self, Error> {
        let mut chain = Self {
            job,
            system,
            nonzero: Vec::new(),
            candidates: Vec::new(),
            log2_error_bound: i32::MIN,
            steps: 0,
            dice,
        };
        for value in &system.nonzero {
            let factors = chain.factors(&system.formula(value))?;
            chain.nonzero.extend(factors.unwrap_or_default());
        }
        Ok(chain)
    }

    /// Finds candidates for all roots at which these variables are zero, and says whether it could.
    pub fn cover(&mut self, zeros: &[usize]) -> Result<bool, Error> {
        let mut equations = Vec::new();
        for terms in &self.system.equations {
            let factors = self.factors(&self.system.formula(terms))?;
            equations.extend(factors.map(|factors| self.sift(factors)));
        }
        equations.extend(zeros.iter().map(|&variable| self.sift(vec![Polynomial::variable(variable)])));
        self.eliminate(equations)
    }

    fn eliminate(&mut self, mut equations: Vec<Equation>) -> Result<bool, Error> {
        while !equations.iter().any(Vec::is_empty) {
            if let Some(shared) = shared_factor(&equations) {
                return self.split(equations, &shared);
            }
            let Some((variable, position)) = self.pivot(&equations) else { return Ok(false) };
            let pivot = equations.swap_remove(position);
            let (mut others, without): (Vec<_>, Vec<_>) =
                equations.into_iter().partition(|equation| degree(equation, variable) > 0);
            others.sort_by_key(|equation| (degree(equation, variable), terms(equation)));
            equations = without;
            for other in others {
                let Some(resultant) = self.resultant(&pivot, &other, variable)? else { return Ok(false) };
                if resultant.is_empty() {
                    return Ok(true);
                }
                equations.push(resultant);
            }
        }
        Ok(true)
    }

    /// Two equations with a common factor have the resultant zero. So that either vanishes, or is taken out of all.
    /// Mostly it comes from roots at infinity, and vanishes at no finite one.
    fn split(&mut self, equations: Vec<Equation>, shared: &Polynomial) -> Result<bool, Error> {
        self.steps += 1;
        let others = equations.iter().filter(|equation| !equation.contains(shared)).cloned();
        let has_no_root =
            Fibres::new(self.system, &[shared.into()], &self.system.nonzero).miss_a_line(self.job, &mut self.dice);
        let has_no_root = has_no_root.map_err(Failure::into_error)?;
        if self.steps > MAX_STEPS || !has_no_root && !self.eliminate(others.chain([vec![shared.clone()]]).collect())? {
            return Ok(false);
        }
        let without = |equation: Equation| equation.into_iter().filter(|factor| factor != shared).collect();
        self.eliminate(equations.into_iter().map(without).collect())
    }

    /// The unknown and the equation whose resultants with the others promise to be the smallest.
    fn pivot(&self, equations: &[Equation]) -> Option<(usize, usize)> {
        let choice = |variable: usize| {
            let having = || (0..equations.len()).filter(|&position| degree(&equations[position], variable) > 0);
            let pivot = having()
                .min_by_key(|&position| (degree(&equations[position], variable), terms(&equations[position])))?;
            let [own, own_total] = [degree(&equations[pivot], variable), total_degree(&equations[pivot])];
            let bound = |other: &Equation| own * total_degree(other) + degree(other, variable) * (own_total - own);
            let cost: u64 =
                having().filter(|&position| position != pivot).map(|position| bound(&equations[position])).sum();
            Some((cost, variable, pivot))
        };
        let (_, variable, pivot) = (self.system.parameters..self.system.variables.len()).filter_map(choice).min()?;
        Some((variable, pivot))
    }

    /// The factors of the resultant of two equations that share none, unless the chain has grown too long.
    fn resultant(&mut self, f: &Equation, g: &Equation, variable: usize) -> Result<Option<Equation>, Error> {
        let has_variable = |factor: &&Polynomial| factor.degree(variable) > 0;
        let mut factors: Vec<_> = f.iter().chain(g).filter(|factor| !has_variable(factor)).cloned().collect();
        for left in f.iter().filter(has_variable) {
            for right in g.iter().filter(has_variable) {
                self.steps += 1;
                if self.steps > MAX_STEPS {
                    return Ok(None);
                }
                let Some(own) =
                    self.factors(&Formula::of_resultant(&self.system.variables, [left, right], variable)?)?
                else {
                    return Ok(None);
                };
                factors.extend(own);
            }
        }
        Ok(Some(self.sift(factors)))
    }

    /// Those of the numerator, unless it is zero.
    fn factors(&mut self, formula: &Formula) -> Result<Option<Vec<Polynomial>>, Error> {
        let numerator = verified_fraction(self.job, formula, &mut self.dice)?.numerator;
        self.log2_error_bound = self.log2_error_bound.max(numerator.stats.log2_error_bound);
        Ok((!numerator.unit.0.is_zero())
            .then(|| numerator.factors.into_iter().map(|factor| factor.polynomial).collect()))
    }

    /// The equation that is left of some factors, without the candidates and those that are not zero.
    fn sift(&mut self, factors: Vec<Polynomial>) -> Equation {
        let mut equation = Vec::new();
        for factor in factors.into_iter().filter(|factor| !self.nonzero.contains(factor)) {
            let has_unknowns = factor.monomials.bounds().any(|(variable, _)| variable >= self.system.parameters);
            let list = if has_unknowns { &mut equation } else { &mut self.candidates };
            if !list.contains(&factor) {
                list.push(factor);
            }
        }
        equation
    }
}

fn shared_factor(equations: &[Equation]) -> Option<Polynomial> {
    let is_later = |position: usize, factor| equations[position + 1..].iter().any(|other| other.contains(factor));
    (0..equations.len())
        .find_map(|position| equations[position].iter().find(|&factor| is_later(position, factor)))
        .cloned()
}

fn degree(equation: &Equation, variable: usize) -> u64 {
    equation.iter().map(|factor| u64::from(factor.degree(variable))).sum()
}

fn total_degree(equation: &Equation) -> u64 {
    equation.iter().map(Polynomial::total_degree).sum()
}

fn terms(equation: &Equation) -> usize {
    equation.iter().map(Polynomial::len).sum()
}
