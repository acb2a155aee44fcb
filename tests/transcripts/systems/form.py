from ..grammar import SHARED
from ..system import System

_RUN = """
(printf '#-\\nOff statistics;\\n'; grep -v NEXT; echo .end) > case.frm
printf 'NEXT CASE'; yes @@ | head -n 20; form -q case.frm; echo @@; echo 'NEXT CASE'
"""
"""FORM has no prompt, and stops at an error. So each program is a file, and only its last statement has an answer."""

SYSTEM = System(
    name="form",
    command=["sh", "-c", _RUN],
    batch=1,
    prints_input=False,
    definition="Local {name} = {value}",
    ends=(";", ";"),
    line_breaks=(" +\n  ", "\n  + "),
    reset="NEXT CASE",
    probe='\n.sort\n#$v = p*replace_(x, {x}, y, {y}, z, {z});\n#write "#%$#", $v\n',
    error=r"-->|==>",
    grammar={
        "Ring": ["Symbols x, y, z, k;", "S x,y,z,k;\nFormat 120;"],
        "UnsupportedRing": ["Symbols x, y, z, k;\nModulus 7;"],
        "Comment": ["* a note", "* x + 1;"],
        "Call": ["binom_(<Digit> + 1, 2)", "fac_(<Small>)", "sum_(k, 1, <Small>, k*<Var>^k)", "max_(2, <Digit>)"],
        "Question": ["Local p = {value}", "L p = {value};\nPrint", "G p = {value};\n.sort\nPrint +s"],
        "Gcd": ["gcd_((<InX>)*(x + y), (<InX>)*(x^2 - y^2))"],
        "Odd": [odd for odd in SHARED["Odd"] if not odd.startswith("1/(")],
        "Quirk": ["x**2", "abs_(-3)", "sum_(k, 3, 1, x)"],
        "Unsupported": ["i_", "sign_(3)", "mod_(7, 4)", "theta_(1)"],
    },
)
