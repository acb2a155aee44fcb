//! Resultants, discriminants, characteristic polynomials, derivatives, and Dixon's method.

use crate::{factor, run};

#[test]
fn each_system_spells_the_operations_its_own_way() {
    let spellings = [
        (
            "(a - b^2)",
            &[
                "resultant(x^2 + a - 2*b^2, x - b, x)",
                "Resultant[x - b, x^2 + a - 2 b^2, x]",
                "(x - b).resultant(x^2 + a - 2*b^2, x)",
            ][..],
        ),
        (
            "-1 * (4*a*c - b^2)",
            &["discrim(a*x^2 + b*x + c, x)", "poldisc(a*x^2 + b*x + c, x)", "Discriminant[a x^2 + b x + c, x]"],
        ),
        (
            "-1 * (a - x) * (b + x)",
            &["charpoly([[a, 1], [0, -b]], x)", "Matrix([[a, 1], [0, -b]]).charpoly(x).as_expr()"],
        ),
        (
            "6 * x * y",
            &["diff(x^3*y, x, 2)", "D[x^3 y, {x, 2}]", "diff(x, 3*x^2*y)", "deriv(3*x*y^2, y)", "f = 3*x^2*y; D[f, x]"],
        ),
    ];
    for (expected, texts) in spellings {
        for text in texts {
            assert_eq!(factor(text, &[]).answer(), expected, "{text}");
        }
    }
}

#[test]
fn values_at_the_edges() {
    let cases = [
        ("resultant(x - a, x^3 - b, x) + resultant(x^3 - b, x - a, x)", "0"),
        ("resultant(a, b, x)", "1"),
        ("resultant(0, x + a, x)", "0"),
        ("resultant((x + 1)^2 - x^2 + a, x^2/3, x)", "1/3 * (a + 1)^2"),
        ("x*resultant(x - a, x/b - 1, x)", "x * (a - b) / (b)"),
        ("discriminant(a*x + b, x)", "1"),
        ("discriminant(c*(x - a)*(x - b), x)", "c^2 * (a - b)^2"),
        ("discriminant((x - a)^2*(x + 1), x)", "0"),
        ("discriminant(x^3 - 2)", "-108"),
        ("discriminant(charpoly([[a, b], [b, a]], x), x)", "4 * b^2"),
        ("diff(det([[1/x, 1], [a, x^2]]), x) + diff(1/(x + a), x)", "(a + x - 1) * (a + x + 1) / ((a + x)^2)"),
        ("diff(resultant(y^2 - x, y - 1/x, y), x)", "-1 * (x^3 + 2) / (x^3)"),
    ];
    for (text, expected) in cases {
        for flags in [&[][..], &["--opaque", "--method=cmbbshl"]] {
            assert_eq!(factor(text, flags).answer(), expected, "{text}");
        }
    }
    assert_eq!(factor("resultant(x - a, x^2, x)", &["--format=json"]).json()["variables"], serde_json::json!(["a"]));
}

#[test]
fn doubtful_calls_are_refused() {
    let cases = [
        ("resultant(x + a, x + b)", "name the variable"),
        ("resultant(1/x + a, x + b, x)", "divides by its variable"),
        ("discriminant(x^2 + a, 2)", "a variable must stand here"),
        ("charpoly([[1, 2]], x)", "1 by 2"),
        ("resultant((x + a + b)^5000 + 1, x^2 + b, x)", "limits"),
    ];
    for (text, cause) in cases {
        factor(text, &[]).assert_fails(2, cause);
    }
}

#[test]
fn a_resultant_of_products_is_never_taken_whole() {
    let product = |name: &str| (1..=30).map(|k| format!("(x - {name}{k})")).collect::<Vec<_>>().join("*");
    let answer = factor(format!("resultant({}, {}, x)", product("a"), product("b")), &["--format=json"]).json();
    assert_eq!(crate::shape(&answer), [[2, 1]; 900]);
}

fn eliminate(system: &str, unknowns: &str, flags: &[&str]) -> crate::Run {
    run(&[&["eliminate", "-e", system, "--unknowns", unknowns], flags].concat())
}

