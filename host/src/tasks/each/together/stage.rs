//! One polynomial in Zippel's interpolation, while it gains a variable y.
//!
//! Each term so far is multiplied by a polynomial in y, which Newton's method finds from its values at y = α r^j, the
//! *levels*. A level takes one probe for each term that is still open, and one Vandermonde solve. A term closes when
//! a level adds nothing, when the first shows a single power of y, or at the total degree.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};
use rustc_hash::FxHashMap;

use crate::error::Attempt;
use crate::sample::prony;
use crate::system::threads::Parallel;

/// In more variables numerators are mostly large, and lifting their factors wins.
pub(super) const MAX_VARIABLES: usize = 10;

#[derive(Clone)]
pub(super) struct Term {
    pub exponents: [u16; MAX_VARIABLES],
    pub coefficient: Residue,
    /// Its monomial at β.
    pub node: Residue,
}

/// The values of y, and what Newton's method needs of them.
pub(super) struct Levels {
    pub nodes: Vec<Residue>,
    /// For each level, the product of y - node over the earlier ones, divided by its value at this one.
    bases: Vec<Vec<Residue>>,
    /// The exponent of each power of r.
    logarithms: FxHashMap<Residue, usize>,
}

impl Levels {
    pub fn new(field: &Field, alpha: Residue, ratio: Residue, degree: usize) -> Attempt<Self> {
        let mut nodes = vec![Residue::ZERO; degree + 1];
        vector::powers(field, ratio, &mut nodes);
        let logarithms = nodes.iter().copied().zip(0..).collect();
        vector::scale(field, &mut nodes, alpha);
        let mut bases = Vec::new();
        let mut product = vec![field.one()];
        for &node in &nodes {
            let mut basis = product.clone();
            vector::scale(field, &mut basis, field.inverse(poly::evaluate(field, &product, node))?);
            bases.push(basis);
            let mut shifted = [&[Residue::ZERO], &product[..]].concat();
            vector::add_multiple(field, &mut shifted, field.neg(node), &product);
            product = shifted;
        }
        Ok(Self { nodes, bases, logarithms })
    }
}

/// A term, with its polynomial in y as far as that is known.
struct Cell {
    term: Term,
    polynomial: Vec<Residue>,
}

pub(super) struct Stage {
    degree: usize,
    open: Vec<Cell>,
    closed: Vec<Cell>,
}

impl Stage {
    /// For a polynomial of this total degree, from its terms at level 0.
    pub fn new(terms: Vec<Term>, degree: usize) -> Self {
        let cells = terms.into_iter().map(|term| Cell { polynomial: vec![term.coefficient], term });
        let (open, closed) = cells.partition(|cell| cell.degree() < degree);
        Self { degree, open, closed }
    }

    /// The values that the next level takes.
    pub fn open(&self) -> usize {
        self.open.len()
    }

    /// Takes the values at β, β^2, … on one level.
    pub fn advance(&mut self, ring: &Ring, levels: &Levels, level: usize, mut values: Vec<Residue>) -> Attempt<()> {
        let field = ring.field();
        let y = levels.nodes[level];
        if !self.closed.is_empty() {
            let weights: Vec<_> = self.closed.iter().map(|cell| poly::evaluate(field, &cell.polynomial, y)).collect();
            let known = ring.geometric_sums(&nodes(&self.closed), &[&weights], values.len(), &Parallel)?;
            vector::add_multiple(field, &mut values, field.neg(field.one()), &known[0]);
        }
        let found = prony::weights(ring, &nodes(&self.open), &values)?;
        let powers = if level == 1 { self.single_powers(field, levels, &found)? } else { vec![None; found.len()] };
        for ((mut cell, value), power) in std::mem::take(&mut self.open).into_iter().zip(found).zip(powers) {
            let miss = field.sub(value, poly::evaluate(field, &cell.polynomial, y));
            if let Some(power) = power.filter(|&power| power > 0) {
                cell.polynomial = vec![Residue::ZERO; power];
                cell.polynomial.push(field.div(value, field.pow(y, power as u64))?);
            } else if !miss.is_zero() {
                cell.polynomial.push(Residue::ZERO);
                vector::add_multiple(field, &mut cell.polynomial, miss, &levels.bases[level]);
            }
            let is_closed = power.is_some() || miss.is_zero() || cell.degree() + level == self.degree;
            if is_closed { &mut self.closed } else { &mut self.open }.push(cell);
        }
        Ok(())
    }

    /// For each open term, the power of y that takes its coefficient to this value at level 1, if there is one.
    fn single_powers(&self, field: &Field, levels: &Levels, values: &[Residue]) -> Attempt<Vec<Option<usize>>> {
        let mut ratios: Vec<_> = self.open.iter().map(|cell| cell.term.coefficient).collect();
        vector::invert_all(field, &mut ratios, &mut values.to_vec())?;
        vector::multiply(field, &mut ratios, values);
        Ok(ratios.iter().map(|ratio| levels.logarithms.get(ratio).copied()).collect())
    }

    /// The terms with the new variable, whose coordinate in β is `beta`.
    pub fn finish(self, field: &Field, variable: usize, beta: Residue) -> Vec<Term> {
        let mut terms = Vec::new();
        for Cell { mut term, polynomial } in self.closed {
            for coefficient in polynomial {
                terms.extend((!coefficient.is_zero()).then_some(Term { coefficient, ..term }));
                term.exponents[variable] += 1;
                term.node = field.mul(term.node, beta);
            }
        }
        terms
    }
}

impl Cell {
    fn degree(&self) -> usize {
        self.term.exponents.iter().map(|&exponent| usize::from(exponent)).sum()
    }
}

fn nodes(cells: &[Cell]) -> Vec<Residue> {
    cells.iter().map(|cell| cell.term.node).collect()
}
