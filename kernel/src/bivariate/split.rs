//! Hensel lifting of two factors, one power of t at a time.
//!
//! Let S = A B. We hold the leading coefficient of B constant, so the lift finds B/c as a power
//! series, and c A, where c(t) is the true leading coefficient of B over its value at 0. That c is
//! the content of c A, which gives both factors back.
//!
//! Row l solves `A_l B_0 + B_l A_0 = S_l - (A_1 B_(l-1) + … + A_(l-1) B_1)`. The sum on the right
//! is formed at `width` points and interpolated, which keeps the cost cubic (Monagan and Paluck).

use super::content::multiply_by;
use super::{primitive_part, true_height};
use crate::scratch::{take, total};
use crate::{Error, Field, Residue, poly, vector};

pub(super) fn split_scratch(width: usize, height: usize) -> usize {
    total([(width.saturating_mul(3), width), (width.saturating_mul(2), height), (8, width), (3, height)])
}

/// Splits the primitive polynomial `whole`. Each factor is a zeroed table and its width, with row 0
/// filled in up to a constant. The second should be the narrower.
pub(super) fn split(
    field: &Field,
    whole: &mut [Residue],
    [(a, a_width), (b, b_width)]: [(&mut [Residue], usize); 2],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    let width = a_width + b_width - 1;
    let height = whole.len() / width;
    let a = &mut a[..height * a_width];
    let b = &mut b[..height * b_width];
    poly::make_monic(field, &mut b[..b_width])?;
    let a_start = &mut a[..a_width];
    let b_start = &b[..b_width];
    let scale = field.div(whole[width - 1], a_start[a_width - 1])?;
    vector::scale(field, a_start, scale);
    let product = take(&mut scratch, width);
    poly::mul_classical(field, a_start, b_start, product);
    if b_start[b_width - 1].is_zero() || !whole.starts_with(product) {
        return Err(Error::NoLift);
    }

    let solver = take(&mut scratch, (b_width - 1) * width);
    fill_solver(field, a_start, b_start, solver, scratch)?;
    let mut cross_terms = CrossTerms::new(field, [a_width, b_width], height, &mut scratch)?;
    for (l, error) in whole.chunks_exact_mut(width).enumerate().skip(1) {
        cross_terms.subtract(field, l, error);
        let (a_known, a_rest) = a.split_at_mut(l * a_width);
        let (b_known, b_rest) = b.split_at_mut(l * b_width);
        let a_row = &mut a_rest[..a_width];
        let b_row = &mut b_rest[..b_width - 1];
        let len = poly::trim(error).len();
        for (slot, weights) in b_row.iter_mut().zip(solver.chunks_exact(width)) {
            *slot = vector::dot(field, weights, &error[..len]);
        }
        // A_l = (error - B_l A_0)/B_0 is exact, so the high coefficients determine it.
        for k in (0..a_width).rev() {
            let removed = vector::dot_reversed(field, &a_known[k + 1..a_width], b_row);
            let carried = vector::dot_reversed(field, &a_row[k + 1..], &b_known[..b_width - 1]);
            a_row[k] = field.sub(error[k + b_width - 1], field.add(removed, carried));
        }
        cross_terms.record(field, l, [a_row, b_row]);
    }

    multiply_by(field, b, b_width, primitive_part(field, a, a_width, scratch)?);
    // A B = S modulo t^height, so they are equal if the degrees add up.
    if true_height(a, a_width) + true_height(b, b_width) == height + 1 { Ok(()) } else { Err(Error::NoLift) }
}

/// The matrix that takes a right-hand side to B_l: column i is x^i/A_0 modulo the monic B_0.
fn fill_solver(
    field: &Field,
    a: &[Residue],
    b: &[Residue],
    solver: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    let degree = b.len() - 1;
    let width = a.len() + b.len() - 1;
    let column = take(&mut scratch, degree);
    poly::invert_modulo(field, a, b, column, scratch)?;
    for i in 0..width {
        for (row, &c) in solver.chunks_exact_mut(width).zip(column.iter()) {
            row[i] = c;
        }
        column.rotate_right(1);
        let overflow = core::mem::take(&mut column[0]);
        vector::add_multiple(field, column, field.neg(overflow), b);
    }
    Ok(())
}