#[test]
fn a_system_is_a_list_or_definitions_or_lines() {
    for system in [
        "[x + y = a, x - y == b, x*y - c]",
        "f := x + y - a; g := x - y - b; h := x*y - c",
        "x + y = a\n-y + x = b\nx*y = c",
        "a = x + y; b = x - y; c = x*y",
        "k = a - y\nx = k\nx - y = b\nc = x*y",
        "x + y - a\nx - y - b\nx*y - c",
    ] {
        assert_eq!(eliminate(system, "x,y", &[]).answer(), "(a^2 - b^2 - 4*c)");
    }
    assert_eq!(eliminate("[x/a - 1, x^2 - b]", "x", &["--vars=b,a"]).answer(), "(b - a^2)");
}

#[test]
fn a_system_that_does_not_fit_is_told_why() {
    eliminate("[x + a, x + b]", "x,y", &[]).assert_fails(2, "y is in no equation");
    eliminate("[det([[x, 1], [a, x]]), x + b]", "x", &[]).assert_fails(2, "determinant");
    eliminate("[x + a, x + b]", "x", &["--nonzero=c"]).assert_fails(2, "c is in what must not be zero");
    eliminate("[x + a, x + b]", "x", &["--nonzero=x +"]).assert_fails(2, "in --nonzero");
    eliminate("[x + a, x + y]", "x,y", &["--complete"]).assert_fails(2, "1 too few");
    eliminate("[x + a, 2*x + 2*a]", "x", &["--complete"]).assert_fails(2, "dependent");
    eliminate("[(x + a)*(x + b), (x + a)*(x + c)]", "x", &["--complete"]).assert_fails(2, "precondition");
    eliminate("[x*(x - a), x*(x - b)]", "x", &["--complete"]).assert_fails(2, "--nonzero x");
    let large = "[(x + y + z + a)^9, (x - y + z + b)^9, (x + y - z + c)^9, (x + 2*y + z + d)^9]";
    eliminate(large, "x,y,z", &["--max-memory=200", "--complete"]).assert_fails(3, "Dixon matrix");
    run(&["eliminate", "-e", "solve([x - a], [x])"]).assert_fails(2, "henselbox solve");
}

#[test]
fn the_factors_are_exactly_those_with_a_root() {
    let cases = [
        ("[a*x - 1, a*x^2 - b]", "x", "", "(a*b - 1)"),
        ("[a*x - 1, b*x - 1, c*x - 1]", "x", "", "1"),
        ("[x + a, x + y]", "x,y", "", "0"),
        ("[(x + a)*(x + b), (x + a)*(x + c)]", "x", "", "0"),
        ("[(x + a)*(x + b), (x + a)*(x + c)]", "x", "x + a", "(b - c)"),
        ("[x*(x - a), x*(x - b)]", "x", "x", "(a - b)"),
        ("[u = 1/(s + 1), v = s/(s + 1)]", "s", "", "(u + v - 1)"),
        ("[(x - a)/(x - b), (a - b)*(a - c)*x]", "x", "", "a * (a - c)"),
        ("[x/a - 1, a*(x - b)]", "x", "", "(a - b)"),
        ("[a*(x - 1), b*(x - 2), (a^2 + b^2)*y + x - 1, y*(a^2 + b^2)]", "x,y", "", "b"),
        ("[(a^2 + b^2)*x, x*y - 1]", "x,y", "", "(a^2 + b^2)"),
        ("[x*(x - a), x*(x - b)]", "x", "", "0"),
        ("[x*y - a*x, y^2 - b*x, x - y]", "x,y", "", "0 * (a - b)"),
        ("[x^2 - 2, x^2 - 3]", "x", "", "1"),
        ("[x^2 - 2, x^4 - 4]", "x", "", "0"),
    ];
    for (system, unknowns, nonzero, expected) in cases {
        let flags = if nonzero.is_empty() { vec![] } else { vec!["--nonzero", nonzero] };
        assert_eq!(eliminate(system, unknowns, &flags).answer(), expected, "{system}");
    }
    assert!(eliminate("[x, x*y - b, x^2*y^2 - a]", "x,y", &[]).err.contains("roots may still exist on a smaller set"));
}

#[test]
fn a_complete_answer_also_covers_special_roots() {
    let system = "[a*x - b, c*x - d]";
    assert_eq!(eliminate(system, "x", &["--complete"]).answer(), "(a*d - b*c)");
    let special = "[a*x*y - b, x, a*y - 1]";
    assert_eq!(eliminate(special, "x,y", &[]).answer(), "b");
    assert_eq!(eliminate("[a*x - 1, a*x^2 - b]", "x", &["--complete"]).answer(), "a * (a*b - 1)");
}

