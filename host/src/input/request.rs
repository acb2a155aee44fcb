//! What the caller says of a text.

use crate::field::constant::Constant;

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// A scalar or a matrix.
    Value,
    /// The same, where lines are the entries of a column.
    Column,
    /// A list of values: the entries of one, or all definitions.
    List,
    /// The same, where lines are equations.
    Equations,
}

pub(super) struct Request<'a> {
    pub purpose: Purpose,
    /// The variables of the answer, if they are given.
    pub listed: Option<&'a [String]>,
    /// Further names that are variables.
    pub symbols: &'a [String],
    /// Each is `name=value`.
    pub definitions: &'a [String],
    /// Whether a call that is not computed stands for a variable.
    pub atoms: bool,
    /// The algebraic numbers that are adjoined.
    pub extension: &'a [Constant],
}
