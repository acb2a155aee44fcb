//! Linear equations in named unknowns.

use std::fs;
use std::io::Write;
use std::sync::Arc;

use henselbox::{Error, Options, Reader};

use crate::{Run, run, run_with_input};

fn solve(text: &str, flags: &[&str]) -> Run {
    run_with_input(&[&["solve", "-"], flags].concat(), text)
}

const REDUNDANT: &str = "[x + a*y + z = 1, 2*x + 2*a*y + 2*z = 2, y - b*z = 0]";

#[test]
fn an_unknown_is_solved_in_terms_of_later_ones() {
    assert_eq!(solve(REDUNDANT, &["--unknowns=x,y,z"]).answer(), "x = -(a*b + 1)*z + 1 y = b*z");
    assert_eq!(solve(REDUNDANT, &["--unknowns=x,y,z", "--free=y"]).answer(), "x = -(a*b + 1)*y/(b) + 1 z = y/(b)");
    assert_eq!(solve(REDUNDANT, &["--unknowns=z,y,x", "--only=y"]).answer(), "y = -b*x/((a*b + 1)) + b/((a*b + 1))");
    assert_eq!(solve("[x + y, x - y, 0]", &["--unknowns=x,y"]).answer(), "x = 0 y = 0");
    assert_eq!(solve("[x - 1/2, y = 3]", &["--unknowns=x,y"]).answer(), "x = 1/2 y = 3");
    assert_eq!(solve("[x - x]", &["--unknowns=x,y", "--format=json"]).json()["free"], serde_json::json!(["x", "y"]));
    assert_eq!(solve("G[1,0] = d*G[2,0] + w", &["--unknowns=G,w"]).answer(), "G[2,0] = G[1,0]/(d) - w/(d)");
}

#[test]
fn rules_are_written_in_every_format_and_paste_back() {
    let written = |format| solve("[2*x + a*z = 1, y*(a + 1) = 3*z]", &["--unknowns=x,y,z", "--format", format]);
    assert_eq!(written("maple").answer(), "[x = -1/2*a*z + 1/2,  y = 3*z/((a + 1))]");
    assert_eq!(written("mathematica").answer(), "{x -> -1/2*a*z + 1/2,  y -> 3*z/((a + 1))}");
    assert_eq!(written("python").answer(), "{x: -Rational(1, 2)*a*z + Rational(1, 2),  y: 3*z/((a + 1))}");
    assert_eq!(
        written("singular").answer(),
        "list(list(x, list(-1*a*z, 2), list(1, 2)),  list(y, list(3*z, (a + 1))))"
    );
    let answer = written("json").json();
    let constant = &answer["rules"][0]["terms"][1];
    assert!(answer["free"][0] == "z" && constant["free"].is_null() && constant["unit"] == "1/2");
    for format in ["text", "maple"] {
        assert_eq!(solve(&written(format).out, &["--unknowns=x,y,z"]).answer(), written("text").answer());
    }
}

#[test]
fn a_call_names_its_unknowns() {
    let calls = [
        "p = a*x + y - 1\nsolve([p, x = y], [x, y])",
        "sol := solve({a*x + y = 1, x - y}, {x, y});",
        "Solve[{a x + y == 1, x == y}, {x, y}]",
        "Solve[a x + y == 1 && x == y, {x, y}]",
        "from sympy import *\na, x, y = symbols('a x y')\nsolve([Eq(a*x + y, 1), x - y], x, y, dict=True)",
        "from sympy import *\na, x, y = symbols('a x y')\nlinsolve([a*x + y - 1, x - y], (x, y))",
        "sage: var('a x y')\nsage: solve([a*x + y == 1, x == y], x, y)",
        "(%i1) linsolve([a*x + y = 1, x = y], [x, y]);",
        "syms a x y\nsolve([a*x + y == 1, x == y], [x, y])",
    ];
    for text in calls {
        assert_eq!(solve(text, &[]).answer(), "x = 1/((a + 1)) y = 1/((a + 1))", "{text}");
    }
}

