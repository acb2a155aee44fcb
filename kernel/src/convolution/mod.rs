//! Cyclic products modulo any prime.
//!
//! Where p has the roots of unity, a polynomial's *spectrum* is its transform modulo p. Otherwise
//! the product is taken over the integers: the spectrum has one *lane* for each auxiliary prime
//! that the size of p calls for, and Chinese remaindering brings the result back.

mod halves;
mod lane;

use lane::{Auxiliary, Lane};

use crate::dispatch::{has_vectors, is_vectorized};
use crate::error::check_lengths;
use crate::scratch::require;
use crate::{Error, Field, Residue};

/// The longest transform. With it, every size in this crate fits a `usize`.
pub(crate) const MAX_LEN: usize = if usize::BITS > 32 { 1 << (usize::BITS / 2) } else { 1 << 22 };

/// From this length on, the halves of a spectrum are ordered as if each were transformed alone.
const MIN_HALF: usize = 16;

/// Tables of roots of unity for fast polynomial products, in the caller's memory.
///
/// ```
/// use henselbox_kernel::{Convolver, Field, Residue};
///
/// let field = Field::new(101)?;
/// let mut tables = vec![Residue::ZERO; Convolver::storage(&field, 1000)];
/// assert_eq!(Convolver::new(&field, 1000, &mut tables)?.capacity(), 1024);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Convolver<'a> {
    field: Field,
    capacity: usize,
    primes: Primes,
    roots: &'a [Residue],
}

/// The primes that a product is taken modulo.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Primes {
    Own,
    Auxiliary(Auxiliary),
}

impl Primes {
    fn new(field: &Field, capacity: usize) -> Self {
        let p = field.modulus();
        if (p - 1).trailing_zeros() >= capacity.ilog2() {
            return Self::Own;
        }
        // No coefficient of a sum of two products exceeds this, even if they wrap around.
        let bits = 2 * (p.ilog2() + 1) + capacity.ilog2();
        Self::Auxiliary(Auxiliary::holding(bits, has_vectors()))
    }

    fn count(self) -> usize {
        match self {
            Self::Own => 1,
            Self::Auxiliary(auxiliary) => auxiliary.fields().len(),
        }
    }
}

/// The length of the transform that holds `len` coefficients, if that is at most [`MAX_LEN`].
pub(crate) fn transform_len(len: usize) -> usize {
    len.clamp(2, MAX_LEN).next_power_of_two()
}

/// The words in a spectrum of `len` coefficients, with tables of the given capacity.
pub(crate) fn spectrum_len(field: &Field, capacity: usize, len: usize) -> usize {
    Primes::new(field, transform_len(capacity)).count() * transform_len(len)
}

impl<'a> Convolver<'a> {
    /// The words that [`Convolver::new`] needs.
    pub fn storage(field: &Field, capacity: usize) -> usize {
        spectrum_len(field, capacity, capacity) / 2
    }

    /// Tables for products of up to `capacity` coefficients. Costs O(capacity).
    ///
    /// # Errors
    /// [`Error::BadLength`] above a capacity of 2^32 (2^22 on 32-bit targets);
    /// [`Error::ScratchTooSmall`].
    pub fn new(field: &Field, capacity: usize, storage: &'a mut [Residue]) -> Result<Self, Error> {
        check_lengths(capacity <= MAX_LEN)?;
        require(storage, Self::storage(field, capacity))?;
        let layout = Convolver::with_roots(field, capacity, &[]);
        for (lane, roots) in layout.lanes().zip(storage.chunks_exact_mut(layout.capacity / 2)) {
            lane.fill_roots(roots);
        }
        Ok(Self::with_roots(field, capacity, storage))
    }

