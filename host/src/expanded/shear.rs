//! The main variable, and a change of exponents that spreads the terms evenly over its powers.
//!
//! A step takes as many images as the fullest power of x has terms, and that is most often x^0.
//! Replacing some variables v by v x makes the exponent of x a sum of several, which crowds far
//! less. If the terms have a bounded total degree, the degree in x hardly grows. The change is
//! invertible, so it keeps irreducibility.

use crate::poly::Polynomial;

/// Below so many terms, a change would save less than it costs.
const MIN_TERMS: usize = 1000;
/// Beyond this sum of degrees, counting the terms of each power would take too much memory.
const MAX_DEGREES: u64 = 1 << 20;
/// The terms on which changes are compared.
const SAMPLE: usize = 1024;
/// A change must promise to save this share of the time, as the estimates are rough.
const MIN_SAVING: f64 = 0.25;

pub(super) struct Shear {
    /// The last of the variables in the sum, so that the terms stay in order.
    pub main: usize,
    added: Vec<usize>,
    /// The change would hide homogeneity, so the last variable of all is then set to 1 here.
    dropped: Option<usize>,
}

impl Shear {
    /// A change that is worth making, instead of taking `main` as it is, and its result.
    pub fn find(
        polynomial: &Polynomial,
        main: usize,
        homogeneous: bool,
        max_degree: u32,
    ) -> Option<(Self, Polynomial)> {
        let (mut others, degrees): (Vec<_>, Vec<_>) =
            polynomial.monomials.bounds().map(|(variable, degree)| (variable, u64::from(degree))).unzip();
        let dropped = others.pop_if(|_| homogeneous);
        if polynomial.len() < MIN_TERMS || degrees.into_iter().sum::<u64>() > MAX_DEGREES || dropped == Some(main) {
            return None;
        }
        others.retain(|&variable| variable != main);
        let mut added = summands(polynomial, main, &others)?;
        let shear = Self { main: added.pop()?, added, dropped };
        let mut monomials = polynomial.monomials.with_exponents(shear.main, &shear.exponents(polynomial, 1));
        if let Some(dropped) = dropped {
            monomials = monomials.with_exponents(dropped, &vec![0; polynomial.len()]);
        }
        let sheared = Polynomial { monomials, coefficients: polynomial.coefficients.clone() };
        // A few terms outside the sample may widen every image.
        let is_better = cost_in(&sheared, shear.main) < cost_in(polynomial, main);
        (is_better && (1..=max_degree).contains(&sheared.degree(shear.main))).then_some((shear, sheared))
    }

    /// A factor of the changed polynomial, in the old exponents.
    pub fn restore(&self, mut factor: Polynomial) -> Polynomial {
        factor.monomials = factor.monomials.with_exponents(self.main, &self.exponents(&factor, -1));
        if let Some(dropped) = self.dropped {
            let degree = factor.total_degree();
            let missing: Vec<_> =
                (0..factor.len()).map(|index| (degree - factor.monomials.total_degree(index)) as u32).collect();
            factor.monomials = factor.monomials.with_exponents(dropped, &missing);
        }
        factor
    }

    /// For each term, its main exponent plus `sign` times the others, less the least of these.
    fn exponents(&self, polynomial: &Polynomial, sign: i64) -> Vec<u32> {
        let mut sums = vec![0; polynomial.len()];
        for (variable, sign) in self.added.iter().map(|&variable| (variable, sign)).chain([(self.main, 1)]) {
            let exponents = (0..polynomial.len()).map(polynomial.monomials.exponent_of(variable));
            for (sum, exponent) in sums.iter_mut().zip(exponents) {
                *sum += sign * exponent as i64;
            }
        }
        let least = sums.iter().copied().min().unwrap_or(0);
        sums.into_iter().map(|sum| (sum - least) as u32).collect()
    }
}

