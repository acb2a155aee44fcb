"""Mathics3 speaks Mathematica's language. It has no resultants, and its Kronecker product differs."""

import os

from ..system import System
from .sympy import CONSOLE

SYSTEM = System(
    name="mathematica",
    command=[os.environ.get("MATHICS_PYTHON", "python3"), CONSOLE, "mathics"],
    definition="{name} = {value}",
    ends=("", ";"),
    ditto="%",
    prompt="In[{number}]:= ",
    label="Out[{number}]= ",
    marker="@@",
    reset='Clear[x, f, g, h, A, F, p]; Print["NEXT CASE"]',
    probe='Print["#", InputForm[({value}) /. {x -> {x}, y -> {y}, z -> {z}}], "#"];',
    error=r"Error",
    batch=1250,
    seconds=900,
    grammar={
        "Ring": [""],
        "UnsupportedRing": ["x = 2^(1/2);"],
        "Comment": ["(* a note *) Clear[x];", "(* x + 1 (* y *) z *) ClearAll[x, y];"],
        "Remark": ["(* - 1 *)"],
        "Term": ["<Factor>", "<Factor>", "<Factor> <Term>", "<Digit>*<Factor>", "<Var> <Factor>/<Small>", "2<Var>"],
        "Function": ["F[t_] := t^2 - <Entry>", "F[x_] := x <Name>", "F[x_] = x + <Name>"],
        "Application": ["F[<Entry>]"],
        "Rows": ["{{<Entry>, <Entry>}, {<Entry>, <Digit>}}", "Table[<OfIJ>, {i, 2}, {j, 0, 1}]"],
        "Matrix": ["<Named>", "<Named>*<Named>", "<Named>.<Named>", "Transpose[<Named>] + <Entry>", "<Named>^2"]
        + ["x IdentityMatrix[2] - <Named>", "Inverse[DiagonalMatrix[{x + 1, y}]]", "MatrixPower[{{x, 1}, {y, 2}}, 2]"],
        "Call": ["D[<Sum>, <Var>]", "D[<InX>, {x, 2}]", "Det[<Matrix>]", "Tr[<Matrix>]", "(<Matrix>)[[1, 2]]"]
        + ["(<Sum> /. x -> <Entry>)", "(<Sum> /. {x -> y, y -> x})", "Sum[<OfK>, {k, <Small>}]"]
        + ["Product[<OfK>, {k, 0, 2}]", "Binomial[<Digit>, 2]", "Coefficient[(<InX>)^2, x, <Small>]"]
        + ["Total[Table[If[Mod[k, 2] == 1, <OfK>, Abs[1 - k]], {k, 3}]]", "({x, y}.{z, 1})"],
        "Question": ["{value}", "Expand[{value}]", "p = {value}", "{value} // Expand"],
        "Gcd": ["GCD[<Digit> 6, 4 <Digit>]"],
        "Odd": ["<Var>^2^3", "-<Digit>^2", "<Var>^-1", "<Var>/2/3", "<Var>/2 3", "1/2<Var>", "<Var>^2/3", "2^-1^2"],
        "Quirk": ["3!", "2^3!", "Mod[-7, 3]", "Quotient[-7, 2]", "x(y + 1)", "2 3", "Sum[x, {k, 3, 1}]", "2*^2", "3!!"],
        "Unsupported": ["I", "Sqrt[2]", "Exponent[x^2, x]", "(#^2 &)[x]"],
    },
)
