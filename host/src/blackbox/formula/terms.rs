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
    let (mut exponents, mut bounds, mut denominator) = (vec![0u64; len], vec![0; len], UBig::ONE);
    for_each_term(expression, |coefficient, powers| {
        if let Coefficient::Other(fraction) = coefficient {
            denominator = lcm(std::mem::take(&mut denominator), fraction.denominator());
        }
        // A variable may be written twice in a term.
        for &(variable, exponent) in powers {
            let (sum, bound) = (&mut exponents[variable as usize], &mut bounds[variable as usize]);
            *sum += u64::from(exponent);
            *bound = (*sum).max(*bound);
        }
        powers.iter().for_each(|&(variable, _)| exponents[variable as usize] = 0);
    })?;
    // With a larger exponent the expression stays a box, which is refused for its degree.
    let bounds: Vec<_> = bounds.into_iter().map(|bound| u32::try_from(bound).ok()).collect::<Option<_>>()?;
    let (mut monomials, mut coefficients) = (Monomials::new(bounds.into_iter().enumerate()), Coefficients::default());
    let mut push_monomial = monomials.product_pusher(len);
    for_each_term(expression, |coefficient, powers| {
        match coefficient {
            Coefficient::Word(word) if denominator.is_one() => coefficients.push(word.into()),
            _ => {
                let (numerator, own) = coefficient.into_fraction().into_parts();
                coefficients.push(numerator * (&denominator / own));
            }
        }
        push_monomial(powers);
    })?;
    drop(push_monomial);
    Some(Polynomial::sum(monomials, coefficients))
}

/// Nearly every coefficient is a word, which spares the arithmetic of fractions.
enum Coefficient {
    Word(i64),
    Other(Box<RBig>),
}

impl Coefficient {
    fn into_fraction(self) -> RBig {
        match self {
            Self::Word(word) => word.into(),
            Self::Other(fraction) => *fraction,
        }
    }
}

/// Visits the terms as they are written, or returns `None` on meeting a product or power of a sum.
fn for_each_term(expression: &Expression, mut visit: impl FnMut(Coefficient, &[(u32, u32)])) -> Option<()> {
    if expression.ops.iter().all(|op| matches!(op, Op::Term { .. } | Op::Sum(_))) {
        let mut powers = &expression.powers[..];
        for op in &expression.ops {
            if let Op::Term { coefficient, .. } = *op {
                visit(Coefficient::Word(coefficient), powers.split_off(..op.powers())?);
            }
        }
        return Some(());
    }
    // An operand is one term, with the range of its powers, or `None` for a sum already visited.
    type Operand = Option<(Coefficient, Range<usize>)>;
    let mut flush = |operand: Operand| {
        operand.into_iter().for_each(|(coefficient, range)| visit(coefficient, &expression.powers[range]))
    };
    let mut end = 0;
    let last = expression.fold(|op, powers, mut operands: std::vec::Drain<Operand>| {
        end += powers.len();
        Some(match op {
            Op::Term { coefficient, .. } => Some((Coefficient::Word(*coefficient), end - powers.len()..end)),
            Op::Number(number) => Some((Coefficient::Other(number.clone()), end..end)),
            Op::Sum(_) => {
                operands.for_each(&mut flush);
                None
            }
            Op::Product(_) => {
                let (first, range) = operands.next()??;
                let times = |product, operand: Operand| Some(product * operand?.0.into_fraction());
                Some((Coefficient::Other(operands.try_fold(first.into_fraction(), times)?.into()), range.start..end))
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
