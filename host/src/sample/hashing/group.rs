//! A prime whose multiplicative group has a smooth order, so that logarithms (Pohlig and Hellman) and transforms are cheap.

use henselbox_kernel::{Field, Residue, vector};
use rand_core::Rng;
use rustc_hash::FxHashMap;

use crate::job::dice::Dice;

/// The order is at least this, and a multiple of 2^26.
pub(super) const LEAST_ORDER: u64 = 1 << 49;
pub(super) const MAX_TRANSFORM: usize = 1 << 26;
/// The order is a b 2^13 2^13, for a and b in this range. The prime then suits vector lanes.
const ODD_DIGITS: std::ops::Range<u64> = 2897..3840;
const EVEN_DIGIT: u64 = 1 << 13;

/// One place of a logarithm in mixed radix.
struct Place {
    /// The product of the earlier radices, and of the later ones.
    weight: u64,
    rest: u64,
    /// The digit of each root of unity of its order, and for each digit what takes it out of a value.
    digits: FxHashMap<Residue, u32>,
    removers: Vec<Residue>,
}

pub(super) struct Group {
    pub field: Field,
    pub generator: Residue,
    places: Vec<Place>,
}

impl Group {
    pub fn random(dice: &mut Dice) -> Self {
        loop {
            let [a, b] = [(); 2].map(|()| ODD_DIGITS.start + dice.rng.next_u64() % (ODD_DIGITS.end - ODD_DIGITS.start));
            let order = a * b * EVEN_DIGIT * EVEN_DIGIT;
            let Ok(field) = Field::new(order + 1) else { continue };
            let divisors: Vec<_> = (2..ODD_DIGITS.end).filter(|divisor| (2 * a * b).is_multiple_of(*divisor)).collect();
            let generates =
                |element: &Residue| divisors.iter().all(|divisor| field.pow(*element, order / divisor) != field.one());
            let Some(generator) = std::iter::repeat_with(|| dice.residue(&field)).find(generates) else { continue };
            let mut weight = 1;
            let place = |radix: u64| {
                let mut powers = vec![Residue::ZERO; radix as usize];
                vector::powers(&field, field.pow(generator, order / radix), &mut powers);
                let digits = powers.iter().copied().zip(0..).collect();
                vector::powers(&field, field.pow(generator, order - weight), &mut powers);
                let place = Place { weight, rest: order / weight / radix, digits, removers: powers };
                weight *= radix;
                place
            };
            return Self { field, generator, places: [a, b, EVEN_DIGIT, EVEN_DIGIT].map(place).into() };
        }
    }

    /// The logarithm of each value. That of zero is unspecified.
    pub fn logarithms(&self, mut values: Vec<Residue>) -> Vec<u64> {
        let mut logarithms = vec![0; values.len()];
        let mut removers = values.clone();
        for place in &self.places {
            for ((logarithm, remover), root) in
                logarithms.iter_mut().zip(&mut removers).zip(self.powers(&values, place.rest))
            {
                let digit = place.digits.get(&root).copied().unwrap_or(0);
                *logarithm += place.weight * u64::from(digit);
                *remover = place.removers[digit as usize];
            }
            vector::multiply(&self.field, &mut values, &removers);
        }
        logarithms
    }

    fn powers(&self, bases: &[Residue], exponent: u64) -> Vec<Residue> {
        let mut powers = bases.to_vec();
        let mut copy = bases.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            copy.copy_from_slice(&powers);
            vector::multiply(&self.field, &mut powers, &copy);
            if exponent >> bit & 1 == 1 {
                vector::multiply(&self.field, &mut powers, bases);
            }
        }
        powers
    }

    /// A root of unity whose order is this power of two.
    pub fn root(&self, order: usize) -> Residue {
        self.field.pow(self.generator, (self.field.modulus() - 1) / order as u64)
    }

    /// Replaces coefficients by the values at the powers of a `root`, whose order is their number.
    pub fn transform(&self, values: &mut [Residue], root: Residue) {
        let field = &self.field;
        let len = values.len();
        let mut twiddles = vec![Residue::ZERO; len / 2];
        for half in (0..len.ilog2()).rev().map(|level| 1 << level) {
            vector::powers(field, field.pow(root, (len / (2 * half)) as u64), &mut twiddles[..half]);
            for (low, high) in values.chunks_exact_mut(2 * half).map(|block| block.split_at_mut(half)) {
                for (a, b) in low.iter_mut().zip(high.iter_mut()) {
                    (*a, *b) = (field.add(*a, *b), field.sub(*a, *b));
                }
                vector::multiply(field, high, &twiddles[..half]);
            }
        }
        for index in 1..len {
            let mirror = index.reverse_bits() >> (usize::BITS - len.ilog2());
            if index < mirror {
                values.swap(index, mirror);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use henselbox_kernel::poly;

    use super::*;

    #[test]
    fn logarithms_and_transforms_are_those_of_the_definitions() {
        let mut dice = Dice::new(1);
        for len in [1, 2, 8, 256] {
            let group = Group::random(&mut dice);
            let field = group.field;
            assert!(field.modulus() > LEAST_ORDER);
            let mut values = dice.point(&field, len);
            values[0] = field.one();
            assert!(
                group
                    .logarithms(values.clone())
                    .into_iter()
                    .map(|own| field.pow(group.generator, own))
                    .eq(values.iter().copied())
            );
            let expected: Vec<_> =
                (0..len).map(|k| poly::evaluate(&field, &values, field.pow(group.root(len), k as u64))).collect();
            group.transform(&mut values, group.root(len));
            assert_eq!(values, expected);
        }
    }
}
