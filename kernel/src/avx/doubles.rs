//! What the routines need of a processor: arithmetic on eight doubles at once.

use core::ops::{Add, Mul, Sub};

use crate::Residue;

/// Words that hold the bits of doubles, or integers.
pub(super) type Eight = [Residue; 8];

/// Above this power of two, the low bits of a double are an integer.
const WORD_OFFSET: f64 = (1u64 << 52) as f64;

/// A value exists only where the processor has its instructions. So it takes one to make another.
pub(crate) trait Doubles: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// Whether the registers hold sixteen values and more.
    const IS_ROOMY: bool;

    fn with_lanes(self, lanes: [f64; 8]) -> Self;

    fn lanes(self) -> [f64; 8];

    /// self b + c, self b - c, and c - self b, each rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;

    fn mul_sub(self, b: Self, c: Self) -> Self;

    fn neg_mul_add(self, b: Self, c: Self) -> Self;

    fn xor(self, other: Self) -> Self;

    /// The low and the high 32 bits of each word.
    fn word_halves(self) -> [Self; 2];

    /// Adds `other` in the lanes that are below zero.
    fn add_if_negative(self, other: Self) -> Self;

    /// Fewer than eight words, and then zeros.
    #[inline(always)]
    fn load_short(self, words: &[Residue]) -> Self {
        self.load(&core::array::from_fn(|k| words.get(k).copied().unwrap_or_default()))
    }

    #[inline(always)]
    fn store_short(self, words: &mut [Residue]) {
        for (word, new) in words.iter_mut().zip(self.store()) {
            *word = new;
        }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.with_lanes([value; 8])
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn load(self, words: &Eight) -> Self {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid for each.
        self.with_lanes(unsafe { core::mem::transmute::<Eight, [f64; 8]>(*words) })
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn store(self) -> Eight {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid for each.
        unsafe { core::mem::transmute::<[f64; 8], Eight>(self.lanes()) }
    }

    /// Lane k gets lane `sources[k]` of the sixteen in `self` and `other`. Constant sources make one shuffle.
    #[inline(always)]
    fn pick(self, other: Self, sources: [usize; 8]) -> Self {
        let both = [self.lanes(), other.lanes()];
        let mut lanes = [0.0; 8];
        for k in 0..8 {
            lanes[k] = both.as_flattened()[sources[k]];
        }
        self.with_lanes(lanes)
    }

    /// Cut into runs of `RUN` lanes, the even runs of both alternate in the first result, and the odd ones in the
    /// second. Doing it twice changes nothing.
    #[inline(always)]
    fn exchange<const RUN: usize>(self, other: Self) -> [Self; 2] {
        let even = lane_map!(|lane| if lane & RUN == 0 { lane } else { 8 + lane - RUN });
        let odd = lane_map!(|lane| if lane & RUN == 0 { lane + RUN } else { 8 + lane });
        [self.pick(other, even), self.pick(other, odd)]
    }

    /// The doubles with the values of these words, which are below 2^52.
    #[inline(always)]
    fn words_as_values(self) -> Self {
        self.xor(self.splat(WORD_OFFSET)) - self.splat(WORD_OFFSET)
    }

    /// The reverse, for values that are not negative.
    #[inline(always)]
    fn values_as_words(self) -> Self {
        (self + self.splat(WORD_OFFSET)).xor(self.splat(WORD_OFFSET))
    }
}

/// The constant array with an expression's value for each lane.
macro_rules! lane_map {
    (|$lane:ident| $source:expr) => {
        const {
            let mut sources = [0; 8];
            let mut $lane = 0;
            while $lane < 8 {
                sources[$lane] = $source;
                $lane += 1;
            }
            sources
        }
    };
}

pub(super) use lane_map;
