//! Bounds on degrees and coefficients, read off the text.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::{Expression, Op};
use crate::integer::lcm;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub degree: f64,
    /// The bits of the sum of the absolute values of its coefficients.
    pub magnitude: f64,
    /// How many written denominators a term can have; after [`Size::with_denominators`], their bits.
    pub denominators: f64,
}

impl Size {
    fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { degree: change(self.degree), magnitude: change(self.magnitude), denominators: change(self.denominators) }
    }

    fn merge(self, other: Self, merge: impl Fn(f64, f64) -> f64) -> Self {
        let denominators = merge(self.denominators, other.denominators);
        Self {
            degree: merge(self.degree, other.degree),
            magnitude: merge(self.magnitude, other.magnitude),
            denominators,
        }
    }

    pub fn sum(sizes: impl ExactSizeIterator<Item = Self>) -> Self {
        let (count, largest) = (sizes.len(), sizes.fold(Self::default(), |a, b| a.merge(b, f64::max)));
        Self { magnitude: largest.magnitude + f64::from(count.next_power_of_two().ilog2()), ..largest }
    }

    pub fn product(sizes: impl Iterator<Item = Self>) -> Self {
        sizes.fold(Self::default(), |a, b| a.merge(b, |a, b| (a + b).min(f64::MAX)))
    }

    pub fn with_denominators<'a>(self, expressions: impl Iterator<Item = &'a Expression>) -> Self {
        let numbers = expressions
            .flat_map(|expression| &expression.ops)
            .filter_map(|op| if let Op::Number(number) = op { Some(number) } else { None });
        let common = numbers.fold(UBig::ONE, |common, number| lcm(common, number.denominator()));
        Self { denominators: self.denominators * common.bit_len() as f64, ..self }
    }
}

impl Expression {
    pub fn size(&self) -> Size {
        let size = self.fold(|op, powers, mut operands| match op {
            Op::Term { coefficient, .. } => {
                let magnitude = if coefficient.unsigned_abs() > 1 {
                    f64::from(coefficient.unsigned_abs().ilog2() + 1)
                } else {
                    0.0
                };
                Some(Size {
                    degree: powers.iter().map(|&(_, exponent)| f64::from(exponent)).sum(),
                    magnitude,
                    denominators: 0.0,
                })
            }
            Op::Number(number) => Some(Size {
                degree: 0.0,
                magnitude: number.numerator().bit_len() as f64 + 1.0,
                denominators: f64::from(!number.is_int()),
            }),
            Op::Sum(_) => Some(Size::sum(operands)),
            Op::Product(_) => Some(Size::product(operands)),
            Op::Power(power) => {
                operands.next().map(|size: Size| size.map(|bound| (bound * f64::from(*power)).min(f64::MAX)))
            }
        });
        size.unwrap_or_default()
    }
}