#[test]
fn the_calls_that_people_write_name_their_unknowns() {
    let calls = [
        "eliminate([x + y = a, x - y = b, x*y = c], [x, y])",
        "Eliminate[{x + y == a, x - y == b, x y == c}, {x, y}]",
        "eliminate({x + y = a, x - y = b, x*y = c}, {x, y}):",
        "(%i1) eliminate([x + y = a, x - y = b, x*y = c], [x, y]);",
        "ring r = 0, (x,y,a,b,c), dp;\nideal I = x + y - a, x - y - b, xy - c;\neliminate(I, xy);",
        "R.<x,y,a,b,c> = QQ[]\nI = R.ideal(x + y - a, x - y - b, x*y - c)\nI.elimination_ideal([x, y])",
        "R.<x,y,a,b,c> = QQ[]\nideal([x + y - a, x - y - b, x*y - c]).elimination_ideal([x, y])",
        "R = QQ[x,y,a,b,c]\nI = ideal(x + y - a, x - y - b, x*y - c)\neliminate({x, y}, I)",
        "R = QQ[x,y,a,b,c]\neliminate(ideal(x + y - a, x - y - b, x*y - c), {x, y})",
    ];
    for text in calls {
        assert_eq!(run(&["eliminate", "-e", text]).answer(), "(a^2 - b^2 - 4*c)", "{text}");
    }
}

#[test]
fn a_constant_result_is_a_number_like_any_other() {
    let cases = [
        ("resultant(2, x^2 + 1, x) + 1", "5"),
        ("1 - diff(2*x + 3*x, x)", "-4"),
        ("2*discriminant(3*x^2 + x, x)^2 + resultant(x^2, 3, x)*resultant(2, x^3, x)", "74"),
        ("y^(diff(2*x + x, x))", "y^3"),
        ("diff(det([[x, (1/x)^0], [1, x]]), x)", "2 * x"),
        ("p = a + x^0; resultant(x*p - 1, x - 2, x)", "-1 * (2*a + 1)"),
    ];
    for (text, expected) in cases {
        assert_eq!(factor(text, &[]).answer(), expected, "{text}");
    }
    assert_eq!(eliminate("f = a + x^0; [x*f - 1, x - 2]", "x", &[]).answer(), "(2*a + 1)");
}

#[test]
fn a_function_of_the_variable_is_no_constant() {
    factor("D[x f[x], x]", &[]).assert_fails(2, "f[x]");
    for text in ["diff(x*sin(x), x)", "p = x*sin(2x); discriminant(p^2 + x, x)", "charpoly([[cos(x)]], x)"] {
        factor(text, &["--atoms"]).assert_fails(2, "is a function of x");
    }
    eliminate("[x - sin(x), x - a]", "x", &["--atoms"]).assert_fails(2, "sin(x) is a function of x");
    assert_eq!(factor("diff(x^2*sin(x1), x)", &["--atoms"]).answer(), "2 * sin(x1) * x");
    assert_eq!(factor("resultant(x*x1 - 1, x1 + y, x1)", &["--vars=x,y"]).answer(), "(x*y + 1)");
}

#[test]
fn a_definition_that_nothing_uses_is_an_equation() {
    assert_eq!(eliminate("x = t^2 + 1\ny = t^3 + 2", "t", &[]).answer(), "(x^3 - 3*x^2 + 3*x - y^2 + 4*y - 5)");
    assert_eq!(eliminate("[x*x1 - 1, x1 + y]", "x1", &["--vars=x,y"]).answer(), "(x*y + 1)");
}

#[test]
fn an_undecided_factor_is_marked_and_has_a_note() {
    let system = henselbox::Reader::default().equations(b"[(x - a)*(x - b), x]").unwrap();
    let mut answer = henselbox::eliminate(&system, &["x"], &Default::default()).unwrap();
    assert_eq!(answer.note(), None);
    // Only a system beyond the limit on work leaves one undecided.
    answer.unconfirmed.push(1);
    assert!(answer.note().unwrap().starts_with("1 of the 2 factors could not be decided"));
    let printer = henselbox::Printer::new(&answer.conditions.variables, henselbox::Format::Json);
    let mut written = Vec::new();
    printer.write_elimination(&answer, &mut written).unwrap();
    let factors = &serde_json::from_slice::<serde_json::Value>(&written).unwrap()["factors"];
    assert_eq!([factors[0].get("confirmed"), factors[1].get("confirmed")], [None, Some(&false.into())]);
}
