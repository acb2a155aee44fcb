//! Fractions, lists, linear systems and resultants, whose answers are known by construction.

use henselbox::{Fraction, Matrix, Options, Reader};

use crate::Source;
use crate::factoring::{Factors, assert_factors, eisenstein};
use crate::sparse::{NAMES, Sparse};

/// Irreducible polynomials, each with an exponent of either sign.
struct Planted(Vec<(Sparse, i32)>);

impl Planted {
    fn new(source: &mut Source, pool: &[Sparse]) -> Self {
        Self(pool.iter().map(|factor| (factor.clone(), [0, 0, 1, 1, -1, -1, 2, -3][source.pick(0..=7)])).collect())
    }

    fn text(&self) -> String {
        self.0.iter().fold("1".into(), |text, (factor, exponent)| format!("{text}*({})^({exponent})", factor.text()))
    }

    fn assert_is(&self, answer: &Fraction) {
        for (side, sign) in [(&answer.numerator, 1), (&answer.denominator, -1)] {
            let own = self.0.iter().filter(|(_, exponent)| exponent.signum() == sign);
            let expected: Factors = own.map(|(factor, exponent)| (factor.clone(), exponent.unsigned_abs())).collect();
            assert_factors(side, "1", &expected);
        }
    }
}

/// Several fractions over one pool of factors: alone, as a list, as the solution of a system, and through a resultant.
pub fn fractions(source: &mut Source) {
    let variables = source.pick(1..=4);
    let mut pool: Vec<_> = (0..source.pick(1..=3)).map(|_| eisenstein(source, variables, 2)).collect();
    pool.sort();
    pool.dedup();
    let planted: Vec<_> = (0..source.pick(1..=3)).map(|_| Planted::new(source, &pool)).collect();
    let texts: Vec<_> = planted.iter().map(Planted::text).collect();
    let mut options = Options::default();
    options.seed = Some(source.word());
    options.threads = Some(1);
    options.opaque = source.one_in(2);
    let mut reader = Reader::default();
    reader.variables = Some(NAMES.into());
    let matrix = |text: String| Matrix::parse(text.as_bytes(), Some(NAMES)).unwrap();
    // Each matrix below names every variable, so that the answer has them all.
    let zero = format!("0*{}", NAMES.replace(',', "*"));
    let alone = |text: String| {
        vec![henselbox::factor_fraction(&matrix(format!("{text} + {zero}")).determinant().unwrap(), &options).unwrap()]
    };
    let answers = match source.pick(0..=3) {
        0 => alone(texts[0].clone()),
        1 => alone(format!("resultant(t^2 + t*({0}), t - 1, t) - 1", texts[0])),
        2 => henselbox::factor_each(
            &reader.list(format!("[{} + {zero}]", texts.join(",")).as_bytes()).unwrap(),
            &options,
        )
        .unwrap(),
        _ => {
            // A triangular matrix with a factor on its diagonal is never singular.
            let entry = |row: usize, column: usize| {
                if column <= row {
                    format!("({} + {zero})", pool[(row + column) % pool.len()].text())
                } else {
                    "0".into()
                }
            };
            let size = texts.len();
            let rows: Vec<_> =
                (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect::<Vec<_>>()).collect();
            let side = |row: &Vec<String>| {
                row.iter().zip(&texts).map(|(entry, text)| format!("{entry}*{text}")).collect::<Vec<_>>().join("+")
            };
            let left: Vec<_> = rows.iter().map(|row| row.join(",")).collect();
            let right: Vec<_> = rows.iter().map(side).collect();
            henselbox::solve(
                &matrix(format!("[[{}]]", left.join("],["))),
                &matrix(format!("[{}]", right.join(","))),
                &options,
            )
            .unwrap()
        }
    };
    for (planted, answer) in planted.iter().zip(&answers) {
        planted.assert_is(answer);
    }
}
