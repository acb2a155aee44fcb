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
        "factor (2*x^2 - 2*y^2)",
        "factor 2x^2 - 2y^2",
        "In[1]:= Factor[2 x^2 - 2 y^2]\nOut[1]= 2 (x - y) (x + y)",
        ">>> import sympy as s\n>>> x, y = s.symbols('x y', real=True)\n>>> s.factor(2*x**2 -\n... 2*y**2)\n2*(x - y)*(x + y)",
        ">>> factor(-2*y**2 + 2*x**2)\n-2*(y - x)*(x + y)",
        "sage: R.<x,y> = PolynomialRing(QQ, order='lex')\nsage: f = 2*x^2 - 2*y^2\nsage: f.factor()\n(2) * (x - y) * (x + y)",
        "julia> using Oscar\njulia> R, (x, y) = polynomial_ring(QQ, [:x, :y])\njulia> factor(4//2*x^2 - 2*y^2)",
        "i1 : R = QQ[x,y]\no1 = R\no1 : PolynomialRing\ni2 : f = 2*x^2-2*y^2;\ni3 : factor f",
        "> Q := Rationals();\n> P<x,y> := PolynomialRing(Q, 2);\n> Factorization(2*x^2\n> - 2*y^2);",
        "(%i1) display2d:false$\n(%i2) f : 2*x^2-2*y^2$\n(%i3) factor(f);",
        ">> syms x y % two\n>> factor(2*x^2 ...\n - 2*y^2)",
        "? f = 2*x^2 - 2*y^2\n%1 = 2*x^2 - 2*y^2\n? factor(f)",
        "gap> x := Indeterminate(Rationals, \"x\");;\ngap> Factors(2*x^2 - 2*y^2);",
        "LIB \"poly.lib\";\nring r = 0,(x,y),dp;\noption(redSB);\npoly f = 2x2-2y2; // the input\nfactorize(f);\nquit;",
        "2*x^2 - 2*y^2 // Expand // Factor",
        "2*x^2 - 2*y^2 -- a difference of squares",
        "(2*x**2 - 2*y**2).expand().factor()",
        "Poly(2*x**2 - 2*y**2, x, y, domain='ZZ')",
        "p = x + y; q = p - 2*y; print(p); 2*p*q",
        "n = 2\nc = 4/n\nc*x^n - c*y^(n*1)",
        "f(x, y) := 2*x^2 - 2*y^2; factor(f(x,y));",
        "Rational(4, 2)*x**2 - Integer(2)*y**2",
        "0.2e1*x^2 - 2000E-3*y^2 + 0*^5",
        "```maple\nLinearAlgebra:-Determinant(Matrix([[2*x, y], [2*y, x]]));\n```",
        "`2*x^2 - 2*y^2`",
        "$$\\frac{4 x^{2}}{2} - 2\\,\\left[ y \\right]^2.$$",
        "2 \\left| \\begin{array}{cc} x & y \\\\[2pt] y & x \\\\ \\end{array} \\right|",
        "(* outer (* inner *) *) 2*x^2 - 2*y^2",
    ];
    for text in spellings {
        assert_eq!(factor(text, &[]).answer(), "2 * (x - y) * (x + y)", "{text}");
    }
    assert_eq!(factor("1/3x2+2e2", &["--vars=e,x"]).answer(), "1/3 * (6*e^2 + x^2)");
    assert_eq!(factor("5832A4B2", &["--vars=A,B"]).answer(), "5832 * A^4 * B^2");
    assert_eq!(factor("x10*x2*a[1, 2]*v(1)*x_(3)", &[]).answer(), "a[1,2] * v(1) * x2 * x10 * x_(3)");
}

#[test]
fn names() {
    let cases = [
        ("j[box, -3, 1]^2*k[-1]", "j[box,-3,1]^2 * k[-1]"),
        ("gamma[1]*beta*x(1)*det*sin", "beta * det * gamma[1] * sin * x(1)"),
        ("m = [[m, 1], [1, m]]", "(m - 1) * (m + 1)"),
        ("\\alpha_{1} xy - \\alpha_1 x", "alpha_{1} * x * (y - 1)"),
        ("\\[Alpha]^2", "α^2"),
        ("unused = z; f = x; f*y", "x * y"),
    ];
    for (text, expected) in cases {
        assert_eq!(factor(text, &[]).answer(), expected, "{text}");
    }
    let atoms = factor("sin(t)^2 - f[x + 1]^2*sin( t )", &["--atoms"]);
    assert!(atoms.answer() == "-1 * sin(t) * (f[x+1]^2 - sin(t))" && atoms.err.contains("no identity"), "{atoms:?}");
    factor("Mod(1, 2)*x", &["--atoms"]).assert_fails(2, "finite field");
    factor("p = x; sin(p)", &["--atoms"]).assert_fails(2, "definition of p");
}

