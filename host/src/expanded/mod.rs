//! Polynomials whose terms are all known. The cheap steps come first, and lifting last.

#[cfg(test)]
mod fixture;
mod irreducible;
mod lattice;
mod polygon;
mod shear;

use std::cell::LazyCell;

use lattice::{ExponentLattice, Grain};
use shear::Shear;

use crate::cmbbshl::search::{Problem, Search};
use crate::error::{Attempt, Error, Unlucky};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::poly::factor::Factor;
use crate::sample::cofactor::InputPolynomial;
use crate::sample::degrees::Degrees;
use crate::sample::image::ImageFactor;

/// The factors of a polynomial, in no order and perhaps repeated.
pub(crate) fn factor(job: &Job, polynomial: Polynomial, attempt: u32, dice: &mut Dice) -> Attempt<Vec<Factor>> {
    let mut work = ExpandedFactoring { job, attempt, dice, found: Vec::new() };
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
            let main = self.main_variable(&polynomial)?;
            if self.job.options.method == Method::Auto && irreducible::is_proven(self.job, &polynomial, self.dice)? {
                self.job.meter.note_method("irreducibility test");
                self.found.push(Factor { polynomial, multiplicity: 1 });
                break;
            }
            let method = self.method(&polynomial, main);
            let is_free = method == Method::Cmshl && self.job.order.is_empty();
            let shear = || Shear::find(&polynomial, main, degrees.homogeneous, self.job.options.max_degree);
            polynomial = match is_free.then(shear).flatten() {
                Some((shear, sheared)) => self.lift_sheared(&shear, &sheared)?,
                None => self.lift(&polynomial, degrees, main, method)?,
            };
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
        let before = self.found.len();
        self.factor(lattice.compress(polynomial), None)?;
        for Factor { polynomial, multiplicity } in self.found.split_off(before) {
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

    /// The caller's choice, or else the variable with which lifting should be fastest.
    fn main_variable(&self, polynomial: &Polynomial) -> Attempt<usize> {
        let wanted = self.job.order.iter().copied().find(|&variable| polynomial.degree(variable) > 0);
        let allowed = polynomial
            .monomials
            .bounds()
            .map(|(variable, _)| variable)
            .filter(|&variable| wanted.is_none_or(|wanted| wanted == variable));
        let usable =
            allowed.filter(|&variable| self.job.options.method != Method::Mtshl || is_monic(polynomial, variable));
        usable.min_by_key(|&variable| shear::cost_in(polynomial, variable) as u64).ok_or_else(|| {
            let tried = wanted.map_or("every variable", |wanted| &self.job.variables[wanted]);
            Error::Input(format!("--method mtshl needs a monic polynomial, but the leading coefficient in {tried} has variables: use cmshl")).into()
        })
    }

    fn method(&self, polynomial: &Polynomial, main: usize) -> Method {
        match self.job.options.method {
            Method::Auto if is_dense(polynomial) && is_monic(polynomial, main) => Method::Mtshl,
            Method::Auto => Method::Cmshl,
            forced => forced,
        }
    }

    /// The main variable, the caller's, and those of high degree. These go in the order of the
    /// terms, so that the early steps find equal monomials side by side.
    fn order(&self, degrees: &[u32], main: usize) -> Vec<usize> {
        let highest = (0..degrees.len()).filter(|&other| other != main).map(|other| degrees[other]).max().unwrap_or(0);
        let is_high = |variable: &usize| degrees[*variable] > highest / 2 && !self.job.order.contains(variable);
        let others = self.job.order.iter().copied().chain((0..degrees.len()).filter(is_high));
        std::iter::once(main).chain(others.filter(|&other| other != main)).collect()
    }

    /// As `lift`, with the factors and the content back in the old exponents.
    fn lift_sheared(&mut self, shear: &Shear, sheared: &Polynomial) -> Attempt<Polynomial> {
        let before = self.found.len();
        let degrees = Degrees::of(sheared, self.job.variables.len());
        let content = self.lift(sheared, degrees, shear.main, Method::Cmshl)?;
        for Factor { polynomial, multiplicity } in self.found.split_off(before) {
            self.found.push(Factor { polynomial: shear.restore(polynomial), multiplicity });
        }
        Ok(shear.restore(content))
    }

    /// Finds the factors that involve `main`, and returns the content.
    fn lift(&mut self, polynomial: &Polynomial, degrees: Degrees, main: usize, method: Method) -> Attempt<Polynomial> {
        let order = self.order(&degrees.highest, main);
        // With one simple univariate factor and no content, there is nothing to lift.
        let job = self.job;
        let dice = self.dice.fork();
        let mut test_dice = self.dice.fork();
        let is_primitive = LazyCell::new(move || {
            job.options.method == Method::Auto
                && irreducible::is_primitive(job, polynomial, main, &mut test_dice) == Ok(true)
        });
        let is_whole = |search: &Search| {
            let level = search.level.as_ref().filter(|level| level.order.main == main);
            level.is_some_and(|level| matches!(level.images[..], [ImageFactor { multiplicity: 1, .. }]))
                && *is_primitive
        };
        let is_finished = |search: &Search| !search.known.is_empty() || is_whole(search);
        let problem =
            Problem { job, input: InputPolynomial::Terms(polynomial, method), order: &order, attempt: self.attempt };
        let mut search = Search::resume_or_start(&problem, dice, |_| Ok(degrees))?;
        search.run(&problem, is_finished)?;
        let mut content = Polynomial::univariate(main, &[1.into()]);
        if is_whole(&search) {
            self.job.meter.note_method("irreducibility test");
            self.found.push(Factor { polynomial: polynomial.clone(), multiplicity: 1 });
            return Ok(content);
        }
        self.job.meter.note_method(method.name());
        // A resumed search may have had another main variable.
        let is_main = |variable: &usize| {
            search.remaining[*variable] == 0 && search.known.iter().all(|f| f.polynomial.degree(*variable) > 0)
        };
        let main = (0..search.remaining.len()).find(is_main).ok_or(Unlucky::Mismatch)?;
        if search.remaining.iter().any(|&degree| degree > 0) {
            content = polynomial.coefficient_of(main, polynomial.degree(main));
            for Factor { polynomial, multiplicity } in &search.known {
                let leading = polynomial.coefficient_of(main, polynomial.degree(main));
                content = (0..*multiplicity)
                    .try_fold(content, |content, _| content.exact_quotient(&leading))
                    .ok_or(Unlucky::Mismatch)?;
            }
        }
        self.found.extend(search.known);
        Ok(content)
    }
}

/// Whether it has half the monomials that its highest degree allows in total. Supports then shrink
/// fast from one power of t to the next, and the benchmark's `methods` suite has MTSHL ahead.
fn is_dense(polynomial: &Polynomial) -> bool {
    let degree = polynomial.monomials.bounds().map(|(_, degree)| f64::from(degree)).fold(0.0, f64::max);
    let possible: f64 = (1..)
        .zip(polynomial.monomials.bounds())
        .map(|(count, _)| (degree + f64::from(count)) / f64::from(count))
        .product();
    2.0 * polynomial.len() as f64 >= possible
}

/// Whether the leading coefficient in `variable` is an integer.
fn is_monic(polynomial: &Polynomial, variable: usize) -> bool {
    polynomial.coefficient_of(variable, polynomial.degree(variable)).total_degree() == 0
}
