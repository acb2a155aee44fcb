//! From one level of a product tree to the next, where spectra double or halve in length.
//!
//! Modulo the own prime, the first half of a spectrum is the spectrum of half the length. So only the second half,
//! which is the polynomial modulo x^h + 1, is transformed. That saves a third. Otherwise these go by the coefficients.

use super::lane::Lane;
use super::{Convolver, MIN_HALF, Primes};
use crate::Residue;

impl Convolver<'_> {
    /// The one lane, if `spectrum` is twice that of `len` coefficients, and its halves can be transformed alone.
    fn lane_of_halves(&self, spectrum: &[Residue], len: usize) -> Option<Lane> {
        let half = self.spectrum_len(len);
        self.lanes().next().filter(|_| self.primes == Primes::Own && half >= MIN_HALF && spectrum.len() == 2 * half)
    }

    /// `spectrum` starts with that of a product of `len` coefficients. It becomes their plain spectrum.
    pub(crate) fn lengthen(&self, spectrum: &mut [Residue], len: usize) {
        let Some(lane) = self.lane_of_halves(spectrum, len) else {
            self.backward(&mut spectrum[..self.spectrum_len(len)]);
            return self.forward_in_place(spectrum, len);
        };
        let (low, high) = spectrum.split_at_mut(spectrum.len() / 2);
        high.copy_from_slice(low);
        lane.scale(low, self.field.residue(low.len() as u64));
        lane.backward(high, self.roots, 0);
        lane.forward(high, self.roots, 1);
    }

    /// `spectrum` starts with two fixed ones, whose product has this degree and the constant 1. It becomes the
    /// fixed spectrum of that product.
    pub(crate) fn prepare_product(&self, spectrum: &mut [Residue], degree: usize) {
        let Some(lane) = self.lane_of_halves(spectrum, degree) else {
            self.product_coefficients(spectrum, degree);
            self.forward_in_place(spectrum, degree + 1);
            return self.mark_as_fixed(spectrum);
        };
        let (low, high) = spectrum.split_at_mut(spectrum.len() / 2);
        let half = low.len();
        lane.multiply(low, high);
        high.copy_from_slice(low);
        lane.scale(low, self.field.residue(half as u64 / 2));
        lane.backward(high, self.roots, 0);
        // These are the coefficients over h. The one of x^h was added to the constant, and now is to be subtracted.
        lane.subtract_from(lane.inverse_of(half / 2), &mut high[0]);
        lane.forward(high, self.roots, 1);
        lane.scale(high, lane.inverse_of(2));
    }

    /// The same, but leaves the coefficients of the product.
    pub(crate) fn product_coefficients<'s>(&self, spectrum: &'s mut [Residue], degree: usize) -> &'s [Residue] {
        let (left, right) = spectrum.split_at_mut(self.spectrum_len(degree));
        self.unprepare(left);
        self.multiply(left, right);
        let len = self.backward(left).len();
        if len == degree {
            spectrum[degree] = self.field.sub(spectrum[0], self.field.one());
            spectrum[0] = self.field.one();
        }
        &spectrum[..=degree]
    }

    /// `spectrum` is that of a product. Its start becomes the plain spectrum of the `len` coefficients before `end`.
    pub(crate) fn shorten(&self, spectrum: &mut [Residue], len: usize, end: usize) {
        let Some(lane) = self.lane_of_halves(spectrum, len).filter(|_| end == spectrum.len() && end == 2 * len) else {
            self.backward(spectrum).copy_within(end - len..end, 0);
            return self.forward_in_place(&mut spectrum[..self.spectrum_len(len)], len);
        };
        // The high half is half the difference of the product modulo x^h - 1 and modulo x^h + 1.
        let (low, high) = spectrum.split_at_mut(len);
        lane.backward(high, self.roots, 1);
        lane.forward(high, self.roots, 0);
        lane.scale_and_subtract(low, self.field.residue(len as u64), high);
    }
}