/// The sums `A_1 B_(l-1) + … + A_(l-1) B_1`, through values at x = ±1, ±2, ….
///
/// A polynomial at ±k is its even part plus or minus its odd part, which halves the work in both
/// directions.
struct CrossTerms<'a> {
    pairs: usize,
    height: usize,
    /// Row k - 1: the powers of k^2.
    powers: &'a [Residue],
    /// Row i: coefficient i of each Lagrange polynomial for the k^2, before scaling.
    lagrange: &'a [Residue],
    /// The Lagrange weight of k^2, over 2k.
    scales: &'a [Residue],
    /// For each factor and point, the values of its rows.
    values: [&'a mut [Residue]; 2],
    parts: [&'a mut [Residue]; 2],
}

impl<'a> CrossTerms<'a> {
    fn new(field: &Field, widths: [usize; 2], height: usize, scratch: &mut &'a mut [Residue]) -> Result<Self, Error> {
        // The sums have one coefficient fewer than S, and none is needed below three rows.
        let pairs = if height > 2 { (widths[0] + widths[1] - 1) / 2 } else { 0 };
        let [powers, lagrange] = [(); 2].map(|()| take(scratch, pairs * pairs));
        let values = [(); 2].map(|()| take(scratch, 2 * pairs * height));
        let [squares, weights, scales] = [(); 3].map(|()| take(scratch, pairs));
        for (k, square) in squares.iter_mut().enumerate() {
            let point = field.residue(k as u64 + 1);
            *square = field.mul(point, point);
            scales[k] = field.add(point, point);
            vector::powers(field, *square, &mut powers[k * pairs..][..pairs]);
        }
        let (master, spare) = scratch.split_at_mut(pairs + 1);
        poly::from_reciprocal_roots(field, squares, master);
        // Column k is the master polynomial over y - k^2, by synthetic division.
        weights.fill(Residue::ZERO);
        let quotients = &mut spare[..pairs];
        quotients.fill(Residue::ZERO);
        for (i, &coefficient) in (0..pairs).rev().zip(master.iter()) {
            for k in 0..pairs {
                quotients[k] = field.mul_add(quotients[k], squares[k], coefficient);
                weights[k] = field.mul_add(weights[k], squares[k], quotients[k]);
            }
            lagrange[i * pairs..][..pairs].copy_from_slice(quotients);
        }
        for (weight, &twice) in weights.iter_mut().zip(scales.iter()) {
            *weight = field.mul(*weight, twice);
        }
        vector::invert_all(field, weights, spare)?;
        scales.copy_from_slice(weights);
        Ok(Self { pairs, height, powers, lagrange, scales, values, parts: [squares, weights] })
    }

    fn record(&mut self, field: &Field, l: usize, rows: [&[Residue]; 2]) {
        if l + 1 == self.height {
            return;
        }
        for (row, values) in rows.into_iter().zip(&mut self.values) {
            let row = poly::trim(row);
            let [even, odd] = &mut self.parts;
            let even = &mut even[..row.len().div_ceil(2)];
            let odd = &mut odd[..row.len() / 2];
            for (slot, &c) in even.iter_mut().zip(row.iter().step_by(2)) {
                *slot = c;
            }
            for (slot, &c) in odd.iter_mut().zip(row.iter().skip(1).step_by(2)) {
                *slot = c;
            }
            let mut point = Residue::ZERO;
            for (powers, values) in self.powers.chunks_exact(self.pairs).zip(values.chunks_exact_mut(2 * self.height)) {
                point = field.add(point, field.one());
                let even = vector::dot(field, even, powers);
                let odd = field.mul(vector::dot(field, odd, powers), point);
                (values[l], values[self.height + l]) = (field.add(even, odd), field.sub(even, odd));
            }
        }
    }

    fn subtract(&mut self, field: &Field, l: usize, error: &mut [Residue]) {
        if l < 2 {
            return;
        }
        let [a, b] = &self.values;
        let [even, odd] = &mut self.parts;
        let mut point = Residue::ZERO;
        for k in 0..self.pairs {
            let [plus, minus] = [2 * k, 2 * k + 1].map(|index| {
                let rows = index * self.height + 1..index * self.height + l;
                vector::dot_reversed(field, &a[rows.clone()], &b[rows])
            });
            point = field.add(point, field.one());
            even[k] = field.mul(field.mul(field.add(plus, minus), point), self.scales[k]);
            odd[k] = field.mul(field.sub(plus, minus), self.scales[k]);
        }
        for (weights, slots) in self.lagrange.chunks_exact(self.pairs).zip(error.chunks_mut(2)) {
            for (slot, part) in slots.iter_mut().zip([&**even, &**odd]) {
                *slot = field.sub(*slot, vector::dot(field, weights, part));
            }
        }
    }
}
