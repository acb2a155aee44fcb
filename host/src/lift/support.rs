//! The candidate monomials of each cell, and the coefficients found for them.

use henselbox_kernel::Residue;
use rayon::prelude::*;

use super::step::Step;
use crate::error::Attempt;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;

/// One factor, by powers of x.
pub(crate) struct Support {
    pub columns: Vec<Column>,
}

pub(crate) struct Column {
    /// The factor's terms with this power of x, by rising degree.
    pub terms: Vec<u32>,
    /// Their monomials at β. Late in a step, only those of unknown cells are kept.
    pub nodes: Vec<Residue>,
    /// By power of t. A cell's candidates are the first so many terms.
    pub cells: Vec<Cell>,
    /// The terms with a positive power of y, if they were found without solving the cells.
    pub sparse: Option<Vec<SparseTerm>>,
}

pub(crate) struct Cell {
    pub candidates: usize,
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
    /// One column of one factor, as yet without its nodes and the coefficients of its first cell.
    fn new(step: &Step, [factor, column]: [usize; 2], monomials: &Monomials, terms: Vec<u32>) -> Attempt<Self> {
        let field = step.univariate.cofactor.field();
        let shape = &step.shapes[factor];
        let with_degree = |term: u32| ((monomials.total_degree(term as usize) - column as u64) as u32, term);
        let mut keyed: Vec<_> = terms.into_iter().map(with_degree).collect();
        keyed.sort_by_key(|&(degree, _)| degree);
        let terms: Vec<_> = keyed.iter().map(|&(_, term)| term).collect();
        let mut cells = vec![Cell { candidates: terms.len(), coefficients: None }];
        for row in 1..=shape.column_degree(column).unwrap_or(0) {
            // A monomial times t^row stays within the total degree of this coefficient.
            let bound = step.total_degrees.map_or(usize::MAX, |degrees| degrees[factor][column]);
            let candidates = keyed.partition_point(|&(degree, _)| degree as usize + row <= bound);
            let coefficients = match candidates {
                0 => Some(Vec::new()),
                // The shape is one value of the cell, which is enough for one candidate.
                1 => {
                    let mut at_alpha = field.one();
                    for (variable, exponent) in
                        monomials.powers(terms[0] as usize).filter(|power| power.0 != step.univariate.main)
                    {
                        at_alpha = field.mul(at_alpha, field.pow(step.univariate.alpha[variable], exponent.into()));
                    }
                    Some(vec![field.div(shape.cell(column, row), at_alpha)?])
                }
                _ => None,
            };
            cells.push(Cell { candidates, coefficients });
        }
        Ok(Self { terms, nodes: Vec::new(), cells, sparse: None })
    }

    /// Its own part of a list with a value for each term of the factor.
    fn gather(&self, values: &[Residue]) -> Vec<Residue> {
        self.terms.iter().map(|&term| values[term as usize]).collect()
    }

    /// Whether some of its terms are still unknown.
    pub fn is_open(&self) -> bool {
        self.sparse.is_none() && self.cells.iter().any(|cell| cell.coefficients.is_none())
    }
}

impl Support {
    /// Each list of the factor's length is made only after the last is dropped, as a factor can fill the memory.
    pub fn new(step: &Step, index: usize, factor: &Modular) -> Attempt<Self> {
        let monomials = &factor.monomials;
        let power = monomials.exponent_of(step.univariate.main);
        let mut by_power = vec![Vec::new(); step.shapes[index].width];
        for term in 0..monomials.len() {
            by_power[power(term)].push(term as u32);
        }
        let columns = by_power.into_par_iter().enumerate();
        let columns = columns.map(|(column, terms)| Column::new(step, [index, column], monomials, terms));
        let mut columns = columns.collect::<Attempt<Vec<_>>>()?;
        let nodes = monomials.values(step.univariate.cofactor.field(), &step.beta);
        columns.par_iter_mut().for_each(|column| column.nodes = column.gather(&nodes));
        drop(nodes);
        columns
            .par_iter_mut()
            .for_each(|column| column.cells[0].coefficients = Some(column.gather(&factor.coefficients)));
        Ok(Self { columns })
    }

    pub fn unknown(&self) -> impl Iterator<Item = UnknownCell> {
        self.columns.iter().enumerate().flat_map(|(column, Column { cells, .. })| {
            let open = cells.iter().enumerate().filter(|(_, cell)| cell.coefficients.is_none());
            open.map(move |(row, cell)| UnknownCell { column, row, candidates: cell.candidates })
        })
    }

    /// Frees the nodes that no unknown cell has.
    pub fn drop_known_nodes(&mut self) {
        for Column { nodes, cells, .. } in &mut self.columns {
            let unknown = cells.iter().filter(|cell| cell.coefficients.is_none());
            nodes.truncate(unknown.map(|cell| cell.candidates).max().unwrap_or(0));
            nodes.shrink_to_fit();
        }
    }
}
