//! The second pass: from a stripped text to its [`Tree`].
//!
//! Every token ends up in the tree, or in a declaration that is known to be harmless, or is refused.

mod call;
pub(super) mod csv;
mod declaration;
mod lexer;
mod list;
pub(crate) mod names;
pub(super) mod number;
mod operand;
mod parser;
mod ring;
mod scalar;
mod statement;
pub(super) mod tree;

use parser::Parser;
use tree::Tree;

use super::fault::Reading;

/// What the caller knows of a text.
#[derive(Clone, Copy)]
pub(super) struct Expectations<'t> {
    /// The variables, if they are given.
    pub listed: &'t [String],
    /// Further names that are variables.
    pub symbols: &'t [String],
    /// Whether a line that is complete is one equation.
    pub lines_are_equations: bool,
    /// Whether a call that is not understood stands for a variable.
    pub atoms: bool,
    /// Whether lines without a separator are the entries of one column.
    pub lines_are_rows: bool,
}

pub(super) fn parse<'t>(text: &'t str, expectations: Expectations<'t>) -> Reading<Tree<'t>> {
    let mut parser = Parser::new(text, expectations);
    parser.statements()?;
    Ok(parser.tree)
}
