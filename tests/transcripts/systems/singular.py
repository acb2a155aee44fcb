from ..system import System

SYSTEM = System(
    name="singular",
    command=["Singular", "-q", "--no-warn"],
    definition="{name} = {value}",
    types=("poly ", "matrix "),
    ends=(";", ";"),
    ditto="_",
    prompt="> ",
    line_breaks=(" +\n  ", "\n  + "),
    setup='LIB "matrix.lib";',
    marker='write("", "@@");',
    reset='print("NEXT CASE"); if (defined(r)) {kill r;}',
    probe='if (defined(v) == 0) {poly v = {value};} print("#" + string(subst(v, x, {x}, y, {y}, z, {z})) + "#");',
    error=r"\? ",
    grammar={
        "Ring": [
            "ring r = 0,(x,y,z),dp;\n<B>",
            "ring r=0, (x, y, z), lp;\nshort = 0;\n<B>",
            "ring r = QQ,(z,y,x),Dp;\n<B>",
        ],
        "UnsupportedRing": ["ring r = 7,(x,y,z),dp;\n<B>", "ring r;\n<B>", "ring r = (real,20),(x,y,z),dp;\n<B>"],
        "B": ["matrix B[2][2] = <Entry>, <Entry>, <Entry>, <Digit>;"],
        "Comment": ["// a note", "/* x + 1;\n y; */"],
        "Remark": ["// - 1", "/* + x; */"],
        "Term": ["<Factor>", "<Factor>", "<Factor>*<Term>", "<Digit>*<Factor>", "1/<Small>*<Factor>", "<Digit>x2y"],
        "Rows": ["((<Entry>)*unitmat(2))", "B"],
        "Matrix": ["<Named>", "<Named>*<Named>", "transpose(<Named>) + <Entry>", "<Named> - <Named>*x"],
        "Call": ["resultant(<InX>, <InX>, x)", "diff(<Var>*(<Sum>), <Var>)", "det(<Matrix>)", "trace(<Matrix>)"]
        + ["subst(<Var>*(<Sum>), x, y, y, <Entry>)", "det(tensor(<Named>, <Named>))"],
        "Question": ["{value}", "factorize({value})", "poly p = {value}", "print({value})"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x2 - y2))"],
        "Quirk": ["2x^2", "xy^2", "1/2x", "x2^2", "3/2^2*x", "(7 div 2)", "(7 mod 4)", "<Var>/x", "x**2", "7 / 2*x"],
        "Unsupported": ["var(1)", "deg(x2)", "lead(x + y)", "jet(x + y2, 1)"],
    },
)
