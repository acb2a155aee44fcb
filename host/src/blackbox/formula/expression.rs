//! Expressions in postfix form, which no depth of nesting can overflow a stack with.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    /// The coefficient times the next `len` of the expression's powers.
    Term {
        coefficient: i64,
        len: u32,
    },
    Number(Box<RBig>),
    /// Of so many operands.
    Sum(u32),
    Product(u32),
    Power(u32),
}

impl Op {
    pub fn operands(&self) -> usize {
        match *self {
            Self::Term { .. } | Self::Number(_) => 0,
            Self::Sum(count) | Self::Product(count) => count as usize,
            Self::Power(_) => 1,
        }
    }

    /// How many of the expression's powers it takes.
    pub fn powers(&self) -> usize {
        if let Self::Term { len, .. } = *self { len as usize } else { 0 }
    }
}

/// With no operations, it is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Expression {
    pub ops: Vec<Op>,
    /// Variables and their exponents.
    pub powers: Vec<(u32, u32)>,
}

impl Expression {
    pub fn is_zero(&self) -> bool {
        matches!(self.ops[..], [] | [Op::Term { coefficient: 0, .. }])
    }

    pub fn power_of(variable: u32, exponent: u32) -> Self {
        Self { ops: vec![Op::Term { coefficient: 1, len: 1 }], powers: vec![(variable, exponent)] }
    }

    /// The product of some powers of nonzero expressions.
    pub fn product(factors: &[(Arc<Self>, u32)]) -> Self {
        let mut result = Self { ops: vec![Op::Term { coefficient: 1, len: 0 }], powers: Vec::new() };
        for (factor, power) in factors {
            result.ops.extend(factor.ops.iter().cloned().chain((*power != 1).then_some(Op::Power(*power))));
            result.powers.extend(&factor.powers);
        }
        result.ops.push(Op::Product(factors.len() as u32 + 1));
        result
    }

    /// Works through the operations, with `apply` given each one, its powers and its operands.
    pub fn fold<T>(&self, mut apply: impl FnMut(&Op, &[(u32, u32)], std::vec::Drain<T>) -> Option<T>) -> Option<T> {
        let (mut stack, mut powers) = (Vec::new(), &self.powers[..]);
        for op in &self.ops {
            let value = apply(op, powers.split_off(..op.powers())?, stack.drain(stack.len() - op.operands()..))?;
            stack.push(value);
        }
        stack.pop()
    }

    /// The value of an expression without variables, unless a part of it exceeds `max_bits`.
    pub fn constant(&self, max_bits: usize) -> Option<RBig> {
        let bits = |number: &RBig| number.numerator().bit_len().max(number.denominator().bit_len());
        let fitting = |number: RBig| (bits(&number) <= max_bits).then_some(number);
        self.fold(|op, _, mut operands| match op {
            Op::Term { coefficient, .. } => Some(RBig::from(*coefficient)),
            Op::Number(number) => Some((**number).clone()),
            Op::Sum(_) => operands.try_fold(RBig::ZERO, |sum, operand| fitting(sum + operand)),
            Op::Product(_) => operands.try_fold(RBig::ONE, |product, operand| fitting(product * operand)),
            Op::Power(power) => {
                let base =
                    operands.next().filter(|base| (bits(base) - 1).saturating_mul(*power as usize) <= max_bits)?;
                fitting(base.pow(*power as _))
            }
        })
    }

    /// The factors that the outermost products and powers show, constants included.
    pub fn factors(self: &Arc<Self>) -> Result<Vec<(Arc<Self>, u32)>, Error> {
        if matches!(self.ops.last(), None | Some(Op::Sum(_))) {
            return Ok(vec![(self.clone(), 1)]);
        }
        // From the last operation backwards, each operand takes its power off this stack.
        let (mut factors, mut pending, mut ops, mut powers) = (Vec::new(), vec![1u32], &self.ops[..], &self.powers[..]);
        let times =
            |a: u32, b| a.checked_mul(b).ok_or_else(|| Error::Limit(format!("an exponent exceeds {}", u32::MAX)));
        while let (Some(power), Some(op)) = (pending.pop(), ops.last()) {
            let len = match *op {
                Op::Product(count) => {
                    pending.extend(std::iter::repeat_n(power, count as usize));
                    ops = &ops[..ops.len() - 1];
                    continue;
                }
                Op::Power(exponent) => {
                    pending.push(times(power, exponent)?);
                    ops = &ops[..ops.len() - 1];
                    continue;
                }
                _ => last_operand_len(ops),
            };
            let (own_ops, own_powers);
            (ops, own_ops) = ops.split_at(ops.len() - len);
            (powers, own_powers) = powers.split_at(powers.len() - own_ops.iter().map(Op::powers).sum::<usize>());
            if let [Op::Term { coefficient, .. }] = *own_ops {
                factors.push((Self { ops: vec![Op::Term { coefficient, len: 0 }], powers: Vec::new() }, power));
                for &(variable, exponent) in own_powers {
                    factors.push((Self::power_of(variable, 1), times(power, exponent)?));
                }
            } else {
                factors.push((Self { ops: own_ops.to_vec(), powers: own_powers.to_vec() }, power));
            }
        }
        Ok(factors
            .into_iter()
            .filter(|&(_, power)| power > 0)
            .map(|(factor, power)| (Arc::new(factor), power))
            .collect())
    }
}

/// How many of the last operations make one operand.
fn last_operand_len(ops: &[Op]) -> usize {
    let mut missing = 1;
    let complete = ops.iter().rev().position(|op| {
        missing = missing + op.operands() - 1;
        missing == 0
    });
    complete.map_or(ops.len(), |position| position + 1)
}
