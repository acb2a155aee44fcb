//! Cyclic products modulo any prime.
//!
//! Where p has the roots of unity, a polynomial's *spectrum* is its transform modulo p. Otherwise
//! the product is taken over the integers: the spectrum has one *lane* for each auxiliary prime
//! that the size of p calls for, and Chinese remaindering brings the result back.

use crate::error::check_lengths;
use crate::scratch::{assign, require};
use crate::{Error, Field, Residue, ntt};

/// The three largest primes c 2^32 + 1 below 2^63, in rising order.
const AUXILIARY: [Field; 3] =
    [Field::of_odd(0x7fff_ffdb_0000_0001), Field::of_odd(0x7fff_ffe9_0000_0001), Field::of_odd(0x7fff_fff9_0000_0001)];

/// The longest transform. With it, every size in this crate fits a `usize`.
pub(crate) const MAX_LEN: usize = if usize::BITS > 32 { 1 << (usize::BITS / 2) } else { 1 << 22 };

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
    lanes: Lanes,
    roots: &'a [Residue],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lanes {
    Own,
    One,
    Three,
}

impl Lanes {
    fn new(field: &Field, capacity: usize) -> Self {
        let p = field.modulus();
        let bits = capacity.ilog2();
        if (p - 1).trailing_zeros() >= bits {
            Self::Own
        } else if 2 * (p.ilog2() + 1) + bits < 62 {
            Self::One
        } else {
            Self::Three
        }
    }

    fn count(self) -> usize {
        if self == Self::Three { 3 } else { 1 }
    }
}

/// The length of the transform that holds `len` coefficients, if that is at most [`MAX_LEN`].
pub(crate) fn transform_len(len: usize) -> usize {
    len.clamp(2, MAX_LEN).next_power_of_two()
}

