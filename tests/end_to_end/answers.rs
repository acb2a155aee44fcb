//! Answers, their formats, and the options and limits of `factor`.

use std::io::Read;

use serde_json::json;

use crate::{command, factor, run, shape};

#[test]
fn the_bundled_plugins_equal_their_matrices() {
    type Entry = fn(usize, usize) -> String;
    let families: [(&str, Entry); 3] = [
        ("toeplitz", |i, j| format!("x{}", i.abs_diff(j) + 1)),
        ("cyclic", |i, j| format!("x{}", (7 + j - i) % 7 + 1)),
        ("vandermonde", |i, j| format!("x{}^{j}", i + 1)),
    ];
    for (name, entry) in families {
        let rows: Vec<_> = (0..7).map(|i| (0..7).map(|j| entry(i, j)).collect::<Vec<_>>().join(",")).collect();
        assert_eq!(
            run(&["factor", &format!("builtin:{name}"), "--arg", "7"]).answer(),
            factor(rows.join("\n"), &[]).answer()
        );
    }
}

#[test]
fn toeplitz_12_takes_few_probes_for_each_term() {
    let answer = run(&["factor", "builtin:toeplitz", "--arg=12", "--format=json", "--seed=5"]).json();
    assert_eq!((shape(&answer), &answer["stats"]["seed"]), (vec![[5579, 1]; 2], &json!("5")));
    assert!(
        answer["stats"]["probes"].as_u64().unwrap() < 35_000
            && answer["stats"]["log2_error_bound"].as_i64().unwrap() < -100
    );
}

#[test]
fn degenerate_shapes() {
    let cases = [
        ("0", "0"),
        ("x - x", "0"),
        ("[[x, y], [2x, 2y]]", "0"),
        ("[[x, y, z], [0, 0, 1], [0, 0, x]]", "0"),
        ("-7/2", "-7/2"),
        ("0^0 + x^0", "2"),
        ("-3*x^2*y", "-3 * x^2 * y"),
        ("(y - x)^3*(x - y)*(2*x - 2*y)", "-2 * (x - y)^5"),
        ("x^4 + 4 + y - y", "(x^2 - 2*x + 2) * (x^2 + 2*x + 2)"),
        ("x^2/4 - 1/9", "1/36 * (3*x - 2) * (3*x + 2)"),
        ("x^4*y^2 - z^6", "(x^2*y - z^3) * (x^2*y + z^3)"),
        ("[[x*y + x, x*z], [1, z + 1]]", "x * (y*z + y + 1)"),
        ("(x + 1)^60*(x*y + 2)^31", "(x + 1)^60 * (x*y + 2)^31"),
    ];
    for (text, expected) in cases {
        for flags in [&[][..], &["--opaque"], &["--method=cmbbshl"]] {
            assert_eq!(factor(text, flags).answer(), expected, "{text} {flags:?}");
        }
    }
}

#[test]
fn powers_of_two_do_not_fool_reconstruction_modulo_primes_that_are_one_above_them() {
    for bits in (24..=72).step_by(2) {
        let factor_text = format!("({}*x + 1)", 1u128 << bits);
        assert_eq!(
            factor(format!("{factor_text}^2*(x + y)"), &["--opaque"]).answer(),
            format!("(x + y) * {factor_text}^2")
        );
    }
}

#[test]
fn binomials_of_high_degree() {
    let sizes =
        |text| shape(&factor(text, &["--format=json"]).json()).into_iter().map(|[terms, _]| terms).collect::<Vec<_>>();
    assert_eq!(
        [sizes("x^9973 - 1"), sizes("x^4096 + 1"), sizes("x^105 + y^105")],
        [&[2, 9973][..], &[2], &[2, 3, 5, 7, 7, 9, 17, 33]]
    );
    assert_eq!(sizes("x^2000 - y^3000").len(), 16);
}

#[test]
fn a_hundred_factors_a_hundred_variables_and_nested_content() {
    let product = |count, factor: fn(usize) -> String| (1..=count).map(factor).collect::<Vec<_>>().join("*");
    let opaque = |text: String| shape(&factor(text, &["--opaque", "--format=json"]).json());
    assert_eq!(opaque(product(100, |k| format!("(x + {k}*y + {})", k * k))), vec![[3, 1]; 100]);
    assert_eq!(opaque(product(30, |k| format!("(x{k}*x{} + 1)", k + 1))), vec![[2, 1]; 30]);
    let sum: String = (1..=100).map(|k| format!("+x{k}")).collect();
    assert_eq!(opaque(format!("({sum})^2 - 1")), vec![[101, 1]; 2]);
}

#[test]
fn the_answer_is_the_same_for_every_seed_order_and_thread_count() {
    let text = "(3*a*b + c^2 + d + 1)^2*(a + b*c*d + 10^30*d^3 + b^2 + c)*(b - d)*(c*d + 5)";
    let json = |flags: &[&str]| factor(text, &[&["--opaque", "--format=json"], flags].concat()).json();
    let [one, many] = ["--threads=1", "--threads=5"].map(|threads| json(&["--seed=3", threads]));
    assert_eq!(one["stats"]["probes"], many["stats"]["probes"]);
    for other in [many, json(&[]), json(&["--order=d,c,b,a"]), json(&["--main-var=c", "--order=a,c"])] {
        assert_eq!((&other["unit"], &other["factors"]), (&one["unit"], &one["factors"]));
    }
}

#[test]
fn a_partial_answer_says_so() {
    for flags in [&["--primitive-only", "--main-var=y"][..], &["--primitive-only", "--main-var=y", "--opaque"]] {
        assert_eq!(
            factor("6*(x + y)*(x + z)*y", flags).answer(),
            "# partial: only the factors that involve y y * (x + y)"
        );
    }
    assert_eq!(factor("x*y", &["--primitive-only", "--format=json"]).json()["main_variable"], "x");
}

