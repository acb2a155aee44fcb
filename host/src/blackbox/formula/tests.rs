//! The program against the plain way, and sparse elimination against the kernel's dense one.

use henselbox_kernel::{Field, Residue, matrix};
use rand_core::Rng;

use crate::blackbox::BlackBox;
use crate::formula::Formula;
use crate::job::dice::Dice;

/// A small prime makes pivots vanish often.
const PRIMES: [u64; 3] = [7, 1_125_899_906_842_597, (1 << 63) - 25];

fn values(formula: &Formula, prime: u64, points: &[u64], count: usize) -> Vec<u64> {
    let mut values = vec![0; count];
    formula.evaluator().unwrap().evaluate(prime, points, &mut values).unwrap();
    values
}

#[test]
fn sparse_determinants_are_the_dense_ones_in_batches_and_alone() {
    let mut dice = Dice::new(3);
    for case in 0..300 {
        let size = 2 + case % 23;
        let is_symmetric = case % 3 == 0;
        let mut below = |bound: usize| dice.rng.next_u64() as usize % bound;
        // Each entry is a x + b y, and most are zero.
        let mut entries = vec![[0, 0]; size * size];
        for _ in 0..size * (2 + case % 4) {
            let row = below(size);
            let column = below(size);
            entries[row * size + column] = [below(3) as i64 - 1, below(5) as i64];
            if is_symmetric {
                entries[column * size + row] = entries[row * size + column];
            }
        }
        let text = |&[a, b]: &[i64; 2]| if [a, b] == [0, 0] { "0".into() } else { format!("{a}*x + {b}*y") };
        let rows: Vec<_> = entries.chunks(size).map(|row| row.iter().map(text).collect::<Vec<_>>().join(",")).collect();
        let formula: Formula = format!("det([{}]) + 0*x*y", rows.join(";")).parse().unwrap();

        let field = Field::new(PRIMES[case % 3]).unwrap();
        let points: Vec<_> = (0..2 * 37).map(|_| dice.rng.next_u64() % field.modulus()).collect();
        for (point, value) in points.chunks(2).zip(values(&formula, field.modulus(), &points, 37)) {
            let [x, y] = [point[0], point[1]].map(|coordinate| field.residue(coordinate));
            let entry = |&[a, b]: &[i64; 2]| field.mul_pair(field.signed(a), x, field.signed(b), y);
            let mut dense: Vec<_> = entries.iter().map(entry).collect();
            let expected = matrix::determinant(&field, &mut dense, size, &mut vec![Residue::ZERO; size]).unwrap();
            assert_eq!([value, values(&formula, field.modulus(), point, 1)[0]], [field.value(expected); 2]);
        }
    }
}

#[test]
fn a_long_sum_has_the_value_of_its_terms() {
    let exponents = |k: u64| [k / 25, k / 5 % 5, k % 5 * 30];
    let term = |k| format!("+ {k}/3*x^{}*y^{}*z^{}", exponents(k)[0], exponents(k)[1], exponents(k)[2]);
    let formula: Formula = (0..125).map(term).collect::<String>().parse().unwrap();
    for prime in PRIMES {
        let field = Field::new(prime).unwrap();
        let points: Vec<_> = (0..3 * 40).map(|k| k * k % prime).collect();
        for (point, value) in points.chunks(3).zip(values(&formula, prime, &points, 40)) {
            let mut expected = Residue::ZERO;
            for k in 0..125 {
                let powers = point.iter().zip(exponents(k)).map(|(&x, exponent)| field.pow(field.residue(x), exponent));
                expected = field.add(expected, powers.fold(field.residue(k), |a, b| field.mul(a, b)));
            }
            assert_eq!(field.mul(field.residue(value), field.residue(3)), expected);
        }
    }
}
