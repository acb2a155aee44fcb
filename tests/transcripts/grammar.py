"""Random text from a grammar. What it means is left to the system that runs it."""

import re
from random import Random

Grammar = dict[str, list[str]]
"""For each <Symbol>, its productions. The first one must end the recursion."""

SHARED: Grammar = {
    "Var": ["x", "y", "z"],
    "Digit": list("123456789"),
    "Small": ["2", "3"],
    "Sum": ["<Term>", "<Term>", "<Term> + <Sum>", "<Term> - <Sum>", "-<Term> + <Term>", "<Term>-<Term>"],
    "Term": ["<Factor>", "<Factor>", "<Factor>*<Term>", "<Digit>*<Factor>", "<Var>*<Factor>/<Small>"],
    "Factor": ["<Atom>", "<Atom>", "<Atom>", "<Var>^<Small>", "(<Sum>)^2"],
    "Atom": ["<Var>", "<Var>", "<Digit>", "<Name>", "<Name>", "(<Sum>)", "<Call>", "<Call>"],
    "Entry": ["<Var>", "<Var> + <Digit>", "<Digit>*<Var>", "<Var>*<Var> - <Digit>", "<Name>"],
    "InX": ["x^<Small> + <Digit>*y*x - z", "y*x^2 + x - <Digit>", "(x + <Digit>)*(x - z)", "<Digit>*x + y"],
    "OfK": ["<Var>^k", "(<Var> + k)", "k*<Var>^(k + 1)", "(-1)^k*<Name>", "(<Entry> - k^2)"],
    "OfIJ": ["x^i + y^j", "(x + i)^j", "i*z + j*y^i", "<Name>^i - j"],
    "Odd": ["<Var>^2^3", "-<Digit>^2", "<Var>^-1", "<Var>/2/3", "<Var>/2*3", "2/3^2*<Var>", "<Var>^2/3", "7/2*<Var>"]
    + ["<Var>*-<Var>", "<Var> - -<Var>", "<Var>--<Var>", "2^70*<Var>", "<Var>^0", "1/(<Var> + <Digit>)", "2^-1^2"],
}

_SYMBOL = re.compile(r"<([A-Z]\w*)>")


class Writer:
    """It remembers what the statements so far have defined."""

    def __init__(self, rng: Random, grammar: Grammar) -> None:
        self.rng = rng
        self.grammar = SHARED | grammar | {"Name": ["<Var>"], "Named": ["<Rows>"]}
        self.is_supported = True

    def allow(self, symbol: str, production: str) -> None:
        self.grammar[symbol] = [*self.grammar[symbol], production, production]

    def write(self, template: str, depth: int = 7) -> str:
        return _SYMBOL.sub(lambda found: self._expand(found[1], depth), template)

    def _expand(self, symbol: str, depth: int) -> str:
        if symbol == "Factor" and self.rng.random() < 0.02:
            symbol = self.rng.choice(["Odd", "Odd", "Quirk", "Quirk", "Unsupported"])
        self.is_supported &= not symbol.startswith("Unsupported")
        productions = self.grammar[symbol]
        has_choice = depth > 0 or not any(f"<{name}>" in "".join(productions) for name in ("Sum", "Term", "Matrix"))
        return self.write(self.rng.choice(productions) if has_choice and depth > -3 else productions[0], depth - 1)
