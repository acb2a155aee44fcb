"""The algebraic numbers of an answer."""

import re
from typing import Any, NamedTuple


class Generator(NamedTuple):
    """`I`, `sqrt(n)`, `root(n,k)` or a name, and each coefficient of its polynomial by its exponent.

    With `is_every_root`, a factor that has it stands for the product over all roots of that polynomial.
    """

    name: str
    minimal_polynomial: dict[int, int]
    is_every_root: bool

    @property
    def radical(self) -> tuple[int, int] | None:
        """The radicand and the index, unless it is only a name."""
        if self.name != "I" and not re.match(r"(sqrt|root)\(", self.name):
            return None
        return -self.minimal_polynomial[0], max(self.minimal_polynomial)

    def in_sympy(self, symbols: list[Any]) -> list[Any]:
        """Its value, or all its values. A name is the one of `symbols` that has it."""
        import sympy

        if self.is_every_root:
            polynomial = sympy.Poly.from_dict({(e,): c for e, c in self.minimal_polynomial.items()}, sympy.Symbol("r"))
            return list(polynomial.all_roots())
        if self.radical:
            return [sympy.root(*self.radical)]
        return [next((symbol for symbol in symbols if str(symbol) == self.name), sympy.Symbol(self.name))]
