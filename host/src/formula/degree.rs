//! Bounds on the degree in one variable, read off the text.

use super::expression::{Expression, Op, node_of_symbol};
use super::graph::{Graph, Node};
use super::sparse::Entry;

/// The bound for something that divides by the variable.
pub(crate) const UNBOUNDED: u64 = u64::MAX;

pub(crate) struct DegreeBounds {
    variable: u32,
    /// The bound for each node.
    pub nodes: Vec<u64>,
    /// The nodes whose bound is not 0, in rising order.
    pub moving: Vec<usize>,
}

impl DegreeBounds {
    /// The bounds for these nodes, which must hold all that they depend on, in rising order.
    pub fn new(graph: &Graph, nodes: impl IntoIterator<Item = usize>, variable: u32) -> Self {
        let mut bounds = Self { variable, nodes: vec![0; graph.nodes.len()], moving: Vec::new() };
        for node in nodes {
            bounds.nodes[node] = bounds.of_node(&graph.nodes[node]);
            bounds.moving.extend((bounds.nodes[node] > 0).then_some(node));
        }
        bounds
    }

    fn of_node(&self, node: &Node) -> u64 {
        match node {
            Node::Definition(value) | Node::Unknown { system: value, .. } => self.of(value),
            Node::System(matrix) => {
                let of_entry = |entry: &Entry| match self.of(&entry.value) {
                    1.. if entry.column < matrix.rows => UNBOUNDED,
                    degree => degree,
                };
                matrix.entries.iter().map(of_entry).max().unwrap_or(0)
            }
            Node::Reciprocal(value) => {
                if self.of(value) > 0 {
                    UNBOUNDED
                } else {
                    0
                }
            }
            Node::Resultant([f, g]) => {
                let [in_f, in_g] = [f, g].map(|list| list.iter().map(|value| self.of(value)).max().unwrap_or(0));
                in_f.saturating_mul(g.len() as u64 - 1).saturating_add(in_g.saturating_mul(f.len() as u64 - 1))
            }
            Node::Determinant(matrix) => {
                let rows = matrix.filled_rows().filter_map(|row| row.iter().map(|entry| self.of(&entry.value)).max());
                rows.fold(0, u64::saturating_add)
            }
        }
    }

    pub fn of(&self, expression: &Expression) -> u64 {
        let of_power = |&(symbol, exponent): &(u32, u32)| {
            let base = node_of_symbol(symbol).map_or((symbol == self.variable).into(), |node| self.nodes[node]);
            base.saturating_mul(exponent.into())
        };
        let bound = expression.fold(|op, powers, mut operands| match *op {
            Op::Sum(_) => operands.max(),
            Op::Product(_) => Some(operands.fold(0, u64::saturating_add)),
            Op::Power(exponent) => Some(operands.next()?.saturating_mul(exponent.into())),
            _ => Some(powers.iter().map(of_power).fold(0, u64::saturating_add)),
        });
        bound.unwrap_or(0)
    }
}
