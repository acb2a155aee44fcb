//! Expressions in postfix form, which no depth of nesting can overflow a stack with.
//!
//! An expression is a polynomial in *symbols*. A symbol is a variable, or a node of the formula's
//! [graph](super::graph).

use std::sync::Arc;

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::error::Error;

/// Set in the symbols that stand for nodes.
const NODE_BIT: u32 = 1 << 31;

/// A symbol and its exponent.
pub(crate) type Power = (u32, u32);

pub(crate) fn symbol_of_node(node: usize) -> u32 {
    NODE_BIT | node as u32
}

/// The node that a symbol stands for, unless it is a variable.
#[inline]
pub(crate) fn node_of_symbol(symbol: u32) -> Option<usize> {
    (symbol & NODE_BIT != 0).then_some((symbol ^ NODE_BIT) as usize)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Op {
    /// The coefficient times the next `len` of the expression's powers.
    Term {
        coefficient: i64,
        len: u32,
    },
    /// The same with a fraction, or an integer that fits no word.
    BigTerm {
        coefficient: Box<RBig>,
        len: u32,
    },
    /// Of so many operands.
    Sum(u32),
    Product(u32),
    Power(u32),
}

/// The coefficient of a term. Nearly every one is a word, which spares the arithmetic of fractions.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Coefficient<'a> {
    Word(i64),
    Big(&'a RBig),
}

impl Coefficient<'_> {
    pub fn to_fraction(self) -> RBig {
        match self {
            Self::Word(word) => word.into(),
            Self::Big(fraction) => fraction.clone(),
        }
    }
}

impl Op {
    pub fn term(coefficient: RBig, len: u32) -> Self {
        match i64::try_from(coefficient.numerator()) {
            Ok(word) if coefficient.is_int() => Self::Term { coefficient: word, len },
            _ => Self::BigTerm { coefficient: Box::new(coefficient), len },
        }
    }

    /// The coefficient, if this is a term.
    #[inline]
    pub fn coefficient(&self) -> Option<Coefficient<'_>> {
        match self {
            Self::Term { coefficient, .. } => Some(Coefficient::Word(*coefficient)),
            Self::BigTerm { coefficient, .. } => Some(Coefficient::Big(coefficient)),
            _ => None,
        }
    }

    #[inline]
    pub fn operands(&self) -> usize {
        match *self {
            Self::Term { .. } | Self::BigTerm { .. } => 0,
            Self::Sum(count) | Self::Product(count) => count as usize,
            Self::Power(_) => 1,
        }
    }

    /// How many of the expression's powers it takes.
    #[inline]
    pub fn powers(&self) -> usize {
        match *self {
            Self::Term { len, .. } | Self::BigTerm { len, .. } => len as usize,
            _ => 0,
        }
    }
}

/// It has at least one operation, except while it is being built.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Expression {
    pub ops: Vec<Op>,
    pub powers: Vec<Power>,
}

/// Expressions, each with the power to which it is raised.
pub(crate) type Factors = Vec<(Arc<Expression>, u32)>;

impl Expression {
    pub fn number(value: RBig) -> Self {
        Self { ops: vec![Op::term(value, 0)], powers: Vec::new() }
    }

    pub fn symbol(symbol: u32) -> Self {
        Self { ops: vec![Op::Term { coefficient: 1, len: 1 }], powers: vec![(symbol, 1)] }
    }

    /// The product of some powers.
    pub fn product(factors: &[(Arc<Self>, u32)]) -> Self {
        let mut product = Self::default();
        for (factor, power) in factors {
            product.push(factor);
            product.ops.extend((*power != 1).then_some(Op::Power(*power)));
        }
        match factors.len() {
            0 => return Self::number(RBig::ONE),
            1 => {}
            count => product.ops.push(Op::Product(count as u32)),
        }
        product
    }

    /// The sum of some terms, each given by its coefficient and its powers.
    pub fn sum_of_terms<P: AsRef<[Power]>>(terms: impl IntoIterator<Item = (RBig, P)>) -> Self {
        let mut sum = Self::default();
        for (coefficient, powers) in terms {
            sum.ops.push(Op::term(coefficient, powers.as_ref().len() as u32));
            sum.powers.extend_from_slice(powers.as_ref());
        }
        match sum.ops.len() {
            0 => return Self::number(RBig::ZERO),
            1 => {}
            count => sum.ops.push(Op::Sum(count as u32)),
        }
        sum
    }

