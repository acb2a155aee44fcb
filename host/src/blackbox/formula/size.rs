//! Bounds on degrees and coefficients, read off the text.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::{Expression, Op};
use crate::integer::lcm;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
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

    pub fn sum(sizes: impl Iterator<Item = Self>) -> Self {
        Sum::of(sizes.map(Sum::from)).size()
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

/// The largest of some summands, and their number. Nested sums add their numbers, not their bits.
#[derive(Default)]
struct Sum(Size, usize);

impl From<Size> for Sum {
    fn from(size: Size) -> Self {
        Self(size, 1)
    }
}

impl Sum {
    fn of(parts: impl Iterator<Item = Self>) -> Self {
        parts.fold(Self::default(), |a, b| Self(a.0.merge(b.0, f64::max), a.1 + b.1))
    }

    fn size(self) -> Size {
        Size { magnitude: self.0.magnitude + f64::from(self.1.next_power_of_two().ilog2()), ..self.0 }
    }
}

impl Expression {
    pub(super) fn size(&self) -> Size {
        let sum = self.fold(|op, powers, mut operands| {
            Some(Sum::from(match op {
                Op::Term { coefficient, .. } => Size {
                    degree: powers.iter().map(|&(_, exponent)| u64::from(exponent)).sum::<u64>() as f64,
                    magnitude: coefficient.unsigned_abs().next_power_of_two().ilog2().into(),
                    denominators: 0.0,
                },
                Op::Number(number) => Size {
                    degree: 0.0,
                    magnitude: number.numerator().bit_len() as f64 + 1.0,
                    denominators: f64::from(!number.is_int()),
                },
                Op::Sum(_) => return Some(Sum::of(operands)),
                Op::Product(_) => Size::product(operands.map(Sum::size)),
                Op::Power(power) => operands.next()?.size().map(|bound| (bound * f64::from(*power)).min(f64::MAX)),
            }))
        });
        sum.unwrap_or_default().size()
    }
}

#[cfg(test)]
mod tests {
    use crate::Formula;

    #[test]
    fn a_long_sum_has_the_bits_of_its_length() {
        let bits = |text: String| text.parse::<Formula>().unwrap().size().magnitude;
        assert_eq!(bits("+ 8*x".repeat(1 << 12)), 15.0);
        assert_eq!(bits(format!("({})^3*(5*y - 1)", "+ x".repeat(1000))), 34.0);
    }
}
