//! Making expressions from others. Numbers are worked out and like terms are merged here, so no caller can forget to.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::expansion::{Monomial, monomial};
use super::expression::{Expression, Op};

pub(crate) type Scalar = Arc<Expression>;

/// The bits of a number, as it is written or as it works out: 315,000 digits.
pub(crate) const MAX_NUMBER_BITS: usize = 1 << 20;
/// Up to so many terms, a sum is searched for like ones.
const MERGED_TERMS: usize = 32;

pub(crate) fn number(value: impl Into<RBig>) -> Scalar {
    Arc::new(Expression::number(value.into()))
}

pub(crate) fn symbol(symbol: u32) -> Scalar {
    Arc::new(Expression::symbol(symbol))
}

pub(crate) fn bits(number: &RBig) -> usize {
    number.numerator().bit_len().max(number.denominator().bit_len())
}

pub(crate) fn sum(summands: impl IntoIterator<Item = Scalar>) -> Scalar {
    let mut summands: Vec<_> = summands.into_iter().filter(|summand| !summand.is_zero()).collect();
    if summands.len() <= 1 {
        return summands.pop().unwrap_or_else(|| number(0));
    }
    let length: usize = summands.iter().map(|summand| summand.ops.len()).sum();
    let are_numbers = || summands.iter().all(|summand| summand.powers.is_empty());
    if (length <= MERGED_TERMS || are_numbers())
        && let Some(terms) = merged_terms(&summands)
    {
        return Arc::new(Expression::sum_of_terms(terms));
    }
    let mut sum = Expression::default();
    for summand in &summands {
        sum.push(summand);
    }
    sum.ops.push(Op::Sum(summands.len() as u32));
    Arc::new(sum)
}

/// The terms of some sums of terms, each monomial once.
fn merged_terms(summands: &[Scalar]) -> Option<Vec<(RBig, Monomial)>> {
    let mut merged: Vec<(RBig, Monomial)> = Vec::new();
    for summand in summands {
        for (coefficient, powers) in summand.terms()? {
            let powers = monomial(powers.iter().copied())?;
            match merged.iter_mut().find(|(_, other)| *other == powers) {
                Some((total, _)) if bits(total) > MAX_NUMBER_BITS => return None,
                Some((total, _)) => *total += coefficient.to_fraction(),
                None => merged.push((coefficient.to_fraction(), powers)),
            }
        }
    }
    merged.retain(|(coefficient, _)| !coefficient.is_zero());
    merged.sort_unstable_by(|(_, a), (_, b)| a.cmp(b));
    Some(merged)
}

/// The product of some powers. Those of terms make one term.
pub(crate) fn product(factors: &[(Scalar, u32)]) -> Scalar {
    let mut term = (RBig::ONE, Monomial::new());
    let mut others = Vec::new();
    for (factor, exponent) in factors.iter().filter(|(_, exponent)| *exponent > 0) {
        match times_power(&term, factor, *exponent) {
            Some(product) => term = product,
            None => others.push((factor.clone(), *exponent)),
        }
    }
    if term.0.is_zero() {
        return number(0);
    }
    if !term.0.is_one() || !term.1.is_empty() {
        others.insert(0, (Arc::new(Expression::sum_of_terms([term])), 1));
    }
    if let [(only, 1)] = &others[..] { only.clone() } else { Arc::new(Expression::product(&others)) }
}

/// A term times a power of another, unless that is none or the product is too large.
fn times_power((coefficient, powers): &(RBig, Monomial), base: &Expression, exponent: u32) -> Option<(RBig, Monomial)> {
    let [op] = &base.ops[..] else { return None };
    let own = op.coefficient()?.to_fraction();
    if (bits(&own) - 1).saturating_mul(exponent as usize).saturating_add(bits(coefficient)) > MAX_NUMBER_BITS {
        return None;
    }
    let raised = base.powers.iter().map(|&(symbol, own)| Some((symbol, own.checked_mul(exponent)?)));
    let raised = raised.collect::<Option<Monomial>>()?;
    let own = if exponent == 1 { own } else { own.pow(exponent as _) };
    Some((own * coefficient, monomial(powers.iter().copied().chain(raised))?))
}

/// a b. A number times a sum of terms stays one.
pub(crate) fn times(a: &Scalar, b: &Scalar) -> Scalar {
    match (a.as_number(), b.as_number()) {
        (Some(factor), None) => scaled(factor, b),
        (None, Some(factor)) => scaled(factor, a),
        _ => product(&[(a.clone(), 1), (b.clone(), 1)]),
    }
}

/// A multiple of a value. A sum of terms stays one.
pub(crate) fn scaled(factor: RBig, value: &Scalar) -> Scalar {
    match value.terms() {
        _ if factor.is_one() => value.clone(),
        Some(terms) if value.ops.len() > 1 && !factor.is_zero() && bits(&factor) <= u64::BITS as usize => {
            Arc::new(Expression::sum_of_terms(terms.map(|(own, powers)| (own.to_fraction() * &factor, powers))))
        }
        _ => product(&[(number(factor), 1), (value.clone(), 1)]),
    }
}

pub(crate) fn negated(value: &Scalar) -> Scalar {
    scaled(RBig::NEG_ONE, value)
}

pub(crate) fn difference(a: &Scalar, b: &Scalar) -> Scalar {
    sum([a.clone(), negated(b)])
}
