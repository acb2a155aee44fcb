//! Reducing many polynomials at once: as rows, beside a multiple of the basis for every monomial that it can clear.

use std::borrow::Cow;

use henselbox_kernel::{Accumulator, Field, Residue, vector};
use rustc_hash::FxHashMap;

use super::monomials::{Monomial, MonomialTable};
use super::pairs::Leader;
use super::{Budget, Polynomial, Stop};
use crate::job::dice::Dice;

/// Multiplying a monomial, and looking it up, takes as long as so many products.
const MONOMIAL_WORK: usize = 32;
/// Most rows reduce to zero. So random combinations of so many are reduced instead, until one does.
const BLOCK_ROWS: usize = 64;

pub(super) struct Multiple<'a> {
    pub polynomial: &'a Polynomial,
    pub factor: Monomial,
}

/// By rising column.
struct Row<'a> {
    columns: Vec<u32>,
    coefficients: Cow<'a, [Residue]>,
}

pub(super) struct Matrix<'a> {
    /// The monomial of each column, the highest first.
    monomials: Vec<Monomial>,
    /// For each column, a row that starts there with a 1.
    pivots: Vec<Option<Row<'a>>>,
    rows: Vec<Row<'a>>,
}

impl<'a> Matrix<'a> {
    /// The `leaders` are those of the `basis`.
    pub fn new(
        multiples: &[Multiple<'a>],
        basis: &'a [Polynomial],
        leaders: &[Leader],
        table: &mut MonomialTable,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut seen = Seen::default();
        let rows: Vec<_> =
            multiples.iter().map(|multiple| seen.row(multiple, table, budget)).collect::<Result<_, _>>()?;
        let mut pivots = Vec::new();
        while let Some(&monomial) = seen.monomials.get(pivots.len()) {
            let dividing = leaders.iter().rev().filter(|&&(leading, _)| table.divides(leading, monomial));
            let reducer = dividing.min_by_key(|&&(_, index)| basis[index].monomials.len());
            let multiple = reducer.map(|&(leading, index)| Multiple {
                polynomial: &basis[index],
                factor: table.quotient(monomial, leading),
            });
            pivots.push(multiple.map(|multiple| seen.row(&multiple, table, budget)).transpose()?);
        }
        Ok(Self { monomials: seen.monomials, pivots, rows }.sorted(table))
    }

    fn sorted(mut self, table: &MonomialTable) -> Self {
        let mut order = Vec::from_iter(0..self.monomials.len());
        order.sort_unstable_by(|&a, &b| table.compare(self.monomials[b], self.monomials[a]));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&column, place)| places[column] = place);
        for column in self.rows.iter_mut().chain(self.pivots.iter_mut().flatten()).flat_map(|row| &mut row.columns) {
            *column = places[*column as usize];
        }
        let monomials = order.iter().map(|&column| self.monomials[column]).collect();
        let pivots = order.iter().map(|&column| self.pivots[column].take()).collect();
        Self { monomials, pivots, rows: self.rows }
    }

    /// Monic polynomials that span what is left of the rows, each with another leading monomial.
    pub fn echelon(mut self, field: &Field, budget: &mut Budget, dice: &mut Dice) -> Result<Vec<Polynomial>, Stop> {
        let mut new = Vec::new();
        for block in std::mem::take(&mut self.rows).chunks(BLOCK_ROWS) {
            for _ in block {
                let Row { columns, coefficients } =
                    self.reduce(field, block.iter().map(|row| (row, dice.residue(field))), budget)?;
                let Some(&first) = columns.first() else { break };
                let mut coefficients = coefficients.into_owned();
                let inverse = field.inverse(coefficients[0]).unwrap_or(Residue::ZERO);
                vector::scale(field, &mut coefficients, inverse);
                self.pivots[first as usize] = Some(Row { columns, coefficients: coefficients.into() });
                new.push(first as usize);
            }
        }
        // From the lowest on, each is also reduced by the new ones after it.
        new.sort_unstable_by(|a, b| b.cmp(a));
        let mut polynomials = Vec::new();
        for first in new {
            let row = self.pivots[first].take();
            let row = self.reduce(field, row.iter().map(|row| (row, field.one())), budget)?;
            polynomials.push(self.polynomial(&row));
            self.pivots[first] = Some(row);
        }
        Ok(polynomials)
    }

    /// What is left of the sum of the rows.
    pub fn remainder(self, field: &Field, budget: &mut Budget) -> Result<Polynomial, Stop> {
        Ok(self.polynomial(&self.reduce(field, self.rows.iter().map(|row| (row, field.one())), budget)?))
    }

    fn polynomial(&self, row: &Row) -> Polynomial {
        let monomials = row.columns.iter().map(|&column| self.monomials[column as usize]).collect();
        Polynomial { monomials, coefficients: row.coefficients.to_vec() }
    }

    /// A combination of some rows, with the columns of all pivots cleared.
    fn reduce<'r>(
        &self,
        field: &Field,
        combination: impl Iterator<Item = (&'r Row<'r>, Residue)>,
        budget: &mut Budget,
    ) -> Result<Row<'a>, Stop> {
        let mut dense = vec![Accumulator::default(); self.monomials.len()];
        let mut work = dense.len();
        let mut add = |dense: &mut [Accumulator], row: &Row, factor: Residue| {
            work += row.columns.len();
            for (&column, &coefficient) in row.columns.iter().zip(row.coefficients.iter()) {
                dense[column as usize] = field.accumulate(dense[column as usize], factor, coefficient);
            }
        };
        combination.for_each(|(row, factor)| add(&mut dense, row, factor));
        let (mut columns, mut coefficients) = (Vec::new(), Vec::new());
        for (column, pivot) in self.pivots.iter().enumerate() {
            match (field.reduce(dense[column]), pivot) {
                (Residue::ZERO, _) => {}
                (value, Some(pivot)) => add(&mut dense, pivot, field.neg(value)),
                (value, None) => {
                    columns.push(column as u32);
                    coefficients.push(value);
                }
            }
        }
        budget.spend(work).map(|()| Row { columns, coefficients: coefficients.into() })
    }
}

/// The monomials of a matrix so far, in the order in which they came.
#[derive(Default)]
struct Seen {
    monomials: Vec<Monomial>,
    columns: FxHashMap<Monomial, u32>,
}

impl Seen {
    fn row<'a>(
        &mut self,
        multiple: &Multiple<'a>,
        table: &mut MonomialTable,
        budget: &mut Budget,
    ) -> Result<Row<'a>, Stop> {
        budget.spend(MONOMIAL_WORK * multiple.polynomial.monomials.len())?;
        let column = |&monomial: &Monomial| {
            let product = table.product(monomial, multiple.factor);
            *self.columns.entry(product).or_insert_with(|| {
                self.monomials.push(product);
                self.monomials.len() as u32 - 1
            })
        };
        let columns = multiple.polynomial.monomials.iter().map(column).collect();
        Ok(Row { columns, coefficients: multiple.polynomial.coefficients[..].into() })
    }
}
