//! Sums, products, powers and quotients. Numbers are worked out, and a product of terms is one term.

use std::sync::Arc;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_ratio::RBig;

use super::Interpreter;
use super::stack::{Stack, Start, Value};
use crate::formula::expression::{Coefficient, Expression, Op};
use crate::formula::graph::Node;
use crate::input::fault::{
    MAX_NUMBER_BITS, Reading, exponent_not_whole, exponent_too_large, number_too_large, refusal,
};

fn bits(number: &RBig) -> usize {
    number.numerator().bit_len().max(number.denominator().bit_len())
}

fn fitting(number: RBig, at: usize) -> Reading<RBig> {
    if bits(&number) <= MAX_NUMBER_BITS { Ok(number) } else { Err(number_too_large(at)) }
}

impl Stack {
    #[inline]
    pub fn sum(&mut self, count: usize, at: usize) -> Reading<()> {
        let start = self.join_scalars(count)?;
        if !self.are_numbers(start, count) {
            self.scalars.ops.push(Op::Sum(count as u32));
            return Ok(());
        }
        let mut total = RBig::ZERO;
        for summand in self.coefficients(start) {
            total = fitting(total + summand, at)?;
        }
        self.replace_by_term(start, total);
        Ok(())
    }

    pub fn product(&mut self, count: usize, at: usize) -> Reading<()> {
        let start = self.join_scalars(count)?;
        let are_terms = self.scalars.ops.len() == start.ops + count;
        if !are_terms {
            self.scalars.ops.push(Op::Product(count as u32));
            return Ok(());
        }
        let mut total = RBig::ONE;
        for factor in self.coefficients(start).filter(|factor| !factor.is_one()) {
            total = if total.is_one() { factor } else { fitting(total * factor, at)? };
        }
        self.replace_by_term(start, total);
        Ok(())
    }

    pub fn power(&mut self, exponent: u32, at: usize) -> Reading<()> {
        let start = self.join_scalars(1)?;
        let is_term = self.scalars.ops.len() == start.ops + 1;
        let base = self.coefficients(start).next().filter(|_| is_term);
        let fits = |base: &RBig| (bits(base) - 1).saturating_mul(exponent as usize) <= MAX_NUMBER_BITS;
        let powers = &self.scalars.powers[start.powers..];
        match base {
            Some(base) if fits(&base) && powers.iter().all(|power| power.1.checked_mul(exponent).is_some()) => {
                for power in &mut self.scalars.powers[start.powers..] {
                    power.1 *= exponent;
                }
                self.replace_by_term(start, fitting(base.pow(exponent as _), at)?);
            }
            Some(_) if powers.is_empty() => return Err(number_too_large(at)),
            _ => self.scalars.ops.push(Op::Power(exponent)),
        }
        Ok(())
    }

    /// Whether each of the last `count` scalars is one term without symbols.
    fn are_numbers(&self, start: Start, count: usize) -> bool {
        self.scalars.powers.len() == start.powers && self.scalars.ops.len() == start.ops + count
    }

    fn coefficients(&self, start: Start) -> impl Iterator<Item = RBig> {
        self.scalars.ops[start.ops..].iter().filter_map(Op::coefficient).map(Coefficient::to_fraction)
    }

    /// Makes the last scalar one term, with all its powers.
    fn replace_by_term(&mut self, start: Start, coefficient: RBig) {
        self.scalars.ops.truncate(start.ops);
        self.scalars.ops.push(Op::term(coefficient, (self.scalars.powers.len() - start.powers) as u32));
    }
}

impl Interpreter<'_> {
    /// A zeroth power is 1, and only its variables are kept. No degree then hides what a value depends on.
    pub(super) fn power(&mut self, exponent: u32, at: usize) -> Reading<()> {
        if exponent > 0 {
            return self.stack.power(exponent, at);
        }
        let base = self.stack.pop().into_scalar(at)?;
        self.vanished.push(base);
        self.stack.push_number(RBig::ONE, at);
        Ok(())
    }

    pub(super) fn reciprocal(&mut self, at: usize) -> Reading<()> {
        let divisor = self.stack.pop().into_scalar(at)?;
        match divisor.as_number() {
            Some(number) if number.is_zero() => return Err(refusal(at, "this divides by zero")),
            Some(number) => self.stack.push_number(RBig::ONE / number, at),
            None => {
                let symbol = *self
                    .reciprocals
                    .entry(divisor.clone())
                    .or_insert_with(|| self.graph.add(Node::Reciprocal(divisor)));
                self.stack.push(Value::Scalar(Arc::new(Expression::symbol(symbol))), at);
            }
        }
        Ok(())
    }

    /// A base to an exponent that has been worked out.
    pub(super) fn raise(&mut self, at: usize) -> Reading<()> {
        let exponent = self.stack.pop().into_scalar(at)?.as_number();
        let (exponent, _) = exponent.filter(RBig::is_int).ok_or_else(|| exponent_not_whole(at))?.into_parts();
        if exponent.sign() == Sign::Negative {
            self.reciprocal(at)?;
        }
        self.power(u32::try_from(exponent.unsigned_abs()).map_err(|_| exponent_too_large(at))?, at)
    }
}
