//! Sums, products, powers and quotients of what is on the stack.
//!
//! Written scalars keep their form. Those of a rule are tidied, as its constants are known only now.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Interpreter;
use super::stack::fitting;
use super::value::Value;
use crate::formula::expression::Power;
use crate::input::fault::{Fault, Located, Reading, exponent_not_whole, exponent_too_large, foreign, refusal};
use crate::input::language::description::{Feature, IntegerQuotient};

/// The operations up to which a rule's sums and products are tidied.
const TIDIED: usize = 256;

impl Interpreter<'_> {
    /// Pushes a term, in which a name that has a value stands for it.
    #[inline]
    pub(super) fn term(&mut self, coefficient: i64, powers: &[Power], at: usize) -> Reading<()> {
        let is_variable = |&(name, exponent): &Power| exponent > 0 && self.globals.is_variable(name);
        if powers.is_empty() || (self.locals.is_empty() && powers.iter().all(is_variable)) {
            self.stack.push_term(coefficient, powers, at);
            return Ok(());
        }
        if coefficient != 1 {
            self.stack.push_term(coefficient, &[], at);
        }
        for &(name, exponent) in powers {
            let value = self.look_up(name, at)?;
            self.stack.push(value, at);
            self.power(exponent, at)?;
        }
        match powers.len() + usize::from(coefficient != 1) {
            1 => Ok(()),
            count => self.product(count, at),
        }
    }

    #[inline]
    pub(super) fn sum(&mut self, count: usize, at: usize) -> Reading<()> {
        if self.fold_integers(count, at, |a, b| a + b)? {
            return Ok(());
        }
        if self.are_written_scalars(count) || self.stack.are_unlike_terms(count) {
            return self.stack.sum(count, at);
        }
        let summands = self.stack.take(count);
        let sum = self.add(summands, at)?;
        self.stack.push(sum, at);
        Ok(())
    }

    pub(super) fn product(&mut self, count: usize, at: usize) -> Reading<()> {
        if self.fold_integers(count, at, |a, b| a * b)? {
            return Ok(());
        }
        if self.are_written_scalars(count) || self.stack.are_numbers_and_one_term(count) {
            return self.stack.product(count, at);
        }
        let factors = self.stack.take(count);
        let product = self.multiply(factors, at)?;
        self.stack.push(product, at);
        Ok(())
    }

    #[inline]
    fn are_written_scalars(&self, count: usize) -> bool {
        self.stack.length_of_scalars(count).is_some_and(|length| self.locals.is_empty() || length > TIDIED)
    }

    /// Works out the machine integers that the last `count` values start with, as the system would from the left.
    /// It says whether they were all of them, which the result has then replaced.
    #[inline]
    fn fold_integers(&mut self, count: usize, at: usize, operation: fn(i128, i128) -> i128) -> Reading<bool> {
        let mut integers = self.stack.leading_integers(count);
        let Some(mut total) = integers.next() else { return Ok(false) };
        let mut taken = 1;
        for integer in integers {
            let exact = operation(total.into(), integer.into());
            self.check_overflow(&[total, integer], exact.unsigned_abs().bit_len(), at)?;
            let Ok(word) = exact.try_into() else { return Ok(false) };
            total = word;
            taken += 1;
        }
        if taken == count {
            self.stack.replace(count, Value::Integer(total));
        }
        Ok(taken == count)
    }

    /// Refuses a result of so many bits, if the system computes it in a word that is too short.
    #[inline]
    fn check_overflow(&self, operands: &[i64], bits: usize, at: usize) -> Reading<()> {
        const SHORTEST_WORD: usize = 31;
        let are_words = |limit: usize| operands.iter().all(|operand| operand.unsigned_abs().bit_len() <= limit);
        let overflows = |limit: Option<usize>| limit.filter(|&limit| bits > limit && are_words(limit));
        match (bits > SHORTEST_WORD).then(|| self.dialects.ask(|dialect| overflows(dialect.integer_bits))).flatten() {
            Some(limit) => {
                Err(self.doubt(at, format!("integers overflow past {limit} bits here: write this number out")))
            }
            None => Ok(()),
        }
    }

    /// A fault of a program. Without prompts or declarations, it shows that the text is from another system.
    pub(super) fn doubt(&self, at: usize, message: impl Into<String>) -> Box<Fault> {
        if self.tree.is_program { refusal(at, message) } else { foreign(at, message) }
    }

    pub(super) fn power(&mut self, exponent: u32, at: usize) -> Reading<()> {
        if exponent == 1 {
            return Ok(());
        }
        let integer = self.stack.leading_integers(1).next();
        match self.stack.length_of_scalars(1) {
            None => {
                let base = self.stack.pop();
                let power = self.array_power(base, exponent.into(), at)?;
                self.stack.push(power, at);
            }
            Some(_) if exponent == 0 => {
                self.vanished.extend(self.stack.pop().0.as_scalar());
                self.stack.push_number(RBig::ONE, at);
            }
            Some(_) => self.stack.power(exponent, at)?,
        }
        if let Some(base) = integer {
            let power = self.stack.pop();
            let power = self.number(&power)?;
            self.check_overflow(&[base], power.numerator().bit_len(), at)?;
            self.stack.push(Value::whole(power), at);
        }
        Ok(())
    }

    /// A base to an exponent that has been worked out.
    pub(super) fn raise(&mut self, at: usize) -> Reading<()> {
        let exponent = self.stack.pop();
        let exponent = self.as_number(&exponent.0).ok_or_else(|| exponent_not_whole(at))?;
        if !exponent.is_int() {
            let (base, _) = self.stack.pop();
            if self.as_number(&base).is_none() || !self.dialects.has(Feature::ExactPowers) {
                return Err(exponent_not_whole(at));
            }
            let power = self.fractional_power(&base, &exponent, at)?;
            self.stack.push(power, at);
            return Ok(());
        }
        let exponent: IBig = exponent.into_parts().0;
        let is_negative = exponent.sign() == Sign::Negative;
        let base = self.stack.leading_integers(1).next();
        // A sign alternates, however large its exponent.
        if let Some(unit @ (1 | -1)) = base {
            self.stack.replace(1, Value::Integer(if (&exponent).unsigned_abs().bit(0) { unit } else { 1 }));
            return Ok(());
        }
        if is_negative {
            self.reciprocal(0, at)?;
        }
        self.power(u32::try_from(exponent.unsigned_abs()).map_err(|_| exponent_too_large(at))?, at)
    }

    /// Of the last value, which divides the `earlier` ones before it.
    pub(super) fn reciprocal(&mut self, earlier: usize, at: usize) -> Reading<()> {
        let are_integers = self.stack.leading_integers(earlier + 1).count() > earlier;
        let (divisor, own_at) = self.stack.pop();
        let Some(scalar) = divisor.as_scalar() else {
            let inverse = self.array_power((divisor, own_at), -1, at)?;
            self.stack.push(inverse, at);
            return Ok(());
        };
        match scalar.as_number() {
            Some(number) if number.is_zero() => return Err(refusal(at, "this divides by zero")),
            Some(number) => {
                if are_integers {
                    self.check_integer_quotient(&number, at)?;
                }
                self.stack.push_number(fitting(RBig::ONE / number, at)?, at);
            }
            None => {
                let is_truncated = self.dialects.ask(|dialect| dialect.integer_quotients == IntegerQuotient::Truncated);
                let is_coefficient = |name: &u32| self.names[*name].is_coefficient;
                if is_truncated
                    && !self.graph.variables_reached(std::slice::from_ref(&scalar)).iter().all(is_coefficient)
                {
                    return Err(self.doubt(at, "dividing by a polynomial drops the remainder here"));
                }
                let reciprocal = self.graph.reciprocal(scalar).at(at)?;
                self.stack.push(Value::Scalar(reciprocal), at);
            }
        }
        Ok(())
    }

    fn check_integer_quotient(&self, divisor: &RBig, at: usize) -> Reading<()> {
        let is_float_exact = !self.tree.is_program || divisor.numerator().unsigned_abs().count_ones() == 1;
        let in_effect = |quotient| {
            if quotient == IntegerQuotient::Float && is_float_exact { IntegerQuotient::Exact } else { quotient }
        };
        match self.dialects.ask(|dialect| in_effect(dialect.integer_quotients)) {
            IntegerQuotient::Exact => Ok(()),
            IntegerQuotient::Float => {
                Err(refusal(at, "a quotient of integers is a rounded float here: write an exact fraction"))
            }
            IntegerQuotient::Truncated => {
                Err(self.doubt(at, "dividing integers drops the remainder here: write the fraction as 1/2"))
            }
        }
    }
}
