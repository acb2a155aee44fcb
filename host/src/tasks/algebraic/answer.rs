//! Verified factors over a field as polynomials over Z, in which its generators are further variables.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::factor::{AlgebraicFactor, AlgebraicPower};
use crate::answer::Fraction;
use crate::error::Error;
use crate::field::NumberField;
use crate::field::constant::Constant;
use crate::field::recovery::Numbers;
use crate::job::Job;
use crate::poly::factor::Power;
use crate::poly::{Monomials, Polynomial};
use crate::tasks::pieces::too_many;
use crate::tasks::product::Product;

pub(super) struct AlgebraicProduct {
    pub unit: Numbers,
    pub factors: Vec<AlgebraicPower>,
    pub log2_bound: f64,
}

/// Merges equal factors, which may cancel.
pub(super) fn merged(factors: Vec<AlgebraicPower>) -> Result<Vec<AlgebraicPower>, Error> {
    let mut merged = Vec::<AlgebraicPower>::new();
    for (factor, exponent) in factors {
        match merged.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, total)) => *total = total.saturating_add(exponent),
            None => merged.push((factor, exponent)),
        }
    }
    merged.retain(|(_, exponent)| *exponent != 0);
    if merged.iter().any(|(_, exponent)| exponent.unsigned_abs() > u32::MAX.into()) {
        Err(too_many())
    } else {
        Ok(merged)
    }
}

/// The variables of some answers: the ordinary ones, the generators, and then the roots of absolute factors.
struct Layout<'a> {
    numbers: &'a NumberField,
    ordinary: usize,
    variables: Vec<String>,
}

pub(super) fn fractions(job: &Job, numbers: &NumberField, products: Vec<AlgebraicProduct>) -> Vec<Fraction> {
    let ordinary = job.variables.len() - numbers.constants.len();
    let mut variables = job.variables[..ordinary].to_vec();
    variables.extend(numbers.generators.iter().map(Constant::variable));
    for minimal in products.iter().flat_map(|product| &product.factors).filter_map(|(factor, _)| factor.minimal.clone())
    {
        let root = Constant::Conjugates(minimal).variable();
        variables.extend((!variables.contains(&root)).then_some(root));
    }
    let layout = Layout { numbers, ordinary, variables };
    let products: Vec<_> = products.into_iter().map(|product| layout.product(product, job.partial_in())).collect();
    let stats =
        job.meter.stats(job.seed, products.iter().map(|product| product.log2_error_bound).fold(f64::MIN, f64::max));
    products.into_iter().map(|product| product.into_fraction_in(&layout.variables, job.partial_in(), &stats)).collect()
}

impl Layout<'_> {
    /// What is not rational of its unit is its first factor.
    fn product(
        &self,
        AlgebraicProduct { unit, mut factors, log2_bound }: AlgebraicProduct,
        partial_in: Option<usize>,
    ) -> Product {
        factors.retain(|(factor, _)| partial_in.is_none_or(|main| factor.monomials.bound(main) > 0));
        let keyed = |(factor, exponent): AlgebraicPower| {
            let degree = (0..factor.monomials.len()).map(|term| factor.monomials.total_degree(term)).max();
            ((degree, factor.monomials.len(), factor.conjugates()), Power { base: self.polynomial(&factor), exponent })
        };
        let mut keyed: Vec<_> = factors.into_iter().map(keyed).collect();
        keyed.sort_by(|(a_key, a), (b_key, b)| a_key.cmp(b_key).then_with(|| a.base.compare_terms(&b.base)));
        let mut powers: Vec<_> = keyed.into_iter().map(|(_, power)| power).collect();

        let mut one = Monomials::new([]);
        one.push(|_| 0);
        let number = self.polynomial(&AlgebraicFactor { monomials: one, coordinates: unit.coordinates, minimal: None });
        let Some(first) = number.coefficients.iter().next() else {
            return Product::new(RBig::ZERO, Vec::new(), log2_bound);
        };
        if partial_in.is_some() {
            return Product::new(RBig::ONE, powers, log2_bound);
        }
        let number = number.normalized();
        let rational = RBig::from_parts_signed(first, number.coefficients.get(0) * unit.denominator);
        if number.total_degree() > 0 {
            powers.insert(0, Power { base: number, exponent: 1 });
        }
        Product::new(rational, powers, log2_bound)
    }

    fn polynomial(&self, factor: &AlgebraicFactor) -> Polynomial {
        let root = factor.minimal.clone().map(|minimal| Constant::Conjugates(minimal).variable());
        let root = self.variables.iter().position(|name| Some(name) == root.as_ref());
        let of_basis = |position: usize| match root {
            Some(root) => vec![(root, position as u32)],
            None => (self.ordinary..).zip(self.numbers.exponents(position)).collect(),
        };
        let basis: Vec<_> = (0..factor.coordinates[0].len()).map(of_basis).collect();
        let highest = basis[basis.len() - 1].iter().copied().filter(|&(_, exponent)| exponent > 0);
        let mut monomials = Monomials::new(factor.monomials.bounds().chain(highest));
        let mut coefficients = Vec::<IBig>::new();
        for (term, coordinates) in factor.coordinates.iter().enumerate() {
            for (powers, coordinate) in
                basis.iter().zip(coordinates).rev().filter(|(_, coordinate)| !coordinate.is_zero())
            {
                let own = |variable| factor.monomials.exponent_of(variable)(term) as u32;
                monomials.push(|variable| {
                    powers.iter().find(|power| power.0 == variable).map_or_else(|| own(variable), |power| power.1)
                });
                coefficients.push(coordinate.clone());
            }
        }
        Polynomial::sum(monomials.map(0, |_| {}), coefficients.into_iter().collect())
    }
}
