//! Bounds on degrees and coefficients, read off the text.
//!
//! For a fraction they hold for its numerator and for its denominator, before anything cancels.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::expression::{Coefficient, Expression, Op, Power, node_of_symbol};
use super::graph::{Graph, Node};
use super::rows::Rows;
use super::sparse::{Entry, SparseMatrix};
use crate::integer::lcm;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    pub degree: f64,
    /// The bits of the sum of the absolute values of its coefficients.
    pub magnitude: f64,
    /// How many written denominators a term can have; for a whole formula, their bits.
    pub denominators: f64,
    is_fraction: bool,
}

impl Size {
    /// The size of `root`, which depends on all of `graph`.
    pub fn of(graph: &Graph, root: &Arc<Expression>) -> Self {
        Self::of_expression(root, &Self::of_nodes(graph)).in_text(graph, std::slice::from_ref(root))
    }

    /// The size of any minor of a matrix with these coefficients.
    pub fn of_rows(graph: &Graph, coefficients: &[Arc<Expression>], rows: &Rows) -> Self {
        let nodes = Self::of_nodes(graph);
        let sizes: Vec<_> = coefficients.iter().map(|value| Self::of_expression(value, &nodes)).collect();
        let of_rows = rows.iter().map(|row| Self::sum(row.map(|(_, coefficient)| sizes[coefficient])));
        Self::product(of_rows).in_text(graph, coefficients)
    }

    pub fn highest_degree(graph: &Graph, values: &[Arc<Expression>]) -> f64 {
        let nodes = Self::of_nodes(graph);
        values.iter().map(|value| Self::of_expression(value, &nodes).degree).fold(0.0, f64::max)
    }

    /// A bound on the bits of a coefficient's numerator and denominator together.
    pub fn bits(self) -> f64 {
        // The size of a fraction bounds each of its sides.
        let sides = if self.is_fraction { 2.0 } else { 1.0 };
        sides * (self.magnitude + 2.0 * self.denominators) + 2.0
    }

    fn of_nodes(graph: &Graph) -> Vec<Self> {
        let mut nodes = Vec::with_capacity(graph.nodes.len());
        for node in &graph.nodes {
            nodes.push(Self::of_node(node, &nodes));
        }
        nodes
    }

    /// Turns a count of denominators into their bits.
    fn in_text(self, graph: &Graph, roots: &[Arc<Expression>]) -> Self {
        let mut common = UBig::ONE;
        for op in graph.expressions().chain(roots).flat_map(|expression| &expression.ops) {
            if let Op::BigTerm { coefficient, .. } = op {
                common = lcm(common, coefficient.denominator());
            }
        }
        Self { denominators: self.denominators * common.bit_len() as f64, is_fraction: graph.divides(), ..self }
    }

    fn of_node(node: &Node, nodes: &[Self]) -> Self {
        match node {
            Node::Definition(value) | Node::Unknown { system: value, .. } => Self::of_expression(value, nodes),
            Node::Reciprocal(value) => Self { is_fraction: true, ..Self::of_expression(value, nodes) },
            Node::Resultant([f, g]) => {
                let [f_row, g_row] =
                    [f, g].map(|list| Self::sum(list.iter().map(|value| Self::of_expression(value, nodes))));
                Self::product([f_row.power(g.len() as u32 - 1), g_row.power(f.len() as u32 - 1)].into_iter())
            }
            Node::Determinant(matrix) => Self::of_minors(matrix, nodes),
            // By Cramer's rule an unknown is a quotient of two minors.
            Node::System(matrix) => Self { is_fraction: true, ..Self::of_minors(matrix, nodes) },
        }
    }

    /// A determinant is at most the product of its rows' sums.
    fn of_minors(matrix: &SparseMatrix, nodes: &[Self]) -> Self {
        let of_row = |row: &[Entry]| Self::sum(row.iter().map(|entry| Self::of_expression(&entry.value, nodes)));
        Self::product(matrix.filled_rows().map(of_row))
    }

    fn of_expression(expression: &Expression, nodes: &[Self]) -> Self {
        let summands = expression.fold(|op, powers, mut operands| {
            Some(Summands::one(match op {
                Op::Sum(_) => return Some(Summands::merged(operands)),
                Op::Product(_) => Self::product(operands.map(Summands::size)),
                Op::Power(exponent) => operands.next()?.size().power(*exponent),
                _ => Self::of_term(op.coefficient()?, powers, nodes),
            }))
        });
        summands.unwrap_or_default().size()
    }

    fn of_term(coefficient: Coefficient, powers: &[Power], nodes: &[Self]) -> Self {
        let mut size = Self::default();
        match coefficient {
            Coefficient::Word(word) => size.magnitude = word.unsigned_abs().next_power_of_two().ilog2().into(),
            Coefficient::Big(number) => {
                size.magnitude = number.numerator().bit_len() as f64 + 1.0;
                size.denominators = f64::from(!number.is_int());
            }
        }
        for &(symbol, exponent) in powers {
            match node_of_symbol(symbol) {
                Some(node) => size = Self::product([size, nodes[node].power(exponent)].into_iter()),
                None => size.degree += f64::from(exponent),
            }
        }
        size
    }

    fn merge(self, other: Self, merge: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            degree: merge(self.degree, other.degree),
            magnitude: merge(self.magnitude, other.magnitude),
            denominators: merge(self.denominators, other.denominators),
            is_fraction: self.is_fraction || other.is_fraction,
        }
    }

    fn power(self, exponent: u32) -> Self {
        self.merge(self, |bound, _| (bound * f64::from(exponent)).min(f64::MAX))
    }

    fn sum(sizes: impl Iterator<Item = Self>) -> Self {
        Summands::merged(sizes.map(Summands::one)).size()
    }

    fn product(sizes: impl Iterator<Item = Self>) -> Self {
        sizes.fold(Self::default(), |a, b| a.merge(b, |a, b| (a + b).min(f64::MAX)))
    }
}

/// Nested sums add their numbers of summands, not the bits of those numbers.
#[derive(Default)]
struct Summands {
    /// The largest polynomial, and the product of the fractions, whose denominators multiply.
    largest: Size,
    fractions: Size,
    count: usize,
}

impl Summands {
    fn one(size: Size) -> Self {
        match size.is_fraction {
            true => Self { fractions: size, count: 1, ..Self::default() },
            false => Self { largest: size, count: 1, ..Self::default() },
        }
    }

    fn merged(parts: impl Iterator<Item = Self>) -> Self {
        let both = |a: Self, b: Self| Self {
            largest: a.largest.merge(b.largest, f64::max),
            fractions: Size::product([a.fractions, b.fractions].into_iter()),
            count: a.count + b.count,
        };
        parts.fold(Self::default(), both)
    }

    fn size(self) -> Size {
        let size = Size::product([self.largest, self.fractions].into_iter());
        Size { magnitude: size.magnitude + f64::from(self.count.next_power_of_two().ilog2()), ..size }
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::Formula;

    #[test]
    fn a_long_sum_has_the_bits_of_its_length() {
        let bits = |text: String| text.parse::<Formula>().unwrap().size().magnitude;
        assert_eq!(bits("+ 8*x".repeat(1 << 12)), 15.0);
        assert_eq!(bits(format!("({})^3*(5*y - 1)", "+ x".repeat(1000))), 34.0);
    }
}
