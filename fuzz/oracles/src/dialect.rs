//! How algebra systems spell a value, and what they put around it.

/// In each template `@` stands for what it encloses.
pub(crate) struct Dialect {
    pub names: [&'static str; 3],
    pub minus: &'static [&'static str],
    pub plus: &'static [&'static str],
    pub times: &'static [&'static str],
    /// With `#` for the exponent.
    pub powers: &'static [&'static str],
    /// Spellings of five quarters.
    pub fractions: &'static [&'static str],
    /// Around an integer, so that no machine word limits it.
    pub number: &'static str,
    pub group: &'static str,
    /// With `#1` to `#4` for the entries of a 2 by 2 matrix, row by row.
    pub matrices: &'static [&'static str],
    pub determinant: &'static str,
    /// Defines `p` as `#`, before a statement.
    pub definition: &'static str,
    /// The same as `@`, by a rule, a substitution or a product of matrices.
    pub detours: &'static [&'static str],
    /// Each leaves the value as it is.
    pub wrappers: &'static [&'static str],
    pub frames: &'static [&'static str],
    /// Each changes the question to one that must be refused.
    pub traps: &'static [&'static str],
}

/// What most systems have.
const USUAL: Dialect = Dialect {
    names: ["x", "y_1", "z"],
    minus: &["-", " - "],
    plus: &["+", " + "],
    times: &["*", " * "],
    powers: &["^#", "^(#)"],
    fractions: &["(5/4)"],
    number: "@",
    group: "(@)",
    matrices: &["[#1, #2; #3, #4]"],
    determinant: "det(@)",
    definition: "p = #;\n",
    detours: &["(@)"],
    wrappers: &["(@)"],
    frames: &["@"],
    traps: &[],
};

