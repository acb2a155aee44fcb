from ..system import System

SYSTEM = System(
    name="maxima",
    command=["maxima", "--quiet"],
    seconds=120,
    definition="{name}: {value}",
    ends=(";", "$"),
    ditto="%",
    prompt="(%i{number}) ",
    line_breaks=(" +\n  ", "\n  + "),
    setup="display2d: false$ load(linearalgebra)$",
    separator=r"\(%i\d+\) ",
    reset='(kill(f, g, h, A, F, p, v), modulus: false, print("NEXT CASE"))$',
    probe='if v = \'v then v: {value}$ print("#", ratsimp(subst([x={x}, y={y}, z={z}], v)), "#")$',
    error=r"error|incorrect syntax",
    grammar={
        "Ring": [""],
        "UnsupportedRing": ["modulus: 7$"],
        "Comment": ["/* a note */ display2d: false$", "/* x + 1; /* y; */ z; */"],
        "Function": ["F(t) := t^2 - <Entry>", "F: lambda([t], t*<Var> + 1)", "F(t) := if 1 < 2 then t else 0"],
        "Application": ["F(<Entry>)"],
        "Rows": ["matrix([<Entry>, <Entry>], [<Entry>, <Digit>])", "genmatrix(lambda([i, j], <OfIJ>), 2, 2)"],
        "Matrix": ["<Named>", "<Named>*<Named>", "<Named> . <Named>", "transpose(<Named>) + <Entry>", "<Named>^2"]
        + ["<Named>^^2", "invert(<Named>)", "x*ident(2) - <Named>", "jacobian([<Entry>, x*y], [x, y])"],
        "Call": ["resultant(<InX>, <InX>, x)", "poly_discriminant(expand(<InX>), x)", "diff(<Sum>, <Var>)"]
        + ["diff(<Sum>, x, 2)", "determinant(<Matrix>)", "mat_trace(<Matrix>)", "(<Matrix>)[1, 2]"]
        + ["subst(<Entry>, x, <Sum>)", "subst([x = y, y = z], <Sum>)", "psubst([x = y, y = x], <Sum>)"]
        + ["sum(<OfK>, k, 1, <Small>)", "product(<OfK>, k, 0, 2)", "binomial(<Entry>, <Small>)"]
        + ["coeff(expand((<InX>)^2), x, <Small>)", "ratcoef((<InX>)^2, x, 1)", "charpoly(<Matrix>, x)"]
        + ["determinant(kronecker_product(<Named>, ident(2)))", "makelist(<OfK>, k, 1, 3)[2]"],
        "Question": ["{value}", "factor({value})", "p: {value}", "expand({value})"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        "Quirk": ["3!", "2^3!", "mod(-7, 3)", "x**2", "coeff((x + y)^2, x, 1)", "resultant(x/2 + y, x^2 + z, x)"]
        + ["sum(x, k, 3, 1)", "3!!", "'x", "([x, y] . [z, 1])"],
        "Unsupported": ["%i", "sqrt(2)", "hipow(x^2, x)", "num(x/y)", "abs(x - 200)"],
    },
)