#[test]
fn what_is_no_linear_system_is_refused_with_its_line() {
    let refusals = [
        ("x + y = a\n\nx - y = 0\nx + y = b", "line 4: equation 3 contradicts equation 1"),
        ("[x + y = a,\n a = b]", "line 2: equation 2 has no unknown"),
        ("[x - 1,\n y - 1,\n x*y]", "line 3: equation 3 is not linear"),
        ("f = 1/x\n[x - 1,\n y - f]", "line 3: equation 2 is not linear"),
        ("[(x + 1)^2, y]", "not linear"),
        ("[det([[x, 1], [1, y]])]", "not linear"),
        ("solve([x - a], [a])", "other unknowns"),
        ("Solve[x == y, {x, y}, Integers]", "domain"),
        ("solve([[a, 1], [1, a]], [x, y])", "matrix"),
        ("[x - f[x], y]", "function of"),
        ("x*(2)\ny*(a)", "--from kira"),
    ];
    for (text, cause) in refusals {
        solve(text, &["--unknowns=x,y"]).assert_fails(2, cause);
    }
    solve("[x - a]", &[]).assert_fails(2, "--unknowns");
    solve("[x - a]", &["--unknowns=x", "--only=a"]).assert_fails(2, "a is wanted");
    solve("[x - a]", &["--unknowns=x", "--free=a"]).assert_fails(2, "a is to be free");
    solve("[x - a]", &["--unknowns=x,x"]).assert_fails(2, "twice");
}

#[test]
fn kiras_format_is_read_line_by_line() {
    let kira = |text| solve(text, &["--from=kira"]);
    assert_eq!(
        kira("T[2]*(-2)\r\nT[ 1 ]*(d)\r\nT[01]*(-2)\r\n\r\nT[3]*4\r\nT[2]*(1/d)").answer(),
        "T[3] = -(d - 2)*T[1]/(8*d) T[2] = 1/2*(d - 2)*T[1]"
    );
    assert_eq!(kira("9*(t)\n16*(1)\n").answer(), "v16 = -t*v9");
    kira("T[1]*(1)\n\nT[2]*(d)\nT[1]*(d +* 2)").assert_fails(2, "line 4");
    kira("T[1]*(1) + T[2]*(d)").assert_fails(2, "one pair of parentheses");
    kira("T[1]*(1)\nT[2]").assert_fails(2, "line 2");
    kira("T[1]*(T[2])").assert_fails(2, "not linear");
    kira("T[1]*([1, 2])").assert_fails(2, "list");
    kira("\n").assert_fails(2, "no equation");
    crate::factor("T[1]*(2)", &["--from=kira"]).assert_fails(2, "solve");
}

/// The integration-by-parts identities of a one-loop triangle with unit masses, up to so many dots.
fn triangle(dots: i32) -> Vec<String> {
    let invariants = [["0", "s", "t"], ["s", "0", "3"], ["t", "3", "0"]];
    let seeds = (0..=dots + 1).flat_map(|a| (0..=dots + 1).flat_map(move |b| (0..=dots + 1).map(move |c| [a, b, c])));
    let mut equations = Vec::new();
    for seed in seeds.filter(|seed| seed.iter().map(|&a| (a - 1).max(0)).sum::<i32>() <= dots && *seed != [0; 3]) {
        for j in 0..3 {
            let mut terms = vec![(seed, format!("d-{}", seed.iter().sum::<i32>()))];
            for i in (0..3).filter(|&i| seed[i] != 0) {
                let mut indices = seed;
                indices[i] += 1;
                terms.push((indices, format!("{}*({}-2)", seed[i], invariants[i][j])));
                indices[j] -= 1;
                terms.push((indices, format!("-{}", seed[i])));
            }
            equations.push(terms.iter().map(|([a, b, c], factor)| format!("T[{a},{b},{c}]*({factor})\n")).collect());
        }
    }
    equations
}

