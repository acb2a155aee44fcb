//! Reading the terms of an expression that is written as a sum of them.

use dashu_int::UBig;

use super::expression::{Coefficient, Expression, Op, Power};
use crate::integer::lcm;
use crate::poly::{Coefficients, Monomials, Polynomial};

impl Expression {
    /// The terms as they are written, unless there is a product or power of sums.
    pub(crate) fn terms(&self) -> Option<impl Iterator<Item = (Coefficient<'_>, &[Power])>> {
        let is_flat = !self.ops.iter().any(|op| matches!(op, Op::Product(_) | Op::Power(_)));
        is_flat.then(|| self.steps().filter_map(|(op, powers)| Some((op.coefficient()?, powers))))
    }
}

/// The expression times its common denominator, if it is a sum of terms in `len` variables.
pub(super) fn polynomial(expression: &Expression, len: usize) -> Option<Polynomial> {
    let mut denominator = UBig::ONE;
    for (coefficient, _) in expression.terms()? {
        if let Coefficient::Big(fraction) = coefficient {
            denominator = lcm(denominator, fraction.denominator());
        }
    }
    let mut monomials = Monomials::new(degrees(expression, len)?.into_iter().enumerate());
    let mut coefficients = Coefficients::default();
    let mut push_monomial = monomials.product_pusher(len);
    for (coefficient, powers) in expression.terms()? {
        match coefficient {
            Coefficient::Word(word) if denominator.is_one() => coefficients.push(word.into()),
            Coefficient::Word(word) => coefficients.push(denominator.as_ibig() * word),
            Coefficient::Big(big) => coefficients.push(big.numerator() * (&denominator / big.denominator())),
        }
        push_monomial(powers);
    }
    drop(push_monomial);
    Some(Polynomial::sum(monomials, coefficients))
}

/// The highest exponent of each variable. If one exceeds a `u32`, the expression stays a box, which
/// is refused for its degree.
fn degrees(expression: &Expression, len: usize) -> Option<Vec<u32>> {
    let mut degrees = vec![0; len];
    // A variable may be written twice in a term.
    let mut exponents = vec![0u32; len];
    for (_, powers) in expression.terms()? {
        for &(variable, exponent) in powers {
            let sum = &mut exponents[variable as usize];
            *sum = sum.checked_add(exponent)?;
            degrees[variable as usize] = degrees[variable as usize].max(*sum);
        }
        for &(variable, _) in powers {
            exponents[variable as usize] = 0;
        }
    }
    Some(degrees)
}

/// Takes the common monomial out of a sum of terms, unless there is none.
pub(super) fn remove_monomial(expression: &Expression) -> Option<(Expression, Vec<Power>)> {
    let mut terms = expression.terms()?;
    let mut common = terms.next()?.1.to_vec();
    common.sort_by_key(|power| power.0);
    common.dedup_by_key(|power| power.0);
    for (_, powers) in terms {
        for (symbol, least) in &mut common {
            let exponent = powers.iter().find(|power| power.0 == *symbol).map_or(0, |power| power.1);
            *least = exponent.min(*least);
        }
        common.retain(|power| power.1 > 0);
    }
    if common.is_empty() {
        return None;
    }
    let mut rest = expression.clone();
    let mut later = &mut rest.powers[..];
    for op in &expression.ops {
        let powers = later.split_off_mut(..op.powers())?;
        for &(symbol, exponent) in &common {
            if let Some(power) = powers.iter_mut().find(|power| power.0 == symbol) {
                power.1 -= exponent;
            }
        }
    }
    Some((rest, common))
}
