//! The equations as they were given.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::unknowns::Unknowns;
use crate::error::Error;
use crate::formula::graph::Graph;
use crate::formula::matrix::Matrix;
use crate::formula::rows::Rows;
use crate::formula::scalar::{Scalar, negated};
use crate::formula::size::Size;
use crate::job::lines::Lines;

pub(crate) const MAX_EQUATIONS: usize = 1 << 24;

/// Distinct coefficients, each known by its position.
pub(crate) type Coefficients = IndexSet<Scalar, FxBuildHasher>;

/// Equations that are linear in some unknowns. [`Reader::system`](crate::Reader::system) makes them.
pub struct Equations {
    pub(crate) variables: Arc<[String]>,
    pub(crate) graph: Graph,
    pub(crate) coefficients: Vec<Scalar>,
    pub(crate) unknowns: Unknowns,
    /// Each adds up to zero. After the columns of the unknowns comes that of the constant term.
    pub(crate) rows: Rows,
    /// Where each is written, if they are from a text.
    pub(crate) lines: Lines,
    pub(crate) warnings: Vec<String>,
}

impl Equations {
    /// Those of `matrix` x = `rhs`, in the unknowns `x[1]`, `x[2]` and so on. The matrix may have any shape and rank.
    ///
    /// # Errors
    /// Unless `rhs` has one entry for each row.
    pub fn of_matrix(matrix: &Matrix, rhs: &Matrix) -> Result<Self, Error> {
        let Matrix { variables, graph, entries, .. } = matrix.with_sides(rhs)?;
        let columns = matrix.shape().1;
        if entries.columns > columns + 1 {
            return Err(Error::Input("a matrix that is rectangular or singular takes only one right-hand side".into()));
        }
        let unknowns = Unknowns::new((1..=columns).map(|index| format!("x[{index}]")));
        if let Some(name) = variables.iter().find(|name| unknowns.position(name).is_some()) {
            return Err(Error::Input(format!(
                "{name} is a variable of the system, and would be the name of an unknown: rename it"
            )));
        }
        let mut coefficients = Coefficients::default();
        let mut rows = Rows::new(columns + 1);
        for row in 0..entries.rows {
            rows.push(entries.row(row).iter().map(|entry| {
                let value = if entry.column == columns { negated(&entry.value) } else { entry.value.clone() };
                (entry.column, coefficients.insert_full(value).0)
            }));
        }
        let coefficients = coefficients.into_iter().collect();
        Ok(Self { variables, graph, coefficients, unknowns, rows, lines: Lines::default(), warnings: Vec::new() })
    }

    /// The names of the parameters.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// What was read in a way that the writer may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Bounds on the degree, and on the bits of the coefficients, of any minor.
    pub(crate) fn bounds(&self) -> (f64, f64) {
        let size = Size::of_rows(&self.graph, &self.coefficients, &self.rows);
        (size.degree, size.bits())
    }
}
