//! A graph while it grows. Equal nodes are added once, and its size is watched.

use std::ops::Deref;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::evaluate::divides_by_zero;
use super::expression::node_of_symbol;
use super::graph::{Graph, Node};
use super::scalar::{self, Scalar, number, product, sum, times};
use super::sparse::SparseMatrix;
use crate::error::Error;

/// The operations that computing may add to a graph. Those that the text spells out are not counted.
pub(crate) const MAX_OPERATIONS: usize = 1 << 26;
/// A value of up to so many operations is copied where it is used.
const SHORT: usize = 8;

#[derive(Default)]
pub(crate) struct GraphBuilder {
    graph: Graph,
    symbols: FxHashMap<Node, u32>,
    /// For each value, its binomial coefficients so far.
    binomials: FxHashMap<Scalar, Vec<Scalar>>,
    operations: usize,
}

impl From<Graph> for GraphBuilder {
    fn from(graph: Graph) -> Self {
        Self { graph, ..Self::default() }
    }
}

impl Deref for GraphBuilder {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        &self.graph
    }
}

impl GraphBuilder {
    pub fn finish(self) -> Graph {
        self.graph
    }

    /// Counts some operations, and fails once there are too many.
    pub fn spend(&mut self, operations: usize) -> Result<(), Error> {
        self.operations = self.operations.saturating_add(operations);
        if self.operations > MAX_OPERATIONS {
            return Err(Error::Limit(format!(
                "this takes more than the limit of {MAX_OPERATIONS} operations to write down"
            )));
        }
        Ok(())
    }

    /// The value of a node, which is added unless it is there.
    pub fn value_of(&mut self, node: Node) -> Scalar {
        // A large matrix is seldom met twice, and would be held twice.
        if matches!(&node, Node::Determinant(matrix) | Node::System(matrix) if matrix.entries.len() > SHORT * SHORT) {
            self.operations += node.operands().len();
            return scalar::symbol(self.graph.add(node));
        }
        let symbol = self.symbols.entry(node).or_insert_with_key(|node| {
            self.operations += SHORT + node.operands().iter().map(|operand| operand.ops.len()).sum::<usize>();
            self.graph.add(node.clone())
        });
        scalar::symbol(*symbol)
    }

    /// A value that the text has named, as a number or one symbol.
    pub fn named(&mut self, value: Scalar) -> Scalar {
        if is_atomic(&value) { value } else { scalar::symbol(self.graph.add(Node::Definition(value))) }
    }

    /// The same value as a number or one symbol, so that all its uses share it.
    pub fn shared(&mut self, value: Scalar) -> Scalar {
        if is_atomic(&value) { value } else { self.value_of(Node::Definition(value)) }
    }

    /// The same value as one term.
    pub fn as_term(&mut self, value: Scalar) -> Scalar {
        if value.ops.len() == 1 && value.powers.len() <= SHORT { value } else { self.shared(value) }
    }

    /// The same value, so short that copying it does not make formulas grow.
    pub fn shortened(&mut self, value: Scalar) -> Scalar {
        if value.ops.len() <= SHORT && value.powers.len() <= 2 * SHORT { value } else { self.shared(value) }
    }

    /// What a name stands for, or else the value itself.
    pub fn defined_as(&self, value: &Scalar) -> Scalar {
        let mut value = value;
        while let Some(Node::Definition(own)) = value.as_symbol().and_then(node_of_symbol).map(|node| &self.nodes[node])
        {
            value = own;
        }
        value.clone()
    }

    pub fn reciprocal(&mut self, value: Scalar) -> Result<Scalar, Error> {
        match value.as_number() {
            Some(divisor) if divisor.is_zero() => Err(divides_by_zero()),
            Some(divisor) => Ok(number(RBig::ONE / divisor)),
            None => Ok(self.value_of(Node::Reciprocal(value))),
        }
    }

    /// Of a square matrix.
    pub fn determinant(&mut self, matrix: SparseMatrix) -> Scalar {
        self.value_of(Node::Determinant(matrix))
    }

    /// f (f - 1) … (f - k + 1)/k!, at one product more than for k - 1.
    pub fn binomial(&mut self, f: &Scalar, k: usize) -> Result<Scalar, Error> {
        let f = self.shortened(sum([f.clone(), number(1)]));
        let mut row = self.binomials.remove(&f).unwrap_or_else(|| vec![number(1)]);
        self.spend(k.saturating_sub(row.len()).saturating_mul(2 * SHORT))?;
        while row.len() <= k {
            let order = RBig::from(row.len());
            let factor = self.as_term(sum([f.clone(), number(-order.clone())]));
            let next = product(&[(times(&row[row.len() - 1], &factor), 1), (number(RBig::ONE / order), 1)]);
            row.push(self.shared(next));
        }
        let value = row[k].clone();
        self.binomials.insert(f, row);
        Ok(value)
    }
}

fn is_atomic(value: &Scalar) -> bool {
    value.as_symbol().is_some() || (value.ops.len() == 1 && value.powers.is_empty())
}
