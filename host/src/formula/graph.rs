//! The shared parts of a formula. Each is evaluated once for a point, however often it is used.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::expression::{Expression, node_of_symbol, symbol_of_node};
use super::sparse::SparseMatrix;

/// A value that expressions refer to by a symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Node {
    Definition(Arc<Expression>),
    Reciprocal(Arc<Expression>),
    /// Of a square matrix.
    Determinant(SparseMatrix),
    /// The Sylvester determinant of two lists of coefficients, each with the constant first.
    Resultant([Vec<Arc<Expression>>; 2]),
    /// A square matrix and then some right-hand sides, which one elimination solves. Only its unknowns use it.
    System(SparseMatrix),
    /// The entry of that solution at `row + side * rows`. The `system` is the symbol of its node.
    Unknown {
        system: Arc<Expression>,
        index: usize,
    },
}

impl Node {
    pub fn divides(&self) -> bool {
        matches!(self, Self::Reciprocal(_) | Self::System(_))
    }

    /// The expressions that it is computed from.
    pub fn operands(&self) -> Vec<&Arc<Expression>> {
        match self {
            Self::Definition(value) | Self::Reciprocal(value) | Self::Unknown { system: value, .. } => vec![value],
            Self::Determinant(matrix) | Self::System(matrix) => matrix.values().collect(),
            Self::Resultant(lists) => lists.iter().flatten().collect(),
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Arc<Expression>> {
        match self {
            Self::Definition(value) | Self::Reciprocal(value) | Self::Unknown { system: value, .. } => vec![value],
            Self::Determinant(matrix) | Self::System(matrix) => matrix.values_mut().collect(),
            Self::Resultant(lists) => lists.iter_mut().flatten().collect(),
        }
    }
}

/// A node uses only the nodes before it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// Adds a node, and returns its symbol.
    pub fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        symbol_of_node(self.nodes.len() - 1)
    }

    /// Whether it divides by anything but numbers.
    pub fn divides(&self) -> bool {
        self.nodes.iter().any(Node::divides)
    }

    /// The expressions of all nodes.
    pub fn expressions(&self) -> impl Iterator<Item = &Arc<Expression>> {
        self.nodes.iter().flat_map(Node::operands)
    }

    /// The nodes that some expressions depend on, in rising order. Costs the size of those alone.
    pub fn reached_from<'a>(&self, roots: impl IntoIterator<Item = &'a Arc<Expression>>) -> Vec<usize> {
        self.reached_unless(roots, |_| false)
    }

    /// The same, without going into the nodes that are known.
    pub fn reached_unless<'a>(
        &self,
        roots: impl IntoIterator<Item = &'a Arc<Expression>>,
        is_known: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut waiting: BTreeSet<_> = roots.into_iter().flat_map(|root| root.nodes()).collect();
        let mut reached = Vec::new();
        while let Some(node) = waiting.pop_last() {
            if !is_known(node) {
                waiting.extend(self.nodes[node].operands().into_iter().flat_map(|operand| operand.nodes()));
                reached.push(node);
            }
        }
        reached.reverse();
        reached
    }

    /// The part of the graph that `roots` depend on. They are changed to refer to that part.
    pub fn part_for(&self, roots: &mut [&mut Arc<Expression>]) -> Self {
        let reached = self.reached_from(roots.iter().map(|root| &**root));
        let positions: FxHashMap<_, _> = reached.iter().copied().zip(0..).collect();
        let mut part = Self { nodes: reached.iter().map(|&node| self.nodes[node].clone()).collect() };
        if reached.last().is_some_and(|&last| last >= reached.len()) {
            let new_symbol = |symbol| node_of_symbol(symbol).map_or(symbol, |node| symbol_of_node(positions[&node]));
            part.rename(roots, new_symbol);
        }
        part
    }

    /// Changes every symbol, in the graph and in `roots`.
    pub fn rename(&mut self, roots: &mut [&mut Arc<Expression>], new_symbol: impl Fn(u32) -> u32) {
        let own = self.nodes.iter_mut().flat_map(Node::operands_mut);
        for expression in own.chain(roots.iter_mut().map(|root| &mut **root)) {
            rename(expression, &new_symbol);
        }
    }

    /// Gives each variable v the number `positions[v]`, in the graph and in `roots`.
    pub fn renumber_variables(&mut self, roots: &mut [&mut Arc<Expression>], positions: &[u32]) {
        self.rename(roots, |symbol| if node_of_symbol(symbol).is_some() { symbol } else { positions[symbol as usize] });
    }

    /// Moves in the nodes of another graph. Its `roots` are changed to refer to this one.
    pub fn absorb(&mut self, mut other: Self, roots: &mut [&mut Arc<Expression>]) {
        let offset = self.nodes.len();
        other.rename(roots, |symbol| node_of_symbol(symbol).map_or(symbol, |node| symbol_of_node(offset + node)));
        self.nodes.extend(other.nodes);
    }

    /// The variables that some expressions depend on, in rising order. Costs the size of those alone.
    pub fn variables_reached(&self, roots: &[Arc<Expression>]) -> Vec<u32> {
        let nodes = self.reached_from(roots);
        let expressions = nodes.iter().flat_map(|&node| self.nodes[node].operands()).chain(roots);
        let symbols = expressions.flat_map(|expression| &expression.powers).map(|power| power.0);
        symbols.filter(|&symbol| node_of_symbol(symbol).is_none()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// For each of `len` variables, whether the graph or `roots` have it.
    pub fn variables_in<'a>(&'a self, roots: impl IntoIterator<Item = &'a Arc<Expression>>, len: usize) -> Vec<bool> {
        let mut occurs = vec![false; len];
        for expression in self.expressions().chain(roots) {
            for &(symbol, _) in expression.powers.iter().filter(|power| node_of_symbol(power.0).is_none()) {
                occurs[symbol as usize] = true;
            }
        }
        occurs
    }
}

/// A shared expression is copied only if it changes.
fn rename(expression: &mut Arc<Expression>, new_symbol: &impl Fn(u32) -> u32) {
    if expression.powers.iter().any(|&(symbol, _)| new_symbol(symbol) != symbol) {
        for (symbol, _) in &mut Arc::make_mut(expression).powers {
            *symbol = new_symbol(*symbol);
        }
    }
}