#[test]
fn methods_are_named_and_say_when_they_do_not_apply() {
    for method in ["cmbbshl", "cmshl", "mtshl"] {
        let done = factor("x^2 - y^2*z^2 + x + y*z", &["--stats", "--method", method]);
        assert!(
            done.answer() == "(x + y*z) * (x - y*z + 1)" && done.err.contains(&format!("method: {method}")),
            "{done:?}"
        );
    }
    assert!(factor("x^2 + 3*x*y + 2*y^2 + 3*x + 4*y + 2", &["--stats"]).err.contains("method: mtshl"));
    factor("x^2*y + x*y^2 + x + y", &["--method=mtshl"]).assert_fails(2, "monic");
    factor("(x + y)^2 + 1", &["--method=cmshl"]).assert_fails(2, "expanded");
}

#[test]
fn limits_name_the_figure_and_the_flag() {
    factor("x^1000000000 - y", &[]).assert_fails(3, "1000000000, but --max-degree is 10000");
    factor("x^1000000000 - y", &["--opaque"]).assert_fails(3, "--max-degree 10000");
    factor("x^99999999999 - y", &[]).assert_fails(3, "exponent");
    factor("2^1000000000*x", &[]).assert_fails(3, "bits");
    factor("(x + y + 1)^900 - x*y", &["--opaque", "--max-memory=4"]).assert_fails(3, "--max-memory is 4");
    assert_eq!(factor("x^1000000000*(y + 1)^1000000", &[]).answer(), "x^1000000000 * (y + 1)^1000000");
}

#[test]
fn bad_usage() {
    run(&["factor"]).assert_fails(2, "INPUT");
    run(&["factor", "x^2-1"]).assert_fails(2, "use -e");
    run(&["factor", "builtin:hankel"]).assert_fails(2, "toeplitz, cyclic, vandermonde");
    run(&["factor", "builtin:cyclic"]).assert_fails(2, "--arg N");
    factor("x", &["--order=y"]).assert_fails(2, "names y");
    factor("x", &["--threads=0"]).assert_fails(2, "--threads");
    factor("x*y", &["--vars=x"]).assert_fails(2, "y is not in --vars");
    factor("x", &["-o", "/no/such/folder/answer"]).assert_fails(2, "cannot write");
}

#[test]
fn variables_can_be_reordered_and_a_plugins_renamed() {
    assert_eq!(factor("x - y", &["--vars=y,unused,x"]).answer(), "-1 * (y - x)");
    let renamed = |names| run(&["factor", "builtin:vandermonde", "--arg=2", "--vars", names]).answer();
    assert_eq!([renamed("a,b"), renamed("x2,x1")], ["-1 * (a - b)", "(x2 - x1)"]);
}

#[test]
fn names_are_made_valid_for_each_format() {
    let cases = [
        ("maple", "1/2*(vD - a[1]^2 + lambda*x_1)", "D is written as vD"),
        ("mathematica", "1/2*(vD - a[1]^2 + lambda*xx1)", "x_1 is written as xx1"),
        ("python", "Rational(1, 2)*(D - a_1**2 + vlambda*x_1)", "lambda is written as vlambda"),
        ("singular", "1/2*(D - a_1^2 + lambda*x_1)", "a[1] is written as a_1"),
    ];
    for (format, expected, note) in cases {
        let done = factor("(D + lambda*x_1 - a[1]^2)/2", &["--format", format]);
        assert!(done.answer() == expected && done.err.contains(note), "{done:?}");
    }
    let renamed = [
        ("python", "E1*Lambda*re*ϕ*φ", "vE1*vLambda*vre*φ*u3d5"),
        ("singular", "QQ*min*res", "vQQ*vmin*vres"),
        ("mathematica", "GCD*R1*k[-1]*π", "vGCD*R1*k[-1]*u3c0"),
        ("maple", "NULL*j[box,1]*k[if]", "vNULL*j[box,1]*k_if"),
    ];
    for (format, text, expected) in renamed {
        assert_eq!(factor(text, &["--format", format]).answer(), expected);
    }
    assert_eq!(factor("a[1] + a_1", &["--format=python"]).answer(), "(va_1 + a_1)");
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all_and_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer").display().to_string();
    assert_eq!(factor("(1 - x^2)*y^2/3", &["-o", &path]).answer(), "");
    factor("x +", &["-o", &path]).assert_fails(2, "cut short");
    assert_eq!(run(&["factor", &path]).out, std::fs::read_to_string(&path).unwrap());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command(&["expand", "-e", "(a + b + c + d + 1)^20"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_root_near_a_power_of_two_is_found_on_every_seed() {
    for (power, flags) in [(26, &[][..]), (29, &[]), (35, &["--opaque"]), (42, &["--opaque", "--method=cmbbshl"])] {
        let text = format!("(x - 2^{power})*(x - 1)*(x - 2)*(x - 3)^2 + 0");
        let expected = format!("(x - {}) * (x - 3)^2 * (x - 2) * (x - 1)", 1u64 << power);
        for seed in ["--seed=1", "--seed=2", "--seed=3"] {
            assert_eq!(factor(&text, &[flags, &[seed]].concat()).answer(), expected);
        }
        assert!(crate::run(&["inspect", "-e", &text]).answer().contains("factors: 4"));
    }
}

#[test]
fn a_degree_near_the_limit_gets_a_larger_prime() {
    for seed in ["--seed=1", "--seed=2", "--seed=3"] {
        assert_eq!(factor("x^9973 - 2", &[seed]).answer(), "(x^9973 - 2)");
    }
}
