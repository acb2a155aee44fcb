//! How algebra systems spell a value, and what they put around it.

/// In each template `@` stands for what it encloses.
pub(crate) struct Dialect {
    pub names: [&'static str; 3],
    pub times: &'static [&'static str],
    /// With `#` for the exponent.
    pub powers: &'static [&'static str],
    /// Spellings of five quarters.
    pub fractions: &'static [&'static str],
    pub group: &'static str,
    /// With `#1` to `#4` for the entries of a 2 by 2 matrix, row by row.
    pub matrices: &'static [&'static str],
    pub determinant: &'static str,
    /// Defines `p` as `#`, before a statement.
    pub definition: &'static str,
    /// Each leaves the value as it is.
    pub wrappers: &'static [&'static str],
    pub frames: &'static [&'static str],
    /// Each changes the question to one that must be refused.
    pub traps: &'static [&'static str],
}

const PLAIN: Dialect = Dialect {
    names: ["x", "y_1", "α"],
    times: &["*", " * ", "·", "*\\\n"],
    powers: &["^#", "**#", "^(#)"],
    fractions: &["1.25", "(5/4)", "125e-2"],
    group: "(@)",
    matrices: &["[[#1, #2], [#3, #4]]", "[#1, #2; #3, #4]"],
    determinant: "det(@)",
    definition: "p = #;\n",
    wrappers: &["factor(@)", "factor (@)", "expand(@)"],
    frames: &["@", "# note\n@\r\n", "```text\n@\n```"],
    traps: &["@ + sqrt(2)", "sin x + (@)", "@ mod 7", "Over GF(2):\n```\n@\n```"],
};

pub(crate) const DIALECTS: [Dialect; 11] = [
    PLAIN,
    // Maple
    Dialect {
        names: ["x", "a[1,2]", "k[-1]"],
        matrices: &["Matrix(2,2,{(1,1) = #1, (2,2) = #4, (1,2) = #2, (2,1) = #3},shape = [])"],
        determinant: "LinearAlgebra:-Determinant(@)",
        definition: "p := #:\n",
        frames: &["restart; with(LinearAlgebra):\n@:", "> @;"],
        traps: &["Factor(@) mod 2;", "factor(@, I);", "factor(@, sqrt(2));"],
        ..PLAIN
    },
    // Mathematica
    Dialect {
        names: ["x", "j[box,-3,1]", "β"],
        times: &[" ", "*"],
        powers: &["^#"],
        matrices: &["{{#1, #2},\n {#3, #4}}"],
        determinant: "Det[@]",
        wrappers: &["Factor[@]", "(Expand[@])"],
        frames: &["In[1]:= @", "(* note *) @ // Factor", "Out[2]= @"],
        traps: &["Factor[@, Modulus -> 2]", "Sqrt[@]", "@ // Sqrt", "@ // Denominator"],
        ..PLAIN
    },
    // SymPy
    Dialect {
        powers: &["**#"],
        fractions: &["Rational(5, 4)", "sp.Rational(5,4)"],
        matrices: &["Matrix([[#1, #2], [#3, #4]])", "sympy.Matrix(2, 2, [#1, #2, #3, #4])"],
        determinant: "@.det()",
        wrappers: &["sp.factor(@)", "(@).factor()"],
        frames: &["from sympy import *\nx, y_1 = symbols('x y_1')\n@", ">>> @"],
        traps: &["factor(@, modulus=2)", "x = Symbol('x', commutative=False)\n@", "(@).subs(x, 1)"],
        ..PLAIN
    },
    // Sage
    Dialect {
        matrices: &["matrix(QQ['x'], 2, {(0,0): #1, (0,1): #2, (1,0): #3, (1,1): #4})"],
        determinant: "@.determinant()",
        wrappers: &["(@).factor()"],
        frames: &["sage: R.<x,y_1> = QQ[]\nsage: @"],
        traps: &["R.<x> = GF(3)[]\n@", "R.<x> = PolynomialRing(CC)\n@", "(@).change_ring(GF(2))"],
        ..PLAIN
    },
    // Magma
    Dialect {
        definition: "p := #; // first\n",
        wrappers: &["Factorization(@)"],
        frames: &["P<x,y_1> := PolynomialRing(Integers(), 2); /* note */\n@;"],
        traps: &["P<x> := PolynomialRing(Integers(6));\n@;", "K<w> := ext<Rationals() | 2>;\n@;"],
        ..PLAIN
    },
    // Singular
    Dialect {
        names: ["x", "v(3)", "w(1)(2)"],
        definition: "poly p = #;\n",
        wrappers: &["factorize(@)"],
        frames: &["ring r = 0,(x,v(1..3)),dp;\n@;\nquit;"],
        traps: &["ring r = 32003,(x),dp;\n@;", "ring r = real,(x),dp;\n@;"],
        ..PLAIN
    },
    // Maxima and PARI
    Dialect {
        matrices: &["matrix([#1,#2],[#3,#4])"],
        determinant: "determinant(@)",
        definition: "p : #$\n",
        frames: &["(%i1) @;", "\\\\ note\n? @"],
        traps: &["modulus: 5$\n@;", "Mod(1, 5)*(@)", "gfactor(@);"],
        ..PLAIN
    },
    // Julia
    Dialect {
        fractions: &["(5//4)"],
        matrices: &["[(#1) (#2); (#3) (#4)]"],
        definition: "p = #\n0 + ",
        frames: &["R, (x, y_1) = polynomial_ring(ZZ, [\"x\", \"y_1\"])\n@", "@variables x y_1\n@"],
        traps: &["R, x = polynomial_ring(GF(5), :x)\n@", "(@)//x"],
        ..PLAIN
    },
    // MATLAB
    Dialect {
        matrices: &["[(#1) +(#2)\n (#3) (#4)]"],
        frames: &["% note\nsyms x y_1\n@"],
        traps: &["mod(@, 2)", "syms f(x)\n@"],
        ..PLAIN
    },
    // LaTeX
    Dialect {
        names: ["x", "a_{1,2}", "\\beta"],
        times: &[" \\cdot ", "\\,", " "],
        powers: &["^{#}"],
        fractions: &["{\\frac{5}{4}}", "{\\tfrac54}"],
        group: "\\left(@\\right)",
        matrices: &["\\begin{pmatrix} #1 & #2 \\\\ #3 & #4 \\end{pmatrix}"],
        determinant: "\\det @",
        definition: "",
        wrappers: &["{@}"],
        frames: &["$@$", "\\[ @ \\]", "\\begin{equation}\n@\n\\end{equation}"],
        traps: &["\\sqrt{@}", "\\left|@\\right|", "@ \\pmod{7}"],
    },
];

/// Matrices that are a whole text.
pub(crate) const TABLES: [&str; 5] = [
    "\"#1\",#2\r\n,\r\n#3,#4\r\n",
    "#1\t#2\n#3\t#4",
    "#1;#2\n#3;#4",
    "matrix m[2][2] = #1,#2,#3,#4;",
    "m[1,1]=#1;\nm[1,2]=#2;\nm[2,1]=#3;\nm[2,2]=#4",
];
