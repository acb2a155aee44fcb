//! Values that are written down and never expanded: a graph of expressions, and what is computed on it.

pub(crate) mod builder;
pub(crate) mod calculus;
pub(crate) mod degree;
pub(crate) mod dixon;
pub(crate) mod evaluate;
pub(crate) mod expansion;
pub(crate) mod expression;
pub(crate) mod graph;
pub(crate) mod linear;
pub(crate) mod list;
pub(crate) mod matrix;
mod operations;
mod pieces;
pub(crate) mod polynomial_system;
pub(crate) mod rows;
pub(crate) mod scalar;
mod size;
pub(crate) mod sparse;
pub(crate) mod system;
mod terms;

use std::sync::{Arc, OnceLock};

use evaluate::{Compiled, Goal};
use expression::{Expression, Op};
use graph::{Graph, Node};
use indexmap::IndexSet;
use size::Size;

use self::evaluate::Circuit;
use self::expansion::Expander;
use crate::error::Error;
use crate::poly::Polynomial;

/// The products of terms that are spent on an attempt to expand some text: about a millisecond.
const SMALL_EXPANSION: usize = 5000;
/// Beyond these, no check modulo a 63-bit prime would mean much.
pub(crate) const MAX_DEGREE: f64 = (1u64 << 40) as f64;
const MAX_BITS: f64 = (1u64 << 40) as f64;

/// A polynomial or a rational function written out: an expression, or the determinant of a matrix of expressions.
///
/// ```
/// let formula: henselbox::Formula = "[[x, y], [y, x]]".parse()?;
/// let answer = henselbox::factor(&formula, &Default::default())?;
/// assert_eq!(answer.to_string(), "(x - y) *\n(x + y)");
/// # Ok::<(), henselbox::Error>(())
/// ```
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Formula {
    variables: Arc<[String]>,
    /// The root depends on every node.
    graph: Graph,
    root: Arc<Expression>,
    #[cfg_attr(feature = "mpi", serde(skip))]
    size: OnceLock<Size>,
    #[cfg_attr(feature = "mpi", serde(skip))]
    compiled: Compiled,
}

impl Formula {
    /// An expression, with as much of `graph` as it needs.
    pub(crate) fn new(variables: &Arc<[String]>, graph: &Graph, mut root: Arc<Expression>) -> Self {
        let graph = graph.part_for(&mut [&mut root]);
        Self { variables: variables.clone(), graph, root, size: OnceLock::new(), compiled: Compiled::default() }
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn circuit(&self) -> Circuit<'_> {
        let goal = Goal::Values(std::slice::from_ref(&self.root));
        Circuit { variables: self.variables.len(), graph: &self.graph, goal, compiled: &self.compiled }
    }

    fn within_limits(self) -> Result<Self, Error> {
        if !self.is_fraction() && !self.has_bounds() {
            let message = "the input's degree, or the bits of its coefficients, may exceed the limit of 2^40";
            return Err(Error::Limit(message.into()));
        }
        Ok(self)
    }

    /// Whether the text divides by anything but numbers.
    pub(crate) fn is_fraction(&self) -> bool {
        self.graph.divides()
    }

    /// Whether its bounds mean anything. In nested fractions they can double with each level.
    pub(crate) fn has_bounds(&self) -> bool {
        self.degree_bound() <= MAX_DEGREE && self.coefficient_bits() <= MAX_BITS
    }

    /// The distinct polynomials that the text divides by.
    pub(crate) fn divisors(&self) -> Vec<Self> {
        let divisor = |node: &Node| match node {
            Node::Reciprocal(value) => Some(value.clone()),
            _ => None,
        };
        let mut is_fraction = Vec::new();
        for node in &self.graph.nodes {
            let uses_one =
                node.operands().into_iter().flat_map(|operand| operand.nodes()).any(|used| is_fraction[used]);
            is_fraction.push(uses_one || node.divides());
        }
        let distinct: IndexSet<_> = self.graph.nodes.iter().filter_map(divisor).collect();
        let polynomials = distinct.into_iter().filter(|value| !value.nodes().any(|used| is_fraction[used]));
        polynomials.map(|value| Self::new(&self.variables, &self.graph, value)).collect()
    }

    /// The rows of its largest matrix.
    pub(crate) fn largest_matrix(&self) -> usize {
        let rows = |node: &Node| if let Node::Determinant(matrix) = node { matrix.rows } else { 0 };
        self.graph.nodes.iter().map(rows).max().unwrap_or(0)
    }

    fn size(&self) -> Size {
        *self.size.get_or_init(|| Size::of(&self.graph, &self.root))
    }

    /// A bound on the bits of a coefficient's numerator and denominator together.
    pub(crate) fn coefficient_bits(&self) -> f64 {
        self.size().bits()
    }

    /// A bound on the bits of the coefficients' common denominator.
    pub(crate) fn denominator_bits(&self) -> usize {
        if self.is_fraction() { usize::MAX } else { (self.size().denominators + 1.0) as usize }
    }

    pub(crate) fn degree_bound(&self) -> f64 {
        self.size().degree
    }

    /// A bound on the total degree of any of some values.
    pub(crate) fn highest_degree(graph: &Graph, values: &[Arc<Expression>]) -> f64 {
        Size::highest_degree(graph, values)
    }

    /// For each variable, whether it is written anywhere.
    pub(crate) fn occurring(&self) -> Vec<bool> {
        self.graph.variables_in([&self.root], self.variables.len())
    }

    /// A new first variable plus this formula.
    pub(crate) fn plus_variable(&self, name: &str) -> Self {
        let mut graph = self.graph.clone();
        let mut root = self.root.clone();
        let positions: Vec<_> = (1..=self.variables.len() as u32).collect();
        graph.renumber_variables(&mut [&mut root], &positions);
        let mut sum = Expression::symbol(0);
        sum.push(&root);
        sum.ops.push(Op::Sum(2));
        Self::new(&[&[name.to_owned()], &self.variables[..]].concat().into(), &graph, Arc::new(sum))
    }

    /// Whether this is an expression that no product or power encloses.
    pub(crate) fn is_sum(&self) -> bool {
        matches!(self.root.ops.last(), Some(Op::Sum(_)))
    }

    /// A constant multiple of the polynomial, if it is written as a sum of terms.
    pub(crate) fn expanded(&self) -> Option<Polynomial> {
        self.graph.nodes.is_empty().then(|| terms::polynomial(&self.root, self.variables.len()))?
    }

    /// The same for any text that takes little work to multiply out.
    pub(crate) fn multiplied_out(&self) -> Option<Polynomial> {
        let length: usize = self.graph.expressions().chain([&self.root]).map(|expression| expression.ops.len()).sum();
        let mut expander = Expander::new(&self.graph, SMALL_EXPANSION + 2 * length);
        terms::polynomial(&expander.expand(&self.root)?.to_expression(), self.variables.len())
    }
}
