//! Logarithms among the roots of unity of order 2^48, bit by bit (Pohlig and Hellman).

use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use crate::job::dice::Dice;

pub(super) const LOGARITHM_BITS: u32 = 48;

/// A primitive root of that order, modulo a prime c 2^48 + 1.
pub(super) struct RootOfUnity {
    pub field: Field,
    root: Residue,
}

impl RootOfUnity {
    pub fn random(dice: &mut Dice) -> Self {
        loop {
            let multiple = dice.rng.next_u64() >> (LOGARITHM_BITS + 1) | 1 << (62 - LOGARITHM_BITS);
            let Ok(field) = Field::new(multiple << LOGARITHM_BITS | 1) else { continue };
            let root = field.pow(dice.residue(&field), multiple);
            if field.pow(root, 1 << (LOGARITHM_BITS - 1)) == field.neg(field.one()) {
                return Self { field, root };
            }
        }
    }

    pub fn power(&self, exponent: u64) -> Residue {
        self.field.pow(self.root, exponent)
    }

    /// The exponent below 2^48 that gives `value`, if there is one.
    pub fn logarithm(&self, mut value: Residue) -> Option<i64> {
        let field = &self.field;
        let mut step = field.inverse(self.root).ok()?;
        let mut logarithm = 0;
        for bit in 0..LOGARITHM_BITS {
            if field.pow(value, 1 << (LOGARITHM_BITS - 1 - bit)) != field.one() {
                value = field.mul(value, step);
                logarithm |= 1 << bit;
            }
            step = field.mul(step, step);
        }
        (value == field.one()).then_some(logarithm)
    }
}