/// `main` and each of the `others` that lowers the cost, in order, unless they save too little.
fn summands(polynomial: &Polynomial, main: usize, others: &[usize]) -> Option<Vec<usize>> {
    let stride = polynomial.len().div_ceil(SAMPLE);
    let sample = |variable| (0..polynomial.len()).step_by(stride).map(polynomial.monomials.exponent_of(variable));
    let mut chosen = vec![main];
    let mut exponents = sample(main).collect::<Vec<_>>();
    let plain = lifting_cost(polynomial, main, &tally(&exponents));
    let mut best = plain;
    for &variable in others {
        let sums: Vec<_> = sample(variable).zip(&exponents).map(|(own, so_far)| own + so_far).collect();
        let cost = lifting_cost(polynomial, variable.max(main), &tally(&sums));
        if cost < best {
            best = cost;
            exponents = sums;
            chosen.push(variable);
        }
    }
    chosen.sort_unstable();
    (best < (1.0 - MIN_SAVING) * plain).then_some(chosen)
}

/// How often each exponent occurs, from the least to the greatest.
fn tally(exponents: &[usize]) -> Vec<usize> {
    let (least, greatest) = exponents.iter().fold((usize::MAX, 0), |(low, high), &e| (low.min(e), high.max(e)));
    let mut counts = vec![0; greatest - least + 1];
    for &exponent in exponents.iter() {
        counts[exponent - least] += 1;
    }
    counts
}

/// About how many nanoseconds lifting takes with this main variable.
pub(super) fn cost_in(polynomial: &Polynomial, main: usize) -> f64 {
    lifting_cost(polynomial, main, &polynomial.terms_by_power(main))
}

/// The same, if the terms are spread over its powers as `counts` are. A low degree makes each image
/// cheap, but leaves more terms to a power, and so takes more images.
fn lifting_cost(polynomial: &Polynomial, main: usize, counts: &[usize]) -> f64 {
    let width = counts.len() as f64;
    let terms = polynomial.len() as f64;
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
    use crate::formula::Formula;
    use crate::job::dice::Dice;
    use crate::job::options::Options;

    /// Terms of total degree at most 12 in five variables, most of which each term lacks. With
    /// `homogeneous`, a sixth fills that degree up.
    fn sparse(dice: &mut Dice, terms: usize, homogeneous: bool) -> String {
        let mut below = |bound| dice.rng.next_u32() % bound;
        let term = |_| {
            let exponents = [(); 3].map(|()| below(5));
            let powers = exponents.map(|exponent| format!("*x{}^{exponent}", below(5))).concat();
            format!(" + {}{powers}*z^{}", 1 + below(99), u32::from(homogeneous) * (12 - exponents.iter().sum::<u32>()))
        };
        format!("(x0^12 + z^{}{})", 12 * u32::from(homogeneous), (0..terms).map(term).collect::<String>())
    }

    #[test]
    fn a_sheared_product_has_the_factors_of_its_box() {
        // Some of these are content before the change, or after it.
        let extras = ["1", "(x0 - x1)*(x2^2 + x3*x4)", "(x4 + 3*z)", "(x0*x1 - 10^30*x2*z + z^2)^2"];
        for (seed, extra) in (0..8).zip(extras.repeat(2)) {
            let mut dice = Dice::new(seed);
            let homogeneous = seed < 4;
            let [f, g] = [60, 80].map(|terms| sparse(&mut dice, terms, homogeneous));
            let product: Formula = format!("{f}*{g}*{extra}").parse().unwrap();
            let options = Options { seed: Some(seed), ..Options::default() };
            let expansion = crate::expand(&product, &options).unwrap();
            let (shear, sheared) = Shear::find(&expansion.polynomial, 0, homogeneous, 100).unwrap();
            assert!(sheared.monomials.is_descending() && shear.restore(sheared) == expansion.polynomial);
            let expanded = crate::factor(&expansion.formula(), &options).unwrap();
            assert_eq!(
                expanded.factors,
                crate::factor(&product, &Options { opaque: true, ..options }).unwrap().factors
            );
        }
    }
}
