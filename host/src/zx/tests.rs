//! Each part of the factorizer on a worked case, and against its definition.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use henselbox_kernel::{Field, Residue};

use super::arithmetic::{exact_quotient, product};
use super::*;
use crate::job::cancel::Cancel;
use crate::job::dice::Dice;

fn integers(coefficients: &[i64]) -> Zx {
    coefficients.iter().map(|&coefficient| coefficient.into()).collect()
}

fn schoolbook(a: &[IBig], b: &[IBig]) -> Zx {
    let mut result = vec![IBig::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            result[i + j] += a * b;
        }
    }
    result
}

fn product_of(factors: &[Zx]) -> Zx {
    factors.iter().fold(integers(&[1]), |product, factor| schoolbook(&product, factor))
}

/// A monic polynomial that Eisenstein's criterion at 2 proves irreducible.
fn eisenstein(dice: &mut Dice, degree: usize, words: usize) -> Zx {
    let mut even = || (0..words).fold(IBig::ZERO, |high, _| (high << 64) + dice.rng.next_u64() as i64) * 2;
    let mut f: Zx = (0..degree).map(|_| even()).chain([IBig::ONE]).collect();
    f[0] = &f[0] * 2 + 2;
    f
}

fn sorted_factors(f: &[IBig]) -> Vec<Zx> {
    let mut factors = factor(f, &mut Dice::new(1).rng, &Cancel::default()).unwrap();
    factors.sort();
    factors
}

fn local_factors(ring: &Ring, f: &[IBig]) -> Vec<Vec<Residue>> {
    let cancel = Cancel::default();
    let grouped = LocalFactors::new(ring, modulo(ring.field(), f), &cancel).unwrap().unwrap();
    grouped.split(ring, &mut Dice::new(1).rng, &cancel).unwrap()
}

#[test]
fn x4_plus_1_splits_modulo_17_and_lifts() {
    let ring = Ring::new(Field::new(17).unwrap());
    let f = integers(&[1, 0, 0, 0, 1]);
    let local = local_factors(&ring, &f);
    let mut constants: Vec<_> = local.iter().map(|factor| ring.field().value(factor[0])).collect();
    constants.sort_unstable();
    assert_eq!(constants, [2, 8, 9, 15]);
    let (modulus, lifted) = hensel::lift(&f, &ring, &local, 300, &Cancel::default()).unwrap();
    assert!(lifted.iter().all(|factor| modulus.reduce(factor[0].pow(4) + 1_u8).is_zero()));
}

#[test]
fn local_factors_multiply_back_and_have_all_the_roots() {
    let ring = Ring::new(Field::new(1009).unwrap());
    let field = ring.field();
    let mut dice = Dice::new(2);
    for degree in [5, 40, 150, 400] {
        let f = eisenstein(&mut dice, degree, 1);
        let local = local_factors(&ring, &f);
        let image = modulo(field, &f);
        assert_eq!(local.iter().fold(vec![field.one()], |product, g| ring.mul(&product, g).unwrap()), image);
        let roots = (0..1009).filter(|&x| poly::evaluate(field, &image, field.residue(x)).is_zero());
        assert_eq!(roots.count(), local.iter().filter(|factor| factor.len() == 2).count());
    }
}

#[test]
fn fast_products_and_quotients_match_the_schoolbook() {
    let mut dice = Dice::new(3);
    for (degree, words) in [(3, 1), (30, 2), (200, 1), (150, 9), (20, 200)] {
        let [a, b] = [degree, degree + 7].map(|degree| eisenstein(&mut dice, degree, words));
        let mut whole = schoolbook(&a, &b);
        assert_eq!(exact_quotient(&whole, &b), Some(a.clone()));
        whole[1] += 1;
        assert_eq!(exact_quotient(&whole, &b), None);

        let [a, b] = [a, b].map(|f| f.iter().map(|c| c.unsigned_abs()).collect::<Vec<_>>());
        let signed = |f: &[UBig]| f.iter().cloned().map(IBig::from).collect::<Zx>();
        assert_eq!(signed(&product(&a, &b, whole.len())), schoolbook(&signed(&a), &signed(&b)));
    }
}

#[test]
fn planted_factors_are_found() {
    let mut dice = Dice::new(4);
    for (degrees, words) in [(&[1, 1, 2][..], 1), (&[3, 8, 8, 21], 3), (&[2; 25], 1), (&[90, 110], 1)] {
        let mut planted: Vec<_> = degrees.iter().map(|&degree| eisenstein(&mut dice, degree, words)).collect();
        planted.sort();
        assert_eq!(sorted_factors(&product_of(&planted)), planted);
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    // Its roots are the sums of ±√2, ±√3 and ±√5.
    let f = integers(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(sorted_factors(&f), [f]);
}

#[test]
fn binomials_by_formula_match_the_general_method() {
    for degree in 1..=36 {
        for constant in [1, -1] {
            let mut f = vec![IBig::ZERO; degree + 1];
            f[0] = constant.into();
            f[degree] = IBig::ONE;
            let mut general = factor_dense(f.clone(), &mut Dice::new(1).rng, &Cancel::default()).unwrap();
            general.sort();
            assert_eq!(sorted_factors(&f), general);
        }
    }
}

#[test]
fn a_prime_to_factor_modulo_exceeds_the_degree() {
    assert!((1..100_000).all(|degree| 1 << (super::prime_bits(degree) - 1) > degree));
}
