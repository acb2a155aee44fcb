//! Number fields and absolute factors.

use crate::{factor, run};

#[test]
fn each_dialect_names_its_field() {
    let gaussian = "(x - I) * (x + I)";
    for (text, expected) in [
        ("Factor[x^2 + 1, GaussianIntegers -> True]", gaussian),
        ("Factor[x^2 - 2, Extension -> Sqrt[2]]", "(x - sqrt(2)) * (x + sqrt(2))"),
        ("from sympy import *\nx = symbols('x')\nfactor(x**2 + 1, extension=I)", gaussian),
        ("f := x^2 + 1: factor(f, I);", gaussian),
        ("(%i1) factor(x^2 + 2*%i*x - 1);", "(x + I)^2"),
        (
            "ring r = (0,a), (x,y), dp; minpoly = a2 + 1; factorize(x2 + y2);",
            "# where a^2 + 1 = 0 (x - a*y) * (x + a*y)",
        ),
        ("K.<a> = QuadraticField(5)\nR.<x> = K[]\nfactor(x^2 - 20)", "# where a^2 - 5 = 0 (x - 2*a) * (x + 2*a)"),
        ("K.<a> = CyclotomicField(6)\nR.<x> = K[]\nfactor(x - a^3)", "# where a^2 - a + 1 = 0 (x + 1)"),
        ("x^2 - sqrt(8)*sqrt(2)", "(x - 2) * (x + 2)"),
        ("x^3 - 2 + 2^(1/3) - cbrt(2)", "(x - root(2,3)) * (x^2 + root(2,3)*x + root(2,3)^2)"),
        ("x^2 + 3 + sqrt(-3)^2 + 3", "(x - sqrt(-3)) * (x + sqrt(-3))"),
        ("(1 + sqrt(2))*x/3", "1/3 * (sqrt(2) + 1) * x"),
    ] {
        assert_eq!(factor(text, &[]).answer(), expected, "{text}");
    }
    assert!(factor("x^2 + I^2", &[]).err.contains("--extension I"));
}

#[test]
fn degrees_and_ranks_are_those_in_the_field() {
    assert_eq!(factor("resultant((I^2 + 1)*x^2 + a*x + 1, b*x - c, x)", &["--extension=I"]).answer(), "-1 * (a*c + b)");
    assert_eq!(factor("[[x, I*x], [I*y, -y]]", &["--extension=I"]).answer(), "0");
    assert_eq!(factor("[[x, I*x], [I*y, -y]]", &["--extension=I", "--max-minor"]).answer(), "x");
    let solved = run(&["solve", "-e", "[x + I*y = a, I*x - y = I*a]", "--unknowns=x,y", "--extension=I"]);
    assert_eq!(solved.answer(), "x = -I*y + a");
}

#[test]
fn every_command_works_over_a_field() {
    for (arguments, expected) in [
        (&["gcd", "-e", "x^2 - 2", "-e", "(x - sqrt(2))*y"][..], "(x - sqrt(2))"),
        (&["expand", "-e", "(x + sqrt(2))^2/(x^2 - 2)"], "(x + sqrt(2))/(x - sqrt(2))"),
        (&["expand", "-e", "(x + sqrt(2))^5", "--count"], "6"),
        (&["eliminate", "-e", "[x^2 = a, x = sqrt(2)*b + 1]", "--unknowns=x"], "(a - 2*b^2 - 2*sqrt(2)*b - 1)"),
        (&["eliminate", "-e", "[x^2 + a^2, x - b]", "--unknowns=x", "--extension=I"], "(a - I*b) * (a + I*b)"),
        (&["factor", "-e", "[x^2 + 1, I]", "--each", "--extension=I"], "f[1] = (x - I)*(x + I) f[2] = I"),
        (
            &["factor", "builtin:cyclic", "--arg=2", "--vars=x,w", "--extension=w^2 - 2"],
            "# where w^2 - 2 = 0 (x - w) * (x + w)",
        ),
        (
            &["factor", "builtin:cyclic", "--arg=3", "--absolute"],
            "(x1 + x2 + x3) * resultant(r^2 + r + 1, x1 + r*x2 - r*x3 - x3, r)",
        ),
        (&["factor", "-e", "6/4", "--absolute", "--opaque"], "3/2"),
        (&["factor", "-e", "4*x^2 - 3", "--absolute", "--format=mathematica"], "Resultant[r^2 - 3, 2*x + r, r]"),
        (&["factor", "-e", "x^2 - 2*sqrt(2)*x + 2", "--format=singular"], "// where sqrt2^2 - 2 = 0 (x - sqrt2)^2"),
    ] {
        assert_eq!(run(arguments).answer(), expected, "{arguments:?}");
    }
    assert!(run(&["inspect", "-e", "x^4 + y^4", "--absolute"]).answer().contains("factors: 4"));
}

#[test]
fn conjugates_of_opposite_signs_do_not_mislead() {
    let even = "82195901*x^10 + 28734768*x^8 - 93695578*x^6 - 60416148*x^4 + 26782109*x^2 + 28629151";
    for seed in 0..8 {
        let answer = factor(even, &["--absolute", "--format=json", &format!("--seed={seed}")]).json();
        assert_eq!(crate::shape(&answer), [[2, 1]]);
        assert!(answer["factors"][0]["root"]["minimal_polynomial"].as_str().unwrap().starts_with("r^10 "));
    }
}

#[test]
fn what_has_no_certain_meaning_is_refused_by_name() {
    for (text, flags, cause) in [
        ("sqrt(x)", &[][..], "root of a variable"),
        ("root(-2, 3)*x", &[], "negative number"),
        ("x", &["--extension=w^2 - 4"], "reducible"),
        ("x", &["--extension=w^65 - 2"], "degree 64"),
        ("sum(sqrt(k)*x^k, k = 1..17)", &[], "degree 64"),
        ("x + sqrt(2)", &["--extension=w^2 - 8"], "dependent"),
        ("x + I*sqrt(-1)", &[], "another meaning"),
        ("1/(sqrt(2)^2 - 2)", &[], "identically zero"),
        ("diff(w^2, w)", &["--extension=w^2 - 2"], "variable"),
        ("x^2 - sqrt(2)", &["--absolute"], "splits further"),
        ("x^2 - sqrt(2)", &["--from=pari"], "rounded"),
        ("Factor[x^2 - 2, Extension -> Sqrt[2]*Sqrt[3]]", &[], "single roots"),
        ("$\\sqrt[3]{2} x$", &[], "root"),
    ] {
        let refused = factor(text, flags);
        assert!(refused.status == Some(2) && refused.err.contains(cause), "{text}: {refused:?}");
    }
}

#[test]
fn a_checkpoint_knows_its_field() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = format!("--checkpoint={}", folder.path().join("job").display());
    let job = |extension| run(&["factor", "builtin:cyclic", "--arg=8", "--format=json", &checkpoint, extension]);
    let [first, again] =
        [(); 2].map(|()| serde_json::from_str::<serde_json::Value>(&job("--extension=I").answer()).unwrap());
    assert_eq!(first["factors"], again["factors"]);
    assert!(again["stats"]["probes"].as_u64() < first["stats"]["probes"].as_u64().map(|probes| probes / 10));
    assert!(job("--extension=sqrt(2)").err.contains("belongs to another box"));
}
