//! Sparse polynomials modulo a prime.

use std::borrow::Borrow;

use henselbox_kernel::{Field, Residue};

use super::Monomials;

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

    /// The value of each term at `point`, with the variables `free` left out.
    fn term_values(&self, field: &Field, point: &[Residue], free: &[usize]) -> Vec<Residue> {
        let mut point = point.to_vec();
        let mut values = self.coefficients.clone();
        for &variable in free.iter() {
            point[variable] = field.one();
        }
        self.monomials().weigh(field, &point, &mut values);
        values
    }

    /// The polynomial in the variables `free` that is left when the others are at `point`. It may
    /// still have equal monomials.
    pub fn substitute(&self, field: &Field, point: &[Residue], free: &[usize]) -> Modular {
        let (field, mut coefficients) = (*field, self.term_values(field, point, free));
        let monomials = self.monomials().merged(free, |from, to| {
            let term = std::mem::take(&mut coefficients[from]);
            coefficients[to] = field.add(coefficients[to], term);
        });
        coefficients.truncate(monomials.len());
        Modular { monomials, coefficients }
    }

    pub fn evaluate(&self, field: &Field, point: &[Residue]) -> Residue {
        self.term_values(field, point, &[]).into_iter().fold(Residue::ZERO, |sum, term| field.add(sum, term))
    }

    /// The polynomial in `x` that is left when the other variables are at `point`.
    pub fn on_axis(&self, field: &Field, point: &[Residue], x: usize) -> Vec<Residue> {
        let mut dense = vec![Residue::ZERO; self.monomials().bound(x) as usize + 1];
        let exponent = self.monomials().exponent_of(x);
        for (index, term) in self.term_values(field, point, &[x]).into_iter().enumerate() {
            dense[exponent(index)] = field.add(dense[exponent(index)], term);
        }
        dense
    }

    /// The dense table in `x` and `y` that is left when the other variables are at `point`.
    pub fn on_plane(&self, field: &Field, point: &[Residue], [x, y]: [usize; 2]) -> Vec<Residue> {
        let [width, height] = [x, y].map(|variable| self.monomials().bound(variable) as usize + 1);
        let column = self.monomials().exponent_of(x);
        let row = self.monomials().exponent_of(y);
        let mut table = vec![Residue::ZERO; width * height];
        for (index, term) in self.term_values(field, point, &[x, y]).into_iter().enumerate() {
            let cell = &mut table[row(index) * width + column(index)];
            *cell = field.add(*cell, term);
        }
        table
    }
}