/// The words in a spectrum of `len` coefficients, with tables of the given capacity.
pub(crate) fn spectrum_len(field: &Field, capacity: usize, len: usize) -> usize {
    Lanes::new(field, transform_len(capacity)).count() * transform_len(len)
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
        for (lane, roots) in layout.fields().iter().zip(storage.chunks_exact_mut(layout.capacity / 2)) {
            ntt::fill_roots(lane, roots);
        }
        Ok(Self::with_roots(field, capacity, storage))
    }

    /// A convolver on tables that [`Convolver::new`] filled earlier.
    pub(crate) fn with_roots(field: &Field, capacity: usize, roots: &'a [Residue]) -> Self {
        let capacity = transform_len(capacity);
        Self { field: *field, capacity, lanes: Lanes::new(field, capacity), roots }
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
        self.lanes.count() * transform_len(len)
    }

    fn fields(&self) -> &[Field] {
        match self.lanes {
            Lanes::Own => core::slice::from_ref(&self.field),
            lanes => &AUXILIARY[..lanes.count()],
        }
    }

    /// Each lane of a spectrum, with its field and roots.
    fn lanes<'s>(&self, spectrum: &'s mut [Residue]) -> impl Iterator<Item = (Field, &[Residue], &'s mut [Residue])> {
        let lanes = spectrum.chunks_exact_mut(spectrum.len() / self.lanes.count());
        let tables = self.fields().iter().zip(self.roots.chunks_exact(self.capacity / 2));
        tables.zip(lanes).map(|((&field, roots), lane)| (field, roots, lane))
    }

    /// The spectrum of a polynomial modulo x^n - 1, where n is the length of a lane.
    pub(crate) fn forward(&self, coefficients: &[Residue], spectrum: &mut [Residue]) {
        for (field, roots, lane) in self.lanes(spectrum) {
            let (low, wrapped) = coefficients.split_at(coefficients.len().min(lane.len()));
            assign(lane, low);
            for (k, &coefficient) in wrapped.iter().enumerate() {
                let slot = &mut lane[k % lane.len()];
                *slot = self.field.add(*slot, coefficient);
            }
            if self.lanes == Lanes::Three {
                // Adding zero reduces a word below twice the auxiliary prime.
                for word in lane.iter_mut() {
                    *word = field.add(*word, Residue::ZERO);
                }
            }
            ntt::forward(field, lane, roots);
        }
    }

    /// The spectrum of a fixed operand. It carries the 1/n that transforming back needs, so every
    /// product must have exactly one such operand.
    pub(crate) fn prepare(&self, coefficients: &[Residue], spectrum: &mut [Residue]) {
        self.forward(coefficients, spectrum);
        self.rescale(spectrum, |field, n| field.neg(field.residue((field.modulus() - 1) / n)));
    }

    /// Turns the spectrum of a fixed operand back into a plain one.
    pub(crate) fn unprepare(&self, spectrum: &mut [Residue]) {
        self.rescale(spectrum, Field::residue);
    }

    fn rescale(&self, spectrum: &mut [Residue], factor: impl Fn(&Field, u64) -> Residue) {
        for (field, _, lane) in self.lanes(spectrum) {
            ntt::scale(field, lane, factor(&field, lane.len() as u64));
        }
    }

    /// a = a b.
    pub(crate) fn multiply(&self, a: &mut [Residue], b: &[Residue]) {
        for (k, (field, _, a)) in self.lanes(a).enumerate() {
            ntt::multiply(field, a, &b[k * a.len()..]);
        }
    }

    /// a = a b + c d.
    pub(crate) fn multiply_pair(&self, a: &mut [Residue], b: &[Residue], c: &[Residue], d: &[Residue]) {
        for (k, (field, _, a)) in self.lanes(a).enumerate() {
            let [b, c, d] = [b, c, d].map(|spectrum| &spectrum[k * a.len()..]);
            for (((a, &b), &c), &d) in a.iter_mut().zip(b).zip(c).zip(d) {
                *a = field.mul_pair(*a, b, c, d);
            }
        }
    }

    /// The coefficients of a product, in place of its spectrum.
    pub(crate) fn backward<'s>(&self, spectrum: &'s mut [Residue]) -> &'s mut [Residue] {
        for (field, roots, lane) in self.lanes(spectrum) {
            ntt::backward(field, lane, roots);
        }
        let (first, others) = spectrum.split_at_mut(spectrum.len() / self.lanes.count());
        match self.lanes {
            Lanes::Own => {}
            Lanes::One => first.iter_mut().for_each(|word| *word = Residue(self.field.value(integer(0, *word)))),
            Lanes::Three => self.combine(first, others),
        }
        first
    }

    /// Garner's algorithm: the integer is d0 + q0 d1 + q0 q1 d2, and we want it over R modulo p.
    fn combine(&self, first: &mut [Residue], others: &[Residue]) {
        let field = self.field;
        let [f0, f1, f2] = AUXILIARY;
        let q0 = f0.modulus();
        let q1 = f1.modulus();
        let over = |f: Field, q| f.times(f.pow(f.residue(q), f.modulus() - 2));
        let over_q0_mod_q1 = over(f1, q0);
        let over_q0_mod_q2 = over(f2, q0);
        let over_q1_mod_q2 = over(f2, q1);
        let weights = [field.one(), field.residue(q0), field.mul(field.residue(q0), field.residue(q1))];
        let [w0, w1, w2] = weights.map(|weight| field.times(Residue(field.value(weight))));
        let (second, third) = others.split_at(first.len());
        for ((word, &second), &third) in first.iter_mut().zip(second).zip(third) {
            let d0 = integer(0, *word);
            let d1 = over_q0_mod_q1(f1.sub(integer(1, second), d0));
            let d2 = over_q1_mod_q2(f2.sub(over_q0_mod_q2(f2.sub(integer(2, third), d0)), d1));
            *word = field.add(field.add(w0(d0), w1(d1)), w2(d2));
        }
    }
}

/// Restores the factor R that the pointwise product in an auxiliary lane removed.
fn integer(lane: usize, word: Residue) -> Residue {
    AUXILIARY[lane].residue(word.0)
}