#[test]
fn a_doubtful_reading_has_a_warning() {
    let cases = [
        ("I*x", "I is read as a variable"),
        ("ⅈ*x", "ⅈ is read as a variable"),
        ("S(1)/2*x", "S with numbers"),
        ("lucas(5)*x", "lucas with numbers"),
        ("2j*x", "imaginary unit"),
        ("f := x; g := y;", "definition of f"),
        ("x^{2} - xy", "product: xy"),
        ("matrix(R, [[x]])", "R is not declared"),
    ];
    for (text, warning) in cases {
        let done = factor(text, &[]);
        assert!(done.status == Some(0) && done.err.contains(warning), "{text}: {done:?}");
    }
}

#[test]
fn other_rings_roots_and_functions_are_refused_by_name() {
    let finite = [
        "Mod(1,2)*x^2 + 1",
        "P<x> := PolynomialRing(GF(2)); x^2+1;",
        "K := FiniteField(2); P<x> := PolynomialRing(K); x^2+1;",
        "P<x> := PolynomialRing(Integers(4)); x^2+1;",
        "R.<x> = GF(2)[]\nx^2+1",
        "R = ZZ/7[x]\nx^2+1",
        "ring r = 7,(x),dp; poly f = x2+1;",
        "ring r; poly f = x2+1;",
        "ring r = (integer,4),(x),dp; x2+1;",
        "R, x = ring('x', GF(2))\nx**2+1",
        "factor(x**2+1, modulus=2)",
        "Poly(x**2+1, x, domain='GF(2)')",
        "Factor[x^2+1, Modulus -> 2]",
        "Factor(x^2+1) mod 2;",
        "modulus: 2$ factor(x^2+1);",
        "factormod(x^2+1, 2)",
        "(x^2+1) % 2",
        "x^2 + 1 \\pmod{2}",
        "a \\cdot x--\\beta \\pmod{7}",
        "Symbols x;\nModulus 2;\nLocal F = x^2+1;",
        "matrix(GF(2), [[x, 1], [1, x]])",
    ];
    let algebraic = [
        "√2*x",
        "RootOf(_Z^2-2)*x",
        "factor(x^2+1, a^2+1)",
        "R.<x> = QQbar[]\nx^2+1",
        "R = QQ[x,a]/(a^2+1)\nx^2+1",
        "ring r = (0,a,b),(x),dp; minpoly = a2+1; x2+1;",
    ];
    let functions = [
        "sin x + 1",
        "sin^2 x",
        "sin (x)",
        "cos(0)*x",
        "Sin[x]",
        "f(x)",
        "f[x]*x",
        "Foo[x]",
        "\\sin x",
        "factorial(y)*x",
    ];
    for (texts, cause) in [(&finite[..], "finite field"), (&algebraic, "algebraic"), (&functions, "function")] {
        for text in texts {
            factor(text, &[]).assert_fails(2, cause);
        }
    }
    factor("A, B = symbols('A B', commutative=False)\nA*B - B*A", &[]).assert_fails(2, "do not commute");
    factor("R.<x> = PolynomialRing(K)\nx^2+1", &[]).assert_fails(2, "K is not known");
    factor("R = RR[x]\nx^2-2", &[]).assert_fails(2, "real or complex");
}

#[test]
fn every_output_of_every_command_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let rhs = folder.path().join("rhs").display().to_string();
    std::fs::write(&rhs, "[[1, y], [-x, 0]]").unwrap();
    let polynomial = "(x^2 - y^2)*(3*x*z + 10^30)^2*z/6";
    let (fraction, list) = ("-(x^2 - 1)/(3*y + 3)^2", "[-x, 1/(2 - y), 0, 1/3]");
    let solution = "[(x + x*y)/(x^2 - y), -(x^2 + 1)/(x^2 - y), x*y/(x^2 - y), -y/(x^2 - y)]";
    let cases: [(&[&str], _, _); 8] = [
        (&["factor", "-"], polynomial, polynomial),
        (&["factor", "-"], fraction, fraction),
        (&["factor", "-", "--primitive-only"], "y*(x + y)/(x - 1)", "(x + y)/(x - 1)"),
        (&["expand", "-"], polynomial, polynomial),
        (&["expand", "-"], fraction, fraction),
        (&["eliminate", "-", "--unknowns=t"], "[t^2 - x, t - y]", "x - y^2"),
        (&["factor", "-", "--each"], list, list),
        (&["solve", "-", &rhs], "[[x, y], [1, x]]", solution),
    ];
    for (command, input, value) in cases {
        let flags = if value.starts_with('[') { &["--each", "--format=maple"][..] } else { &[] };
        for format in ["text", "json", "maple", "mathematica", "python", "singular"] {
            let written = crate::run_with_input(&[command, &["--format", format]].concat(), input).out;
            assert_eq!(factor(&written, flags).answer(), factor(value, flags).answer(), "{written}");
        }
    }
}

#[test]
fn definitions_are_shared() {
    let doubling: String = (1..=100).map(|k| format!("p{k} = p{0} + p{0}\n", k - 1)).collect();
    assert_eq!(factor(format!("p0 = x + y\n{doubling}"), &[]).answer(), format!("{} * (x + y)", 1u128 << 100));
    let squaring: String = (1..=30).map(|k| format!("p{k} = p{0} * p{0}\n", k - 1)).collect();
    assert_eq!(factor(format!("p0 = x\n{squaring}"), &[]).answer(), format!("x^{}", 1 << 30));
}