    /// Appends another expression, as one more operand.
    pub fn push(&mut self, operand: &Self) {
        self.ops.extend_from_slice(&operand.ops);
        self.powers.extend_from_slice(&operand.powers);
    }

    /// Whether it is the number 0.
    pub fn is_zero(&self) -> bool {
        matches!(self.ops[..], [Op::Term { coefficient: 0, len: 0 }])
    }

    /// Its value, if it is one number.
    pub fn as_number(&self) -> Option<RBig> {
        match &self.ops[..] {
            [op] if self.powers.is_empty() => op.coefficient().map(Coefficient::to_fraction),
            _ => None,
        }
    }

    /// Its symbol, if it is nothing else.
    pub fn as_symbol(&self) -> Option<u32> {
        match (&self.ops[..], &self.powers[..]) {
            ([Op::Term { coefficient: 1, .. }], &[(symbol, 1)]) => Some(symbol),
            _ => None,
        }
    }

    /// The nodes that it uses, with repetitions.
    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.powers.iter().filter_map(|&(symbol, _)| node_of_symbol(symbol))
    }

    /// Each operation with the powers that it takes.
    pub fn steps(&self) -> impl Iterator<Item = (&Op, &[Power])> {
        let mut start = 0;
        self.ops.iter().map(move |op| {
            start += op.powers();
            (op, &self.powers[start - op.powers()..start])
        })
    }

    /// Works through the operations, with `apply` given each one, its powers and its operands.
    pub fn fold<'a, T>(
        &'a self,
        mut apply: impl FnMut(&'a Op, &'a [Power], std::vec::Drain<T>) -> Option<T>,
    ) -> Option<T> {
        let mut stack = Vec::new();
        for (op, powers) in self.steps() {
            let value = apply(op, powers, stack.drain(stack.len() - op.operands()..))?;
            stack.push(value);
        }
        stack.pop()
    }

    /// The factors that the outermost products and powers show: numbers, symbols and sums.
    pub fn factors(self: &Arc<Self>) -> Result<Factors, Error> {
        if matches!(self.ops.last(), Some(Op::Sum(_))) || self.as_symbol().is_some() {
            return Ok(vec![(self.clone(), 1)]);
        }
        let mut factors = Vec::new();
        let mut ops = &self.ops[..];
        let mut powers = &self.powers[..];
        // From the last operation backwards, each operand takes its exponent off this stack.
        let mut exponents = vec![1u32];
        while let (Some(exponent), Some((op, earlier))) = (exponents.pop(), ops.split_last()) {
            match *op {
                Op::Product(count) => exponents.extend(std::iter::repeat_n(exponent, count as usize)),
                Op::Power(own) => exponents.push(multiply_exponents(exponent, own)?),
                _ => {
                    let (before, own_ops) = ops.split_at(ops.len() - last_operand_len(ops));
                    let taken: usize = own_ops.iter().map(Op::powers).sum();
                    let (before_powers, own_powers) = powers.split_at(powers.len() - taken);
                    push_factors(&mut factors, own_ops, own_powers, exponent)?;
                    ops = before;
                    powers = before_powers;
                    continue;
                }
            }
            ops = earlier;
        }
        factors.retain(|&(_, exponent)| exponent > 0);
        Ok(factors)
    }
}

/// Adds a sum as one factor, or a term as its number and its symbols.
fn push_factors(factors: &mut Factors, ops: &[Op], powers: &[Power], exponent: u32) -> Result<(), Error> {
    let Some(coefficient) = ops.last().and_then(Op::coefficient) else {
        factors.push((Arc::new(Expression { ops: ops.to_vec(), powers: powers.to_vec() }), exponent));
        return Ok(());
    };
    if !matches!(coefficient, Coefficient::Word(1)) {
        factors.push((Arc::new(Expression::number(coefficient.to_fraction())), exponent));
    }
    for &(symbol, own) in powers {
        factors.push((Arc::new(Expression::symbol(symbol)), multiply_exponents(exponent, own)?));
    }
    Ok(())
}

fn multiply_exponents(a: u32, b: u32) -> Result<u32, Error> {
    a.checked_mul(b).ok_or_else(exponent_too_large)
}

pub(crate) fn exponent_too_large() -> Error {
    Error::Limit(format!("an exponent exceeds {}", u32::MAX))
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
