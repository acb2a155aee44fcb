//! Rational functions, lists and linear systems.

use std::fs;

use henselbox::{Closure, Matrix, Options};

use crate::sandbox::{HONEST, Wat};
use crate::{factor, run, run_with_input};

fn solve(matrix: &str, rhs: &str, flags: &[&str]) -> crate::Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("matrix");
    fs::write(&path, matrix).unwrap();
    run_with_input(&[&["solve", path.to_str().unwrap(), "-"], flags].concat(), rhs)
}

#[test]
fn fractions_are_in_lowest_terms_by_every_route() {
    let cases = [
        ("1/x - 1/y", "-1 * (x - y) / (x *  y)"),
        ("(x^2 - 1)/(x + 1)", "(x - 1)"),
        ("3*x^-2/4 + 0*y", "3 / (4 *  x^2)"),
        ("[[1/a, 1], [1, 1/b]]", "-1 * (a*b - 1) / (a *  b)"),
        ("1/(1 + 1/(x + 1/y))", "(x*y + 1) / ((x*y + y + 1))"),
        (
            "1/((x + y + z + 1)^3 + 1)^2/(y*z - 2) + 0*x",
            "1 / ((x + y + z + 2)^2 *  (y*z - 2) *  (x^2 + 2*x*y + 2*x*z + x + y^2 + 2*y*z + y + z^2 + z + 1)^2)",
        ),
    ];
    for (text, expected) in cases {
        for flags in [&[][..], &["--opaque"], &["--opaque", "--method=cmbbshl"]] {
            assert_eq!(factor(text, flags).answer(), expected, "{text} {flags:?}");
        }
    }
    factor("1/((x + 1)^2 - x^2 - 2*x - 1)", &[]).assert_fails(2, "identically zero");
}

#[test]
fn both_sides_of_the_unit_can_be_as_long_as_a_number_in_the_text() {
    let zeros = "0".repeat(300);
    let answer = factor(format!("1/x + x/(1{zeros}0*x^2)"), &["--format=json"]).json();
    assert_eq!(answer["unit"], format!("1{zeros}1/1{zeros}0"));
}

#[test]
fn every_format_and_command_takes_a_fraction() {
    let text = "(x - 1)/(2*y^2)";
    assert_eq!(factor(text, &["--format=python"]).answer(), "(x - 1)/(2*y**2)");
    assert_eq!(factor(text, &["--format=singular"]).answer(), "list((x - 1), 2*y^2)");
    let answer = factor(text, &["--format=json"]).json();
    assert_eq!((&answer["unit"], &answer["factors"][1]["multiplicity"]), (&"1/2".into(), &(-2).into()));
    assert_eq!(run(&["expand", "-e", "1/x + 2/(3*y + 3)"]).answer(), "(2*x + 3*y + 3)/(3*x*y + 3*x)");
    let found = run(&["inspect", "-e", text, "--at=3,2", "--format=json"]).json();
    assert_eq!(found["derivatives"], serde_json::json!(["1/8", "-1/4"]));
    run(&["inspect", "-e", text, "--at=3,0"]).assert_fails(2, "pole");
}

#[test]
fn a_box_may_decline_more_than_its_poles() {
    let declining = Closure::new(["x", "y"], |point: &[u64], p: u64| {
        let field = henselbox_kernel::Field::new(p).ok().filter(|_| !(point[0] ^ point[1]).is_multiple_of(7))?;
        let [x, y] = [0, 1].map(|index| field.residue(point[index]));
        Some(field.value(field.div(field.add(x, y), field.mul_add(x, y, field.one())).ok()?))
    });
    let answer = henselbox::factor_fraction(&declining, &Options::default()).unwrap();
    assert_eq!([answer.numerator.to_string(), answer.denominator.to_string()], ["(x + y)", "(x*y + 1)"]);
}

#[test]
fn each_entry_or_definition_is_factored() {
    for flags in [&["--each"][..], &["--each", "--opaque"]] {
        assert_eq!(
            factor("[x^2 - 1, 0, 2/(x + 1)]", flags).answer(),
            "f[1] = (x - 1)*(x + 1) f[2] = 0 f[3] = 2/((x + 1))"
        );
        assert_eq!(factor("p = x^2 - y^2\nq = p/(x - y)", flags).answer(), "p = (x - y)*(x + y) q = (x + y)");
        assert_eq!(factor("M = [[x, 0], [1/2, y]]", flags).answer(), "M[1,1] = x M[1,2] = 0 M[2,1] = 1/2 M[2,2] = y");
    }
    assert_eq!(factor("g = x^2", &["--each", "--format=json"]).json()["results"][0]["name"], "g");
}

#[test]
fn outputs_share_their_probes() {
    let entry = |k: usize| format!("((x + {k}*y + z + 1)^4 + {k})/((x + y + z)^3 - 5)");
    let probes = |count| {
        let entries: Vec<_> = (1..=count).map(entry).collect();
        let answer =
            factor(format!("[{}]", entries.join(",")), &["--each", "--opaque", "--format=json", "--seed=1"]).json();
        answer["stats"]["probes"].as_u64().unwrap()
    };
    assert!(probes(60) < 3 * probes(1));
}

