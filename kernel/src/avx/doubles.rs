//! Arithmetic modulo a prime below 2^50 on four doubles, which hold integers of either sign exactly.
//!
//! A product is its rounded value plus an exact error, which FMA gives. Sizes are in units of p: if
//! |a b| is at most k p^2, with k up to 2, their product comes out at most 1/2 + k/4.

use core::arch::x86_64::{__m256d, _mm256_and_pd, _mm256_blendv_pd, _mm256_or_pd, _mm256_setzero_pd, _mm256_xor_pd};
use core::arch::x86_64::{_CMP_LT_OQ, _mm256_cmp_pd, _mm256_fmsub_pd, _mm256_fnmadd_pd, _mm256_mul_pd};
pub(super) use core::arch::x86_64::{
    _mm256_add_pd as add, _mm256_fmadd_pd as mul_add, _mm256_set1_pd as splat, _mm256_sub_pd as sub,
};

use crate::{Field, Residue};

pub(super) type Doubles = __m256d;

/// Adding this rounds to an integer.
const ROUNDING: f64 = (3u64 << 51) as f64;
/// Above this power of two, the low bits of a double are an integer.
const WORD_OFFSET: f64 = (1u64 << 52) as f64;

/// The prime, four times over.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    p: Doubles,
    inverse: Doubles,
}

impl Prime {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn new(field: &Field) -> Self {
        let p = field.modulus() as i64 as f64;
        Self { p: splat(p), inverse: splat(1.0 / p) }
    }

    /// The representative of size 1/2, for any |a| up to 2 p^2.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn reduce(self, a: Doubles) -> Doubles {
        let quotient = sub(mul_add(a, self.inverse, splat(ROUNDING)), splat(ROUNDING));
        _mm256_fnmadd_pd(quotient, self.p, a)
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn mul(self, a: Doubles, b: Doubles) -> Doubles {
        let rounded = _mm256_mul_pd(a, b);
        add(self.reduce(rounded), _mm256_fmsub_pd(a, b, rounded))
    }

    /// The representative in `0..p`, for a size below 1.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn canonical(self, a: Doubles) -> Doubles {
        add(a, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd()), self.p))
    }

    /// a + b in `0..p`, for two such values.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn add_canonical(self, a: Doubles, b: Doubles) -> Doubles {
        let sum = add(a, b);
        let less = sub(sum, self.p);
        _mm256_blendv_pd(less, sum, less)
    }
}

/// The double of size 1/2 for an integer in `0..p`.
#[inline]
pub(super) fn balanced(field: &Field, integer: u64) -> f64 {
    let p = field.modulus();
    (integer as i64 - if integer > p / 2 { p as i64 } else { 0 }) as f64
}

/// The doubles with the values of words below 2^52, given those words' bits.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn from_words(words: Doubles) -> Doubles {
    sub(_mm256_or_pd(words, splat(WORD_OFFSET)), splat(WORD_OFFSET))
}

/// The reverse, for values that are not negative.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn to_words(values: Doubles) -> Doubles {
    _mm256_xor_pd(add(values, splat(WORD_OFFSET)), splat(WORD_OFFSET))
}

/// Four words, as the bits of doubles.
#[inline]
#[allow(unsafe_code)]
pub(super) fn load(words: [Residue; 4]) -> Doubles {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid for each.
    unsafe { core::mem::transmute(words) }
}

#[inline]
#[allow(unsafe_code)]
pub(super) fn store(doubles: Doubles) -> [Residue; 4] {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid for each.
    unsafe { core::mem::transmute(doubles) }
}

/// Replaces each four words by a function of them and of those in `others`. A short end is padded.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn update<const N: usize>(
    data: &mut [Residue],
    others: [&[Residue]; N],
    function: impl Fn(Doubles, [Doubles; N]) -> Doubles,
) {
    let len = data.len();
    let (fours, end) = data.as_chunks_mut::<4>();
    let others = others.map(|other| other[..len].as_chunks::<4>());
    for (index, four) in fours.iter_mut().enumerate() {
        let mut operands = [splat(0.0); N];
        for (operand, other) in operands.iter_mut().zip(&others) {
            *operand = load(other.0[index]);
        }
        *four = store(function(load(*four), operands));
    }
    if !end.is_empty() {
        let padded = |words: &[Residue]| load(core::array::from_fn(|k| words.get(k).copied().unwrap_or_default()));
        let result = store(function(padded(end), others.map(|other| padded(other.1))));
        end.iter_mut().zip(result).for_each(|(word, new)| *word = new);
    }
}
