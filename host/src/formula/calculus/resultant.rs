//! Resultants and discriminants. Those of products are products, which are then factored piece by piece.

use dashu_ratio::RBig;

use super::Calculus;
use crate::error::Error;
use crate::formula::expression::exponent_too_large;
use crate::formula::graph::Node;
use crate::formula::scalar::{Scalar, number, product, scaled};

/// A product of more factors is not taken apart, since each pair makes a resultant.
const MAX_FACTORS: usize = 200;

/// A factor that the text shows, by its coefficients.
struct Piece {
    coefficients: Vec<Scalar>,
    power: u32,
}

impl Piece {
    fn degree(&self) -> u32 {
        self.coefficients.len() as u32 - 1
    }
}

impl Calculus<'_> {
    /// The Sylvester determinant for the true degrees. It is 0 if either is zero.
    pub fn resultant(&mut self, f: &Scalar, g: &Scalar) -> Result<Scalar, Error> {
        let (Some(f), Some(g)) = (self.pieces(f)?, self.pieces(g)?) else { return Ok(number(0)) };
        let mut factors = Vec::new();
        for left in &f {
            for right in &g {
                let (base, power) = self.resultant_of(&left.coefficients, &right.coefficients);
                factors.push((base, multiply([power, left.power, right.power])?));
            }
        }
        Ok(product(&factors))
    }

    /// (-1)^(n (n - 1)/2) Res(f, f')/lc(f), and 0 for a constant.
    pub fn discriminant(&mut self, f: &Scalar) -> Result<Scalar, Error> {
        let pieces = self.pieces(f)?.unwrap_or_default();
        let (constants, pieces): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|piece| piece.degree() == 0);
        if pieces.is_empty() || pieces.iter().any(|piece| piece.power > 1) {
            return Ok(number(0));
        }
        let degree: u32 = pieces.iter().map(Piece::degree).sum();
        let mut factors = Vec::new();
        for constant in constants {
            factors.push((constant.coefficients[0].clone(), multiply([constant.power, 2, degree - 1])?));
        }
        for (index, piece) in pieces.iter().enumerate() {
            factors.push((self.discriminant_of(&piece.coefficients), 1));
            for other in &pieces[..index] {
                factors.push((self.resultant_of(&piece.coefficients, &other.coefficients).0, 2));
            }
        }
        Ok(product(&factors))
    }

    /// The true degree, which zero lacks.
    pub fn degree(&mut self, f: &Scalar) -> Result<Option<u64>, Error> {
        let of_piece = |piece: &Piece| u64::from(piece.degree()) * u64::from(piece.power);
        Ok(self.pieces(f)?.map(|pieces| pieces.iter().map(of_piece).sum()))
    }

    /// The factors that a value shows, unless it is zero.
    fn pieces(&mut self, value: &Scalar) -> Result<Option<Vec<Piece>>, Error> {
        let mut factors = Vec::new();
        let mut waiting = vec![(value.clone(), 1)];
        while let Some((value, power)) = waiting.pop() {
            if factors.len() + waiting.len() > MAX_FACTORS {
                factors.push((value, power));
                continue;
            }
            for (factor, own) in self.graph.defined_as(&value).factors()? {
                let is_name = self.graph.defined_as(&factor) != factor;
                if is_name { &mut waiting } else { &mut factors }.push((factor, multiply([power, own])?));
            }
        }
        let mut pieces = Vec::new();
        for (factor, power) in factors {
            pieces.push(Piece { coefficients: self.coefficients(&factor)?, power });
        }
        Ok(pieces.iter().all(|piece| !piece.coefficients.is_empty()).then_some(pieces))
    }

    /// A value, and the power of it that is the resultant.
    fn resultant_of(&mut self, f: &[Scalar], g: &[Scalar]) -> (Scalar, u32) {
        match (f, g) {
            ([constant], other) | (other, [constant]) => (constant.clone(), other.len() as u32 - 1),
            _ => (self.graph.value_of(Node::Resultant([f.to_vec(), g.to_vec()])), 1),
        }
    }

    /// Up to a sign and n^(n - 2), it is the resultant of f' and n f - x f'. That needs no division by lc(f).
    fn discriminant_of(&mut self, f: &[Scalar]) -> Scalar {
        let degree = f.len() - 1;
        if degree == 1 {
            return number(1);
        }
        let derivative: Vec<_> = (1..=degree).map(|power| scaled(power.into(), &f[power])).collect();
        let rest: Vec<_> = (0..degree).map(|power| scaled((degree - power).into(), &f[power])).collect();
        let sign = if degree * (degree - 1) / 2 % 2 == 1 { -1 } else { 1 };
        let resultant = self.resultant_of(&derivative, &rest).0;
        product(&[(number(sign), 1), (number(RBig::ONE / RBig::from(degree)), degree as u32 - 2), (resultant, 1)])
    }
}

fn multiply<const N: usize>(exponents: [u32; N]) -> Result<u32, Error> {
    exponents.into_iter().try_fold(1, u32::checked_mul).ok_or_else(exponent_too_large)
}
