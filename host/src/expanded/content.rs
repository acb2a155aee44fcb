//! Factors that lack some variable x, without lifting the whole.
//!
//! Such a factor divides the coefficient of every power of x. So the sparsest coefficient is factored,
//! and its factors are tried by division. A gcd of two coefficients along a curve says whether that will pay.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Residue, poly};
use rand_core::Rng;

use crate::error::Attempt;
use crate::job::Job;
use crate::job::dice::{Dice, PrimeSize};
use crate::poly::Polynomial;

/// With fewer terms, lifting is as quick.
const MIN_TERMS: usize = 64;
/// The gcd is quadratic in the degree along the curve.
const MAX_CURVE_DEGREE: usize = 4000;
/// A curve hides a factor whose terms all get one degree, which for x + y is one time in four.
pub(super) const CURVES: usize = 3;

/// The sparsest coefficient with respect to some variable, if it seems to share a factor with the whole.
pub(super) fn promising_coefficient(
    job: &Job,
    polynomial: &Polynomial,
    dice: &mut Dice,
) -> Attempt<Option<Polynomial>> {
    let variables = polynomial.monomials.bounds().map(|(variable, _)| variable);
    if polynomial.len() < MIN_TERMS {
        return Ok(None);
    }
    let curve = Curve::new(job, dice);
    // A variable's two sparsest coefficients are read only if they are a small part of the whole.
    let mut budget = 3 * polynomial.len();
    for x in variables {
        let counts = polynomial.terms_by_power(x);
        let mut powers: Vec<_> = (0..counts.len()).filter(|&power| counts[power] > 0).collect();
        powers.sort_by_key(|&power| counts[power]);
        let [first, second, ..] = powers[..] else { continue };
        let Some(left) = budget.checked_sub(counts[first] + counts[second]).filter(|_| counts[first] > 1) else {
            continue;
        };
        budget = left;
        if curve.shows_common_factor(polynomial, x, [first, second])? {
            return Ok(Some(polynomial.coefficient_of(x, first as u32)));
        }
    }
    Ok(None)
}

/// Variable v is `point[v]` t^`weights[v]`.
struct Curve {
    ring: Ring,
    point: Vec<Residue>,
    weights: Vec<usize>,
}

impl Curve {
    fn new(job: &Job, dice: &mut Dice) -> Self {
        let field = dice.prime_of(PrimeSize::Lane, &job.meter);
        let point = dice.point(&field, job.variables.len());
        Self {
            ring: Ring::new(field),
            weights: point.iter().map(|_| 1 + dice.rng.next_u32() as usize % 4).collect(),
            point,
        }
    }

    fn shows_common_factor(&self, polynomial: &Polynomial, x: usize, powers: [usize; 2]) -> Attempt<bool> {
        let (Some(a), Some(b)) =
            (self.coefficient(polynomial, x, powers[0])?, self.coefficient(polynomial, x, powers[1])?)
        else {
            return Ok(false);
        };
        Ok(self.ring.gcd(&a, &b)?.len() > 1)
    }

    /// The coefficient of x^`power` as a polynomial in t, over its lowest power of t.
    fn coefficient(&self, polynomial: &Polynomial, x: usize, power: usize) -> Attempt<Option<Vec<Residue>>> {
        let field = self.ring.field();
        let exponent = polynomial.monomials.exponent_of(x);
        let terms: Vec<_> = (0..polynomial.len() as u32).filter(|&term| exponent(term as usize) == power).collect();
        let monomials = polynomial.monomials.select(&terms);
        let degree =
            |term| monomials.powers(term).map(|(variable, exponent)| self.weights[variable] * exponent as usize).sum();
        let degrees: Vec<usize> = (0..terms.len()).map(degree).collect();
        let lowest = degrees.iter().copied().min().unwrap_or(0);
        let span = degrees.iter().max().map_or(0, |highest| highest - lowest);
        if span > MAX_CURVE_DEGREE {
            return Ok(None);
        }
        let mut values = polynomial.coefficients.select(&terms).modulo(field);
        monomials.weigh(field, &self.point, &mut values);
        let mut dense = zeros(span + 1)?;
        for (degree, value) in degrees.into_iter().zip(values) {
            dense[degree - lowest] = field.add(dense[degree - lowest], value);
        }
        Ok(Some(poly::trim(&dense).to_vec()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{fast_factors, names, plain_factors, random_sum, terms};
    use crate::job::options::Options;

    #[test]
    fn a_coefficient_shows_the_factors_without_its_variable() {
        let variables = names();
        let options = Options::default();
        let job = Job::new(&variables, &options).unwrap();
        let coefficient = |text| promising_coefficient(&job, &terms(text), &mut Dice::new(1)).unwrap();
        assert_eq!(coefficient("(x*y + (y + z + 1)^10)*(y*z + 3)"), Some(terms("y*(y*z + 3)")));
        assert_eq!(coefficient("x*(y + 2) + (y + z + 1)^11"), None);
    }

    #[test]
    fn peeled_factors_are_those_of_the_plain_method() {
        let mut dice = Dice::new(1);
        for _ in 0..10 {
            let text = format!("{}*(y - 2*z + 1)^2*(x*z + 5)*(x - y)", random_sum(&mut dice, 30, 4));
            assert_eq!(fast_factors(&text), plain_factors(&text), "{text}");
        }
    }
}
