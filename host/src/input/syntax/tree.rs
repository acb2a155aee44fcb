//! The syntax of a text. It is in postfix form, so no depth of nesting costs recursion.

use std::ops::Range;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::names::{NameId, Names};
use crate::input::vocabulary::Function;

pub(in crate::input) struct Tree<'t> {
    pub statements: Vec<Statement>,
    pub nodes: Vec<SyntaxNode>,
    /// The names and exponents that the terms take, one after another.
    pub powers: Vec<(NameId, u32)>,
    pub names: Names<'t>,
    /// The letters that exponent notation uses, and where. They must not be variables too.
    pub exponent_letters: FxHashMap<NameId, usize>,
    pub has_atoms: bool,
    pub warnings: Vec<String>,
}

pub(in crate::input) struct Statement {
    pub at: usize,
    /// The name that it defines.
    pub target: Option<NameId>,
    /// Whether that is by `=`, which also writes equations.
    pub may_be_equation: bool,
    pub nodes: Range<usize>,
    /// Where a line of it starts with a sign, and so could also be a statement of its own.
    pub signed_line: Option<usize>,
    /// Whether only a line end stands between it and the next.
    pub is_unterminated: bool,
}

pub(in crate::input) struct SyntaxNode {
    pub at: u32,
    pub kind: NodeKind,
}

/// A count is the number of operands, which come before the node.
pub(in crate::input) enum NodeKind {
    /// The coefficient times the next `len` powers.
    Term {
        coefficient: i64,
        len: u32,
    },
    Number(Box<RBig>),
    Sum(u32),
    Product(u32),
    Power(u32),
    /// A base, and an exponent that is not written out.
    Raise,
    Reciprocal,
    /// So many items of a list that are zero, as one operand.
    Zeros(u32),
    List(u32),
    /// A list of two indices, and the entry there. Indices start at `first_index`.
    Cell {
        first_index: u8,
    },
    Call(Function, u32),
    /// Two sides.
    Equation,
}
