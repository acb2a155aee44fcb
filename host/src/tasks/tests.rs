//! Unlucky choices, forced one by one, and each speed-up against the plain step.

use crate::answer::Factorization;
use crate::blackbox::BlackBox;
use crate::error::Unlucky;
use crate::formula::Formula;
use crate::job::dice::{Dice, Script};
use crate::job::options::{Method, Options};
use crate::job::{Job, Levers};

/// Factors a black box with x as the main variable, and then y, z, v, w as far as they occur.
fn run(text: &str, method: Method, levers: Levers, script: Script) -> Factorization {
    let formula: Formula = text.parse().unwrap();
    let order = ["x", "y", "z", "v", "w"]
        .map(String::from)
        .into_iter()
        .filter(|name| formula.variables().contains(name))
        .collect();
    let options = Options { order, method, opaque: method == Method::Cmbbshl, seed: Some(1), ..Options::default() };
    let job = Job { levers, ..Job::new(formula.variables(), &options).unwrap() };
    job.run(|| super::product::verified_fraction(&job, &formula, &mut Dice::scripted(script)))
        .unwrap()
        .into_polynomial()
        .unwrap()
}

/// The script must cause this retry, and the answer must be that of a run without it.
fn assert_recovers(text: &str, script: Script, cause: Unlucky) {
    let lucky = run(text, Method::Cmbbshl, Levers::all(true), Script::default());
    let unlucky = run(text, Method::Cmbbshl, Levers::all(true), script);
    assert_eq!((&unlucky.unit, &unlucky.factors), (&lucky.unit, &lucky.factors));
    assert!(lucky.stats.retries.is_empty());
    assert_eq!(unlucky.stats.retries.first(), Some(&cause.to_string()));
}

fn at(alpha: &[u64]) -> Script {
    Script { alphas: vec![alpha.to_vec()], ..Script::default() }
}

fn modulo(prime: u64) -> Script {
    Script { primes: vec![prime], ..Script::default() }
}

#[test]
fn a_point_that_splits_an_irreducible_factor() {
    assert_recovers("(x^2 - y)*(x + y + 1)", at(&[0, 4]), Unlucky::NoLift);
}

#[test]
fn a_point_where_only_the_whole_product_shows_the_split() {
    assert_recovers("x^2 - 1 - (y - 3)*(z - 5)", at(&[0, 3, 5]), Unlucky::Mismatch);
}

#[test]
fn a_point_where_two_factors_meet() {
    assert_recovers("(x - y)*(x - 3)", at(&[0, 3]), Unlucky::NoLift);
}

#[test]
fn a_point_that_loses_support() {
    assert_recovers("(x + y^3*(z - 5) + y^2*z + y*z + 1)*(x + y*z + 2)", at(&[0, 3, 5]), Unlucky::LostSupport);
}

#[test]
fn a_vanishing_leading_coefficient() {
    assert_recovers("((y - 3)*x + 1)*(x + y)", at(&[0, 3]), Unlucky::DegenerateImage);
}

#[test]
fn monomials_with_one_value() {
    let script = Script { betas: vec![vec![1, -1, 1]; 2], ..Script::default() };
    assert_recovers("(x + (y^2 + y + 1)*(z + 1))*(x + 2)", script, Unlucky::Collision);
}

#[test]
fn a_known_factor_that_vanishes_in_the_content() {
    // The second level leaves x at its α, where the first level's factor is zero.
    let script = Script { alphas: vec![vec![7, 11, 13], vec![5, 11, 13]], ..Script::default() };
    assert_recovers("(x - 7)*(y^2 + z)*(y + z + 1)", script, Unlucky::DegenerateImage);
}

#[test]
fn a_prime_that_divides_a_leading_coefficient() {
    assert_recovers("(1000003*x + y)*(x + y + 1)", modulo(1_000_003), Unlucky::DegenerateImage);
}

#[test]
fn thesis_example_17_a_prime_that_divides_a_coefficient() {
    let p = (1 << 62) - 57;
    assert_recovers(&format!("(2*x*y + 5)*(3*x^2*z + {p}*x*y + 7)"), modulo(p), Unlucky::LostSupport);
}

