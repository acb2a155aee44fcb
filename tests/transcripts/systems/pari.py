from ..system import System

SYSTEM = System(
    name="pari",
    command=["gp", "-q", "-f", "-s", "200000000"],
    definition="{name} = {value}",
    ends=("", ";"),
    ditto="%",
    prompt="? ",
    label="%{number} = ",
    setup="default(echo, 1); default(breakloop, 0);",
    separator=r"(?m)^\? .*\n",
    reset="f='f; g='g; h='h; A='A; F='F; print(\"NEXT \", \"CASE\")",
    probe='print("#", substvec({value}, [x, y, z], [{x}, {y}, {z}]), "#");',
    error=r"\*\*\*",
    grammar={
        # It drops blanks, so two minus signs are a syntax error.
        "Sum": ["<Term>", "<Term>", "<Term> + <Sum>", "<Term> - <Term> + <Sum>", "-<Term> + <Term>", "<Term>-<Term>"],
        "Ring": [""],
        "UnsupportedRing": ["f = Mod(1, 7)*x"],
        "Comment": ["\\\\ a note", "\\\\ x + 1;\n/* y; */"],
        "Remark": ["\\\\ - 1", "/* + x; */"],
        "Function": ["F(t) = t^2 - <Entry>", "F = t -> t*<Var> + 1", "F(x) = x*<Name>"],
        "Application": ["F(<Entry>)"],
        "Rows": ["[<Entry>, <Entry>; <Entry>, <Digit>]", "matrix(2, 2, i, j, <OfIJ>)"],
        "Matrix": ["<Named>", "<Named>*<Named>", "<Named>~ + <Entry>", "<Named>^2", "<Named>^-1*<Named>"]
        + ["x*matid(2) - <Named>", "mattranspose(<Named>)", "matdiagonal([<Entry>, y])"],
        "Call": ["polresultant(<InX>, <InX>, x)", "poldisc(<InX>, x)", "deriv(<Sum>, <Var>)", "matdet(<Matrix>)"]
        + ["trace(<Matrix>)", "(<Matrix>)[1, 2]", "subst(<Sum>, x, <Entry>)", "substvec(<Sum>, [x, y], [y, x])"]
        + ["sum(k = 1, <Small>, <OfK>)", "prod(k = 0, 2, <OfK>)", "binomial(<Entry>, <Small>)"]
        + ["polcoef((<InX>)^2, <Small>, x)", "vecsum(vector(3, k, if(k % 2 == 1, <OfK>, abs(1 - k))))"]
        + ["charpoly([y, <Digit>; z, 1], x)", "([x, y]*(<Matrix>)*[1, z]~)"],
        # Its own factor can take minutes on these.
        "Question": ["{value}", "simplify({value})", "p = {value}", "print({value})"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        "Quirk": ["3!", "2^3!", "(-7\\2)", "(-7%3)", "x\\y", "(x^2%(x+1))", "(x^3)'", "1 2", "(1<2)", "sum(k=3,1,x)"],
        "Unsupported": ["I", "Mod(2, 5)", "poldegree(x^2)", "sqrt(2)", "content(2*x)", "O(x^2)"],
    },
)
