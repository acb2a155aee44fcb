//! Roots of rationals, as products of primes to fractional powers.
//!
//! Up to rational factors they form a finite group. Its elements are linearly independent (Mordell, 1953), so
//! independent generators of the group are those of the field.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use henselbox_kernel::prime;

use super::constant::Constant;
use super::{MAX_DEGREE, too_large};
use crate::error::Error;
use crate::integer::lcm;

/// A radicand is divided by all numbers up to this one. What is left must be a prime of one word, or its square.
const TRIAL_LIMIT: u64 = 1 << 20;
const MAX_RADICAND_BITS: usize = 1 << 10;

/// The exponent of each prime, and of -1.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Radical(BTreeMap<IBig, RBig>);

/// A rational times powers of the generators.
pub(super) type Term = (RBig, Vec<u32>);

impl Radical {
    /// A power of a nonzero rational. If that is negative, the exponent must be half an integer.
    pub fn new(base: &RBig, exponent: &RBig) -> Result<Self, Error> {
        let mut radical = Self::default();
        if base.sign() == Sign::Negative {
            radical.multiply(&IBig::NEG_ONE, exponent);
        }
        for (integer, exponent) in
            [(base.numerator().unsigned_abs(), exponent.clone()), (base.denominator().clone(), -exponent)]
        {
            prime_factors(integer)?.into_iter().for_each(|prime| radical.multiply(&prime.into(), &exponent));
        }
        Ok(radical)
    }

    fn multiply(&mut self, base: &IBig, exponent: &RBig) {
        *self.0.entry(base.clone()).or_default() += exponent;
    }

    fn times(&self, other: &Self, power: i64) -> Self {
        let mut product = self.clone();
        other.0.iter().for_each(|(base, exponent)| product.multiply(base, &(exponent * RBig::from(power))));
        product
    }

    /// The same without its rational part.
    fn class(&self) -> Self {
        let fractional = self.0.iter().filter(|(_, exponent)| !exponent.is_int());
        Self(fractional.map(|(base, exponent)| (base.clone(), exponent - RBig::from(exponent.floor()))).collect())
    }

    pub fn rational_part(&self) -> RBig {
        let power = |(base, exponent): (&IBig, &RBig)| {
            let whole = exponent.floor();
            let power = RBig::from(base.pow(usize::try_from((&whole).unsigned_abs()).unwrap_or(0)));
            if whole.sign() == Sign::Negative { RBig::ONE / power } else { power }
        };
        self.0.iter().map(power).fold(RBig::ONE, |product, power| product * power)
    }

    /// What that is multiplied by, unless it is 1.
    pub fn constant(&self) -> Option<Constant> {
        let index = self.order();
        let power = |(base, exponent): (IBig, RBig)| {
            base.pow(usize::try_from((exponent * RBig::from(index)).floor()).unwrap_or(0))
        };
        (index > 1).then(|| Constant::Radical {
            radicand: self.class().0.into_iter().map(power).product(),
            index: index as u32,
        })
    }

    /// The least power that is rational.
    fn order(&self) -> usize {
        self.0
            .values()
            .fold(UBig::ONE, |common, exponent| lcm(common, exponent.denominator()))
            .try_into()
            .unwrap_or(usize::MAX)
    }

    fn is_real(&self) -> bool {
        self.0.get(&IBig::NEG_ONE).is_none_or(RBig::is_int)
    }
}

/// Each as often as it divides.
fn prime_factors(mut integer: UBig) -> Result<Vec<UBig>, Error> {
    let too_hard = || {
        Error::Input(format!(
            "a root's radicand is past the limit: {MAX_RADICAND_BITS} bits, and one prime factor above {TRIAL_LIMIT}. \
             Name it, as in --extension 'w^2 - n'"
        ))
    };
    if integer.bit_len() > MAX_RADICAND_BITS {
        return Err(too_hard());
    }
    let mut factors = Vec::new();
    for divisor in 2..TRIAL_LIMIT {
        while &integer % divisor == 0 {
            integer /= divisor;
            factors.push(divisor.into());
        }
        if integer < UBig::from(divisor * divisor) {
            break;
        }
    }
    let root = integer.sqrt();
    let (last, count) = if &root * &root == integer { (root, 2) } else { (integer, 1) };
    if !last.is_one() {
        u64::try_from(&last).ok().filter(|&word| prime::is_prime(word) == Ok(true)).ok_or_else(too_hard)?;
        factors.extend(vec![last; count]);
    }
    Ok(factors)
}

