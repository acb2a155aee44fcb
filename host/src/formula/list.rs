//! Many values of one text, as one box with several outputs.

use std::sync::{Arc, OnceLock};

use dashu_ratio::RBig;

use super::Formula;
use super::evaluate::{self, Circuit, Goal, Program};
use super::expression::Expression;
use super::graph::Graph;
use super::matrix::Matrix;
use super::sparse::SparseMatrix;
use crate::error::Error;
use crate::job::dice::Dice;
use crate::job::names::MAX_OUTPUTS;

/// One step through a list of lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Nesting {
    Open,
    /// The next entry.
    Item,
    Close,
}

/// Several formulas in the same variables, each with a name. [`Reader::list`](crate::Reader::list) makes one.
pub struct List {
    pub(crate) variables: Arc<[String]>,
    pub(crate) graph: Graph,
    pub(crate) entries: Vec<Arc<Expression>>,
    pub(crate) names: Vec<String>,
    /// How the entries lie in lists, unless they are one list or a matrix.
    pub(crate) nesting: Option<Vec<Nesting>>,
    warnings: Vec<String>,
    program: OnceLock<Option<Program>>,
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
        Self { variables, graph, entries, names, nesting: None, warnings, program: OnceLock::new() }
    }

    /// What was read in a way that the writer may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn formula_of(&self, index: usize) -> Result<Formula, Error> {
        Formula::new(&self.variables, &self.graph, self.entries[index].clone()).within_limits()
    }

    pub(crate) fn circuit(&self) -> Circuit<'_> {
        Circuit {
            variables: self.variables.len(),
            graph: &self.graph,
            goal: Goal::Values(&self.entries),
            program: &self.program,
        }
    }
}

/// The determinant of a linear system, and then some of its unknowns for each of its right-hand sides.
pub(crate) struct Solutions {
    /// The square matrix, and then the right-hand sides.
    pub system: Matrix,
    unknowns: Vec<usize>,
    pub names: Vec<String>,
    program: OnceLock<Option<Program>>,
}

impl Solutions {
    pub fn new(system: Matrix, unknowns: Vec<usize>) -> Result<Self, Error> {
        let SparseMatrix { rows, columns, .. } = system.entries;
        if (columns - rows) * unknowns.len() > MAX_OUTPUTS {
            return Err(Error::Limit(format!("the system has more unknowns, in all, than the limit of {MAX_OUTPUTS}")));
        }
        let wanted = (rows..columns).flat_map(|_| unknowns.iter().map(|unknown| format!("unknown {}", unknown + 1)));
        let names = ["the determinant".into()].into_iter().chain(wanted).collect();
        let solutions = Self { system, unknowns, names, program: OnceLock::new() };
        let Circuit { graph, goal, variables, .. } = solutions.circuit();
        if evaluate::sample(graph, goal, variables, &mut Dice::from_entropy()?)?.is_none() {
            return Err(Error::Input("the system is singular: the determinant of its matrix is zero".into()));
        }
        Ok(solutions)
    }

    pub fn circuit(&self) -> Circuit<'_> {
        let goal = Goal::Solutions { system: &self.system.entries, unknowns: &self.unknowns };
        Circuit { variables: self.system.variables.len(), graph: &self.system.graph, goal, program: &self.program }
    }
}
