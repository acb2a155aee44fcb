//! Three families of determinants in x1, …, xN. The argument is N.
#![no_std]

extern crate alloc;

use alloc::vec::Vec;

use henselbox_plugin::{Four, Fp, Plugin, determinant};

macro_rules! family {
    ($(#[$doc:meta])* $Name:ident, $feature:literal, $function:ident $(, $four:ident)?) => {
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

            $(fn four_quotients<'f>(&self, x: &[Four<'f>]) -> Option<[Four<'f>; 2]> {
                Some($four(x))
            })?
        }

        #[cfg(feature = $feature)]
        henselbox_plugin::export!($Name);
    };
}

family!(
    /// The symmetric Toeplitz matrix whose first row is x.
    Toeplitz, "toeplitz", toeplitz, four_toeplitz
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

/// Delsarte and Genin's split Schur algorithm, in n^2/2 steps. Its rows obey g' = g + z g - (τ/τ_before) z g_before, where τ
/// heads a row and z shifts it left. The pivots of the matrix are then σ' = τ (2 - τ/σ), from σ = x1.
///
/// Nothing is divided. A row is kept times `scale`, and a pivot as a fraction whose numerator the next denominator holds.
/// So of the product of all pivots, only the last numerator and the scales are left.
fn four_toeplitz<'f>(x: &[Four<'f>]) -> [Four<'f>; 2] {
    let mut rows = [x, x].concat();
    let (mut before, mut row) = rows.split_at_mut(x.len());
    for k in 1..x.len() {
        before[k] = x[k] + x[k];
        row[k - 1] = x[k - 1] + x[k];
    }
    let one = x[0].constant(1);
    let [mut numerator, mut denominator] = [x[0], one];
    let [mut scale, mut scales] = [one, one];
    for len in (1..x.len()).rev() {
        let [keep, remove] = [before[0], -row[0]];
        let scaled = scale * numerator;
        numerator = row[0] * (scaled + scaled + remove * denominator);
        denominator = scale * scaled;
        scales = scales * scale;
        scale = scale * keep;
        let next = &mut before[1..len];
        for (slot, &[left, right]) in next.iter_mut().zip(row.array_windows()) {
            *slot = keep.mul_pair(left + right, remove, *slot);
        }
        (before, row) = (row, next);
    }
    [numerator, scales * scales]
}

fn toeplitz<'f>(x: &[Fp<'f>]) -> [Fp<'f>; 2] {
    let x: Vec<_> = x.iter().map(|&coordinate| Four::from([coordinate; 4])).collect();
    four_toeplitz(&x).map(|four| four.each()[0])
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
