//! The main variable, and a change of exponents that spreads the terms evenly over its powers.
//!
//! A step takes as many images as the fullest power of x has terms, and that is most often x^0.
//! Replacing some variables v by v x makes the exponent of x a sum of several, which crowds far
//! less. If the terms have a bounded total degree, the degree in x hardly grows. The change is
//! invertible, so it keeps irreducibility.

use crate::Polynomial;

/// Below so many terms, a change would save less than it costs.
const MIN_TERMS: usize = 1000;
/// Beyond this sum of degrees, counting the terms of each power would take too much memory.
const MAX_DEGREES: u64 = 1 << 20;
/// The terms on which changes are compared.
const SAMPLE: usize = 1024;
/// A change must promise to save this share of the time, as the estimates are rough.
const MIN_SAVING: f64 = 0.25;

pub(super) struct Shear {
    /// The last of the variables, so that the terms stay in order.
    pub main: usize,
    added: Vec<usize>,
}

impl Shear {
    /// A change that is worth making, instead of taking `main` as it is.
    pub fn find(polynomial: &Polynomial, main: usize, max_degree: u32) -> Option<(Self, Polynomial)> {
        let degrees: u64 = polynomial.monomials.bounds().map(|(_, degree)| u64::from(degree)).sum();
        if polynomial.len() < MIN_TERMS || degrees > MAX_DEGREES {
            return None;
        }
        let stride = polynomial.len().div_ceil(SAMPLE);
        let sample = |variable| (0..polynomial.len()).step_by(stride).map(polynomial.monomials.exponent_of(variable));
        let cost = |exponents: &[usize], variable| lifting_cost(polynomial, variable, &tally(exponents));
        let (mut chosen, mut exponents) = (vec![main], sample(main).collect::<Vec<_>>());
        let plain = cost(&exponents, main);
        let mut best = plain;
        for (variable, _) in polynomial.monomials.bounds().filter(|&(variable, _)| variable != main) {
            let sums: Vec<_> = sample(variable).zip(&exponents).map(|(own, others)| own + others).collect();
            if let Some(cost) = Some(cost(&sums, variable.max(main))).filter(|&cost| cost < best) {
                (best, exponents) = (cost, sums);
                chosen.push(variable);
            }
        }
        chosen.sort_unstable();
        let shear = Self { main: chosen.pop().filter(|_| best < (1.0 - MIN_SAVING) * plain)?, added: chosen };
        // A few terms outside the sample may widen every image.
        let sheared = Polynomial {
            monomials: polynomial.monomials.with_exponents(shear.main, &shear.exponents(polynomial, 1)),
            coefficients: polynomial.coefficients.clone(),
        };
        let [before, after] = [(polynomial, main), (&sheared, shear.main)].map(|(p, x)| cost_in(p, x));
        (after < before && (1..=max_degree).contains(&sheared.degree(shear.main))).then_some((shear, sheared))
    }

    /// A factor of the changed polynomial, in the old exponents.
    pub fn restore(&self, factor: Polynomial) -> Polynomial {
        let monomials = factor.monomials.with_exponents(self.main, &self.exponents(&factor, -1));
        Polynomial { monomials, ..factor }
    }

    /// For each term, its main exponent plus `sign` times the others, less the least of these.
    fn exponents(&self, polynomial: &Polynomial, sign: i64) -> Vec<u32> {
        let mut sums = vec![0; polynomial.len()];
        for (variable, sign) in self.added.iter().map(|&variable| (variable, sign)).chain([(self.main, 1)]) {
            let exponents = (0..polynomial.len()).map(polynomial.monomials.exponent_of(variable));
            sums.iter_mut().zip(exponents).for_each(|(sum, exponent)| *sum += sign * exponent as i64);
        }
        let least = sums.iter().copied().min().unwrap_or(0);
        sums.into_iter().map(|sum| (sum - least) as u32).collect()
    }
}

/// How often each exponent occurs, from the least to the greatest.
fn tally(exponents: &[usize]) -> Vec<usize> {
    let (least, greatest) = exponents.iter().fold((usize::MAX, 0), |(low, high), &e| (low.min(e), high.max(e)));
    let mut counts = vec![0; greatest - least + 1];
    exponents.iter().for_each(|&exponent| counts[exponent - least] += 1);
    counts
}

/// About how many nanoseconds lifting takes with this main variable.
pub(super) fn cost_in(polynomial: &Polynomial, main: usize) -> f64 {
    lifting_cost(polynomial, main, &polynomial.terms_by_power(main))
}

/// The same, if the terms are spread over its powers as `counts` are. A low degree makes each image
/// cheap, but leaves more terms to a power, and so takes more images.
fn lifting_cost(polynomial: &Polynomial, main: usize, counts: &[usize]) -> f64 {
    let (width, terms) = (counts.len() as f64, polynomial.len() as f64);
    let share = |count: Option<&usize>| count.map_or(0.0, |&count| count as f64 / counts.iter().sum::<usize>() as f64);
    // Take two factors alike. At either end the product has the square of their share, and
    // elsewhere it is more evenly spread.
    let fullest = share(counts.first().max(counts.last())).sqrt().max(1.4 * share(counts.iter().max()));
    let heights =
        polynomial.monomials.bounds().filter(|bound| bound.0 != main).map(|(_, degree)| f64::from(degree) + 1.0);
    let per_image: f64 = heights.map(|height| terms + 3.0 * width * height * (width + height)).sum();
    fullest * terms.sqrt() * per_image + 1500.0 * width * width
}

#[cfg(test)]
mod tests {
    use rand_core::Rng;

    use super::*;
    use crate::job::Dice;
    use crate::{Formula, Options};

    /// Terms of total degree at most 12 in five variables, most of which each term lacks.
    fn sparse(dice: &mut Dice, terms: usize) -> String {
        let mut below = |bound| dice.rng.next_u32() % bound;
        let mut term = |_| {
            let powers: String = (0..3).map(|_| format!("*x{}^{}", below(5), 1 + below(4))).collect();
            format!(" + {}{powers}", 1 + below(99))
        };
        format!("(1{})", (0..terms).map(&mut term).collect::<String>())
    }

    #[test]
    fn a_sheared_product_has_the_factors_of_its_box() {
        // Some of these are content before the change, or after it.
        for (seed, extra) in
            (0..8).zip(["1", "(x0 - x1)*(x2^2 + x3*x4)", "(x4 + 3)", "(x0*x1 - 10^30*x2 + 1)^2"].repeat(2))
        {
            let mut dice = Dice::new(seed);
            let text = format!("{}*{}*{extra}", sparse(&mut dice, 50), sparse(&mut dice, 70));
            let (product, options) =
                (text.parse::<Formula>().unwrap(), Options { seed: Some(seed), ..Options::default() });
            let expansion = crate::expand(&product, &options).unwrap();
            let (shear, sheared) = Shear::find(&expansion.polynomial, 0, 100).unwrap();
            assert!(sheared.monomials.is_descending() && shear.restore(sheared) == expansion.polynomial);
            let expanded = crate::factor(&expansion.formula(), &options).unwrap();
            assert_eq!(
                expanded.factors,
                crate::factor(&product, &Options { opaque: true, ..options }).unwrap().factors
            );
        }
    }
}
