//! Reading the terms of an expression that is written as a sum of them.

use std::ops::Range;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Expression, Op};
use crate::Polynomial;
use crate::integer::lcm;
use crate::poly::{Coefficients, Monomials};

/// The expression times its common denominator, if it is a sum of terms in `len` variables.
pub(super) fn polynomial(expression: &Expression, len: usize) -> Option<Polynomial> {
    let (mut exponents, mut bounds, mut denominator) = (vec![0u32; len], vec![0; len], UBig::ONE);
    let mut with_exponents = |powers: &[(u32, u32)], use_them: &mut dyn FnMut(&[u32])| {
        powers.iter().for_each(|&(variable, exponent)| {
            exponents[variable as usize] = exponents[variable as usize].saturating_add(exponent)
        });
        use_them(&exponents);
        powers.iter().for_each(|&(variable, _)| exponents[variable as usize] = 0);
    };
    for_each_term(expression, |coefficient, powers| {
        denominator = lcm(std::mem::take(&mut denominator), coefficient.denominator());
        with_exponents(powers, &mut |exponents| {
            powers.iter().map(|&(variable, _)| variable as usize).for_each(|v| bounds[v] = exponents[v].max(bounds[v]));
        });
    })?;
    let (mut monomials, mut coefficients) = (Monomials::new(bounds.into_iter().enumerate()), Coefficients::default());
    for_each_term(expression, |coefficient, powers| {
        let (numerator, own) = coefficient.into_parts();
        coefficients.push(if own == denominator { numerator } else { numerator * (&denominator / own) });
        with_exponents(powers, &mut |exponents| monomials.push(|variable| exponents[variable]));
    })?;
    Some(Polynomial::sum(monomials, coefficients))
}

/// Visits the terms, or returns `None` on meeting a product or power of a sum.
fn for_each_term(expression: &Expression, mut visit: impl FnMut(RBig, &[(u32, u32)])) -> Option<()> {
    // An operand is one term, with the range of its powers, or `None` for a sum already visited.
    type Operand = Option<(RBig, Range<usize>)>;
    let mut flush = |operand: Operand| {
        operand.into_iter().for_each(|(coefficient, range)| visit(coefficient, &expression.powers[range]))
    };
    let mut end = 0;
    let last = expression.fold(|op, powers, mut operands: std::vec::Drain<Operand>| {
        end += powers.len();
        Some(match op {
            Op::Term { coefficient, .. } => Some((RBig::from(*coefficient), end - powers.len()..end)),
            Op::Number(number) => Some(((**number).clone(), end..end)),
            Op::Sum(_) => {
                operands.for_each(&mut flush);
                None
            }
            Op::Product(_) => {
                let (first, range) = operands.next()??;
                Some((operands.try_fold(first, |product, operand| Some(product * operand?.0))?, range.start..end))
            }
            Op::Power(_) => return None,
        })
    })?;
    flush(last);
    Some(())
}

/// Takes the common monomial out of a plain sum of terms, unless there is none.
pub(super) fn remove_monomial(expression: &Expression) -> Option<(Expression, Vec<(u32, u32)>)> {
    let exponent_in =
        |powers: &[(u32, u32)], variable| powers.iter().find(|power| power.0 == variable).map_or(0, |power| power.1);
    let mut common = None::<Vec<(u32, u32)>>;
    expression.fold(|op, powers, _| {
        if let Op::Term { .. } = op {
            let common = common.get_or_insert_with(|| powers.to_vec());
            common
                .iter_mut()
                .for_each(|(variable, exponent)| *exponent = exponent_in(powers, *variable).min(*exponent));
            common.sort_unstable();
            common.dedup_by_key(|power| power.0);
            common.retain(|power| power.1 > 0);
        }
        matches!(op, Op::Term { .. } | Op::Sum(_)).then_some(())
    })?;
    let (common, mut rest, mut start) = (common.filter(|common| !common.is_empty())?, expression.clone(), 0);
    for op in &expression.ops {
        let powers = &mut rest.powers[start..start + op.powers()];
        for &(variable, exponent) in &common {
            powers.iter_mut().find(|power| power.0 == variable).into_iter().for_each(|power| power.1 -= exponent);
        }
        start += op.powers();
    }
    Some((rest, common))
}
