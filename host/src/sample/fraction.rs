//! Rational functions in one variable, by Cauchy's interpolation (von zur Gathen and Gerhard, Modern
//! Computer Algebra, section 5.8). It costs O(n^2) for n values.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};

use crate::error::{Attempt, Unlucky};

/// Two polynomials without a common factor.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RationalFunction {
    pub numerator: Vec<Residue>,
    pub denominator: Vec<Residue>,
}

impl RationalFunction {
    pub fn polynomial(field: &Field, coefficients: &[Residue]) -> Self {
        Self { numerator: poly::trim(coefficients).to_vec(), denominator: vec![field.one()] }
    }

    /// Its value, unless `x` is a pole.
    pub fn evaluate(&self, field: &Field, x: Residue) -> Option<Residue> {
        field.div(poly::evaluate(field, &self.numerator, x), poly::evaluate(field, &self.denominator, x)).ok()
    }
}

/// A polynomial at each of some nodes.
pub(crate) fn evaluate_all(field: &Field, coefficients: &[Residue], nodes: &[Residue]) -> Vec<Residue> {
    let mut values = nodes.to_vec();
    vector::evaluate_all(field, coefficients, nodes, &mut values);
    values
}

/// The points at which values are known.
pub(crate) struct Nodes<'a> {
    ring: &'a Ring,
    /// The monic polynomial that has them as its roots.
    pub vanishing: Vec<Residue>,
}

impl<'a> Nodes<'a> {
    pub fn new(ring: &'a Ring, nodes: impl IntoIterator<Item = Residue>) -> Self {
        let mut all = Self { ring, vanishing: vec![ring.field().one()] };
        for node in nodes {
            all.push(node);
        }
        all
    }

    pub fn push(&mut self, node: Residue) {
        let field = self.ring.field();
        let mut shifted = [&[Residue::ZERO], &self.vanishing[..]].concat();
        vector::add_multiple(field, &mut shifted, field.neg(node), &self.vanishing);
        self.vanishing = shifted;
    }

    /// The polynomial that is 1 at one of the nodes, and 0 at the others.
    pub fn indicator(&self, node: Residue) -> Attempt<Vec<Residue>> {
        let field = self.ring.field();
        let mut others = self.ring.div_rem(&self.vanishing, &[field.neg(node), field.one()])?.0;
        let scale = field.inverse(poly::evaluate(field, &others, node))?;
        vector::scale(field, &mut others, scale);
        Ok(others)
    }

    /// The function that agrees with the polynomial `interpolant` at the nodes. Euclid's algorithm stops at
    /// the numerator's `degree`, or else where a quotient shows a value to spare.
    pub fn fit(&self, interpolant: &[Residue], degree: Option<usize>) -> Attempt<Option<RationalFunction>> {
        let field = self.ring.field();
        let mut previous = RationalFunction { numerator: self.vanishing.clone(), denominator: Vec::new() };
        let mut current = RationalFunction::polynomial(field, interpolant);
        while let Some(&leading) = current.numerator.last() {
            let len = current.numerator.len();
            if degree.map_or(len + 1 < previous.numerator.len(), |degree| len <= degree + 1) {
                return Ok(Some(current));
            }
            let minus_inverse = field.neg(field.inverse(leading)?);
            previous.denominator.resize(current.denominator.len() + previous.numerator.len() - len, Residue::ZERO);
            while let Some(shift) = previous.numerator.len().checked_sub(len) {
                let factor = field.mul(previous.numerator[shift + len - 1], minus_inverse);
                vector::add_multiple(field, &mut previous.numerator[shift..], factor, &current.numerator);
                vector::add_multiple(field, &mut previous.denominator[shift..], factor, &current.denominator);
                previous.numerator.truncate(poly::trim(&previous.numerator).len());
            }
            std::mem::swap(&mut previous, &mut current);
        }
        Ok(None)
    }

    /// The denominator of a function whose numerator has at most this degree.
    pub fn denominator(&self, interpolant: &[Residue], degree: usize) -> Attempt<Vec<Residue>> {
        Ok(self.fit(interpolant, Some(degree))?.ok_or(Unlucky::DegenerateImage)?.denominator)
    }
}
