//! Factors with few terms, at a cost that hardly depends on their degrees or on their cofactor.
//!
//! Put each variable but x at α e^(w t), for a tiny α and integer weights w. A term c y^b becomes
//! c α^b e^((w·b) t). So if a factor's coefficient of x^i has s terms, its first 2 s + 1 coefficients in t
//! give each w·b and c by Prony's method, and the weights are chosen so that w·b spells out b.
//! Lifting one image that far takes O(s^2) products in x. Division confirms the result.

mod lift;
mod weights;

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use self::lift::{Series, lift_factor};
use self::weights::Weights;
use crate::error::{Attempt, Failure};
use crate::integer::reconstruct::Remainders;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::image::{self, ImageFactor, point_modulo};
use crate::sample::prony;
use crate::zx;

/// The method is tried if a bivariate image has so many cells, and so many for each term of the input.
const MIN_CELLS: usize = 2500;
const CELLS_PER_TERM: usize = 2;
/// The coefficients in t that are computed, in turn. The last allows 32 terms for each power of x.
const PRECISIONS: [usize; 5] = [5, 9, 17, 33, 65];
/// How many points α are tried, with coordinates up to 1, 2 and so on.
const POINTS: u32 = 3;
/// How many columns are tried as the one that has a single term.
const PIVOT_COLUMNS: usize = 6;

/// What is known of a polynomial's factors that involve x.
pub(super) enum Finding {
    /// There is just one, and it is simple.
    One,
    /// Each has exactly one, and they divide the polynomial unless luck was bad.
    Candidates(Vec<Polynomial>),
}

/// The variable of lowest degree, if the polynomial is so sparse that dense images would be mostly empty.
pub(super) fn main_variable(polynomial: &Polynomial) -> Option<usize> {
    let mut bounds: Vec<_> = polynomial.monomials.bounds().collect();
    bounds.sort_by_key(|&(_, degree)| degree);
    let [(main, lowest), .., (_, highest)] = bounds[..] else { return None };
    let cells = lowest as usize * highest as usize;
    (cells >= MIN_CELLS.max(CELLS_PER_TERM * polynomial.len())).then_some(main)
}

pub(super) fn find(job: &Job, polynomial: &Polynomial, main: usize, dice: &mut Dice) -> Attempt<Finding> {
    let degrees: Vec<_> = (0..job.variables.len()).map(|variable| polynomial.degree(variable)).collect();
    let input = InputPolynomial::Terms(polynomial, Method::Cmshl);
    let cofactor = Cofactor { job, input, given: Given::default(), known: &[], degrees: &degrees };
    for largest in 1..=POINTS {
        let alpha: Vec<_> = degrees.iter().map(|_| u64::from(largest - dice.rng.next_u32() % largest.min(2))).collect();
        let mut attempt = || -> Attempt<Finding> {
            let mut images = image::factor_at(&cofactor, &alpha, main, image::Evidence::Confirmed, dice)?;
            if let [ImageFactor { multiplicity: 1, .. }] = images[..] {
                return Ok(Finding::One);
            }
            // The largest is left to division.
            images.sort_by_key(|image| image.coefficients.iter().filter(|coefficient| !coefficient.is_zero()).count());
            images.pop_if(|image| image.multiplicity == 1);
            let lifter =
                SeriesLifter { job, polynomial, main, alpha: &alpha, weights: Weights::new(&degrees, main, dice) };
            let found = images.iter().map(|image| lifter.factor(image, dice)).collect::<Attempt<Vec<_>>>()?;
            Ok(Finding::Candidates(found.into_iter().flatten().collect()))
        };
        match attempt() {
            Ok(Finding::Candidates(none)) if none.is_empty() => {}
            Err(Failure::Unlucky(_)) => {}
            outcome => return outcome,
        }
    }
    Ok(Finding::Candidates(Vec::new()))
}

struct SeriesLifter<'a> {
    job: &'a Job<'a>,
    polynomial: &'a Polynomial,
    main: usize,
    alpha: &'a [u64],
    weights: Weights,
}

/// A term modulo p. Its exponents are known up to a shift that all terms share.
struct SeriesTerm {
    exponents: Vec<i64>,
    /// The term's value with x at 1 and the other variables at α.
    value: Residue,
}

