//! From a text to its [`Tree`], by the grammar that the candidates agree on.
//!
//! Every token ends up in the tree, or in a line that the notes account for, or is refused.

mod call;
pub(super) mod csv;
mod declaration;
mod expression;
mod field;
mod generators;
mod lexer;
mod list;
mod monomial;
pub(super) mod names;
pub(super) mod number;
mod operand;
mod pairs;
mod parser;
mod power;
mod ring;
mod rule;
mod scalar;
mod statement;
mod token;
mod transcript;
pub(super) mod tree;
mod word;

use self::names::Names;
use self::parser::Parser;
use self::tree::Tree;
use super::dialects::candidates::Candidates;
use super::fault::Reading;
use super::notes::Notes;
use super::request::Request;

pub(super) fn parse<'t>(
    text: &'t str,
    request: &'t Request<'t>,
    dialects: &'t Candidates,
    notes: &'t Notes,
    plain: &'t Candidates,
) -> Reading<(Tree, Names<'t>)> {
    let mut parser = Parser::new(request, plain, notes);
    for definition in request.definitions {
        parser.given_definition(definition)?;
    }
    parser.start(text, dialects);
    let outcome = parser.statements();
    parser.finish(outcome)
}
