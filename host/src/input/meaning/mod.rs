//! The third pass: from a syntax tree to the value that it stands for.

mod arithmetic;
mod calls;
mod definitions;
mod lists;
mod stack;
mod variables;

use std::rc::Rc;

use definitions::Definitions;
use stack::{Stack, Value};

use super::fault::{Reading, refusal};
use super::syntax::tree::{NodeKind, Statement, SyntaxNode, Tree};
use crate::blackbox::formula::expression::node_of_symbol;
use crate::blackbox::formula::graph::{self, Graph};
use crate::blackbox::formula::matrix::Matrix;
use crate::blackbox::formula::sparse::SparseMatrix;

/// While a text is interpreted, the symbol of a variable is the number of its name.
struct Interpreter<'a> {
    tree: &'a Tree<'a>,
    graph: Graph,
    stack: Stack,
    definitions: Definitions,
    /// How many of the tree's powers have been taken.
    powers_taken: usize,
}

/// The matrix that the last statement stands for, or `None` if there is no statement.
pub(super) fn interpret(tree: &Tree, listed: Option<&[String]>) -> Reading<Option<Matrix>> {
    let definitions = Definitions::new(tree.names.all.len());
    let mut interpreter =
        Interpreter { tree, graph: Graph::default(), stack: Stack::default(), definitions, powers_taken: 0 };
    let Some((value, at)) = interpreter.statements()? else { return Ok(None) };
    let entries = interpreter.as_matrix(value, at)?;
    let mut warnings = tree.warnings.clone();
    warnings.extend(interpreter.unused_definitions());
    let Interpreter { graph, definitions, .. } = interpreter;
    drop(definitions);
    let mut matrix = Matrix { variables: [].into(), graph, entries: Rc::unwrap_or_clone(entries), warnings };
    variables::number(&mut matrix, tree, listed)?;
    Ok(Some(matrix))
}

impl Interpreter<'_> {
    fn evaluate(&mut self, statement: &Statement) -> Reading<Value> {
        for node in &self.tree.nodes[statement.nodes.clone()] {
            self.apply(node)?;
        }
        Ok(self.stack.pop())
    }

    #[inline]
    fn apply(&mut self, node: &SyntaxNode) -> Reading<()> {
        let at = node.at as usize;
        let value = match node.kind {
            NodeKind::Term { coefficient, len } => return self.term(coefficient, len as usize, at),
            NodeKind::Sum(count) => return self.stack.sum(count as usize, at),
            NodeKind::Product(count) => return self.stack.product(count as usize, at),
            NodeKind::Power(exponent) => return self.stack.power(exponent, at),
            NodeKind::Number(ref number) => {
                self.stack.push_number((**number).clone(), at);
                return Ok(());
            }
            NodeKind::Raise => return self.raise(at),
            NodeKind::Reciprocal => return self.reciprocal(at),
            NodeKind::Equation => self.equation(at)?,
            NodeKind::Zeros(count) => Value::Zeros(count as usize),
            NodeKind::List(count) => lists::list(self.stack.take(count as usize), at)?,
            NodeKind::Cell { first_index } => lists::cell(self.stack.take(2), first_index.into(), at)?,
            NodeKind::Call(function, count) => self.call(function, count as usize, at)?,
        };
        self.stack.push(value, at);
        Ok(())
    }

    /// A scalar is a matrix with one entry, but a determinant that is the whole value is its matrix.
    fn as_matrix(&self, value: Value, at: usize) -> Reading<Rc<SparseMatrix>> {
        let Value::Scalar(scalar) = value else { return value.into_matrix(at) };
        match scalar.as_symbol().and_then(node_of_symbol).map(|node| &self.graph.nodes[node]) {
            Some(graph::Node::Determinant(matrix)) => Ok(Rc::new(matrix.clone())),
            _ => Ok(Rc::new(SparseMatrix::single(scalar))),
        }
    }

    fn equation(&mut self, at: usize) -> Reading<Value> {
        Err(refusal(at, "an equation is no polynomial: subtract one side from the other"))
    }
}