#[test]
fn a_sparse_matrix_may_have_100_000_rows() {
    let bidiagonal = |size: usize| {
        let cells: String = (1..size).map(|k| format!("({k},{k}) = x, ({k},{}) = y, ", k + 1)).collect();
        format!("Matrix({size}, {size}, {{{cells}({size},{size}) = x + 1}})")
    };
    assert_eq!(factor(bidiagonal(100_000), &[]).answer(), "x^99999 * (x + 1)");
    factor(bidiagonal(100_001), &[]).assert_fails(2, "limit of 100000");
    factor(format!("[[{}", "0,".repeat(1_000_000)), &[]).assert_fails(2, "column 200003: the matrix has more rows");
    factor(format!("{}1\n", "1,".repeat(5000)).repeat(500), &[]).assert_fails(2, "must be sparse");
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
        "matrix m[2][2]; m[1,1]=x+1; m[1,2]=-y; m[2,1]=2; m[2,2]=3; det(m);",
        "matrix(QQ['x,y'], 2, 2, {(0, 0): x + 1, (0, 1): -y, (1, 0): 2, (1, 1): 3})",
        "[x + 1 -y; 2 3]",
        "A = [x+1 -y\n     2 3];\ndet(A)",
        "ans =\n\n[x + 1, -y]\n[    2,  3]",
        "\tx + 1\t-y\n\t2\t3",
        "sp.Matrix([[x + 1, -y], [2, 3]]).det(method='berkowitz')",
        "det matrix {{x+1, -y}, {2, 3}}",
        "\\det\\begin{pmatrix} x + 1 & -y \\\\\n 2 & 3 \\end{pmatrix}",
        "\\left[\\begin{matrix}x + 1 & - y\\\\2 & 3\\end{matrix}\\right]",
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
        ("x^2^3", "power of a power"),
        ("1/(x-x)", "identically zero"),
        ("1/2x", "add parentheses"),
        ("x/(2-2)", "by zero"),
        ("2e-3 + e", "exponent notation"),
        ("x^(1/2)", "root"),
        ("x^2//4", "quotient"),
        ("f = x^2; f // x", "quotient"),
        ("x^2 // Numerator", "Numerator"),
        ("1_000*x", "part of the number"),
        ("   2\n- x  + 1", "drawn above"),
        ("a -b\n-b a", "this is a matrix"),
        ("a\t\tb\n\tc\td", "entry is empty"),
        (",a,b\nr,x,y\ns,y,x", "headings"),
        ("1,5;2\n3;x", "decimal mark"),
        ("Stiffness matrix\na,b\nb,a", "title"),
        ("Modulo two:\n```\nx^2+1\n```", "outside the Markdown fence"),
        ("Factor the polynomial x^2-1", "sentence"),
        ("p = x; q = y\nr = p + q\n-r^2", "may go on"),
        ("p = x + y\n-p*x", "may go on"),
        ("f = 2 x^3\n y + 1", "between two lines"),
        ("p = x + y; x = 2; p", "systems disagree"),
        ("2\\frac{1}{2}", "mixed number"),
        ("x^2 + ...\n", "left out"),
        ("5832A4B2", "short form"),
        ("2 3", "operator is missing"),
        ("x+y\nx-y", "between two lines"),
        ("f = x; g = y; z;", "second statement"),
        ("(x + 1", "never closed"),
        ("x + 1)", "found \")\""),
        ("x (* note", "no closing"),
        ("", "no polynomial"),
        ("[[1,2],[3]]", "row 2 of 2 has 1"),
        ("[[1,2,3],[4,5,6]]", "2 by 3"),
        ("1,,2\n3,4,5\n6,7,8", "entry is empty"),
        ("Matrix(2,2,{(1,2) = x},shape = [symmetric])", "changes the entries"),
    ];
    for (text, cause) in cases {
        factor(text, &[]).assert_fails(2, cause);
    }
    factor(b"x\n+\xb5", &[]).assert_fails(2, "neither UTF-8 nor UTF-16, on line 2");
    factor("12\\\n34 +\n α^y", &[])
        .assert_fails(2, "line 3, column 4: an exponent must be a whole number: a root, or a variable power, is no polynomial\n   α^y\n     ^");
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
    let divisible = factor("[[x,0],[0,6448458234242093939*5502296491135566643*y]]", &["--max-minor"]);
    assert!(divisible.err.contains("rank 2"), "{divisible:?}");
    factor("[[0, 0]]", &["--max-minor"]).assert_fails(2, "zero");
}

#[test]
fn two_minus_signs_in_latex_are_no_comment() {
    assert_eq!(crate::factor("x--\\mathrm{rate}", &[]).answer(), "(rate + x)");
    factor("x -- \\alpha", &[]).assert_fails(2, "two readings");
}
