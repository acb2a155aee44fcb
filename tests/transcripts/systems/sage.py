import os

from ..system import System
from .sympy import CONSOLE

SYSTEM = System(
    name="sage",
    command=[os.environ.get("SAGE_PYTHON", "python3"), CONSOLE, "sage"],
    definition="{name} = {value}",
    ditto="_",
    prompt="sage: ",
    marker="@@",
    reset='print("NEXT CASE")',
    probe='print("#", (({value})*x^0).subs({x: {x}, y: {y}, z: {z}}), "#");',
    error=r"Error",
    batch=1250,
    seconds=900,
    grammar={
        "Ring": ["R.<x,y,z> = QQ[]", "R.<x, y, z> = PolynomialRing(QQ, order='lex')", "x, y, z = var('x y z')"]
        + ["R = PolynomialRing(QQ, 'x,y,z')\nx, y, z = R.gens()"],
        "UnsupportedRing": ["R.<x,y,z> = GF(7)[]", "R.<x,y,z> = PolynomialRing(Integers(9))"],
        "Comment": ["# a note", "# x + 1"],
        "Remark": ["# - 1"],
        "Function": ["F = lambda t: t^2 - <Entry>", "F = lambda x: x*<Name> if 1 < 2 else 0"],
        "Application": ["F(<Entry>)"],
        "Rows": ["matrix([[<Entry>, <Entry>], [<Entry>, <Digit>]])", "matrix(2, 2, lambda i, j: <OfIJ>)"]
        + ["matrix(2, 2, [<Entry>, 1, <Entry>, z])"],
        "Matrix": ["<Named>", "<Named>*<Named>", "<Named>.T + <Entry>", "<Named>^2", "x*identity_matrix(2) - <Named>"]
        + ["diagonal_matrix([<Entry>, y]).inverse()", "jacobian([x*z, x*y], [x, y])"],
        "Call": ["(<InX>).resultant(<InX>, x)", "diff(<InX>, <Var>)", "(<Matrix>).det()", "(<InX>).derivative(x, 2)"]
        + ["(<Matrix>).trace()", "(<Matrix>)[0, 1]", "(<InX>).subs(x=<Entry>)", "(<InX>).subs({y: z + 1})"]
        + ["sum(<OfK> for k in range(<Small>))", "prod([<OfK> for k in [1..2]])", "binomial(<Digit>, <Small>)"]
        + ["<Named>.tensor_product(<Named>)[1, 2]", "<Named>[1][0]"],
        "Question": ["{value}", "factor({value})", "p = {value}", "print({value})"],
        "Gcd": ["gcd((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        "Quirk": ["(2^^3)", "(-7%3)", "(-7//2)", "x**2", "(x^2 + x*y).coefficient(x)", "(x - y).subs({x: y, y: x})"]
        + ["[x, y][-1]", "(<InX>).discriminant(x)", "(vector([x, y])*vector([z, 1]))", "(x*y + x).coefficient(x^2)"],
        "Unsupported": ["I", "sqrt(2)", "(x^2).degree(x)"],
    },
)
