//! The factors that the text shows: through products, powers, definitions and blocks of matrices.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Formula;
use super::expression::{Expression, exponent_too_large, node_of_symbol, symbol_of_node};
use super::graph::{Graph, Node};
use super::linear::blocks;
use super::sparse::SparseMatrix;
use crate::error::Error;

impl Formula {
    /// Formulas and powers whose product is this one, up to a constant, as far as the text shows.
    pub(crate) fn pieces(&self) -> Result<Vec<(Self, i64)>, Error> {
        let mut splitter = Splitter {
            graph: self.graph.clone(),
            node_powers: vec![0; self.graph.nodes.len()],
            pieces: IndexMap::default(),
        };
        splitter.split(&self.root, 1)?;
        // A node's users come after it, so its power is complete when its turn comes.
        for (index, node) in self.graph.nodes.iter().enumerate().rev() {
            match (node, splitter.node_powers[index]) {
                (_, 0) => {}
                (Node::Definition(value), power) => splitter.split(value, power)?,
                (Node::Reciprocal(value), power) => splitter.split(value, -power)?,
                (Node::Resultant(_) | Node::System(_) | Node::Unknown { .. }, power) => {
                    splitter.pieces.insert(Arc::new(Expression::symbol(symbol_of_node(index))), power);
                }
                (Node::Determinant(matrix), power) => splitter.split_determinant(matrix, power)?,
            }
        }
        let formula = |(root, power)| (Self::new(&self.variables, &splitter.graph, root), power);
        Ok(splitter.pieces.into_iter().filter(|piece| piece.1 != 0).map(formula).collect())
    }
}

struct Splitter {
    /// The formula's graph, and then the blocks of its matrices.
    graph: Graph,
    /// For each of the formula's nodes, the power to which it is a factor.
    node_powers: Vec<i64>,
    /// With their powers. Equal ones are factored once.
    pieces: IndexMap<Arc<Expression>, i64, FxBuildHasher>,
}

impl Splitter {
    fn split(&mut self, expression: &Arc<Expression>, power: i64) -> Result<(), Error> {
        for (factor, own) in expression.factors()?.into_iter().filter(|(factor, _)| !factor.powers.is_empty()) {
            let total = match factor.as_symbol().and_then(node_of_symbol) {
                Some(node) => &mut self.node_powers[node],
                None => self.pieces.entry(factor).or_default(),
            };
            let sum = power.checked_mul(own.into()).and_then(|more| total.checked_add(more));
            *total = sum.filter(|sum| sum.unsigned_abs() <= u32::MAX.into()).ok_or_else(exponent_too_large)?;
        }
        Ok(())
    }

    fn split_determinant(&mut self, matrix: &SparseMatrix, power: i64) -> Result<(), Error> {
        for mut block in blocks::diagonal_blocks(matrix) {
            if let Some(entry) = block.as_single() {
                self.split(&entry, power)?;
                continue;
            }
            let contents = blocks::remove_contents(&mut block)?;
            self.split(&Arc::new(Expression::product(&contents)), power)?;
            let symbol = self.graph.add(Node::Determinant(block));
            self.pieces.insert(Arc::new(Expression::symbol(symbol)), power);
        }
        Ok(())
    }
}
