//! Eight doubles in one register of AVX-512, or in two of AVX2.
#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::{Add, Mul, Sub};

use super::doubles::Doubles;
use crate::Residue;

#[derive(Clone, Copy)]
pub(crate) struct Avx512(__m512d);

#[derive(Clone, Copy)]
pub(crate) struct Avx2([__m256d; 2]);

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
    pub fn zero() -> Self {
        Self(_mm512_setzero_pd())
    }
}

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn zero() -> Self {
        Self([_mm256_setzero_pd(); 2])
    }
}

/// Instructions on registers alone, in a method of one of the two types.
macro_rules! supported {
    ($instructions:expr) => {
        // SAFETY: every value of those types descends from one made above, where the processor has their features.
        unsafe { $instructions }
    };
}

/// One instruction on each half of some values of [`Avx2`].
macro_rules! on_halves {
    ($instruction:expr, $($operand:expr),*) => {
        Avx2(supported!([$instruction($($operand.0[0]),*), $instruction($($operand.0[1]),*)]))
    };
}

macro_rules! operator {
    ($Trait:ident $method:ident, $wide:ident, $narrow:ident) => {
        impl $Trait for Avx512 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(supported!($wide(self.0, other.0)))
            }
        }

        impl $Trait for Avx2 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                on_halves!($narrow, self, other)
            }
        }
    };
}

operator!(Add add, _mm512_add_pd, _mm256_add_pd);
operator!(Sub sub, _mm512_sub_pd, _mm256_sub_pd);
operator!(Mul mul, _mm512_mul_pd, _mm256_mul_pd);

const LOW_HALF: f64 = f64::from_bits(u32::MAX as u64);

/// A bit for each of the first eight words.
#[inline(always)]
pub(super) fn mask_of(words: &[Residue]) -> u8 {
    ((1u32 << words.len().min(8)) - 1) as u8
}

impl Doubles for Avx512 {
    const IS_ROOMY: bool = true;

    #[inline(always)]
    fn with_lanes(self, lanes: [f64; 8]) -> Self {
        // SAFETY: both types are eight doubles.
        Self(unsafe { transmute::<[f64; 8], __m512d>(lanes) })
    }

    #[inline(always)]
    fn lanes(self) -> [f64; 8] {
        // SAFETY: both types are eight doubles.
        unsafe { transmute::<__m512d, [f64; 8]>(self.0) }
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(supported!(_mm512_fmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        Self(supported!(_mm512_fmsub_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        Self(supported!(_mm512_fnmadd_pd(self.0, b.0, c.0)))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(supported!(_mm512_xor_pd(self.0, other.0)))
    }

    #[inline(always)]
    fn word_halves(self) -> [Self; 2] {
        let low = supported!(_mm512_and_pd(self.0, _mm512_set1_pd(LOW_HALF)));
        let high = supported!(_mm512_castsi512_pd(_mm512_srli_epi64::<32>(_mm512_castpd_si512(self.0))));
        [Self(low), Self(high)]
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        let is_negative = supported!(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, _mm512_setzero_pd()));
        Self(supported!(_mm512_mask_add_pd(self.0, is_negative, self.0, other.0)))
    }

    #[inline(always)]
    fn load_short(self, words: &[Residue]) -> Self {
        // SAFETY: `self` shows the feature, and the mask lets only the words of the slice be read.
        Self(unsafe { _mm512_maskz_loadu_pd(mask_of(words), words.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store_short(self, words: &mut [Residue]) {
        let mask = mask_of(words);
        // SAFETY: `self` shows the feature, and the mask lets only the words of the slice be written.
        unsafe { _mm512_mask_storeu_pd(words.as_mut_ptr().cast(), mask, self.0) }
    }
}

impl Doubles for Avx2 {
    const IS_ROOMY: bool = false;

    #[inline(always)]
    fn with_lanes(self, lanes: [f64; 8]) -> Self {
        // SAFETY: both types are eight doubles.
        Self(unsafe { transmute::<[f64; 8], [__m256d; 2]>(lanes) })
    }

    #[inline(always)]
    fn lanes(self) -> [f64; 8] {
        // SAFETY: both types are eight doubles.
        unsafe { transmute::<[__m256d; 2], [f64; 8]>(self.0) }
    }

    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        on_halves!(_mm256_fmadd_pd, self, b, c)
    }

    #[inline(always)]
    fn mul_sub(self, b: Self, c: Self) -> Self {
        on_halves!(_mm256_fmsub_pd, self, b, c)
    }

    #[inline(always)]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        on_halves!(_mm256_fnmadd_pd, self, b, c)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        on_halves!(_mm256_xor_pd, self, other)
    }

    #[inline(always)]
    fn word_halves(self) -> [Self; 2] {
        let [first, second] = self.0;
        let first = supported!(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(first))));
        let second = supported!(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(second))));
        [on_halves!(_mm256_and_pd, self, self.splat(LOW_HALF)), Self([first, second])]
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        let is_negative = on_halves!(_mm256_cmp_pd::<_CMP_LT_OQ>, self, self.splat(0.0));
        self + on_halves!(_mm256_and_pd, is_negative, other)
    }
}
