//! Choosing vector instructions at run time. The code after each choice is the portable way, and its oracle.

use crate::Field;

/// Vector lanes multiply modulo primes below this, in doubles. It leaves room for rounding errors below 2^50.
pub(crate) const LANE_PRIME_LIMIT: u64 = (1 << 50) - (1 << 44);

/// Whether the processor has AVX2 and FMA.
#[inline]
pub(crate) fn has_vectors() -> bool {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    return std::arch::is_x86_feature_detected!("avx2") && std::arch::is_x86_feature_detected!("fma");
    #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
    false
}

/// Whether it has AVX-512 too.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
#[inline]
pub(crate) fn has_wide_vectors() -> bool {
    use std::arch::is_x86_feature_detected as has;
    has!("avx512f") && has!("avx512dq") && has!("avx512vl")
}

/// Whether arithmetic in this field runs in vector lanes.
#[inline]
pub(crate) fn is_vectorized(field: &Field) -> bool {
    field.modulus() < LANE_PRIME_LIMIT && has_vectors()
}

/// Returns the result of a routine of `avx`, if the condition holds and the processor can run it.
macro_rules! return_from_vectors {
    (if $condition:expr, $module:ident::$routine:ident($($argument:expr),*)) => {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if $condition && $crate::dispatch::has_vectors() {
            #[allow(unsafe_code, clippy::macro_metavars_in_unsafe)]
            // SAFETY: AVX2 and FMA have been detected, which is all that these routines require.
            return unsafe { $crate::avx::$module::$routine($($argument),*) };
        }
    };
}

/// The same for a routine on doubles, which gets the widest registers, and the field as a prime in them.
/// The two functions that it is compiled into are local, so that a profile names their caller.
macro_rules! return_from_doubles {
    (if $condition:expr, $module:ident::$routine:ident($field:expr $(, $argument:expr)*)) => {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        #[allow(unsafe_code, clippy::macro_metavars_in_unsafe)]
        if $condition && $crate::dispatch::has_vectors() {
            use $crate::avx::prime::Prime;
            use $crate::avx::registers::{Avx2, Avx512};
            use $crate::avx::$module::$routine;

            #[inline(never)]
            #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
            fn avx512<T>(field: &$crate::Field, routine: impl FnOnce(Prime<Avx512>) -> T) -> T {
                routine(Prime::new(Avx512::zero(), field))
            }

            #[inline(never)]
            #[target_feature(enable = "avx2,fma")]
            fn avx2<T>(field: &$crate::Field, routine: impl FnOnce(Prime<Avx2>) -> T) -> T {
                routine(Prime::new(Avx2::zero(), field))
            }

            let _rounding = $crate::avx::rounding::NearestRounding::set();
            if $crate::dispatch::has_wide_vectors() {
                // SAFETY: those three features have been detected.
                return unsafe { avx512($field, #[inline(always)] |prime| $routine(prime $(, $argument)*)) };
            }
            // SAFETY: AVX2 and FMA have been detected.
            return unsafe { avx2($field, #[inline(always)] |prime| $routine(prime $(, $argument)*)) };
        }
    };
}

pub(crate) use {return_from_doubles, return_from_vectors};
