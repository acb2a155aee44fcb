//! The degrees of a box and of its factors.

use super::denominator::reciprocal_of_denominator;
use super::factor_box::{FactorBox, factor_boxes};
use super::profile::{Profile, profile};
use crate::answer::Fraction;
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::field::constant::Constant;
use crate::formula::Formula;
use crate::job::options::{Method, Options};
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::tasks::algebraic;
use crate::tasks::factor::factor_fraction;

/// Text of up to so many terms is simply factored.
const SHORT_TERMS: usize = 10_000;

pub(crate) struct Outline {
    pub names: Vec<String>,
    /// That of the numerator, unless it is zero.
    pub profile: Option<Profile>,
    pub factors: Vec<FactorShape>,
}

#[derive(Clone)]
pub(crate) struct FactorShape {
    pub total_degree: u64,
    pub degrees: Vec<u32>,
    pub multiplicity: i64,
    is_homogeneous: bool,
}

impl FactorShape {
    /// That of a polynomial in its first `len` variables.
    fn new(polynomial: &Polynomial, len: usize, multiplicity: i64) -> Self {
        let degree = |term| {
            polynomial.monomials.powers(term).filter(|power| power.0 < len).map(|power| u64::from(power.1)).sum()
        };
        let total_degree = (0..polynomial.len()).map(degree).max().unwrap_or(0);
        let is_homogeneous = (0..polynomial.len()).all(|term| degree(term) == total_degree);
        Self {
            total_degree,
            degrees: (0..len).map(|variable| polynomial.degree(variable)).collect(),
            multiplicity,
            is_homogeneous,
        }
    }
}

impl Outline {
    pub fn of(source: &dyn BlackBox, options: &Options) -> Result<Self, Error> {
        // The terms of a short text show its factors sooner than lines through it do.
        let is_short = |formula: &Formula| {
            !options.opaque && formula.multiplied_out().is_some_and(|terms| terms.len() <= SHORT_TERMS)
        };
        let mut outline =
            match algebraic::applies(source.variables(), options) || source.formula().is_some_and(is_short) {
                true => Self::of_answer(factor_fraction(
                    source,
                    &Options { primitive_only: false, method: Method::Auto, ..options.clone() },
                )?),
                false => Self::on_lines(source, options)?,
            };
        let above = outline.factors.iter().filter(|factor| factor.multiplicity > 0).count();
        outline.factors[..above].sort_by_key(|factor| {
            (factor.total_degree, std::cmp::Reverse(factor.degrees.clone()), factor.multiplicity)
        });
        Ok(outline)
    }

    /// Only the denominator is lifted.
    fn on_lines(source: &dyn BlackBox, options: &Options) -> Result<Self, Error> {
        let names = source.variables().to_vec();
        let reciprocal = reciprocal_of_denominator(source, options)?;
        let quotient = Combined::quotient(source, &reciprocal);
        let numerator = if reciprocal.factors.is_empty() { source } else { &quotient };
        let profile = profile(numerator, options)?;
        let is_homogeneous = profile.as_ref().is_some_and(|profile| profile.homogeneous);
        let own = |factor: FactorBox| FactorShape {
            total_degree: factor.total_degree.into(),
            multiplicity: factor.multiplicity.into(),
            degrees: factor.degrees,
            is_homogeneous,
        };
        let below =
            reciprocal.factors.iter().map(|Power { base, exponent }| FactorShape::new(base, names.len(), *exponent));
        let factors = factor_boxes(numerator, options)?.into_iter().map(own).chain(below).collect();
        Ok(Self { names, profile, factors })
    }

    fn of_answer(Fraction { numerator, denominator }: Fraction) -> Self {
        let constants = Constant::among(&numerator.variables);
        let len = numerator.variables.len() - constants.len();
        let mut factors = Vec::new();
        for (side, sign) in [(&numerator, 1), (&denominator, -1)] {
            for factor in &side.factors {
                let roots = constants.iter().filter(|(own, constant)| {
                    matches!(constant, Constant::Conjugates(_)) && factor.polynomial.degree(*own) > 0
                });
                let shape = FactorShape::new(&factor.polynomial, len, sign * i64::from(factor.multiplicity));
                factors.extend(vec![shape; roots.map(|(_, constant)| constant.degree()).product()]);
            }
        }
        factors.retain(|factor| factor.total_degree > 0);
        let above = || factors.iter().filter(|factor| factor.multiplicity > 0);
        let total = |own: &dyn Fn(&FactorShape) -> u64| {
            above().map(|factor| own(factor) * factor.multiplicity as u64).sum::<u64>() as u32
        };
        let profile = (!numerator.unit.0.is_zero()).then(|| Profile {
            degrees: (0..len).map(|variable| total(&|factor| factor.degrees[variable].into())).collect(),
            total_degree: total(&|factor| factor.total_degree),
            homogeneous: above().all(|factor| factor.is_homogeneous),
        });
        Self { names: numerator.variables[..len].to_vec(), profile, factors }
    }
}