/// Every product of some radicals, up to rationals, with the exponents that first give it.
fn span(radicals: &[Radical]) -> Result<Vec<(Radical, Vec<u32>)>, Error> {
    let mut all = vec![(Radical::default(), vec![0; radicals.len()])];
    for (position, radical) in radicals.iter().enumerate() {
        let before = all.len();
        for power in 1.. {
            let times_power = |(other, exponents): &(Radical, Vec<u32>)| {
                let mut exponents = exponents.clone();
                exponents[position] = power;
                (other.times(radical, power.into()).class(), exponents)
            };
            let coset: Vec<_> = all[..before].iter().map(times_power).collect();
            if all.iter().any(|(known, _)| *known == coset[0].0) {
                break;
            }
            all.extend(coset);
            if all.len() > MAX_DEGREE {
                return Err(too_large());
            }
        }
    }
    Ok(all)
}

/// Independent generators of the field of some radicals, and each of those in them.
pub(super) fn basis(given: &[Radical]) -> Result<(Vec<Constant>, Vec<Term>), Error> {
    let classes: Vec<_> = given.iter().map(Radical::class).collect();
    let group: Vec<_> = span(&classes)?.into_iter().map(|(radical, _)| radical).collect();
    let are_independent = |radicals: &[Radical]| {
        let orders = radicals.iter().map(Radical::order).fold(1, usize::saturating_mul);
        span(radicals).is_ok_and(|all| all.len() == orders)
    };
    let mut generators = classes.clone();
    if !are_independent(&generators) {
        // Real ones of prime-power order, the highest first, and then one that is not real.
        let unit = Radical::new(&RBig::NEG_ONE, &(RBig::ONE / RBig::from(2)))?;
        let mut candidates: Vec<_> =
            classes.iter().chain(&group).filter(|radical| is_prime_power(radical.order())).collect();
        candidates.retain(|radical| radical.is_real() || radical.order() == 2);
        candidates.sort_by_key(|radical| (!radical.is_real(), std::cmp::Reverse(radical.order()), **radical != unit));
        generators.clear();
        for candidate in candidates {
            generators.push(candidate.clone());
            generators.truncate(generators.len() - usize::from(!are_independent(&generators)));
        }
    }
    let products = span(&generators)?;
    let term = |radical: &Radical| {
        let (_, exponents) = products.iter().find(|(product, _)| *product == radical.class()).ok_or_else(too_large)?;
        let rest = generators
            .iter()
            .zip(exponents)
            .fold(radical.clone(), |rest, (generator, &power)| rest.times(generator, -i64::from(power)));
        Ok((rest.rational_part(), exponents.clone()))
    };
    Ok((
        generators.iter().filter_map(Radical::constant).collect(),
        given.iter().map(term).collect::<Result<_, Error>>()?,
    ))
}

fn is_prime_power(number: usize) -> bool {
    (2..=number)
        .find(|&divisor| number.is_multiple_of(divisor))
        .is_some_and(|prime| prime.pow(number.ilog(prime)) == number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependent_roots_get_independent_generators() {
        let described = |roots: &[(i64, i64)]| {
            let radical = |&(radicand, index): &(i64, i64)| {
                Radical::new(&radicand.into(), &(RBig::ONE / RBig::from(index))).unwrap()
            };
            let (generators, terms) = basis(&roots.iter().map(radical).collect::<Vec<_>>()).unwrap();
            let terms = terms.iter().map(|(rational, exponents)| format!("{rational} {exponents:?}"));
            generators.iter().map(Constant::to_string).chain(terms).collect::<Vec<_>>().join("; ")
        };
        assert_eq!(described(&[(2, 2), (6, 2), (3, 2)]), "sqrt(2); sqrt(6); 1 [1, 0]; 1 [0, 1]; 1/2 [1, 1]");
        assert_eq!(described(&[(2, 2), (8, 4)]), "root(8,4); 1/2 [2]; 1 [1]");
        assert_eq!(described(&[(-3, 2), (3, 2), (-4, 2)]), "sqrt(3); I; 1 [1, 1]; 1 [1, 0]; 2 [0, 1]");
        assert_eq!(described(&[(2, 4), (2, 6)]), "root(2,4); root(4,3); 1 [1, 0]; 1/2 [2, 1]");
    }
}
