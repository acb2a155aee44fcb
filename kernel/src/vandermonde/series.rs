//! Dividing by D, the product of all 1 - m z, as a power series.

use super::Plan;
use crate::scratch::{aligned, take};
use crate::{Convolver, Error, Residue, poly, vector};

pub(crate) struct Series<'a> {
    pub plan: &'a Plan,
    pub convolver: &'a Convolver<'a>,
    pub denominator: &'a [Residue],
    /// The fixed spectra of 1/D, over two blocks, and of D, over one.
    pub spectra: &'a [Residue],
}

impl Series<'_> {
    /// Fills in the spectra.
    pub fn fill(
        plan: &Plan,
        convolver: &Convolver,
        denominator: &[Residue],
        spectra: &mut [Residue],
        scratch: &mut [Residue],
    ) -> Result<(), Error> {
        if !plan.is_quadratic() {
            let (long, short) = spectra[..plan.series_storage()].split_at_mut(2 * plan.spectrum(plan.block()));
            poly::invert_series(convolver, denominator, &mut long[..plan.block()], scratch)?;
            convolver.forward_in_place(long, plan.block());
            convolver.mark_as_fixed(long);
            convolver.prepare(denominator, short);
        }
        Ok(())
    }

    /// Fills `values` with the series of N/D, where `scratch` starts with the s coefficients of N.
    pub fn expand(&self, values: &mut [Residue], mut scratch: &mut [Residue]) {
        let field = &self.plan.field;
        let convolver = self.convolver;
        if self.plan.is_quadratic() {
            let numerator = &scratch[..self.plan.size];
            for k in 0..values.len() {
                let carried = vector::dot_reversed(field, &self.denominator[1..], &values[..k]);
                values[k] = field.sub(numerator.get(k).copied().unwrap_or_default(), carried);
            }
            return;
        }
        let block = self.plan.block();
        let (inverse, denominator) = self.spectra[..self.plan.series_storage()].split_at(2 * self.plan.spectrum(block));
        let [remainder, work] = [block, inverse.len()].map(|len| take(&mut scratch, len));
        remainder[self.plan.size..].fill(Residue::ZERO);
        let mut chunks = values.chunks_mut(block).peekable();
        while let Some(chunk) = chunks.next() {
            convolver.forward(remainder, work);
            convolver.multiply(work, inverse);
            chunk.copy_from_slice(&convolver.backward(work)[..chunk.len()]);
            if chunks.peek().is_some() {
                // Modulo z^block - 1, the chunk times D is the old remainder minus the new one.
                let work = &mut work[..denominator.len()];
                convolver.forward(chunk, work);
                convolver.multiply(work, denominator);
                vector::add_multiple(field, remainder, field.neg(field.one()), convolver.backward(work));
            }
        }
    }

    /// Fills `values` with the sums of the nodes' powers, from the first. Their series is -D'/D.
    pub fn power_sums(&self, values: &mut [Residue], scratch: &mut [Residue]) {
        let field = &self.plan.field;
        let mut exponent = Residue::ZERO;
        for (slot, &coefficient) in scratch.iter_mut().zip(&self.denominator[1..]) {
            exponent = field.sub(exponent, field.one());
            *slot = field.mul(coefficient, exponent);
        }
        self.expand(values, scratch);
    }

    /// Fills `rest` with what follows the s `known` values: the series of -H/D, where H is the high half of
    /// D times them.
    pub fn extend(&self, known: &[Residue], rest: &mut [Residue], scratch: &mut [Residue]) -> Result<(), Error> {
        let size = self.plan.size;
        let field = &self.plan.field;
        let scratch = aligned(scratch);
        if self.plan.is_quadratic() {
            for (k, slot) in scratch[..size].iter_mut().enumerate() {
                *slot = vector::dot_reversed(field, &self.denominator[k + 1..], known);
            }
        } else {
            let (product, scratch) = scratch.split_at_mut(2 * size);
            poly::mul(self.convolver, known, self.denominator, product, scratch)?;
            product.copy_within(size.., 0);
        }
        vector::scale(field, &mut scratch[..size], field.neg(field.one()));
        self.expand(rest, scratch);
        Ok(())
    }
}