#[test]
fn a_folder_of_gzipped_files_gives_what_lifting_each_output_does() {
    let folder = tempfile::tempdir().unwrap();
    let equations = triangle(2);
    let (first, second) = equations.split_at(40);
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(first.join("\n").as_bytes()).unwrap();
    fs::write(folder.path().join("1.kira.gz"), packer.finish().unwrap()).unwrap();
    fs::write(folder.path().join("2.kira"), second.join("\n")).unwrap();
    fs::write(folder.path().join("wanted"), "{T[2, 1, 1],\n T[2,2,1]\n T[3,1,0]}").unwrap();
    let (path, only) = (folder.path().to_str().unwrap(), format!("--only=@{}/wanted", folder.path().display()));
    let [mut together, mut in_turn] =
        ["--seed=1", "--order=t"].map(|flag| run(&["solve", path, &only, flag, "--format=json"]).json());
    let methods = [&mut together, &mut in_turn].map(|answer| answer["stats"].take()["methods"].to_string());
    assert!(methods[0].contains("joint") && !methods[1].contains("joint"));
    assert!(together == in_turn && together["rules"].as_array().unwrap().len() == 3);
    fs::write(folder.path().join("3.kira"), "T[1,1,1]*(1)\nT[1,1,1]").unwrap();
    run(&["solve", path]).assert_fails(2, "3.kira, line 2");
}

#[test]
fn a_cancelled_system_resumes_with_its_probes() {
    let folder = tempfile::tempdir().unwrap();
    let mut reader = Reader::default();
    reader.dialect = Some("kira".into());
    let equations = reader.system(triangle(3).join("\n").as_bytes(), &[]).unwrap();
    let only = ["T[3,2,1]".to_owned(), "T[2,2,2]".to_owned()];
    let solve = |options: &Options| henselbox::solve_equations(&equations, Some(&only), &[], options);
    let options = || {
        let mut options = Options::default();
        (options.seed, options.threads, options.checkpoint) = (Some(1), Some(2), Some(folder.path().join("job")));
        options
    };
    let whole = solve(&Options::default()).unwrap();
    let mut cancelled = options();
    let (cancel, stop) = (cancelled.cancel.clone(), whole.stats.probes / 2);
    cancelled.probe_delay = std::time::Duration::from_millis(2);
    cancelled.progress = Some(Arc::new(move |progress| {
        if progress.probes > stop {
            cancel.cancel();
        }
    }));
    assert_eq!(solve(&cancelled).err(), Some(Error::Interrupted));
    let resumed = solve(&options()).unwrap();
    assert_eq!(resumed.to_string(), whole.to_string());
    assert!(resumed.stats.probes < whole.stats.probes - stop / 2, "{} of {}", resumed.stats.probes, whole.stats.probes);
}

#[test]
fn outputs_that_are_large_products_are_lifted() {
    let list = "[product(a + b + c + d + e + k*f + i, k = 1..14) for i in 1..8]";
    let answer = crate::factor(list, &["--each", "--opaque", "--format=json"]).json();
    assert_eq!(crate::shape(&answer["results"][7]), [[7, 1]; 14]);
    assert!(!answer["stats"]["methods"].to_string().contains("joint"));
}

#[test]
fn outputs_side_by_side_may_have_long_coefficients_and_be_declined() {
    let list = "[(10^(9*i)*x^i + y/7^i - 1)*(x - 3)^i/(x*y + mod(i, 3))^2 for i in 0..11]";
    let expected = crate::factor(list, &["--each"]).answer();
    assert_eq!(crate::factor(list, &["--each", "--opaque"]).answer(), expected);

    struct Declining(henselbox::List);
    impl henselbox::BlackBox for Declining {
        fn variables(&self) -> &[String] {
            self.0.variables()
        }
        fn outputs(&self) -> &[String] {
            self.0.outputs()
        }
        fn evaluator(&self) -> Result<Box<dyn henselbox::Evaluator + '_>, Error> {
            Ok(Box::new(self))
        }
    }
    impl henselbox::Evaluator for &Declining {
        fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
            henselbox::BlackBox::evaluator(&self.0)?.evaluate(prime, points, values)?;
            values.iter_mut().filter(|value| **value % 23 == 1).for_each(|value| *value = henselbox::DECLINED);
            Ok(())
        }
    }
    let list = Reader::default().list(list.as_bytes()).unwrap();
    let factors = |source: &dyn henselbox::BlackBox| {
        let answers = henselbox::factor_each(source, &Options::default()).unwrap();
        answers.iter().map(|answer| format!("{}/{}", answer.numerator, answer.denominator)).collect::<Vec<_>>()
    };
    assert_eq!(factors(&list), factors(&Declining(list)));
}
