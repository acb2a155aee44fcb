//! Text as other systems write it, and text that must be refused.

use crate::factor;

#[test]
fn polynomials() {
    let spellings = [
        "2x^2 - 2 y^2",
        "2(x - y)(x + y)",
        "0.5*4*x**2 + -2*y^(2)",
        "2·x² − 2·y²",
        "\u{feff}f := 2*x^2\r\n - 2*y^2:\r\n",
        "restart; with(LinearAlgebra):\nf := 2*x^2 - 2*y^2;",
        "ring r = 0,(x,y),dp;\npoly f = 2x2-2y2;",
        "R<x,y> := PolynomialRing(Rationals(), 2);\nf := 2*x^2 - 2*y^2;",
        "R.<x,y> = QQ[]\nf = 2*x^2 - 2*y^2",
        "-- note\nR = QQ[x,y]\nf = 2*x^2-2*y^2",
        "from sympy import *\nx, y = symbols('x y')\nf = 2*x**2 - 2*y**2",
        "* note\nSymbols x,y;\nLocal F = 2*x^2 - 2*y^2;\nPrint;\n.end",
        "f: 2*x^2-2*y^2$",
        "(%o1) 2*x^2-2*y^2",
        "\\\\ note\n%1 = 2*x^2 - 2*y^2",
        "Out[3]= 20\\\n   0*x^2/100 - 2*y^2",
        "2*x^2\t-\t2*y^2",
    ];
    for text in spellings {
        assert_eq!(factor(text, &[]).answer(), "2 * (x - y) * (x + y)", "{text}");
    }
    assert_eq!(factor("1/3x2+2e2", &["--vars=e,x"]).answer(), "1/3 * (6*e^2 + x^2)");
    assert_eq!(factor("5832A4B2", &["--vars=A,B"]).answer(), "5832 * A^4 * B^2");
    assert_eq!(factor("x10*x2*a[1, 2]*v(1)*x_(3)", &[]).answer(), "a[1,2] * v(1) * x2 * x10 * x_(3)");
    assert!(factor("I*x", &[]).err.contains("I is read as a variable"));
}

#[test]
fn matrices() {
    let spellings = [
        "x + 1,-y\n2,3",
        "sep=;\r\nx + 1;-y\r\n2;3",
        "x + 1;-y\r\n;\r\n2;3\r\n",
        "x + 1\t-y\n\n2\t3\n",
        "\"x + 1\",\"-y\"\n\"2\",\"3\"",
        "x+1,-y,\n2,  3",
        "[x + 1    -y]\n[    2     3]",
        "[x + 1, -y; 2, 3]",
        "Det[{{x + 1, -y}, {2, 3}}]",
        "matrix([x+1,-y],[2,3])$",
        "matrix(R, 2, 2, [x + 1, -y, 2, 3])",
        "M := Matrix(R, [[x + 1, -y], [2, 3]]);",
        "m[1,1]=x+1\nm[1,2]=-y\nm[2,1]=2\nm[2,2]=3",
    ];
    for text in spellings {
        let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!([factor(text, &[]).answer(), factor(utf16, &[]).answer()], ["(3*x + 2*y + 3)"; 2], "{text}");
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_cause() {
    let cases = [
        ("sin(x)", "function"),
        ("Sin[x]", "function"),
        ("x(y+1)", "write *"),
        ("x^y", "whole number"),
        ("x^-1", "negative exponent"),
        ("x^2^3", "power of a power"),
        ("1/x", "dividing by a variable"),
        ("1/(x+1)", "dividing by variables"),
        ("1/2x", "add parentheses"),
        ("x/(2-2)", "by zero"),
        ("1e5", "exponent notation"),
        ("1.5E-3*x", "exponent notation"),
        ("5832A4B2", "short form"),
        ("2 3", "operator is missing"),
        ("x+y\nx-y", "between two lines"),
        ("x^2 = y", "equation"),
        ("f := x; g := y;", "second statement"),
        ("(x + 1", "never closed"),
        ("x + 1)", "found \")\""),
        ("x (* note", "no closing"),
        ("", "no polynomial"),
        ("[[1,2],[3]]", "row 2 of 2 has 1"),
        ("[[1,2,3],[4,5,6]]", "2 by 3"),
        ("1,,2\n3,4,5\n6,7,8", "entry is empty"),
        ("Matrix(2,2,{(1,2) = x},shape = [symmetric])", "changes the entries"),
        ("ring r = 7,(x),dp; poly f = x2+1;", "characteristic"),
    ];
    for (text, cause) in cases {
        factor(text, &[]).assert_fails(2, cause);
    }
    factor(b"x\n+\xb5", &[]).assert_fails(2, "neither UTF-8 nor UTF-16, on line 2");
    factor("12\\\n34 +\n α^y", &[])
        .assert_fails(2, "line 3, column 4: an exponent must be a whole number, written out\n   α^y\n     ^");
}

#[test]
fn nesting_works_up_to_its_limit() {
    let horner = format!("{}x{}", "y+1*(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(factor(horner, &[]).answer(), "(x + 100000*y)");
    factor("(".repeat(1_000_001), &[]).assert_fails(3, "limit of 1000000");
}

#[test]
fn a_maximal_minor_is_reported() {
    let done = factor("[[0, x, 1, y], [0, 2x, 2, 2y], [0, 1, x, 0]]", &["--max-minor"]);
    assert!(
        done.answer() == "(x - 1) * (x + 1)" && done.err.contains("rank 2; the minor has rows 1,3 and columns 2,3"),
        "{done:?}"
    );
    factor("[[0, 0]]", &["--max-minor"]).assert_fails(2, "zero");
}
