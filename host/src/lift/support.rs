//! The candidate monomials of each cell, and the coefficients found for them.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Residue, poly};
use rayon::prelude::*;

use super::step::Step;
use super::sums::geometric_sums;
use super::values::CellValues;
use crate::error::Attempt;
use crate::poly::modular::Modular;

/// The terms that one task turns into terms of the lifted factor.
const ASSEMBLY_TASK: usize = 4096;

/// One factor, by powers of x.
pub(crate) struct Support {
    pub columns: Vec<Column>,
}

pub(crate) struct Column {
    /// The factor's terms with this power of x, by rising degree.
    pub terms: Vec<u32>,
    /// Their monomials at β.
    pub nodes: Vec<Residue>,
    /// By power of t. A cell's candidates are the first so many terms.
    pub cells: Vec<Cell>,
    /// The terms with a positive power of y, if they were found without solving the cells.
    pub sparse: Option<Vec<SparseTerm>>,
}

pub(crate) struct Cell {
    candidates: usize,
    pub coefficients: Option<Vec<Residue>>,
}

#[derive(Clone, Copy)]
pub(crate) struct SparseTerm {
    /// Where in the column its monomial is.
    pub position: usize,
    pub exponent: usize,
    pub coefficient: Residue,
}

/// A cell that is not solved yet.
#[derive(Clone, Copy)]
pub(crate) struct UnknownCell {
    pub column: usize,
    pub row: usize,
    pub candidates: usize,
}

impl Column {
    /// Whether some of its terms are still unknown.
    pub fn is_open(&self) -> bool {
        self.sparse.is_none() && self.cells.iter().any(|cell| cell.coefficients.is_none())
    }
}

impl Support {
    pub fn new(step: &Step, index: usize, factor: &Modular) -> Attempt<Self> {
        let field = step.univariate.cofactor.field();
        let shape = &step.shapes[index];
        let monomials = &factor.monomials;
        let power = monomials.exponent_of(step.univariate.main);
        let nodes = monomials.values(field, &step.beta);
        let mut keyed = vec![Vec::new(); shape.width];
        for term in 0..nodes.len() {
            keyed[power(term)].push(term as u64);
        }
        let column = |(column, mut keyed): (usize, Vec<u64>)| {
            for key in keyed.iter_mut() {
                *key |= (monomials.total_degree(*key as usize) - column as u64) << 32;
            }
            keyed.sort_unstable();
            let terms: Vec<_> = keyed.iter().map(|&key| key as u32).collect();
            let gather = |values: &[Residue]| terms.iter().map(|&term| values[term as usize]).collect();
            let mut cells = vec![Cell { candidates: terms.len(), coefficients: Some(gather(&factor.coefficients)) }];
            for row in 1..=shape.column_degree(column).unwrap_or(0) {
                // A monomial times t^row stays within the total degree of this coefficient.
                let bound = step.total_degrees.map_or(usize::MAX, |degrees| degrees[index][column]);
                let candidates = keyed.partition_point(|&key| (key >> 32) as usize + row <= bound);
                let coefficients = match candidates {
                    0 => Some(Vec::new()),
                    // The shape is one value of the cell, which is enough for one candidate.
                    1 => {
                        let powers = monomials
                            .powers(terms[0] as usize)
                            .filter(|&(variable, _)| variable != step.univariate.main);
                        let at_alpha = powers.fold(field.one(), |product, (v, e)| {
                            field.mul(product, field.pow(step.univariate.alpha[v], e.into()))
                        });
                        Some(vec![field.div(shape.cell(column, row), at_alpha)?])
                    }
                    _ => None,
                };
                cells.push(Cell { candidates, coefficients });
            }
            Ok(Column { nodes: gather(&nodes), terms, cells, sparse: None })
        };
        Ok(Self { columns: keyed.into_par_iter().enumerate().map(column).collect::<Attempt<_>>()? })
    }

    pub fn unknown(&self) -> impl Iterator<Item = UnknownCell> {
        self.columns.iter().enumerate().flat_map(|(column, Column { cells, .. })| {
            let open = cells.iter().enumerate().filter(|(_, cell)| cell.coefficients.is_none());
            open.map(move |(row, cell)| UnknownCell { column, row, candidates: cell.candidates })
        })
    }

    /// The values of the cells that are known from the start.
    pub fn cell_values(&self, ring: &Ring, images: usize) -> Attempt<CellValues> {
        let values = |column: &Column| {
            let known = |cell: &Cell| {
                geometric_sums(ring, &column.nodes, cell.coefficients.as_deref().unwrap_or_default(), images)
            };
            column.cells.iter().map(known).collect()
        };
        Ok(CellValues { columns: self.columns.par_iter().map(values).collect::<Attempt<_>>()? })
    }

    /// The lifted factor, in powers of y. Its terms come in the same order for every prime.
    pub fn assemble(self, step: &Step, factor: &Modular, height: usize) -> Modular {
        let field = step.univariate.cofactor.field();
        let origin = step.origin();
        let empty = || Modular {
            monomials: factor.monomials.extended(step.variable, height as u32 - 1),
            coefficients: Vec::new(),
        };
        let extend = |mut part: Modular, (column, start): (&Column, usize)| {
            let mut in_y = Vec::new();
            for (position, &term) in column.terms.iter().enumerate().skip(start).take(ASSEMBLY_TASK) {
                in_y.clear();
                if let Some(sparse) = &column.sparse {
                    in_y.resize(column.cells.len(), Residue::ZERO);
                    let own = sparse[sparse.partition_point(|t| t.position < position)..]
                        .iter()
                        .take_while(|t| t.position == position);
                    for term in own {
                        in_y[term.exponent] = term.coefficient;
                    }
                    in_y[0] = field.sub(factor.coefficients[term as usize], poly::evaluate(field, &in_y, origin));
                } else {
                    in_y.extend(column.cells.iter().map_while(|cell| cell.coefficients.as_ref()?.get(position)));
                    poly::shift(field, &mut in_y, field.neg(origin));
                }
                for (exponent, &coefficient) in
                    in_y.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
                {
                    part.monomials.push_extended(factor.monomials.words(term as usize), exponent);
                    part.coefficients.push(coefficient);
                }
            }
            part
        };
        let starts = |column: &Column| (0..column.terms.len()).step_by(ASSEMBLY_TASK);
        let tasks: Vec<_> =
            self.columns.iter().flat_map(|column| starts(column).map(move |start| (column, start))).collect();
        if factor.coefficients.len() <= ASSEMBLY_TASK {
            return tasks.into_iter().fold(empty(), extend);
        }
        let mut lifted = empty();
        for part in tasks.into_par_iter().fold(empty, extend).collect::<Vec<_>>() {
            lifted.monomials.append(part.monomials);
            lifted.coefficients.extend(part.coefficients);
        }
        lifted
    }
}
