//! Lifting an expanded polynomial: the main variable, the order, and CMSHL or MTSHL.

use std::cell::LazyCell;

use super::irreducible;
use super::shear::{self, Shear};
use crate::cmbbshl::search::{Problem, Search};
use crate::error::{Attempt, Error, Unlucky};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::poly::factor::Factor;
use crate::sample::cofactor::{Given, InputPolynomial};
use crate::sample::degrees::Degrees;
use crate::sample::image::ImageFactor;

/// Finds the factors that involve one main variable.
pub(super) struct TermLifter<'a> {
    pub job: &'a Job<'a>,
    pub attempt: u32,
    pub dice: &'a mut Dice,
    pub found: &'a mut Vec<Factor>,
}

impl TermLifter<'_> {
    /// Lifts a polynomial that no integer or variable divides, and returns the content.
    pub fn run(&mut self, polynomial: &Polynomial, degrees: Degrees, main: usize) -> Attempt<Polynomial> {
        let method = self.method(polynomial, main);
        let is_free = method == Method::Cmshl && self.job.order.is_empty();
        let shear = || Shear::find(polynomial, main, degrees.homogeneous, self.job.options.max_degree);
        match is_free.then(shear).flatten() {
            Some((shear, sheared)) => self.lift_sheared(&shear, &sheared),
            None => self.lift(polynomial, degrees, main, method),
        }
    }

    /// The caller's choice, or else the variable with which lifting should be fastest.
    pub fn main_variable(&self, polynomial: &Polynomial) -> Attempt<usize> {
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
        let problem = Problem {
            job,
            input: InputPolynomial::Terms(polynomial, method),
            given: Given::default(),
            order: &order,
            attempt: self.attempt,
        };
        let mut search = Search::resume_or_start(&problem, degrees, dice)?;
        search.run(&problem, is_finished)?;
        let mut content = Polynomial::univariate(main, &[1.into()]);
        if is_whole(&search) {
            self.job.meter.note_method("irreducibility test");
            self.found.push(Factor { polynomial: polynomial.clone(), multiplicity: 1 });
            return Ok(content);
        }
        self.job.meter.note_method(method.name());
        // A resumed search may have had another main variable, and inherited factors may have none.
        let is_main = |variable: &usize| {
            search.remaining[*variable] == 0 && search.known.iter().all(|f| f.polynomial.degree(*variable) > 0)
        };
        if search.remaining.iter().any(|&degree| degree > 0) {
            let main = (0..search.remaining.len()).find(is_main);
            let leading = |whole: &Polynomial| match main {
                Some(main) => whole.coefficient_of(main, whole.degree(main)),
                None => whole.clone(),
            };
            content = leading(polynomial);
            for Factor { polynomial, multiplicity } in &search.known {
                let divisor = leading(polynomial);
                content = (0..*multiplicity)
                    .try_fold(content, |content, _| content.exact_quotient(&divisor))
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