pub(crate) const DIALECTS: [Dialect; 12] = [
    // Plain text
    Dialect {
        names: ["x", "y_1", "α"],
        minus: &["-", " - ", " − ", "+-"],
        plus: &["+", " + ", "--"],
        times: &["*", " * ", "·", "*\\\n"],
        powers: &["^#", "**#", "^(#)"],
        fractions: &["1.25", "(5/4)", "125e-2"],
        matrices: &["[[#1, #2], [#3, #4]]", "[#1, #2; #3, #4]", "Matrix(2, 2, (i, j) -> [[#1, #2], [#3, #4]][i, j])"],
        detours: &[
            "sum(k*(@), k = 1..3)/6",
            "product(if(k == 2, @, 1), k = 1..3)",
            "subs(t - u, t = @, u = 0)",
            "coeff((t + 1)*(t + (@)), t, 0)",
            "diff(t^3*(@), t, 3)/6",
            "trace(kron([[@]], identity(2)))/2",
            "([[@, 1]]*[[1, 1], [0, 1]]^-1)[1, 1]",
        ],
        wrappers: &["factor(@)", "factor (@)", "expand(@)"],
        frames: &["@", "# note\n@\r\n", "```text\n@\n```"],
        traps: &["@ + sqrt(x)", "sin x + (@)", "@ mod 7", "Over GF(2):\n```\n@\n```", "f(n) = f(n + 1); f(1)*(@)"],
        ..USUAL
    },
    // Maple
    Dialect {
        names: ["x", "a[1,2]", "b[-1]"],
        matrices: &["Matrix(2,2,{(1,1) = #1, (2,2) = #4, (1,2) = #2, (2,1) = #3},shape = [])"],
        determinant: "LinearAlgebra:-Determinant(@)",
        definition: "p := #:\n",
        detours: &["add(k*(@), k in [1, 2])/3", "subs(t = u, u = @, t)", "[seq(k*(@), k = 1..2)][1]"],
        wrappers: &["factor(@)", "expand(@)"],
        frames: &["restart; with(LinearAlgebra):\n@:", "> with(linalg):\n> @;"],
        traps: &["Factor(t + (@)) mod 2;", "factor(@, real);", "factor(@, sqrt(t));"],
        ..USUAL
    },
    // Mathematica
    Dialect {
        names: ["x", "j[box,-3,1]", "β"],
        times: &[" ", "*"],
        matrices: &["{{#1, #2},\n {#3, #4}}"],
        determinant: "Det[@]",
        detours: &["Sum[k (@), {k, 3}]/6", "(t - u /. {t -> @, u -> 0})", "({@, 2}*{1, 3})[[1]]", "({@, 1}.{1, 0})"],
        wrappers: &["Factor[@]", "(Expand[@])"],
        frames: &["In[1]:= @", "(* note *) @ // Factor", "Out[2]= @"],
        traps: &["Factor[@, Modulus -> 2]", "Sqrt[t + (@)]", "t + (@) // Sqrt", "@ // Denominator"],
        ..USUAL
    },
    // SymPy
    Dialect {
        powers: &["**#"],
        fractions: &["Rational(5, 4)", "sp.Rational(5,4)"],
        group: "S(@)",
        number: "Integer(@)",
        matrices: &["Matrix([[#1, #2], [#3, #4]])", "sympy.Matrix(2, 2, [#1, #2, #3, #4])"],
        determinant: "@.det()",
        detours: &["sum(k*(@) for k in range(2))", "t.subs(t, @)", "(Matrix([[@, 1]])*eye(2)).T[0, 0]"],
        wrappers: &["sp.factor(@)", "(@).factor()"],
        frames: &["from sympy import *\nx, y_1 = symbols('x y_1')\n@", "import sympy as sp\n@"],
        traps: &["factor(@, modulus=2)", "x = Symbol('x', commutative=False)\n@", "(@).evalf()"],
        ..USUAL
    },
    // Sage
    Dialect {
        matrices: &["matrix(QQ['x'], 2, {(0,0): #1, (0,1): #2, (1,0): #3, (1,1): #4})"],
        determinant: "@.determinant()",
        definition: "p = #; ",
        detours: &["prod([@ for k in [1..1]])", "t.subs(t=@)"],
        wrappers: &["(@).factor()"],
        frames: &["sage: R.<x,y_1> = QQ[]\nsage: @"],
        traps: &["R.<x> = GF(3)[]\n@", "R.<x> = PolynomialRing(CC)\n@", "(@).change_ring(GF(2))"],
        ..USUAL
    },
    // Magma
    Dialect {
        matrices: &["Matrix([[#1, #2], [#3, #4]])"],
        determinant: "Determinant(@)",
        definition: "p := #; // first\n",
        detours: &["(&+[k*(@) : k in [0..1]])"],
        wrappers: &["Factorization(@)"],
        frames: &["P<x,y_1> := PolynomialRing(Integers(), 2); /* note */\n@;"],
        traps: &["P<x> := PolynomialRing(Integers(6));\n@;", "K<w> := ext<Rationals() | 2>;\n@;"],
        ..USUAL
    },
    // Singular
    Dialect {
        names: ["x", "v(3)", "w(1)(2)"],
        powers: &["^(#)"],
        number: "poly(@)",
        group: "poly(@)",
        matrices: &[],
        definition: "poly p = #;\n",
        detours: &["subst(t, t, u, u, @)"],
        wrappers: &["factorize(@)"],
        frames: &["ring r = 0,(x,v(1..3)),dp;\n@;\nquit;"],
        traps: &["ring r = 32003,(x),dp;\n@;", "ring r = real,(x),dp;\n@;"],
        ..USUAL
    },
    // Maxima
    Dialect {
        matrices: &["matrix([#1,#2],[#3,#4])"],
        determinant: "determinant(@)",
        definition: "p : #$\n",
        detours: &["sum(k*(@), k, 0, 1)", "subst(@, t, t)"],
        frames: &["(%i1) @;"],
        traps: &["modulus: 5$\n@;", "gfactor(@);"],
        ..USUAL
    },
    // PARI
    Dialect {
        determinant: "matdet(@)",
        definition: "p = #; ",
        detours: &["sum(k = 0, 1, k*(@))", "matrix(2, 2, i, j, i*(@))[1, 2]"],
        frames: &["\\\\ note\n? @"],
        traps: &["Mod(1, 5)*(@)"],
        ..USUAL
    },
    // Julia
    Dialect {
        fractions: &["(5//4)"],
        group: "QQ(@)",
        number: "big(@)",
        matrices: &["[(#1) (#2); (#3) (#4)]"],
        definition: "p = #\n0 + ",
        detours: &["sum(k*(@) for k in 0:1)"],
        frames: &["R, (x, y_1) = polynomial_ring(ZZ, [\"x\", \"y_1\"])\n@", "@variables x y_1\n@"],
        traps: &["R, x = polynomial_ring(GF(5), :x)\n@"],
        ..USUAL
    },
    // MATLAB
    Dialect {
        group: "sym(@)",
        number: "sym('@')",
        matrices: &["[(#1) +(#2)\n (#3) (#4)]"],
        detours: &["symsum(k*(@), k, 0, 1)"],
        frames: &["% note\nsyms x y_1\n@"],
        traps: &["mod(t + (@), 2)", "syms f(x)\n@"],
        ..USUAL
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
        traps: &["\\sqrt{t + (@)}", "\\left|@\\right|", "@ \\pmod{7}"],
        ..USUAL
    },
];

/// Matrices that are a whole text.
pub(crate) const TABLES: [&str; 4] =
    ["\"#1\",#2\r\n,\r\n#3,#4\r\n", "#1\t#2\n#3\t#4", "#1;#2\n#3;#4", "m[1,1]=#1;\nm[1,2]=#2;\nm[2,1]=#3;\nm[2,2]=#4"];