impl SeriesLifter<'_> {
    /// The factor with this image, if it is sparse enough.
    fn factor(&self, image: &ImageFactor, dice: &mut Dice) -> Attempt<Option<Polynomial>> {
        let mut support = Vec::new();
        let mut remainders = Remainders::unknown(0);
        while remainders.bits() < 2 * self.polynomial.coefficients.norm_bits() + 256 {
            self.job.tick()?;
            let ring = Ring::new(dice.prime(&self.job.meter));
            let Some(terms) = self.terms(&ring, image, dice)? else { return Ok(None) };
            let coefficients = self.coefficients(ring.field(), &terms)?;
            if support.is_empty() {
                support = terms.into_iter().map(|term| term.exponents).collect();
                remainders = Remainders::unknown(support.len());
            } else if !terms.iter().map(|term| &term.exponents).eq(&support) {
                return Ok(None);
            }
            remainders.include(ring.field(), &coefficients)?;
            if let Some((numerators, _)) = remainders.fractions() {
                let candidate = Polynomial::from_laurent(support.clone(), numerators.into_iter().collect());
                let check = dice.prime(&self.job.meter);
                let at_alpha = candidate.modulo(&check).on_axis(&check, &point_modulo(&check, self.alpha), self.main);
                if image::is_multiple(&check, &image.coefficients, &at_alpha) {
                    return Ok(Some(candidate.normalized()));
                }
            }
        }
        Ok(None)
    }

    /// The coefficients of the terms, once each variable's lowest power is taken out.
    fn coefficients(&self, field: &Field, terms: &[SeriesTerm]) -> Attempt<Vec<Residue>> {
        let mut coefficients: Vec<_> = terms.iter().map(|term| term.value).collect();
        for (variable, &coordinate) in self.alpha.iter().enumerate().filter(|&(variable, _)| variable != self.main) {
            let lowest = terms.iter().map(|term| term.exponents[variable]).min().unwrap_or(0);
            let inverse = field.inverse(field.residue(coordinate))?;
            for (coefficient, term) in coefficients.iter_mut().zip(terms) {
                *coefficient = field.mul(*coefficient, field.pow(inverse, (term.exponents[variable] - lowest) as u64));
            }
        }
        Ok(coefficients)
    }

    /// The terms of the factor modulo one prime, in an order that does not depend on it.
    fn terms(&self, ring: &Ring, image: &ImageFactor, dice: &mut Dice) -> Attempt<Option<Vec<SeriesTerm>>> {
        let start = zx::modulo(ring.field(), &image.coefficients);
        let lift = |group: usize, precision| {
            let input = Series::of_terms(
                ring.field(),
                self.polynomial,
                self.main,
                self.alpha,
                self.weights.of(group),
                precision,
            )?;
            lift_factor(ring, input.derivative(ring.field(), image.multiplicity - 1), &start)
        };
        let filled: Vec<_> = (0..start.len()).filter(|&column| !start[column].is_zero()).collect();
        let pivots = filled.iter().rev().zip(&filled).flat_map(|(&high, &low)| [high, low]).take(PIVOT_COLUMNS);
        for precision in PRECISIONS {
            self.job.tick()?;
            let first = lift(0, precision)?;
            for pivot in pivots.clone() {
                let Some(found) = decompose(ring, &first, pivot, dice)? else { continue };
                let mut groups = vec![found];
                for group in 1..self.weights.groups() {
                    groups.extend(decompose(ring, &lift(group, precision)?, pivot, dice)?);
                }
                return Ok(self.join(ring.field(), groups, start[pivot]));
            }
        }
        Ok(None)
    }

    /// Puts together what each group of weights shows of each term.
    fn join(&self, field: &Field, mut groups: Vec<Vec<Exponential>>, scale: Residue) -> Option<Vec<SeriesTerm>> {
        if groups.len() != self.weights.groups() || groups.iter().any(|group| group.len() != groups[0].len()) {
            return None;
        }
        for group in &mut groups {
            group.sort_by_key(|term| (term.column, self.weights.label(term.rate), term.rate));
        }
        let term = |index: usize| {
            let mut exponents = self.weights.exponents(groups.iter().map(|group| group[index].rate))?;
            exponents[self.main] = groups[0][index].column as i64;
            Some(SeriesTerm { exponents, value: field.mul(groups[0][index].weight, scale) })
        };
        (0..groups[0].len()).map(term).collect()
    }
}

/// `weight` x^`column` e^(`rate` t).
struct Exponential {
    column: usize,
    rate: i64,
    weight: Residue,
}

/// The factor over its coefficient of x^`pivot`, if the series shows that to be a short sum of exponentials.
fn decompose(ring: &Ring, factor: &Series, pivot: usize, dice: &mut Dice) -> Attempt<Option<Vec<Exponential>>> {
    let field = ring.field();
    // A random rate is added to all, since a node must not be zero.
    let offset = dice.residue(field);
    let columns = factor.moments(ring, pivot, offset)?;
    let mut terms = Vec::new();
    for (column, moments) in columns {
        let Some(nodes) = prony::nodes(ring, &moments, dice)? else { return Ok(None) };
        // The moments start at the power 0 of the nodes, and Prony's values at 1.
        for (weight, node) in prony::weights(ring, &nodes, &moments)?.into_iter().zip(nodes) {
            let rate = crate::integer::balanced(field, field.sub(node, offset));
            terms.push(Exponential { column, rate, weight: field.mul(weight, node) });
        }
    }
    Ok(Some(terms))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{fast_factors, names, plain_factors, random_sum, terms};
    use crate::job::options::Options;

    #[test]
    fn a_short_factor_is_read_from_its_series() {
        let variables = names();
        let options = Options::default();
        let job = Job::new(&variables, &options).unwrap();
        let short = "(x^90*z^7 + 10^30*x*y^800 - 3*x*z^500 + y)";
        for power in [1, 2] {
            let product = terms(&format!("{short}^{power}*(x^70 + x^3*y^300 + 5*x^2*z + 7*x*y + 2*z^400 + 1)"));
            let Finding::Candidates(found) = find(&job, &product, 0, &mut Dice::new(1)).unwrap() else { panic!() };
            assert_eq!(found, [terms(short)]);
        }
    }

    #[test]
    fn sparse_factors_are_those_of_the_plain_method() {
        let mut dice = Dice::new(1);
        for _ in 0..4 {
            let text = format!("{}*{}", random_sum(&mut dice, 5, 36), random_sum(&mut dice, 6, 36));
            assert_eq!(fast_factors(&text), plain_factors(&text), "{text}");
        }
    }
}
