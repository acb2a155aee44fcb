//! Power series in t whose coefficients are polynomials in x, and Hensel's linear lifting of one factor.

use henselbox_kernel::owned::{Modulus, Ring, zeros};
use henselbox_kernel::{Field, Residue, poly, vector};

use crate::error::{Attempt, Unlucky, ensure};
use crate::poly::Polynomial;
use crate::sample::image::point_modulo;

/// Row k is the coefficient of t^k. All rows have one length.
pub(super) struct Series(Vec<Vec<Residue>>);

impl Series {
    /// A polynomial with each variable v but `main` at `alpha[v]` e^(`weights[v]` t).
    pub fn of_terms(
        field: &Field,
        polynomial: &Polynomial,
        main: usize,
        alpha: &[u64],
        weights: &[i64],
        precision: usize,
    ) -> Attempt<Self> {
        let mut point = point_modulo(field, alpha);
        point[main] = field.one();
        let mut values = polynomial.coefficients.modulo(field);
        polynomial.monomials.weigh(field, &point, &mut values);
        let column = polynomial.monomials.exponent_of(main);
        let mut rows = vec![zeros(polynomial.degree(main) as usize + 1)?; precision];
        for (term, mut moment) in values.into_iter().enumerate() {
            let rate = field
                .signed(polynomial.monomials.powers(term).map(|(variable, e)| weights[variable] * i64::from(e)).sum());
            for row in &mut rows {
                row[column(term)] = field.add(row[column(term)], moment);
                moment = field.mul(moment, rate);
            }
        }
        for (row, factorial) in rows.iter_mut().zip(factorials(field)) {
            vector::scale(field, row, field.inverse(factorial)?);
        }
        Ok(Self(rows))
    }

    /// A derivative in x. In that of order e - 1, a factor of multiplicity e is simple.
    pub fn derivative(mut self, field: &Field, order: u32) -> Self {
        for row in &mut self.0 {
            for _ in 0..order {
                *row = (1..).zip(&row[1..]).map(|(power, &c)| field.mul(field.residue(power), c)).collect();
            }
        }
        self
    }

    /// For each column that is not zero: its derivatives at t = 0, once it has been divided by the column
    /// `pivot` and multiplied by e^(`rate` t).
    pub fn moments(&self, ring: &Ring, pivot: usize, rate: Residue) -> Attempt<Vec<(usize, Vec<Residue>)>> {
        let field = ring.field();
        let column = |index: usize| self.0.iter().map(|row| row[index]).collect::<Vec<_>>();
        let divisor = column(pivot);
        let inverse = field.inverse(divisor[0])?;
        let mut multiplier = Vec::new();
        for (k, factorial) in factorials(field).enumerate().take(divisor.len()) {
            let exponential = field.div(field.pow(rate, k as u64), factorial)?;
            let carried = vector::dot_reversed(field, &divisor[1..], &multiplier);
            multiplier.push(field.mul(field.sub(exponential, carried), inverse));
        }
        let moments = |series: Vec<Residue>| {
            let product = (1..=series.len()).map(|len| vector::dot_reversed(field, &series[..len], &multiplier[..len]));
            product.zip(factorials(field)).map(|(coefficient, factorial)| field.mul(coefficient, factorial)).collect()
        };
        let filled = (0..self.0[0].len()).filter(|&index| self.0.iter().any(|row| !row[index].is_zero()));
        Ok(filled.map(|index| (index, moments(column(index)))).collect())
    }
}

fn factorials(field: &Field) -> impl Iterator<Item = Residue> {
    (1..).scan(field.one(), |factorial, k| Some(std::mem::replace(factorial, field.mul(*factorial, field.residue(k)))))
}

/// The factor G of `product` = G H that is `start` at t = 0, and has a constant leading coefficient.
pub(super) fn lift_factor(ring: &Ring, product: Series, start: &[Residue]) -> Attempt<Series> {
    let field = ring.field();
    let (cofactor, remainder) = ring.div_rem(&product.0[0], start)?;
    ensure(remainder.is_empty(), Unlucky::NoLift)?;
    let modulus = Modulus::new(ring, start)?;
    let mut inverse = zeros(start.len() - 1)?;
    let mut scratch = zeros(poly::invert_modulo_scratch(product.0[0].len()))?;
    poly::invert_modulo(field, &ring.div_rem(&cofactor, start)?.1, start, &mut inverse, &mut scratch)?;

    let minus_one = field.neg(field.one());
    let mut factor = vec![start.to_vec()];
    let mut cofactor = vec![cofactor];
    for mut error in product.0.into_iter().skip(1) {
        for (g, h) in factor[1..].iter().zip(cofactor[1..].iter().rev()) {
            vector::add_multiple(field, &mut error, minus_one, &ring.mul(g, h)?);
        }
        let mut row = modulus.mul(&ring.div_rem(&error, start)?.1, &inverse)?;
        vector::add_multiple(field, &mut error, minus_one, &ring.mul(&row, &cofactor[0])?);
        cofactor.push(ring.div_rem(&error, start)?.0);
        row.resize(start.len(), Residue::ZERO);
        factor.push(row);
    }
    Ok(Series(factor))
}
