//! Three families of determinants in x1, …, xN. The argument is N.
#![no_std]

extern crate alloc;

use henselbox_plugin::{Fp, Plugin, determinant};

macro_rules! family {
    ($(#[$doc:meta])* $Name:ident, $feature:literal, $function:ident) => {
        $(#[$doc])*
        pub struct $Name(usize);

        impl Plugin for $Name {
            fn new(argument: &[u8]) -> Result<Self, &'static str> {
                size(argument).map(Self).ok_or("give the size as --arg N, from 1 to 1000")
            }

            fn variables(&self) -> usize {
                self.0
            }

            fn evaluate<'f>(&self, x: &[Fp<'f>]) -> Option<Fp<'f>> {
                self.quotient(x).and_then(|[dividend, divisor]| Some(dividend * divisor.inverse()?))
            }

            fn quotient<'f>(&self, x: &[Fp<'f>]) -> Option<[Fp<'f>; 2]> {
                Some($function(x))
            }
        }

        #[cfg(feature = $feature)]
        henselbox_plugin::export!($Name);
    };
}

family!(
    /// The symmetric Toeplitz matrix whose first row is x.
    Toeplitz, "toeplitz", toeplitz
);
family!(
    /// The matrix whose rows are the rotations of x to the right.
    Cyclic, "cyclic", cyclic
);
family!(
    /// The matrix whose row i holds the powers of xi, from the zeroth.
    Vandermonde, "vandermonde", vandermonde
);

fn size(argument: &[u8]) -> Option<usize> {
    let digit = |size: usize, &byte: &u8| size.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)? as usize);
    argument.trim_ascii().iter().try_fold(0, digit).filter(|size| (1..=1000).contains(size))
}

/// The Schur algorithm, in O(n^2). Each round turns two generator rows so that the first holds the
/// next pivot. The rounds cross-multiply instead of dividing, and `scale` tracks the surplus.
fn toeplitz<'f>(x: &[Fp<'f>]) -> [Fp<'f>; 2] {
    let mut generators = [x, x].concat();
    let (upper, lower) = generators.split_at_mut(x.len());
    let one = x[0].constant(1);
    let (mut pivots, mut scale, mut scales) = (x[0], one, one);
    for round in 1..x.len() {
        let (keep, remove) = (upper[0], -lower[round]);
        for (u, v) in upper.iter_mut().zip(&mut lower[round..]) {
            (*u, *v) = (keep.mul_pair(*u, remove, *v), keep.mul_pair(*v, remove, *u));
        }
        scale *= keep;
        scales *= scale;
        pivots *= upper[0];
    }
    [pivots, scales]
}

fn cyclic<'f>(x: &[Fp<'f>]) -> [Fp<'f>; 2] {
    [determinant(x.len(), |i, j| x[if j >= i { j - i } else { x.len() + j - i }]), x[0].constant(1)]
}

fn vandermonde<'f>(x: &[Fp<'f>]) -> [Fp<'f>; 2] {
    let mut power = x[0];
    let entry = |i: usize, j| {
        power = if j == 0 { power.constant(1) } else { power * x[i] };
        power
    };
    [determinant(x.len(), entry), x[0].constant(1)]
}