#[test]
fn a_plugin_of_abi_2_needs_no_flag() {
    let extra = r#"(func (export "hb_outputs") (result i32) (i32.const 2))"#;
    let both = "(i64.store offset=8 (local.get $out) (i64.load (local.get $at))) (local.set $at";
    let text = Wat { abi: "(i32.const 2)", extra, ..HONEST }.text().replace("(local.set $at", both);
    let text = text.replace("(local.get $out) (i32.const 8)", "(local.get $out) (i32.const 16)");
    assert_eq!(factor(&text, &[]).answer(), "f1 = x1*x2 f2 = x1");
    assert_eq!(factor(&text, &["--vars=a,b", "--format=maple"]).answer(), "[a*b,  a]");
    assert!(run_with_input(&["plugin", "check", "-"], &text).answer().contains("outputs: 2   f1: x1 1/0, x2 1/0"));
    run_with_input(&["expand", "-"], &text).assert_fails(2, "2 outputs");
    factor(text.replace("(result i32) (i32.const 2))\n", "(result i32) (i32.const 0))\n"), &[])
        .assert_fails(2, "not a valid");
}

#[test]
fn systems_take_several_sides_and_some_unknowns() {
    let matrix = "[[a, 1/b], [0, b]]";
    assert_eq!(solve(matrix, "[[1, 0], [0, b]]", &[]).answer(), "1/(a) 0  -1/(a*b) 1");
    assert_eq!(solve(matrix, "[[1, 0], [0, b]]", &["--only=2", "--format=maple"]).answer(), "[[0],  [1]]");
    assert!(solve(matrix, "[1, 1]", &["--format=json"]).json()["stats"]["probes"].is_u64());
    solve(matrix, "[1, 1]", &["--only=3"]).assert_fails(2, "unknowns");
    assert_eq!(solve("[[a, b], [a^2, a*b]]", "[1, a]", &[]).answer(), "x[1] = -b*x[2]/(a) + 1/(a)");
    assert_eq!(solve("[[a, b, 1]]", "[1]", &["--free=1,x[2]"]).answer(), "x[3] = -a*x[1] - b*x[2] + 1");
    assert_eq!(solve("[[a, 1], [0, b], [a, 1]]", "[1, b^2, 1]", &["--only=2"]).answer(), "x[2] = b");
    solve("[[a, b, 1]]", "[[1, 2]]", &[]).assert_fails(2, "only one right-hand side");
    solve("[[x[1], 1]]", "[1]", &[]).assert_fails(2, "x[1] is a variable");
}

#[test]
fn a_system_resumes_from_one_file_or_from_one_for_each_determinant() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let matrix = "[[a, b, 1], [b, c, a], [1, a, b*c]]";
    let expected = solve(matrix, "[1, 0, c]", &[]).answer();
    for _ in 0..2 {
        assert_eq!(solve(matrix, "[1, 0, c]", &["--checkpoint", &path("one")]).answer(), expected);
    }
    solve(matrix, "[1, 1, c]", &["--checkpoint", &path("one")]).assert_fails(2, "another box");
    factor(matrix, &["--checkpoint", &path("old.0")]).answer();
    assert_eq!(solve(matrix, "[1, 0, c]", &["--checkpoint", &path("old")]).answer(), expected);
    assert!(folder.path().join("old.3").exists());
}

#[test]
fn a_denominator_survives_a_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let formula = Matrix::parse(b"(x + y*z + 2)^2/((x + y + z + 1)^5 + y)", None).unwrap().determinant().unwrap();
    let mut options = Options::default();
    options.opaque = true;
    options.checkpoint = Some(folder.path().join("job"));
    let [first, second] = [(); 2].map(|()| henselbox::factor_fraction(&formula, &options).unwrap());
    assert_eq!(first.denominator.factors, second.denominator.factors);
    assert!(2 * second.numerator.stats.probes < first.numerator.stats.probes);
}

#[test]
fn a_pole_has_no_value_even_where_the_numerator_vanishes() {
    let inspect = |text, point| crate::run(&["inspect", "-e", text, "--at", point]);
    for (text, point) in [("(x - y)/(x + y)", "0,0"), ("y*z/(x + y)", "0,0,1"), ("x/(2*y - 1)", "3,1/2")] {
        inspect(text, point).assert_fails(2, "pole");
    }
    assert!(inspect("(x^2 - y^2)/(x - y)", "2,2").answer().ends_with("value: 4 derivatives: x 1, y 1"));
}

#[test]
fn a_name_is_not_defined_in_one_half_of_a_system() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rhs").display().to_string();
    let solve = |matrix: &str, rhs: &str| {
        std::fs::write(&path, rhs).unwrap();
        crate::run_with_input(&["solve", "-", &path], matrix)
    };
    solve("k = a + 1; [[k, 0], [0, 1]]", "[k, 1]").assert_fails(2, "k is defined in the matrix");
    solve("[[k, 0], [0, 1]]", "k = 2; [k, 1]").assert_fails(2, "k is defined in the right-hand side");
    assert_eq!(solve("k = a + 1; [[k, 0], [0, b]]", "k = a + 1; b = [k, 1]").answer(), "1 1/(b)");
}
