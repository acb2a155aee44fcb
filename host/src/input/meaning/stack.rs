//! The values that wait for an operation. Scalars lie one after another in one expression, so a
//! sum or product of them only appends its operation.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::value::{Located, Value};
use crate::formula::expression::{Coefficient, Expression, Op, Power};
use crate::formula::scalar::{MAX_NUMBER_BITS, bits};
use crate::input::fault::{Reading, number_too_large};

/// A scalar of more operations is moved off the stack, rather than copied.
const LONG: usize = 1 << 10;

/// Where a scalar starts in the stack's expression.
#[derive(Clone, Copy)]
struct Start {
    ops: usize,
    powers: usize,
}

struct Slot {
    at: u32,
    /// Whether it is a [`Value::Integer`], which is one term.
    is_integer: bool,
    start: Start,
    /// Any value but a scalar.
    other: Option<Box<Value>>,
}

#[derive(Default)]
pub(super) struct Stack {
    scalars: Expression,
    slots: Vec<Slot>,
}

impl Stack {
    #[inline]
    fn push_slot(&mut self, at: usize, is_integer: bool, other: Option<Box<Value>>) {
        let start = Start { ops: self.scalars.ops.len(), powers: self.scalars.powers.len() };
        self.slots.push(Slot { at: at as u32, is_integer, start, other });
    }

    /// A term in variables alone.
    #[inline]
    pub fn push_term(&mut self, coefficient: i64, powers: &[Power], at: usize) {
        self.push_slot(at, powers.is_empty(), None);
        self.scalars.ops.push(Op::Term { coefficient, len: powers.len() as u32 });
        self.scalars.powers.extend_from_slice(powers);
    }

    pub fn push_number(&mut self, number: RBig, at: usize) {
        self.push_slot(at, false, None);
        self.scalars.ops.push(Op::term(number, 0));
    }

    pub fn push(&mut self, value: Value, at: usize) {
        let scalar = match value {
            Value::Integer(integer) => return self.push_term(integer, &[], at),
            Value::Scalar(scalar) => scalar,
            _ => return self.push_slot(at, false, Some(Box::new(value))),
        };
        self.push_slot(at, false, None);
        if self.scalars.ops.is_empty() && scalar.ops.len() > LONG {
            self.scalars = Arc::unwrap_or_clone(scalar);
        } else {
            self.scalars.push(&scalar);
        }
    }

    pub fn pop(&mut self) -> Located {
        let Some(Slot { at, is_integer, start, other }) = self.slots.pop() else { return (Value::Zeros(0), 0) };
        let value = match (other, &self.scalars.ops[start.ops..]) {
            (Some(value), _) => *value,
            (_, &[Op::Term { coefficient, .. }]) if is_integer => {
                self.scalars.ops.pop();
                Value::Integer(coefficient)
            }
            (_, ops) if start.ops == 0 && ops.len() > LONG => {
                Value::Scalar(Arc::new(std::mem::take(&mut self.scalars)))
            }
            _ => {
                let ops = self.scalars.ops.drain(start.ops..).collect();
                Value::Scalar(Arc::new(Expression { ops, powers: self.scalars.powers.drain(start.powers..).collect() }))
            }
        };
        (value, at as usize)
    }

    /// Drops the last value if it is the integer 0, and says whether it was.
    #[inline]
    pub fn pop_zero(&mut self) -> bool {
        let is_zero = self.leading_integers(1).next() == Some(0);
        if is_zero {
            self.slots.pop();
            self.scalars.ops.pop();
        }
        is_zero
    }

    /// The last `count` values in order.
    pub fn take(&mut self, count: usize) -> Vec<Located> {
        let mut values: Vec<_> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        values
    }

    /// The operations of the last `count` values together, if all are scalars.
    #[inline]
    pub fn length_of_scalars(&self, count: usize) -> Option<usize> {
        let slots = &self.slots[self.slots.len() - count..];
        slots.iter().all(|slot| slot.other.is_none()).then(|| self.scalars.ops.len() - slots[0].start.ops)
    }

