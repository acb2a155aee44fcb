//! Arithmetic modulo a prime below 2^50 on doubles, which hold integers of either sign exactly.
//!
//! A product is its rounded value plus an exact error, which FMA gives. Sizes are in units of p: if
//! |a b| is at most k p^2, with k up to 2, their product comes out at most 1/2 + k/4.

use super::doubles::{Doubles, Eight};
use crate::{Field, Residue};

/// Adding this rounds to an integer.
const ROUNDING: f64 = (3u64 << 51) as f64;
/// A sum that starts here is rounded to multiples of 2^50, and has room for so many products of size 1/2 by 1/2.
const HIGH_OFFSET: f64 = (3u128 << 101) as f64;
const PRODUCTS: usize = 8;

/// The prime, in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Prime<D> {
    pub field: Field,
    p: D,
    inverse: D,
}

impl<D: Doubles> Prime<D> {
    #[inline(always)]
    pub fn new(any: D, field: &Field) -> Self {
        let p = field.modulus() as i64 as f64;
        Self { field: *field, p: any.splat(p), inverse: any.splat(1.0 / p) }
    }

    #[inline(always)]
    pub fn splat(self, value: f64) -> D {
        self.p.splat(value)
    }

    /// The integer that a residue stands for, at size 1/2.
    #[inline(always)]
    pub fn constant(self, residue: Residue) -> D {
        self.splat(self.field.balanced(residue) as f64)
    }

    /// 1/R, which takes the word of a residue to the integer that it stands for.
    #[inline(always)]
    pub fn over_r(self) -> D {
        self.constant(Residue(1))
    }

    #[inline(always)]
    pub fn load(self, words: &Eight) -> D {
        self.p.load(words)
    }

    /// The values of up to 8 `N` words, and then zeros.
    #[inline(always)]
    pub fn load_values<const N: usize>(self, words: &[Residue]) -> [D; N] {
        let mut vectors = [self.splat(0.0); N];
        for (k, vector) in vectors.iter_mut().enumerate() {
            let rest = words.get(8 * k..).unwrap_or_default();
            *vector = match rest.first_chunk() {
                Some(eight) => self.load(eight).words_as_values(),
                None => self.p.load_short(rest).words_as_values(),
            };
        }
        vectors
    }

    /// Fills `words` with the representatives in `0..p`, as far as there are vectors.
    #[inline(always)]
    pub fn store_values<const N: usize>(self, vectors: [D; N], words: &mut [Residue]) {
        for (k, vector) in vectors.into_iter().enumerate() {
            let new = self.words(self.reduce(vector));
            let rest = words.get_mut(8 * k..).unwrap_or_default();
            match rest.first_chunk_mut() {
                Some(eight) => *eight = new.store(),
                None => new.store_short(rest),
            }
        }
    }

    /// The representative of size 1/2, for any |a| up to 2 p^2.
    #[inline(always)]
    pub fn reduce(self, a: D) -> D {
        let quotient = a.mul_add(self.inverse, self.splat(ROUNDING)) - self.splat(ROUNDING);
        quotient.neg_mul_add(self.p, a)
    }

    /// The same for a in `0..p`. It needs no 1/p, which is most of the time of a short routine.
    #[inline(always)]
    pub fn balance(self, a: D) -> D {
        let half = self.splat((self.field.modulus() / 2) as i64 as f64);
        (a + half - self.p).add_if_negative(self.p) - half
    }

    #[inline(always)]
    pub fn mul(self, a: D, b: D) -> D {
        let rounded = a * b;
        self.reduce(rounded) + a.mul_sub(b, rounded)
    }

    /// a b + c, in the time of a product.
    #[inline(always)]
    pub fn mul_add(self, a: D, b: D, c: D) -> D {
        let rounded = a * b;
        self.reduce(rounded) + (a.mul_sub(b, rounded) + c)
    }

    /// The words of the representatives in `0..p`, for a size below 1.
    #[inline(always)]
    pub fn words(self, a: D) -> D {
        a.add_if_negative(self.p).values_as_words()
    }

    /// Adds to each of `starts` its products, of which `factors` gives one for a term. All have size 1/2.
    /// Each product is split exactly: its high part goes into one sum, and what that rounds off into another.
    #[inline(always)]
    pub fn add_products<T: Copy, const N: usize>(
        self,
        starts: [D; N],
        terms: impl Iterator<Item = T>,
        factors: impl Fn(T, usize) -> (D, D),
    ) -> [D; N] {
        let mut highs = [self.splat(HIGH_OFFSET); N];
        let mut lows = starts;
        let mut room = PRODUCTS;
        for term in terms {
            if room == 0 {
                self.gather_sums(&mut highs, &mut lows);
                room = PRODUCTS;
            }
            room -= 1;
            for k in 0..N {
                let (a, b) = factors(term, k);
                let high = a.mul_add(b, highs[k]);
                lows[k] = lows[k] + a.mul_add(b, highs[k] - high);
                highs[k] = high;
            }
        }
        self.gather_sums(&mut highs, &mut lows);
        lows
    }

    /// Moves the high sums into the low ones, and reduces those.
    #[inline(always)]
    fn gather_sums<const N: usize>(self, highs: &mut [D; N], lows: &mut [D; N]) {
        let offset = self.splat(HIGH_OFFSET);
        for k in 0..N {
            lows[k] = self.reduce(self.reduce(highs[k] - offset) + lows[k]);
            highs[k] = offset;
        }
    }

    /// Replaces each eight words by a function of them and of those in `others`. A short end is padded.
    #[inline(always)]
    pub fn update<const N: usize>(
        self,
        data: &mut [Residue],
        others: [&[Residue]; N],
        function: impl Fn(D, [D; N]) -> D,
    ) {
        let len = data.len();
        let (eights, end) = data.as_chunks_mut::<8>();
        let others = others.map(|other| other[..len].as_chunks::<8>());
        let mut operands = [self.p; N];
        for (index, eight) in eights.iter_mut().enumerate() {
            for (operand, other) in operands.iter_mut().zip(&others) {
                *operand = self.load(&other.0[index]);
            }
            *eight = function(self.load(eight), operands).store();
        }
        if !end.is_empty() {
            for (operand, other) in operands.iter_mut().zip(&others) {
                *operand = self.p.load_short(other.1);
            }
            function(self.p.load_short(end), operands).store_short(end);
        }
    }
}

/// [`Prime::update`], with a closure that is always inlined.
macro_rules! update {
    ($prime:ident, $data:expr, $others:expr, $function:expr) => {
        $prime.update(
            $data,
            $others,
            #[inline(always)]
            $function,
        )
    };
}

pub(super) use update;
