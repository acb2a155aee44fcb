//! A change of exponents that turns a long, slanted support into a narrow one.
//!
//! Each move subtracts a multiple of one variable's exponent from another's, as in Gauss's reduction of
//! the covariance of the exponents. It is invertible, so it keeps irreducibility.

use crate::poly::Polynomial;

/// With more terms or variables, a support is hardly ever slanted.
const MAX_TERMS: usize = 5000;
const MAX_VARIABLES: usize = 32;
/// Below this degree nothing is gained.
const MIN_DEGREE: u32 = 16;
/// A move must divide the range of an exponent by so much.
const MIN_GAIN: i64 = 2;

/// The exponent of `target` loses `multiple` times that of `source`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Move {
    target: usize,
    source: usize,
    multiple: i64,
}

pub(super) struct Narrowing(Vec<Move>);

impl Narrowing {
    /// The moves that narrow the support, if there are any, and their result.
    pub fn find(polynomial: &Polynomial) -> Option<(Self, Polynomial)> {
        let variables: Vec<_> = polynomial.monomials.bounds().map(|(variable, _)| variable).collect();
        let is_high = polynomial.monomials.bounds().any(|(_, degree)| degree >= MIN_DEGREE);
        if !is_high || polynomial.len() > MAX_TERMS || variables.len() > MAX_VARIABLES {
            return None;
        }
        let mut columns = columns(polynomial, variables.last()? + 1);
        let mut moves = Vec::new();
        let pairs = variables.iter().flat_map(|&target| variables.iter().map(move |&source| (target, source)));
        while let Some(found) = pairs.clone().find_map(|(target, source)| best_move(&columns, target, source)) {
            columns[found.target] = found.applied(&columns, 1);
            moves.push(found);
        }
        (!moves.is_empty()).then(|| (Self(moves), with_columns(polynomial, &columns)))
    }

    /// A factor of the narrow polynomial, in the old exponents.
    pub fn restore(&self, factor: &Polynomial, variables: usize) -> Polynomial {
        let mut columns = columns(factor, variables);
        for step in self.0.iter().rev() {
            columns[step.target] = step.applied(&columns, -1);
        }
        with_columns(factor, &columns).normalized()
    }
}

impl Move {
    fn applied(self, columns: &[Vec<i64>], sign: i64) -> Vec<i64> {
        let least = columns[self.source].iter().min().unwrap_or(&0);
        let pairs = columns[self.target].iter().zip(&columns[self.source]);
        pairs.map(|(target, source)| target - sign * self.multiple * (source - least)).collect()
    }
}

fn best_move(columns: &[Vec<i64>], target: usize, source: usize) -> Option<Move> {
    let mean = columns[source].iter().sum::<i64>() as f64 / columns[source].len() as f64;
    let covariance =
        |column: &[i64]| column.iter().zip(&columns[source]).map(|(&a, &b)| a as f64 * (b as f64 - mean)).sum::<f64>();
    let range = |column: &[i64]| column.iter().max().unwrap_or(&0) - column.iter().min().unwrap_or(&0);
    if target == source || range(&columns[source]) == 0 || range(&columns[target]) < MIN_DEGREE.into() {
        return None;
    }
    let found =
        Move { target, source, multiple: (covariance(&columns[target]) / covariance(&columns[source])).round() as i64 };
    (MIN_GAIN * range(&found.applied(columns, 1)) <= range(&columns[target])).then_some(found)
}

/// For each variable, its exponent in each term.
fn columns(polynomial: &Polynomial, variables: usize) -> Vec<Vec<i64>> {
    let column =
        |variable| (0..polynomial.len()).map(polynomial.monomials.exponent_of(variable)).map(|e| e as i64).collect();
    (0..variables).map(column).collect()
}

/// The polynomial with these exponents, each column less its least.
fn with_columns(polynomial: &Polynomial, columns: &[Vec<i64>]) -> Polynomial {
    let exponents = |term: usize| columns.iter().map(|column| column[term]).collect();
    Polynomial::from_laurent((0..polynomial.len()).map(exponents).collect(), polynomial.coefficients.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{fast_factors, plain_factors, random_sum, terms};
    use crate::job::dice::Dice;

    #[test]
    fn a_diagonal_band_becomes_linear() {
        let polynomial = terms("x^70*y^70 + x^36*y^35 + x*y + 2*x + 3");
        let (narrowing, narrow) = Narrowing::find(&polynomial).unwrap();
        assert_eq!(narrow, terms("y^70 + x*y^35 + y + 2*x + 3"));
        assert_eq!(narrowing.restore(&narrow, 3), polynomial);
    }

    #[test]
    fn slanted_factors_are_those_of_the_plain_method() {
        let mut dice = Dice::new(1);
        for _ in 0..10 {
            let text =
                format!("{}*{}", random_sum(&mut dice, 4, 3), random_sum(&mut dice, 4, 3)).replace('x', "(x*y^7)");
            assert_eq!(fast_factors(&text), plain_factors(&text), "{text}");
        }
    }
}
