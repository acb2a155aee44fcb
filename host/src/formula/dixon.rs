//! Dixon's matrix of n + 1 polynomials in n unknowns (Dixon, 1908; Kapur, Saxena and Yang, 1994).
//!
//! Row i of the cancellation matrix is what each polynomial changes by when unknown i is replaced by a new
//! one, over the difference of those two. Its determinant, with the polynomials as row 0, vanishes at every
//! common root whatever the new unknowns are. Its coefficients are the matrix: a row for each monomial in the new
//! unknowns, and a column for each in the old. So at a common root the columns' monomials are in the kernel.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::expansion::{Monomial, Terms, monomial};
use super::expression::{Expression, node_of_symbol};
use super::matrix::Matrix;
use super::polynomial_system::{PolynomialSystem, most_terms};
use super::sparse::{Entry, SparseMatrix};
use crate::error::Error;
use crate::job::cancel::Cancel;

/// The minors of the cancellation matrix are known by a word of bits.
const MAX_UNKNOWNS: usize = 63;

pub(crate) struct Dixon {
    /// In the parameters. Its columns go by falling degree, so that the monomial 1 is last if it occurs.
    pub matrix: Matrix,
    /// The monomial of each column, in the variables of the system.
    pub columns: Vec<Monomial>,
}

struct Cancellation<'a> {
    unknowns: &'a [u32],
    /// The new unknown for the old one v is v + `offset`.
    offset: u32,
    max_memory: u64,
    cancel: &'a Cancel,
}

impl Dixon {
    /// The matrix, unless it would take more than `max_memory` MiB to build.
    pub fn new(system: &PolynomialSystem, max_memory: u64, cancel: &Cancel) -> Result<Self, Error> {
        let unknowns = &system.unknowns;
        if unknowns.len() > MAX_UNKNOWNS {
            return Err(Error::Limit(format!(
                "there are more unknowns than the limit of {MAX_UNKNOWNS} for Dixon's method"
            )));
        }
        let cancellation = Cancellation { unknowns, offset: system.variables.len() as u32, max_memory, cancel };
        let determinant = cancellation.determinant(&cancellation.cancellation_matrix(system.equations.clone()))?;
        let (entries, columns) = cancellation.coefficients(&determinant);
        let variables = system.variables[..system.parameters].into();
        let mut matrix = Matrix::new(variables, system.graph.clone(), entries);
        matrix.graph = matrix.graph.part_for(&mut matrix.entries.values_mut().collect::<Vec<_>>());
        Ok(Self { matrix, columns })
    }
}

impl Cancellation<'_> {
    fn too_large(&self) -> Error {
        Error::Limit(format!("the Dixon matrix may need more memory to build than --max-memory {}", self.max_memory))
    }

    fn cancellation_matrix(&self, polynomials: Vec<Terms>) -> Vec<Vec<Terms>> {
        let row = |index| polynomials.iter().map(|polynomial| self.divided_difference(polynomial, index)).collect();
        let differences: Vec<_> = (0..self.unknowns.len()).map(row).collect();
        [polynomials].into_iter().chain(differences).collect()
    }

    /// (f(x) - f(y))/(x - y) in unknown `index`, with the earlier unknowns already replaced.
    fn divided_difference(&self, polynomial: &Terms, index: usize) -> Terms {
        let unknown = self.unknowns[index];
        let renamed = |symbol| if self.unknowns[..index].contains(&symbol) { symbol + self.offset } else { symbol };
        let mut difference = Terms::default();
        for (powers, coefficient) in polynomial.iter() {
            let degree = powers.iter().find(|power| power.0 == unknown).map_or(0, |power| power.1);
            let others =
                powers.iter().filter(|power| power.0 != unknown).map(|&(symbol, exponent)| (renamed(symbol), exponent));
            for old in 0..degree {
                let split = [(unknown, old), (unknown + self.offset, degree - 1 - old)];
                difference.add_term(monomial(others.clone().chain(split)).unwrap_or_default(), coefficient.clone());
            }
        }
        difference
    }

    /// By minors, from the last row up. Before each row, the terms that it can make are held against the memory.
    fn determinant(&self, rows: &[Vec<Terms>]) -> Result<Terms, Error> {
        let mut minors = BTreeMap::from([(0u64, Terms::single(Vec::new(), RBig::ONE))]);
        for row in rows.iter().rev() {
            let products = || {
                let pairs =
                    minors.iter().flat_map(|(&used, minor)| (0..row.len()).map(move |column| (used, minor, column)));
                pairs.filter(|&(used, _, column)| used >> column & 1 == 0 && !row[column].is_empty())
            };
            if products()
                .map(|(_, minor, column)| minor.len().saturating_mul(row[column].len()))
                .fold(0, usize::saturating_add)
                > most_terms(self.max_memory)
            {
                return Err(self.too_large());
            }
            let mut larger = BTreeMap::<u64, Terms>::new();
            for (used, minor, column) in products() {
                self.cancel.check()?;
                let is_odd = (used & ((1 << column) - 1)).count_ones() % 2 == 1;
                let entry = if is_odd { &row[column].negated() } else { &row[column] };
                let mut work = usize::MAX;
                larger
                    .entry(used | 1 << column)
                    .or_default()
                    .add_product(entry, minor, &mut work)
                    .ok_or_else(|| self.too_large())?;
            }
            minors = larger;
        }
        Ok(minors.into_values().next().unwrap_or_default())
    }

    /// The matrix of coefficients, and the monomial of each column.
    fn coefficients(&self, determinant: &Terms) -> (SparseMatrix, Vec<Monomial>) {
        let mut cells = BTreeMap::<[Monomial; 2], Terms>::new();
        for (powers, coefficient) in determinant.iter() {
            let is_new = |symbol: u32| symbol >= self.offset && node_of_symbol(symbol).is_none();
            let (new, rest): (Monomial, Monomial) = powers.iter().partition(|power| is_new(power.0));
            let (old, parameters) = rest.into_iter().partition(|power| self.unknowns.contains(&power.0));
            cells.entry([new, old]).or_default().add_term(parameters, coefficient.clone());
        }
        let key = |monomial: &Monomial| {
            (std::cmp::Reverse(monomial.iter().map(|power| u64::from(power.1)).sum::<u64>()), monomial.clone())
        };
        let [rows, columns] = [0, 1].map(|side| {
            let mut keys: Vec<_> = cells.keys().map(|place| key(&place[side])).collect();
            keys.sort_unstable();
            keys.dedup();
            keys
        });
        let entry = |([new, old], terms): (&[Monomial; 2], &Terms)| {
            let value: Expression = terms.to_expression();
            Some(Entry {
                row: rows.binary_search(&key(new)).ok()?,
                column: columns.binary_search(&key(old)).ok()?,
                value: Arc::new(value),
            })
        };
        let matrix = SparseMatrix::new(rows.len(), columns.len(), cells.iter().filter_map(entry));
        (matrix, columns.into_iter().map(|(_, monomial)| monomial).collect())
    }
}
