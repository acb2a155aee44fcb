//! `inspect`, `expand` and `solve`, and the library's boxes.

use henselbox::{Combined, Error, Formula, Options};
use serde_json::json;

use crate::{run, run_with_input};

#[test]
fn inspect_finds_the_shape_and_a_gradient() {
    let found = run(&["inspect", "-e", "y*(x^2 + z)^2*(z - 1)/2", "--at", "z=3,x=1/2,y=-4", "--format=json"]).json();
    let factor = |total, degrees: [u32; 3], multiplicity| json!({"total_degree": total, "degrees": degrees, "multiplicity": multiplicity});
    let expected = json!({
        "variables": ["x", "y", "z"], "zero": false, "degrees": [4, 1, 3], "total_degree": 6, "homogeneous": false,
        "factors": [factor(1, [0, 1, 0], 1), factor(1, [0, 0, 1], 1), factor(2, [2, 0, 1], 2)],
        "value": "-169/4", "derivatives": ["-26", "169/16", "-377/8"],
    });
    assert_eq!(found, expected);
    assert_eq!(run(&["inspect", "-e", "x - x", "--at=2"]).answer(), "zero: yes factors: 0 value: 0 derivatives: x 0");
    assert!(run(&["inspect", "builtin:toeplitz", "--arg=24"]).answer().contains("homogeneous: yes factors: 2"));
    run(&["inspect", "-e", "x*y", "--at=1"]).assert_fails(2, "x, y");
}

#[test]
fn expand_gives_the_terms() {
    for (text, expected) in
        [("(z - y)*(z + y)", "-y^2 + z^2"), ("[[x, 1/2], [1, 2]]", "1/2*(4*x - 1)"), ("x - x", "0"), ("6", "6")]
    {
        assert_eq!(run(&["expand", "-e", text]).answer(), expected);
    }
    assert_eq!(run(&["expand", "builtin:toeplitz", "--arg=10", "--count"]).answer(), "23797");
    assert_eq!(run(&["expand", "-e", "x/3", "--format=json"]).json()["denominator"], "3");
}

#[test]
fn solve_cancels_common_factors() {
    let matrix = tempfile::NamedTempFile::new().unwrap();
    let solve = |text, rhs, format| {
        std::fs::write(&matrix, text).unwrap();
        run_with_input(&["solve", matrix.path().to_str().unwrap(), "-", "--format", format], rhs)
    };
    assert_eq!(solve("2a,2b\n2b,2a", "c\nc", "text").answer(), "c/(2*(a + b)) c/(2*(a + b))");
    assert_eq!(solve("[[a, 0], [0, -2]]", "[0, 1]", "python").answer(), "[Rational(0, 1),  Rational(-1, 2)]");
    assert_eq!(solve("a", "a^2 - a", "json").json()["solution"][0]["numerator"]["factors"][0]["polynomial"], "a - 1");
    solve("a,b\n2a,2b", "1,1", "text").assert_fails(2, "equation 2 contradicts equation 1");
    solve("a,b\nb,a", "1,1,1", "text").assert_fails(2, "1 by 3");
}

#[test]
fn boxes_multiply_and_divide() {
    let [a, b] = ["x^2 - y^2", "y*z + x*z"].map(|text| text.parse::<Formula>().unwrap());
    let factor = |source: Combined| henselbox::factor(&source, &Options::default()).map(|answer| answer.to_string());
    assert_eq!(factor(Combined::product(&a, &b)).unwrap(), "z *\n(x - y) *\n(x + y)^2");
    assert!(
        matches!(factor(Combined::quotient(&a, &b)), Err(Error::BlackBox(message)) if message.contains("rational function"))
    );
}

#[test]
fn each_factor_box_is_one_irreducible_factor() {
    let (formula, options) =
        ("(x*y + 2*z^2 + 1)^2*(y - z)*(3*x^3 + y)".parse::<Formula>().unwrap(), Options::default());
    let expected = henselbox::factor(&formula, &options).unwrap().factors;
    let boxes = henselbox::factor_boxes(&formula, &options).unwrap();
    assert_eq!(boxes.len(), expected.len());
    for (factor_box, factor) in boxes.iter().zip(expected) {
        let found = henselbox::factor(factor_box, &options).unwrap().factors;
        assert_eq!(
            (found.len(), &found[0].polynomial, factor_box.multiplicity),
            (1, &factor.polynomial, factor.multiplicity)
        );
    }
}
