//! The packed routines against exponent vectors, for monomials of one word and of several.

use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use super::{Modular, Monomials};
use crate::job::dice::Dice;
use crate::job::meter::Meter;

fn value(field: &Field, exponents: &[u32], point: &[Residue]) -> Residue {
    exponents.iter().zip(point).fold(field.one(), |product, (&e, &x)| field.mul(product, field.pow(x, e.into())))
}

/// Calls `check` with sorted exponent vectors, and the list of them.
fn for_each_case(check: impl Fn(&Field, &[Vec<u32>], Monomials, &mut Dice)) {
    let mut dice = Dice::new(7);
    let field = dice.prime(&Meter::new(None));
    for (variables, degree, terms) in [(3, 1, 1), (4, 3, 200), (5, 40, 9000), (30, 6, 700), (4, 1 << 30, 50)] {
        let mut vectors: Vec<Vec<_>> = (0..terms)
            .map(|_| (0..variables).map(|v| dice.rng.next_u32() % (1 + if v == 0 { 5 } else { degree })).collect())
            .collect();
        vectors.sort_by(|a, b| b.cmp(a));
        let bound = |variable: usize| (variable, vectors.iter().map(|vector| vector[variable]).max().unwrap());
        let mut monomials = Monomials::new((0..variables).map(bound));
        for vector in vectors.iter() {
            monomials.push(|variable| vector[variable]);
        }
        check(&field, &vectors, monomials, &mut dice);
    }
}

#[test]
fn tables_give_the_values_of_monomials() {
    for_each_case(|field, vectors, monomials, dice| {
        let mut point = dice.point(field, vectors[0].len());
        for coordinate in point.iter_mut().skip(1).step_by(3) {
            *coordinate = field.one();
        }
        let expected: Vec<_> = vectors.iter().map(|vector| value(field, vector, &point)).collect();
        assert_eq!(monomials.values(field, &point), expected);
    });
}

#[test]
fn substitution_keeps_the_value_and_merges_sorted_terms() {
    for_each_case(|field, vectors, monomials, dice| {
        let terms = Modular { monomials, coefficients: dice.point(field, vectors.len()) };
        let mut point = dice.point(field, vectors[0].len());
        let elsewhere = dice.point(field, vectors[0].len());
        for free in [&[0, 1][..], &[0, 2], &[0, vectors[0].len() - 1, 1]] {
            let rest = terms.substitute(field, &point, free);
            for &variable in free.iter() {
                point[variable] = elsewhere[variable];
            }
            assert_eq!(rest.evaluate(field, &elsewhere), terms.evaluate(field, &point));
        }
        let distinct = vectors.chunk_by(|a, b| a[..2] == b[..2]).count();
        assert_eq!(terms.substitute(field, &point, &[0, 1]).coefficients.len(), distinct);
    });
}

#[test]
fn one_variable_takes_new_exponents() {
    for_each_case(|_, vectors, monomials, _| {
        let sums: Vec<_> = vectors.iter().map(|vector| vector[0] + vector[1]).collect();
        assert_eq!(monomials.with_exponents(1, &sums), monomials.map(2, |exponents| exponents[1] += exponents[0]));
    });
}