    /// The powers of each of the last `count` values, if they are a few terms that are not zero.
    fn powers_of_terms(&self, count: usize) -> Option<impl Iterator<Item = &[Power]> + Clone> {
        const FEW: usize = 8;
        let slots = &self.slots[self.slots.len() - count..];
        let ops = (count <= FEW && self.length_of_scalars(count) == Some(count))
            .then(|| &self.scalars.ops[slots[0].start.ops..])?;
        let len = |op: &Op| match *op {
            Op::Term { coefficient, len } if coefficient != 0 => Some(len as usize),
            _ => None,
        };
        let powers = move |(slot, op): (&Slot, &Op)| &self.scalars.powers[slot.start.powers..][..len(op).unwrap_or(0)];
        ops.iter().all(|op| len(op).is_some()).then(|| slots.iter().zip(ops).map(powers))
    }

    /// Whether the sum of the last `count` values has nothing to merge.
    pub fn are_unlike_terms(&self, count: usize) -> bool {
        let Some(terms) = self.powers_of_terms(count) else { return false };
        let is_new =
            |(index, own): (usize, &[Power])| own.len() <= 1 && !terms.clone().take(index).any(|other| other == own);
        terms.clone().enumerate().all(is_new)
    }

    /// The same for their product.
    pub fn are_numbers_and_one_term(&self, count: usize) -> bool {
        self.powers_of_terms(count).is_some_and(|terms| terms.filter(|powers| !powers.is_empty()).count() <= 1)
    }

    /// The machine integers that the last `count` values start with.
    #[inline]
    pub fn leading_integers(&self, count: usize) -> impl Iterator<Item = i64> + Clone {
        self.slots[self.slots.len() - count..].iter().map_while(|slot| match self.scalars.ops.get(slot.start.ops) {
            Some(&Op::Term { coefficient, .. }) if slot.is_integer => Some(coefficient),
            _ => None,
        })
    }

    /// Replaces the last `count` values, which are scalars.
    pub fn replace(&mut self, count: usize, value: Value) {
        let first = self.slots.len() - count;
        let Slot { at, start, .. } = self.slots[first];
        self.slots.truncate(first);
        self.scalars.ops.truncate(start.ops);
        self.scalars.powers.truncate(start.powers);
        self.push(value, at as usize);
    }

    /// Adds the last `count` scalars as they are written. Numbers alone are worked out.
    #[inline]
    pub fn sum(&mut self, count: usize, at: usize) -> Reading<()> {
        let start = self.join(count);
        let are_numbers = self.scalars.powers.len() == start.powers && self.are_terms(start, count);
        if !are_numbers {
            self.scalars.ops.push(Op::Sum(count as u32));
            return Ok(());
        }
        let total = self.coefficients(start).try_fold(RBig::ZERO, |total, summand| fitting(total + summand, at))?;
        self.replace_by_term(start, total);
        Ok(())
    }

    /// The same for a product. That of terms is one term.
    pub fn product(&mut self, count: usize, at: usize) -> Reading<()> {
        let start = self.join(count);
        if !self.are_terms(start, count) {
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

    /// The same for a positive power.
    pub fn power(&mut self, exponent: u32, at: usize) -> Reading<()> {
        let start = self.join(1);
        let base = self.coefficients(start).next().filter(|_| self.are_terms(start, 1));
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

    /// Makes one scalar of the last `count`, and returns where it starts. The caller appends the operation.
    #[inline]
    fn join(&mut self, count: usize) -> Start {
        let first = self.slots.len() - count;
        self.slots.truncate(first + 1);
        self.slots[first].is_integer = false;
        self.slots[first].start
    }

    fn are_terms(&self, start: Start, count: usize) -> bool {
        self.scalars.ops.len() == start.ops + count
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

pub(super) fn fitting(number: RBig, at: usize) -> Reading<RBig> {
    if bits(&number) <= MAX_NUMBER_BITS { Ok(number) } else { Err(number_too_large(at)) }
}
