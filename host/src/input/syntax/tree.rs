//! The syntax of a text. It is in postfix form, so no depth of parentheses costs recursion.

use std::ops::Range;
use std::rc::Rc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::names::{Brackets, NameId};
use crate::input::language::description::Scope;
use crate::input::language::function::Function;

#[derive(Default)]
pub(in crate::input) struct Tree {
    pub statements: Vec<Statement>,
    pub nodes: Vec<SyntaxNode>,
    /// The names and exponents of the terms.
    pub powers: Vec<(NameId, u32)>,
    pub signatures: Vec<Rc<Signature>>,
    /// The letters that exponent notation uses, and where. They must not be variables too.
    pub exponent_letters: FxHashMap<NameId, usize>,
    /// With `--atoms`, the name of each call that is a variable if it cannot be computed, by where it starts.
    pub atoms: FxHashMap<usize, NameId>,
    /// Whether there is a prompt or a declaration, so that a system is to run the text and has not printed it.
    pub is_program: bool,
    /// Whether it has a name that some dialect uses for the previous value.
    pub has_ditto: bool,
    /// Whether it is lines of several cells.
    pub is_table: bool,
}

/// What a function has besides its body.
pub(in crate::input) struct Signature {
    pub parameters: Vec<NameId>,
    pub scope: Scope,
    /// How its definition starts, as `f(x,y)`.
    pub label: Option<String>,
}

pub(in crate::input) struct Statement {
    pub span: Range<usize>,
    pub kind: StatementKind,
    pub nodes: Range<usize>,
    /// Where a line of it starts with a sign, and so could also be a statement of its own.
    pub signed_line: Option<usize>,
    /// Whether only a line end stands between it and the next.
    pub is_unterminated: bool,
    pub starts_line: bool,
    pub is_prompted: bool,
    /// Whether a statement without a value stands right before it.
    pub follows_declaration: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum StatementKind {
    Value,
    Definition {
        name: NameId,
        sign: Sign,
    },
    /// A name that a declaration gives to a variable, or that the caller defines.
    Alias(NameId),
    Given(NameId),
}

/// The mark of a definition.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Sign {
    /// `=` alone, which people also write in equations.
    Equals,
    ColonEquals,
    Other,
}

pub(in crate::input) struct SyntaxNode {
    pub at: u32,
    pub kind: NodeKind,
}

/// A count is the number of operands, which come before the node.
pub(in crate::input) enum NodeKind {
    /// The coefficient times `len` of the tree's powers.
    Term {
        coefficient: i64,
        start: u32,
        len: u16,
    },
    /// A number that no machine integer limits.
    Number(Box<RBig>),
    Sum(u32),
    Product(u32),
    Power(u32),
    /// A base, and an exponent that is not written out.
    Raise,
    /// Of a divisor, which has so many factors of its product before it.
    Reciprocal {
        earlier: u32,
    },
    /// So many items of a list that are zero, as one operand.
    Zeros(u32),
    List(Brackets, u32),
    /// A list of two indices, and the entry there. Indices start at `first_index`.
    Cell {
        first_index: u8,
    },
    Call(Function, u32),
    /// A value, and then so many arguments or indices.
    Apply(Brackets, u32),
    /// The name before an `Apply`, which may have no value.
    Head(NameId),
    /// The next nodes are not evaluated now, but are one operand.
    Deferred {
        len: u32,
    },
    /// The same, as the body of a function.
    Function {
        signature: u32,
        len: u32,
    },
}

impl Statement {
    pub fn at(&self) -> usize {
        self.span.start
    }

    /// The name that it defines.
    pub fn target(&self) -> Option<NameId> {
        match self.kind {
            StatementKind::Value => None,
            StatementKind::Definition { name, .. } | StatementKind::Alias(name) | StatementKind::Given(name) => {
                Some(name)
            }
        }
    }

    /// Whether it can be the value of the text.
    pub fn is_written(&self) -> bool {
        matches!(self.kind, StatementKind::Value | StatementKind::Definition { .. })
    }
}
