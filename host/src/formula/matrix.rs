//! Matrices of any shape, as they were read.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Formula;
use super::evaluate::{self, Goal};
use super::expression::Expression;
use super::graph::{Graph, Node};
use super::sparse::{Entry, SparseMatrix};
use crate::error::Error;
use crate::job::dice::Dice;
use crate::job::names::natural_order;

/// Two values are taken to be equal if they are at so many random points, each modulo its own prime.
const EQUALITY_TRIALS: usize = 3;

/// A matrix of expressions. An expression alone is a matrix with one entry.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(crate) variables: Arc<[String]>,
    pub(crate) graph: Graph,
    pub(crate) entries: SparseMatrix,
    pub(crate) warnings: Vec<String>,
    /// The names that its text defined as scalars.
    pub(crate) defined: Vec<String>,
}

impl Matrix {
    pub(crate) fn new(variables: Arc<[String]>, graph: Graph, entries: SparseMatrix) -> Self {
        Self { variables, graph, entries, warnings: Vec::new(), defined: Vec::new() }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.rows, self.entries.columns)
    }

    /// The names of its variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Those that its entries have.
    fn occurring_variables(&self) -> impl Iterator<Item = &String> {
        let occurs = self.graph.variables_in(self.entries.values(), self.variables.len());
        self.variables.iter().zip(occurs).filter_map(|(name, occurs)| occurs.then_some(name))
    }

    /// What was read in a way that the writer may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The determinant, as a black box.
    ///
    /// # Errors
    /// If the matrix is not square, or its degree or coefficients may exceed 2^40 (bits).
    pub fn determinant(&self) -> Result<Formula, Error> {
        let (rows, columns) = self.shape();
        if rows != columns {
            return Err(Error::Input(format!(
                "the matrix is {rows} by {columns}, so it has no determinant: check for a heading, or a missing \
                 row or column. --each factors every entry. Only if it is meant to be rectangular, --max-minor takes a minor of full rank"
            )));
        }
        let mut graph = self.graph.clone();
        let root = self.entries.as_single().unwrap_or_else(|| {
            let symbol = graph.add(Node::Determinant(self.entries.clone()));
            Arc::new(Expression::symbol(symbol))
        });
        Formula::new(&self.variables, &graph, root).within_limits()
    }

    /// Whether two matrices have the same shape, and the same entries at a random point.
    pub(crate) fn equals(&self, other: &Self) -> bool {
        if self.shape() != other.shape() {
            return false;
        }
        if (&self.variables, &self.entries, &self.graph.nodes) == (&other.variables, &other.entries, &other.graph.nodes)
        {
            return true;
        }
        let both = self.beside(other);
        let (rows, columns) = self.shape();
        let half =
            |first: usize| both.entries.submatrix(&Vec::from_iter(0..rows), &Vec::from_iter(first..first + columns));
        Self::have_equal_values(&both.graph, both.variables.len(), &half(0), &half(columns))
    }

    /// The same for the entries of two matrices in one graph.
    pub(crate) fn have_equal_values(graph: &Graph, variables: usize, a: &SparseMatrix, b: &SparseMatrix) -> bool {
        let places = a.entries.iter().chain(&b.entries);
        let mut pairs: Vec<_> =
            places.flat_map(|entry| [a, b].map(|matrix| matrix.get(entry.row, entry.column))).collect();
        let part = graph.part_for(&mut pairs.iter_mut().collect::<Vec<_>>());
        let agrees = |mut dice: Dice| match evaluate::sample(&part, Goal::Values(&pairs), variables, &mut dice) {
            Ok(Some((_, values))) => values.chunks(2).all(|pair| pair[0] == pair[1]),
            _ => false,
        };
        (a.rows, a.columns) == (b.rows, b.columns)
            && (0..EQUALITY_TRIALS).all(|_| Dice::from_entropy().is_ok_and(agrees))
    }

    /// This matrix with the columns of another, of as many rows, at its right. The variables keep
    /// their order if both agree on it, and are otherwise in natural order.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        let mut names = self.variables.to_vec();
        if self.variables != right.variables {
            names.extend_from_slice(&right.variables);
            names.sort_by(|a, b| natural_order(a, b));
            names.dedup();
        }
        let mut whole = self.in_variables(&names);
        let mut right = right.in_variables(&names);
        whole.graph.absorb(right.graph, &mut right.entries.values_mut().collect::<Vec<_>>());
        let (rows, columns) = self.shape();
        let shifted = right.entries.entries.into_iter().map(|entry| Entry { column: columns + entry.column, ..entry });
        let entries = std::mem::take(&mut whole.entries.entries).into_iter().chain(shifted);
        whole.entries = SparseMatrix::new(rows, columns + right.entries.columns, entries);
        whole
    }

    /// This matrix with the right-hand sides of a system at its right. One side may be given as a row.
    pub(crate) fn with_sides(&self, rhs: &Self) -> Result<Self, Error> {
        let (rows, columns) = self.shape();
        self.refuse_half_defined_names(rhs)?;
        match rhs.shape() {
            (height, _) if height == rows => Ok(self.beside(rhs)),
            (1, width) if width == rows => {
                Ok(self.beside(&Self { entries: rhs.entries.reshaped(rows, 1), ..rhs.clone() }))
            }
            (height, width) => Err(Error::Input(format!(
                "the matrix is {rows} by {columns}, and the right-hand side {height} by {width}: a system needs an entry for each row"
            ))),
        }
    }

    /// Each text has its own definitions, so a name must not be a value in one and a variable in the other.
    fn refuse_half_defined_names(&self, rhs: &Self) -> Result<(), Error> {
        let [left, right] = [(self, "the matrix"), (rhs, "the right-hand side")];
        for ((defining, here), (other, there)) in [(left, right), (right, left)] {
            let variables: FxHashSet<_> = other.occurring_variables().collect();
            if let Some(name) = defining.defined.iter().find(|name| variables.contains(name)) {
                return Err(Error::Input(format!(
                    "{name} is defined in {here}, but is a variable in {there}: define it in both"
                )));
            }
        }
        Ok(())
    }

    /// The same matrix in a list of variables that holds all of its own.
    fn in_variables(&self, names: &[String]) -> Self {
        let places: FxHashMap<_, _> = names.iter().zip(0..).collect();
        let positions: Vec<_> = self.variables.iter().map(|name| places[name]).collect();
        let mut matrix = Self { variables: names.into(), ..self.clone() };
        matrix.graph.renumber_variables(&mut matrix.entries.values_mut().collect::<Vec<_>>(), &positions);
        matrix
    }

    /// The square part at the left, with one column replaced by the first after that part.
    pub(crate) fn with_last_column_at(&self, replaced: usize) -> Self {
        let size = self.entries.rows;
        let entries = self.entries.entries.iter().filter(|entry| entry.column != replaced).filter_map(|entry| {
            let column = if entry.column == size { replaced } else { entry.column };
            (column < size).then(|| Entry { column, ..entry.clone() })
        });
        Self { entries: SparseMatrix::new(size, size, entries), ..self.clone() }
    }
}
