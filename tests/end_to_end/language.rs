//! Matrix algebra, rules, substitution and gcd.

use serde_json::json;

use crate::{factor, run};

#[test]
fn values() {
    let cases = [
        ("det(z*identity(2) - [[a, b], [b, a]])", "(z - a)^2 - b^2"),
        ("A = [[0, 1], [-k, -c]]; [[1, 0]]*(s*identity(2) - A)^-1*[[0], [1]]", "1/(s^2 + c*s + k)"),
        ("kron([[a, b], [b, a]], identity(2))", "(a^2 - b^2)^2"),
        ("jacobian([x + y, x*y], [x, y])", "x - y"),
        ("Matrix(3, 3, (i, j) -> x[i]^(j - 1))", "(x[2] - x[1])*(x[3] - x[1])*(x[3] - x[2])"),
        ("Matrix(4, 4, (i, j) -> if(i == j, x, if(abs(i - j) == 1 and min(i, j) != 2, y, 0)))", "(x^2 - y^2)^2"),
        ("sum(binomial(4, k)*x^k, k = 0..4)/3!", "(x + 1)^4/6"),
        ("f(n) = if(n < 2, 1, f(n - 1) + f(n - 2)); f(90)*x", "4660046610375530309*x"),
        ("f(n) = n*x; f(100000000000000000000)", "10^20*x"),
        ("f(n) = n*x; f(100000000000000000000) = y; f(10^20)", "y"),
        ("x[10^20]*x[100000000000000000000]", "x[100000000000000000000]^2"),
        ("x[1, 0]*x[01, -0]*x[001, 00]*x[10, 0]", "x[1,0]^3*x[10,0]"),
        ("x(07) = y; sum(x(k), k = 7..7)", "y"),
        ("square(A) = A*A; trace(square([[a, b], [c, d]]))", "a^2 + 2*b*c + d^2"),
        ("subs(x^2 - y, x = y, y = x)", "y^2 - x"),
        ("coeff((x + y)^5, x, 2)", "10*y^3"),
        ("x^2 = y^2", "x^2 - y^2"),
        ("gamma\n= x + 1", "x + 1"),
    ];
    for (text, expected) in cases {
        assert_eq!(factor(text, &[]).answer(), factor(expected, &[]).answer(), "{text}");
    }
}

#[test]
fn a_rule_takes_the_probes_of_the_written_matrix() {
    let probes = |text| factor(text, &["--seed=1", "--format=json"]).json()["stats"]["probes"].clone();
    let written = "[[x[0], x[1], x[2]], [x[1], x[0], x[1]], [x[2], x[1], x[0]]]";
    assert_eq!(probes("Matrix(3, 3, (i, j) -> x[abs(i - j)])"), probes(written));
}

#[test]
fn a_sparse_matrix_by_rule_may_be_larger_than_a_dense_one() {
    assert_eq!(factor("Matrix(4100, 4100, (i, j) -> if(i == j, x, 0))", &[]).answer(), "x^4100");
    factor("Matrix(10^5, 10^5, (i, j) -> 0)", &[]).assert_fails(2, "limit of 67108864");
}

#[test]
fn a_derivative_may_have_a_high_order() {
    let by_terms = "sum((-1)^k*binomial(40, k)*(2*k)!/(2*k - 40)!*x^(2*k - 40), k = 20..40)";
    assert_eq!(factor("diff((x^2 - 1)^40, x, 40)", &[]).answer(), factor(by_terms, &[]).answer());
}

#[test]
fn definitions_come_before_the_text() {
    assert_eq!(factor("Sum[x^k, {k, m, n}]", &["--define=m=2", "--define=n=m+1"]).answer(), "x^2 * (x + 1)");
    factor("n = 2; x^n", &["--define=n=3"]).assert_fails(2, "defined by --define");
    factor("x", &["--define=n=3 +"]).assert_fails(2, "in --define n=3 +");
    factor("Matrix(n, n, (i, j) -> x)", &[]).assert_fails(2, "--define");
}

#[test]
fn what_has_no_end_or_does_not_fit_is_refused() {
    let cases = [
        ("f(n) = f(n + 1); f(1)", "limit of 10000"),
        ("Matrix(10^9, 10^9, (i, j) -> x)", "limit of 100000"),
        ("sum(x^k, k = 1..10^9)", "limit of 16777216"),
        ("sum(sum(x, j = 1..10^6), k = 1..10^6)", "limit of 67108864"),
        ("[[a, b]]*[[a, b, c]]", "a 1 by 2 matrix and a 1 by 3 matrix"),
        ("identity(2) + identity(3)", "a 2 by 2 matrix and a 3 by 3 matrix"),
        ("[[a, b], [c, d]][3, 1]", "not from 1 to 2"),
        ("trace([[a, a], [b, b]]^-1)", "singular"),
        ("x*gcd(x, y)", "whole value"),
    ];
    for (text, cause) in cases {
        factor(text, &[]).assert_fails(2, cause);
    }
}

#[test]
fn nested_lists_keep_their_shape() {
    let text = "[[x^2, [y]], [], 2*x]";
    let answer = factor(text, &["--each", "--format=json"]).json();
    assert_eq!(answer["shape"], json!([[0, [1]], [], 2]));
    assert_eq!(answer["results"][1]["name"], "f[1,2,1]");
    assert_eq!(factor(text, &["--each", "--format=mathematica"]).answer().replace(' ', ""), "{{x^2,{y}},{},2*x}");
}

#[test]
fn a_gcd_lifts_only_the_common_factors() {
    let toeplitz = "det(Matrix(24, 24, (i, j) -> x[abs(i - j)]))";
    let done = factor(format!("gcd((x[1] - y)^2*{toeplitz}, 6*(x[1] - y)^3*y)"), &["--format=json"]).json();
    assert_eq!((&done["unit"], crate::shape(&done)), (&json!("1"), vec![[2, 2]]));
    assert_eq!(run(&["gcd", "builtin:vandermonde", "builtin:vandermonde", "--arg=2", "--arg=9"]).answer(), "(x1 - x2)");
    assert_eq!(run(&["gcd", "-e", "0", "-e", "2*x + 2"]).answer(), "(x + 1)");
    assert_eq!(run(&["gcd", "-e", "x", "-e", "y"]).answer(), "1");
    run(&["gcd", "-e", "1/x", "-e", "x"]).assert_fails(2, "polynomial");
}
