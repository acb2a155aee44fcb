//! Tests, and the choices that rest on them.
//!
//! A sparse matrix by rule is little else, so a test on small integers is decided without making any value.

use std::ops::Range;

use super::Interpreter;
use super::value::Value;
use crate::input::fault::Reading;
use crate::input::language::function::{Function, Whole};
use crate::input::syntax::names::NameId;
use crate::input::syntax::tree::NodeKind;
use crate::system::threads::with_room;

/// The operands that wait at once, in a test that is decided in that way.
const MAX_OPERANDS: usize = 8;

/// No system overflows within these integers.
#[derive(Clone, Copy, PartialEq)]
enum Small {
    Integer(i32),
    False,
    True,
}

impl From<bool> for Small {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl Interpreter<'_> {
    /// The test and the branches of the choice that starts at a node, and the node after it.
    #[inline]
    pub(super) fn choice_at(&self, mut node: usize) -> Option<([Range<usize>; 3], usize)> {
        let mut operand = || {
            let NodeKind::Deferred { len } = self.tree.nodes.get(node)?.kind else { return None };
            let start = node + 1;
            node = start + len as usize;
            Some(start..node)
        };
        let operands = [operand()?, operand()?, operand()?];
        matches!(self.tree.nodes.get(node)?.kind, NodeKind::Call(Function::If, 3)).then_some((operands, node + 1))
    }

    /// Pushes the value of the branch that the test chooses.
    pub(super) fn choose(&mut self, [test, yes, no]: [Range<usize>; 3]) -> Reading<()> {
        let branch = if self.holds(test)? { yes } else { no };
        with_room(|| self.run(branch))
    }

    pub(super) fn holds(&mut self, test: Range<usize>) -> Reading<bool> {
        if let Some(truth @ (Small::True | Small::False)) = self.small_value(test.clone()) {
            return Ok(truth == Small::True);
        }
        let at = self.tree.nodes[test.start].at as usize;
        let value = self.force(&(Value::Code(test), at))?;
        self.truth(&value)
    }

    fn small_value(&mut self, nodes: Range<usize>) -> Option<Small> {
        let mut operands = [Small::Integer(0); MAX_OPERANDS];
        let mut len: usize = 0;
        for node in &self.tree.nodes[nodes] {
            let count = match node.kind {
                NodeKind::Sum(count) | NodeKind::Product(count) | NodeKind::Call(_, count) => count as usize,
                _ => 0,
            };
            let first = len.checked_sub(count)?;
            let value = match node.kind {
                NodeKind::Term { coefficient, start, len } => {
                    let mut product = i32::try_from(coefficient).ok()?;
                    for &(name, exponent) in &self.tree.powers[start as usize..][..usize::from(len)] {
                        let base = self.small_integer(name)?;
                        product =
                            product.checked_mul(if exponent == 1 { base } else { base.checked_pow(exponent)? })?;
                    }
                    Small::Integer(product)
                }
                NodeKind::Sum(_) => folded(&operands[first..len], 0, i32::checked_add)?,
                NodeKind::Product(_) => folded(&operands[first..len], 1, i32::checked_mul)?,
                NodeKind::Call(function, _) => applied(function, &operands[first..len])?,
                _ => return None,
            };
            *operands.get_mut(first)? = value;
            len = first + 1;
        }
        Some(operands[0])
    }

    #[inline]
    fn small_integer(&mut self, name: NameId) -> Option<i32> {
        let Some(local) = self.locals.value(name) else {
            let &Value::Integer(integer) = self.globals.value(name)? else { return None };
            self.note_use(name, &Value::Integer(integer));
            return integer.try_into().ok();
        };
        self.as_integer(local)?.try_into().ok()
    }
}

fn folded(operands: &[Small], start: i32, operation: fn(i32, i32) -> Option<i32>) -> Option<Small> {
    let next = |total, operand: &Small| if let Small::Integer(own) = operand { operation(total, *own) } else { None };
    operands.iter().try_fold(start, next).map(Small::Integer)
}

#[inline]
fn applied(function: Function, arguments: &[Small]) -> Option<Small> {
    use Small::{False, Integer, True};
    Some(match (function, arguments) {
        (Function::Equation, &[Integer(a), Integer(b)]) => (a == b).into(),
        (Function::Compare(comparison), &[Integer(a), Integer(b)]) => comparison.holds(a.cmp(&b)).into(),
        (Function::And, &[a @ (True | False), b @ (True | False)]) => (a == True && b == True).into(),
        (Function::Or, &[a @ (True | False), b @ (True | False)]) => (a == True || b == True).into(),
        (Function::Whole(Whole::Abs), &[Integer(a)]) => Integer(a.checked_abs()?),
        (Function::Whole(Whole::Min), &[Integer(a), Integer(b)]) => Integer(a.min(b)),
        (Function::Whole(Whole::Max), &[Integer(a), Integer(b)]) => Integer(a.max(b)),
        (Function::Whole(Whole::Modulo), &[Integer(a), Integer(b @ 1..)]) => Integer(a.rem_euclid(b)),
        _ => return None,
    })
}
