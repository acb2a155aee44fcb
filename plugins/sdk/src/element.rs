//! Field elements with operators.

use core::fmt;
use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use henselbox_kernel::{Field, Residue};

/// An integer modulo the prime of the current probe. `+`, `-` and `*` also take an `i64`.
#[derive(Clone, Copy)]
pub struct Fp<'f> {
    pub(crate) field: &'f Field,
    pub(crate) residue: Residue,
}

impl<'f> Fp<'f> {
    /// An integer as an element of `field`.
    #[inline]
    pub fn new(field: &'f Field, value: i64) -> Self {
        Self { field, residue: field.signed(value) }
    }

    #[inline]
    pub(crate) fn from_word(field: &'f Field, word: u64) -> Self {
        Self { field, residue: field.residue(word) }
    }

    #[inline]
    pub(crate) fn with(self, residue: Residue) -> Self {
        Self { residue, ..self }
    }

    /// An integer, in the same field as this element.
    #[inline]
    pub fn constant(self, value: i64) -> Self {
        Self::new(self.field, value)
    }

    /// The representative in `0..p`.
    #[inline]
    pub fn value(self) -> u64 {
        self.field.value(self.residue)
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.residue.is_zero()
    }

    /// This to the power `exponent`.
    pub fn pow(self, exponent: u64) -> Self {
        self.with(self.field.pow(self.residue, exponent))
    }

    /// The inverse, unless this is zero. In a box, `x.inverse()?` declines the point.
    pub fn inverse(self) -> Option<Self> {
        self.field.inverse(self.residue).ok().map(|residue| self.with(residue))
    }

    /// `self * b + c * d`, at little more than the cost of one product.
    #[inline]
    pub fn mul_pair(self, b: Self, c: Self, d: Self) -> Self {
        self.with(self.field.mul_pair(self.residue, b.residue, c.residue, d.residue))
    }
}

impl PartialEq for Fp<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.residue == other.residue
    }
}

impl Eq for Fp<'_> {}

impl fmt::Debug for Fp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} mod {}", self.value(), self.field.modulus())
    }
}

impl Neg for Fp<'_> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.with(self.field.neg(self.residue))
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident) => {
        impl $Op for Fp<'_> {
            type Output = Self;

            #[inline]
            fn $op(self, other: Self) -> Self {
                self.with(self.field.$op(self.residue, other.residue))
            }
        }

        impl $Op<i64> for Fp<'_> {
            type Output = Self;

            #[inline]
            fn $op(self, other: i64) -> Self {
                self.$op(self.constant(other))
            }
        }

        impl<'f> $Op<Fp<'f>> for i64 {
            type Output = Fp<'f>;

            #[inline]
            fn $op(self, other: Fp<'f>) -> Fp<'f> {
                other.constant(self).$op(other)
            }
        }

        impl<T> $Assign<T> for Fp<'_>
        where
            Self: $Op<T, Output = Self>,
        {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = self.$op(other);
            }
        }
    };
}

operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);
