//! Many values of one text, as one box with several outputs.

use std::sync::Arc;

use dashu_ratio::RBig;
use indexmap::IndexSet;

use super::Formula;
use super::evaluate::{Circuit, Compiled, Goal};
use super::expression::Expression;
use super::graph::Graph;
use super::matrix::Matrix;
use crate::error::Error;

/// One step through a list of lists.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Nesting {
    Open,
    /// The next entry.
    Item,
    Close,
}

/// Several formulas in the same variables, each with a name. [`Reader::list`](crate::Reader::list) makes one.
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct List {
    pub(crate) variables: Arc<[String]>,
    pub(crate) graph: Graph,
    pub(crate) entries: Vec<Arc<Expression>>,
    pub(crate) names: Vec<String>,
    /// How the entries lie in lists, unless they are one list or a matrix.
    pub(crate) nesting: Option<Vec<Nesting>>,
    warnings: Vec<String>,
    #[cfg_attr(feature = "mpi", serde(skip))]
    compiled: Compiled,
}

impl List {
    /// The entries of a matrix, row by row, with a name for each.
    pub(crate) fn new(matrix: Matrix, names: Vec<String>) -> Self {
        let Matrix { variables, graph, entries: sparse, warnings, .. } = matrix;
        let zero = Arc::new(Expression::number(RBig::ZERO));
        let mut entries = vec![zero; names.len()];
        for entry in sparse.entries {
            entries[entry.row * sparse.columns + entry.column] = entry.value;
        }
        Self { variables, graph, entries, names, nesting: None, warnings, compiled: Compiled::default() }
    }

    /// What was read in a way that the writer may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Its entries and then those of another list, in the variables of both.
    pub(crate) fn followed_by(&self, other: &Self) -> Self {
        let mut variables: IndexSet<_> = self.variables.iter().cloned().collect();
        let positions: Vec<_> =
            other.variables.iter().map(|name| variables.insert_full(name.clone()).0 as u32).collect();
        let (mut graph, mut other_graph, mut added) = (self.graph.clone(), other.graph.clone(), other.entries.clone());
        let mut roots: Vec<_> = added.iter_mut().collect();
        other_graph.renumber_variables(&mut roots, &positions);
        graph.absorb(other_graph, &mut roots);
        Self::of_values(variables.into_iter().collect(), graph, [self.entries.clone(), added].concat())
    }

    pub(crate) fn of_values(variables: Arc<[String]>, graph: Graph, entries: Vec<Arc<Expression>>) -> Self {
        let names = (1..=entries.len()).map(|index| format!("f[{index}]")).collect();
        Self { variables, graph, entries, names, nesting: None, warnings: Vec::new(), compiled: Compiled::default() }
    }

    pub(crate) fn formula_of(&self, index: usize) -> Result<Formula, Error> {
        Formula::new(&self.variables, &self.graph, self.entries[index].clone()).within_limits()
    }

    pub(crate) fn circuit(&self) -> Circuit<'_> {
        Circuit {
            variables: self.variables.len(),
            graph: &self.graph,
            goal: Goal::Values(&self.entries),
            compiled: &self.compiled,
        }
    }
}