    /// A convolver on tables that [`Convolver::new`] filled earlier.
    pub(crate) fn with_roots(field: &Field, capacity: usize, roots: &'a [Residue]) -> Self {
        let capacity = transform_len(capacity);
        Self { field: *field, capacity, primes: Primes::new(field, capacity), roots }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The most coefficients that a product may have.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The words in a spectrum of `len` coefficients.
    pub(crate) fn spectrum_len(&self, len: usize) -> usize {
        self.primes.count() * transform_len(len)
    }

    fn lanes(&self) -> impl Iterator<Item = Lane> {
        let (fields, is_in_doubles) = match self.primes {
            Primes::Own => (core::slice::from_ref(&self.field), is_vectorized(&self.field)),
            Primes::Auxiliary(auxiliary) => (auxiliary.fields(), auxiliary.is_in_doubles),
        };
        let is_own = self.primes == Primes::Own;
        fields.iter().map(move |&field| Lane { field, is_in_doubles, is_own })
    }

    /// Each lane with its roots, and its part of a spectrum.
    fn parts<'s>(&self, spectrum: &'s mut [Residue]) -> impl Iterator<Item = (Lane, &[Residue], &'s mut [Residue])> {
        let parts = spectrum.chunks_exact_mut(spectrum.len() / self.primes.count());
        let tables = self.lanes().zip(self.roots.chunks_exact(self.capacity / 2));
        tables.zip(parts).map(|((lane, roots), part)| (lane, roots, part))
    }

    /// The spectrum of a polynomial modulo x^n - 1, where n is the length of a lane.
    pub(crate) fn forward(&self, coefficients: &[Residue], spectrum: &mut [Residue]) {
        let (low, wrapped) = coefficients.split_at(coefficients.len().min(spectrum.len() / self.primes.count()));
        spectrum[..low.len()].copy_from_slice(low);
        for wrapped in wrapped.chunks(low.len().max(1)) {
            for (slot, &coefficient) in spectrum.iter_mut().zip(wrapped) {
                *slot = self.field.add(*slot, coefficient);
            }
        }
        self.forward_in_place(spectrum, low.len());
    }

    /// The same for the `len` coefficients that `spectrum` starts with, which fit a lane.
    pub(crate) fn forward_in_place(&self, spectrum: &mut [Residue], len: usize) {
        let lane_len = spectrum.len() / self.primes.count();
        for lane in 1..self.primes.count() {
            spectrum.copy_within(..len, lane * lane_len);
        }
        for (lane, roots, part) in self.parts(spectrum) {
            lane.take_words(&mut part[..len], self.field.modulus());
            let (low, high) = part.split_at_mut(lane_len / 2);
            if len <= low.len() && low.len() >= MIN_HALF {
                // With a high half of zeros, the first round only copies.
                low[len..].fill(Residue::ZERO);
                high.copy_from_slice(low);
                lane.forward(low, roots, 0);
                lane.forward(high, roots, 1);
            } else {
                part[len..].fill(Residue::ZERO);
                lane.forward(part, roots, 0);
            }
        }
    }

    /// The spectrum of a fixed operand. It carries the 1/n that transforming back needs, so every
    /// product must have exactly one such operand, as its second.
    pub(crate) fn prepare(&self, coefficients: &[Residue], spectrum: &mut [Residue]) {
        self.forward(coefficients, spectrum);
        self.mark_as_fixed(spectrum);
    }

    /// Turns a plain spectrum into that of a fixed operand.
    pub(crate) fn mark_as_fixed(&self, spectrum: &mut [Residue]) {
        for (lane, _, part) in self.parts(spectrum) {
            lane.divide_by_length(part);
        }
    }

    /// Turns the spectrum of a fixed operand back into a plain one.
    pub(crate) fn unprepare(&self, spectrum: &mut [Residue]) {
        for (lane, _, part) in self.parts(spectrum) {
            lane.multiply_by_length(part);
        }
    }

    /// a = a b.
    pub(crate) fn multiply(&self, a: &mut [Residue], b: &[Residue]) {
        for (k, (lane, _, a)) in self.parts(a).enumerate() {
            lane.multiply(a, &b[k * a.len()..]);
        }
    }

    /// a = a b + c d.
    pub(crate) fn multiply_pair(&self, a: &mut [Residue], b: &[Residue], c: &[Residue], d: &[Residue]) {
        for (k, (lane, _, a)) in self.parts(a).enumerate() {
            lane.multiply_pair(a, [b, c, d].map(|spectrum| &spectrum[k * a.len()..]));
        }
    }

    /// The coefficients of a product, in place of its spectrum.
    pub(crate) fn backward<'s>(&self, spectrum: &'s mut [Residue]) -> &'s mut [Residue] {
        for (lane, roots, part) in self.parts(spectrum) {
            lane.backward(part, roots, 0);
            lane.give_words(part);
        }
        let (first, others) = spectrum.split_at_mut(spectrum.len() / self.primes.count());
        if let Primes::Auxiliary(auxiliary) = self.primes {
            auxiliary.combine(&self.field, first, others);
        }
        first
    }
}
