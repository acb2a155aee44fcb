from ..grammar import SHARED
from ..system import System

SYSTEM = System(
    name="macaulay2",
    command=["M2", "--silent", "--no-readline", "--no-debug", "-q", "--print-width", "200"],
    seconds=120,
    definition="{name} = {value}",
    ends=("", ";"),
    ditto="oo",
    prompt="i{number} : ",
    prints_input=False,
    separator=r"(?m)^i\d+ : .*\n",
    reset='v = null; x = symbol x; y = symbol y; z = symbol z; print("NEXT " | "CASE")',
    probe="if v === null then v = {value}; "
    'print("#" | toString sub(v*x^0, {x => {x}/1, y => {y}/1, z => {z}/1}) | "#");',
    error=r"error",
    grammar={
        "Ring": ["R = QQ[x,y,z]", "R = QQ[x, y, z, MonomialOrder => Lex];", "R = QQ[x..z]"],
        "UnsupportedRing": ["R = ZZ/7[x,y,z]", "R = QQ[x,y,z]/(x^2)", "R = QQ[x,y,z, SkewCommutative => true]"],
        "Comment": ["-- a note", "-* x + 1;\n y *-"],
        "Remark": ["-- x", "--y", "-* + x *-"],
        "Function": ["F = t -> t^2 - <Entry>", "F = (t) -> t*<Var> + 1"],
        "Application": ["(F(<Entry>))"],
        "Rows": ["(matrix {{<Entry>, <Entry>}, {<Entry>, <Digit>}})", "(matrix table(2, 2, (i, j) -> <OfIJ>))"],
        "Matrix": ["<Named>", "<Named>*<Named>", "transpose <Named> + <Entry>", "<Named>^2", "x*<Named> - <Named>"],
        "Call": ["resultant(<InX>, <InX>, x)", "discriminant(<InX>, x)", "diff(<Var>, (<InX>)^2)", "det(<Matrix>)"]
        + ["trace(<Matrix>)", "<Named>_(0,1)", "sub(<InX>, {x => y, y => x})", "sub(<InX>, x => <Entry>)"]
        + ["sum(1..<Small>, k -> <OfK>)", "product(3, k -> <OfK>)", "binomial(<Digit>, 2)"],
        "Question": ["{value}", "factor({value})", "p = {value}", "toString({value})"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        # A comment within brackets would keep them open, into the next program.
        "Odd": [odd for odd in SHARED["Odd"] if "--" not in odd],
        "Quirk": ["2x^2", "3!", "(-7%3)", "(7//2)", "(x^2//x)", "diff(x, x^2)^2", "R_1", "x y", "diff(x^2, x^3)"],
        "Unsupported": ["leadTerm(x + y)", "first degree(x^2)", "(#{1, 2})"],
    },
)