#[test]
fn tiny_primes_and_points_never_give_a_wrong_answer() {
    let text = "(y*x^2 + z*w + y^2*z + 3)*(x + y*z + w^2 + y*w)^2*(y*z + w + 1)*(z*w - y - 4)";
    let lucky = run(text, Method::Cmbbshl, Levers::all(true), Script::default());
    let mut causes = Vec::new();
    for p in (23..600).filter(|&p| henselbox_kernel::Field::new(p).is_ok()) {
        let alphas = vec![vec![p % 5, p % 7, p % 3, p % 11]; 2];
        let answer =
            run(text, Method::Cmbbshl, Levers::all(true), Script { primes: vec![p; 4], alphas, betas: Vec::new() });
        assert_eq!((&answer.unit, &answer.factors), (&lucky.unit, &lucky.factors), "p = {p}");
        causes.extend(answer.stats.retries);
    }
    for cause in [Unlucky::ZeroDivisor, Unlucky::DegenerateImage, Unlucky::NoLift] {
        assert!(causes.contains(&cause.to_string()), "never: {cause}");
    }
}

#[test]
fn each_lever_gives_the_plain_answer_from_fewer_probes() {
    let off = Levers::all(false);
    let sparse: String = (1..=24).map(|k| format!("+ y^{k}*z^{}*w^{}", k * 7 % 13, k * 5 % 11)).collect();
    let cases = [
        (Levers { homogeneity: true, ..off }, "((x + y + z + w)^3 + y^3)*(x*y + z*w)".to_owned()),
        (Levers { pruning: true, ..off }, "((x + y + z + w + v + 1)^5 + 1)*(x + y + z*w*v)".into()),
        (Levers { linear: true, ..off }, "((x + y + z + w + 1)^4 + 1)*((x - y + z - w)^4 + 2)".into()),
        (Levers { residual: true, ..off }, "(x^4 + x^3*w^3 + (y + z + w + 1)^4)*(x + y)".into()),
        (Levers { rows: true, ..off }, "(x*y + (y + z + 1)^2)^4*(z + y + 2)^3".into()),
        (
            Levers { constants: true, ..off },
            "(x^2 + x + (y + z + 1)^3)*(x^2 - x*z + (y - z)^3)*(x^2 + y*z^2 + z)".into(),
        ),
        (Levers { graded: true, ..off }, "(x + (y + z*w + v*w^2 + 1)^7)*(x + y + 1)".into()),
        (Levers { sparse: true, ..off }, format!("(x {sparse})*(x + y + z*w)")),
    ];
    for (levers, text) in cases {
        let [plain, fast, all] =
            [off, levers, Levers::all(true)].map(|levers| run(&text, Method::Cmbbshl, levers, Script::default()));
        assert!(fast.factors == plain.factors && all.factors == plain.factors, "{text}");
        assert!(
            fast.stats.probes < plain.stats.probes,
            "{levers:?}: {} against {}",
            fast.stats.probes,
            plain.stats.probes
        );
    }
}

#[test]
fn the_expanded_methods_recover_too() {
    // (x^2 - y)(x + y + 1), at a point that splits the first.
    for method in [Method::Cmshl, Method::Mtshl] {
        let answer = run("x^3 + x^2*y + x^2 - x*y - y^2 - y", method, Levers::all(true), at(&[0, 4]));
        assert_eq!((answer.to_string().as_str(), answer.stats.retries.len()), ("(x + y + 1) *\n(x^2 - y)", 1));
    }
}

#[test]
fn each_lean_way_gives_the_plain_answer_from_fewer_probes() {
    let cases = [
        ("hashing", "Matrix(7, 7, (i, j) -> x[i, j])"),
        ("hashing", "Matrix(12, 12, (i, j) -> if(i < j, x[i, j], if(i > j, -x[j, i], 0)))"),
        ("hashing", "discriminant(sum(a[k]*x^k, k = 0..9), x)*(a[1] - a[2])*(a[9] + 2*a[0])^2*(a[3] + 5)"),
        ("hidden lattice", "(x*y^2 + 1)^70 + (x*y^2 - 3)^130"),
        ("cmbbshl", "product(x + k*y + k^2*z + (k - 3)*w/2 + 1, k = 1..12)"),
    ];
    for (method, text) in cases {
        let formula: Formula = text.parse().unwrap();
        let options = Options { seed: Some(1), opaque: true, ..Options::default() };
        let [plain, fast] = [false, true].map(|lean| {
            let job = Job {
                levers: Levers { lean, ..Levers::all(true) },
                ..Job::new(formula.variables(), &options).unwrap()
            };
            job.run(|| super::product::verified_fraction(&job, &formula, &mut Dice::new(1))).unwrap().numerator
        });
        assert!(fast.factors == plain.factors, "{text}");
        assert!(fast.stats.methods.contains(&method), "{text}: {:?}", fast.stats.methods);
        assert!(fast.stats.probes < plain.stats.probes, "{text}: {} against {}", fast.stats.probes, plain.stats.probes);
    }
}
