"""Answers, and their conversions."""

import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import Any, NamedTuple

from . import _native, sage
from .errors import InputError
from .generators import Generator

_ALL = sys.maxsize
_SHOWN_TERMS = 12


def _integer(digits: str) -> int:
    """Decimal is exempt from Python's limit on the digits that int() reads."""
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


class _Names:
    """The variables of an answer, its algebraic numbers, and the caller's symbols for them."""

    def __init__(self, summary: dict[str, Any], symbols: list[Any] | None) -> None:
        self.numbers = tuple(
            Generator(name, {exponent: _integer(digits) for [exponent], digits in terms}, is_every_root)
            for name, terms, is_every_root in summary["numbers"]
        )
        named = [number.name for number in self.numbers if not (number.radical or number.is_every_root)]
        self._given = symbols or []
        self._symbols = [symbol for symbol in self._given if str(symbol) not in named]
        self.variables: tuple[str, ...] = tuple(map(str, self._symbols or summary["variables"]))

    def to_sympy(self, terms: dict[tuple[int, ...], int]) -> Any:
        import sympy

        if not (self.variables or self.numbers) or not terms:
            return sympy.Integer(sum(terms.values()))
        dummies = [sympy.Dummy() for _ in self.numbers]
        value = sympy.Poly.from_dict(terms, *(self._symbols or map(sympy.Symbol, self.variables)), *dummies).as_expr()
        for dummy, number in zip(dummies, self.numbers, strict=True):
            if value.has(dummy):
                value = sympy.Mul(*(value.xreplace({dummy: root}) for root in number.in_sympy(self._given)))
        return value


class Stats(NamedTuple):
    """What a job cost. The answer is wrong with a chance below 2**log2_error_bound."""

    probes: int
    primes: int
    seconds: float
    seed: int
    log2_error_bound: int


class Progress(NamedTuple):
    """Where a running job is."""

    phase: str
    variable: str | None
    images_done: int
    images: int
    terms: int
    probes: int
    seconds: float
    seconds_left: float | None


@dataclass(frozen=True, repr=False, eq=False)
class Factor:
    """An irreducible factor. len() is its number of terms, and str() its text."""

    multiplicity: int
    _len: int
    _index: int
    _whole: "Factorization"

    def terms(self) -> dict[tuple[int, ...], int]:
        """Each coefficient, by its exponents: those of the variables, and then those of any algebraic numbers."""
        return {tuple(exponents): _integer(c) for exponents, c in self._whole._answer.terms(self._index, _ALL)}

    def to_sympy(self) -> Any:
        """The factor as a SymPy expression, without its multiplicity."""
        return self._whole._names.to_sympy(self.terms())

    def to_flint(self) -> Any:
        """The factor without its multiplicity: in the ring of a python-flint input, or else an fmpz_mpoly."""
        import flint

        if self._whole.numbers:
            raise InputError("python-flint has no polynomials with algebraic numbers")
        variables, terms, like = self._whole.variables, self.terms(), self._whole._like
        if like is None:
            # FLINT takes only ASCII names.
            names = ["".join(c if c.isascii() else f"u{ord(c):x}" for c in name) for name in variables]
            while len(set(names)) < len(names):
                names = [name + "_" * names[:index].count(name) for index, name in enumerate(names)]
            return flint.fmpz_mpoly_ctx.get(names).from_dict(terms)
        if not hasattr(like, "context"):
            by_power = {sum(exponents): coefficient for exponents, coefficient in terms.items()}
            return type(like)([by_power.get(power, 0) for power in range(max(by_power) + 1)])
        places = [variables.index(name) if name in variables else None for name in like.context().names()]
        return like.context().from_dict({tuple(0 if i is None else e[i] for i in places): c for e, c in terms.items()})

    def _text(self, limit: int) -> str:
        return self._whole._answer.render(self._index, "text", limit)

    def __len__(self) -> int:
        return self._len

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Factor) and (self.multiplicity, str(self)) == (other.multiplicity, str(other))

    def __hash__(self) -> int:
        return hash((self.multiplicity, self._len))

    def __str__(self) -> str:
        return self._text(_ALL)

    def __repr__(self) -> str:
        return f"Factor({self._text(_SHOWN_TERMS)}, multiplicity={self.multiplicity})"


