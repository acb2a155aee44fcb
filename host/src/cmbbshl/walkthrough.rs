//! The example of `docs/architecture.md`, stage by stage.

use henselbox_kernel::Field;

use super::level::Level;
use super::recover;
use crate::blackbox::BlackBox;
use crate::formula::Formula;
use crate::input::Reader;
use crate::job::Job;
use crate::job::dice::{Dice, Script};
use crate::job::options::Options;
use crate::poly::modular::Modular;
use crate::sample::axes::Axes;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::prober::Prober;

const MANUAL: &str = include_str!("../../../docs/architecture.md");

/// Some text that the manual must have as code.
fn quoted(text: &str) -> &str {
    assert!(MANUAL.contains(&format!("`{text}`")), "the manual does not say `{text}`");
    text
}

/// The factors must be those of the manual, in some order.
fn assert_factors(field: &Field, factors: &[Modular], expected: [&str; 2]) {
    let point = Dice::new(7).point(field, 3);
    let reader = Reader { variables: Some("x,y,z".into()), ..Reader::default() };
    assert_eq!(factors.len(), 2);
    for text in expected {
        let polynomial = reader.matrix(quoted(text).as_bytes()).unwrap().determinant().unwrap().expanded().unwrap();
        let value = polynomial.modulo(field).evaluate(field, &point);
        assert!(factors.iter().any(|factor| factor.evaluate(field, &point) == value), "{text}");
    }
}

#[test]
fn the_manual_has_the_numbers_of_each_stage() {
    let formula: Formula = quoted("[[x + y, y*z + z], [y*z + z, x + y]]").parse().unwrap();
    let options = Options { seed: Some(1), ..Options::default() };
    let job = Job::new(formula.variables(), &options).unwrap();
    let prober = Prober::new(&job, &formula);
    let script = Script { primes: vec![101], alphas: vec![vec![0, 3, 5]], betas: vec![vec![1, 2, 1]; 2] };
    let mut dice = Dice::scripted(script);
    assert_eq!(formula.pieces().unwrap().len(), 1);

    let degrees = Axes::discover(&prober, &mut dice).unwrap().polynomial_degrees().unwrap();
    quoted(&format!("{:?}", degrees.highest));

    let input = InputPolynomial::Probes(&prober);
    let cofactor = Cofactor { job: &job, input, given: Given::default(), known: &[], degrees: &degrees.highest };
    let mut level = Level::start(&cofactor, &[0, 1, 2], degrees.homogeneous, 0, &mut dice).unwrap();
    let field = level.lifting.field;
    quoted(&format!("p = {}", field.modulus()));
    assert_factors(&field, &level.lifting.factors, ["x - 17", "x + 23"]);

    level.lift_next_variable(&cofactor, &mut dice).unwrap();
    assert_factors(&field, &level.lifting.factors, ["x - 4*y - 5", "x + 6*y + 5"]);

    level.lift_next_variable(&cofactor, &mut dice).unwrap();
    assert_eq!(level.lifting.images, 2);
    assert_factors(&field, &level.lifting.factors, ["x + y - y*z - z", "x + y + y*z + z"]);

    let recovered = recover::over_the_integers(&mut level, &cofactor, &mut dice).unwrap().unwrap();
    let answer = crate::factor(&formula, &options).unwrap();
    assert!(recovered.len() == 2 && recovered.iter().all(|factor| answer.factors.contains(factor)));
    quoted(&answer.to_string().replace('\n', " "));
}
