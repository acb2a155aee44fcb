//! Turning operands into postfix operations, as they are read.

use dashu_ratio::RBig;

use crate::blackbox::{Expression, Op};

/// Long sums are added up in groups, so that evaluating them needs little room.
const SUM_GROUP: u32 = 64;

/// A sum in progress, and the product that it is in the middle of.
#[derive(Default)]
pub(super) struct Frame {
    pub summands: u32,
    pub factors: u32,
    pub negative: bool,
    /// The next operand divides.
    pub dividing: bool,
    /// Where its parenthesis is, and where its operations and powers begin.
    pub opening: [usize; 3],
}

/// The expression so far. Plain factors gather in one term until something else follows.
pub(super) struct Builder {
    pub expression: Expression,
    pub frame: Frame,
    pub coefficient: i64,
    pub powers: u32,
}

impl Builder {
    pub fn push_factor(&mut self, op: Op) {
        self.expression.ops.push(op);
        self.frame.factors += 1;
    }

    pub fn push_number(&mut self, number: RBig) {
        let small = number.is_int().then(|| i64::try_from(number.numerator()).ok()?.checked_mul(self.coefficient));
        match small.flatten().filter(|&product| product != i64::MIN) {
            Some(product) => self.coefficient = product,
            None => self.push_factor(Op::Number(Box::new(number))),
        }
    }

    pub fn flush_term(&mut self, force: bool) {
        let coefficient = if std::mem::take(&mut self.frame.negative) { -self.coefficient } else { self.coefficient };
        if force || coefficient != 1 || self.powers > 0 {
            self.push_factor(Op::Term { coefficient, len: self.powers });
        }
        (self.coefficient, self.powers) = (1, 0);
    }

    pub fn end_product(&mut self, ends_sum: bool) {
        self.flush_term(self.frame.factors == 0);
        let (frame, ops) = (&mut self.frame, &mut self.expression.ops);
        ops.extend((frame.factors > 1).then_some(Op::Product(frame.factors)));
        (frame.factors, frame.summands) = (0, frame.summands + 1);
        if frame.summands == SUM_GROUP || (ends_sum && frame.summands > 1) {
            ops.push(Op::Sum(std::mem::replace(&mut frame.summands, 1)));
        }
    }
}