class Factorization:
    """The input is `unit` times the product of `factors`, each to its multiplicity.

    In a denominator that is negative. An entry of a list has a `name`. If `partial_in` names a variable,
    only the factors that involve it are listed. Over a field, `numbers` are its generators, and what is not
    rational of the unit is the first factor.
    """

    def __init__(self, answer: _native.Answer, symbols: list[Any] | None, like: Any = None, name: str = "") -> None:
        summary = answer.summary()
        self._answer, self._names = answer, _Names(summary, symbols)
        self._like, self._written = like, summary["variables"]
        self.name = name
        self.unconfirmed: tuple[int, ...] = ()
        self.variables, self.numbers = self._names.variables, self._names.numbers
        self.unit = Fraction(*map(_integer, summary["unit"].split("/")))
        self.factors = tuple(Factor(power, size, index, self) for index, (size, power) in enumerate(summary["shapes"]))
        self.partial_in = None if summary["partial_in"] is None else self.variables[summary["partial_in"]]
        self.stats = Stats(*summary["stats"])

    def format(self, syntax: str = "text") -> str:
        """The answer as text, json, maple, mathematica, python or singular."""
        return self._answer.render(None, syntax, _ALL)

    def to_sympy(self) -> Any:
        """The product, unexpanded."""
        import sympy

        unit = [sympy.Rational(self.unit.numerator, self.unit.denominator)] * (self.unit != 1)
        return sympy.Mul(*unit, *(factor.to_sympy() ** factor.multiplicity for factor in self.factors), evaluate=False)

    def to_flint(self) -> tuple[Any, list[tuple[Any, int]]]:
        """The unit and the factors with their multiplicities, as python-flint's factor() gives them."""
        import flint

        numerator, denominator = self.unit.as_integer_ratio()
        unit = flint.fmpz(numerator) if denominator == 1 else flint.fmpq(numerator, denominator)
        return unit, [(factor.to_flint(), factor.multiplicity) for factor in self.factors]

    def to_sage(self) -> Any:
        """Sage's Factorization, in the ring of the Sage input."""
        if not isinstance(self._like, sage.Ring):
            raise InputError("only the answer to a Sage input has a ring to be in")
        powers = [(factor.terms(), factor.multiplicity) for factor in self.factors]
        return self._like.factorization(self.unit, powers, self._written, self.numbers)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return self._answer.render(None, "text", _SHOWN_TERMS)

    def _repr_html_(self) -> str:
        row = '<tr><td style="text-align:left"><code>{}</code></td><td>{}</td><td>{:,}</td></tr>'.format
        rows = "".join(row(escape(f._text(_SHOWN_TERMS)), f.multiplicity, len(f)) for f in self.factors)
        unit = self._answer.summary()["unit"]
        title = f"only the factors in {escape(self.partial_in)}" if self.partial_in else f"unit {unit}"
        heads = "".join(f"<th>{head}</th>" for head in ("factor", "multiplicity", "terms"))
        return f"<table><caption>{title}</caption><tr>{heads}</tr>{rows}</table>"


class Expansion:
    """The input is `numerator` over `denominator`, in lowest terms. Each gives every coefficient by its exponents."""

    def __init__(self, terms: _native.Terms, symbols: list[Any] | None) -> None:
        summary = terms.summary()
        self._terms = terms
        self._names = _Names(summary, symbols)
        self.variables, self.numbers = self._names.variables, self._names.numbers
        self.numerator, self.denominator = ({tuple(e): _integer(c) for e, c in side} for side in terms.terms())
        self.stats = Stats(*summary["stats"])

    def format(self, syntax: str = "text") -> str:
        """The answer as text, json, maple, mathematica, python or singular."""
        return self._terms.render(syntax, _ALL)

    def to_sympy(self) -> Any:
        above, below = map(self._names.to_sympy, (self.numerator, self.denominator))
        return above / below

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return self._terms.render("text", _SHOWN_TERMS)
