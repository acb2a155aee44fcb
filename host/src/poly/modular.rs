//! Sparse polynomials modulo a prime.

use std::borrow::Borrow;
use std::ops::Range;

use henselbox_kernel::{Field, Residue};

use super::Monomials;

/// The terms whose values are held at once.
const ROUND_TERMS: usize = 1 << 19;

/// Terms in no particular order. The monomials may be borrowed from a polynomial over Z.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Modular<M = Monomials> {
    pub monomials: M,
    pub coefficients: Vec<Residue>,
}

impl Modular {
    /// A polynomial in one variable, from its coefficients with the constant first.
    pub fn univariate(variable: usize, dense: &[Residue]) -> Self {
        let mut result =
            Self { monomials: Monomials::new([(variable, dense.len() as u32 - 1)]), coefficients: Vec::new() };
        for (exponent, &coefficient) in (0..).zip(dense).filter(|(_, coefficient)| !coefficient.is_zero()) {
            result.monomials.push(|_| exponent);
            result.coefficients.push(coefficient);
        }
        result
    }
}

impl<M: Borrow<Monomials>> Modular<M> {
    pub fn monomials(&self) -> &Monomials {
        self.monomials.borrow()
    }

    /// The value of each of some terms at `point`, with the variables `free` left out.
    fn term_values(&self, field: &Field, point: &[Residue], free: &[usize], terms: Range<usize>) -> Vec<Residue> {
        let mut point = point.to_vec();
        for &variable in free.iter() {
            point[variable] = field.one();
        }
        let mut values = self.coefficients[terms.clone()].to_vec();
        self.monomials().weigh_from(terms.start, field, &point, &mut values);
        values
    }

    /// Adds those values, for all terms, each to the entry of `sums` that `place` names for its term.
    fn add_terms(
        &self,
        field: &Field,
        point: &[Residue],
        free: &[usize],
        sums: &mut [Residue],
        place: impl Fn(usize) -> usize,
    ) {
        let len = self.coefficients.len();
        for first in (0..len).step_by(ROUND_TERMS) {
            for (value, index) in
                self.term_values(field, point, free, first..len.min(first + ROUND_TERMS)).into_iter().zip(first..)
            {
                let sum = &mut sums[place(index)];
                *sum = field.add(*sum, value);
            }
        }
    }

    /// The polynomial in the variables `free` that is left when the others are at `point`. It may
    /// still have equal monomials.
    pub fn substitute(&self, field: &Field, point: &[Residue], free: &[usize]) -> Modular {
        let (field, mut coefficients) = (*field, self.term_values(field, point, free, 0..self.coefficients.len()));
        let monomials = self.monomials().merged(free, |from, to| {
            let term = std::mem::take(&mut coefficients[from]);
            coefficients[to] = field.add(coefficients[to], term);
        });
        coefficients.truncate(monomials.len());
        Modular { monomials, coefficients }
    }

    pub fn evaluate(&self, field: &Field, point: &[Residue]) -> Residue {
        let mut sum = [Residue::ZERO];
        self.add_terms(field, point, &[], &mut sum, |_| 0);
        sum[0]
    }

    /// The polynomial in `x` that is left when the other variables are at `point`.
    pub fn on_axis(&self, field: &Field, point: &[Residue], x: usize) -> Vec<Residue> {
        let mut dense = vec![Residue::ZERO; self.monomials().bound(x) as usize + 1];
        self.add_terms(field, point, &[x], &mut dense, self.monomials().exponent_of(x));
        dense
    }

    /// The dense table in `x` and `y` that is left when the other variables are at `point`.
    pub fn on_plane(&self, field: &Field, point: &[Residue], [x, y]: [usize; 2]) -> Vec<Residue> {
        let [width, height] = [x, y].map(|variable| self.monomials().bound(variable) as usize + 1);
        let column = self.monomials().exponent_of(x);
        let row = self.monomials().exponent_of(y);
        let mut table = vec![Residue::ZERO; width * height];
        self.add_terms(field, point, &[x, y], &mut table, |index| row(index) * width + column(index));
        table
    }
}
