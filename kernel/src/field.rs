//! The field of integers modulo p, in Montgomery form with R = 2^64.
//!
//! As p < 2^63, a sum of two residues fits a word, and every correction is one conditional move.

use core::hint::select_unpredictable;

use rand_core::Rng;

use crate::{Error, prime};

/// An element of a [`Field`], stored as x R mod p.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Residue(pub(crate) u64);

impl Residue {
    /// Zero, in every field.
    pub const ZERO: Self = Self(0);

    /// Whether this is zero.
    #[inline]
    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }
}

/// A sum of products whose reduction is delayed: see [`Field::accumulate`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Accumulator(u128);

/// The integers modulo an odd prime below 2^63. Operations cost O(1) unless they say otherwise.
///
/// ```
/// use henselbox_kernel::Field;
///
/// let field = Field::new(101)?;
/// let [a, b] = field.array([7, -2]);
/// assert_eq!(field.value(field.mul(a, b)), 87);
/// assert_eq!(field.mul(a, field.inverse(a)?), field.one());
/// assert_eq!(field.pow(a, 100), field.one());
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    p: u64,
    /// 1/p modulo R.
    p_inverse: u64,
    /// R mod p.
    r: u64,
    /// R^2 mod p.
    r_squared: u64,
}

impl Field {
    /// The field with `p` elements. Costs a primality test.
    ///
    /// # Errors
    /// [`Error::BadModulus`] unless `p` is an odd prime below 2^63.
    pub fn new(p: u64) -> Result<Self, Error> {
        if p == 2 || !prime::is_prime(p)? {
            return Err(Error::BadModulus);
        }
        Ok(Self::of_odd(p))
    }

