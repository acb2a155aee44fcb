import sys
from pathlib import Path

from ..system import System

CONSOLE = str(Path(__file__).parent.parent / "console.py")

SYSTEM = System(
    name="sympy",
    command=[sys.executable, CONSOLE, "sympy"],
    seconds=120,
    definition="{name} = {value}",
    ditto="_",
    prompt=">>> ",
    power="**",
    marker="@@",
    reset='print("NEXT CASE")',
    probe='print("#", sympify({value}).doit().subs({x: {x}, y: {y}, z: {z}}), "#");',
    error=r"Error",
    grammar={
        "Ring": ["from sympy import *\nx, y, z, k = symbols('x y z k')", 'x, y, z, k = symbols("x,y,z,k", real=True)'],
        "UnsupportedRing": ["x, y, z, k = symbols('x y z k', commutative=False)"],
        "Comment": ["# a note", "# x + 1"],
        "Remark": ["# - 1"],
        "Function": ["F = lambda t: t^2 - <Entry>", "F = lambda x: x*<Name> if 1 < 2 else 0"],
        "Application": ["F(<Entry>)"],
        "Rows": ["Matrix([[<Entry>, <Entry>], [<Entry>, <Digit>]])", "Matrix(2, 2, lambda i, j: <OfIJ>)"],
        "Matrix": ["<Named>", "<Named>*<Named>", "<Named>.T + <Named>", "<Named>^2", "<Named> @ <Named>"]
        + ["x*eye(2) - <Named>", "diag(<Entry>, y).inv()", "Matrix([<Entry>, x*y]).jacobian([x, y])"],
        "Call": ["resultant(<InX>, <InX>, x)", "discriminant(<InX>, x)", "diff(<Sum>, <Var>)", "(<Matrix>).det()"]
        + ["(<InX>).diff(x, 2)", "trace(<Matrix>)", "(<Matrix>)[0, 1]", "(<InX>).subs(x, <Entry>)"]
        + ["(<InX>).subs([(x, y), (y, z)])", "sum(<OfK> for k in range(<Small>))", "Rational(<Digit>, 3)"]
        + ["prod([<OfK> for k in range(1, 3)])", "summation(<OfK>, (k, 1, 3))", "binomial(<Entry>, <Small>)"]
        + ["expand((<InX>)^2).coeff(x, <Small>)", "kronecker_product(<Named>, eye(2))[1, 3]"],
        "Question": ["{value}", "factor({value})", "p = {value}", "print(({value}).expand())"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        "Quirk": ["(2CARET3)", "(-7%3)", "(-7//2)", "S(1)/3", "((x + y)^2).coeff(x, 1)", "(x - y).subs({x: y, y: z})"]
        + ["summation(x, (k, 3, 1))", "[x, y][-1]", "(1 < 2)", "1_0"],
        "Unsupported": ["I", "sqrt(2)", "degree(x^2)", "Abs(x - 200)"],
    },
)
