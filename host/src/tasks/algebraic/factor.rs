//! An irreducible factor over a number field, or over the complex numbers.

use dashu_base::Gcd;
use dashu_int::IBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Residue, vector};

use crate::error::Attempt;
use crate::field::Embedding;
use crate::field::algebra::norm;
use crate::field::recovery::Numbers;
use crate::poly::{Modular, Monomials, Polynomial};
use crate::sample::divisor::Divisor;
use crate::zx::{self, Zx};

/// The least integer multiple of a monic polynomial.
#[derive(Clone, PartialEq)]
pub(super) struct AlgebraicFactor {
    pub monomials: Monomials,
    /// For each term, those of its coefficient in the basis of the job's field.
    pub coordinates: Vec<Vec<IBig>>,
    /// If set, they are in the powers of a root of this instead, and it stands for the product over all roots.
    pub minimal: Option<Zx>,
}

pub(super) type AlgebraicPower = (AlgebraicFactor, i64);

impl AlgebraicFactor {
    /// From the coefficients of the monic one.
    pub fn new(monomials: Monomials, Numbers { mut coordinates, .. }: Numbers, minimal: Option<Zx>) -> Self {
        let nonzero = coordinates.iter().flatten().filter(|coordinate| !coordinate.is_zero());
        let content = nonzero.fold(IBig::ZERO, |common, coordinate| common.gcd(coordinate).into());
        coordinates.iter_mut().flatten().for_each(|coordinate| *coordinate /= &content);
        Self { monomials, coordinates, minimal }
    }

    /// One over Z, in a field of this degree.
    pub fn rational(polynomial: Polynomial, degree: usize) -> Self {
        let padded = |integer| [integer].into_iter().chain(vec![IBig::ZERO; degree - 1]).collect();
        Self {
            coordinates: polynomial.coefficients.iter().map(padded).collect(),
            monomials: polynomial.monomials,
            minimal: None,
        }
    }

    /// How many factors it stands for.
    pub fn conjugates(&self) -> u32 {
        self.minimal.as_ref().map_or(1, |minimal| minimal.len() as u32 - 1)
    }

    /// The polynomial in an embedding of the field that its coordinates are in.
    pub fn modulo(&self, Embedding { field, basis, .. }: &Embedding) -> Modular<&Monomials> {
        let coefficients =
            self.coordinates.iter().map(|own| vector::dot(field, basis, &zx::modulo(field, own))).collect();
        Modular { monomials: &self.monomials, coefficients }
    }

    /// Its values at some points, in an embedding of the job's field.
    fn values(&self, embedding: &Embedding, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        let field = &embedding.field;
        let Some(minimal) = &self.minimal else {
            let own = self.modulo(embedding);
            return Ok(points.iter().map(|point| own.evaluate(field, point)).collect());
        };
        let coordinates: Vec<_> = self.coordinates.iter().map(|own| zx::modulo(field, own)).collect();
        let value = |point: &Vec<Residue>| {
            let mut in_root = vec![Residue::ZERO; minimal.len() - 1];
            for (own, monomial) in coordinates.iter().zip(self.monomials.values(field, point)) {
                vector::add_multiple(field, &mut in_root, monomial, own);
            }
            norm(&Ring::new(*field), &zx::modulo(field, minimal), &in_root)
        };
        points.iter().map(value).collect()
    }
}

/// Divides the `values` at some points by some powers.
pub(super) fn divide(
    values: &mut [Residue],
    powers: &[AlgebraicPower],
    embedding: &Embedding,
    points: &[Vec<Residue>],
) -> Attempt<()> {
    let mut divisor = Divisor::new(&embedding.field, points.len());
    for (factor, exponent) in powers {
        divisor.include(factor.values(embedding, points)?, *exponent);
    }
    divisor.divide(values)
}