    /// Montgomery arithmetic for any odd `p` below 2^63, prime or not.
    pub(crate) const fn of_odd(p: u64) -> Self {
        // Each Newton step doubles the three correct bits that p starts with.
        let mut p_inverse = p;
        while p.wrapping_mul(p_inverse) != 1 {
            p_inverse = p_inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(p_inverse)));
        }
        let r = p.wrapping_neg() % p;
        let r_squared = (r as u128 * r as u128 % p as u128) as u64;
        Self { p, p_inverse, r, r_squared }
    }

    /// The prime p.
    #[inline]
    pub const fn modulus(&self) -> u64 {
        self.p
    }

    /// One.
    #[inline]
    pub const fn one(&self) -> Residue {
        Residue(self.r)
    }

    /// The residue of any word.
    #[inline]
    pub fn residue(&self, value: u64) -> Residue {
        self.mul(Residue(value), Residue(self.r_squared))
    }

    /// The residue of a signed word.
    #[inline]
    pub fn signed(&self, value: i64) -> Residue {
        let magnitude = self.residue(value.unsigned_abs());
        if value < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// The residue of a number in base 2^64, with its lowest word first. Costs one product for a word.
    pub fn residue_of_words(&self, words: &[u64]) -> Residue {
        const BLOCK: usize = 8;
        if words.len() <= 2 {
            let high = words.get(1).map_or(Residue::ZERO, |&word| self.residue(self.residue(word).0));
            return self.add(self.residue(words.first().copied().unwrap_or(0)), high);
        }
        // Weight k turns a plain word into the residue of that word times 2^(64 k).
        let mut weights = [Residue(self.r_squared); BLOCK];
        for k in 1..words.len().min(BLOCK) {
            weights[k] = self.residue(weights[k - 1].0);
        }
        let mut total = Residue::ZERO;
        for block in words.chunks(BLOCK).rev() {
            let mut sum = self.accumulate(Accumulator::default(), total, weights[BLOCK - 1]);
            for (&word, &weight) in block.iter().zip(&weights) {
                sum = self.accumulate(sum, Residue(word), weight);
            }
            total = self.reduce(sum);
        }
        total
    }

    /// The residues of several signed words.
    pub fn array<const N: usize>(&self, values: [i64; N]) -> [Residue; N] {
        values.map(|value| self.signed(value))
    }

    /// The integer in `0..p` that `a` stands for.
    #[inline]
    pub fn value(&self, a: Residue) -> u64 {
        self.reduce(Accumulator(a.0.into())).0
    }

    /// The integer of least absolute value that `a` stands for.
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[inline]
    pub(crate) fn balanced(&self, a: Residue) -> i64 {
        let value = self.value(a);
        select_unpredictable(value > self.p / 2, value.wrapping_sub(self.p), value) as i64
    }

    /// A uniform nonzero element.
    pub fn random(&self, rng: &mut (impl Rng + ?Sized)) -> Residue {
        loop {
            let candidate = rng.next_u64() >> self.p.leading_zeros();
            if candidate != 0 && candidate < self.p {
                return Residue(candidate);
            }
        }
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: Residue, b: Residue) -> Residue {
        Residue(self.fold(a.0.wrapping_add(b.0)))
    }

    /// a - b.
    #[inline]
    pub fn sub(&self, a: Residue, b: Residue) -> Residue {
        let (difference, negative) = a.0.overflowing_sub(b.0);
        Residue(select_unpredictable(negative, difference.wrapping_add(self.p), difference))
    }

    /// -a.
    #[inline]
    pub fn neg(&self, a: Residue) -> Residue {
        self.sub(Residue::ZERO, a)
    }

    /// a b.
    #[inline]
    pub fn mul(&self, a: Residue, b: Residue) -> Residue {
        self.reduce(Accumulator(wide(a.0, b.0)))
    }

    /// a b + c.
    #[inline]
    pub fn mul_add(&self, a: Residue, b: Residue, c: Residue) -> Residue {
        self.add(self.mul(a, b), c)
    }

    /// a b + c d, with one reduction.
    #[inline]
    pub fn mul_pair(&self, a: Residue, b: Residue, c: Residue, d: Residue) -> Residue {
        self.reduce(Accumulator(wide(a.0, b.0).wrapping_add(wide(c.0, d.0))))
    }

    /// Adds a b to `sum` without reducing it.
    #[inline]
    pub fn accumulate(&self, sum: Accumulator, a: Residue, b: Residue) -> Accumulator {
        self.absorb(sum, wide(a.0, b.0))
    }

    /// Adds a b + c d to `sum` without reducing it.
    #[inline]
    pub(crate) fn accumulate_pair(&self, sum: Accumulator, [a, b, c, d]: [Residue; 4]) -> Accumulator {
        self.absorb(sum, wide(a.0, b.0).wrapping_add(wide(c.0, d.0)))
    }

    /// Adds four products to `sum` without reducing it.
    #[inline]
    pub(crate) fn accumulate_four(&self, sum: Accumulator, a: [Residue; 4], b: [Residue; 4]) -> Accumulator {
        // They add up to less than 2 p R.
        let products = (0..4).fold(0u128, |products, k| products.wrapping_add(wide(a[k].0, b[k].0)));
        self.absorb(sum, self.absorb(Accumulator(0), products).0)
    }

    /// The arguments add up to less than 2 p R, and the result is below p R.
    #[inline]
    fn absorb(&self, sum: Accumulator, term: u128) -> Accumulator {
        let sum = sum.0.wrapping_add(term);
        Accumulator(u128::from(self.fold((sum >> 64) as u64)) << 64 | u128::from(sum as u64))
    }

    /// Reduces a word below 2p.
    #[inline]
    fn fold(&self, word: u64) -> u64 {
        let (reduced, negative) = word.overflowing_sub(self.p);
        select_unpredictable(negative, word, reduced)
    }

    /// The value of an accumulated sum.
    #[inline]
    pub fn reduce(&self, sum: Accumulator) -> Residue {
        let quotient = (sum.0 as u64).wrapping_mul(self.p_inverse);
        self.sub(Residue((sum.0 >> 64) as u64), Residue((wide(quotient, self.p) >> 64) as u64))
    }

    /// A sum of products of residues, which is below p R, as a residue.
    #[inline]
    pub(crate) fn reduce_wide(&self, sum: u128) -> Residue {
        self.reduce(Accumulator(sum))
    }

    /// Multiplication by a fixed `w`, with a shorter chain of dependent products.
    #[inline]
    pub(crate) fn times(self, w: Residue) -> impl Fn(Residue) -> Residue + Copy {
        let w_over_p = w.0.wrapping_mul(self.p_inverse);
        move |a| {
            let correction = wide(a.0.wrapping_mul(w_over_p), self.p) >> 64;
            self.sub(Residue((wide(a.0, w.0) >> 64) as u64), Residue(correction as u64))
        }
    }

    /// a to the power `exponent`, with 0^0 = 1. Costs O(log exponent).
    pub fn pow(&self, mut a: Residue, mut exponent: u64) -> Residue {
        let mut result = self.one();
        while exponent > 1 {
            if exponent & 1 == 1 {
                result = self.mul(result, a);
            }
            a = self.mul(a, a);
            exponent >>= 1;
        }
        if exponent == 1 { self.mul(result, a) } else { result }
    }

    /// 1/a, by Euclid's algorithm. Takes about as long as 150 products.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if `a` is zero.
    pub fn inverse(&self, a: Residue) -> Result<Residue, Error> {
        if a == self.one() {
            return Ok(a);
        }
        let mut r0 = self.p;
        let mut r1 = self.value(a);
        let mut t0 = 0i64;
        let mut t1 = 1i64;
        while r1 > 1 {
            let quotient = r0 / r1;
            (r0, r1) = (r1, r0 % r1);
            (t0, t1) = (t1, t0.wrapping_sub((quotient as i64).wrapping_mul(t1)));
        }
        if r1 == 0 { Err(Error::DivisionByZero) } else { Ok(self.signed(t1)) }
    }

    /// a/b.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if `b` is zero.
    pub fn div(&self, a: Residue, b: Residue) -> Result<Residue, Error> {
        Ok(self.mul(a, self.inverse(b)?))
    }

    /// Fails unless the field has at least `count` elements.
    pub(crate) fn require_elements(&self, count: usize) -> Result<(), Error> {
        if count as u64 > self.p { Err(Error::FieldTooSmall) } else { Ok(()) }
    }
}

#[inline]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}
