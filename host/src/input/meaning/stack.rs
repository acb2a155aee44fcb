//! The values that wait for an operation. Scalars lie one after another in one expression, so a
//! sum or product of them only appends its operation.

use std::rc::Rc;
use std::sync::Arc;

use dashu_ratio::RBig;

use crate::formula::expression::{Expression, Op};
use crate::formula::sparse::{Entry, SparseMatrix};
use crate::input::fault::{Reading, refusal};

#[derive(Clone)]
pub(super) enum Value {
    Scalar(Arc<Expression>),
    /// So many zeros in a list.
    Zeros(usize),
    /// A list of scalars, as one row.
    List(Rc<SparseMatrix>),
    Matrix(Rc<SparseMatrix>),
    /// Entries that come with their places, for a matrix whose shape is given beside them.
    Cells(Vec<Entry>),
}

impl Value {
    pub fn into_scalar(self, at: usize) -> Reading<Arc<Expression>> {
        match self {
            Self::Scalar(scalar) => Ok(scalar),
            _ => Err(refusal(at, NO_SCALAR)),
        }
    }

    pub fn into_matrix(self, at: usize) -> Reading<Rc<SparseMatrix>> {
        match self {
            Self::List(matrix) | Self::Matrix(matrix) if matrix.columns > 0 => Ok(matrix),
            Self::List(_) | Self::Matrix(_) => Err(refusal(at, "this list is empty")),
            _ => Err(refusal(at, "a matrix must stand here")),
        }
    }
}

/// A scalar of more operations is moved off the stack, rather than copied.
const LONG: usize = 1 << 10;
const NO_SCALAR: &str = "a list or a matrix is used as a number. Arithmetic on matrices is not read: \
    write out the entries of the result, or take det(…)";

/// Where a scalar starts in the stack's expression.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub ops: usize,
    pub powers: usize,
}

struct Slot {
    at: u32,
    start: Start,
    /// Any value but a scalar.
    other: Option<Box<Value>>,
}

#[derive(Default)]
pub(super) struct Stack {
    pub scalars: Expression,
    slots: Vec<Slot>,
}

impl Stack {
    /// Starts a scalar, whose operations the caller then appends.
    #[inline]
    pub fn open_scalar(&mut self, at: usize) {
        self.push_slot(at, None);
    }

    #[inline]
    fn push_slot(&mut self, at: usize, other: Option<Box<Value>>) {
        let start = Start { ops: self.scalars.ops.len(), powers: self.scalars.powers.len() };
        self.slots.push(Slot { at: at as u32, start, other });
    }

    pub fn push_number(&mut self, number: RBig, at: usize) {
        self.open_scalar(at);
        self.scalars.ops.push(Op::term(number, 0));
    }

    pub fn push(&mut self, value: Value, at: usize) {
        let Value::Scalar(scalar) = value else { return self.push_slot(at, Some(Box::new(value))) };
        self.open_scalar(at);
        if self.scalars.ops.is_empty() {
            self.scalars = Arc::unwrap_or_clone(scalar);
        } else {
            self.scalars.push(&scalar);
        }
    }

    pub fn pop(&mut self) -> Value {
        let Some(Slot { start, other, .. }) = self.slots.pop() else { return Value::Zeros(0) };
        if let Some(value) = other {
            return *value;
        }
        let scalar = if start.ops == 0 && self.scalars.ops.len() > LONG {
            std::mem::take(&mut self.scalars)
        } else {
            let ops = self.scalars.ops.drain(start.ops..).collect();
            Expression { ops, powers: self.scalars.powers.drain(start.powers..).collect() }
        };
        Value::Scalar(Arc::new(scalar))
    }

    /// The last `count` values in order, each with where it is written.
    pub fn take(&mut self, count: usize) -> Vec<(Value, usize)> {
        let pop = |_| {
            let at = self.slots.last().map_or(0, |slot| slot.at as usize);
            (self.pop(), at)
        };
        let mut values: Vec<_> = (0..count).map(pop).collect();
        values.reverse();
        values
    }

    /// Makes one scalar of the last `count`, and returns where it starts. The caller appends the operation.
    #[inline]
    pub fn join_scalars(&mut self, count: usize) -> Reading<Start> {
        let first = self.slots.len() - count;
        if let Some(slot) = self.slots[first..].iter().find(|slot| slot.other.is_some()) {
            return Err(refusal(slot.at as usize, NO_SCALAR));
        }
        self.slots.truncate(first + 1);
        Ok(self.slots[first].start)
    }
}
