//! The same marks, with the meaning that each system gives them.

use crate::{factor, run};

#[test]
fn a_text_has_the_value_that_its_system_gives_it() {
    let cases = [
        ("plain", "2x^2", "2*x^2"),
        ("singular", "2x^2", "4*x^2"),
        ("macaulay2", "x^2^3 -- y", "x^6"),
        ("pari", "x^2^3", "x^8"),
        ("pari", "polresultant(a + b, x^3 + c, x)", "(a + b)^3"),
        ("maple", "x^2;\n% - 1;", "x^2 - 1"),
        ("matlab", "x^2;\n% - 1;", "x^2"),
        ("mathematica", "CharacteristicPolynomial[{{a}}, x]", "a - x"),
        ("maple", "CharacteristicPolynomial(Matrix([[a]]), x)", "x - a"),
        ("mathematica", "Det[{{a, 1}, {0, b}} {{a, 1}, {1, b}}]", "a^2*b^2"),
        ("maple", "subs(x = y, y = z, x*y)", "z^2"),
        ("maple", "subs({x = y, y = z}, x*y)", "y*z"),
        ("sympy", "Matrix([[a, b], [c, d]])[1, 1]", "d"),
        ("julia", "[a b; c d][1, 1]", "a"),
        ("magma", "&*[x - k : k in [1..2]];", "(x - 1)*(x - 2)"),
    ];
    for (dialect, text, expected) in cases {
        assert_eq!(factor(text, &["--from", dialect]).answer(), factor(expected, &[]).answer(), "{dialect}: {text}");
    }
}

#[test]
fn readings_that_differ_are_refused_and_named() {
    factor("f = x^2 - y^2 -- TODO", &[]).assert_fails(2, "--from macaulay2");
    factor("x^2;\n% - 1;", &[]).assert_fails(2, "--from");
    factor("x", &["--from=reduce"]).assert_fails(2, "reduce");
}

#[test]
fn what_a_system_means_otherwise_is_refused() {
    let cases = [
        ("solve(x^2 - 1, x)", "henselbox solve"),
        ("Symbols x;\nLocal F = sign_(3)*x;", "sign_"),
        ("Symbols a, b;\nLocal h = a;\nLocal h = b;\nLocal p = 2*h;", "defined twice"),
        ("(%i1) 3!!*x;", "!!"),
        ("ring r = 0,(x),dp;\n2^40*x;", "overflow"),
        ("from sympy import *\n1/3*x", "float"),
        ("x^2 - 1 and y^2 - 1", "test"),
    ];
    for (text, cause) in cases {
        factor(text, &[]).assert_fails(2, cause);
    }
    factor("x--note\\\nx + 1", &["--from=macaulay2"]).assert_fails(2, "go on in the next line");
}

#[test]
fn a_printed_answer_is_skipped_only_if_it_is_one() {
    let done = factor("Det[{{p, q}, {r, s}}]\n-q r + p s", &[]);
    assert_eq!(done.answer(), "(p*s - q*r)");
    assert!(done.err.contains("read as Mathematica") && done.err.contains("1 line skipped"), "{done:?}");
    factor("Det[{{p, q}, {r, s}}]\n-q r + p", &[]).assert_fails(2, "line 2");
}

#[test]
fn the_note_is_for_text_that_is_not_plain_or_not_all_used() {
    assert_eq!(factor("x^2 - 1", &[]).err, "");
    assert_eq!(factor("Factor[x^2 - 1]", &["-q"]).err, "");
    assert!(factor("x^2 - 1 # note", &[]).err.contains("1 line skipped"));
}

#[test]
fn the_extension_shows_the_system() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.sing").display().to_string();
    std::fs::write(&path, "2x^2; // a monomial").unwrap();
    assert_eq!(run(&["factor", &path]).answer(), "4 * x^2");
    let explained = run(&["factor", &path, "--explain"]).out;
    for part in ["dialect: Singular", "the extension .sing", "variables: x", "skipped line 1, a comment"] {
        assert!(explained.contains(part), "{explained}");
    }
}

#[test]
fn two_spellings_of_one_subscript_are_not_two_variables() {
    for text in ["a_01 - a_1", "a_01 - a_001", "a_00 - a_0", "a_01 - sum(1..2, i -> a_i)", "a_01 = 3; a_1"] {
        factor(format!("R = QQ[a_0..a_2]; {text}"), &[]).assert_fails(2, "one name");
    }
    assert_eq!(factor("R = QQ[a_00, a_01, a_10]; a_00 + a_01 + a_10", &[]).answer(), "(a_00 + a_01 + a_10)");
    assert_eq!(factor("a_01 - a_1", &[]).answer(), "(a_01 - a_1)");
}
