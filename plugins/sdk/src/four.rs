//! Four points at once.

use core::ops::{Add, Mul, Neg, Sub};

use henselbox_kernel::{Field, Residue};

use crate::Fp;

/// An [`Fp`] at each of four points, for [`Plugin::four_quotients`](crate::Plugin::four_quotients). Its `+`, `-` and `*`
/// act on all four.
///
/// ```
/// # use henselbox_plugin::{Field, Four, Fp};
/// let field = Field::new(101).unwrap();
/// let fp = |value| Fp::new(&field, value);
/// let x = Four::from([1, 2, 3, 4].map(fp));
/// assert_eq!((x * x - x).each(), [0, 2, 6, 12].map(fp));
/// assert_eq!(x.mul_pair(x, -x, x + x.constant(1)).each(), [-1, -2, -3, -4].map(fp));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Four<'f> {
    field: &'f Field,
    residues: [Residue; 4],
}

impl<'f> From<[Fp<'f>; 4]> for Four<'f> {
    #[inline]
    fn from(each: [Fp<'f>; 4]) -> Self {
        Self { field: each[0].field, residues: each.map(|element| element.residue) }
    }
}

impl<'f> Four<'f> {
    /// The value at each point.
    #[inline]
    pub fn each(self) -> [Fp<'f>; 4] {
        self.residues.map(|residue| Fp { field: self.field, residue })
    }

    /// An integer, at all four points.
    #[inline]
    pub fn constant(self, value: i64) -> Self {
        Self { residues: [self.field.signed(value); 4], ..self }
    }

    /// As [`Fp::mul_pair`].
    #[inline(always)]
    pub fn mul_pair(self, b: Self, c: Self, d: Self) -> Self {
        self.map(|field, k| field.mul_pair(self.residues[k], b.residues[k], c.residues[k], d.residues[k]))
    }

    /// It has no loop, which is the point of this type.
    #[inline(always)]
    fn map(self, at: impl Fn(&Field, usize) -> Residue) -> Self {
        let field = self.field;
        Self { field, residues: [at(field, 0), at(field, 1), at(field, 2), at(field, 3)] }
    }
}

impl Neg for Four<'_> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.map(|field, k| field.neg(self.residues[k]))
    }
}

macro_rules! operator {
    ($Op:ident $op:ident) => {
        impl $Op for Four<'_> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, other: Self) -> Self {
                self.map(|field, k| field.$op(self.residues[k], other.residues[k]))
            }
        }
    };
}

operator!(Add add);
operator!(Sub sub);
operator!(Mul mul);
