//! The operations that a formula is computed with, and their plain meaning modulo a prime.

use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue, matrix};
use rustc_hash::FxHashMap;

use crate::formula::expression::Coefficient;
use crate::integer::{reduce, reduce_fraction};

pub(super) trait Arithmetic {
    type Value: Copy;

    fn zero(&self) -> Self::Value;

    fn one(&self) -> Self::Value;

    fn is_zero(&self, a: Self::Value) -> bool;

    /// sum + a b.
    fn add_product(&mut self, sum: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;

    /// sum + coefficient a.
    fn add_multiple(&mut self, sum: Self::Value, coefficient: Coefficient, a: Self::Value) -> Self::Value;

    /// 1/a. If a is zero, the formula has no value at this point.
    fn invert(&mut self, a: Self::Value) -> Self::Value;

    /// Says that a sum is complete, and will be used as it is.
    fn settle(&mut self, a: Self::Value) -> Self::Value {
        a
    }

    /// Whether going on is useless, as the result will be thrown away.
    fn has_given_up(&self) -> bool;

    /// The determinant of the `size` rows that `entries` gives, if there is a faster way than the sparse one.
    fn dense_determinant(&mut self, _size: usize, _entries: impl FnOnce() -> Vec<Self::Value>) -> Option<Self::Value> {
        None
    }

    fn mul(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        let product = self.add_product(self.zero(), a, b);
        self.settle(product)
    }

    fn neg(&mut self, a: Self::Value) -> Self::Value {
        self.add_multiple(self.zero(), Coefficient::Word(-1), a)
    }

    fn pow(&mut self, a: Self::Value, exponent: u32) -> Self::Value {
        let Some(bits) = exponent.checked_ilog2() else { return self.one() };
        let mut power = a;
        for bit in (0..bits).rev() {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, a);
            }
        }
        power
    }
}

/// Arithmetic modulo a prime.
pub(super) struct Residues {
    pub field: Field,
    /// False once something has been divided by zero.
    pub is_defined: bool,
    /// Fractions in one text have few denominators.
    inverses: FxHashMap<u64, Residue>,
}

impl Residues {
    pub fn new(field: Field) -> Self {
        Self { field, is_defined: true, inverses: FxHashMap::default() }
    }

    #[inline]
    pub fn reduce(&mut self, coefficient: Coefficient) -> Residue {
        match coefficient {
            Coefficient::Word(word) => self.field.signed(word),
            Coefficient::Big(fraction) => self.reduce_fraction(fraction).unwrap_or_else(|| self.undefined()),
        }
    }

    fn reduce_fraction(&mut self, fraction: &RBig) -> Option<Residue> {
        let field = &self.field;
        let Ok(denominator) = u64::try_from(fraction.denominator()) else {
            return reduce_fraction(field, fraction).ok();
        };
        let invert = || field.inverse(field.residue(denominator)).unwrap_or(Residue::ZERO);
        let inverse = *self.inverses.entry(denominator).or_insert_with(invert);
        (!inverse.is_zero()).then(|| field.mul(reduce(field, fraction.numerator()), inverse))
    }

    fn undefined(&mut self) -> Residue {
        self.is_defined = false;
        Residue::ZERO
    }
}

impl Arithmetic for Residues {
    type Value = Residue;

    fn zero(&self) -> Residue {
        Residue::ZERO
    }

    fn one(&self) -> Residue {
        self.field.one()
    }

    fn is_zero(&self, a: Residue) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add_product(&mut self, sum: Residue, a: Residue, b: Residue) -> Residue {
        self.field.mul_add(a, b, sum)
    }

    #[inline]
    fn add_multiple(&mut self, sum: Residue, coefficient: Coefficient, a: Residue) -> Residue {
        let coefficient = self.reduce(coefficient);
        self.field.mul_add(coefficient, a, sum)
    }

    fn invert(&mut self, a: Residue) -> Residue {
        self.field.inverse(a).unwrap_or_else(|_| self.undefined())
    }

    fn has_given_up(&self) -> bool {
        !self.is_defined
    }

    fn dense_determinant(&mut self, size: usize, entries: impl FnOnce() -> Vec<Residue>) -> Option<Residue> {
        matrix::determinant(&self.field, &mut entries(), size, &mut vec![Residue::ZERO; size]).ok()
    }

    #[inline]
    fn mul(&mut self, a: Residue, b: Residue) -> Residue {
        self.field.mul(a, b)
    }
}
